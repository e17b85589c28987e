//! Prefix queries. Prefixes are counted in [symbols](LexKey).

use std::borrow::Borrow;
use std::iter::FusedIterator;

use dslcp_core::__private::store::Prefixes as Query;

use super::{Map, Range, RangeMut};
use crate::{ComparisonDriven, LexKey};

/// The entries whose keys a query starts with, shortest first, from [`Map::prefixes`].
#[derive(Debug)]
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct Prefixes<'a, K, V> {
    longest_first: std::vec::IntoIter<(&'a K, &'a V)>,
}

impl<K: LexKey, V, D> Map<K, V, D> {
    /// The entries whose keys start with `prefix`, in order. Takes O(log n + |prefix|), then O(1)
    /// for each. The iterator knows its length.
    ///
    /// ```
    /// let map = dslcp::StringMap::from([("car", 1), ("carpet", 2), ("cat", 3)]);
    /// assert!(map.prefix("car").eq([(&"car", &1), (&"carpet", &2)]));
    /// assert_eq!(map.prefix("ca").len(), 3);
    /// ```
    #[inline]
    pub fn prefix<Q: LexKey + ?Sized>(&self, prefix: &Q) -> Range<'_, K, V>
    where
        K: Borrow<Q>,
    {
        self.walk(Query::new(&self.store, prefix).extensions())
    }

    /// As [`prefix`](Self::prefix), with values to change.
    ///
    /// ```
    /// let mut map = dslcp::StringMap::from([("car", 1), ("carpet", 2), ("cat", 3)]);
    /// map.prefix_mut("car").for_each(|(_, value)| *value = 0);
    /// assert!(map.values().eq(&[0, 0, 3]));
    /// ```
    pub fn prefix_mut<Q: LexKey + ?Sized>(&mut self, prefix: &Q) -> RangeMut<'_, K, V>
    where
        K: Borrow<Q>,
    {
        self.walk_mut(Query::new(&self.store, prefix).extensions())
    }

    /// Removes the entries whose keys start with `prefix`, and returns how many there were. Takes
    /// O(log n + |prefix|), and for each O(1) on a [`StringMap`](crate::StringMap) and O(T(n)) otherwise.
    ///
    /// ```
    /// let mut map = dslcp::StringMap::from([("car", 1), ("carpet", 2), ("cat", 3)]);
    /// assert_eq!(map.remove_prefix("car"), 2);
    /// assert!(map.keys().eq(&["cat"]));
    /// ```
    pub fn remove_prefix<Q: LexKey + ?Sized>(&mut self, prefix: &Q) -> usize
    where
        K: Borrow<Q>,
        D: ComparisonDriven,
    {
        self.remove_where(Query::new(&self.store, prefix).extensions(), |_, _| true)
    }

    /// The entry with the longest key that `query` starts with.
    ///
    /// Takes O(log n + |query|), and O(log n) at most for each point on the way back to the answer
    /// at which stored keys branch off the query. It scans no entries.
    ///
    /// ```
    /// let map = dslcp::StringMap::from([("car", 1), ("carpet", 2), ("cat", 3)]);
    /// assert_eq!(map.longest_prefix("carpenter"), Some((&"car", &1)));
    /// ```
    #[inline]
    pub fn longest_prefix<Q: LexKey + ?Sized>(&self, query: &Q) -> Option<(&K, &V)>
    where
        K: Borrow<Q>,
    {
        Query::new(&self.store, query).prefix_keys().next().map(|at| self.at(at))
    }

    /// All entries whose keys `query` starts with, shortest first. It costs what
    /// [`longest_prefix`](Self::longest_prefix) does when there is none.
    ///
    /// ```
    /// let map = dslcp::StringMap::from([("car", 1), ("carpet", 2), ("cat", 3)]);
    /// assert!(map.prefixes("carpets").eq([(&"car", &1), (&"carpet", &2)]));
    /// ```
    pub fn prefixes<Q: LexKey + ?Sized>(&self, query: &Q) -> Prefixes<'_, K, V>
    where
        K: Borrow<Q>,
    {
        let found: Vec<_> = Query::new(&self.store, query).prefix_keys().map(|at| self.at(at)).collect();
        Prefixes { longest_first: found.into_iter() }
    }

    /// An entry whose key shares the most leading symbols with `query`, and how many, in
    /// O(log n + |query|). Only an empty map has none.
    ///
    /// The symbols of a string are bytes, so the match may end inside a character. Round it down
    /// before you slice:
    ///
    /// ```
    /// let map = dslcp::StringMap::from([("café", 1)]);
    /// let (key, _, shared) = map.longest_match("cafè").unwrap();
    /// assert_eq!((shared, &key[..key.floor_char_boundary(shared)]), (4, "caf"));
    /// ```
    #[inline]
    pub fn longest_match<Q: LexKey + ?Sized>(&self, query: &Q) -> Option<(&K, &V, usize)>
    where
        K: Borrow<Q>,
    {
        let (at, shared) = Query::new(&self.store, query).closest()?;
        let (key, value) = self.at(at);
        Some((key, value, shared))
    }
}

impl<'a, K, V> Iterator for Prefixes<'a, K, V> {
    type Item = (&'a K, &'a V);

    fn next(&mut self) -> Option<Self::Item> {
        self.longest_first.next_back()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.longest_first.size_hint()
    }
}

impl<K, V> DoubleEndedIterator for Prefixes<'_, K, V> {
    fn next_back(&mut self) -> Option<Self::Item> {
        self.longest_first.next()
    }
}

impl<K, V> ExactSizeIterator for Prefixes<'_, K, V> {}

impl<K, V> FusedIterator for Prefixes<'_, K, V> {}

impl<K, V> Clone for Prefixes<'_, K, V> {
    fn clone(&self) -> Self {
        Self { longest_first: self.longest_first.clone() }
    }
}
