//! Every kind of key, against its own `Ord` and a spelling of its symbols.

use std::borrow::{Borrow, Cow};
use std::collections::{BTreeSet, VecDeque};
use std::ffi::{CString, OsStr, OsString};
use std::fmt::Debug;
use std::net::{IpAddr, Ipv4Addr};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

use dslcp::trees::Avl;
use dslcp::{Atom, ComparisonDriven, LexKey, Native, Set, StringSet};
use dslcp_tests::model::lcp;
use proptest::prelude::*;

use dslcp_tests::seeded::for_all;

fn check<K: LexKey + Clone + Debug, T: PartialEq>(keys: impl Strategy<Value = K>, symbols_of: impl Fn(&K) -> Vec<T>) {
    fn on<K: LexKey + Clone + Debug, T: PartialEq, D: ComparisonDriven>(keys: &[K], symbols_of: impl Fn(&K) -> Vec<T>) {
        let (stored, queries) = keys.split_at(keys.len() * 3 / 4);
        let (mut set, model) = (Set::<K, D>::new(), BTreeSet::from_iter(stored.iter().cloned()));
        set.extend(stored.iter().cloned());
        set.check_invariants();
        assert!(set.iter().eq(&model));
        for (a, b) in stored.iter().zip(stored.iter().rev()) {
            assert_eq!(
                set.lcp(set.handle(a).unwrap(), set.handle(b).unwrap()),
                lcp(&symbols_of(a), &symbols_of(b)),
                "{a:?} {b:?}"
            );
        }
        for query in queries {
            let symbols = symbols_of(query);
            assert_eq!(set.get(query), model.get(query));
            assert!(set.prefix(query).eq(model.iter().filter(|key| symbols_of(key).starts_with(&symbols))));
            assert!(set.prefixes(query).eq(model.iter().filter(|key| symbols.starts_with(&symbols_of(key)))));
            assert_eq!(
                set.longest_match(query).map(|(_, shared)| shared),
                model.iter().map(|key| lcp(&symbols_of(key), &symbols)).max()
            );
        }
    }
    for_all(12, prop::collection::vec(keys, 0..150), |keys| {
        on::<K, T, Native>(&keys, &symbols_of);
        on::<K, T, Avl>(&keys, &symbols_of);
    });
}

const TEXT: &str = "[abé]{0,5}";

fn whole<K: Clone>(key: &K) -> Vec<K> {
    vec![key.clone()]
}

/// The symbols of a string that is not the last field.
fn ended(text: &str) -> impl Iterator<Item = i64> {
    text.bytes().map(i64::from).chain([-1])
}

#[test]
fn strings_are_bytes() {
    check(TEXT, |key| key.bytes().collect());
    check(TEXT.prop_map(|key| CString::new(key).unwrap()), |key| key.as_bytes().to_vec());
    check(TEXT.prop_map(OsString::from), |key| key.as_encoded_bytes().to_vec());
}

#[test]
fn pointers_have_the_symbols_of_their_target() {
    check(TEXT.prop_map(|key| Arc::new(Rc::<str>::from(key).to_string().into_boxed_str())), |key| {
        key.bytes().collect()
    });
    check(TEXT.prop_map(|key| Rc::new(Cow::<str>::Owned(key))), |key| key.bytes().collect());
}

#[test]
fn sequences_are_elements() {
    check(prop::collection::vec(TEXT, 0..3), Vec::clone);
    check(prop::array::uniform3(0xFF..0x102u32), |key| key.to_vec());
    check(prop::collection::vec_deque(-1..2i8, 0..5), |key: &VecDeque<i8>| key.iter().copied().collect());
}

#[test]
fn paths_are_components() {
    check("[/.a!]{0,7}".prop_map(PathBuf::from), |key| key.components().map(|part| format!("{part:?}")).collect());
    let set = StringSet::from(["/usr/lib", "/usr/lib64", "/usr//lib/./x"].map(PathBuf::from));
    assert_eq!(set.prefix(Path::new("/usr/lib/")).len(), 2);
}

#[test]
fn scalars_are_one_symbol() {
    check(prop_oneof![-300..300i64, any::<i64>()], whole);
    check(prop_oneof![0..600u128, any::<u128>()], whole);
    check(any::<i8>(), whole);
    check(any::<char>(), whole);
    check(any::<(bool, ())>().prop_map(Atom), whole);
}

