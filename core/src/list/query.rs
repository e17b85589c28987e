//! The order and the lcp of two entries: O(1) from fresh summaries, and O(height) otherwise.

use std::cmp::Ordering;
use std::hint::select_unpredictable;

use super::summary::{Flanks, LEVELS};
use super::{List, Low, Mode, Place};
use crate::kernel::{Detect, Lanes, prefetch_all};
use crate::with_lanes;

/// The lowest common ancestor of two buckets.
struct Meeting<T> {
    inner: u32,
    /// The child of `inner` on the way to each bucket.
    children: [u32; 2],
    /// The flanks of each bucket within that child.
    flanks: [Flanks<T>; 2],
}

impl<C, M: Mode> List<C, M> {
    /// The order of the entries with two live ids.
    pub fn order(&self, a: u32, b: u32) -> Ordering {
        with_lanes!(lanes => {
            let homes = [self.homes[a], self.homes[b]];
            if homes[0] == homes[1] {
                let bucket = &self.buckets[homes[0]];
                return bucket.slot_of(lanes, a).cmp(&bucket.slot_of(lanes, b));
            }
            let Meeting { inner, children, .. } = self.meet(homes);
            let inner = &self.inners[inner];
            inner.slot_of(lanes, children[0]).cmp(&inner.slot_of(lanes, children[1]))
        })
    }

    /// The order and the lcp of the entries with two live ids. With itself an entry's lcp is `u32::MAX`.
    pub fn relate(&self, a: u32, b: u32) -> (Ordering, Low<M::Tag>) {
        with_lanes!(lanes => {
            let homes = [self.homes[a], self.homes[b]];
            for home in homes {
                self.buckets[home].prefetch_slots();
                prefetch_all(&self.summaries[home], 2);
            }
            let a = Place::new(homes[0], self.buckets[homes[0]].slot_of(lanes, a));
            let b = Place::new(homes[1], self.buckets[homes[1]].slot_of(lanes, b));
            self.relate_with(lanes, a, b)
        })
    }

    /// The order and the lcp of the entries at two places.
    pub fn relate_places(&self, a: Place, b: Place) -> (Ordering, Low<M::Tag>) {
        with_lanes!(lanes => self.relate_with(lanes, a, b))
    }

    #[inline(always)]
    fn relate_with(&self, lanes: impl Lanes, a: Place, b: Place) -> (Ordering, Low<M::Tag>) {
        if a.bucket == b.bucket {
            let slots = a.slot().min(b.slot()) + 1..a.slot().max(b.slot()) + 1;
            return (a.slot.cmp(&b.slot), self.buckets[a.bucket].least(lanes, slots));
        }
        let Meeting { inner, children, flanks } = self.meet([a.bucket, b.bucket]);
        let inner = &self.inners[inner];
        let (i, j) = (inner.slot_of(lanes, children[0]), inner.slot_of(lanes, children[1]));
        let (first, second) = select_unpredictable(i < j, (a, b), (b, a));
        let (left, right) = (&self.buckets[first.bucket], &self.buckets[second.bucket]);
        let low = left
            .least(lanes, first.slot() + 1..left.len())
            .min(flanks[usize::from(i > j)].right)
            .min(inner.least(lanes, i.min(j) + 1..i.max(j)))
            .min(flanks[usize::from(i < j)].left)
            .min(right.least(lanes, 0..second.slot() + 1));
        (i.cmp(&j), low)
    }

    #[inline(always)]
    fn meet(&self, buckets: [u32; 2]) -> Meeting<M::Tag> {
        let (a, b) = (&self.summaries[buckets[0]], &self.summaries[buckets[1]]);
        if self.stale.is_empty()
            && let Some(level) = (0..LEVELS).find(|&level| a.ancestors[level] == b.ancestors[level])
        {
            // No repair is due, so every summary is right.
            let (children, flanks) = match level.checked_sub(1) {
                Some(below) => ([a.ancestors[below], b.ancestors[below]], [a.flanks[below], b.flanks[below]]),
                None => (buckets, [Flanks::none(); 2]),
            };
            return Meeting { inner: a.ancestors[level], children, flanks };
        }
        let apart = (0..LEVELS).filter(|&level| a.ancestors[level] != b.ancestors[level]).count();
        // The summaries only suggest a level. The checks below make the answer certain.
        let level = apart.saturating_sub(1);
        let children = [a.ancestors[level], b.ancestors[level]];
        if let (Some(x), Some(y)) = (self.inners.get(children[0]), self.inners.get(children[1]))
            && x.links.changed <= a.made
            && y.links.changed <= b.made
            && x.parent == y.parent
        {
            return if children[0] == children[1] {
                if level > 0 {
                    return self.meet_by_climbing(buckets);
                }
                Meeting { inner: children[0], children: buckets, flanks: [Flanks::none(); 2] }
            } else {
                Meeting { inner: x.parent, children, flanks: [a.flanks[level], b.flanks[level]] }
            };
        }
        self.meet_by_climbing(buckets)
    }

    #[cold]
    fn meet_by_climbing(&self, mut children: [u32; 2]) -> Meeting<M::Tag> {
        let mut parents = children.map(|bucket| self.buckets[bucket].parent);
        let mut flanks = [Flanks::none(); 2];
        while parents[0] != parents[1] {
            for side in 0..2 {
                let inner = &self.inners[parents[side]];
                let slot = inner.slot_of(Detect, children[side]);
                flanks[side] = flanks[side].min(self.flanks(Detect, parents[side], slot));
                children[side] = std::mem::replace(&mut parents[side], inner.parent);
            }
        }
        Meeting { inner: parents[0], children, flanks }
    }
}
