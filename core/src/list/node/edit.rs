//! Changes to the slots of nodes. Each checks what it needs first, and then cannot fail.

use std::ops::Range;
use std::panic::{self, AssertUnwindSafe};

use super::layout::{Header, Inner, Leaf};
use super::{Link, List, Place, Slot};
use crate::arena::LIMIT;
use crate::kernel::narrow::{Baseline, Lanes, WIDTH, each_slot, span};
use crate::list::{Column, Mode, TaggedLcp};
use crate::steps::step;

impl<T, M: Mode> List<T, M> {
    #[inline(always)]
    pub(super) fn header_mut(&mut self, link: Link) -> &mut Header<M::Tag> {
        // SAFETY: The node is this list's, which is borrowed mutably. Both kinds start with a header.
        unsafe { &mut *link.to() }
    }

    #[inline(always)]
    pub(super) fn leaf_mut(&mut self, link: Link) -> &mut Leaf<M> {
        assert!(self.header_mut(link).level == 0, "the node is a bucket");
        // SAFETY: As for the header, and the node is a bucket.
        unsafe { &mut *link.to() }
    }

    #[inline(always)]
    pub(super) fn inner_mut(&mut self, link: Link) -> &mut Inner<M> {
        assert!(self.header_mut(link).level > 0, "the node is an inner one");
        // SAFETY: As for the header, and the node is an inner one.
        unsafe { &mut *link.to() }
    }

    /// The items of the bucket of `at`, to change.
    #[inline(always)]
    pub fn items_mut(&mut self, at: Place) -> &mut [T] {
        let (link, len) = (self.link(at), self.node(at).items().len());
        self.admit_items();
        // SAFETY: These are the initialised items of a bucket of this list, which is borrowed mutably.
        unsafe { std::slice::from_raw_parts_mut(link.item::<T, M>(0), len) }
    }

    /// The item at `at`, to change.
    #[inline(always)]
    pub fn item_mut(&mut self, at: Place) -> &mut T {
        &mut self.items_mut(at)[at.slot()]
    }

    /// The leaf columns of the bucket of `at`, to change.
    #[inline(always)]
    pub fn leaf_columns_mut(&mut self, at: Place) -> &mut M::LeafColumns {
        &mut self.leaf_mut(self.link(at)).leaf_columns
    }

    /// The inner columns of the inner node of `at`, to change.
    #[inline(always)]
    pub fn inner_columns_mut(&mut self, at: Place) -> &mut M::InnerColumns {
        &mut self.inner_mut(self.link(at)).inner_columns
    }

    /// Calls `change` on the inner columns of each ancestor of `at`, with the slot that leads down to it and its
    /// length.
    #[inline(always)]
    pub fn change_columns_above(&mut self, at: Place, mut change: impl FnMut(&mut M::InnerColumns, usize, usize)) {
        let mut link = self.link(at);
        while let &mut Header { parent: Some(parent), slot, .. } = self.header_mut(link) {
            step();
            let Inner { header, inner_columns: columns, .. } = self.inner_mut(parent);
            change(columns, usize::from(slot) % WIDTH, header.len.into());
            link = parent;
        }
    }

    #[inline(always)]
    pub(in crate::list) fn set_tagged_lcp(&mut self, at: Place, tagged: TaggedLcp<M::Tag>) {
        self.header_mut(self.link(at)).set(at.slot(), tagged);
    }

    /// Gives a bucket a new length, and its ancestors their new sizes.
    #[inline(always)]
    fn set_len(&mut self, mut link: Link, len: usize) {
        let change = (len as isize).wrapping_sub(std::mem::replace(&mut self.header_mut(link).len, len as u8).into());
        self.nodes.len = self.nodes.len.wrapping_add_signed(change);
        while let &mut Header { parent: Some(parent), slot, .. } = self.header_mut(link) {
            step();
            let size = &mut self.inner_mut(parent).links.sizes[usize::from(slot) % WIDTH];
            (*size, link) = (size.wrapping_add_signed(change as i32), parent);
        }
    }

