//! Iterators over one set.

use std::fmt::{self, Debug};
use std::iter::FusedIterator;

use super::{Set, key};
use crate::LexKey;
use crate::iterator::iterator;
use crate::map::{self, Extractor, Owned, Shared};

iterator! {
    /// The keys of a set, from [`Set::iter`].
    #[must_use = "iterators are lazy and do nothing unless consumed"]
    Iter['a, K](Shared<'a, K, ()>) -> &'a K, |(key, ())| key;
    Debug where [K], |(key, ())| key;
    clone, sorted
}

iterator! {
    /// The keys of a set, by value.
    IntoIter[K](Owned<K, ()>) -> K, |(key, ())| key;
    Debug where [K], |(key, ())| key;
}

iterator! {
    /// Some neighbouring keys of a set, from [`Set::range`] or [`Set::prefix`].
    #[must_use = "iterators are lazy and do nothing unless consumed"]
    Range['a, K](Shared<'a, K, ()>) -> &'a K, |(key, ())| key;
    Debug where [K], |(key, ())| key;
    clone, sorted
}

impl<K, D> IntoIterator for Set<K, D> {
    type Item = K;
    type IntoIter = IntoIter<K>;

    fn into_iter(self) -> IntoIter<K> {
        IntoIter(self.map.into_iter().0)
    }
}

impl<'a, K, D> IntoIterator for &'a Set<K, D> {
    type Item = &'a K;
    type IntoIter = Iter<'a, K>;

    fn into_iter(self) -> Iter<'a, K> {
        self.iter()
    }
}

/// The keys that a query starts with, shortest first, from [`Set::prefixes`].
#[derive(Debug)]
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct Prefixes<'a, K>(pub(super) map::Prefixes<'a, K, ()>);

impl<'a, K> Iterator for Prefixes<'a, K> {
    type Item = &'a K;

    fn next(&mut self) -> Option<&'a K> {
        self.0.next().map(key)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.0.size_hint()
    }
}

impl<K> DoubleEndedIterator for Prefixes<'_, K> {
    fn next_back(&mut self) -> Option<Self::Item> {
        self.0.next_back().map(key)
    }
}

impl<K> ExactSizeIterator for Prefixes<'_, K> {}

impl<K> FusedIterator for Prefixes<'_, K> {}

impl<K> Clone for Prefixes<'_, K> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

/// Removes and yields the keys that a predicate picks, from [`Set::extract_if`].
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct ExtractIf<'a, K, R, F> {
    pub(super) extractor: Extractor<'a, K, (), R>,
    pub(super) pick: F,
}

impl<K: LexKey, R, F: FnMut(&K) -> bool> Iterator for ExtractIf<'_, K, R, F> {
    type Item = K;

    fn next(&mut self) -> Option<K> {
        self.extractor.next(|key, ()| (self.pick)(key)).map(key)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.extractor.size_hint()
    }
}

impl<K: LexKey, R, F: FnMut(&K) -> bool> FusedIterator for ExtractIf<'_, K, R, F> {}

impl<K: Debug, R, F> Debug for ExtractIf<'_, K, R, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ExtractIf").field("peek", &self.extractor.peek().map(key)).finish_non_exhaustive()
    }
}
