//! The operations of the structure itself: any structure's, and those of the finger tree and the treap.

use std::borrow::Borrow;

use dslcp_core::__private::oracle::{Oracle, Probe};
use dslcp_core::__private::store::{CellId, Gap};

use super::{Map, pair};
use crate::trees::{Finger, Treap};
use crate::{ComparisonDriven, Handle, LexKey, Proxy};

impl<K, V, D: ComparisonDriven> Map<K, V, D> {
    /// Calls `work` on the structure. Its proxies can be compared during the call, at O(1) each.
    ///
    /// The structure holds no values: the map keeps those, and gives them by [`Proxy::handle`]. For a structure that
    /// works on its values, use a [wrapper](macro@crate::keyed_methods).
    ///
    /// A self-adjusting structure does not adjust meanwhile. This builds a fresh structure for the call, in O(n log n)
    /// at most, if a key's `Ord` calls it during such an adjustment, or if the structure has panicked since the last
    /// change.
    ///
    /// ```
    /// let set: dslcp::AvlMap<u32, ()> = (0..7).map(|key| (key, ())).collect();
    /// assert_eq!(set.with_structure(|tree| tree.height()), 3);
    /// ```
    pub fn with_structure<R>(&self, work: impl FnOnce(&D) -> R) -> R {
        self.store.with_oracle(|oracle| self.read(oracle, None, work))
    }

    /// Calls `work` on the structure and a proxy for `key`. If it makes g comparisons, in any
    /// order, they take O(g + |key|) in all.
    ///
    /// Calls on one map nest, as for a range between two keys.
    ///
    /// # Panics
    ///
    /// If two probes of different types are compared with each other.
    ///
    /// Also if two probes that fall between the same stored keys are compared, and their type lacks the
    /// [fast search](trait@LexKey) and may have a lifetime: its `Ord` could then swap borrows between the two. A type
    /// without generic parameters is known to have no lifetime, and so is one of those in a slice, `Vec`, tuple,
    /// `Option`, pointer or [`Atom`](crate::Atom). That needs Rust 1.91.
    ///
    /// ```
    /// let map = dslcp::AvlMap::from([("car", 1), ("cat", 2)]);
    /// let above = map.with_probe("cart", |tree, probe| {
    ///     tree.iter().find(|&(stored, _)| stored > probe).map(|(stored, _)| stored.handle())
    /// });
    /// assert_eq!(above, map.handle("cat"));
    /// ```
    pub fn with_probe<Q: LexKey + ?Sized, R>(&self, key: &Q, work: impl FnOnce(&D, &Proxy) -> R) -> R
    where
        K: LexKey + Borrow<Q>,
    {
        self.store
            .with_probe(key, |oracle, probe| self.read(oracle, Some(probe), |structure| work(structure, probe.proxy())))
    }

    /// Checks the map's invariants, and that the structure finds every key. Takes as long as
    /// looking each key up.
    ///
    /// # Panics
    ///
    /// If one is broken: by a key whose order is inconsistent, by the structure, or by a bug here.
    ///
    /// ```
    /// let map = dslcp::StringMap::from([("car", 1), ("carpet", 2), ("cat", 3)]);
    /// map.check_invariants();
    /// ```
    pub fn check_invariants(&self)
    where
        K: LexKey,
    {
        self.store.check();
        for at in std::iter::successors(self.store.start().entry(), |&at| self.store.next(at).entry()) {
            assert_eq!(
                self.find(self.at(at).0).map(|(found, _)| found),
                Some(self.store.cell(at)),
                "every key is found"
            );
        }
    }

    fn read<R>(&self, oracle: &dyn Oracle, probe: Option<&Probe<'_>>, work: impl FnOnce(&D) -> R) -> R {
        let spare = || self.store.new_host(self.satellites());
        self.host.read(oracle, probe, spare, work)
    }

    /// What the structure keeps for each entry.
    #[inline]
    pub(super) fn satellites(&self) -> Vec<u32> {
        self.store.satellites_from(&self.host, self.store.start())
    }
}

