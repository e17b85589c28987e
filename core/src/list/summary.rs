//! What each bucket remembers of its ancestors, and how that is kept fresh.
//!
//! When an inner node splits, merges, or has a value cross its edge, it records the time. That
//! makes stale, in O(1), what every summary below says about it. Each later update then repairs
//! the summaries under one node, which is far faster than they can go stale.

use std::ops::Range;

use super::{List, Low, Mode};
use crate::kernel::{Detect, Lanes};
use crate::storage::NONE;

/// Summaries cover this many levels, which is enough for 2^32 entries at the usual fill.
pub(super) const LEVELS: usize = 6;

/// The least values to the left and to the right of a bucket, within one of its ancestors.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Flanks<T> {
    pub left: Low<T>,
    pub right: Low<T>,
}

impl<T: Copy + Default> Flanks<T> {
    #[inline(always)]
    pub fn none() -> Self {
        Self { left: Low::infinite(), right: Low::infinite() }
    }

    #[inline(always)]
    pub fn min(self, other: Self) -> Self {
        Self { left: self.left.min(other.left), right: self.right.min(other.right) }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(C)]
pub(super) struct Summary<T> {
    pub made: u64,
    /// From the parent up, and `NONE` above the root.
    pub ancestors: [u32; LEVELS],
    pub flanks: [Flanks<T>; LEVELS],
}

impl<T: Copy + Default> Summary<T> {
    pub fn new() -> Self {
        Self { made: 0, ancestors: [NONE; LEVELS], flanks: [Flanks::none(); LEVELS] }
    }
}

impl<C, M: Mode> List<C, M> {
    /// The least values in `inner` on each side of `slot`.
    #[inline(always)]
    pub(super) fn flanks(&self, lanes: impl Lanes, inner: u32, slot: usize) -> Flanks<M::Tag> {
        let inner = &self.inners[inner];
        Flanks { left: inner.least(lanes, 0..slot), right: inner.least(lanes, slot + 1..inner.len()) }
    }

    /// Declares stale what summaries say about `inner`, and queues their repair.
    pub(super) fn outdate(&mut self, inner: u32) {
        self.clock += 1;
        self.inners[inner].links.changed = self.clock;
        self.enqueue(inner);
    }

    /// Deals with a value that crossed from the bucket `left` to the next one, `right`.
    /// To any other bucket that makes no difference within an ancestor that holds both.
    pub(super) fn outdate_edge(&mut self, left: u32, right: u32) {
        let (mut a, mut b) = (self.buckets[left].parent, self.buckets[right].parent);
        while a != b {
            self.outdate(a);
            self.outdate(b);
            (a, b) = (self.inners[a].parent, self.inners[b].parent);
        }
        self.summarise_pair(left, right);
    }

    fn enqueue(&mut self, inner: u32) {
        if !std::mem::replace(&mut self.inners[inner].links.queued, true) {
            self.stale.push(inner);
        }
    }

    /// Does one node's share of the repairs that are due.
    #[inline]
    pub(super) fn repair(&mut self) {
        if let Some(inner) = self.stale.pop() {
            self.repair_under(inner);
        }
    }

    fn repair_under(&mut self, inner: u32) {
        let node = &mut self.inners[inner];
        node.links.queued = false;
        let (children, len) = (node.ids, node.len());
        if node.links.level > 1 {
            children[..len].iter().for_each(|&child| self.enqueue(child));
        } else if len > 0 {
            self.summarise(inner, 0..len);
        }
    }

    /// Renews the summaries of two buckets, which are the same or next to each other.
    pub(super) fn summarise_pair(&mut self, left: u32, right: u32) {
        let [(first, start), (second, end)] = [left, right].map(|bucket| {
            let parent = self.buckets[bucket].parent;
            (parent, self.inners[parent].slot_of(Detect, bucket))
        });
        if first == second {
            self.summarise(first, start..end + 1);
        } else {
            self.summarise(first, start..start + 1);
            self.summarise(second, end..end + 1);
        }
    }

    /// Renews the summaries of some children of `parent`.
    fn summarise(&mut self, parent: u32, slots: Range<usize>) {
        let above = self.summary_above(parent);
        for slot in slots {
            let bucket = self.inners[parent].ids[slot];
            self.summaries[bucket] = self.summary_of(&above, slot);
        }
    }

    /// The part of a summary that all children of `parent` share.
    pub(super) fn summary_above(&self, parent: u32) -> Summary<M::Tag> {
        let mut summary = Summary { made: self.clock, ..Summary::new() };
        summary.ancestors[0] = parent;
        for level in 1..LEVELS.min(self.height()) {
            let child = summary.ancestors[level - 1];
            let ancestor = self.inners[child].parent;
            let flanks = self.flanks(Detect, ancestor, self.inners[ancestor].slot_of(Detect, child));
            summary.ancestors[level] = ancestor;
            summary.flanks[level] = summary.flanks[level - 1].min(flanks);
        }
        summary
    }

    pub(super) fn summary_of(&self, above: &Summary<M::Tag>, slot: usize) -> Summary<M::Tag> {
        let near = self.flanks(Detect, above.ancestors[0], slot);
        Summary { flanks: above.flanks.map(|far| near.min(far)), ..*above }
    }
}
