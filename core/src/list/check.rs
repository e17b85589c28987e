//! The invariant checker.

use super::summary::{LEVELS, Summary};
use super::{List, MIN_LEN, Mode, Node};

impl<T, M: Mode> List<T, M> {
    /// Panics, naming the invariant, if one is broken. `check_cell` sees each node but the root,
    /// with its parent. Takes O(n).
    pub fn check(&self, check_cell: impl Fn(Node<'_, T, M>, Node<'_, T, M>)) {
        let Some(root) = self.root() else { return assert_eq!(self.len(), 0, "a list without a root is empty") };
        assert!(root.parent().is_none(), "the root has no parent");
        let mut nodes = vec![root];
        for _ in 0..root.level() {
            nodes.iter().for_each(|&inner| self.check_inner(inner));
            nodes.iter().for_each(|&inner| inner.children().for_each(|child| check_cell(child, inner)));
            nodes = nodes.into_iter().flat_map(Node::children).collect();
        }
        assert!(self.buckets().eq(nodes.iter().copied()), "links follow the tree");
        let backwards = std::iter::successors(self.last_bucket(), |bucket| bucket.previous());
        assert!(backwards.eq(nodes.iter().rev().copied()), "links follow the tree");
        for &bucket in &nodes {
            let fewest = if bucket.next().is_none() { usize::from(bucket != root) } else { MIN_LEN };
            assert!(bucket.len() >= fewest, "a bucket is a third full");
            if self.has_tables() {
                let bucket_numbers = bucket.ids()[..bucket.len()].iter().map(|&id| self.bucket_of(id));
                assert!(bucket_numbers.eq(vec![Some(bucket); bucket.len()]), "an id points to its bucket");
            }
        }
        assert_eq!(nodes.iter().map(|bucket| bucket.len()).sum::<usize>(), self.len(), "the length counts the entries");
        assert_eq!(self.tagged_lcp(self.start()).lcp, 0, "the first entry shares nothing");
    }

    fn check_inner(&self, inner: Node<'_, T, M>) {
        assert!(inner.len() >= if inner.parent().is_none() { 2 } else { MIN_LEN }, "an inner node is a third full");
        for (slot, child) in inner.children().enumerate() {
            assert!(child.parent() == Some(inner) && child.slot() == slot, "a child points to its parent");
            assert_eq!(inner.tagged_lcp(slot), child.minimum(), "a parent knows each child's minimum");
            let size = if child.level() == 0 { child.len() as u32 } else { child.sizes()[..child.len()].iter().sum() };
            assert_eq!(inner.sizes()[slot], size, "a parent knows each child's size");
        }
        if self.has_tables() {
            assert!(self.numbered(inner.number()) == Some(inner), "a number leads to its node");
        }
        if inner.level() == 1 {
            self.check_summary(inner);
        }
    }

    fn check_summary(&self, node: Node<'_, T, M>) {
        let Some(records) = self.summaries().map(|summaries| &summaries.records) else { return };
        let (summary, truth) = (&records[node.number()].summary, Summary::of(node, 0));
        // No query asks about the root.
        for level in 0..LEVELS.min(self.height().saturating_sub(2)) {
            if records.get(summary.ancestors[level]).is_some_and(|ancestor| ancestor.changed <= summary.made) {
                assert_eq!(summary.ancestors[level], truth.ancestors[level], "a fresh summary is right");
                assert_eq!(summary.minima[level], truth.minima[level], "a fresh summary is right");
            } else {
                let mut above = std::iter::successors(node.parent(), |inner| inner.parent());
                assert!(above.any(|inner| records[inner.number()].queued), "a stale summary awaits repair");
            }
        }
    }
}
