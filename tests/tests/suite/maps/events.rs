//! The user's destructors, comparisons and threads meet the same events as with std's collections.

use std::borrow::Borrow;
use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::marker::PhantomData;
use std::panic::{self, AssertUnwindSafe};
use std::rc::Rc;

use dslcp::{AvlMap, LexKey, OrderList, StringMap};

thread_local! {
    static EVENTS: RefCell<Vec<u32>> = const { RefCell::new(Vec::new()) };
}

/// A type and its supertype, whose destructors differ.
type Narrow = for<'a> fn(&'a str);
type Wide = fn(&'static str);

trait Numbered {
    const NUMBER: u32;
}

#[allow(coherence_leak_check)]
impl Numbered for Narrow {
    const NUMBER: u32 = 1;
}

#[allow(coherence_leak_check)]
impl Numbered for Wide {
    const NUMBER: u32 = 2;
}

struct OnDrop<F: Numbered>(PhantomData<F>);

impl<F: Numbered> Drop for OnDrop<F> {
    fn drop(&mut self) {
        EVENTS.with_borrow_mut(|events| events.push(F::NUMBER));
    }
}

#[test]
fn a_value_that_came_after_a_coercion_is_dropped_as_what_it_is() {
    type Map = StringMap<u32, OnDrop<Wide>>;
    let ways_in: [fn(&mut Map, OnDrop<Wide>); 5] = [
        |map, value| _ = map.insert(999, value),
        |map, value| _ = map.entry(999).or_insert(value),
        |map, value| std::mem::forget(std::mem::replace(map.get_mut(&7).unwrap(), value)),
        |map, value| std::mem::forget(std::mem::replace(map.values_mut().next().unwrap(), value)),
        |map, value| map.append(&mut Map::from([(999, value)])),
    ];
    for put in ways_in {
        let mut map: Map = StringMap::from_iter((0..300).map(|key| (key, OnDrop::<Narrow>(PhantomData))));
        put(&mut map, OnDrop(PhantomData));
        let len = map.len();
        drop(map);
        assert_eq!(EVENTS.take(), vec![Wide::NUMBER; len]);
    }
    let mut narrow = OrderList::new();
    narrow.push_back(OnDrop::<Narrow>(PhantomData));
    let mut wide: OrderList<OnDrop<Wide>> = narrow;
    wide.push_back(OnDrop(PhantomData));
    drop(wide);
    assert_eq!(EVENTS.take(), [Wide::NUMBER; 2]);
}

struct Chain(#[allow(dead_code)] Option<Rc<Chain>>);

#[test]
fn retain_drops_each_entry_before_it_asks_about_the_next() {
    let chain = |len: u32| {
        let mut next = None;
        Vec::from_iter((0..len).rev().map(|key| (key, Rc::clone(next.insert(Rc::new(Chain(next.clone())))))))
    };
    for len in [100, 1000] {
        let (mut ours, mut tree) = (StringMap::from_iter(chain(len)), AvlMap::from_iter(chain(len)));
        ours.retain(|_, value| Rc::strong_count(value) > 1);
        tree.retain(|_, value| Rc::strong_count(value) > 1);
        assert_eq!((ours.len(), tree.len()), (0, 0));
    }
}

struct Logged(u32);

impl Drop for Logged {
    fn drop(&mut self) {
        EVENTS.with_borrow_mut(|events| events.push(self.0));
    }
}

#[test]
fn values_are_dropped_in_the_order_of_std() {
    macro_rules! events {
        ($map:ident) => {{
            let entries = || (0..2000).map(|number| (number * 7919 % 700, Logged(number)));
            let mut map = $map::new();
            map.extend(entries());
            map.retain(|key, _| key % 5 > 0);
            let mut rest = map.into_iter();
            drop((rest.nth(40), rest.nth_back(90)));
            drop(rest);
            EVENTS.take()
        }};
    }
    assert_eq!(events!(StringMap), events!(BTreeMap));
}

thread_local! {
    static BORROWS_LEFT: Cell<u32> = const { Cell::new(u32::MAX) };
}

#[derive(PartialEq, Eq, PartialOrd, Ord, LexKey)]
#[lex_key(borrow = str)]
struct Touchy(String);

/// A payload that panics if anyone but the test drops it.
struct Payload;

impl Drop for Payload {
    fn drop(&mut self) {
        panic!("a panic was swallowed");
    }
}

impl Borrow<str> for Touchy {
    fn borrow(&self) -> &str {
        if BORROWS_LEFT.replace(BORROWS_LEFT.get().wrapping_sub(1)) == 0 {
            panic::resume_unwind(Box::new(Payload));
        }
        &self.0
    }
}

#[test]
fn a_borrow_that_panics_in_a_split_reaches_the_caller_and_loses_nothing() {
    for (has_handles, turn) in [false, true].into_iter().flat_map(|handles| (0..60).map(move |turn| (handles, turn))) {
        let mut map = StringMap::from_iter((0..400).map(|number| (Touchy(format!("{number:03}")), ())));
        if has_handles {
            map.prepare_handles();
        }
        BORROWS_LEFT.set(turn);
        let outcome = panic::catch_unwind(AssertUnwindSafe(|| map.split_off("048")));
        let has_panicked = BORROWS_LEFT.replace(u32::MAX) > turn;
        assert_eq!(outcome.is_err(), has_panicked);
        assert_eq!(map.len() + outcome.as_ref().map_or(0, StringMap::len), 400);
        map.check_invariants();
        std::mem::forget(outcome.err());
    }
}

#[cfg(target_os = "linux")]
#[test]
#[allow(unsafe_code)]
fn a_structure_that_is_not_send_works_in_the_last_destructor_of_a_thread() {
    use std::ffi::c_void;
    use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

    static KEY: AtomicU32 = AtomicU32::new(0);
    static INSERTED: AtomicU32 = AtomicU32::new(0);

    /// Asks to be called again twice, by when std has cleaned up after the thread.
    extern "C" fn destructor(round: *mut c_void) {
        let mut map = dslcp::Map::<_, _, dslcp_tests::foreign::Persistent<dslcp::Proxy, ()>>::new();
        map.entry("key").or_insert(());
        INSERTED.fetch_add(map.len() as u32, Relaxed);
        if round.addr() < 3 {
            // SAFETY: The key has been created, and the value is only a number.
            unsafe { libc::pthread_setspecific(KEY.load(Relaxed), round.wrapping_byte_add(1)) };
        }
    }

    let set_up = || {
        drop(std::thread::current());
        // SAFETY: `KEY` has room for a key, and the value is only a number.
        unsafe {
            libc::pthread_key_create(KEY.as_ptr(), Some(destructor));
            libc::pthread_setspecific(KEY.load(Relaxed), std::ptr::without_provenance(1));
        }
    };
    std::thread::spawn(set_up).join().unwrap();
    assert_eq!(INSERTED.load(Relaxed), 3);
}

#[test]
fn a_key_may_look_at_the_splay_tree_that_is_comparing_it() {
    thread_local! {
        static MAP: std::cell::OnceCell<dslcp::SplaySet<Nosy>> = const { std::cell::OnceCell::new() };
        static SEEN: std::cell::Cell<usize> = const { std::cell::Cell::new(0) };
    }
    fn stored_len() -> Option<usize> {
        MAP.with(|map| Some(map.get()?.with_structure(|tree| tree.len())))
    }
    struct Nosy(u32);
    impl dslcp::LexKey for Nosy {}
    dslcp_tests::ordered_by!(Nosy, |a, b| {
        SEEN.set(stored_len().unwrap_or(0));
        a.0.cmp(&b.0)
    });
    MAP.with(|map| {
        let map = map.get_or_init(|| (0..50).map(Nosy).collect());
        assert!(map.contains(&Nosy(7)));
        assert_eq!(SEEN.get(), 50);
        assert_eq!(map.with_structure(|_| stored_len()), Some(50));
    });
}
