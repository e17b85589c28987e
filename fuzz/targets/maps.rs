//! Maps and sets, on honest symbols and on lying ones.

#![no_main]

use dslcp::trees::{Avl, Finger, RedBlack, Splay, Treap};
use dslcp::{Native, Proxy};
use dslcp_fuzz::{Model, expecting_panics, run};
use dslcp_tests::foreign::{Hoard, Std};
use dslcp_tests::model::{borrowed, composite, lies, map, set};

const MODELS: [Model; 19] = [
    |script| map::run::<u8, Native>(script, 1500),
    |script| map::run::<u32, Native>(script, 500),
    |script| map::run::<Option<u8>, Native>(script, 300),
    |script| map::run_without_handles::<u8, Native>(script, 1500),
    |script| map::run_without_handles::<i16, Native>(script, 500),
    |script| map::run::<u8, Avl>(script, 100),
    |script| map::run::<u8, RedBlack>(script, 100),
    |script| map::run::<u8, Treap>(script, 100),
    |script| map::run::<u8, Splay>(script, 100),
    |script| map::run::<u8, Finger>(script, 100),
    |script| map::run::<u8, Std<Proxy, ()>>(script, 100),
    |script| map::run::<u8, Hoard<Proxy>>(script, 100),
    set::run::<Native>,
    borrowed::run::<Native>,
    borrowed::run::<Avl>,
    composite::run::<Native>,
    composite::run::<Avl>,
    |script| expecting_panics(lies::run_map::<Native>, script),
    |script| expecting_panics(lies::run_map::<Finger>, script),
];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| run(bytes, &MODELS));
