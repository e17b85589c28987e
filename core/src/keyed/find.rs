//! Exact lookups. They need no gap, so fingerprints can stand in for the search of a bucket.

use std::borrow::Borrow;

use super::radix::Descent;
use super::{Entries, Keyed, digits_of};
use crate::kernel::{Baseline, Lanes, WIDTH, lowest, span};
use crate::key::{Digits, LexKey};
use crate::list::Place;

/// Scanning the fingerprints of this many buckets is quicker than choosing one of them.
const FEW_BUCKETS: usize = 8;

/// How many keys a lookup reads on the word of their fingerprints. Without a limit, keys with one
/// fingerprint could each be read to the end.
const TRIES: u32 = 3;

type Found<'a, K, V> = Option<(Place, &'a (K, V))>;

/// The tries have run out.
struct Undecided;

impl<K: LexKey, V> Entries<K, V> {
    /// The slots that have this fingerprint.
    #[inline(always)]
    pub(super) fn suspects(&self, fingerprint: u8) -> u32 {
        Baseline.bytes_equal(&self.fingerprints, &[fingerprint; WIDTH]) & span(0..self.items.len())
    }

    /// The slot of `query`, which shares `from` digits with every key here.
    #[inline(always)]
    fn find(&self, query: Digits<'_>, from: usize, tries: &mut u32) -> Result<Option<usize>, Undecided> {
        let mut suspects = self.suspects(query.fingerprint());
        while let Some(slot) = lowest(suspects) {
            *tries = tries.checked_sub(1).ok_or(Undecided)?;
            let key = digits_of(&self.items[slot].0);
            // The comparison will reach its end, and freeing it would touch its start.
            key.prefetch(0, 1);
            if key.same(query, from) {
                return Ok(Some(slot));
            }
            suspects &= suspects - 1;
        }
        Ok(None)
    }
}

impl<K: LexKey, V> Keyed<K, V> {
    /// Finds `query`, in O(log n + |query|). A lookup `TO_REMOVE` also loads what a removal changes.
    #[inline]
    pub fn find<Q: LexKey + ?Sized, const TO_REMOVE: bool>(&self, query: &Q) -> Found<'_, K, V>
    where
        K: Borrow<Q>,
    {
        match query.__digits().filter(|_| self.aligned::<Q>() && !Q::__AUDITED) {
            Some(digits) if self.list.buckets.len() > FEW_BUCKETS => {
                self.find_in(self.bucket_for(digits, TO_REMOVE), query)
            }
            Some(digits) if let Ok(found) = self.scan(digits) => found,
            _ => self.seek(query).found().map(|at| (at, self.item(at))),
        }
    }

    /// Looks in every bucket. Free ones are empty.
    #[inline(always)]
    fn scan(&self, query: Digits<'_>) -> Result<Found<'_, K, V>, Undecided> {
        let mut tries = TRIES;
        for (number, bucket) in (0..).zip(self.list.buckets.iter()) {
            if let Some(slot) = bucket.column.find(query, 0, &mut tries)? {
                return Ok(Some((Place::new(number, slot), &bucket.column.items[slot])));
            }
        }
        Ok(None)
    }

    #[inline(always)]
    pub(super) fn find_in<Q: LexKey + ?Sized>(&self, descent: Descent, query: &Q) -> Found<'_, K, V> {
        let entries = &self.list.buckets[descent.node].column;
        let slot = match entries.find(digits_of(query), descent.matched(), &mut { TRIES }) {
            Ok(slot) => slot?,
            Err(Undecided) => self.seek_in(descent, query).found()?.slot(),
        };
        Some((Place::new(descent.node, slot), &entries.items[slot]))
    }
}
