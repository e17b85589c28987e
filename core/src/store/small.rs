//! The small form: a sorted vector.
//!
//! An insertion bisects it. An exact lookup needs no order, so it looks only at keys that could be equal: those with
//! the query's fingerprint, or in a very short vector those of its length.

use std::borrow::Borrow;
use std::cmp::Ordering;
use std::hint::select_unpredictable;
use std::ops::{Deref, DerefMut, Range};

use crate::handle::ReservedHandles;
use crate::kernel::{Slots, WIDTH, equal_on_baseline};
use crate::key::{Buffer, Form, LexKey, aligned, audit, fingerprint, form, is_prefix_free, units};

/// A bisection may reread what keys share. With no longer keys than this, that is a constant.
const LONGEST_KEY: usize = 4096;

/// Up to this many entries, testing each key for equality is quicker than keeping fingerprints.
const SCANNED: usize = 12;

/// After this many other keys with the query's fingerprint, a lookup bisects. Keys can be chosen to have the same one.
const TRIES: usize = 4;

/// The room that the first insertion makes, which is about that of one of std's nodes.
pub(super) const FIRST_CAPACITY: usize = SCANNED;

/// The most entries of any small map.
const MOST: usize = 128;

/// A small map, which takes two allocations. The fingerprints lie in the first, so that comes in two sizes.
pub enum Small<K, V> {
    /// It has no room for fingerprints.
    Short(Box<Sorted<K, V, [u8; 0]>>),
    /// It has room for twice as many as there can be, so that they are always moved `MOST` at a time, without a branch.
    Long(Box<Sorted<K, V, [u8; 2 * MOST]>>),
}

/// The entries of a small map.
pub struct Sorted<K, V, F: ?Sized = [u8]> {
    pub(super) entries: Vec<(K, V)>,
    pub(super) reserved: ReservedHandles,
    /// Whether `fingerprints` starts with that of each entry.
    has_fingerprints: bool,
    fingerprints: F,
}

impl<K, V> Deref for Small<K, V> {
    type Target = Sorted<K, V>;

    #[inline(always)]
    fn deref(&self) -> &Sorted<K, V> {
        match self {
            Self::Short(sorted) => &**sorted,
            Self::Long(sorted) => &**sorted,
        }
    }
}

impl<K, V> DerefMut for Small<K, V> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Sorted<K, V> {
        match self {
            Self::Short(sorted) => &mut **sorted,
            Self::Long(sorted) => &mut **sorted,
        }
    }
}

impl<K, V> Small<K, V> {
    /// The most entries. Moving half of 8 KB takes about as long as one insertion into a list.
    pub(super) const LIMIT: usize = match 8192usize.checked_div(size_of::<(K, V)>()) {
        Some(..16) => 16,
        Some(count @ ..MOST) => count,
        _ => MOST,
    };

    /// A map of `entries`, without fingerprints.
    #[inline]
    pub(super) fn of(entries: Vec<(K, V)>) -> Self {
        Self::new(entries, ReservedHandles::new(), None)
    }

    #[inline]
    fn new(entries: Vec<(K, V)>, reserved: ReservedHandles, fingerprints: Option<&[u8]>) -> Self {
        match fingerprints {
            Some(known) if entries.len() >= SCANNED => {
                let mut sorted = Box::new(Sorted { entries, reserved, has_fingerprints: true, fingerprints: [0; _] });
                sorted.fingerprints[..known.len()].copy_from_slice(known);
                Self::Long(sorted)
            }
            _ => Self::Short(Box::new(Sorted { entries, reserved, has_fingerprints: false, fingerprints: [] })),
        }
    }

    /// Moves the map to an allocation that has these `fingerprints`.
    fn reallocate(&mut self, fingerprints: Option<&[u8]>) {
        let reserved = std::mem::replace(&mut self.reserved, ReservedHandles::new());
        *self = Self::new(std::mem::take(&mut self.entries), reserved, fingerprints);
    }

    /// The fingerprints of the entries, if it has them.
    #[inline(always)]
    fn fingerprints(&self) -> Option<&[u8]> {
        self.has_fingerprints.then(|| &self.fingerprints[..self.entries.len()])
    }

    /// The entries, for bulk work that ends with [`add_fingerprints`](Self::add_fingerprints). No handle may be in use.
    #[inline]
    pub(super) fn edit(&mut self) -> &mut Vec<(K, V)> {
        self.reserved.forget();
        self.has_fingerprints = false;
        &mut self.entries
    }

    /// Removes the entry at `index`.
    #[inline]
    pub(super) fn remove(&mut self, index: usize) -> (K, V) {
        let Sorted { entries, reserved, has_fingerprints, fingerprints } = &mut **self;
        reserved.forget();
        if *has_fingerprints {
            move_fingerprints(fingerprints, index + 1, index);
        }
        let entry = entries.remove(index);
        self.trim();
        entry
    }

