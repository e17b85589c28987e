//! Work whose cost must follow what it touches, and not the size of the collection.

use allocation_counter::measure;
use dslcp::__private::{count_digits, count_steps};
use dslcp::{ComparisonDriven, LcaTree, LcpList, Lcps, LexKey, Map, Native, OrderList, Set, StringSet};
use dslcp_tests::model::borrowed::Opaque;

use crate::steps::FRESH_QUERY;

fn steps(work: impl FnOnce()) -> u64 {
    count_steps(work).1
}

fn under<D: ComparisonDriven>(folder: &str, len: u32) -> Set<String, D> {
    (0..len).map(|number| format!("{folder}/{number:06}")).collect()
}

fn sets_that_lie_apart_are_not_merged<D: ComparisonDriven>() {
    let (mut mon, tue) = (under::<D>("mon", 20_000), under::<D>("tue", 20_000));
    for shared in [0, 1] {
        for (a, b) in [(&mon, &tue), (&tue, &mon)] {
            let count = steps(|| {
                assert_eq!((a.is_disjoint(b), a.is_subset(b), a.intersection(b).count()), (shared == 0, false, shared));
                assert_eq!(a.difference(b).size_hint(), (a.len() - shared, Some(a.len() - shared)));
                assert!(a.difference(b).next().is_some());
            });
            assert!(count <= 150, "{count} steps");
        }
        mon.insert("tue/000000".into());
    }
    let mut all_but_last = tue.clone();
    all_but_last.pop_last();
    all_but_last.insert("mon".into());
    assert!(steps(|| assert!(!tue.is_subset(&all_but_last))) <= 20);
}

fn a_range_skips_in_log_time<D: ComparisonDriven>() {
    let mut map = Map::<_, _, D>::from_iter((0..100_000).map(|number| (format!("a{number:06}"), number)));
    let count = steps(|| {
        assert_eq!(map.prefix("a").nth(70_000).unwrap().1, &70_000);
        assert_eq!(map.values().skip(50_000).step_by(20_000).sum::<i32>(), 210_000);
        assert_eq!(map.range_mut("a01".to_owned()..).nth_back(80_000).unwrap().1, &19_999);
    });
    assert!(count <= 200, "{count} steps");
}

fn a_small_map_is_appended_by_searches<D: ComparisonDriven>() {
    let mut set = Set::<_, D>::from_iter((0..50_000).map(|number| 2 * number));
    let count = steps(|| (0..1000).for_each(|number| set.append(&mut Set::from([number * 7919 % 50_000 * 2 + 1]))));
    // Sorted keys leave a splay tree as one path, which the first searches must fold.
    let folding = if D::SELF_ADJUSTING { 40 * 50_000 } else { 0 };
    assert!(set.len() == 51_000 && count <= 1000 * 1500 + folding, "{} steps for each", count / 1000);
}

fn a_clone_follows_the_length<D: ComparisonDriven>() {
    let mut map = Map::<_, _, D>::from_iter((0..200_000).map(|number| (number, ())));
    let handle = map.handle(&199_998).unwrap();
    map.retain(|number, ()| number % 99_999 == 0);
    let mut clone = Map::new();
    let memory = measure(|| assert!(steps(|| clone = map.clone()) <= 150));
    assert!(memory.bytes_max <= 8192, "{memory:?}");
    assert!(steps(|| _ = clone.insert(7, ())) <= 150);
    assert_eq!((clone.get_by_handle(handle), clone.handle(&199_998)), (Some((&199_998, &())), Some(handle)));
    assert_eq!((clone.remove_by_handle(handle), clone.get_by_handle(handle)), (Some((199_998, ())), None));
    clone.insert(199_998, ());
    assert!(clone.get_by_handle(handle).is_none() && map.get_by_handle(clone.handle(&0).unwrap()).is_some());
    clone.check_invariants();
}

fn a_longest_prefix_without_lcps_is_not_quadratic<D: ComparisonDriven>() {
    const LEN: u64 = 4000;
    let keys = (2..LEN as usize).flat_map(|len| ["!", "~"].map(|end| "a".repeat(len) + end));
    let (set, query) = (Set::<_, D>::from_iter(keys.chain(["a".into()]).map(Opaque)), "a".repeat(LEN as usize));
    let ((found, steps), digits) = count_digits(|| count_steps(|| set.longest_prefix(&query[..])));
    assert!(found.is_some_and(|key| key.0 == "a") && steps <= 30 * LEN && digits <= 30 * LEN, "{steps} {digits}");
}

