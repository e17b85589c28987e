//! Interned keys, in structures that know nothing of them.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Barrier, LazyLock};

use dslcp::{Interned, Interner, LexKey, StringSet};
use dslcp_tests::instruments::{Counted, Fragile, Hazard, assert_panics, comparisons};
use dslcp_tests::model::lcp;
use dslcp_tests::ordered_by;
use dslcp_tests::script::{Script, Symbol};
use dslcp_tests::seeded::for_scripts;

fn paths(count: u32) -> impl Iterator<Item = String> + Clone {
    (0..count).map(|number| format!("/usr/share/doc/{}", number.wrapping_mul(0x9E37_79B9) % 1000))
}

/// Numbers that close in on the middle from both sides, and so soon have the same label.
fn converging(count: u32) -> impl Iterator<Item = u32> {
    (0..count).map(move |turn| if turn % 2 == 0 { turn } else { 2 * count - turn })
}

#[test]
fn keys_agree_with_their_symbols_while_others_come_and_go() {
    fn run<S: Symbol>(bytes: &[u8]) {
        let (script, interners) = (&mut Script::new(bytes), [Interner::new(), Interner::new()]);
        let mut live: Vec<(usize, Interned<Vec<S>>)> = Vec::new();
        while script.goes_on() {
            let (index, which) = (script.below(live.len()), usize::from(script.one_in(8)));
            let key = script.key(live.get(index).map_or(&[][..], |(_, key)| key));
            let known = live
                .iter()
                .find(|(owner, known)| *owner == which && **known == key)
                .map(|(_, known)| &raw const **known);
            assert_eq!(interners[which].get(&key[..]).map(|found| &raw const *found), known);
            if script.one_in(3) && !live.is_empty() {
                live.swap_remove(index);
                continue;
            }
            let new = interners[which].intern(key.clone());
            assert!(*new == key && known.is_none_or(|known| std::ptr::eq(known, &*new)));
            for (_, old) in &live {
                assert_eq!((new.cmp(old), new == *old, new.lcp(old)), (key.cmp(old), key == **old, lcp(&key, old)));
            }
            live.push((which, new));
        }
        let distinct = HashSet::<_>::from_iter(live.iter().filter(|(owner, _)| *owner == 0).map(|(_, key)| key));
        assert_eq!(interners[0].len(), distinct.len());
    }
    for_scripts(16, 3000, |bytes| {
        run::<u8>(bytes);
        run::<i16>(bytes);
        run::<Option<u8>>(bytes);
    });
}

#[test]
fn the_first_keys_of_many_interners_compare_by_their_symbols() {
    let keys = Vec::from_iter((0..64u8).map(|number| Interner::new().intern(number.wrapping_mul(37))));
    keys.iter().for_each(|a| keys.iter().for_each(|b| assert_eq!(a.cmp(b), (**a).cmp(b))));
}

#[test]
fn no_key_is_read_even_where_labels_tie() {
    let interner = Interner::new();
    let mut keys = Vec::from_iter(converging(2000).map(|number| interner.intern(vec![Counted(7), Counted(number)])));
    drop(interner);
    assert_eq!(comparisons(|| keys.sort()), 0);
    assert_eq!(
        comparisons(|| assert!(keys.windows(2).all(|pair| pair[0] != pair[1] && pair[0].lcp(&pair[1]) == 1))),
        0
    );
    assert!(keys.iter().map(|key| key[1].0).is_sorted());
}

#[test]
fn in_a_sort_and_a_heap() {
    let (mut keys, mut expected) = (Interner::new().intern_all(paths(3000)), Vec::from_iter(paths(3000)));
    assert!(keys.iter().map(|key| &**key).eq(&expected));
    let mut heap = BinaryHeap::from_iter(keys.iter().cloned().map(Reverse));
    keys.sort();
    expected.sort();
    assert!(keys.iter().map(|key| &**key).eq(&expected));
    assert!(std::iter::from_fn(|| heap.pop()).map(|key| key.0).eq(keys));
}

