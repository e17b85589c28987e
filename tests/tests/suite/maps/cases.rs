//! Small inputs of the kinds that break ordered maps.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::path::PathBuf;

use dslcp::{ComparisonDriven, LexKey, Map, Set, StringMap};

pub(super) fn inserted<K: LexKey, D: ComparisonDriven>(keys: impl IntoIterator<Item = K>) -> Set<K, D> {
    let mut set = Set::new();
    set.extend(keys);
    set.check_invariants();
    set
}

fn lcp<K: LexKey, D: ComparisonDriven>(set: &Set<K, D>, a: &K, b: &K) -> usize {
    set.lcp(set.handle(a).unwrap(), set.handle(b).unwrap())
}

fn the_empty_key<D: ComparisonDriven>() {
    let set = inserted::<_, D>(["", "a"]);
    assert!(set.contains("") && set.contains("a"));
    assert_eq!(set.longest_prefix("zzz"), Some(&""));
    assert!(set.prefix("").eq(&["", "a"]));
}

fn the_empty_key_beside_zeros<D: ComparisonDriven>() {
    let set = inserted::<_, D>(["", "\0\0\0", "a", "\0\0\x01", "\0"]);
    assert!(set.iter().eq(&["", "\0", "\0\0\0", "\0\0\x01", "a"]));
    assert_eq!([set.rank(""), set.rank("\0\0"), set.rank("\0\x01")], [0, 2, 4]);
}

fn a_key_that_starts_another<D: ComparisonDriven>() {
    let set = inserted::<_, D>(["carpet", "car"]);
    assert!(set.contains("car") && set.contains("carpet"));
    assert!(set.prefixes("carpets").eq(&["car", "carpet"]));
}

fn trailing_zeros<D: ComparisonDriven>() {
    let keys = ["q", "q\0", "q\0\0"];
    for order in [[0, 1, 2], [0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]] {
        let set = inserted::<_, D>(order.map(|index| keys[index]));
        assert!(set.iter().eq(&keys));
        assert_eq!(lcp(&set, &keys[1], &keys[2]), 2);
    }
}

fn keys_that_differ_in_the_last_byte<D: ComparisonDriven>() {
    let lens = [6..=9, 15..=17, 31..=33, 63..=65].into_iter().flatten();
    let mut keys =
        Vec::from_iter(lens.flat_map(|len| (0..=255).rev().map(move |last| [vec![7; len - 1], vec![last]].concat())));
    let set = inserted::<Vec<u8>, D>(keys.clone());
    keys.sort();
    assert!(set.iter().eq(&keys));
}

fn near_misses<D: ComparisonDriven>() {
    let mut set = inserted::<_, D>(["team", "tear"]);
    assert_eq!(set.take("tea"), None);
    assert_eq!(set.prefix("tex").len(), 0);
    assert!(set.iter().eq(&["team", "tear"]));
}

fn an_lcp_inside_a_character<D: ComparisonDriven>() {
    let set = inserted::<_, D>(["é", "è"]);
    assert_eq!(lcp(&set, &"é", &"è"), 1);
    assert_eq!(set.longest_match("ê").map(|(_, shared)| shared), Some(1));
}

fn keys_that_do_not_sort_as_their_bytes<D: ComparisonDriven>() {
    assert!(inserted::<_, D>([("ab", "c"), ("a", "bc")]).iter().eq(&[("a", "bc"), ("ab", "c")]));
    assert!(inserted::<_, D>([vec![1], vec![-1]]).iter().eq(&[vec![-1], vec![1]]));
    assert!(inserted::<_, D>([vec![256u16], vec![1]]).iter().eq(&[vec![1], vec![256]]));
}

/// A symbol that is ranked by a map of its own, and updates another when it is dropped.
#[derive(Clone)]
struct Nested<'a, D: ComparisonDriven>(&'static str, &'a Map<&'static str, u8, D>, &'a RefCell<Set<&'static str, D>>);

