//! A set of intervals, which gives the name `Range` to a pair of bounds.

use std::ops::{Bound, RangeBounds};

super::on_both!("intervals_calls.rs", Tree, IntervalTree, KeyedTree);

type Range<K> = (Bound<K>, Bound<K>);

#[derive(dslcp::StringKeyed)]
#[string_keyed(wrapper = KeyedTree, traits)]
pub struct IntervalTree<K>(Vec<Range<K>>);

#[dslcp::keyed_methods(KeyedTree, plain)]
impl<K: Ord + Clone> IntervalTree<K> {
    pub fn insert<R>(&mut self, range: R)
    where
        R: RangeBounds<K>,
    {
        self.0.push((range.start_bound().cloned(), range.end_bound().cloned()));
    }

    pub fn remove(&mut self, range: &Range<K>) -> Option<Range<K>> {
        let slot = self.0.iter().position(|other| other == range)?;
        Some(self.0.remove(slot))
    }

    pub fn count_at(&self, point: &K) -> usize {
        self.0.iter().filter(|range| range.contains(point)).count()
    }

    pub fn starts_in(&self, range: &(impl RangeBounds<K> + ?Sized)) -> Vec<Bound<&K>> {
        let starts = self.0.iter().map(|(start, _)| start.as_ref());
        starts.filter(|start| matches!(start, Bound::Included(key) if range.contains(key))).collect()
    }
}

impl<K: Ord + Clone> FromIterator<(K, K)> for IntervalTree<K> {
    fn from_iter<I: IntoIterator<Item = (K, K)>>(pairs: I) -> Self {
        Self(pairs.into_iter().map(|(start, end)| (Bound::Included(start), Bound::Excluded(end))).collect())
    }
}

impl<K> From<Vec<Range<K>>> for IntervalTree<K> {
    fn from(ranges: Vec<Range<K>>) -> Self {
        Self(ranges)
    }
}

impl<K> IntoIterator for IntervalTree<K> {
    type Item = Range<K>;
    type IntoIter = std::vec::IntoIter<Range<K>>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}
