//! A wrapper's query that is not stored, and that is therefore placed among the keys without being inserted.

use std::cmp::Ordering;

use dslcp::{Interned, StringKeyed, keyed_methods};
use dslcp_tests::instruments::{Counted, comparisons};

/// Does with its queries all that a structure may.
#[derive(StringKeyed)]
#[string_keyed(wrapper = Wrapped)]
struct Sorted<K>(Vec<K>);

#[keyed_methods(Wrapped)]
impl<K: Ord + Clone> Sorted<K> {
    fn new() -> Self {
        Self(Vec::new())
    }

    fn insert(&mut self, key: K) {
        self.0.insert(self.0.partition_point(|stored| *stored < key), key);
    }

    fn insert_copy(&mut self, key: &K) {
        self.insert(key.clone());
    }

    fn rank(&self, query: &K) -> usize {
        self.0.iter().filter(|stored| *stored < query).count()
    }

    fn order(&self, a: &K, b: &K) -> (Ordering, bool) {
        (a.cmp(b), a == b)
    }

    /// The query is placed before `key` is interned.
    fn rank_after_inserting(&mut self, query: &K, key: K) -> (usize, bool) {
        self.insert(key);
        (self.rank(query), self.0.iter().any(|stored| stored == query))
    }
}

fn tens() -> Wrapped<String> {
    let mut wrapped = Wrapped::new();
    (1..10).for_each(|ten| wrapped.insert(format!("{ten}0")));
    wrapped
}

#[test]
fn it_is_compared_without_being_read_and_leaves_nothing() {
    let key = |last: u32| Vec::from_iter((0..100).chain([last]).map(Counted));
    let mut wrapped = Wrapped::new();
    (0..500).for_each(|number| wrapped.insert(key(2 * number)));
    assert!(comparisons(|| assert_eq!(wrapped.rank(&key(201)), 101)) <= 130);
    assert_eq!(Wrapped::interner(&wrapped).len(), 500);
}

#[test]
fn two_in_one_gap_have_their_own_order() {
    let wrapped = tens();
    assert_eq!(wrapped.order("41", "42"), (Ordering::Less, false));
    assert_eq!(wrapped.order("42", "41"), (Ordering::Greater, false));
    assert_eq!(wrapped.order("41", "41"), (Ordering::Equal, true));
}

#[test]
fn it_follows_a_key_that_comes_into_its_gap() {
    for (key, expected) in [("41", (5, false)), ("45", (4, true)), ("49", (4, false))] {
        assert_eq!(tens().rank_after_inserting("45", key.to_owned()), expected);
    }
}

#[test]
fn a_clone_of_it_is_an_interned_key_like_any_other() {
    let mut wrapped = tens();
    wrapped.insert_copy("45");
    wrapped.insert("44".into());
    let copy: &Interned<String> = &wrapped.0[5];
    assert!(std::ptr::eq(&**copy, &*Wrapped::interner(&wrapped).get("45").unwrap()));
    assert_eq!((wrapped.rank("45"), wrapped.rank("46")), (5, 6));
}
