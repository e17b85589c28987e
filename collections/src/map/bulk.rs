//! Work on many entries at once. It carries the stored lcps over, and so rereads no shared prefix.

use std::borrow::Borrow;
use std::ops::Bound::Included;
use std::panic::{self, AssertUnwindSafe};

use dslcp_core::__private::oracle::{Editable, Host};
use dslcp_core::__private::store::{Place, Store};

use super::Map;
use super::range::Span;
use crate::{ComparisonDriven, Handle, LexKey};

/// `extend` sorts this many entries at most, as they may be far more than the distinct keys.
const MOST_SORTED: usize = 1 << 22;

impl<K: LexKey, V, D: ComparisonDriven> Map<K, V, D> {
    /// Moves all entries of `other` into this map. Where both have a key, this map's key stays and
    /// takes the other's value.
    ///
    /// On a [`StringMap`](crate::StringMap) that has given out no handle, this takes O(log n) if all
    /// keys of one map are less than all of the other. Otherwise it takes O(m T(n + m)). It compares
    /// only symbols that the stored lcps leave open, and does so before anything moves.
    ///
    /// # Panics
    ///
    /// If the result would be too large. Both maps are then unchanged.
    ///
    /// ```
    /// # use dslcp::StringMap;
    /// let mut map = StringMap::from([("car", 1), ("cat", 3)]);
    /// let mut other = StringMap::from([("cat", 9), ("cow", 4)]);
    /// map.append(&mut other);
    /// assert!(map.values().eq(&[1, 9, 4]) && other.is_empty());
    /// ```
    #[track_caller]
    pub fn append(&mut self, other: &mut Self) {
        if other.is_empty() || !Host::<D>::IS_USED && self.store.join(&mut other.store) {
            return self.store.finish_bulk_work();
        }
        self.prepare();
        let plan = self.store.plan(&other.store);
        let satellites = other.satellites();
        // No code of the user's runs until both stores are whole again.
        let Self { store, host: _dropped_last } = std::mem::take(other);
        let mut added = Vec::new();
        let _displaced = self.store.absorb(store, plan, |store, cell, index| {
            if Host::<D>::IS_USED {
                added.push((store.handle(cell), satellites.get(index).copied().unwrap_or(0)));
            }
        });
        let place_of = |handle: Handle| Some(self.store.place_of(self.store.cell_of(handle)?));
        let added =
            Vec::from_iter(added.into_iter().filter_map(|(handle, satellite)| Some((place_of(handle)?, satellite))));
        self.store.introduce(&mut self.host, &added);
        self.store.finish_bulk_work();
    }

    /// Removes the entries from `key` on, and returns them as a map.
    ///
    /// Takes O(log n + |key|) on a [`StringMap`](crate::StringMap) that has given out no handle.
    /// Otherwise each entry that moves adds O(T(n)), since those that stay keep their handles.
    ///
    /// ```
    /// let mut map = dslcp::StringMap::from([("car", 1), ("carpet", 2), ("cat", 3)]);
    /// let tail = map.split_off("card");
    /// assert!(map.keys().eq(&["car"]) && tail.keys().eq(&["carpet", "cat"]));
    /// ```
    pub fn split_off<Q: LexKey + ?Sized>(&mut self, key: &Q) -> Self
    where
        K: Borrow<Q>,
    {
        let start = self.lower_place(Included(key));
        if !Host::<D>::IS_USED || start == Place::END {
            return Self { store: self.store.split_off(start), host: Host::new() };
        }
        let satellites = self.store.satellites_from(&self.host, start);
        // If most entries leave, it is quicker to build the structure anew than to remove each.
        if self.store.rank(start) < self.len() / 2 {
            self.prepare();
            self.host.fall_behind();
        } else {
            self.store.withdraw_from(&mut self.host, start);
        }
        let mut tail = Store::NEW;
        let loaded = panic::catch_unwind(AssertUnwindSafe(|| {
            tail = self.store.split_off(start);
            self.prepare();
            tail.new_host(satellites)
        }));
        let host = loaded.unwrap_or_else(|payload| {
            self.host.fall_behind();
            let plan = self.store.plan(&tail);
            self.store.absorb(std::mem::replace(&mut tail, Store::NEW), plan, |_, _, _| {});
            panic::resume_unwind(payload)
        });
        Self { store: tail, host }
    }

