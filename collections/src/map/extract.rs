//! Removal by a predicate.

use std::fmt::{self, Debug};
use std::iter::FusedIterator;
use std::marker::PhantomData;
use std::ops::RangeBounds;

use dslcp_core::__private::store::Place;

use super::editor::Editor;
use super::{Map, pair};
use crate::{ComparisonDriven, LexKey};

/// Removes and yields the entries that a predicate picks, from [`Map::extract_if`].
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct ExtractIf<'a, K, V, R, F> {
    extractor: Extractor<'a, K, V, R>,
    pick: F,
}

/// The entries of a range that a predicate has yet to see.
pub(crate) struct Extractor<'a, K, V, R> {
    editor: Editor<'a, K, V>,
    next: Place,
    unseen: usize,
    /// The range is resolved at once. Its type is a parameter because it is in std.
    range: PhantomData<R>,
}

impl<K: LexKey, V, D: ComparisonDriven> Map<K, V, D> {
    /// Visits the entries of `range` in order, and removes and yields those that `pick` accepts.
    /// Those not yet visited stay if the iterator is dropped, or if `pick` panics.
    ///
    /// Takes O(log n + |bounds|), then O(1) for each entry kept and O(T(n)) for each removed.
    ///
    /// ```
    /// let mut map = dslcp::StringMap::from([("car", 1), ("carpet", 2), ("cat", 3)]);
    /// assert!(map.extract_if(.., |_, n| *n % 2 == 1).eq([("car", 1), ("cat", 3)]));
    /// assert_eq!(map.len(), 1);
    /// ```
    pub fn extract_if<F, R>(&mut self, range: R, pick: F) -> ExtractIf<'_, K, V, R, F>
    where
        R: RangeBounds<K>,
        F: FnMut(&K, &mut V) -> bool,
    {
        ExtractIf { extractor: self.extractor(range), pick }
    }

    /// Keeps only the entries that `keep` accepts, visiting them in order. Takes O(n) on a
    /// [`StringMap`](crate::StringMap), and otherwise O(T(n)) for each entry removed.
    ///
    /// ```
    /// let mut map = dslcp::StringMap::from([("car", 1), ("carpet", 2), ("cat", 3)]);
    /// map.retain(|key, _| key.len() == 3);
    /// assert!(map.keys().eq(&["car", "cat"]));
    /// ```
    pub fn retain<F: FnMut(&K, &mut V) -> bool>(&mut self, mut keep: F) {
        self.remove_where((self.store.start(), Place::END), |key, value| !keep(key, value));
    }

    pub(crate) fn extractor<R: RangeBounds<K>>(&mut self, range: R) -> Extractor<'_, K, V, R> {
        let next = self.lower_place(range.start_bound());
        let end = self.upper_place(range.end_bound());
        let unseen = self.store.distance(next, end);
        Extractor { editor: self.editor(), next, unseen, range: PhantomData }
    }
}

impl<K, V, R> Extractor<'_, K, V, R> {
    pub fn peek(&self) -> Option<(&K, &V)> {
        (self.unseen > 0).then(|| pair(self.editor.store.item(self.next)))
    }

    pub fn size_hint(&self) -> (usize, Option<usize>) {
        (0, Some(self.unseen))
    }

    pub fn next(&mut self, mut pick: impl FnMut(&K, &mut V) -> bool) -> Option<(K, V)>
    where
        K: LexKey,
    {
        while self.unseen > 0 {
            // As in std, a predicate that panics ends the iteration.
            let unseen = std::mem::take(&mut self.unseen) - 1;
            let (key, value) = self.editor.store.item_mut(self.next);
            let picked = pick(key, value).then(|| self.editor.remove_and_advance(&mut self.next));
            self.unseen = unseen;
            if picked.is_some() {
                return picked;
            }
            self.next = self.editor.store.next(self.next);
        }
        self.editor.store.finish_bulk_work();
        None
    }
}

impl<K: LexKey, V, R, F: FnMut(&K, &mut V) -> bool> Iterator for ExtractIf<'_, K, V, R, F> {
    type Item = (K, V);

    fn next(&mut self) -> Option<(K, V)> {
        self.extractor.next(&mut self.pick)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.extractor.size_hint()
    }
}

impl<K: LexKey, V, R, F: FnMut(&K, &mut V) -> bool> FusedIterator for ExtractIf<'_, K, V, R, F> {}

impl<K: Debug, V: Debug, R, F> Debug for ExtractIf<'_, K, V, R, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ExtractIf").field("peek", &self.extractor.peek()).finish_non_exhaustive()
    }
}
