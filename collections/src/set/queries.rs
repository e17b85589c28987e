//! What a `BTreeSet` cannot answer. Each method is that of the map.

use std::borrow::Borrow;
use std::cmp::Ordering;

use super::{Prefixes, Range, Set, key};
use crate::trees::{Finger, Treap};
use crate::{ComparisonDriven, Handle, Leading, LexKey, Proxy};

impl<K: LexKey, D: ComparisonDriven> Set<K, D> {
    /// The keys that start with `prefix`, in order. Takes O(log n + |prefix|), then O(1) for each.
    ///
    /// ```
    /// let set = dslcp::StringSet::from(["car", "carpet", "cat"]);
    /// assert!(set.prefix("car").eq(&["car", "carpet"]));
    /// ```
    pub fn prefix<Q: LexKey + ?Sized>(&self, prefix: &Q) -> Range<'_, K>
    where
        K: Borrow<Q>,
    {
        Range(self.map.prefix(prefix).0)
    }

    /// Removes the keys that start with `prefix` and returns how many there were, at the cost of
    /// [`Map::remove_prefix`](crate::Map::remove_prefix).
    ///
    /// ```
    /// let mut set = dslcp::StringSet::from(["car", "carpet", "cat"]);
    /// assert_eq!(set.remove_prefix("car"), 2);
    /// ```
    pub fn remove_prefix<Q: LexKey + ?Sized>(&mut self, prefix: &Q) -> usize
    where
        K: Borrow<Q>,
    {
        self.map.remove_prefix(prefix)
    }

