//! A view of a node, and of an entry.

use std::ops::Range;

use super::layout::{Common, Hook};
use super::{Bucket, Columns, Entry, Inner, List, Mode, Place};
use crate::arena::NONE;
use crate::kernel::{Lanes, Slots, WIDTH, WordColumn, prefetch, prefetch_all};
use crate::lcp_tree::{self, Node as _, Numbered, TaggedLcp};

/// A node of either kind, by name. Buckets and inner nodes are numbered apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct NodeId {
    pub number: u32,
    pub level: u32,
}

enum Kind<'a, M: Mode> {
    Bucket(&'a Bucket<M>),
    Inner(&'a Inner<M>),
}

/// A borrowed node of either kind.
pub struct Node<'a, M: Mode> {
    list: &'a List<M>,
    kind: Kind<'a, M>,
    /// That of a bucket is read only when it is needed.
    hook: Option<Hook>,
    pub(super) id: NodeId,
}

impl<M: Mode> List<M> {
    /// The root, unless there has never been an entry.
    #[inline(always)]
    pub fn root(&self) -> Option<Node<'_, M>> {
        (self.root != NONE).then(|| self.node(NodeId { number: self.root, level: self.height as u32 }))
    }

    /// The bucket that has `number`, if there is one. One that has been freed is empty.
    #[inline(always)]
    pub fn bucket(&self, number: u32) -> Option<Node<'_, M>> {
        let kind = Kind::Bucket(self.buckets.get(number)?);
        Some(Node { list: self, kind, hook: None, id: NodeId { number, level: 0 } })
    }

    #[inline(always)]
    fn inner(&self, id: NodeId) -> Option<Node<'_, M>> {
        let inner = self.inners.get(id.number)?;
        Some(Node { list: self, kind: Kind::Inner(inner), hook: Some(inner.common.hook), id })
    }

    #[inline(always)]
    pub(super) fn node(&self, id: NodeId) -> Node<'_, M> {
        let node = if id.level == 0 { self.bucket(id.number) } else { self.inner(id) };
        node.expect("a number leads to its node")
    }

    /// Starts loading the bucket that has `number`, if there is one.
    #[inline(always)]
    pub fn prefetch_bucket(&self, number: u32) {
        if let Some(bucket) = self.buckets.get(number) {
            prefetch_all(bucket);
        }
    }

    /// Starts loading what an insertion into the bucket that has `number` changes in its parent.
    #[inline(always)]
    pub fn prefetch_ledger(&self, number: u32) {
        if let Some(hook) = self.hooks.get(number)
            && let Some(ledger) = self.ledgers.get(hook.parent())
        {
            prefetch(&ledger.hook);
            prefetch(&ledger.sizes[hook.slot()]);
        }
    }

    /// Starts loading the hook of the bucket that has `number`, if there is one.
    #[inline(always)]
    pub fn prefetch_hook(&self, number: u32) {
        self.hooks.get(number).into_iter().for_each(|hook| prefetch(hook));
    }
}

impl<'a, M: Mode> Node<'a, M> {
    #[inline(always)]
    fn common(self) -> &'a Common<M::Tag> {
        match self.kind {
            Kind::Bucket(bucket) => &bucket.common,
            Kind::Inner(inner) => &inner.common,
        }
    }

    #[inline(always)]
    fn hook(self) -> Hook {
        self.hook.unwrap_or_else(|| self.list.hooks[self.id.number])
    }

    /// The lcp of each slot.
    #[inline(always)]
    pub fn lcps(self) -> &'a WordColumn {
        &self.common().lcps
    }

    /// The id in each slot of a bucket.
    #[inline(always)]
    pub fn ids(self) -> &'a WordColumn {
        debug_assert!(self.level() == 0);
        &self.common().members
    }

    /// The mode's columns of a bucket.
    #[inline(always)]
    pub fn bucket_columns(self) -> &'a M::BucketColumns {
        let Kind::Bucket(bucket) = self.kind else { unreachable!("the node is a bucket") };
        &bucket.columns
    }

    /// The mode's columns of an inner node.
    #[inline(always)]
    pub fn inner_columns(self) -> &'a M::InnerColumns {
        let Kind::Inner(inner) = self.kind else { unreachable!("the node is an inner one") };
        &inner.columns
    }

    /// The slots in use.
    #[inline(always)]
    pub fn used(self) -> Slots {
        Slots::before(self.len())
    }

    /// The bucket before this one.
    #[inline(always)]
    pub fn previous(self) -> Option<Self> {
        self.list.bucket(self.common().previous)
    }

    /// The entry at `slot` of a bucket.
    #[inline(always)]
    pub fn entry(self, slot: usize) -> Entry<'a, M> {
        Entry { leaf: self, slot }
    }

    /// The entry at `slot` of a bucket, or the first of the next bucket if that is one past the last.
    #[inline(always)]
    pub fn entry_from(self, slot: usize) -> Option<Entry<'a, M>> {
        if slot < self.len() { Some(self.entry(slot)) } else { Some(self.next()?.entry(0)) }
    }

    /// The entry of a bucket that has `id`.
    #[inline(always)]
    pub fn find(self, lanes: impl Lanes, id: u32) -> Option<Entry<'a, M>> {
        let slot = lanes.equal_words(self.ids(), id).lowest_or(WIDTH);
        (slot < self.len()).then(|| self.entry(slot))
    }

    /// Starts loading the columns that the list itself keeps in a node, and the first line of the others.
    #[inline(always)]
    pub fn prefetch_common(self) {
        prefetch_all(self.common());
    }

    /// Starts loading all of a bucket.
    #[inline(always)]
    pub fn prefetch_bucket(self) {
        if let Kind::Bucket(bucket) = self.kind {
            prefetch_all(bucket);
        }
    }

    /// Starts loading the id or the child at `slot`.
    #[inline(always)]
    pub fn prefetch_member(self, slot: usize) {
        prefetch(&self.common().members[slot % WIDTH]);
    }

    /// Starts loading the length of an inner node, and the sizes of its children.
    #[inline(always)]
    pub fn prefetch_sizes(self) {
        prefetch(&self.common().len);
        prefetch_all(self.sizes());
    }
}

