//! Stems: the entries whose key is a prefix of the next one.
//!
//! A stem is marked, and so is each node above it. Removals may leave a mark that is no longer
//! true, which costs a search one needless look.

use super::StringBTree;
use super::columns::{mark_ancestors, stems};
use crate::kernel::{Lanes, WIDTH, highest, span};
use crate::list::{Column, Place};
use crate::with_lanes;

impl<K, V> StringBTree<K, V> {
    /// Marks the entry at `at`.
    pub(super) fn mark_stem(&mut self, at: Place) {
        self.list.leaf_columns_mut(at).stems.set(at.slot(), true);
        mark_ancestors(&mut self.list, at, |columns| &mut columns.stems);
    }

    /// Walks out through the intervals around `at`, from that of the entries that share `len` with
    /// it. Returns the first that may start with a stem: its start, and its lcp.
    pub(crate) fn enclosing_stem(&self, at: Place, len: u32) -> (Place, u32) {
        with_lanes!(lanes => {
            let (mut node, mut end, mut len) = (self.list.node(at), at.slot() + 1, len);
            loop {
                let is_marked = |slot: usize| stems(node) >> slot & 1 == 1;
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