    /// Puts an entry into a bucket that has room.
    #[inline(always)]
    pub(in crate::list) fn insert_slot(&mut self, at: Place, new: Slot<M>, item: T) {
        let (link, slot, len) = (self.link(at), at.slot(), self.node(at).len());
        assert!(slot <= len && len < WIDTH && self.len() < LIMIT, "there is room for the entry");
        let leaf = self.leaf_mut(link);
        if slot < len {
            leaf.slide(slot..len, slot + 1);
        }
        leaf.set(slot, new);
        self.admit_items();
        let hole = link.item::<T, M>(slot);
        // SAFETY: The items from `slot` on move up by one, within the bucket, and the hole is filled.
        unsafe {
            hole.copy_to(hole.add(1), len - slot);
            hole.write(item);
        }
        self.set_len(link, len + 1);
        self.record_bucket(link, slot..slot + 1);
    }

    /// Puts entries at the end of a bucket until it is full.
    #[inline]
    pub(in crate::list) fn append_slots(&mut self, at: Place, entries: impl Iterator<Item = (Slot<M>, T)>) {
        let (link, start) = (self.link(at), self.node(at).len());
        let (mut len, room) = (start, (WIDTH - start).min(LIMIT - self.len()));
        self.admit_items();
        let leaf = self.leaf_mut(link);
        for (new, item) in entries.take(room) {
            leaf.set(len, new);
            // SAFETY: The slot is within the bucket and past its items. A panic would leak, no more.
            unsafe { link.item::<T, M>(len).write(item) };
            len += 1;
        }
        self.set_len(link, len);
        self.record_bucket(link, start..len);
    }

    /// Takes an entry out of its bucket.
    #[inline(always)]
    pub(in crate::list) fn remove_slot(&mut self, at: Place) -> T {
        let (link, slot, len) = (self.link(at), at.slot(), self.node(at).items().len());
        assert!(slot < len, "the bucket has this entry");
        self.leaf_mut(link).slide(slot + 1..len, slot);
        self.set_len(link, len - 1);
        let hole = link.item::<T, M>(slot);
        // SAFETY: The item is initialised, and is read once: those after it move down over it.
        unsafe {
            let item = hole.read();
            hole.add(1).copy_to(hole, len - slot - 1);
            item
        }
    }

    /// Asks `pick` about the items in `slots` of a bucket, and drops each that it accepts before it asks about the
    /// next.
    ///
    /// Returns the mask of the dropped items, and the panic that ended the work early, if any. The items that stay
    /// move together, but the other columns do not: [`close_slots`](Self::close_slots) does that.
    #[inline]
    pub(in crate::list) fn drop_items(
        &mut self,
        at: Place,
        slots: Range<usize>,
        mut pick: impl FnMut(&mut T) -> bool,
    ) -> (u32, std::thread::Result<()>) {
        let (link, items, mut dropped) = (self.link(at), self.items_mut(at), 0u32);
        let len = items.len();
        let outcome = panic::catch_unwind(AssertUnwindSafe(|| {
            for (slot, item) in slots.clone().zip(&mut items[slots]) {
                if pick(item) {
                    dropped |= 1 << slot;
                    // SAFETY: The item is initialised. Its bit is set, so the loop below gives up its slot, even if
                    // this destructor panics. Nothing else can reach the list before then.
                    unsafe { std::ptr::drop_in_place(item) };
                }
            }
        }));
        for (from, to) in moves(dropped, len) {
            // SAFETY: Each item that stays is moved once, to a lower slot whose item was dropped or has moved.
            unsafe { link.item::<T, M>(from).copy_to_nonoverlapping(link.item::<T, M>(to), 1) };
        }
        self.set_len(link, len - dropped.count_ones() as usize);
        (dropped, outcome)
    }

    /// Closes up the columns of a bucket that had `len` entries, until the items in the slots `dropped` left.
    pub(in crate::list) fn close_slots(&mut self, at: Place, dropped: u32, len: usize) {
        let leaf = self.leaf_mut(self.link(at));
        moves(dropped, len).for_each(|(from, to)| leaf.set(to, leaf.get(from)));
    }

