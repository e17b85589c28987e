//! The keys of one node as a Patricia trie that is laid out flat.
//!
//! ```text
//!   slot      0     1     2     3     4     5
//!   key      car   cart  cat   cob   cod   dog
//!   lcp       0     3     2     1     2     0      with the key before
//!   digit     c     t     t     o     d     d      the key's digit at that lcp
//!   end       0     2     3     5     5     6      the next slot whose lcp is no greater
//! ```
//!
//! The lcp and the digit of a slot are its *branch*. The keys from a slot up to its end lie under that branch.
//! The first branch leads out of the node. Its end is 0, so that it rules out no key.
//!
//! An lcp is stored as a one-byte *offset* from the node's *base*, so that one shuffle fetches a query's digit at every
//! lcp. A trie is *wide* if an offset overflows. Only then does it keep its column of exact lcps up to date.
//!
//! A trie does not know how many of its slots are in use, so its methods are given that `len`.

mod edit;
mod search;

use std::ops::Range;

pub use search::Span;

use crate::kernel::{ByteColumn, Lanes, Slots, WIDTH, WordColumn};

/// The offset of each lcp that lies this far past the base, or further.
const OVERFLOW: u8 = i8::MAX as u8;

/// Where a key leaves the one before it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Branch {
    pub lcp: u32,
    pub digit: u8,
}

impl Branch {
    /// The branch that a `later` key has once the key of this one has gone from between it and the key before.
    #[inline(always)]
    pub fn merged_with(self, later: Self) -> Self {
        if self.lcp < later.lcp { self } else { later }
    }
}

#[derive(Clone)]
#[repr(C)]
pub struct Trie {
    lcps: WordColumn,
    offsets: ByteColumn,
    digits: ByteColumn,
    ends: ByteColumn,
    /// No lcp is less than this.
    base: u32,
    is_wide: bool,
    /// Whether the offsets are out of date. Such a trie is wide, and must not be searched.
    is_stale: bool,
    /// Whether the ends are out of date too.
    lacks_ends: bool,
}

impl Trie {
    pub const fn empty(base: u32) -> Self {
        Self {
            lcps: [0; WIDTH],
            offsets: [0; WIDTH],
            digits: [0; WIDTH],
            ends: [0; WIDTH],
            base,
            is_wide: false,
            is_stale: false,
            lacks_ends: false,
        }
    }

    #[inline(always)]
    pub fn base(&self) -> u32 {
        self.base
    }

    #[inline(always)]
    pub fn lcp(&self, slot: usize) -> u32 {
        let slot = slot % WIDTH;
        if self.is_wide { self.lcps[slot] } else { self.base.wrapping_add(self.offsets[slot] as u32) }
    }

    #[inline(always)]
    pub fn branch(&self, slot: usize) -> Branch {
        Branch { lcp: self.lcp(slot), digit: self.digits[slot % WIDTH] }
    }

    /// The least lcp in `slots`, or `u32::MAX` if there is none.
    #[inline(always)]
    pub fn least(&self, lanes: impl Lanes, slots: Range<usize>) -> u32 {
        if self.is_wide {
            return lanes.least(&self.lcps, slots);
        }
        let offset = lanes.least_byte(&self.offsets, slots);
        std::hint::select_unpredictable(offset == u8::MAX, u32::MAX, self.base.wrapping_add(offset.into()))
    }

    /// The slots whose lcp is less than `limit`, and any of those that are not in use.
    #[inline(always)]
    pub fn below(&self, lanes: impl Lanes, limit: u32) -> Slots {
        // The choice is between two columns, as one between two masks of 64 bits is compiled bit by bit.
        let around_limit;
        let (depths, depth) = if self.is_wide {
            around_limit = lanes.narrow(&self.lcps, limit);
            (&around_limit, 0)
        } else {
            (&self.offsets, limit.saturating_sub(self.base).min(OVERFLOW.into()) as i8)
        };
        !lanes.greater(depths, depth - 1)
    }

    /// The branch by which the last of `len` keys leaves the key before the first. It is the last of the shallowest.
    #[inline(always)]
    pub fn overall_branch(&self, lanes: impl Lanes, len: usize) -> Branch {
        let lcp = self.least(lanes, 0..len);
        let shallowest = self.below(lanes, lcp.saturating_add(1)) & Slots::before(len);
        Branch { lcp, digit: self.digits[shallowest.highest_or_zero()] }
    }

    /// The lcps of all slots.
    #[inline(always)]
    fn exact_lcps(&self) -> WordColumn {
        if self.is_wide {
            return self.lcps;
        }
        let mut lcps = [self.base; WIDTH];
        for (lcp, &offset) in lcps.iter_mut().zip(&self.offsets) {
            *lcp = lcp.wrapping_add(offset.into());
        }
        lcps
    }

    /// Panics unless the offsets and ends agree with the lcps.
    pub fn check(&self, len: usize) {
        assert!(!self.is_stale, "a trie is up to date");
        for slot in 0..len {
            let end = (slot + 1..len).find(|&next| self.lcp(next) <= self.lcp(slot)).unwrap_or(len);
            assert_eq!(usize::from(self.ends[slot]), if slot == 0 { 0 } else { end }, "a branch knows its end");
            let offset = (self.lcp(slot) - self.base).min(OVERFLOW.into());
            assert_eq!(u32::from(self.offsets[slot]), offset, "an offset follows its lcp");
        }
    }
}