impl<K: LexKey, V> Map<K, V, Finger> {
    /// The value of `key`, in O(log d + |key|) if it lies d entries away from that of `finger`.
    ///
    /// # Panics
    ///
    /// If the handle is stale, or is from another map.
    ///
    /// ```
    /// let map = dslcp::FingerMap::from([("car", 1), ("cat", 2)]);
    /// assert_eq!(map.get_near(map.handle("car").unwrap(), "cat"), Some(&2));
    /// ```
    #[track_caller]
    pub fn get_near<Q: LexKey + ?Sized>(&self, finger: Handle, key: &Q) -> Option<&V>
    where
        K: Borrow<Q>,
    {
        self.find_near(finger, key).map(|(_, value)| value)
    }

    #[track_caller]
    pub(crate) fn find_near<Q: LexKey + ?Sized>(&self, finger: Handle, key: &Q) -> Option<(&K, &V)>
    where
        K: Borrow<Q>,
    {
        self.seek_near(finger, key).ok().map(|cell| pair(self.store.item_in(cell)))
    }

    /// Inserts an entry, or replaces its value, and returns its handle. If it lies d entries away
    /// from that of `finger`, this takes O(log d + |key|) amortised, and one update of the list.
    ///
    /// # Panics
    ///
    /// If the handle is stale or is from another map, and as [`insert`](Self::insert) does.
    ///
    /// ```
    /// let mut log = dslcp::FingerMap::from([("09:00", "start")]);
    /// let mut last = log.handle("09:00").unwrap();
    /// for time in ["09:02", "09:01"] {
    ///     last = log.insert_near(last, time, "tick");
    /// }
    /// assert_eq!(log.get_by_handle(last), Some((&"09:01", &"tick")));
    /// ```
    #[track_caller]
    pub fn insert_near(&mut self, finger: Handle, key: K, value: V) -> Handle {
        let cell = match self.seek_near(finger, &key) {
            Ok(cell) => {
                self.store.item_in_mut(cell).1 = value;
                cell
            }
            Err(gap) => {
                let vacancy = self.store.vacancy_in(gap, &key);
                let at = self.editor().insert(vacancy, key, value, 0);
                self.store.cell(at)
            }
        };
        self.store.handle(cell)
    }

    #[track_caller]
    fn seek_near<Q: LexKey + ?Sized>(&self, finger: Handle, key: &Q) -> Result<CellId, Gap>
    where
        K: Borrow<Q>,
    {
        let leaf = self.host.satellite(self.store.expect_id(finger));
        self.store.seek_through(&self.host, key, |tree, probe| _ = tree.search_from(leaf, probe))
    }
}

impl<K: LexKey, V> Map<K, V, Treap> {
    /// Inserts an entry that lookups then find in O(log(W / `weight`) + |key|) expected, where W is
    /// the total weight. If the key is there, it takes the new weight, and its old value is returned.
    ///
    /// Other insertions give a new key the weight 1, and 0 counts as 1. Weights survive `clone`,
    /// `split_off` and `append`. They are not serialised.
    ///
    /// # Panics
    ///
    /// As [`insert`](Self::insert) does.
    ///
    /// ```
    /// let mut words = dslcp::TreapMap::new();
    /// words.insert("zymurgy", "noun");
    /// assert_eq!(words.insert_weighted("the", "article", 50_000), None);
    /// ```
    pub fn insert_weighted(&mut self, key: K, value: V, weight: u64) -> Option<V> {
        let satellite = (weight as f32).to_bits();
        match self.store.locate(&key) {
            Ok(at) => {
                drop(key);
                self.store.reinsert(&mut self.host, at, satellite);
                Some(std::mem::replace(&mut self.store.item_mut(at).1, value))
            }
            Err(vacancy) => {
                self.editor().insert(vacancy, key, value, satellite);
                None
            }
        }
    }
}
