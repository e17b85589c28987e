//! The basic operations of every map that takes any type of key.

use std::collections::{BTreeMap, HashMap};
use std::hash::Hash;

use bbtree::unsync::BBTreeMap;
use dslcp::{ComparisonDriven, Interned, Interner, LexKey, Map};
use dslcp_tests::structures::skip_list::{Index, SkipList};
use dslcp_tests::structures::sum_tree::{Ledger, SumTree};

/// What all maps together ask of a key.
pub trait Key: LexKey + Hash + Clone + 'static {}

impl<K: LexKey + Hash + Clone + 'static> Key for K {}

/// A map from `K` to `u64`.
pub trait Basic<K> {
    fn new() -> Self;
    fn insert(&mut self, key: K, value: u64);
    fn get(&mut self, key: &K) -> Option<u64>;
}

/// Implements `Basic` by the inherent methods of the same names.
macro_rules! by_name {
    ($([$($generics:tt)*] $type:ty = $new:expr;)*) => {$(
        impl<K: Key, $($generics)*> Basic<K> for $type {
            fn new() -> Self {
                $new
            }

            #[inline]
            fn insert(&mut self, key: K, value: u64) {
                <$type>::insert(self, key, value);
            }

            #[inline]
            fn get(&mut self, key: &K) -> Option<u64> {
                <$type>::get(self, key).copied()
            }
        }
    )*};
}

by_name! {
    [D: ComparisonDriven] Map<K, u64, D> = Self::new();
    [] BTreeMap<K, u64> = Self::new();
    [] HashMap<K, u64> = Self::new();
    [] BBTreeMap<K, u64> = Self::new();
    [] avl::AvlTreeMap<K, u64> = Self::new();
    [] rbtree::RBTree<K, u64> = Self::new();
    [] splay_tree::SplayMap<K, u64> = Self::new();
    [] dslcp::trees::Avl<K, u64> = Self::new();
    [] SumTree<K, u64> = Self::new(1);
    [] Ledger<K, u64> = Self::new(1);
    [] SkipList<K, u64> = Self::with_seed(1);
    [] Index<K, u64> = Self::with_seed(1);
}

/// A map that can also lose keys.
pub trait Removal<K>: Basic<K> {
    fn remove(&mut self, key: &K) -> Option<u64>;
}

macro_rules! removal {
    ($($type:ty),*) => {$(
        impl<K: Key> Removal<K> for $type {
            #[inline]
            fn remove(&mut self, key: &K) -> Option<u64> {
                <$type>::remove(self, key)
            }
        }
    )*};
}

removal!(Map<K, u64>, BTreeMap<K, u64>, BBTreeMap<K, u64>, HashMap<K, u64>);

/// An interner, with the clones that keep its keys alive. It has no values, so a lookup only says that its key is there.
pub struct Interning<K>(Interner<K>, Vec<Interned<K>>);

impl<K: Key> Basic<K> for Interning<K> {
    fn new() -> Self {
        Self(Interner::new(), Vec::new())
    }

    fn insert(&mut self, key: K, _: u64) {
        self.1.push(self.0.intern(key));
    }

    fn get(&mut self, key: &K) -> Option<u64> {
        self.0.get(key).map(|_| 0)
    }
}
