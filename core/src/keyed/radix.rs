//! Search for keys that have digits.
//!
//! The lcps of a node, with the digit after each, are a trie of its keys laid out flat. A query that
//! shares `l` digits with the key on its left passes every key whose lcp is greater than `l`, stops
//! at one whose lcp is less, and needs a closer look only where lcp and digit both tie.

use std::cmp::Ordering;

use super::entries::Heads;
use super::head::Head;
use crate::kernel::{Lanes, WIDTH, highest, lowest, prefetch, prefetch_all, span};
use crate::key::{Digits, Mismatch, Padded};
use crate::list::Inner;
use crate::storage::Pool;
use crate::vectorized;

/// Gives the digits of a key. Being dynamic, it lets the search be compiled once for all key types.
type Reader<'a, 'k> = &'a dyn Fn(u32) -> Digits<'k>;

/// A node, with the query's lcps with the key just before it and with its last key.
#[derive(Clone, Copy)]
pub(super) struct Descent {
    pub node: u32,
    before: u32,
    /// 0 along the right edge of the list, which has no separator.
    after: u32,
}

impl Descent {
    #[inline]
    pub fn at(root: u32) -> Self {
        Self { node: root, before: 0, after: 0 }
    }

    /// How many of the query's digits have been matched.
    #[inline]
    pub fn matched(self) -> u32 {
        self.before.max(self.after)
    }
}

/// The flat trie of one node.
#[derive(Clone, Copy)]
pub(super) struct Branches<'a> {
    pub lcps: &'a [u32; WIDTH],
    pub digits: &'a [u8; WIDTH],
    pub len: usize,
}

impl<'a> Branches<'a> {
    #[inline(always)]
    fn of(inner: &'a Inner<Heads>) -> Self {
        Self { lcps: &inner.lcps, digits: &inner.column.digits, len: inner.len() }
    }

    /// The keys that may not be less than a query with `digit` after `shared` common ones, and
    /// those of them that tie with it.
    #[inline(always)]
    fn stops(self, lanes: impl Lanes, shared: u32, digit: u8) -> (u32, u32) {
        let level = lanes.equal(self.lcps, shared);
        let smaller = lanes.bytes_less(self.digits, &[digit; WIDTH]);
        let stops = lanes.below(self.lcps, shared) | level & !smaller;
        (stops, level & lanes.bytes_equal(self.digits, &[digit; WIDTH]))
    }

    /// Compares the query with the key at `slot`, with which it shares at least `from` digits.
    /// What it shares with the node's last key, `after`, is never read again.
    #[inline(always)]
    fn compare<'k>(
        self,
        lanes: impl Lanes,
        (slot, from, after): (usize, usize, u32),
        query: Digits<'_>,
        key: impl FnOnce() -> Digits<'k>,
    ) -> Mismatch {
        if after as usize > from {
            let with_last = lanes.least(self.lcps, span(slot + 1..self.len));
            match with_last.cmp(&after) {
                Ordering::Less => return Mismatch { lcp: with_last as usize, order: Ordering::Greater },
                Ordering::Greater if (after as usize) < query.len() => {
                    return Mismatch { lcp: after as usize, order: Ordering::Less };
                }
                _ => {}
            }
        }
        query.mismatch(key(), from.max(after as usize))
    }
}

/// Goes down `levels` levels, each time to the first child whose last key is not less than the query.
pub(super) fn descend(
    inners: &Pool<Inner<Heads>>,
    mut descent: Descent,
    levels: u32,
    query: &Padded<'_>,
    last_key_of: Reader<'_, '_>,
) -> Descent {
    vectorized!(lanes => for _ in 0..levels {
        descent = choose_child(lanes, &inners[descent.node], descent, query, last_key_of);
    });
    descent
}

/// Starts loading what every search of `inner` reads.
#[inline(always)]
pub(super) fn prefetch_inner(inner: &Inner<Heads>) {
    prefetch(&inner.column.digits);
    prefetch_all(&inner.lcps, 2);
    prefetch_all(&inner.ids, 2);
    prefetch(&inner.ids[WIDTH - 1]);
}

