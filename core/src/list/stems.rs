//! Stems: the entries whose key is a prefix of the next one.
//!
//! A stem is marked, and so is each node above it. Removals may leave a mark that is no longer
//! true, which costs a search one needless look.

use super::{Column, List, Mode, Payload, Place, Transfer};
use crate::kernel::{Detect, Lanes, WIDTH, highest, span};
use crate::storage::NONE;
use crate::with_lanes;

/// A bit for each slot of a node. Those past its length are clear.
#[derive(Clone, Copy, Default)]
pub(crate) struct Marks(u32);

impl Marks {
    #[inline]
    pub fn has(self, slot: usize) -> bool {
        self.0 >> slot & 1 == 1
    }

    #[inline]
    pub fn set(&mut self, slot: usize, marked: bool) {
        self.0 = self.0 & !(1 << slot) | u32::from(marked) << slot;
    }

    /// Moves the bits from `from` on so that they start at `to`. Those in between are cleared.
    #[inline]
    fn slide(&mut self, from: usize, to: usize) {
        self.0 = self.0 & span(0..from.min(to)) | (u64::from(self.0) >> from << to) as u32;
    }
}

impl Column for Marks {
    type Item = bool;

    #[inline]
    fn insert(&mut self, _: usize, slot: usize, marked: bool) {
        self.slide(slot, slot + 1);
        self.set(slot, marked);
    }

    #[inline]
    fn remove(&mut self, _: usize, slot: usize) -> bool {
        let marked = self.has(slot);
        self.slide(slot + 1, slot);
        marked
    }

    fn transfer(&mut self, target: &mut Self, Transfer { slots, at, .. }: &Transfer) {
        target.slide(*at, at + slots.len());
        target.0 |= (u64::from(self.0 & span(slots.clone())) >> slots.start << at) as u32;
        self.slide(slots.end, slots.start);
    }
}

impl<C: Payload<M>, M: Mode> List<C, M> {
    /// Marks the entry at `at` if its key ends after `lcp`, which it shares with the next.
    #[inline]
    pub(super) fn mark_if_stem(&mut self, at: Place, lcp: u32) {
        let bucket = &mut self.buckets[at.bucket];
        if !bucket.column.ends_at(at.slot(), lcp) {
            return;
        }
        let (mut known, mut node, mut parent) = (bucket.marks.0 != 0, at.bucket, bucket.parent);
        bucket.marks.set(at.slot(), true);
        while !known && parent != NONE {
            let inner = &mut self.inners[parent];
            known = inner.marks.0 != 0;
            inner.marks.set(inner.slot_of(Detect, node), true);
            (node, parent) = (parent, inner.parent);
        }
    }
}

impl<C, M: Mode> List<C, M> {
    pub(super) fn has_marks(&self, level: u32, node: u32) -> bool {
        (if level == 0 { self.buckets[node].marks } else { self.inners[node].marks }).0 != 0
    }

    /// Walks out through the intervals around `at`, from that of the entries that share `len` with
    /// it. Returns the first that may start with a stem: its start, and its lcp.
    pub(crate) fn enclosing_stem(&self, at: Place, len: u32) -> (Place, u32) {
        with_lanes!(lanes => {
            let (mut level, mut node, mut end, mut len) = (0, at.bucket, at.slot() + 1, len);
            loop {
                let (lcps, ids, marks, count, parent) = if level == 0 {
                    let bucket = &self.buckets[node];
                    (&bucket.lcps, &bucket.ids, bucket.marks, bucket.len(), bucket.parent)
                } else {
                    let inner = &self.inners[node];
                    (&inner.lcps, &inner.ids, inner.marks, inner.len(), inner.parent)
                };
                match highest(lanes.below(lcps, len) & span(0..end.min(count))) {
                    Some(slot) if marks.has(slot) && level == 0 => break (Place::new(node, slot), len),
                    Some(slot) if marks.has(slot) => (level, node, end) = (level - 1, ids[slot], WIDTH),
                    Some(slot) => (len, end) = (lcps[slot], slot),
                    None if len == 0 || parent == NONE => break (self.start(), len),
                    None => (level, node, end) = (level + 1, parent, self.inners[parent].slot_of(lanes, node)),
                }
            }
        })
    }
}
