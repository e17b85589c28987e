//! Cursors, which point between two entries.

use std::borrow::Borrow;
use std::error::Error;
use std::fmt::{self, Debug, Display};
use std::ops::Bound;

use dslcp_core::__private::store::{Place, Store};

use super::editor::Editor;
use super::{Map, pair};
use crate::{ComparisonDriven, LexKey};

/// A position between two entries of a map, or at an end. It moves either way in O(1).
pub struct Cursor<'a, K, V> {
    store: &'a Store<K, V>,
    next: Place,
}

/// A [`Cursor`] that can also change the map.
pub struct CursorMut<'a, K, V> {
    editor: Editor<'a, K, V>,
    next: Place,
}

/// A cursor was given a key that does not belong between its two neighbours.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnorderedKeyError {}

impl<K: LexKey, V, D: ComparisonDriven> Map<K, V, D> {
    /// A cursor just before the least key above `bound`, in O(log n + |bound|).
    ///
    /// ```
    /// # use std::ops::Bound::*;
    /// let map = dslcp::StringMap::from([("car", 1), ("carpet", 2), ("cat", 3)]);
    /// assert_eq!(map.lower_bound(Excluded("car")).peek_next(), Some((&"carpet", &2)));
    /// ```
    pub fn lower_bound<Q: LexKey + ?Sized>(&self, bound: Bound<&Q>) -> Cursor<'_, K, V>
    where
        K: Borrow<Q>,
    {
        Cursor { store: &self.store, next: self.lower_place(bound) }
    }

    /// A cursor just after the greatest key below `bound`, in O(log n + |bound|).
    ///
    /// ```
    /// # use std::ops::Bound::*;
    /// let map = dslcp::StringMap::from([("car", 1), ("carpet", 2), ("cat", 3)]);
    /// assert_eq!(map.upper_bound(Included("cart")).peek_prev(), Some((&"carpet", &2)));
    /// ```
    pub fn upper_bound<Q: LexKey + ?Sized>(&self, bound: Bound<&Q>) -> Cursor<'_, K, V>
    where
        K: Borrow<Q>,
    {
        Cursor { store: &self.store, next: self.upper_place(bound) }
    }

    /// As [`lower_bound`](Self::lower_bound), for a cursor that can change the map.
    ///
    /// ```
    /// # use std::ops::Bound::*;
    /// let mut map = dslcp::StringMap::from([("car", 1), ("carpet", 2), ("cat", 3)]);
    /// assert_eq!(map.lower_bound_mut(Included("cas")).remove_next(), Some(("cat", 3)));
    /// ```
    pub fn lower_bound_mut<Q: LexKey + ?Sized>(&mut self, bound: Bound<&Q>) -> CursorMut<'_, K, V>
    where
        K: Borrow<Q>,
    {
        CursorMut { next: self.lower_place(bound), editor: self.editor() }
    }

    /// As [`upper_bound`](Self::upper_bound), for a cursor that can change the map.
    ///
    /// ```
    /// # use std::ops::Bound::*;
    /// let mut map = dslcp::StringMap::from([("car", 1), ("carpet", 2), ("cat", 3)]);
    /// assert_eq!(map.upper_bound_mut(Excluded("cat")).remove_prev(), Some(("carpet", 2)));
    /// ```
    pub fn upper_bound_mut<Q: LexKey + ?Sized>(&mut self, bound: Bound<&Q>) -> CursorMut<'_, K, V>
    where
        K: Borrow<Q>,
    {
        CursorMut { next: self.upper_place(bound), editor: self.editor() }
    }
}

/// Moves `next` over one entry, and returns that entry's place.
fn step_forward<K, V>(store: &Store<K, V>, next: &mut Place) -> Option<Place> {
    next.entry().inspect(|&at| *next = store.next(at))
}

fn step_back<K, V>(store: &Store<K, V>, next: &mut Place) -> Option<Place> {
    store.previous(*next).inspect(|&at| *next = at)
}

