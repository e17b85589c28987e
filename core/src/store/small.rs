//! The small form: a sorted vector.

use std::borrow::Borrow;
use std::cmp::Ordering;

use crate::kernel::{Mismatch, compare_bytes};
use crate::key::{Form, LexKey, audit, form, units};
use crate::storage::ReservedHandles;

/// A bisection may reread what keys share. With no longer keys than this, that is a constant.
const LONGEST_KEY: usize = 4096;

/// The entries of a small map.
pub struct Small<K, V> {
    pub(super) entries: Vec<(K, V)>,
    pub(super) reserved: ReservedHandles,
}

impl<K, V> Small<K, V> {
    /// The most entries. Moving half of 8 KB takes about as long as one insertion into a list.
    pub(super) const LIMIT: usize = match 8192usize.checked_div(size_of::<(K, V)>()) {
        Some(..16) => 16,
        Some(count @ ..256) => count,
        _ => 256,
    };

    pub(super) fn of(entries: Vec<(K, V)>) -> Box<Self> {
        Box::new(Self { entries, reserved: ReservedHandles::new() })
    }

    /// The entries, to add to or remove from. No handle may be in use.
    #[inline(always)]
    pub(super) fn edit(&mut self) -> &mut Vec<(K, V)> {
        self.reserved.forget();
        &mut self.entries
    }

    /// Inserts an entry. The capacities keep the vector no larger than std's nodes would be.
    #[inline]
    pub(super) fn insert(&mut self, index: usize, entry: (K, V)) {
        let entries = self.edit();
        let len = entries.len();
        if len == entries.capacity() {
            entries.reserve_exact(
                if len < 8 {
                    8
                } else if len < 12 {
                    12
                } else {
                    Self::LIMIT.min(2 * len)
                } - len,
            );
        }
        entries.insert(index, entry);
    }

    /// Gives memory back once two thirds of it are unused.
    #[inline]
    pub(super) fn trim(&mut self) {
        let len = self.entries.len();
        if self.entries.capacity() > (3 * len).max(24) {
            self.entries.shrink_to((len + len / 2).max(12));
        }
    }

    /// A clone, which gives the same handles.
    pub(super) fn twin(&self) -> Self
    where
        K: Clone,
        V: Clone,
    {
        Self { entries: self.entries.clone(), reserved: self.reserved.shared(self.entries.len()) }
    }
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
    let found = bisect_sharing(entries, |key, from| match (query.__bytes(), key.borrow().__bytes()) {
        (Some(query), Some(key)) => compare_bytes(query, key, from),
        _ => Mismatch { lcp: 0, order: query.cmp(key.borrow()) },
    });
    if Q::__AUDITED {
        let (Ok(index) | Err(index)) = found;
        entries.iter().take(index + 1).skip(index.saturating_sub(1)).for_each(|(key, _)| audit(query, key.borrow()));
    }
    found
}

#[inline]
pub(super) fn bisect_by<K, V>(entries: &[(K, V)], mut compare: impl FnMut(&K) -> Ordering) -> Result<usize, usize> {
    bisect_sharing(entries, |key, _| Mismatch { lcp: 0, order: compare(key) })
}

/// Tells `compare` what the query shares with both bounds, and so with every key between them.
#[inline(always)]
fn bisect_sharing<K, V>(entries: &[(K, V)], mut compare: impl FnMut(&K, usize) -> Mismatch) -> Result<usize, usize> {
    let (mut start, mut end, mut shared) = (0, entries.len(), [0; 2]);
    while start < end {
        let middle = (start + end) / 2;
        let Mismatch { lcp, order } = compare(&entries[middle].0, shared[0].min(shared[1]));
        match order {
            Ordering::Greater => (start, shared[0]) = (middle + 1, lcp),
            Ordering::Less => (end, shared[1]) = (middle, lcp),
            Ordering::Equal => return Ok(middle),
        }
    }
    Err(start)
}
