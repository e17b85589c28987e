//! Insertion and removal of one entry, and the step from the small form to the large.

use std::cmp::Ordering;

use super::small::{FIRST_CAPACITY, Small, Sorted, bisect, suits};
use super::{Store, View, place};
use crate::handle::ReservedHandles;
use crate::key::{LexKey, audit, form};
use crate::list::{Fill, Gap, Place, Seek};
use crate::string_btree::{Fit, StringBTree};

/// Where a key that is not in a store goes, until the store next changes.
#[derive(Clone, Copy)]
pub struct Vacancy {
    /// The entry that it goes before, or the end.
    pub at: Place,
    /// The key's relation to its neighbours. It is absent if the store was small, as a vector keeps no lcps.
    pub(super) fit: Option<Fit>,
}

impl<K: LexKey, V> Store<K, V> {
    /// Finds `key`, or else its vacancy.
    #[inline]
    pub fn locate(&self, key: &K) -> Result<Place, Vacancy> {
        match self.view() {
            View::Small(_) => self.conclude(self.seek(key), key),
            View::Large(btree) => btree.locate(key).map_err(|(at, fit)| Vacancy { at, fit: Some(fit) }),
        }
    }

    /// As [`locate`](Self::locate), from the outcome of a search for `key` through a structure.
    pub fn conclude_probe(&self, seek: Seek, key: &K) -> Result<Place, Vacancy> {
        match (seek, self.btree()) {
            (Seek::Missing(gap), Some(btree)) if form::<K>().has_digits() => {
                self.conclude(Seek::Missing(btree.measure_gap(gap.at, key)), key)
            }
            _ => self.conclude(seek, key),
        }
    }

    /// As [`locate`](Self::locate), from the outcome of a search for `key`.
    #[inline]
    pub(super) fn conclude(&self, seek: Seek, key: &K) -> Result<Place, Vacancy> {
        match seek {
            Seek::Found(at) => Ok(at),
            Seek::Missing(gap) => Err(Vacancy { at: gap.at, fit: self.btree().map(|btree| btree.fit(gap, key)) }),
        }
    }

    /// The vacancy before `at`, if `key` belongs there.
    pub fn vacancy_before(&self, at: Place, key: &K) -> Option<Vacancy> {
        let stands = |neighbour: Option<Place>, order: Ordering| {
            neighbour
                .map(|at| self.key::<K>(at))
                .inspect(|other| audit(key, other))
                .is_none_or(|other| key.cmp(other) == order)
        };
        let belongs = stands(self.previous(at), Ordering::Greater) && stands(at.entry(), Ordering::Less);
        let gap = belongs.then(|| self.btree().map_or(Gap { at, ..Gap::EMPTY }, |btree| btree.measure_gap(at, key)))?;
        self.conclude(Seek::Missing(gap), key).err()
    }

    /// The list of the entries. A small store becomes a large one first, which makes its places void.
    #[inline]
    pub fn enlarge(&mut self) -> &mut StringBTree<K, V> {
        if self.btree().is_none() {
            self.become_large();
        }
        let Self::Large(btree) = self else { unreachable!("it has just become large") };
        btree
    }

    #[cold]
    fn become_large(&mut self) {
        *self = Self::Large(Box::new(match self {
            Self::Small(small) => {
                let Sorted { entries, reserved, .. } = &mut **small;
                StringBTree::from_sorted(entries, reserved, Fill::Uneven)
            }
            _ => StringBTree::from_sorted(&mut Vec::new(), &mut ReservedHandles::new(), Fill::Uneven),
        }));
    }

    /// As [`enlarge`](Self::enlarge), and moves `at` along. It also reads the heads that are unknown.
    #[inline]
    pub(super) fn list_to_change(&mut self, at: &mut Place) -> &mut StringBTree<K, V> {
        if self.btree().is_none() {
            let rank = self.rank(*at);
            *at = self.enlarge().list.select(rank);
        }
        let btree = self.enlarge();
        btree.read_heads();
        btree
    }

