//! Splits and merges, and what a parent knows of each child.

use super::layout::{Hook, Ledger, Nodes};
use super::node::NodeId;
use super::{Columns, List, Mode, Tag};
use crate::arena::NONE;
use crate::kernel::{Lanes, Vectors, WIDTH, prefetch_all};
use crate::lcp_tree::{Node as _, Summaries, refill_point, split_point};
use crate::specialised;

/// Moves slots between two nodes of one kind, so that the left one has `keep`. Returns how many each had.
fn trade<T: Tag, C: Columns>(nodes: &mut Nodes<T, C>, [left, right]: [u32; 2], keep: usize) -> [usize; 2] {
    let [left, right] = nodes.pair_mut(left, right);
    let lens = [left.common.len(), right.common.len()];
    left.trade(right, keep);
    lens
}

impl<M: Mode> List<M> {
    /// An empty node that nothing leads to.
    pub(super) fn add_node(&mut self, level: u32) -> NodeId {
        let number = if level == 0 { self.buckets.add() } else { self.inners.add() };
        if level == 0 {
            self.hooks.set(number, Hook::ROOT);
        } else {
            self.inners[number].common.level = level as u16;
            self.ledgers.set(number, Ledger::EMPTY);
        }
        NodeId { number, level }
    }

    /// Gets the memory that coming splits will need: one piece of it, if any is due.
    ///
    /// To allocate, or to write to a new page, takes longer than a split does. So an insertion that needs several at once would
    /// be by far the slowest.
    #[cold]
    pub(super) fn prepare_memory(&mut self) {
        if self.height < 2 || self.buckets.reserve_ahead() {
            return;
        }
        if let Some(number) = self.inners.add_spare() {
            self.ledgers.set(number, Ledger::EMPTY);
        }
    }

    /// Frees a node whose slots have gone elsewhere.
    fn free_node(&mut self, id: NodeId) {
        if id.level == 0 {
            let common = &self.buckets[id.number].common;
            self.chain(common.previous, common.next);
            self.buckets.free(id.number);
        } else {
            self.summaries.outdate(id.number);
            self.inners.free(id.number);
        }
    }

    /// Makes two buckets neighbours. The right one is `NONE` at the end of the list.
    fn chain(&mut self, left: u32, right: u32) {
        self.buckets[left].common.next = right;
        match right {
            NONE => self.last_bucket = left,
            _ => self.buckets[right].common.previous = left,
        }
    }

    #[inline(always)]
    fn set_hook(&mut self, id: NodeId, hook: Hook) {
        if id.level == 0 {
            self.hooks[id.number] = hook;
        } else {
            self.inners[id.number].common.hook = hook;
            self.ledgers[id.number].hook = hook;
        }
    }

    /// Tells the entries or the children of a node, from the slot `start` up to `end`, where they are.
    fn adopt(&mut self, id: NodeId, start: usize, end: usize) {
        let common = if id.level == 0 { &self.buckets[id.number].common } else { &self.inners[id.number].common };
        let Some(members) = common.members[..end.min(common.len())].get(start..) else { return };
        let hooks = (start..).map(|slot| Hook::new(id.number, slot));
        match id.level {
            0 => members.iter().for_each(|&entry| self.homes[entry] = id.number),
            1 => members.iter().zip(hooks).for_each(|(&bucket, hook)| self.hooks[bucket] = hook),
            _ => {
                let children = common.members.into_iter().skip(start).take(members.len());
                children
                    .zip(hooks)
                    .for_each(|(number, hook)| self.set_hook(NodeId { number, level: id.level - 1 }, hook));
            }
        }
    }

    /// Lets the summaries look at the list while they change.
    #[inline(never)]
    pub(super) fn with_summaries(&mut self, change: impl FnOnce(&mut Summaries<M::Tag>, &Self)) {
        let mut summaries = std::mem::replace(&mut self.summaries, Summaries::new(Vectors::None));
        change(&mut summaries, self);
        self.summaries = summaries;
    }

    /// Rewrites all that its parent keeps for a node.
    #[inline(always)]
    pub(super) fn describe(&mut self, lanes: impl Lanes, id: NodeId, context: M::Context<'_>) {
        let node = self.node(id);
        let Some(parent) = node.parent() else { return };
        let minimum = node.minimum(lanes);
        let size = node.size(lanes) as u32;
        let value = M::describe(lanes, node);
        let separator = node.separator().map(|entry| entry.id());
        let slot = node.slot();
        let parent = parent.id.number;
        self.ledgers[parent].sizes[slot] = size;
        let parent = &mut self.inners[parent];
        parent.common.set_tagged_lcp(lanes, slot, minimum);
        parent.columns.set(lanes, slot, value);
        if let Some(separator) = separator {
            M::set_separator(&mut parent.columns, slot, separator, context);
        }
    }

