//! Insertion and removal of one entry, and the step from the small form to the large.

use std::borrow::Borrow;
use std::cmp::Ordering;

use super::small::{FIRST_CAPACITY, Small, Sorted, bisect, suits};
use super::{Large, Store, View, place};
use crate::key::{LexKey, audit};
use crate::string_btree::{CellId, Fill, Place, Seek, StringBTree, Vacancy};

impl<K: LexKey, V> Store<K, V> {
    /// Finds `key`, or else its vacancy.
    #[inline]
    pub fn locate(&self, key: &K) -> Result<Place, Vacancy> {
        match self.view() {
            View::Small(_) => match self.seek(key) {
                Seek::Found(at) => Ok(at),
                Seek::Missing(gap) => Err(Vacancy::before(gap.at)),
            },
            View::Large(btree) => btree.locate(key),
        }
    }

    /// The vacancy before `at`, if `key` belongs there.
    pub fn vacancy_before(&self, at: Place, key: &K) -> Option<Vacancy> {
        let stands = |neighbour: Option<Place>, order: Ordering| {
            neighbour.map(|at| self.key::<K>(at)).is_none_or(|other| {
                audit(key, other);
                key.cmp(other) == order
            })
        };
        let belongs = stands(self.previous(at), Ordering::Greater) && stands(at.entry(), Ordering::Less);
        belongs.then_some(Vacancy::before(at))
    }

    /// The tree of the entries. A small store becomes a large one first, which makes its places void.
    #[inline]
    pub(super) fn enlarge(&mut self) -> &mut Large<K, V> {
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
            _ => StringBTree::new(),
        }));
    }

    /// As [`enlarge`](Self::enlarge), and moves `at` along. It also reads the heads that are unknown.
    #[inline]
    pub(super) fn tree_to_change(&mut self, at: &mut Place) -> &mut Large<K, V> {
        if self.btree().is_none() {
            let rank = self.rank(*at);
            *at = self.enlarge().tree.select(rank);
        }
        let btree = self.enlarge();
        btree.read_heads();
        btree
    }

    /// The small form, unless its handles are in use. Those stand for indices, which a change would shift, so such a
    /// map must become a tree first.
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
        let btree = self.tree_to_change(at);
        let fit = btree.fit(Vacancy { at: *at, ..vacancy }, &key);
        *at = btree.insert(*at, fit, (key, value));
    }

    /// Inserts an entry, or replaces the value of an equal key and returns the old one.
    ///
    /// It has the effect and the panics of [`locate`](Self::locate) followed by [`insert`](Self::insert). It asks only once
    /// whether the store is small or large.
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
            Self::Large(btree) => {
                let (at, (key, value)) = btree.put((key, value))?;
                return Some(replace_value(btree.item_mut(at), key, value));
            }
        }
        None
    }

    /// Inserts an entry into a small store that must first grow, or become a large one.
    #[inline(never)]
    #[track_caller]
    fn insert_at_index(&mut self, index: usize, key: K, value: V) {
        let mut at = place(index, self.len());
        self.insert(Vacancy::before(at), key, value, &mut at);
    }

    /// Removes the entry of `key`.
    #[inline]
    pub fn take<Q: LexKey + ?Sized>(&mut self, key: &Q) -> Option<(K, V)>
    where
        K: Borrow<Q>,
    {
        match self {
            Self::Empty => None,
            Self::Small(small) => small.find(key).map(|index| self.remove(CellId::of_index(index))),
            Self::Large(btree) => btree.take(key),
        }
    }

    /// Removes the entry in `cell`.
    #[inline]
    pub fn remove(&mut self, cell: CellId) -> (K, V) {
        match self {
            Self::Small(small) if !small.reserved.is_in_use() => small.remove(cell.index()),
            Self::Large(btree) => {
                btree.read_heads();
                btree.remove(cell)
            }
            _ => self.remove_and_advance(&mut self.place_of(cell)),
        }
    }

    /// Removes the entry at `at`, and moves `at` to the one after it.
    pub fn remove_and_advance(&mut self, at: &mut Place) -> (K, V) {
        let Some(small) = self.editable() else { return self.tree_to_change(at).remove_and_advance(at) };
        let entry = small.remove(at.index());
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
