//! Many documents at once, from one suffix array.
//!
//! The documents are flipped and joined, each ended by a separator that is less than every symbol. Two equal suffixes
//! of different documents then sort by what follows their separators. That order is the same as that of their links, as
//! the list requires.

use dslcp_core::__private::list::TaggedLcp;

use super::documents::Documents;
use super::{Corpus, check_count};
use crate::text::limit::check_len;
use crate::text::sort::Ranks;
use crate::text::suffixes::Suffixes;

/// Fills the empty `documents`, oldest first, with `lens` of the `symbols` each, and indexes them.
///
/// It calls `after_ranking` once it has compared its last symbols, and so can no longer panic.
fn load<S: Ord>(
    mut documents: Documents<S>,
    symbols: Vec<S>,
    lens: &[usize],
    after_ranking: impl FnOnce(),
) -> Suffixes<Documents<S>> {
    let ranks = Ranks::of(&symbols);
    after_ranking();
    let flipped = ranks.flipped_pieces(lens);
    drop(ranks);
    let sorted = sort_and_store(flipped, symbols, lens, &mut documents);
    Suffixes::load(documents, sorted.into_iter())
}

/// Moves the `symbols` into the `documents`, and returns the id and the lcp of each suffix in sorted order. All else that
/// this needs is freed before the list is built.
fn sort_and_store<S>(
    flipped: Ranks,
    symbols: Vec<S>,
    lens: &[usize],
    documents: &mut Documents<S>,
) -> Vec<(u32, TaggedLcp<()>)> {
    let (positions, lcps) = flipped.sort_with_lcps();
    drop(flipped);
    // For each position of the joined text, the id of its suffix and how many symbols that has.
    let mut suffixes = Vec::with_capacity(positions.len());
    let mut symbols = symbols.into_iter();
    for (number, &len) in Vec::from_iter(documents.numbers()).into_iter().zip(lens) {
        let start = suffixes.len();
        suffixes.extend(symbols.by_ref().take(len).map(|symbol| documents.push(number, symbol)).zip(1..));
        suffixes[start..].reverse();
        suffixes.push((0, 0));
    }
    drop(symbols);
    // The separators sort first.
    let sorted = positions.into_iter().zip(lcps).skip(lens.len()).map(|(position, lcp)| {
        let (id, len) = suffixes[position as usize];
        (id, lcp.min(len).into())
    });
    sorted.collect()
}

/// Loads the documents, the first as the oldest, at the cost of [`SuffixArray::new`](crate::SuffixArray::new).
/// Panics if they are too many or too long.
impl<S: Ord + Clone> FromIterator<Vec<S>> for Corpus<S> {
    #[track_caller]
    fn from_iter<I: IntoIterator<Item = Vec<S>>>(texts: I) -> Self {
        let mut documents = Documents::new();
        let mut symbols = Vec::new();
        let mut lens = Vec::new();
        for mut text in texts {
            check_count(documents.count);
            check_len(symbols.len().saturating_add(text.len()), Self::MAX_LEN);
            documents.open();
            lens.push(text.len());
            symbols.append(&mut text);
        }
        Self { suffixes: load(documents, symbols, &lens, || ()), limit: Self::MAX_LEN }
    }
}

impl<S: Ord + Clone> Corpus<S> {
    /// Gives back the memory of removed symbols, by loading the rest anew as `collect` does. Handles stay good.
    ///
    /// The old index is freed before the new one is built. Meanwhile it needs about 16 bytes a symbol, and a copy of
    /// the symbols, beyond the size of the result.
    ///
    /// ```
    /// let mut corpus = dslcp::Corpus::new();
    /// let (old, new) = (corpus.insert(0..1000), corpus.insert([7]));
    /// corpus.remove(old);
    /// corpus.shrink_to_fit();
    /// assert_eq!(corpus.pop(new), Some(7));
    /// ```
    pub fn shrink_to_fit(&mut self) {
        let lens = Vec::from_iter(self.suffixes.text.numbers().map(|number| self.suffixes.text.len_of(number)));
        let symbols = self.documents().flat_map(|document| self.symbols(document).into_iter().flatten().cloned());
        let symbols = symbols.collect();
        let emptied = self.suffixes.text.emptied();
        self.suffixes = load(emptied, symbols, &lens, || self.suffixes.clear_list());
    }
}
