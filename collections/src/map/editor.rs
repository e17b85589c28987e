//! Changes to one entry, made to the list and the structure together.
//!
//! Keys are compared before anything changes. If the structure then panics, the list is whole, and
//! the structure is rebuilt from it by the next change.

use std::panic::{self, AssertUnwindSafe};

use dslcp_core::__private::{Editable, Gap, Hint, Keyed, Loan, Place};

use crate::LexKey;

/// A map borrowed mutably, without the type of its structure.
pub struct Editor<'a, K, V> {
    store: &'a mut Option<Box<Keyed<K, V>>>,
    loan: Loan<'a>,
}

impl<'a, K, V> Editor<'a, K, V> {
    #[inline]
    pub fn new(store: &'a mut Option<Box<Keyed<K, V>>>, loan: Loan<'a>) -> Self {
        Self { store, loan }
    }

    #[inline]
    pub fn keyed(&self) -> &Keyed<K, V> {
        super::stored(self.store)
    }

    #[inline]
    pub fn item_mut(&mut self, at: Place) -> &mut (K, V) {
        self.store.get_or_insert_default().item_mut(at)
    }

    #[inline]
    pub fn into_item(self, at: Place) -> &'a mut (K, V) {
        self.store.get_or_insert_default().item_mut(at)
    }

    /// The list, and the structure if there is one, which now holds the same entries.
    #[inline]
    pub fn open(&mut self) -> (&mut Keyed<K, V>, Option<&mut dyn Editable>) {
        let (mut host, keyed) = (self.loan.host(), self.store.get_or_insert_default());
        if let Some(host) = &mut host {
            host.catch_up(&**keyed, &mut keyed.proxies());
        }
        (keyed, host)
    }
}

impl<K: LexKey, V> Editor<'_, K, V> {
    #[inline]
    pub fn insert(&mut self, gap: Gap, key: K, value: V, hint: Hint) -> Place {
        let mut at = gap.at;
        self.insert_tracked(gap, key, value, hint, &mut at);
        at
    }

    /// Inserts an entry and moves `at` to it. If the structure panics, the entry leaves again.
    #[inline]
    pub fn insert_tracked(&mut self, gap: Gap, key: K, value: V, hint: Hint, at: &mut Place) {
        Keyed::<K, V>::check_len(&key);
        let (keyed, host) = self.open();
        *at = keyed.insert(gap, key, value);
        if let Some(host) = host {
            let insert = || keyed.with_stored(*at, |oracle, proxy| host.insert(oracle, proxy, hint));
            if let Err(payload) = panic::catch_unwind(AssertUnwindSafe(insert)) {
                let next = keyed.list.next(*at).entry().map(|next| keyed.list.id(next));
                let _refused = keyed.remove(*at);
                *at = next.map_or(Place::END, |id| keyed.list.locate(id));
                panic::resume_unwind(payload);
            }
        }
    }

    /// Removes an entry without reading any key.
    #[inline]
    pub fn remove(&mut self, at: Place) -> (K, V) {
        let (keyed, host) = self.open();
        if let Some(host) = host {
            host.remove(keyed, &keyed.proxy(at));
        }
        keyed.remove(at)
    }

    /// Removes an entry that a search has just found. Its path is in the cache, so reading its key
    /// again is quicker than asking the oracle.
    #[inline]
    pub fn remove_sought(&mut self, at: Place) -> (K, V) {
        let (keyed, host) = self.open();
        if let Some(host) = host {
            keyed.with_stored(at, |oracle, proxy| host.remove(oracle, &proxy));
        }
        keyed.remove(at)
    }

    /// Removes the entry at `at`, and moves `at` to the one after it.
    pub fn remove_and_advance(&mut self, at: &mut Place) -> (K, V) {
        let list = &self.keyed().list;
        let next = list.next(*at).entry().map(|next| list.id(next));
        let entry = self.remove(*at);
        *at = next.map_or(Place::END, |id| self.keyed().list.locate(id));
        entry
    }
}

/// The value of an entry. The key goes first: a value on its way out of a function would be leaked
/// if the key's destructor panicked then.
#[inline]
pub fn into_value<K, V>((key, value): (K, V)) -> V {
    drop(key);
    value
}
