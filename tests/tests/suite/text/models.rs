//! The text indexes against their models.

use dslcp::trees::Avl;
use dslcp::{ComparisonDriven, Native, Proxy};
use dslcp_tests::foreign::Hoard;
use dslcp_tests::model::{corpus, text};
use dslcp_tests::seeded::for_scripts;

fn text_of_bytes<D: ComparisonDriven>() {
    for_scripts(16, 300, |bytes| text::run::<u8, D>(bytes, 150));
}

dslcp_tests::on_every_structure!(text_of_bytes);

#[test]
fn texts_of_tokens_and_words() {
    for_scripts(24, 300, |bytes| {
        text::run::<u32, Native>(bytes, 200);
        text::run::<String, Native>(bytes, 100);
        text::run::<String, Avl>(bytes, 50);
    });
}

#[test]
fn a_structure_that_keeps_every_removed_key() {
    for_scripts(16, 300, |bytes| text::run::<u8, Hoard<Proxy>>(bytes, 150));
}

#[test]
fn corpora_of_bytes_tokens_and_words() {
    for_scripts(32, 400, |bytes| {
        corpus::run::<u8>(bytes, 200);
        corpus::run::<u32>(bytes, 100);
        corpus::run::<String>(bytes, 40);
    });
}
