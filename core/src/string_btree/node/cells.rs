//! Entries coming into the cells of a leaf, leaving them, and moving between two leaves.
//!
//! The functions that [`Tree`](super::Tree) calls leave it to write or take the item, which it does at once.

use super::layout::{Inner, Leaf};
use super::position::Ticket;
use super::{CellId, Fit, Link, NodeId, Place, RawTree};
use crate::kernel::{Lanes, Slots, WIDTH};
use crate::lcp_tree::{Entry, Node as _, trade};
use crate::steps::step;
use crate::string_btree::fingerprint::Fingerprint;
use crate::string_btree::fit::PackedFit;
use crate::string_btree::trie::{Branch, Trie};
use crate::with_lanes;

/// What a removal leaves to be mended.
#[derive(Clone, Copy)]
pub struct Removal {
    pub leaf: NodeId,
    /// The id of the entry, if the tree has ids and just one has left.
    pub id: u32,
    /// The entries that are left in the leaf.
    pub len: usize,
    /// The branch that is left over, if the leaf has lost its last entry.
    pub crossing: Option<Branch>,
}

/// Copies `size` bytes. The commonest sizes of item take two overlapping halves, and no call.
///
/// # Safety
///
/// As for `copy_nonoverlapping`.
#[inline(always)]
unsafe fn copy_item(source: *const u8, target: *mut u8, size: usize) {
    let halves = |half: usize| {
        // SAFETY: Each half is from a half of `size` up to all of it.
        unsafe {
            target.copy_from_nonoverlapping(source, half);
            target.add(size - half).copy_from_nonoverlapping(source.add(size - half), half);
        }
    };
    match size {
        16..=32 => halves(16),
        8..16 => halves(8),
        // SAFETY: The caller promises it.
        _ => unsafe { target.copy_from_nonoverlapping(source, size) },
    }
}

impl Leaf {
    #[inline(always)]
    pub(super) fn fill_cell(&mut self, cell: usize, fingerprint: Fingerprint) {
        let cell = cell % WIDTH;
        [self.fingerprints[0][cell], self.fingerprints[1][cell]] = fingerprint.bytes();
    }

    #[inline(always)]
    pub(super) fn free_cell(&mut self, cell: usize) {
        self.fingerprints[0][cell % WIDTH] = 0;
        self.header.prefix_keys.set(cell, false);
    }

    /// The numbers of the free cells. While there is room, the lowest is within it.
    #[inline(always)]
    fn free_cells(&self, lanes: impl Lanes) -> Slots {
        lanes.equal(&self.fingerprints[0], 0)
    }
}

impl RawTree {
    /// Counts `change` more entries in `leaf`.
    #[inline(always)]
    pub(super) fn count(&mut self, leaf: Link, change: i32) {
        self.len = self.len.wrapping_add_signed(change as isize);
        let header = self.header_mut(leaf);
        header.len = header.len.wrapping_add_signed(change as i8);
        self.for_each_ancestor(leaf, |inner, slot| inner.sizes[slot] = inner.sizes[slot].wrapping_add_signed(change));
    }

    /// Calls `change` on each ancestor of a node, with the slot that leads to the node.
    #[inline(always)]
    fn for_each_ancestor(&mut self, link: Link, mut change: impl FnMut(&mut Inner, usize)) {
        let mut header = self.header_mut(link);
        while let Some(parent) = header.parent {
            step();
            // SAFETY: A parent is an inner node, and the tree is borrowed mutably.
            let inner = unsafe { &mut *parent.to::<Inner>() };
            change(inner, usize::from(header.slot) % WIDTH);
            header = &mut inner.header;
        }
    }

