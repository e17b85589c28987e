//! The methods, traits and iterators that are the same for all five trees.

/// The entries of a tree `T`, in order, in O(n) for all.
///
/// ```
/// let tree = dslcp::trees::Avl::from_iter([(2, "two"), (1, "one")]);
/// assert!((&tree).into_iter().eq([(&1, &"one"), (&2, &"two")]));
/// ```
#[derive(Debug)]
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct Iter<'a, T> {
    pub(super) tree: &'a T,
    /// The node of the next entry, if `len` is not 0.
    pub(super) next: u32,
    pub(super) len: usize,
}

/// The entries of a tree `T` that it owns, in order, in O(n) for all.
///
/// ```
/// let tree = dslcp::trees::Avl::from_iter([(2, "two"), (1, "one")]);
/// assert!(tree.into_iter().eq([(1, "one"), (2, "two")]));
/// ```
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct IntoIter<T> {
    /// The entries before `next` have been taken out of their nodes, which are still linked.
    pub(super) tree: T,
    pub(super) next: u32,
    pub(super) len: usize,
}

impl<T> Clone for Iter<'_, T> {
    fn clone(&self) -> Self {
        Self { ..*self }
    }
}

impl<T> std::fmt::Debug for IntoIter<T> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("IntoIter").field("len", &self.len).finish_non_exhaustive()
    }
}

/// The first line of an example, which makes a `tree` of two keys.
macro_rules! example_tree {
    ($tree:ident) => {
        concat!("let mut tree = dslcp::trees::", stringify!($tree), r#"::from_iter([(1, "one"), (2, "two")]);"#)
    };
}

/// Implements them for a tree that has `new`, `insert`, and its nodes in the field `inner`.
macro_rules! common_methods {
    ($tree:ident) => {
        impl<K, V> $tree<K, V> {
            /// The number of keys, in O(1).
            ///
            /// ```
            #[doc = example_tree!($tree)]
            /// assert_eq!(tree.len(), 2);
            /// ```
            #[must_use]
            pub fn len(&self) -> usize {
                self.inner.len()
            }

            /// Whether there are no keys, in O(1).
            ///
            /// ```
            #[doc = example_tree!($tree)]
            /// assert!(!tree.is_empty());
            /// ```
            #[must_use]
            pub fn is_empty(&self) -> bool {
                self.len() == 0
            }

            /// The number of nodes on the longest path from the root, in O(n).
            ///
            /// ```
            #[doc = example_tree!($tree)]
            /// assert!(tree.height() <= 2);
            /// ```
            #[must_use]
            pub fn height(&self) -> usize {
                self.inner.height()
            }

            /// The entries in order, in O(n) for all.
            ///
            /// ```
            #[doc = example_tree!($tree)]
            /// assert!(tree.iter().eq([(&1, &"one"), (&2, &"two")]));
            /// ```
            pub fn iter(&self) -> super::Iter<'_, Self> {
                super::Iter { tree: self, next: self.inner.first(), len: self.len() }
            }

            /// Checks the order of the keys and the shape of the tree, in O(n).
            ///
            /// # Panics
            ///
            /// If an invariant is broken, naming it.
            ///
            /// ```
            #[doc = example_tree!($tree)]
            /// tree.check_invariants();
            /// ```
            pub fn check_invariants(&self)
            where
                K: Ord,
            {
                self.inner.check();
                let nodes = std::iter::successors(Some(self.inner.first()), |&node| (node != NONE).then(|| self.inner.after(node)));
                assert_eq!(nodes.count() - 1, self.len(), "every key is in the tree");
                assert!(self.iter().is_sorted_by(|a, b| a.0 < b.0), "keys ascend");
            }
        }

        impl<K, V> Default for $tree<K, V> {
            fn default() -> Self {
                Self::new()
            }
        }

        impl<K: std::fmt::Debug, V: std::fmt::Debug> std::fmt::Debug for $tree<K, V> {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.debug_map().entries(self.iter()).finish()
            }
        }

        /// Inserts each entry in turn, so of two with equal keys the later value stays.
        impl<K: Ord, V> Extend<(K, V)> for $tree<K, V> {
            fn extend<I: IntoIterator<Item = (K, V)>>(&mut self, entries: I) {
                entries.into_iter().for_each(|(key, value)| drop(self.insert(key, value)));
            }
        }

        impl<K: Ord, V> FromIterator<(K, V)> for $tree<K, V> {
            fn from_iter<I: IntoIterator<Item = (K, V)>>(entries: I) -> Self {
                let mut tree = Self::new();
                tree.extend(entries);
                tree
            }
        }

        impl<'a, K, V> IntoIterator for &'a $tree<K, V> {
            type Item = (&'a K, &'a V);
            type IntoIter = super::Iter<'a, $tree<K, V>>;

            fn into_iter(self) -> Self::IntoIter {
                self.iter()
            }
        }

        impl<K, V> IntoIterator for $tree<K, V> {
            type Item = (K, V);
            type IntoIter = super::IntoIter<Self>;

            fn into_iter(self) -> Self::IntoIter {
                super::IntoIter { next: self.inner.first(), len: self.len(), tree: self }
            }
        }

        common_methods!(@iterator ['a] super::Iter<'a, $tree<K, V>>, (&'a K, &'a V), entry);
        common_methods!(@iterator [] super::IntoIter<$tree<K, V>>, (K, V), take_entry);
    };
    (@iterator [$($lifetime:lifetime)?] $iterator:ty, $item:ty, $read:ident) => {
        impl<$($lifetime,)? K, V> Iterator for $iterator {
            type Item = $item;

            fn next(&mut self) -> Option<$item> {
                self.len = self.len.checked_sub(1)?;
                let node = self.next;
                self.next = self.tree.inner.after(node);
                Some(self.tree.inner.$read(node))
            }

            fn size_hint(&self) -> (usize, Option<usize>) {
                (self.len, Some(self.len))
            }
        }

        impl<$($lifetime,)? K, V> ExactSizeIterator for $iterator {}
        impl<$($lifetime,)? K, V> std::iter::FusedIterator for $iterator {}
    };
}
