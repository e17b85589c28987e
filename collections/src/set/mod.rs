//! An ordered set, with its cursors and iterators. This mirrors `std::collections::btree_set`.

mod algebra;
mod cursor;
mod iter;
mod queries;
mod traits;

use std::borrow::Borrow;
use std::ops::RangeBounds;

pub use algebra::{Difference, Intersection, SymmetricDifference, Union};
pub use cursor::{Cursor, CursorMut};
pub use iter::{ExtractIf, IntoIter, Iter, Prefixes, Range};

pub use crate::map::UnorderedKeyError;
use crate::{ComparisonDriven, LexKey, Map, Native};

/// An ordered set for long keys, searched by the structure `D`.
///
/// It has the whole stable API of [`BTreeSet`](std::collections::BTreeSet). It is a [`Map`] without
/// values, with the same further queries, costs, limits and panics.
///
/// ```
/// let mut set = dslcp::StringSet::from(["car", "carpet", "cat"]);
/// set.insert("cow");
/// assert_eq!(set.prefix("ca").len(), 3);
/// ```
pub struct Set<K, D = Native> {
    map: Map<K, (), D>,
}

fn key<K, V>((key, _): (K, V)) -> K {
    key
}

impl<K, D> Set<K, D> {
    /// Makes an empty set. It allocates nothing.
    ///
    /// ```
    /// assert!(dslcp::StringSet::<String>::new().is_empty());
    /// ```
    #[must_use]
    pub const fn new() -> Self {
        Self { map: Map::new() }
    }

    /// The number of keys, in O(1).
    ///
    /// ```
    /// let set = dslcp::StringSet::from(["car", "carpet", "cat"]);
    /// assert_eq!(set.len(), 3);
    /// ```
    #[must_use]
    pub fn len(&self) -> usize {
        self.map.len()
    }

    /// Whether there are no keys, in O(1).
    ///
    /// ```
    /// let set = dslcp::StringSet::from(["car", "carpet", "cat"]);
    /// assert!(!set.is_empty());
    /// ```
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.map.is_empty()
    }

    /// Removes all keys and frees all memory, in O(n).
    ///
    /// ```
    /// let mut set = dslcp::StringSet::from(["car", "carpet", "cat"]);
    /// set.clear();
    /// assert!(set.is_empty());
    /// ```
    pub fn clear(&mut self) {
        self.map.clear();
    }

    /// The least key, in O(1).
    ///
    /// ```
    /// let set = dslcp::StringSet::from(["car", "carpet", "cat"]);
    /// assert_eq!(set.first(), Some(&"car"));
    /// ```
    #[must_use]
    pub fn first(&self) -> Option<&K> {
        self.map.first_key_value().map(key)
    }

    /// The greatest key, in O(1).
    ///
    /// ```
    /// let set = dslcp::StringSet::from(["car", "carpet", "cat"]);
    /// assert_eq!(set.last(), Some(&"cat"));
    /// ```
    #[must_use]
    pub fn last(&self) -> Option<&K> {
        self.map.last_key_value().map(key)
    }

    /// The keys in order, at O(1) each.
    ///
    /// ```
    /// let set = dslcp::StringSet::from(["car", "carpet", "cat"]);
    /// assert!(set.iter().eq(&["car", "carpet", "cat"]));
    /// ```
    pub fn iter(&self) -> Iter<'_, K> {
        Iter(self.map.iter().0)
    }
}

impl<K: LexKey, D: ComparisonDriven> Set<K, D> {
    /// Whether `key` is in the set, in O(T(n) + |key|).
    ///
    /// ```
    /// let set = dslcp::StringSet::from(["car", "carpet", "cat"]);
    /// assert!(set.contains("car") && !set.contains("ca"));
    /// ```
    #[inline]
    pub fn contains<Q: LexKey + ?Sized>(&self, key: &Q) -> bool
    where
        K: Borrow<Q>,
    {
        self.map.contains_key(key)
    }

    /// The stored key that equals `query`, in O(T(n) + |query|).
    ///
    /// ```
    /// let set = dslcp::StringSet::from(["car", "carpet", "cat"]);
    /// assert_eq!(set.get("cat"), Some(&"cat"));
    /// ```
    #[inline]
    pub fn get<Q: LexKey + ?Sized>(&self, query: &Q) -> Option<&K>
    where
        K: Borrow<Q>,
    {
        self.map.get_key_value(query).map(key)
    }

    /// Inserts `key` unless an equal one is there, and returns whether it did. Costs and panics are
    /// those of [`Map::insert`].
    ///
    /// ```
    /// let mut set = dslcp::StringSet::from(["car", "carpet", "cat"]);
    /// assert!(set.insert("cow") && !set.insert("cow"));
    /// ```
    #[inline]
    pub fn insert(&mut self, key: K) -> bool {
        self.map.insert(key, ()).is_none()
    }

    /// Inserts `key`, and returns the equal one that it replaces. Costs and panics are those of
    /// [`Map::insert`].
    ///
    /// ```
    /// let mut set = dslcp::StringSet::from(["car", "carpet", "cat"]);
    /// assert_eq!((set.replace("cow"), set.replace("cow")), (None, Some("cow")));
    /// ```
    pub fn replace(&mut self, key: K) -> Option<K> {
        self.map.replace_key(key, ())
    }