    /// Visits the entries in `range`, and drops those that `pick` accepts.
    pub(super) fn remove_where(&mut self, range: Range<usize>, mut pick: impl FnMut(&K, &mut V) -> bool) {
        let Sorted { entries, reserved, has_fingerprints, fingerprints } = &mut **self;
        // If `pick` or a destructor panics, the map is left without fingerprints rather than with wrong ones.
        let had_fingerprints = std::mem::take(has_fingerprints);
        let len = entries.len();
        let mut seen = range.start;
        let mut kept = range.start;
        let pick = |(key, value): &mut (K, V)| {
            let is_picked = pick(key, value);
            if is_picked {
                reserved.forget();
            }
            if had_fingerprints {
                fingerprints[kept] = fingerprints[seen];
                seen += 1;
                kept += usize::from(!is_picked);
            }
            is_picked
        };
        entries.extract_if(range, pick).for_each(drop);
        if had_fingerprints {
            fingerprints.copy_within(seen..len, kept);
            *has_fingerprints = true;
        }
        self.trim();
    }

    /// Moves the entries from `index` on to a new map.
    pub(super) fn split_off(&mut self, index: usize) -> Self {
        self.reserved.forget();
        let entries = self.entries.split_off(index);
        let fingerprints = self.has_fingerprints.then(|| &self.fingerprints[index..][..entries.len()]);
        let tail = Self::new(entries, ReservedHandles::new(), fingerprints);
        self.trim();
        tail
    }

    /// Makes room for one more entry. The capacities keep the vector no larger than std's nodes would be.
    #[inline]
    pub(super) fn make_room(&mut self) {
        let len = self.entries.len();
        if len == self.entries.capacity() {
            let capacity = match len {
                ..FIRST_CAPACITY => FIRST_CAPACITY,
                FIRST_CAPACITY..48 => Self::LIMIT.min(2 * len),
                _ => Self::LIMIT.min(len + len / 2),
            };
            // `malloc` takes a small block from its per-thread cache, and `realloc` does not. Moving the entries to a
            // fresh vector saves 6% of the time to fill a map of 16.
            let mut entries = Vec::with_capacity(capacity);
            entries.append(&mut self.entries);
            self.entries = entries;
        }
    }

    /// Gives memory back once two thirds of it are unused.
    #[inline]
    fn trim(&mut self) {
        let len = self.entries.len();
        if self.entries.capacity() > (3 * len).max(24) {
            self.shrink_to((len + len / 2).max(SCANNED));
        }
    }

    pub(super) fn shrink_to(&mut self, capacity: usize) {
        self.entries.shrink_to(capacity);
        if self.entries.len() < SCANNED && matches!(self, Self::Long(_)) {
            self.reallocate(None);
        }
    }

    /// A clone, which gives the same handles.
    pub(super) fn clone_with_handles(&self) -> Self
    where
        K: Clone,
        V: Clone,
    {
        Self::new(self.entries.clone(), self.reserved.shared(self.entries.len()), self.fingerprints())
    }
}

impl<K: LexKey, V> Small<K, V> {
    /// Whether an equality test or a fingerprint is quicker than a bisection. For an integer or the like, it is not.
    #[inline(always)]
    fn has_long_keys() -> bool {
        form::<K>().has_digits() && (!is_prefix_free::<K>() || size_of::<K>() > 16)
    }

    /// Whether one more entry can be inserted as things stand. If not, [`prepare_insertion`](Self::prepare_insertion) may help.
    #[inline(always)]
    pub(super) fn is_ready(&self) -> bool {
        let Sorted { entries, reserved, has_fingerprints, .. } = &**self;
        let lacks_fingerprints = Self::has_long_keys() & (entries.len() >= SCANNED) & !has_fingerprints;
        (entries.len() < entries.capacity().min(Self::LIMIT)) & !lacks_fingerprints && !reserved.is_in_use()
    }

    /// Makes the map ready for one more entry. That fails if it is full, or its handles are in use.
    #[inline(never)]
    pub(super) fn prepare_insertion(&mut self) -> bool {
        let can_change = self.entries.len() < Self::LIMIT && !self.reserved.is_in_use();
        if can_change {
            self.add_fingerprints();
            self.make_room();
        }
        can_change
    }

    /// Inserts an entry at `index` into a map that is ready for it. If reading the key panics, no entry has changed.
    #[inline(always)]
    pub(super) fn insert(&mut self, index: usize, entry: (K, V)) {
        let Sorted { entries, reserved, has_fingerprints, fingerprints } = &mut **self;
        if *has_fingerprints {
            let fingerprint = fingerprint_of(&entry.0);
            move_fingerprints(fingerprints, index, index + 1);
            fingerprints[index] = fingerprint;
        }
        reserved.forget();
        entries.insert(index, entry);
    }

