//! Handles, and what they tell of two entries.

use std::cmp::Ordering;

use super::Store;
use crate::handle::{Handle, STALE};
use crate::key::{Form, LexKey, form};
use crate::string_btree::CellId;

impl<K, V> Store<K, V> {
    /// The handle of the entry in `cell`. The first of a large map takes O(n).
    #[inline]
    pub fn handle(&self, cell: CellId) -> Handle {
        match self {
            Self::Empty => unreachable!("an empty map has no cells"),
            Self::Small(small) => small.reserved.give_out(small.entries.len()).get(cell.index() as u32),
            Self::Large(btree) => btree.handle(cell),
        }
    }

    /// The cell of the entry of `handle`, unless it is stale.
    #[inline]
    pub fn cell_of(&self, handle: Handle) -> Option<CellId> {
        match self {
            Self::Empty => None,
            Self::Small(small) => small.reserved.get()?.id(handle).map(|rank| CellId::of_index(rank as usize)),
            Self::Large(btree) => btree.tree.cell_of(btree.id_of(handle)?),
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
            Some(btree) => btree.order(self.expect_id(a), self.expect_id(b)),
            None => self.cell_of(a).expect(STALE).index().cmp(&self.cell_of(b).expect(STALE).index()),
        }
    }
}

impl<K: LexKey, V> Store<K, V> {
    /// Gives out the handles of all entries now, in O(n), and one for each entry that comes from then on.
    pub fn prepare_handles(&mut self) {
        self.enlarge().registry();
        self.finish_bulk_work();
    }

    /// The number of symbols that two entries share. Panics if a handle is stale.
    #[inline]
    #[track_caller]
    pub fn lcp(&self, a: Handle, b: Handle) -> usize {
        if let Some(btree) = self.btree() {
            return btree.lcp(self.expect_id(a), self.expect_id(b));
        }
        let a = self.cell_of(a).expect(STALE);
        let b = self.cell_of(b).expect(STALE);
        if form::<K>() == Form::Opaque {
            usize::from(a == b)
        } else {
            self.item_in(a).0.__mismatch(&self.item_in(b).0, 0).lcp
        }
    }
}