    /// The keys whose first fields equal `fields`, in order, at the cost of
    /// [`Map::leading`](crate::Map::leading).
    ///
    /// ```
    /// let set = dslcp::StringSet::from([(7, "a"), (7, "b"), (8, "a")]);
    /// assert!(set.leading((&7,)).eq(&[(7, "a"), (7, "b")]));
    /// ```
    pub fn leading(&self, fields: impl Leading<K>) -> Range<'_, K> {
        Range(self.map.leading(fields).0)
    }

    /// Removes the keys whose first fields equal `fields` and returns how many there were, at the
    /// cost of [`Map::remove_leading`](crate::Map::remove_leading).
    ///
    /// ```
    /// let mut set = dslcp::StringSet::from([(7, "a"), (7, "b"), (8, "a")]);
    /// assert_eq!(set.remove_leading((&7,)), 2);
    /// ```
    pub fn remove_leading(&mut self, fields: impl Leading<K>) -> usize {
        self.map.remove_leading(fields)
    }

    /// The longest key that `query` starts with, at the cost of
    /// [`Map::longest_prefix`](crate::Map::longest_prefix).
    ///
    /// ```
    /// let set = dslcp::StringSet::from(["car", "carpet", "cat"]);
    /// assert_eq!(set.longest_prefix("carpenter"), Some(&"car"));
    /// ```
    pub fn longest_prefix<Q: LexKey + ?Sized>(&self, query: &Q) -> Option<&K>
    where
        K: Borrow<Q>,
    {
        self.map.longest_prefix(query).map(key)
    }

    /// All keys that `query` starts with, shortest first, at the cost of
    /// [`Map::prefixes`](crate::Map::prefixes).
    ///
    /// ```
    /// let set = dslcp::StringSet::from(["car", "carpet", "cat"]);
    /// assert!(set.prefixes("carpets").eq(&["car", "carpet"]));
    /// ```
    pub fn prefixes<Q: LexKey + ?Sized>(&self, query: &Q) -> Prefixes<'_, K>
    where
        K: Borrow<Q>,
    {
        Prefixes(self.map.prefixes(query))
    }

    /// A key that shares the most leading symbols with `query`, and how many, in O(log n + |query|).
    /// In a string that may be inside a character: round it down with [`str::floor_char_boundary`].
    ///
    /// ```
    /// let set = dslcp::StringSet::from(["car", "carpet", "cat"]);
    /// assert_eq!(set.longest_match("carpenter"), Some((&"carpet", 5)));
    /// ```
    pub fn longest_match<Q: LexKey + ?Sized>(&self, query: &Q) -> Option<(&K, usize)>
    where
        K: Borrow<Q>,
    {
        self.map.longest_match(query).map(|(key, (), shared)| (key, shared))
    }

    /// Whether each of `keys` is in the set, looked up as by [`Map::get_many`](crate::Map::get_many).
    ///
    /// ```
    /// let set = dslcp::StringSet::from(["car", "carpet", "cat"]);
    /// assert!(set.contains_many(["cat", "cow"]).eq([true, false]));
    /// ```
    pub fn contains_many<'q, Q: LexKey + ?Sized + 'q>(
        &self,
        keys: impl IntoIterator<Item = &'q Q>,
    ) -> impl Iterator<Item = bool>
    where
        K: Borrow<Q>,
    {
        self.map.get_many(keys).map(|found| found.is_some())
    }

    /// The number of keys less than `key`, in O(log n + |key|).
    ///
    /// ```
    /// let set = dslcp::StringSet::from(["car", "carpet", "cat"]);
    /// assert_eq!(set.rank("cart"), 2);
    /// ```
    pub fn rank<Q: LexKey + ?Sized>(&self, key: &Q) -> usize
    where
        K: Borrow<Q>,
    {
        self.map.rank(key)
    }

    /// The key that has `index` keys before it, in O(log n).
    ///
    /// ```
    /// let set = dslcp::StringSet::from(["car", "carpet", "cat"]);
    /// assert_eq!(set.get_index(1), Some(&"carpet"));
    /// ```
    pub fn get_index(&self, index: usize) -> Option<&K> {
        self.map.get_index(index).map(key)
    }

    /// The handle of `key`, in O(T(n) + |key|). It is good until that key leaves this set.
    ///
    /// ```
    /// let set = dslcp::StringSet::from(["car", "carpet", "cat"]);
    /// assert!(set.handle("cat").is_some());
    /// ```
    pub fn handle<Q: LexKey + ?Sized>(&self, key: &Q) -> Option<Handle>
    where
        K: Borrow<Q>,
    {
        self.map.handle(key)
    }

    /// Takes now the O(n) step that the first handle would take, as
    /// [`Map::prepare_handles`](crate::Map::prepare_handles) does.
    ///
    /// ```
    /// let mut set = dslcp::StringSet::from(["car", "cat"]);
    /// set.prepare_handles();
    /// assert!(set.handle("cat").is_some());
    /// ```
    pub fn prepare_handles(&mut self) {
        self.map.prepare_handles();
    }

    /// The key of `handle`, in O(1). Returns `None` once that key has left the set.
    ///
    /// ```
    /// let set = dslcp::StringSet::from(["car", "carpet", "cat"]);
    /// assert_eq!(set.get_by_handle(set.handle("cat").unwrap()), Some(&"cat"));
    /// ```
    pub fn get_by_handle(&self, handle: Handle) -> Option<&K> {
        self.map.get_by_handle(handle).map(key)
    }

    /// Removes the key of `handle`, in O(T(n)). Returns `None` if it has gone already.
    ///
    /// ```
    /// let mut set = dslcp::StringSet::from(["car", "carpet", "cat"]);
    /// assert_eq!(set.remove_by_handle(set.handle("cat").unwrap()), Some("cat"));
    /// ```
    pub fn remove_by_handle(&mut self, handle: Handle) -> Option<K> {
        self.map.remove_by_handle(handle).map(key)
    }

    /// The number of leading symbols that two keys share, at the cost of [`Map::lcp`](crate::Map::lcp).
    /// In a string that may be inside a character: round it down with [`str::floor_char_boundary`].
    ///
    /// # Panics
    ///
    /// If a handle is stale, or is from another set.
    ///
    /// ```
    /// let set = dslcp::StringSet::from(["car", "carpet", "cat"]);
    /// let [car, cat] = ["car", "cat"].map(|key| set.handle(key).unwrap());
    /// assert_eq!(set.lcp(car, cat), 2);
    /// ```
    #[track_caller]
    #[must_use]
    pub fn lcp(&self, a: Handle, b: Handle) -> usize {
        self.map.lcp(a, b)
    }

    /// The order of two keys, in O(1) and without reading them.
    ///
    /// # Panics
    ///
    /// If a handle is stale, or is from another set.
    ///
    /// ```
    /// let set = dslcp::StringSet::from(["car", "carpet", "cat"]);
    /// let [car, cat] = ["car", "cat"].map(|key| set.handle(key).unwrap());
    /// assert!(set.compare(car, cat).is_lt());
    /// ```
    #[track_caller]
    #[must_use]
    pub fn compare(&self, a: Handle, b: Handle) -> Ordering {
        self.map.compare(a, b)
    }

    /// Calls `work` on the structure, as [`Map::with_structure`](crate::Map::with_structure) does.
    ///
    /// ```
    /// assert_eq!(dslcp::AvlSet::from([1, 2, 3]).with_structure(|tree| tree.height()), 2);
    /// ```
    pub fn with_structure<R>(&self, work: impl FnOnce(&D) -> R) -> R {
        self.map.with_structure(work)
    }

    /// Calls `work` on the structure and a proxy for `key`, as
    /// [`Map::with_probe`](crate::Map::with_probe) does.
    ///
    /// ```
    /// assert!(dslcp::AvlSet::from(["cat"]).with_probe("cat", |tree, probe| tree.get(probe).is_some()));
    /// ```
    pub fn with_probe<Q: LexKey + ?Sized, R>(&self, key: &Q, work: impl FnOnce(&D, &Proxy) -> R) -> R
    where
        K: Borrow<Q>,
    {
        self.map.with_probe(key, work)
    }

    /// Checks the set's invariants. Costs and panics are those of
    /// [`Map::check_invariants`](crate::Map::check_invariants).
    ///
    /// ```
    /// let set = dslcp::StringSet::from(["car", "carpet", "cat"]);
    /// set.check_invariants();
    /// ```
    pub fn check_invariants(&self) {
        self.map.check_invariants();
    }
}

