//! The nodes of the list, and the raw pointers between them.
//!
//! ```text
//!   bucket      │ lcps │ tags │ parent, slot, len, 0, number     │ leaf columns  │ previous, next │ ids │ items │
//!   inner node  │ lcps │ tags │ parent, slot, len, level, number │ inner columns │ sizes │ children │
//!               └───────────────────── header ───────────────────┘
//! ```
//!
//! This folder keeps these invariants, whatever the rest of the crate asks of it:
//!
//! 1. Every [`Link`] in a list leads to a node that the list owns, and no link leaves this folder
//!    except inside a [`Node`], a [`Place`] or a [`Walker`].
//! 2. A child is one level below its parent, and knows that parent and its slot there.
//! 3. The buckets form one chain, in the order of the tree. A size counts the entries under its child.
//! 4. The first `len` items of a bucket are initialised.
//! 5. A number in the tables leads to a node of this list, of the right kind, or to nothing.
//! 6. A list takes a new *epoch* whenever a node leaves it, and no two lists ever have the same one.
//!    A place carries its epoch, so one that might dangle is refused.
//! 7. Every item is a valid value of the type that the stored destructor was made for: see [`List::admit_items`].
//!
//! Lcps, inner columns and the fill of nodes are left to safe code, where a mistake gives a wrong answer at worst.
//! That code may also panic. So a function here calls it only before or after it moves items and links.

#![allow(unsafe_code)]

mod edit;
mod layout;
mod own;
mod place;
mod read;
mod tables;
mod walk;

use std::marker::PhantomData;
use std::ptr::NonNull;
use std::sync::OnceLock;

pub use layout::Slot;
pub use place::Place;
pub use read::Node;
pub use tables::{Eager, Ids, Lazy};
pub use walk::{Drain, Walk, WalkMut, Walker};

use super::Mode;

/// The address of a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Link(NonNull<u8>);

// SAFETY: A link is followed only under a borrow of its list, or by the list's owner. Those carry
// the bounds on the items, and `Mode` demands `Send` and `Sync` of all else in a node.
unsafe impl Send for Link {}
// SAFETY: As for `Send`.
unsafe impl Sync for Link {}

/// A list of items of type `T`.
pub struct List<T, M: Mode> {
    nodes: Nodes<M>,
    items: PhantomData<T>,
}

/// A list without the type of its items. If the destructor named that type, an item could not borrow a value that is
/// dropped before the list, which std's collections allow.
struct Nodes<M: Mode> {
    root: Option<Link>,
    /// The first bucket and the last.
    ends: [Option<Link>; 2],
    len: usize,
    /// The level of the root.
    height: u8,
    has_freed: bool,
    epoch: u64,
    /// The tables, once they are built. The lock exists from the first bucket on. It is boxed so that an empty list can
    /// be a constant.
    tables: Option<Box<OnceLock<tables::Tables<M::Tag>>>>,
    /// Empty nodes to reuse, chained by their next bucket or by their parent.
    spare_buckets: Option<Link>,
    spare_inners: Option<Link>,
    /// Frees a chain of buckets, with their items.
    free_buckets: unsafe fn(Option<Link>),
}

impl<T, M: Mode> List<T, M> {
    /// An empty list, which owns no memory.
    pub const fn new() -> Self {
        let free_buckets = own::free_buckets::<T, M>;
        Self {
            nodes: Nodes {
                root: None,
                ends: [None; 2],
                len: 0,
                height: 0,
                has_freed: false,
                epoch: 0,
                tables: None,
                spare_buckets: None,
                spare_inners: None,
                free_buckets,
            },
            items: PhantomData,
        }
    }

    /// The number of entries.
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.nodes.len
    }

    /// The number of levels of inner nodes.
    #[inline(always)]
    pub fn height(&self) -> usize {
        self.nodes.height.into()
    }

    /// Whether removals have ever emptied a node.
    #[inline(always)]
    pub(in crate::list) fn has_freed(&self) -> bool {
        self.nodes.has_freed
    }

    /// Makes the destructor that of the list's type as it is now. Call this before an item comes in or is lent mutably.
    ///
    /// The list is covariant, so its `T` may have become a supertype since the destructor was stored. The two can
    /// have different `Drop` impls, as `for<'a> fn(&'a str)` and `fn(&'static str)` can. An old item is a valid
    /// value of both types, but a new item only of the supertype.
    #[inline(always)]
    fn admit_items(&mut self) {
        self.nodes.free_buckets = own::free_buckets::<T, M>;
    }

    fn set_root(&mut self, root: Link) {
        (self.nodes.root, self.nodes.height) = (Some(root), self.header_mut(root).level);
    }
}
