//! The signatures that a wrapper must cope with.

use std::borrow::Borrow;
use std::collections::BTreeMap;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::io;
use std::marker::PhantomData;
use std::ops::{self, Bound, RangeBounds};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::task::{Context, Poll, Waker};

use dslcp::{Interned, LexKey, StringKeyed, keyed_methods};

mod renamed {
    pub use dslcp as strings;
}

#[derive(Clone, Debug, renamed::strings::StringKeyed)]
#[string_keyed(crate = renamed::strings, wrapper = Table)]
struct Plain<'a, Name: Ord = String, Value = u32, Spare: ?Sized = Vec<Name>>
where
    Value: 'a,
{
    map: BTreeMap<Name, Value>,
    finger: Option<&'a Name>,
    spare: PhantomData<Spare>,
}

trait Weighed {
    type Weight;

    fn weight(&self) -> Self::Weight;
}

impl<T: Display> Weighed for T {
    type Weight = usize;

    fn weight(&self) -> usize {
        self.to_string().len()
    }
}

#[renamed::strings::keyed_methods(self::Table, crate = renamed::strings)]
impl<'a, K: Ord, V> Plain<'a, K, V> {
    const EMPTY: Self = Self { map: BTreeMap::new(), finger: None, spare: PhantomData };
    #[cfg(any())]
    const ABSENT: Missing = 1;

    fn of(entries: Vec<(K, V)>) -> io::Result<Self> {
        Ok(Self { map: entries.into_iter().collect(), ..Self::EMPTY })
    }

    #[cfg(any())]
    fn put(&mut self, _: Missing) {}

    /// The other `put` does not exist.
    #[cfg(not(any()))]
    #[inline(never)]
    fn put(&mut self, (key, value): (K, V), #[cfg(any())] absent: K, mut _unused: Option<K>, _: &K) {
        self.map.insert(key, value);
    }

    fn interner(&self) -> &'static str {
        "the structure's"
    }

    fn point_at(&mut self, key: &'a K) {
        self.finger = Some(key);
    }

    fn take<Q>(&mut self, key: &Q) -> Option<(K, V)>
    where
        K: Borrow<Q> + Hash,
        Q: ?Sized + Ord + Hash + Debug,
    {
        self.map.remove_entry(key)
    }

    fn has<'q>(&'q self, key: &'q K) -> bool {
        self.map.contains_key(key)
    }

    fn key_or<'q>(&'q self, key: &'q K) -> &'q K {
        self.map.keys().next().unwrap_or(key)
    }

    fn after(&self, key: &K) -> impl Iterator<Item = &V> {
        self.map.iter().filter(move |(stored, _)| *stored > key).map(|(_, value)| value)
    }

    fn count(&self, range: impl RangeBounds<K>) -> usize {
        self.map.range(range).count()
    }

    fn count_all<Q: Ord + ?Sized>(
        &self,
        a: (Bound<&Q>, Bound<&Q>),
        b: ops::RangeTo<K>,
        c: std::ops::RangeFrom<&K>,
    ) -> [usize; 3]
    where
        K: Borrow<Q>,
    {
        [self.map.range::<Q, _>(a).count(), self.count(b), self.count(c)]
    }

    fn visit<Q: Ord + ?Sized, R>(&self, key: &Q, visit: impl FnOnce(&Q, Option<&V>) -> R) -> R
    where
        K: Borrow<Q>,
    {
        visit(key, self.map.get(key))
    }

    fn weights<C: FromIterator<K::Weight>, const SKIP: usize>(&self) -> C
    where
        K: Weighed,
    {
        self.map.keys().skip(SKIP).map(K::weight).collect()
    }

    fn shared(self: Rc<Self>) -> usize {
        self.map.len()
    }

    #[allow(clippy::needless_arbitrary_self_type)]
    fn merged(mut self: Self, others: Vec<Self>) -> Option<(usize, Result<Self, K>)>
    where
        Self: Sized,
    {
        self.map.extend(others.into_iter().flat_map(|other| other.map));
        Some((self.map.len(), Ok(self)))
    }

    fn mapped<W>(self, change: fn(V) -> W) -> Plain<'a, K, W> {
        Plain { map: self.map.into_iter().map(|(key, value)| (key, change(value))).collect(), ..Plain::EMPTY }
    }

    async fn fetch(&self, key: &K) -> Option<&V> {
        self.map.get(key)
    }

    /// # Safety
    ///
    /// The key must be there.
    #[allow(unsafe_code)]
    #[deprecated]
    unsafe fn unchecked(&self, r#in: &K) -> &V {
        &self.map[r#in]
    }

    fn first_or_default(&self) -> K
    where
        K: Default + Clone,
    {
        self.map.keys().next().cloned().unwrap_or_default()
    }
}

