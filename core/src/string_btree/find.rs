//! Exact lookups. They need no gap, so fingerprints can stand in for the search of a bucket.

use std::borrow::Borrow;
use std::cmp::Ordering;

use super::StringBTree;
use super::radix::Descent;
use crate::kernel::{Baseline, Lanes, WIDTH, compare_bytes, lowest, prefetch, span};
use crate::key::{Buffer, Form, LexKey, aligned, fingerprint, form};
use crate::list::Place;

/// The most keys with a matching fingerprint that a lookup reads before it searches the bucket by its branches. Without
/// a limit, many keys with one fingerprint could each be read to the end.
const TRIES: usize = 3;

/// If more digits than this are left to match, a lookup goes by fingerprints only if just one matches. That bounds the
/// rereading.
const SHORT_REST: usize = 512;

/// An entry with its place.
pub type Found<'a, K, V> = Option<(Place, &'a (K, V))>;

/// Whether lookups of `Q` start from its digits.
#[inline(always)]
pub(super) fn by_digits<K: LexKey, Q: LexKey + ?Sized>() -> bool {
    form::<K>().has_digits() && form::<Q>().has_digits() && !Q::__AUDITED
}

impl<K: LexKey, V> StringBTree<K, V> {
    /// Finds `query`, in O(log n + |query|). A lookup `TO_REMOVE` also loads what a removal changes.
    #[inline]
    pub fn find<Q: LexKey + ?Sized, const TO_REMOVE: bool>(&self, query: &Q) -> Found<'_, K, V>
    where
        K: Borrow<Q>,
    {
        self.find_as(query, aligned::<K, Q>(), K::borrow, TO_REMOVE)
    }

    /// As [`find`](Self::find). `lend` borrows a key as a `Q`, and `aligned` says whether that is known to keep its
    /// symbols.
    #[inline(always)]
    pub(crate) fn find_as<Q: LexKey + ?Sized>(
        &self,
        query: &Q,
        aligned: bool,
        lend: impl Fn(&K) -> &Q,
        to_remove: bool,
    ) -> Found<'_, K, V> {
        let buffer = &mut <Buffer>::new();
        let digits = buffer.encode(query);
        if !by_digits::<K, Q>() {
            return self.seek_as((query, digits), aligned, lend).found().map(|at| (at, self.list.item(at)));
        }
        self.find_in(self.bucket_for(digits, to_remove)?, (query, digits), aligned, lend)
    }

    /// Ends a lookup in the bucket that `descent` has reached.
    #[inline(always)]
    pub(super) fn find_in<'a, Q: LexKey + ?Sized>(
        &'a self,
        descent: Descent<'a, K, V>,
        (query, digits): (&Q, &[u8]),
        aligned: bool,
        lend: impl Fn(&K) -> &Q,
    ) -> Found<'a, K, V> {
        let (bucket, mut candidates) = (descent.node, descent.candidates(digits));
        let is_sure = aligned && form::<K>() != Form::Guessed;
        let may_reread = digits.len() <= descent.matched() + SHORT_REST || candidates.is_power_of_two();
        for _ in 0..if may_reread { TRIES } else { 0 } {
            let Some(slot) = lowest(candidates) else { break };
            let item = &bucket.items()[slot];
            let is_query = match item.0.__bytes().filter(|_| is_sure) {
                Some(key) => key.len() == digits.len() && ends_alike(key, digits, descent.matched()),
                None if is_sure => query == lend(&item.0),
                None => query.cmp(lend(&item.0)).is_eq(),
            };
            if is_query {
                return Some((bucket.place(slot), item));
            }
            candidates &= candidates - 1;
        }
        if candidates == 0 && is_sure {
            None
        } else {
            self.find_slowly(descent, digits, is_sure, |key| query.cmp(lend(key)))
        }
    }

    /// Ends a lookup that fingerprints could not: too many matched, or the digits may not agree with `compare`.
    #[inline(never)]
    fn find_slowly(
        &self,
        descent: Descent<'_, K, V>,
        digits: &[u8],
        is_sure: bool,
        compare: impl Fn(&K) -> Ordering,
    ) -> Found<'_, K, V> {
        let guess = Some(descent.seek(digits)).filter(|&seek| is_sure || self.agrees(seek, &compare));
        let seek = guess.unwrap_or_else(|| self.list.search_by_order(|(key, _)| compare(key)));
        seek.found().map(|at| (at, self.list.item(at)))
    }
}

/// Whether two strings of one length are the same from `from` on.
#[inline(always)]
fn ends_alike(key: &[u8], query: &[u8], from: usize) -> bool {
    // The comparison will read up to the end of the key, and a removal that frees the key touches its start.
    prefetch(key.as_ptr());
    prefetch(key.as_ptr_range().end.wrapping_sub(1));
    compare_bytes(key, query, from).order.is_eq()
}

impl<K: LexKey, V> Descent<'_, K, V> {
    /// The slots of the bucket that have the fingerprint of `digits`.
    #[inline(always)]
    pub(super) fn candidates(self, digits: &[u8]) -> u32 {
        Baseline.bytes_equal(&self.node.leaf_columns().fingerprints, &[fingerprint(digits); WIDTH])
            & span(0..self.node.len())
    }
}
