//! A map from ranges that do not overlap.

use std::borrow::Borrow;
use std::ops::Range;

super::on_both!("range_map_calls.rs", Map, RangeMap, KeyedRangeMap);

#[derive(Debug, Default, PartialEq, dslcp::StringKeyed)]
#[string_keyed(wrapper = KeyedRangeMap, traits(IntoIterator, FromIterator, PartialEq))]
pub struct RangeMap<K, V>(Vec<(Range<K>, V)>);

pub struct Iter<'a, K, V>(std::slice::Iter<'a, (Range<K>, V)>);

#[dslcp::keyed_methods(KeyedRangeMap, plain)]
impl<K, V> RangeMap<K, V>
where
    K: Ord + Clone,
{
    pub fn insert(&mut self, range: Range<K>, value: V) {
        assert!(range.start < range.end && !self.overlaps(&range));
        self.0.insert(self.0.partition_point(|(other, _)| other.start < range.start), (range, value));
    }

    pub fn get_key_value(&self, key: &K) -> Option<(&Range<K>, &V)> {
        self.iter().find(|(range, _)| range.contains(key))
    }

    pub fn overlaps(&self, range: &Range<K>) -> bool {
        self.overlapping(range).next().is_some()
    }

    pub fn overlapping<R: Borrow<Range<K>>>(&self, range: R) -> impl Iterator<Item = &V> {
        let overlaps =
            move |(other, _): &(&Range<K>, &V)| other.start < range.borrow().end && range.borrow().start < other.end;
        self.iter().filter(overlaps).map(|(_, value)| value)
    }

    pub fn clipped(&self, outer: &Range<K>) -> impl DoubleEndedIterator<Item = Range<K>> + Clone {
        let clip =
            |(range, _): &(Range<K>, V)| (&range.start).max(&outer.start).clone()..(&range.end).min(&outer.end).clone();
        self.0.iter().map(clip).filter(|range| !range.is_empty())
    }

    pub fn span(&self) -> Option<Range<&K>> {
        Some(&self.0.first()?.0.start..&self.0.last()?.0.end)
    }

    pub fn iter(&self) -> Iter<'_, K, V> {
        Iter(self.0.iter())
    }
}

impl<'a, K, V> Iterator for Iter<'a, K, V> {
    type Item = (&'a Range<K>, &'a V);

    fn next(&mut self) -> Option<Self::Item> {
        self.0.next().map(|(range, value)| (range, value))
    }
}

impl<K, V> IntoIterator for RangeMap<K, V> {
    type Item = (Range<K>, V);
    type IntoIter = std::vec::IntoIter<Self::Item>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}

impl<K: Ord + Clone, V> FromIterator<(Range<K>, V)> for RangeMap<K, V> {
    fn from_iter<I: IntoIterator<Item = (Range<K>, V)>>(entries: I) -> Self {
        let mut map = Self(Vec::new());
        entries.into_iter().for_each(|(range, value)| map.insert(range, value));
        map
    }
}