impl<K: LexKey> Set<K, Finger> {
    /// The stored key that equals `query`. Costs and panics are those of
    /// [`Map::get_near`](crate::Map::get_near).
    ///
    /// ```
    /// let set = dslcp::FingerSet::from(["car", "cat"]);
    /// assert_eq!(set.get_near(set.handle("car").unwrap(), "cat"), Some(&"cat"));
    /// ```
    #[track_caller]
    pub fn get_near<Q: LexKey + ?Sized>(&self, finger: Handle, query: &Q) -> Option<&K>
    where
        K: Borrow<Q>,
    {
        self.map.find_near(finger, query).map(key)
    }

    /// Inserts `key` unless it is there, and returns its handle. Costs and panics are those of
    /// [`Map::insert_near`](crate::Map::insert_near).
    ///
    /// ```
    /// let mut set = dslcp::FingerSet::from(["car"]);
    /// let cat = set.insert_near(set.handle("car").unwrap(), "cat");
    /// assert_eq!(set.get_by_handle(cat), Some(&"cat"));
    /// ```
    #[track_caller]
    pub fn insert_near(&mut self, finger: Handle, key: K) -> Handle {
        self.map.insert_near(finger, key, ())
    }
}

impl<K: LexKey> Set<K, Treap> {
    /// Gives `key` a weight, and returns whether it is new. Costs and panics are those of
    /// [`Map::insert_weighted`](crate::Map::insert_weighted).
    ///
    /// ```
    /// assert!(dslcp::TreapSet::new().insert_weighted("the", 50_000));
    /// ```
    pub fn insert_weighted(&mut self, key: K, weight: u64) -> bool {
        self.map.insert_weighted(key, (), weight).is_none()
    }
}
