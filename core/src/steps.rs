//! Counts by which tests check the stated bounds. Only optimised builds with debug assertions count.
//!
//! A *step* is one access to a node, a summary or a slot of a table.

#[cfg(debug_assertions)]
use std::{cell::Cell, thread::LocalKey};

#[cfg(debug_assertions)]
thread_local! {
    static STEPS: Cell<u64> = const { Cell::new(0) };
    static DIGITS: Cell<u64> = const { Cell::new(0) };
}

#[inline(always)]
pub(crate) fn step() {
    #[cfg(all(debug_assertions, not(unoptimised)))]
    STEPS.set(STEPS.get().wrapping_add(1));
}

/// Records that so many digits of two keys were compared.
#[inline(always)]
pub(crate) fn read(_digits: usize) {
    #[cfg(all(debug_assertions, not(unoptimised)))]
    DIGITS.set(DIGITS.get().wrapping_add(_digits as u64));
}

/// Runs `work` and returns its result with the number of steps that it took.
#[cfg(debug_assertions)]
pub fn count_steps<R>(work: impl FnOnce() -> R) -> (R, u64) {
    count(&STEPS, work)
}

/// Runs `work` and returns its result with the number of digits that it compared.
#[cfg(debug_assertions)]
pub fn count_digits<R>(work: impl FnOnce() -> R) -> (R, u64) {
    count(&DIGITS, work)
}

#[cfg(debug_assertions)]
fn count<R>(counter: &'static LocalKey<Cell<u64>>, work: impl FnOnce() -> R) -> (R, u64) {
    if cfg!(unoptimised) {
        panic!("counting needs an optimised build of dslcp-core");
    }
    let before = counter.get();
    let result = work();
    (result, counter.get().wrapping_sub(before))
}
