//! Removal, in O(height) steps for an entry or for any part of a bucket.
//!
//! The entry after a removed one takes the lesser of their two lcps. Within a bucket, that changes no minimum. But if a
//! bucket loses its last entry, the lcp of that entry crosses into the next bucket, and the minima of both may change.

use std::panic;

use super::{DescribeChild, List, MIN_LEN, Node, Place, TaggedLcp};
use crate::kernel::narrow::{WIDTH, each_slot, span};

impl<T, M: DescribeChild<T>> List<T, M> {
    /// Removes the entry at `at`.
    #[inline]
    pub fn remove(&mut self, at: Place) -> T {
        let bucket = self.node(at);
        let (tagged, slot, len) = (bucket.tagged_lcp(at.slot()), at.slot(), bucket.len() - 1);
        if slot < len {
            self.set_tagged_lcp(at.with_slot(slot + 1), tagged.min(bucket.tagged_lcp(slot + 1)));
        }
        let item = self.remove_slot(at);
        if slot == len || len < MIN_LEN {
            self.after_removal(at, (slot == len).then_some(tagged));
        }
        self.repair();
        item
    }

    /// Removes the entry at `at`, and moves `at` to the one after it.
    pub fn remove_and_advance(&mut self, at: &mut Place) -> T {
        // A bucket that becomes too short trades entries with a sibling, and only the rank then finds the next entry.
        let rank = (self.node(*at).len() <= MIN_LEN).then(|| self.rank(*at));
        let item = self.remove(*at);
        *at = rank.map_or_else(|| self.node(*at).place_or_next(at.slot()), |rank| self.select(rank));
        item
    }

    /// Visits `count` entries from the one of `rank` on, and drops each that `pick` accepts before it visits the next.
    ///
    /// In a list with tables, `on_removal` is given the id of each entry that has left. If `pick` or a destructor
    /// panics, the list is mended before the panic passes.
    pub fn remove_where(
        &mut self,
        (mut rank, mut count): (usize, usize),
        mut pick: impl FnMut(&mut T) -> bool,
        mut on_removal: impl FnMut(u32),
    ) {
        let mut at = self.select(rank);
        while count > 0 {
            let bucket = self.node(at);
            bucket.next().into_iter().for_each(Node::prefetch_bucket);
            let (len, slots) = (bucket.len(), at.slot()..bucket.len().min(at.slot() + count));
            let (dropped, outcome) = self.drop_items(at, slots.clone(), &mut pick);
            (rank, count) = (rank + slots.len() - dropped.count_ones() as usize, count - slots.len());
            let (bucket, is_short) = (self.node(at), self.node(at).len() < MIN_LEN);
            let next = bucket.place_or_next(WIDTH);
            if dropped != 0 {
                if self.has_tables() {
                    each_slot(dropped).for_each(|slot| on_removal(bucket.ids()[slot]));
                }
                self.close_gaps(at, dropped, len);
            }
            outcome.unwrap_or_else(|payload| panic::resume_unwind(payload));
            // A short bucket has traded entries with a sibling, so the next entry may be anywhere.
            at = if is_short { self.select(rank) } else { next };
        }
        self.finish_repairs();
    }

    /// Mends the list around the bucket of `at`, which had `len` entries until the items in the slots `dropped` left.
    fn close_gaps(&mut self, at: Place, dropped: u32, len: usize) {
        // An entry that stays takes the least lcp of itself and the entries that left just before it.
        for slot in each_slot(dropped & span(0..len - 1)) {
            let bucket = self.node(at);
            self.set_tagged_lcp(at.with_slot(slot + 1), bucket.tagged_lcp(slot).min(bucket.tagged_lcp(slot + 1)));
        }
        let crossing = (dropped >> (len - 1) == 1).then(|| self.node(at).tagged_lcp(len - 1));
        self.close_slots(at, dropped, len);
        self.after_removal(at, crossing);
        self.repair();
    }

    /// Restores the invariants above the bucket of `at`. If the bucket has lost its last entry, `crossing` is that
    /// entry's lcp.
    #[inline(never)]
    fn after_removal(&mut self, mut at: Place, crossing: Option<TaggedLcp<M::Tag>>) {
        if let Some((tagged, next)) = crossing.zip(self.node(at).next()) {
            let (tagged, next) = (tagged.min(next.tagged_lcp(0)), next.place(0));
            self.set_tagged_lcp(next, tagged);
            // The minimum on either side of the edge may change.
            if self.propagate(next, false) | self.propagate(at, true) {
                self.outdate_edge(at, next);
            }
        }
        loop {
            let node = self.node(at);
            match node.parent() {
                Some(_) if node.len() < MIN_LEN => at = self.refill(at),
                None if node.len() == 1 && node.level() > 0 => at = self.shrink(),
                _ => break,
            }
        }
    }
}
