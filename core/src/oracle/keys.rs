//! The oracle of a keyed list.

use std::borrow::Borrow;
use std::cmp::Ordering;
use std::hint::select_unpredictable;

use super::memo::Memo;
use super::{Inference, Oracle, Probe, Proxy, Sightings};
use crate::kernel::WIDTH;
use crate::key::{LexKey, Mismatch, Padded, mismatch};
use crate::keyed::Keyed;
use crate::list::{Place, Seek};
use crate::storage::{Handle, NONE};

/// Rereading this many digits is quicker than one oracle query.
const SLACK: usize = 1024;

impl<K, V> Oracle for Keyed<K, V> {
    fn compare(&self, a: &Proxy, b: &Proxy) -> Ordering {
        self.list.order(self.id_of(a), self.id_of(b))
    }
}

impl<K, V> Keyed<K, V> {
    /// The proxy of the entry at `at`.
    #[inline]
    pub fn proxy(&self, at: Place) -> Proxy {
        Proxy::new(self.handle(at), at.bucket)
    }

    /// The proxies of all entries, in order.
    pub fn proxies(&self) -> impl Iterator<Item = Proxy> {
        self.list.places().map(|at| self.proxy(at))
    }

    #[inline]
    fn id_of(&self, proxy: &Proxy) -> u32 {
        self.registry.id(proxy.handle()).unwrap_or_else(|| proxy.disown())
    }

    /// A memo answers without looking its key up, so a sighting must be checked before its id is used.
    #[inline]
    fn check_live(&self, sighted: Option<Handle>) {
        if let Some(handle) = sighted {
            self.id_of(&Proxy::new(handle, NONE));
        }
    }

    #[inline]
    fn place_of(&self, proxy: &Proxy) -> Place {
        let at = self.list.locate_near(self.id_of(proxy), proxy.hint());
        proxy.set_hint(at.bucket);
        at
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
        let tail = &mut [0; _];
        let probe = self.probe(query, tail);
        if !search(&probe, probe.proxy()) {
            return self.seek(query);
        }
        let sightings = probe.finish();
        let last = [Ordering::Equal, Ordering::Greater].into_iter().find_map(|order| sightings.get(order).handle());
        self.check_live(last);
        self.audited(query, sightings.conclude(&self.list).unwrap_or_else(|| Sightings::confirm(self.seek(query))))
    }

    /// Calls `work` with an oracle and a proxy for `query`.
    pub fn with_probe<Q: LexKey + ?Sized, R>(&self, query: &Q, work: impl FnOnce(&dyn Oracle, &Proxy) -> R) -> R
    where
        K: Borrow<Q>,
    {
        let tail = &mut [0; _];
        let probe = self.probe(query, tail).posing_as(Proxy::outsider());
        work(&probe, probe.proxy())
    }

    /// Calls `work` with the quickest oracle for the entry at `at`, and its proxy. That may take
    /// O(|key|), but runs no code of the user's.
    #[inline]
    pub fn with_stored<R>(&self, at: Place, work: impl FnOnce(&dyn Oracle, Proxy) -> R) -> R {
        let key = &self.item(at).0;
        match key.__digits() {
            Some(_) => work(&self.probe(key, &mut [0; _]).posing_as(self.proxy(at)), self.befriended(at)),
            None => work(self, self.proxy(at)),
        }
    }

    /// The proxy of a new entry. A search that reaches it will have passed its neighbours, so
    /// the one that shares more is its first friend.
    #[inline]
    fn befriended(&self, at: Place) -> Proxy {
        let (proxy, next) = (self.proxy(at), self.list.next(at));
        let (before, after) = (self.list.low(at).lcp, self.list.low(next).lcp);
        let friend = if after > before { next.entry() } else { self.list.previous(at) };
        proxy.trail.record(&self.item(at).0);
        if let Some(key) = self.item(at).0.__digits() {
            let stamp = friend.map_or(Memo::NOBODY, |friend| self.handle(friend).stamp);
            proxy.memo.set(Memo::new(stamp, before.max(after), key));
        }
        proxy
    }

