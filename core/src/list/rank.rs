//! Positions in the list, from the sizes in inner nodes, in O(height).

use super::{List, Mode, Place};
use crate::kernel::{Lanes, span};
use crate::storage::NONE;
use crate::with_lanes;

impl<C, M: Mode> List<C, M> {
    /// Records that `bucket` gained or lost an entry. `moved` is the new address of its payload.
    #[inline]
    pub(super) fn resize(&mut self, bucket: u32, change: i32, moved: Option<usize>) {
        self.len = self.len.wrapping_add_signed(change as isize);
        if !M::RANKED || self.height == 0 {
            return;
        }
        with_lanes!(lanes => {
            let (mut node, mut parent, mut moved) = (bucket, self.buckets[bucket].parent, moved);
            while parent != NONE {
                let inner = &mut self.inners[parent];
                let slot = inner.slot_of(lanes, node);
                inner.column.sizes[slot] = inner.column.sizes[slot].wrapping_add_signed(change);
                if let Some(address) = moved.take() {
                    inner.column.addresses[slot].items = address;
                }
                (node, parent) = (parent, inner.parent);
            }
        });
    }

    /// The number of entries before `at`.
    pub fn rank(&self, at: Place) -> usize {
        const { assert!(M::RANKED) };
        let Some(at) = at.entry() else { return self.len };
        let (mut node, mut parent) = (at.bucket, self.buckets[at.bucket].parent);
        let mut rank = at.slot;
        with_lanes!(lanes => while parent != NONE {
            let inner = &self.inners[parent];
            rank += lanes.total(&inner.column.sizes, span(0..inner.slot_of(lanes, node)));
            (node, parent) = (parent, inner.parent);
        });
        rank as usize
    }

    /// The number of entries from `start` up to `end`, or 0 if `end` comes first.
    #[inline]
    pub fn distance(&self, start: Place, end: Place) -> usize {
        if start.bucket == end.bucket {
            end.slot().saturating_sub(start.slot())
        } else {
            self.rank(end).saturating_sub(self.rank(start))
        }
    }

    /// The entry that has `rank` entries before it.
    pub fn select(&self, rank: usize) -> Option<Place> {
        const { assert!(M::RANKED) };
        if rank >= self.len {
            return None;
        }
        let (mut node, mut rank) = (self.root, rank as u32);
        for _ in 0..self.height {
            let inner = &self.inners[node];
            let mut slot = 0;
            while rank >= inner.column.sizes[slot] {
                rank -= inner.column.sizes[slot];
                slot += 1;
            }
            node = inner.ids[slot];
        }
        Some(Place::new(node, rank as usize))
    }
}
