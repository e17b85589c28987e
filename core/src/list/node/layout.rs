//! What a node holds. Each kind of node is itself a column, whose cells are whole slots.

use std::mem::MaybeUninit;
use std::ops::Range;
use std::sync::atomic::AtomicU32;

use super::{Ids, Link};
use crate::arena::NONE;
use crate::kernel::narrow::WIDTH;
use crate::list::{Column, Mode, TaggedLcp};

#[repr(C)]
pub(super) struct Header<Tag> {
    /// In a bucket, each entry's lcp with the one before. Above, the least lcp under each child.
    pub lcps: [u32; WIDTH],
    pub tags: [Tag; WIDTH],
    pub parent: Option<Link>,
    pub slot: u8,
    pub len: u8,
    pub level: u8,
    /// The node's index in the tables, among the nodes of its kind. It is atomic as the tables may be built under a
    /// shared borrow.
    pub number: AtomicU32,
}

/// A bucket without its items, so that it can be read while those are lent out.
#[repr(C)]
pub(super) struct Leaf<M: Mode> {
    pub header: Header<M::Tag>,
    pub leaf_columns: M::LeafColumns,
    /// The previous bucket and the next.
    pub chain: [Option<Link>; 2],
    pub ids: M::Ids,
}

#[repr(C)]
pub(super) struct Bucket<T, M: Mode> {
    pub leaf: Leaf<M>,
    pub items: [MaybeUninit<T>; WIDTH],
}

#[repr(C, align(64))]
pub(super) struct Inner<M: Mode> {
    pub header: Header<M::Tag>,
    pub inner_columns: M::InnerColumns,
    pub links: Links,
}

/// The children of an inner node, and the number of entries under each.
#[derive(Default)]
#[repr(C)]
pub(super) struct Links {
    pub sizes: [u32; WIDTH],
    pub children: [Option<Link>; WIDTH],
}

/// What a list holds of an entry besides its item.
pub struct Slot<M: Mode> {
    /// Its lcp with the entry before.
    pub tagged: TaggedLcp<M::Tag>,
    /// What the leaf columns hold for it.
    pub cell: <M::LeafColumns as Column>::Cell,
    /// Its id, which a list without tables ignores.
    pub id: u32,
}

impl<M: Mode> Clone for Slot<M> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<M: Mode> Copy for Slot<M> {}

impl<M: Mode> Default for Slot<M> {
    fn default() -> Self {
        Self { tagged: TaggedLcp::default(), cell: Default::default(), id: 0 }
    }
}

impl<Tag: Copy + Default> Header<Tag> {
    pub fn new(level: u8) -> Self {
        let (lcps, tags) = ([0; WIDTH], [Tag::default(); WIDTH]);
        Self { lcps, tags, parent: None, slot: 0, len: 0, level, number: NONE.into() }
    }
}

impl<Tag: Copy + Default> Column for Header<Tag> {
    type Cell = TaggedLcp<Tag>;

    #[inline(always)]
    fn get(&self, slot: usize) -> TaggedLcp<Tag> {
        TaggedLcp { lcp: self.lcps[slot], tag: self.tags[slot] }
    }

    #[inline(always)]
    fn set(&mut self, slot: usize, tagged: TaggedLcp<Tag>) {
        (self.lcps[slot], self.tags[slot]) = (tagged.lcp, tagged.tag);
    }

    #[inline(always)]
    fn slide(&mut self, slots: Range<usize>, to: usize) {
        self.lcps.slide(slots.clone(), to);
        self.tags.slide(slots, to);
    }
}

impl<M: Mode> Column for Leaf<M> {
    type Cell = Slot<M>;

    #[inline(always)]
    fn get(&self, slot: usize) -> Slot<M> {
        Slot {
            tagged: self.header.get(slot),
            cell: self.leaf_columns.get(slot),
            id: self.ids.all().map_or(0, |ids| ids[slot]),
        }
    }

    #[inline(always)]
    fn set(&mut self, slot: usize, Slot { tagged, cell, id }: Slot<M>) {
        self.leaf_columns.set(slot, cell);
        self.header.set(slot, tagged);
        if let Some(ids) = self.ids.all_mut() {
            ids[slot] = id;
        }
    }

    #[inline(always)]
    fn slide(&mut self, slots: Range<usize>, to: usize) {
        self.leaf_columns.slide(slots.clone(), to);
        self.header.slide(slots.clone(), to);
        if let Some(ids) = self.ids.all_mut() {
            ids.slide(slots, to);
        }
    }
}

/// What an inner node says about each child. Its [`Links`] are a column apart, as they must move even if an inner
/// column panics.
impl<M: Mode> Column for Inner<M> {
    type Cell = (TaggedLcp<M::Tag>, <M::InnerColumns as Column>::Cell);

    #[inline(always)]
    fn get(&self, slot: usize) -> Self::Cell {
        (self.header.get(slot), self.inner_columns.get(slot))
    }

    #[inline(always)]
    fn set(&mut self, slot: usize, (tagged, cell): Self::Cell) {
        self.inner_columns.set(slot, cell);
        self.header.set(slot, tagged);
    }

    fn slide(&mut self, slots: Range<usize>, to: usize) {
        self.inner_columns.slide(slots.clone(), to);
        self.header.slide(slots, to);
    }
}

impl Column for Links {
    type Cell = (u32, Option<Link>);

    #[inline(always)]
    fn get(&self, slot: usize) -> Self::Cell {
        (self.sizes[slot], self.children[slot])
    }

    #[inline(always)]
    fn set(&mut self, slot: usize, cell: Self::Cell) {
        (self.sizes[slot], self.children[slot]) = cell;
    }

    fn slide(&mut self, slots: Range<usize>, to: usize) {
        self.sizes.slide(slots.clone(), to);
        self.children.slide(slots, to);
    }
}

impl Link {
    #[inline(always)]
    pub(super) fn to<X>(self) -> *mut X {
        self.0.as_ptr().cast()
    }

    /// Where the item at `slot` is, if this is a bucket.
    #[inline(always)]
    pub(super) fn item<T, M: Mode>(self, slot: usize) -> *mut T {
        self.to::<T>().wrapping_byte_add(std::mem::offset_of!(Bucket<T, M>, items)).wrapping_add(slot)
    }
}
