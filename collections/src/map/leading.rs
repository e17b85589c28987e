//! Queries by the first fields of a key.

use super::{Map, Range, RangeMut};
use crate::{ComparisonDriven, Leading, LexKey};

impl<K: LexKey, V, D> Map<K, V, D> {
    /// The entries whose first fields equal `fields`, in order. The keys are tuples, or structs with
    /// `#[derive(LexKey)]`, and each of `fields` is a reference to a borrowed form of its field.
    ///
    /// Takes O(log n + |fields|) on keys that have the [fast search](LexKey), and otherwise O(log n)
    /// comparisons. Each entry then takes O(1), and the iterator knows its length.
    ///
    /// ```
    /// let row = |region: &str, tenant: u32, name: &str| ((region.to_owned(), tenant, name.to_owned()), ());
    /// let rows = dslcp::StringMap::from([row("eu", 7, "a"), row("eu", 8, "b"), row("europe", 7, "c")]);
    /// assert_eq!(rows.leading(("eu",)).len(), 2);
    /// assert_eq!(rows.leading(("eu", &7)).len(), 1);
    /// ```
    pub fn leading(&self, fields: impl Leading<K>) -> Range<'_, K, V> {
        self.walk(self.store.leading(&fields))
    }

    /// As [`leading`](Self::leading), with values to change.
    ///
    /// ```
    /// let mut quotas = dslcp::StringMap::from([((7, "a"), 1), ((7, "b"), 2), ((8, "a"), 3)]);
    /// quotas.leading_mut((&7,)).for_each(|(_, quota)| *quota = 0);
    /// assert!(quotas.values().eq(&[0, 0, 3]));
    /// ```
    pub fn leading_mut(&mut self, fields: impl Leading<K>) -> RangeMut<'_, K, V> {
        self.walk_mut(self.store.leading(&fields))
    }

    /// Removes the entries that [`leading`](Self::leading) would find, and returns how many there
    /// were. Each takes what it does in [`remove_prefix`](Self::remove_prefix).
    ///
    /// ```
    /// let mut quotas = dslcp::StringMap::from([((7, "a"), 1), ((7, "b"), 2), ((8, "a"), 3)]);
    /// assert_eq!((quotas.remove_leading((&7,)), quotas.len()), (2, 1));
    /// ```
    pub fn remove_leading(&mut self, fields: impl Leading<K>) -> usize
    where
        D: ComparisonDriven,
    {
        self.remove_where(self.store.leading(&fields), |_, _| true)
    }
}
