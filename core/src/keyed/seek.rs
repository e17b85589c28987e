//! Where a query is, or would go.

use std::borrow::Borrow;
use std::cmp::Ordering;

use super::Keyed;
use super::radix::Descent;
use crate::key::{Buffer, Form, LexKey, Padded, aligned, audit, form, lcps_hold};
use crate::list::{Gap, Place, Seek};
use crate::with_lanes;

/// Up to this many entries, a list is taken to be in the cache, where prefetching only costs time.
const CACHED_LEN: usize = 4000;

/// So many entries of a bucket, and heads of its parent, are asked for at once. Few nodes have more.
const USUAL_LEN: usize = 24;

impl<K: LexKey, V> Keyed<K, V> {
    /// Finds `query` or its gap, in O(log n + |query|). The gap's lcps are true if they hold for `Q`.
    #[inline]
    pub fn seek<Q: LexKey + ?Sized>(&self, query: &Q) -> Seek
    where
        K: Borrow<Q>,
    {
        self.audited(query, self.seek_spelled(query, <Buffer>::new().spell(query)))
    }

    #[inline(always)]
    pub(super) fn seek_spelled<Q: LexKey + ?Sized>(&self, query: &Q, digits: &[u8]) -> Seek
    where
        K: Borrow<Q>,
    {
        if form::<K>() == Form::Symbols && aligned::<K, Q>() {
            return self.list.search(|node, slot, from| query.__mismatch(node.candidate(slot).0.borrow(), from));
        }
        // Most borrowed forms keep their digits, though no type says so. A wrong guess costs only time.
        let guess = (form::<K>().has_digits() && form::<Q>().has_digits()).then(|| self.seek_digits(digits));
        guess
            .filter(|&seek| lcps_hold::<K, Q>() || self.is_right(query, seek))
            .unwrap_or_else(|| self.seek_by_order(query))
    }

    #[inline]
    pub(crate) fn seek_by_order<Q: Ord + ?Sized>(&self, query: &Q) -> Seek
    where
        K: Borrow<Q>,
    {
        self.list.search_by_order(|(key, _)| query.cmp(key.borrow()))
    }

    /// Whether `Ord` agrees with an outcome.
    pub(crate) fn is_right<Q: Ord + ?Sized>(&self, query: &Q, seek: Seek) -> bool
    where
        K: Borrow<Q>,
    {
        let stands = |at: Option<Place>, order: Ordering| at.is_none_or(|at| query.cmp(self.key(at)) == order);
        match seek {
            Seek::Found(at) => stands(Some(at), Ordering::Equal),
            Seek::Missing(Gap { at, .. }) => {
                stands(self.list.previous(at), Ordering::Greater) && stands(at.entry(), Ordering::Less)
            }
        }
    }

    /// Passes `seek` on, after auditing the query against the keys beside it.
    #[inline(always)]
    pub(crate) fn audited<Q: LexKey + ?Sized>(&self, query: &Q, seek: Seek) -> Seek
    where
        K: Borrow<Q>,
    {
        if Q::__AUDITED {
            let beside = [self.list.previous(seek.ceiling()), seek.ceiling().entry()];
            beside.into_iter().flatten().for_each(|at| audit(query, self.key(at)));
        }
        seek
    }

    #[inline]
    pub(crate) fn seek_digits(&self, query: &[u8]) -> Seek {
        self.bucket_for(query, true).map_or(Seek::Missing(Gap::EMPTY), |descent| descent.seek(query))
    }

    /// The bucket in which `query` belongs. In a list too large for the cache its entries start
    /// loading at once, and so do its forks if it is wanted `whole`.
    #[inline]
    pub(super) fn bucket_for(&self, query: &[u8], whole: bool) -> Option<Descent<'_, K, V>> {
        let (mut descent, cold, tail) = (Descent::at(self.list.root()?), self.list.len() > CACHED_LEN, &mut [0; _]);
        let query = Padded::new(query, tail);
        for level in (1..=self.list.height()).rev() {
            if cold && level <= 2 {
                descent.prefetch_inner();
            }
            if cold && level == 1 {
                descent.node.prefetch_guides(64 + USUAL_LEN * 32);
            }
            descent = descent.step(query);
        }
        if cold {
            descent.node.prefetch_notes();
            if whole {
                descent.node.prefetch_header();
            }
            descent.node.prefetch_items(0, if size_of::<(K, V)>() <= 64 { USUAL_LEN } else { 0 });
        }
        Some(descent)
    }
}

impl<K: LexKey, V> Descent<'_, K, V> {
    /// Ends a search in its bucket.
    #[inline]
    pub(super) fn seek(self, query: &[u8]) -> Seek {
        match with_lanes!(lanes => self.search_bucket(lanes, query)) {
            Ok(slot) => Seek::Found(self.node.place(slot)),
            Err((slot, [before, after])) => Seek::Missing(Gap { at: self.node.place_or_next(slot), before, after }),
        }
    }
}
