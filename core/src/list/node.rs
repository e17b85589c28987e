//! Buckets and inner nodes, which are one type with different columns.

use std::ops::Range;

use super::stems::Marks;
use super::{Column, Mode, Transfer};
use crate::kernel::{Lanes, WIDTH, lowest, prefetch, prefetch_all, span};
use crate::storage::NONE;

/// The fewest slots in a node, other than the root and the last bucket.
pub(super) const MIN_LEN: usize = WIDTH.div_ceil(3);

/// Two neighbours merge only if that leaves room, or the next insertion could split them again.
pub(crate) const MAX_MERGED: usize = 3 * WIDTH / 4;

/// An lcp with its tag.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Low<T> {
    /// The length of the common prefix.
    pub lcp: u32,
    /// Whatever the list's user attached to it.
    pub tag: T,
}

impl From<u32> for Low<()> {
    #[inline(always)]
    fn from(lcp: u32) -> Self {
        Self { lcp, tag: () }
    }
}

impl<T: Default> Low<T> {
    /// The minimum of no values.
    #[inline(always)]
    pub(super) fn infinite() -> Self {
        Self { lcp: u32::MAX, tag: T::default() }
    }

    #[inline(always)]
    pub(super) fn min(self, other: Self) -> Self {
        std::hint::select_unpredictable(other.lcp < self.lcp, other, self)
    }
}

/// The arrays come first, so that each of them and the column start a cache line.
#[derive(Clone)]
#[repr(C, align(64))]
pub(crate) struct Node<C, T, L> {
    /// In a bucket, each entry's lcp with the one before. Above, the least lcp under each child.
    pub lcps: [u32; WIDTH],
    /// Entries in a bucket, and children above.
    pub ids: [u32; WIDTH],
    tags: [T; WIDTH],
    pub column: C,
    len: u32,
    pub parent: u32,
    pub marks: Marks,
    pub links: L,
}

pub(crate) type Bucket<C, M> = Node<C, <M as Mode>::Tag, Neighbours>;
pub(crate) type Inner<M> = Node<Children<<M as Mode>::Fence>, <M as Mode>::Tag, Freshness>;

#[derive(Clone)]
pub(crate) struct Neighbours {
    pub previous: u32,
    pub next: u32,
}

impl Default for Neighbours {
    fn default() -> Self {
        Self { previous: NONE, next: NONE }
    }
}

#[derive(Clone, Default)]
pub(crate) struct Freshness {
    /// Summaries made before this time are wrong about this node.
    pub changed: u64,
    /// 1 for a parent of buckets.
    pub level: u32,
    pub queued: bool,
}

impl<C: Default, T: Copy + Default, L: Default> Default for Node<C, T, L> {
    fn default() -> Self {
        let (links, column, tags, marks) = Default::default();
        Self { links, column, marks, len: 0, parent: NONE, lcps: [0; WIDTH], ids: [0; WIDTH], tags }
    }
}

impl<C, T: Copy + Default, L> Node<C, T, L> {
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.len as usize
    }

    /// Starts loading the lcps, the ids and the length.
    #[inline(always)]
    pub fn prefetch_slots(&self) {
        prefetch_all(&self.ids, 2);
        prefetch(&self.len);
        prefetch_all(&self.lcps, 2);
    }

    /// Starts loading the start of the column, and the links.
    #[inline(always)]
    pub fn prefetch_header(&self) {
        prefetch(&self.column);
        prefetch(&self.links);
    }

    #[inline(always)]
    pub fn find(&self, lanes: impl Lanes, id: u32) -> Option<usize> {
        lowest(lanes.equal(&self.ids, id) & span(0..self.len()))
    }

    #[inline(always)]
    pub fn slot_of(&self, lanes: impl Lanes, id: u32) -> usize {
        self.find(lanes, id).expect("a node holds each id that points to it")
    }

    #[inline(always)]
    pub fn low(&self, slot: usize) -> Low<T> {
        Low { lcp: self.lcps[slot], tag: self.tags[slot] }
    }

    #[inline(always)]
    pub fn set_low(&mut self, slot: usize, low: Low<T>) {
        (self.lcps[slot], self.tags[slot]) = (low.lcp, low.tag);
    }

    /// The least value in `slots`.
    #[inline(always)]
    pub fn least(&self, lanes: impl Lanes, slots: Range<usize>) -> Low<T> {
        let slots = span(slots);
        let lcp = lanes.least(&self.lcps, slots);
        if size_of::<T>() == 0 {
            return Low { lcp, tag: T::default() };
        }
        match lowest(lanes.equal(&self.lcps, lcp) & slots) {
            Some(slot) => self.low(slot),
            None => Low::infinite(),
        }
    }
}