    /// Removes `key` and returns whether it was there, in O(T(n) + |key|).
    ///
    /// ```
    /// let mut set = dslcp::StringSet::from(["car", "carpet", "cat"]);
    /// assert!(set.remove("cat") && !set.remove("cat"));
    /// ```
    #[inline]
    pub fn remove<Q: LexKey + ?Sized>(&mut self, key: &Q) -> bool
    where
        K: Borrow<Q>,
    {
        self.map.remove(key).is_some()
    }

    /// Removes and returns the key that equals `query`, in O(T(n) + |query|).
    ///
    /// ```
    /// let mut set = dslcp::StringSet::from(["car", "carpet", "cat"]);
    /// assert_eq!(set.take("cat"), Some("cat"));
    /// ```
    pub fn take<Q: LexKey + ?Sized>(&mut self, query: &Q) -> Option<K>
    where
        K: Borrow<Q>,
    {
        self.map.remove_entry(query).map(key)
    }

    /// Removes the least key, in O(T(n)).
    ///
    /// ```
    /// let mut set = dslcp::StringSet::from(["car", "carpet", "cat"]);
    /// assert_eq!(set.pop_first(), Some("car"));
    /// ```
    pub fn pop_first(&mut self) -> Option<K> {
        self.map.pop_first().map(key)
    }

    /// Removes the greatest key, in O(T(n)).
    ///
    /// ```
    /// let mut set = dslcp::StringSet::from(["car", "carpet", "cat"]);
    /// assert_eq!(set.pop_last(), Some("cat"));
    /// ```
    pub fn pop_last(&mut self) -> Option<K> {
        self.map.pop_last().map(key)
    }

    /// The keys in `range`. Takes O(log n + |bounds|), then O(1) for each.
    ///
    /// # Panics
    ///
    /// If the start is greater than the end, or both are the same and excluded. The messages are
    /// those of `BTreeSet`.
    ///
    /// ```
    /// let set = dslcp::StringSet::from(["car", "carpet", "cat"]);
    /// assert!(set.range("card"..).eq(&["carpet", "cat"]));
    /// ```
    #[track_caller]
    pub fn range<Q: LexKey + ?Sized, R: RangeBounds<Q>>(&self, range: R) -> Range<'_, K>
    where
        K: Borrow<Q>,
    {
        Range(self.map.walk(self.map.span(range, "BTreeSet")).0)
    }

    /// Keeps only the keys that `keep` accepts, at the cost of [`Map::retain`].
    ///
    /// ```
    /// let mut set = dslcp::StringSet::from(["car", "carpet", "cat"]);
    /// set.retain(|key| key.len() == 3);
    /// assert!(set.iter().eq(&["car", "cat"]));
    /// ```
    pub fn retain<F: FnMut(&K) -> bool>(&mut self, mut keep: F) {
        self.map.retain(|key, ()| keep(key));
    }

    /// Removes and yields the keys of `range` that `pick` accepts, as [`Map::extract_if`] does.
    ///
    /// ```
    /// let mut set = dslcp::StringSet::from(["car", "carpet", "cat"]);
    /// assert!(set.extract_if(.., |key| key.len() == 3).eq(["car", "cat"]));
    /// ```
    pub fn extract_if<F, R>(&mut self, range: R, pick: F) -> ExtractIf<'_, K, R, F>
    where
        R: RangeBounds<K>,
        F: FnMut(&K) -> bool,
    {
        ExtractIf { extractor: self.map.extractor(range), pick }
    }

    /// Moves all keys of `other` into this set. Costs and panics are those of [`Map::append`].
    ///
    /// ```
    /// # use dslcp::StringSet;
    /// let mut set = StringSet::from(["car", "carpet", "cat"]);
    /// set.append(&mut StringSet::from(["cat", "cow"]));
    /// assert_eq!(set.len(), 4);
    /// ```
    pub fn append(&mut self, other: &mut Self) {
        self.map.append(&mut other.map);
    }

    /// Removes the keys from `key` on and returns them, at the cost of [`Map::split_off`].
    ///
    /// ```
    /// let mut set = dslcp::StringSet::from(["car", "carpet", "cat"]);
    /// assert!(set.split_off("card").iter().eq(&["carpet", "cat"]));
    /// ```
    pub fn split_off<Q: LexKey + ?Sized>(&mut self, key: &Q) -> Self
    where
        K: Borrow<Q>,
    {
        Self { map: self.map.split_off(key) }
    }

    /// Gives back the memory of removed keys, as [`Map::shrink_to_fit`] does.
    ///
    /// ```
    /// let mut set = dslcp::StringSet::from(["car", "carpet", "cat"]);
    /// set.pop_last();
    /// set.shrink_to_fit();
    /// assert_eq!(set.len(), 2);
    /// ```
    pub fn shrink_to_fit(&mut self) {
        self.map.shrink_to_fit();
    }
}
