//! Work on many entries at once.

use super::Store;
use super::small::{Small, suits};
use crate::key::{Form, LexKey, audit, drops_silently, form};
use crate::keyed::{Absorb, Keyed};
use crate::list::{Fill, Place};
use crate::sort;
use crate::storage::ReservedHandles;

impl<K: LexKey, V> Store<K, V> {
    /// Sorts `entries` into a store. Entries with equal keys meet in `absorb`, in the order given.
    ///
    /// # Panics
    ///
    /// If a key is too long, or there are too many.
    #[track_caller]
    pub fn collect(mut entries: Vec<(K, V)>, absorb: Absorb<K, V>) -> Self {
        if entries.is_empty() {
            return Self::Empty;
        }
        let is_small = entries.len() <= Small::<K, V>::LIMIT && entries.iter().all(|(key, _)| suits(key));
        if !is_small && let Some(order) = sort::order(entries.iter().map(|(key, _)| key)) {
            return Self::loaded(Keyed::from_order(entries, &order, absorb));
        }
        entries.sort_by(|(a, _), (b, _)| a.cmp(b));
        entries.dedup_by(|later, kept| {
            audit(&kept.0, &later.0);
            later.0.cmp(&kept.0).is_eq().then(|| absorb(kept, later)).is_some()
        });
        if !is_small {
            return Self::loaded(Keyed::from_sorted(&mut entries, &mut ReservedHandles::new(), Fill::Full));
        }
        if entries.capacity() > (2 * entries.len()).max(8) {
            entries.shrink_to_fit();
        }
        Self::Small(Small::of(entries))
    }

    /// Whether a program cannot tell in which order entries are inserted, as neither an `Ord` nor a `Drop` of its own runs.
    pub fn may_reorder_insertions() -> bool {
        form::<K>() >= Form::Spelled && drops_silently::<K>() && drops_silently::<V>()
    }

    fn loaded(mut keyed: Keyed<K, V>) -> Self {
        keyed.read_heads();
        Self::Large(Box::new(keyed))
    }

    /// Visits `count` entries from the one of `rank` on, and drops those that `pick` accepts.
    pub fn remove_where(&mut self, rank: usize, count: usize, mut pick: impl FnMut(&K, &mut V) -> bool) {
        if let Some(small) = self.editable() {
            let len = small.entries.len();
            let reserved = std::mem::replace(&mut small.reserved, ReservedHandles::new());
            small.entries.extract_if(rank..rank + count, |(key, value)| pick(key, value)).for_each(drop);
            if small.entries.len() == len {
                small.reserved = reserved;
            }
            return small.trim();
        }
        if count > 0 {
            self.enlarge().remove_where((rank, count), pick);
        }
    }

    /// Moves the entries from `at` on to a new store, whose handles are its own.
    ///
    /// Takes O(log n), and O(1) amortised for each that moves if handles are in use.
    pub fn split_off(&mut self, mut at: Place) -> Self {
        if at == Place::END {
            return Self::Empty;
        }
        if at == self.start() && !self.has_handles() {
            self.drop_handles();
            return std::mem::replace(self, Self::Small(Small::of(Vec::new())));
        }
        let Some(small) = self.editable() else {
            return Self::Large(Box::new(self.list_to_change(&mut at).split_off(at)));
        };
        let tail = small.edit().split_off(at.index());
        small.trim();
        Self::Small(Small::of(tail))
    }

    /// Ends bulk work, by doing what single changes leave to later ones. If a key panics here, no entry is lost.
    pub fn settle(&mut self) {
        if let Self::Large(keyed) = self {
            keyed.list.settle();
            keyed.read_heads();
        }
    }

    /// Gives back unused memory. Handles stay good.
    pub fn shrink_to_fit(&mut self) {
        let is_few = self.len() <= Small::<K, V>::LIMIT && !self.has_handles();
        match self {
            Self::Empty => {}
            Self::Small(small) => small.entries.shrink_to_fit(),
            Self::Large(keyed)
                if is_few && keyed.list.walk(keyed.list.start(), Place::END).all(|(key, _)| suits(key)) =>
            {
                // No entry changes its rank, so the reserved handles stay right.
                let reserved = std::mem::replace(&mut keyed.reserved, ReservedHandles::new());
                let entries = std::mem::replace(self, Self::Empty).drain().collect();
                *self = Self::Small(Box::new(Small { entries, reserved }));
            }
            Self::Large(keyed) => keyed.shrink_to_fit(),
        }
    }
}
