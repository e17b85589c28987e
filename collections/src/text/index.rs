//! The BIS for text that is appended.

use std::fmt::{self, Debug};
use std::io;
use std::ops::Range;

use super::accessors::accessors;
use super::suffixes::{Growth, Interval, Pattern, covered, longest_match, push_all};
use super::{Bis, Draft, LimitError, Occurrences, Prediction};
use crate::{ComparisonDriven, Native};

/// A full-text index of a text that grows at its end, ready for searches after every symbol.
///
/// It is a [`Bis`] of the flipped text, with the same costs and limits: each single push or pop
/// takes O(log n) with [`Native`] or a balanced tree. Positions count from the start of the text.
///
/// ```
/// use std::io::Write;
///
/// let mut log = dslcp::TextIndex::new();
/// writeln!(log, "disk 1 failed")?;
/// writeln!(log, "disk 2 failed")?;
/// assert_eq!(log.count("failed"), 2);
/// assert!(log.find_iter("disk 2").eq([14]));
/// # std::io::Result::Ok(())
/// ```
pub struct TextIndex<S, D = Native> {
    flipped: Bis<S, D>,
}

impl<S> TextIndex<S> {
    /// Makes an empty index. It allocates nothing. For another structure, use `default`.
    ///
    /// ```
    /// assert!(dslcp::TextIndex::<u8>::new().is_empty());
    /// assert!(dslcp::TextIndex::<u8, dslcp::trees::Avl>::default().is_empty());
    /// ```
    #[must_use]
    pub const fn new() -> Self {
        Self { flipped: Bis::new() }
    }

    // Lets `TextIndex::from(text)` choose `Native`, which the trait's impl leaves open.
    #[doc(hidden)]
    #[track_caller]
    #[must_use]
    pub fn from(text: Vec<S>) -> Self
    where
        S: Ord + Clone,
    {
        text.into()
    }
}

impl<S, D> TextIndex<S, D> {
    /// The longest text: 2^32 − 2 symbols.
    pub const MAX_LEN: usize = Bis::<S, D>::MAX_LEN;

    accessors!(TextIndex, flipped.suffixes, Growth::AtEnd, "try_push", "3..6");

    /// What is covered by passages of `min_len` symbols that occur more than once, overlaps allowed, in O(n).
    ///
    /// Ranges that overlap or touch are joined, and they come in order.
    ///
    /// # Panics
    ///
    /// If `min_len` is 0.
    ///
    /// ```
    /// let index = dslcp::TextIndex::from(b"to be or not to be".to_vec());
    /// assert!(index.repeats(3).eq([0..5, 13..18]));
    /// ```
    #[track_caller]
    pub fn repeats(&self, min_len: usize) -> impl Iterator<Item = Range<usize>> + Clone {
        covered(self.flipped.suffixes.repeated(min_len, self.len()).into_iter(), min_len)
    }
}

impl<S: Ord + Clone, D: ComparisonDriven> TextIndex<S, D> {
    /// Appends `symbol`, in O(T(n) + log n).
    ///
    /// # Panics
    ///
    /// If the text is at its limit. The index is then unchanged.
    ///
    /// ```
    /// let mut index = dslcp::TextIndex::from(b"banana".to_vec());
    /// index.push(b's');
    /// assert!(index.contains("nas"));
    /// ```
    #[track_caller]
    #[inline]
    pub fn push(&mut self, symbol: S) {
        self.flipped.push_front(symbol);
    }

    /// Appends `symbol`, in O(T(n) + log n).
    ///
    /// # Errors
    ///
    /// If the text is at its limit. The index is then unchanged.
    ///
    /// ```
    /// let mut index = dslcp::TextIndex::from(b"banana".to_vec());
    /// assert!(index.try_push(b's').is_ok());
    /// ```
    #[inline]
    pub fn try_push(&mut self, symbol: S) -> Result<(), LimitError<S>> {
        self.flipped.try_push_front(symbol)
    }

