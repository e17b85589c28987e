//! An ordered map, with its entries, cursors and iterators. This mirrors `std::collections::btree_map`.

mod bulk;
mod cursor;
mod editor;
mod entry;
mod extract;
mod handle;
mod iter;
mod leading;
mod prefix;
mod range;
mod structure;
mod traits;

use std::borrow::Borrow;

pub use cursor::{Cursor, CursorMut, UnorderedKeyError};
use dslcp_core::__private::oracle::{ErasedHost, Host};
use dslcp_core::__private::store::{BATCH, Found, Place, Store, replace_value};
use editor::Editor;
pub use entry::{Entry, OccupiedEntry, VacantEntry};
pub use extract::ExtractIf;
pub(crate) use extract::Extractor;
pub use iter::{IntoIter, IntoKeys, IntoValues, Iter, IterMut, Keys, Range, RangeMut, Values, ValuesMut};
pub(crate) use iter::{Owned, Shared};
pub use prefix::Prefixes;

use crate::{ComparisonDriven, LexKey, Native};

/// An ordered map for long keys, searched by the structure `D`.
///
/// It has the whole stable API of [`BTreeMap`](std::collections::BTreeMap), and adds
/// [prefix queries](Self::prefix), [ranks](Self::rank), [cursors](Self::lower_bound) and
/// [handles](Self::handle). Most programs want [`StringMap`](crate::StringMap).
///
/// ```
/// use dslcp::StringMap;
///
/// let mut routes = StringMap::new();
/// routes.insert("/".to_string(), "home");
/// routes.insert("/docs/".to_string(), "manual");
///
/// assert_eq!(routes["/docs/"], "manual");
/// assert_eq!(routes.longest_prefix("/docs/maps").unwrap().1, &"manual");
/// ```
///
/// # Costs
///
/// T(n) is the number of comparisons that `D` makes in one operation: O(log n) for the bundled
/// structures. A key's length is added to that once, where `BTreeMap` multiplies by it. Lookups,
/// insertions and removals search `D`; ranges, prefixes and ranks search the map's own list.
///
/// # Panics
///
/// If a comparison panics, the map is unchanged. So it is when an insertion would pass
/// [`MAX_LEN`](Self::MAX_LEN) or [`MAX_KEY_LEN`](Self::MAX_KEY_LEN), which panics and says so.
/// A key whose `Ord` is inconsistent may cause wrong answers or panics, and nothing worse.
pub struct Map<K, V, D = Native> {
    /// The entries. If there is a structure, they are a list with a registry.
    pub(crate) store: Store<K, V>,
    host: Host<D>,
}

#[inline(always)]
fn pair<K, V>((key, value): &(K, V)) -> (&K, &V) {
    (key, value)
}

impl<K, V, D> Map<K, V, D> {
    /// The most entries in a map: 2^32 − 2.
    pub const MAX_LEN: usize = dslcp_core::__private::arena::LIMIT;

    /// The longest key: 2^32 − 2 bytes, counting a byte or two for the end of each field. A key without the
    /// [fast search](LexKey) may have as many symbols.
    pub const MAX_KEY_LEN: usize = dslcp_core::__private::arena::LIMIT;

    /// Makes an empty map. It allocates nothing.
    ///
    /// ```
    /// static EMPTY: dslcp::StringMap<String, u32> = dslcp::StringMap::new();
    /// assert!(EMPTY.is_empty());
    /// ```
    #[must_use]
    pub const fn new() -> Self {
        Self { store: Store::NEW, host: Host::new() }
    }

    /// The number of entries, in O(1).
    ///
    /// ```
    /// let map = dslcp::StringMap::from([("car", 1), ("carpet", 2), ("cat", 3)]);
    /// assert_eq!(map.len(), 3);
    /// ```
    #[must_use]
    pub fn len(&self) -> usize {
        self.store.len()
    }

    /// Whether there are no entries, in O(1).
    ///
    /// ```
    /// let map = dslcp::StringMap::from([("car", 1), ("carpet", 2), ("cat", 3)]);
    /// assert!(!map.is_empty());
    /// ```
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Removes all entries and frees all memory, in O(n).
    ///
    /// ```
    /// let mut map = dslcp::StringMap::from([("car", 1), ("carpet", 2), ("cat", 3)]);
    /// map.clear();
    /// assert!(map.is_empty());
    /// ```
    pub fn clear(&mut self) {
        drop(std::mem::take(self));
    }

