//! Ordered collections for long keys, and text indexes with a worst-case bound for each symbol.
//!
//! A search tree on strings rereads shared prefixes at every comparison. This crate keeps the keys
//! in a list that knows the longest common prefix (lcp) of any two, so a search reads its key once.
//!
//! ```
//! use dslcp::StringMap as BTreeMap;
//!
//! let mut sizes = BTreeMap::new();
//! sizes.insert("/usr/share/doc/a.txt", 10);
//! sizes.insert("/usr/share/doc/b.txt", 20);
//! assert_eq!(sizes.prefix("/usr/share/").map(|(_, size)| size).sum::<u32>(), 30);
//! ```
//!
//! That list is the *DS-lcp list* of Amir et al. It serves as an *oracle*: a structure asks it how two keys compare, and
//! gets the answer in O(1) without reading them.
//!
//! # Your own structure
//!
//! | to | use |
//! |---|---|
//! | keep its values and methods | [`#[derive(StringKeyed)]`](macro@StringKeyed) with `wrapper`, and [`#[keyed_methods]`](macro@keyed_methods) |
//! | make a whole map of it | the same derive, or [`ComparisonDriven`] by hand, with [`Proxy`] and [`Sendable`] |
//! | compare long keys in O(1) anywhere | [`Interner`], [`Interned`] |
//!
//! # Maps and sets
//!
//! | to | use |
//! |---|---|
//! | replace `BTreeMap` or `BTreeSet` | [`StringMap`], [`StringSet`]; the methods are on [`Map`] and [`Set`] |
//! | do so with one of the five [`trees`] | [`AvlMap`], [`RedBlackMap`], [`TreapMap`], [`SplayMap`], [`FingerMap`], and their sets |
//! | make a type a key | [`LexKey`](trait@LexKey), [its derive](macro@LexKey), [`KeyAs`], [`Atom`] |
//! | name an entry, or query by first fields | [`Handle`], [`Leading`] |
//! | sort long keys | [`sort`] |
//!
//! # Text indexes
//!
//! | to | use | which gives |
//! |---|---|---|
//! | search a text as it is appended to | [`TextIndex`] | [`Occurrences`], [`Prediction`], [`Draft`], [`LimitError`] |
//! | search many documents, and draft from them | [`Corpus`] | [`Matches`], [`Prediction`], [`Draft`], [`Duplicate`], [`PushError`] |
//! | keep the suffixes of a growing text sorted | [`Bis`] | [`Occurrences`] |
//! | walk the suffix tree of a growing text | [`SuffixTree`] | [`Node`] |
//! | sort the suffixes of a finished text | [`SuffixArray`] | [`Bwt`] |
//!
//! *BIS* is the paper's *balanced indexing structure*: the suffixes of a text, in order, in a balanced tree. Each symbol
//! adds one suffix, in O(log n).
//!
//! # The oracle by itself
//!
//! | to | use | with |
//! |---|---|---|
//! | ask for the lcp of two keys | [`LcpList`] | [`Lcps`], [`InsertError`], [`InsertErrorKind`] |
//! | ask which of two entries comes first | [`OrderList`] | [`list`] |
//! | ask for a lowest common ancestor | [`LcaTree`] | [`RemoveLeafError`] |
//!
//! # Features
//!
//! None is on by default.
//!
//! - `serde` reads and writes maps and sets exactly as std's, text indexes as their symbols, and interned keys and wrappers
//!   as plain ones.
//! - `libsais` sorts whole texts somewhat faster, with the crate `libsais-rs`. That brings rayon, and a long build.
//! - `bytes` (version 1), `camino` (1), `compact_str` (0.9 and 0.10), `smallvec` (1), `smol_str` (0.3) and `uuid` (1)
//!   make the types of those crates keys, with the symbols of the string, path or slice that they hold.
//!
//! `dslcp-core` has one more, `portable`, which turns the vector instructions off. It is for testing the code that a machine
//! without them runs. To use it, depend on `dslcp-core` too.

#![cfg_attr(docsrs, feature(doc_cfg))]

#[doc(hidden)]
#[path = "macro_support/mod.rs"]
pub mod __private;
mod iterator;
mod lca;
pub mod map;
mod order;
#[cfg(feature = "serde")]
mod serde;
pub mod set;
mod text;
pub mod trees;

