//! The search of a trie, which has three steps and no jump that depends on the query.
//!
//! 1. It fetches the query's digit at every lcp at once. A branch with another digit rules out all keys under it. The
//!    last key that is left is the *closest*: no other shares more with the query.
//! 2. The caller compares the query with that one key.
//! 3. The query leaves the trie where it leaves that key, so the branches at that depth give its slot.
//!
//! Whatever the columns hold, the closest slot is among the `len` that are searched, and a span ends by `len`.

use std::hint::select_unpredictable;

use fearless_simd::prelude::*;
use fearless_simd::{i8x64, mask8x64};

use super::Trie;
use crate::kernel::{Block, SLOT_NUMBERS, Slots, WIDTH, load, narrow_to_bytes, running_max};

/// The outcome of step 1.
pub struct Guess<S: Simd> {
    pub closest: usize,
    /// The branches at which the query has no lesser digit.
    passes: mask8x64<S>,
}

/// The outcome of step 3: the run of keys around the closest one, of which the query is before or after all.
#[derive(Clone, Copy)]
pub struct Span {
    pub first: usize,
    pub end: usize,
}

impl Span {
    /// The first slot whose key is not less than the query, which `is_first` or else comes after the run.
    #[inline(always)]
    pub fn slot(self, is_first: bool) -> usize {
        select_unpredictable(is_first, self.first, self.end)
    }
}

impl<S: Simd> Guess<S> {
    /// Step 3 among `len` slots whose branches have `depths`, for a query that leaves the closest key at `depth`.
    ///
    /// A *stop* is a branch that is shallower, or is at that depth and has a greater digit. The span goes from the last stop
    /// up to the closest key, to the first one after it.
    #[inline(always)]
    fn span(&self, depths: i8x64<S>, len: usize, depth: usize) -> Span {
        let stops = !Slots(depths.saturating_sub(self.passes.to_vector()).simd_gt(depth as i8).to_bitmask());
        let passed = Slots::up_to(self.closest);
        Span { first: (stops & passed).highest_or_zero(), end: (stops & !passed).lowest_or(len) }
    }
}

impl Trie {
    /// The last of `len` slots that lies under no branch but those that are `taken`.
    #[inline(always)]
    fn closest<S: Simd>(&self, simd: S, len: usize, taken: mask8x64<S>) -> usize {
        debug_assert!(!self.is_stale && len > 0);
        let ruled_out_until = running_max(simd, (!taken).to_vector() & load(simd, &self.ends));
        let ruled_out = Slots(ruled_out_until.simd_gt(load(simd, &SLOT_NUMBERS)).to_bitmask());
        (Slots::up_to(len.wrapping_sub(1)) & !ruled_out).highest_or_zero()
    }

    /// Step 1 through the query's `block` from the base on.
    ///
    /// It may go astray below the block, or at a zero digit past the end of the query. That does no harm unless the query
    /// matches the closest key so far.
    #[inline(always)]
    pub fn guess<S: Simd>(&self, simd: S, len: usize, block: Block<S>) -> Guess<S> {
        let digits = load(simd, &self.digits).to_bytes();
        let fetched = block.swizzle_dyn(load(simd, &self.offsets).to_bytes());
        Guess { closest: self.closest(simd, len, fetched.simd_eq(digits)), passes: fetched.simd_ge(digits) }
    }

    /// Step 3, for a query that leaves the closest key `depth` digits after the base.
    #[inline(always)]
    pub fn span<S: Simd>(&self, simd: S, len: usize, guess: &Guess<S>, depth: usize) -> Span {
        guess.span(load(simd, &self.offsets), len, depth)
    }

    /// Step 1 with the digits fetched one by one, which never goes astray.
    #[inline(always)]
    pub fn guess_deep<S: Simd>(&self, simd: S, len: usize, query: &[u8]) -> Guess<S> {
        let lcps = &self.exact_lcps();
        let mut fetched = [0; WIDTH];
        if let Some(last) = query.len().checked_sub(1) {
            let groups = fetched.as_chunks_mut::<8>().0.iter_mut().zip(lcps.as_chunks::<8>().0);
            for (digits, lcps) in groups.take(len.div_ceil(8)) {
                for (digit, &lcp) in digits.iter_mut().zip(lcps) {
                    *digit = query[last.min(lcp as usize)];
                }
            }
        }
        let fetched = load(simd, &fetched).to_bytes();
        let digits = load(simd, &self.digits).to_bytes();
        let reached = narrow_to_bytes(simd, lcps, query.len().try_into().unwrap_or(u32::MAX)).simd_lt(0);
        let closest = self.closest(simd, len, fetched.simd_eq(digits) & reached);
        Guess { closest, passes: fetched.simd_ge(digits) & reached }
    }

    /// Step 3 after a deep guess, for a query that shares `lcp` digits with the closest key.
    #[inline(always)]
    pub fn span_deep<S: Simd>(&self, simd: S, len: usize, guess: &Guess<S>, lcp: usize) -> Span {
        guess.span(narrow_to_bytes(simd, &self.exact_lcps(), lcp as u32), len, 0)
    }
}