    /// Marks as prefix keys the entry before `slot` of a leaf and the one at it, as the flags say, and the way to them.
    #[inline(never)]
    fn mark_around(&mut self, link: Link, slot: usize, marks_previous: bool, marks_own: bool) {
        let leaf = self.leaf_mut(link);
        let previous = Slots::one_if(leaf.cells[slot.wrapping_sub(1) % WIDTH].into(), marks_previous & (slot > 0));
        leaf.header.prefix_keys |= previous | Slots::one_if(leaf.cells[slot % WIDTH].into(), marks_own);
        self.for_each_ancestor(link, |inner, slot| inner.header.prefix_keys |= Slots::one(slot));
    }

    /// Adds an entry before `at`, unless its leaf is full. Returns its place, and where its item must now be written.
    pub(super) fn occupy_before(&mut self, at: Place, fit: PackedFit, id: u32) -> Option<(Place, *mut u8)> {
        let link = if at.entry().is_some() { self.redeem(at.0) } else { self.ends[1] };
        let len = usize::from(self.header_mut(link).len);
        if len >= WIDTH {
            return None;
        }
        // The end has the last index of all.
        let slot = at.0.index().min(len);
        let link = self.reserve(link, len + 1);
        let place = Place(Ticket::new(link, self.epoch, slot));
        let tree = &mut *self;
        let cell = with_lanes!(tree.vectors, lanes => {
            let fit = fit.unpack();
            tree.occupy(lanes, link, slot, fit, #[inline(always)] |trie, len| trie.insert_at(lanes, len, slot, fit.is_next, fit.slot.branch))
        });
        self.set_id(link, cell, || id);
        Some((place, link.item(self.item, cell)))
    }

    /// Adds an entry at `slot` of a leaf that has room, and returns its cell, which must now get its item and its id.
    /// `branch` is given the trie and its length, to add the entry there.
    ///
    /// If the entry is the first of its leaf, the key before it is not marked.
    #[inline(always)]
    pub(super) fn occupy(
        &mut self,
        lanes: impl Lanes,
        link: Link,
        slot: usize,
        fit: Fit,
        branch: impl FnOnce(&mut Trie, usize),
    ) -> usize {
        let leaf = self.leaf_mut(link);
        let len = usize::from(leaf.header.len);
        assert!(slot <= len && len < leaf.header.room.into(), "the leaf has room there");
        let slot = slot % WIDTH;
        let cell = leaf.free_cells(lanes).lowest_or(WIDTH) % WIDTH;
        branch(&mut leaf.header.trie, len);
        lanes.open(&mut leaf.cells, slot);
        leaf.cells[slot] = cell as u8;
        leaf.fill_cell(cell, fit.slot.fingerprint);
        self.count(link, 1);
        if fit.extends_previous | fit.slot.is_prefix_key {
            self.mark_around(link, slot, fit.extends_previous, fit.slot.is_prefix_key);
        }
        cell
    }

    /// Takes out the entry in `cell`. Its item stays there, to be taken before the tree next changes.
    pub(super) fn vacate_cell(&mut self, cell: CellId) -> Removal {
        with_lanes!(self.vectors, lanes => self.vacate(lanes, cell))
    }

    #[inline(always)]
    pub(super) fn vacate(&mut self, lanes: impl Lanes, cell: CellId) -> Removal {
        let Entry { leaf, slot } = self.entry_in(lanes, cell);
        let link = leaf.link;
        let node = leaf.id();
        let len = leaf.len();
        let crossing = (slot + 1 == len).then(|| leaf.trie().branch(slot));

        let leaf = self.leaf_mut(link);
        leaf.header.trie.remove(lanes, len, slot);
        lanes.close(&mut leaf.cells, slot);
        leaf.free_cell(cell.0.index());
        self.count(link, -1);
        Removal { leaf: node, id: self.clear_id(link, cell.0.index()), len: len - 1, crossing }
    }

    /// Takes out the slots `gone` of a leaf, whose cells have been freed. It tells `on_removal` their ids.
    pub(super) fn close_slots(&mut self, link: Link, gone: Slots, on_removal: &mut dyn FnMut(u32)) -> Removal {
        let leaf = self.leaf_mut(link);
        let len = usize::from(leaf.header.len);
        let old_cells = leaf.cells;
        for (new, old) in (Slots::before(len) & !gone).enumerate() {
            leaf.cells[new % WIDTH] = old_cells[old];
        }
        let count = gone.0.count_ones() as usize;
        self.count(link, -(count as i32));
        if self.has_ids() {
            let cells = gone.map(|slot| usize::from(old_cells[slot]));
            cells.clone().for_each(|cell| _ = self.clear_id(link, cell));
            cells.for_each(|cell| on_removal(self.id_in(link, cell)));
        }
        let crossing = self.leaf_mut(link).header.trie.remove_all(len, gone);
        Removal { leaf: self.follow_leaf(link).id(), id: 0, len: len - count, crossing }
    }

    /// Moves entries between two different leaves, so that the left one has `keep`. Both have the room.
    pub(super) fn trade_entries(&mut self, [left, right]: [Link; 2], lens: [usize; 2], keep: usize) {
        let parts = [left, right].map(|link| std::ptr::from_mut(self.leaf_mut(link)));
        // SAFETY: The leaves are different, and the tree is not used while these are.
        let [a, b] = parts.map(|leaf| unsafe { &mut *leaf });
        a.header.trie.trade(&mut b.header.trie, lens, keep);
        trade(&mut a.cells, &mut b.cells, lens, keep);
        a.header.len = keep as u8;
        b.header.len = (lens[0] + lens[1] - keep) as u8;
        if keep >= lens[0] {
            self.move_items(right, left, Slots::range(lens[0]..keep));
        } else {
            self.move_items(left, right, Slots::before(lens[0] - keep));
        }
    }

    /// Moves each item of a leaf into its first `count` cells, which are enough for them.
    pub(super) fn pack_cells(&mut self, link: Link, count: usize) {
        let leaf = self.follow_leaf(link);
        assert!(leaf.len() <= count && count <= WIDTH, "the items fit");
        let in_later_cells = self.vectors.greater(&leaf.leaf().cells, count as i8 - 1) & Slots::before(leaf.len());
        self.move_items(link, link, in_later_cells);
    }

    /// Gives some `slots` of the leaf `target` its lowest free cells. So far they name cells of `source`, which may be the
    /// same leaf. The target has room for all its slots, and a free cell for each of these.
    fn move_items(&mut self, source: Link, target: Link, slots: Slots) {
        let Self { item, vectors, .. } = *self;
        let mut free = self.leaf_mut(target).free_cells(vectors);
        let old_cells = self.leaf_mut(target).cells;
        let [from, to] = [source, target].map(Link::to::<Leaf>);
        for slot in slots {
            let old = usize::from(old_cells[slot % WIDTH]) % WIDTH;
            let new = free.take_lowest() % WIDTH;
            // SAFETY: Both are leaves of this tree, which is borrowed mutably. The old cell holds an item, and is then
            // free. The new one is free, so it is another cell, and it is within the room.
            unsafe {
                (*to).cells[slot % WIDTH] = new as u8;
                (*to).fingerprints[0][new] = std::mem::take(&mut (*from).fingerprints[0][old]);
                (*to).fingerprints[1][new] = (*from).fingerprints[1][old];
                copy_item(source.item(item, old), target.item(item, new), item.size);
            }
        }
        let new_cells = self.leaf_mut(target).cells;
        let moves = slots.map(|slot| [&old_cells, &new_cells].map(|cells| usize::from(cells[slot % WIDTH]) % WIDTH));
        let marks = self.header_mut(source).prefix_keys;
        if !marks.is_empty() {
            for [old, new] in moves.clone() {
                self.header_mut(source).prefix_keys.set(old, false);
                self.header_mut(target).prefix_keys |= Slots::one_if(new, marks.contains(old));
            }
        }
        if let Some(&old_ids) = self.header_mut(source).ids.get().map(|ids| &**ids) {
            moves.for_each(|[old, new]| _ = self.set_id(target, new, || old_ids[old]));
        }
    }
}