#[test]
fn in_a_persistent_map_with_snapshots() {
    let (names, mut map, mut model, mut snapshots) =
        (Interner::new(), imbl::OrdMap::new(), BTreeMap::new(), Vec::new());
    for (turn, path) in paths(3000).enumerate() {
        if turn % 3 == 0 {
            assert_eq!(names.get(&path).and_then(|key| map.remove(&key)), model.remove(&path));
        } else {
            assert_eq!(map.insert(names.intern(path.clone()), turn), model.insert(path, turn));
        }
        snapshots.extend((turn % 300 == 0).then(|| (map.clone(), model.clone())));
    }
    drop(map);
    for (snapshot, model) in snapshots {
        assert!(snapshot.iter().map(|(key, value)| (&**key, value)).eq(&model));
        assert!(model.iter().all(|(path, value)| snapshot.get(&names.intern(path.clone())) == Some(value)));
    }
    assert!(names.is_empty());
}

#[test]
fn in_a_skip_list_that_threads_share() {
    let (numbers, list) = (&Interner::new(), &crossbeam_skiplist::SkipSet::new());
    std::thread::scope(|scope| {
        for thread in 0..4 {
            scope.spawn(move || {
                for number in converging(4000) {
                    // Each thread has keys of its own, and all keep interning and dropping one that they share.
                    let (own, shared) = (numbers.intern((number, thread)), numbers.intern((number / 64, 9)));
                    assert_eq!(own.cmp(&shared), (*own).cmp(&shared));
                    list.insert(own.clone());
                    assert!(number % 3 > 0 || list.remove(&own).is_some());
                }
            });
        }
    });
    let expected = StringSet::from_iter(converging(4000).filter(|number| number % 3 > 0));
    assert!(
        list.iter().map(|entry| **entry.value()).eq(expected.into_iter().flat_map(|n| (0..4).map(move |t| (n, t))))
    );
}

/// An unbalanced tree in which each node has the sum of the values on its left and its own.
struct Sums<K>(Option<Box<Branch<K>>>);

type Branch<K> = (K, u64, [Sums<K>; 2]);

impl<K: Ord> Sums<K> {
    fn add(&mut self, key: K, value: u64) {
        let Some(node) = &mut self.0 else { return self.0 = Some(Box::new((key, value, [Self(None), Self(None)]))) };
        node.1 += if key <= node.0 { value } else { 0 };
        if key != node.0 {
            node.2[usize::from(key > node.0)].add(key, value);
        }
    }

    fn below(&self, key: &K) -> u64 {
        self.0
            .as_ref()
            .map_or(0, |node| if *key > node.0 { node.1 + node.2[1].below(key) } else { node.2[0].below(key) })
    }
}

#[test]
fn in_a_tree_that_sums_its_values() {
    let (names, mut sums, sizes) = (Interner::new(), Sums(None), paths(2000).zip(1..));
    sizes.clone().for_each(|(path, size)| sums.add(names.intern(path), size));
    for bound in ["", "/usr/share/doc/3", "/usr/share/doc/77x", "/v"] {
        let expected: u64 = sizes.clone().filter(|(path, _)| **path < *bound).map(|(_, size)| size).sum();
        assert_eq!(sums.below(&names.intern(bound.to_owned())), expected);
    }
}