    /// Removes the last symbol, in O(T(n)) and without comparing any.
    ///
    /// ```
    /// let mut index = dslcp::TextIndex::from(b"banana".to_vec());
    /// assert_eq!(index.pop(), Some(b'a'));
    /// ```
    pub fn pop(&mut self) -> Option<S> {
        self.flipped.pop_front()
    }

    /// Whether `pattern` occurs, in O(m + T(n)) for m symbols.
    ///
    /// ```
    /// let index = dslcp::TextIndex::from(b"banana".to_vec());
    /// assert!(index.contains("ban") && !index.contains("nab"));
    /// ```
    pub fn contains(&self, pattern: impl AsRef<[S]>) -> bool {
        pattern.as_ref().is_empty() || self.flipped.find(&Pattern::backward(pattern.as_ref())).is_some()
    }

    /// The number of occurrences, overlapping ones too, in O(m + T(n) + log n). The empty pattern
    /// has `len() + 1`.
    ///
    /// ```
    /// let index = dslcp::TextIndex::from(b"banana".to_vec());
    /// assert_eq!((index.count("ana"), index.count("")), (2, 7));
    /// ```
    pub fn count(&self, pattern: impl AsRef<[S]>) -> usize {
        let pattern = Pattern::backward(pattern.as_ref());
        self.flipped.suffixes.count(self.flipped.find(&pattern), pattern.len())
    }

    /// Where each occurrence starts, in no promised order. Takes O(m + T(n)), then O(1) for each.
    ///
    /// ```
    /// let index = dslcp::TextIndex::from(b"banana".to_vec());
    /// assert_eq!(index.find_iter("ana").max(), Some(3));
    /// ```
    pub fn find_iter(&self, pattern: impl AsRef<[S]>) -> Occurrences<'_> {
        let found = self.flipped.find(&Pattern::backward(pattern.as_ref()));
        let len = pattern.as_ref().len();
        Occurrences::around(&self.flipped.suffixes.list, found, len, move |end| end - len)
    }

    /// The length of the longest suffix of `context` that occurs in the text, in O(T(n)) plus that length.
    ///
    /// ```
    /// let index = dslcp::TextIndex::from(b"banana".to_vec());
    /// assert_eq!(index.longest_suffix_match("havana"), 3);
    /// ```
    pub fn longest_suffix_match(&self, context: impl AsRef<[S]>) -> usize {
        longest_match(self.flipped.seek(&Pattern::backward(context.as_ref())), context.as_ref().len())
    }

    /// The [`longest_suffix_match`](Self::longest_suffix_match) of each non-empty prefix of `query`, in
    /// O(log n) each. It follows links in the list, and so does not search the structure `D`.
    ///
    /// ```
    /// let index = dslcp::TextIndex::from(b"banana".to_vec());
    /// assert!(index.match_lengths("havana").eq([0, 1, 0, 1, 2, 3]));
    /// ```
    pub fn match_lengths(&self, query: impl AsRef<[S]>) -> impl ExactSizeIterator<Item = usize> {
        self.flipped.suffixes.match_lengths(query)
    }

    /// What has followed the longest suffix of `context` that any symbol has followed.
    ///
    /// It looks at `limit` occurrences at most, spread evenly over all, so with `usize::MAX` it is exact.
    /// It costs what [`longest_suffix_match`](Self::longest_suffix_match) does, and O(log n) for each of those.
    ///
    /// ```
    /// let index = dslcp::TextIndex::from(b"banana".to_vec());
    /// assert_eq!(index.predict("havan", 64).next(), [(&b'a', 2)]);
    /// ```
    pub fn predict(&self, context: impl AsRef<[S]>, limit: usize) -> Prediction<'_, S> {
        self.flipped.suffixes.predict(self.interval_of(context.as_ref()), limit)
    }

    /// The likeliest `max_len` symbols after `context`, or fewer if the text ends. The rule and the cost are those of
    /// [`Corpus::draft`](crate::Corpus::draft).
    ///
    /// ```
    /// let index = dslcp::TextIndex::from(b"banana".to_vec());
    /// assert_eq!(index.draft("a ba", 3, 64).symbols(), [&b'n', &b'a', &b'n']);
    /// ```
    pub fn draft(&self, context: impl AsRef<[S]>, max_len: usize, limit: usize) -> Draft<'_, S> {
        self.flipped.suffixes.draft(self.interval_of(context.as_ref()), max_len, limit, None)
    }

    fn interval_of(&self, context: &[S]) -> Interval {
        self.flipped.suffixes.interval(self.flipped.seek(&Pattern::backward(context)), context.len())
    }

    /// Gives back the memory of popped symbols, and packs the rest, in O(n T(n)).
    ///
    /// ```
    /// let mut index = dslcp::TextIndex::from(b"banana".to_vec());
    /// index.pop();
    /// index.shrink_to_fit();
    /// assert_eq!(index.len(), 5);
    /// ```
    pub fn shrink_to_fit(&mut self) {
        self.flipped.shrink_to_fit();
    }

    /// Checks the index's invariants. Costs and panics are those of [`Bis::check_invariants`].
    ///
    /// ```
    /// let index = dslcp::TextIndex::from(b"banana".to_vec());
    /// index.check_invariants();
    /// ```
    pub fn check_invariants(&self) {
        self.flipped.check_invariants();
    }
}

