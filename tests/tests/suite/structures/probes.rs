//! Probes that are compared with each other.

use std::cell::Cell;
use std::cmp::Ordering;

use dslcp::{Atom, AvlMap, LexKey};
use dslcp_tests::instruments::{Counted, assert_panics};
use dslcp_tests::ordered_by;

const NO_KEY_BETWEEN: &str = "no stored key lies between";

fn compare_probes<K: LexKey>(map: &AvlMap<K, ()>, a: K, b: K) -> Ordering {
    map.with_probe(&a, |_, a| map.with_probe(&b, |_, b| a.cmp(b)))
}

/// Its `Ord` hands one key's text to the other's function. It is contravariant in 'a, and covariant in 'b.
struct Handing<'a, 'b>(fn(&'a str), &'b str);

impl<'a> LexKey for Handing<'a, 'a> {}

ordered_by!(for<'a> Handing<'a, 'a>, |a, b| {
    (a.0)(b.1);
    a.1.cmp(b.1)
});

#[test]
fn probes_of_two_views_of_one_map_never_meet_in_ord() {
    fn compare_views<'s>(short: &'s str) {
        let map: AvlMap<Handing<'s, 'static>, ()> = AvlMap::new();
        let long_view: &AvlMap<Handing<'static, 'static>, ()> = &map;
        let short_view: &AvlMap<Handing<'s, 's>, ()> = &map;
        let keep = |_: &'static str| unreachable!("a short borrow was passed as a static one");
        long_view.with_probe(&Handing(keep, "x"), |_, a| {
            short_view.with_probe(&Handing(|_| {}, short), |_, b| _ = a.cmp(b));
        });
    }
    assert_panics(NO_KEY_BETWEEN, || compare_views(&String::from("short")));
}

/// Its `Ord` takes the other key's borrow. The parameter's default hides the lifetime from a careless reader of names.
struct Taking<T: Copy = &'static str>(Cell<T>);

ordered_by!(for<'a> Taking<&'a str>, |a, b| {
    a.0.set(b.0.get());
    Ordering::Equal
});

#[test]
fn probes_of_two_constant_maps_never_meet_in_ord() {
    fn empty<'a>() -> &'a AvlMap<Vec<Taking<&'a str>>, ()> {
        const { &AvlMap::new() }
    }
    let long: Vec<Taking> = vec![Taking(Cell::new("long"))];
    let text = String::from("short");
    let short = vec![Taking(Cell::new(&text[..]))];
    // The message depends on whether the two constants share an address.
    assert_panics("probe", || empty().with_probe(&long, |_, a| empty().with_probe(&short, |_, b| a.cmp(b))));
    assert_eq!(long[0].0.get(), "long");
}

#[test]
fn a_stored_key_orders_probes_that_have_a_lifetime() {
    let map = AvlMap::from([(Atom("b"), ()), (Atom("d"), ())]);
    for (a, b) in [("a", "c"), ("a", "b"), ("b", "b"), ("b", "c"), ("e", "d"), ("e", "a")] {
        assert_eq!(compare_probes(&map, Atom(a), Atom(b)), a.cmp(b));
    }
    assert_panics(NO_KEY_BETWEEN, || compare_probes(&map, Atom("e"), Atom("f")));
}

#[test]
fn probes_without_a_lifetime_need_no_stored_key() {
    fn assert_ordered<K: LexKey>(key: fn(Counted) -> K) {
        assert!(compare_probes(&AvlMap::new(), key(Counted(1)), key(Counted(2))).is_lt());
    }
    assert_ordered(|symbol| symbol);
    assert_ordered(Atom);
    assert_ordered(|symbol| vec![symbol]);
    assert_ordered(|symbol| (String::new(), Some(Box::new(symbol))));
}

#[test]
fn a_probe_of_another_thread_is_refused() {
    let map = &AvlMap::from([("m", 1)]);
    let compare_on_a_new_thread = |a: &dslcp::Proxy| {
        let compare = || map.with_probe("z", |_, z| assert_panics("a probe that it kept", || a.cmp(z)));
        std::thread::scope(|scope| scope.spawn(compare).join().unwrap());
    };
    // Each probe is the first of its thread.
    std::thread::scope(|scope| _ = scope.spawn(|| map.with_probe("a", |_, a| compare_on_a_new_thread(a))));
}