    /// The small form, unless its handles are in use. Those stand for indices, which a change would shift, so such a
    /// map must become a list first.
    #[inline(always)]
    pub(super) fn editable(&mut self) -> Option<&mut Small<K, V>> {
        if let Self::Small(small) = self
            && !small.reserved.is_in_use()
        {
            Some(small)
        } else {
            None
        }
    }

    /// Inserts an entry, and moves `at` to it. If this panics, `at` is the entry that the new one would have gone
    /// before.
    ///
    /// # Panics
    ///
    /// If the key is too long or the store is full.
    #[inline]
    #[track_caller]
    pub fn insert(&mut self, vacancy: Vacancy, key: K, value: V, at: &mut Place) {
        *at = vacancy.at;
        if vacancy.fit.is_none() && suits(&key) {
            if let Self::Empty = self {
                *self = Self::Small(Small::of(Vec::with_capacity(FIRST_CAPACITY)));
            }
            if let Self::Small(small) = self
                && (small.is_ready() || small.prepare_insertion())
            {
                let index = at.index().min(small.entries.len());
                small.insert(index, (key, value));
                *at = Place::of_index(index);
                return;
            }
        }
        let btree = self.list_to_change(at);
        let fit = vacancy.fit.unwrap_or_else(|| btree.fit(btree.measure_gap(*at, &key), &key));
        *at = btree.insert(*at, fit, key, value);
    }

    /// Inserts an entry, or replaces the value of an equal key and returns the old one.
    ///
    /// It has the effect and the panics of [`locate`](Self::locate) followed by [`insert`](Self::insert). It builds no
    /// [`Vacancy`] between the two steps, and asks only once whether the store is small or large. That saves 4 to 14%
    /// of the time.
    #[inline]
    #[track_caller]
    pub fn put(&mut self, key: K, value: V) -> Option<V> {
        match self {
            Self::Empty => self.insert_at_index(0, key, value),
            Self::Small(small) => match bisect(&small.entries, &key) {
                Ok(index) => return Some(replace_value(&mut small.entries[index], key, value)),
                Err(index) if small.is_ready() && suits(&key) => small.insert(index, (key, value)),
                Err(index) => self.insert_at_index(index, key, value),
            },
            Self::Large(btree) => match btree.locate(&key) {
                Ok(at) => return Some(replace_value(btree.list.item_mut(at), key, value)),
                Err((at, fit)) => {
                    btree.read_heads();
                    btree.insert(at, fit, key, value);
                }
            },
        }
        None
    }

    /// Inserts an entry into a small store that must first grow, or become a large one.
    #[inline(never)]
    #[track_caller]
    fn insert_at_index(&mut self, index: usize, key: K, value: V) {
        let mut at = place(index, self.len());
        self.insert(Vacancy { at, fit: None }, key, value, &mut at);
    }

    /// Removes the entry at `at`.
    #[inline]
    pub fn remove(&mut self, mut at: Place) -> (K, V) {
        match self.editable() {
            Some(small) => small.remove(at.index()),
            None => self.list_to_change(&mut at).remove(at),
        }
    }

    /// Removes the entry at `at`, and moves `at` to the one after it.
    pub fn remove_and_advance(&mut self, at: &mut Place) -> (K, V) {
        if self.editable().is_none() {
            return self.list_to_change(at).remove_and_advance(at);
        }
        let entry = self.remove(*at);
        *at = place(at.index(), self.len());
        entry
    }
}

/// Gives `entry` a new value, and returns the old one. The `equal` key is dropped first: if its destructor panicked
/// later, it would take the old value with it.
#[inline(always)]
pub fn replace_value<K, V>(entry: &mut (K, V), equal: K, value: V) -> V {
    drop(equal);
    std::mem::replace(&mut entry.1, value)
}
