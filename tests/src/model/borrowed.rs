//! Keys whose borrowed form has other symbols than they do, against `BTreeSet` of that form.

use std::borrow::Borrow;
use std::collections::BTreeSet;
use std::ops::Bound::{Included, Unbounded};

use dslcp::{ComparisonDriven, LexKey, Set};

use super::lcp;
use crate::script::Script;

/// A key that is made from a text, and lends that text out.
pub trait Lender: LexKey + Borrow<str> + Clone {
    /// The longest text that it can hold.
    const CAPACITY: usize = usize::MAX;

    /// The key of `text`, which has only letters.
    fn of(text: &str) -> Self;
}

/// Filled up with zeros, so that only a full one is as long as its text.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, LexKey)]
pub struct Padded<const N: usize>(pub [u8; N]);

/// Ends in spaces, of which some keys have none.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, LexKey)]
pub struct Trimmed(String);

/// Lends out one field, which decides the others.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, LexKey)]
pub struct Part {
    kind: u8,
    name: String,
    len: usize,
}

/// As long as its text, but with other bytes.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, LexKey)]
pub struct Shouted(String, String);

/// One symbol that lends out many.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Opaque(pub String);

impl LexKey for Opaque {}

impl<const N: usize> Borrow<str> for Padded<N> {
    fn borrow(&self) -> &str {
        str::from_utf8(&self.0).expect("it was made from a text").trim_end_matches('\0')
    }
}

impl<const N: usize> Lender for Padded<N> {
    const CAPACITY: usize = N;

    fn of(text: &str) -> Self {
        Self(std::array::from_fn(|at| text.as_bytes().get(at).copied().unwrap_or(0)))
    }
}

macro_rules! lenders {
    ($($type:ty: |$text:ident| $make:expr, |$key:ident| $lend:expr;)*) => {$(
        impl Borrow<str> for $type {
            fn borrow(&self) -> &str {
                let $key = self;
                $lend
            }
        }

        impl Lender for $type {
            fn of($text: &str) -> Self {
                $make
            }
        }
    )*};
}

lenders! {
    Trimmed: |text| Self(text.to_owned() + &" ".repeat(text.len() % 3)), |key| key.0.trim_end();
    Part: |text| Self { kind: 7, name: text.into(), len: text.len() }, |key| &key.name;
    Shouted: |text| Self(text.to_uppercase(), text.into()), |key| &key.1;
    Opaque: |text| Self(text.into()), |key| &key.0;
}

/// Runs the operations that `bytes` encode, on the key type that the first of them chooses.
pub fn run<D: ComparisonDriven>(bytes: &[u8]) {
    let runs =
        [run_on::<Padded<6>, D>, run_on::<Trimmed, D>, run_on::<Part, D>, run_on::<Shouted, D>, run_on::<Opaque, D>];
    runs[usize::from(bytes.first().copied().unwrap_or(0)) % runs.len()](bytes);
}

fn text<K: Lender>(script: &mut Script) -> String {
    (0..script.below(9).min(K::CAPACITY)).map(|_| char::from(b'a' + script.below(3) as u8)).collect()
}

fn run_on<K: Lender, D: ComparisonDriven>(bytes: &[u8]) {
    let (mut set, mut model, script) = (Set::<K, D>::new(), BTreeSet::new(), &mut Script::new(bytes));
    let lent = |key: &K| key.borrow().to_owned();
    while script.goes_on() {
        let query = &text::<K>(script)[..];
        match script.below(10) {
            0..3 => assert_eq!(set.insert(K::of(query)), model.insert(query.to_owned())),
            3 => {
                let mut fork = script.fork();
                let texts = Vec::from_iter((0..fork.below(300)).map(|_| text::<K>(&mut fork)));
                set.extend(texts.iter().map(|text| K::of(text)));
                model.extend(texts);
            }
            4 => assert_eq!(set.remove(query), model.remove(query)),
            5 => assert_eq!(set.remove_prefix(query), model.extract_if(.., |key| key.starts_with(query)).count()),
            6 => {
                assert!(set.prefix(query).map(lent).eq(model.iter().filter(|key| key.starts_with(query)).cloned()));
                assert!(set.prefixes(query).map(lent).eq(model.iter().filter(|key| query.starts_with(*key)).cloned()));
                let longest = model.iter().map(|key| lcp(key.as_bytes(), query.as_bytes())).max();
                assert_eq!(set.longest_match(query).map(|(_, shared)| shared), longest);
            }
            7 => {
                let range = (Included(query), Unbounded);
                assert!(set.range::<str, _>(range).map(lent).eq(model.range::<str, _>(range).cloned()));
                let mut tail = set.split_off(query);
                assert_eq!(tail.len(), model.range::<str, _>(range).count());
                set.append(&mut tail);
            }
            _ => {
                assert_eq!(set.get(query).map(lent).as_ref(), model.get(query));
                assert!(set.contains_many([query]).eq([model.contains(query)]));
            }
        }
    }
    set.check_invariants();
    assert!(set.iter().map(lent).eq(model));
}
