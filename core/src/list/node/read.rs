//! Shared access to nodes.

use std::marker::PhantomData;
use std::mem::offset_of;
use std::ops::Range;
use std::sync::atomic::Ordering::Relaxed;

use super::layout::{Header, Inner, Leaf};
use super::{Ids, Link, List, Place, Slot};
use crate::kernel::narrow::{Baseline, Lanes, WIDTH, highest, span};
use crate::kernel::prefetch_bytes;
use crate::list::{Column, Mode, TaggedLcp};
use crate::steps::step;

/// A node of a list that is borrowed for `'a`. A method panics if it is for the other kind of node.
pub struct Node<'a, T, M: Mode> {
    pub(super) link: Link,
    epoch: u64,
    list: PhantomData<&'a List<T, M>>,
}

impl<T, M: Mode> List<T, M> {
    /// The node of `at`.
    #[inline(always)]
    pub fn node(&self, at: Place) -> Node<'_, T, M> {
        self.follow(self.link(at))
    }

    /// The root, once there has been an entry.
    #[inline(always)]
    pub fn root(&self) -> Option<Node<'_, T, M>> {
        self.nodes.root.map(|link| self.follow(link))
    }

    /// The first bucket.
    #[inline(always)]
    pub fn first_bucket(&self) -> Option<Node<'_, T, M>> {
        self.nodes.ends[0].map(|link| self.follow(link))
    }

    /// The last bucket.
    #[inline(always)]
    pub fn last_bucket(&self) -> Option<Node<'_, T, M>> {
        self.nodes.ends[1].map(|link| self.follow(link))
    }

    #[inline(always)]
    pub(super) fn follow(&self, link: Link) -> Node<'_, T, M> {
        Node::new(link, self.nodes.epoch)
    }
}

impl<'a, T, M: Mode> Node<'a, T, M> {
    /// `link` must be of a list that keeps its shape for `'a`.
    #[inline(always)]
    pub(super) fn new(link: Link, epoch: u64) -> Self {
        step();
        Self { link, epoch, list: PhantomData }
    }

