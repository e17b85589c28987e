//! The ways to make a type a key, and queries by leading fields.

use std::borrow::Borrow;
use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::fmt::Debug;
use std::path::{Component, Path, PathBuf};
use std::pin::Pin;

use dslcp::__private::Form;
use dslcp::{Atom, AvlMap, KeyAs, LexKey, StringMap, StringSet};
use dslcp_tests::instruments::{Hazard, assert_panics};
use dslcp_tests::model::borrowed::{self, Lender};

fn form<K: LexKey + ?Sized>() -> Form {
    K::__form(16)
}

/// Asserts that keys made from texts are searched as `form` says, and answer as those texts do.
fn acts_as_text<K: LexKey + Borrow<Q> + Debug, Q: LexKey + ?Sized>(make: fn(&str) -> K, lend: fn(&str) -> &Q) {
    assert_eq!((form::<K>(), K::__lends::<Q>()), (form::<Q>(), true));
    let texts = Vec::from_iter((0..1500).map(|number| format!("{}/{}", number * 7 % 30, number * 11 % 1500)));
    for len in [5, 1500] {
        let (mut set, model) = (StringSet::new(), BTreeSet::from_iter(&texts[..len]));
        texts[..len].iter().for_each(|text| assert!(set.insert(make(text))));
        set.check_invariants();
        assert!(texts.iter().all(|text| set.contains(lend(text)) == model.contains(text)));
        assert_eq!(set.prefix(lend("7/")).len(), model.iter().filter(|text| text.starts_with("7/")).count());
        assert_eq!(set.longest_prefix(lend("7/11/x")), Some(&make("7/11")));
    }
}

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, LexKey)]
#[lex_key(borrow = str)]
struct Padded([u8; 8]);

impl Borrow<str> for Padded {
    fn borrow(&self) -> &str {
        Hazard::Closure.pass();
        str::from_utf8(&self.0).unwrap().trim_end_matches('\0')
    }
}

fn padded(text: &str) -> Padded {
    Padded(std::array::from_fn(|at| text.as_bytes().get(at).copied().unwrap_or(0)))
}

/// Its field is no key, and it is generic.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, LexKey)]
#[lex_key(borrow = [T])]
struct Row<T: Ord>(Theirs<Vec<T>>);

#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Theirs<T>(T);

impl<T: Ord> Borrow<[T]> for Row<T> {
    fn borrow(&self) -> &[T] {
        &self.0.0
    }
}

impl Borrow<str> for Theirs<String> {
    fn borrow(&self) -> &str {
        &self.0
    }
}

#[test]
fn a_key_may_take_the_symbols_of_its_borrowed_form() {
    acts_as_text(padded, |text| text);
    acts_as_text::<_, [u8]>(|text| Row(Theirs(text.as_bytes().to_vec())), str::as_bytes);
    acts_as_text::<_, str>(|text| KeyAs::<_, str>::new(Theirs(text.to_owned())), |text| text);
}

