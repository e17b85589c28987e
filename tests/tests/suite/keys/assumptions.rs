//! What the library assumes of a key's traits. Breaking an assumption is reported, or is harmless.

use std::borrow::Borrow;
use std::cell::Cell;
use std::collections::BTreeSet;
use std::ops::Bound::Unbounded;
use std::rc::Rc;

use dslcp::{ComparisonDriven, LexKey, Map, Set};
use dslcp_tests::instruments::{Fragile, assert_panics, panic_of};
use dslcp_tests::model::borrowed::{Lender, Padded};

fn a_padded_key_is_found_by_its_text<D: ComparisonDriven>() {
    let mut set = Set::<_, D>::from(["AAPL", "F", "GE"].map(Padded::<4>::of));
    assert!(set.contains("GE") && set.contains("F") && !set.contains("G"));
    assert!(["AAPL", "F", "GE"].into_iter().all(|ticker| !set.insert(Padded::of(ticker))));
    set.check_invariants();
}

#[derive(Clone, Debug, LexKey)]
struct Caseless(String);

dslcp_tests::ordered_by!(Caseless, |a, b| a.0.to_lowercase().cmp(&b.0.to_lowercase()));

#[derive(Clone, Debug, LexKey)]
struct Backwards(u32, u32);

dslcp_tests::ordered_by!(Backwards, |a, b| (a.1, a.0).cmp(&(b.1, b.0)));

fn a_derived_key_with_another_order_is_reported<D: ComparisonDriven>() {
    fn reported<K: LexKey + Clone, D: ComparisonDriven>(others: impl Iterator<Item = K>, [a, b]: [K; 2]) {
        let cause = "needs the derived `Ord`";
        let set = Set::<K, D>::from_iter(others.chain([a.clone()]));
        assert_panics(cause, || set.clone().insert(b.clone()));
        assert_panics(cause, || set.contains(&b));
        assert_panics(cause, || set.contains_many([&b]).count());
        assert_panics(cause, || set.range(&b..).count());
        assert_panics(cause, || Set::<K, D>::from([a.clone(), b.clone()]));
        assert_panics(cause, || Set::<K, D>::from([b.clone(), a.clone()]));
        assert_panics(cause, || set.clone().append(&mut Set::from([b.clone()])));
        assert_panics(cause, || set.union(&Set::from([b.clone()])).count());
        assert_panics(cause, || set.clone().upper_bound_mut::<K>(Unbounded).insert_before(b.clone()));
    }
    if cfg!(debug_assertions) {
        let name = |name: &str| Caseless(name.into());
        for others in [0, 1000] {
            let numbers = || (0..others).map(|number| name(&number.to_string()));
            reported::<_, D>(numbers(), ["Music", "mail"].map(name));
            reported::<_, D>(numbers(), ["Music", "MUSIC"].map(name));
            reported::<_, D>(
                numbers().map(|key| (1, Some(Box::new(key)))),
                ["B", "a"].map(|key| (1, Some(name(key).into()))),
            );
        }
        reported::<_, D>(std::iter::empty(), [Backwards(1, 2), Backwards(2, 1)]);
    }
}

/// Its order and its text change with a shared cell, and its clone is another key.
#[derive(Debug)]
struct Fickle(Rc<Cell<usize>>, usize);

impl Borrow<str> for Fickle {
    fn borrow(&self) -> &str {
        let mood = self.0.replace(self.0.get() + self.1 % 2);
        &"abbabaabbaababba"[(self.1 + mood) % 16..]
    }
}

impl Clone for Fickle {
    fn clone(&self) -> Self {
        Self(self.0.clone(), self.1 * 7 + 1)
    }
}

dslcp_tests::ordered_by!(Fickle, |a, b| (a.1 ^ a.0.get() >> 6).cmp(&(b.1 ^ b.0.get() >> 6)));

impl LexKey for Fickle {}

fn keys_that_change_or_lend_or_clone_wrongly_do_no_harm<D: ComparisonDriven>() {
    let (mood, live) = (Rc::new(Cell::new(0)), Fragile::live());
    let mut map = Map::<Fickle, _, D>::new();
    for turn in 0..3000 {
        let (key, text) = (Fickle(mood.clone(), turn * 37 % 1000), &"abbabaab"[turn % 8..]);
        panic_of(|| match turn % 50 {
            0 => {
                map = Map::from_iter(map.iter().map(|(key, _)| (Fickle(mood.clone(), key.1 % 1000), Fragile::new(0))))
                    .clone()
            }
            1 => drop(map.remove(text)),
            2 => _ = map.prefixes(text).count() + map.prefix_mut(text).count(),
            3 => _ = map.longest_match(text).map(|(.., shared)| shared + map.rank(text)),
            4 => map = std::mem::take(&mut map).split_off(&text[..1]),
            _ => drop(map.insert(key, Fragile::new(0))),
        });
        assert_eq!((Fragile::live() - live, map.len()), (map.values().count(), map.keys().rev().count()));
    }
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, LexKey)]
struct Scope {
    name: String,
    outer: Option<Box<Scope>>,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, LexKey)]
struct Chain<T>(Option<Box<(Chain<T>, T)>>, Vec<Self>);

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, LexKey)]
struct Even(u8, Option<Rc<Odd>>);

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, LexKey)]
struct Odd(Even, String);

fn a_key_may_contain_itself<D: ComparisonDriven>() {
    fn sorts_as_std<K: LexKey + Clone, D: ComparisonDriven>(key: impl Fn(&[u8]) -> K) {
        let keys = Vec::from_iter((0..600u32).map(|number| key(&format!("{:o}", number * 7 % 500).into_bytes())));
        let mut set = Set::<K, D>::new();
        set.extend(keys.iter().cloned());
        set.check_invariants();
        assert!(set.iter().eq(BTreeSet::from_iter(&keys)));
    }
    let scope = |outer: Option<Scope>, &name: &u8| Some(Scope { name: name.to_string(), outer: outer.map(Box::new) });
    sorts_as_std::<_, D>(|names| (names.iter().fold(None, scope), names.len()));
    let link = |rest, &name: &u8| Chain(Some(Box::new((rest, name))), vec![]);
    sorts_as_std::<_, D>(|names| names.iter().fold(Chain(None, vec![]), link));
    sorts_as_std::<_, D>(|names| {
        names.iter().fold(Even(0, None), |rest, &name| Even(name, Some(Odd(rest, "x".into()).into())))
    });
}

dslcp_tests::on_every_structure!(
    a_padded_key_is_found_by_its_text,
    a_derived_key_with_another_order_is_reported,
    keys_that_change_or_lend_or_clone_wrongly_do_no_harm,
    a_key_may_contain_itself,
);
