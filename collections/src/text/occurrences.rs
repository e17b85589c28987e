//! The occurrences of a pattern.

use std::fmt::{self, Debug};
use std::iter::FusedIterator;

use dslcp_core::__private::list::{Place, Tag};
use dyn_clone::DynClone;

use super::suffixes::{SuffixList, ids_sharing};

/// The positions at which a pattern starts, in no promised order, at O(1) each.
///
/// ```
/// let index = dslcp::TextIndex::from(b"banana".to_vec());
/// assert_eq!(index.find_iter("an").sum::<usize>(), 1 + 3);
/// ```
#[must_use = "iterators are lazy and do nothing unless consumed"]
#[derive(Clone)]
pub struct Occurrences<'a>(Box<dyn CloneIterator<usize> + 'a>);

/// An iterator that can be cloned without its type being known.
pub(super) trait CloneIterator<T>: Iterator<Item = T> + DynClone + Send + Sync {}

impl<I: Iterator + Clone + Send + Sync> CloneIterator<I::Item> for I {}

dyn_clone::clone_trait_object!(<T> CloneIterator<T>);

impl<'a> Occurrences<'a> {
    pub(super) fn of(positions: impl CloneIterator<usize> + 'a) -> Self {
        Self(Box::new(positions))
    }

    /// Walks outwards from a suffix that starts with a pattern of `len` symbols. `position` gives
    /// the place of a match from the length of its suffix.
    pub(super) fn around<T: Tag>(
        list: &'a SuffixList<T>,
        found: Option<Place>,
        len: usize,
        position: impl Fn(usize) -> usize + Clone + Send + Sync + 'a,
    ) -> Self {
        Self::of(ids_sharing(list, found, len).map(|id| id as usize + 1).chain((len == 0).then_some(0)).map(position))
    }
}

impl Iterator for Occurrences<'_> {
    type Item = usize;

    #[inline]
    fn next(&mut self) -> Option<usize> {
        self.0.next()
    }
}

impl FusedIterator for Occurrences<'_> {}

impl Debug for Occurrences<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Occurrences").finish_non_exhaustive()
    }
}
