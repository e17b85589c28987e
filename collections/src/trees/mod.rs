//! Five search trees.
//!
//! Each is plain code over `K: Ord` that never sees a symbol, and works on any keys. Each gets its
//! string keys from `#[derive(StringKeyed)]`, as yours would. Their parameters default to what a
//! [`Map`](crate::Map) stores, so `trees::Avl` alone names the structure of an [`AvlMap`](crate::AvlMap).
//!
//! Costs are counted in comparisons. A tree holds at most 2^32 − 2 keys.

/// An example that starts from a tree of two keys.
macro_rules! example {
    ($tree:ident: $($line:literal),*) => {
        concat!(
            "```\nlet mut tree = dslcp::trees::", stringify!($tree), "::new();\n",
            "tree.insert(1, \"one\");\ntree.insert(2, \"two\");\n", $($line, "\n",)* "```"
        )
    };
}

/// The methods that are the same for every tree, on its field `inner`.
macro_rules! common_methods {
    ($tree:ident) => {
        impl<K, V> $tree<K, V> {
            /// The number of keys, in O(1).
            ///
            #[doc = example!($tree: "assert_eq!(tree.len(), 2);")]
            pub fn len(&self) -> usize {
                self.inner.len()
            }

            /// Whether there are no keys, in O(1).
            ///
            #[doc = example!($tree: "assert!(!tree.is_empty());")]
            pub fn is_empty(&self) -> bool {
                self.len() == 0
            }

            /// The number of nodes on the longest path from the root, in O(n).
            ///
            #[doc = example!($tree: "assert!(tree.height() <= 2);")]
            pub fn height(&self) -> usize {
                self.inner.height()
            }

            /// The entries in order, in O(n) for all.
            ///
            #[doc = example!($tree: r#"assert!(tree.iter().eq([(&1, &"one"), (&2, &"two")]));"#)]
            pub fn iter(&self) -> impl Iterator<Item = (&K, &V)> {
                self.inner.iter()
            }

            /// Checks the order of the keys and the shape of the tree, in O(n).
            ///
            /// # Panics
            ///
            /// If an invariant is broken, naming it.
            ///
            #[doc = example!($tree: "tree.check_invariants();")]
            pub fn check_invariants(&self)
            where
                K: Ord,
            {
                self.inner.check();
                assert!(self.iter().is_sorted_by(|a, b| a.0 < b.0), "keys ascend");
                assert_eq!(self.iter().count(), self.len(), "every key is in the tree");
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
    };
}

pub(crate) mod avl;
pub(crate) mod binary;
pub(crate) mod finger;
mod hints;
mod level_linked;
pub(crate) mod red_black;
mod search_tree;
pub(crate) mod splay;
pub(crate) mod treap;

pub use avl::Avl;
pub use finger::Finger;
pub(crate) use hints::Hinted;
pub use red_black::RedBlack;
pub use splay::Splay;
pub use treap::Treap;
