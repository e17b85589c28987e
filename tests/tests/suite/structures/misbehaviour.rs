//! Structures that break their contract get a panic that names the cause.

use std::cell::RefCell;
use std::collections::BTreeSet;

use dslcp::{AvlSet, Bis, ComparisonDriven, Map, Proxy, Set, StringKeyed};
use dslcp_tests::foreign::FingersMap;
use dslcp_tests::instruments::assert_panics;

/// A sorted vector, by hand, with one fault.
struct Faulty<const FAULT: u8>(Vec<Proxy>, RefCell<Option<Proxy>>);

const LOSES_KEYS: u8 = 0;
const KEEPS_REMOVED_KEYS: u8 = 1;
const KEEPS_PROBES: u8 = 2;

impl<const FAULT: u8> ComparisonDriven for Faulty<FAULT> {
    fn new_structure() -> Self {
        Self(Vec::new(), RefCell::new(None))
    }

    fn insert_proxy(&mut self, key: Proxy) {
        if FAULT != LOSES_KEYS || self.0.len() < 2 {
            self.0.insert(self.0.partition_point(|stored| *stored < key), key);
        }
    }

    fn find_proxy(&self, key: &Proxy) {
        if let Some(earlier) = self.1.replace(Some(key.clone())).filter(|_| FAULT == KEEPS_PROBES) {
            let _ = self.0.binary_search(&earlier);
        }
        let _ = self.0.binary_search(key);
    }

    fn remove_proxy(&mut self, key: &Proxy) {
        self.0.retain(|stored| FAULT == KEEPS_REMOVED_KEYS || stored != key);
    }
}

#[test]
fn a_lost_key() {
    let set = Set::<_, Faulty<LOSES_KEYS>>::from(["a", "b", "c"]);
    assert!(set.contains("b"));
    assert_panics("the structure lost a key", || set.contains("c"));
    assert_panics("the structure lost a key", || Bis::<u8, Faulty<LOSES_KEYS>>::from(b"abcd".to_vec()).contains("d"));
}

#[test]
fn a_removed_key_that_is_compared() {
    let mut set = Set::<_, Faulty<KEEPS_REMOVED_KEYS>>::from(["a", "b", "c"].map(String::from));
    assert!(set.contains("b") && set.remove("b"));
    assert_panics("whose key was removed", || set.contains("b"));
    assert_panics("#[string_keyed(keeps_removed)]", || set.contains("b"));
    assert!(set.iter().eq(["a", "c"]));
}

#[test]
fn a_probe_that_is_kept() {
    let set = Set::<_, Faulty<KEEPS_PROBES>>::from(["a", "b"]);
    assert!(set.contains("a"));
    assert_panics("a probe that it kept", || set.contains("b"));
}

#[test]
fn a_proxy_that_leaks() {
    let (set, other) = (AvlSet::from(["a", "b"]), AvlSet::from(["a", "b"]));
    let leaked = set.with_structure(|tree| Vec::from_iter(tree.iter().map(|(proxy, ())| proxy.clone())));
    let compare = || leaked[0] < leaked[1];
    assert!(set.with_structure(|_| compare()));
    assert_panics("outside its collection's scope", compare);
    assert_panics("belongs to another map", || other.with_structure(|_| compare()));
    assert_panics("belongs to another map", || other.with_probe("a", |_, probe| *probe < leaked[0]));
    set.with_structure(|_| {
        std::thread::scope(|scope| scope.spawn(|| assert_panics("another thread", compare)).join().unwrap());
        // An inner scope that unwinds gives way to this one again.
        assert_panics("belongs to another map", || other.with_structure(|_| compare()));
        assert!(compare());
    });
    drop(set);
    assert_panics("outside its collection's scope", compare);
    assert!(Proxy::default() < leaked[0]);
}

#[test]
fn an_entry_of_a_structure_that_is_not_send_stays_on_its_thread() {
    let mut map = FingersMap::from([("a", 1)]);
    let entry = map.entry("b");
    std::thread::scope(|scope| scope.spawn(|| assert_panics("is not Send", || *entry.or_insert(2))).join().unwrap());
    assert_eq!(map.len(), 1);
    let mut map = dslcp::AvlMap::from([("a", 1)]);
    let entry = map.entry("b");
    std::thread::scope(|scope| _ = scope.spawn(|| *entry.or_insert(2)));
    assert_eq!(map["b"], 2);
}

/// Compares nothing when it inserts, and everything when it looks up.
#[derive(StringKeyed)]
#[string_keyed(new = default)]
struct Unsorted<K>(Vec<K>);

impl<K> Default for Unsorted<K> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<K: Ord> Unsorted<K> {
    fn insert(&mut self, key: K) {
        self.0.push(key);
    }

    fn get(&self, key: &K) -> bool {
        self.0.contains(key)
    }

    fn remove(&mut self, key: &K) {
        self.0.retain(|stored| stored != key);
    }
}

#[test]
fn a_structure_need_not_sort() {
    dslcp_tests::seeded::for_scripts(12, 500, |bytes| {
        dslcp_tests::model::map::run::<u8, Unsorted<Proxy>>(bytes, 40);
        dslcp_tests::model::text::run::<u8, Unsorted<Proxy>>(bytes, 20);
    });
}

/// Counts the calls of each method.
struct Watched(BTreeSet<Proxy>, RefCell<[usize; 3]>);

impl ComparisonDriven for Watched {
    fn new_structure() -> Self {
        Self(BTreeSet::new(), RefCell::default())
    }

    fn insert_proxy(&mut self, key: Proxy) {
        self.1.get_mut()[0] += usize::from(self.0.insert(key));
    }

    fn find_proxy(&self, key: &Proxy) {
        self.1.borrow_mut()[1] += usize::from(self.0.contains(key));
    }

    fn remove_proxy(&mut self, key: &Proxy) {
        self.1.get_mut()[2] += usize::from(self.0.remove(key));
    }
}

#[test]
fn the_structure_is_really_searched() {
    let mut map = Map::<_, _, Watched>::new();
    map.extend((0..100).map(|number| (number.to_string(), number)));
    assert_eq!((map["7"], map.get("x").copied(), map.remove("8")), (7, None, Some(8)));
    assert_eq!(map.with_structure(|watched| *watched.1.borrow()), [100, 2, 1]);
}

#[test]
fn an_insertion_beside_a_removed_key_that_was_kept() {
    let mut set = Set::<_, Faulty<KEEPS_REMOVED_KEYS>>::from(["a", "c", "e"]);
    assert!(set.remove("c"));
    assert_panics("whose key was removed", || set.contains("b"));
    assert_panics("whose key was removed", || set.insert("d"));
    assert!(set.iter().eq(&["a", "e"]) && set.insert("d") && set.contains("d"));
}
