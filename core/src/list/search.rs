//! Search by comparisons, which the user makes.
//!
//! A child's separator is its last entry. So the least lcp under a child is also the lcp between its separator and the
//! one before. Every node is thus a sorted array with its lcps, and can be bisected as Manber and Myers bisect a suffix
//! array. No symbol of the query is matched twice.

use std::cmp::Ordering;

use super::{List, Mode, Node, Place};
use crate::kernel::Mismatch;
use crate::kernel::narrow::{Detect, Lanes, WIDTH, span};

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

/// A search on its way down.
pub struct Descent<'a, T, M: Mode> {
    /// The node under which the query belongs.
    pub node: Node<'a, T, M>,
    /// The query's lcps with the entry before that node and with its separator, or 0 where there is none.
    pub shared: [u32; 2],
}

impl<T, M: Mode> List<T, M> {
    /// A search that stands at the root, if there is one.
    #[inline]
    pub fn descent(&self) -> Option<Descent<'_, T, M>> {
        self.root().map(|node| Descent { node, shared: [0; 2] })
    }

    /// As [`Descent::search`], from the root.
    #[inline]
    pub fn search<'a>(&'a self, compare: impl FnMut(Node<'a, T, M>, usize, usize) -> Mismatch) -> Seek {
        self.descent().map_or(Seek::Missing(Gap::EMPTY), |descent| descent.search(compare))
    }

    /// Finds a query by its order against items. The lcps of a gap are 0.
    #[inline]
    pub fn search_by_order(&self, mut compare: impl FnMut(&T) -> Ordering) -> Seek {
        let Some(descent) = self.descent() else { return Seek::Missing(Gap::EMPTY) };
        descent.finish::<false>(|node, slot, _| Mismatch { lcp: 0, order: compare(node.candidate(slot)) })
    }
}

impl<'a, T, M: Mode> Descent<'a, T, M> {
    /// Finds a query with O(log n) calls of `compare`, each told how much is known to match.
    ///
    /// `compare` is given a node and a slot. In a bucket that names an entry, and in an inner node a separator.
    #[inline]
    pub fn search(self, compare: impl FnMut(Node<'a, T, M>, usize, usize) -> Mismatch) -> Seek {
        self.finish::<true>(compare)
    }

    /// Bisects each node from here down. Unless it goes `BY_LCP`, it ignores the lcps, and so calls `compare` at every
    /// step.
    #[inline]
    fn finish<const BY_LCP: bool>(self, mut compare: impl FnMut(Node<'a, T, M>, usize, usize) -> Mismatch) -> Seek {
        // The last slot of a node need not be compared: its parent has shown the query to be less than that entry. Only
        // the last bucket of the list has no such bound.
        let Self { mut node, mut shared } = self;
        for level in (1..=node.level()).rev() {
            match bisect::<BY_LCP>(node.lcps(), node.len() - 1, &mut shared, |slot, from| compare(node, slot, from)) {
                Ok(slot) => {
                    let (bucket, slot) = node.child(slot).separator().expect("only the last child has no separator");
                    return Seek::Found(bucket.place(slot));
                }
                Err(slot) => node = node.child(slot),
            }
            node.prefetch_header();
            if level == 1 {
                node.prefetch_bucket();
            } else {
                node.prefetch_inner_columns(0..M::SEARCHED_BYTES);
                node.prefetch_children();
            }
        }
        let open = node.len() - usize::from(node.next().is_some());
        match bisect::<BY_LCP>(node.lcps(), open, &mut shared, |slot, from| compare(node, slot, from)) {
            Ok(slot) => Seek::Found(node.place(slot)),
            Err(slot) => Seek::Missing(Gap { at: node.place_or_next(slot), before: shared[0], after: shared[1] }),
        }
    }
}

impl<'a, T, M: Mode> Node<'a, T, M> {
    /// The item at `slot` of a bucket, or the last item under that child of an inner node.
    #[inline]
    pub fn candidate(mut self, mut slot: usize) -> &'a T {
        while self.level() > 0 {
            let child = self.child(slot);
            if self.level() == 1 {
                // The size of the bucket tells where its last item is, so that item can load along with the bucket's
                // header.
                slot = self.sizes()[slot] as usize - 1;
                child.prefetch_items(slot, usize::from(size_of::<T>() <= 64));
            } else {
                slot = child.len() - 1;
            }
            self = child;
        }
        &self.items()[slot]
    }
}

/// Bisects the slots before `end`. `shared` holds the query's lcps with the keys on either side of those slots, and is
/// kept so as the range narrows.
///
/// Take the bound that shares more with the query. If the middle key stays with that bound for longer than the query
/// does, it is on the same side of the query as the bound. If it leaves the bound sooner, it is on the other side. Only
/// if both leave the bound at the same symbol must they be compared, and then from that symbol on.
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
