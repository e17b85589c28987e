//! What makes a range minimum O(1), and how it is kept fresh.
//!
//! Climbing from two leaves to their lowest common ancestor would take O(height). So each parent of leaves has a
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

use super::{Node, Numbered, TaggedLcp};
use crate::arena::{NONE, Segments};
use crate::kernel::Vectors;

/// Summaries cover this many levels, from 2 up. That is every level below the root of the highest tree.
const LEVELS: usize = 6;

/// The least values to the left and to the right of a node, within one of its ancestors.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct SideMinima<T> {
    pub left: TaggedLcp<T>,
    pub right: TaggedLcp<T>,
}

impl<T: Copy + Default> SideMinima<T> {
    #[inline(always)]
    pub fn none() -> Self {
        Self { left: TaggedLcp::infinite(), right: TaggedLcp::infinite() }
    }

    /// The side minima of the child at `slot` within `parent`.
    pub fn within(vectors: Vectors, parent: impl Node<Tag = T>, slot: usize) -> Self {
        Self { left: parent.least(vectors, 0..slot), right: parent.least(vectors, slot + 1..parent.len()) }
    }

    /// The side minima within a higher ancestor, given the `outer` ones of the present ancestor within that.
    #[inline(always)]
    pub fn and(self, outer: Self) -> Self {
        Self { left: outer.left.min(self.left), right: self.right.min(outer.right) }
    }
}

/// An ancestor of a summarised node, with the side minima of that node within it.
#[derive(Clone, Copy)]
pub(super) struct Ancestor<N: Node> {
    pub node: N,
    pub minima: SideMinima<N::Tag>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(C)]
struct Summary<T> {
    /// The time at which this was worked out.
    made: u64,
    /// The numbers of the ancestors, from the parent up.
    ancestors: [u32; LEVELS],
    /// The side minima within each of those ancestors.
    minima: [SideMinima<T>; LEVELS],
}

impl<T: Copy + Default> Summary<T> {
    fn blank() -> Self {
        Self { made: 0, ancestors: [NONE; LEVELS], minima: [SideMinima::none(); LEVELS] }
    }

    /// The part of a summary that all children of `parent` share.
    fn above(vectors: Vectors, mut parent: impl Node<Tag = T>, made: u64) -> Self {
        let mut summary = Self { made, ..Self::blank() };
        summary.ancestors[0] = parent.number();
        for level in 1..LEVELS {
            let Some(ancestor) = parent.parent() else { break };
            summary.ancestors[level] = ancestor.number();
            summary.minima[level] = summary.minima[level - 1].and(SideMinima::within(vectors, ancestor, parent.slot()));
            parent = ancestor;
        }
        summary
    }

    fn for_child(&self, vectors: Vectors, parent: impl Node<Tag = T>, slot: usize) -> Self {
        let near = SideMinima::within(vectors, parent, slot);
        Self { minima: self.minima.map(|far| near.and(far)), ..*self }
    }

    /// The true summary of a node at level 1.
    fn of(vectors: Vectors, node: impl Node<Tag = T>, made: u64) -> Self {
        let Some(parent) = node.parent() else { return Self::blank() };
        Self::above(vectors, parent, made).for_child(vectors, parent, node.slot())
    }
}

/// What is kept for one inner node.
#[derive(Clone, Copy)]
struct Record<T> {
    /// Summaries made before this time are wrong about this node.
    changed: u64,
    /// Whether the node is among those that await repair.
    is_queued: bool,
    /// The node's own summary, if it is at level 1.
    summary: Summary<T>,
}

/// The summaries of one tree.
#[derive(Clone)]
pub struct Summaries<T> {
    pub(super) vectors: Vectors,
    /// By the number of the node.
    records: Segments<Record<T>>,
    /// The nodes under which summaries await repair.
    stale: Segments<u32>,
    /// The number of changes so far, which serves as the time.
    clock: u64,
}

impl<T: Copy + Default + PartialEq + std::fmt::Debug> Summaries<T> {
    /// Those of a tree that has no inner node.
    pub const fn new(vectors: Vectors) -> Self {
        Self { vectors, records: Segments::new(), stale: Segments::new(), clock: 0 }
    }

    /// Fresh summaries for the tree of `root`, in O(n).
    pub fn of(vectors: Vectors, root: impl Node<Tag = T>) -> Self {
        let mut summaries = Self::new(vectors);
        let mut waiting = Vec::from_iter((root.level() > 0).then_some(root));
        while let Some(node) = waiting.pop() {
            let record = summaries.record_mut(node.number());
            if node.level() == 1 {
                record.summary = Summary::of(vectors, node, 0);
            } else {
                waiting.extend(node.children());
            }
        }
        summaries
    }

    fn record_mut(&mut self, number: u32) -> &mut Record<T> {
        while self.records.len() <= number as usize {
            self.records.push(Record { changed: 0, is_queued: false, summary: Summary::blank() });
        }
        &mut self.records[number]
    }