#[test]
fn key_as_has_the_traits_of_its_key() {
    let key = KeyAs::<String, str>::from("cat".to_owned());
    assert_eq!(format!("{key} {key:?} {}", serde_json::to_string(&key).unwrap()), r#"cat "cat" "cat""#);
    assert!(std::collections::HashSet::from([key.clone()]).contains("cat") && KeyAs::default() < key);
    assert_eq!(serde_json::from_str::<KeyAs<String, str>>(r#""cat""#).unwrap().into_inner(), *key);
}

#[test]
fn a_borrowed_form_that_sorts_otherwise_is_reported() {
    #[derive(PartialEq, Eq, PartialOrd, Ord, LexKey)]
    #[lex_key(borrow = str)]
    struct Ranked(u8, &'static str);

    impl Borrow<str> for Ranked {
        fn borrow(&self) -> &str {
            self.1
        }
    }
    if cfg!(debug_assertions) {
        assert_panics("must sort exactly as `Q`", || StringSet::from([Ranked(1, "b"), Ranked(2, "a")]));
    }
}

#[test]
fn a_borrow_that_panics_leaves_the_map_whole() {
    let key = |number: usize| padded(&format!("{:04}", number * 389 % 1000));
    let mut set = StringSet::new();
    for number in 0..1000 {
        // A panic goes no further if it strikes while a head is noted. The key is then in the set.
        let returned = (0..).find(|&turn| Hazard::Closure.strike_quietly(turn, || assert!(set.insert(key(number)))));
        assert!(returned > Some(0));
    }
    set.check_invariants();
    assert!(set.len() == 1000 && (0..1000).all(|number| set.remove(&key(number))));
}

#[test]
fn other_crates_types_are_keys() {
    acts_as_text::<_, [u8]>(|text| bytes::Bytes::from(text.to_owned()), str::as_bytes);
    acts_as_text::<_, [u8]>(|text| bytes::BytesMut::from(text), str::as_bytes);
    acts_as_text::<_, camino::Utf8Path>(|text| camino::Utf8PathBuf::from(text), |text| camino::Utf8Path::new(text));
    acts_as_text::<_, str>(|text| compact_str::CompactString::from(text), |text| text);
    acts_as_text::<_, str>(|text| smol_str::SmolStr::from(text), |text| text);
    acts_as_text::<_, [u8]>(|text| smallvec::SmallVec::<[u8; 4]>::from_slice(text.as_bytes()), str::as_bytes);
    let ids = StringSet::from([1, 2, 1 << 100].map(uuid::Uuid::from_u128));
    assert_eq!(ids.longest_match(&uuid::Uuid::from_u128(3)).map(|(_, shared)| shared), Some(15));
    assert_eq!(form::<uuid::Uuid>(), Form::Flat);
}

#[derive(PartialEq, Eq, PartialOrd, Ord, LexKey)]
enum Tree<T> {
    Leaf(T),
    Fork(Box<Self>, Box<Self>),
}

#[derive(PartialEq, Eq, PartialOrd, Ord, LexKey)]
enum Shape {
    Named(String),
    Foreign(Theirs<u8>),
}

#[derive(PartialEq, Eq, PartialOrd, Ord, LexKey)]
enum Address<'a> {
    Host(&'a str, u16),
    Local { path: PathBuf },
}

#[derive(PartialEq, Eq, PartialOrd, Ord, LexKey)]
enum Never {}

#[test]
fn real_keys_have_digits() {
    type Sequences = (Vec<u64>, Vec<char>, Vec<&'static str>, Box<[String]>, [i8; 3]);
    type Scalars = (std::net::SocketAddr, std::time::Duration, std::num::NonZero<u8>, Reverse<u64>, Option<bool>);
    assert_eq!([form::<Sequences>(), form::<Scalars>(), form::<Object>(), form::<Path>()], [Form::Encoded; 4]);
    assert_eq!([form::<Address<'_>>(), form::<(u8, Address<'_>)>()], [Form::Guessed; 2]);
    assert_eq!([form::<Tree<u8>>(), form::<Shape>(), form::<Never>(), form::<Atom<String>>()], [Form::Opaque; 4]);
    assert_eq!(form::<Pin<Box<str>>>(), Form::Flat);
}

#[test]
fn an_enum_needs_no_keys_for_fields() {
    let leaf = |number| Box::new(Tree::Leaf(Theirs(number)));
    let trees = StringSet::from_iter((0..600).rev().map(|number| Tree::Fork(leaf(number % 20), leaf(number))));
    trees.check_invariants();
    assert!(StringSet::from([Shape::Foreign(Theirs(1)), Shape::Named("a".into())]).iter().is_sorted());
    assert!(StringSet::from([Address::Local { path: "a".into() }, Address::Host("a", 1)]).iter().is_sorted());
    assert_eq!(StringSet::from_iter(Path::new("/a/../b").components()).first(), Some(&Component::RootDir));
}

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, LexKey)]
pub struct Object {
    region: String,
    tenant: Tenant,
    name: PathBuf,
}

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, LexKey)]
struct Tenant(u32);

#[test]
fn leading_fields_are_borrowed_forms() {
    for count in [1, 200] {
        let names = ["e", "eu", "eu\0", "europe"]
            .into_iter()
            .flat_map(|region| (0..3 * count).map(move |number| (region, number)));
        let object = |(region, number): (&str, u32)| Object {
            region: region.into(),
            tenant: Tenant(number % 3),
            name: number.to_string().into(),
        };
        let mut objects = StringMap::from_iter(names.clone().map(|name| (object(name), 0)));
        let count = count as usize;
        assert_eq!([objects.leading(("eu",)).len(), objects.leading(("euro",)).len()], [3 * count, 0]);
        objects.leading_mut(("eu", &Tenant(1))).for_each(|(_, value)| *value = 1);
        assert_eq!(objects.values().sum::<usize>(), count);
        assert!(objects.leading(("eu", &Tenant(1), Path::new("1/"))).eq([(&object(("eu", 1)), &1)]));
        assert_eq!((objects.remove_leading(("eu",)), objects.len()), (3 * count, 9 * count));

        let tickers = names.map(|(region, number)| (Box::new((borrowed::Opaque(region.into()), number)), ()));
        assert_eq!(AvlMap::from_iter(tickers).leading(("eu",)).len(), 3 * count);
    }
    assert_eq!(StringSet::from([(1, "a", "b"), (2, "", "")]).leading((&1,)).len(), 1);
    // The text of a padded field has other digits than the field.
    let pad = borrowed::Padded::<4>::of;
    assert_eq!(
        StringSet::from_iter((0..900).map(|number| (pad(["F", "GE", "GEV"][number % 3]), number)))
            .leading(("GE",))
            .len(),
        300
    );
}
