//! Storage that runs parallel to the slots of a node.

use std::ops::Range;

use super::Mode;
use super::node::MAX_MERGED;
use crate::kernel::WIDTH;

/// A move of some slots from one node to another.
#[derive(Clone)]
pub struct Transfer {
    /// The slots that leave.
    pub slots: Range<usize>,
    /// The length of the node that they leave.
    pub source_len: usize,
    /// Where they go.
    pub at: usize,
    /// The length of the node that they join.
    pub target_len: usize,
}

/// One item for each slot of a node. The node keeps the length.
pub trait Column: Default {
    /// What one slot holds.
    type Item;

    /// Makes room at `slot` among `len` items, and puts `item` there.
    fn insert(&mut self, len: usize, slot: usize, item: Self::Item);

    /// Takes the item at `slot` out of `len` items.
    fn remove(&mut self, len: usize, slot: usize) -> Self::Item;

    /// Moves items to `target`.
    fn transfer(&mut self, target: &mut Self, transfer: &Transfer);
}

/// The column of a bucket, which may keep a search index of its own.
pub trait Payload<M: Mode>: Column {
    /// Whether the items are keys, whose stems are to be marked.
    const HAS_KEYS: bool = false;

    /// Whether the key at `slot` has the length `len`.
    #[inline(always)]
    fn ends_at(&self, _slot: usize, _len: u32) -> bool {
        false
    }

    /// Learns that the entry at `slot` now shares `lcp` with the one before.
    #[inline(always)]
    fn relabel(&mut self, _slot: usize, _lcp: u32) {}

    /// Learns that the entry after `slot` takes over the lcp of the one at `slot`, which is leaving.
    #[inline(always)]
    fn bequeath(&mut self, _slot: usize) {}

    /// Where the items are on the heap, if searches should load them along with the bucket.
    #[inline(always)]
    fn address(&self) -> usize {
        0
    }

    /// Where the digits of the last entry are, if it has any.
    #[inline(always)]
    fn last_address(&self) -> usize {
        0
    }

    /// Describes the last entry from position `lcp` on: its first digit there, and a fence.
    fn fence(&self, _lcp: u32) -> (u8, M::Fence) {
        Default::default()
    }
}

impl<T: Copy + Default> Column for [T; WIDTH] {
    type Item = T;

    #[inline]
    fn insert(&mut self, len: usize, slot: usize, item: T) {
        self.copy_within(slot..len, slot + 1);
        self[slot] = item;
    }

    #[inline]
    fn remove(&mut self, len: usize, slot: usize) -> T {
        let item = self[slot];
        self.copy_within(slot + 1..len, slot);
        item
    }

    fn transfer(&mut self, target: &mut Self, transfer: &Transfer) {
        let Transfer { slots, source_len, at, target_len } = transfer.clone();
        target.copy_within(at..target_len, at + slots.len());
        target[at..at + slots.len()].copy_from_slice(&self[slots.clone()]);
        self.copy_within(slots.end..source_len, slots.start);
    }
}

impl<T: Copy + Default, M: Mode> Payload<M> for [T; WIDTH] {}

/// The capacity for `len` items. Steps of eight waste less than a full-width array would.
fn capacity_for(len: usize) -> usize {
    if len <= 4 { 4 } else { len.next_multiple_of(8).min(WIDTH) }
}

impl<T> Column for Vec<T> {
    type Item = T;

    #[inline]
    fn insert(&mut self, len: usize, slot: usize, item: T) {
        self.reserve_exact(capacity_for(len + 1) - len);
        Vec::insert(self, slot, item);
    }

    #[inline]
    fn remove(&mut self, _: usize, slot: usize) -> T {
        Vec::remove(self, slot)
    }

    fn transfer(&mut self, target: &mut Self, transfer: &Transfer) {
        if transfer.slots.is_empty() {
            // The list is growing at its end, so the new bucket is likely to fill.
            return target.reserve_exact(WIDTH - target.len());
        }
        // Both halves of a split get room for a merge. An allocation among many removals is slow, as
        // the allocator then sorts all the keys that they freed.
        let splitting = target.is_empty();
        target.reserve_exact(MAX_MERGED.max(target.len() + transfer.slots.len()) - target.len());
        target.splice(transfer.at..transfer.at, self.drain(transfer.slots.clone()));
        // Only a split or a merge frees enough to be worth a call to the allocator.
        if splitting || self.is_empty() {
            self.shrink_to(if self.is_empty() { 0 } else { MAX_MERGED });
        }
    }
}

impl<T, M: Mode> Payload<M> for Vec<T> {}
