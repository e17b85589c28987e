//! An ordered sequence on a finger tree, which is measured by its last key.

use fingertrees::rc::FingerTree;
use fingertrees::{Measured, Monoid};

#[derive(Clone)]
struct Item<K>(K);

#[derive(Clone)]
struct Last<K>(Option<K>, usize);

impl<K: Clone> Monoid for Last<K> {
    fn unit() -> Self {
        Self(None, 0)
    }

    fn join(&self, later: &Self) -> Self {
        Self(later.0.clone().or_else(|| self.0.clone()), self.1 + later.1)
    }
}

impl<K: Clone> Measured for Item<K> {
    type Measure = Last<K>;

    fn measure(&self) -> Last<K> {
        Last(Some(self.0.clone()), 1)
    }
}

#[derive(Clone, dslcp::StringKeyed)]
#[string_keyed(wrapper = Sequence)]
pub struct OrderedSequence<K: Ord + Clone>(FingerTree<Item<K>>);

#[dslcp::keyed_methods(Sequence)]
impl<K: Ord + Clone> OrderedSequence<K> {
    pub fn empty() -> Self {
        Self(FingerTree::new())
    }

    pub fn partition(&self, key: &K) -> (Self, Self) {
        let (low, high) = self.0.split(|last| last.0.as_ref() >= Some(key));
        (Self(low), Self(high))
    }

    pub fn insert(&self, key: K) -> Self {
        let (low, high) = self.partition(&key);
        Self(low.0.push_right(Item(key))).concat(&high)
    }

    pub fn concat(&self, later: &Self) -> Self {
        Self(self.0.concat(&later.0))
    }

    pub fn ranks(&self, keys: Vec<&K>) -> Vec<usize> {
        keys.into_iter().map(|key| self.partition(key).0.0.measure().1).collect()
    }

    pub fn to_vec(&self) -> Vec<K> {
        self.0.iter().map(|item| item.0).collect()
    }
}
