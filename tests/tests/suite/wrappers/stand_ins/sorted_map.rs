//! A map with the signatures of a skip list or a red-black tree.

use std::borrow::Borrow;
use std::fmt::{self, Display};
use std::ops::{Bound, Index, IndexMut, RangeBounds};

use serde::{Deserialize, Serialize};

super::on_both!("sorted_map_calls.rs", Map, SortedMap, KeyedMap);

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize, dslcp::StringKeyed)]
#[string_keyed(wrapper = KeyedMap, traits)]
pub struct SortedMap<K: Ord, V> {
    entries: Vec<(K, V)>,
}

pub struct Iter<'a, K, V>(std::slice::Iter<'a, (K, V)>);
pub struct IterMut<'a, K, V>(std::slice::IterMut<'a, (K, V)>);
pub struct Keys<'a, K, V>(Iter<'a, K, V>);
pub struct Values<'a, K, V>(Iter<'a, K, V>);

/// It keeps its range, as the iterators of some trees do.
pub struct Range<'a, K, V, R>(Iter<'a, K, V>, R);

pub struct DrainFilter<'a, K, V, F>(&'a mut Vec<(K, V)>, F);

#[derive(Debug, PartialEq)]
pub struct Missing;

pub type MapResult<T> = Result<T, Missing>;

#[dslcp::keyed_methods(KeyedMap, plain)]
#[allow(mismatched_lifetime_syntaxes)]
impl<K: Ord, V> SortedMap<K, V> {
    pub const EMPTY: Self = Self::new();

    pub const fn new() -> Self {
        Self { entries: Vec::new() }
    }

    pub const fn len(&self) -> usize {
        self.entries.len()
    }

    fn search<Q: Ord + ?Sized>(&self, key: &Q) -> Result<usize, usize>
    where
        K: Borrow<Q>,
    {
        self.entries.binary_search_by(|(stored, _)| stored.borrow().cmp(key))
    }

    fn slots<Q: Ord + ?Sized>(&self, low: Bound<&Q>, high: Bound<&Q>) -> std::ops::Range<usize>
    where
        K: Borrow<Q>,
    {
        let before =
            |key: &Q, inclusive: bool| self.search(key).map_or_else(|gap| gap, |slot| slot + usize::from(inclusive));
        let start = match low {
            Bound::Included(key) => before(key, false),
            Bound::Excluded(key) => before(key, true),
            Bound::Unbounded => 0,
        };
        let end = match high {
            Bound::Included(key) => before(key, true),
            Bound::Excluded(key) => before(key, false),
            Bound::Unbounded => self.len(),
        };
        start..end
    }

    pub fn insert(&mut self, key: K, value: V) -> Option<V> {
        match self.search(&key) {
            Ok(slot) => Some(std::mem::replace(&mut self.entries[slot].1, value)),
            Err(gap) => {
                self.entries.insert(gap, (key, value));
                None
            }
        }
    }

    pub fn with(&mut self, key: impl Into<K>, value: V) -> &mut Self {
        self.insert(key.into(), value);
        self
    }

    pub fn get<Q>(&self, key: &Q) -> Option<&V>
    where
        K: Borrow<Q>,
        Q: Ord + ?Sized,
    {
        Some(&self.entries[self.search(key).ok()?].1)
    }

    pub fn get_key_value(&self, key: &K) -> Option<(&K, &V)> {
        let (key, value) = &self.entries[self.search(key).ok()?];
        Some((key, value))
    }

    pub fn remove_entry(&mut self, key: &K) -> MapResult<(K, V)> {
        Ok(self.entries.remove(self.search(key).map_err(|_| Missing)?))
    }

    pub fn pop_first(&mut self) -> Option<(K, V)> {
        (self.len() > 0).then(|| self.entries.remove(0))
    }

    pub fn successor(&self, key: Option<&K>) -> Option<&K> {
        let slots = self.slots(key.map_or(Bound::Unbounded, Bound::Excluded), Bound::Unbounded);
        self.entries.get(slots.start).map(|(key, _)| key)
    }

    pub fn get_many<const N: usize>(&self, keys: [&K; N]) -> [Option<&V>; N] {
        keys.map(|key| self.get(key))
    }

    pub fn contains_all<'a, I: IntoIterator<Item = &'a K>>(&self, keys: I) -> bool
    where
        K: 'a,
    {
        keys.into_iter().all(|key| self.get(key).is_some())
    }

    pub fn remove_all(&mut self, keys: &[K]) -> Vec<K> {
        keys.iter().filter_map(|key| Some(self.remove_entry(key).ok()?.0)).collect()
    }

    pub fn retain<F: FnMut(&K, &mut V) -> bool>(&mut self, mut keep: F) {
        self.entries.retain_mut(|(key, value)| keep(key, value));
    }

    pub fn iter(&self) -> Iter<K, V> {
        Iter(self.entries.iter())
    }

