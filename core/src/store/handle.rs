//! Handles, and what they tell of two entries.

use std::cmp::Ordering;

use super::Store;
use crate::handle::{Handle, STALE};
use crate::key::{Form, LexKey, form};
use crate::list::Place;

impl<K, V> Store<K, V> {
    /// The handle of the entry at `at`. The first of a large map takes O(n).
    #[inline]
    pub fn handle(&self, at: Place) -> Handle {
        match self {
            Self::Empty => unreachable!("an empty map has no places"),
            Self::Small(small) => small.reserved.give_out(small.entries.len()).get(at.index() as u32),
            Self::Large(btree) => btree.handle(at),
        }
    }

    /// The place of the entry of `handle`, unless it is stale.
    #[inline]
    pub fn place(&self, handle: Handle) -> Option<Place> {
        match self {
            Self::Empty => None,
            Self::Small(small) => small.reserved.get()?.id(handle).map(|rank| Place::of_index(rank as usize)),
            Self::Large(btree) => btree.id_of(handle).map(|id| btree.list.locate(id)),
        }
    }

    /// Whether a handle has been given out, and so must stay good through changes.
    #[inline]
    pub fn has_handles(&self) -> bool {
        match self {
            Self::Empty => false,
            Self::Small(small) => small.reserved.is_in_use(),
            Self::Large(btree) => btree.has_handles(),
        }
    }

    /// Makes every handle stale.
    pub(super) fn drop_handles(&mut self) {
        match self {
            Self::Empty => {}
            Self::Small(small) => small.reserved.forget(),
            Self::Large(btree) => btree.drop_handles(),
        }
    }

    /// The id of an entry in a large map. Panics if the handle is stale.
    #[inline]
    #[track_caller]
    pub fn expect_id(&self, handle: Handle) -> u32 {
        self.btree().and_then(|btree| btree.id_of(handle)).expect(STALE)
    }

    /// The order of two entries. Panics if a handle is stale.
    #[inline]
    #[track_caller]
    pub fn compare(&self, a: Handle, b: Handle) -> Ordering {
        match self.btree() {
            Some(btree) => btree.list.order(self.expect_id(a), self.expect_id(b)),
            None => self.place(a).expect(STALE).index().cmp(&self.place(b).expect(STALE).index()),
        }
    }
}

impl<K: LexKey, V> Store<K, V> {
    /// The number of symbols that two entries share. Panics if a handle is stale.
    #[inline]
    #[track_caller]
    pub fn lcp(&self, a: Handle, b: Handle) -> usize {
        if let Some(btree) = self.btree() {
            return btree.lcp(self.expect_id(a), self.expect_id(b));
        }
        let (a, b) = (self.place(a).expect(STALE), self.place(b).expect(STALE));
        if form::<K>() == Form::Opaque { usize::from(a == b) } else { self.key::<K>(a).__mismatch(self.key(b), 0).lcp }
    }
}
