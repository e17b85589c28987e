//! The text indexes and suffix sorting, on honest symbols and on lying ones.

#![no_main]

use dslcp::Native;
use dslcp::trees::{Avl, Splay};
use dslcp_fuzz::{Model, expecting_panics, run};
use dslcp_tests::model::{lies, text};

const MODELS: [Model; 7] = [
    |script| text::run::<u8, Native>(script, 200),
    |script| text::run::<u32, Native>(script, 100),
    |script| text::run::<String, Native>(script, 30),
    |script| text::run::<u8, Avl>(script, 50),
    |script| text::run::<u8, Splay>(script, 50),
    |script| expecting_panics(lies::run_text::<Native>, script),
    |script| expecting_panics(lies::run_text::<Avl>, script),
];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| run(bytes, &MODELS));
