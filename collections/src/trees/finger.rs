//! The finger search tree of Brown and Tarjan.

use std::borrow::Borrow;
use std::cmp::Ordering::{self, Equal, Greater, Less};

use dslcp_core::__private::arena::NONE;
use dslcp_core::__private::kernel::preload;

use super::level_linked::{LevelLinked, Spot};
use crate::{Proxy, StringKeyed};

/// A level-linked (4, 8)-tree, which can start a search from any of its entries.
///
/// From the root, operations take O(log n) in the worst case. From an entry d places away, a
/// search takes O(log d): see [`FingerMap::get_near`](crate::Map::get_near).
///
/// ```
/// let mut tree = dslcp::trees::Finger::new();
/// tree.insert(1, "one");
/// tree.insert(2, "two");
/// assert_eq!(tree.get(&2), Some(&"two"));
/// ```
#[derive(Clone, StringKeyed)]
#[string_keyed(crate = crate, __hinted)]
pub struct Finger<K = Proxy, V = ()> {
    pub(super) inner: LevelLinked<K, V>,
}

common_methods!(Finger);

impl<K, V> Finger<K, V> {
    /// Makes an empty tree. It allocates nothing.
    ///
    /// ```
    /// let mut tree = dslcp::trees::Finger::new();
    /// tree.insert(1, "one");
    /// tree.insert(2, "two");
    /// assert_eq!(tree.len(), 2);
    /// ```
    #[must_use]
    pub const fn new() -> Self {
        Self { inner: LevelLinked::new() }
    }
}

impl<K: Ord, V> Finger<K, V> {
    /// Inserts an entry in O(log n), and returns the value that an equal key had.
    ///
    /// ```
    /// let mut tree = dslcp::trees::Finger::new();
    /// tree.insert(1, "one");
    /// tree.insert(2, "two");
    /// assert_eq!(tree.insert(2, "deux"), Some("two"));
    /// ```
    pub fn insert(&mut self, key: K, value: V) -> Option<V> {
        match self.descend(self.inner.root, &key) {
            Ok(leaf) => self.inner.value_mut(leaf).map(|old| std::mem::replace(old, value)),
            Err(spot) => {
                self.inner.insert(spot, key, value);
                None
            }
        }
    }

    /// The value of `key`, in O(log n).
    ///
    /// ```
    /// let mut tree = dslcp::trees::Finger::new();
    /// tree.insert(1, "one");
    /// tree.insert(2, "two");
    /// assert_eq!(tree.get(&1), Some(&"one"));
    /// ```
    #[inline]
    pub fn get<Q: Ord + ?Sized>(&self, key: &Q) -> Option<&V>
    where
        K: Borrow<Q>,
    {
        self.descend(self.inner.root, key).ok().map(|leaf| self.inner.entry(leaf).1)
    }

    /// Removes `key` in O(log n), and returns its value.
    ///
    /// ```
    /// let mut tree = dslcp::trees::Finger::new();
    /// tree.insert(1, "one");
    /// tree.insert(2, "two");
    /// assert_eq!(tree.remove(&1), Some("one"));
    /// ```
    pub fn remove<Q: Ord + ?Sized>(&mut self, key: &Q) -> Option<V>
    where
        K: Borrow<Q>,
    {
        let leaf = self.descend(self.inner.root, key).ok()?;
        self.inner.remove(leaf).map(|(_, value)| value)
    }

    /// Finds the leaf of `key` or its spot, starting from the leaf `finger`.
    ///
    /// It climbs until the key is under the node at hand, crossing to a neighbour at each step.
    /// Each step but the first passes a whole subtree, so there are O(log d) of them.
    pub(crate) fn search_from(&self, finger: u32, key: &K) -> Result<u32, Spot> {
        let nodes = &self.inner.nodes;
        let side = self.compare(key, finger);
        if side == Equal {
            return Ok(finger);
        }
        let mut number = self.inner.leaves[finger].parent;
        loop {
            let node = &nodes[number];
            let neighbour = if side == Greater { node.right } else { node.left };
            if neighbour == NONE {
                break;
            }
            let border = if side == Greater { node.greatest() } else { nodes[neighbour].greatest() };
            match self.compare(key, border) {
                Equal => return Ok(border),
                beyond if beyond == side => number = nodes[neighbour].parent,
                _ => break,
            }
        }
        self.descend(number, key)
    }

    /// Finds the leaf of `key` or its spot, under a node that spans it.
    #[inline]
    pub(super) fn descend<Q: Ord + ?Sized>(&self, mut number: u32, key: &Q) -> Result<u32, Spot>
    where
        K: Borrow<Q>,
    {
        while let Some(node) = self.inner.nodes.get(number) {
            let edges = node.edges();
            // The keys are in the leaves, all over memory. They load together, and so do the children.
            for edge in edges {
                preload(&self.inner.leaves[edge.greatest]);
                if node.level > 0
                    && let Some(child) = self.inner.nodes.get(edge.child)
                {
                    preload(child);
                }
            }
            // Above the leaves, the last edge takes whatever the others do not.
            let mut start = 0;
            let mut end = edges.len() - usize::from(node.level > 0);
            while start < end {
                let middle = start.midpoint(end);
                match self.compare(key, edges[middle].greatest) {
                    Less => end = middle,
                    Equal => return Ok(edges[middle].greatest),
                    Greater => start = middle + 1,
                }
            }
            if node.level == 0 {
                // A key that is greater than all entries of a node belongs there only if it is the last node. Elsewhere
                // `Ord` has lied, and the key must not become the node's greatest entry unnoticed.
                let slot = if node.right == NONE { start } else { start.min(edges.len() - 1) };
                return Err(Spot { node: number, slot });
            }
            number = edges[start].child;
        }
        Err(self.inner.end())
    }

    #[inline]
    fn compare<Q: Ord + ?Sized>(&self, key: &Q, leaf: u32) -> Ordering
    where
        K: Borrow<Q>,
    {
        key.cmp(self.inner.entry(leaf).0.borrow())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    #[should_panic(expected = "level links go both ways")]
    fn the_checker_sees_a_wrong_link() {
        let mut tree = Finger::new();
        (0..20).for_each(|key| _ = tree.insert(key, ()));
        tree.inner.nodes[0].left = 1;
        tree.check_invariants();
    }
}
