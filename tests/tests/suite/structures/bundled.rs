//! The bundled trees on plain keys, and what each is known for.

use std::collections::BTreeMap;

use dslcp::trees::{Avl, Finger, RedBlack, Splay, Treap};
use dslcp::{AvlSet, FingerMap, RedBlackSet, SplaySet, TreapSet};
use dslcp_tests::instruments::{Counted, assert_panics, comparisons};
use proptest::prelude::*;

use dslcp_tests::seeded::for_all;

macro_rules! plain {
    ($($test:ident: $tree:ident),*) => {$(
        #[test]
        fn $test() {
            for_all(48, prop::collection::vec((0..3u8, 0..400u16), 0..1500), |operations| {
                let (mut tree, mut model) = ($tree::new(), BTreeMap::new());
                for (turn, &(operation, key)) in operations.iter().enumerate() {
                    match operation {
                        0 => assert_eq!(tree.remove(&key), model.remove(&key)),
                        _ => assert_eq!(tree.insert(key, turn), model.insert(key, turn)),
                    }
                    assert_eq!(tree.get(&(key / 2)), model.get(&(key / 2)));
                    if turn % 8 == 0 {
                        tree.check_invariants();
                    }
                }
                assert!(tree.iter().eq(&model) && (&tree).into_iter().len() == model.len());
                assert!(tree.clone().into_iter().eq(model.clone()));
                assert!($tree::from_iter(operations.clone()).into_iter().eq(BTreeMap::from_iter(operations.clone())));
                for (_, key) in operations {
                    assert_eq!(tree.remove(&key), model.remove(&key));
                    tree.check_invariants();
                }
            });
        }
    )*};
}

plain!(avl: Avl, red_black: RedBlack, treap: Treap, splay: Splay, finger: Finger);

// A `Counted` key is one symbol, and the oracle would answer for it once the probe has met an equal
// key. So lookups end there, and comparisons of symbols are comparisons by the tree.
const LEN: u32 = 1 << 16;

#[test]
fn balanced_trees_stay_low_on_sorted_input() {
    let (mut avl, mut red_black) = (AvlSet::new(), RedBlackSet::new());
    avl.extend(0..LEN);
    red_black.extend(0..LEN);
    assert_eq!(avl.with_structure(|tree| (tree.check_invariants(), tree.height()).1), 17);
    assert!(red_black.with_structure(|tree| (tree.check_invariants(), tree.height()).1) <= 32);
}

#[test]
fn a_splay_map_makes_hot_keys_cheap() {
    let set = &SplaySet::from_iter((0..LEN).map(Counted));
    let read = |numbers: &mut dyn Iterator<Item = u32>| {
        comparisons(|| numbers.for_each(|number| assert!(set.contains(&Counted(number)))))
    };
    assert!(read(&mut (0..LEN)) <= 8 * u64::from(LEN), "reading after a sorted load is linear");
    let hot = [5, 20_000, 40_000, 60_000];
    read(&mut hot.into_iter());
    assert!(read(&mut hot.into_iter().cycle().take(1000)) <= 4 * 1000);
    assert_eq!(read(&mut [60_000].into_iter()), 1);
}

#[test]
fn a_splay_map_pays_for_misses_too() {
    let set = SplaySet::from_iter((1..LEN).map(Counted));
    assert!(comparisons(|| (0..1000).for_each(|_| assert!(!set.contains(&Counted(0))))) <= u64::from(LEN) + 2000);
}

#[test]
fn a_finger_search_depends_on_the_distance_alone() {
    for len in [1 << 11, 1 << 17] {
        let mut map = FingerMap::from_iter((0..len).map(|number| (Counted(4 * number), number)));
        for (start, bits) in
            (0..len - 1024).step_by(len as usize / 300).flat_map(|start| [0u32, 3, 6, 9].map(|bits| (start, bits)))
        {
            let (budget, end) = (12 + 2 * u64::from(bits), start + (1 << bits));
            for (from, to) in [(start, end), (end, start)] {
                let finger = map.handle(&Counted(4 * from)).unwrap();
                assert!(comparisons(|| assert_eq!(map.get_near(finger, &Counted(4 * to)), Some(&to))) <= budget);
                assert!(comparisons(|| assert_eq!(map.get_near(finger, &Counted(4 * to + 2)), None)) <= budget);
                assert!(comparisons(|| _ = map.insert_near(finger, Counted(4 * to + 1), 0)) <= budget);
            }
        }
        map.with_structure(Finger::check_invariants);
        map.check_invariants();
    }
}

#[test]
fn a_finger_may_be_anywhere() {
    for_all(
        24,
        prop::collection::vec((any::<prop::sample::Index>(), 0..2000u16, any::<bool>()), 0..1500),
        |operations| {
            let (mut map, mut model) = (FingerMap::from([(2000, 0)]), BTreeMap::from([(2000, 0)]));
            for (turn, (index, key, removing)) in operations.into_iter().enumerate() {
                let finger = map.handle(map.get_index(index.index(map.len())).unwrap().0).unwrap();
                assert_eq!(map.get_near(finger, &key), model.get(&key));
                if removing {
                    assert_eq!(map.remove(&key), model.remove(&key));
                } else {
                    model.insert(key, turn);
                    assert_eq!(Some(map.insert_near(finger, key, turn)), map.handle(&key));
                }
                if turn == 700 {
                    map = map.clone();
                }
            }
            map.with_structure(Finger::check_invariants);
            let gone = map.handle(&2000).unwrap();
            assert_eq!(map.remove(&2000), model.remove(&2000));
            assert_panics("stale handle", || map.get_near(gone, &0).is_some());
            assert!(map.iter().eq(&model));
        },
    );
}

#[test]
fn a_treap_finds_heavy_keys_early_and_keeps_their_weights() {
    let mut set = TreapSet::from_iter((0..LEN).map(Counted));
    let heavy = || (0..64).map(|number| Counted(number * 1000 + 1));
    heavy().for_each(|key| assert!(!set.insert_weighted(key, 1 << 40)));
    let mut tail = set.split_off(&Counted(LEN / 2));
    set.append(&mut tail);
    let set = set.clone();
    set.with_structure(Treap::check_invariants);
    // Among 64 equal weights the mean depth is 7.6. Unweighted it would be 20.
    assert!(comparisons(|| heavy().for_each(|key| assert!(set.contains(&key)))) <= 64 * 16);
}

#[test]
fn treaps_of_the_same_keys_differ() {
    let depths = || {
        let set = TreapSet::from_iter((0..500).map(Counted));
        Vec::from_iter((0..500).map(|number| comparisons(|| assert!(set.contains(&Counted(number))))))
    };
    assert_ne!(depths(), depths());
}
