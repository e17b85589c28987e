//! Five search trees.
//!
//! Each is plain code over `K: Ord` that never sees a symbol, and works on any keys. Each gets its string keys from
//! `#[derive(StringKeyed)]`, as yours would. Their parameters default to what a [`Map`](crate::Map) stores, so
//! `trees::Avl` alone names the structure of an [`AvlMap`](crate::AvlMap).
//!
//! Costs are counted in comparisons. A tree holds at most 2^32 − 2 keys.

#[macro_use]
mod common;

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
pub use common::{IntoIter, Iter};
pub use finger::Finger;
pub(crate) use hints::Hinted;
pub use red_black::RedBlack;
pub use splay::Splay;
pub use treap::Treap;
