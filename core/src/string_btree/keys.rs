//! How a search reads the keys of its tree.

use super::CellId;
use super::node::Tree;
use crate::kernel::Mismatch;
use crate::key::{BlockRoom, Form, LexKey, compare_digits, digits_from, form, unit_at};

/// What a string B-tree holds.
pub trait Item {
    /// The type of its key.
    type Key;

    /// Its key.
    fn key(&self) -> &Self::Key;
}

impl<K, V> Item for (K, V) {
    type Key = K;

    #[inline(always)]
    fn key(&self) -> &K {
        &self.0
    }
}

/// The keys of one tree. Reading one may run the user's code.
///
/// As a trait object it lets a search be compiled once for all types of item.
pub(super) trait Keys {
    fn erased(&self) -> &dyn Keys;

    /// Some digits of a key, and the index among them of the digit at `from`. A block of them follows that, if the key has
    /// so many.
    fn block<'a>(&'a self, cell: CellId, from: usize, room: &'a mut BlockRoom) -> (&'a [u8], usize);

    /// All digits of a key, if it is flat.
    fn flat(&self, cell: CellId) -> Option<&[u8]>;

    /// Compares the digits of a query with those of a key, given that the first `from` are the same.
    fn compare(&self, query: &[u8], cell: CellId, from: usize) -> Mismatch;

    /// The digit of a key at `at`, unless it ends before. Each unit of a key without digits gives 0.
    fn digit(&self, cell: CellId, at: usize) -> Option<u8>;
}

impl<T: Item<Key: LexKey>> Keys for Tree<T> {
    #[inline(always)]
    fn erased(&self) -> &dyn Keys {
        self
    }

    #[inline(always)]
    fn block<'a>(&'a self, cell: CellId, from: usize, room: &'a mut BlockRoom) -> (&'a [u8], usize) {
        digits_from(self.item(cell).key(), from, room)
    }

    #[inline(always)]
    fn flat(&self, cell: CellId) -> Option<&[u8]> {
        if form::<T::Key>() == Form::Flat { self.item(cell).key().__bytes() } else { None }
    }

    fn compare(&self, query: &[u8], cell: CellId, from: usize) -> Mismatch {
        compare_digits(query, self.item(cell).key(), from)
    }

    fn digit(&self, cell: CellId, at: usize) -> Option<u8> {
        unit_at(self.item(cell).key(), at)
    }
}