#[test]
fn addresses_are_octets() {
    let v4 = || prop::array::uniform4(0..2u8).prop_map(Ipv4Addr::from);
    check(v4(), |key| key.octets().to_vec());
    let either =
        (v4(), any::<bool>()).prop_map(|(v4, old)| if old { IpAddr::from(v4) } else { v4.to_ipv6_mapped().into() });
    check(either, |key| match key {
        IpAddr::V4(v4) => [&[4], &v4.octets()[..]].concat(),
        IpAddr::V6(v6) => [&[6], &v6.octets()[..]].concat(),
    });
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, LexKey)]
struct Record<T> {
    owner: String,
    kind: Kind,
    rest: T,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, LexKey)]
enum Kind {
    File,
    Folder,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, LexKey)]
struct Name(String);

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, LexKey)]
struct Unit;

#[test]
fn records_go_field_after_field() {
    check((TEXT, 0..2u8, TEXT), |(a, n, b)| ended(a).chain([i64::from(*n)]).chain(b.bytes().map(i64::from)).collect());
    check(("a{0,2}", "a{0,2}").prop_map(|pair| (pair, Unit)), |((a, b), _)| {
        ended(a).chain(ended(b)).chain([0]).collect()
    });
    check((prop::option::of("a{0,2}"), 0..3u8), |(text, n)| {
        let marker = text.as_ref().map_or(vec![-2, -1], |text| [-3].into_iter().chain(ended(text)).collect());
        [marker, vec![i64::from(*n)]].concat()
    });
    check(TEXT.prop_map(Name), |key| key.0.bytes().collect());
    let record = |(owner, file, rest)| Record { owner, kind: if file { Kind::File } else { Kind::Folder }, rest };
    check(("a{0,2}", any::<bool>(), TEXT).prop_map(record), |key| {
        ended(&key.owner).chain([key.kind as i64]).chain(key.rest.bytes().map(i64::from)).collect()
    });
}

/// One symbol that lends out many.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Opaque(String);

impl LexKey for Opaque {}

impl Borrow<str> for Opaque {
    fn borrow(&self) -> &str {
        &self.0
    }
}

impl Borrow<str> for Name {
    fn borrow(&self) -> &str {
        &self.0
    }
}

#[test]
fn a_borrowed_form_may_have_other_symbols() {
    fn on<K: LexKey + Borrow<str>, D: ComparisonDriven>(keys: &[String], query: &str, wrap: fn(String) -> K) {
        let (mut set, model) = (Set::<K, D>::from_iter(keys.iter().cloned().map(wrap)), BTreeSet::from_iter(keys));
        assert!(
            set.prefix(query).map(K::borrow).eq(model.iter().filter(|key| key.starts_with(query)).map(|key| &key[..]))
        );
        assert!(
            set.prefixes(query)
                .map(K::borrow)
                .eq(model.iter().filter(|key| query.starts_with(&key[..])).map(|key| &key[..]))
        );
        assert_eq!(set.remove(query), keys.iter().any(|key| key == query));
        set.check_invariants();
    }
    for_all(64, (prop::collection::vec(TEXT, 0..100), TEXT), |(keys, query)| {
        on::<_, Native>(&keys, &query, Opaque);
        on::<_, Avl>(&keys, &query, Opaque);
        on::<_, Native>(&keys, &query, Name);
    });
    assert!(StringSet::from([OsString::from("a")]).contains(OsStr::new("a")));
}

#[test]
fn both_versions_of_compact_str_are_keys() {
    assert!(dslcp::StringSet::from([compact_str::CompactString::new("a")]).contains("a"));
    assert!(dslcp::StringSet::from([compact_str_0_9::CompactString::new("a")]).contains("a"));
}

#[test]
fn components_are_ordered_as_what_they_have_left() {
    let mut rest = std::path::Path::new(if cfg!(windows) { r"a\C:" } else { "a/./C:" }).components();
    rest.next();
    let keys = [std::path::Path::new("C:").components(), rest];
    assert_eq!(dslcp::StringSet::from(keys.clone()).len(), std::collections::BTreeSet::from(keys).len());
}

#[test]
fn a_packed_struct_is_a_key() {
    #[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, dslcp::LexKey)]
    #[repr(C, packed)]
    struct Row<T>(u8, T, &'static str);

    #[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, dslcp::LexKey)]
    #[repr(C, packed(2))]
    struct Name(&'static str);

    let rows = dslcp::StringSet::from_iter((0..1000u64).map(|number| Row((number % 4) as u8, number, "row")));
    assert!(rows.contains(&Row(1, 5, "row")) && !rows.contains(&Row(2, 5, "row")));
    assert_eq!((rows.leading((&3,)).len(), rows.leading((&3, &7)).len()), (250, 1));
    assert_eq!(dslcp::StringSet::from(["car", "cat", "dog"].map(Name)).prefix(&Name("ca")).len(), 2);
}
