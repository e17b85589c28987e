//! Removal, in O(height) steps for an entry or for any part of a bucket.

use super::{Guided, List, Low, MIN_LEN, Place};

impl<T, M: Guided<T>> List<T, M> {
    /// Removes the entry at `at`.
    #[inline]
    pub fn remove(&mut self, at: Place) -> T {
        let bucket = self.node(at);
        let (low, slot, len) = (bucket.low(at.slot()), at.slot(), bucket.len() - 1);
        if slot < len {
            self.set_low(at.with_slot(slot + 1), low.min(bucket.low(slot + 1)));
        }
        let item = self.remove_slot(at);
        if slot == len || len < MIN_LEN {
            self.after_removal(at, (slot == len).then_some(low));
        }
        self.repair();
        item
    }

    /// Removes the entry at `at`, and moves `at` to the one after it.
    pub fn remove_and_advance(&mut self, at: &mut Place) -> T {
        let rank = (self.node(*at).len() <= MIN_LEN).then(|| self.rank(*at));
        let item = self.remove(*at);
        *at = rank.map_or_else(|| self.node(*at).place_or_next(at.slot()), |rank| self.select(rank));
        item
    }

    /// Moves the items in some slots of the bucket of `at` to `removed`.
    pub fn remove_many(&mut self, at: Place, slots: u32, removed: &mut Vec<T>) {
        // The least of the values that have left since the last entry that stays.
        let mut passed = None;
        for slot in 0..self.node(at).len() {
            let low = self.node(at).low(slot);
            let low = passed.take().map_or(low, |passed: Low<M::Tag>| passed.min(low));
            if slots >> slot & 1 == 1 {
                passed = Some(low);
            } else {
                self.set_low(at.with_slot(slot), low);
            }
        }
        self.remove_slots(at, slots, removed);
        self.after_removal(at, passed);
        self.repair();
    }

    /// Mends the tree above the bucket of `at`. If its last entry has left, `crossing` goes to the next one.
    #[inline(never)]
    fn after_removal(&mut self, mut at: Place, crossing: Option<Low<M::Tag>>) {
        if let Some((low, next)) = crossing.zip(self.node(at).next()) {
            let (low, next) = (low.min(next.low(0)), next.place(0));
            self.set_low(next, low);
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
