//! What lies where in a node.

use std::ptr::NonNull;
use std::sync::OnceLock;
use std::sync::atomic::AtomicU32;

use super::{Link, RawTree};
use crate::kernel::{ByteColumn, Slots, WIDTH, WordColumn};
use crate::string_btree::head::Head;
use crate::string_btree::trie::Trie;

/// What both kinds of node start with.
#[repr(C, align(64))]
pub(super) struct Header {
    pub trie: Trie,
    pub len: u8,
    pub slot: u8,
    pub level: u8,
    pub room: u8,
    pub number: AtomicU32,
    pub parent: Option<Link>,
    /// In a leaf, the cells of the prefix keys. In an inner node, the slots that have one under them.
    pub prefix_keys: Slots,
    /// The leaves before and after a leaf.
    pub neighbours: [Option<Link>; 2],
    /// The id of each cell of a leaf, in a tree that has ids.
    pub ids: OnceLock<Box<WordColumn>>,
}

/// A leaf up to its row of items.
#[repr(C)]
pub(super) struct Leaf {
    pub header: Header,
    pub cells: ByteColumn,
    /// The two bytes of each cell's fingerprint. The first is 0 in a free cell.
    pub fingerprints: [ByteColumn; 2],
}

/// An inner node up to its row of heads.
#[repr(C)]
pub(super) struct Inner {
    pub header: Header,
    /// Absent for the slots that are not in use.
    pub children: [Option<Link>; WIDTH],
    pub sizes: WordColumn,
    /// The slots whose head is unknown, or that have an unknown head below them.
    pub unread: Slots,
}

impl Header {
    pub fn new(level: u8, room: usize, trie: Trie) -> Self {
        Self {
            trie,
            len: 0,
            slot: 0,
            level,
            room: room as u8,
            number: AtomicU32::new(0),
            parent: None,
            prefix_keys: Slots::NONE,
            neighbours: [None; 2],
            ids: OnceLock::new(),
        }
    }
}

/// How the items of one type lie in a leaf.
#[derive(Clone, Copy)]
pub(super) struct ItemLayout {
    /// The distance from the start of the leaf to the first cell.
    start: usize,
    pub size: usize,
    pub align: usize,
}

impl ItemLayout {
    pub const fn of<T>() -> Self {
        Self {
            start: size_of::<Leaf>().next_multiple_of(align_of::<T>()),
            size: size_of::<T>(),
            align: align_of::<T>(),
        }
    }

    /// The distance from the start of a leaf to `cell`.
    #[inline(always)]
    pub const fn offset(self, cell: usize) -> usize {
        self.start + cell * self.size
    }
}

impl Link {
    /// A link that is never followed.
    pub(super) const NOWHERE: Self = Self(NonNull::dangling());

    #[inline(always)]
    pub(super) fn to<Part>(self) -> *mut Part {
        self.0.as_ptr().cast()
    }

    /// The address of `cell`, if this is a leaf of such items.
    #[inline(always)]
    pub(super) fn item(self, item: ItemLayout, cell: usize) -> *mut u8 {
        self.0.as_ptr().wrapping_add(item.offset(cell))
    }

    /// The address of the heads, if this is an inner node.
    #[inline(always)]
    pub(super) fn heads(self) -> *mut Head {
        self.to::<Inner>().wrapping_add(1).cast()
    }

    /// One word for this leaf and one of its cells. A leaf is aligned to 64 bytes, which leaves room for that.
    #[inline(always)]
    pub(super) fn with_cell(self, cell: usize) -> Self {
        Self(self.0.map_addr(|address| address | (cell % WIDTH)))
    }

    /// The leaf and the cell that [`with_cell`](Self::with_cell) was given.
    #[inline(always)]
    pub(super) fn split_cell(self) -> Option<(Self, usize)> {
        let cell = self.0.addr().get() % WIDTH;
        Some((Self(NonNull::new(self.0.as_ptr().wrapping_sub(cell))?), cell))
    }
}

/// The parts of a node of this tree, to change. Only this folder has links, and it passes in only those of this tree.
impl RawTree {
    #[inline(always)]
    pub(super) fn header_mut(&mut self, link: Link) -> &mut Header {
        // SAFETY: The node is alive, and the tree that owns it is borrowed mutably.
        unsafe { &mut *link.to() }
    }

    #[inline(always)]
    pub(super) fn leaf_mut(&mut self, link: Link) -> &mut Leaf {
        assert!(self.header_mut(link).level == 0, "the node is a leaf");
        // SAFETY: As for `header_mut`, and the node is of this kind.
        unsafe { &mut *link.to() }
    }

    #[inline(always)]
    pub(super) fn inner_mut(&mut self, link: Link) -> (&mut Inner, &mut [Head]) {
        let &mut Header { level, room, .. } = self.header_mut(link);
        assert!(level > 0, "the node is an inner one");
        // SAFETY: As for `leaf_mut`. The heads come after the rest, and were all written when the node was made.
        unsafe { (&mut *link.to(), std::slice::from_raw_parts_mut(link.heads(), room.into())) }
    }
}
