//! Prefix keys: the entries whose key is a prefix of the next one. They answer `longest_prefix`.
//!
//! A stored prefix of a query is the first of the keys that share its whole length with the query. Marks on such keys,
//! and on each slot above one, let a search pass over the intervals that start with none.
//!
//! A removal may leave a mark that is no longer true, which costs a search one needless look.

use super::Place;
use super::node::{NodeId, RawTree};
use super::reshape::Editor;
use crate::kernel::{Lanes, Slots};
use crate::lcp_tree::{Entry, Node as _};
use crate::with_lanes;

impl Editor<'_> {
    /// Marks the entry before `at`, if there is one.
    #[cold]
    pub fn mark_previous(&mut self, at: Place) {
        if let Some(Entry { leaf, slot }) = self.tree.previous(at).map(|at| self.tree.entry(at)) {
            self.mark_from(leaf.id(), slot);
        }
    }

    /// Marks `slot` of a node, and the way to it.
    pub fn mark_from(&mut self, mut id: NodeId, mut slot: usize) {
        loop {
            self.tree.set_prefix_key(id, slot, true);
            let node = self.tree.node(id);
            let Some(parent) = node.parent() else { return };
            slot = node.slot();
            id = parent.id();
        }
    }
}

impl RawTree {
    /// Finds the narrowest interval around `at` that may start with a prefix key, among those whose entries share at
    /// most `len` with that entry. Returns its first entry, and a bound on what its entries share.
    ///
    /// It walks to the left. Each lcp below `len` is the start of such an interval. If there is no mark there, `len`
    /// falls to that lcp and the walk goes on.
    pub fn enclosing_prefix_key(&self, at: Place, len: u32) -> (Place, u32) {
        with_lanes!(self.vectors(), lanes => self.walk_to_prefix_key(lanes, at, len))
    }

    #[inline(always)]
    fn walk_to_prefix_key(&self, lanes: impl Lanes, at: Place, mut len: u32) -> (Place, u32) {
        let Entry { leaf: mut node, slot } = self.entry(at);
        let mut end = slot + 1;
        loop {
            match (node.below(lanes, len) & Slots::before(end)).highest() {
                Some(slot) if !node.has_prefix_key_at(slot) => {
                    len = node.trie().lcp(slot);
                    end = slot;
                }
                Some(slot) if node.level() == 0 => return (node.place(slot), len),
                Some(slot) => {
                    node = node.child(slot);
                    end = node.len();
                }
                None => match node.parent() {
                    Some(parent) if len > 0 => {
                        end = node.slot();
                        node = parent;
                    }
                    _ => return (self.start(), len),
                },
            }
        }
    }
}
