//! Exact lookups. They need no gap, so fingerprints can stand in for the search of a bucket.

use std::borrow::Borrow;

use super::Keyed;
use super::radix::Descent;
use crate::kernel::{Baseline, Lanes, WIDTH, compare_bytes, lowest, prefetch, span};
use crate::key::{Buffer, LexKey, fingerprint, form, lcps_hold};
use crate::list::Place;

/// How many keys a lookup reads on the word of their fingerprints. Without a limit, keys with one
/// fingerprint could each be read to the end.
const TRIES: usize = 3;

/// With more digits than this left to match, it reads one key only.
const SHORT_REST: usize = 512;

/// An entry with its place.
pub type Found<'a, K, V> = Option<(Place, &'a (K, V))>;

/// Whether lookups of `Q` start from its digits.
#[inline(always)]
pub(super) fn by_digits<K: LexKey, Q: LexKey + ?Sized>() -> bool {
    form::<K>().has_digits() && form::<Q>().has_digits() && !Q::__AUDITED
}

impl<K: LexKey, V> Keyed<K, V> {
    /// Finds `query`, in O(log n + |query|). A lookup `TO_REMOVE` also loads what a removal changes.
    #[inline]
    pub fn find<Q: LexKey + ?Sized, const TO_REMOVE: bool>(&self, query: &Q) -> Found<'_, K, V>
    where
        K: Borrow<Q>,
    {
        if !by_digits::<K, Q>() {
            return self.seek(query).found().map(|at| (at, self.list.item(at)));
        }
        let buffer = &mut <Buffer>::new();
        let digits = buffer.spell(query);
        self.find_in(self.bucket_for(digits, TO_REMOVE)?, query, digits)
    }

    #[inline(always)]
    pub(super) fn find_in<'a, Q: LexKey + ?Sized>(
        &'a self,
        descent: Descent<'a, K, V>,
        query: &Q,
        digits: &[u8],
    ) -> Found<'a, K, V>
    where
        K: Borrow<Q>,
    {
        let (bucket, mut suspects, is_sure) = (descent.node, descent.suspects(digits), lcps_hold::<K, Q>());
        let may_reread = digits.len() <= descent.matched() + SHORT_REST || suspects.is_power_of_two();
        for _ in 0..if may_reread { TRIES } else { 0 } {
            let Some(slot) = lowest(suspects) else { break };
            let item = &bucket.items()[slot];
            let is_query = match item.0.__bytes().filter(|_| is_sure) {
                Some(key) => key.len() == digits.len() && ends_alike(key, digits, descent.matched()),
                None if is_sure => query == item.0.borrow(),
                None => query.cmp(item.0.borrow()).is_eq(),
            };
            if is_query {
                return Some((bucket.place(slot), item));
            }
            suspects &= suspects - 1;
        }
        if suspects == 0 && is_sure { None } else { self.find_slowly(descent, query, digits) }
    }

    #[inline(never)]
    fn find_slowly<Q: LexKey + ?Sized>(&self, descent: Descent<'_, K, V>, query: &Q, digits: &[u8]) -> Found<'_, K, V>
    where
        K: Borrow<Q>,
    {
        let guess = Some(descent.seek(digits)).filter(|&seek| lcps_hold::<K, Q>() || self.is_right(query, seek));
        guess.unwrap_or_else(|| self.seek_by_order(query)).found().map(|at| (at, self.list.item(at)))
    }
}

/// Whether two strings of one length are the same from `from` on.
#[inline(always)]
fn ends_alike(key: &[u8], query: &[u8], from: usize) -> bool {
    // The comparison will reach the key's end, and freeing it would touch its start.
    prefetch(key.as_ptr());
    prefetch(key.as_ptr_range().end.wrapping_sub(1));
    compare_bytes(key, query, from).order.is_eq()
}

impl<K: LexKey, V> Descent<'_, K, V> {
    /// The slots of the bucket that have the fingerprint of `digits`.
    #[inline(always)]
    pub(super) fn suspects(self, digits: &[u8]) -> u32 {
        Baseline.bytes_equal(&self.node.notes().fingerprints, &[fingerprint(digits); WIDTH]) & span(0..self.node.len())
    }
}