    /// Moves slots between the node of `left` and its next sibling until the former has `len`.
    pub(in crate::list) fn shift(&mut self, left: Place, len: usize) {
        let left = self.node(left);
        let parent = left.parent().expect("the node has a sibling");
        let (right, slot) = (parent.child(left.slot() + 1), left.slot());
        let total = left.len() + right.len();
        assert!(len <= WIDTH && len <= total && total - len <= WIDTH, "the slots fit");
        let (parent, links, old) = (parent.link, [left.link, right.link], left.len());
        if len <= old {
            self.transfer(links[0], len..old, links[1], 0);
        } else {
            self.transfer(links[1], 0..len - old, links[0], old);
        }
        let sizes = links.map(|link| self.size_of(link));
        self.inner_mut(parent).links.sizes[slot..slot + 2].copy_from_slice(&sizes);
    }

    /// Moves `slots` of `source` into `target` at `at`. The nodes differ, are level, and the slots fit.
    pub(super) fn transfer(&mut self, source: Link, slots: Range<usize>, target: Link, at: usize) {
        fn cells<C: Column>([source, target]: [&mut C; 2], slots: Range<usize>, at: usize, lens: [usize; 2]) {
            target.slide(at..lens[1], at + slots.len());
            (at..).zip(slots.clone()).for_each(|(to, from)| target.set(to, source.get(from)));
            source.slide(slots.end..lens[0], slots.start);
        }
        let (count, lens) = (slots.len(), [source, target].map(|link| self.follow(link).len()));
        let set_lens = |list: &mut Self| {
            list.header_mut(source).len -= count as u8;
            list.header_mut(target).len += count as u8;
        };
        if self.header_mut(source).level > 0 {
            // SAFETY: They are two different inner nodes of this list, which is borrowed mutably.
            let [from, to] = [source, target].map(|link| unsafe { &mut *link.to::<Inner<M>>() });
            cells([&mut *from, &mut *to], slots.clone(), at, lens);
            cells([&mut from.links, &mut to.links], slots.clone(), at, lens);
            set_lens(self);
            self.adopt(source, slots.start);
            return self.adopt(target, at);
        }
        // SAFETY: They are two different buckets of this list, which is borrowed mutably.
        cells([source, target].map(|link| unsafe { &mut *link.to::<Leaf<M>>() }), slots.clone(), at, lens);
        set_lens(self);
        let (from, to) = (source.item::<T, M>(slots.start), target.item::<T, M>(at));
        // SAFETY: The target opens a hole within its capacity, the items fill it, and the source
        // closes the hole that they leave. The new lengths cover exactly the initialised items.
        unsafe {
            to.copy_to(to.add(count), lens[1] - at);
            from.copy_to_nonoverlapping(to, count);
            from.add(count).copy_to(from, lens[0] - slots.end);
        }
        self.record_bucket(target, at..at + count);
    }

    /// Tells the children of `parent`, from the slot `first` on, where they are.
    pub(super) fn adopt(&mut self, parent: Link, first: usize) {
        for slot in first..self.header_mut(parent).len.into() {
            step();
            let child = self.inner_mut(parent).links.children[slot].expect("a slot in use has a child");
            let header = self.header_mut(child);
            (header.parent, header.slot) = (Some(parent), slot as u8);
        }
    }

    /// The number of entries under a node.
    pub(super) fn size_of(&self, link: Link) -> u32 {
        let node = self.follow(link);
        if node.level() == 0 { node.len() as u32 } else { Baseline.total(node.sizes(), span(0..node.len())) }
    }
}

/// The old and the new slot of each entry that moves down when the slots `dropped` leave a bucket of `len` entries.
#[inline(always)]
fn moves(dropped: u32, len: usize) -> impl Iterator<Item = (usize, usize)> {
    let first = len.min(dropped.trailing_zeros() as usize);
    each_slot(!dropped & span(first..len)).zip(first..)
}
