//! The entry API.

use std::fmt::{self, Debug};

use dslcp_core::__private::store::{Place, Vacancy};

use super::Map;
use super::editor::{Editor, into_value};
use crate::{ComparisonDriven, LexKey};

/// The place of one key in a map, from [`Map::entry`].
///
/// Its methods take O(1). Those that insert have the costs and panics of [`Map::insert`].
pub enum Entry<'a, K, V> {
    /// The key is not in the map.
    Vacant(VacantEntry<'a, K, V>),
    /// The key is in the map.
    Occupied(OccupiedEntry<'a, K, V>),
}

/// The place of a key that is not in the map.
pub struct VacantEntry<'a, K, V> {
    editor: Editor<'a, K, V>,
    vacancy: Vacancy,
    key: K,
}

/// The place of a key that is in the map.
pub struct OccupiedEntry<'a, K, V> {
    editor: Editor<'a, K, V>,
    at: Place,
}

impl<K: LexKey, V, D: ComparisonDriven> Map<K, V, D> {
    /// The place of `key`, to read, change or fill. It searches the map's own list, in O(log n + |key|).
    ///
    /// ```
    /// let mut map = dslcp::StringMap::from([("car", 1), ("carpet", 2), ("cat", 3)]);
    /// *map.entry("cow").or_insert(0) += 1;
    /// assert_eq!(map["cow"], 1);
    /// ```
    #[inline]
    pub fn entry(&mut self, key: K) -> Entry<'_, K, V> {
        match self.store.locate(&key) {
            Ok(at) => Entry::Occupied(OccupiedEntry { editor: self.editor(), at }),
            Err(vacancy) => Entry::Vacant(VacantEntry { editor: self.editor(), vacancy, key }),
        }
    }

    /// The place of the least key, in O(1).
    ///
    /// ```
    /// let mut map = dslcp::StringMap::from([("car", 1), ("carpet", 2), ("cat", 3)]);
    /// assert_eq!(map.first_entry().unwrap().key(), &"car");
    /// ```
    #[inline]
    pub fn first_entry(&mut self) -> Option<OccupiedEntry<'_, K, V>> {
        self.store.start().entry().map(|at| OccupiedEntry { editor: self.editor(), at })
    }

    /// The place of the greatest key, in O(1).
    ///
    /// ```
    /// let mut map = dslcp::StringMap::from([("car", 1), ("carpet", 2), ("cat", 3)]);
    /// assert_eq!(map.last_entry().unwrap().key(), &"cat");
    /// ```
    #[inline]
    pub fn last_entry(&mut self) -> Option<OccupiedEntry<'_, K, V>> {
        self.store.previous(Place::END).map(|at| OccupiedEntry { editor: self.editor(), at })
    }
}

