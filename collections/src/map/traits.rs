//! The standard traits of a map.

use std::borrow::Borrow;
use std::cmp::Ordering;
use std::fmt::{self, Debug};
use std::hash::{Hash, Hasher};
use std::ops::Index;
use std::panic::{RefUnwindSafe, UnwindSafe};

use super::Map;
use crate::{ComparisonDriven, LexKey};

impl<K, V, D> Default for Map<K, V, D> {
    fn default() -> Self {
        Self::new()
    }
}

impl<K: Debug, V: Debug, D> Debug for Map<K, V, D> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self).finish()
    }
}

impl<K: PartialEq, V: PartialEq, D> PartialEq for Map<K, V, D> {
    fn eq(&self, other: &Self) -> bool {
        self.len() == other.len() && self.iter().eq(other)
    }
}

impl<K: Eq, V: Eq, D> Eq for Map<K, V, D> {}

impl<K: PartialOrd, V: PartialOrd, D> PartialOrd for Map<K, V, D> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        self.iter().partial_cmp(other)
    }
}

impl<K: Ord, V: Ord, D> Ord for Map<K, V, D> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.iter().cmp(other)
    }
}

/// A map as a key is one symbol.
impl<K: Ord, V: Ord, D> LexKey for Map<K, V, D> {}

impl<K: Hash, V: Hash, D> Hash for Map<K, V, D> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_usize(self.len());
        self.iter().for_each(|entry| entry.hash(state));
    }
}

impl<K: LexKey + Borrow<Q>, Q: LexKey + ?Sized, V, D: ComparisonDriven> Index<&Q> for Map<K, V, D> {
    type Output = V;

    /// The value of `key`. Panics if there is none.
    #[inline]
    fn index(&self, key: &Q) -> &V {
        self.get(key).expect("no entry found for key")
    }
}

impl<K: LexKey, V, D: ComparisonDriven> Extend<(K, V)> for Map<K, V, D> {
    fn extend<I: IntoIterator<Item = (K, V)>>(&mut self, entries: I) {
        self.insert_all(entries.into_iter());
    }
}

impl<'a, K: LexKey + Copy, V: Copy, D: ComparisonDriven> Extend<(&'a K, &'a V)> for Map<K, V, D> {
    fn extend<I: IntoIterator<Item = (&'a K, &'a V)>>(&mut self, entries: I) {
        self.extend(entries.into_iter().map(|(&key, &value)| (key, value)));
    }
}

impl<K: LexKey, V, D: ComparisonDriven, const N: usize> From<[(K, V); N]> for Map<K, V, D> {
    fn from(entries: [(K, V); N]) -> Self {
        Self::from_iter(entries)
    }
}

// These are the bounds that `BTreeMap` has.
impl<K: RefUnwindSafe, V: RefUnwindSafe, D> UnwindSafe for Map<K, V, D> {}