fn bulk_work_leaves_no_repair_due<D: ComparisonDriven>() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut set = Set::<_, D>::from_iter((0..150_000).map(|_| random.u64(..).to_string()));
    let work: [fn(&mut Set<String, D>); 6] = [
        |_| {},
        |set| set.retain(|key| !key.ends_with(['1', '2', '3', '4'])),
        |set| _ = set.remove_prefix("12"),
        |set| set.append(&mut under("5", 30_000)),
        |set| drop(set.split_off("9")),
        |set| *set = set.clone(),
    ];
    for work in work {
        work(&mut set);
        let handles = Vec::from_iter(set.iter().step_by(500).map(|key| set.handle(key).unwrap()));
        let worst = handles.iter().zip(handles.iter().rev()).map(|(&a, &b)| steps(|| _ = set.lcp(a, b))).max();
        // A list with a repair due takes two steps more, even where its summaries are fresh.
        assert!(worst <= Some(FRESH_QUERY), "{worst:?}");
    }
}

/// Each key has a long common start, and long runs between the digits that tell keys apart.
fn a_string_is_read_once<D: ComparisonDriven>() {
    fn on<K: LexKey, D: ComparisonDriven>(wrap: fn(String) -> K) {
        const LEN: u64 = 20_000 + 12 * 2001;
        let key = |number: u32| {
            wrap(
                "s".repeat(20_000)
                    + &String::from_iter(
                        (0..12).rev().map(|bit| "r".repeat(2000) + ["0", "1"][number as usize >> bit & 1]),
                    ),
            )
        };
        // A structure finds a new key's place, and is then given the key.
        let assert_read = |times: u64, work: &mut dyn FnMut() -> bool| {
            let (done, digits) = count_digits(work);
            assert!(done && digits <= times * (LEN + 12_000), "{digits} of {LEN} digits");
        };
        let (mut set, passes) = (Set::<K, D>::new(), if D::__NATIVE { 1 } else { 2 });
        (0..1024).for_each(|number| assert_read(2, &mut || set.insert(key(number * 389 % 1024 * 4))));
        for number in (0..1024).map(|number| number * 557 % 1024 * 4) {
            assert_read(1, &mut || set.contains(&key(number)));
            assert_read(1, &mut || set.range(key(number + 1)..).len() == 1023 - number as usize / 4);
            assert_read(passes, &mut || number >= 4000 || set.insert(key(number + 2)) && set.len() > 1024);
            assert_read(passes, &mut || number >= 4000 || set.remove(&key(number + 2)));
        }
    }
    on::<_, D>(|text| text);
    on::<_, D>(|text| (7u32, text));
}

dslcp_tests::on_bundled_structures!(
    sets_that_lie_apart_are_not_merged,
    a_range_skips_in_log_time,
    a_small_map_is_appended_by_searches,
    a_clone_follows_the_length,
    a_longest_prefix_without_lcps_is_not_quadratic,
    bulk_work_leaves_no_repair_due,
    a_string_is_read_once,
);

#[test]
fn a_map_without_handles_is_cut_and_joined_in_log_time() {
    let mut set = StringSet::from_iter(0..1_000_000);
    for cut in [1, 777, 500_000, 999_990] {
        let mut tail = StringSet::new();
        assert!(steps(|| tail = set.split_off(&cut)) <= 1200 && set.len() == cut);
        assert!(steps(|| if cut % 2 == 0 { set.append(&mut tail) } else { tail.append(&mut set) }) <= 1200);
        set.append(&mut tail);
    }
    set.check_invariants();
    assert!(set.into_iter().eq(0..1_000_000));
}

#[test]
fn bulk_work_takes_a_few_steps_a_bucket() {
    let (mut set, mut random) = (StringSet::new(), fastrand::Rng::with_seed(1));
    let keys = Vec::from_iter((0..100_000).map(|_| random.u64(..).to_string()));
    assert!(steps(|| set.extend(keys)) <= 100_000);
    assert!(steps(|| drop(set.clone())) <= 100_000 / 4);
    assert!(steps(|| set.retain(|key| !key.ends_with(['1', '2', '3', '4', '5']))) <= 3 * 100_000);
}

