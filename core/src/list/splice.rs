//! Cutting a list in two and joining two, in O(height). Neither list may have tables.
//!
//! Both change only the nodes on one path from the root to a bucket. That may leave those nodes too short, so each ends
//! by refilling them.

use super::{DescribeChild, List, MIN_LEN, Place, TaggedLcp};

impl<T, M: DescribeChild<T>> List<T, M> {
    /// Moves the entries from `at` on to a new list, whose first then has the lcp `first`. Some must stay.
    pub fn split_off(&mut self, at: Place, first: TaggedLcp<M::Tag>) -> Self {
        // Each node on the way up is split so that the entry at `at` is the first under it. The root can then be cut
        // between two children.
        let mut cut = at;
        loop {
            let node = self.node(cut);
            if node.level() > 0 && node.parent().is_none() {
                break;
            }
            let right = if cut.slot() > 0 { self.split(cut, cut.slot()) } else { cut };
            let right = self.node(right);
            cut = right.parent().expect("an entry stays on the left").place(right.slot());
        }
        let mut tail = self.cut_root(cut.slot());
        tail.set_tagged_lcp(tail.start(), first);
        tail.propagate(tail.start(), false);
        tail.mend(0);
        self.propagate(self.select(self.len() - 1), true);
        self.mend(self.len() - 1);
        tail
    }

    /// Puts the entries of `tail` after these, where its first gets the lcp `joint`. Neither list is empty.
    pub fn append(&mut self, mut tail: Self, joint: TaggedLcp<M::Tag>) {
        let (seam, height) = (self.len(), self.height().max(tail.height()));
        tail.set_tagged_lcp(tail.start(), joint);
        for list in [&mut *self, &mut tail] {
            (list.height()..height).for_each(|_| list.grow());
        }
        self.join_roots(tail);
        for rank in [seam - 1, seam] {
            let mut at = Some(self.select(rank));
            while let Some(node) = at {
                self.describe(node);
                at = self.node(node).parent().map(|parent| parent.place(0));
            }
        }
        self.mend(seam - 1);
        self.mend(seam);
    }

    /// Refills the short nodes on the path to the entry of `rank`. It starts at the root, so that each node has a
    /// sibling by the time that it needs one.
    fn mend(&mut self, rank: usize) {
        // The entry's rank within the path's node at each level.
        let mut ranks = vec![rank; self.height() + 1];
        let mut at = self.root().expect("the list has entries").place(0);
        loop {
            let node = self.node(at);
            at = match node.parent() {
                Some(_) if node.len() < MIN_LEN => self.refill(at),
                _ if node.level() == 0 => return,
                None if node.len() == 1 => {
                    ranks[node.level() - 1] = rank;
                    self.shrink()
                }
                _ => {
                    let (child, rest) = node.child_at(ranks[node.level()]);
                    ranks[child.level()] = rest;
                    child.place(0)
                }
            };
        }
    }
}
