//! What follows a context: the next symbol, or a draft of several.

use std::collections::BTreeMap;

use dslcp_core::__private::list::Tag;

use super::sample::Interval;
use super::{Suffixes, Text};
use crate::{Draft, Prediction};

impl<X: Text<Symbol: Ord>, T: Tag> Suffixes<X, T> {
    /// Counts the symbols that follow at most `limit` occurrences.
    pub fn predict(&self, interval: Interval, limit: usize) -> Prediction<'_, X::Symbol> {
        let matched = interval.matched;
        let mut counts = BTreeMap::new();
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
    ///
    /// An occurrence that reads past the symbol `loop_after` goes on in the draft itself.
    pub fn draft(
        &self,
        interval: Interval,
        max_len: usize,
        limit: usize,
        loop_after: Option<u32>,
    ) -> Draft<'_, X::Symbol> {
        let mut draft = Draft::new(interval.matched);
        let limit = if interval.matched == 0 || max_len == 0 { 0 } else { limit };
        let stored = |id: u32| Occurrence { symbol: self.text.symbol(id), at: Cursor::Stored(id) };
        let mut occurrences = Vec::from_iter(self.sample(interval, limit).map(stored));
        let mut kept = Vec::with_capacity(occurrences.len());
        while draft.symbols().len() < max_len {
            occurrences.sort_unstable_by_key(|occurrence| occurrence.symbol);
            // Of equal maxima the last wins, so going backwards gives the least symbol.
            let runs = occurrences.chunk_by(|a, b| a.symbol.cmp(b.symbol).is_eq()).rev();
            let Some(commonest) = runs.max_by_key(|run| run.len()) else { break };
            draft.push(commonest[0].symbol, commonest.len() as f32 / occurrences.len() as f32);

            let drafted = draft.symbols();
            let lagging =
                |lag: u32| Occurrence { symbol: drafted[drafted.len() - lag as usize], at: Cursor::Drafted { lag } };
            kept.clear();
            for occurrence in commonest {
                match occurrence.at {
                    // Each drafted symbol has been read from the text, so their number fits.
                    Cursor::Stored(id) if Some(id) == loop_after => kept.push(lagging(drafted.len() as u32)),
                    Cursor::Stored(id) => {
                        if let Some(next) = self.text.extension(id) {
                            kept.push(stored(next));
                        }
                    }
                    Cursor::Drafted { lag } => kept.push(lagging(lag)),
                }
            }
            std::mem::swap(&mut occurrences, &mut kept);
        }
        draft
    }
}

/// An occurrence that a draft is reading on from, with its next symbol.
struct Occurrence<'a, S> {
    symbol: &'a S,
    at: Cursor,
}

#[derive(Clone, Copy)]
enum Cursor {
    /// The id of a symbol of the text.
    Stored(u32),
    /// The symbol of the draft that is so far before its end.
    Drafted { lag: u32 },
}
