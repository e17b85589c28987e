//! `LcpList`, `OrderList` and `LcaTree`.

#![no_main]

use dslcp_fuzz::{Model, run};
use dslcp_tests::model::list;

const MODELS: [Model; 3] = [
    |script| list::run_lcp_list(script, 300),
    |script| list::run_order(script, 1500),
    |script| list::run_lca(script, 200),
];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| run(bytes, &MODELS));
