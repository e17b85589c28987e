//! Changes to the shape of a tree: nodes that come and go, and slots that move between siblings.

use std::mem::ManuallyDrop;

use super::layout::{Header, Inner};
use super::{Link, NodeId, RawTree, RawTreeMut};
use crate::arena::LIMIT;
use crate::kernel::{Slots, WIDTH};
use crate::lcp_tree::{Node as _, trade};
use crate::string_btree::head::Head;
use crate::string_btree::trie::{Branch, Trie};

impl RawTree {
    /// Makes two leaves neighbours. `None` stands for an end of the tree.
    pub(super) fn chain(&mut self, left: Option<Link>, right: Option<Link>) {
        match left {
            Some(left) => self.header_mut(left).neighbours[1] = right,
            None => self.ends[0] = right.expect("a tree has a leaf"),
        }
        match right {
            Some(right) => self.header_mut(right).neighbours[0] = left,
            None => self.ends[1] = left.expect("a tree has a leaf"),
        }
    }

    /// Tells the children of `parent` from the slot `start` on where they are.
    pub(super) fn adopt(&mut self, parent: Link, start: usize) {
        for slot in start..self.header_mut(parent).len.into() {
            let child = self.inner_mut(parent).0.children[slot].expect("the slot is in use");
            let header = self.header_mut(child);
            header.parent = Some(parent);
            header.slot = slot as u8;
        }
    }

    fn size_under(&self, link: Link) -> u32 {
        self.follow(link).size(self.vectors) as u32
    }

    /// Makes `child` the child at `slot` of `parent`, which has room. The parent's trie does not get the slot.
    fn attach(&mut self, parent: Link, slot: usize, child: Link) {
        let size = self.size_under(child);
        let (inner, heads) = self.inner_mut(parent);
        let len = usize::from(inner.header.len);
        heads.copy_within(slot..len, slot + 1);
        heads[slot] = Head::UNKNOWN;
        inner.children.copy_within(slot..len, slot + 1);
        inner.children[slot] = Some(child);
        inner.sizes.copy_within(slot..len, slot + 1);
        inner.sizes[slot] = size;
        inner.unread = inner.unread.opened_at(slot);
        inner.header.prefix_keys = inner.header.prefix_keys.opened_at(slot);
        inner.header.len += 1;
        self.adopt(parent, slot);
    }

    /// Takes the child at `slot` away from `parent`.
    fn detach(&mut self, parent: Link, slot: usize) {
        let (inner, heads) = self.inner_mut(parent);
        let len = usize::from(inner.header.len);
        inner.header.trie.remove_branch(len, slot);
        heads.copy_within(slot + 1..len, slot);
        inner.children.copy_within(slot + 1..len, slot);
        inner.children[len - 1] = None;
        inner.sizes.copy_within(slot + 1..len, slot);
        inner.unread = inner.unread.closed_at(slot);
        inner.header.prefix_keys = inner.header.prefix_keys.closed_at(slot);
        inner.header.len -= 1;
        self.adopt(parent, slot);
    }

    fn set_root(&mut self, root: Link) {
        let header = self.header_mut(root);
        header.parent = None;
        self.height = header.level.into();
        self.root = root;
    }

    /// Moves children between two different inner nodes, so that the left one has `keep`. Both have the room.
    fn trade_children(&mut self, [left, right]: [Link; 2], lens: [usize; 2], keep: usize) {
        let parts = [left, right].map(|link| {
            let (inner, heads) = self.inner_mut(link);
            (std::ptr::from_mut(inner), std::ptr::from_mut(heads))
        });
        // SAFETY: The nodes are different, and the tree is not used while these are.
        let [(a, a_heads), (b, b_heads)] = parts.map(|(inner, heads)| unsafe { (&mut *inner, &mut *heads) });
        let new_lens = [keep, lens[0] + lens[1] - keep];
        trade(a_heads, b_heads, lens, keep);
        trade(&mut a.sizes, &mut b.sizes, lens, keep);
        trade(&mut a.children, &mut b.children, lens, keep);
        a.unread.trade(&mut b.unread, lens[0], keep);
        a.header.prefix_keys.trade(&mut b.header.prefix_keys, lens[0], keep);
        a.header.trie.trade(&mut b.header.trie, lens, keep);
        for (Inner { header, children, .. }, len) in [a, b].into_iter().zip(new_lens) {
            children[len..].fill(None);
            header.len = len as u8;
        }
        self.adopt(left, lens[0]);
        self.adopt(right, 0);
    }

    fn grow(&mut self) {
        assert!(self.height + 1 < WIDTH, "a level fits beside an epoch");
        let root = self.add_node(self.height as u8 + 1, 2, 0);
        self.attach(root, 0, self.root);
        self.set_root(root);
    }

    /// Moves the root's children from `slot` on to a new tree. This one has no ids.
    pub(super) fn cut_root(&mut self, slot: usize) -> Self {
        let root = self.root();
        let len = root.len();
        assert!(0 < slot && slot < len && !self.has_ids(), "the tree can be cut there");
        let last_kept = root.child(slot - 1).last_entry().leaf;
        let first_moved = last_kept.next().expect("a leaf is moved").link;
        let last_kept = last_kept.link;

        let mut tail = Self::new(self.item, self.drop_items, self.vectors, self.height as u8, len - slot);
        self.trade_children([self.root, tail.root], [len, 0], slot);
        tail.ends[1] = self.ends[1];
        tail.chain(None, Some(first_moved));
        tail.len = tail.size_under(tail.root) as usize;
        self.chain(Some(last_kept), None);
        self.len -= tail.len;
        self.renew_epoch();
        tail
    }