pub use dslcp_core::{
    Atom, ComparisonDriven, Handle, InsertError, InsertErrorKind, Interned, Interner, KeyAs, LcpList, Lcps, Leading,
    LexKey, Native, Proxy, Sendable, sort, vector_path,
};
/// Makes your type a key.
///
/// | on | its symbols are | it needs |
/// |---|---|---|
/// | a struct | those of each field in turn | fields that are [`LexKey`](trait@LexKey)s, and the derived `Ord` |
/// | an enum | one, the whole value | nothing; with the derived `Ord` and keys for fields it gets the fast search |
/// | any type, with `#[lex_key(borrow = Q)]` | those of its `Borrow<Q>` | an `Ord` that agrees with that of `Q` |
///
/// Debug builds check `Ord` as keys meet, and panic if it is not what the symbols need. If `dslcp` has
/// another name, add `#[lex_key(crate = path)]`.
///
/// ```
/// #[derive(PartialEq, Eq, PartialOrd, Ord, dslcp::LexKey)]
/// struct Object {
///     bucket: u32,
///     name: String,
/// }
///
/// let object = |name: &str| Object { bucket: 7, name: name.into() };
/// let objects = dslcp::StringSet::from([object("logs/1"), object("logs/2"), object("readme")]);
/// assert_eq!(objects.prefix(&object("logs/")).len(), 2);
/// assert_eq!(objects.leading((&7,)).len(), 3);
/// ```
///
/// ```
/// #[derive(PartialEq, Eq, PartialOrd, Ord, dslcp::LexKey)]
/// #[lex_key(borrow = str)]
/// struct Ticker([u8; 4]);
///
/// impl std::borrow::Borrow<str> for Ticker {
///     fn borrow(&self) -> &str {
///         str::from_utf8(&self.0).unwrap().trim_end_matches('\0')
///     }
/// }
///
/// let tickers = dslcp::StringSet::from([Ticker(*b"GE\0\0"), Ticker(*b"GOOG")]);
/// assert!(tickers.contains("GE") && tickers.prefix("G").len() == 2);
/// ```
///
pub use dslcp_derive::LexKey;
/// Gives a search structure over `K: Ord` fast string keys, without a change to its code.
///
/// # A wrapper, with the structure's own values and methods
///
/// `#[string_keyed(wrapper = Name)]` declares a struct with the generics and the visibility of the structure, whose
/// first type parameter is the key. It holds the structure over [`Interned`] keys and their [`Interner`], and derefs to
/// the structure. [`macro@keyed_methods`] gives it the structure's methods, and has an example.
///
/// The wrapper is `Default`, `Clone`, `Debug`, `Send` and `Sync` wherever the structure and the interner are.
/// `Name::interner(&wrapper)` gives the interner. These options go with `wrapper`:
///
/// | `#[string_keyed(wrapper = Name, ...)]` | meaning |
/// |---|---|
/// | `traits` | the wrapper has each trait below wherever the structure has it, on plain keys |
/// | `traits(IntoIterator, PartialEq)` | only those, which leaves the others for you to implement |
/// | `global` | every such wrapper uses the [global interner](Interner::global), so two that were made apart merge and stay quick |
/// | `crate = path` | `dslcp` was renamed or re-exported |
///
/// | trait | what the wrapper takes or gives |
/// |---|---|
/// | `IntoIterator`, for the wrapper and both references | items that are [shapes](macro@keyed_methods#with-plain), or a shape and a value |
/// | `FromIterator`, `Extend`, `From` an array or a `Vec` | the same. An item by reference is cloned. |
/// | `Index`, `IndexMut` | a reference to a key, a `usize`, or a range of those numbers. Any other index goes to `(*wrapper)[index]`. |
/// | `PartialEq`, `Eq`, `PartialOrd`, `Ord`, `Hash`, `Display` | the structure's answer |
/// | `Serialize`, `Deserialize`, with the feature `serde` | the form of the structure on plain keys. A wrapper that is read uses the global interner. |
///
/// The global interner needs keys that are `Send + Sync + 'static`.
///
/// # A whole map, from four methods
///
/// Without `wrapper`, on a struct or enum `Tree<K>` or `Tree<K, V>`, this implements [`ComparisonDriven`] for the
/// structure over [`Proxy`] keys, and declares `TreeMap<K, V>` and `TreeSet<K>`, which are a [`Map`]
/// and a [`Set`]. Further type or const parameters take their defaults. The map keeps the values outside the structure,
/// which gets `()` or a default value for each. So a structure that sums its values needs a wrapper.
///
/// ```
/// #[derive(dslcp::StringKeyed)]
/// struct Sorted<K>(Vec<K>);
///
/// impl<K: Ord> Sorted<K> {
///     fn new() -> Self {
///         Sorted(Vec::new())
///     }
///     fn insert(&mut self, key: K) {
///         self.0.insert(self.0.partition_point(|stored| *stored < key), key);
///     }
///     fn get(&self, key: &K) -> Option<usize> {
///         self.0.binary_search(key).ok()
///     }
///     fn remove(&mut self, key: &K) -> Option<K> {
///         self.get(key).map(|index| self.0.remove(index))
///     }
/// }
///
/// let routes = SortedMap::from([("/", 1), ("/docs/", 2)]);
/// assert_eq!(routes["/docs/"], 2);
/// ```
///
/// `insert` may also take a value, and each method may return anything. If `insert` and `remove` take
/// `&self` and return the next version, as in a persistent tree, that version is kept.
///
/// | `#[string_keyed(...)]` | meaning |
/// |---|---|
/// | `new = f`, `insert = f`, `get = f`, `remove = f` | that method has another name, or comes from a trait |
/// | `self_adjusting` | `get` takes `&mut self`; the map's `get` still takes `&self` |
/// | `keeps_removed` | it may compare a key after removing it, as a B+-tree does its separators |
/// | `transparent` | a newtype around another crate's structure: call the methods of its one field |
/// | `map = Name`, `set = Name` | other names for the aliases |
/// | `crate = path` | `dslcp` was renamed or re-exported |
///
pub use dslcp_derive::StringKeyed;
/// Gives a [wrapper](macro@StringKeyed) the methods and constants of an inherent `impl` block, which stays as it is.
///
/// The wrapper interns each key that it is given, so the structure compares only [`Interned`] keys, at O(1) each.
/// An operation with T(n) comparisons then takes O(T(n) + log n + |key|).
///
/// ```
/// #[derive(dslcp::StringKeyed)]
/// #[string_keyed(wrapper = Queue)]
/// struct Sorted<K>(Vec<K>);
///
/// #[dslcp::keyed_methods(Queue, plain)]
/// impl<K: Ord> Sorted<K> {
///     const fn new() -> Self {
///         Sorted(Vec::new())
///     }
///     fn push(&mut self, key: K) {
///         self.0.insert(self.0.partition_point(|stored| *stored < key), key);
///     }
///     fn pop(&mut self) -> Option<K> {
///         self.0.pop()
///     }
/// }
///
/// #[dslcp::keyed_methods(Queue)]
/// impl<K: Ord> Sorted<K> {
///     fn peek(&self) -> Option<&K> {
///         self.0.last()
///     }
/// }
///
/// let mut jobs = Queue::new();
/// jobs.push("eu/paris".to_owned());
/// let interned: &dslcp::Interned<String> = jobs.peek().unwrap();
/// assert_eq!(interned.len(), 8);
/// assert_eq!(jobs.pop(), Some("eu/paris".to_owned()));
/// ```
///
/// # With `plain`
///
/// A method keeps its signature, on plain keys. Its bounds grow by [`LexKey`](trait@LexKey), and by `Clone` or `ToOwned`
/// where a key must be copied. A *shape* is `K` or `&K`, or `&Q` where `K: Borrow<Q>`, alone or inside tuples, arrays,
/// `Option`, `Bound`, `Vec` and std's range structs.
///
/// | in the structure's signature | the wrapper |
/// |---|---|
/// | a parameter that is a shape, a shared reference to one, or a slice of them | interns it |
/// | one bounded by `RangeBounds`, `IntoIterator`, `Iterator`, `Into` or `Borrow` of a shape | the same |
/// | a query `&Q` where `Q: PartialOrd<K>` | the same, if `K` can be borrowed as `Q` |
/// | a closure whose parameters are shapes | gives it plain keys, and interns those that it returns |
/// | a result that is a shape, also inside a `Result` or an alias such as `io::Result` | gives plain keys. An owned key is moved out, or cloned if it is shared. |
/// | a result `impl Iterator` or one of its kin | the same traits, with plain keys in its items |
/// | a named result with `K` in it, from a method whose name starts with `iter`, `into_iter`, `keys`, `into_keys`, `drain` or `range` | an adapter that gives plain keys, has the original's iterator traits, and derefs to it |
/// | `Self` in any of these places, a parameter `&Self`, `&mut Self`, `Box<Self>` or `Pin<&mut Self>`, a constant of type `Self` | the wrapper |
/// | a result `&Self` or `&mut Self` of a method that ends with `self` | the wrapper, so that calls can be chained |
/// | a `const fn` that has no key to convert and no wrapper to take apart | stays `const` |
/// | anything else | as without `plain` |
///
/// An item such as `&Range<K>` has no plain value to lead to, and passes through the adapter as it is. A method whose
/// iterator yields a type of your own belongs in a block without `plain`, and the error at its call says so.
///
/// A query may share its lifetime with the result, as in `fn floor<'a>(&'a self, key: &'a K) -> &'a K`. The wrapper then
/// keeps it interned until the wrapper is next changed or dropped, and so holds memory for each distinct query. A range or
/// a slice that is kept so needs `K: Send + Sync + 'static`. If the result only borrows `self`, leave the query's lifetime
/// out, and nothing is kept.
///
/// # Without `plain`
///
/// Results have `Interned<K>` for `K`, which you can compare, or pass back as a query, in O(1).
///
/// | in the structure's signature | in the wrapper's |
/// |---|---|
/// | a parameter `K` | `K`, which is interned |
/// | `&K`, or `&Q` where `K: Borrow<Q>` | `&K`, `&Interned<K>`, or a borrowed form such as `&str`, `&[u8]` or `&Path` |
/// | either, in a tuple, `Option`, `Bound`, `Vec` or one of std's ranges | the same shape, of those |
/// | a parameter `Self`, `&Self` or `&mut Self` | the wrapper |
/// | a result `Self`, alone or in a tuple, `Option` or `Result` | the wrapper |
/// | any other use of `K` or `Self` | the same, with `Interned<K>` |
/// | a reference that the result may borrow, as an `impl Trait` without `use<..>` or a hidden lifetime may | the same, with `Interned<K>` |
///
/// # In both kinds of block
///
/// The structure gets the very key that the wrapper was given. Only where equal keys cannot differ, as with strings, may it
/// get an earlier one. Otherwise the first of several equal keys stays alive until they have all been dropped.
///
/// A query that is not stored is copied for the length of the call. A result shares the interner of the first wrapper among
/// the arguments, or else gets a new one. Keys of two interners compare rightly, at the cost of reading them.
///
/// A structure that needs `K: Copy` cannot be wrapped. A method named `interner`, and the methods of other traits, are
/// reached through the deref. A method that takes `self: Rc<Self>`, and one that a macro writes inside the block, cannot be
/// forwarded. If `dslcp` has another name, add `crate = path`.
///
pub use dslcp_derive::keyed_methods;
pub use lca::{LcaTree, RemoveLeafError};
pub use map::Map;
pub use order::OrderList;
pub use set::Set;
pub use text::{
    Bis, Bwt, Corpus, Draft, Duplicate, LimitError, Matches, Node, Occurrences, Prediction, PushError, SuffixArray,
    SuffixTree, TextIndex,
};
pub use trees::avl::{AvlMap, AvlSet};
pub use trees::finger::{FingerMap, FingerSet};
pub use trees::red_black::{RedBlackMap, RedBlackSet};
pub use trees::splay::{SplayMap, SplaySet};
pub use trees::treap::{TreapMap, TreapSet};

/// The iterators of an [`LcpList`] and of an [`OrderList`].
pub mod list {
    pub use dslcp_core::{IntoIter, Iter};
}

/// The map to take by default: a drop-in `BTreeMap` that is searched by the DS-lcp list's own tree.
pub type StringMap<K, V> = Map<K, V, Native>;

/// The set to take by default: a drop-in `BTreeSet` that is searched by the DS-lcp list's own tree.
pub type StringSet<K> = Set<K, Native>;
