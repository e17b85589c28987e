//! Changes to one entry, made to the store and the structure together.
//!
//! Keys are compared before anything changes. The store then gains an entry before the structure does, and loses it
//! after, so the list can answer for every proxy. If the structure panics, the store is whole, and the next change
//! rebuilds the structure from it.

use std::panic::{self, AssertUnwindSafe};

use dslcp_core::__private::list::Place;
use dslcp_core::__private::oracle::{Editable, ErasedHost};
use dslcp_core::__private::store::{Store, Vacancy};
use dslcp_core::__private::string_btree::StringBTree;

use crate::LexKey;

/// A map borrowed mutably, without the type of its structure.
pub struct Editor<'a, K, V> {
    pub store: &'a mut Store<K, V>,
    host: ErasedHost<'a>,
}

impl<'a, K, V> Editor<'a, K, V> {
    #[inline]
    pub fn new(store: &'a mut Store<K, V>, host: ErasedHost<'a>) -> Self {
        Self { store, host }
    }
}

impl<K: LexKey, V> Editor<'_, K, V> {
    /// The list and the structure, if there is one. The structure is rebuilt first if it does not hold the entries of
    /// the list.
    #[inline(always)]
    pub fn open(&mut self) -> Option<(&mut StringBTree<K, V>, &mut dyn Editable)> {
        let host = self.host.host()?;
        let btree = self.store.enlarge();
        btree.registry();
        btree.read_heads();
        host.catch_up(btree, btree.list.len(), &mut btree.entries());
        Some((btree, host))
    }

    #[inline(always)]
    #[track_caller]
    pub fn insert(&mut self, vacancy: Vacancy, key: K, value: V, satellite: u32) -> Place {
        let mut at = vacancy.at;
        self.insert_tracked(vacancy, key, value, satellite, &mut at);
        at
    }

    /// Inserts an entry and moves `at` to it. If the structure panics, the entry leaves again.
    #[inline(always)]
    #[track_caller]
    pub fn insert_tracked(&mut self, vacancy: Vacancy, key: K, value: V, satellite: u32, at: &mut Place) {
        self.open();
        self.store.insert(vacancy, key, value, at);
        if let (Some(host), Store::Large(btree)) = (self.host.host(), &mut *self.store) {
            let insert = || btree.insert_into(host, [*at, btree.list.next(*at)], satellite);
            if let Err(payload) = panic::catch_unwind(AssertUnwindSafe(insert)) {
                let _refused = btree.remove_and_advance(at);
                panic::resume_unwind(payload);
            }
        }
    }

    /// Takes the entry at `at` out of the structure, without reading any key.
    #[inline(always)]
    fn withdraw(&mut self, at: Place) {
        if let Some((btree, host)) = self.open() {
            btree.remove_from(host, at);
        }
    }

    /// Removes an entry without reading any key.
    #[inline(always)]
    pub fn remove(&mut self, at: Place) -> (K, V) {
        self.withdraw(at);
        self.store.remove(at)
    }

    /// Removes the entry at `at`, and moves `at` to the one after it.
    pub fn remove_and_advance(&mut self, at: &mut Place) -> (K, V) {
        self.withdraw(*at);
        self.store.remove_and_advance(at)
    }
}

/// The value of an entry. The key is dropped first: if its destructor panicked while the value was being returned, the
/// value would leak.
#[inline]
pub fn into_value<K, V>((key, value): (K, V)) -> V {
    drop(key);
    value
}
