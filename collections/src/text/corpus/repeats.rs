//! The passages that a corpus has more than once.

use std::ops::Range;
use std::sync::Arc;

use super::Corpus;
use super::documents::BLOCK;
use crate::Handle;
use crate::text::suffixes::{MASK_LEN, covered};

// So the mask of a block of symbols has the block's number.
const _: () = assert!(BLOCK == MASK_LEN);

impl<S> Corpus<S> {
    /// What is covered by passages of `min_len` symbols that occur more than once, in one document or in several.
    ///
    /// Ranges that overlap or touch are joined. They come by document, oldest first, and then by start. It takes O(n)
    /// in all, and one bit for each symbol that the corpus has room for. To see what copies what, use
    /// [`duplicates`](Self::duplicates).
    ///
    /// # Panics
    ///
    /// If `min_len` is 0.
    ///
    /// ```
    /// let mut corpus = dslcp::Corpus::new();
    /// let (question, answer) = (corpus.insert(*b"is it raining?"), corpus.insert(*b"raining it is"));
    /// assert!(corpus.repeats(5).eq([(question, 6..13), (answer, 0..7)]));
    /// ```
    #[track_caller]
    pub fn repeats(&self, min_len: usize) -> impl Iterator<Item = (Handle, Range<usize>)> + Clone {
        let text = &self.suffixes.text;
        let masks = Arc::new(self.suffixes.repeated(min_len, text.id_limit()));
        text.numbers().flat_map(move |number| {
            let masks = Arc::clone(&masks);
            let ranges = covered(text.blocks_of(number).map(move |block| masks[block as usize]), min_len);
            ranges.map(move |range| (text.registry.handle(number), range))
        })
    }

    /// One occurrence of a longest passage that is in at least so many `documents`, unless none is. It is never empty.
    ///
    /// It takes O(n). It borrows four bytes for each document that the corpus has room for, and five for each symbol.
    ///
    /// ```
    /// let corpus = dslcp::Corpus::from_iter([b"a red car".to_vec(), b"a red cat".to_vec(), b"bored".to_vec()]);
    /// let len = |documents| corpus.longest_shared(documents).map(|(_, range)| range.len());
    /// assert_eq!([len(2), len(3), len(4)], [Some(8), Some(3), None]);
    /// ```
    #[must_use]
    pub fn longest_shared(&self, documents: usize) -> Option<(Handle, Range<usize>)> {
        let text = &self.suffixes.text;
        let (id, len) = if documents <= 1 {
            let longest = text.numbers().max_by_key(|&number| text.len_of(number))?;
            (text.newest(longest)?, text.len_of(longest))
        } else {
            self.suffixes.longest_shared(documents, text.number_limit(), |id| text.position(id).0)?
        };
        let (number, last) = text.position(id);
        Some((text.registry.handle(number), (last + 1).saturating_sub(len)..last + 1))
    }
}
