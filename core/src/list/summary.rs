//! What makes a range minimum O(1), and how it is kept fresh.
//!
//! Climbing from two buckets to their lowest common ancestor would take O(height). So each parent of buckets has a
//! *summary*, which lists its ancestors. For each ancestor it also holds the *side minima*: the least lcps under that
//! ancestor to the left of the summarised node, and to its right.
//!
//! ```text
//!                  ┌───── lowest common ancestor ─────┐
//!             ancestor of P      children between     ancestor of Q
//!           ┌──────┴─────────┐   ┌──────┴───────┐   ┌────────┴─────┐
//!            … P  right minimum                      left minimum  Q …
//! ```
//!
//! The least lcp between P and Q is then the least of three values: two from their summaries, and one from a scan of
//! one node.
//!
//! A change to a high node would outdate the summaries of all nodes below it, which are too many to rewrite at once. So
//! the node only records the time of the change, and a summary made before that time counts as *stale*. Each later
//! update then repairs the summaries under one node. A query that meets a stale summary climbs the tree instead.

use super::{List, Mode, Node, Place, TaggedLcp};
use crate::arena::{NONE, Segments};
use crate::kernel::narrow::{Detect, Lanes, WIDTH};

/// Summaries cover this many levels, from 2 up. That is every level below the root of the highest list.
pub(super) const LEVELS: usize = 6;

/// The least values to the left and to the right of a node, within one of its ancestors.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct SideMinima<T> {
    pub left: TaggedLcp<T>,
    pub right: TaggedLcp<T>,
}

impl<Tag: Copy + Default> SideMinima<Tag> {
    #[inline(always)]
    pub fn none() -> Self {
        Self { left: TaggedLcp::infinite(), right: TaggedLcp::infinite() }
    }

    /// The side minima of the child at `slot` within `parent`.
    #[inline(always)]
    pub fn within<T, M: Mode<Tag = Tag>>(lanes: impl Lanes, parent: Node<'_, T, M>, slot: usize) -> Self {
        Self { left: parent.least(lanes, 0..slot), right: parent.least(lanes, slot + 1..parent.len()) }
    }

    /// The side minima within a higher ancestor, given the `outer` ones of the present ancestor within that.
    #[inline(always)]
    pub fn and(self, outer: Self) -> Self {
        Self { left: outer.left.min(self.left), right: self.right.min(outer.right) }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(C)]
pub(super) struct Summary<T> {
    /// The time at which this was worked out.
    pub made: u64,
    /// The numbers of the ancestors, from the parent up.
    pub ancestors: [u32; LEVELS],
    /// The side minima within each of those ancestors.
    pub minima: [SideMinima<T>; LEVELS],
}

impl<Tag: Copy + Default> Summary<Tag> {
    fn blank() -> Self {
        Self { made: 0, ancestors: [NONE; LEVELS], minima: [SideMinima::none(); LEVELS] }
    }

    /// The part of a summary that all children of `parent` share.
    fn above<T, M: Mode<Tag = Tag>>(mut parent: Node<'_, T, M>, made: u64) -> Self {
        let mut summary = Self { made, ..Self::blank() };
        summary.ancestors[0] = parent.number();
        for level in 1..LEVELS {
            let Some(ancestor) = parent.parent() else { break };
            summary.ancestors[level] = ancestor.number();
            summary.minima[level] = summary.minima[level - 1].and(SideMinima::within(Detect, ancestor, parent.slot()));
            parent = ancestor;
        }
        summary
    }

    fn for_child<T, M: Mode<Tag = Tag>>(&self, parent: Node<'_, T, M>, slot: usize) -> Self {
        let near = SideMinima::within(Detect, parent, slot);
        Self { minima: self.minima.map(|far| near.and(far)), ..*self }
    }