    /// Gives back the memory of removed entries, and packs the rest as `collect` does. Handles stay good.
    ///
    /// Takes O(n), and builds the structure anew.
    ///
    /// ```
    /// let mut map = dslcp::StringMap::from([("car", 1), ("carpet", 2), ("cat", 3)]);
    /// map.remove_prefix("car");
    /// map.shrink_to_fit();
    /// assert_eq!(map["cat"], 3);
    /// ```
    pub fn shrink_to_fit(&mut self) {
        if self.is_empty() {
            if std::mem::take(self).store.has_handles() && !Host::<D>::IS_USED {
                self.prepare_handles();
            }
            return;
        }
        let satellites = self.satellites();
        // Packing may give the entries new ids, by which the host keeps labels and satellites. So the structure is
        // built anew.
        let _dropped_last = std::mem::take(&mut self.host);
        self.store.shrink_to_fit();
        self.host = self.store.new_host(satellites);
        self.store.finish_bulk_work();
    }

    /// Makes the structure ready for a change, if there is one.
    fn prepare(&mut self) {
        if Host::<D>::IS_USED {
            self.store.prepare(&mut self.host);
        }
    }

    /// Visits the entries of a span, drops those that `pick` accepts, and returns how many it did.
    pub(super) fn remove_where(&mut self, (mut at, end): Span, mut pick: impl FnMut(&K, &mut V) -> bool) -> usize {
        let len = self.len();
        let count = self.store.distance(at, end);
        if !Host::<D>::IS_USED {
            self.store.remove_where(self.store.rank(at), count, pick);
        } else {
            let mut editor = self.editor();
            for _ in 0..count {
                let (key, value) = editor.store.item_mut(at);
                if pick(key, value) { drop(editor.remove_and_advance(&mut at)) } else { at = editor.store.next(at) }
            }
        }
        self.store.finish_bulk_work();
        len - self.len()
    }

    /// Inserts `entries` as `insert` would, one after the other.
    pub(super) fn insert_all(&mut self, mut entries: impl Iterator<Item = (K, V)>) {
        let count = entries.size_hint().0.min(MOST_SORTED);
        if !Host::<D>::IS_USED && count > self.len().max(64) && Store::<K, V>::may_reorder_insertions() {
            // Sorting the new entries and merging them is quicker than inserting each. If the iterator panics, those
            // that came before still go in.
            let mut batch = Vec::with_capacity(count);
            let outcome = panic::catch_unwind(AssertUnwindSafe(|| {
                entries.by_ref().take(count).for_each(|entry| batch.push(entry))
            }));
            let (is_over, keep_first_key) = (batch.len() < count, |kept: &mut (K, V), later: &mut (K, V)| {
                std::mem::swap(&mut kept.1, &mut later.1)
            });
            self.append(&mut Self { store: Store::collect(batch, keep_first_key), host: Host::new() });
            outcome.unwrap_or_else(|payload| panic::resume_unwind(payload));
            if is_over {
                return;
            }
        }
        entries.for_each(|(key, value)| _ = self.insert(key, value));
        self.store.finish_bulk_work();
    }
}

/// Takes O(n) if the keys ascend, and otherwise what [`sort`](crate::sort) does. Of equal keys the
/// last stays, with its value.
impl<K: LexKey, V, D: ComparisonDriven> FromIterator<(K, V)> for Map<K, V, D> {
    #[track_caller]
    fn from_iter<I: IntoIterator<Item = (K, V)>>(entries: I) -> Self {
        let mut store = Store::collect(Vec::from_iter(entries), std::mem::swap);
        if Host::<D>::IS_USED {
            store.make_large();
        }
        Self { host: store.new_host(Vec::new()), store }
    }
}

/// Takes O(n), and compares no symbols. The clone has a structure built anew, and shares this map's
/// [handles](crate::Handle#clones).
impl<K: Clone, V: Clone, D: ComparisonDriven> Clone for Map<K, V, D> {
    #[inline]
    fn clone(&self) -> Self {
        let store = if !Host::<D>::IS_USED || !self.is_empty() { self.store.clone() } else { Store::NEW };
        Self { host: store.new_host(self.satellites()), store }
    }
}