#[keyed_methods(Table)]
impl<K: Ord> Plain<'_, K, u32> {
    fn total(&self, _: &Self) -> u32 {
        self.map.values().sum()
    }
}

fn table() -> Table<'static> {
    Table::of(vec![("a".into(), 1), ("bb".into(), 2)]).unwrap()
}

#[test]
fn keys_and_queries_in_every_position() {
    let mut table = table();
    table.put(("ccc".into(), 3), None, "unused");
    assert!(table.has("ccc") && table.has(&"a".to_owned()) && table.has(&&"a".to_owned()) && !table.has("b"));
    assert_eq!(table.count_all((Bound::Excluded("a"), Bound::Unbounded), .."b".into(), "c"..), [2, 1, 1]);
    let (key, value): (Interned<String>, u32) = table.take::<str>("bb").unwrap();
    assert!(value == 2 && !table.has(&key));
    let fetched = std::pin::pin!(table.fetch("a")).poll(&mut Context::from_waker(Waker::noop()));
    assert_eq!(fetched, Poll::Ready(Some(&1)));
    #[allow(deprecated, unsafe_code)]
    // SAFETY: The key is there.
    let unchecked = unsafe { table.unchecked("ccc") };
    assert_eq!((unchecked, table.total(&table)), (&3, 4));
}

