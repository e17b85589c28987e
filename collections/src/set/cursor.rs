//! Cursors, which point between two keys.

use std::borrow::Borrow;
use std::ops::Bound;

use super::{Set, UnorderedKeyError, key};
use crate::{ComparisonDriven, LexKey, map};

/// A position between two keys of a set, or at an end. It moves either way in O(1).
#[derive(Debug)]
pub struct Cursor<'a, K>(map::Cursor<'a, K, ()>);

/// A [`Cursor`] that can also change the set.
#[derive(Debug)]
pub struct CursorMut<'a, K>(map::CursorMut<'a, K, ()>);

impl<K: LexKey, D: ComparisonDriven> Set<K, D> {
    /// A cursor just before the least key above `bound`, in O(log n + |bound|).
    ///
    /// ```
    /// # use std::ops::Bound::*;
    /// let set = dslcp::StringSet::from(["car", "carpet", "cat"]);
    /// assert_eq!(set.lower_bound(Excluded("car")).peek_next(), Some(&"carpet"));
    /// ```
    pub fn lower_bound<Q: LexKey + ?Sized>(&self, bound: Bound<&Q>) -> Cursor<'_, K>
    where
        K: Borrow<Q>,
    {
        Cursor(self.map.lower_bound(bound))
    }

    /// A cursor just after the greatest key below `bound`, in O(log n + |bound|).
    ///
    /// ```
    /// # use std::ops::Bound::*;
    /// let set = dslcp::StringSet::from(["car", "carpet", "cat"]);
    /// assert_eq!(set.upper_bound(Included("cart")).peek_prev(), Some(&"carpet"));
    /// ```
    pub fn upper_bound<Q: LexKey + ?Sized>(&self, bound: Bound<&Q>) -> Cursor<'_, K>
    where
        K: Borrow<Q>,
    {
        Cursor(self.map.upper_bound(bound))
    }

    /// As [`lower_bound`](Self::lower_bound), for a cursor that can change the set.
    ///
    /// ```
    /// # use std::ops::Bound::*;
    /// let mut set = dslcp::StringSet::from(["car", "carpet", "cat"]);
    /// assert_eq!(set.lower_bound_mut(Included("cas")).remove_next(), Some("cat"));
    /// ```
    pub fn lower_bound_mut<Q: LexKey + ?Sized>(&mut self, bound: Bound<&Q>) -> CursorMut<'_, K>
    where
        K: Borrow<Q>,
    {
        CursorMut(self.map.lower_bound_mut(bound))
    }

    /// As [`upper_bound`](Self::upper_bound), for a cursor that can change the set.
    ///
    /// ```
    /// # use std::ops::Bound::*;
    /// let mut set = dslcp::StringSet::from(["car", "carpet", "cat"]);
    /// assert_eq!(set.upper_bound_mut(Excluded("cat")).remove_prev(), Some("carpet"));
    /// ```
    pub fn upper_bound_mut<Q: LexKey + ?Sized>(&mut self, bound: Bound<&Q>) -> CursorMut<'_, K>
    where
        K: Borrow<Q>,
    {
        CursorMut(self.map.upper_bound_mut(bound))
    }
}

impl<'a, K> Cursor<'a, K> {
    /// Moves over the next key and returns it, in O(1). At the end it stays.
    ///
    /// ```
    /// # use std::ops::Bound::*;
    /// let set = dslcp::StringSet::from(["car", "carpet", "cat"]);
    /// assert_eq!(set.lower_bound(Included("cat")).next(), Some(&"cat"));
    /// ```
    #[expect(clippy::should_implement_trait, reason = "std's cursors are not iterators")]
    pub fn next(&mut self) -> Option<&'a K> {
        self.0.next().map(key)
    }

    /// Moves over the previous key and returns it, in O(1). At the start it stays.
    ///
    /// ```
    /// # use std::ops::Bound::*;
    /// let set = dslcp::StringSet::from(["car", "carpet", "cat"]);
    /// assert_eq!(set.lower_bound(Included("cat")).prev(), Some(&"carpet"));
    /// ```
    pub fn prev(&mut self) -> Option<&'a K> {
        self.0.prev().map(key)
    }

    /// The next key, in O(1).
    ///
    /// ```
    /// # use std::ops::Bound::*;
    /// let set = dslcp::StringSet::from(["car", "carpet", "cat"]);
    /// assert_eq!(set.lower_bound(Excluded("cat")).peek_next(), None);
    /// ```
    pub fn peek_next(&self) -> Option<&'a K> {
        self.0.peek_next().map(key)
    }

    /// The previous key, in O(1).
    ///
    /// ```
    /// # use std::ops::Bound::*;
    /// let set = dslcp::StringSet::from(["car", "carpet", "cat"]);
    /// assert_eq!(set.lower_bound(Excluded("cat")).peek_prev(), Some(&"cat"));
    /// ```
    pub fn peek_prev(&self) -> Option<&'a K> {
        self.0.peek_prev().map(key)
    }
}

