//! Reading nodes.

use std::marker::PhantomData;
use std::mem::offset_of;
use std::ops::Range;
use std::sync::atomic::Ordering::Relaxed;

use super::layout::{Header, Inner, Leaf};
use super::position::Ticket;
use super::{CellId, Link, NodeId, Place, RawTree, Slot};
use crate::kernel::{Lanes, Slots, WIDTH, WordColumn, prefetch, prefetch_lines};
use crate::lcp_tree::{self, Entry, Node as _, TaggedLcp};
use crate::steps::step;
use crate::string_btree::fingerprint::Fingerprint;
use crate::string_btree::head::Head;
use crate::string_btree::trie::Trie;

/// Few leaves use more cells than this.
const USUAL_LEN: usize = WIDTH * 3 / 4;

/// A node of a tree that is borrowed.
#[derive(Clone, Copy, Debug)]
pub struct Node<'a> {
    pub(super) link: Link,
    /// The epoch of the tree plus the level of the node, which is thus known before the node has loaded.
    stamp: u64,
    tree: PhantomData<&'a RawTree>,
}

impl PartialEq for Node<'_> {
    #[inline(always)]
    fn eq(&self, other: &Self) -> bool {
        self.link == other.link
    }
}

impl Eq for Node<'_> {}

impl RawTree {
    #[inline(always)]
    pub(super) fn follow(&self, link: Link) -> Node<'_> {
        // SAFETY: The node is alive, and the tree is borrowed.
        Node::new(link, self.epoch, unsafe { (*link.to::<Header>()).level.into() })
    }

    #[inline(always)]
    pub(super) fn follow_leaf(&self, link: Link) -> Node<'_> {
        // Clearing the bits that are clear anyway tells the compiler the level.
        Node::new(link, self.epoch & !(WIDTH as u64 - 1), 0)
    }

    #[inline(always)]
    pub fn root(&self) -> Node<'_> {
        Node::new(self.root, self.epoch, self.height)
    }

    #[inline(always)]
    pub fn first_leaf(&self) -> Node<'_> {
        self.follow_leaf(self.ends[0])
    }

    #[inline(always)]
    pub fn last_leaf(&self) -> Node<'_> {
        self.follow_leaf(self.ends[1])
    }

    #[inline(always)]
    pub fn node(&self, id: NodeId) -> Node<'_> {
        Node::new(self.redeem(id.0), self.epoch, id.0.index())
    }

    /// The leaf and the slot of `at`, which is not the end.
    #[inline(always)]
    pub fn entry(&self, at: Place) -> Entry<Node<'_>> {
        Entry { leaf: self.follow_leaf(self.redeem(at.0)), slot: at.0.index() }
    }

    #[inline(always)]
    pub fn leaf_of(&self, cell: CellId) -> Node<'_> {
        self.follow_leaf(self.redeem(cell.0))
    }

    /// The leaf and the slot of the entry in `cell`.
    #[inline(always)]
    pub fn entry_in(&self, lanes: impl Lanes, cell: CellId) -> Entry<Node<'_>> {
        let leaf = self.leaf_of(cell);
        let slot = lanes.equal(&leaf.leaf().cells, cell.0.index() as u8).lowest_or(WIDTH);
        assert!(slot < leaf.len(), "the cell is in use");
        Entry { leaf, slot }
    }

    /// Starts loading the items of `leaf` and their fingerprints, and its trie too if it is wanted `whole`.
    #[inline(always)]
    pub fn prefetch_leaf(&self, leaf: Node<'_>, whole: bool) {
        // The exact lcps are seldom needed.
        let start = if whole { size_of::<WordColumn>() } else { offset_of!(Leaf, fingerprints) };
        let end = self.item.offset(USUAL_LEN).min(size_of::<Leaf>() + 2048);
        prefetch_lines(leaf.link.to(), start..end);
    }

    /// Starts loading the item in `cell`.
    #[inline(always)]
    pub fn prefetch_item(&self, cell: CellId) {
        prefetch(self.redeem(cell.0).item(self.item, cell.0.index()));
    }
}

