//! What a string B-tree keeps beside the lcps.

use std::ops::Range;

use super::head::Head;
use crate::kernel::narrow::{WIDTH, span};
use crate::list::{Bits, Column, DescribeChild, Lazy, List, Mode, Node, Place};

/// The mode of a string B-tree.
pub struct Keys;

impl Mode for Keys {
    type Tag = u8;
    type LeafColumns = LeafColumns;
    type InnerColumns = InnerColumns;
    type Ids = Lazy;
}

/// The fingerprints of a bucket, by which a lookup reads only one key, and the marks of its prefix keys.
#[derive(Clone, Default)]
#[repr(C)]
pub struct LeafColumns {
    pub(super) prefix_keys: Bits,
    pub(super) fingerprints: [u8; WIDTH],
}

/// One slot of [`LeafColumns`].
#[derive(Clone, Copy, Default)]
pub struct LeafCell {
    pub(super) is_prefix_key: bool,
    pub(super) fingerprint: u8,
}

impl Column for LeafColumns {
    type Cell = LeafCell;

    #[inline(always)]
    fn get(&self, slot: usize) -> LeafCell {
        LeafCell { is_prefix_key: self.prefix_keys.get(slot), fingerprint: self.fingerprints[slot] }
    }

    #[inline(always)]
    fn set(&mut self, slot: usize, cell: LeafCell) {
        self.fingerprints[slot] = cell.fingerprint;
        self.prefix_keys.set(slot, cell.is_prefix_key);
    }

    #[inline(always)]
    fn slide(&mut self, slots: Range<usize>, to: usize) {
        self.fingerprints.slide(slots.clone(), to);
        self.prefix_keys.slide(slots, to);
    }
}

/// What an inner node knows of its children, so that a search seldom reads a separator.
#[derive(Clone, Default)]
#[repr(C)]
pub struct InnerColumns {
    /// The lcps as bytes, with 255 for any that is greater. One vector then holds them all.
    pub(super) short_lcps: [u8; WIDTH],
    pub(super) prefix_keys: Bits,
    /// The children whose head is unknown, or that have an unknown head below them.
    pub(super) unread: Bits,
    pub(super) heads: [Head; WIDTH],
    /// The address that the digits of each flat separator had when its head was read. A key may have moved since, so
    /// these are only ever prefetched.
    pub(super) addresses: [usize; WIDTH],
}

/// One slot of [`InnerColumns`].
#[derive(Clone, Copy, Default)]
pub struct InnerCell {
    pub(super) short_lcp: u8,
    pub(super) has_prefix_key: bool,
    pub(super) is_unread: bool,
    pub(super) head: Head,
    address: usize,
}

impl Column for InnerColumns {
    type Cell = InnerCell;

    #[inline]
    fn get(&self, slot: usize) -> InnerCell {
        let (short_lcp, has_prefix_key) = (self.short_lcps[slot], self.prefix_keys.get(slot));
        InnerCell {
            short_lcp,
            has_prefix_key,
            is_unread: self.unread.get(slot),
            head: self.heads[slot],
            address: self.addresses[slot],
        }
    }

    #[inline]
    fn set(&mut self, slot: usize, cell: InnerCell) {
        (self.short_lcps[slot], self.heads[slot], self.addresses[slot]) = (cell.short_lcp, cell.head, cell.address);
        self.prefix_keys.set(slot, cell.has_prefix_key);
        self.unread.set(slot, cell.is_unread);
    }

    fn slide(&mut self, slots: Range<usize>, to: usize) {
        self.short_lcps.slide(slots.clone(), to);
        self.prefix_keys.slide(slots.clone(), to);
        self.unread.slide(slots.clone(), to);
        self.heads.slide(slots.clone(), to);
        self.addresses.slide(slots, to);
    }
}

impl<T> DescribeChild<T> for Keys {
    /// The head is left unknown, as reading a key may run the user's code. See `StringBTree::read_heads`.
    fn inner_cell(child: Node<'_, T, Self>, lcp: u32) -> InnerCell {
        let short_lcp = lcp.try_into().unwrap_or(u8::MAX);
        InnerCell {
            short_lcp,
            has_prefix_key: prefix_keys(child) != 0,
            is_unread: true,
            head: Head::UNKNOWN,
            address: 0,
        }
    }

    fn after_rewrite(list: &mut List<T, Self>, slot: Place) {
        mark_ancestors(list, slot, |columns| &mut columns.unread);
    }
}

/// Sets a flag on the way from the root to the node of `at`. It stops climbing at a flag that is set, as all above that
/// one are set too.
#[inline]
pub(super) fn mark_ancestors<T>(
    list: &mut List<T, Keys>,
    mut at: Place,
    flags: impl Fn(&mut InnerColumns) -> &mut Bits,
) {
    loop {
        let node = list.node(at);
        let Some(parent) = node.parent() else { return };
        at = parent.place(node.slot());
        let flags = flags(list.inner_columns_mut(at));
        if flags.get(at.slot()) {
            return;
        }
        flags.set(at.slot(), true);
    }
}

/// The slots of `node` that may be prefix keys, or may have one under them.
#[inline(always)]
pub(super) fn prefix_keys<T>(node: Node<'_, T, Keys>) -> u32 {
    (if node.level() == 0 { node.leaf_columns().prefix_keys } else { node.inner_columns().prefix_keys }).0
        & span(0..node.len())
}
