//! Long lives, tiny maps, huge keys, small stacks and many threads.

use allocation_counter::measure;
use dslcp::{Bis, ComparisonDriven, Interner, Map, Proxy, Set, StringSet, SuffixArray, SuffixTree, TextIndex};
use dslcp_tests::foreign::{Imbl, Sweep};
use dslcp_tests::instruments::assert_panics;

fn scattered(number: u32) -> u32 {
    number.wrapping_mul(0x9E37_79B9)
}

/// Inserts and removes `rounds` keys at a steady size, and asserts that the second half of that
/// allocates next to nothing that it does not free.
fn assert_steady<D: ComparisonDriven>(rounds: u32) {
    const SIZE: u32 = 10_000;
    let mut set = Set::<u32, D>::new();
    let mut churn = |numbers: std::ops::Range<u32>| {
        measure(|| {
            for number in numbers {
                set.insert(scattered(number));
                assert!(number < SIZE || set.remove(&scattered(number - SIZE)));
            }
        })
    };
    let (settled, later) = (churn(0..rounds / 2).bytes_current, churn(rounds / 2..rounds).bytes_current);
    assert!(later <= settled / 20, "{settled} bytes, then {later} more");
}

#[test]
fn ten_million_changes_do_not_grow_memory() {
    assert_steady::<dslcp::Native>(10_000_000);
}

fn changes_do_not_grow_memory<D: ComparisonDriven>() {
    assert_steady::<D>(400_000);
}

#[test]
fn the_keys_that_a_structure_keeps_do_not_pile_up() {
    fn peak<D: ComparisonDriven>(rounds: u32) -> u64 {
        let mut set = Set::<u32, D>::new();
        let churn = |number: u32| assert!(set.insert(number) && (number < 2000 || set.remove(&(number - 2000))));
        measure(|| (0..rounds).for_each(churn)).bytes_max
    }
    for peak in [peak::<Imbl<Proxy, ()>>, peak::<Sweep<Proxy, ()>>] {
        let (early, late) = (peak(10_000), peak(300_000));
        assert!(late <= early + early / 10, "{early} bytes, then {late}");
    }
}

#[test]
fn ten_million_interned_keys_pass_through_a_window() {
    let (interner, mut window) = (Interner::new(), std::collections::VecDeque::new());
    let mut pass = |numbers: std::ops::Range<u32>| {
        let step = |number: u32| {
            window.push_back(interner.intern(scattered(number)));
            window.drain(..window.len().saturating_sub(1000));
        };
        measure(|| numbers.for_each(step)).bytes_current
    };
    let (settled, later) = (pass(0..100_000), pass(100_000..10_000_000));
    assert!(settled <= 300 * 1000 && later <= settled / 5, "{settled} bytes, then {later} more");
}

#[test]
fn a_proxy_is_40_bytes() {
    assert_eq!([size_of::<Proxy>(), size_of::<Option<Proxy>>()], [40; 2]);
}

fn shrinking_gives_most_memory_back<D: ComparisonDriven>() {
    let mut map = Map::<u64, u64, D>::new();
    let full = measure(|| map.extend((0..50_000).map(|number| (u64::from(scattered(number)), u64::from(number)))))
        .bytes_current;
    let handle = map.handle(&scattered(49_900).into()).unwrap();
    let freed = -measure(|| {
        map.retain(|_, number| *number % 100 == 0);
        map.shrink_to_fit();
    })
    .bytes_current;
    assert!(freed >= full * 2 / 3, "{freed} of {full} bytes");
    assert_eq!(map.get_by_handle(handle).map(|(_, &number)| number), Some(49_900));
}

fn small_maps_are_small<D: ComparisonDriven>() {
    let empty = measure(|| {
        let mut map = Map::<String, u32, D>::new();
        assert!(map.get("a").is_none() && map.remove("a").is_none() && map.pop_first().is_none());
        assert_eq!(map.clone().iter().len() + map.range_mut::<String, _>(..).len() + map.remove_prefix(""), 0);
        map.retain(|_, _| false);
        drop(map.entry(String::new()));
    });
    assert_eq!(empty.count_total, 0);
    let three = measure(|| Map::<String, u32, D>::new().extend(["a", "b", "c"].map(|key| (key.into(), 0))));
    assert!(three.bytes_max < 4096, "{three:?}");
}

