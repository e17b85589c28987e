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
mod hosted;
mod iter;
mod leading;
mod merge;
mod prefix;
mod small;

use std::borrow::Borrow;
use std::cmp::Ordering;

pub use change::replace_value;
pub use iter::{Drain, Walk, WalkMut};
pub use merge::Merge;
pub use prefix::Prefixes;
use small::Small;

use crate::key::{LexKey, audit};
use crate::string_btree::{BATCH, CellId, Gap, Place, Seek, StringBTree};

/// The large form.
type Large<K, V> = StringBTree<(K, V)>;

/// An entry that a lookup has found.
pub type Found<'a, K, V> = (CellId, &'a (K, V));

/// Keys and values in order.
pub enum Store<K, V> {
    /// There has never been an entry, and no memory is owned.
    Empty,
    /// A sorted vector.
    Small(Small<K, V>),
    /// A string B-tree.
    Large(Box<Large<K, V>>),
}

/// A store as it is read. An empty store reads as a small one.
enum View<'a, K, V> {
    Small(&'a [(K, V)]),
    Large(&'a Large<K, V>),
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
        Err(index) => Seek::Missing(Gap::before(place(index, len))),
    }
}

impl<K, V> Store<K, V> {
    /// A store that owns no memory.
    pub const NEW: Self = Self::Empty;

    #[inline(always)]
    fn view(&self) -> View<'_, K, V> {
        match self {
            Self::Empty => View::Small(&[]),
            Self::Small(small) => View::Small(&small.entries),
            Self::Large(btree) => View::Large(btree),
        }
    }

    /// The tree of a large map.
    #[inline(always)]
    fn btree(&self) -> Option<&Large<K, V>> {
        if let Self::Large(btree) = self { Some(btree) } else { None }
    }

    /// Whether there has ever been an entry.
    #[inline]
    pub fn has_been_used(&self) -> bool {
        !matches!(self, Self::Empty)
    }

    /// The number of entries.
    #[inline]
    pub fn len(&self) -> usize {
        match self.view() {
            View::Small(entries) => entries.len(),
            View::Large(btree) => btree.tree.len(),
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
        self.btree().map_or_else(|| place(0, self.len()), |btree| btree.tree.start())
    }

    /// The place after the entry at `at`.
    #[inline]
    pub fn next(&self, at: Place) -> Place {
        self.btree().map_or_else(|| place(at.index() + 1, self.len()), |btree| btree.tree.next(at))
    }

    /// The entry before `at`, which may be the end.
    #[inline]
    pub fn previous(&self, at: Place) -> Option<Place> {
        self.btree().map_or_else(|| self.rank(at).checked_sub(1).map(Place::of_index), |btree| btree.tree.previous(at))
    }

    /// The number of entries before `at`.
    #[inline]
    pub fn rank(&self, at: Place) -> usize {
        self.btree().map_or_else(|| at.index().min(self.len()), |btree| btree.tree.rank(at))
    }

    /// The entry that has `rank` entries before it, or else the end.
    #[inline]
    pub fn select(&self, rank: usize) -> Place {
        self.btree().map_or_else(|| place(rank, self.len()), |btree| btree.tree.select(rank))
    }

    /// The number of entries from `start` up to `end`, or 0 if `end` comes first.
    #[inline]
    pub fn distance(&self, start: Place, end: Place) -> usize {
        self.btree()
            .map_or_else(|| self.rank(end).saturating_sub(self.rank(start)), |btree| btree.tree.distance(start, end))
    }

    /// The entry at `at`.
    #[inline(always)]
    pub fn item(&self, at: Place) -> &(K, V) {
        self.item_in(self.cell(at))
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
        self.item_in_mut(self.cell(at))
    }

    /// The entry in `cell`.
    #[inline(always)]
    pub fn item_in(&self, cell: CellId) -> &(K, V) {
        match self.view() {
            View::Small(entries) => &entries[cell.index()],
            View::Large(btree) => btree.tree.item(cell),
        }
    }

    /// The entry in `cell`, to change. The key must stay equal.
    #[inline(always)]
    pub fn item_in_mut(&mut self, cell: CellId) -> &mut (K, V) {
        match self {
            Self::Empty => unreachable!("an empty map has no cells"),
            Self::Small(small) => &mut small.entries[cell.index()],
            Self::Large(btree) => btree.tree.item_mut(cell),
        }
    }

    /// The cell of the entry at `at`.
    #[inline(always)]
    pub fn cell(&self, at: Place) -> CellId {
        self.btree().map_or_else(|| CellId::of_index(at.index()), |btree| btree.tree.cell(at))
    }

    /// The place of the entry in `cell`.
    #[inline]
    pub fn place_of(&self, cell: CellId) -> Place {
        self.btree().map_or_else(|| Place::of_index(cell.index()), |btree| btree.tree.place_of(cell))
    }

    /// Finds a query by its order against keys, with O(log n) calls of `compare`.
    #[inline]
    pub fn search_by(&self, compare: impl FnMut(&K) -> Ordering) -> Seek {
        match self.view() {
            View::Small(entries) => outcome(small::bisect_by(entries, compare), entries.len()),
            View::Large(btree) => btree.search_by(compare),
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

    /// Finds `query`, in O(log n + |query|).
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn find<Q: LexKey + ?Sized>(&self, query: &Q) -> Option<Found<'_, K, V>>
    where
        K: Borrow<Q>,
    {
        match self {
            Self::Empty => None,
            Self::Small(small) => small.find(query).map(|index| (CellId::of_index(index), &small.entries[index])),
            Self::Large(btree) => btree.find(query),
        }
    }

    /// Looks up to [`BATCH`] queries up at once.
    pub fn find_batch<Q: LexKey + ?Sized>(&self, queries: &[Option<&Q>; BATCH]) -> [Option<&(K, V)>; BATCH]
    where
        K: Borrow<Q>,
    {
        let one_by_one = || queries.map(|query| Some(self.find(query?)?.1));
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
