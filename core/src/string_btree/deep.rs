//! The search of a node at any depth, for a query that has matched all that a quick search sees.

use super::descent::{Parting, Search};
use super::gap::key_at;
use super::node::Node;
use crate::kernel::{Mismatch, digit_or_end, prefetch_bytes};
use crate::lcp_tree::{Node as _, Shared};
use crate::with_vectors;

/// A deep search starts loading this much of the query.
const AHEAD: usize = 4096;

impl Search<'_> {
    /// The slot of an inner node whose `least` lcp is given. It raises one of the bounds in `shared`.
    #[cold]
    pub fn step_deep(&self, node: Node<'_>, least: usize, shared: &mut Shared) -> usize {
        let parting = self.search_deep(node, least, shared);
        let side = if parting.is_first() { &mut shared.after } else { &mut shared.before };
        *side = (parting.lcp as u32).max(*side);
        parting.slot()
    }

    /// Searches a node of either kind, and reads one key.
    #[cold]
    pub fn search_deep(&self, node: Node<'_>, least: usize, shared: &Shared) -> Parting {
        let trie = node.trie();
        let is_leaf = node.level() == 0;
        let len = node.len() - usize::from(!is_leaf);
        // The closest key shares with the query at least what the first and the last of those that are searched do.
        let with_first = shared.before.min(trie.lcp(0));
        let with_last = if is_leaf { shared.after } else { shared.after.min(trie.lcp(len)) };
        let from = least.max(with_first.max(with_last) as usize).min(self.digits.len());
        // The guess and the comparison both wait for the query, which is seldom in the cache.
        prefetch_bytes(self.digits[from..].as_ptr(), (self.digits.len() - from).min(AHEAD));
        with_vectors!(self.tree.vectors(), simd => {
            let guess = trie.guess_deep(simd, len, self.digits);
            let cell = key_at(node, guess.closest);
            let Mismatch { lcp, order } = self.keys.compare(self.digits, cell, from);
            let key_digit = if order.is_eq() { -1 } else { self.keys.digit(cell, lcp).map_or(-1, i32::from) };
            let span = trie.span_deep(simd, len, &guess, lcp);
            Parting { closest: guess.closest, lcp, query_digit: digit_or_end(self.digits, lcp), key_digit, span }
        }, else unreachable!("only a search with vectors goes deep"))
    }
}
