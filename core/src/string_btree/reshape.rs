//! Splits and merges, and what a parent knows of each child. Nothing here reads a key.
//!
//! The entry after a removed one takes the shallower of their two branches. Within a leaf, that changes no minimum. But
//! if a leaf loses its last entry, the branch of that entry *crosses* into the next leaf, and both minima may change.

use super::Place;
use super::head::Head;
use super::node::{Node, NodeId, RawTreeMut, Removal};
use super::trie::Branch;
use crate::kernel::{STEP, Slots, Vectors, WIDTH};
use crate::lcp_tree::{Entry, MIN_LEN, Node as _, Summaries, refill_point, split_point};
use crate::with_lanes;

/// A tree that is being changed.
pub(super) struct Editor<'a> {
    pub tree: RawTreeMut<'a>,
    pub summaries: Option<&'a mut Summaries<()>>,
}

/// The branch that the parent of `node` should have for it.
pub(super) fn overall_branch(vectors: Vectors, node: Node<'_>) -> Branch {
    if node.is_last_leaf() {
        return Branch::default();
    }
    with_lanes!(vectors, lanes => node.trie().overall_branch(lanes, node.len()))
}

impl Editor<'_> {
    /// Does the share of the repairs of summaries that falls to one change.
    #[inline(always)]
    pub fn repair(&mut self) {
        if let Some(summaries) = &mut self.summaries
            && !summaries.are_fresh()
        {
            summaries.repair(&*self.tree);
        }
    }

    /// Brings the trie of a node up to date, and then what its parent knows of it. The parent's trie is left stale, and the
    /// head unknown. Returns whether the parent has a new branch for it.
    pub fn describe(&mut self, id: NodeId) -> bool {
        let vectors = self.tree.vectors();
        let node = self.tree.node(id);
        let branch = overall_branch(vectors, node);
        let Some(parent) = node.parent() else {
            self.rebuild(id, 0);
            return false;
        };
        let slot = node.slot();
        let has_prefix_key = node.has_prefix_key();
        let is_new = parent.trie().branch(slot) != branch;
        let parent = parent.id();
        self.rebuild(id, branch.lcp / STEP as u32 * STEP as u32);
        if is_new {
            self.tree.trie_mut(parent).set_branch(slot, branch);
        }
        self.forget_heads(parent, Slots::one(slot));
        if has_prefix_key {
            self.mark_from(parent, slot);
        } else {
            self.tree.set_prefix_key(parent, slot, false);
        }
        is_new
    }

    /// Brings the trie of a node up to date, with this `base`.
    fn rebuild(&mut self, id: NodeId, base: u32) {
        let vectors = self.tree.vectors();
        let node = self.tree.node(id);
        let len = node.len();
        if node.level() > 0 && node.trie().base() != base {
            self.forget_heads(id, Slots::before(len));
        }
        let trie = self.tree.trie_mut(id);
        with_lanes!(vectors, lanes => trie.rebuild(lanes, len, base));
    }

    /// Makes the heads of some `slots` of an inner node unknown, and marks the way to them.
    fn forget_heads(&mut self, id: NodeId, slots: Slots) {
        let (heads, unread) = self.tree.heads_mut(id);
        slots.for_each(|slot| heads[slot] = Head::UNKNOWN);
        *unread |= slots;
        self.tree.set_has_unread_heads(true);
        let mut node = self.tree.node(id);
        while let Some(parent) = node.parent() {
            let slot = node.slot();
            let parent = parent.id();
            *self.tree.heads_mut(parent).1 |= Slots::one(slot);
            node = self.tree.node(parent);
        }
    }

    /// Records that no head under `slot` of an inner node is unknown any more. `head` is that of the slot, if it was.
    pub fn finish_reading(&mut self, id: NodeId, slot: usize, head: Option<Head>) {
        let (heads, unread) = self.tree.heads_mut(id);
        heads[slot] = head.unwrap_or(heads[slot]);
        unread.set(slot, false);
    }

    /// Passes a change in a node upwards, for as long as it changes what a parent keeps. The change is a new minimum, and
    /// also a new last entry if it `has_new_separator`. Returns whether the node's own branch changed.
    fn propagate(&mut self, mut id: NodeId, mut has_new_separator: bool) -> bool {
        let has_changed = self.describe(id);
        let mut has_new_branch = has_changed;
        while let Some(parent) = self.tree.node(id).parent() {
            has_new_separator &= self.tree.node(id).slot() + 1 == parent.len();
            if !has_new_branch && !has_new_separator {
                break;
            }
            id = parent.id();
            has_new_branch = self.describe(id);
        }
        has_changed
    }

    /// Describes a node and each of its ancestors.
    pub fn describe_path(&mut self, id: NodeId) {
        let mut next = Some(id);
        while let Some(id) = next {
            self.describe(id);
            next = self.tree.node(id).parent().map(Node::id);
        }
    }

    /// Splits the full leaf into which an entry before `at` goes, and returns where `at` is then.
    #[cold]
    #[inline(never)]
    pub fn split_for(&mut self, at: Place) -> Place {
        let Some(Entry { leaf, slot }) = at.entry().map(|at| self.tree.entry(at)) else {
            // Appending starts a new leaf, so that sorted input leaves every leaf full.
            self.split(self.tree.last_leaf().id(), WIDTH, 1);
            return at;
        };
        let keep = split_point(slot);
        let [left, right] = self.split(leaf.id(), keep, 1);
        if slot < keep { self.tree.node(left).place(slot) } else { self.tree.node(right).place(slot - keep) }
    }

    /// Moves the slots of a node from `keep` on to a new sibling, which has room for some `more`. Returns both.
    ///
    /// Together the two have the old minimum and the old separator, so nothing changes above their parent. The depth of the
    /// recursion is the height.
    pub fn split(&mut self, mut left: NodeId, keep: usize, more: usize) -> [NodeId; 2] {
        let node = self.tree.node(left);
        let moved = node.len() - keep;
        match node.parent() {
            None => self.tree.grow(),
            Some(parent) if parent.len() == WIDTH => {
                let slot = node.slot();
                let kept = split_point(slot);
                let parents = self.split(parent.id(), kept, 1).map(|parent| self.tree.node(parent));
                left = if slot < kept { parents[0].child(slot) } else { parents[1].child(slot - kept) }.id();
            }
            Some(_) => {}
        }
        let left = self.tree.add_sibling(left, moved + more);
        let pair = self.tree.shift(left, keep);
        self.add_separator(pair);
        self.after_shift(&pair);
        pair
    }

    /// Adds the last key of the left half of a split node to the trie of their parent. That is several times quicker than
    /// to rebuild the trie.
    fn add_separator(&mut self, halves: [NodeId; 2]) {
        let vectors = self.tree.vectors();
        let [left, right] = halves.map(|id| self.tree.node(id));
        let [before, after] = [left, right].map(|node| overall_branch(vectors, node));
        let is_next = after.lcp > before.lcp;
        let branch = if is_next { after } else { before };
        let slot = left.slot();
        let parent = left.parent().expect("siblings have a parent");
        let old_len = parent.len() - 1;
        let parent = parent.id();
        let trie = self.tree.trie_mut(parent);
        with_lanes!(vectors, lanes => trie.insert_at(lanes, old_len, slot, is_next, branch));
    }

    /// Lets a short node borrow from a sibling or merge with it. Returns their parent.
    pub fn refill(&mut self, id: NodeId) -> NodeId {
        let node = self.tree.node(id);
        let parent = node.parent().expect("the root is never short");
        let slot = node.slot().saturating_sub(1);
        let [left, right] = [parent.child(slot), parent.child(slot + 1)];
        let total = left.len() + right.len();
        let keep = refill_point(total);
        let right_number = (right.level() > 0).then(|| right.number());
        // Heads start at the base of their node.
        let spoils_heads = left.level() > 0 && left.trie().base() != right.trie().base();

        let last_head = (left.level() > 0).then(|| left.len() - 1);
        let left = left.id();
        if let Some(slot) = last_head {
            // The last head of a node is not kept, and this one may not stay the last.
            self.forget_heads(left, Slots::one(slot));
        }

        let pair = self.tree.shift(left, keep);
        let nodes = if keep < total { &pair[..] } else { &[self.tree.remove_sibling(pair[0])] };
        if let Some((summaries, number)) = self.summaries.as_mut().zip(right_number)
            && keep == total
        {
            summaries.outdate(number);
        }
        if spoils_heads {
            nodes.iter().for_each(|&id| self.forget_heads(id, Slots::before(self.tree.node(id).len())));
        }
        self.after_shift(nodes)
    }

    /// Brings the parent and the summaries up to date with sibling `nodes` that have traded slots. Returns the parent.
    fn after_shift(&mut self, nodes: &[NodeId]) -> NodeId {
        for &id in nodes {
            self.describe(id);
        }
        let parent = self.tree.node(nodes[0]).parent().expect("siblings have a parent");
        let base = parent.trie().base();
        let parent = parent.id();
        self.rebuild(parent, base);
        if let Some(summaries) = &mut self.summaries {
            nodes.iter().for_each(|&id| summaries.renew(self.tree.node(id)));
        }
        parent
    }

    /// Frees a root that has one child, and returns that child.
    pub fn shrink(&mut self) -> NodeId {
        if let Some(summaries) = &mut self.summaries {
            summaries.outdate(self.tree.root().number());
        }
        self.tree.shrink();
        self.tree.root().id()
    }

    /// Restores the invariants after one entry has left.
    #[inline(always)]
    pub fn after_removal(&mut self, removal: Removal) {
        if (removal.crossing.is_some() | (removal.len < MIN_LEN)) & (self.tree.height() > 0) {
            self.mend(removal);
        }
        self.repair();
    }

    /// Restores the invariants after any entries of one leaf have left.
    pub fn after_removals(&mut self, removal: Removal) {
        self.rebuild(removal.leaf, self.tree.node(removal.leaf).trie().base());
        self.after_removal(removal);
    }

    #[inline(never)]
    fn mend(&mut self, Removal { leaf, crossing, .. }: Removal) {
        if let Some((branch, next)) = crossing.zip(self.tree.node(leaf).next()) {
            self.cross(leaf, next.id(), branch);
        }
        let mut id = leaf;
        loop {
            let node = self.tree.node(id);
            id = match node.parent() {
                Some(_) if node.len() < MIN_LEN => self.refill(id),
                None if node.len() == 1 && node.level() > 0 => self.shrink(),
                _ => return,
            };
        }
    }

    /// Passes the `branch` that `leaf` has left over on to the `next` leaf.
    fn cross(&mut self, leaf: NodeId, next: NodeId, branch: Branch) {
        let mut has_changed = false;
        if branch.lcp < self.tree.node(next).trie().lcp(0) {
            self.tree.trie_mut(next).set_branch(0, branch);
            has_changed = self.propagate(next, false);
        }
        has_changed |= self.propagate(leaf, true);
        if let Some(summaries) = &mut self.summaries
            && has_changed
        {
            summaries.renew_edge(self.tree.node(leaf), self.tree.node(next));
        }
    }
}