#[test]
fn what_is_not_converted_takes_interned_keys() {
    let b = Table::interner(&table()).intern_ref("b");
    let mut table: Table = table();
    table.point_at(&b);
    assert_eq!((table.key_or(&b).as_str(), table.after(&b).sum::<u32>(), table.count(..&b)), ("a", 2, 1));
    assert_eq!(table.visit("bb", |key, value| (key.len(), value.copied())), (2, Some(2)));
    assert_eq!((table.weights::<Vec<_>, 1>(), table.interner()), (vec![2], "the structure's"));
    assert_eq!(Table::shared(Rc::new((*table).clone())), 2);
    let (len, merged) = table.clone().merged(vec![Table::<String, u32>::EMPTY]).unwrap();
    assert_eq!(format!("{len} {:?}", merged.unwrap().mapped(|value| value > 1).map), r#"2 {"a": false, "bb": true}"#);
    assert_eq!(Plain::<u8, u8>::EMPTY.first_or_default(), 0);
}

#[test]
fn borrowed_forms() {
    fn has<K: LexKey + Borrow<Q>, Q: LexKey + ToOwned<Owned = K> + ?Sized>(key: K, query: &Q) -> bool {
        Table::of(vec![(key, ())]).unwrap().has(query)
    }
    assert!(has(PathBuf::from("a/b"), Path::new("a//b")) && has(vec![1, 2], &[1, 2][..]) && has((1, 'a'), &(1, 'a')));
    assert!(Table::<u64, ()>::of(vec![(7, ())]).unwrap().has(&7));
    assert!(Table::<Rc<str>, ()>::of(vec![("a".into(), ())]).unwrap().has("a"));
}

/// A structure with its own `Range`, made by a macro, whose first parameter is a constant.
mod own_range {
    pub struct Range<K>(pub K, pub K);

    macro_rules! declare {
        ($key:ident, $range:ty) => {
            #[derive(Default, dslcp::StringKeyed)]
            #[string_keyed(wrapper = Wrapped)]
            pub struct Ranges<const MOST: usize, $key>(Vec<$range>);

            #[dslcp::keyed_methods(Wrapped)]
            impl<const MOST: usize, $key: Ord> Ranges<MOST, $key> {
                pub fn with(range: $range) -> Self {
                    Self(vec![range])
                }

                pub fn covers(&self, key: &$key) -> bool {
                    self.0.iter().take(MOST).any(|range| range.0 <= *key && *key < range.1)
                }
            }
        };
    }

    declare!(Point, Range<Point>);
}

#[test]
fn a_range_that_is_not_stds_is_left_as_it_is() {
    let names = dslcp::Interner::new();
    let ranges = own_range::Wrapped::<1, String>::with(own_range::Range(names.intern_ref("a"), names.intern_ref("c")));
    assert!(ranges.covers("b") && !ranges.covers("c"));
}

#[test]
fn a_wrapper_has_the_traits_of_its_structure() {
    #[derive(StringKeyed)]
    #[string_keyed(wrapper = Names)]
    struct Keys<K>(Vec<K>);

    impl<K> Default for Keys<K> {
        fn default() -> Self {
            Self(Vec::new())
        }
    }

    fn is_thread_safe(_: &(impl Send + Sync)) {}
    let mut names = Names::<String>::default();
    let key = Names::interner(&names).intern_ref("a");
    names.0.push(key);
    is_thread_safe(&names);
    assert_eq!(format!("{:?}", table()), format!("{:?}", *table()));
}

/// Parameters that share their names with associated types, and results that hide a lifetime.
mod names {
    pub trait Table {
        type Item;
    }

    impl Table for () {
        type Item = u8;
    }

    pub struct View<'a, Item>(pub &'a Item);

    pub struct Copied<Item>(pub Item);

    macro_rules! list {
        ($item:ty) => { Vec<$item> };
    }

    #[derive(Default, dslcp::StringKeyed)]
    #[string_keyed(wrapper = Wrapped)]
    pub struct Items<Item>(Vec<Item>);

    #[dslcp::keyed_methods(Wrapped)]
    #[allow(mismatched_lifetime_syntaxes)]
    impl<Item: Ord + Clone> Items<Item> {
        pub fn of(item: Item) -> Items<Item> {
            Self(vec![item])
        }

        pub fn iter(&self) -> impl Iterator<Item = &Item> {
            self.0.iter()
        }

        pub fn listed<T: Table<Item = u8>>(&self, _: T) -> list!(Item) {
            self.0.clone()
        }

        pub fn view(item: &Item) -> View<Item> {
            View(item)
        }

        pub fn view_if(item: Option<&Item>) -> Option<View<Item>> {
            item.map(View)
        }

        pub fn copied(item: &Item) -> Copied<Item> {
            Copied(item.clone())
        }

        pub fn first_or<'a>(&'a self, item: &'a Item) -> View<Item> {
            View(self.0.first().unwrap_or(item))
        }

        pub fn last_or<'a>(&'a self, item: &'a Item) -> &Item {
            self.0.last().unwrap_or(item)
        }

        #[cfg(target_arch = "x86_64")]
        #[target_feature(enable = "sse2")]
        pub fn has(&self, item: &Item) -> bool {
            self.0.contains(item)
        }
    }
}

#[test]
fn a_parameter_may_share_its_name_with_an_associated_type() {
    let items = names::Wrapped::of("a".to_owned());
    assert!(items.iter().eq(&items.listed(())));
}

#[test]
fn a_result_may_hide_that_it_borrows_the_query() {
    type Items = names::Wrapped<String>;
    let items = Items::of("a".to_owned());
    let b = Items::interner(&items).intern_ref("b");
    assert_eq!((Items::view(&b).0, Items::view_if(Some(&b)).unwrap().0), (&b, &b));
    assert_eq!((items.first_or(&b).0.as_str(), items.last_or(&b).as_str()), ("a", "a"));
    assert_eq!(Items::copied("c").0.as_str(), "c");
}

#[cfg(target_arch = "x86_64")]
#[test]
#[allow(unsafe_code)]
fn a_method_keeps_its_target_features() {
    // SAFETY: Every x86-64 has SSE2.
    assert!(unsafe { names::Wrapped::of("a".to_owned()).has("a") });
}
