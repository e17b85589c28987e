//! The worst-case bounds, by counting steps. A step is one access to a node or a table.

use dslcp::__private::count_steps;
use dslcp::trees::{Avl, Finger, RedBlack};
use dslcp::{Bis, ComparisonDriven, Handle, LcaTree, LcpList, Lcps, Native, StringSet, SuffixTree};
use dslcp_tests::instruments::{Counted, comparisons};

/// The most steps that any one call has taken.
#[derive(Clone, Copy, Debug, Default)]
pub struct Worst(pub u64);

impl Worst {
    pub fn of<R>(&mut self, work: impl FnOnce() -> R) -> R {
        let (result, steps) = count_steps(work);
        self.0 = self.0.max(steps);
        result
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Order {
    Sorted,
    Reversed,
    SameSpot,
    Random,
    DeleteHeavy,
}

#[derive(Debug, Default)]
struct Costs {
    insert: Worst,
    remove: Worst,
    query: Worst,
    /// The share of queries that took more than [`FRESH_QUERY`].
    stale_share: f64,
}

/// For each entry its handle, three to reach its bucket, its parent, its summary, and two for one ancestor.
/// Then the meeting node.
pub const FRESH_QUERY: u64 = 17;

/// Grows a list to `len` entries and empties it, with a query after every update.
fn list_costs(order: Order, len: usize) -> Costs {
    let (mut list, mut handles, mut costs) = (LcpList::new(), Vec::<Handle>::new(), Costs::default());
    let (mut random, mut stale, mut queries) = (fastrand::Rng::with_seed(1), 0, 0);
    let mut growing = true;
    while growing || handles.len() > 1 {
        let pick = random.usize(..handles.len().max(1));
        if growing && !(order == Order::DeleteHeavy && handles.len() > 1 && random.u8(..5) < 2) {
            let anchor = match order {
                Order::Sorted => list.last(),
                Order::Reversed => None,
                Order::SameSpot => handles.get(handles.len().min(100) / 2).copied(),
                Order::Random | Order::DeleteHeavy => handles.get(pick).copied(),
            };
            let next = anchor.map_or(list.first(), |anchor| list.next(anchor));
            let between = anchor.zip(next).map_or(0, |(a, b)| list.lcp(a, b));
            let before = if anchor.is_some() { between + random.usize(..2) } else { 0 };
            let lcps = Lcps { len: 1 << 30, before, after: between };
            let inserted = costs.insert.of(|| match anchor {
                Some(anchor) => list.insert_after(anchor, (), lcps),
                None => list.push_front((), lcps),
            });
            handles.push(inserted.unwrap());
            growing = handles.len() < len;
        } else {
            let at_random = matches!(order, Order::Random | Order::DeleteHeavy);
            let gone = handles.swap_remove(if at_random { pick } else { handles.len() - 1 });
            costs.remove.of(|| list.remove(gone)).unwrap();
        }
        // The newest entry is where the list has just changed.
        let (a, b) = (handles[handles.len() - 1], handles[pick.min(handles.len() - 1)]);
        let steps = count_steps(|| list.lcp(a, b)).1;
        costs.query.0 = costs.query.0.max(steps);
        (stale, queries) = (stale + u64::from(steps > FRESH_QUERY), queries + 1);
    }
    Costs { stale_share: stale as f64 / queries as f64, ..costs }
}

/// `height` is the most levels of inner nodes that a list of this size has in these orders.
fn assert_flat(len: usize, height: u64) {
    for order in [Order::Sorted, Order::Reversed, Order::SameSpot, Order::Random, Order::DeleteHeavy] {
        let costs = list_costs(order, len);
        println!("{order:?} {len}: {costs:?}");
        assert!(costs.insert.0.max(costs.remove.0) <= 40 + 70 * height, "{order:?} {len}: {costs:?}");
        assert!(costs.query.0 <= FRESH_QUERY + 4 * height, "{order:?} {len}: {costs:?}");
        assert!(costs.stale_share < 0.02, "{order:?} {len}: {costs:?}");
    }
}

#[test]
fn the_list_takes_steps_for_its_height_alone() {
    assert_flat(10_000, 3);
    assert_flat(100_000, 4);
    assert_flat(1_000_000, 5);
}

#[test]
#[ignore = "takes eight minutes"]
fn so_does_a_list_of_ten_million() {
    assert_flat(10_000_000, 5);
}

#[test]
fn lca_does_not_depend_on_depth() {
    let (mut tree, mut update, mut query) = (LcaTree::new(()), Worst::default(), Worst::default());
    let mut path = vec![tree.root()];
    for depth in 0..300_000 {
        let twig = update.of(|| tree.add_leaf(path[depth / 2], ()));
        path.push(update.of(|| tree.add_leaf(path[depth], ())));
        assert_eq!(query.of(|| tree.lca(twig, path[depth + 1])), path[depth / 2]);
    }
    assert!(update.0 <= 40 + 70 * 5 && query.0 <= FRESH_QUERY + 17, "{update:?} {query:?}");
}

/// Texts on which amortised algorithms stall, and one whose symbols all differ.
pub fn hard_texts(len: usize) -> [Vec<u32>; 4] {
    let mut fibonacci = (vec![0], vec![0, 1]);
    while fibonacci.1.len() < len {
        fibonacci = (fibonacci.1.clone(), [fibonacci.1, fibonacci.0].concat());
    }
    let with_break = |period: usize| Vec::from_iter((1..len).map(|index| (index % period) as u32).chain([u32::MAX]));
    let distinct = Vec::from_iter((0..len as u32).map(|index| index.wrapping_mul(0x9E37_79B9)));
    [with_break(1), with_break(7), fibonacci.1[..len].to_vec(), distinct]
}

/// Asserts that the dearest single push or pop costs at most a constant and a few steps for each bit of the length, and
/// likewise in comparisons of symbols. On the longest texts that is less than the square root of the length.
fn assert_logarithmic<I: Default, S>(make: fn(u32) -> S, push: fn(&mut I, S), pop: fn(&mut I) -> Option<S>) {
    const fn most_steps(bits: u64) -> u64 {
        200 + 25 * bits
    }
    const { assert!(most_steps(19) < (1u64 << 19).isqrt()) };
    for bits in [10, 14, 19] {
        for text in hard_texts(1 << bits) {
            let (mut index, mut worst, mut compared) = (I::default(), Worst::default(), 0);
            for &symbol in &text {
                compared = compared.max(comparisons(|| worst.of(|| push(&mut index, make(symbol)))));
            }
            for _ in &text {
                compared = compared.max(comparisons(|| assert!(worst.of(|| pop(&mut index)).is_some())));
            }
            println!("2^{bits}: {worst:?}, {compared} comparisons");
            assert!(worst.0 <= most_steps(bits) && compared <= 16 + 3 * bits, "2^{bits}: {worst:?}, {compared}");
        }
    }
}

fn every_push_and_pop_is_logarithmic<D: ComparisonDriven>() {
    assert_logarithmic(Counted, Bis::<_, D>::push_front, Bis::pop_front);
}

/// Bytes and integers are found by their fingerprints and heads, which other symbols lack.
#[test]
fn every_push_and_pop_of_a_byte_or_an_integer_is_logarithmic() {
    let byte = |symbol: u32| (symbol ^ symbol >> 24) as u8;
    assert_logarithmic(byte, Bis::<_>::push_front, Bis::pop_front);
    assert_logarithmic(u32::from, Bis::<_>::push_front, Bis::pop_front);
    assert_logarithmic(byte, Bis::<_, Avl>::push_front, Bis::pop_front);
    assert_logarithmic(byte, SuffixTree::push_front, SuffixTree::pop_front);
}

dslcp_tests::on_structures! {
    [every_push_and_pop_is_logarithmic]
    native: super::Native, avl: super::Avl, red_black: super::RedBlack, finger: super::Finger
}

#[test]
fn every_push_and_pop_of_a_suffix_tree_is_logarithmic() {
    assert_logarithmic(Counted, SuffixTree::push_front, SuffixTree::pop_front);
}

#[test]
fn text_queries_do_not_visit_what_they_count() {
    let text = vec![b'a'; 200_000];
    let (bis, tree) = (Bis::from(text.clone()), SuffixTree::from(text));
    let mut worst = Worst::default();
    assert_eq!(worst.of(|| bis.count("aaa")), 199_998);
    assert_eq!(worst.of(|| tree.count("aaa")), 199_998);
    assert_eq!(worst.of(|| tree.leaf(199_990).parent().unwrap().count()), 199_991);
    assert_eq!(worst.of(|| bis.find_iter("a").take(3).count()), 3);
    assert_eq!(worst.of(|| (bis.lcp(0, 1), bis.longest_repeat())), (199_999, Some(0..199_999)));
    assert!(worst.0 <= 80, "{worst:?}");
    let (a, b) = (tree.leaf(7), tree.leaf(150_000));
    assert!(count_steps(|| tree.lca(a, b)).1 <= FRESH_QUERY + 8);
}

#[test]
fn a_locus_takes_steps_for_its_pattern_and_an_occurrence_a_few() {
    for text in hard_texts(200_000) {
        let tree = SuffixTree::from(text.clone());
        let (locus, steps) = count_steps(|| tree.locus(&text[100..108]).unwrap());
        // Only the root of the last text has a large alphabet.
        assert!(steps <= 8 * 10 + 3 * 18, "{steps} steps");
        let mut worst = Worst::default();
        let mut occurrences = worst.of(|| locus.occurrences());
        let count = std::iter::from_fn(|| worst.of(|| occurrences.next())).count();
        assert!(count == locus.count() && worst.0 <= 10, "{worst:?}");
        assert_eq!(count_steps(|| locus.index() < tree.index_bound()), (true, 0));
    }
}

#[test]
fn map_queries_do_not_scan_entries() {
    let mut set = StringSet::from_iter((0..300_000).map(|number| format!("key/{number}")));
    set.insert("k".into());
    let mut worst = Worst::default();
    assert_eq!(worst.of(|| set.prefix("key/1").len()), 111_111);
    assert_eq!(worst.of(|| set.longest_prefix("key/x")).unwrap(), "k");
    assert_eq!(worst.of(|| set.prefixes("key/299").len()), 4);
    assert_eq!(worst.of(|| set.longest_match("key/2x")).unwrap().1, 5);
    assert_eq!(worst.of(|| set.rank("l")), 300_001);
    assert!(worst.of(|| set.get_index(150_000)).is_some());
    assert!(worst.0 <= 100, "{worst:?}");
}

#[test]
fn a_longest_prefix_skips_the_forks_at_which_no_key_ends() {
    let fork = |depth: usize| "a".repeat(depth) + "!";
    let mut set = StringSet::from_iter((2..3000).map(fork));
    set.insert("a".into());
    let query = "a".repeat(4000);
    let (found, steps) = count_steps(|| set.longest_prefix(&query));
    assert!(found.is_some_and(|key| key == "a") && steps <= 400, "{steps} steps for 3000 forks");
}

fn collecting_sorted_keys_is_linear<D: ComparisonDriven>() {
    let per_key = |len: u32| count_steps(|| dslcp::Set::<u32, D>::from_iter(0..len)).1 as f64 / f64::from(len);
    let (small, large) = (per_key(2_000), per_key(500_000));
    // The list's sizes add a step for each of its levels.
    assert!(large <= small + 4.0, "{small} and {large} steps a key");
}

mod bulk {
    use super::collecting_sorted_keys_is_linear;

    dslcp_tests::on_bundled_structures!(collecting_sorted_keys_is_linear);
}