#[test]
fn sorting_reads_what_tells_keys_apart_once() {
    let mut keys = Vec::from_iter((0..2000).map(|number| "s".repeat(5000) + &(number * 389 % 1000).to_string()));
    let digits = count_digits(|| dslcp::sort(&mut keys)).1;
    assert!(keys.is_sorted() && digits <= 2000 * 5100, "{} digits a key", digits / 2000);
}

#[test]
fn the_other_lists_clone_by_their_length() {
    let (mut order, mut tree) = (OrderList::new(), LcaTree::new(0));
    let handles =
        Vec::from_iter((1..50_000).map(|number| (order.push_front(number), tree.add_leaf(tree.root(), number))));
    let ((last, leaf), gone) = handles.split_last().unwrap();
    gone.iter().for_each(|&(entry, leaf)| assert_eq!(order.remove(entry), tree.remove_leaf(leaf).ok()));
    let twig = tree.add_leaf(*leaf, 0);
    assert!(steps(|| (order, tree) = (order.clone(), tree.clone())) <= 100);
    assert_eq!((order.get(*last), tree.parent(twig), tree.lca(twig, *leaf)), (Some(&49_999), Some(*leaf), *leaf));
    assert!(tree.remove_leaf(*leaf).is_err() && tree.remove_leaf(twig).is_ok() && order.remove(*last).is_some());
}

/// Each removal sends a lower value across the edge between two children of the root, which makes
/// the summaries under both stale again. docs/design.md says what holds then.
#[test]
fn removals_at_an_edge_make_queries_climb_and_no_more() {
    const LEN: usize = 600_000;
    let mut list = LcpList::new();
    let handles =
        Vec::from_iter((0..LEN).map(|rank| list.push_back((), Lcps { len: LEN, before: rank, after: 0 }).unwrap()));
    // Appended entries fill each bucket, and 48 slots of each inner node.
    let (edge, mut climbs) = (64 * 48 * 48, 0);
    let query = |list: &LcpList<()>| steps(|| assert_eq!(list.lcp(handles[5], handles[LEN - 5]), 6));
    let fresh = query(&list);
    for rank in (edge - 5000..edge).rev() {
        list.remove(handles[rank]);
        assert!(query(&list) <= FRESH_QUERY + 4 * 4);
        climbs += u32::from(query(&list) > fresh);
    }
    assert!(climbs > 0, "the test has missed the edge");
    // Updates elsewhere repair one node each.
    (0..100).for_each(|rank| _ = list.remove(handles[LEN - 1000 - 2 * rank]));
    assert!(query(&list) == fresh && fresh <= FRESH_QUERY);
}

#[test]
fn a_map_takes_about_the_memory_of_std_at_every_size() {
    let mut random = fastrand::Rng::with_seed(1);
    for len in (1..=600).chain([2000, 100_000]) {
        let keys = Vec::from_iter((0..len).map(|_| random.u32(..).to_string()));
        let (mut ours, mut theirs) = (Map::<_, _, Native>::new(), std::collections::BTreeMap::new());
        let ours = measure(|| keys.iter().for_each(|key| _ = ours.insert(key.clone(), 0u64)));
        let theirs = measure(|| keys.iter().for_each(|key| _ = theirs.insert(key.clone(), 0u64))).bytes_current;
        assert!(100 * ours.bytes_current <= 145 * theirs, "{len}: {} and {theirs}", ours.bytes_current);
        assert!(len < 2000 || ours.bytes_current - theirs <= 16 * len, "{len}: {} and {theirs}", ours.bytes_current);
        assert!(len > 128 || ours.count_current <= 2 + len, "{len}: {ours:?}");
    }
}

#[test]
fn only_a_small_map_reads_keys_for_their_lcp() {
    let digits_read = |len: u32| {
        let set = under::<dslcp::Native>(&"folder/".repeat(100), len);
        let [a, b] = [0, 9].map(|index| set.handle(set.get_index(index).unwrap()).unwrap());
        dslcp::__private::count_digits(|| assert!(set.lcp(a, b) >= 700)).1
    };
    assert!((700..=4096).contains(&digits_read(128)) && digits_read(129) == 0);
}
