//! The bounds on reading keys, by counting comparisons of symbols.

use dslcp::{AvlSet, ComparisonDriven, Set};
use dslcp_tests::instruments::{Counted, comparisons};

const SHARED: usize = 2000;
const KEYS: u32 = 4096;

/// A long common start, then the number bit by bit with more common symbols after each.
fn key(number: u32) -> Vec<Counted> {
    let bits = (0..16).rev().flat_map(|bit| [Counted(number >> bit & 1); 20]);
    std::iter::repeat_n(Counted(7), SHARED).chain(bits).collect()
}

const LEN: u64 = SHARED as u64 + 16 * 20;

/// More than any of the structures makes for `KEYS` keys, and far less than a key's length.
const KEY_COMPARISONS: u64 = 150;

fn scattered() -> impl Iterator<Item = u32> {
    (0..KEYS).map(|number| number * 1237 % KEYS * 2)
}

fn a_key_from_outside_is_read_once<D: ComparisonDriven>() {
    let mut set = Set::<_, D>::new();
    let assert_once = |count: u64| assert!(count <= LEN + KEY_COMPARISONS, "{count} comparisons");
    scattered().for_each(|number| assert_once(comparisons(|| assert!(set.insert(key(number))))));
    for number in scattered().step_by(16) {
        assert_once(comparisons(|| assert!(set.contains(&key(number)))));
        assert_once(comparisons(|| assert!(!set.contains(&key(number + 1)))));
        assert_once(comparisons(|| assert_eq!(set.prefix(&key(number)[..SHARED + 300]).len(), 1)));
        assert_once(comparisons(|| assert_eq!(set.longest_prefix(&key(number + 1)), None)));
        assert_once(comparisons(|| assert!(set.remove(&key(number)))));
    }
}

fn stored_keys_are_never_read<D: ComparisonDriven>() {
    let mut set = Set::<_, D>::from_iter((0..500).map(key));
    let [a, b] = [100, 101].map(|number| set.handle(&key(number)).unwrap());
    let count = comparisons(|| {
        assert_eq!((set.lcp(a, b), set.compare(a, b).is_lt()), (LEN as usize - 20, true));
        assert!(set.remove_by_handle(a).and(set.pop_first()).and(set.pop_last()).is_some());
        set.retain(|key| key[SHARED + 280].0 == 0);
        set = set.clone();
        set.shrink_to_fit();
    });
    assert_eq!(count, 0);
}

fn bulk_work_does_not_reread_shared_prefixes<D: ComparisonDriven>() {
    let [mut even, mut odd] =
        [0, 1].map(|parity| Set::<_, D>::from_iter((0..500).map(|number| key(2 * number + parity))));
    // What tells the keys apart is read once, and the common start once in all.
    let budget = LEN + 1000 * 30;
    assert!(comparisons(|| assert_eq!(even.union(&odd).count(), 1000)) <= budget);
    assert!(comparisons(|| even.append(&mut odd)) <= budget);
    assert!(comparisons(|| assert_eq!(even.split_off(&key(300)).len(), 700)) <= LEN + KEY_COMPARISONS);
    assert!(comparisons(|| drop(Set::<_, D>::from_iter((0..500).map(key)))) <= 500 * LEN);
}

dslcp_tests::on_every_structure!(
    a_key_from_outside_is_read_once,
    stored_keys_are_never_read,
    bulk_work_does_not_reread_shared_prefixes,
);

#[test]
fn a_probe_is_read_once_in_any_order_of_comparisons() {
    let set = AvlSet::from_iter((0..1000).map(|number| key(2 * number)));
    let mut random = fastrand::Rng::with_seed(1);
    for query in [0, 777, 1000, 5000] {
        set.with_probe(&key(query), |tree, probe| {
            let mut stored = Vec::from_iter((0..).step_by(2).zip(tree.iter().map(|(proxy, ())| proxy)));
            random.shuffle(&mut stored);
            let count = comparisons(|| {
                stored.iter().for_each(|(number, proxy)| assert_eq!(probe.cmp(proxy), query.cmp(number)))
            });
            assert!(count <= LEN + 1000, "{count} comparisons");
            let between =
                || stored.windows(2).for_each(|pair| assert_eq!(pair[0].1.cmp(pair[1].1), pair[0].0.cmp(&pair[1].0)));
            assert_eq!(comparisons(between), 0);
        });
    }
}