fn keys_of_100_mb<D: ComparisonDriven>() {
    const LEN: usize = 100_000_000;
    let mut text = vec![b'k'; LEN + 1];
    text[LEN] = b'a';
    let (long, longer, shifted) = (&text[..LEN], &text[..], &text[1..]);
    let mut set = Set::<&[u8], D>::new();
    set.extend([longer, b"k", long, shifted]);
    assert_eq!(set.lcp(set.handle(long).unwrap(), set.handle(shifted).unwrap()), LEN - 1);
    assert_eq!((set.prefix(long).len(), set.prefixes(longer).len()), (2, 3));
}

fn a_key_past_the_limit_is_refused<D: ComparisonDriven>() {
    let mut set = Set::<&[()], D>::from([&[(); 3][..]]);
    assert_panics("key too long", || set.insert(&[(); 1 << 32]));
    assert_panics("key too long", || Set::<&[()], D>::from([&[(); u32::MAX as usize][..]]));
    assert!(set.len() == 1 && !set.contains(&[(); 1 << 32][..]));
    set.check_invariants();
}

fn on_a_small_stack(work: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(256 << 10).spawn(work).unwrap().join().unwrap();
}

fn sorted_keys_on_a_small_stack<D: ComparisonDriven>() {
    on_a_small_stack(|| {
        let mut set = Set::<u32, D>::new();
        set.extend(0..200_000);
        assert!(set.clone().contains(&0) && set.remove(&0));
        assert!(format!("{set:?}").ends_with("199999}"));
    });
}

fn a_million_equal_symbols_on_a_small_stack<D: ComparisonDriven>() {
    on_a_small_stack(|| {
        let mut index = TextIndex::<u8, D>::default();
        index.extend(std::iter::repeat_n(b'a', 1_000_000));
        assert_eq!(index.clone().find_iter("aa").count(), 999_999);
    });
}

fn many_threads_read_one_map<D: ComparisonDriven + Send + Sync>() {
    let key = |number: u32| format!("/a/rather/long/shared/prefix/{:x}", scattered(number));
    let map = &Map::<_, _, D>::from_iter((0..5000).map(|number| (key(number), number)));
    std::thread::scope(|scope| {
        for start in 0..8 {
            scope.spawn(move || {
                for number in (start * 1000..).take(20_000).map(|number| number % 7000) {
                    assert_eq!(map.get(&key(number)), (number < 5000).then_some(&number));
                }
            });
        }
    });
    map.check_invariants();
}

dslcp_tests::on_bundled_structures!(
    changes_do_not_grow_memory,
    shrinking_gives_most_memory_back,
    small_maps_are_small,
    keys_of_100_mb,
    a_key_past_the_limit_is_refused,
    sorted_keys_on_a_small_stack,
    a_million_equal_symbols_on_a_small_stack,
    many_threads_read_one_map,
);

#[test]
fn a_suffix_tree_a_million_deep_on_a_small_stack() {
    on_a_small_stack(|| {
        let (text, mut tree) = (vec![b'a'; 1_000_000], SuffixTree::new());
        text.iter().for_each(|&symbol| tree.push_front(symbol));
        assert_eq!(tree.clone().nodes().count(), 2_000_000);
        assert_eq!(SuffixArray::new(&text).bwt().invert(), text);
        assert_eq!(SuffixTree::from(text).longest_repeat(), tree.longest_repeat());
    });
}

#[test]
fn memory_for_each_key_and_symbol() {
    let mut random = fastrand::Rng::with_seed(1);
    let keys = Vec::from_iter((0..200_000).map(|_| random.u64(..).to_string()));
    let (mut ours, mut theirs) = (StringSet::new(), std::collections::BTreeSet::new());
    let extra = measure(|| ours.extend(keys.iter().cloned())).bytes_current
        - measure(|| theirs.extend(keys.iter().cloned())).bytes_current;
    assert!(extra <= 40 * 200_000, "{} more bytes a key", extra / 200_000);
    for text in [Vec::from_iter((0..300_000).map(|_| random.u8(..2))), vec![0; 300_000]] {
        let (mut bis, mut tree) = (Bis::new(), SuffixTree::new());
        assert!(measure(|| text.iter().for_each(|&symbol| bis.push_front(symbol))).bytes_max <= 32 * 300_000);
        let bytes = measure(|| text.iter().for_each(|&symbol| tree.push_front(symbol))).bytes_max;
        assert!(bytes <= 90 * 300_000, "{} bytes a symbol", bytes / 300_000);
    }
}
