//! Exact lookups. They need no gap, so fingerprints can stand in for the search of a bucket.

use std::borrow::Borrow;
use std::cmp::Ordering;

use super::StringBTree;
use super::radix::Descent;
use crate::kernel::narrow::{Baseline, Lanes, WIDTH, lowest, span};
use crate::kernel::{compare_bytes, prefetch};
use crate::key::{Buffer, Form, LexKey, aligned, fingerprint, form};
use crate::list::{Place, Seek};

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

    /// As [`seek_as`](Self::seek_as), for a query that is often there. Fingerprints then spare it the search of its bucket.
    #[inline(always)]
    pub(crate) fn find_or_seek<Q: LexKey + ?Sized>(&self, query: &Q, aligned: bool, lend: impl Fn(&K) -> &Q) -> Seek {
        let buffer = &mut <Buffer>::new();
        let digits = buffer.encode(query);
        let is_sure = by_digits::<K, Q>() && aligned && form::<K>() != Form::Guessed;
        let Some(descent) = is_sure.then(|| self.bucket_for(digits, true)).flatten() else {
            return self.seek_as((query, digits), aligned, lend);
        };
        // A key that fails late is read again by the search, so only a short rest is tried.
        let found = descent.has_short_rest(digits).then(|| descent.try_fingerprints((query, digits), true, lend).ok());
        found.flatten().map_or_else(|| descent.seek(digits), |slot| Seek::Found(descent.node.place(slot)))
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
        let is_sure = aligned && form::<K>() != Form::Guessed;
        match descent.try_fingerprints((query, digits), is_sure, &lend) {
            Ok(slot) => Some((descent.node.place(slot), &descent.node.items()[slot])),
            Err(0) if is_sure => None,
            Err(_) => self.find_slowly(descent, digits, is_sure, |key| query.cmp(lend(key))),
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
    #[inline(always)]
    fn has_short_rest(self, digits: &[u8]) -> bool {
        digits.len() <= self.matched() + SHORT_REST
    }

    /// The slot of `query` among the first few keys of the bucket that have its fingerprint, or else the slots of those
    /// that were not tried. `is_sure` says that equal keys have equal digits.
    #[inline(always)]
    fn try_fingerprints<Q: LexKey + ?Sized>(
        self,
        (query, digits): (&Q, &[u8]),
        is_sure: bool,
        lend: impl Fn(&K) -> &Q,
    ) -> Result<usize, u32> {
        let mut candidates = self.candidates(digits);
        let may_reread = self.has_short_rest(digits) || candidates.is_power_of_two();
        for _ in 0..if may_reread { TRIES } else { 0 } {
            let Some(slot) = lowest(candidates) else { break };
            let key = &self.node.items()[slot].0;
            let is_query = match key.__bytes().filter(|_| is_sure) {
                Some(key) => key.len() == digits.len() && ends_alike(key, digits, self.matched()),
                None => query.__equals(lend(key)),
            };
            if is_query {
                return Ok(slot);
            }
            candidates &= candidates - 1;
        }
        Err(candidates)
    }

    /// The slots of the bucket that have the fingerprint of `digits`.
    #[inline(always)]
    pub(super) fn candidates(self, digits: &[u8]) -> u32 {
        Baseline.bytes_equal(&self.node.leaf_columns().fingerprints, &[fingerprint(digits); WIDTH])
            & span(0..self.node.len())
    }
}
