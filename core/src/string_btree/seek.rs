//! Where a query is, or would go.

use std::borrow::Borrow;
use std::cmp::Ordering;

use super::StringBTree;
use super::radix::Descent;
use crate::key::{Buffer, Form, LexKey, Padded, aligned, audit, form};
use crate::list::{Gap, Place, Seek};
use crate::with_narrow_lanes;

/// So many entries of a bucket, and heads of its parent, are prefetched. Few nodes have more.
const USUAL_LEN: usize = 24;

impl<K: LexKey, V> StringBTree<K, V> {
    /// Finds `query` or its gap, in O(log n + |query|). The gap's lcps are true if they hold for `Q`.
    #[inline]
    pub fn seek<Q: LexKey + ?Sized>(&self, query: &Q) -> Seek
    where
        K: Borrow<Q>,
    {
        self.seek_as((query, <Buffer>::new().encode(query)), aligned::<K, Q>(), K::borrow)
    }

    /// As [`seek`](Self::seek), for a query with its digits. `lend` borrows a key as a `Q`, and `aligned` says whether
    /// that is known to keep its symbols.
    #[inline(always)]
    pub(crate) fn seek_as<Q: LexKey + ?Sized>(
        &self,
        (query, digits): (&Q, &[u8]),
        aligned: bool,
        lend: impl Fn(&K) -> &Q,
    ) -> Seek {
        let compare = |key: &K| query.cmp(lend(key));
        let seek = if form::<K>() == Form::Symbols && aligned {
            self.list.search(|node, slot, from| query.__mismatch(lend(&node.candidate(slot).0), from))
        } else {
            // Most borrowed forms keep their digits, though no type says so. A wrong guess costs only time.
            let guess = (form::<K>().has_digits() && form::<Q>().has_digits()).then(|| self.seek_digits(digits));
            guess
                .filter(|&seek| aligned && form::<K>() != Form::Guessed || self.agrees(seek, compare))
                .unwrap_or_else(|| self.list.search_by_order(|(key, _)| compare(key)))
        };
        self.audited(query, seek, lend)
    }

    /// Whether `compare`, which gives the order of a query against a key, confirms the outcome of a search by digits.
    pub(super) fn agrees(&self, seek: Seek, compare: impl Fn(&K) -> Ordering) -> bool {
        let stands = |at: Option<Place>, order: Ordering| at.is_none_or(|at| compare(self.key(at)) == order);
        match seek {
            Seek::Found(at) => stands(Some(at), Ordering::Equal),
            Seek::Missing(Gap { at, .. }) => {
                stands(self.list.previous(at), Ordering::Greater) && stands(at.entry(), Ordering::Less)
            }
        }
    }

    /// Passes `seek` on, after [auditing](audit) the query against the keys beside it.
    #[inline(always)]
    pub(super) fn audited<Q: LexKey + ?Sized>(&self, query: &Q, seek: Seek, lend: impl Fn(&K) -> &Q) -> Seek {
        if Q::__AUDITED {
            let beside = [self.list.previous(seek.ceiling()), seek.ceiling().entry()];
            beside.into_iter().flatten().for_each(|at| audit(query, lend(self.key(at))));
        }
        seek
    }

    /// Finds the key that has the digits `query`, or their gap.
    #[inline]
    pub(crate) fn seek_digits(&self, query: &[u8]) -> Seek {
        self.bucket_for(query, true).map_or(Seek::Missing(Gap::EMPTY), |descent| descent.seek(query))
    }

    /// The bucket in which `query` belongs.
    ///
    /// In a list too large for the cache, each node starts loading all at once, so that its cache misses overlap. The
    /// branches of the bucket load only if it is wanted `whole`, as a lookup needs only its fingerprints.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn bucket_for(&self, query: &[u8], whole: bool) -> Option<Descent<'_, K, V>> {
        let (mut descent, cold, tail) = (Descent::at(self.list.root()?), !self.list.is_cached(), &mut [0; _]);
        let query = Padded::new(query, tail);
        for level in (1..=self.list.height()).rev() {
            if cold && level <= 2 {
                descent.prefetch_inner();
            }
            if cold && level == 1 {
                descent.node.prefetch_inner_columns(0..64 + USUAL_LEN * 32);
            }
            descent = descent.step(query);
        }
        if cold {
            descent.node.prefetch_leaf_columns();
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
        match with_narrow_lanes!(lanes => self.search_bucket(lanes, query)) {
            Ok(slot) => Seek::Found(self.node.place(slot)),
            Err((slot, [before, after])) => Seek::Missing(Gap { at: self.node.place_or_next(slot), before, after }),
        }
    }
}
