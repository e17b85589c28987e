//! The steps that splits and merges share. A node is named by its level and number; buckets are level 0.

use super::node::{Addresses, Child, Separator};
use super::{List, Low, Mode, Payload};
use crate::kernel::{Detect, Lanes, span};
use crate::storage::NONE;

impl<C: Payload<M>, M: Mode> List<C, M> {
    pub(super) fn node_len(&self, level: u32, node: u32) -> usize {
        if level == 0 { self.buckets[node].len() } else { self.inners[node].len() }
    }

    pub(super) fn set_parent(&mut self, level: u32, node: u32, parent: u32) {
        *if level == 0 { &mut self.buckets[node].parent } else { &mut self.inners[node].parent } = parent;
    }

    /// The minimum and the last entry under a node.
    fn outline(&self, level: u32, node: u32) -> (Low<M::Tag>, Separator) {
        if level > 0 {
            let inner = &self.inners[node];
            return (inner.least(Detect, 0..inner.len()), inner.column.separators[inner.len() - 1]);
        }
        if node == self.last {
            return (Low::default(), Separator { id: NONE, bucket: NONE });
        }
        let bucket = &self.buckets[node];
        let separator = Separator { id: bucket.ids[bucket.len() - 1], bucket: node };
        (bucket.least(Detect, 0..bucket.len()), separator)
    }

    /// All that its parent should know of a node.
    pub(super) fn describe(&self, level: u32, node: u32) -> (Low<M::Tag>, Child<M::Fence>) {
        let (low, separator) = self.outline(level, node);
        let size = match level {
            _ if !M::RANKED => 0,
            0 => self.buckets[node].len() as u32,
            _ => Detect.total(&self.inners[node].column.sizes, span(0..self.inners[node].len())),
        };
        let last = self.buckets.get(separator.bucket);
        let (digit, fence) = last.map(|bucket| bucket.column.fence(low.lcp)).unwrap_or_default();
        let fork = [low.lcp.try_into().unwrap_or(u8::MAX), digit];
        let addresses = Addresses {
            items: if level == 0 { self.buckets[node].column.address() } else { 0 },
            digits: last.map_or(0, |bucket| bucket.column.last_address()),
        };
        (low, Child { size, separator, fork, fence, addresses })
    }

    /// Rewrites what `parent` knows of its child at `slot`.
    pub(super) fn redescribe(&mut self, level: u32, parent: u32, slot: usize) {
        let node = self.inners[parent].ids[slot];
        let ((low, child), marked) = (self.describe(level, node), self.has_marks(level, node));
        let inner = &mut self.inners[parent];
        inner.marks.set(slot, marked);
        inner.set_low(slot, low);
        inner.column.set(slot, child);
    }

    /// Passes a new minimum or last entry up from a node, as far as it makes a difference.
    /// Returns whether the node's minimum changed.
    pub(super) fn propagate(&mut self, start: u32, mut node: u32) -> bool {
        let mut minimum_changed = false;
        for level in start..self.height {
            let parent = self.parent(level, node);
            let inner = &self.inners[parent];
            let slot = inner.slot_of(Detect, node);
            let (low, separator) = self.outline(level, node);
            minimum_changed |= low != inner.low(slot);
            if (low, separator) == (inner.low(slot), inner.column.separators[slot]) {
                break;
            }
            self.redescribe(level, parent, slot);
            node = parent;
        }
        minimum_changed
    }

    /// Moves slots between two neighbours until the left one has `len`.
    pub(super) fn balance(&mut self, level: u32, left: u32, right: u32, len: usize) {
        if level == 0 {
            let [a, b] = self.buckets.pair_mut(left, right);
            let (rightwards, slots) = a.balance(b, len);
            let (target, bucket) = if rightwards { (right, b) } else { (left, a) };
            for &id in &bucket.ids[slots] {
                self.homes[id] = target;
            }
        } else {
            let [a, b] = self.inners.pair_mut(left, right);
            let (rightwards, slots) = a.balance(b, len);
            let (target, children) = if rightwards { (right, b.ids) } else { (left, a.ids) };
            for &child in &children[slots] {
                self.set_parent(level - 1, child, target);
            }
            self.outdate(left);
            self.outdate(right);
        }
    }

    /// Makes `right` the bucket after `left`. It may be `NONE`.
    pub(super) fn link(&mut self, left: u32, right: u32) {
        self.buckets[left].links.next = right;
        *if right == NONE { &mut self.last } else { &mut self.buckets[right].links.previous } = left;
    }
}
