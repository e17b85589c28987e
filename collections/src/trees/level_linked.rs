//! The shape of a level-linked (a, b)-tree. It makes no comparisons.
//!
//! Entries are the leaves, and keep their numbers for life. A node names the greatest entry under
//! each child, so no key is copied and no removed key lingers as a separator.

use dslcp_core::__private::arena::{NONE, Pool};

/// With b ≥ 2a, splits and merges cost O(1) amortised (Huddleston and Mehlhorn).
const FEWEST: usize = 4;
const MOST: usize = 8;

#[derive(Clone, Copy, Default, PartialEq, Debug)]
pub struct Edge {
    /// An entry at level 0, and a node above.
    pub child: u32,
    /// The greatest entry under the child. It is not kept up along the right edge of the tree,
    /// where appending would cost O(log n).
    pub greatest: u32,
}

#[derive(Clone)]
pub struct Node {
    /// One more than fit, until the node is split.
    slots: [Edge; MOST + 1],
    len: u8,
    pub level: u8,
    pub parent: u32,
    pub left: u32,
    pub right: u32,
}

impl Node {
    fn new(level: u8) -> Self {
        Self { slots: Default::default(), len: 0, level, parent: NONE, left: NONE, right: NONE }
    }

    #[inline]
    pub fn edges(&self) -> &[Edge] {
        &self.slots[..self.len.into()]
    }

    #[inline]
    pub fn greatest(&self) -> u32 {
        self.slots[usize::from(self.len) - 1].greatest
    }

    fn slot_of(&self, child: u32) -> usize {
        self.edges().iter().position(|edge| edge.child == child).expect("a parent holds its child")
    }

    fn take(&mut self, slot: usize) -> Edge {
        let edge = self.slots[slot];
        self.slots.copy_within(slot + 1..self.len.into(), slot);
        self.len -= 1;
        edge
    }
}

#[derive(Clone)]
pub struct Leaf<K, V> {
    /// `None` in a free leaf.
    entry: Option<(K, V)>,
    pub parent: u32,
}

/// A slot of a node at level 0.
#[derive(Clone, Copy)]
pub struct Spot {
    pub node: u32,
    pub slot: usize,
}

#[derive(Clone)]
pub struct LevelLinked<K, V> {
    pub nodes: Pool<Node>,
    pub leaves: Pool<Leaf<K, V>>,
    pub root: u32,
    /// The rightmost node at level 0.
    last: u32,
}

impl<K, V> LevelLinked<K, V> {
    pub const fn new() -> Self {
        Self { nodes: Pool::new(), leaves: Pool::new(), root: NONE, last: NONE }
    }

    pub fn len(&self) -> usize {
        self.leaves.used()
    }

    pub fn height(&self) -> usize {
        self.nodes.get(self.root).map_or(0, |root| usize::from(root.level) + 1)
    }

    #[inline]
    pub fn entry(&self, leaf: u32) -> (&K, &V) {
        let (key, value) = self.leaves[leaf].entry.as_ref().expect("a linked leaf has an entry");
        (key, value)
    }

    pub fn value_mut(&mut self, leaf: u32) -> Option<&mut V> {
        self.leaves[leaf].entry.as_mut().map(|(_, value)| value)
    }

    /// The spot after the last entry.
    pub fn end(&self) -> Spot {
        Spot { node: self.last, slot: self.nodes.get(self.last).map_or(0, |node| node.len.into()) }
    }

    /// The leftmost node of each level, from the root down.
    fn left_edge(&self) -> impl Iterator<Item = u32> {
        let below = |&node: &u32| (self.nodes[node].level > 0).then(|| self.nodes[node].slots[0].child);
        std::iter::successors((self.root != NONE).then_some(self.root), below)
    }

    fn rightwards(&self, from: Option<u32>) -> impl Iterator<Item = u32> {
        std::iter::successors(from, |&node| Some(self.nodes[node].right).filter(|&right| right != NONE))
    }

    /// The leaf of the least key, or `NONE`.
    pub fn first(&self) -> u32 {
        self.left_edge().last().and_then(|node| self.nodes[node].edges().first()).map_or(NONE, |edge| edge.child)
    }

    /// The leaf of the next key, or `NONE`.
    pub fn after(&self, leaf: u32) -> u32 {
        let node = &self.nodes[self.leaves[leaf].parent];
        let next = node.edges().get(node.slot_of(leaf) + 1).or_else(|| self.nodes.get(node.right)?.edges().first());
        next.map_or(NONE, |edge| edge.child)
    }

    /// Moves an entry out of its leaf, which stays linked.
    pub fn take_entry(&mut self, leaf: u32) -> (K, V) {
        self.leaves[leaf].entry.take().expect("a linked leaf has an entry")
    }

    /// Adds an entry and returns its leaf. Only in the last node may `spot` be after every slot.
    pub fn insert(&mut self, Spot { mut node, slot }: Spot, key: K, value: V) -> u32 {
        if self.root == NONE {
            node = self.nodes.add(Node::new(0));
            self.root = node;
            self.last = node;
        }
        let leaf = self.leaves.add(Leaf { entry: Some((key, value)), parent: node });
        self.put(node, slot, Edge { child: leaf, greatest: leaf });
        while usize::from(self.nodes[node].len) > MOST {
            node = self.split(node);
        }
        leaf
    }

