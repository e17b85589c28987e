//! Under `plain`, whatever is no shape is as it is without `plain`, and is never an error.

use std::collections::{BTreeSet, HashMap};
use std::fmt::{Debug, Display};
use std::ops::RangeBounds;
use std::rc::Rc;

use dslcp::Interned;

use super::s;

#[derive(Clone, dslcp::StringKeyed)]
#[string_keyed(wrapper = KeyedTree, traits)]
struct Tree<K, V = ()> {
    keys: Vec<K>,
    value: V,
    left: Option<Box<Self>>,
}

/// The user's own types, of the names that std's have or that an alias of `Result` might.
struct Range<K>(K, K);

enum SearchResult<K: Display> {
    Found(K),
}

type CheckResult<K> = Result<(), Rejected<K>>;

struct Rejected<K>(K);

struct View<'a, K>(&'a K);

struct Stats<K> {
    least: Option<K>,
}

#[dslcp::keyed_methods(KeyedTree, plain)]
#[allow(mismatched_lifetime_syntaxes)]
impl<K: Ord + Clone + Debug + Display, V: Clone> Tree<K, V> {
    fn new<I>(keys: I, value: V) -> Self
    where
        I: IntoIterator,
        I::Item: Into<K>,
        I::IntoIter: ExactSizeIterator,
    {
        let leaf = Self { keys: keys.into_iter().map(Into::into).collect(), value, left: None };
        Self { left: Some(Box::new(leaf.clone())), ..leaf }
    }

    fn left(&self) -> Option<&Self> {
        self.left.as_deref()
    }

    fn len_with(&self, others: &[&Self], more: Option<&Self>) -> usize {
        others.iter().copied().chain(more).chain([self]).map(|tree| tree.keys.len()).sum()
    }

    fn count_in(&self, range: &Range<K>) -> usize {
        self.keys.iter().filter(|key| range.0 <= **key && **key < range.1).count()
    }

    fn search(&self) -> SearchResult<K> {
        SearchResult::Found(self.keys[0].clone())
    }

    fn check(&self, key: K) -> CheckResult<K> {
        if self.keys.contains(&key) { Ok(()) } else { Err(Rejected(key)) }
    }

    fn read(&self) -> std::io::Result<Vec<(usize, &K)>> {
        Ok(self.keys.iter().enumerate().collect())
    }

    fn view(key: &K) -> View<K> {
        View(key)
    }

    fn range_stats(&self, range: impl RangeBounds<K> + Clone + Debug) -> Stats<K> {
        Stats { least: self.keys.iter().filter(|key| range.contains(key)).min().cloned() }
    }

    fn keys(&self) -> BTreeSet<K> {
        self.keys.iter().cloned().collect()
    }

    fn iter_boxed(&self) -> Option<Box<dyn Iterator<Item = (usize, &K)> + '_>> {
        Some(Box::new(self.keys.iter().enumerate()))
    }

    fn collect_into(&self, out: &mut Vec<K>) {
        out.extend(self.keys.iter().cloned());
    }

    fn shared(&self) -> Rc<K> {
        Rc::new(self.keys[0].clone())
    }

    fn fold<B, F: for<'k> FnMut(B, &'k K) -> B>(&self, start: B, add: F) -> B {
        self.keys.iter().fold(start, add)
    }

    fn pick(&self, choose: impl for<'k> Fn(&'k K, &'k K) -> &'k K) -> &K {
        choose(&self.keys[0], &self.keys[1])
    }

    fn both<F: Fn(&K) -> bool>(&self, first: F, second: F) -> bool {
        first(&self.keys[0]) && second(&self.keys[1])
    }

    fn by_pointer(&self, chosen: fn(&K) -> bool) -> usize {
        self.keys.iter().filter(|key| chosen(key)).count()
    }

    fn describe(&self, key: &K) -> impl Display {
        std::fmt::from_fn(move |f| write!(f, "{key}: {}", self.keys.contains(key)))
    }

    fn has<Q: PartialOrd<K>>(&self, query: &Q) -> bool {
        self.keys.iter().any(|key| query == key)
    }

    fn weigh(&self, weights: &[(K, V)], _: &HashMap<u8, K>) -> Vec<V> {
        let known = weights.iter().filter(|(key, _)| self.keys.contains(key));
        known.map(|(_, weight)| weight.clone()).chain([self.value.clone()]).collect()
    }

    fn ranks(&self, keys: &[&K]) -> impl Iterator<Item = Option<usize>> {
        keys.iter().map(|key| self.keys.iter().position(|other| other == *key))
    }

    async fn first_after(&self, key: &K) -> Option<&K> {
        self.keys.iter().find(|other| *other > key)
    }
}

#[test]
fn what_is_no_shape_has_interned_keys() {
    let tree = KeyedTree::<String, u8>::new(["a", "b"], 7);
    let [a, b] = [0, 1].map(|index| tree.keys[index].clone());
    assert_eq!(tree.left().map(|left: &Tree<Interned<String>, u8>| left.keys.len()), Some(2));
    assert_eq!(tree.count_in(&Range(a.clone(), b.clone())), 1);
    let SearchResult::Found(found) = tree.search();
    assert!(found == a && *KeyedTree::<String>::view(&a).0 == a && *tree.shared() == a);
    assert!(tree.check(s("x")).is_err_and(|Rejected(key): Rejected<Interned<String>>| *key == "x"));
    assert_eq!(tree.range_stats(s("aa")..).least, Some(b.clone()));
    let mut all = Vec::new();
    tree.collect_into(&mut all);
    assert!(tree.keys().into_iter().eq(all));
    assert_eq!(tree.pick(|_, second| second), "b");
    let is_short = |key: &Interned<String>| key.len() == 1;
    assert!(tree.both(is_short, is_short) && tree.by_pointer(|key| key.len() == 1) == 2);
}

#[test]
fn shapes_are_found_in_odd_places() {
    let tree = KeyedTree::<String, u8>::new(["a", "b"], 7);
    assert_eq!(tree.len_with(&[&tree], None), 4);
    assert_eq!(tree.read().unwrap(), [(0, &s("a")), (1, &s("b"))]);
    assert_eq!(tree.iter_boxed().unwrap().last(), Some((1, &s("b"))));
    assert_eq!(tree.fold(String::new(), |all, key| all + key), "ab");
    assert_eq!(tree.describe(&s("x")).to_string(), "x: false");
    assert!(tree.has(&s("b")) && !tree.has(&s("x")));
    assert_eq!(tree.weigh(&[(s("x"), 1), (s("a"), 2)], &HashMap::new()), [2, 7]);
    assert!(tree.ranks(&[&s("b"), &s("x")]).eq([Some(1), None]));

    let query = s("a");
    let future = std::pin::pin!(tree.first_after(&query));
    let answer = future.poll(&mut std::task::Context::from_waker(std::task::Waker::noop()));
    assert_eq!(answer, std::task::Poll::Ready(Some(&s("b"))));
}
