//! The standard traits of a set.

use std::cmp::Ordering;
use std::fmt::{self, Debug};
use std::hash::{Hash, Hasher};

use super::Set;
use crate::{ComparisonDriven, LexKey};

impl<K, D> Default for Set<K, D> {
    fn default() -> Self {
        Self::new()
    }
}

impl<K: Clone, D: ComparisonDriven> Clone for Set<K, D> {
    fn clone(&self) -> Self {
        Self { map: self.map.clone() }
    }
}

impl<K: Debug, D> Debug for Set<K, D> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self).finish()
    }
}

impl<K: PartialEq, D> PartialEq for Set<K, D> {
    fn eq(&self, other: &Self) -> bool {
        self.map == other.map
    }
}

impl<K: Eq, D> Eq for Set<K, D> {}

impl<K: PartialOrd, D> PartialOrd for Set<K, D> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        self.map.partial_cmp(&other.map)
    }
}

impl<K: Ord, D> Ord for Set<K, D> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.map.cmp(&other.map)
    }
}

/// A set as a key is one symbol.
impl<K: Ord, D> LexKey for Set<K, D> {}

impl<K: Hash, D> Hash for Set<K, D> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.map.hash(state);
    }
}

/// Takes O(n) if the keys ascend, and O(n log n) otherwise. Of equal keys the last stays.
impl<K: LexKey, D: ComparisonDriven> FromIterator<K> for Set<K, D> {
    fn from_iter<I: IntoIterator<Item = K>>(keys: I) -> Self {
        Self { map: keys.into_iter().map(|key| (key, ())).collect() }
    }
}

impl<K: LexKey, D: ComparisonDriven, const N: usize> From<[K; N]> for Set<K, D> {
    fn from(keys: [K; N]) -> Self {
        Self::from_iter(keys)
    }
}

impl<K: LexKey, D: ComparisonDriven> Extend<K> for Set<K, D> {
    fn extend<I: IntoIterator<Item = K>>(&mut self, keys: I) {
        self.map.extend(keys.into_iter().map(|key| (key, ())));
    }
}

impl<'a, K: LexKey + Copy, D: ComparisonDriven> Extend<&'a K> for Set<K, D> {
    fn extend<I: IntoIterator<Item = &'a K>>(&mut self, keys: I) {
        self.extend(keys.into_iter().copied());
    }
}
