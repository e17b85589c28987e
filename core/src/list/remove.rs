//! Removal, in O(height) steps.
//!
//! The entry after a removed one takes the lesser of their two lcps. Within a bucket, that changes no minimum. But if a
//! bucket loses its last entry, the lcp of that entry *crosses* into the next bucket, and the minima of both may change.

use super::node::NodeId;
use super::{List, Mode, Place};
use crate::arena::NONE;
use crate::kernel::Lanes;
use crate::lcp_tree::{MIN_LEN, Node as _, TaggedLcp};

impl<M: Mode> List<M> {
    /// Removes the entry at `at`.
    #[inline(always)]
    pub fn remove(&mut self, lanes: impl Lanes, at: Place, context: M::Context<'_>) {
        let bucket = &mut self.buckets[at.bucket];
        let slot = at.slot as usize;
        let own = bucket.common.tagged_lcp(slot);
        let merged = own.min(bucket.common.tagged_lcp(slot + 1));
        bucket.close(lanes, slot);
        bucket.common.set_tagged_lcp(lanes, slot, merged);
        let len = bucket.common.len();
        self.count(at.bucket, -1);
        if (slot == len) | (len < MIN_LEN) {
            self.mend(NodeId { number: at.bucket, level: 0 }, (slot == len).then_some(own), context);
        }
        self.repair();
    }

    /// Restores the invariants above a bucket that is short, or that has a `crossing` lcp left over.
    #[inline(never)]
    fn mend(&mut self, mut id: NodeId, crossing: Option<TaggedLcp<M::Tag>>, context: M::Context<'_>) {
        if let Some(crossing) = crossing {
            self.cross(id, crossing, context);
        }
        loop {
            let node = self.node(id);
            id = match node.parent() {
                Some(_) if node.len() < MIN_LEN => self.refill(id, context),
                None if node.len() == 1 && node.level() > 0 => self.shrink(),
                _ => return,
            };
        }
    }

    /// Passes the lcp that `bucket` has left over on to the next one.
    fn cross(&mut self, bucket: NodeId, crossing: TaggedLcp<M::Tag>, context: M::Context<'_>) {
        let next = NodeId { number: self.buckets[bucket.number].common.next, level: 0 };
        if next.number == NONE {
            return;
        }
        let common = &mut self.buckets[next.number].common;
        common.set_tagged_lcp(self.vectors, 0, crossing.min(common.tagged_lcp(0)));
        self.pass_separator_up(bucket, context);
        if self.pass_minimum_up(next) | self.pass_minimum_up(bucket) {
            self.with_summaries(|summaries, list| summaries.renew_edge(list.node(bucket), list.node(next)));
        }
    }

    /// Tells the ancestors of a node its minimum, for as long as that changes theirs. Returns whether the node's had changed.
    fn pass_minimum_up(&mut self, mut id: NodeId) -> bool {
        let mut has_changed = false;
        loop {
            let node = self.node(id);
            let Some(parent) = node.parent() else { return has_changed };
            let minimum = node.minimum(self.vectors);
            let slot = node.slot();
            id = parent.id;
            let common = &mut self.inners[id.number].common;
            if common.tagged_lcp(slot) == minimum {
                return has_changed;
            }
            common.set_tagged_lcp(self.vectors, slot, minimum);
            has_changed = true;
        }
    }

    /// Tells each ancestor of `bucket` whose separator is the bucket's last entry.
    fn pass_separator_up(&mut self, bucket: NodeId, context: M::Context<'_>) {
        let separator = self.node(bucket).last_entry().id();
        let mut hook = self.hooks[bucket.number];
        while let Some(parent) = self.inners.get_mut(hook.parent()) {
            M::set_separator(&mut parent.columns, hook.slot(), separator, context);
            if hook.slot() + 1 < parent.common.len() {
                break;
            }
            hook = parent.common.hook;
        }
    }
}