impl<'a, K, V> Cursor<'a, K, V> {
    /// Moves over the next entry and returns it, in O(1). At the end it stays.
    ///
    /// ```
    /// # use std::ops::Bound::*;
    /// let map = dslcp::StringMap::from([("car", 1), ("carpet", 2), ("cat", 3)]);
    /// let mut cursor = map.lower_bound(Included("cat"));
    /// assert_eq!((cursor.next(), cursor.next()), (Some((&"cat", &3)), None));
    /// ```
    #[expect(clippy::should_implement_trait, reason = "std's cursors are not iterators")]
    pub fn next(&mut self) -> Option<(&'a K, &'a V)> {
        step_forward(self.store, &mut self.next).map(|at| pair(self.store.item(at)))
    }

    /// Moves over the previous entry and returns it, in O(1). At the start it stays.
    ///
    /// ```
    /// # use std::ops::Bound::*;
    /// let map = dslcp::StringMap::from([("car", 1), ("carpet", 2), ("cat", 3)]);
    /// let mut cursor = map.upper_bound(Included("car"));
    /// assert_eq!((cursor.prev(), cursor.prev()), (Some((&"car", &1)), None));
    /// ```
    pub fn prev(&mut self) -> Option<(&'a K, &'a V)> {
        step_back(self.store, &mut self.next).map(|at| pair(self.store.item(at)))
    }

    /// The next entry, in O(1).
    ///
    /// ```
    /// # use std::ops::Bound::*;
    /// let map = dslcp::StringMap::from([("car", 1), ("carpet", 2), ("cat", 3)]);
    /// assert_eq!(map.lower_bound(Included("cat")).peek_next(), Some((&"cat", &3)));
    /// ```
    pub fn peek_next(&self) -> Option<(&'a K, &'a V)> {
        self.clone().next()
    }

    /// The previous entry, in O(1).
    ///
    /// ```
    /// # use std::ops::Bound::*;
    /// let map = dslcp::StringMap::from([("car", 1), ("carpet", 2), ("cat", 3)]);
    /// assert_eq!(map.lower_bound(Included("cat")).peek_prev(), Some((&"carpet", &2)));
    /// ```
    pub fn peek_prev(&self) -> Option<(&'a K, &'a V)> {
        self.clone().prev()
    }
}

impl<K, V> CursorMut<'_, K, V> {
    /// Moves over the next entry and returns it, in O(1). At the end it stays.
    ///
    /// ```
    /// # use std::ops::Bound::*;
    /// let mut map = dslcp::StringMap::from([("car", 1), ("carpet", 2), ("cat", 3)]);
    /// *map.lower_bound_mut(Included("cat")).next().unwrap().1 = 9;
    /// assert_eq!(map["cat"], 9);
    /// ```
    #[expect(clippy::should_implement_trait, reason = "std's cursors are not iterators")]
    pub fn next(&mut self) -> Option<(&K, &mut V)> {
        step_forward(self.editor.store, &mut self.next).map(|at| self.lend(at))
    }

    /// Moves over the previous entry and returns it, in O(1). At the start it stays.
    ///
    /// ```
    /// # use std::ops::Bound::*;
    /// let mut map = dslcp::StringMap::from([("car", 1), ("carpet", 2), ("cat", 3)]);
    /// *map.lower_bound_mut(Included("cat")).prev().unwrap().1 = 9;
    /// assert_eq!(map["carpet"], 9);
    /// ```
    pub fn prev(&mut self) -> Option<(&K, &mut V)> {
        step_back(self.editor.store, &mut self.next).map(|at| self.lend(at))
    }

    /// The next entry, in O(1).
    ///
    /// ```
    /// # use std::ops::Bound::*;
    /// let mut map = dslcp::StringMap::from([("car", 1), ("carpet", 2), ("cat", 3)]);
    /// assert_eq!(map.lower_bound_mut(Included("cat")).peek_next(), Some((&"cat", &mut 3)));
    /// ```
    pub fn peek_next(&mut self) -> Option<(&K, &mut V)> {
        self.next.entry().map(|at| self.lend(at))
    }

    /// The previous entry, in O(1).
    ///
    /// ```
    /// # use std::ops::Bound::*;
    /// let mut map = dslcp::StringMap::from([("car", 1), ("carpet", 2), ("cat", 3)]);
    /// assert_eq!(map.lower_bound_mut(Included("car")).peek_prev(), None);
    /// ```
    pub fn peek_prev(&mut self) -> Option<(&K, &mut V)> {
        self.editor.store.previous(self.next).map(|at| self.lend(at))
    }

    /// A read-only cursor at the same position, in O(1).
    ///
    /// ```
    /// # use std::ops::Bound::*;
    /// let mut map = dslcp::StringMap::from([("car", 1), ("carpet", 2), ("cat", 3)]);
    /// let cursor = map.lower_bound_mut(Included("cat"));
    /// assert_eq!(cursor.as_cursor().next(), Some((&"cat", &3)));
    /// ```
    pub fn as_cursor(&self) -> Cursor<'_, K, V> {
        Cursor { store: self.editor.store, next: self.next }
    }

    fn lend(&mut self, at: Place) -> (&K, &mut V) {
        let (key, value) = self.editor.store.item_mut(at);
        (key, value)
    }
}

