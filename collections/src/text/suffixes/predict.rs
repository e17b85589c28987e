//! What follows a context: the next symbol, or a draft of several.

use std::collections::BTreeMap;

use dslcp_core::__private::list::Tag;

use super::sample::Interval;
use super::{Suffixes, Text};
use crate::{Draft, Prediction};

impl<X: Text<Symbol: Ord>, T: Tag> Suffixes<X, T> {
    /// Counts the symbols that follow at most `limit` occurrences.
    pub fn predict(&self, interval: Interval, limit: usize) -> Prediction<'_, X::Symbol> {
        let (matched, mut counts) = (interval.matched, BTreeMap::new());
        self.sample(interval, limit).for_each(|id| *counts.entry(self.text.symbol(id)).or_default() += 1);
        Prediction::new(matched, counts)
    }

    /// Reads on from at most `limit` occurrences, and at each step keeps those that have the commonest symbol.
    ///
    /// ```text
    ///   ca|t s     t: 3 of 4        ␣: 2 of 2, as one occurrence has ended        s: 1 of 2, and less than w
    ///   ca|t w
    ///   ca|t
    ///   ca|r
    /// ```
    pub fn draft(&self, interval: Interval, max_len: usize, limit: usize) -> Draft<'_, X::Symbol> {
        let mut draft = Draft::new(interval.matched);
        let limit = if interval.matched == 0 || max_len == 0 { 0 } else { limit };
        let with_symbol = |id: u32| (self.text.symbol(id), id);
        let mut occurrences = Vec::from_iter(self.sample(interval, limit).map(with_symbol));
        let mut kept = Vec::new();
        while draft.symbols().len() < max_len {
            occurrences.sort_unstable_by_key(|&(symbol, _)| symbol);
            // Of equal maxima the last wins, so going backwards gives the least symbol.
            let runs = occurrences.chunk_by(|a, b| a.0.cmp(b.0).is_eq()).rev();
            let Some(commonest) = runs.max_by_key(|run| run.len()) else { break };
            draft.push(commonest[0].0, commonest.len() as f32 / occurrences.len() as f32);
            kept.clear();
            kept.extend(commonest.iter().filter_map(|&(_, id)| self.text.extension(id)).map(with_symbol));
            std::mem::swap(&mut occurrences, &mut kept);
        }
        draft
    }
}
