//! Removal, in O(height) steps.

use super::node::{MAX_MERGED, MIN_LEN};
use super::{List, Low, Mode, Payload, Place};
use crate::kernel::Detect;
use crate::storage::NONE;

impl<C: Payload<M>, M: Mode> List<C, M> {
    /// Removes the entry at `at`.
    #[inline]
    pub fn remove(&mut self, at: Place) -> C::Item {
        let bucket = &mut self.buckets[at.bucket];
        let (low, next) = (bucket.low(at.slot()), bucket.links.next);
        let len = bucket.len() - 1;
        if at.slot() < len && bucket.lcps[at.slot() + 1] > low.lcp {
            bucket.set_low(at.slot() + 1, low);
            bucket.column.bequeath(at.slot());
        }
        let item = bucket.remove(at.slot());
        self.resize(at.bucket, -1, None);
        if at.slot() == len && next != NONE {
            // The value crosses the edge, so the minimum on either side may change.
            let lowered = self.lower(Place::new(next, 0), low) && self.propagate(0, next);
            if self.propagate(0, at.bucket) || lowered {
                self.outdate_edge(at.bucket, next);
            }
        }
        if len < MIN_LEN {
            self.refill(at.bucket);
        }
        self.repair();
        item
    }

    /// Lowers the lcp at `at` to `low`, and returns whether it was higher.
    fn lower(&mut self, at: Place, low: Low<M::Tag>) -> bool {
        let bucket = &mut self.buckets[at.bucket];
        let higher = bucket.lcps[at.slot()] > low.lcp;
        if higher {
            bucket.set_low(at.slot(), low);
            bucket.column.relabel(at.slot(), low.lcp);
        }
        higher
    }

    /// Lets a short bucket borrow from or merge with a sibling, and likewise its ancestors.
    fn refill(&mut self, mut node: u32) {
        for level in 0..self.height {
            if self.node_len(level, node) >= MIN_LEN {
                return;
            }
            let parent = self.parent(level, node);
            let slot = self.inners[parent].slot_of(Detect, node).saturating_sub(1);
            let [left, right] = [slot, slot + 1].map(|slot| self.inners[parent].ids[slot]);
            let total = self.node_len(level, left) + self.node_len(level, right);
            let merging = total <= MAX_MERGED;
            self.balance(level, left, right, if merging { total } else { total / 2 });
            if merging {
                self.inners[parent].remove(slot + 1);
                self.release(level, left, right);
            } else {
                self.redescribe(level, parent, slot + 1);
            }
            self.redescribe(level, parent, slot);
            self.propagate(level + 1, parent);
            if level == 0 {
                self.summarise_pair(left, if merging { left } else { right });
            }
            node = parent;
        }
        if self.height > 0 && self.inners[self.root].len() == 1 {
            self.drop_root();
        }
    }

    /// Frees `right`, which has given all its slots to `left`.
    fn release(&mut self, level: u32, left: u32, right: u32) {
        if level == 0 {
            self.link(left, self.buckets[right].links.next);
            self.buckets.release(right);
        } else {
            self.inners.release(right);
        }
    }

    fn drop_root(&mut self) {
        let old = self.root;
        self.root = self.inners[old].ids[0];
        self.height -= 1;
        self.set_parent(self.height, self.root, NONE);
        self.inners[old].remove(0);
        self.outdate(old);
        self.inners.release(old);
    }
}
