//! All that needs the type of the items. It is little, since this is compiled once for each type.

use std::marker::PhantomData;
use std::ops::Range;
use std::panic::{self, AssertUnwindSafe};

use super::layout::{ItemLayout, Leaf};
use super::{CellId, Fit, Link, NodeId, Place, RawTree, Removal, Slot, Tree};
use crate::kernel::{Lanes, Slots, Vectors, WIDTH};
use crate::lcp_tree::Node as _;
use crate::string_btree::fit::PackedFit;
use crate::string_btree::trie::Span;

impl Link {
    /// The address of `cell`, if this is a leaf of such items.
    #[inline(always)]
    pub(super) fn item_of<T>(self, cell: usize) -> *mut T {
        self.item(const { ItemLayout::of::<T>() }, cell).cast()
    }
}

/// Drops the items of a leaf, in order.
///
/// # Safety
///
/// It is a leaf of such items, in a tree that is being dropped.
unsafe fn drop_items<T>(link: Link) {
    if !std::mem::needs_drop::<T>() {
        return;
    }
    // SAFETY: The caller owns the leaf.
    let leaf = unsafe { &mut *link.to::<Leaf>() };
    for &cell in leaf.cells.iter().take(leaf.header.len.into()) {
        let cell = usize::from(cell) % WIDTH;
        // A drain, a failed clone or a failed destructor leaves slots whose cells are free.
        if std::mem::take(&mut leaf.fingerprints[0][cell]) != 0 {
            // SAFETY: The cell had a fingerprint, and so has an item, which is now forgotten.
            unsafe { link.item_of::<T>(cell).drop_in_place() };
        }
    }
}

impl<T> Tree<T> {
    /// An empty tree, whose leaf has room for `len` entries or is of full size.
    pub fn with_room(len: usize) -> Self {
        Self::of(RawTree::new(ItemLayout::of::<T>(), drop_items::<T>, Vectors::best(), 0, len))
    }

    fn of(raw: RawTree) -> Self {
        Self { raw, items: PhantomData }
    }

    /// Makes the destructor that of the tree's type as it is now. Call this before an item comes in or is lent mutably.
    ///
    /// The tree is covariant, so its `T` may have become a supertype since the destructor was stored. The two can
    /// have different `Drop` impls, as `for<'a> fn(&'a str)` and `fn(&'static str)` can. An old item is a valid
    /// value of both types, but a new item only of the supertype.
    #[inline(always)]
    pub(super) fn admit_items(&mut self) {
        self.raw.drop_items = drop_items::<T>;
    }

    /// The address of the item in `cell`.
    #[inline(always)]
    fn address(&self, cell: CellId) -> *mut T {
        let leaf = self.leaf_of(cell);
        assert!(leaf.leaf().fingerprints[0][cell.0.index()] != 0, "the cell is in use");
        leaf.link.item_of(cell.0.index())
    }

    #[inline(always)]
    pub fn item(&self, cell: CellId) -> &T {
        // SAFETY: A cell in use has an item, and the tree is borrowed.
        unsafe { &*self.address(cell) }
    }

    #[inline(always)]
    pub fn item_mut(&mut self, cell: CellId) -> &mut T {
        self.admit_items();
        // SAFETY: A cell in use has an item, and the tree is borrowed mutably.
        unsafe { &mut *self.address(cell) }
    }

    /// Adds an entry before `at`, and returns its place. If the leaf is full, `split` makes room and says where `at` is then.
    #[inline(always)]
    pub fn insert(
        &mut self,
        mut at: Place,
        fit: PackedFit,
        id: u32,
        item: T,
        mut split: impl FnMut(&mut Self, Place) -> Place,
    ) -> Place {
        loop {
            self.admit_items();
            if let Some((place, cell)) = self.raw.occupy_before(at, fit, id) {
                // SAFETY: That is the address of a cell that has no item yet.
                unsafe { cell.cast::<T>().write(item) };
                return place;
            }
            at = split(self, at);
        }
    }

    /// Adds an entry at one end of `span` in `leaf`, which has room. Returns whether the tree has ids, and so has asked for
    /// the `id`.
    #[inline(always)]
    pub fn insert_at_span(
        &mut self,
        lanes: impl Lanes,
        leaf: NodeId,
        span: Span,
        fit: Fit,
        id: impl FnOnce() -> u32,
        item: T,
    ) -> bool {
        let link = self.redeem(leaf.0);
        let cell = self.raw.occupy(
            lanes,
            link,
            span.slot(fit.is_next),
            fit,
            #[inline(always)]
            |trie, len| {
                trie.insert(lanes, len, span, fit.is_next, fit.slot.branch);
            },
        );
        self.admit_items();
        // SAFETY: The cell has no item yet.
        unsafe { link.item_of::<T>(cell).write(item) };
        self.raw.set_id(link, cell, id)
    }