#[test]
fn a_key_looks_like_what_it_holds() {
    fn is_thread_safe<T: Send + Sync>(_: &T) {}
    let names = Interner::new();
    let key = names.intern("a b".to_owned());
    is_thread_safe(&(&names, &key));
    assert_eq!((size_of_val(&key), size_of_val(&Some(key.clone()))), (24, 24));
    assert_eq!(format!("{key:>4} {key:?} {}", serde_json::json!(key)), r#" a b "a b" "a b""#);
    assert!(HashSet::from([key.clone()]).contains(&String::from("a b")));
    assert_eq!(StringSet::from([key, names.intern("b".into())]).prefix(&"a".to_owned()).len(), 1);
}

#[test]
fn a_panic_leaves_the_interner_usable() {
    let interner = Interner::new();
    let key = |number: u32| vec![Fragile::new(number / 8), Fragile::new(number)];
    let mut keys = interner.intern_all((0..100).map(|number| key(2 * number)));
    for turn in 0..20 {
        Hazard::Compare.strike(turn, || drop(interner.intern(key(77))));
        Hazard::Compare.strike(turn, || drop(interner.get(&key(77))));
        Hazard::Drop.strike(turn % 4, || drop((interner.intern(key(2)), keys.pop())));
        assert_eq!((interner.len(), Fragile::live()), (keys.len(), 2 * keys.len()));
        assert!(keys.is_sorted() && interner.intern(key(4)) == keys[2] && interner.intern(key(5)) > keys[2]);
    }
    drop(interner);
    assert!(Hazard::Drop.strike(9, || drop(keys)));
    assert_eq!(Fragile::live(), 0);
}

/// A list whose tail is interned too.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Link(Option<Interned<Link>>, u32, Arc<()>);

impl LexKey for Link {}

#[test]
fn keys_may_hold_keys_of_their_own_interner() {
    let (links, alive) = (Interner::new(), Arc::new(()));
    let link = |tail: Option<Interned<Link>>, number: u32| links.intern(Link(tail, number, alive.clone()));
    // Comparing these compares tails whose labels tie, while the interner is locked.
    let pairs = Vec::from_iter(converging(400).map(|number| link(Some(link(None, number)), 0)));
    assert!(pairs.iter().zip(converging(400)).all(|(pair, number)| link(Some(link(None, number)), 0) == *pair));
    let chain = (0..20_000).fold(None, |tail, number| Some(link(tail, number)));
    drop((pairs, links));
    std::thread::Builder::new().stack_size(256 << 10).spawn(|| drop(chain)).unwrap().join().unwrap();
    assert_eq!(Arc::strong_count(&alive), 1);
}

#[test]
fn a_key_may_call_its_interner_from_drop_but_not_from_ord() {
    static MEDDLERS: LazyLock<Interner<Meddler>> = LazyLock::new(Interner::new);
    static DROPS: AtomicUsize = AtomicUsize::new(0);
    struct Meddler(u32);
    impl LexKey for Meddler {}
    ordered_by!(Meddler, |a, b| (a.0 + if a.0 == 99 { MEDDLERS.len() as u32 } else { 0 }).cmp(&b.0));
    impl Drop for Meddler {
        fn drop(&mut self) {
            DROPS.fetch_add(1, Relaxed);
            if (1..10).contains(&self.0) {
                MEDDLERS.intern(Meddler(self.0 - 1));
            }
        }
    }
    let kept = MEDDLERS.intern(Meddler(50));
    drop(MEDDLERS.intern(Meddler(5)));
    assert_eq!(DROPS.load(Relaxed), 6);
    assert_panics("called the interner that was comparing it", || MEDDLERS.intern(Meddler(99)));
    assert!(MEDDLERS.len() == 1 && MEDDLERS.intern(Meddler(60)) > kept);
}

#[derive(PartialEq, Eq, PartialOrd, Ord, LexKey)]
struct Term(Counted, Option<Interned<Term>>, Option<Interned<Term>>);

#[test]
fn a_term_that_shares_its_parts_is_not_unfolded() {
    let terms = Interner::new();
    let double = |part: Option<Interned<Term>>, _: u32| Some(terms.intern(Term(Counted(0), part.clone(), part)));
    let mut last = None;
    assert!(comparisons(|| last = (0..28).fold(None, double)) <= 28 * 40);
    assert_eq!(last.as_ref().map(|term| term.lcp(term) > 1 << 28), Some(true));
    assert_panics("write an empty `impl LexKey`", || (0..9).fold(last, double));
    let link = |tail: Option<Interned<Term>>, _: u32| Some(terms.intern(Term(Counted(0), tail, None)));
    assert!(comparisons(|| drop((0..3000).fold(None, link))) <= 3000 * 40);
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Expr {
    Number(Counted),
    Sum(Interned<Expr>, Interned<Expr>),
    Name(u32),
}

impl LexKey for Expr {}

#[test]
fn deep_terms_whose_labels_tie_are_compared_without_recursion() {
    let build = || {
        let terms = Interner::new();
        let one = terms.intern(Expr::Number(Counted(1)));
        let mut sums = [terms.intern(Expr::Number(Counted(0))), terms.intern(Expr::Name(0))];
        for _ in 0..20_000 {
            sums = sums.map(|sum| terms.intern(Expr::Sum(sum, one.clone())));
        }
        assert!(sums[0] < sums[1] && terms.len() == 40_003);
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(build).unwrap().join().unwrap();
}

/// A key whose comparison with a number below 0 waits at two barriers.
struct Slow(i32, Arc<[Barrier; 2]>);

impl LexKey for Slow {}

ordered_by!(Slow, |a, b| {
    static HAS_WAITED: AtomicBool = AtomicBool::new(false);
    if a.0 < 0 && !HAS_WAITED.swap(true, Relaxed) {
        a.1.iter().for_each(|barrier| _ = barrier.wait());
    }
    a.0.cmp(&b.0)
});

#[test]
fn a_reader_blocks_no_known_key_and_sweeps_when_it_ends() {
    let (interner, barriers) = (Interner::new(), Arc::new([Barrier::new(2), Barrier::new(2)]));
    let key = |number: i32| Slow(number, Arc::clone(&barriers));
    let keys = interner.intern_all((0..1000).map(key));
    std::thread::scope(|scope| {
        scope.spawn(|| assert!(interner.get(&key(-1)).is_none()));
        barriers[0].wait();
        assert!(interner.intern(key(7)) == keys[7]);
        drop(keys);
        assert!(interner.is_empty() && interner.get(&key(7)).is_none());
        barriers[1].wait();
    });
    assert_eq!(Arc::strong_count(&barriers), 1);
}

#[test]
fn threads_that_race_for_a_key_get_the_same_one() {
    let names = Interner::<String>::new();
    let intern_all = || {
        let churned = paths(3000).inspect(|path| drop(names.intern(format!("{path}/temporary"))));
        Vec::from_iter(churned.map(|path| names.intern_ref(path.as_str())))
    };
    let [first, second, third] =
        std::thread::scope(|scope| [(); 3].map(|()| scope.spawn(intern_all)).map(|thread| thread.join().unwrap()));
    assert!(first == second && first == third);
    assert!(names.iter().eq(StringSet::from_iter(first)));
}

#[test]
fn handles_borrowed_forms_and_shrinking() {
    let names = Interner::<String>::new();
    let mut keys = names.clone().intern_all(converging(3000).map(|number| format!("{number:04}")));
    keys.retain(|key| key.ends_with('7'));
    for key in names.iter() {
        // No lock is held here.
        names.shrink_to_fit();
        assert_eq!(names.intern_ref(key.as_str()), key);
    }
    keys.sort();
    assert!(names.iter().eq(keys.iter().cloned()) && keys.iter().map(|key| &**key).is_sorted());
    assert_eq!(BTreeMap::from_iter(keys.drain(..).zip(0..)).get("3007"), Some(&0));
    names.shrink_to_fit();
    assert!(names.is_empty() && names.intern_ref("a") < names.intern_ref("b"));
    assert!(HashSet::from([Interner::new().intern(vec![1, 2])]).contains(&[1, 2][..]));
    assert!(HashSet::from([Interner::new().intern(PathBuf::from("a/b"))]).contains(Path::new("a//b")));
}

#[test]
fn a_key_may_call_its_interner_from_clone() {
    static COUNTERS: LazyLock<Interner<Counter>> = LazyLock::new(Interner::new);
    #[derive(PartialEq, Eq, PartialOrd, Ord)]
    struct Counter(usize);
    impl LexKey for Counter {}
    impl Clone for Counter {
        fn clone(&self) -> Self {
            // That outdates the search for this key, and leaves it an equal key to find.
            std::mem::forget(COUNTERS.intern(Counter(self.0 + COUNTERS.len())));
            Self(self.0)
        }
    }
    let keys = [5, 3].map(|number| COUNTERS.intern_ref(&Counter(number)));
    assert!(COUNTERS.iter().map(|key| key.0).eq([3, 4, 5]) && keys[1] < keys[0]);
}