    /// Moves the slots of a node from `keep` on to a new sibling, and returns that.
    ///
    /// Together the two have the old minimum and the old separator, so nothing changes above their parent. The depth of the
    /// recursion is the height.
    pub(super) fn split(&mut self, left: NodeId, keep: usize, context: M::Context<'_>) -> NodeId {
        let node = self.node(left);
        match node.parent() {
            None => self.grow(left),
            Some(parent) if parent.len() == WIDTH => _ = self.split(parent.id, split_point(node.slot()), context),
            Some(_) => {}
        }
        let node = self.node(left);
        let parent = node.parent().expect("the node has got a parent").id;
        let slot = node.slot() + 1;
        prefetch_all(&self.inners[parent.number]);
        let right = self.add_node(left.level);
        let inner = &mut self.inners[parent.number];
        let ledger = &mut self.ledgers[parent.number];
        specialised!(self.vectors, lanes => {
            inner.open(lanes, slot, right.number);
            ledger.sizes.open(lanes, slot);
        });
        self.adopt(parent, slot, WIDTH);
        if left.level == 0 {
            self.chain(right.number, self.buckets[left.number].common.next);
            self.chain(left.number, right.number);
        }
        self.shift([left, right], keep);
        self.after_shift(&[left, right], context);
        right
    }

    /// Puts a new root above the old one, which is about to be described.
    fn grow(&mut self, old: NodeId) {
        let root = self.add_node(old.level + 1);
        self.inners[root.number].open(self.vectors, 0, old.number);
        self.adopt(root, 0, 1);
        self.root = root.number;
        self.height += 1;
    }

    /// Frees a root that has one child, and returns that child.
    pub(super) fn shrink(&mut self) -> NodeId {
        let old = NodeId { number: self.root, level: self.height as u32 };
        let child = self.node(old).child(0).id;
        self.free_node(old);
        self.set_hook(child, Hook::ROOT);
        self.root = child.number;
        self.height -= 1;
        child
    }

    /// Lets a short node borrow from a sibling or merge with it. Returns their parent.
    pub(super) fn refill(&mut self, id: NodeId, context: M::Context<'_>) -> NodeId {
        let node = self.node(id);
        let parent = node.parent().expect("the root is never short");
        let slot = node.slot().max(1);
        let siblings = [parent.child(slot - 1), parent.child(slot)];
        let total = siblings[0].len() + siblings[1].len();
        let keep = refill_point(total);
        let [left, right] = siblings.map(|sibling| sibling.id);
        let parent = parent.id;

        self.shift([left, right], keep);
        if keep < total {
            self.after_shift(&[left, right], context);
        } else {
            let inner = &mut self.inners[parent.number];
            let ledger = &mut self.ledgers[parent.number];
            specialised!(self.vectors, lanes => {
                inner.close(lanes, slot);
                ledger.sizes.close(lanes, slot);
            });
            self.adopt(parent, slot, WIDTH);
            self.free_node(right);
            self.after_shift(&[left], context);
        }
        parent
    }

    /// Moves slots between two siblings, so that the left one has `keep`.
    fn shift(&mut self, [left, right]: [NodeId; 2], keep: usize) {
        let numbers = [left.number, right.number];
        let lens = match left.level {
            0 => trade(&mut self.buckets, numbers, keep),
            _ => trade(&mut self.inners, numbers, keep),
        };
        if left.level > 0 {
            let [left, right] = self.ledgers.pair_mut(left.number, right.number);
            left.sizes.trade(&mut right.sizes, lens, keep);
        }
        let old_len = lens[0];
        self.adopt(left, old_len, keep);
        // An entry keeps its home when it only changes its slot.
        self.adopt(right, 0, if left.level == 0 { old_len.saturating_sub(keep) } else { WIDTH });
    }

    /// Brings the parent and the summaries up to date with sibling `nodes` that have traded slots.
    pub(super) fn after_shift(&mut self, nodes: &[NodeId], context: M::Context<'_>) {
        let list = &mut *self;
        specialised!(list.vectors, lanes => for &id in nodes {
            list.describe(lanes, id, context);
        });
        if nodes[0].level > 0 {
            self.with_summaries(|summaries, list| nodes.iter().for_each(|&id| summaries.renew(list.node(id))));
        }
    }
}
