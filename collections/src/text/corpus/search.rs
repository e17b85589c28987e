//! Searches in a corpus.

use std::fmt::{self, Debug};
use std::iter::FusedIterator;

use super::Corpus;
use crate::Handle;
use crate::text::occurrences::CloneIterator;
use crate::text::suffixes::{Pattern, ids_sharing, longest_match};

impl<S: Ord + Clone> Corpus<S> {
    /// Whether `pattern` occurs in some document, in O(m + log n) for m symbols.
    ///
    /// ```
    /// let corpus = dslcp::Corpus::from_iter([vec![3, 1, 4], vec![1, 5]]);
    /// assert!(corpus.contains([1, 4]) && !corpus.contains([4, 1]));
    /// ```
    pub fn contains(&self, pattern: impl AsRef<[S]>) -> bool {
        match pattern.as_ref() {
            [] => !self.is_empty(),
            pattern => self.suffixes.search(&Pattern::backward(pattern)).found().is_some(),
        }
    }

    /// The number of occurrences, overlapping ones too, in O(m + log n). The empty pattern matches at each
    /// position, and at each document's end.
    ///
    /// ```
    /// let corpus = dslcp::Corpus::from_iter([vec![3, 1, 4], vec![1, 5]]);
    /// assert_eq!((corpus.count([1]), corpus.count([])), (2, 7));
    /// ```
    pub fn count(&self, pattern: impl AsRef<[S]>) -> usize {
        match pattern.as_ref() {
            [] => self.total_len() + self.len(),
            pattern => self.suffixes.count(self.suffixes.search(&Pattern::backward(pattern)).found(), pattern.len()),
        }
    }

    /// The document and the start of each occurrence, in no promised order. Takes O(m + log n), then O(1) for each.
    ///
    /// ```
    /// let mut corpus = dslcp::Corpus::new();
    /// let log = corpus.insert(*b"disk 2 failed");
    /// assert!(corpus.find_iter("failed").eq([(log, 7)]));
    /// ```
    pub fn find_iter(&self, pattern: impl AsRef<[S]>) -> Matches<'_, S> {
        let len = pattern.as_ref().len();
        let found = self.suffixes.search(&Pattern::backward(pattern.as_ref())).found();
        let ids = Box::new(ids_sharing(&self.suffixes.list, found, len));
        let start_of = if len == 0 { self.suffixes.text.oldest() } else { None };
        Matches { corpus: self, ids, len, start_of }
    }

    /// The length of the longest suffix of `context` that occurs in some document, in O(log n) plus that length.
    ///
    /// ```
    /// let corpus = dslcp::Corpus::from_iter([b"banana".to_vec()]);
    /// assert_eq!(corpus.longest_suffix_match("havana"), 3);
    /// ```
    pub fn longest_suffix_match(&self, context: impl AsRef<[S]>) -> usize {
        longest_match(self.suffixes.search(&Pattern::backward(context.as_ref())), context.as_ref().len())
    }

    /// The [`longest_suffix_match`](Self::longest_suffix_match) of each non-empty prefix of `query`, in O(log n) each.
    ///
    /// ```
    /// let corpus = dslcp::Corpus::from_iter([b"have".to_vec(), b"banana".to_vec()]);
    /// assert!(corpus.match_lengths("havana").eq([1, 2, 3, 1, 2, 3]));
    /// ```
    pub fn match_lengths(&self, query: impl AsRef<[S]>) -> impl ExactSizeIterator<Item = usize> {
        self.suffixes.match_lengths(query)
    }
}

/// The documents and positions at which a pattern starts, in no promised order, at O(1) each.
///
/// ```
/// let corpus = dslcp::Corpus::from_iter([b"banana".to_vec(), b"and".to_vec()]);
/// assert_eq!(corpus.find_iter("an").map(|(_, start)| start).sum::<usize>(), 1 + 3 + 0);
/// ```
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct Matches<'a, S> {
    corpus: &'a Corpus<S>,
    /// The last symbol of each match.
    ids: Box<dyn CloneIterator<u32> + 'a>,
    len: usize,
    /// The empty pattern also matches where no symbol ends: at the start of this document and the newer ones.
    start_of: Option<u32>,
}

impl<S> Iterator for Matches<'_, S> {
    type Item = (Handle, usize);

    #[inline]
    fn next(&mut self) -> Option<(Handle, usize)> {
        let text = &self.corpus.suffixes.text;
        if let Some(number) = self.start_of {
            self.start_of = text.newer(number);
            return Some((text.registry.handle(number), 0));
        }
        let (number, last) = text.position(self.ids.next()?);
        Some((text.registry.handle(number), last + 1 - self.len))
    }
}

impl<S> FusedIterator for Matches<'_, S> {}

impl<S> Clone for Matches<'_, S> {
    fn clone(&self) -> Self {
        Self { ids: self.ids.clone(), ..*self }
    }
}

impl<S> Debug for Matches<'_, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Matches").finish_non_exhaustive()
    }
}
