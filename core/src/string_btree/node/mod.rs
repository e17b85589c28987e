//! The nodes of a string B-tree, and the raw pointers between them.
//!
//! ```text
//!   leaf         │ trie │ len, slot, parent, neighbours, ids │ cell of each slot │ fingerprints │ items …
//!   inner node   │ trie │ len, slot, parent, number          │ children │ sizes │ unread │ heads …
//!                └───────────────── header ──────────────────┘
//! ```
//!
//! A leaf keeps each item in a *cell*, where it stays while others come and go. The last row of a node has *room* for 64
//! slots, or for fewer in a small tree.
//!
//! Nearly all of this is compiled once, as a [`RawTree`] knows only the size of its items. A [`Tree`] adds their type.
//!
//! This folder keeps these invariants, whatever the rest of the crate asks of it:
//!
//! 1. Every [`Link`] in a tree leads to a node that the tree owns. No link leaves this folder, except in a borrow of the
//!    tree or with an epoch.
//! 2. A child is one level below its parent, and knows that parent and its slot there.
//! 3. The leaves form one chain, in the order of the tree. A size counts the entries under its child.
//! 4. The slots in use of a leaf name different cells, within its room. Just those have a fingerprint, and an item.
//! 5. An id in the tables leads to a cell in use that has that id, and a number to an inner node, or else to nothing.
//! 6. A tree takes a new *epoch* whenever a node leaves it, and no two trees ever have the same one. So a position that
//!    might dangle is refused.
//! 7. Every item is a valid value of the type that the stored destructor was made for: see [`Tree::admit_items`].
//!
//! Tries, heads, marks and the fill of nodes are left to safe code, where a mistake gives a wrong answer at worst. That
//! code may also panic. So a function here calls it only before or after it moves items and links.

#![allow(unsafe_code)]

mod cells;
mod ids;
mod items;
mod layout;
mod links;
mod memory;
mod position;
mod read;
mod walk;

use std::marker::PhantomData;
use std::ops::Deref;
use std::ptr::NonNull;
use std::sync::OnceLock;

pub use cells::Removal;
pub use position::{CellId, NodeId, Place};
pub use read::Node;
pub use walk::{Drain, Walk};

use super::fit::{Fit, Slot};
use crate::kernel::Vectors;

/// A tree with no more entries than this stays in the cache, and its nodes are not prefetched.
pub const CACHED: usize = 12_000;

/// The address of a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Link(NonNull<u8>);

// SAFETY: A link is followed only under a borrow of its tree, or by the tree's owner. An item is reached only through a
// type that names it, and so has its bounds. All else in a node is `Send` and `Sync`.
unsafe impl Send for Link {}
// SAFETY: As for `Send`.
unsafe impl Sync for Link {}

/// A tree of items of type `T`. It has a leaf even if it is empty.
pub struct Tree<T> {
    raw: RawTree,
    items: PhantomData<T>,
}

/// A tree without the type of its items. If the destructor named that type, an item could not borrow a value that is
/// dropped before the tree, which std's collections allow.
pub struct RawTree {
    root: Link,
    /// The level of the root.
    height: usize,
    len: usize,
    epoch: u64,
    vectors: Vectors,
    /// Whether some head may be unknown.
    has_unread_heads: bool,
    /// The first leaf and the last.
    ends: [Link; 2],
    item: layout::ItemLayout,
    tables: OnceLock<ids::Tables>,
    /// Drops the items of one leaf.
    drop_items: unsafe fn(Link),
}

/// The right to change the shape of a tree. It is no `&mut RawTree`, as that could be swapped with one of other items.
pub struct RawTreeMut<'a>(&'a mut RawTree);

impl RawTree {
    /// The number of entries.
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.len
    }

    /// The number of levels of inner nodes.
    #[inline(always)]
    pub fn height(&self) -> usize {
        self.height
    }

    /// Whether some head may be unknown.
    #[inline(always)]
    pub fn has_unread_heads(&self) -> bool {
        self.has_unread_heads
    }

    /// The instructions that this tree uses.
    #[inline(always)]
    pub fn vectors(&self) -> Vectors {
        self.vectors
    }
}

impl<T> Tree<T> {
    #[inline(always)]
    pub fn raw_mut(&mut self) -> RawTreeMut<'_> {
        RawTreeMut(&mut self.raw)
    }
}

impl<T> Deref for Tree<T> {
    type Target = RawTree;

    #[inline(always)]
    fn deref(&self) -> &RawTree {
        &self.raw
    }
}

impl Deref for RawTreeMut<'_> {
    type Target = RawTree;

    #[inline(always)]
    fn deref(&self) -> &RawTree {
        self.0
    }
}
