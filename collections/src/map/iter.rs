//! Iterators over a map. Each takes O(1) for an entry, and one that borrows skips any number in O(log n).

use dslcp_core::__private::store::{Drain, Place, Walk, WalkMut};

use super::editor::into_value;
use super::{Map, pair};
use crate::iterator::iterator;

pub(crate) type Shared<'a, K, V> = Walk<'a, (K, V)>;
pub(super) type Mutable<'a, K, V> = WalkMut<'a, (K, V)>;
pub(crate) type Owned<K, V> = Drain<(K, V)>;

iterator! {
    /// The entries of a map, from [`Map::iter`].
    #[must_use = "iterators are lazy and do nothing unless consumed"]
    Iter['a, K, V](Shared<'a, K, V>) -> (&'a K, &'a V), |entry| pair(entry);
    Debug where [K, V], |entry| entry;
    clone, sorted
}

iterator! {
    /// The entries of a map with values to change, from [`Map::iter_mut`].
    #[must_use = "iterators are lazy and do nothing unless consumed"]
    IterMut['a, K, V](Mutable<'a, K, V>) -> (&'a K, &'a mut V), |(key, value)| (&*key, value);
    Debug where [K, V], |entry| entry;
    sorted
}

iterator! {
    /// The entries of a map, by value.
    IntoIter[K, V](Owned<K, V>) -> (K, V), |entry| entry;
    Debug where [K, V], |entry| entry;
}

iterator! {
    /// The keys of a map, from [`Map::keys`].
    #[must_use = "iterators are lazy and do nothing unless consumed"]
    Keys['a, K, V](Shared<'a, K, V>) -> &'a K, |(key, _)| key;
    Debug where [K], |(key, _)| key;
    clone, sorted
}

iterator! {
    /// The values of a map, from [`Map::values`].
    #[must_use = "iterators are lazy and do nothing unless consumed"]
    Values['a, K, V](Shared<'a, K, V>) -> &'a V, |(_, value)| value;
    Debug where [V], |(_, value)| value;
    clone
}

iterator! {
    /// The values of a map, to change, from [`Map::values_mut`].
    #[must_use = "iterators are lazy and do nothing unless consumed"]
    ValuesMut['a, K, V](Mutable<'a, K, V>) -> &'a mut V, |(_, value)| value;
    Debug where [V], |(_, value)| value;
}

iterator! {
    /// The keys of a map, by value, from [`Map::into_keys`].
    #[must_use = "iterators are lazy and do nothing unless consumed"]
    IntoKeys[K, V](Owned<K, V>) -> K, |(key, value)| into_value((value, key));
    Debug where [K], |(key, _)| key;
    sorted
}

iterator! {
    /// The values of a map, by value, from [`Map::into_values`].
    #[must_use = "iterators are lazy and do nothing unless consumed"]
    IntoValues[K, V](Owned<K, V>) -> V, |entry| into_value(entry);
    Debug where [V], |(_, value)| value;
}

iterator! {
    /// Some neighbouring entries of a map, from [`Map::range`] or [`Map::prefix`].
    #[must_use = "iterators are lazy and do nothing unless consumed"]
    Range['a, K, V](Shared<'a, K, V>) -> (&'a K, &'a V), |entry| pair(entry);
    Debug where [K, V], |entry| entry;
    clone, sorted
}

iterator! {
    /// Some neighbouring entries with values to change, from [`Map::range_mut`] or [`Map::prefix_mut`].
    #[must_use = "iterators are lazy and do nothing unless consumed"]
    RangeMut['a, K, V](Mutable<'a, K, V>) -> (&'a K, &'a mut V), |(key, value)| (&*key, value);
    Debug where [K, V], |entry| entry;
    sorted
}

impl<K, V, D> Map<K, V, D> {
    /// The entries in order of their keys, at O(1) each.
    ///
    /// ```
    /// let map = dslcp::StringMap::from([("car", 1), ("carpet", 2), ("cat", 3)]);
    /// assert_eq!(map.iter().next_back(), Some((&"cat", &3)));
    /// ```
    #[inline]
    pub fn iter(&self) -> Iter<'_, K, V> {
        Iter(self.store.walk(self.store.start(), Place::END))
    }

    /// The entries in order with values to change, at O(1) each.
    ///
    /// ```
    /// let mut map = dslcp::StringMap::from([("car", 1), ("carpet", 2), ("cat", 3)]);
    /// map.iter_mut().for_each(|(key, value)| *value = key.len());
    /// assert_eq!(map["carpet"], 6);
    /// ```
    #[inline]
    pub fn iter_mut(&mut self) -> IterMut<'_, K, V> {
        IterMut(self.store.walk_mut(self.store.start(), Place::END))
    }

    /// The keys in order, at O(1) each.
    ///
    /// ```
    /// let map = dslcp::StringMap::from([("car", 1), ("carpet", 2), ("cat", 3)]);
    /// assert!(map.keys().eq(&["car", "carpet", "cat"]));
    /// ```
    #[inline]
    pub fn keys(&self) -> Keys<'_, K, V> {
        Keys(self.iter().0)
    }

    /// The values in order of their keys, at O(1) each.
    ///
    /// ```
    /// let map = dslcp::StringMap::from([("car", 1), ("carpet", 2), ("cat", 3)]);
    /// assert!(map.values().eq(&[1, 2, 3]));
    /// ```
    #[inline]
    pub fn values(&self) -> Values<'_, K, V> {
        Values(self.iter().0)
    }

    /// The values in order of their keys, to change, at O(1) each.
    ///
    /// ```
    /// let mut map = dslcp::StringMap::from([("car", 1), ("carpet", 2), ("cat", 3)]);
    /// map.values_mut().for_each(|value| *value *= 2);
    /// assert!(map.values().eq(&[2, 4, 6]));
    /// ```
    #[inline]
    pub fn values_mut(&mut self) -> ValuesMut<'_, K, V> {
        ValuesMut(self.iter_mut().0)
    }

    /// Turns the map into its keys in order, in O(n) for all.
    ///
    /// ```
    /// let map = dslcp::StringMap::from([("car", 1), ("carpet", 2), ("cat", 3)]);
    /// assert!(map.into_keys().eq(["car", "carpet", "cat"]));
    /// ```
    pub fn into_keys(self) -> IntoKeys<K, V> {
        IntoKeys(self.into_iter().0)
    }

    /// Turns the map into its values in order of their keys, in O(n) for all.
    ///
    /// ```
    /// let map = dslcp::StringMap::from([("car", 1), ("carpet", 2), ("cat", 3)]);
    /// assert!(map.into_values().eq([1, 2, 3]));
    /// ```
    pub fn into_values(self) -> IntoValues<K, V> {
        IntoValues(self.into_iter().0)
    }
}

impl<K, V, D> IntoIterator for Map<K, V, D> {
    type Item = (K, V);
    type IntoIter = IntoIter<K, V>;

    fn into_iter(self) -> IntoIter<K, V> {
        drop(self.host);
        IntoIter(self.store.drain())
    }
}

impl<'a, K, V, D> IntoIterator for &'a Map<K, V, D> {
    type Item = (&'a K, &'a V);
    type IntoIter = Iter<'a, K, V>;

    #[inline]
    fn into_iter(self) -> Iter<'a, K, V> {
        self.iter()
    }
}

impl<'a, K, V, D> IntoIterator for &'a mut Map<K, V, D> {
    type Item = (&'a K, &'a mut V);
    type IntoIter = IterMut<'a, K, V>;

    #[inline]
    fn into_iter(self) -> IterMut<'a, K, V> {
        self.iter_mut()
    }
}