    /// Removes the entry of `leaf`. The ancestors learn their new greatest entries first, and short nodes are then
    /// refilled from the bottom up.
    pub fn remove(&mut self, leaf: u32) -> Option<(K, V)> {
        let mut node = self.leaves[leaf].parent;
        let slot = self.nodes[node].slot_of(leaf);
        self.nodes[node].take(slot);
        let mut below = node;
        while below != self.root && self.describe(below) {
            below = self.nodes[below].parent;
        }
        while node != self.root && usize::from(self.nodes[node].len) < FEWEST {
            node = self.refill(node);
        }
        if let root @ Node { level: 1.., len: 1, .. } = &self.nodes[self.root] {
            let child = root.slots[0].child;
            self.nodes.release(std::mem::replace(&mut self.root, child));
            self.nodes[child].parent = NONE;
        }
        self.leaves.release(leaf);
        self.leaves[leaf].entry.take()
    }

    fn put(&mut self, number: u32, slot: usize, edge: Edge) {
        let node = &mut self.nodes[number];
        node.slots.copy_within(slot..node.len.into(), slot + 1);
        node.slots[slot] = edge;
        node.len += 1;
        *if node.level == 0 { &mut self.leaves[edge.child].parent } else { &mut self.nodes[edge.child].parent } =
            number;
    }

    /// Tells the parent the greatest entry under `child`, and returns whether that was news.
    fn describe(&mut self, child: u32) -> bool {
        let greatest = self.nodes[child].greatest();
        let parent = self.nodes[child].parent;
        let slot = self.nodes[parent].slot_of(child);
        std::mem::replace(&mut self.nodes[parent].slots[slot].greatest, greatest) != greatest
    }

    /// Moves edges between neighbours until the left one has `len`.
    fn share(&mut self, left: u32, right: u32, len: usize) {
        while usize::from(self.nodes[left].len) > len {
            let last = self.nodes[left].edges().len() - 1;
            let edge = self.nodes[left].take(last);
            self.put(right, 0, edge);
        }
        while usize::from(self.nodes[left].len) < len {
            let edge = self.nodes[right].take(0);
            self.put(left, self.nodes[left].len.into(), edge);
        }
        self.describe(left);
    }

    fn link(&mut self, left: u32, right: u32) {
        self.nodes[left].right = right;
        if right != NONE {
            self.nodes[right].left = left;
        } else if self.nodes[left].level == 0 {
            self.last = left;
        }
    }

    /// Splits an overfull node, and returns its parent.
    fn split(&mut self, left: u32) -> u32 {
        let level = self.nodes[left].level;
        let greatest = self.nodes[left].greatest();
        if left == self.root {
            self.root = self.nodes.add(Node::new(level + 1));
            self.put(self.root, 0, Edge { child: left, greatest });
        }
        let parent = self.nodes[left].parent;
        let right = self.nodes.add(Node::new(level));
        self.link(right, self.nodes[left].right);
        self.link(left, right);
        self.put(parent, self.nodes[parent].slot_of(left) + 1, Edge { child: right, greatest });
        self.share(left, right, MOST / 2 + 1);
        parent
    }

    /// Lets a short node borrow from or merge with a sibling, and returns its parent.
    fn refill(&mut self, node: u32) -> u32 {
        let parent = self.nodes[node].parent;
        let slot = self.nodes[parent].slot_of(node).max(1);
        let [left, right] = [slot - 1, slot].map(|slot| self.nodes[parent].slots[slot].child);
        let total = usize::from(self.nodes[left].len + self.nodes[right].len);
        if total >= 2 * FEWEST {
            self.share(left, right, total / 2);
        } else {
            self.share(left, right, total);
            self.nodes[parent].take(slot);
            self.link(left, self.nodes[right].right);
            self.nodes.release(right);
        }
        parent
    }

    pub fn check(&self) {
        for first in self.left_edge() {
            let mut left = NONE;
            for number in self.rightwards(Some(first)) {
                let node = &self.nodes[number];
                assert_eq!(node.left, std::mem::replace(&mut left, number), "level links go both ways");
                let fewest = if number == self.root { 2 * usize::from(node.level > 0) } else { FEWEST };
                assert!((fewest..=MOST).contains(&node.len.into()), "a node has from a to b children");
                node.edges().iter().for_each(|&edge| self.check_edge(number, edge));
            }
            assert!(self.nodes[first].level > 0 || left == self.last, "the last node is known");
        }
    }

    fn check_edge(&self, parent: u32, Edge { child, greatest }: Edge) {
        if self.nodes[parent].level == 0 {
            return assert_eq!((self.leaves[child].parent, greatest), (parent, child), "a leaf points to its parent");
        }
        let node = &self.nodes[child];
        assert_eq!((node.parent, node.level + 1), (parent, self.nodes[parent].level), "a node points to its parent");
        assert!(node.right == NONE || node.greatest() == greatest, "an edge knows its greatest entry");
    }
}
