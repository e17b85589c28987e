//! The ends of the run of entries that share a prefix, found from the minima in O(height).

use super::{List, Mode, Place};
use crate::kernel::{Lanes, highest, lowest, span};
use crate::storage::NONE;
use crate::with_lanes;

impl<C, M: Mode> List<C, M> {
    /// The first entry that shares at least `len` with the one at `at`.
    pub fn first_sharing(&self, at: Place, len: u32) -> Place {
        with_lanes!(lanes => self.nearest_below::<false>(lanes, at, len)).unwrap_or(self.start())
    }

    /// The place after the last entry that shares at least `len` with the one at `at`.
    pub fn after_sharing(&self, at: Place, len: u32) -> Place {
        with_lanes!(lanes => self.nearest_below::<true>(lanes, at, len)).unwrap_or(Place::END)
    }

    /// The nearest entry whose lcp is less than `limit`: after `at`, or else at or before it.
    #[inline(always)]
    fn nearest_below<const AFTER: bool>(&self, lanes: impl Lanes, at: Place, limit: u32) -> Option<Place> {
        let nearest = if AFTER { lowest } else { highest };
        let bucket = &self.buckets[at.bucket];
        let slots = span(if AFTER { at.slot() + 1..bucket.len() } else { 0..at.slot() + 1 });
        if let Some(slot) = nearest(lanes.below(&bucket.lcps, limit) & slots) {
            return Some(Place::new(at.bucket, slot));
        }
        let (mut node, mut parent, mut level) = (at.bucket, bucket.parent, 0);
        loop {
            if parent == NONE {
                return None;
            }
            let inner = &self.inners[parent];
            let slot = inner.slot_of(lanes, node);
            let slots = span(if AFTER { slot + 1..inner.len() } else { 0..slot });
            if let Some(slot) = nearest(lanes.below(&inner.lcps, limit) & slots) {
                node = inner.ids[slot];
                break;
            }
            (node, parent, level) = (parent, inner.parent, level + 1);
        }
        for _ in 0..level {
            let inner = &self.inners[node];
            node = inner.ids[nearest(lanes.below(&inner.lcps, limit) & span(0..inner.len()))?];
        }
        let bucket = &self.buckets[node];
        Some(Place::new(node, nearest(lanes.below(&bucket.lcps, limit) & span(0..bucket.len()))?))
    }
}
