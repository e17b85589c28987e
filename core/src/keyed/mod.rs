//! A list that owns its keys, and so can search itself: a string B-tree.

mod batch;
mod entries;
mod head;
mod merge;
mod prefix;
mod radix;

use std::borrow::Borrow;
use std::cmp::Ordering;

pub use batch::BATCH;
pub use entries::{Entries, Heads};
pub(crate) use head::settle;
pub use merge::{Merge, Merged};
pub use prefix::Prefixes;

use crate::kernel::{Detect, Lanes, WIDTH, lowest, prefetch_all, span};
use crate::key::{Digits, LexKey, Mismatch, Padded, Shape, mismatch, symbols, units};
use crate::list::{Gap, List, Place, Seek};
use crate::storage::{Handle, LIMIT, Registry};

/// A lookup that has matched fewer digits than this compares its candidate from the start, which
/// is quicker than finding out how much it could skip.
const WORTH_SKIPPING: u32 = 512;

/// The list of a [`Keyed`].
pub type KeyList<K, V> = List<Entries<K, V>, Heads>;

/// Keys and values in order, each with a handle. Its lcps are in units: digits, or else symbols.
#[derive(Clone)]
pub struct Keyed<K, V> {
    /// The entries.
    pub list: KeyList<K, V>,
    /// Their handles.
    pub registry: Registry,
}

impl<K, V> Keyed<K, V> {
    /// An empty list, which owns no memory.
    pub const fn new() -> Self {
        Self { list: List::new(), registry: Registry::new() }
    }

    /// The entry at `at`.
    #[inline(always)]
    pub fn item(&self, at: Place) -> &(K, V) {
        &self.list.column(at).items[at.slot()]
    }

    /// The entry at `at`, to change. The key must stay equal.
    #[inline(always)]
    pub fn item_mut(&mut self, at: Place) -> &mut (K, V) {
        &mut self.list.column_mut(at).items[at.slot()]
    }

    /// The handle of the entry at `at`.
    #[inline]
    pub fn handle(&self, at: Place) -> Handle {
        self.registry.handle(self.list.id(at))
    }

    /// The place of the entry of `handle`, unless it is stale.
    #[inline]
    pub fn place(&self, handle: Handle) -> Option<Place> {
        self.registry.id(handle).map(|id| self.list.locate(id))
    }

    /// The last entry of a bucket.
    #[inline(always)]
    fn last_key(&self, bucket: u32) -> &K {
        &self.list.buckets[bucket].column.items.last().expect("a separator's bucket has entries").0
    }
}

impl<K, V> Default for Keyed<K, V> {
    fn default() -> Self {
        Self::new()
    }
}

impl<K: LexKey, V> Keyed<K, V> {
    /// Panics if `key` is too long to store.
    #[inline]
    #[track_caller]
    pub fn check_len(key: &K) {
        let len = units(key);
        assert!(len <= LIMIT, "key too long: it has {len} bytes or symbols, and the limit is {LIMIT}");
    }

    /// Inserts an entry whose length has been checked.
    #[inline]
    pub fn insert(&mut self, gap: Gap, key: K, value: V) -> Place {
        let id = self.registry.issue();
        self.list.insert(gap.at, id, (key, value), [gap.before.into(), gap.after.into()])
    }

    /// Removes the entry at `at`.
    #[inline]
    pub fn remove(&mut self, at: Place) -> (K, V) {
        self.registry.retire(self.list.id(at));
        self.list.remove(at)
    }

    /// The number of symbols that two live entries share.
    #[inline]
    pub fn lcp(&self, a: u32, b: u32) -> usize {
        if a == b {
            return self.item(self.list.locate(a)).0.__len();
        }
        // Any key tells how wide a symbol is.
        symbols(&self.item(self.list.start()).0, self.list.relate(a, b).1.lcp as usize)
    }

    /// Whether the stored lcps hold for keys borrowed as `Q`.
    #[inline(always)]
    pub(crate) fn aligned<Q: LexKey + ?Sized>(&self) -> bool
    where
        K: Borrow<Q>,
    {
        Shape::aligned::<K, Q>(|| self.list.start().entry().map(|at| &self.item(at).0))
    }

    /// The key at `at`, borrowed.
    #[inline(always)]
    pub(crate) fn key<Q: ?Sized>(&self, at: Place) -> &Q
    where
        K: Borrow<Q>,
    {
        self.item(at).0.borrow()
    }

