//! Maps and sets against their models.

use dslcp::trees::Avl;
use dslcp::{ComparisonDriven, Native, Proxy};
use dslcp_tests::foreign::Hoard;
use dslcp_tests::model::{borrowed, composite, map, set};
use dslcp_tests::seeded::for_scripts;

fn map_of_bytes<D: ComparisonDriven>() {
    for_scripts(24, 1000, |bytes| map::run::<u8, D>(bytes, 300));
}

fn map_of_any_symbols<D: ComparisonDriven>() {
    for_scripts(8, 1000, |bytes| map::run::<i16, D>(bytes, 100));
}

fn borrowed_forms_with_other_symbols<D: ComparisonDriven>() {
    for_scripts(20, 600, borrowed::run::<D>);
}

fn set_algebra<D: ComparisonDriven>() {
    for_scripts(16, 1500, set::run::<D>);
}

dslcp_tests::on_every_structure!(map_of_bytes, map_of_any_symbols, borrowed_forms_with_other_symbols, set_algebra);

#[test]
fn maps_of_wide_integers() {
    for_scripts(16, 1000, |bytes| {
        map::run::<u16, Native>(bytes, 600);
        map::run::<u32, Native>(bytes, 600);
        map::run::<u32, Avl>(bytes, 100);
    });
}

#[test]
fn maps_of_symbols_without_digits() {
    for_scripts(16, 1000, |bytes| {
        map::run::<Option<u8>, Native>(bytes, 300);
        map::run::<Option<u8>, Avl>(bytes, 100);
    });
}

#[test]
fn keys_of_several_fields() {
    for_scripts(72, 150, composite::run::<Native>);
    for_scripts(36, 100, composite::run::<Avl>);
}

#[test]
fn maps_that_never_give_a_handle() {
    for_scripts(24, 1000, |bytes| map::run_without_handles::<u8, Native>(bytes, 600));
    for_scripts(8, 1000, |bytes| map::run_without_handles::<String, Native>(bytes, 400));
}

#[test]
fn a_structure_that_keeps_every_removed_key() {
    for_scripts(24, 1000, |bytes| map::run::<u8, Hoard<Proxy>>(bytes, 300));
}
