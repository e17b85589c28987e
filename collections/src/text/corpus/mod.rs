//! An index of many documents.

mod documents;
mod duplicates;
mod error;
mod load;
mod predict;
mod repeats;
mod search;

use std::fmt::{self, Debug};
use std::panic::{self, AssertUnwindSafe};

use documents::Documents;
pub use duplicates::Duplicate;
pub use error::PushError;
pub use search::Matches;

use super::LimitError;
use super::limit::check_len;
use super::suffixes::{Suffixes, Text, push_all};
use crate::Handle;

/// A full-text index of many documents, each of which may grow, shrink or leave at any time.
///
/// A symbol is any `Ord + Clone` value, and no match spans two documents. Each symbol that comes or goes
/// takes O(log n) in the worst case, where n counts the symbols of all. If a comparison panics, the
/// corpus is unchanged. A clone takes time for the most that the corpus has held, and accepts its handles.
///
/// ```
/// let mut corpus = dslcp::Corpus::new();
/// let monday = corpus.insert(*b"disk 1 failed");
/// let tuesday = corpus.insert(*b"disk 2 fa");
/// assert_eq!(corpus.predict("disk 2 fa", 64).next(), [(&b'i', 1)]);
///
/// corpus.push(tuesday, b'i');
/// corpus.remove(monday);
/// assert!(corpus.find_iter("fai").eq([(tuesday, 7)]));
/// ```
#[derive(Clone)]
pub struct Corpus<S> {
    suffixes: Suffixes<Documents<S>>,
    limit: usize,
}

// Each document may leave most of one block of ids unused.
const _: () = assert!(Corpus::<()>::MAX_DOCUMENTS * documents::BLOCK < u32::MAX as usize - Corpus::<()>::MAX_LEN);

/// Panics if a corpus of `count` documents has no room for another.
#[track_caller]
fn check_count(count: usize) {
    let limit = Corpus::<()>::MAX_DOCUMENTS;
    assert!(count < limit, "too many documents: the limit is {limit}");
}

impl<S> Corpus<S> {
    /// The most symbols in all documents together: 2^31 − 1.
    pub const MAX_LEN: usize = i32::MAX as usize;

    /// The most documents at a time: 50 million.
    pub const MAX_DOCUMENTS: usize = 50_000_000;

    /// Makes an empty corpus. It allocates nothing.
    ///
    /// ```
    /// assert!(dslcp::Corpus::<u32>::new().is_empty());
    /// ```
    #[must_use]
    pub const fn new() -> Self {
        Self { suffixes: Suffixes::new(Documents::new()), limit: Self::MAX_LEN }
    }

    /// The number of documents, in O(1).
    ///
    /// ```
    /// assert_eq!(dslcp::Corpus::from_iter([vec![3, 1, 4], vec![]]).len(), 2);
    /// ```
    #[must_use]
    pub fn len(&self) -> usize {
        self.suffixes.text.count
    }

    /// Whether there are no documents, in O(1).
    ///
    /// ```
    /// assert!(!dslcp::Corpus::<u32>::from_iter([vec![]]).is_empty());
    /// ```
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The number of symbols in all documents, in O(1).
    ///
    /// ```
    /// assert_eq!(dslcp::Corpus::from_iter([vec![3, 1, 4], vec![1]]).total_len(), 4);
    /// ```
    #[must_use]
    pub fn total_len(&self) -> usize {
        self.suffixes.len()
    }

    /// The handles of the documents, oldest first, at O(1) each. A push does not make a document newer.
    ///
    /// ```
    /// let mut corpus = dslcp::Corpus::new();
    /// let handles = [corpus.insert([3]), corpus.insert([1])];
    /// assert!(corpus.documents().eq(handles));
    /// ```
    pub fn documents(&self) -> impl Iterator<Item = Handle> + Clone {
        self.suffixes.text.numbers().map(|number| self.suffixes.text.registry.handle(number))
    }

    /// The symbols of a document, at O(1) each, or `None` if the handle is stale.
    ///
    /// ```
    /// let mut corpus = dslcp::Corpus::new();
    /// let document = corpus.insert([3, 1, 4]);
    /// assert!(corpus.symbols(document).unwrap().eq(&[3, 1, 4]));
    /// ```
    #[must_use]
    pub fn symbols(&self, document: Handle) -> Option<impl ExactSizeIterator<Item = &S> + Clone + DoubleEndedIterator> {
        let positions = 0..self.suffixes.text.len_of(self.number(document)?);
        Some(positions.map(move |position| self.get(document, position).expect("the position is in the document")))
    }

    /// The symbol at `position` in a document, in O(1). Returns `None` if there is none or the handle is stale.
    ///
    /// ```
    /// let mut corpus = dslcp::Corpus::new();
    /// let document = corpus.insert([3, 1, 4]);
    /// assert_eq!((corpus.get(document, 2), corpus.get(document, 3)), (Some(&4), None));
    /// ```
    #[must_use]
    pub fn get(&self, document: Handle, position: usize) -> Option<&S> {
        self.suffixes.text.id(self.number(document)?, position).map(|id| self.suffixes.text.symbol(id))
    }

    /// Refuses symbols past `limit` in all from now on, or past [`MAX_LEN`](Self::MAX_LEN) if that is
    /// less. Takes O(1).
    ///
    /// ```
    /// let mut corpus = dslcp::Corpus::new();
    /// let document = corpus.insert([3, 1]);
    /// corpus.set_limit(2);
    /// assert!(corpus.try_push(document, 4).is_err());
    /// ```
    pub fn set_limit(&mut self, limit: usize) {
        self.limit = limit.min(Self::MAX_LEN);
    }

