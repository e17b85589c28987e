//! Splits and merges, and what a parent knows of each child.

use super::{DescribeChild, List, MAX_MERGED, MIN_LEN, Mode, Node, Place, TaggedLcp};
use crate::kernel::narrow::{Detect, WIDTH};
use crate::list::Column;

/// How many slots stay on the left when a full node splits to take a new one at `slot`.
///
/// Insertions at one end of a node tend to go on there, so the other half is left as full as the rules allow.
pub(super) fn cut_for(slot: usize) -> usize {
    match slot {
        0..=1 => MIN_LEN,
        _ if slot >= WIDTH - 1 => WIDTH - MIN_LEN,
        _ => WIDTH / 2,
    }
}

impl<T, M: Mode> Node<'_, T, M> {
    /// The least value under this node, as its parent should know it.
    pub(super) fn minimum(self) -> TaggedLcp<M::Tag> {
        if self.level() == 0 && self.next().is_none() {
            TaggedLcp::default()
        } else {
            self.least(Detect, 0..self.len())
        }
    }
}

impl<T, M: DescribeChild<T>> List<T, M> {
    /// Rewrites the minimum and the inner columns that its parent keeps for the node of `at`.
    pub(super) fn describe(&mut self, at: Place) {
        let node = self.node(at);
        let Some(parent) = node.parent() else { return };
        let (tagged, slot) = (node.minimum(), parent.place(node.slot()));
        let cell = M::inner_cell(node, tagged.lcp);
        self.set_tagged_lcp(slot, tagged);
        self.inner_columns_mut(slot).set(slot.slot(), cell);
        M::after_rewrite(self, slot);
    }

    /// Passes a change in the bucket of `at` upwards, for as long as it changes what a parent keeps. The change is a
    /// new minimum, and also a new last entry if `separator` says so. Returns whether the bucket's minimum changed.
    pub(super) fn propagate(&mut self, mut at: Place, mut separator: bool) -> bool {
        let mut changed = false;
        loop {
            let node = self.node(at);
            let Some(parent) = node.parent() else { return changed };
            let differs = node.minimum() != parent.tagged_lcp(node.slot());
            if !differs && !separator {
                return changed;
            }
            let child = std::mem::replace(&mut at, parent.place(0));
            (changed, separator) = (changed | differs, separator && node.slot() + 1 == parent.len());
            self.describe(child);
        }
    }

    /// Moves the slots of a node from `cut` on to a new right neighbour, and returns that.
    ///
    /// Together the two nodes have the old minimum and the old separator, so nothing changes above their parent.
    pub(super) fn split(&mut self, left: Place, cut: usize) -> Place {
        let node = self.node(left);
        match node.parent() {
            None => self.grow(),
            Some(parent) if parent.len() == WIDTH => _ = self.split(parent.place(0), cut_for(node.slot())),
            Some(_) => {}
        }
        let right = self.add_sibling(left);
        self.shift(left, cut);
        self.after_shift(&[left, right]);
        right
    }

    /// Moves entries from the full bucket of `at` to a sibling that has much room, if there is one, and returns the new
    /// place of the entry at `at`. That leaves buckets fuller than splits alone do.
    pub(super) fn spill(&mut self, at: Place) -> Option<Place> {
        let bucket = self.node(at);
        let (parent, own) = (bucket.parent()?, bucket.slot());
        let siblings = [own.wrapping_sub(1), own + 1].into_iter().filter(|&slot| slot < parent.len());
        let (room, other) = siblings.map(|slot| (WIDTH - parent.sizes()[slot] as usize, slot)).max()?;
        // Moving entries saves memory, and so pays sooner where slots are large. A list without items does it only
        // after removals, which have left buckets short.
        let least = match size_of::<T>() {
            0 => self.has_freed().then_some(12)?,
            _ if self.has_tables() => 4,
            // The root is a large share of so short a list, which must make up for that with fuller buckets.
            _ if self.height() == 1 => 8,
            _ => 14,
        };
        if room < least {
            return None;
        }
        let (left, right) = (parent.child(own.min(other)), parent.child(own.max(other)));
        let (rank, half) = (at.slot() + if other < own { left.len() } else { 0 }, WIDTH - room.div_ceil(2));
        let (left, right) = (left.place(0), right.place(0));
        self.shift(left, half);
        self.after_shift(&[left, right]);
        Some(if rank < half { left.with_slot(rank) } else { right.with_slot(rank - half) })
    }

    /// Lets a short node borrow from a sibling or merge with it. Returns their parent.
    pub(super) fn refill(&mut self, at: Place) -> Place {
        let node = self.node(at);
        let (parent, slot) = (node.parent().expect("the root is never short"), node.slot().saturating_sub(1));
        let (left, right) = (parent.child(slot), parent.child(slot + 1));
        let (total, mut left, right) = (left.len() + right.len(), left.place(0), right.place(0));
        if total > MAX_MERGED {
            // Removals tend to go on at the same place, so the short one gets the larger share.
            self.shift(left, if at.with_slot(0) == left { total - total / 2 } else { total / 2 });
            self.after_shift(&[left, right]);
        } else {
            self.shift(left, total);
            left = self.remove_sibling(left);
            self.after_shift(&[left]);
        }
        self.node(left).parent().expect("it had one").place(0)
    }

    /// Brings the parent and the summaries up to date with sibling `nodes` that have traded slots.
    fn after_shift(&mut self, nodes: &[Place]) {
        nodes.iter().for_each(|&node| self.describe(node));
        nodes.iter().for_each(|&node| self.renew_summaries(node));
    }
}
