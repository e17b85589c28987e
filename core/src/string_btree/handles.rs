//! The ids and the handles of the entries, and what they tell of two entries in O(1).

use std::cmp::Ordering;

use super::{CellId, Item, StringBTree};
use crate::handle::{Handle, Registry};
use crate::key::{Form, LexKey, form, symbols};
use crate::lcp_tree::Summaries;

impl<T> StringBTree<T> {
    /// Gives the entries `ids`, all below `limit`, unless they have some. It takes O(n), and leaves no repair due.
    pub(crate) fn assign_ids(&self, mut ids: impl Iterator<Item = u32>, limit: usize) {
        self.summaries.get_or_init(|| {
            self.tree.assign_ids(&mut ids, limit);
            Summaries::of(self.tree.vectors(), self.tree.root())
        });
    }

    /// The handles of the entries. The first call gives them out, in O(n).
    #[inline]
    pub(crate) fn registry(&self) -> &Registry {
        self.registry.get_or_init(|| {
            self.assign_ids(0.., self.tree.len());
            Registry::of(self.reserved.give_out(self.tree.len()))
        })
    }

    /// Whether handles have been given out, by this tree or by a clone that has the same entries.
    #[inline]
    pub(crate) fn has_handles(&self) -> bool {
        self.registry.get().is_some() || self.reserved.is_in_use()
    }

    /// Prepares for the ranks of entries to change: handles that are in use move to the registry.
    #[inline(always)]
    pub(super) fn before_change(&mut self) {
        if self.reserved.get().is_some() {
            self.end_reservation();
        }
    }

    #[cold]
    fn end_reservation(&mut self) {
        if self.reserved.is_in_use() {
            self.registry();
        }
        self.reserved.forget();
    }

    /// Makes every handle stale, and frees what is kept for them.
    pub(crate) fn drop_handles(&mut self) {
        self.reserved.forget();
        self.registry.take();
        if self.summaries.take().is_some() {
            self.tree.raw_mut().drop_ids();
        }
    }

    /// The handle of the entry in `cell`.
    #[inline]
    pub(crate) fn handle(&self, cell: CellId) -> Handle {
        self.registry().handle(self.tree.id(cell))
    }

    /// The id of the entry of `handle`, unless it is stale.
    #[inline]
    pub(crate) fn id_of(&self, handle: Handle) -> Option<u32> {
        self.registry.get().or_else(|| self.reserved.get()?.id(handle).map(|_| self.registry()))?.id(handle)
    }

    #[inline(always)]
    fn summaries(&self) -> &Summaries<()> {
        self.summaries.get().expect("a tree with ids has summaries")
    }

    /// The order of the entries with two live ids.
    #[inline]
    pub(crate) fn order(&self, a: u32, b: u32) -> Ordering {
        self.tree.order(self.summaries(), a, b)
    }

    /// The number of units that the entries with two different live ids share.
    #[inline]
    pub(super) fn shared_units(&self, a: u32, b: u32) -> u32 {
        self.tree.lcp_between(self.summaries(), a, b)
    }

    /// Gives the entries, which have no ids, the handles of `registry`. They had `ids` there.
    pub(super) fn inherit(&mut self, registry: &Registry, ids: &[u32]) {
        let packed = registry.packed(ids.len(), ids.iter().copied());
        match packed {
            Some(_) => self.assign_ids(0.., ids.len()),
            None => self.assign_ids(ids.iter().copied(), registry.id_limit()),
        }
        self.registry = packed.unwrap_or_else(|| registry.clone()).into();
    }
}

impl<T: Item<Key: LexKey>> StringBTree<T> {
    /// The number of symbols that the entries with two live ids share.
    #[inline]
    pub(crate) fn lcp(&self, a: u32, b: u32) -> usize {
        let key = |id: u32| self.tree.item(self.tree.live_cell(id)).key();
        match form::<T::Key>() {
            _ if a == b => key(a).__len(),
            Form::Guessed => key(a).__mismatch(key(b), 0).lcp,
            Form::Encoded => symbols(key(a), self.shared_units(a, b) as usize),
            _ => self.shared_units(a, b) as usize,
        }
    }
}

impl<T: Clone> Clone for StringBTree<T> {
    fn clone(&self) -> Self {
        let mut clone = Self::of(self.tree.clone());
        match self.registry.get() {
            Some(registry) => clone.inherit(registry, &self.tree.ids()),
            // Another thread may be giving out the first handles now. They come from the same reserved stamps, so the
            // clone agrees with it.
            None => clone.reserved = self.reserved.shared(self.tree.len()),
        }
        clone
    }
}