    /// Removes the last symbol of a document, in O(log n) and without comparing any. Returns `None` if
    /// the document is empty or the handle is stale.
    ///
    /// ```
    /// let mut corpus = dslcp::Corpus::new();
    /// let document = corpus.insert([3]);
    /// assert_eq!((corpus.pop(document), corpus.pop(document)), (Some(3), None));
    /// ```
    pub fn pop(&mut self, document: Handle) -> Option<S> {
        self.pop_from(self.number(document)?)
    }

    /// Removes a document and returns its symbols, in O(log n) for each and without comparing any.
    /// Returns `None` if the handle is stale.
    ///
    /// ```
    /// let mut corpus = dslcp::Corpus::new();
    /// let document = corpus.insert([3, 1]);
    /// assert_eq!((corpus.remove(document), corpus.remove(document)), (Some(vec![3, 1]), None));
    /// ```
    pub fn remove(&mut self, document: Handle) -> Option<Vec<S>> {
        let number = self.number(document)?;
        let mut symbols = Vec::with_capacity(self.suffixes.text.len_of(number));
        for position in (0..self.suffixes.text.len_of(number)).rev() {
            // The buckets are all over memory, but are known in advance.
            let ahead = |distance: usize| self.suffixes.text.id(number, position.checked_sub(distance)?);
            let list = &self.suffixes.list;
            if let Some(far) = ahead(6) {
                list.prefetch_bucket(list.home(far));
            }
            symbols.extend(self.pop_from(number));
        }
        self.suffixes.text.close(number);
        symbols.reverse();
        Some(symbols)
    }

    #[inline]
    fn number(&self, document: Handle) -> Option<u32> {
        self.suffixes.text.registry.id(document)
    }

    #[inline]
    fn pop_from(&mut self, number: u32) -> Option<S> {
        self.suffixes.remove(self.suffixes.text.newest(number)?);
        self.suffixes.text.pop(number)
    }
}

impl<S: Ord + Clone> Corpus<S> {
    /// Adds a document, as the newest, in O(log n) for each symbol.
    ///
    /// # Panics
    ///
    /// If the corpus would have too many symbols or documents. It is then unchanged, as after any panic here.
    ///
    /// ```
    /// let mut corpus = dslcp::Corpus::new();
    /// let document = corpus.insert("to be or not to be".split(' '));
    /// assert_eq!(corpus.count(["to", "be"]), 2);
    /// ```
    #[track_caller]
    pub fn insert(&mut self, symbols: impl IntoIterator<Item = S>) -> Handle {
        let symbols = symbols.into_iter();
        check_count(self.len());
        check_len(symbols.size_hint().0.saturating_add(self.total_len().min(self.limit)), self.limit);
        let number = self.suffixes.text.open();
        let document = self.suffixes.text.registry.handle(number);
        let room = self.limit.saturating_sub(self.total_len());
        let push = |corpus: &mut Self, symbol: S| corpus.push_to(number, symbol).unwrap_or_else(|error| error.raise());
        let fill = || push_all(self, symbols, room, |corpus, block| corpus.suffixes.send_scouts(block), push);
        if let Err(payload) = panic::catch_unwind(AssertUnwindSafe(fill)) {
            self.remove(document);
            panic::resume_unwind(payload);
        }
        document
    }

    /// Appends `symbol` to a document, in O(log n).
    ///
    /// # Panics
    ///
    /// If the handle is stale or the corpus is at its limit. It is then unchanged.
    ///
    /// ```
    /// let mut corpus = dslcp::Corpus::new();
    /// let document = corpus.insert([3, 1]);
    /// corpus.push(document, 4);
    /// assert!(corpus.contains([1, 4]));
    /// ```
    #[track_caller]
    #[inline]
    pub fn push(&mut self, document: Handle, symbol: S) {
        if let Err(error) = self.try_push(document, symbol) {
            panic!("{error}");
        }
    }

    /// Appends `symbol` to a document, in O(log n).
    ///
    /// # Errors
    ///
    /// If the handle is stale or the corpus is at its limit. It is then unchanged.
    ///
    /// ```
    /// let mut corpus = dslcp::Corpus::new();
    /// let document = corpus.insert([]);
    /// assert!(corpus.try_push(document, 3).is_ok());
    /// ```
    #[inline]
    pub fn try_push(&mut self, document: Handle, symbol: S) -> Result<(), PushError<S>> {
        match self.number(document) {
            Some(number) => self.push_to(number, symbol).map_err(PushError::Full),
            None => Err(PushError::StaleHandle(symbol)),
        }
    }

    fn push_to(&mut self, number: u32, symbol: S) -> Result<(), LimitError<S>> {
        if self.total_len() >= self.limit {
            return Err(LimitError { symbol, limit: self.limit });
        }
        let link = self.suffixes.text.newest(number);
        self.suffixes.push(symbol, link, (), |text, symbol| text.push(number, symbol));
        Ok(())
    }

    /// Checks the corpus's invariants, in O(n).
    ///
    /// # Panics
    ///
    /// If one is broken: by a symbol whose order is inconsistent, or by a bug here.
    ///
    /// ```
    /// dslcp::Corpus::from_iter([vec![3, 1, 4], vec![3, 1]]).check_invariants();
    /// ```
    pub fn check_invariants(&self) {
        self.suffixes.check();
        let lens = self.suffixes.text.numbers().map(|number| self.suffixes.text.len_of(number));
        assert_eq!(lens.sum::<usize>(), self.total_len(), "each symbol starts a suffix");
        assert_eq!(self.documents().count(), self.len(), "the documents form one chain");
    }
}

impl<S> Default for Corpus<S> {
    fn default() -> Self {
        Self::new()
    }
}

impl<S: Debug> Debug for Corpus<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list()
            .entries(self.documents().filter_map(|document| self.symbols(document).map(Vec::from_iter)))
            .finish()
    }
}
