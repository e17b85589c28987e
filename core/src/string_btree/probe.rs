//! A string B-tree as the oracle of a structure.

use std::borrow::Borrow;
use std::cell::{Cell, LazyCell};
use std::cmp::Ordering;

use super::StringBTree;
use crate::handle::Handle;
use crate::key::{Buffer, ErasedKey, Form, LexKey, Mismatch, aligned, compare_digits, form, lcps_hold};
use crate::list::{Gap, Place, Seek};
use crate::oracle::{Editable, Entry, LOST_KEY, NestedQuery, Oracle, Probe, Proxy, Standing, Window};

/// Rereading this many digits is quicker than asking the list for an lcp.
const SLACK: usize = 1024;

impl<K, V> Oracle for StringBTree<K, V> {
    #[inline(always)]
    fn id(&self, handle: Handle) -> Option<u32> {
        // A list that has given a structure its proxies has a registry.
        self.registry.get()?.id(handle)
    }

    fn order(&self, a: u32, b: u32) -> Ordering {
        self.list.order(a, b)
    }
}

impl<K, V> StringBTree<K, V> {
    /// The entry at `at`, as a host knows it.
    #[inline]
    pub fn entry(&self, at: Place) -> Entry {
        let registry = self.registry();
        let id = self.list.id(at);
        Entry { handle: registry.handle(id), id }
    }

    /// All entries, in order.
    pub fn entries(&self) -> impl Iterator<Item = Entry> {
        self.list.places().map(|at| self.entry(at))
    }

    /// Takes the entry at `at` out of the structure of `host`.
    #[inline]
    pub fn remove_from(&self, host: &mut (impl Editable + ?Sized), at: Place) {
        host.remove(self, self.entry(at), self.list.next(at).entry().map(|next| self.entry(next)));
    }
}

impl<K: LexKey, V> StringBTree<K, V> {
    /// Gives the structure of `host` the entry at `at`. The next entry that the structure has is at `next`.
    #[inline]
    pub fn insert_into(&self, host: &mut (impl Editable + ?Sized), [at, next]: [Place; 2], satellite: u32) {
        // A new node is a leaf, so the bounds of a search that reaches it are its two neighbours.
        let offset = self.list.tagged_lcp(at).lcp.min(self.list.tagged_lcp(next).lcp) as usize;
        let window = if form::<K>().has_digits() { Window::plain(self.key::<K>(at), offset) } else { Window::BLANK };
        let neighbours = [self.list.previous(at), next.entry()].map(|at| Some(self.list.id(at?)));
        host.insert(self, self.entry(at), neighbours, window, satellite);
    }

    /// Finds `query` or its gap by watching the comparisons that `search` makes. `search` returns whether it searched
    /// at all.
    ///
    /// For keys with digits, the lcps of the gap may count the padding of windows, and so be too great.
    #[inline(always)]
    pub fn seek_through<Q: LexKey + ?Sized>(&self, query: &Q, search: impl FnOnce(&Probe<'_>) -> bool) -> Seek
    where
        K: Borrow<Q>,
    {
        let found = Cell::new(None);
        let outcome = self.probe(query, None, aligned::<K, Q>(), &found, |probe| {
            search(probe).then(|| found.get().map(Seek::Found).or_else(|| self.gap_of(probe).map(Seek::Missing)))
        });
        match outcome {
            // The structure was led by digits, which `Ord` may contradict.
            Some(Some(seek)) if form::<K>() != Form::Guessed || self.agrees(seek, |key| query.cmp(key.borrow())) => {
                self.audited(query, seek, K::borrow)
            }
            _ => self.seek_instead(query, outcome.is_some() && form::<K>() != Form::Guessed),
        }
    }

    /// The gap between the bounds of `probe`, if they are neighbours.
    #[inline(never)]
    fn gap_of(&self, probe: &Probe<'_>) -> Option<Gap> {
        let [(below, before), (above, after)] = probe.bounds(self);
        self.list.gap_between(below, above).map(|at| Gap { at, before, after })
    }

    /// Searches the list for a query that the structure could not search for, or `has_missed`.
    #[cold]
    fn seek_instead<Q: LexKey + ?Sized>(&self, query: &Q, has_missed: bool) -> Seek
    where
        K: Borrow<Q>,
    {
        let seek = self.seek(query);
        assert!(!has_missed || seek.found().is_none(), "{LOST_KEY}");
        seek
    }

    /// Calls `work` with a probe for `query` that can also be compared with other such probes.
    pub fn with_probe<Q: LexKey + ?Sized, R>(&self, query: &Q, work: impl FnOnce(&Probe<'_>) -> R) -> R
    where
        K: Borrow<Q>,
    {
        let buffer = &mut <Buffer>::new();
        let standing = LazyCell::new(|| {
            let seek = self.seek(query);
            Standing { rank: self.list.rank(seek.ceiling()), is_stored: seek.found().is_some() }
        });
        let nested = NestedQuery { key: ErasedKey::new(&query, buffer.encode(query)), standing: &|| *standing };
        self.probe(query, Some(nested), lcps_hold::<K, Q>(), &Cell::new(None), work)
    }

    /// Calls `work` with a probe that goes by digits and lcps if they are `trusted`, and otherwise by `Ord` alone.
    /// If it meets an equal key, it sets `found`.
    #[inline(always)]
    fn probe<Q: LexKey + ?Sized, R>(
        &self,
        query: &Q,
        nested: Option<NestedQuery<'_>>,
        trusted: bool,
        found: &Cell<Option<Place>>,
        work: impl FnOnce(&Probe<'_>) -> R,
    ) -> R
    where
        K: Borrow<Q>,
    {
        let (buffer, tail) = (&mut <Buffer>::new(), &mut [0; _]);
        let digits = if trusted { buffer.encode(query) } else { &[] };
        let read = |probe: &Probe<'_>, stored: &Proxy, from: usize| {
            let id = self.expect_id(stored.handle());
            let at = self.list.locate_to_read(id);
            let (key, lcp) = (self.key::<K>(at), |a: u32, b: u32| self.list.relate(a, b).1.lcp);
            let mismatch = if !trusted {
                Mismatch { lcp: 0, order: query.cmp(key.borrow()) }
            } else if form::<K>().has_digits() {
                let compare = |from: usize| match key.__bytes() {
                    // Only the lengths are left to compare, which saves a cache miss.
                    Some(bytes) if from >= digits.len() => {
                        Mismatch { lcp: digits.len().min(bytes.len()), order: digits.len().cmp(&bytes.len()) }
                    }
                    // The padding of a window may have matched past the end of both keys, so the query's last digit is
                    // reread.
                    _ => compare_digits(digits, key, from.min(digits.len().saturating_sub(1))),
                };
                let mismatch = probe.read_once((id, from), SLACK, lcp, compare);
                // No window could have spared this visit to the equal key.
                if mismatch.order.is_ne() {
                    probe.refresh_window(stored, key, mismatch.lcp);
                }
                mismatch
            } else {
                probe.read_once((id, from), 0, lcp, |from| query.__mismatch(key.borrow(), from))
            };
            if mismatch.order.is_eq() {
                found.set(Some(at));
            }
            mismatch
        };
        let mut probe = Probe::new(&read);
        probe.nested = nested;
        if trusted && form::<K>().has_digits() {
            probe.use_windows(digits, tail);
        }
        work(&probe)
    }
}
