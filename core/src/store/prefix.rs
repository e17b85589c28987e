//! Prefix queries. The keys that share a prefix are an interval, which a tree finds from its minima.
//!
//! A small map has no lcps, and those of a large one may not hold for the type of the query. The interval is then found
//! by bisection.

use std::borrow::Borrow;
use std::cmp::Ordering;

use super::{Large, Store};
use crate::key::{LexKey, Mismatch, lcps_hold, symbols, units};
use crate::string_btree::{Gap, Place, Seek};

/// An entry, and how much the query shares with it: in units if lcps serve, and otherwise in symbols.
type Match = (Place, usize);

/// A query against a store.
pub struct Prefixes<'a, K, V, Q: ?Sized> {
    store: &'a Store<K, V>,
    /// The tree, if its lcps serve the query.
    btree: Option<&'a Large<K, V>>,
    query: &'a Q,
}

impl<'a, K: LexKey + Borrow<Q>, V, Q: LexKey + ?Sized> Prefixes<'a, K, V, Q> {
    /// Starts on `query`.
    #[inline]
    pub fn new(store: &'a Store<K, V>, query: &'a Q) -> Self {
        let btree = if lcps_hold::<K, Q>() { store.btree() } else { None };
        Self { store, btree, query }
    }

    /// The range of the keys that start with the query.
    #[inline]
    pub fn extensions(&self) -> (Place, Place) {
        let len = self.len(self.query);
        let Some((first, _)) = self.neighbours()[1].filter(|&(_, shared)| shared == len) else {
            return (Place::END, Place::END);
        };
        let beyond = |key: &K| match self.query.__mismatch(key.borrow(), 0) {
            Mismatch { lcp, .. } if lcp >= len => Ordering::Greater,
            Mismatch { order, .. } => order,
        };
        let end = match self.btree {
            Some(btree) => btree.tree.after_sharing(first, len as u32),
            None => self.store.search_by(beyond).ceiling(),
        };
        (first, end)
    }

    /// A key that shares the most symbols with the query, and how many.
    #[inline]
    pub fn closest(&self) -> Option<(Place, usize)> {
        let (at, len) = self.neighbours().into_iter().flatten().max_by_key(|&(_, len)| len)?;
        Some((at, if self.btree.is_some() { symbols(self.query, len) } else { len }))
    }

    /// The keys that the query starts with, longest first.
    #[inline]
    pub fn prefix_keys(&self) -> impl Iterator<Item = Place> {
        let nearest = match self.store.seek(self.query) {
            Seek::Found(at) => Some((at, self.len(self.query))),
            Seek::Missing(gap) => self.before(gap.at, gap.shared.before),
        };
        let marked = self.btree.map(|btree| self.marked_prefix_keys(btree, nearest));
        let bisected = if marked.is_none() { nearest.map(|nearest| self.bisected_prefix_keys(nearest)) } else { None };
        marked.into_iter().flatten().chain(bisected.into_iter().flatten())
    }

    /// The keys that the query starts with, by the marks in the tree.
    ///
    /// A stored prefix of length l is the first of the keys that share l with the query. So this walks outwards through
    /// those intervals. There is one for each point at which stored keys leave the query.
    #[inline]
    fn marked_prefix_keys(&self, btree: &'a Large<K, V>, mut next: Option<Match>) -> impl Iterator<Item = Place> {
        // The query's own neighbour can be a prefix of it without being one of any stored key.
        let mut nearest = next.filter(|found| self.ends(found));
        std::iter::from_fn(move || {
            loop {
                let enclosing = || next.map(|(at, len)| btree.tree.enclosing_prefix_key(at, len as u32));
                let (first, len) = nearest.take().or_else(|| enclosing().map(|(first, len)| (first, len as usize)))?;
                next = self.before(first, btree.tree.lcp_before(first));
                if self.ends(&(first, len)) {
                    return Some(first);
                }
            }
        })
    }

    /// The keys that the query starts with, by bisection.
    ///
    /// From the first key up to the query, each key shares at least as much with the query as the one before. A prefix
    /// of the query shares more than the one before. So this halves each range of ranks over which the lcp rises, and
    /// never rereads what the first key of the range shares.
    fn bisected_prefix_keys(&self, (at, shared): Match) -> impl Iterator<Item = Place> {
        let measure =
            |rank: usize, from: usize| (rank, self.query.__mismatch(self.store.key(self.store.select(rank)), from).lcp);
        // Ranks with what their keys share, ascending. The top two are the range at hand.
        let mut known = vec![measure(0, 0)];
        let last = self.store.rank(at);
        known.extend((last > 0).then_some((last, shared)));
        std::iter::from_fn(move || {
            loop {
                let high = known.pop()?;
                let low = known.last().copied();
                match low {
                    Some(low) if low.1 >= high.1 => {}
                    Some(low) if high.0 - low.0 > 1 => known.extend([measure(low.0.midpoint(high.0), low.1), high]),
                    _ if self.ends(&(self.store.select(high.0), high.1)) => return Some(self.store.select(high.0)),
                    _ => {}
                }
            }
        })
    }

    #[inline]
    fn len(&self, key: &Q) -> usize {
        if self.btree.is_some() { units(key) } else { key.__len() }
    }

    #[inline]
    fn ends(&self, &(at, len): &Match) -> bool {
        self.len(self.store.key(at)) == len
    }

    /// The last key that is less than the query, and the first that is not.
    #[inline]
    fn neighbours(&self) -> [Option<Match>; 2] {
        match self.store.seek(self.query) {
            Seek::Found(at) => [None, Some((at, self.len(self.query)))],
            Seek::Missing(Gap { at, shared }) => {
                [self.before(at, shared.before), at.entry().map(|at| self.matched(at, shared.after))]
            }
        }
    }

    #[inline]
    fn before(&self, at: Place, lcp: u32) -> Option<Match> {
        self.store.previous(at).map(|at| self.matched(at, lcp))
    }

    #[inline]
    fn matched(&self, at: Place, lcp: u32) -> Match {
        (at, if self.btree.is_some() { lcp as usize } else { self.query.__mismatch(self.store.key(at), 0).lcp })
    }
}