    #[inline]
    #[expect(clippy::type_complexity, reason = "closures have no shorter names")]
    fn probe<'a, Q: LexKey + ?Sized>(
        &'a self,
        query: &'a Q,
        tail: &'a mut [u8; 2 * WIDTH],
    ) -> Probe<'a, impl Fn(&Proxy, &Sightings, usize) -> Mismatch, impl Fn(&Proxy, &Sightings) -> Result<Mismatch, usize>>
    where
        K: Borrow<Q>,
    {
        let aligned = self.aligned::<Q>();
        let tail = query.__digits().map(|digits| Padded::new(digits, tail).tail);
        Probe::new(
            self,
            #[inline(always)]
            move |stored, seen| {
                if cfg!(debug_assertions) {
                    // A memo can answer for a key that is gone. Here that is always caught.
                    self.id_of(stored);
                }
                // The digits are taken anew each time, so that their kind is known when compiling.
                match (query.__digits(), tail) {
                    (Some(digits), Some(tail)) if aligned => by_memo(Padded { digits, tail }, stored, seen),
                    _ => Err(0),
                }
            },
            move |stored, seen, from| match query.__digits() {
                _ if !aligned => Mismatch { lcp: 0, order: query.cmp(self.key(self.place_of(stored))) },
                Some(_) => self.renew_memo(query, stored, seen, from),
                None => match self.infer(stored, seen, 0, 0) {
                    Inference::Known(found) => found,
                    Inference::From(from) => mismatch(query, self.key(self.place_of(stored)), from),
                },
            },
        )
    }

    #[inline]
    fn infer(&self, stored: &Proxy, seen: &Sightings, from: usize, slack: usize) -> Inference {
        let best = seen.best().0;
        if best.lcp as usize > from + slack {
            self.check_live(best.handle());
        }
        seen.infer(&self.list, self.id_of(stored), from, slack)
    }

    /// Compares without the memo, which vouched for `from` digits at most, and leaves a better one.
    #[inline]
    fn renew_memo<Q: LexKey + ?Sized>(&self, query: &Q, stored: &Proxy, seen: &Sightings, from: usize) -> Mismatch
    where
        K: Borrow<Q>,
    {
        stored.trail.prefetch(from);
        let at = self.place_of(stored);
        stored.trail.record(&self.item(at).0);
        let key = self.key::<Q>(at);
        let found = match self.infer(stored, seen, from, SLACK) {
            Inference::Known(found) => found,
            Inference::From(from) => mismatch(query, key, from),
        };
        let best = seen.best().0;
        let lcp = best.lcp.min(found.lcp as u32);
        if (from == 0 || lcp as usize + Memo::DIGITS > from)
            && let Some(digits) = key.__digits()
        {
            stored.memo.set(Memo::new(best.stamp, lcp, digits));
        }
        found
    }
}

/// Compares by the proxy's memo, or tells how many digits it knows to match.
#[inline(always)]
fn by_memo(query: Padded<'_>, stored: &Proxy, seen: &Sightings) -> Result<Mismatch, usize> {
    let memo = stored.memo.get().ok_or(0usize)?;
    let side = select_unpredictable(memo.friend == seen.get(Ordering::Less).stamp, Ordering::Less, Ordering::Greater);
    let bound = seen.get(side);
    // The friend is that bound or nobody. Two tests would be two branches, each hard to predict.
    let with_friend = if (memo.friend ^ bound.stamp).min(memo.friend) == Memo::NOBODY {
        Mismatch { lcp: bound.lcp as usize, order: side }
    } else {
        seen.recall(memo.friend).ok_or(0usize)?
    };
    if with_friend.lcp < memo.lcp as usize {
        // The query leaves the friend before the key does.
        return Ok(with_friend);
    }
    memo.compare(query).ok_or(memo.lcp as usize + Memo::DIGITS)
}
