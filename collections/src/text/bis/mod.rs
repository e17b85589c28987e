//! The balanced indexing structure.

mod hosted;

use std::fmt::{self, Debug};
use std::panic::{self, AssertUnwindSafe};

use dslcp_core::__private::arena::LIMIT;
use dslcp_core::__private::list::{Place, Seek};
use hosted::Hosted;

use super::accessors::accessors;
use super::limit::check_len;
use super::sort::Ranks;
use super::suffixes::{Growth, Pattern, Single};
use super::{LimitError, Occurrences};
use crate::{ComparisonDriven, Native};

/// The balanced indexing structure (BIS): the sorted suffixes of a text that grows at its front.
///
/// A symbol is any `Ord + Clone` value, and no sentinel is needed. Positions are offsets into the
/// text as it is now. For text that is appended, use [`TextIndex`](crate::TextIndex).
///
/// Pushes, pops and searches go through the structure `D`, at T(n) comparisons each. A push first finds its place in the
/// list, in O(log n). With
/// [`Native`] or a balanced tree that is O(log n) for every single one. If a comparison panics, the
/// index is unchanged.
///
/// ```
/// let mut bis = dslcp::Bis::new();
/// b"banana".iter().rev().for_each(|&symbol| bis.push_front(symbol));
/// assert_eq!(bis.count("ana"), 2);
/// assert!(bis.suffixes().eq([5, 3, 1, 0, 4, 2]));
/// ```
pub struct Bis<S, D = Native> {
    pub(super) suffixes: Single<S, ()>,
    hosted: Hosted<D>,
}

impl<S> Bis<S> {
    /// Makes an empty index. It allocates nothing. For another structure, use `default`.
    ///
    /// ```
    /// assert!(dslcp::Bis::<u8>::new().is_empty());
    /// assert!(dslcp::Bis::<u8, dslcp::trees::Avl>::default().is_empty());
    /// ```
    #[must_use]
    pub const fn new() -> Self {
        Self::of(Single::new(LIMIT))
    }

    // Lets `Bis::from(text)` choose `Native`, which the trait's impl leaves open.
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

impl<S, D> Bis<S, D> {
    /// The longest text: 2^32 − 2 symbols.
    pub const MAX_LEN: usize = LIMIT;

    const fn of(suffixes: Single<S, ()>) -> Self {
        Self { suffixes, hosted: Hosted::new() }
    }

    accessors!(Bis, suffixes, Growth::AtFront, "try_push_front", "1..4");

    /// The positions of the suffixes in sorted order: the suffix array, at O(1) each.
    ///
    /// ```
    /// let bis = dslcp::Bis::from(b"banana".to_vec());
    /// assert!(bis.suffixes().eq([5, 3, 1, 0, 4, 2]));
    /// ```
    pub fn suffixes(&self) -> impl Iterator<Item = usize> + Clone {
        self.suffixes.list.ids().map(|id| self.suffixes.position(id as usize))
    }

    /// The number of leading symbols that the suffixes at two positions share, in O(1).
    ///
    /// # Panics
    ///
    /// If a position is outside the text.
    ///
    /// ```
    /// let bis = dslcp::Bis::from(b"banana".to_vec());
    /// assert_eq!((bis.lcp(1, 3), bis.lcp(1, 1)), (3, 5));
    /// ```
    #[track_caller]
    #[must_use]
    pub fn lcp(&self, i: usize, j: usize) -> usize {
        let a = self.suffixes.id(i);
        let b = self.suffixes.id(j);
        self.suffixes.list.relate(a, b).shared.lcp.min(a + 1) as usize
    }
}

impl<S, D: ComparisonDriven> Bis<S, D> {
    fn hosting(suffixes: Single<S, ()>) -> Self {
        Self { hosted: Hosted::of(&suffixes), suffixes }
    }
}

impl<S: Ord + Clone, D: ComparisonDriven> Bis<S, D> {
    /// Puts `symbol` before the text, in O(T(n) + log n).
    ///
    /// # Panics
    ///
    /// If the text is at its limit. The index is then unchanged.
    ///
    /// ```
    /// let mut bis = dslcp::Bis::from(b"banana".to_vec());
    /// bis.push_front(b'a');
    /// assert!(bis.contains("aban"));
    /// ```
    #[track_caller]
    #[inline]
    pub fn push_front(&mut self, symbol: S) {
        if let Err(error) = self.try_push_front(symbol) {
            error.raise();
        }
    }

    /// Puts `symbol` before the text, in O(T(n) + log n).
    ///
    /// # Errors
    ///
    /// If the text is at its limit. The index is then unchanged.
    ///
    /// ```
    /// let mut bis = dslcp::Bis::from(b"banana".to_vec());
    /// assert!(bis.try_push_front(b'a').is_ok());
    /// ```
    #[inline]
    pub fn try_push_front(&mut self, symbol: S) -> Result<(), LimitError<S>> {
        let symbol = self.suffixes.admit(symbol)?;
        self.hosted.catch_up(&self.suffixes);
        self.suffixes.push(symbol, ());
        if let Err(payload) = panic::catch_unwind(AssertUnwindSafe(|| self.hosted.insert(&self.suffixes))) {
            let _refused = self.suffixes.pop();
            panic::resume_unwind(payload);
        }
        Ok(())
    }

