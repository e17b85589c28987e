//! The oracle of a keyed list.

use std::borrow::Borrow;
use std::cmp::Ordering;

use super::memo::Memo;
use super::{Inference, Oracle, Probe, Proxy, Sightings};
use crate::kernel::WIDTH;
use crate::key::{Buffer, Form, LexKey, Mismatch, aligned, compare_digits, form, lcps_hold};
use crate::keyed::Keyed;
use crate::list::{List, Place, Seek};
use crate::storage::Handle;
use crate::store::Store;

/// Rereading this many digits is quicker than one oracle query.
const SLACK: usize = 1024;

impl<K, V> Oracle for Keyed<K, V> {
    #[inline]
    fn id(&self, proxy: &Proxy) -> u32 {
        self.id_of(proxy.handle()).unwrap_or_else(|| proxy.disown())
    }

    fn successor(&self, proxy: &Proxy) -> Option<Handle> {
        self.list.next(self.place_of(proxy)).entry().map(|at| self.handle(at))
    }

    fn compare(&self, a: &Proxy, b: &Proxy) -> Ordering {
        self.list.order(self.id(a), self.id(b))
    }
}

impl<K, V> Store<K, V> {
    /// Calls `work` on the list. A map with a structure is large, so any other store stands in as an empty one.
    #[inline]
    pub fn with_list<R>(&self, work: impl FnOnce(&Keyed<K, V>) -> R) -> R {
        match self.keyed() {
            Some(keyed) => work(keyed),
            None => work(&Keyed::of(List::new())),
        }
    }
}

impl<K, V> Keyed<K, V> {
    /// The proxy of the entry at `at`.
    #[inline]
    pub fn proxy(&self, at: Place) -> Proxy {
        Proxy::new(self.handle(at))
    }

    /// The proxies of all entries, in order.
    pub fn proxies(&self) -> impl Iterator<Item = Proxy> {
        self.list.places().map(|at| self.proxy(at))
    }

    #[inline]
    fn place_of(&self, proxy: &Proxy) -> Place {
        self.list.locate(self.id(proxy))
    }
}

impl<K: LexKey, V> Keyed<K, V> {
    /// Finds `query` or its gap by watching the comparisons that `search` makes. That returns
    /// whether it searched at all.
    #[inline]
    pub fn seek_through<Q: LexKey + ?Sized>(&self, query: &Q, search: impl FnOnce(&dyn Oracle, &Proxy) -> bool) -> Seek
    where
        K: Borrow<Q>,
    {
        let (buffer, tail) = (&mut <Buffer>::new(), &mut [0; _]);
        let probe = self.probe(query, buffer, tail, aligned::<K, Q>());
        if !search(&probe, probe.proxy()) {
            return self.seek(query);
        }
        let seen = probe.finish().conclude(&self.list, self);
        if form::<K>() == Form::Guessed && aligned::<K, Q>() {
            // The structure was led by digits, which `Ord` may contradict.
            return self
                .audited(query, seen.filter(|&seek| self.is_right(query, seek)).unwrap_or_else(|| self.seek(query)));
        }
        self.audited(query, seen.unwrap_or_else(|| Sightings::confirm(self.seek(query))))
    }

    /// Calls `work` with an oracle and a proxy for `query`.
    pub fn with_probe<Q: LexKey + ?Sized, R>(&self, query: &Q, work: impl FnOnce(&dyn Oracle, &Proxy) -> R) -> R
    where
        K: Borrow<Q>,
    {
        let (buffer, tail) = (&mut <Buffer>::new(), &mut [0; _]);
        let mut probe = self.probe(query, buffer, tail, lcps_hold::<K, Q>());
        probe.pose_as(Proxy::outsider());
        work(&probe, probe.proxy())
    }

    /// Calls `work` with the quickest oracle for the entry at `at`, and its proxy. That may take
    /// O(|key|), but never calls the user's `Ord`.
    #[inline]
    pub fn with_stored<R>(&self, at: Place, work: impl FnOnce(&dyn Oracle, Proxy) -> R) -> R {
        if form::<K>() < Form::Spelled {
            return work(self, self.proxy(at));
        }
        let (buffer, tail) = (&mut <Buffer>::new(), &mut [0; _]);
        let mut probe = self.probe(self.key::<K>(at), buffer, tail, true);
        probe.pose_as(self.proxy(at));
        work(&probe, self.befriended(at))
    }

    /// The proxy of a new entry. A search that reaches it will have passed its neighbours, so
    /// the one that shares more is its first friend.
    #[inline]
    fn befriended(&self, at: Place) -> Proxy {
        let (handle, next) = (self.handle(at), self.list.next(at));
        let (before, after) = (self.list.low(at).lcp, self.list.low(next).lcp);
        let friend = self.handle((if after > before { next.entry() } else { self.list.previous(at) }).unwrap_or(at));
        Proxy::new(handle).with_memo(Some(Memo::new(handle.stamp, friend.stamp, before.max(after), self.key::<K>(at))))
    }

    /// A probe that goes by the stored lcps if they are `trusted`, and otherwise by `Ord` alone.
    #[inline]
    fn probe<'a, Q: LexKey + ?Sized>(
        &'a self,
        query: &'a Q,
        buffer: &'a mut Buffer,
        tail: &'a mut [u8; 2 * WIDTH],
        trusted: bool,
    ) -> Probe<'a, impl Fn(&Proxy, &Sightings, usize) -> Mismatch>
    where
        K: Borrow<Q>,
    {
        let digits = if trusted { buffer.spell(query) } else { &[] };
        let mut probe = Probe::new(self, move |stored, seen, from| match form::<K>() {
            _ if !trusted => Mismatch { lcp: 0, order: query.cmp(self.key(self.place_of(stored))) },
            Form::Opaque | Form::Symbols => match seen.infer((&self.list, self), self.id(stored), 0, 0) {
                Inference::Known(found) => found,
                Inference::From(from) => query.__mismatch(self.key(self.place_of(stored)), from),
            },
            _ => self.renew_memo(digits, stored, seen, from),
        });
        if form::<K>().has_digits() && trusted {
            probe.use_memos(digits, tail);
        }
        probe
    }

    /// Compares without the memo, which vouched for `from` digits at most, and leaves a better one.
    #[inline]
    fn renew_memo(&self, query: &[u8], stored: &Proxy, seen: &Sightings, from: usize) -> Mismatch {
        let id = self.id(stored);
        let key = self.key::<K>(self.list.locate_to_read(id));
        let found = match seen.infer((&self.list, self), id, from, SLACK) {
            Inference::Known(found) => found,
            Inference::From(from) => compare_digits(query, key, from),
        };
        let best = seen.best().0;
        let lcp = best.lcp.min(found.lcp as u32);
        if from == 0 || lcp as usize + Memo::DIGITS > from {
            stored.remember(Memo::new(stored.handle().stamp, best.stamp, lcp, key));
        }
        found
    }
}
