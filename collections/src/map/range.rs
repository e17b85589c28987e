//! Ranges and ranks.

use std::borrow::Borrow;
use std::ops::Bound::{self, Excluded, Included, Unbounded};
use std::ops::RangeBounds;

use dslcp_core::__private::store::{Place, Seek};

use super::{Map, Range, RangeMut};
use crate::LexKey;

/// The first entry of a range, and the one after its last.
pub(crate) type Span = (Place, Place);

impl<K, V, D> Map<K, V, D> {
    /// The entry that has `index` entries before it, in O(log n).
    ///
    /// ```
    /// let map = dslcp::StringMap::from([("car", 1), ("carpet", 2), ("cat", 3)]);
    /// assert_eq!((map.get_index(1), map.get_index(3)), (Some((&"carpet", &2)), None));
    /// ```
    #[must_use]
    pub fn get_index(&self, index: usize) -> Option<(&K, &V)> {
        self.store.select(index).entry().map(|at| self.at(at))
    }

    #[inline]
    pub(crate) fn walk(&self, (start, end): Span) -> Range<'_, K, V> {
        Range(self.store.walk(start, end))
    }

    #[inline]
    pub(super) fn walk_mut(&mut self, (start, end): Span) -> RangeMut<'_, K, V> {
        RangeMut(self.store.walk_mut(start, end))
    }
}

impl<K: LexKey, V, D> Map<K, V, D> {
    /// The entries whose keys are in `range`. Takes O(log n + |bounds|), then O(1) for each.
    ///
    /// # Panics
    ///
    /// If the start is greater than the end, or both are the same and excluded. The messages are
    /// those of `BTreeMap`.
    ///
    /// ```
    /// let map = dslcp::StringMap::from([("car", 1), ("carpet", 2), ("cat", 3)]);
    /// assert!(map.range("card".."cat").eq([(&"carpet", &2)]));
    /// ```
    #[track_caller]
    #[inline]
    pub fn range<Q: LexKey + ?Sized, R: RangeBounds<Q>>(&self, range: R) -> Range<'_, K, V>
    where
        K: Borrow<Q>,
    {
        self.walk(self.span(range, "BTreeMap"))
    }

    /// As [`range`](Self::range), with values to change.
    ///
    /// # Panics
    ///
    /// As `range` does.
    ///
    /// ```
    /// let mut map = dslcp::StringMap::from([("car", 1), ("carpet", 2), ("cat", 3)]);
    /// map.range_mut("card"..).for_each(|(_, value)| *value = 0);
    /// assert!(map.values().eq(&[1, 0, 0]));
    /// ```
    #[track_caller]
    pub fn range_mut<Q: LexKey + ?Sized, R: RangeBounds<Q>>(&mut self, range: R) -> RangeMut<'_, K, V>
    where
        K: Borrow<Q>,
    {
        self.walk_mut(self.span(range, "BTreeMap"))
    }

    /// The number of keys less than `key`, in O(log n + |key|).
    ///
    /// ```
    /// let map = dslcp::StringMap::from([("car", 1), ("carpet", 2), ("cat", 3)]);
    /// assert_eq!((map.rank("car"), map.rank("cart"), map.rank("dog")), (0, 2, 3));
    /// ```
    pub fn rank<Q: LexKey + ?Sized>(&self, key: &Q) -> usize
    where
        K: Borrow<Q>,
    {
        self.store.rank(self.lower_place(Included(key)))
    }

    /// The places of `range`. As in std, a map that has never had an entry accepts any.
    #[track_caller]
    #[inline]
    pub(crate) fn span<Q: LexKey + ?Sized>(&self, range: impl RangeBounds<Q>, collection: &str) -> Span
    where
        K: Borrow<Q>,
    {
        let start = range.start_bound();
        let end = range.end_bound();
        match (start, end) {
            _ if !self.store.has_been_used() => {}
            (Excluded(start), Excluded(end)) if start == end => {
                panic!("range start and end are equal and excluded in {collection}")
            }
            (Included(start) | Excluded(start), Included(end) | Excluded(end)) if start > end => {
                panic!("range start is greater than range end in {collection}")
            }
            _ => {}
        }
        (self.lower_place(start), self.upper_place(end))
    }

    /// The first entry above a lower bound.
    #[inline]
    pub(super) fn lower_place<Q: LexKey + ?Sized>(&self, bound: Bound<&Q>) -> Place
    where
        K: Borrow<Q>,
    {
        match bound {
            Included(key) => self.store.seek(key).ceiling(),
            Excluded(key) => match self.store.seek(key) {
                Seek::Found(at) => self.store.next(at),
                Seek::Missing(gap) => gap.at,
            },
            Unbounded => self.store.start(),
        }
    }

    /// The first entry beyond an upper bound.
    #[inline]
    pub(super) fn upper_place<Q: LexKey + ?Sized>(&self, bound: Bound<&Q>) -> Place
    where
        K: Borrow<Q>,
    {
        match bound {
            Included(key) => self.lower_place(Excluded(key)),
            Excluded(key) => self.lower_place(Included(key)),
            Unbounded => Place::END,
        }
    }
}
