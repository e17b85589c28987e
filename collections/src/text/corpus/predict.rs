//! What a corpus expects after a context.

use dslcp_core::__private::handle::STALE;
use dslcp_core::__private::list::{Gap, Seek};

use super::Corpus;
use crate::text::suffixes::{Interval, Pattern};
use crate::{Draft, Handle, Prediction};

impl<S: Ord + Clone> Corpus<S> {
    /// What has followed the longest suffix of `context` that any symbol has followed. The end of a document
    /// predicts nothing, so a document may be its own context.
    ///
    /// It looks at `limit` occurrences at most, spread evenly over all, so with `usize::MAX` it is exact.
    /// It costs what [`longest_suffix_match`](Self::longest_suffix_match) does, and O(log n) for each of those.
    ///
    /// The sample is the same at each call. It may change when the corpus is loaded or shrunk, which reorders the
    /// occurrences whose documents are equal up to them.
    ///
    /// ```
    /// let corpus = dslcp::Corpus::from_iter([vec![3, 1, 4], vec![1, 4], vec![1, 5], vec![9, 1]]);
    /// let prediction = corpus.predict([9, 1], 64);
    /// assert_eq!((prediction.matched(), prediction.next()), (1, &[(&4, 2), (&5, 1)][..]));
    /// ```
    pub fn predict(&self, context: impl AsRef<[S]>, limit: usize) -> Prediction<'_, S> {
        self.suffixes.predict(self.interval_of(context.as_ref()), limit)
    }

    /// The likeliest `max_len` symbols after `context`, or fewer if the documents end, from one search.
    ///
    /// It starts from the occurrences that [`predict`](Self::predict) looks at. It takes their commonest next symbol,
    /// the least on a tie, keeps the occurrences that have it, and goes on. With a limit of `usize::MAX` it is exact.
    ///
    /// It costs what `predict` does, and for each symbol O(k log k) for the k occurrences that are left.
    ///
    /// ```
    /// let corpus = dslcp::Corpus::from_iter([vec![3, 1, 4, 1, 5], vec![1, 4, 1, 6], vec![1, 4, 2]]);
    /// assert_eq!(corpus.draft([9, 1, 4], 8, 64).symbols(), [&1, &5]);
    /// ```
    pub fn draft(&self, context: impl AsRef<[S]>, max_len: usize, limit: usize) -> Draft<'_, S> {
        self.suffixes.draft(self.interval_of(context.as_ref()), max_len, limit, None)
    }

    /// As [`predict`](Self::predict), with the whole of a stored `document` as the context.
    ///
    /// It needs no search. So it takes O(log n) for each occurrence, however long the document and its match are.
    ///
    /// # Panics
    ///
    /// If the handle is stale.
    ///
    /// ```
    /// let mut corpus = dslcp::Corpus::from_iter([vec![3, 1, 4]]);
    /// let reply = corpus.insert([3, 1]);
    /// assert_eq!(corpus.predict_next(reply, 64).next(), [(&4, 1)]);
    /// ```
    #[track_caller]
    pub fn predict_next(&self, document: Handle, limit: usize) -> Prediction<'_, S> {
        self.suffixes.predict(self.interval_after(document), limit)
    }

    /// As [`draft`](Self::draft), with the whole of a stored `document` as the context.
    ///
    /// It needs no search, so its time does not grow with the document or its match.
    ///
    /// # Panics
    ///
    /// If the handle is stale.
    ///
    /// ```
    /// let mut corpus = dslcp::Corpus::from_iter([vec![3, 1, 4, 1, 5]]);
    /// let reply = corpus.insert([3, 1]);
    /// assert_eq!(corpus.draft_next(reply, 2, 64).symbols(), [&4, &1]);
    /// ```
    #[track_caller]
    pub fn draft_next(&self, document: Handle, max_len: usize, limit: usize) -> Draft<'_, S> {
        self.suffixes.draft(self.interval_after(document), max_len, limit, None)
    }

    /// As [`draft_next`](Self::draft_next), but an occurrence that reaches the end of `document` reads on into the draft
    /// itself, as an overlapping copy does in LZ77. So a document that repeats with a short period gets a whole draft.
    ///
    /// It costs what `draft_next` does. A draft that loops ends only at `max_len`, so that many references must fit in
    /// memory.
    ///
    /// # Panics
    ///
    /// If the handle is stale.
    ///
    /// ```
    /// let mut corpus = dslcp::Corpus::new();
    /// let reply = corpus.insert([7, 8, 7, 8]);
    /// assert_eq!(corpus.draft_next(reply, 5, 64).symbols(), [&7, &8]);
    /// assert_eq!(corpus.draft_looping(reply, 5, 64).symbols(), [&7, &8, &7, &8, &7]);
    /// ```
    #[track_caller]
    pub fn draft_looping(&self, document: Handle, max_len: usize, limit: usize) -> Draft<'_, S> {
        let last_symbol = self.suffixes.text.newest(self.number(document).expect(STALE));
        self.suffixes.draft(self.interval_after(document), max_len, limit, last_symbol)
    }

    fn interval_of(&self, context: &[S]) -> Interval {
        self.suffixes.interval(self.suffixes.search(&Pattern::backward(context)), context.len())
    }

    /// A whole document is its own newest suffix, and so is in the list already.
    #[track_caller]
    fn interval_after(&self, document: Handle) -> Interval {
        let number = self.number(document).expect(STALE);
        let text = &self.suffixes.text;
        let seek = text.newest(number).map_or(Seek::Missing(Gap::EMPTY), |id| {
            Seek::Found(self.suffixes.suffix(self.suffixes.list.vectors(), id).place())
        });
        self.suffixes.interval(seek, text.len_of(number))
    }
}
