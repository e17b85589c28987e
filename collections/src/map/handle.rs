//! Handles: names for entries, by which the oracle answers without reading keys.

use std::borrow::Borrow;
use std::cmp::Ordering;

use super::{Map, pair};
use crate::{ComparisonDriven, Handle, LexKey};

impl<K, V, D> Map<K, V, D> {
    /// The entry of `handle`, in O(1). Returns `None` once that entry has left the map.
    ///
    /// ```
    /// let map = dslcp::StringMap::from([("car", 1), ("carpet", 2), ("cat", 3)]);
    /// let cat = map.handle("cat").unwrap();
    /// assert_eq!(map.get_by_handle(cat), Some((&"cat", &3)));
    /// ```
    #[must_use]
    pub fn get_by_handle(&self, handle: Handle) -> Option<(&K, &V)> {
        self.store.cell_of(handle).map(|cell| pair(self.store.item_in(cell)))
    }

    /// As [`get_by_handle`](Self::get_by_handle), with a value to change.
    ///
    /// ```
    /// let mut map = dslcp::StringMap::from([("car", 1), ("carpet", 2), ("cat", 3)]);
    /// let cat = map.handle("cat").unwrap();
    /// *map.get_mut_by_handle(cat).unwrap().1 = 9;
    /// assert_eq!(map["cat"], 9);
    /// ```
    pub fn get_mut_by_handle(&mut self, handle: Handle) -> Option<(&K, &mut V)> {
        let (key, value) = self.store.item_in_mut(self.store.cell_of(handle)?);
        Some((key, value))
    }

    /// The order of two entries' keys, in O(1) and without reading them.
    ///
    /// # Panics
    ///
    /// If a handle is stale, or is from another map.
    ///
    /// ```
    /// let map = dslcp::StringMap::from([("car", 1), ("carpet", 2), ("cat", 3)]);
    /// let [car, cat] = ["car", "cat"].map(|key| map.handle(key).unwrap());
    /// assert!(map.compare(car, cat).is_lt());
    /// ```
    #[track_caller]
    #[inline]
    #[must_use]
    pub fn compare(&self, a: Handle, b: Handle) -> Ordering {
        self.store.compare(a, b)
    }
}

impl<K: LexKey, V, D: ComparisonDriven> Map<K, V, D> {
    /// The handle of `key`, in O(T(n) + |key|). It is good until that entry leaves this map.
    ///
    /// A [`StringMap`](crate::StringMap) keeps nothing for handles until it needs to, so its first
    /// takes O(n): see [`prepare_handles`](Self::prepare_handles).
    ///
    /// ```
    /// let map = dslcp::StringMap::from([("car", 1), ("carpet", 2), ("cat", 3)]);
    /// assert!(map.handle("cat").is_some() && map.handle("cow").is_none());
    /// ```
    pub fn handle<Q: LexKey + ?Sized>(&self, key: &Q) -> Option<Handle>
    where
        K: Borrow<Q>,
    {
        self.find(key).map(|(cell, _)| self.store.handle(cell))
    }

    /// Takes now the O(n) step that the first handle would take. Other maps than
    /// [`StringMap`](crate::StringMap) have always taken it.
    ///
    /// From then on the map keeps about 25 more bytes a key, and `split_off` and `append` move
    /// entries one by one. Each entry takes its handle as it comes, so a clone always
    /// [shares](Handle#clones) the handles of the entries that it copies.
    ///
    /// ```
    /// let mut map = dslcp::StringMap::from([("car", 1), ("cat", 2)]);
    /// map.prepare_handles();
    /// let clone = map.clone();
    /// map.insert("cow", 3);
    /// assert_eq!(map.handle("cat"), clone.handle("cat"));
    /// ```
    pub fn prepare_handles(&mut self) {
        self.store.prepare_handles();
    }

    /// Removes the entry of `handle`, in O(T(n)) and without comparing symbols. Returns `None` if
    /// it has gone already.
    ///
    /// ```
    /// let mut map = dslcp::StringMap::from([("car", 1), ("carpet", 2), ("cat", 3)]);
    /// let cat = map.handle("cat").unwrap();
    /// assert_eq!(map.remove_by_handle(cat), Some(("cat", 3)));
    /// assert_eq!(map.remove_by_handle(cat), None);
    /// ```
    pub fn remove_by_handle(&mut self, handle: Handle) -> Option<(K, V)> {
        self.store.cell_of(handle).map(|cell| self.editor().remove(cell))
    }

    /// The number of leading symbols that two entries' keys share, in O(1).
    ///
    /// The symbols of a string are bytes, so the prefix may end inside a character. For keys that are not
    /// strings of bytes, counting the symbols takes a step for each shared field or component, and a key
    /// with an enum in it is read. So are both keys in a map that has never had more than 128, if each has at most
    /// 4,096 bytes: such a map is a sorted vector, which keeps no lcps.
    ///
    /// # Panics
    ///
    /// If a handle is stale, or is from another map.
    ///
    /// ```
    /// let map = dslcp::StringMap::from([("café", 1), ("cafè", 2)]);
    /// let shared = map.lcp(map.handle("café").unwrap(), map.handle("cafè").unwrap());
    /// assert_eq!((shared, "café".floor_char_boundary(shared)), (4, 3));
    /// ```
    #[track_caller]
    #[inline]
    #[must_use]
    pub fn lcp(&self, a: Handle, b: Handle) -> usize {
        self.store.lcp(a, b)
    }
}
