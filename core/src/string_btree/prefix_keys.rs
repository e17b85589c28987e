//! Prefix keys: the entries whose key is a prefix of the next one. They answer `longest_prefix`.
//!
//! A stored prefix of a query is the first of the keys that share its whole length with the query. Marks on such keys,
//! and on each node above one, let a search pass over the intervals that start with none.
//!
//! A removal may leave a mark that is no longer true, which costs a search one needless look.

use super::StringBTree;
use super::columns::{mark_ancestors, prefix_keys};
use crate::kernel::narrow::{Lanes, WIDTH, highest, span};
use crate::list::{Column, Place};
use crate::with_narrow_lanes;

impl<K, V> StringBTree<K, V> {
    /// Marks the entry at `at`.
    pub(super) fn mark_prefix_key(&mut self, at: Place) {
        self.list.leaf_columns_mut(at).prefix_keys.set(at.slot(), true);
        mark_ancestors(&mut self.list, at, |columns| &mut columns.prefix_keys);
    }

    /// Finds the narrowest interval around `at` that may start with a prefix key, among those whose entries share at
    /// most `len` with that entry. Returns its first entry, and a bound on what its entries share.
    ///
    /// It walks to the left. Each lcp below `len` is the start of such an interval. If there is no mark there, `len`
    /// falls to that lcp and the walk goes on.
    pub(crate) fn enclosing_prefix_key(&self, at: Place, len: u32) -> (Place, u32) {
        with_narrow_lanes!(lanes => {
            let (mut node, mut end, mut len) = (self.list.node(at), at.slot() + 1, len);
            loop {
                let is_marked = |slot: usize| prefix_keys(node) >> slot & 1 == 1;
                match highest(lanes.below(node.lcps(), len) & span(0..end.min(node.len()))) {
                    Some(slot) if is_marked(slot) && node.level() == 0 => break (node.place(slot), len),
                    Some(slot) if is_marked(slot) => (node, end) = (node.child(slot), WIDTH),
                    Some(slot) => (len, end) = (node.lcps()[slot], slot),
                    None => match node.parent().filter(|_| len > 0) {
                        Some(parent) => (node, end) = (parent, node.slot()),
                        None => break (self.list.start(), len),
                    },
                }
            }
        })
    }
}
