//! A string B-tree as the oracle of a structure.

use std::borrow::Borrow;
use std::cell::{Cell, LazyCell};
use std::cmp::Ordering;

use super::{CellId, Gap, Item, Place, Seek, StringBTree};
use crate::handle::Handle;
use crate::key::{Buffer, ErasedKey, Form, LexKey, Mismatch, aligned, compare_digits, form, lcps_hold};
use crate::lcp_tree::Shared;
use crate::oracle::{Editable, Entry, LOST_KEY, NestedQuery, Oracle, Probe, Proxy, Standing, Window};

/// Rereading this many digits is quicker than asking the list for an lcp.
const SLACK: usize = 1024;

impl<T> Oracle for StringBTree<T> {
    #[inline(always)]
    fn id(&self, handle: Handle) -> Option<u32> {
        // A tree that has given a structure its proxies has a registry.
        self.registry.get()?.id(handle)
    }

    fn order(&self, a: u32, b: u32) -> Ordering {
        self.order(a, b)
    }
}

impl<T> StringBTree<T> {
    /// The entry at `at`, as a host knows it.
    #[inline]
    fn entry(&self, at: Place) -> Entry {
        let registry = self.registry();
        let id = self.tree.id_at(at);
        Entry { handle: registry.handle(id), id }
    }

    /// All entries, in order.
    pub(crate) fn entries(&self) -> impl Iterator<Item = Entry> {
        self.tree.places_from(self.tree.start()).map(|at| self.entry(at))
    }

    /// Takes the entry at `at` out of the structure of `host`.
    #[inline]
    pub(crate) fn remove_from(&self, host: &mut dyn Editable, at: Place) {
        host.remove(self, self.entry(at), self.tree.next(at).entry().map(|next| self.entry(next)));
    }

    /// The gap between the bounds of `probe`, if they are neighbours.
    #[inline(never)]
    fn gap_of(&self, probe: &Probe<'_>) -> Option<Gap> {
        let [(below, before), (above, after)] = probe.bounds(self);
        self.tree.place_between(below, above).map(|at| Gap { at, shared: Shared { before, after } })
    }
}

impl<K: LexKey, T: Item<Key = K>> StringBTree<T> {
    /// Gives the structure of `host` the entry at `at`. The next entry that the structure has is at `next`.
    #[inline]
    pub(crate) fn insert_into(&self, host: &mut dyn Editable, at: Place, next: Place, satellite: u32) {
        // A new node is a leaf, so the bounds of a search that reaches it are its two neighbours.
        let offset = self.tree.lcp_before(at).min(self.tree.lcp_before(next)) as usize;
        let window = if form::<K>().has_digits() { Window::plain(self.key::<K>(at), offset) } else { Window::BLANK };
        let neighbours = [self.tree.previous(at), next.entry()].map(|at| Some(self.tree.id_at(at?)));
        host.insert(self, self.entry(at), neighbours, window, satellite);
    }

    /// Finds `query` or its gap by watching the comparisons that `search` makes. `search` returns whether it searched
    /// at all.
    ///
    /// For keys with digits, the lcps of the gap may count the padding of windows, and so be too great.
    #[inline(always)]
    pub(crate) fn seek_through<Q: LexKey + ?Sized>(
        &self,
        query: &Q,
        search: impl FnOnce(&Probe<'_>) -> bool,
    ) -> Result<CellId, Gap>
    where
        K: Borrow<Q>,
    {
        let found = Cell::new(None);
        let mut has_searched = false;
        let outcome = self.probe(query, None, aligned::<K, Q>(), &found, |probe| {
            has_searched = search(probe);
            if has_searched { found.get().map(Ok).or_else(|| self.gap_of(probe).map(Err)) } else { None }
        });
        // The structure was led by digits, which `Ord` may contradict.
        let is_guess = form::<K>() == Form::Guessed;
        let as_seek = |outcome: Result<CellId, Gap>| {
            outcome.map_or_else(Seek::Missing, |cell| Seek::Found(self.tree.place_of(cell)))
        };
        match outcome {
            Some(outcome) if !is_guess || self.agrees(as_seek(outcome), query) => {
                if Q::__AUDITED {
                    self.audit_beside(as_seek(outcome).ceiling(), query);
                }
                outcome
            }
            _ => self.seek_instead(query, has_searched && !is_guess),
        }
    }

    /// Searches the tree for a query that the structure could not search for, or `has_missed`.
    #[cold]
    fn seek_instead<Q: LexKey + ?Sized>(&self, query: &Q, has_missed: bool) -> Result<CellId, Gap>
    where
        K: Borrow<Q>,
    {
        match self.seek(query) {
            Seek::Found(_) if has_missed => panic!("{LOST_KEY}"),
            Seek::Found(at) => Ok(self.tree.cell(at)),
            Seek::Missing(gap) => Err(gap),
        }
    }

    /// Calls `work` with a probe for `query` that can also be compared with other such probes.
    pub(crate) fn with_probe<Q: LexKey + ?Sized, R>(&self, query: &Q, work: impl FnOnce(&Probe<'_>) -> R) -> R
    where
        K: Borrow<Q>,
    {
        let buffer = &mut <Buffer>::new();
        let standing = LazyCell::new(|| {
            let seek = self.seek(query);
            Standing { rank: self.tree.rank(seek.ceiling()), is_stored: seek.found().is_some() }
        });
        let nested = NestedQuery { key: ErasedKey::new(&query, buffer.encode(query)), standing: &|| *standing };
        self.probe(query, Some(nested), lcps_hold::<K, Q>(), &Cell::new(None), work)
    }

    /// Calls `work` with a probe that goes by digits and lcps if the `lcps_hold`, and otherwise by `Ord` alone.
    /// If it meets an equal key, it sets `found`.
    #[inline(always)]
    fn probe<Q: LexKey + ?Sized, R>(
        &self,
        query: &Q,
        nested: Option<NestedQuery<'_>>,
        lcps_hold: bool,
        found: &Cell<Option<CellId>>,
        work: impl FnOnce(&Probe<'_>) -> R,
    ) -> R
    where
        K: Borrow<Q>,
    {
        let buffer = &mut <Buffer>::new();
        let tail = &mut [0; _];
        let digits = if lcps_hold { buffer.encode(query) } else { &[] };
        let read = |probe: &Probe<'_>, stored: &Proxy, from: usize| {
            let id = self.expect_id(stored.handle());
            let cell = self.tree.live_cell(id);
            let key = self.tree.item(cell).key();
            let lcp = |a: u32, b: u32| self.shared_units(a, b);
            let mismatch = if !lcps_hold {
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
                found.set(Some(cell));
            }
            mismatch
        };
        let mut probe = Probe::new(&read);
        probe.nested = nested;
        if lcps_hold && form::<K>().has_digits() {
            probe.use_windows(digits, tail);
        }
        work(&probe)
    }
}
