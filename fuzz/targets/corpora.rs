//! `Corpus`, on honest symbols and on lying ones.

#![no_main]

use dslcp_fuzz::{Model, expecting_panics, run};
use dslcp_tests::model::{corpus, lies};

const MODELS: [Model; 4] = [
    |script| corpus::run::<u8>(script, 200),
    |script| corpus::run::<u32>(script, 100),
    |script| corpus::run::<String>(script, 30),
    |script| expecting_panics(lies::run_corpus, script),
];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| run(bytes, &MODELS));
