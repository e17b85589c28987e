//! The bridge between the suffixes of a text and the structure that searches them.

use std::cell::Cell;
use std::cmp::Ordering;

use dslcp_core::__private::handle::Registry;
use dslcp_core::__private::list::{Gap, Seek, Shared};
use dslcp_core::__private::oracle::{Editable, Entry, Host, LOST_KEY, Oracle, Probe, Window};

use crate::text::suffixes::{Pattern, Single, SuffixList};
use crate::text::symbol::fingerprints_are_exact;
use crate::{ComparisonDriven, Handle, Proxy};

/// Rereading this many bytes is quicker than asking the list for an lcp.
const SLACK: usize = 128;

/// A structure of the proxies of suffixes. With `Native` there is none, and the list is searched instead.
pub struct Hosted<D> {
    host: Host<D>,
    /// Only the newest suffix is ever removed, so the registry's id of a suffix equals its id in the list.
    registry: Registry,
}

/// The oracle of the stored suffixes.
struct Stored<'a>(&'a SuffixList<()>, &'a Registry);

impl Oracle for Stored<'_> {
    #[inline]
    fn id(&self, handle: Handle) -> Option<u32> {
        self.1.id(handle)
    }

    fn order(&self, a: u32, b: u32) -> Ordering {
        self.0.order(a, b)
    }
}

impl Stored<'_> {
    fn entry(&self, id: u32) -> Entry {
        Entry { handle: self.1.handle(id), id }
    }
}

impl<D> Hosted<D> {
    pub const fn new() -> Self {
        Self { host: Host::new(), registry: Registry::new() }
    }
}

impl<D: ComparisonDriven> Hosted<D> {
    pub fn of<S>(suffixes: &Single<S, ()>) -> Self {
        if !Host::<D>::IS_USED {
            return Self::new();
        }
        let registry = Registry::of_len(suffixes.len());
        let stored = Stored(&suffixes.list, &registry);
        Self {
            host: Host::load(&stored, suffixes.len(), suffixes.list.ids().map(|id| (stored.entry(id), 0))),
            registry,
        }
    }

    /// Builds the structure and the registry anew if a panic has set them aside. Every change starts here.
    #[inline]
    pub fn catch_up<S>(&mut self, suffixes: &Single<S, ()>) {
        if self.host.needs_building(suffixes.len()) {
            *self = Self::of(suffixes);
        }
    }

    /// Gives the structure the newest suffix, which the list has just gained.
    #[inline]
    pub fn insert<S>(&mut self, suffixes: &Single<S, ()>) {
        if !Host::<D>::IS_USED {
            return;
        }
        let id = self.registry.issue();
        let stored = Stored(&suffixes.list, &self.registry);
        let suffix = suffixes.suffix(suffixes.list.vectors(), id);
        let neighbours = [suffix.previous(), suffix.next()].map(|neighbour| Some(neighbour?.id()));
        self.host.insert(&stored, stored.entry(id), neighbours, Window::BLANK, 0);
    }

    /// Takes the newest suffix, `id`, out of the structure.
    #[inline]
    pub fn remove<S>(&mut self, suffixes: &Single<S, ()>, id: u32) {
        if Host::<D>::IS_USED {
            self.catch_up(suffixes);
            let stored = Stored(&suffixes.list, &self.registry);
            let next = suffixes.suffix(suffixes.list.vectors(), id).next();
            self.host.remove(&stored, stored.entry(id), next.map(|next| stored.entry(next.id())));
            self.registry.retire(id);
        }
    }

    /// Finds a suffix that starts with `pattern`, or else its gap.
    #[inline]
    pub fn seek<S: Ord>(&self, suffixes: &Single<S, ()>, pattern: &Pattern<'_, S>) -> Seek {
        if !Host::<D>::IS_USED {
            return suffixes.search(pattern);
        }
        let list = &suffixes.list;
        let slack = if fingerprints_are_exact::<S>() { SLACK } else { 0 };
        let stored = Stored(list, &self.registry);
        let found = Cell::new(None);
        let read = |probe: &Probe<'_>, proxy: &Proxy, from: usize| {
            let (id, lcp) = (stored.expect_id(proxy.handle()), |a: u32, b: u32| list.relate(a, b).shared.lcp);
            let mismatch = probe.read_once((id, from), slack, lcp, |from| pattern.compare(&suffixes.text, id, from));
            if mismatch.order.is_eq() {
                found.set(Some(id));
            }
            mismatch
        };
        let probe = Probe::new(&read);
        let has_searched = self.host.search(&stored, &probe, D::find_proxy);
        if let Some(id) = found.get() {
            return Seek::Found(list.entry_of(list.vectors(), id).place());
        }
        let [(below, before), (above, after)] = probe.bounds(&stored);
        let shared = Shared { before, after };
        list.place_between(below, above).map(|at| Seek::Missing(Gap { at, shared })).unwrap_or_else(|| {
            let seek = suffixes.search(pattern);
            assert!(!has_searched || seek.found().is_none(), "{LOST_KEY}");
            seek
        })
    }
}