impl<M: Mode> lcp_tree::Node for Node<'_, M> {
    type Tag = M::Tag;

    #[inline(always)]
    fn level(self) -> usize {
        self.id.level as usize
    }

    #[inline(always)]
    fn len(self) -> usize {
        self.common().len()
    }

    #[inline(always)]
    fn parent(self) -> Option<Self> {
        self.list.inner(NodeId { number: self.hook().parent(), level: self.id.level + 1 })
    }

    #[inline(always)]
    fn ready_to_climb(self) -> Self {
        Self { hook: Some(self.hook()), ..self }
    }

    #[inline(always)]
    fn is_sibling_of(self, other: Self) -> bool {
        self.hook().parent() == other.hook().parent()
    }

    #[inline(always)]
    fn slot(self) -> usize {
        self.hook().slot()
    }

    #[inline(always)]
    fn next(self) -> Option<Self> {
        self.list.bucket(self.common().next)
    }

    #[inline(always)]
    fn is_last_leaf(self) -> bool {
        self.id == NodeId { number: self.list.last_bucket, level: 0 }
    }

    #[inline(always)]
    fn child(self, slot: usize) -> Self {
        let id = NodeId { number: self.common().members.get(slot), level: self.id.level - 1 };
        let kind = match id.level {
            0 => Kind::Bucket(&self.list.buckets[id.number]),
            _ => Kind::Inner(&self.list.inners[id.number]),
        };
        Self { kind, hook: Some(Hook::new(self.id.number, slot)), id, ..self }
    }

    #[inline(always)]
    fn child_number(self, slot: usize) -> u32 {
        self.common().members.get(slot)
    }

    #[inline(always)]
    fn sizes(&self) -> &WordColumn {
        debug_assert!(self.level() > 0);
        &self.list.ledgers[self.id.number].sizes
    }

    #[inline(always)]
    fn number(self) -> u32 {
        self.id.number
    }

    #[inline(always)]
    fn least(self, lanes: impl Lanes, slots: Range<usize>) -> TaggedLcp<M::Tag> {
        let lcp = lanes.least(self.lcps(), slots.clone());
        if size_of::<M::Tag>() == 0 {
            return TaggedLcp::from(lcp);
        }
        let last = (lanes.equal_words(self.lcps(), lcp) & Slots::range(slots)).highest_or_zero();
        TaggedLcp {
            lcp,
            tag: std::hint::select_unpredictable(lcp == u32::MAX, M::Tag::default(), self.common().tags.get(last)),
        }
    }

    #[inline(always)]
    fn below(self, lanes: impl Lanes, limit: u32) -> Slots {
        lanes.below(self.lcps(), limit)
    }

    #[inline(always)]
    fn prefetch(self) {
        self.prefetch_common();
    }
}

impl<'a, M: Mode> Numbered for &'a List<M> {
    type Node = Node<'a, M>;

    #[inline(always)]
    fn height(self) -> usize {
        self.height
    }

    #[inline(always)]
    fn numbered(self, number: u32) -> Option<Node<'a, M>> {
        let inner = self.inners.get(number).filter(|inner| inner.common.len > 0)?;
        let id = NodeId { number, level: inner.common.level.into() };
        Some(Node { list: self, kind: Kind::Inner(inner), hook: Some(inner.common.hook), id })
    }
}

impl<'a, M: Mode> Entry<'a, M> {
    /// Its id.
    #[inline(always)]
    pub fn id(self) -> u32 {
        self.leaf.ids().get(self.slot)
    }

    /// Its lcp with the entry before.
    #[inline(always)]
    pub fn tagged_lcp(self) -> TaggedLcp<M::Tag> {
        self.leaf.common().tagged_lcp(self.slot)
    }

    /// What the mode keeps for it.
    #[inline(always)]
    pub fn value(self) -> <M::BucketColumns as Columns>::Value {
        self.leaf.bucket_columns().get(self.slot)
    }

    /// Where it is, without a borrow of the list.
    #[inline(always)]
    pub fn place(self) -> Place {
        Place { bucket: self.leaf.id.number, slot: self.slot as u32 }
    }

    /// The entry after it.
    #[inline(always)]
    pub fn next(self) -> Option<Self> {
        self.leaf.entry_from(self.slot + 1)
    }

    /// The entry before it.
    #[inline(always)]
    pub fn previous(self) -> Option<Self> {
        match self.slot.checked_sub(1) {
            Some(slot) => Some(self.leaf.entry(slot)),
            None => self.leaf.previous().map(Node::last_entry),
        }
    }
}

impl<M: Mode> Clone for Kind<'_, M> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<M: Mode> Copy for Kind<'_, M> {}

impl<M: Mode> Clone for Node<'_, M> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<M: Mode> Copy for Node<'_, M> {}

impl<M: Mode> PartialEq for Node<'_, M> {
    #[inline(always)]
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id
    }
}

impl<M: Mode> Eq for Node<'_, M> {}