impl<D: ComparisonDriven> Ord for Nested<'_, D> {
    fn cmp(&self, other: &Self) -> std::cmp::Ordering {
        self.1[self.0].cmp(&other.1[other.0])
    }
}

impl<D: ComparisonDriven> PartialOrd for Nested<'_, D> {
    fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
        Some(self.cmp(other))
    }
}

impl<D: ComparisonDriven> PartialEq for Nested<'_, D> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl<D: ComparisonDriven> Eq for Nested<'_, D> {}

impl<D: ComparisonDriven> Drop for Nested<'_, D> {
    fn drop(&mut self) {
        self.2.borrow_mut().insert(self.0);
    }
}

fn keys_that_use_other_maps<D: ComparisonDriven>() {
    let (ranks, dropped) = (Map::<_, _, D>::from([("one", 1), ("two", 2), ("three", 3)]), RefCell::default());
    let key = |name| [Nested("one", &ranks, &dropped), Nested(name, &ranks, &dropped)];
    let mut set = inserted::<_, D>(["three", "one", "two"].map(key));
    assert!(set.remove(&key("two")));
    assert!(set.iter().map(|key| key[1].0).eq(["one", "three"]));
    assert!(dropped.borrow().iter().eq(&["one", "two"]));
}

#[test]
fn extend_keeps_the_first_key_and_the_last_value() {
    let entries = || {
        (0..900)
            .map(|number| (PathBuf::from(format!("a-long-name/{}{}", number % 300, "/".repeat(number / 300))), number))
    };
    let (mut ours, mut theirs) = (StringMap::new(), BTreeMap::new());
    ours.extend(entries());
    theirs.extend(entries());
    assert_eq!(format!("{ours:?}"), format!("{theirs:?}"));
    assert_eq!(format!("{:?}", StringMap::from_iter(entries())), format!("{:?}", BTreeMap::from_iter(entries())));
}

dslcp_tests::on_every_structure!(
    the_empty_key,
    the_empty_key_beside_zeros,
    a_key_that_starts_another,
    trailing_zeros,
    keys_that_differ_in_the_last_byte,
    near_misses,
    an_lcp_inside_a_character,
    keys_that_do_not_sort_as_their_bytes,
    keys_that_use_other_maps,
);

#[test]
fn keys_that_differ_only_in_trailing_zeros() {
    fn check<K: dslcp::LexKey + Clone>(key: impl Fn(Vec<u8>) -> K) {
        let zeros = |start: &[u8], count: usize, end: &[u8]| key([start, &vec![0; count], end].concat());
        let keys =
            (0..70).flat_map(|count| [zeros(b"", count, b""), zeros(b"a", count, b""), zeros(b"a", count, b"b")]);
        let mut keys = Vec::from_iter(keys);
        fastrand::Rng::with_seed(1).shuffle(&mut keys);
        let (mut avl, mut finger) = (dslcp::AvlSet::new(), dslcp::FingerMap::from([(key(vec![9]), ())]));
        let start = finger.handle(&key(vec![9])).unwrap();
        for (index, new) in keys.iter().enumerate() {
            assert!(avl.insert(new.clone()));
            finger.insert_near(start, new.clone(), ());
            assert!(keys.iter().enumerate().all(|(other, key)| avl.contains(key) == (other <= index)));
        }
        finger.check_invariants();
    }
    check(|bytes| bytes);
    check(|bytes| (0u8, bytes));
}

#[test]
fn a_small_map_finds_keys_that_all_have_one_fingerprint() {
    // A fingerprint reads the length, the middle and the end.
    let key = |number: u32| format!("{number:03}{}", "-".repeat(60));
    let mut map = dslcp::StringMap::from_iter((0..200).step_by(2).map(|number| (key(number), number)));
    map.retain(|_, number| *number % 4 == 0);
    let tail = map.split_off(&key(100));
    for number in 0..200 {
        let found = if number < 100 { &map } else { &tail }.get(&key(number));
        assert_eq!(found, (number % 4 == 0).then_some(&number));
    }
    [map, tail].iter().for_each(|map| map.check_invariants());
}
