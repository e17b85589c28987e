//! A key from outside, on its way through a structure.

use std::any::Any;
use std::cell::Cell;
use std::cmp::Ordering;
use std::hint::select_unpredictable;
use std::panic::{self, AssertUnwindSafe};

use super::memo::Memo;
use super::{Oracle, Proxy, Sightings};
use crate::kernel::{WIDTH, prefetch_all_at};
use crate::key::{Mismatch, Padded};
use crate::storage::Handle;

/// The part of a probe that is the same for every type of key, so that `Proxy::cmp` can inline it.
pub struct Query<'a> {
    proxy: Proxy,
    digits: Padded<'a>,
    uses_memos: Cell<bool>,
    sightings: Sightings,
}

impl Query<'_> {
    /// Compares the query and a stored key, given in either order, if a memo is enough.
    #[inline(always)]
    pub(super) fn compare(&self, a: &Proxy, b: &Proxy) -> Option<Ordering> {
        let is_first = a.handle() == self.proxy.handle();
        let (ours, stored) = if is_first { (a, b) } else { (b, a) };
        if ours.handle() != self.proxy.handle() || stored.handle() == ours.handle() {
            return None;
        }
        // What follows a proxy is its node's links, or the next proxies of a wide node.
        prefetch_all_at::<[Proxy; 4]>(std::ptr::from_ref(stored).addr() + size_of::<Proxy>());
        let found = self.by_memo(stored).ok()?;
        self.sightings.note(stored, found);
        Some(if is_first { found.order } else { found.order.reverse() })
    }

    /// Compares by the proxy's memo, or tells how many digits it knows to match.
    #[inline(always)]
    fn by_memo(&self, stored: &Proxy) -> Result<Mismatch, usize> {
        let (memo, seen) = (stored.memo().filter(|_| self.uses_memos.get()).ok_or(0usize)?, &self.sightings);
        let is_above = memo.friend == seen.get(Ordering::Less).stamp;
        let side = select_unpredictable(is_above, Ordering::Less, Ordering::Greater);
        let bound = seen.get(side);
        // The friend is that bound, or none is needed. Two tests would be two branches, each hard to predict.
        let with_friend = if (memo.friend ^ bound.stamp).min(memo.lcp.into()) == 0 {
            Mismatch { lcp: bound.lcp as usize, order: side }
        } else {
            seen.recall(memo.friend).ok_or(0usize)?
        };
        if with_friend.lcp < memo.lcp as usize {
            // The query leaves the friend before the key does.
            return Ok(with_friend);
        }
        memo.compare(self.digits).ok_or(memo.lcp as usize + Memo::DIGITS)
    }
}

/// An oracle for one query and the stored keys.
pub struct Probe<'a, F> {
    query: Query<'a>,
    stored: &'a dyn Oracle,
    /// Compares the query with a stored key, given how much is known to match.
    measure: F,
    shielded: bool,
    interrupted: Cell<bool>,
    panic: Cell<Option<Box<dyn Any + Send>>>,
}

impl<'a, F: Fn(&Proxy, &Sightings, usize) -> Mismatch> Probe<'a, F> {
    /// A probe for a key that is not stored.
    ///
    /// If `measure` panics, the structure does not see it: its search gets consistent answers to
    /// the end, and [`finish`](Self::finish) resumes the panic. So a symbol's `Ord` cannot catch a
    /// self-adjusting structure half way through a change.
    #[inline]
    pub fn new(stored: &'a dyn Oracle, measure: F) -> Self {
        let (proxy, sightings) = (Proxy::outsider(), Sightings::new());
        let query = Query { proxy, digits: Padded::EMPTY, uses_memos: Cell::new(false), sightings };
        Self { query, stored, measure, shielded: true, interrupted: Cell::new(false), panic: Cell::new(None) }
    }

    /// Lets memos answer from the query's `digits`. `tail` is zeroed room for a copy of their end.
    #[inline]
    pub fn use_memos(&mut self, digits: &'a [u8], tail: &'a mut [u8; 2 * WIDTH]) {
        (self.query.digits, self.query.uses_memos) = (Padded::new(digits, tail), Cell::new(true));
    }

    /// Makes the probe speak for `proxy`, and lets panics through at once.
    #[inline]
    pub fn pose_as(&mut self, proxy: Proxy) {
        (self.query.proxy, self.shielded) = (proxy, false);
    }

    /// The proxy that stands for the query.
    #[inline]
    pub fn proxy(&self) -> &Proxy {
        &self.query.proxy
    }

    /// Ends the search.
    #[inline]
    pub fn finish(&self) -> &Sightings {
        if let Some(payload) = self.panic.take() {
            panic::resume_unwind(payload);
        }
        &self.query.sightings
    }

    #[inline]
    fn against(&self, stored: &Proxy) -> Ordering {
        if cfg!(debug_assertions) {
            // A memo can answer for a key that is gone. Here that is always caught.
            self.stored.id(stored);
        }
        if !self.interrupted.get() {
            let seen = &self.query.sightings;
            let measure = || self.query.by_memo(stored).unwrap_or_else(|from| (self.measure)(stored, seen, from));
            match panic::catch_unwind(AssertUnwindSafe(measure)) {
                Ok(found) => {
                    seen.note(stored, found);
                    return found.order;
                }
                Err(payload) => self.interrupt(payload),
            }
        }
        self.just_above_lower_bound(stored)
    }

    #[cold]
    fn interrupt(&self, payload: Box<dyn Any + Send>) {
        if !self.shielded {
            panic::resume_unwind(payload);
        }
        self.panic.set(Some(payload));
        self.interrupted.set(true);
        self.query.uses_memos.set(false);
    }

    #[cold]
    fn just_above_lower_bound(&self, stored: &Proxy) -> Ordering {
        match self.query.sightings.get(Ordering::Greater).handle() {
            Some(below) => self.stored.compare(&Proxy::new(below), stored).then(Ordering::Greater),
            None => Ordering::Less,
        }
    }
}

impl<F: Fn(&Proxy, &Sightings, usize) -> Mismatch> Oracle for Probe<'_, F> {
    fn id(&self, proxy: &Proxy) -> u32 {
        self.stored.id(proxy)
    }

    fn successor(&self, proxy: &Proxy) -> Option<Handle> {
        self.stored.successor(proxy)
    }

    fn compare(&self, a: &Proxy, b: &Proxy) -> Ordering {
        let query = self.proxy().handle();
        let (stored, reversed) = match (a.handle() == query, b.handle() == query) {
            (true, false) => (b, false),
            (false, true) => (a, true),
            (true, true) => return Ordering::Equal,
            (false, false) => return self.stored.compare(a, b),
        };
        let order = self.against(stored);
        if reversed { order.reverse() } else { order }
    }

    fn query(&self) -> Option<&Query<'_>> {
        Some(&self.query)
    }
}