    /// Puts a new root above this tree's and that of `tail`, which has the same items. Neither has ids.
    pub(super) fn join_roots(&mut self, tail: Self) {
        let can_join = self.height == tail.height && self.len <= LIMIT - tail.len && !self.has_ids() && !tail.has_ids();
        assert!(can_join, "the trees can be joined");
        self.grow();
        // Without ids, a tree owns nothing but its nodes.
        let tail = ManuallyDrop::new(tail);
        self.attach(self.root, 1, tail.root);
        self.header_mut(self.root).trie.set_branch(1, Branch::default());
        self.chain(Some(self.ends[1]), Some(tail.ends[0]));
        self.ends[1] = tail.ends[1];
        self.len += tail.len;
    }
}

impl RawTreeMut<'_> {
    pub fn trie_mut(&mut self, id: NodeId) -> &mut Trie {
        &mut self.0.header_mut(self.0.redeem(id.0)).trie
    }

    /// The heads of an inner node, and its slots that are [unread](super::Node::unread).
    pub fn heads_mut(&mut self, id: NodeId) -> (&mut [Head], &mut Slots) {
        let (inner, heads) = self.0.inner_mut(self.0.redeem(id.0));
        (heads, &mut inner.unread)
    }

    pub fn set_has_unread_heads(&mut self, has_any: bool) {
        self.0.has_unread_heads = has_any;
    }

    /// Sets or clears the mark that `slot` has a prefix key.
    pub fn set_prefix_key(&mut self, id: NodeId, slot: usize, is_marked: bool) {
        let node = self.node(id);
        let index = node.mark_index(slot);
        self.0.header_mut(node.link).prefix_keys.set(index, is_marked);
    }

    /// Puts a new root above the old one.
    pub fn grow(&mut self) {
        self.0.grow();
    }

    /// Frees a root that has one child.
    pub fn shrink(&mut self) {
        let root = self.root();
        assert!(root.len() == 1, "the root has one child");
        let [old, child] = [root.link, root.child(0).link];
        self.0.set_root(child);
        self.0.free_node(old);
    }

    /// Puts an empty node with room for `len` slots after `left`, whose parent is not full. Returns `left`. The
    /// parent's trie must then get the new slot.
    pub fn add_sibling(&mut self, left: NodeId, len: usize) -> NodeId {
        let node = self.node(left);
        let parent = node.parent().expect("the node has a parent");
        let &Header { level, slot, neighbours: [_, next], .. } = node.header();
        let base = node.trie().base();
        let [left, parent_link] = [node.link, parent.link];
        let parent = self.0.reserve(parent_link, parent.len() + 1);
        let right = self.0.add_node(level, len, base);
        self.0.attach(parent, usize::from(slot) + 1, right);
        if level == 0 {
            self.0.chain(Some(right), next);
            self.0.chain(Some(left), Some(right));
        }
        self.follow(left).id()
    }

    /// Frees the next sibling of `left`, which is empty. Returns `left`.
    pub fn remove_sibling(&mut self, left: NodeId) -> NodeId {
        let [parent, left, right] = self.family(left);
        let &mut Header { len, level, slot, neighbours: [_, next], .. } = self.0.header_mut(right);
        assert!(len == 0, "the sibling is empty");
        self.0.detach(parent, slot.into());
        if level == 0 {
            self.0.chain(Some(left), next);
        }
        self.0.free_node(right);
        self.follow(left).id()
    }

    /// Moves slots between `left` and its next sibling, so that `left` has `keep`. Returns both.
    pub fn shift(&mut self, left: NodeId, keep: usize) -> [NodeId; 2] {
        let [parent, left, right] = self.family(left);
        let tree = &mut *self.0;
        let lens = [left, right].map(|link| usize::from(tree.header_mut(link).len));
        let rest = (lens[0] + lens[1]).checked_sub(keep).filter(|&rest| rest <= WIDTH).expect("the slots fit");
        let mut pair = [tree.reserve(left, keep), tree.reserve(right, rest)];
        if tree.header_mut(pair[0]).level == 0 {
            tree.trade_entries(pair, lens, keep);
            let is_split = lens[1] == 0 && keep < WIDTH;
            if is_split {
                pair[0] = tree.settle(pair[0]);
            }
        } else {
            tree.trade_children(pair, lens, keep);
        }
        for link in pair {
            let slot = usize::from(tree.header_mut(link).slot);
            tree.inner_mut(parent).0.sizes[slot] = tree.size_under(link);
        }
        pair.map(|link| tree.follow(link).id())
    }

    /// The parent of `left`, that node itself, and its next sibling.
    fn family(&self, left: NodeId) -> [Link; 3] {
        let left = self.node(left);
        let parent =
            left.parent().filter(|parent| left.slot() + 1 < parent.len()).expect("the node has a next sibling");
        [parent.link, left.link, parent.child(left.slot() + 1).link]
    }
}
