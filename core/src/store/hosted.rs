//! A store as the oracle of a structure. Such a store is never small.
//!
//! Keys are compared before anything changes. The store then gains an entry before the structure does, and loses it
//! after, so it can answer for every proxy. If the structure panics, the store is whole, and the next change rebuilds the
//! structure from it.

use std::borrow::Borrow;
use std::panic::{self, AssertUnwindSafe};

use super::{Large, Store};
use crate::key::{LexKey, form};
use crate::oracle::{ComparisonDriven, Editable, Host, Oracle, Probe, Proxy};
use crate::string_btree::{CellId, Gap, Place, Vacancy};

impl<K, V> Store<K, V> {
    /// Calls `work` on the tree, or on an empty one if there is none.
    fn with_tree<R>(&self, work: impl FnOnce(&Large<K, V>) -> R) -> R {
        match self.btree() {
            Some(btree) => work(btree),
            None => work(&Large::new()),
        }
    }

    /// Calls `work` with what answers the comparisons of proxies.
    pub fn with_oracle<R>(&self, work: impl FnOnce(&dyn Oracle) -> R) -> R {
        self.with_tree(|btree| work(btree))
    }

    /// What `host` keeps for each entry from `start` on.
    #[inline]
    pub fn satellites_from<D: ComparisonDriven>(&self, host: &Host<D>, start: Place) -> Vec<u32> {
        match self.btree() {
            Some(btree) if D::__HAS_SATELLITES => {
                btree.tree.places_from(start).map(|at| host.satellite(btree.tree.id_at(at))).collect()
            }
            _ => Vec::new(),
        }
    }

    /// A new structure of the entries. Those after the last of `satellites` get 0.
    #[inline]
    pub fn new_host<D: ComparisonDriven>(&self, satellites: Vec<u32>) -> Host<D> {
        let satellites = satellites.into_iter().chain(std::iter::repeat(0));
        self.btree().map_or_else(Host::new, |btree| Host::load(btree, self.len(), btree.entries().zip(satellites)))
    }
}

impl<K: LexKey, V> Store<K, V> {
    /// As [`with_oracle`](Self::with_oracle), with a probe for `query` too.
    pub fn with_probe<Q: LexKey + ?Sized, R>(&self, query: &Q, work: impl FnOnce(&dyn Oracle, &Probe<'_>) -> R) -> R
    where
        K: Borrow<Q>,
    {
        self.with_tree(|btree| btree.with_probe(query, |probe| work(btree, probe)))
    }

    /// Finds `query` or its gap by having `search` look for it in the structure of `host`.
    #[inline(always)]
    pub fn seek_through<Q: LexKey + ?Sized, D: ComparisonDriven>(
        &self,
        host: &Host<D>,
        query: &Q,
        search: impl FnOnce(&D, &Proxy),
    ) -> Result<CellId, Gap>
    where
        K: Borrow<Q>,
    {
        let Some(btree) = self.btree() else { return Err(Gap::before(Place::END)) };
        btree.seek_through(query, |probe| host.search(btree, probe, search))
    }

    /// The vacancy of `key` in the gap that a structure has found for it.
    pub fn vacancy_in(&self, gap: Gap, key: &K) -> Vacancy {
        match self.btree() {
            // With digits, the lcps of the gap may count the padding of windows.
            Some(btree) if !form::<K>().has_digits() => btree.vacancy(gap, key),
            _ => Vacancy::before(gap.at),
        }
    }

    /// Makes the store and the structure of `host` ready for a change. That may run the user's code, and changes no entry.
    #[inline]
    pub fn prepare(&mut self, host: &mut dyn Editable) {
        let btree = self.enlarge();
        btree.registry();
        btree.read_heads();
        if host.needs_building(btree.tree.len()) {
            host.build(btree, btree.tree.len(), &mut btree.entries());
        }
    }

    /// As [`insert`](Self::insert), into the structure of `host` too. If that panics, the entry is dropped.
    #[inline]
    #[track_caller]
    pub fn insert_hosted(
        &mut self,
        host: &mut dyn Editable,
        vacancy: Vacancy,
        entry: (K, V),
        satellite: u32,
        at: &mut Place,
    ) {
        *at = vacancy.at;
        self.prepare(host);
        let btree = self.enlarge();
        *at = btree.insert(vacancy.at, btree.fit(vacancy, &entry.0), entry);
        let insert = || btree.insert_into(host, *at, btree.tree.next(*at), satellite);
        if let Err(payload) = panic::catch_unwind(AssertUnwindSafe(insert)) {
            let _refused = btree.remove_and_advance(at);
            panic::resume_unwind(payload);
        }
    }

    /// Takes the entry at `at` out of the structure of `host`. The caller then removes it from the store.
    #[inline]
    pub fn withdraw(&mut self, host: &mut dyn Editable, at: Place) {
        self.prepare(host);
        self.enlarge().remove_from(host, at);
    }

    /// As [`withdraw`](Self::withdraw), for all entries from `start` on.
    pub fn withdraw_from(&mut self, host: &mut dyn Editable, start: Place) {
        self.prepare(host);
        let btree = self.enlarge();
        btree.tree.places_from(start).for_each(|at| btree.remove_from(host, at));
    }

    /// Takes the entry at `at` out of the structure of `host`, and puts it back with another `satellite`.
    pub fn reinsert(&mut self, host: &mut dyn Editable, at: Place, satellite: u32) {
        self.withdraw(host, at);
        let btree = self.enlarge();
        btree.insert_into(host, at, btree.tree.next(at), satellite);
    }

    /// Gives the structure of `host` some entries that the store has gained. They ascend, and each has its satellite.
    pub fn introduce(&self, host: &mut dyn Editable, added: &[(Place, u32)]) {
        let Some(btree) = self.btree() else { return };
        // A label is chosen between neighbours that the structure has. For each of a run of new entries, the next such
        // neighbour is the entry after the run.
        for run in added.chunk_by(|(at, _), (next, _)| btree.tree.next(*at) == *next) {
            let next = btree.tree.next(run[run.len() - 1].0);
            run.iter().for_each(|&(at, satellite)| btree.insert_into(host, at, next, satellite));
        }
    }
}
