//! The weighted treap of Seidel and Aragon.

use std::borrow::Borrow;
use std::hash::{BuildHasher, RandomState};

use dslcp_core::__private::arena::NONE;

use super::binary::{Balance, Binary};
use super::search_tree::SearchTree;
use crate::{Proxy, StringKeyed};

/// A binary search tree that is also a heap of random priorities.
///
/// A key of weight w is found in O(log(W / w)) expected, where W is the total weight; with equal
/// weights that is O(log n). Each tree draws from a secret seed of its own, so no input is bad
/// for it.
///
/// ```
/// let mut tree = dslcp::trees::Treap::new();
/// tree.insert(1, "one");
/// tree.insert(2, "two");
/// assert_eq!(tree.get(&2), Some(&"two"));
/// ```
#[derive(Clone, StringKeyed)]
#[string_keyed(crate = crate, __hinted)]
pub struct Treap<K = Proxy, V = ()> {
    pub(super) inner: SearchTree<K, V, Priority>,
    seed: RandomState,
    draws: u64,
}

common_methods!(Treap);

impl<K, V> Treap<K, V> {
    /// Makes an empty tree. It allocates nothing.
    ///
    /// ```
    /// let mut tree = dslcp::trees::Treap::new();
    /// tree.insert(1, "one");
    /// tree.insert(2, "two");
    /// assert_eq!(tree.len(), 2);
    /// ```
    #[must_use]
    pub fn new() -> Self {
        Self { inner: SearchTree::new(), seed: RandomState::new(), draws: 0 }
    }

    /// A random priority, exponentially distributed with the rate `weight`. Of several such, each is the least with a
    /// probability in proportion to its rate.
    pub(super) fn draw(&mut self, weight: f32) -> Priority {
        self.draws += 1;
        let uniform = (self.seed.hash_one(self.draws) as f64 + 1.0) / 2f64.powi(64);
        Priority((-uniform.ln() / f64::from(weight.max(1.0))) as f32)
    }
}

impl<K: Ord, V> Treap<K, V> {
    /// Inserts an entry of weight 1 in O(log W) expected, and returns the value that an equal key had.
    ///
    /// ```
    /// let mut tree = dslcp::trees::Treap::new();
    /// tree.insert(1, "one");
    /// tree.insert(2, "two");
    /// assert_eq!(tree.insert(2, "deux"), Some("two"));
    /// ```
    pub fn insert(&mut self, key: K, value: V) -> Option<V> {
        let priority = self.draw(1.0);
        self.inner.insert(key, value, priority).map(|(_, old)| old)
    }

    /// The value of `key`, in O(log(W / w)) expected.
    ///
    /// ```
    /// let mut tree = dslcp::trees::Treap::new();
    /// tree.insert(1, "one");
    /// tree.insert(2, "two");
    /// assert_eq!(tree.get(&1), Some(&"one"));
    /// ```
    #[inline]
    pub fn get<Q: Ord + ?Sized>(&self, key: &Q) -> Option<&V>
    where
        K: Borrow<Q>,
    {
        self.inner.get(key)
    }

    /// Removes `key` in O(log W) expected, and returns its value.
    ///
    /// ```
    /// let mut tree = dslcp::trees::Treap::new();
    /// tree.insert(1, "one");
    /// tree.insert(2, "two");
    /// assert_eq!(tree.remove(&1), Some("one"));
    /// ```
    pub fn remove<Q: Ord + ?Sized>(&mut self, key: &Q) -> Option<V>
    where
        K: Borrow<Q>,
    {
        self.inner.remove(key)
    }
}

/// The least priority is at the root.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) struct Priority(f32);

fn outranks_parent<T>(tree: &Binary<T, Priority>, node: u32) -> bool {
    let parent = tree[node].parent;
    parent != NONE && tree[node].balance < tree[parent].balance
}

impl Balance for Priority {
    fn rebalance<T>(tree: &mut Binary<T, Self>, node: u32) {
        while outranks_parent(tree, node) {
            tree.rotate_up(node);
        }
    }

    fn unlink<T>(tree: &mut Binary<T, Self>, node: u32) {
        while let [left, right] = tree[node].children
            && left != NONE
            && right != NONE
        {
            tree.rotate_up(if tree[left].balance < tree[right].balance { left } else { right });
        }
        tree.splice_out(node);
    }

    fn check<T>(tree: &Binary<T, Self>, node: u32, _: [usize; 2]) -> usize {
        assert!(!outranks_parent(tree, node), "priorities form a heap");
        0
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    #[should_panic(expected = "priorities form a heap")]
    fn the_checker_sees_a_wrong_priority() {
        let mut tree = Treap::new();
        tree.insert(1, ());
        tree.insert(2, ());
        let root = tree.inner.links.root;
        tree.inner.links[root].balance = Priority(f32::MAX);
        tree.check_invariants();
    }
}