    /// The entry with the least key, in O(1).
    ///
    /// ```
    /// let map = dslcp::StringMap::from([("car", 1), ("carpet", 2), ("cat", 3)]);
    /// assert_eq!(map.first_key_value(), Some((&"car", &1)));
    /// ```
    pub fn first_key_value(&self) -> Option<(&K, &V)> {
        self.store.start().entry().map(|at| self.at(at))
    }

    /// The entry with the greatest key, in O(1).
    ///
    /// ```
    /// let map = dslcp::StringMap::from([("car", 1), ("carpet", 2), ("cat", 3)]);
    /// assert_eq!(map.last_key_value(), Some((&"cat", &3)));
    /// ```
    pub fn last_key_value(&self) -> Option<(&K, &V)> {
        self.store.previous(Place::END).map(|at| self.at(at))
    }

    #[inline(always)]
    fn at(&self, at: Place) -> (&K, &V) {
        pair(self.store.item(at))
    }
}

impl<K: LexKey, V, D: ComparisonDriven> Map<K, V, D> {
    /// The value of `key`, in O(T(n) + |key|).
    ///
    /// ```
    /// let map = dslcp::StringMap::from([("car", 1), ("carpet", 2), ("cat", 3)]);
    /// assert_eq!((map.get("cat"), map.get("cow")), (Some(&3), None));
    /// ```
    #[inline]
    pub fn get<Q: LexKey + ?Sized>(&self, key: &Q) -> Option<&V>
    where
        K: Borrow<Q>,
    {
        self.find(key).map(|(_, (_, value))| value)
    }

    /// The stored key and the value of `key`, in O(T(n) + |key|).
    ///
    /// ```
    /// let map = dslcp::StringMap::from([("car", 1), ("carpet", 2), ("cat", 3)]);
    /// assert_eq!(map.get_key_value("cat"), Some((&"cat", &3)));
    /// ```
    #[inline]
    pub fn get_key_value<Q: LexKey + ?Sized>(&self, key: &Q) -> Option<(&K, &V)>
    where
        K: Borrow<Q>,
    {
        self.find(key).map(|(_, item)| pair(item))
    }

    /// The value of `key`, to change, in O(T(n) + |key|).
    ///
    /// ```
    /// let mut map = dslcp::StringMap::from([("car", 1), ("carpet", 2), ("cat", 3)]);
    /// *map.get_mut("cat").unwrap() += 10;
    /// assert_eq!(map["cat"], 13);
    /// ```
    #[inline]
    pub fn get_mut<Q: LexKey + ?Sized>(&mut self, key: &Q) -> Option<&mut V>
    where
        K: Borrow<Q>,
    {
        let (cell, _) = self.find(key)?;
        Some(&mut self.store.item_in_mut(cell).1)
    }

    /// Whether `key` is in the map, in O(T(n) + |key|).
    ///
    /// ```
    /// let map = dslcp::StringMap::from([("car", 1), ("carpet", 2), ("cat", 3)]);
    /// assert!(map.contains_key("car") && !map.contains_key("ca"));
    /// ```
    #[inline]
    pub fn contains_key<Q: LexKey + ?Sized>(&self, key: &Q) -> bool
    where
        K: Borrow<Q>,
    {
        self.find(key).is_some()
    }

    /// The value of each of `keys`, as [`get`](Self::get) would give it.
    ///
    /// A [`StringMap`](crate::StringMap) reads 16 keys ahead and overlaps their cache misses, which
    /// pays once the map is larger than the cache.
    ///
    /// ```
    /// let map = dslcp::StringMap::from([("car", 1), ("carpet", 2), ("cat", 3)]);
    /// assert!(map.get_many(["cat", "cow", "car"]).eq([Some(&3), None, Some(&1)]));
    /// ```
    pub fn get_many<'q, Q: LexKey + ?Sized + 'q>(
        &self,
        keys: impl IntoIterator<Item = &'q Q>,
    ) -> impl Iterator<Item = Option<&V>>
    where
        K: Borrow<Q>,
    {
        let mut keys = keys.into_iter().fuse();
        let batches = std::iter::from_fn(move || {
            let batch: [Option<&Q>; BATCH] = std::array::from_fn(|_| keys.next());
            let len = batch.iter().flatten().count();
            let found = if Host::<D>::IS_USED {
                batch.map(|key| Some(self.find(key?)?.1))
            } else {
                self.store.find_batch(&batch)
            };
            (len > 0).then(|| found.into_iter().take(len))
        });
        batches.flatten().map(|item| item.map(|(_, value)| value))
    }

