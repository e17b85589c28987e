//! The ends of the run of entries that share a prefix, found from the minima in O(height).

use super::{List, Mode, Place};
use crate::kernel::narrow::{Lanes, highest, lowest, span};
use crate::with_narrow_lanes;

impl<T, M: Mode> List<T, M> {
    /// The first entry that shares at least `len` with the one at `at`.
    pub fn first_sharing(&self, at: Place, len: u32) -> Place {
        with_narrow_lanes!(lanes => self.nearest_below::<false>(lanes, at, len)).unwrap_or_else(|| self.start())
    }

    /// The place after the last entry that shares at least `len` with the one at `at`.
    pub fn after_sharing(&self, at: Place, len: u32) -> Place {
        with_narrow_lanes!(lanes => self.nearest_below::<true>(lanes, at, len)).unwrap_or(Place::END)
    }

    /// The nearest entry whose lcp is less than `limit`. It is after `at` if `AFTER`, and otherwise at or before it.
    ///
    /// The search climbs until some slot on that side has a small enough minimum, and then follows such minima down.
    #[inline(always)]
    fn nearest_below<const AFTER: bool>(&self, lanes: impl Lanes, at: Place, limit: u32) -> Option<Place> {
        let nearest = if AFTER { lowest } else { highest };
        let mut node = self.node(at);
        let mut slots = if AFTER { at.slot() + 1..node.len() } else { 0..at.slot() + 1 };
        let mut slot = loop {
            if let Some(slot) = nearest(lanes.below(node.lcps(), limit) & span(slots)) {
                break slot;
            }
            let slot = node.slot();
            node = node.parent()?;
            slots = if AFTER { slot + 1..node.len() } else { 0..slot };
        };
        while node.level() > 0 {
            node = node.child(slot);
            slot = nearest(lanes.below(node.lcps(), limit) & span(0..node.len()))?;
        }
        Some(node.place(slot))
    }
}