impl<K> CursorMut<'_, K> {
    /// Moves over the next key and returns it, in O(1). At the end it stays.
    ///
    /// ```
    /// # use std::ops::Bound::*;
    /// let mut set = dslcp::StringSet::from(["car", "carpet", "cat"]);
    /// assert_eq!(set.lower_bound_mut(Included("cat")).next(), Some(&"cat"));
    /// ```
    #[expect(clippy::should_implement_trait, reason = "std's cursors are not iterators")]
    pub fn next(&mut self) -> Option<&K> {
        self.0.next().map(key)
    }

    /// Moves over the previous key and returns it, in O(1). At the start it stays.
    ///
    /// ```
    /// # use std::ops::Bound::*;
    /// let mut set = dslcp::StringSet::from(["car", "carpet", "cat"]);
    /// assert_eq!(set.lower_bound_mut(Included("cat")).prev(), Some(&"carpet"));
    /// ```
    pub fn prev(&mut self) -> Option<&K> {
        self.0.prev().map(key)
    }

    /// The next key, in O(1).
    ///
    /// ```
    /// # use std::ops::Bound::*;
    /// let mut set = dslcp::StringSet::from(["car", "carpet", "cat"]);
    /// assert_eq!(set.lower_bound_mut(Excluded("cat")).peek_next(), None);
    /// ```
    pub fn peek_next(&mut self) -> Option<&K> {
        self.0.peek_next().map(key)
    }

    /// The previous key, in O(1).
    ///
    /// ```
    /// # use std::ops::Bound::*;
    /// let mut set = dslcp::StringSet::from(["car", "carpet", "cat"]);
    /// assert_eq!(set.lower_bound_mut(Excluded("cat")).peek_prev(), Some(&"cat"));
    /// ```
    pub fn peek_prev(&mut self) -> Option<&K> {
        self.0.peek_prev().map(key)
    }

    /// A read-only cursor at the same position, in O(1).
    ///
    /// ```
    /// # use std::ops::Bound::*;
    /// let mut set = dslcp::StringSet::from(["car", "carpet", "cat"]);
    /// assert_eq!(set.lower_bound_mut(Included("cat")).as_cursor().next(), Some(&"cat"));
    /// ```
    pub fn as_cursor(&self) -> Cursor<'_, K> {
        Cursor(self.0.as_cursor())
    }
}

impl<K: LexKey> CursorMut<'_, K> {
    /// Inserts a key just after the cursor. Costs and panics are those of [`Set::insert`].
    ///
    /// # Errors
    ///
    /// If `key` does not lie strictly between the cursor's neighbours. The set is then unchanged.
    ///
    /// ```
    /// # use std::ops::Bound::*;
    /// let mut set = dslcp::StringSet::from(["car", "carpet", "cat"]);
    /// assert!(set.lower_bound_mut(Included("cat")).insert_after("cast").is_ok());
    /// ```
    pub fn insert_after(&mut self, key: K) -> Result<(), UnorderedKeyError> {
        self.0.insert_after(key, ())
    }

    /// Inserts a key just before the cursor. Costs and panics are those of [`Set::insert`].
    ///
    /// # Errors
    ///
    /// If `key` does not lie strictly between the cursor's neighbours. The set is then unchanged.
    ///
    /// ```
    /// # use std::ops::Bound::*;
    /// let mut set = dslcp::StringSet::from(["car", "carpet", "cat"]);
    /// assert!(set.lower_bound_mut(Included("cat")).insert_before("cow").is_err());
    /// ```
    pub fn insert_before(&mut self, key: K) -> Result<(), UnorderedKeyError> {
        self.0.insert_before(key, ())
    }

    /// Removes the next key, in O(T(n)).
    ///
    /// ```
    /// # use std::ops::Bound::*;
    /// let mut set = dslcp::StringSet::from(["car", "carpet", "cat"]);
    /// assert_eq!(set.lower_bound_mut(Included("cat")).remove_next(), Some("cat"));
    /// ```
    pub fn remove_next(&mut self) -> Option<K> {
        self.0.remove_next().map(key)
    }

    /// Removes the previous key, in O(T(n)).
    ///
    /// ```
    /// # use std::ops::Bound::*;
    /// let mut set = dslcp::StringSet::from(["car", "carpet", "cat"]);
    /// assert_eq!(set.lower_bound_mut(Included("cat")).remove_prev(), Some("carpet"));
    /// ```
    pub fn remove_prev(&mut self) -> Option<K> {
        self.0.remove_prev().map(key)
    }
}

impl<K> Clone for Cursor<'_, K> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}
