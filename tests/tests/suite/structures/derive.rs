//! What the derive accepts, and what it says to what it does not.

use std::borrow::Borrow;
use std::collections::{BTreeMap, BTreeSet};
use std::marker::PhantomData;

use dslcp::{Bis, LexKey, Proxy, StringKeyed, SuffixArray};
use dslcp_tests::instruments::{Counted, assert_panics};

macro_rules! assert_works {
    ($map:ident, $set:ident) => {
        let mut map = $map::from([("b", 2), ("a", 1)]);
        assert_eq!((map.insert("c", 3), map.remove("a"), map.get("b")), (None, Some(1), Some(&2)));
        map.check_invariants();
        assert!($set::from(["a"]).contains("a"));
    };
}

mod renamed {
    pub use dslcp as strings;
}

/// Every option at once, on an enum with a lifetime, a where clause, and defaults.
#[derive(renamed::strings::StringKeyed)]
#[string_keyed(crate = renamed::strings, new = empty, insert = add, get = find)]
#[string_keyed(remove = Delete::delete, self_adjusting, map = Lookup, set = Members)]
enum Lazy<'a, Key, Value, Extra = Vec<Key>, const WIDTH: usize = 4>
where
    Key: Ord + Clone + Default,
{
    Empty(PhantomData<&'a Extra>),
    Full(BTreeMap<Key, Value>),
}

trait Delete<K> {
    fn delete(&mut self, key: &K);
}

impl<K: Ord + Clone + Default, V, X, const WIDTH: usize> Lazy<'_, K, V, X, WIDTH> {
    fn empty() -> Self {
        Self::Empty(PhantomData)
    }

    fn add(&mut self, key: K, value: V) -> Result<usize, V> {
        match self {
            Self::Empty(_) => *self = Self::Full(BTreeMap::from([(key, value)])),
            Self::Full(map) => return map.insert(key, value).map_or(Ok(WIDTH), Err),
        }
        Ok(WIDTH)
    }

    fn find(&mut self, key: &K) -> Option<&mut V> {
        if let Self::Full(map) = self { map.get_mut(key) } else { None }
    }
}

impl<K: Ord + Clone + Default, V> Delete<K> for Lazy<'_, K, V> {
    fn delete(&mut self, key: &K) {
        if let Self::Full(map) = self {
            map.remove(key);
        }
    }
}

#[derive(StringKeyed)]
#[string_keyed(transparent, get = contains, remove = take, new = default)]
struct Named<const UNUSED: usize = 1, T = u8> {
    keys: BTreeSet<T>,
}

#[test]
fn every_option() {
    assert_works!(Lookup, Members);
    assert_works!(NamedMap, NamedSet);
    assert_eq!(SuffixArray::with::<Lazy<_, _>>(b"banana").positions(), [5, 3, 1, 0, 4, 2]);
    assert_eq!(Bis::<u8, Named<1, Proxy>>::from(b"banana".to_vec()).count("an"), 2);
}

#[test]
fn inside_a_function_and_a_macro() {
    macro_rules! wrap {
        ($name:ident, $inner:ident) => {
            #[derive(StringKeyed)]
            #[string_keyed(transparent)]
            struct $name<Key, Value>($inner<Key, Value>);
        };
    }
    wrap!(K, BTreeMap);
    assert_works!(KMap, KSet);
}

#[test]
fn a_structure_keeps_its_own_operations() {
    let map = dslcp_tests::foreign::StdMap::from([("car", 1), ("cat", 2), ("cow", 3)]);
    let above =
        map.with_probe("cas", |tree, probe| Vec::from_iter(tree.0.range(probe..).map(|(proxy, ())| proxy.handle())));
    assert!(above.into_iter().map(|handle| map.get_by_handle(handle).unwrap().1).eq(&[2, 3]));
    assert_eq!(map.with_structure(|tree| tree.0.len()), 3);
}

#[test]
fn each_mistake_gets_one_error() {
    trybuild::TestCases::new().compile_fail("tests/compile_fail/*.rs");
    for file in std::fs::read_dir("tests/compile_fail").unwrap().map(|file| file.unwrap().path()) {
        if file.extension().is_some_and(|extension| extension == "stderr") {
            let errors =
                std::fs::read_to_string(&file).unwrap().lines().filter(|line| line.starts_with("error")).count();
            assert_eq!(errors, 1, "{file:?}");
        }
    }
}

#[test]
fn probes_nest() {
    fn count<K: LexKey + Borrow<Q>, Q: LexKey + ?Sized>(keys: [K; 4], low: &Q, high: &Q) -> usize {
        let set = dslcp_tests::foreign::StdMap::from(keys.map(|key| (key, ())));
        set.with_probe(low, |_, low| set.with_probe(high, |tree, high| tree.0.range(low..high).count()))
    }
    assert_eq!(count(["a", "b", "c", "d"].map(String::from), "aa", "d"), 2);
    assert_eq!(count(["a", "b", "c", "d"].map(String::from), "aa", "ab"), 0);
    assert_eq!(count([1, 3, 5, 7].map(|number| vec![Counted(number)]), &[Counted(2)][..], &[Counted(6)]), 2);
    assert_eq!(count([1, 3, 5, 7].map(Counted), &Counted(0), &Counted(9)), 4);
    assert_panics("range start is greater", || count([1, 3, 5, 7].map(Counted), &Counted(9), &Counted(8)));

    let [map, other] = [(); 2].map(|()| dslcp::AvlMap::from([("b".to_owned(), ())]));
    map.with_probe("a", |_, outer| {
        assert!(map.with_structure(|tree| tree.iter().all(|(stored, ())| outer < stored)));
        assert_panics("different types", || map.with_probe(&"c".to_owned(), |_, inner| outer < inner));
        assert_panics("another map", || other.with_probe("c", |_, inner| outer < inner));
    });
}