    /// Finds `query` or its gap, in O(log n + |query|).
    #[inline]
    pub fn seek<Q: LexKey + ?Sized>(&self, query: &Q) -> Seek
    where
        K: Borrow<Q>,
    {
        let list = &self.list;
        match query.__digits() {
            _ if list.is_empty() => Seek::Missing(Gap::EMPTY),
            _ if !self.aligned::<Q>() => list.search_by_order(|entry| query.cmp(self.key(list.place_of(entry)))),
            None => list.search(|entry, from| query.__mismatch(self.key(list.place_of(entry)), from)),
            Some(digits) => self.seek_in(self.descend(digits), digits),
        }
    }

    /// Finds the gap of `key`, trying first after the last entry.
    pub fn seek_from_end(&self, key: &K) -> Seek {
        self.gap_before(Place::END, key).map_or_else(|| self.seek(key), Seek::Missing)
    }

    /// The gap before `at`, if `key` belongs there.
    pub fn gap_before(&self, at: Place, key: &K) -> Option<Gap> {
        let shared = |neighbour: Option<Place>, wanted: Ordering| {
            let Some(neighbour) = neighbour else { return Some(0) };
            let Mismatch { lcp, order } = mismatch(key, &self.item(neighbour).0, 0);
            (order == wanted).then_some(lcp as u32)
        };
        Some(Gap {
            at,
            before: shared(self.list.previous(at), Ordering::Greater)?,
            after: shared(at.entry(), Ordering::Less)?,
        })
    }

    /// Finds `query`, in O(log n + |query|). This is quicker than `seek`, as a miss needs no gap.
    #[inline]
    pub fn find<Q: LexKey + ?Sized>(&self, query: &Q) -> Option<(Place, &(K, V))>
    where
        K: Borrow<Q>,
    {
        match query.__digits() {
            Some(digits) if !self.list.is_empty() && self.aligned::<Q>() => self.find_in(self.descend(digits), digits),
            _ => self.seek(query).found().map(|at| (at, self.item(at))),
        }
    }

    #[inline(always)]
    fn descend(&self, query: Digits<'_>) -> radix::Descent {
        let list = &self.list;
        let separator = |bucket: u32| digits_of(self.last_key(bucket));
        radix::descend(&list.inners, radix::Descent::at(list.root), list.height, &Padded::new(query), &separator)
    }

    #[inline]
    fn seek_in(&self, descent: radix::Descent, query: Digits<'_>) -> Seek {
        let bucket = &self.list.buckets[descent.node];
        prefetch_all(bucket, 6);
        let Entries { items, digits, .. } = &bucket.column;
        prefetch_all(items.as_slice(), 16);
        let lcps = radix::Branches { lcps: &bucket.lcps, digits, len: items.len() };
        match radix::search_bucket(lcps, descent, query, &|slot| digits_of(&items[slot as usize].0)) {
            Ok(slot) => Seek::Found(Place::new(descent.node, slot)),
            Err((slot, [before, after])) => {
                Seek::Missing(Gap { at: self.list.place_or_next(descent.node, slot), before, after })
            }
        }
    }

    /// The slots of a bucket that have the fingerprint of `query`.
    #[inline(always)]
    fn suspects(&self, bucket: u32, query: Digits<'_>) -> (&[(K, V)], u32) {
        let entries = &self.list.buckets[bucket].column;
        let same = Detect.bytes_equal(&entries.fingerprints, &[query.fingerprint(); WIDTH]);
        (&entries.items, same & span(0..entries.items.len()))
    }

    #[inline(always)]
    fn find_in(&self, descent: radix::Descent, query: Digits<'_>) -> Option<(Place, &(K, V))> {
        let (items, mut suspects) = self.suspects(descent.node, query);
        if descent.matched() < WORTH_SKIPPING {
            // Two tries at most, or keys with one fingerprint could each be read to the end.
            for _ in 0..2 {
                let slot = lowest(suspects)?;
                if digits_of(&items[slot].0).same(query) {
                    return Some((Place::new(descent.node, slot), &items[slot]));
                }
                suspects &= suspects - 1;
            }
        }
        lowest(suspects)?;
        self.seek_in(descent, query).found().map(|at| (at, &items[at.slot()]))
    }

    /// Panics, naming the invariant, if one is broken. Reads every key.
    pub fn check(&self) {
        self.list.check();
        for at in self.list.places() {
            let (key, lcp) = (&self.item(at).0, self.list.low(at).lcp);
            assert_eq!(self.place(self.handle(at)), Some(at), "a handle leads to its entry");
            if let Some(previous) = self.list.previous(at) {
                let expected = Mismatch { lcp: lcp as usize, order: Ordering::Less };
                assert_eq!(mismatch(&self.item(previous).0, key, 0), expected, "keys ascend, with true lcps");
            }
            self.list.column(at).check(at.slot(), lcp);
        }
    }
}

#[inline(always)]
fn digits_of<K: LexKey>(key: &K) -> Digits<'_> {
    key.__digits().expect("keys of one type all have digits, or none has")
}
