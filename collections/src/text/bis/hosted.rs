//! The bridge between the suffixes of a text and the structure that searches them.

use std::cmp::Ordering;

use dslcp_core::__private::list::{Gap, Seek};
use dslcp_core::__private::oracle::{Editable, Hint, Host, Inference, Oracle, Probe, Sightings};
use dslcp_core::__private::storage::Registry;

use crate::text::suffixes::{Pattern, Single, SuffixList};
use crate::text::symbol::{print, prints_are_exact};
use crate::{ComparisonDriven, Handle, Proxy};

/// Rereading this many bytes is quicker than one oracle query.
const SLACK: usize = 128;

/// A structure of the proxies of suffixes. With `Native` there is none, and the list is searched instead.
pub struct Hosted<D> {
    host: Host<D>,
    /// Suffixes come and go as a stack, so its ids are theirs. It is made anew with the structure.
    registry: Registry,
}

/// Compares the proxies of stored suffixes.
struct Stored<'a>(&'a SuffixList<()>, &'a Registry);

impl Oracle for Stored<'_> {
    #[inline]
    fn id(&self, proxy: &Proxy) -> u32 {
        self.1.id_of(proxy)
    }

    fn successor(&self, proxy: &Proxy) -> Option<Handle> {
        self.0.next(self.0.locate(self.id(proxy))).entry().map(|at| self.1.handle(self.0.id(at)))
    }

    fn compare(&self, a: &Proxy, b: &Proxy) -> Ordering {
        self.0.order(self.id(a), self.id(b))
    }
}

/// The first symbols of `symbol` and the suffix `link`, for a memo, if they are bytes.
fn start<'a, S>(
    suffixes: &Single<S, ()>,
    symbol: &S,
    link: Option<u32>,
    room: &'a mut [u8; Registry::DIGITS],
) -> Option<&'a [u8]> {
    prints_are_exact::<S>().then(|| {
        let rest = link.into_iter().flat_map(|link| (0..=link).rev()).map(|id| &suffixes.text[id]);
        let len = room.iter_mut().zip([symbol].into_iter().chain(rest)).map(|(byte, from)| *byte = print(from)).count();
        &room[..len]
    })
}

impl<D> Hosted<D> {
    pub const fn new() -> Self {
        Self { host: Host::new(), registry: Registry::new() }
    }
}

impl<D: ComparisonDriven> Hosted<D> {
    pub fn of<S>(suffixes: &Single<S, ()>) -> Self {
        if D::__NATIVE {
            return Self::new();
        }
        let registry = Registry::of_len(suffixes.len());
        let proxy = |id: u32| registry.proxy(id, start(suffixes, &suffixes.text[id], id.checked_sub(1), &mut [0; _]));
        Self { host: Host::load(&Stored(&suffixes.list, &registry), suffixes.list.ids().map(proxy), |_| 0), registry }
    }

    #[inline]
    fn catch_up<S>(&mut self, suffixes: &Single<S, ()>) {
        if self.host.needs_building() {
            *self = Self::of(suffixes);
        }
    }

    /// Gives the structure the suffix that `symbol` is about to start, and learns its gap from the comparisons.
    #[inline]
    pub fn insert<S: Ord>(&mut self, suffixes: &Single<S, ()>, symbol: &S) -> Gap {
        let new = suffixes.newcomer(symbol, suffixes.newest());
        if D::__NATIVE {
            return new.gap();
        }
        self.catch_up(suffixes);
        new.prefetch_gap();
        let (id, room, tail) = (self.registry.issue(), &mut [0; _], &mut [0; _]);
        let (stored, digits) =
            (Stored(&suffixes.list, &self.registry), start(suffixes, symbol, suffixes.newest(), room));
        let mut probe =
            Probe::new(&stored, |other, _, from| new.compare(stored.1.presumed_id(other, suffixes.len()), from));
        probe.pose_as(self.registry.proxy(id, None));
        if let Some(digits) = digits {
            probe.use_memos(digits, tail);
        }
        self.host.insert(&probe, self.registry.proxy(id, digits), Hint::default());
        // The structure is ahead of the list until this returns.
        self.host.unless_panicked(|| match probe.finish().conclude(&suffixes.list, &stored) {
            Some(Seek::Missing(gap)) => gap,
            _ => new.search_gap(),
        })
    }

    /// Takes the newest suffix, `id`, out of the structure.
    #[inline]
    pub fn remove<S>(&mut self, suffixes: &Single<S, ()>, id: u32) {
        if !D::__NATIVE {
            self.catch_up(suffixes);
            self.host.remove(&Stored(&suffixes.list, &self.registry), &self.registry.proxy(id, None));
            self.registry.retire(id);
        }
    }

    /// Finds a suffix that starts with `pattern`, or else its gap.
    #[inline]
    pub fn seek<S: Ord>(&self, suffixes: &Single<S, ()>, pattern: &Pattern<'_, S>) -> Seek {
        let (list, slack) = (&suffixes.list, if prints_are_exact::<S>() { SLACK } else { 0 });
        let stored = Stored(list, &self.registry);
        let probe =
            Probe::new(&stored, |proxy, seen, _| match seen.infer((list, &stored), stored.id(proxy), 0, slack) {
                Inference::Known(found) => found,
                Inference::From(from) => pattern.compare(&suffixes.text, stored.id(proxy), from),
            });
        if D::__NATIVE || !self.host.search(&probe, probe.proxy()) {
            return suffixes.search(pattern);
        }
        probe.finish().conclude(list, &stored).unwrap_or_else(|| Sightings::confirm(suffixes.search(pattern)))
    }
}
