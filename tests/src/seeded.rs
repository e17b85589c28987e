//! Proptest, with the same cases in every run.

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

/// Checks `test` on scripts of up to `len` bytes.
pub fn for_scripts(cases: u32, len: usize, test: impl Fn(&[u8])) {
    for_all(cases, prop::collection::vec(any::<u8>(), 0..len), |bytes| test(&bytes));
}
