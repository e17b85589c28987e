//! Work on many entries at once.

use super::small::{Small, suits};
use super::{Large, Store};
use crate::handle::ReservedHandles;
use crate::key::{Form, LexKey, audit, drops_silently, form};
use crate::sort;
use crate::string_btree::{Absorb, Fill, Place, StringBTree};

impl<K: LexKey, V> Store<K, V> {
    /// Sorts `entries` into a store. Entries with equal keys meet in `absorb`, in the order given.
    ///
    /// # Panics
    ///
    /// If a key is too long, or there are too many.
    #[track_caller]
    pub fn collect(mut entries: Vec<(K, V)>, absorb: Absorb<(K, V)>) -> Self {
        if entries.is_empty() {
            return Self::Empty;
        }
        let is_small = entries.len() <= Small::<K, V>::LIMIT && entries.iter().all(|(key, _)| suits(key));
        if !is_small && let Some(order) = sort::order(entries.iter().map(|(key, _)| key)) {
            return Self::loaded(StringBTree::from_order(entries, &order, absorb));
        }
        entries.sort_by(|(a, _), (b, _)| a.cmp(b));
        entries.dedup_by(|later, kept| {
            audit(&kept.0, &later.0);
            later.0.cmp(&kept.0).is_eq().then(|| absorb(kept, later)).is_some()
        });
        if !is_small {
            return Self::loaded(StringBTree::from_sorted(&mut entries, &mut ReservedHandles::new(), Fill::Full));
        }
        if entries.capacity() > (2 * entries.len()).max(8) {
            entries.shrink_to_fit();
        }
        let mut small = Small::of(entries);
        small.add_fingerprints();
        Self::Small(small)
    }

    /// Whether a program cannot tell in which order entries are inserted, as neither an `Ord` nor a `Drop` of its own
    /// runs.
    pub fn may_reorder_insertions() -> bool {
        form::<K>() >= Form::Encoded && drops_silently::<K>() && drops_silently::<V>()
    }

    fn loaded(mut btree: Large<K, V>) -> Self {
        btree.read_heads();
        Self::Large(Box::new(btree))
    }

    /// Visits `count` entries from the one of `rank` on, and drops those that `pick` accepts.
    pub fn remove_where(&mut self, rank: usize, count: usize, mut pick: impl FnMut(&K, &mut V) -> bool) {
        if let Some(small) = self.editable() {
            return small.remove_where(rank..rank + count, pick);
        }
        if count > 0 {
            self.enlarge().remove_where(rank..rank + count, |(key, value)| pick(key, value));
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
            return Self::Large(Box::new(self.tree_to_change(&mut at).split_off(at)));
        };
        Self::Small(small.split_off(at.index()))
    }

    /// Ends bulk work. It repairs the summaries, and reads the heads and fingerprints, that single changes would leave
    /// to later ones. If reading a key panics here, no entry is lost.
    pub fn finish_bulk_work(&mut self) {
        match self {
            Self::Empty => {}
            Self::Small(small) => small.add_fingerprints(),
            Self::Large(btree) => {
                btree.finish_repairs();
                btree.read_heads();
            }
        }
    }

    /// Makes sure that a store with entries is large, as that of a structure must be.
    pub fn make_large(&mut self) {
        if !self.is_empty() {
            self.enlarge();
        }
    }

    /// Gives back unused memory. Handles stay good.
    pub fn shrink_to_fit(&mut self) {
        let is_few = self.len() <= Small::<K, V>::LIMIT && !self.has_handles();
        match self {
            Self::Empty => {}
            Self::Small(small) => small.shrink_to(0),
            Self::Large(btree)
                if is_few && btree.tree.walk(btree.tree.start(), Place::END).all(|(key, _)| suits(key)) =>
            {
                // No entry changes its rank, so the reserved handles stay right.
                let reserved = std::mem::replace(&mut btree.reserved, ReservedHandles::new());
                let mut small = Small::of(std::mem::replace(self, Self::Empty).drain().collect());
                small.reserved = reserved;
                *self = Self::Small(small);
            }
            Self::Large(btree) => btree.shrink_to_fit(),
        }
    }
}
