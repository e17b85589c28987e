//! Keys that come in by any door compare without being read.

use std::ops::RangeBounds;

use dslcp::{Interned, LexKey};
use dslcp_tests::instruments::{Counted, comparisons};
use serde::{Deserialize, Deserializer};

/// A key that counts each time that it is read.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Key(Counted);

impl LexKey for Key {}

impl<'de> Deserialize<'de> for Key {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        u32::deserialize(deserializer).map(key)
    }
}

fn key(number: u32) -> Key {
    Key(Counted(number))
}

#[derive(Deserialize, dslcp::StringKeyed)]
#[string_keyed(wrapper = KeyedBag, traits)]
#[serde(transparent)]
struct Bag<K>(Vec<K>);

#[derive(dslcp::StringKeyed)]
#[string_keyed(wrapper = GlobalBag, traits, global)]
struct SharedBag<K>(Vec<K>);

/// The number of times that comparing every pair reads a key.
fn reads<'a, K: Ord + 'a>(keys: impl Iterator<Item = &'a K> + Clone) -> u64 {
    comparisons(|| keys.clone().for_each(|a| keys.clone().for_each(|b| assert_eq!(a.cmp(b), b.cmp(a).reverse()))))
}

#[dslcp::keyed_methods(KeyedBag, plain)]
impl<K: Ord + Clone> Bag<K> {
    fn from_slice(keys: &[K]) -> Self {
        Self(keys.to_vec())
    }

    fn add_ends(&mut self, range: impl RangeBounds<K>) {
        for end in [range.start_bound(), range.end_bound()] {
            if let std::ops::Bound::Included(key) | std::ops::Bound::Excluded(key) = end {
                self.0.push(key.clone());
            }
        }
    }

    fn add_all(&mut self, keys: impl IntoIterator<Item = impl Into<K>>) {
        self.0.extend(keys.into_iter().map(Into::into));
    }

    fn reads_with(&self, low: &K, high: Option<&K>) -> u64 {
        reads(self.0.iter().chain([low]).chain(high))
    }
}

macro_rules! collections {
    ($($bag:ident),*) => {$(
        impl<K> FromIterator<K> for $bag<K> {
            fn from_iter<I: IntoIterator<Item = K>>(keys: I) -> Self {
                Self(keys.into_iter().collect())
            }
        }

        impl<K> Extend<K> for $bag<K> {
            fn extend<I: IntoIterator<Item = K>>(&mut self, keys: I) {
                self.0.extend(keys);
            }
        }

        impl<K> From<Vec<K>> for $bag<K> {
            fn from(keys: Vec<K>) -> Self {
                Self(keys)
            }
        }
    )*};
}

collections!(Bag, SharedBag);

#[test]
fn through_every_door() {
    let keys = || [30, 10, 20, 10].map(key);
    let bags: [KeyedBag<Key>; 4] = [
        keys().into_iter().collect(),
        keys().to_vec().into(),
        KeyedBag::from_slice(&keys()),
        serde_json::from_str("[30, 10, 20, 10]").unwrap(),
    ];
    for mut bag in bags {
        bag.extend([15, 30].map(key));
        bag.add_ends(key(17)..=key(17));
        bag.add_ends(key(5)..key(6));
        bag.add_all([key(40)]);
        assert_eq!((bag.0.len(), reads(bag.0.iter())), (11, 0));
        assert_eq!(bag.reads_with(&key(12), Some(&key(35))), 0);
    }
    assert!(reads(Bag::from_slice(&keys()).0.iter()) > 0);
}

#[test]
fn wrappers_that_were_made_apart_need_the_global_interner() {
    let [own, other_own] = [1, 2].map(|number| KeyedBag::from(vec![key(number)]));
    assert!(reads(own.0.iter().chain(&other_own.0)) > 0);

    let [global, other_global] = [1, 2].map(|number| GlobalBag::from(vec![key(number)]));
    assert_eq!(reads(global.0.iter().chain(&other_global.0).chain([&Interned::new(key(3))])), 0);
}
