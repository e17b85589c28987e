//! Search for keys that have digits.
//!
//! The branches of a node are a trie of its keys laid out flat:
//!
//! ```text
//!   key     car   cart   cat   cob   cod   dog
//!   branch    0 c   3 t    2 t   1 o   2 d   0 d
//! ```
//!
//! A query that shares `l` digits with the key on its left passes every key whose lcp is greater than
//! `l`, and stops at one whose lcp is less. It needs a closer look only where lcp and digit both tie.
//! So `cow` looks at `car` and shares 1, passes `cart` and `cat`, looks at `cob` and shares 2, passes
//! `cod` as `d` is less than `w`, and stops at `dog`.

use std::cmp::Ordering;

use super::Keys;
use crate::kernel::narrow::{Baseline, Detect, Lanes, WIDTH, highest, lowest, span};
use crate::kernel::{prefetch, prefetch_all_at, prefetch_bytes};
use crate::key::{LexKey, Mismatch, Padded, compare_digits};
use crate::list::Node;
use crate::with_narrow_lanes;

/// A node, with the query's lcps with the key just before it and with its last key.
pub(super) struct Descent<'a, K, V> {
    pub node: Node<'a, (K, V), Keys>,
    before: u32,
    /// The lcp with the node's last key. It is 0 along the right edge of the list, which has no separator.
    after: u32,
}

impl<K, V> Clone for Descent<'_, K, V> {
    #[inline(always)]
    fn clone(&self) -> Self {
        *self
    }
}

impl<K, V> Copy for Descent<'_, K, V> {}

/// The branches of one node.
#[derive(Clone, Copy)]
struct Branches<'a> {
    lcps: &'a [u32; WIDTH],
    digits: &'a [u8; WIDTH],
    len: usize,
}

#[inline(always)]
fn digit_at(query: &[u8], at: u32) -> u8 {
    query.get(at as usize).copied().unwrap_or(0)
}

impl Branches<'_> {
    /// The slots at which a query stops, if it shares `shared` digits with the key on its left and then has `digit`.
    /// Those are the keys with a lesser lcp, or with that lcp and no lesser digit.
    #[inline(always)]
    fn stops(self, lanes: impl Lanes, shared: u32, digit: u8) -> u32 {
        let smaller = lanes.bytes_less(self.digits, &[digit; WIDTH]);
        lanes.below(self.lcps, shared) | lanes.equal(self.lcps, shared) & !smaller
    }

    /// As `stops`, from `short_lcps` alone where the lcps that matter fit in a byte.
    #[inline(always)]
    fn inner_stops(self, short_lcps: &[u8; WIDTH], shared: u32, digit: u8) -> u32 {
        match u8::try_from(shared) {
            Ok(shared) if shared < u8::MAX => Baseline.branches_from(short_lcps, self.digits, shared, digit),
            _ => self.deep_stops(shared, digit),
        }
    }

    fn deep_stops(self, shared: u32, digit: u8) -> u32 {
        with_narrow_lanes!(lanes => self.stops(lanes, shared, digit))
    }

    /// Whether such a query branches off at the same point, and with the same digit, as the key at `slot`.
    #[inline(always)]
    fn ties(self, slot: usize, shared: u32, digit: u8) -> bool {
        (self.lcps[slot] == shared) & (self.digits[slot] == digit)
    }

    /// Compares a query of `len` digits with the key at `slot`, with which it shares at least `from`.
    ///
    /// The query is known to share `after` digits with the node's last key. The lcps tell what the key at `slot` shares
    /// with that key too. If the two numbers differ, they decide. Otherwise `read` starts after those digits, so none
    /// is read twice.
    #[inline(always)]
    fn compare(
        self,
        lanes: impl Lanes,
        (slot, from, after): (usize, usize, u32),
        len: usize,
        read: impl FnOnce(usize) -> Mismatch,
    ) -> Mismatch {
        if after as usize > from {
            let with_last = lanes.least(self.lcps, span(slot + 1..self.len));
            match with_last.cmp(&after) {
                Ordering::Less => return Mismatch { lcp: with_last as usize, order: Ordering::Greater },
                Ordering::Greater if (after as usize) < len => {
                    return Mismatch { lcp: after as usize, order: Ordering::Less };
                }
                _ => {}
            }
        }
        read(from.max(after as usize))
    }

    /// A key among `start..end` that shares the most with the query. Of several, it is the first.
    ///
    /// This is the blind search of a Patricia trie: it follows the digits at which keys branch, and reads no others. A
    /// key is taken if the query has its digit, unless the key lies below a branch that the query has already rejected.
    #[inline(always)]
    fn closest(self, start: usize, end: usize, query: &[u8]) -> usize {
        let (mut best, mut rejected_at) = (start, u32::MAX);
        let Some(last) = query.len().checked_sub(1) else { return start };
        for slot in start + 1..end.min(WIDTH) {
            let (lcp, at) = (self.lcps[slot], self.lcps[slot] as usize);
            let taken = (lcp <= rejected_at) & (at <= last) & (query[at.min(last)] == self.digits[slot]);
            (best, rejected_at) =
                std::hint::select_unpredictable(taken, (slot, u32::MAX), (best, rejected_at.min(lcp)));
        }
        best
    }
}

