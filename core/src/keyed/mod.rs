//! A list that owns its keys, and so can search itself: a string B-tree.

mod batch;
mod entries;
mod find;
mod head;
mod merge;
mod prefix;
mod radix;
mod seek;

use std::borrow::Borrow;
use std::cmp::Ordering;

pub use batch::BATCH;
pub use entries::{Entries, Heads};
pub(crate) use head::settle;
pub use merge::Merge;
pub use prefix::Prefixes;

use crate::key::{Digits, LexKey, Mismatch, aligned, mismatch, symbols, units};
use crate::list::{Gap, List, Place};
use crate::storage::{Handle, LIMIT, Registry};

/// Keys and values in order, each with a handle. Its lcps are in units: digits, or else symbols.
pub struct Keyed<K, V> {
    /// The entries.
    pub list: List<Entries<K, V>, Heads>,
    /// Their handles.
    pub registry: Registry,
}

impl<K, V> Keyed<K, V> {
    /// An empty list, which owns no memory.
    pub const fn new() -> Self {
        Self { list: List::new(), registry: Registry::new() }
    }

    /// The entry at `at`.
    #[inline(always)]
    pub fn item(&self, at: Place) -> &(K, V) {
        &self.list.column(at).items[at.slot()]
    }

    /// The entry at `at`, to change. The key must stay equal.
    #[inline(always)]
    pub fn item_mut(&mut self, at: Place) -> &mut (K, V) {
        &mut self.list.column_mut(at).items[at.slot()]
    }

    /// The handle of the entry at `at`.
    #[inline]
    pub fn handle(&self, at: Place) -> Handle {
        self.registry.handle(self.list.id(at))
    }

    /// The place of the entry of `handle`, unless it is stale.
    #[inline]
    pub fn place(&self, handle: Handle) -> Option<Place> {
        self.registry.id(handle).map(|id| self.list.locate(id))
    }
}

impl<K: Clone, V: Clone> Clone for Keyed<K, V> {
    fn clone(&self) -> Self {
        Self { list: self.list.clone_with_addresses(), registry: self.registry.clone() }
    }
}

impl<K, V> Default for Keyed<K, V> {
    fn default() -> Self {
        Self::new()
    }
}

impl<K: LexKey, V> Keyed<K, V> {
    /// Panics if `key` is too long to store.
    #[inline]
    #[track_caller]
    pub fn check_len(key: &K) {
        let len = units(key);
        assert!(len <= LIMIT, "key too long: it has {len} bytes or symbols, and the limit is {LIMIT}");
    }

    /// Inserts an entry whose length has been checked.
    #[inline]
    pub fn insert(&mut self, gap: Gap, key: K, value: V) -> Place {
        let id = self.registry.issue();
        self.list.insert(gap.at, id, (key, value), [gap.before.into(), gap.after.into()])
    }

    /// Removes the entry at `at`.
    #[inline]
    pub fn remove(&mut self, at: Place) -> (K, V) {
        self.registry.retire(self.list.id(at));
        self.list.remove(at)
    }

    /// The number of symbols that two live entries share.
    #[inline]
    pub fn lcp(&self, a: u32, b: u32) -> usize {
        if a == b {
            return self.item(self.list.locate(a)).0.__len();
        }
        // Any key tells how wide a symbol is.
        symbols(&self.item(self.list.start()).0, self.list.relate(a, b).1.lcp as usize)
    }

    /// Whether the stored lcps hold for keys borrowed as `Q`.
    #[inline(always)]
    pub(crate) fn aligned<Q: LexKey + ?Sized>(&self) -> bool
    where
        K: Borrow<Q>,
    {
        aligned::<K, Q>()
    }

    /// The key at `at`, borrowed.
    #[inline(always)]
    pub(crate) fn key<Q: ?Sized>(&self, at: Place) -> &Q
    where
        K: Borrow<Q>,
    {
        self.item(at).0.borrow()
    }

    /// Panics, naming the invariant, if one is broken. Reads every key.
    pub fn check(&self) {
        self.list.check();
        for at in self.list.places() {
            let (key, lcp) = (&self.item(at).0, self.list.low(at).lcp);
            assert_eq!(self.place(self.handle(at)), Some(at), "a handle leads to its entry");
            if let Some(previous) = self.list.previous(at) {
                let expected = Mismatch { lcp: lcp as usize, order: Ordering::Less };
                assert_eq!(mismatch(&self.item(previous).0, key, 0), expected, "keys ascend, with true lcps");
            }
            self.list.column(at).check(at.slot(), lcp);
        }
    }
}

#[inline(always)]
fn digits_of<K: LexKey + ?Sized>(key: &K) -> Digits<'_> {
    key.__digits().expect("keys of one type all have digits, or none has")
}
