//! What a text index predicts.

use std::cmp::Reverse;
use std::collections::BTreeMap;

/// The symbols that have followed a context, from [`Corpus::predict`](crate::Corpus::predict) or
/// [`TextIndex::predict`](crate::TextIndex::predict).
///
/// ```
/// let index = dslcp::TextIndex::from(b"cat car cat".to_vec());
/// let prediction = index.predict("a ca", usize::MAX);
/// assert_eq!(prediction.matched(), 3);
/// assert_eq!(prediction.next(), [(&b'r', 1), (&b't', 1)]);
/// ```
#[derive(Debug, PartialEq, Eq)]
#[must_use]
pub struct Prediction<'a, S> {
    matched: usize,
    next: Vec<(&'a S, usize)>,
}

impl<'a, S> Prediction<'a, S> {
    pub(super) fn new(matched: usize, counts: BTreeMap<&'a S, usize>) -> Self {
        let mut next = Vec::from_iter(counts);
        next.sort_by_key(|&(_, count)| Reverse(count));
        Self { matched, next }
    }

    /// The length of the longest suffix of the context, perhaps empty, that some symbol follows, in O(1).
    ///
    /// ```
    /// let index = dslcp::TextIndex::from(b"banana".to_vec());
    /// assert_eq!(index.predict("banana", 8).matched(), 3);
    /// ```
    #[must_use]
    pub fn matched(&self) -> usize {
        self.matched
    }

    /// The symbols that follow that suffix, by falling count and then in order, in O(1). The counts are of
    /// the occurrences that were looked at.
    ///
    /// ```
    /// let index = dslcp::TextIndex::from(b"banana".to_vec());
    /// assert_eq!(index.predict("", 8).next(), [(&b'a', 3), (&b'n', 2), (&b'b', 1)]);
    /// ```
    #[must_use]
    pub fn next(&self) -> &[(&'a S, usize)] {
        &self.next
    }
}

impl<S> Clone for Prediction<'_, S> {
    fn clone(&self) -> Self {
        Self { matched: self.matched, next: self.next.clone() }
    }
}