impl<K: LexKey, V> CursorMut<'_, K, V> {
    /// Inserts an entry just after the cursor. Costs and panics are those of [`Map::insert`].
    ///
    /// # Errors
    ///
    /// If `key` does not lie strictly between the cursor's neighbours. The map is then unchanged.
    ///
    /// ```
    /// # use std::ops::Bound::*;
    /// let mut map = dslcp::StringMap::from([("car", 1), ("carpet", 2), ("cat", 3)]);
    /// let mut cursor = map.lower_bound_mut(Included("cat"));
    /// assert!(cursor.insert_after("cast", 4).is_ok() && cursor.insert_after("cow", 5).is_err());
    /// ```
    pub fn insert_after(&mut self, key: K, value: V) -> Result<(), UnorderedKeyError> {
        let vacancy = self.editor.store.vacancy_before(self.next, &key).ok_or(UnorderedKeyError {})?;
        self.editor.insert_tracked(vacancy, key, value, 0, &mut self.next);
        Ok(())
    }

    /// Inserts an entry just before the cursor. Costs and panics are those of [`Map::insert`].
    ///
    /// # Errors
    ///
    /// If `key` does not lie strictly between the cursor's neighbours. The map is then unchanged.
    ///
    /// ```
    /// # use std::ops::Bound::*;
    /// let mut map = dslcp::StringMap::from([("car", 1), ("carpet", 2), ("cat", 3)]);
    /// let mut cursor = map.lower_bound_mut(Included("cat"));
    /// assert!(cursor.insert_before("case", 4).is_ok() && cursor.insert_before("cast", 5).is_ok());
    /// ```
    pub fn insert_before(&mut self, key: K, value: V) -> Result<(), UnorderedKeyError> {
        self.insert_after(key, value).map(|()| _ = self.next())
    }

    /// Removes the next entry, in O(T(n)).
    ///
    /// ```
    /// # use std::ops::Bound::*;
    /// let mut map = dslcp::StringMap::from([("car", 1), ("carpet", 2), ("cat", 3)]);
    /// assert_eq!(map.lower_bound_mut(Included("cat")).remove_next(), Some(("cat", 3)));
    /// ```
    pub fn remove_next(&mut self) -> Option<(K, V)> {
        self.next.entry().map(|_| self.editor.remove_and_advance(&mut self.next))
    }

    /// Removes the previous entry, in O(T(n)).
    ///
    /// ```
    /// # use std::ops::Bound::*;
    /// let mut map = dslcp::StringMap::from([("car", 1), ("carpet", 2), ("cat", 3)]);
    /// assert_eq!(map.lower_bound_mut(Included("cat")).remove_prev(), Some(("carpet", 2)));
    /// ```
    pub fn remove_prev(&mut self) -> Option<(K, V)> {
        step_back(self.editor.store, &mut self.next).and_then(|_| self.remove_next())
    }
}

impl<K, V> Clone for Cursor<'_, K, V> {
    fn clone(&self) -> Self {
        Self { ..*self }
    }
}

impl<K: Debug, V: Debug> Debug for Cursor<'_, K, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Cursor").field("prev", &self.peek_prev()).field("next", &self.peek_next()).finish()
    }
}

impl<K: Debug, V: Debug> Debug for CursorMut<'_, K, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("CursorMut").field(&self.as_cursor()).finish()
    }
}

impl Display for UnorderedKeyError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the key does not lie between the cursor's neighbours")
    }
}

impl Error for UnorderedKeyError {}