    #[inline(always)]
    pub(super) fn header(self) -> &'a Header<M::Tag> {
        // SAFETY: The node lives unchanged for 'a, and both kinds start with a header.
        unsafe { &*self.link.to() }
    }

    #[inline(always)]
    pub(super) fn leaf(self) -> &'a Leaf<M> {
        assert!(self.level() == 0, "the node is a bucket");
        // SAFETY: As for the header. A node at level 0 is a bucket, which starts with a leaf.
        unsafe { &*self.link.to() }
    }

    #[inline(always)]
    pub(super) fn inner(self) -> &'a Inner<M> {
        assert!(self.level() > 0, "the node is an inner one");
        // SAFETY: As for the header. A node above level 0 is an inner node.
        unsafe { &*self.link.to() }
    }

    /// The items of a bucket.
    #[inline(always)]
    pub fn items(self) -> &'a [T] {
        // SAFETY: The node is a bucket, whose first `len` items are initialised. A walker that
        // lends items out never calls this on their bucket.
        unsafe { std::slice::from_raw_parts(self.link.item::<T, M>(0), self.leaf().header.len.into()) }
    }

    /// The number of slots in use.
    #[inline(always)]
    pub fn len(self) -> usize {
        self.header().len.into()
    }

    /// Whether no slot is in use.
    #[inline(always)]
    pub fn is_empty(self) -> bool {
        self.len() == 0
    }

    /// The distance from the buckets.
    #[inline(always)]
    pub fn level(self) -> usize {
        self.header().level.into()
    }

    /// The place of one of its slots.
    #[inline(always)]
    pub fn place(self, slot: usize) -> Place {
        Place::new(self.link, self.epoch, slot)
    }

    /// The node above.
    #[inline(always)]
    pub fn parent(self) -> Option<Self> {
        self.header().parent.map(|link| Self::new(link, self.epoch))
    }

    /// Whether two nodes have the same parent.
    #[inline(always)]
    pub fn is_sibling_of(self, other: Self) -> bool {
        self.header().parent == other.header().parent
    }

    /// Its slot in its parent.
    #[inline(always)]
    pub fn slot(self) -> usize {
        self.header().slot.into()
    }

    /// The lcps of all slots. Those past the length mean nothing, as in every column.
    #[inline(always)]
    pub fn lcps(self) -> &'a [u32; WIDTH] {
        &self.header().lcps
    }

    /// The tags of all slots.
    #[inline(always)]
    pub fn tags(self) -> &'a [M::Tag; WIDTH] {
        &self.header().tags
    }

    /// The lcp and tag at `slot`.
    #[inline(always)]
    pub fn tagged_lcp(self, slot: usize) -> TaggedLcp<M::Tag> {
        self.header().get(slot)
    }

    /// The least value in `slots`.
    #[inline(always)]
    pub fn least(self, lanes: impl Lanes, slots: Range<usize>) -> TaggedLcp<M::Tag> {
        let slots = span(slots);
        let lcp = lanes.least(self.lcps(), slots);
        if size_of::<M::Tag>() == 0 {
            return TaggedLcp { lcp, tag: M::Tag::default() };
        }
        highest(lanes.equal(self.lcps(), lcp) & slots).map_or_else(TaggedLcp::infinite, |slot| self.tagged_lcp(slot))
    }

    /// The leaf columns of a bucket.
    #[inline(always)]
    pub fn leaf_columns(self) -> &'a M::LeafColumns {
        &self.leaf().leaf_columns
    }

    /// The ids of a bucket, in a list that has its tables.
    #[inline(always)]
    pub fn ids(self) -> &'a [u32; WIDTH] {
        self.leaf().ids.all().expect("the list has its tables")
    }

    /// All that a bucket holds of one entry, besides its item.
    #[inline(always)]
    pub fn slot_at(self, slot: usize) -> Slot<M> {
        self.leaf().get(slot)
    }

    /// The bucket before this one.
    #[inline(always)]
    pub fn previous(self) -> Option<Self> {
        self.leaf().chain[0].map(|link| Self::new(link, self.epoch))
    }

    /// The bucket after this one.
    #[inline(always)]
    pub fn next(self) -> Option<Self> {
        self.leaf().chain[1].map(|link| Self::new(link, self.epoch))
    }

    /// The inner columns of an inner node.
    #[inline(always)]
    pub fn inner_columns(self) -> &'a M::InnerColumns {
        &self.inner().inner_columns
    }

    /// The number of entries under each child.
    #[inline(always)]
    pub fn sizes(self) -> &'a [u32; WIDTH] {
        &self.inner().links.sizes
    }

    /// One child of an inner node.
    #[inline(always)]
    pub fn child(self, slot: usize) -> Self {
        let link = self.inner().links.children[slot % WIDTH].filter(|_| slot < self.len());
        Self::new(link.expect("the node has this child"), self.epoch)
    }

    /// The node's index in the tables, among the nodes of its kind.
    #[inline(always)]
    pub fn number(self) -> u32 {
        self.header().number.load(Relaxed)
    }

    /// The number of entries before this node.
    #[inline]
    pub fn rank(mut self) -> usize {
        let mut rank = 0;
        while let Some(parent) = self.parent() {
            rank += Baseline.total(parent.sizes(), span(0..self.slot()));
            self = parent;
        }
        rank as usize
    }

    /// The child under which the entry of `rank` lies, and the rank of the entry within that child. Ranks count from
    /// the start of this node, and one that is too great gives the last child.
    #[inline]
    pub fn child_at(self, mut rank: usize) -> (Self, usize) {
        let mut slot = 0;
        for &size in &self.sizes()[..self.len() - 1] {
            let Some(rest) = rank.checked_sub(size as usize) else { break };
            (slot, rank) = (slot + 1, rest);
        }
        (self.child(slot), rank)
    }

    /// The bucket and slot of the entry of `rank` under this node.
    #[inline]
    pub fn select(mut self, mut rank: usize) -> (Self, usize) {
        while self.level() > 0 {
            (self, rank) = self.child_at(rank);
        }
        (self, rank)
    }

    /// Starts loading the lcps, the tags and the length.
    #[inline(always)]
    pub fn prefetch_header(self) {
        prefetch_bytes(self.link.to::<u8>(), size_of::<Header<M::Tag>>());
    }

    /// Starts loading the length, leaf columns, links and ids of a bucket.
    #[inline(always)]
    pub fn prefetch_leaf_columns(self) {
        let start = offset_of!(Header<M::Tag>, parent);
        prefetch_bytes(self.link.to::<u8>().wrapping_add(start), size_of::<Leaf<M>>() - start);
    }

    /// Starts loading some items of a bucket.
    #[inline(always)]
    pub fn prefetch_items(self, first: usize, count: usize) {
        prefetch_bytes(self.link.item::<T, M>(first).cast(), count * size_of::<T>());
    }

    /// Starts loading what a pass over the items of a bucket reads first.
    #[inline(always)]
    pub fn prefetch_bucket(self) {
        self.prefetch_leaf_columns();
        self.prefetch_items(0, WIDTH.min(1024 / size_of::<T>().max(1)));
    }

    /// Starts loading the sizes and children of an inner node.
    #[inline(always)]
    pub fn prefetch_children(self) {
        prefetch_bytes(self.link.to::<u8>().wrapping_add(offset_of!(Inner<M>, links)), 12 * WIDTH);
    }

    /// Starts loading some `bytes` of the inner columns of an inner node.
    #[inline(always)]
    pub fn prefetch_inner_columns(self, bytes: Range<usize>) {
        prefetch_bytes(
            self.link.to::<u8>().wrapping_add(offset_of!(Inner<M>, inner_columns) + bytes.start),
            bytes.len(),
        );
    }

    /// Starts loading the parts of the parent that an insertion or removal in this node will change.
    #[inline(always)]
    pub fn prefetch_parent(self) {
        if let Some(parent) = self.header().parent.map(Link::to::<u8>) {
            prefetch_bytes(parent.wrapping_add(offset_of!(Header<M::Tag>, parent)), 1);
            prefetch_bytes(parent.wrapping_add(offset_of!(Inner<M>, links) + 4 * self.slot()), 1);
        }
    }
}

impl<T, M: Mode> Clone for Node<'_, T, M> {
    #[inline(always)]
    fn clone(&self) -> Self {
        *self
    }
}

impl<T, M: Mode> Copy for Node<'_, T, M> {}

impl<T, M: Mode> PartialEq for Node<'_, T, M> {
    #[inline(always)]
    fn eq(&self, other: &Self) -> bool {
        self.link == other.link
    }
}
