//! Proptest, with the same cases in every run.

use dslcp::__private::Vectors;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};

/// Checks `test` on the same `cases` values of `strategy` in every run.
pub fn for_all<S: Strategy>(cases: u32, strategy: S, test: impl Fn(S::Value)) {
    let config = Config {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        max_shrink_iters: 200,
        ..Config::default()
    };
    let outcome = TestRunner::new(config).run(&strategy, |value| {
        test(value);
        Ok(())
    });
    outcome.unwrap_or_else(|error| panic!("{error}"));
}

/// Checks `test` on scripts of up to `len` bytes. They take turns among the vector levels that this machine has.
pub fn for_scripts(cases: u32, len: usize, test: impl Fn(&[u8])) {
    let levels = Vec::from_iter(Vectors::all());
    for_all(cases, (0..levels.len(), prop::collection::vec(any::<u8>(), 0..len)), |(level, bytes)| {
        levels[level].choose();
        test(&bytes);
    });
}

/// Runs `test` with each instruction set that this machine has, and with none.
pub fn at_every_level(test: impl Fn()) {
    for vectors in Vectors::all() {
        vectors.choose();
        test();
    }
}