impl<'a, K: LexKey, V> Entry<'a, K, V> {
    /// The value, after inserting `default` if there was none.
    ///
    /// ```
    /// let mut map = dslcp::StringMap::from([("car", 1), ("carpet", 2), ("cat", 3)]);
    /// assert_eq!(*map.entry("cat").or_insert(9), 3);
    /// ```
    #[inline]
    pub fn or_insert(self, default: V) -> &'a mut V {
        self.or_insert_with(|| default)
    }

    /// The value, after inserting the result of `default` if there was none.
    ///
    /// ```
    /// let mut map = dslcp::StringMap::from([("car", 1), ("carpet", 2), ("cat", 3)]);
    /// assert_eq!(*map.entry("cow").or_insert_with(|| 9), 9);
    /// ```
    #[inline]
    pub fn or_insert_with<F: FnOnce() -> V>(self, default: F) -> &'a mut V {
        self.or_insert_with_key(|_| default())
    }

    /// The value, after inserting what `default` makes of the key if there was none.
    ///
    /// ```
    /// let mut map = dslcp::StringMap::from([("car", 1), ("carpet", 2), ("cat", 3)]);
    /// assert_eq!(*map.entry("camel").or_insert_with_key(|key| key.len()), 5);
    /// ```
    #[inline]
    pub fn or_insert_with_key<F: FnOnce(&K) -> V>(self, default: F) -> &'a mut V {
        match self {
            Self::Occupied(entry) => entry.into_mut(),
            Self::Vacant(entry) => {
                let value = default(entry.key());
                entry.insert(value)
            }
        }
    }

    /// The value, after inserting the default if there was none.
    ///
    /// ```
    /// let mut map = dslcp::StringMap::from([("car", 1), ("carpet", 2), ("cat", 3)]);
    /// assert_eq!(*map.entry("cow").or_default(), 0);
    /// ```
    #[inline]
    pub fn or_default(self) -> &'a mut V
    where
        V: Default,
    {
        self.or_insert_with(V::default)
    }

    /// The key.
    ///
    /// ```
    /// let mut map = dslcp::StringMap::from([("car", 1), ("carpet", 2), ("cat", 3)]);
    /// assert_eq!(map.entry("cow").key(), &"cow");
    /// ```
    pub fn key(&self) -> &K {
        match self {
            Self::Occupied(entry) => entry.key(),
            Self::Vacant(entry) => entry.key(),
        }
    }

    /// Calls `change` on the value, if there is one.
    ///
    /// ```
    /// let mut map = dslcp::StringMap::from([("car", 1), ("carpet", 2), ("cat", 3)]);
    /// assert_eq!(*map.entry("cat").and_modify(|n| *n += 1).or_insert(0), 4);
    /// ```
    pub fn and_modify<F: FnOnce(&mut V)>(mut self, change: F) -> Self {
        if let Self::Occupied(entry) = &mut self {
            change(entry.get_mut());
        }
        self
    }

    /// Sets the value, whether or not there was one.
    ///
    /// ```
    /// let mut map = dslcp::StringMap::from([("car", 1), ("carpet", 2), ("cat", 3)]);
    /// assert_eq!(map.entry("cat").insert_entry(9).get(), &9);
    /// ```
    pub fn insert_entry(self, value: V) -> OccupiedEntry<'a, K, V> {
        match self {
            Self::Occupied(mut entry) => {
                entry.insert(value);
                entry
            }
            Self::Vacant(entry) => entry.insert_entry(value),
        }
    }
}

impl<'a, K: LexKey, V> VacantEntry<'a, K, V> {
    /// The key that would be inserted, in O(1).
    ///
    /// ```
    /// # use dslcp::map::Entry;
    /// let mut map = dslcp::StringMap::from([("car", 1), ("carpet", 2), ("cat", 3)]);
    /// let Entry::Vacant(entry) = map.entry("cow") else { panic!() };
    /// assert_eq!(entry.key(), &"cow");
    /// ```
    pub fn key(&self) -> &K {
        &self.key
    }

    /// Gives the key back, in O(1).
    ///
    /// ```
    /// # use dslcp::map::Entry;
    /// let mut map = dslcp::StringMap::from([("car", 1), ("carpet", 2), ("cat", 3)]);
    /// let Entry::Vacant(entry) = map.entry("cow") else { panic!() };
    /// assert_eq!(entry.into_key(), "cow");
    /// ```
    pub fn into_key(self) -> K {
        self.key
    }

    /// Inserts the key with `value`. Costs and panics are those of [`Map::insert`].
    ///
    /// ```
    /// # use dslcp::map::Entry;
    /// let mut map = dslcp::StringMap::from([("car", 1), ("carpet", 2), ("cat", 3)]);
    /// let Entry::Vacant(entry) = map.entry("cow") else { panic!() };
    /// assert_eq!(*entry.insert(4), 4);
    /// ```
    #[inline]
    pub fn insert(self, value: V) -> &'a mut V {
        self.insert_entry(value).into_mut()
    }

    /// Inserts the key with `value`, and returns its place. Costs and panics are those of [`Map::insert`].
    ///
    /// ```
    /// # use dslcp::map::Entry;
    /// let mut map = dslcp::StringMap::from([("car", 1), ("carpet", 2), ("cat", 3)]);
    /// let Entry::Vacant(entry) = map.entry("cow") else { panic!() };
    /// assert_eq!(entry.insert_entry(4).remove(), 4);
    /// ```
    #[inline]
    pub fn insert_entry(self, value: V) -> OccupiedEntry<'a, K, V> {
        let Self { mut editor, vacancy, key } = self;
        let at = editor.insert(vacancy, key, value, 0);
        OccupiedEntry { editor, at }
    }
}

