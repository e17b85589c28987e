//! What a probe learns from its comparisons.

use std::cell::Cell;
use std::cmp::Ordering;

use super::{Oracle, Proxy};
use crate::key::Mismatch;
use crate::list::{Gap, List, Mode, Seek};
use crate::storage::{Handle, NONE};

/// A stored key that the query has been compared with.
#[derive(Clone, Copy)]
pub(super) struct Sighting {
    pub stamp: u64,
    id: u32,
    pub lcp: u32,
}

impl Sighting {
    const NOTHING: Self = Self { stamp: u64::MAX, id: NONE, lcp: 0 };

    #[inline]
    pub fn handle(self) -> Option<Handle> {
        (self.id != NONE).then_some(Handle { stamp: self.stamp, id: self.id })
    }

    /// Its id in the list. A memo answers without looking its key up, so only now is it known to be live.
    #[inline]
    fn id(self, stored: &impl Oracle) -> Option<u32> {
        self.handle().map(|handle| stored.id(&Proxy::new(handle)))
    }
}

/// The keys seen so far that share the most with the query: one on each side, and an equal one.
///
/// The one that shares the most of all is the paper's best friend. In a search from the root of a
/// tree, those on the two sides are also the bounds of the search.
pub struct Sightings {
    /// By the order of the query against them: less, equal, greater.
    seen: [Cell<Sighting>; 3],
    /// The stamps of the last few keys of all, in a ring, each with its lcp and order.
    recent: [Cell<(u64, u32, Ordering)>; RECENT],
    count: Cell<usize>,
}

const RECENT: usize = 8;

/// What the best friend tells about a comparison.
pub enum Inference {
    /// Its outcome.
    Known(Mismatch),
    /// That so many symbols match, and the rest must be read.
    From(usize),
}

impl Sightings {
    #[inline]
    pub(super) fn new() -> Self {
        Self {
            seen: [const { Cell::new(Sighting::NOTHING) }; 3],
            recent: [const { Cell::new((u64::MAX, 0, Ordering::Equal)) }; RECENT],
            count: Cell::new(0),
        }
    }

    #[inline(always)]
    pub(super) fn get(&self, order: Ordering) -> Sighting {
        self.seen[(order as i8 + 1) as usize].get()
    }

    #[inline(always)]
    pub(super) fn note(&self, proxy: &Proxy, found: Mismatch) {
        let (seen, lcp) = (&self.seen[(found.order as i8 + 1) as usize], found.lcp as u32);
        if lcp >= seen.get().lcp {
            let Handle { stamp, id } = proxy.handle();
            seen.set(Sighting { stamp, id, lcp });
        }
        self.recent[self.count.replace(self.count.get() + 1) % RECENT].set((proxy.handle().stamp, lcp, found.order));
    }

    /// How the query compared with the key of `stamp`, if that was one of the last few.
    pub(super) fn recall(&self, stamp: u64) -> Option<Mismatch> {
        let (_, lcp, order) = self.recent.iter().map(Cell::get).find(|seen| seen.0 == stamp)?;
        Some(Mismatch { lcp: lcp as usize, order })
    }

    /// The best friend, and the order of the query against it.
    #[inline]
    pub(super) fn best(&self) -> (Sighting, Ordering) {
        let [above, equal, below] =
            [Ordering::Less, Ordering::Equal, Ordering::Greater].map(|order| (self.get(order), order));
        match equal.0.id {
            NONE => std::hint::select_unpredictable(above.0.lcp > below.0.lcp, above, below),
            _ => equal,
        }
    }

    /// Figure 1 of the paper: compares the query with the entry `id` by way of the best friend.
    ///
    /// `from` symbols are known to match. Up to `slack` more may be reread to save an oracle query.
    #[inline]
    pub fn infer<T, M: Mode>(
        &self,
        (list, stored): (&List<T, M>, &impl Oracle),
        id: u32,
        from: usize,
        slack: usize,
    ) -> Inference {
        let (best, order) = self.best();
        let matched = best.lcp as usize;
        let Some(friend) = (matched > from + slack).then(|| best.id(stored)).flatten() else {
            return Inference::From(from);
        };
        let (friend_order, low) = list.relate(friend, id);
        match low.lcp.cmp(&best.lcp) {
            Ordering::Less => Inference::Known(Mismatch { lcp: low.lcp as usize, order: friend_order }),
            Ordering::Greater => Inference::Known(Mismatch { lcp: matched, order }),
            Ordering::Equal => Inference::From(matched),
        }
    }

    /// The ids of the keys below and above the query that share the most with it.
    #[inline]
    pub fn bounds(&self, stored: &impl Oracle) -> [Option<u32>; 2] {
        [Ordering::Greater, Ordering::Less].map(|order| self.get(order).id(stored))
    }

    /// The outcome of the search, if it met an equal key or both neighbours.
    #[inline]
    pub fn conclude<T, M: Mode>(&self, list: &List<T, M>, stored: &impl Oracle) -> Option<Seek> {
        let (above, equal, below) = (self.get(Ordering::Less), self.get(Ordering::Equal), self.get(Ordering::Greater));
        if let Some(id) = equal.id(stored) {
            return Some(Seek::Found(list.locate(id)));
        }
        let at = below.id(stored).map_or_else(|| list.start(), |id| list.next(list.locate(id)));
        let gap = Gap { at, before: below.lcp, after: above.lcp };
        (at.entry().map(|at| list.id(at)) == above.id(stored)).then_some(Seek::Missing(gap))
    }

    /// Settles what an inconclusive search left open, given the list's own answer.
    #[track_caller]
    pub fn confirm(seek: Seek) -> Seek {
        assert!(
            seek.found().is_none(),
            "the structure lost a key: its search did not reach one that it was given. \
             If its `insert` changes nothing in place, name a method that does with `#[string_keyed(insert = ...)]`"
        );
        seek
    }
}
