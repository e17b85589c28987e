//! Changes to one entry, made to the store and the structure together.

use dslcp_core::__private::oracle::ErasedHost;
use dslcp_core::__private::store::{CellId, Place, Store, Vacancy};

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
    /// Inserts an entry, and returns its place.
    #[inline(always)]
    #[track_caller]
    pub fn insert(&mut self, vacancy: Vacancy, key: K, value: V, satellite: u32) -> Place {
        let mut at = vacancy.at;
        self.insert_tracked(vacancy, key, value, satellite, &mut at);
        at
    }

    /// Inserts an entry, and moves `at` to it. If this panics, `at` is the entry that the new one would have gone before.
    #[inline(always)]
    #[track_caller]
    pub fn insert_tracked(&mut self, vacancy: Vacancy, key: K, value: V, satellite: u32, at: &mut Place) {
        match self.host.host() {
            Some(host) => self.store.insert_hosted(host, vacancy, (key, value), satellite, at),
            None => self.store.insert(vacancy, key, value, at),
        }
    }

    #[inline(always)]
    pub fn remove(&mut self, cell: CellId) -> (K, V) {
        if let Some(host) = self.host.host() {
            self.store.withdraw(host, self.store.place_of(cell));
        }
        self.store.remove(cell)
    }

    /// Removes the entry at `at`, and moves `at` to the one after it.
    pub fn remove_and_advance(&mut self, at: &mut Place) -> (K, V) {
        if let Some(host) = self.host.host() {
            self.store.withdraw(host, *at);
        }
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