impl<'a, K: LexKey, V> OccupiedEntry<'a, K, V> {
    /// The stored key, in O(1).
    ///
    /// ```
    /// let mut map = dslcp::StringMap::from([("car", 1), ("carpet", 2), ("cat", 3)]);
    /// assert_eq!(map.first_entry().unwrap().key(), &"car");
    /// ```
    #[must_use]
    pub fn key(&self) -> &K {
        &self.editor.store.item(self.at).0
    }

    /// The value, in O(1).
    ///
    /// ```
    /// let mut map = dslcp::StringMap::from([("car", 1), ("carpet", 2), ("cat", 3)]);
    /// assert_eq!(map.first_entry().unwrap().get(), &1);
    /// ```
    #[must_use]
    pub fn get(&self) -> &V {
        &self.editor.store.item(self.at).1
    }

    /// The value, to change, in O(1).
    ///
    /// ```
    /// let mut map = dslcp::StringMap::from([("car", 1), ("carpet", 2), ("cat", 3)]);
    /// *map.first_entry().unwrap().get_mut() = 7;
    /// assert_eq!(map["car"], 7);
    /// ```
    pub fn get_mut(&mut self) -> &mut V {
        &mut self.editor.store.item_mut(self.at).1
    }

    /// The value, for as long as the map is borrowed, in O(1).
    ///
    /// ```
    /// let mut map = dslcp::StringMap::from([("car", 1), ("carpet", 2), ("cat", 3)]);
    /// let value = map.first_entry().unwrap().into_mut();
    /// assert_eq!(*value, 1);
    /// ```
    #[must_use = "`self` will be dropped if the result is not used"]
    #[inline]
    pub fn into_mut(self) -> &'a mut V {
        &mut self.editor.store.item_mut(self.at).1
    }

    /// Replaces the value and returns the old one, in O(1).
    ///
    /// ```
    /// let mut map = dslcp::StringMap::from([("car", 1), ("carpet", 2), ("cat", 3)]);
    /// assert_eq!(map.first_entry().unwrap().insert(7), 1);
    /// ```
    pub fn insert(&mut self, value: V) -> V {
        std::mem::replace(self.get_mut(), value)
    }

    /// Removes the entry and returns its value, in O(T(n)).
    ///
    /// ```
    /// let mut map = dslcp::StringMap::from([("car", 1), ("carpet", 2), ("cat", 3)]);
    /// assert_eq!(map.first_entry().unwrap().remove(), 1);
    /// ```
    pub fn remove(self) -> V {
        into_value(self.remove_entry())
    }

    /// Removes and returns the entry, in O(T(n)).
    ///
    /// ```
    /// let mut map = dslcp::StringMap::from([("car", 1), ("carpet", 2), ("cat", 3)]);
    /// assert_eq!(map.first_entry().unwrap().remove_entry(), ("car", 1));
    /// ```
    #[inline]
    pub fn remove_entry(mut self) -> (K, V) {
        self.editor.remove(self.editor.store.cell(self.at))
    }
}

impl<K: Debug + Ord, V: Debug> Debug for Entry<'_, K, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Vacant(entry) => f.debug_tuple("Entry").field(entry).finish(),
            Self::Occupied(entry) => f.debug_tuple("Entry").field(entry).finish(),
        }
    }
}

impl<K: Debug + Ord, V> Debug for VacantEntry<'_, K, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("VacantEntry").field(&self.key).finish()
    }
}

impl<K: Debug + Ord, V: Debug> Debug for OccupiedEntry<'_, K, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (key, value) = self.editor.store.item(self.at);
        f.debug_struct("OccupiedEntry").field("key", key).field("value", value).finish()
    }
}