    /// Removes the first symbol, in O(T(n)) and without comparing any.
    ///
    /// ```
    /// let mut bis = dslcp::Bis::from(b"banana".to_vec());
    /// assert_eq!(bis.pop_front(), Some(b'b'));
    /// ```
    pub fn pop_front(&mut self) -> Option<S> {
        self.hosted.remove(&self.suffixes, self.suffixes.newest()?);
        self.suffixes.pop()
    }

    /// Whether `pattern` occurs, in O(m + T(n)) for m symbols.
    ///
    /// ```
    /// let bis = dslcp::Bis::from(b"banana".to_vec());
    /// assert!(bis.contains("nan") && !bis.contains("nab"));
    /// ```
    pub fn contains(&self, pattern: impl AsRef<[S]>) -> bool {
        pattern.as_ref().is_empty() || self.find(&Pattern::forward(pattern.as_ref())).is_some()
    }

    /// The number of occurrences, overlapping ones too, in O(m + T(n) + log n). The empty pattern
    /// has `len() + 1`.
    ///
    /// ```
    /// let bis = dslcp::Bis::from(b"banana".to_vec());
    /// assert_eq!((bis.count("ana"), bis.count("")), (2, 7));
    /// ```
    pub fn count(&self, pattern: impl AsRef<[S]>) -> usize {
        let pattern = Pattern::forward(pattern.as_ref());
        self.suffixes.count(self.find(&pattern), pattern.len())
    }

    /// Where each occurrence starts, in no promised order. Takes O(m + T(n)), then O(1) for each.
    ///
    /// ```
    /// let bis = dslcp::Bis::from(b"banana".to_vec());
    /// assert_eq!(bis.find_iter("ana").min(), Some(1));
    /// ```
    pub fn find_iter(&self, pattern: impl AsRef<[S]>) -> Occurrences<'_> {
        let pattern = Pattern::forward(pattern.as_ref());
        let len = self.len();
        Occurrences::around(&self.suffixes.list, self.find(&pattern), pattern.len(), move |suffix| len - suffix)
    }

    /// Gives back the memory of popped symbols, and packs the rest, in O(n T(n)).
    ///
    /// ```
    /// let mut bis = dslcp::Bis::from(b"banana".to_vec());
    /// bis.pop_front();
    /// bis.shrink_to_fit();
    /// assert_eq!(bis.len(), 5);
    /// ```
    pub fn shrink_to_fit(&mut self) {
        self.suffixes.shrink_to_fit();
        self.hosted = Hosted::of(&self.suffixes);
    }

    /// Checks the index's invariants, in O(n).
    ///
    /// # Panics
    ///
    /// If one is broken: by a symbol whose order is inconsistent, or by a bug here.
    ///
    /// ```
    /// let bis = dslcp::Bis::from(b"banana".to_vec());
    /// bis.check_invariants();
    /// ```
    pub fn check_invariants(&self) {
        self.suffixes.check();
    }

    /// A suffix that starts with `pattern`.
    #[inline]
    pub(super) fn find(&self, pattern: &Pattern<'_, S>) -> Option<Place> {
        self.seek(pattern).found()
    }

    #[inline]
    pub(super) fn seek(&self, pattern: &Pattern<'_, S>) -> Seek {
        self.hosted.seek(&self.suffixes, pattern)
    }
}

impl<S, D> Default for Bis<S, D> {
    fn default() -> Self {
        Self::of(Single::new(LIMIT))
    }
}

/// Loads a whole text at the cost of [`SuffixArray::new`](crate::SuffixArray::new), and panics as
/// that does. A bundled structure is then filled in O(n).
impl<S: Ord + Clone, D: ComparisonDriven> From<Vec<S>> for Bis<S, D> {
    #[track_caller]
    fn from(text: Vec<S>) -> Self {
        check_len(text.len(), LIMIT);
        let (positions, lcps) = Ranks::of(&text).sort_with_lcps();
        Self::hosting(Single::load(text, &positions, lcps.into_iter().map(Into::into), LIMIT))
    }
}

impl<S: Ord + Clone, D: ComparisonDriven> FromIterator<S> for Bis<S, D> {
    fn from_iter<I: IntoIterator<Item = S>>(text: I) -> Self {
        Vec::from_iter(text).into()
    }
}

impl<S: Clone, D: ComparisonDriven> Clone for Bis<S, D> {
    fn clone(&self) -> Self {
        Self::hosting(self.suffixes.clone())
    }
}

impl<S: Debug, D> Debug for Bis<S, D> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.suffixes.text.iter().rev()).finish()
    }
}