    /// The true summary of a node at level 1.
    pub fn of<T, M: Mode<Tag = Tag>>(node: Node<'_, T, M>, made: u64) -> Self {
        node.parent().map_or_else(Self::blank, |parent| Self::above(parent, made).for_child(parent, node.slot()))
    }
}

/// What is kept for one inner node.
#[derive(Clone, Copy)]
pub(super) struct Record<T> {
    /// Summaries made before this time are wrong about this node.
    pub changed: u64,
    /// Whether the node is among those that await repair.
    pub queued: bool,
    /// The node's own summary, if it is at level 1.
    pub summary: Summary<T>,
}

pub(super) struct Summaries<T> {
    /// By the number of the node.
    pub records: Segments<Record<T>>,
    /// The nodes under which summaries await repair.
    stale: Segments<u32>,
    /// The number of changes so far, which serves as the time.
    clock: u64,
}

impl<Tag: Copy + Default> Summaries<Tag> {
    /// Fresh summaries for `inners`, which come in the order of their numbers.
    pub fn of<'a, T: 'a, M: Mode<Tag = Tag>>(inners: impl Iterator<Item = Node<'a, T, M>>) -> Self {
        let summaries = inners.map(|node| if node.level() == 1 { Summary::of(node, 0) } else { Summary::blank() });
        let records = summaries.map(|summary| Record { changed: 0, queued: false, summary }).collect();
        Self { records, stale: Segments::new(), clock: 0 }
    }

    /// Whether no repair is due.
    #[inline(always)]
    pub fn are_fresh(&self) -> bool {
        self.stale.is_empty()
    }

    pub fn make_room_for(&mut self, number: u32) {
        if number as usize == self.records.len() {
            self.records.push(Record { changed: 0, queued: false, summary: Summary::blank() });
        }
    }

    /// Makes stale, in O(1), what every summary says about the node `number`.
    pub fn outdate(&mut self, number: u32) {
        self.clock += 1;
        self.records[number].changed = self.clock;
    }

    fn enqueue(&mut self, number: u32) {
        if !std::mem::replace(&mut self.records[number].queued, true) {
            self.stale.push(number);
        }
    }
}

impl<T, M: Mode> List<T, M> {
    /// Updates the summaries after the inner node of `at` has gained or lost slots, or an lcp has crossed one of its
    /// ends.
    ///
    /// A node at level 1 gets its new summary at once. A higher node is queued for repair.
    #[inline]
    pub(super) fn renew_summaries(&mut self, at: Place) {
        let Some(clock) = self.summaries().map(|summaries| summaries.clock) else { return };
        let node = self.node(at);
        if node.level() == 0 {
            return;
        }
        let (number, summary) = (node.number(), (node.level() == 1).then(|| Summary::of(node, clock)));
        let Some(summaries) = self.summaries_mut() else { return };
        if let Some(summary) = summary {
            summaries.records[number].summary = summary;
        } else {
            summaries.outdate(number);
            summaries.enqueue(number);
        }
    }

    /// Updates the summaries after an lcp has crossed from the node of `left` to the next node at its level, `right`.
    ///
    /// For any other node the lcp stays on the same side, so nothing changes within an ancestor that holds both.
    pub(super) fn outdate_edge(&mut self, left: Place, right: Place) {
        let parents = self.node(left).parent().zip(self.node(right).parent());
        if let Some((a, b)) = parents.filter(|(a, b)| a != b && self.has_tables()) {
            let (a, b) = (a.place(0), b.place(0));
            // The higher nodes go first, so that the two summaries that are made now are fresh.
            self.outdate_edge(a, b);
            self.renew_summaries(a);
            self.renew_summaries(b);
        }
    }

    /// Repairs the summaries under one queued node, in O(1). Returns whether any node was queued.
    #[inline(always)]
    pub(super) fn repair(&mut self) -> bool {
        self.summaries_mut()
            .and_then(|summaries| summaries.stale.pop())
            .map(|number| self.repair_under(number))
            .is_some()
    }

    /// Does all the repairs that are due. Bulk work ends with this, as no later update may come to do them.
    pub fn finish_repairs(&mut self) {
        while self.repair() {}
    }

    /// Rewrites the summaries of a node's children if they are at level 1, and otherwise queues the children in their
    /// turn.
    #[inline(never)]
    fn repair_under(&mut self, number: u32) {
        let clock = self.summaries().map_or(0, |summaries| summaries.clock);
        let mut children = [None; WIDTH];
        // The node may have gone since it was queued, and its number may be another's.
        if let Some(node) = self.numbered(number).filter(|node| node.level() > 1) {
            let above = (node.level() == 2).then(|| Summary::above(node, clock));
            for (slot, child) in node.children().enumerate() {
                children[slot] = Some((child.number(), above.map(|above| above.for_child(node, slot))));
            }
        }
        let Some(summaries) = self.summaries_mut() else { return };
        summaries.records[number].queued = false;
        for (child, summary) in children.into_iter().flatten() {
            match summary {
                Some(summary) => summaries.records[child].summary = summary,
                None => summaries.enqueue(child),
            }
        }
    }
}
