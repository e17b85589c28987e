//! Search for keys that have digits.
//!
//! The lcps of a node, with the digit after each, are a trie of its keys laid out flat. A query that
//! shares `l` digits with the key on its left passes every key whose lcp is greater than `l`, stops
//! at one whose lcp is less, and needs a closer look only where lcp and digit both tie.

use std::cmp::Ordering;

use super::entries::Heads;
use super::head::Head;
use crate::kernel::{Baseline, Detect, Lanes, WIDTH, highest, lowest, prefetch, prefetch_all, prefetch_all_at, span};
use crate::key::{Digits, Mismatch, Padded};
use crate::list::Inner;
use crate::storage::Pool;
use crate::vectorized;

/// Gives the digits of the separator at a slot.
type Reader<'a, 'k> = &'a dyn Fn(&Inner<Heads>, usize) -> Digits<'k>;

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

    /// How many digits the query is known to share with every key under the node.
    #[inline]
    pub fn matched(self) -> usize {
        self.before.min(self.after) as usize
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

    /// The keys that may not be less than a query with `digit` after `shared` common ones.
    #[inline(always)]
    fn stops(self, lanes: impl Lanes, shared: u32, digit: u8) -> u32 {
        let smaller = lanes.bytes_less(self.digits, &[digit; WIDTH]);
        lanes.below(self.lcps, shared) | lanes.equal(self.lcps, shared) & !smaller
    }

    /// Whether such a query takes the same branch as the key at `slot`.
    #[inline(always)]
    fn ties(self, slot: usize, shared: u32, digit: u8) -> bool {
        (self.lcps[slot] == shared) & (self.digits[slot] == digit)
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
/// Also returns the address that the last node has for that child.
///
/// If that node is `cold`, all its heads are asked for at once, as each would be a miss of its own.
#[inline(always)]
pub(super) fn descend(
    inners: &Pool<Inner<Heads>>,
    mut descent: Descent,
    levels: u32,
    query: Digits<'_>,
    cold: bool,
    separator: Reader<'_, '_>,
) -> (Descent, usize) {
    let mut address = 0;
    if levels > 0 {
        let tail = &mut [0; 2 * WIDTH];
        let query = Padded::new(query, tail);
        for below in (0..levels).rev() {
            let inner = &inners[descent.node];
            if cold && below <= 1 {
                prefetch_inner(inner);
            }
            if cold && below == 0 {
                prefetch_all(&inner.column.fences, 12);
                prefetch_all(&inner.column.addresses, 6);
            }
            let (slot, [before, after]) = choose_child(inner, descent, query, separator);
            descent = Descent { node: inner.ids[slot], before, after };
            if cold && below == 0 {
                address = inner.column.addresses[slot].items;
                prefetch(&inner.column.sizes[slot]);
            }
        }
    }
    (descent, address)
}

/// Starts loading what every search of `inner` reads.
#[inline(always)]
pub(super) fn prefetch_inner(inner: &Inner<Heads>) {
    prefetch(&inner.column.digits);
    inner.prefetch_slots();
}

/// Starts loading the first head that a search of `inner` will look at.
pub(super) fn prefetch_head(inner: &Inner<Heads>, Descent { before, .. }: Descent, query: Digits<'_>) {
    let stops = inner_stops(inner, before, query.get(before as usize).unwrap_or(0));
    prefetch(&inner.column.fences[lowest(stops).unwrap_or(0)]);
}

/// [`Branches::stops`], from one cache line where the lcps that matter fit in a byte.
#[inline(always)]
fn inner_stops(inner: &Inner<Heads>, shared: u32, digit: u8) -> u32 {
    match u8::try_from(shared) {
        Ok(shared) if shared < u8::MAX => {
            Baseline.forks_from(&inner.column.short_lcps, &inner.column.digits, shared, digit)
        }
        _ => deep_stops(inner, shared, digit),
    }
}

fn deep_stops(inner: &Inner<Heads>, shared: u32, digit: u8) -> u32 {
    vectorized!(lanes => Branches::of(inner).stops(lanes, shared, digit))
}

/// The slot to go down, and the query's lcps with the separators on both sides of it.
#[inline(always)]
fn choose_child(
    inner: &Inner<Heads>,
    Descent { mut before, after, .. }: Descent,
    query: Padded<'_>,
    separator: Reader<'_, '_>,
) -> (usize, [u32; 2]) {
    let branches = Branches::of(inner);
    let last = inner.len() - 1;
    let mut open = u32::MAX;
    loop {
        let digit = query.digit(before as usize);
        let stops = inner_stops(inner, before, digit);
        let slot = (stops & open | 1 << last).trailing_zeros() as usize % WIDTH;
        if (slot == last) | !branches.ties(slot, before, digit) {
            let after = std::hint::select_unpredictable(slot == last, after, inner.lcps[slot]);
            return (slot, [before, after]);
        }
        let Mismatch { lcp, order } = match inner.column.fences[slot].compare(query, before as usize) {
            Some(settled) => settled,
            None => past_head(inner, (slot, before as usize + Head::DIGITS, after), query.digits, separator),
        };
        if order.is_le() {
            return (slot, [before, lcp as u32]);
        }
        (before, open) = (lcp as u32, !1 << slot);
    }
}

/// Compares the query with a separator whose whole head it has matched.
#[cold]
fn past_head(
    inner: &Inner<Heads>,
    known @ (slot, from, after): (usize, usize, u32),
    query: Digits<'_>,
    separator: Reader<'_, '_>,
) -> Mismatch {
    Branches::of(inner).compare(Detect, known, query, || {
        let from = from.max(after as usize);
        prefetch_all_at::<[u8; 256]>(inner.column.addresses[slot].digits.wrapping_add(from));
        query.prefetch(from, 4);
        separator(inner, slot)
    })
}

/// Finds the query in a bucket, or else its slot and its lcps with both neighbours. Reads one key at most.
#[inline(always)]
pub(super) fn search_bucket<'k>(
    lanes: impl Lanes,
    bucket: Branches<'_>,
    Descent { before, after, .. }: Descent,
    query: Digits<'_>,
    key_at: impl FnOnce(usize) -> Digits<'k>,
) -> Result<usize, (usize, [u32; 2])> {
    let gap_at = |stops: u32, before: u32| match lowest(stops) {
        Some(slot) => (slot, [before, bucket.lcps[slot]]),
        None => (bucket.len, [before, 0]),
    };
    let digit = query.get(before as usize).unwrap_or(0);
    // A second key that starts with a zero follows the empty key, whose digit is only a filler.
    let passes_empty_key = bucket.ties(1, 0, 0) && bucket.len > 1 && query.len() > 0;
    let stops = bucket.stops(lanes, before, digit) & span(passes_empty_key.into()..bucket.len);
    let Some(start) = lowest(stops).filter(|&slot| bucket.ties(slot, before, digit)) else {
        return Err(gap_at(stops, before));
    };
    let end = lowest(lanes.below(bucket.lcps, before + 1) & span(start + 1..bucket.len));
    let slot = closest(bucket, start, end.unwrap_or(bucket.len), query);
    let Mismatch { lcp, order } = bucket.compare(lanes, (slot, before as usize, after), query, || key_at(slot));
    let lcp = lcp as u32;
    match order {
        Ordering::Equal => Ok(slot),
        Ordering::Less => {
            let first = highest(lanes.below(bucket.lcps, lcp + 1) & span(0..slot + 1)).unwrap_or(0);
            Err((first, [bucket.lcps[first], lcp]))
        }
        Ordering::Greater => {
            let stops = bucket.stops(lanes, lcp, query.get(lcp as usize).unwrap_or(0));
            Err(gap_at(stops & span(slot + 1..bucket.len), lcp))
        }
    }
}

/// A key among `start..end` that shares the most with the query, found blind as in a Patricia
/// trie: by the digits at which keys branch, and no others. It is in the first branch at the
/// point where the query leaves the trie.
#[inline(always)]
fn closest(bucket: Branches<'_>, start: usize, end: usize, query: Digits<'_>) -> usize {
    let (mut best, mut rejected_at) = (start, u32::MAX);
    let Some(last) = query.len().checked_sub(1) else { return start };
    for slot in start + 1..end.min(WIDTH) {
        let (lcp, at) = (bucket.lcps[slot], bucket.lcps[slot] as usize);
        let taken = (lcp <= rejected_at) & (at <= last) & (query.get(at.min(last)) == Some(bucket.digits[slot]));
        (best, rejected_at) = std::hint::select_unpredictable(taken, (slot, u32::MAX), (best, rejected_at.min(lcp)));
    }
    best
}
