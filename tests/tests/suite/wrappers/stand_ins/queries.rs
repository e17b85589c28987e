//! Queries that a result may borrow: they live long enough, and no longer.

use std::ops::{Range, RangeBounds};

use dslcp::Interned;

use super::s;

#[derive(dslcp::StringKeyed)]
#[string_keyed(wrapper = KeyedList)]
struct List<K>(Vec<K>);

#[dslcp::keyed_methods(KeyedList, plain)]
impl<K: Ord> List<K> {
    fn new(keys: Vec<K>) -> Self {
        Self(keys)
    }

    fn push(&mut self, key: K) {
        self.0.push(key);
    }

    fn from(&self, low: &K) -> impl Iterator<Item = &K> + Clone + Send
    where
        K: Sync,
    {
        self.0.iter().cycle().filter(move |key| *key >= low)
    }

    fn count_between(&self, ends: (&K, Option<&K>)) -> Option<impl Iterator<Item = usize>> {
        let (low, high) = (ends.0, ends.1?);
        Some(std::iter::once_with(move || self.0.iter().filter(|key| (low..high).contains(key)).count()))
    }

    fn starting_with<'a>(&'a self, first: &'a K) -> impl Iterator<Item = &'a K> + 'a {
        std::iter::once(first).chain(&self.0)
    }

    fn within<'a>(&'a self, range: &'a Range<K>) -> impl Iterator<Item = &'a K> + 'a {
        self.0.iter().filter(|key| range.contains(key)).chain([&range.end])
    }

    fn bounded<'a, R: RangeBounds<K>>(&'a self, range: &'a R, skipped: &'a [K]) -> Vec<&'a K> {
        self.0.iter().filter(|key| range.contains(key) && !skipped.contains(key)).collect()
    }

    fn at_least<'a>(&'a self, floor: &'a K) -> &'a K {
        self.0.iter().fold(floor, Ord::max)
    }
}

#[test]
fn an_iterator_owns_its_queries_and_stays_lazy() {
    let list = KeyedList::new(vec![s("a"), s("c")]);
    let low = s("b");
    let endless = list.from(&low);
    let mut copy = endless.clone();
    drop(endless);
    let found = std::thread::scope(|scope| scope.spawn(move || copy.nth(5)).join().unwrap());
    assert_eq!(found, Some(&s("c")));
    assert_eq!(list.count_between((&low, Some(&s("d")))).unwrap().sum::<usize>(), 1);
    assert_eq!(KeyedList::interner(&list).len(), 2);
}

#[test]
fn a_query_that_comes_back_is_held_once_and_until_the_next_change() {
    let mut list = KeyedList::new(vec![s("c")]);
    let queries = Vec::from_iter((0..300).map(|number| format!("x{}", number % 100)));
    let firsts = Vec::from_iter(queries.iter().map(|query| list.starting_with(query).next().unwrap()));
    assert_eq!(firsts, Vec::from_iter(&queries));
    assert_eq!(list.at_least(&s("z")), "z");
    assert_eq!(KeyedList::interner(&list).len(), 102);
    list.push(s("d"));
    assert_eq!(KeyedList::interner(&list).len(), 2);
}

#[test]
fn so_is_a_range_or_a_slice() {
    let mut list = KeyedList::new(vec![s("b"), s("c")]);
    let range = s("a")..s("c");
    let other_range = s("c")..s("z");
    let ends = [&range, &other_range, &range].map(|range| list.within(range).last().unwrap());
    assert_eq!(ends, ["c", "z", "c"]);
    assert_eq!(list.bounded(&(s("a")..), &[s("b")]), ["c"]);
    assert_eq!(KeyedList::interner(&list).len(), 4);
    list.push(s("d"));
    assert_eq!(KeyedList::interner(&list).len(), 3);
}

#[test]
fn an_owned_key_is_moved_out_unless_it_is_shared() {
    let key = s("the only copy");
    let address = key.as_ptr();
    let list = KeyedList::new(vec![key]);
    let shared = list.0[0].clone();
    let copy = Interned::unwrap_or_clone(shared.clone());
    assert_ne!(copy.as_ptr(), address);
    let interner = KeyedList::interner(&list).clone();
    drop(list);
    let key = Interned::unwrap_or_clone(shared);
    assert!(key.as_ptr() == address && interner.is_empty());
}
