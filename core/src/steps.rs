//! A count of elementary steps, by which tests check the stated bounds.
//!
//! A step is one access to a node, a summary or a slot of a table. Builds without debug
//! assertions count nothing.

#[cfg(debug_assertions)]
thread_local! {
    static STEPS: std::cell::Cell<u64> = const { std::cell::Cell::new(0) };
}

#[inline(always)]
pub(crate) fn step() {
    #[cfg(debug_assertions)]
    STEPS.set(STEPS.get().wrapping_add(1));
}

/// Runs `work` and returns its result with the number of steps that it took.
#[cfg(debug_assertions)]
pub fn count_steps<R>(work: impl FnOnce() -> R) -> (R, u64) {
    let before = STEPS.get();
    let result = work();
    (result, STEPS.get().wrapping_sub(before))
}
