//! A short test for the runs that are slow to build or to run: under emulation, and under ThreadSanitizer.

#[path = "suite/interner.rs"]
mod interner;

use dslcp::trees::{Avl, Finger, Splay};
use dslcp::{ComparisonDriven, Map, Native};
use dslcp_tests::model::{corpus, map, text};
use dslcp_tests::seeded::for_scripts;

#[test]
fn models() {
    assert_ne!(dslcp::vector_path(), "plain");
    for_scripts(6, 600, |bytes| {
        map::run::<u8, Native>(bytes, 600);
        map::run::<u8, Avl>(bytes, 200);
        map::run::<u8, Splay>(bytes, 200);
        map::run::<u8, Finger>(bytes, 200);
        text::run::<u8, Native>(bytes, 150);
        corpus::run::<u32>(bytes, 100);
    });
}

/// Lookups rewrite what proxies cache, adjust a splay tree, and build the tables for the first handle.
fn read_from_threads<D: ComparisonDriven + Send + Sync>() {
    let key = |number: u32| format!("{}/{:o}", "folder/".repeat(number as usize % 9), number.wrapping_mul(0x9E37_79B9));
    let map = Map::<_, _, D>::from_iter((0..2000).map(|number| (key(number), number)));
    std::thread::scope(|scope| {
        for stride in [1, 7, 11] {
            let map = &map;
            scope.spawn(move || {
                for number in (0..4000).map(|turn| turn * stride % 2500) {
                    assert_eq!(map.get(&key(number)), (number < 2000).then_some(&number));
                    assert_eq!(map.handle(&key(number)).is_some(), number < 2000);
                }
            });
        }
    });
}

/// Without debug assertions, most comparisons never leave the inlined path. These keys need windows of both kinds.
#[test]
fn keys_with_long_prefixes_and_zeros() {
    let (mut random, mut keys) = (fastrand::Rng::with_seed(1), vec![Vec::new()]);
    while keys.len() < 3000 {
        let mut key = keys[random.usize(..keys.len())].clone();
        key.truncate(key.len() - (random.usize(..=key.len()) >> random.usize(..8)));
        key.extend((0..1 + (random.usize(..2000) >> random.usize(..11))).map(|_| random.u8(..3) >> random.u8(..2)));
        keys.push(key);
    }
    fn check<K: dslcp::LexKey + Clone, D: ComparisonDriven>(keys: Vec<K>) {
        let (mut ours, mut theirs) = (Map::<_, _, D>::new(), std::collections::BTreeMap::new());
        let mut random = fastrand::Rng::with_seed(2);
        for turn in 0..30_000 {
            let key = &keys[random.usize(..keys.len())];
            match turn % 6 {
                0 | 1 => assert_eq!(ours.insert(key.clone(), turn), theirs.insert(key.clone(), turn)),
                2 => assert_eq!(ours.remove(key), theirs.remove(key)),
                _ => assert_eq!(ours.get(key), theirs.get(key)),
            }
        }
    }
    check::<_, Avl>(keys.clone());
    check::<_, Splay>(keys.clone());
    check::<_, Avl>(keys.into_iter().map(|key| (0u8, key)).collect());
}

#[test]
fn threads_read_one_map() {
    read_from_threads::<Native>();
    read_from_threads::<Avl>();
    read_from_threads::<Splay>();
}