    /// Inserts an entry in O(T(n) + log n + |key|). If the key is there, that key stays, and its old value is returned.
    ///
    /// # Panics
    ///
    /// If the key is too long or the map is full.
    ///
    /// ```
    /// let mut map = dslcp::StringMap::from([("car", 1), ("carpet", 2), ("cat", 3)]);
    /// assert_eq!((map.insert("cow", 4), map.insert("cow", 5)), (None, Some(4)));
    /// ```
    #[inline]
    pub fn insert(&mut self, key: K, value: V) -> Option<V> {
        if !Host::<D>::IS_USED {
            return self.store.put(key, value);
        }
        match self.store.locate(&key) {
            Ok(at) => Some(replace_value(self.store.item_mut(at), key, value)),
            Err(vacancy) => {
                self.editor().insert(vacancy, key, value, 0);
                None
            }
        }
    }

    /// Removes `key` and returns its value, in O(T(n) + |key|).
    ///
    /// ```
    /// let mut map = dslcp::StringMap::from([("car", 1), ("carpet", 2), ("cat", 3)]);
    /// assert_eq!((map.remove("cat"), map.remove("cat")), (Some(3), None));
    /// ```
    #[inline]
    pub fn remove<Q: LexKey + ?Sized>(&mut self, key: &Q) -> Option<V>
    where
        K: Borrow<Q>,
    {
        self.remove_entry(key).map(editor::into_value)
    }

    /// Removes `key` and returns its entry, in O(T(n) + |key|).
    ///
    /// ```
    /// let mut map = dslcp::StringMap::from([("car", 1), ("carpet", 2), ("cat", 3)]);
    /// assert_eq!(map.remove_entry("cat"), Some(("cat", 3)));
    /// ```
    #[inline]
    pub fn remove_entry<Q: LexKey + ?Sized>(&mut self, key: &Q) -> Option<(K, V)>
    where
        K: Borrow<Q>,
    {
        if !Host::<D>::IS_USED {
            return self.store.take(key);
        }
        let (cell, _) = self.find(key)?;
        Some(self.editor().remove(cell))
    }

    /// Removes the entry with the least key, in O(T(n)).
    ///
    /// ```
    /// let mut map = dslcp::StringMap::from([("car", 1), ("carpet", 2), ("cat", 3)]);
    /// assert_eq!(map.pop_first(), Some(("car", 1)));
    /// ```
    #[inline]
    pub fn pop_first(&mut self) -> Option<(K, V)> {
        self.first_entry().map(OccupiedEntry::remove_entry)
    }

    /// Removes the entry with the greatest key, in O(T(n)).
    ///
    /// ```
    /// let mut map = dslcp::StringMap::from([("car", 1), ("carpet", 2), ("cat", 3)]);
    /// assert_eq!(map.pop_last(), Some(("cat", 3)));
    /// ```
    #[inline]
    pub fn pop_last(&mut self) -> Option<(K, V)> {
        self.last_entry().map(OccupiedEntry::remove_entry)
    }

    /// Inserts an entry, or puts `key` in the place of an equal one, which it returns.
    pub(crate) fn replace_key(&mut self, key: K, value: V) -> Option<K> {
        match self.store.locate(&key) {
            Ok(at) => Some(std::mem::replace(&mut self.store.item_mut(at).0, key)),
            Err(vacancy) => {
                self.editor().insert(vacancy, key, value, 0);
                None
            }
        }
    }

    #[inline]
    fn find<Q: LexKey + ?Sized>(&self, key: &Q) -> Option<Found<'_, K, V>>
    where
        K: Borrow<Q>,
    {
        if !Host::<D>::IS_USED {
            return self.store.find(key);
        }
        let cell = self.store.seek_through(&self.host, key, D::find_proxy).ok()?;
        Some((cell, self.store.item_in(cell)))
    }

    #[inline]
    fn editor(&mut self) -> Editor<'_, K, V> {
        Editor::new(&mut self.store, ErasedHost::new(&mut self.host))
    }
}
