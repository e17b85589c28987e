//! The oracle of a keyed list.

use std::borrow::Borrow;
use std::cmp::Ordering;

use super::memo::Memo;
use super::{Inference, Oracle, Probe, Proxy, Sightings};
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
        let probe = self.probe(query);
        if !search(&probe, probe.proxy()) {
            return self.seek(query);
        }
        let sightings = probe.finish();
        let last = [Ordering::Equal, Ordering::Greater].into_iter().find_map(|order| sightings.get(order).handle());
        self.check_live(last);
        sightings.conclude(&self.list).unwrap_or_else(|| Sightings::confirm(self.seek(query)))
    }

    /// Calls `work` with an oracle and a proxy for `query`.
    pub fn with_probe<Q: LexKey + ?Sized, R>(&self, query: &Q, work: impl FnOnce(&dyn Oracle, &Proxy) -> R) -> R
    where
        K: Borrow<Q>,
    {
        let probe = self.probe(query).posing_as(Proxy::outsider());
        work(&probe, probe.proxy())
    }

    /// Calls `work` with the quickest oracle for the entry at `at`, and its proxy. That may take
    /// O(|key|), but runs no code of the user's.
    #[inline]
    pub fn with_stored<R>(&self, at: Place, work: impl FnOnce(&dyn Oracle, Proxy) -> R) -> R {
        let key = &self.item(at).0;
        match key.__digits() {
            Some(_) => work(&self.probe(key).posing_as(self.proxy(at)), self.proxy(at)),
            None => work(self, self.proxy(at)),
        }
    }

    #[inline]
    fn probe<'a, Q: LexKey + ?Sized>(&'a self, query: &'a Q) -> Probe<'a, impl Fn(&Proxy, &Sightings) -> Mismatch>
    where
        K: Borrow<Q>,
    {
        let aligned = self.aligned::<Q>();
        let padded = query.__digits().filter(|_| aligned).map(Padded::new);
        Probe::new(
            self,
            #[inline(always)]
            move |stored: &Proxy, seen: &Sightings| {
                if cfg!(debug_assertions) {
                    // A memo can answer for a key that is gone. Here that is always caught.
                    self.id_of(stored);
                }
                match &padded {
                    Some(padded) => match by_memo(padded, stored, seen) {
                        Ok(found) => found,
                        Err(from) => self.renew_memo(query, stored, seen, from),
                    },
                    None if aligned => self.by_best_friend(query, stored, seen, 0, 0),
                    None => Mismatch { lcp: 0, order: query.cmp(self.key(self.place_of(stored))) },
                }
            },
        )
    }

    #[inline]
    fn by_best_friend<Q: LexKey + ?Sized>(
        &self,
        query: &Q,
        stored: &Proxy,
        seen: &Sightings,
        from: usize,
        slack: usize,
    ) -> Mismatch
    where
        K: Borrow<Q>,
    {
        let best = seen.best().0;
        if best.lcp as usize > from + slack {
            self.check_live(best.handle());
        }
        match seen.infer(&self.list, self.id_of(stored), from, slack) {
            Inference::Known(found) => found,
            Inference::From(from) => mismatch(query, self.key(self.place_of(stored)), from),
        }
    }

    /// Compares without the memo, which vouched for `from` digits at most, and leaves a better one.
    #[inline(never)]
    fn renew_memo<Q: LexKey + ?Sized>(&self, query: &Q, stored: &Proxy, seen: &Sightings, from: usize) -> Mismatch
    where
        K: Borrow<Q>,
    {
        let found = self.by_best_friend(query, stored, seen, from, SLACK);
        let best = seen.best().0;
        let lcp = best.lcp.min(found.lcp as u32);
        if (from == 0 || lcp as usize + Memo::DIGITS > from)
            && let Some(key) = self.item(self.place_of(stored)).0.__digits()
        {
            // A memo without a friend outlasts every rotation.
            let alone = lcp == 0 || key.len() <= Memo::DIGITS;
            stored.memo.set(if alone { Memo::new(Memo::NOBODY, 0, key) } else { Memo::new(best.stamp, lcp, key) });
        }
        found
    }
}

/// Compares by the proxy's memo, or tells how many digits it knows to match.
#[inline(always)]
fn by_memo(query: &Padded<'_>, stored: &Proxy, seen: &Sightings) -> Result<Mismatch, usize> {
    let memo = stored.memo.get().ok_or(0usize)?;
    let (above, below) = (seen.get(Ordering::Less), seen.get(Ordering::Greater));
    let is_above = memo.friend == above.stamp;
    if !(is_above | (memo.friend == below.stamp) | (memo.friend == Memo::NOBODY)) {
        return Err(0);
    }
    let (lcp, order) =
        std::hint::select_unpredictable(is_above, (above.lcp, Ordering::Less), (below.lcp, Ordering::Greater));
    if lcp < memo.lcp {
        // The query leaves the friend before the key does.
        return Ok(Mismatch { lcp: lcp as usize, order });
    }
    memo.compare(query).ok_or(memo.lcp as usize + Memo::DIGITS)
}