    /// Whether no repair is due.
    #[inline(always)]
    pub fn are_fresh(&self) -> bool {
        self.stale.is_empty()
    }

    /// Makes stale, in O(1), what every summary says about the node `number`. A node that is freed needs this.
    pub fn outdate(&mut self, number: u32) {
        self.clock += 1;
        self.record_mut(number).changed = self.clock;
    }

    fn enqueue(&mut self, number: u32) {
        if !std::mem::replace(&mut self.record_mut(number).is_queued, true) {
            self.stale.push(number);
        }
    }

    /// Takes note that `node` has gained or lost slots, or that an lcp has crossed one of its ends.
    ///
    /// A node at level 1 gets its new summary at once. A higher node is queued for repair.
    pub fn renew(&mut self, node: impl Node<Tag = T>) {
        match node.level() {
            0 => {}
            1 => self.record_mut(node.number()).summary = Summary::of(self.vectors, node, self.clock),
            _ => {
                self.outdate(node.number());
                self.enqueue(node.number());
            }
        }
    }

    /// Takes note that an lcp has crossed from the node `left` to the next one at its level, `right`.
    ///
    /// For any other node the lcp stays on the same side, so nothing changes within an ancestor that holds both. The
    /// depth of the recursion is the height.
    pub fn renew_edge<N: Node<Tag = T>>(&mut self, left: N, right: N) {
        if let Some((left, right)) = left.parent().zip(right.parent())
            && left != right
        {
            // The higher nodes go first, so that the two summaries that are made now are fresh.
            self.renew_edge(left, right);
            self.renew(left);
            self.renew(right);
        }
    }

    /// Takes one queued node, in O(1). It rewrites the summaries of its children if they are at level 1, and otherwise
    /// queues the children in their turn.
    #[inline(never)]
    pub fn repair(&mut self, tree: impl Numbered<Node: Node<Tag = T>>) {
        let Some(number) = self.stale.pop() else { return };
        self.records[number].is_queued = false;
        // The node may have gone since it was queued, and its number may be another's.
        match tree.numbered(number) {
            Some(node) if node.level() == 2 => {
                let above = Summary::above(self.vectors, node, self.clock);
                for slot in 0..node.len() {
                    self.record_mut(node.child_number(slot)).summary = above.for_child(self.vectors, node, slot);
                }
            }
            Some(node) if node.level() > 2 => (0..node.len()).for_each(|slot| self.enqueue(node.child_number(slot))),
            _ => {}
        }
    }

    /// Does all the repairs that are due. Bulk work ends with this, as no later update may come to do them.
    pub fn finish_repairs(&mut self, tree: impl Numbered<Node: Node<Tag = T>>) {
        while !self.are_fresh() {
            self.repair(tree);
        }
    }

    /// The two siblings that are ancestors of two nodes at level 1, which are not siblings themselves. It takes O(1), and
    /// fails if a summary that it needs is stale.
    #[inline(always)]
    pub(super) fn meet<N: Node<Tag = T>>(
        &self,
        tree: impl Numbered<Node = N>,
        nodes: [N; 2],
    ) -> Option<[Ancestor<N>; 2]> {
        let summaries = [&self.records.get(nodes[0].number())?.summary, &self.records.get(nodes[1].number())?.summary];
        // A stale summary may name the wrong ancestors. So the level is only a guess, until the times and the parents
        // below confirm it.
        let differs = |&level: &usize| summaries[0].ancestors[level] != summaries[1].ancestors[level];
        let level = (0..LEVELS.min(tree.height() - 2)).rfind(differs)?;
        let ancestor = |summary: &Summary<T>| {
            let number = summary.ancestors[level];
            let is_fresh = self.are_fresh() || self.records.get(number)?.changed <= summary.made;
            is_fresh.then_some(Ancestor { node: tree.numbered(number)?, minima: summary.minima[level] })
        };
        let ancestors = [ancestor(summaries[0])?, ancestor(summaries[1])?];
        ancestors[0].node.is_sibling_of(ancestors[1].node).then_some(ancestors)
    }

    /// Panics unless the summary of `node`, at level 1 of a tree of `height`, is right or awaits repair.
    pub(super) fn check(&self, node: impl Node<Tag = T>, height: usize) {
        // No query asks about the root.
        for level in 0..LEVELS.min(height.saturating_sub(2)) {
            let summary = &self.records[node.number()].summary;
            let truth = Summary::of(self.vectors, node, 0);
            if self.records.get(summary.ancestors[level]).is_some_and(|ancestor| ancestor.changed <= summary.made) {
                assert_eq!(summary.ancestors[level], truth.ancestors[level], "a fresh summary is right");
                assert_eq!(summary.minima[level], truth.minima[level], "a fresh summary is right");
            } else {
                let mut above = std::iter::successors(node.parent(), |inner| inner.parent());
                let is_queued = |number: u32| self.records.get(number).is_some_and(|record| record.is_queued);
                assert!(above.any(|inner| is_queued(inner.number())), "a stale summary awaits repair");
            }
        }
    }
}
