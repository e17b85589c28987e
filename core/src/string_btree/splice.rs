//! Cutting a tree in two and joining two, in O(height). Neither tree may have ids.
//!
//! Both change only the nodes on one path from the root to a leaf. That may leave those nodes too short, so each ends by
//! refilling them.

use super::reshape::Editor;
use super::trie::Branch;
use super::{Place, StringBTree};
use crate::lcp_tree::{Entry, MIN_LEN, Node as _};

impl<T> StringBTree<T> {
    /// Moves the entries from `at` on to a new tree, whose first then has the branch `first`. Some must stay.
    pub(super) fn cut(&mut self, at: Place, first: Branch) -> Self {
        let slot = self.editor().split_up_to_root(at);
        let mut tail = Self::of(self.tree.cut_root(slot));
        tail.editor().set_first_branch(first);
        tail.editor().mend_paths(&[0]);
        let last = self.tree.len() - 1;
        self.editor().mend_paths(&[last]);
        tail
    }

    /// Puts the entries of `tail` after these, where its first gets the branch `joint`. Neither tree is empty.
    pub(super) fn attach(&mut self, mut tail: Self, joint: Branch) {
        let seam = self.tree.len();
        let height = self.tree.height().max(tail.tree.height());
        tail.editor().set_first_branch(joint);
        for tree in [&mut self.tree, &mut tail.tree] {
            (tree.height()..height).for_each(|_| tree.raw_mut().grow());
        }
        self.tree.join_roots(tail.tree);
        self.editor().mend_paths(&[seam - 1, seam]);
    }
}

impl Editor<'_> {
    /// Splits each node on the way up from `at`, so that its entry is the first under it. Returns the slot of the root
    /// before which the tree can then be cut.
    fn split_up_to_root(&mut self, at: Place) -> usize {
        let Entry { leaf, mut slot } = self.tree.entry(at);
        let mut id = leaf.id();
        loop {
            let node = self.tree.node(id);
            if node.level() > 0 && node.parent().is_none() {
                return slot;
            }
            if slot > 0 {
                [_, id] = self.split(id, slot, 0);
            }
            let right = self.tree.node(id);
            slot = right.slot();
            id = right.parent().expect("an entry stays on the left").id();
        }
    }

    fn set_first_branch(&mut self, branch: Branch) {
        let leaf = self.tree.first_leaf().id();
        self.tree.trie_mut(leaf).set_branch(0, branch);
    }

    /// Describes the nodes on the paths to the entries with some `ranks`, and then refills those that are short.
    fn mend_paths(&mut self, ranks: &[usize]) {
        self.tree.set_has_unread_heads(true);
        for &rank in ranks {
            self.describe_path(self.tree.root().select(rank).leaf.id());
        }
        ranks.iter().for_each(|&rank| self.refill_path(rank));
    }

    /// Refills the short nodes on the path to the entry of `rank`. It starts at the root, so that each node has a sibling
    /// by the time that it needs one.
    fn refill_path(&mut self, rank: usize) {
        // The entry's rank within the path's node at each level.
        let mut ranks = vec![rank; self.tree.height() + 1];
        let mut id = self.tree.root().id();
        loop {
            let node = self.tree.node(id);
            let level = node.level();
            id = match node.parent() {
                Some(_) if node.len() < MIN_LEN => self.refill(id),
                _ if level == 0 => return,
                None if node.len() == 1 => {
                    ranks[level - 1] = rank;
                    self.shrink()
                }
                _ => {
                    ranks[level - 1] = ranks[level];
                    node.child_with(&mut ranks[level - 1]).id()
                }
            };
        }
    }
}
