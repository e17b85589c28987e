//! Insertion, in O(height) steps, and the changes that a mode makes to its own columns.

use super::node::NodeId;
use super::{Columns, List, Mode, Place, Row};
use crate::arena::NONE;
use crate::kernel::{Lanes, Vectors, WIDTH};
use crate::lcp_tree::{MIN_LEN, Summaries, TaggedLcp};

impl<M: Mode> List<M> {
    /// Inserts an entry before `at`, and returns its place. `after` is its lcp with the entry that was at `at`.
    ///
    /// The lesser of the new entry's two lcps must be the one that was at `at`, with its tag.
    #[inline(always)]
    pub fn insert(
        &mut self,
        lanes: impl Lanes,
        mut at: Place,
        row: Row<M>,
        after: TaggedLcp<M::Tag>,
        context: M::Context<'_>,
    ) -> Place {
        // A high split makes repairs due. They start with the next change, so that the dearest insertion gets no dearer.
        self.repair();
        if self.len.is_multiple_of(256) {
            self.prepare_memory();
        }
        let bucket = match self.buckets.get_mut(at.bucket) {
            Some(bucket) if bucket.common.len() < WIDTH => bucket,
            _ => {
                at = self.make_room(at, row.id, context);
                &mut self.buckets[at.bucket]
            }
        };
        let slot = at.slot as usize % WIDTH;
        if slot < bucket.common.len() {
            bucket.open(lanes, slot, row.id);
            bucket.common.set_tagged_lcp(lanes, slot + 1, after);
        } else {
            bucket.common.members[slot] = row.id;
            bucket.common.len += 1;
        }
        bucket.common.set_tagged_lcp(lanes, slot, row.tagged_lcp);
        bucket.columns.set(lanes, slot, row.value);
        self.homes.set(row.id, at.bucket);
        self.count(at.bucket, 1);
        at
    }

    /// The slot at which the entry `id` can go before `at`, which is the end or is in a full bucket.
    #[inline(never)]
    fn make_room(&mut self, at: Place, id: u32, context: M::Context<'_>) -> Place {
        let Some(next) = self.entry(at) else { return self.make_room_at_end(context) };
        // Ids come in order, so a neighbour's tells whether insertions keep going to one spot. They then stay on one side
        // of the cut, and the other side is left as full as the rules allow.
        let is_recent = |slot: usize| id.wrapping_sub(next.leaf.ids().get(slot)) < WIDTH as u32;
        let keep = match next.slot {
            slot if is_recent(slot) => slot,
            slot if is_recent(slot.saturating_sub(1)) => slot + 1,
            _ => WIDTH / 2,
        };
        let keep = keep.clamp(MIN_LEN, WIDTH - MIN_LEN);
        let right = self.split(next.leaf.id, keep, context);
        match at.slot.checked_sub(keep as u32) {
            Some(slot) => Place { bucket: right.number, slot },
            None => at,
        }
    }

    fn make_room_at_end(&mut self, context: M::Context<'_>) -> Place {
        self.start();
        // Appending starts a new bucket, so that sorted input leaves every bucket full.
        if self.buckets[self.last_bucket].common.len() == WIDTH {
            self.split(NodeId { number: self.last_bucket, level: 0 }, WIDTH, context);
        }
        Place { bucket: self.last_bucket, slot: self.buckets[self.last_bucket].common.len.into() }
    }

    /// Gives the list its first bucket, unless it has one.
    #[inline]
    pub(super) fn start(&mut self) {
        if self.root == NONE {
            self.vectors = Vectors::best();
            self.summaries = Summaries::new(self.vectors);
            self.root = self.add_node(0).number;
            self.first_bucket = self.root;
            self.last_bucket = self.root;
        }
    }

    /// Counts `change` more entries in the bucket `number`.
    #[inline(always)]
    pub(super) fn count(&mut self, number: u32, change: i32) {
        self.len = self.len.wrapping_add_signed(change as isize);
        let mut hook = self.hooks[number];
        while let Some(ledger) = self.ledgers.get_mut(hook.parent()) {
            let size = &mut ledger.sizes[hook.slot()];
            *size = size.wrapping_add_signed(change);
            hook = ledger.hook;
        }
    }

    /// Does the share of the repairs of summaries that falls to one change.
    #[inline(always)]
    pub(super) fn repair(&mut self) {
        if !self.summaries.are_fresh() {
            self.with_summaries(|summaries, list| summaries.repair(list));
        }
    }

    /// The mode's columns of the bucket `number`, to change.
    #[inline(always)]
    pub fn bucket_columns_mut(&mut self, number: u32) -> &mut M::BucketColumns {
        &mut self.buckets[number].columns
    }

    /// Calls `change` on the mode's columns in each ancestor of the bucket `number`, with the slot that leads there, for as
    /// long as it returns true.
    #[inline(always)]
    pub fn change_ancestors(&mut self, number: u32, mut change: impl FnMut(&mut M::InnerColumns, usize) -> bool) {
        let mut hook = self.hooks[number];
        while let Some(parent) = self.inners.get_mut(hook.parent())
            && change(&mut parent.columns, hook.slot())
        {
            hook = parent.common.hook;
        }
    }
}
