//! Changes to a trie. One branch comes or goes without a jump that depends on its slot. Any other change leaves the
//! trie stale, and [`Trie::rebuild`] then works out its offsets and ends anew.

use std::hint::select_unpredictable;

use super::{Branch, OVERFLOW, Span, Trie};
use crate::kernel::{Lanes, Slots, WIDTH};
use crate::lcp_tree::trade;

impl Trie {
    /// Adds the branch that a new key brings: the deeper of those on its two sides. `span` has the keys that share that much
    /// with it, and it goes to one end of them.
    ///
    /// If it `is_first`, it takes over the branch that led there, and the new branch is that of the next slot.
    #[inline(always)]
    pub fn insert(&mut self, lanes: impl Lanes, len: usize, span: Span, is_first: bool, branch: Branch) {
        debug_assert!(!self.is_stale && span.first <= span.end && span.end <= len && len < WIDTH);
        let slot = span.slot(is_first);
        let branch_slot = (slot + usize::from(is_first)) % WIDTH;
        let offset = branch.lcp.wrapping_sub(self.base);
        if self.is_wide | (offset >= OVERFLOW.into()) {
            self.insert_exact_lcp(len, branch_slot, branch.lcp);
        }
        lanes.open(&mut self.offsets, slot);
        lanes.open(&mut self.digits, slot);
        lanes.open_ends(&mut self.ends, slot, span.first);
        self.offsets[branch_slot] = offset.min(OVERFLOW.into()) as u8;
        self.digits[branch_slot] = branch.digit;
        self.ends[branch_slot] = span.end as u8 + 1;
    }

    #[cold]
    #[inline(never)]
    fn insert_exact_lcp(&mut self, len: usize, slot: usize, lcp: u32) {
        self.widen();
        self.lcps.copy_within(slot.min(len)..len, slot.min(len) + 1);
        self.lcps[slot] = lcp;
    }

    /// As [`insert`](Self::insert), for a key at `slot` whose span is not known. The new branch `is_next`'s, or its own.
    #[inline(always)]
    pub fn insert_at(&mut self, lanes: impl Lanes, len: usize, slot: usize, is_next: bool, branch: Branch) {
        // The lesser of the two lcps of the new key must be the one that they replace. A key whose digits contradict its
        // `Ord` can break that, and then gets the old lcp on both sides.
        let replaced = if slot < len { self.lcp(slot) } else { self.base };
        let lcp = branch.lcp.max(replaced);
        let is_first = is_next & (slot < len) & (lcp > replaced);
        let start = (self.below(lanes, lcp) & Slots::before(slot)).highest_or_zero();
        let end = self.end_after(lanes, len, slot, lcp);
        let span = select_unpredictable(is_first, Span { first: slot, end }, Span { first: start, end: slot });
        self.insert(lanes, len, span, is_first, Branch { lcp, ..branch });
        if slot == 0 && !is_first {
            self.ends[0] = 0;
            self.ends[1] = self.end_after(lanes, len + 1, 1, replaced) as u8;
        }
    }

    /// The first of `len` slots after `slot` whose lcp is at most `lcp`, or else `len`.
    #[inline(always)]
    fn end_after(&self, lanes: impl Lanes, len: usize, slot: usize, lcp: u32) -> usize {
        (self.below(lanes, lcp.saturating_add(1)) & !Slots::up_to(slot)).lowest_or(len)
    }

    /// Takes out the key at `slot`. Of the branches on its two sides, the deeper one goes.
    #[inline(always)]
    pub fn remove(&mut self, lanes: impl Lanes, len: usize, slot: usize) {
        debug_assert!(!self.is_stale && slot < len);
        let is_next_deeper = (slot + 1 < len) & (self.lcp(slot) < self.lcp(slot + 1));
        let slot = (slot + usize::from(is_next_deeper)) % WIDTH;
        if self.is_wide {
            self.lcps.copy_within(slot + 1..len, slot);
        }
        lanes.advance(&mut self.ends, slot);
        lanes.close(&mut self.offsets, slot);
        lanes.close(&mut self.digits, slot);
        lanes.close(&mut self.ends, slot);
        self.ends[0] = 0;
    }

