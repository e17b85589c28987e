//! The links of a binary tree, in an arena. Parent links let every operation be a loop.

use std::cmp::Ordering;
use std::ops::{Index, IndexMut};

use dslcp_core::__private::arena::{NONE, Pool};
use dslcp_core::__private::kernel::preload;

/// An index into `children`.
pub type Side = usize;
pub const LEFT: Side = 0;
pub const RIGHT: Side = 1;

#[derive(Clone)]
pub struct Node<T, B> {
    pub item: T,
    pub children: [u32; 2],
    pub parent: u32,
    pub balance: B,
}

/// A place where a node can hang. The parent of the root's place is `NONE`.
#[derive(Clone, Copy)]
pub struct Hook {
    pub parent: u32,
    pub side: Side,
}

/// What a kind of tree keeps in each node, and how it restores its shape.
pub trait Balance: Copy {
    /// Restores the shape after `node` was attached as a leaf.
    fn rebalance<T>(tree: &mut Binary<T, Self>, node: u32);

    /// Takes `node` out of the tree.
    fn unlink<T>(tree: &mut Binary<T, Self>, node: u32);

    /// Checks the rule at `node`, given the measures of its subtrees, and returns its own.
    /// An empty subtree measures 0.
    fn check<T>(tree: &Binary<T, Self>, node: u32, below: [usize; 2]) -> usize;
}

/// A binary tree. Several can share the arena, by taking turns in `root`.
#[derive(Clone)]
pub struct Binary<T, B> {
    pub nodes: Pool<Node<T, B>>,
    pub root: u32,
}

impl<T, B> Binary<T, B> {
    pub const fn new() -> Self {
        Self { nodes: Pool::new(), root: NONE }
    }

    /// Finds a node or its place, given the order of the query against each item.
    #[inline]
    pub fn search(&self, root: u32, mut compare: impl FnMut(&T) -> Ordering) -> Result<u32, Hook> {
        let mut hook = Hook { parent: NONE, side: LEFT };
        let mut next = (root, self.nodes.get(root));
        while let (number, Some(node)) = next {
            // Both children start loading while the item is compared, which hides the cache miss of whichever comes
            // next.
            let [left, right] =
                node.children.map(|child| (child, self.nodes.get(child).inspect(|&child| preload(child))));
            (hook, next) = match compare(&node.item) {
                Ordering::Less => (Hook { parent: number, side: LEFT }, left),
                Ordering::Greater => (Hook { parent: number, side: RIGHT }, right),
                Ordering::Equal => return Ok(number),
            };
        }
        Err(hook)
    }

    /// Where `node` hangs.
    #[inline]
    pub fn hook(&self, node: u32) -> Hook {
        let parent = self[node].parent;
        Hook { parent, side: Side::from(parent != NONE && self[parent].children[RIGHT] == node) }
    }

    /// Hangs `node`, which may be `NONE`, in place of whatever was there.
    #[inline]
    pub fn hang(&mut self, hook: Hook, node: u32) {
        *if hook.parent == NONE { &mut self.root } else { &mut self[hook.parent].children[hook.side] } = node;
        if node != NONE {
            self[node].parent = hook.parent;
        }
    }

    /// Adds a leaf, with no regard for balance.
    pub fn attach(&mut self, hook: Hook, item: T, balance: B) -> u32 {
        let node = self.nodes.add(Node { item, children: [NONE; 2], parent: NONE, balance });
        self.hang(hook, node);
        node
    }

    /// Rotates `node` above its parent.
    #[inline]
    pub fn rotate_up(&mut self, node: u32) {
        let Hook { parent, side } = self.hook(node);
        self.hang(self.hook(parent), node);
        self.hang(Hook { parent, side }, self[node].children[1 - side]);
        self.hang(Hook { parent: node, side: 1 - side }, parent);
    }

    /// The outermost node on one side of a subtree, or `NONE` if it is empty.
    pub fn extreme(&self, mut node: u32, side: Side) -> u32 {
        while node != NONE && self[node].children[side] != NONE {
            node = self[node].children[side];
        }
        node
    }

    /// The next node in order towards `side`, or `NONE`.
    pub fn neighbour(&self, node: u32, side: Side) -> u32 {
        if self[node].children[side] != NONE {
            return self.extreme(self[node].children[side], 1 - side);
        }
        let mut hook = self.hook(node);
        while hook.parent != NONE && hook.side == side {
            hook = self.hook(hook.parent);
        }
        hook.parent
    }

    /// The nodes of the tree of `root`, in order.
    pub fn in_order(&self, root: u32) -> impl Iterator<Item = u32> + Clone {
        let some = |node: u32| (node != NONE).then_some(node);
        std::iter::successors(some(self.extreme(root, LEFT)), move |&node| some(self.neighbour(node, RIGHT)))
    }

    /// Folds the tree from the leaves up, checking the links on the way. An empty tree gives 0.
    pub fn measure(&self, mut combine: impl FnMut(u32, [usize; 2]) -> usize) -> usize {
        let mut order = Vec::from_iter((self.root != NONE).then_some(self.root));
        let mut visited = 0;
        while let Some(&node) = order.get(visited) {
            for child in self[node].children.into_iter().filter(|&child| child != NONE) {
                assert_eq!(self[child].parent, node, "a child points to its parent");
                order.push(child);
            }
            visited += 1;
        }
        let mut measures = vec![0; self.nodes.len()];
        let of = |measures: &[usize], node: u32| measures.get(node as usize).copied().unwrap_or(0);
        for &node in order.iter().rev() {
            measures[node as usize] = combine(node, self[node].children.map(|child| of(&measures, child)));
        }
        of(&measures, self.root)
    }
}

impl<T, B: Copy> Binary<T, B> {
    /// Takes `node` out. If it has two children, its successor takes over its place and balance.
    /// Returns the place that lost a node, and the balance that was there.
    pub fn splice_out(&mut self, node: u32) -> (Hook, B) {
        let hook = self.hook(node);
        let [left, right] = self[node].children;
        if left == NONE || right == NONE {
            self.hang(hook, left.min(right));
            return (hook, self[node].balance);
        }
        let heir = self.extreme(right, LEFT);
        let mut vacated = Hook { parent: heir, side: RIGHT };
        if heir != right {
            vacated = self.hook(heir);
            self.hang(vacated, self[heir].children[RIGHT]);
            self.hang(Hook { parent: heir, side: RIGHT }, right);
        }
        self.hang(Hook { parent: heir, side: LEFT }, left);
        self.hang(hook, heir);
        let balance = self[node].balance;
        (vacated, std::mem::replace(&mut self[heir].balance, balance))
    }
}

impl<T, B: Balance> Binary<T, B> {
    /// Adds a node at an empty `hook`, and rebalances.
    pub fn insert(&mut self, hook: Hook, item: T, balance: B) -> u32 {
        let node = self.attach(hook, item, balance);
        B::rebalance(self, node);
        node
    }

    /// Removes a node and rebalances. Its item stays readable until the next insertion.
    pub fn remove(&mut self, node: u32) {
        B::unlink(self, node);
        self.nodes.release(node);
    }
}

impl<T, B> Index<u32> for Binary<T, B> {
    type Output = Node<T, B>;

    #[inline(always)]
    fn index(&self, node: u32) -> &Node<T, B> {
        &self.nodes[node]
    }
}

impl<T, B> IndexMut<u32> for Binary<T, B> {
    #[inline(always)]
    fn index_mut(&mut self, node: u32) -> &mut Node<T, B> {
        &mut self.nodes[node]
    }
}