    /// Gives the entries their fingerprints, if they should have them and do not.
    #[inline]
    pub(super) fn add_fingerprints(&mut self) {
        if Self::has_long_keys() && self.entries.len() >= SCANNED && !self.has_fingerprints {
            self.read_fingerprints();
        }
    }

    fn read_fingerprints(&mut self) {
        let mut fingerprints = [0; MOST];
        fingerprints.iter_mut().zip(&self.entries).for_each(|(slot, (key, _))| *slot = fingerprint_of(key));
        self.reallocate(Some(&fingerprints));
    }

    /// The index of `query`.
    #[inline]
    pub(super) fn find<Q: LexKey + ?Sized>(&self, query: &Q) -> Option<usize>
    where
        K: Borrow<Q>,
    {
        // Otherwise a key may equal the query though their digits differ, so only a bisection can say that none does.
        let digits_decide = aligned::<K, Q>() && form::<K>() != Form::Guessed;
        if Self::has_long_keys() && form::<Q>().has_digits() && !Q::__AUDITED {
            let is_query = |key: &K| query.__equals(key.borrow());
            if !self.has_fingerprints {
                if digits_decide && self.entries.len() <= SCANNED {
                    return self.entries.iter().position(|(key, _)| is_query(key));
                }
            } else if let Some(found) = self.find_by_fingerprint(fingerprint_of(query), is_query)
                && (digits_decide || found.is_some())
            {
                return found;
            }
        }
        bisect(&self.entries, query).ok()
    }

    /// The index of the key with the fingerprint `wanted` that `is_query`, if any. It gives up if too many keys have
    /// that.
    #[inline(always)]
    fn find_by_fingerprint(&self, wanted: u8, is_query: impl Fn(&K) -> bool) -> Option<Option<usize>> {
        let len = self.entries.len();
        let mut tries = TRIES;
        for (start, block) in (0..len).step_by(WIDTH).zip(self.fingerprints.as_chunks().0) {
            for slot in equal_on_baseline(block, wanted) & Slots::before(len - start) {
                if is_query(&self.entries[start + slot].0) {
                    return Some(Some(start + slot));
                }
                tries = tries.checked_sub(1)?;
            }
        }
        Some(None)
    }

    /// Panics if a fingerprint is wrong.
    pub(super) fn check(&self) {
        let expected = self.entries.iter().map(|(key, _)| fingerprint_of(key));
        assert!(
            self.fingerprints().is_none_or(|known| known.iter().copied().eq(expected)),
            "a small map knows its fingerprints"
        );
    }
}

#[inline(always)]
fn move_fingerprints(fingerprints: &mut [u8], from: usize, to: usize) {
    let moved: [u8; MOST] = *fingerprints[from..].first_chunk().expect("there is room");
    fingerprints[to..][..MOST].copy_from_slice(&moved);
}

#[inline(always)]
fn fingerprint_of<K: LexKey + ?Sized>(key: &K) -> u8 {
    fingerprint(<Buffer>::new().encode(key))
}

/// Whether a small map may hold `key`. Symbols that only `Ord` can compare may each be dear, so
/// keys of those always get the list.
#[inline(always)]
pub(super) fn suits<K: LexKey>(key: &K) -> bool {
    form::<K>() != Form::Symbols && units(key) <= LONGEST_KEY
}

/// The index of `query`, or else where it goes.
#[inline]
pub(super) fn bisect<K: Borrow<Q>, V, Q: LexKey + ?Sized>(entries: &[(K, V)], query: &Q) -> Result<usize, usize> {
    let found = bisect_by(entries, |key| query.cmp(key.borrow()));
    if Q::__AUDITED {
        let (Ok(index) | Err(index)) = found;
        entries.iter().take(index + 1).skip(index.saturating_sub(1)).for_each(|(key, _)| audit(query, key.borrow()));
    }
    found
}

/// As [`bisect`], where `compare` gives the order of the query against a key.
#[inline]
pub(super) fn bisect_by<K, V>(entries: &[(K, V)], mut compare: impl FnMut(&K) -> Ordering) -> Result<usize, usize> {
    // Std's bisection never stops early, but it makes one comparison more than the loop below. It is the quicker one only
    // where a comparison is cheap, as for integers.
    if size_of::<K>() <= 8 {
        return entries.binary_search_by(|(key, _)| compare(key).reverse());
    }
    // A new key takes a number of rounds that depends only on the length, so the end of the loop is predicted.
    let mut first_gap = 0;
    let mut gaps = entries.len() + 1;
    while gaps > 1 {
        let half = gaps / 2;
        let middle = first_gap + half - 1;
        let order = compare(&entries[middle].0);
        if order.is_eq() {
            return Ok(middle);
        }
        first_gap = select_unpredictable(order.is_lt(), first_gap, middle + 1);
        gaps -= half;
    }
    Err(first_gap)
}