    #[inline(always)]
    fn widen(&mut self) {
        if !self.is_wide {
            self.lcps = self.exact_lcps();
            self.is_wide = true;
        }
    }

    #[inline]
    fn make_stale(&mut self) {
        self.widen();
        self.is_stale = true;
        self.lacks_ends = true;
    }

    /// Replaces the branch at `slot`.
    #[inline]
    pub fn set_branch(&mut self, slot: usize, branch: Branch) {
        self.make_stale();
        self.lcps[slot] = branch.lcp;
        self.digits[slot] = branch.digit;
    }

    /// Replaces the first branches.
    #[inline]
    pub fn set_branches(&mut self, branches: impl Iterator<Item = Branch>) {
        self.make_stale();
        for ((lcp, digit), branch) in self.lcps.iter_mut().zip(&mut self.digits).zip(branches) {
            *lcp = branch.lcp;
            *digit = branch.digit;
        }
    }

    /// Takes out the branch at `slot`, whichever of its neighbours is the deeper.
    pub fn remove_branch(&mut self, len: usize, slot: usize) {
        self.make_stale();
        self.lcps.copy_within(slot + 1..len, slot);
        self.digits.copy_within(slot + 1..len, slot);
    }

    /// Moves branches between this trie and the `right` one, as [`trade`] does.
    pub fn trade(&mut self, right: &mut Self, lens: [usize; 2], keep: usize) {
        let is_split = lens[1] == 0 && !self.lacks_ends;
        self.make_stale();
        right.make_stale();
        if is_split {
            self.split_ends(right, keep);
        }
        trade(&mut self.lcps, &mut right.lcps, lens, keep);
        trade(&mut self.digits, &mut right.digits, lens, keep);
    }

    /// Shares out the ends between the first `keep` slots and the others, which go to `right`. That is many times quicker
    /// than to work them out anew.
    fn split_ends(&mut self, right: &mut Self, keep: usize) {
        right.ends[..WIDTH - keep].copy_from_slice(&self.ends[keep..]);
        right.ends = right.ends.map(|end| end.wrapping_sub(keep as u8));
        self.ends = self.ends.map(|end| end.min(keep as u8));
        self.lacks_ends = false;
        right.lacks_ends = false;
    }

    /// Takes out the keys in the slots `gone`. If the last key is among them, it returns the branch that is left over.
    pub fn remove_all(&mut self, len: usize, gone: Slots) -> Option<Branch> {
        const NO_BRANCH: Branch = Branch { lcp: u32::MAX, digit: 0 };
        self.make_stale();
        let mut kept = 0;
        let mut left_over = NO_BRANCH;
        for slot in 0..len {
            let merged = left_over.merged_with(self.branch(slot));
            self.lcps[kept] = merged.lcp;
            self.digits[kept] = merged.digit;
            left_over = select_unpredictable(gone.contains(slot), merged, NO_BRANCH);
            kept += usize::from(!gone.contains(slot));
        }
        (left_over != NO_BRANCH).then_some(left_over)
    }

    /// Works out the offsets from `base`, and the ends, unless they are up to date.
    #[inline(always)]
    pub fn rebuild(&mut self, lanes: impl Lanes, len: usize, base: u32) {
        if !self.is_stale && base == self.base {
            return;
        }
        self.widen();
        self.offsets = lanes.narrow(&self.lcps, base);
        let overflowed = lanes.equal(&self.offsets, OVERFLOW) & Slots::before(len);
        if std::mem::take(&mut self.lacks_ends) {
            lanes.find_ends(&mut self.ends, &self.offsets, len);
            for slot in overflowed {
                self.ends[slot] = self.end_after(lanes, len, slot, self.lcps[slot]) as u8;
            }
        }
        self.ends[0] = 0;
        self.base = base;
        self.is_wide = !overflowed.is_empty();
        self.is_stale = false;
    }
}
