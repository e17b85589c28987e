//! User code that fails. Each kind of it is made to panic at each of its turns in each operation.

use std::ops::Bound::Included;

use dslcp::{ComparisonDriven, Map, Proxy, Set};
use dslcp_tests::instruments::{Brittle, Fragile, Hazard, Restless, at_every_turn};
use dslcp_tests::model::lies;
use dslcp_tests::seeded::for_scripts;

type Key = Vec<Fragile>;

fn key(number: u32) -> Key {
    [number / 16, number % 16].map(Fragile::new).into()
}

fn filled<D: ComparisonDriven>(numbers: impl Iterator<Item = u32>) -> Map<Key, Fragile, D> {
    numbers.map(|number| (key(number), Fragile::new(number))).collect()
}

fn numbers<D>(map: &Map<Key, Fragile, D>) -> Vec<u32> {
    map.keys().map(|key| key[0].number * 16 + key[1].number).collect()
}

fn risky(verdict: bool) -> bool {
    Hazard::Closure.pass();
    verdict
}

fn entries() -> impl Iterator<Item = (Key, Fragile)> {
    [9, 4, 4, 7].into_iter().filter(|_| risky(true)).map(|number| (key(number), Fragile::new(0)))
}

/// Two maps, the first with one full bucket and part of another.
type Maps<D> = [Map<Key, Fragile, D>; 2];

fn maps<D: ComparisonDriven>() -> Maps<D> {
    [filled((0..86).step_by(2)), filled((20..40).step_by(3))]
}

fn assert_works<D: ComparisonDriven>(map: &mut Map<Key, Fragile, D>) {
    map.check_invariants();
    assert!(map.insert(key(999), Fragile::new(0)).is_none() && map.remove(&key(999)).is_some());
    map.check_invariants();
}

fn a_failed_comparison_changes_nothing<D: ComparisonDriven>() {
    let operations: [fn(&mut Maps<D>); 14] = [
        |[map, _]| drop(map.insert(key(31), Fragile::new(0))),
        |[map, _]| drop(map.insert(key(30), Fragile::new(0))),
        |[map, _]| drop(map.remove(&key(70))),
        |[map, _]| _ = map.get(&key(30)).and(map.get(&key(31))),
        |[map, _]| _ = map.entry(key(31)).or_insert_with(|| Fragile::new(risky(true).into())),
        |[map, _]| _ = map.entry(key(30)).and_modify(|_| _ = risky(true)).insert_entry(Fragile::new(0)).remove(),
        |[map, _]| drop((map.pop_first(), map.pop_last())),
        |[map, _]| _ = map.range_mut(key(3)..key(70)).count() + map.prefixes(&key(4)).count() + map.rank(&key(9)),
        |[map, _]| _ = map.remove_prefix(&key(16)[..1]),
        |[map, _]| _ = map.lower_bound_mut(Included(&key(31))).insert_before(key(31), Fragile::new(0)),
        |[map, _]| map.extract_if(key(10)..key(30), |_, value| risky(value.number % 4 == 0)).for_each(drop),
        |[map, other]| map.append(other),
        |[map, _]| drop(map.split_off(&key(71))),
        |[map, _]| drop(map.split_off(&key(9))),
    ];
    for operation in operations {
        at_every_turn(maps::<D>, operation, |after, hazard| {
            if hazard == Hazard::Compare {
                assert_eq!(after.each_ref().map(numbers), maps::<D>().each_ref().map(numbers));
            }
            after.iter_mut().for_each(assert_works);
        });
    }
}

fn a_failed_structure_changes_nothing<D: ComparisonDriven>() {
    let operations: [fn(&mut Maps<D>); 5] = [
        |[map, _]| drop(map.insert(key(31), Fragile::new(0))),
        |[map, _]| _ = map.entry(key(31)).or_insert(Fragile::new(0)),
        |[map, _]| _ = map.lower_bound_mut(Included(&key(31))).insert_before(key(31), Fragile::new(0)),
        |[map, _]| drop(map.remove(&key(70))),
        |[map, _]| drop(map.pop_first()),
    ];
    for operation in operations {
        at_every_turn(maps::<D>, operation, |[map, _], hazard| {
            assert!(hazard != Hazard::Structure || numbers(map).into_iter().eq((0..86).step_by(2)));
        });
    }
}

fn bulk_work_survives<D: ComparisonDriven>() {
    let operations: [fn(&mut Maps<D>); 9] = [
        |[map, other]| *other = map.clone(),
        |[map, _]| map.extend(entries()),
        |[map, _]| *map = entries().collect(),
        |[map, _]| map.retain(|_, value| risky(value.number % 8 > 0)),
        |[map, _]| map.clear(),
        |[map, _]| map.shrink_to_fit(),
        |[map, _]| std::mem::take(map).into_keys().rev().take(2).for_each(drop),
        |[map, _]| std::mem::take(map).into_values().take(2).for_each(drop),
        |[_, other]| {
            let (a, b) = (Set::<_, D>::from_iter(other.keys().cloned()), Set::from([key(23), key(24)]));
            drop((&a ^ &b).replace(key(24)));
        },
    ];
    for operation in operations {
        at_every_turn(maps::<D>, operation, |after, _| after.iter_mut().for_each(assert_works));
    }
}

fn moved_entries_are_never_lost<D: ComparisonDriven>() {
    let all = |maps: &Maps<D>| std::collections::BTreeSet::from_iter(maps.iter().flat_map(numbers));
    at_every_turn(maps::<D>, |[map, other]| map.append(other), |after, _| assert_eq!(all(after), all(&maps())));
    for at in [71, 9] {
        let split = |[map, other]: &mut Maps<D>| *other = map.split_off(&key(at));
        at_every_turn(
            || [filled((0..86).step_by(2)), Map::new()],
            split,
            |after, hazard| {
                assert!(hazard == Hazard::Drop || all(after).into_iter().eq((0..86).step_by(2)));
            },
        );
    }
}

fn forgotten_borrows_leave_the_map_whole<D: ComparisonDriven>() {
    let mut map = filled::<D>(0..50);
    #[expect(clippy::forget_non_drop, reason = "having no destructor is what makes these safe to forget")]
    {
        let mut extract = map.extract_if(.., |_, _| true);
        extract.next();
        std::mem::forget(extract);
        std::mem::forget(map.entry(key(77)));
        std::mem::forget(map.iter_mut());
        let mut cursor = map.lower_bound_mut(Included(&key(9)));
        cursor.remove_next();
        std::mem::forget(cursor);
    }
    assert_works(&mut map);
    assert_eq!(map.len(), 48);
}

fn a_lying_order_does_no_harm<D: ComparisonDriven>() {
    for_scripts(12, 1500, lies::run_map::<D>);
}

dslcp_tests::on_bundled_structures!(
    a_failed_comparison_changes_nothing,
    bulk_work_survives,
    moved_entries_are_never_lost,
    forgotten_borrows_leave_the_map_whole,
    a_lying_order_does_no_harm,
);

dslcp_tests::on_structures! {
    [
        a_failed_comparison_changes_nothing,
        a_failed_structure_changes_nothing,
        bulk_work_survives,
        moved_entries_are_never_lost,
        a_lying_order_does_no_harm
    ]
    brittle: super::Brittle<super::Proxy>,
    restless: super::Restless<super::Proxy>
}