impl<'a> Node<'a> {
    /// `link` must lead to a node at `level` that stays alive and unchanged for `'a`.
    #[inline(always)]
    pub(super) fn new(link: Link, epoch: u64, level: usize) -> Self {
        step();
        Self { link, stamp: epoch | level as u64, tree: PhantomData }
    }

    /// A node that is so many `levels` above this one.
    #[inline(always)]
    fn follow(self, link: Link, levels: i64) -> Self {
        step();
        Self { link, stamp: self.stamp.wrapping_add_signed(levels), tree: PhantomData }
    }

    /// The ticket for a slot or a cell of a leaf.
    #[inline(always)]
    fn ticket(self, index: usize) -> Ticket {
        assert!(self.level() == 0, "the node is a leaf");
        Ticket::new(self.link, self.stamp, index)
    }

    #[inline(always)]
    pub(super) fn header(self) -> &'a Header {
        // SAFETY: The node is alive and unchanged for `'a`.
        unsafe { &*self.link.to() }
    }

    #[inline(always)]
    pub(super) fn leaf(self) -> &'a Leaf {
        assert!(self.level() == 0, "the node is a leaf");
        // SAFETY: As for `header`, and the node is of this kind.
        unsafe { &*self.link.to() }
    }

    #[inline(always)]
    pub(super) fn inner(self) -> &'a Inner {
        assert!(self.level() > 0, "the node is an inner one");
        // SAFETY: As for `header`, and the node is of this kind.
        unsafe { &*self.link.to() }
    }

    #[inline(always)]
    pub fn id(self) -> NodeId {
        NodeId(Ticket::new(self.link, self.stamp, 0))
    }

    #[inline(always)]
    pub fn trie(self) -> &'a Trie {
        &self.header().trie
    }

    /// Whether one more slot fits without a move or a split.
    #[inline(always)]
    pub fn has_room(self) -> bool {
        self.header().len < self.header().room
    }

    /// The leaf before this one.
    #[inline]
    pub fn previous(self) -> Option<Self> {
        Some(self.follow(self.header().neighbours[0]?, 0))
    }

    /// The head of the separator at `slot` of an inner node.
    #[inline(always)]
    pub fn head(self, slot: usize) -> &'a Head {
        assert!(slot < self.inner().header.room.into(), "the slot is in use");
        // SAFETY: An inner node has a head for each slot of its room.
        unsafe { &*self.link.heads().add(slot) }
    }

    /// The slots of an inner node whose head is unknown, or that have an unknown head below them.
    #[inline(always)]
    pub fn unread(self) -> Slots {
        self.inner().unread
    }

    /// Whether the key at `slot` is marked as a prefix key, or in an inner node one under it.
    #[inline(always)]
    pub fn has_prefix_key_at(self, slot: usize) -> bool {
        self.header().prefix_keys.contains(self.mark_index(slot))
    }

    /// Where the mark of `slot` is.
    #[inline(always)]
    pub(super) fn mark_index(self, slot: usize) -> usize {
        if self.level() == 0 { self.leaf().cells[slot % WIDTH].into() } else { slot }
    }

    /// Whether a key under this node is marked as a prefix key.
    #[inline]
    pub fn has_prefix_key(self) -> bool {
        !self.header().prefix_keys.is_empty()
    }

    /// The place of `slot` in a leaf, which may be one past its last.
    #[inline(always)]
    pub fn place(self, slot: usize) -> Place {
        if slot < self.len() { Place(self.ticket(slot)) } else { self.place_after() }
    }

    #[inline]
    fn place_after(self) -> Place {
        self.next().map_or(Place::END, |next| Place(next.ticket(0)))
    }

    /// The cell of `slot` in a leaf.
    #[inline(always)]
    pub fn cell(self, slot: usize) -> CellId {
        debug_assert!(slot < self.len());
        self.cell_numbered(self.leaf().cells[slot % WIDTH].into())
    }

    #[inline(always)]
    pub fn cell_numbered(self, cell: usize) -> CellId {
        CellId(self.ticket(cell))
    }

    /// The numbers of the cells of a leaf that have `fingerprint`.
    #[inline(always)]
    pub fn cells_with(self, lanes: impl Lanes, fingerprint: Fingerprint) -> Slots {
        let [first, second] = fingerprint.bytes();
        let columns = &self.leaf().fingerprints;
        lanes.equal(&columns[0], first) & lanes.equal(&columns[1], second)
    }

    /// What a leaf holds at `slot` besides the item.
    pub fn slot_at(self, slot: usize) -> Slot {
        let cell = self.cell(slot).0.index();
        let [first, second] = &self.leaf().fingerprints;
        let fingerprint = Fingerprint::of_bytes([first[cell], second[cell]]);
        Slot { branch: self.trie().branch(slot), fingerprint, is_prefix_key: self.has_prefix_key_at(slot) }
    }

    /// Starts loading what a search of an inner node reads, with all heads if it is wanted `whole`.
    #[inline(always)]
    pub fn prefetch_inner(self, whole: bool) {
        let end = if whole { size_of::<Inner>() + USUAL_LEN * size_of::<Head>() } else { offset_of!(Inner, sizes) };
        prefetch_lines(self.link.to(), size_of::<WordColumn>()..end);
    }

    /// Starts loading the fingerprints of a leaf.
    #[inline(always)]
    pub fn prefetch_fingerprints(self) {
        prefetch_lines(self.link.to(), offset_of!(Leaf, fingerprints)..size_of::<Leaf>());
    }
}

