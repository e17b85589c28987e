//! Whole lists: loading, and packing.

use super::node::NodeId;
use super::{Columns, List, Mode};
use crate::kernel::{Plain, WIDTH};
use crate::lcp_tree::{Node as _, Summaries, TaggedLcp};

/// All that a list keeps for one entry.
pub struct Row<M: Mode> {
    /// Its id.
    pub id: u32,
    /// Its lcp with the entry before.
    pub tagged_lcp: TaggedLcp<M::Tag>,
    /// What the mode keeps for it.
    pub value: <M::BucketColumns as Columns>::Value,
}

impl<M: Mode> List<M> {
    /// A list of `rows` in full buckets, in time linear in their number and their greatest id.
    pub fn load(rows: impl Iterator<Item = Row<M>>, context: M::Context<'_>) -> Self {
        let mut rows = rows.peekable();
        let mut list = Self::new();
        while rows.peek().is_some() {
            match list.len {
                0 => list.start(),
                _ => _ = list.split(NodeId { number: list.last_bucket, level: 0 }, WIDTH, context),
            }
            list.fill_last_bucket(&mut rows);
        }
        // A split describes a node to its parent, but the last node of each level has been filled since.
        let mut next = list.bucket(list.last_bucket).map(|bucket| bucket.id);
        while let Some(id) = next {
            list.describe(list.vectors, id, context);
            next = list.node(id).parent().map(|parent| parent.id);
        }
        if let Some(root) = list.root() {
            list.summaries = Summaries::of(list.vectors, root);
        }
        list
    }

    fn fill_last_bucket(&mut self, rows: &mut impl Iterator<Item = Row<M>>) {
        let number = self.last_bucket;
        let bucket = &mut self.buckets[number];
        for (slot, row) in rows.take(WIDTH).enumerate() {
            bucket.common.members[slot] = row.id;
            bucket.common.set_tagged_lcp(Plain, slot, row.tagged_lcp);
            bucket.columns.set(Plain, slot, row.value);
            bucket.common.len += 1;
        }
        let ids = &bucket.common.members[..bucket.common.len()];
        ids.iter().for_each(|&id| self.homes.set(id, number));
        let count = ids.len();
        self.count(number, count as i32);
    }

    /// The entries in order, as [`load`](Self::load) takes them.
    pub fn rows(&self) -> impl Iterator<Item = Row<M>> {
        self.entries().map(|entry| Row { id: entry.id(), tagged_lcp: entry.tagged_lcp(), value: entry.value() })
    }
}
