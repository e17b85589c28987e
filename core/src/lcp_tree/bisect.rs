//! Search by comparisons, which the tree's user makes.
//!
//! A child's separator is its last entry. So the least lcp under a child is also the lcp between its separator and the
//! one before. Every node is thus a sorted array with its lcps, and can be bisected as Manber and Myers bisect a suffix
//! array.

use std::cmp::Ordering;
use std::ops::Range;

use super::{Entry, Node};
use crate::kernel::{Mismatch, Vectors};

/// The lcps of a query with the entries on its two sides, or 0 where there is none.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Shared {
    /// The lcp with the entry before.
    pub before: u32,
    /// The lcp with the entry after.
    pub after: u32,
}

/// Where a search has ended.
pub enum Landing<N> {
    /// At an equal entry.
    Equal(Entry<N>),
    /// Before a slot of a leaf, which may be one past the last.
    Before(Entry<N>, Shared),
}

/// One comparison that a search asks for.
pub struct Step<N> {
    /// The node that is being bisected.
    pub node: N,
    /// In a leaf it names an entry, and in an inner node a separator.
    pub slot: usize,
    /// The slots that are not yet ruled out. `slot` is their [middle](middle_of).
    pub open: Range<usize>,
    /// How much is known to match.
    pub matched: usize,
}

/// The slot at which a bisection divides `slots`.
#[inline(always)]
pub fn middle_of(slots: &Range<usize>) -> usize {
    (slots.start + slots.end) / 2
}

/// A search on its way down.
pub struct Bisection<N> {
    /// The node under which the query belongs.
    pub node: N,
    /// What the query shares with the entry before that node, and with its separator.
    pub shared: Shared,
    /// A comparison may reread fewer than this many symbols, where that saves a range minimum.
    pub slack: u32,
    /// The instructions for the range minima.
    pub vectors: Vectors,
}

impl<N: Node> Bisection<N> {
    /// Finds a query with O(log n) calls of `compare`.
    #[inline]
    pub fn finish(mut self, mut compare: impl FnMut(Step<N>) -> Mismatch) -> Landing<N> {
        if let Some(separator) = self.descend(&mut compare) {
            return Landing::Equal(separator);
        }
        // The parent has shown the query to be less than the last entry of any leaf but the last.
        let leaf = self.node;
        match self.bisect(leaf.len() - usize::from(!leaf.is_last_leaf()), &mut compare) {
            Ok(slot) => Landing::Equal(Entry { leaf, slot }),
            Err(slot) => Landing::Before(Entry { leaf, slot }, self.shared),
        }
    }

    /// Goes down to a leaf, unless it meets a separator that equals the query.
    #[inline]
    pub fn descend(&mut self, compare: &mut impl FnMut(Step<N>) -> Mismatch) -> Option<Entry<N>> {
        for _ in 0..self.node.level() {
            match self.bisect(self.node.len() - 1, compare) {
                Ok(slot) => return Some(self.node.child(slot).last_entry()),
                Err(slot) => self.node = self.node.child(slot),
            }
            self.node.prefetch();
        }
        None
    }

    /// Bisects the slots before `end`. `shared` holds the query's lcps with the keys on either side of those slots, and is
    /// kept so as the range narrows.
    ///
    /// Take the bound that shares more with the query. If the middle key stays with that bound for longer than the query
    /// does, it is on the same side of the query as the bound. If it leaves the bound sooner, it is on the other side. Only
    /// if both leave the bound at the same symbol must they be compared, and then from that symbol on.
    #[inline]
    fn bisect(&mut self, mut end: usize, compare: &mut impl FnMut(Step<N>) -> Mismatch) -> Result<usize, usize> {
        let mut start = 0;
        while start < end {
            let middle = middle_of(&(start..end));
            let Shared { before, after } = self.shared;
            let step =
                |matched: u32| Step { node: self.node, slot: middle, open: start..end, matched: matched as usize };
            let Mismatch { lcp, order } = if before.abs_diff(after) < self.slack {
                compare(step(before.min(after)))
            } else {
                let known = before.max(after);
                let (towards_bound, slots) = if before >= after {
                    (Ordering::Greater, start..middle + 1)
                } else {
                    (Ordering::Less, middle + 1..end + 1)
                };
                let with_bound = self.node.least(self.vectors, slots).lcp;
                match with_bound.cmp(&known) {
                    Ordering::Greater => Mismatch { lcp: known as usize, order: towards_bound },
                    Ordering::Less => Mismatch { lcp: with_bound as usize, order: towards_bound.reverse() },
                    Ordering::Equal => compare(step(known)),
                }
            };
            match order {
                Ordering::Greater => {
                    start = middle + 1;
                    self.shared.before = lcp as u32;
                }
                Ordering::Less => {
                    end = middle;
                    self.shared.after = lcp as u32;
                }
                Ordering::Equal => return Ok(middle),
            }
        }
        Err(start)
    }
}
