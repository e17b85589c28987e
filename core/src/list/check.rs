//! The invariant checker.

use super::node::MIN_LEN;
use super::summary::LEVELS;
use super::{List, Mode, Payload, Place};
use crate::storage::NONE;

impl<C: Payload<M>, M: Mode> List<C, M> {
    /// Panics, naming the invariant, if one is broken. Takes O(n).
    pub fn check(&self) {
        if self.root == NONE {
            return assert_eq!(self.len, 0, "a list without a root is empty");
        }
        assert_eq!(self.parent(self.height, self.root), NONE, "the root has no parent");
        let mut nodes = vec![self.root];
        let mut inners = 0;
        for level in (1..=self.height).rev() {
            inners += nodes.len();
            nodes = nodes.iter().flat_map(|&inner| self.check_inner(level, inner)).copied().collect();
        }
        assert_eq!((nodes.len(), inners), (self.buckets.used(), self.inners.used()), "no node is lost");
        assert_eq!((nodes[0], nodes[nodes.len() - 1]), (self.first, self.last), "the ends are known");
        let mut len = 0;
        for (index, &number) in nodes.iter().enumerate() {
            let bucket = &self.buckets[number];
            let previous = index.checked_sub(1).map_or(NONE, |index| nodes[index]);
            let next = nodes.get(index + 1).copied().unwrap_or(NONE);
            assert_eq!((bucket.links.previous, bucket.links.next), (previous, next), "links follow the tree");
            let fewest = if next == NONE { usize::from(previous != NONE) } else { MIN_LEN };
            assert!(bucket.len() >= fewest, "a bucket is a third full");
            for &id in &bucket.ids[..bucket.len()] {
                assert_eq!(self.homes[id], number, "an id points to its bucket");
            }
            len += bucket.len();
        }
        for at in self.places().filter(|&at| self.next(at) != Place::END) {
            let bucket = &self.buckets[at.bucket];
            let is_stem = bucket.column.ends_at(at.slot(), self.low(self.next(at)).lcp);
            assert!(!is_stem || bucket.marks.has(at.slot()), "a stem is marked");
        }
        assert_eq!(len, self.len, "the length counts the entries");
        assert_eq!(self.low(self.start()).lcp, 0, "the first entry shares nothing");
    }

    /// Checks one inner node and returns its children.
    fn check_inner(&self, level: u32, number: u32) -> &[u32] {
        let inner = &self.inners[number];
        assert_eq!(inner.links.level, level, "a node knows its level");
        let fewest = if number == self.root { 2 } else { MIN_LEN };
        assert!(inner.len() >= fewest, "an inner node is a third full");
        let children = &inner.ids[..inner.len()];
        for (slot, &child) in children.iter().enumerate() {
            assert_eq!(self.parent(level - 1, child), number, "a child points to its parent");
            let (low, mut description) = self.describe(level - 1, child);
            description.addresses.digits = inner.column.addresses[slot].digits;
            assert_eq!(inner.low(slot), low, "a parent knows each child's minimum");
            assert!(inner.column.get(slot) == description, "a parent knows each child's size and last entry");
            assert!(inner.marks.has(slot) || !self.has_marks(level - 1, child), "a parent knows of the marks below");
        }
        if level == 1 {
            (0..children.len()).for_each(|slot| self.check_summary(number, slot));
        }
        children
    }

    fn check_summary(&self, parent: u32, slot: usize) {
        let truth = self.summary_of(&self.summary_above(parent), slot);
        let summary = &self.summaries[self.inners[parent].ids[slot]];
        for level in 0..LEVELS {
            let ancestor = self.inners.get(summary.ancestors[level]);
            if ancestor.is_some_and(|inner| inner.links.changed <= summary.made) {
                assert_eq!(summary.ancestors[level], truth.ancestors[level], "a fresh summary is right");
                assert_eq!(summary.flanks[level], truth.flanks[level], "a fresh summary is right");
            } else if truth.ancestors[level] != NONE {
                let mut above =
                    std::iter::successors(Some(&self.inners[parent]), |inner| self.inners.get(inner.parent));
                assert!(above.any(|inner| inner.links.queued), "a stale summary awaits repair");
            }
        }
    }
}