    /// Takes out the entry in `cell`.
    #[inline(always)]
    pub fn remove(&mut self, cell: CellId) -> (T, Removal) {
        self.remove_by(cell, RawTree::vacate_cell)
    }

    /// As [`remove`](Self::remove), for a caller that has chosen the instructions.
    #[inline(always)]
    pub fn remove_with(&mut self, lanes: impl Lanes, cell: CellId) -> (T, Removal) {
        self.remove_by(
            cell,
            #[inline(always)]
            |tree, cell| tree.vacate(lanes, cell),
        )
    }

    #[inline(always)]
    fn remove_by(&mut self, cell: CellId, vacate: impl FnOnce(&mut RawTree, CellId) -> Removal) -> (T, Removal) {
        let address = self.address(cell);
        let removal = vacate(&mut self.raw, cell);
        // SAFETY: The cell had an item, which the tree has now forgotten.
        (unsafe { address.read() }, removal)
    }

    /// Visits some `slots` of a leaf, and drops each item that `pick` accepts before it visits the next. It stops at a
    /// panic, which it returns. In a tree with ids, `on_removal` is then given that of each entry that has left.
    pub fn remove_where(
        &mut self,
        leaf: NodeId,
        slots: Range<usize>,
        pick: &mut impl FnMut(&mut T) -> bool,
        on_removal: &mut dyn FnMut(u32),
    ) -> (Option<Removal>, std::thread::Result<()>) {
        self.admit_items();
        let link = self.redeem(leaf.0);
        let leaf = self.raw.leaf_mut(link);
        assert!(slots.end <= leaf.header.len.into(), "the slots are in use");
        let mut gone = Slots::NONE;
        let outcome = panic::catch_unwind(AssertUnwindSafe(|| {
            for slot in slots {
                let cell = usize::from(leaf.cells[slot % WIDTH]);
                let item = link.item_of::<T>(cell);
                // SAFETY: The slot is in use, and the tree is borrowed mutably.
                if pick(unsafe { &mut *item }) {
                    gone |= Slots::one(slot);
                    leaf.free_cell(cell);
                    // SAFETY: The cell is free now, and its slot is taken out below, also after a panic.
                    unsafe { item.drop_in_place() };
                }
            }
        }));
        ((!gone.is_empty()).then(|| self.raw.close_slots(link, gone, on_removal)), outcome)
    }

    /// Fills the last leaf, which is empty, with an item for each of `slots`. The tree has no ids.
    ///
    /// It takes the tree by value, so that after a panic it can only be dropped.
    pub fn with_last_leaf_filled(mut self, slots: &[Slot], items: &mut impl Iterator<Item = T>) -> Self {
        assert!(self.last_leaf().is_empty() && !self.has_ids(), "the last leaf can be filled");
        self.admit_items();
        let link = self.raw.reserve(self.raw.ends[1], slots.len());
        let leaf = self.raw.leaf_mut(link);
        leaf.header.trie.set_branches(slots.iter().map(|slot| slot.branch));
        for (index, slot) in slots.iter().enumerate().take(WIDTH) {
            let item = items.next().expect("each slot has an item");
            // SAFETY: The cell is free, and within the room.
            unsafe { link.item_of::<T>(index).write(item) };
            leaf.fill_cell(index, slot.fingerprint);
            leaf.header.prefix_keys |= Slots::one_if(index, slot.is_prefix_key);
            leaf.cells[index] = index as u8;
            leaf.header.len += 1;
        }
        leaf.header.len = 0;
        self.raw.count(link, slots.len() as i32);
        self
    }

    /// Moves the root's children from `slot` on to a new tree. This one must have no ids.
    pub fn cut_root(&mut self, slot: usize) -> Self {
        Self::of(self.raw.cut_root(slot))
    }

    /// Puts a new root above this tree's and that of `tail`. They must be of one height, and have no ids.
    pub fn join_roots(&mut self, tail: Self) {
        self.admit_items();
        self.raw.join_roots(tail.raw);
    }
}

/// The clone has the same shape, and no ids.
impl<T: Clone> Clone for Tree<T> {
    fn clone(&self) -> Self {
        Self::of(self.raw.copy(drop_items::<T>, &mut |source, target| {
            let leaf = source.leaf();
            // SAFETY: The copy is a leaf, and nothing else uses it meanwhile.
            let fingerprints = unsafe { &mut (*target.to::<Leaf>()).fingerprints };
            fingerprints[1] = leaf.fingerprints[1];
            for &cell in leaf.cells.iter().take(source.len()) {
                let cell = usize::from(cell) % WIDTH;
                // SAFETY: The cell is in use in the source. The copy has the same room, and the cell is free there.
                unsafe { target.item_of::<T>(cell).write((*source.link.item_of::<T>(cell)).clone()) };
                fingerprints[0][cell] = leaf.fingerprints[0][cell];
            }
        }))
    }
}
