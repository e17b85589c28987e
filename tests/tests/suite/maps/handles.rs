//! Handles: stale ones, foreign ones, and those of clones.

use dslcp::ComparisonDriven;
use dslcp_tests::instruments::assert_panics;

use super::cases::inserted;

fn stale_and_foreign_handles<D: ComparisonDriven>() {
    let (mut set, other) = (inserted::<_, D>(["a", "b"]), inserted::<_, D>(["a", "b"]));
    let (a, b) = (set.handle("a").unwrap(), set.handle("b").unwrap());
    assert_eq!(other.get_by_handle(a), None);
    set.remove("a");
    set.insert("a");
    assert_eq!((set.get_by_handle(a), set.get_by_handle(b)), (None, Some(&"b")));
    assert_panics("stale handle", || set.lcp(a, b));
    assert_panics("stale handle", || set.compare(b, a));
    set.clear();
    set.extend(["a", "b"]);
    assert_eq!(set.remove_by_handle(b), None);
}

fn a_handle_does_not_follow_its_entry_to_another_map<D: ComparisonDriven>() {
    for (len, cut) in [(3, 0), (3, 1), (3000, 0), (3000, 1), (3000, 2900)] {
        let mut set = inserted::<_, D>(0..len);
        let [first, last] = [0, len - 1].map(|key| set.handle(&key).unwrap());
        let mut tail = set.split_off(&cut);
        assert_eq!((set.get_by_handle(last), tail.get_by_handle(last)), (None, None));
        let moved = tail.handle(&(len - 1)).unwrap();
        set.append(&mut tail);
        for handle in [last, moved] {
            assert_eq!((set.get_by_handle(handle), tail.get_by_handle(handle)), (None, None));
        }
        assert_eq!(set.get_by_handle(first), (cut > 0).then_some(&0));
    }
}

fn a_clone_gives_the_same_handles<D: ComparisonDriven>() {
    for len in [3, 3000] {
        let mut set = inserted::<_, D>(0..len);
        let mut clone = set.clone();
        let handle = set.handle(&1).unwrap();
        assert_eq!(clone.get_by_handle(handle), Some(&1));
        set.insert(len);
        clone.insert(len);
        assert!(clone.remove(&0) && set.handle(&2) == clone.handle(&2) && set.handle(&len) != clone.handle(&len));
        assert_eq!(clone.clone().remove_by_handle(handle), Some(1));
    }
}

dslcp_tests::on_every_structure!(
    a_clone_gives_the_same_handles,
    a_handle_does_not_follow_its_entry_to_another_map,
    stale_and_foreign_handles,
);

#[test]
fn clones_of_a_prepared_map_agree_on_handles() {
    for len in [3, 65, 1000] {
        let mut map = dslcp::StringMap::new();
        map.prepare_handles();
        map.extend((1..len).map(|key| (key, ())));
        map.shrink_to_fit();
        let mut clone = map.clone();
        clone.insert(0, ());
        assert!((1..len).all(|key| map.handle(&key) == clone.handle(&key)));
    }
}

#[test]
fn a_handle_from_before_a_change_is_good_in_both_clones() {
    for len in [3, 1000] {
        let map = dslcp::StringMap::from_iter((1..len).map(|key| (key, ())));
        let mut clone = map.clone();
        let handle = map.handle(&2).unwrap();
        clone.shrink_to_fit();
        clone.insert(0, ());
        assert_eq!(clone.get_by_handle(handle), Some((&2, &())));
    }
}
