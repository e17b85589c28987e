//! Prefix queries. The keys that share a prefix are an interval of the list, found from the minima.

use std::borrow::Borrow;
use std::cmp::Ordering;

use super::Keyed;
use crate::key::{LexKey, mismatch, symbols, units};
use crate::list::{Gap, Place, Seek};

/// An entry, and how many units the query shares with it.
type Match = (Place, usize);

/// A query against a keyed list. If the stored lcps do not hold for `Q`, each step is a search.
pub struct Prefixes<'a, K, V, Q: ?Sized> {
    keyed: &'a Keyed<K, V>,
    query: &'a Q,
    aligned: bool,
}

impl<'a, K: LexKey + Borrow<Q>, V, Q: LexKey + ?Sized> Prefixes<'a, K, V, Q> {
    /// Starts on `query`.
    #[inline]
    pub fn new(keyed: &'a Keyed<K, V>, query: &'a Q) -> Self {
        Self { keyed, query, aligned: keyed.aligned::<Q>() }
    }

    /// The range of the keys that start with the query.
    #[inline]
    pub fn extensions(&self) -> (Place, Place) {
        match self.neighbours()[1] {
            Some((at, len)) if len == units(self.query) => (at, self.after_sharing(at, len)),
            _ => (Place::END, Place::END),
        }
    }

    /// A key that shares the most symbols with the query, and how many.
    #[inline]
    pub fn closest(&self) -> Option<(Place, usize)> {
        let (at, len) = self.neighbours().into_iter().flatten().max_by_key(|&(_, len)| len)?;
        Some((at, symbols(self.query, len)))
    }

    /// The keys that the query starts with, longest first.
    ///
    /// Such a key comes first in the interval of its own length around the query. So this walks out
    /// through those intervals, of which there is one for each point at which keys leave the query.
    #[inline]
    pub fn stems(&self) -> impl Iterator<Item = Place> {
        let mut next = match self.keyed.seek(self.query) {
            Seek::Found(at) => Some((at, units(self.query))),
            Seek::Missing(gap) => self.before(gap.at, gap.before),
        };
        let ends = |&(at, len): &Match| units::<Q>(self.keyed.key(at)) == len;
        // The query's own neighbour can be a prefix of it without being one of any stored key.
        let mut nearest = next.filter(ends);
        std::iter::from_fn(move || {
            loop {
                let (first, len) = nearest.take().or_else(|| Some(self.enclosing_stem(next?)))?;
                next = self.before(first, self.keyed.list.low(first).lcp);
                if ends(&(first, len)) {
                    return Some(first);
                }
            }
        })
    }

    /// The last key that is less than the query, and the first that is not.
    #[inline]
    fn neighbours(&self) -> [Option<Match>; 2] {
        match self.keyed.seek(self.query) {
            Seek::Found(at) => [None, Some((at, units(self.query)))],
            Seek::Missing(Gap { at, before, after }) => {
                [self.before(at, before), at.entry().map(|at| self.matched(at, after))]
            }
        }
    }

    #[inline]
    fn before(&self, at: Place, lcp: u32) -> Option<Match> {
        self.keyed.list.previous(at).map(|at| self.matched(at, lcp))
    }

    #[inline]
    fn matched(&self, at: Place, lcp: u32) -> Match {
        (at, if self.aligned { lcp as usize } else { mismatch(self.query, self.keyed.key(at), 0).lcp })
    }

    /// The start of the next interval, on the way out, that may start with a prefix of the query.
    #[inline]
    fn enclosing_stem(&self, (at, len): Match) -> Match {
        let list = &self.keyed.list;
        if self.aligned {
            let (first, len) = list.enclosing_stem(at, len as u32);
            return (first, len as usize);
        }
        // A lying `Ord` must not turn the walk back.
        (Some(self.edge(len, Ordering::Less)).filter(|&first| list.rank(first) < list.rank(at)).unwrap_or(at), len)
    }

    #[inline]
    fn after_sharing(&self, at: Place, len: usize) -> Place {
        if self.aligned { self.keyed.list.after_sharing(at, len as u32) } else { self.edge(len, Ordering::Greater) }
    }

    /// Searches for the edge, on the given side, of the keys that share `len` units with the query.
    fn edge(&self, len: usize, side: Ordering) -> Place {
        let list = &self.keyed.list;
        let seek = list.search_by_order(|entry| {
            let found = mismatch(self.query, self.keyed.key(list.place_of(entry)), 0);
            if found.lcp >= len { side } else { found.order }
        });
        seek.ceiling()
    }
}
