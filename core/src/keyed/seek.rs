//! Where a query is, or would go.

use std::borrow::Borrow;
use std::cmp::Ordering;

use super::radix::{self, Descent};
use super::{Entries, Heads, Keyed, digits_of};
use crate::kernel::{prefetch, prefetch_all_at};
use crate::key::{Digits, LexKey, Mismatch, audit, mismatch};
use crate::list::{Gap, Inner, MAX_MERGED, Place, Seek};
use crate::with_lanes;

/// Up to this many entries, a list is taken to be in the cache, where prefetching only costs time.
const CACHED_LEN: usize = 2000;

impl<K: LexKey, V> Keyed<K, V> {
    /// Finds `query` or its gap, in O(log n + |query|).
    #[inline]
    pub fn seek<Q: LexKey + ?Sized>(&self, query: &Q) -> Seek
    where
        K: Borrow<Q>,
    {
        let list = &self.list;
        let seek = match query.__digits() {
            _ if list.is_empty() => Seek::Missing(Gap::EMPTY),
            _ if !self.aligned::<Q>() => list.search_by_order(|entry| query.cmp(self.key(list.place_of(entry)))),
            None => list.search(|entry, from| query.__mismatch(self.key(list.place_of(entry)), from)),
            Some(digits) => self.seek_in(self.bucket_for(digits, true), query),
        };
        self.audited(query, seek)
    }

    /// Passes `seek` on, after auditing the query against the keys beside it.
    #[inline(always)]
    pub(crate) fn audited<Q: LexKey + ?Sized>(&self, query: &Q, seek: Seek) -> Seek
    where
        K: Borrow<Q>,
    {
        if Q::__AUDITED && self.aligned::<Q>() {
            let beside = [self.list.previous(seek.ceiling()), seek.ceiling().entry()];
            beside.into_iter().flatten().for_each(|at| audit(query, self.key(at)));
        }
        seek
    }

    /// Finds the gap of `key`, trying first after the last entry.
    pub fn seek_from_end(&self, key: &K) -> Seek {
        self.gap_before(Place::END, key).map_or_else(|| self.seek(key), Seek::Missing)
    }

    /// The gap before `at`, if `key` belongs there.
    pub fn gap_before(&self, at: Place, key: &K) -> Option<Gap> {
        let shared = |neighbour: Option<Place>, wanted: Ordering| {
            let Some(neighbour) = neighbour else { return Some(0) };
            audit(key, &self.item(neighbour).0);
            let Mismatch { lcp, order } = mismatch(key, &self.item(neighbour).0, 0);
            (order == wanted).then_some(lcp as u32)
        };
        Some(Gap {
            at,
            before: shared(self.list.previous(at), Ordering::Greater)?,
            after: shared(at.entry(), Ordering::Less)?,
        })
    }

    #[inline(always)]
    pub(super) fn descend(&self, from: Descent, levels: u32, query: Digits<'_>, cold: bool) -> (Descent, usize) {
        radix::descend(&self.list.inners, from, levels, query, cold, &|inner, slot| self.separator(inner, slot))
    }

    fn separator(&self, inner: &Inner<Heads>, slot: usize) -> Digits<'_> {
        let bucket = if inner.links.level == 1 {
            // The last entry can load along with its bucket.
            let offset = (inner.column.sizes[slot] as usize - 1) * size_of::<(K, V)>();
            prefetch_all_at::<K>(inner.column.addresses[slot].items.wrapping_add(offset));
            inner.ids[slot]
        } else {
            inner.column.separators[slot].bucket
        };
        digits_of(&self.list.buckets[bucket].column.items.last().expect("a separator's bucket has entries").0)
    }

    /// The bucket in which `query` belongs. In a list too large for the cache its entries start
    /// loading at once, and so does the rest of it if it is wanted `whole`.
    #[inline(always)]
    pub(super) fn bucket_for(&self, query: Digits<'_>, whole: bool) -> Descent {
        let cold = self.list.len() > CACHED_LEN;
        let (descent, address) = self.descend(Descent::at(self.list.root), self.list.height, query, cold);
        if cold {
            let bucket = &self.list.buckets[descent.node];
            prefetch(&bucket.column);
            if whole {
                bucket.prefetch_slots();
            }
            if size_of::<(K, V)>() <= 64 {
                prefetch_all_at::<[(K, V); MAX_MERGED]>(address);
            }
        }
        descent
    }

    #[inline]
    pub(super) fn seek_in<Q: LexKey + ?Sized>(&self, descent: Descent, query: &Q) -> Seek {
        with_lanes!(lanes => {
            let bucket = &self.list.buckets[descent.node];
            let Entries { items, digits, .. } = &bucket.column;
            let branches = radix::Branches { lcps: &bucket.lcps, digits, len: items.len() };
            match radix::search_bucket(lanes, branches, descent, digits_of(query), |slot| digits_of(&items[slot].0)) {
                Ok(slot) => Seek::Found(Place::new(descent.node, slot)),
                Err((slot, [before, after])) => {
                    Seek::Missing(Gap { at: self.list.place_or_next(descent.node, slot), before, after })
                }
            }
        })
    }
}
