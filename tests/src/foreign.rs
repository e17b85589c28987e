//! Other crates' structures, unmodified.

use std::collections::{BTreeMap, BTreeSet};

use dslcp::StringKeyed;
use fingertrees::rc::FingerTree;
use fingertrees::{Measured, Monoid};

/// std's map.
#[derive(StringKeyed)]
#[string_keyed(transparent)]
pub struct Std<K, V>(pub BTreeMap<K, V>);

/// std's set, whose `insert` takes no value.
#[derive(StringKeyed)]
#[string_keyed(transparent)]
pub struct StdKeys<K>(BTreeSet<K>);

/// An AVL tree.
#[derive(StringKeyed)]
#[string_keyed(transparent)]
pub struct AvlCrate<K, V>(avl::AvlTreeMap<K, V>);

/// A red-black tree that keeps duplicates on insertion.
#[derive(StringKeyed)]
#[string_keyed(transparent)]
pub struct RbTree<K: Ord, V>(rbtree::RBTree<K, V>);

/// A skip list.
#[derive(StringKeyed)]
#[string_keyed(transparent)]
pub struct Skip<K: Ord, V>(skiplist::SkipMap<K, V>);

/// A splay tree, which takes `&mut self` to look up.
#[derive(StringKeyed)]
#[string_keyed(transparent, self_adjusting)]
pub struct SplayCrate<K, V>(splay_tree::SplayMap<K, V>);

/// A persistent finger tree, which clones its keys, is not `Send`, and has no map methods.
#[derive(StringKeyed)]
pub struct Fingers<K: Clone + Default>(FingerTree<Last<K>>);

/// A key, and the measure of a sequence: its last key, or the default if it is empty.
#[derive(Clone)]
struct Last<K>(K, bool);

impl<K: Clone + Default> Monoid for Last<K> {
    fn unit() -> Self {
        Self(K::default(), false)
    }

    fn join(&self, other: &Self) -> Self {
        if other.1 { other.clone() } else { self.clone() }
    }
}

impl<K: Clone + Default> Measured for Last<K> {
    type Measure = Self;

    fn measure(&self) -> Self {
        self.clone()
    }
}

impl<K: Ord + Clone + Default> Fingers<K> {
    fn new() -> Self {
        Self(FingerTree::new())
    }

    fn insert(&mut self, key: K) {
        let (less, rest) = self.0.split(|last| last.0 >= key);
        self.0 = less.push_right(Last(key, true)).concat(&rest);
    }

    fn get(&self, key: &K) -> bool {
        self.0.find(|last| last.0 >= *key).is_some_and(|found| found.0 == *key)
    }

    fn remove(&mut self, key: &K) {
        let (less, rest) = self.0.split(|last| last.0 >= *key);
        self.0 = rest.view_left().map_or(less.clone(), |(_, greater)| less.concat(&greater));
    }
}

/// A persistent red-black tree, whose `insert` and `remove` return its next version.
#[derive(StringKeyed)]
#[string_keyed(transparent)]
pub struct Persistent<K: Ord, V>(rpds::RedBlackTreeMap<K, V>);

/// A persistent B+-tree, whose separators outlive their keys.
#[derive(StringKeyed)]
#[string_keyed(transparent, keeps_removed)]
pub struct Imbl<K: Ord + Clone, V: Clone>(imbl::OrdMap<K, V>);

/// Another B+-tree.
#[derive(StringKeyed)]
#[string_keyed(transparent, keeps_removed)]
pub struct Sweep<K: Ord + Clone, V>(sweep_bptree::BPlusTreeMap<K, V>);

/// The worst that `keeps_removed` allows: a sorted vector that marks keys as removed, and compares them all.
#[derive(StringKeyed)]
#[string_keyed(keeps_removed)]
pub struct Hoard<K>(Vec<(K, bool)>);

impl<K: Ord> Hoard<K> {
    fn new() -> Self {
        Self(Vec::new())
    }

    fn insert(&mut self, key: K) {
        self.0.insert(self.0.partition_point(|(stored, _)| *stored < key), (key, true));
    }

    fn get(&self, key: &K) -> Result<usize, usize> {
        self.0.binary_search_by(|(stored, _)| stored.cmp(key))
    }

    fn remove(&mut self, key: &K) {
        let index = self.get(key).expect("a live key is found");
        assert!(std::mem::take(&mut self.0[index].1), "a removed key equals no other");
        let near = &self.0[index.saturating_sub(3)..self.0.len().min(index + 4)];
        assert!(
            near.is_sorted_by(|a, b| a.0.cmp(&b.0).is_lt() && b.0.cmp(&a.0).is_gt()),
            "removed keys keep their order"
        );
    }
}