    pub fn iter_mut(&mut self) -> IterMut<'_, K, V> {
        IterMut(self.entries.iter_mut())
    }

    pub fn keys(&self) -> Keys<'_, K, V> {
        Keys(self.iter())
    }

    pub fn values(&self) -> Values<'_, K, V> {
        Values(self.iter())
    }

    pub fn into_keys(self) -> impl DoubleEndedIterator<Item = K> + ExactSizeIterator {
        self.entries.into_iter().map(|(key, _)| key)
    }

    pub fn range<Q: Ord + ?Sized, R: RangeBounds<Q>>(&self, range: R) -> Range<'_, K, V, R>
    where
        K: Borrow<Q>,
    {
        Range(Iter(self.entries[self.slots(range.start_bound(), range.end_bound())].iter()), range)
    }

    pub fn range_values<Q: Ord + ?Sized>(&self, low: Bound<&Q>, high: Bound<&Q>) -> Values<K, V>
    where
        K: Borrow<Q>,
    {
        Values(Iter(self.entries[self.slots(low, high)].iter()))
    }

    pub fn drain_filter<F: FnMut(&K) -> bool>(&mut self, chosen: F) -> DrainFilter<'_, K, V, F> {
        DrainFilter(&mut self.entries, chosen)
    }

    pub fn split_off(&mut self, key: &K) -> Self {
        Self { entries: self.entries.split_off(self.search(key).unwrap_or_else(|gap| gap)) }
    }

    pub fn append(&mut self, other: &mut Self) {
        self.extend(other.entries.drain(..));
    }
}

/// Implements the iterator traits for a type whose first field has them.
macro_rules! iterators {
    ($($name:ident<$($range:ident)?> -> $item:ty: |$entry:pat_param| $project:expr;)*) => {$(
        impl<'a, K, V, $($range)?> Iterator for $name<'a, K, V, $($range)?> {
            type Item = $item;

            fn next(&mut self) -> Option<$item> {
                self.0.next().map(|$entry| $project)
            }

            fn size_hint(&self) -> (usize, Option<usize>) {
                self.0.size_hint()
            }
        }

        impl<'a, K, V, $($range)?> DoubleEndedIterator for $name<'a, K, V, $($range)?> {
            fn next_back(&mut self) -> Option<$item> {
                self.0.next_back().map(|$entry| $project)
            }
        }

        impl<K, V, $($range)?> ExactSizeIterator for $name<'_, K, V, $($range)?> {}
    )*};
}

iterators! {
    Iter<> -> (&'a K, &'a V): |(key, value)| (key, value);
    IterMut<> -> (&'a K, &'a mut V): |(key, value)| (&*key, value);
    Keys<> -> &'a K: |(key, _)| key;
    Values<> -> &'a V: |(_, value)| value;
    Range<R> -> (&'a K, &'a V): |entry| entry;
}

impl<K, V> Clone for Iter<'_, K, V> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<K, V> Iter<'_, K, V> {
    pub fn is_done(&self) -> bool {
        self.0.len() == 0
    }
}

impl<K, V, F: FnMut(&K) -> bool> Iterator for DrainFilter<'_, K, V, F> {
    type Item = (K, V);

    fn next(&mut self) -> Option<(K, V)> {
        let slot = self.0.iter().position(|(key, _)| self.1(key))?;
        Some(self.0.remove(slot))
    }
}

impl<K: Ord, V> Default for SortedMap<K, V> {
    fn default() -> Self {
        Self::new()
    }
}

impl<K: Ord, V> IntoIterator for SortedMap<K, V> {
    type Item = (K, V);
    type IntoIter = std::vec::IntoIter<(K, V)>;

    fn into_iter(self) -> Self::IntoIter {
        self.entries.into_iter()
    }
}

impl<'a, K: Ord, V> IntoIterator for &'a SortedMap<K, V> {
    type Item = (&'a K, &'a V);
    type IntoIter = Iter<'a, K, V>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<'a, K: Ord, V> IntoIterator for &'a mut SortedMap<K, V> {
    type Item = (&'a K, &'a mut V);
    type IntoIter = IterMut<'a, K, V>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter_mut()
    }
}

impl<K: Ord, V> Extend<(K, V)> for SortedMap<K, V> {
    fn extend<I: IntoIterator<Item = (K, V)>>(&mut self, entries: I) {
        entries.into_iter().for_each(|(key, value)| _ = self.insert(key, value));
    }
}

impl<K: Ord, V> FromIterator<(K, V)> for SortedMap<K, V> {
    fn from_iter<I: IntoIterator<Item = (K, V)>>(entries: I) -> Self {
        let mut map = Self::new();
        map.extend(entries);
        map
    }
}

impl<K: Ord, V, const N: usize> From<[(K, V); N]> for SortedMap<K, V> {
    fn from(entries: [(K, V); N]) -> Self {
        entries.into_iter().collect()
    }
}

impl<K: Ord + Borrow<Q>, V, Q: Ord + ?Sized> Index<&Q> for SortedMap<K, V> {
    type Output = V;

    fn index(&self, key: &Q) -> &V {
        self.get(key).expect("no such key")
    }
}

impl<K: Ord + Borrow<Q>, V, Q: Ord + ?Sized> IndexMut<&Q> for SortedMap<K, V> {
    fn index_mut(&mut self, key: &Q) -> &mut V {
        let slot = self.search(key).expect("no such key");
        &mut self.entries[slot].1
    }
}

impl<K: Ord, V> Index<usize> for SortedMap<K, V> {
    type Output = V;

    fn index(&self, slot: usize) -> &V {
        &self.entries[slot].1
    }
}

impl<K: Ord, V> IndexMut<usize> for SortedMap<K, V> {
    fn index_mut(&mut self, slot: usize) -> &mut V {
        &mut self.entries[slot].1
    }
}

impl<K: Ord + Display, V: Display> Display for SortedMap<K, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.iter().try_for_each(|(key, value)| write!(f, "{key}={value};"))
    }
}
