//! Keys and values in a binary tree: all that the four binary trees have in common.

use std::borrow::Borrow;

use dslcp_core::__private::arena::NONE;

use super::binary::{Balance, Binary, Hook, LEFT, RIGHT};

const OCCUPIED: &str = "a linked node has an entry";

#[derive(Clone)]
pub struct SearchTree<K, V, B> {
    /// A free node holds `None`.
    pub links: Binary<Option<(K, V)>, B>,
    /// The node of the greatest key, so that sorted input loads in linear time.
    last: u32,
}

impl<K, V, B: Balance> SearchTree<K, V, B> {
    pub const fn new() -> Self {
        Self { links: Binary::new(), last: NONE }
    }

    pub fn len(&self) -> usize {
        self.links.nodes.used()
    }

    pub fn height(&self) -> usize {
        self.links.measure(|_, [left, right]| left.max(right) + 1)
    }

    #[inline]
    pub fn entry(&self, node: u32) -> (&K, &V) {
        let (key, value) = self.links[node].item.as_ref().expect(OCCUPIED);
        (key, value)
    }

    /// Moves an entry out of its node, which stays linked.
    pub fn take_entry(&mut self, node: u32) -> (K, V) {
        self.links[node].item.take().expect(OCCUPIED)
    }

    /// The node of the least key, or `NONE`.
    pub fn first(&self) -> u32 {
        self.links.extreme(self.links.root, LEFT)
    }

    /// The node of the next key, or `NONE`.
    pub fn after(&self, node: u32) -> u32 {
        self.links.neighbour(node, RIGHT)
    }

    #[inline]
    pub fn search<Q: Ord + ?Sized>(&self, key: &Q) -> Result<u32, Hook>
    where
        K: Borrow<Q>,
    {
        self.links.search(self.links.root, |item| key.cmp(item.as_ref().expect(OCCUPIED).0.borrow()))
    }

    #[inline]
    pub fn get<Q: Ord + ?Sized>(&self, key: &Q) -> Option<&V>
    where
        K: Borrow<Q>,
    {
        self.search(key).ok().map(|node| self.entry(node).1)
    }

    /// Inserts an entry, or gives an equal key's node with its old value.
    pub fn insert(&mut self, key: K, value: V, balance: B) -> Option<(u32, V)>
    where
        K: Ord,
    {
        match self.search(&key) {
            Ok(node) => Some((node, std::mem::replace(&mut self.links[node].item.as_mut().expect(OCCUPIED).1, value))),
            Err(hook) => {
                self.insert_at(hook, key, value, balance);
                None
            }
        }
    }

    /// Inserts an entry whose key is greater than all others.
    pub fn push_last(&mut self, key: K, value: V, balance: B) {
        self.insert_at(Hook { parent: self.last, side: RIGHT }, key, value, balance);
    }

    fn insert_at(&mut self, hook: Hook, key: K, value: V, balance: B) {
        let node = self.links.insert(hook, Some((key, value)), balance);
        if self.last == NONE || (hook.parent, hook.side) == (self.last, RIGHT) {
            self.last = node;
        }
    }

    pub fn remove<Q: Ord + ?Sized>(&mut self, key: &Q) -> Option<V>
    where
        K: Borrow<Q>,
    {
        self.search(key).ok().map(|node| self.take(node))
    }

    pub fn take(&mut self, node: u32) -> V {
        if node == self.last {
            self.last = self.links.neighbour(node, LEFT);
        }
        self.links.remove(node);
        self.take_entry(node).1
    }

    pub fn check(&self) {
        self.links.measure(|node, below| B::check(&self.links, node, below));
        assert_eq!(self.last, self.links.extreme(self.links.root, RIGHT), "the last node is known");
    }
}

/// The operations of a tree whose lookups leave it alone, and whose new nodes are all alike.
macro_rules! balanced_methods {
    ($tree:ident, $fresh:expr) => {
        impl<K, V> $tree<K, V> {
            /// Makes an empty tree. It allocates nothing.
            ///
            /// ```
            #[doc = concat!("let tree = dslcp::trees::", stringify!($tree), "::<u32, ()>::new();")]
            /// assert!(tree.is_empty());
            /// ```
            #[must_use]
            pub const fn new() -> Self {
                Self { inner: SearchTree::new() }
            }
        }

        impl<K: Ord, V> $tree<K, V> {
            /// Inserts an entry in O(log n), and returns the value that an equal key had.
            ///
            /// ```
            #[doc = example_tree!($tree)]
            /// assert_eq!(tree.insert(2, "deux"), Some("two"));
            /// ```
            pub fn insert(&mut self, key: K, value: V) -> Option<V> {
                self.inner.insert(key, value, $fresh).map(|(_, old)| old)
            }

            /// The value of `key`, in O(log n).
            ///
            /// ```
            #[doc = example_tree!($tree)]
            /// assert_eq!(tree.get(&1), Some(&"one"));
            /// ```
            #[inline]
            pub fn get<Q: Ord + ?Sized>(&self, key: &Q) -> Option<&V>
            where
                K: std::borrow::Borrow<Q>,
            {
                self.inner.get(key)
            }

            /// Removes `key` in O(log n), and returns its value.
            ///
            /// ```
            #[doc = example_tree!($tree)]
            /// assert_eq!(tree.remove(&1), Some("one"));
            /// ```
            pub fn remove<Q: Ord + ?Sized>(&mut self, key: &Q) -> Option<V>
            where
                K: std::borrow::Borrow<Q>,
            {
                self.inner.remove(key)
            }
        }

        common_methods!($tree);
    };
}
pub(super) use balanced_methods;
