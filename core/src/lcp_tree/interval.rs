//! The ends of the run of entries that share a prefix, found from the minima in O(height).

use super::{Entry, Node};
use crate::kernel::{Lanes, Slots};

impl<N: Node> Entry<N> {
    /// The nearest entry at or before this one whose lcp is less than `len`. It is the first that shares `len` with it.
    #[inline(always)]
    pub fn first_sharing(self, lanes: impl Lanes, len: u32) -> Option<Self> {
        self.nearest_below::<false>(lanes, len)
    }

    /// The nearest entry after this one whose lcp is less than `len`. It is the first that does not share `len` with it.
    #[inline(always)]
    pub fn after_sharing(self, lanes: impl Lanes, len: u32) -> Option<Self> {
        self.nearest_below::<true>(lanes, len)
    }

    /// Climbs until some slot on that side has a small enough minimum, and then follows such minima down.
    #[inline(always)]
    fn nearest_below<const AFTER: bool>(self, lanes: impl Lanes, limit: u32) -> Option<Self> {
        let nearest = if AFTER { Slots::lowest } else { Slots::highest };
        let mut node = self.leaf;
        let mut slots = if AFTER { self.slot + 1..node.len() } else { 0..self.slot + 1 };
        let mut slot = loop {
            if let Some(slot) = nearest(node.below(lanes, limit) & Slots::range(slots)) {
                break slot;
            }
            let own = node.slot();
            node = node.parent()?;
            slots = if AFTER { own + 1..node.len() } else { 0..own };
        };
        while node.level() > 0 {
            node = node.child(slot);
            slot = nearest(node.below(lanes, limit) & Slots::before(node.len()))?;
        }
        Some(Self { leaf: node, slot })
    }
}