impl<'a, K: LexKey, V> Descent<'a, K, V> {
    #[inline(always)]
    pub fn at(root: Node<'a, (K, V), Keys>) -> Self {
        Self { node: root, before: 0, after: 0 }
    }

    /// How many digits the query is known to share with every key under the node.
    #[inline(always)]
    pub fn matched(self) -> usize {
        self.before.min(self.after) as usize
    }

    #[inline(always)]
    fn branches(self) -> Branches<'a> {
        Branches { lcps: self.node.lcps(), digits: self.node.tags(), len: self.node.len() }
    }

    /// Starts loading what every search of an inner node reads.
    #[inline(always)]
    pub fn prefetch_inner(self) {
        self.node.prefetch_header();
        self.node.prefetch_inner_columns(0..1);
        self.node.prefetch_children();
    }

    /// Starts loading the first head that a search of an inner node will look at.
    #[inline]
    pub fn prefetch_head(self, query: &[u8]) {
        let columns = self.node.inner_columns();
        let stops = self.branches().inner_stops(&columns.short_lcps, self.before, digit_at(query, self.before));
        prefetch(&columns.heads[lowest(stops).unwrap_or(0)]);
    }

    /// Goes down to the first child whose last key is not less than the query.
    #[inline(always)]
    pub fn step(self, query: Padded<'_>) -> Self {
        let (Self { node, mut before, after }, branches, columns) = (self, self.branches(), self.node.inner_columns());
        let (last, mut open) = (branches.len - 1, u32::MAX);
        loop {
            let digit = digit_at(query.digits(), before);
            let stops = branches.inner_stops(&columns.short_lcps, before, digit);
            let slot = (stops & open | 1 << last).trailing_zeros() as usize % WIDTH;
            if (slot == last) | !branches.ties(slot, before, digit) {
                let after = std::hint::select_unpredictable(slot == last, after, branches.lcps[slot]);
                return Self { node: node.child(slot), before, after };
            }
            let decided = columns.heads[slot].compare(query, before as usize);
            let Mismatch { lcp, order } = decided.unwrap_or_else(|from| self.past_head(slot, from, query.digits()));
            if order.is_le() {
                return Self { node: node.child(slot), before, after: lcp as u32 };
            }
            (before, open) = (lcp as u32, !1 << slot);
        }
    }

    /// Compares the query with a separator whose whole head it has matched, up to `from`.
    #[cold]
    #[inline(never)]
    fn past_head(self, slot: usize, from: usize, query: &[u8]) -> Mismatch {
        self.branches().compare(Detect, (slot, from, self.after), query.len(), |from| {
            prefetch_all_at::<[u8; 256]>(self.node.inner_columns().addresses[slot].wrapping_add(from));
            prefetch_bytes(query.as_ptr().wrapping_add(from), 256.min(query.len().saturating_sub(from)));
            compare_digits(query, &self.node.candidate(slot).0, from)
        })
    }

    /// Finds the query in a bucket, or else its slot and its lcps with both neighbours.
    ///
    /// It reads one key at most: the closest. Where the query leaves that key, it leaves the whole trie, and the
    /// branches at that depth give the gap.
    #[inline(always)]
    pub fn search_bucket(self, lanes: impl Lanes, query: &[u8]) -> Result<usize, (usize, [u32; 2])> {
        let (Self { before, after, .. }, branches) = (self, self.branches());
        let gap_at = |stops: u32, before: u32| match lowest(stops) {
            Some(slot) => (slot, [before, branches.lcps[slot]]),
            None => (branches.len, [before, 0]),
        };
        let digit = digit_at(query, before);
        // The empty key has no first digit, and its branch holds a zero in place of one. A next key that really starts
        // with a zero would seem to take the same branch.
        let passes_empty_key = branches.ties(1, 0, 0) && branches.len > 1 && !query.is_empty();
        let stops = branches.stops(lanes, before, digit) & span(passes_empty_key.into()..branches.len);
        let Some(start) = lowest(stops).filter(|&slot| branches.ties(slot, before, digit)) else {
            return Err(gap_at(stops, before));
        };
        let end = lowest(lanes.below(branches.lcps, before + 1) & span(start + 1..branches.len));
        let slot = branches.closest(start, end.unwrap_or(branches.len), query);
        let read = |from: usize| compare_digits(query, &self.node.items()[slot].0, from);
        let Mismatch { lcp, order } = branches.compare(lanes, (slot, before as usize, after), query.len(), read);
        let lcp = lcp as u32;
        match order {
            Ordering::Equal => Ok(slot),
            Ordering::Less => {
                let first = highest(lanes.below(branches.lcps, lcp + 1) & span(0..slot + 1)).unwrap_or(0);
                Err((first, [branches.lcps[first], lcp]))
            }
            Ordering::Greater => {
                Err(gap_at(branches.stops(lanes, lcp, digit_at(query, lcp)) & span(slot + 1..branches.len), lcp))
            }
        }
    }
}