impl<S, D> Default for TextIndex<S, D> {
    fn default() -> Self {
        Self { flipped: Bis::default() }
    }
}

impl<S: Clone, D: ComparisonDriven> Clone for TextIndex<S, D> {
    fn clone(&self) -> Self {
        Self { flipped: self.flipped.clone() }
    }
}

impl<S: Debug, D> Debug for TextIndex<S, D> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.flipped.suffixes.text.iter()).finish()
    }
}

/// Loads a whole text at the cost of [`SuffixArray::new`](crate::SuffixArray::new), and panics as that does.
impl<S: Ord + Clone, D: ComparisonDriven> From<Vec<S>> for TextIndex<S, D> {
    #[track_caller]
    fn from(mut text: Vec<S>) -> Self {
        super::limit::check_len(text.len(), Self::MAX_LEN);
        text.reverse();
        Self { flipped: text.into() }
    }
}

impl<S: Ord + Clone, D: ComparisonDriven> FromIterator<S> for TextIndex<S, D> {
    fn from_iter<I: IntoIterator<Item = S>>(text: I) -> Self {
        Vec::from_iter(text).into()
    }
}

impl<S: Ord + Clone, D: ComparisonDriven> Extend<S> for TextIndex<S, D> {
    fn extend<I: IntoIterator<Item = S>>(&mut self, symbols: I) {
        let send_scouts = |index: &mut Self, block: &[S]| index.flipped.suffixes.send_scouts(block);
        push_all(self, symbols.into_iter(), self.flipped.suffixes.room(), send_scouts, |index, symbol| {
            index.push(symbol)
        });
    }
}

impl<'a, S: Ord + Clone, D: ComparisonDriven> Extend<&'a S> for TextIndex<S, D> {
    fn extend<I: IntoIterator<Item = &'a S>>(&mut self, symbols: I) {
        self.extend(symbols.into_iter().cloned());
    }
}

/// At the limit it takes the bytes that fit, and then fails with [`io::ErrorKind::StorageFull`].
impl<D: ComparisonDriven> io::Write for TextIndex<u8, D> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match (bytes, self.flipped.suffixes.room()) {
            (&[first, ..], 0) => {
                self.try_push(first).map(|()| 1).map_err(|error| io::Error::new(io::ErrorKind::StorageFull, error))
            }
            (_, room) => {
                let fitting = &bytes[..bytes.len().min(room)];
                self.extend(fitting);
                Ok(fitting.len())
            }
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
