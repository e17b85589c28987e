//! Search by comparisons, for any kind of key.
//!
//! With each child's last entry as its separator, the minima in an inner node are also the lcps
//! between its separators. So every node can be bisected as Manber and Myers bisect a suffix
//! array, and no symbol of the query is matched twice.

use std::cmp::Ordering;

use super::{List, Mode, Place};
use crate::kernel::{Detect, Lanes, WIDTH, prefetch_all, span};
use crate::key::Mismatch;
use crate::storage::NONE;

/// The outcome of a search.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Seek {
    /// An entry that compares equal.
    Found(Place),
    /// Where the query would go.
    Missing(Gap),
}

/// A position between two entries, with a query's lcp with each of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Gap {
    /// The entry after the gap, or the end.
    pub at: Place,
    /// The lcp with the entry before the gap, or 0 if there is none.
    pub before: u32,
    /// The lcp with the entry after the gap, or 0 if there is none.
    pub after: u32,
}

impl Gap {
    /// The only gap of an empty list.
    pub const EMPTY: Self = Self { at: Place::END, before: 0, after: 0 };
}

impl Seek {
    /// The entry that was found.
    #[inline]
    pub fn found(self) -> Option<Place> {
        match self {
            Self::Found(at) => Some(at),
            Self::Missing(_) => None,
        }
    }

    /// The first entry that is not less than the query, or the end.
    #[inline]
    pub fn ceiling(self) -> Place {
        let (Self::Found(at) | Self::Missing(Gap { at, .. })) = self;
        at
    }
}

/// An entry that a search wants the query compared with.
#[derive(Clone, Copy)]
pub struct Candidate {
    /// The entry's id.
    pub id: u32,
    bucket: u32,
    /// Absent for a separator, whose bucket has not been read: it is the last entry there.
    slot: Option<usize>,
}

impl<C, M: Mode> List<C, M> {
    /// The place of a candidate.
    #[inline]
    pub fn place_of(&self, candidate: Candidate) -> Place {
        let slot = candidate.slot.unwrap_or_else(|| self.buckets[candidate.bucket].len() - 1);
        Place::new(candidate.bucket, slot)
    }

    /// Finds a query with O(log n) calls of `compare`, each told how much is known to match.
    pub fn search(&self, compare: impl FnMut(Candidate, usize) -> Mismatch) -> Seek {
        self.descend::<true>(compare)
    }

    /// Finds a query by order alone. The lcps of a gap are meaningless.
    pub fn search_by_order(&self, mut compare: impl FnMut(Candidate) -> Ordering) -> Seek {
        self.descend::<false>(|candidate, _| Mismatch { lcp: 0, order: compare(candidate) })
    }

    fn descend<const BY_LCP: bool>(&self, mut compare: impl FnMut(Candidate, usize) -> Mismatch) -> Seek {
        if self.is_empty() {
            return Seek::Missing(Gap::EMPTY);
        }
        let (mut node, mut shared) = (self.root, [0; 2]);
        for _ in 0..self.height {
            let inner = &self.inners[node];
            inner.prefetch_slots();
            prefetch_all(&inner.column.separators, 4);
            let candidate = |slot: usize| {
                let separator = inner.column.separators[slot];
                Candidate { id: separator.id, bucket: separator.bucket, slot: None }
            };
            let compare = |slot: usize, from: usize| compare(candidate(slot), from);
            match bisect::<BY_LCP>(&inner.lcps, inner.len() - 1, &mut shared, compare) {
                Ok(slot) => return Seek::Found(self.place_of(candidate(slot))),
                Err(slot) => node = inner.ids[slot],
            }
        }
        let bucket = &self.buckets[node];
        bucket.prefetch_slots();
        let open = bucket.len() - usize::from(bucket.links.next != NONE);
        let compare = |slot: usize, from: usize| {
            compare(Candidate { id: bucket.ids[slot], bucket: node, slot: Some(slot) }, from)
        };
        match bisect::<BY_LCP>(&bucket.lcps, open, &mut shared, compare) {
            Ok(slot) => Seek::Found(Place::new(node, slot)),
            Err(slot) => {
                let [before, after] = shared;
                Seek::Missing(Gap { at: self.place_or_next(node, slot), before, after })
            }
        }
    }
}

/// Bisects the slots before `end`. `shared` holds the query's lcps with the keys on either side of
/// those slots, and is narrowed with them.
#[inline]
fn bisect<const BY_LCP: bool>(
    lcps: &[u32; WIDTH],
    mut end: usize,
    shared: &mut [u32; 2],
    mut compare: impl FnMut(usize, usize) -> Mismatch,
) -> Result<usize, usize> {
    let mut start = 0;
    while start < end {
        let middle = start.midpoint(end);
        let (known, towards_bound, slots) = if shared[0] >= shared[1] {
            (shared[0], Ordering::Greater, start..middle + 1)
        } else {
            (shared[1], Ordering::Less, middle + 1..end + 1)
        };
        let with_bound = if BY_LCP { Detect.least(lcps, span(slots)) } else { known };
        let Mismatch { lcp, order } = match with_bound.cmp(&known) {
            Ordering::Greater => Mismatch { lcp: known as usize, order: towards_bound },
            Ordering::Less => Mismatch { lcp: with_bound as usize, order: towards_bound.reverse() },
            Ordering::Equal => compare(middle, known as usize),
        };
        match order {
            Ordering::Greater => (start, shared[0]) = (middle + 1, lcp as u32),
            Ordering::Less => (end, shared[1]) = (middle, lcp as u32),
            Ordering::Equal => return Ok(middle),
        }
    }
    Err(start)
}
