//! The entries of a map, in one of two forms behind one interface.
//!
//! A *small* map is a sorted vector, whose places are indices. It becomes a *large* one, a [`StringBTree`], when it
//! outgrows the vector, gets a key that is long or dear to compare, or changes while its handles are in use. Only
//! `shrink_to_fit` turns it back.
//!
//! The map and the set of the `dslcp` crate see only [`Store`], and need not know which form they have.

mod append;
mod bulk;
mod change;
mod handle;
mod leading;
mod merge;
mod prefix;
mod small;

use std::borrow::Borrow;
use std::cmp::Ordering;

pub use change::{Vacancy, replace_value};
pub use merge::Merge;
pub use prefix::Prefixes;
use small::Small;

use crate::key::{LexKey, audit};
use crate::list::{Drain, Gap, List, Place, Seek, Walk, WalkMut, Walker};
use crate::string_btree::{BATCH, Found, Keys, StringBTree};

/// Keys and values in order.
pub enum Store<K, V> {
    /// There has never been an entry, and no memory is owned.
    Empty,
    /// A sorted vector.
    Small(Small<K, V>),
    /// A list.
    Large(Box<StringBTree<K, V>>),
}

/// A store as it is read. An empty store reads as a small one.
enum View<'a, K, V> {
    Small(&'a [(K, V)]),
    Large(&'a StringBTree<K, V>),
}

/// The place of `index` in a small map of `len` entries.
#[inline(always)]
fn place(index: usize, len: usize) -> Place {
    if index < len { Place::of_index(index) } else { Place::END }
}

/// The outcome of a bisection of a small map of `len` entries.
#[inline(always)]
fn outcome(found: Result<usize, usize>, len: usize) -> Seek {
    match found {
        Ok(index) => Seek::Found(Place::of_index(index)),
        Err(index) => Seek::Missing(Gap { at: place(index, len), ..Gap::EMPTY }),
    }
}

impl<K, V> Store<K, V> {
    #[inline(always)]
    fn view(&self) -> View<'_, K, V> {
        match self {
            Self::Empty => View::Small(&[]),
            Self::Small(small) => View::Small(&small.entries),
            Self::Large(btree) => View::Large(btree),
        }
    }

    /// The list of a large map.
    #[inline(always)]
    pub fn btree(&self) -> Option<&StringBTree<K, V>> {
        if let Self::Large(btree) = self { Some(btree) } else { None }
    }

    /// Calls `work` on the list. A map with a structure never uses the small form, so a store without a list is empty.
    #[inline]
    pub fn with_list<R>(&self, work: impl FnOnce(&StringBTree<K, V>) -> R) -> R {
        match self.btree() {
            Some(btree) => work(btree),
            None => work(&StringBTree::of(List::new())),
        }
    }

    /// The number of entries.
    #[inline]
    pub fn len(&self) -> usize {
        match self.view() {
            View::Small(entries) => entries.len(),
            View::Large(btree) => btree.list.len(),
        }
    }

    /// Whether there are no entries.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The place of the first entry, or the end.
    #[inline]
    pub fn start(&self) -> Place {
        self.btree().map_or_else(|| place(0, self.len()), |btree| btree.list.start())
    }

    /// The place after the entry at `at`.
    #[inline]
    pub fn next(&self, at: Place) -> Place {
        self.btree().map_or_else(|| place(at.index() + 1, self.len()), |btree| btree.list.next(at))
    }

    /// The entry before `at`, which may be the end.
    #[inline]
    pub fn previous(&self, at: Place) -> Option<Place> {
        self.btree().map_or_else(|| self.rank(at).checked_sub(1).map(Place::of_index), |btree| btree.list.previous(at))
    }

    /// The number of entries before `at`.
    #[inline]
    pub fn rank(&self, at: Place) -> usize {
        self.btree().map_or_else(|| at.index().min(self.len()), |btree| btree.list.rank(at))
    }

    /// The entry that has `rank` entries before it, or else the end.
    #[inline]
    pub fn select(&self, rank: usize) -> Place {
        self.btree().map_or_else(|| place(rank, self.len()), |btree| btree.list.select(rank))
    }

    /// The number of entries from `start` up to `end`, or 0 if `end` comes first.
    #[inline]
    pub fn distance(&self, start: Place, end: Place) -> usize {
        self.btree()
            .map_or_else(|| self.rank(end).saturating_sub(self.rank(start)), |btree| btree.list.distance(start, end))
    }

    /// The entry at `at`.
    #[inline(always)]
    pub fn item(&self, at: Place) -> &(K, V) {
        match self.view() {
            View::Small(entries) => &entries[at.index()],
            View::Large(btree) => btree.list.item(at),
        }
    }

    /// The key at `at`, borrowed.
    #[inline(always)]
    pub fn key<Q: ?Sized>(&self, at: Place) -> &Q
    where
        K: Borrow<Q>,
    {
        self.item(at).0.borrow()
    }

    /// The entry at `at`, to change. The key must stay equal.
    #[inline(always)]
    pub fn item_mut(&mut self, at: Place) -> &mut (K, V) {
        match self {
            Self::Empty => unreachable!("an empty map has no places"),
            Self::Small(small) => &mut small.entries[at.index()],
            Self::Large(btree) => btree.list.item_mut(at),
        }
    }

    /// The entries from `start` up to `end`.
    #[inline]
    pub fn walk(&self, start: Place, end: Place) -> Walk<'_, (K, V), Keys> {
        match self.view() {
            View::Small(entries) => {
                Walker::over(entries.get(self.rank(start)..self.rank(end)).unwrap_or_default().iter())
            }
            View::Large(btree) => btree.list.walk(start, end),
        }
    }

    /// The entries from `start` up to `end`, to change.
    #[inline]
    pub fn walk_mut(&mut self, start: Place, end: Place) -> WalkMut<'_, (K, V), Keys> {
        match self {
            Self::Empty => Walker::default(),
            Self::Small(small) => {
                let [start, end] = [start, end].map(|at| at.index().min(small.entries.len()));
                Walker::over(small.entries.get_mut(start..end).unwrap_or_default().iter_mut())
            }
            Self::Large(btree) => btree.list.walk_mut(start, end),
        }
    }

    /// All entries, by value.
    pub fn drain(self) -> Drain<(K, V), Keys> {
        match self {
            Self::Empty => Walker::default(),
            Self::Small(mut small) => Walker::over(std::mem::take(&mut small.entries).into_iter()),
            Self::Large(btree) => btree.list.drain(),
        }
    }

    /// Finds a query by its order against keys, with O(log n) calls of `compare`.
    #[inline]
    pub fn search_by(&self, mut compare: impl FnMut(&K) -> Ordering) -> Seek {
        match self.view() {
            View::Small(entries) => outcome(small::bisect_by(entries, compare), entries.len()),
            View::Large(btree) => btree.list.search_by_order(|(key, _)| compare(key)),
        }
    }
}

