//! The splay tree of Sleator and Tarjan.

use std::borrow::Borrow;

use dslcp_core::__private::arena::NONE;

use super::binary::{Balance, Binary, Hook, LEFT, RIGHT, Side};
use super::search_tree::SearchTree;
use crate::{Proxy, StringKeyed};

/// A binary search tree that moves each key it reaches to the root.
///
/// Operations take O(log n) amortised, and less for keys that were used lately. A single one can
/// take O(n).
///
/// ```
/// let mut tree = dslcp::trees::Splay::new();
/// tree.insert(1, "one");
/// tree.insert(2, "two");
/// assert_eq!(tree.get(&2), Some(&"two"));
/// ```
#[derive(Clone, StringKeyed)]
#[string_keyed(crate = crate, self_adjusting, __hinted)]
pub struct Splay<K = Proxy, V = ()> {
    pub(super) inner: SearchTree<K, V, Splaying>,
}

common_methods!(Splay);

impl<K, V> Splay<K, V> {
    /// Makes an empty tree. It allocates nothing.
    ///
    /// ```
    /// let mut tree = dslcp::trees::Splay::new();
    /// tree.insert(1, "one");
    /// tree.insert(2, "two");
    /// assert_eq!(tree.len(), 2);
    /// ```
    #[must_use]
    pub const fn new() -> Self {
        Self { inner: SearchTree::new() }
    }
}

impl<K: Ord, V> Splay<K, V> {
    /// Inserts an entry in O(log n) amortised, and returns the value that an equal key had.
    ///
    /// ```
    /// let mut tree = dslcp::trees::Splay::new();
    /// tree.insert(1, "one");
    /// tree.insert(2, "two");
    /// assert_eq!(tree.insert(2, "deux"), Some("two"));
    /// ```
    pub fn insert(&mut self, key: K, value: V) -> Option<V> {
        let (node, old) = self.inner.insert(key, value, Splaying)?;
        splay(&mut self.inner.links, node);
        Some(old)
    }

    /// The value of `key`, in O(log n) amortised.
    ///
    /// ```
    /// let mut tree = dslcp::trees::Splay::new();
    /// tree.insert(1, "one");
    /// tree.insert(2, "two");
    /// assert_eq!(tree.get(&1), Some(&"one"));
    /// ```
    #[inline]
    pub fn get<Q: Ord + ?Sized>(&mut self, key: &Q) -> Option<&V>
    where
        K: Borrow<Q>,
    {
        self.access(key).map(|node| self.inner.entry(node).1)
    }

    /// Removes `key` in O(log n) amortised, and returns its value.
    ///
    /// ```
    /// let mut tree = dslcp::trees::Splay::new();
    /// tree.insert(1, "one");
    /// tree.insert(2, "two");
    /// assert_eq!(tree.remove(&1), Some("one"));
    /// ```
    pub fn remove<Q: Ord + ?Sized>(&mut self, key: &Q) -> Option<V>
    where
        K: Borrow<Q>,
    {
        self.access(key).map(|node| self.inner.take(node))
    }

    /// Searches, and splays the last node reached: a miss must pay for its path as a hit does.
    #[inline]
    fn access<Q: Ord + ?Sized>(&mut self, key: &Q) -> Option<u32>
    where
        K: Borrow<Q>,
    {
        let found = self.inner.search(key);
        splay(&mut self.inner.links, found.unwrap_or_else(|hook| hook.parent));
        found.ok()
    }
}

/// A splay tree keeps nothing in its nodes, and any shape is allowed.
#[derive(Clone, Copy)]
pub(super) struct Splaying;

impl Balance for Splaying {
    fn rebalance<T>(tree: &mut Binary<T, Self>, node: u32) {
        splay(tree, node);
    }

    fn unlink<T>(tree: &mut Binary<T, Self>, node: u32) {
        let (deepest, _) = tree.splice_out(node);
        splay(tree, deepest.parent);
    }

    fn check<T>(_: &Binary<T, Self>, _: u32, _: [usize; 2]) -> usize {
        0
    }
}

/// Brings `node` to the root, two levels at a time, which roughly halves the depth of its path.
///
/// Rotations would relink `node` at each level. Instead its two subtrees are carried up, and each ancestor joins one:
///
/// ```text
///   zig-zig        g          n            zig-zag      g           n
///                 /            \                       /           / \
///                p      →       p                     p      →    p   g
///               /                \                     \
///              n                  g                     n
/// ```
fn splay<T>(tree: &mut Binary<T, Splaying>, node: u32) {
    if node == NONE || node == tree.root {
        return;
    }
    let mut subtrees = tree[node].children;
    let mut top = node;
    let mut parent = tree[node].parent;
    // The side of the parent on which the path went, if the parent is the lower of a pair.
    let mut lower_side = None;
    while parent != NONE {
        let ancestor = &mut tree[parent];
        let side = Side::from(ancestor.children[RIGHT] == top);
        let next = ancestor.parent;
        let is_zig_zig = lower_side == Some(side);
        let moved = if is_zig_zig {
            let moved = std::mem::replace(&mut tree[top].children[1 - side], parent);
            tree[parent].parent = top;
            moved
        } else {
            std::mem::replace(&mut subtrees[1 - side], parent)
        };
        tree.hang(Hook { parent, side }, moved);
        lower_side = lower_side.xor(Some(side));
        top = parent;
        parent = next;
    }
    tree.hang(Hook { parent: node, side: LEFT }, subtrees[LEFT]);
    tree.hang(Hook { parent: node, side: RIGHT }, subtrees[RIGHT]);
    (tree[node].parent, tree.root) = (NONE, node);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    #[should_panic(expected = "keys ascend")]
    fn the_checker_sees_a_wrong_order() {
        let mut tree = Splay::new();
        tree.insert(1, ());
        tree.insert(2, ());
        tree.inner.links[0].item = Some((3, ()));
        tree.check_invariants();
    }
}
