//! The passages that a corpus had before, each with a place that it copies.
//!
//! For each symbol, [`older_matches`] gives the longest passage that ends there and also ends earlier. The next symbol's
//! passage either extends it, or starts further right. So the passages that are not extended are the duplicates.

use std::ops::Range;
use std::sync::Arc;

use super::Corpus;
use super::documents::BLOCK;
use crate::Handle;
use crate::text::suffixes::{check_min_len, older_matches};

/// A passage that also starts earlier in a corpus, from [`Corpus::duplicates`].
///
/// ```
/// let mut corpus = dslcp::Corpus::new();
/// let chant = corpus.insert(*b"la la la");
/// let copy = corpus.duplicates(2).next().unwrap();
/// assert_eq!((copy.document, copy.range, copy.source, copy.source_start), (chant, 3..8, chant, 0));
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Duplicate {
    /// The document that has the passage.
    pub document: Handle,
    /// Where the passage is in that document.
    pub range: Range<usize>,
    /// A document that has the passage earlier: an older one, or the same one.
    pub source: Handle,
    /// Where the passage starts in `source`.
    pub source_start: usize,
}

impl<S> Corpus<S> {
    /// Each passage of at least `min_len` symbols that also starts earlier, and lies inside no longer such passage.
    ///
    /// Earlier means in an older document, or further left in the same one. The source is any one such place. Duplicates
    /// come by document, oldest first, and then by start. They may overlap each other, and their sources.
    ///
    /// It takes O(n) in all. Until the iterator is dropped it holds eight bytes for each symbol. While it starts, it also
    /// borrows one bit for each symbol that the corpus has room for.
    ///
    /// # Panics
    ///
    /// If `min_len` is 0.
    ///
    /// ```
    /// let mut corpus = dslcp::Corpus::new();
    /// let (question, answer) = (corpus.insert(*b"is it raining?"), corpus.insert(*b"raining it is"));
    /// let found = corpus.duplicates(5).map(|copy| (copy.document, copy.range, copy.source, copy.source_start));
    /// assert!(found.eq([(answer, 0..7, question, 6)]));
    /// ```
    #[track_caller]
    pub fn duplicates(&self, min_len: usize) -> impl Iterator<Item = Duplicate> + Clone {
        check_min_len(min_len);
        let text = &self.suffixes.text;
        let block_ranks = self.block_ranks();
        let age_rank = |id: u32| block_ranks[id as usize / BLOCK] as usize + id as usize % BLOCK;
        let matches = Arc::new(older_matches(self.total_len(), self.suffixes.sorted(), min_len, age_rank));

        let mut older_symbols = 0;
        text.numbers().flat_map(move |number| {
            let matches = Arc::clone(&matches);
            let ranks = older_symbols..older_symbols + text.len_of(number);
            older_symbols = ranks.end;
            (0..ranks.len()).filter_map(move |last| {
                let matches = &matches[ranks.clone()];
                let len = matches[last].len as usize;
                let is_extended = matches.get(last + 1).is_some_and(|next| next.len as usize > len);
                if len == 0 || is_extended {
                    return None;
                }
                let (source, source_last) = text.position(matches[last].source);
                Some(Duplicate {
                    document: text.registry.handle(number),
                    range: last + 1 - len..last + 1,
                    source: text.registry.handle(source),
                    source_start: source_last + 1 - len,
                })
            })
        })
    }

    /// For each block, the number of symbols that come earlier in the corpus.
    fn block_ranks(&self) -> Vec<u32> {
        let text = &self.suffixes.text;
        let mut ranks = vec![0; text.id_limit() / BLOCK];
        let mut older_symbols = 0;
        for number in text.numbers() {
            for (index, block) in text.blocks_of(number).enumerate() {
                ranks[block as usize] = (older_symbols + index * BLOCK) as u32;
            }
            older_symbols += text.len_of(number);
        }
        ranks
    }
}