/// Starts loading the first head that a search of `inner` will look at.
pub(super) fn prefetch_head(inner: &Inner<Heads>, descent: Descent, query: &Padded<'_>) {
    let (before, digit) = (descent.before, query.digit(descent.before as usize));
    let (stops, _) = vectorized!(lanes => Branches::of(inner).stops(lanes, before, digit));
    prefetch(&inner.column.fences[lowest(stops).unwrap_or(0)]);
}

#[inline(always)]
fn choose_child(
    lanes: impl Lanes,
    inner: &Inner<Heads>,
    Descent { mut before, mut after, .. }: Descent,
    query: &Padded<'_>,
    last_key_of: Reader<'_, '_>,
) -> Descent {
    prefetch_inner(inner);
    let branches = Branches::of(inner);
    let last = inner.len() - 1;
    let mut open = u32::MAX;
    loop {
        let (stops, ties) = branches.stops(lanes, before, query.digit(before as usize));
        let slot = (stops & open | 1 << last).trailing_zeros() as usize % WIDTH;
        let node = inner.ids[slot];
        if (ties & !(1 << last)) >> slot & 1 == 0 {
            let after = std::hint::select_unpredictable(slot == last, after, inner.lcps[slot]);
            return Descent { node, before, after };
        }
        let Mismatch { lcp, order } = match inner.column.fences[slot].compare(lanes, query, before as usize) {
            Some(settled) => settled,
            None => {
                let key = || last_key_of(inner.column.separators[slot].bucket);
                branches.compare(lanes, (slot, before as usize + Head::DIGITS, after), query.digits, key)
            }
        };
        if order.is_le() {
            after = lcp as u32;
            return Descent { node, before, after };
        }
        (before, open) = (lcp as u32, !1 << slot);
    }
}

/// Finds the query in a bucket, or else its slot and its lcps with both neighbours. Reads one key at most.
pub(super) fn search_bucket(
    bucket: Branches<'_>,
    descent: Descent,
    query: Digits<'_>,
    key_at: Reader<'_, '_>,
) -> Result<usize, (usize, [u32; 2])> {
    vectorized!(lanes => {
        let gap_at = |stops: u32, before: u32| match lowest(stops) {
            Some(slot) => (slot, [before, bucket.lcps[slot]]),
            None => (bucket.len, [before, 0]),
        };
        let before = descent.before;
        let (stops, ties) = bucket.stops(lanes, before, query.get(before as usize).unwrap_or(0));
        // Two neighbours tie only if the first is the empty key, whose digit is a filler.
        let passes_empty_key = ties & 0b11 == 0b11 && bucket.len > 1 && query.len() > 0;
        let stops = stops & span(passes_empty_key.into()..bucket.len);
        let Some(start) = lowest(stops).filter(|slot| ties >> slot & 1 == 1) else {
            return Err(gap_at(stops, before));
        };
        let end = lowest(lanes.below(bucket.lcps, before + 1) & span(start + 1..bucket.len));
        let slot = closest(bucket, start, end.unwrap_or(bucket.len), query);
        let known = (slot, before as usize, descent.after);
        let Mismatch { lcp, order } = bucket.compare(lanes, known, query, || key_at(slot as u32));
        let lcp = lcp as u32;
        match order {
            Ordering::Equal => Ok(slot),
            Ordering::Less => {
                let first = highest(lanes.below(bucket.lcps, lcp + 1) & span(0..slot + 1)).unwrap_or(0);
                Err((first, [bucket.lcps[first], lcp]))
            }
            Ordering::Greater => {
                let (stops, _) = bucket.stops(lanes, lcp, query.get(lcp as usize).unwrap_or(0));
                Err(gap_at(stops & span(slot + 1..bucket.len), lcp))
            }
        }
    })
}

/// A key among `start..end` that shares the most with the query, found blind as in a Patricia
/// trie: by the digits at which keys branch, and no others. It is in the first branch at the
/// point where the query leaves the trie.
#[inline(always)]
fn closest(bucket: Branches<'_>, start: usize, end: usize, query: Digits<'_>) -> usize {
    let (mut best, mut rejected_at) = (start, u32::MAX);
    for slot in start + 1..end {
        let lcp = bucket.lcps[slot];
        let taken = (lcp <= rejected_at) & (query.get(lcp as usize) == Some(bucket.digits[slot]));
        (best, rejected_at) = std::hint::select_unpredictable(taken, (slot, u32::MAX), (best, rejected_at.min(lcp)));
    }
    best
}