impl lcp_tree::Node for Node<'_> {
    type Tag = ();

    #[inline(always)]
    fn level(self) -> usize {
        (self.stamp % WIDTH as u64) as usize
    }

    #[inline(always)]
    fn len(self) -> usize {
        self.header().len as usize
    }

    #[inline(always)]
    fn parent(self) -> Option<Self> {
        Some(self.follow(self.header().parent?, 1))
    }

    #[inline(always)]
    fn is_sibling_of(self, other: Self) -> bool {
        self.header().parent == other.header().parent
    }

    #[inline(always)]
    fn slot(self) -> usize {
        self.header().slot as usize
    }

    #[inline(always)]
    fn next(self) -> Option<Self> {
        Some(self.follow(self.header().neighbours[1]?, 0))
    }

    #[inline(always)]
    fn child(self, slot: usize) -> Self {
        self.follow(self.inner().children[slot % WIDTH].expect("the slot is in use"), -1)
    }

    #[inline(always)]
    fn sizes(&self) -> &WordColumn {
        &self.inner().sizes
    }

    #[inline(always)]
    fn number(self) -> u32 {
        self.header().number.load(Relaxed)
    }

    #[inline(always)]
    fn least(self, lanes: impl Lanes, slots: Range<usize>) -> TaggedLcp<()> {
        TaggedLcp { lcp: self.trie().least(lanes, slots), tag: () }
    }

    #[inline(always)]
    fn below(self, lanes: impl Lanes, limit: u32) -> Slots {
        self.trie().below(lanes, limit)
    }

    #[inline(always)]
    fn prefetch(self) {
        prefetch_lines(self.link.to(), size_of::<WordColumn>()..size_of::<Leaf>());
    }
}

impl Entry<Node<'_>> {
    /// The place of this entry, or of the one after the leaf if the slot is one past its last.
    #[inline(always)]
    pub fn place(self) -> Place {
        self.leaf.place(self.slot)
    }

    #[inline(always)]
    pub fn cell(self) -> CellId {
        self.leaf.cell(self.slot)
    }
}