impl<K: LexKey, V> Store<K, V> {
    /// Finds `query` or its gap, in O(log n + |query|). Only a large map gives the gap its lcps.
    #[inline]
    pub fn seek<Q: LexKey + ?Sized>(&self, query: &Q) -> Seek
    where
        K: Borrow<Q>,
    {
        match self.view() {
            View::Small(entries) => outcome(small::bisect(entries, query), entries.len()),
            View::Large(btree) => btree.seek(query),
        }
    }

    /// Finds `query`, in O(log n + |query|). A lookup `TO_REMOVE` also loads what a removal changes.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn find<Q: LexKey + ?Sized, const TO_REMOVE: bool>(&self, query: &Q) -> Found<'_, K, V>
    where
        K: Borrow<Q>,
    {
        match self {
            Self::Empty => None,
            Self::Small(small) => small.find(query).map(|index| (Place::of_index(index), &small.entries[index])),
            Self::Large(btree) => btree.find::<Q, TO_REMOVE>(query),
        }
    }

    /// Looks up to [`BATCH`] queries up at once.
    pub fn find_batch<Q: LexKey + ?Sized>(&self, queries: &[Option<&Q>; BATCH]) -> [Option<&(K, V)>; BATCH]
    where
        K: Borrow<Q>,
    {
        let one_by_one = || queries.map(|query| Some(self.find::<Q, false>(query?)?.1));
        self.btree().map_or_else(one_by_one, |btree| btree.find_batch(queries))
    }

    /// Panics, naming the invariant, if one is broken. Reads every key.
    pub fn check(&self) {
        match self {
            Self::Empty => {}
            Self::Small(small) => small.check(),
            Self::Large(btree) => btree.check(),
        }
        let keys = self.walk(self.start(), Place::END).map(|(key, _)| key);
        for (previous, key) in keys.clone().zip(keys.skip(1)) {
            audit(previous, key);
            assert!(previous.cmp(key).is_lt(), "keys ascend");
        }
    }
}

impl<K: Clone, V: Clone> Clone for Store<K, V> {
    #[inline]
    fn clone(&self) -> Self {
        match self {
            Self::Small(small) if !self.is_empty() => Self::Small(small.clone_with_handles()),
            Self::Large(btree) if !self.is_empty() || btree.has_handles() => Self::Large(btree.clone()),
            _ => Self::Empty,
        }
    }
}