impl<C: Column, T: Copy + Default, L> Node<C, T, L> {
    #[inline]
    pub fn insert(&mut self, slot: usize, id: u32, low: Low<T>, item: C::Item) {
        let len = self.len();
        self.column.insert(len, slot, item);
        self.lcps.insert(len, slot, low.lcp);
        self.tags.insert(len, slot, low.tag);
        self.ids.insert(len, slot, id);
        self.marks.insert(len, slot, false);
        self.len += 1;
    }

    #[inline]
    pub fn remove(&mut self, slot: usize) -> C::Item {
        let len = self.len();
        self.lcps.remove(len, slot);
        self.tags.remove(len, slot);
        self.ids.remove(len, slot);
        self.marks.remove(len, slot);
        self.len -= 1;
        self.column.remove(len, slot)
    }

    /// Moves slots between this node and the one on its right until this one has `len`.
    /// Returns whether they went to the right, and where they are now.
    pub fn balance(&mut self, right: &mut Self, len: usize) -> (bool, Range<usize>) {
        let rightwards = len <= self.len();
        let (slots, at, source, target) =
            if rightwards { (len..self.len(), 0, self, right) } else { (0..len - self.len(), self.len(), right, self) };
        let count = slots.len();
        let transfer = Transfer { slots, source_len: source.len(), at, target_len: target.len() };
        source.column.transfer(&mut target.column, &transfer);
        source.lcps.transfer(&mut target.lcps, &transfer);
        source.tags.transfer(&mut target.tags, &transfer);
        source.ids.transfer(&mut target.ids, &transfer);
        source.marks.transfer(&mut target.marks, &transfer);
        source.len -= count as u32;
        target.len += count as u32;
        (rightwards, at..at + count)
    }
}

/// The last entry under a child, which separates it from the next child.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Separator {
    pub id: u32,
    pub bucket: u32,
}

/// What an inner node knows of one child, beside its minimum.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct Child<F> {
    pub size: u32,
    pub separator: Separator,
    /// The child's minimum, if it is under 255, and the separator's digit there.
    pub fork: [u8; 2],
    pub fence: F,
    pub addresses: Addresses,
}

/// Where things were last seen in memory. These are only ever prefetched.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct Addresses {
    /// The payload of the child, if that is a bucket.
    pub items: usize,
    /// The digits of the separator. It is out of date in a clone, or if they moved with their entry.
    pub digits: usize,
}

#[derive(Clone, Default)]
#[repr(C)]
pub(crate) struct Children<F> {
    pub fences: [F; WIDTH],
    pub separators: [Separator; WIDTH],
    pub addresses: [Addresses; WIDTH],
    pub sizes: [u32; WIDTH],
    pub short_lcps: [u8; WIDTH],
    pub digits: [u8; WIDTH],
}

impl<F: Copy> Children<F> {
    pub fn get(&self, slot: usize) -> Child<F> {
        let (size, separator) = (self.sizes[slot], self.separators[slot]);
        Child {
            size,
            separator,
            fork: [self.short_lcps[slot], self.digits[slot]],
            fence: self.fences[slot],
            addresses: self.addresses[slot],
        }
    }

    pub fn set(&mut self, slot: usize, child: Child<F>) {
        (self.sizes[slot], self.separators[slot]) = (child.size, child.separator);
        self.addresses[slot] = child.addresses;
        ([self.short_lcps[slot], self.digits[slot]], self.fences[slot]) = (child.fork, child.fence);
    }
}

impl<F: Copy + Default> Column for Children<F> {
    type Item = Child<F>;

    fn insert(&mut self, len: usize, slot: usize, child: Child<F>) {
        self.fences.insert(len, slot, child.fence);
        self.separators.insert(len, slot, child.separator);
        self.addresses.insert(len, slot, child.addresses);
        self.sizes.insert(len, slot, child.size);
        self.short_lcps.insert(len, slot, child.fork[0]);
        self.digits.insert(len, slot, child.fork[1]);
    }

    fn remove(&mut self, len: usize, slot: usize) -> Child<F> {
        Child {
            fence: self.fences.remove(len, slot),
            separator: self.separators.remove(len, slot),
            addresses: self.addresses.remove(len, slot),
            size: self.sizes.remove(len, slot),
            fork: [self.short_lcps.remove(len, slot), self.digits.remove(len, slot)],
        }
    }

    fn transfer(&mut self, target: &mut Self, transfer: &Transfer) {
        self.fences.transfer(&mut target.fences, transfer);
        self.separators.transfer(&mut target.separators, transfer);
        self.addresses.transfer(&mut target.addresses, transfer);
        self.sizes.transfer(&mut target.sizes, transfer);
        self.short_lcps.transfer(&mut target.short_lcps, transfer);
        self.digits.transfer(&mut target.digits, transfer);
    }
}
