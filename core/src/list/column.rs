//! Storage that runs parallel to the slots of a node.

use std::ops::Range;

use crate::kernel::narrow::{WIDTH, span};

/// One cell for each slot of a node. A column does not know how many slots are in use: the node does.
///
/// If a method panics, the list may give wrong answers afterwards, but still drops each item once.
pub trait Column {
    /// What one slot holds.
    type Cell: Copy + Default;

    /// The cell at `slot`.
    fn get(&self, slot: usize) -> Self::Cell;

    /// Replaces the cell at `slot`.
    fn set(&mut self, slot: usize, cell: Self::Cell);

    /// Copies `slots` so that they start at `to`.
    fn slide(&mut self, slots: Range<usize>, to: usize);
}

impl Column for () {
    type Cell = ();

    #[inline(always)]
    fn get(&self, _: usize) {}

    #[inline(always)]
    fn set(&mut self, _: usize, (): ()) {}

    #[inline(always)]
    fn slide(&mut self, _: Range<usize>, _: usize) {}
}

impl<T: Copy + Default> Column for [T; WIDTH] {
    type Cell = T;

    #[inline(always)]
    fn get(&self, slot: usize) -> T {
        self[slot]
    }

    #[inline(always)]
    fn set(&mut self, slot: usize, cell: T) {
        self[slot] = cell;
    }

    #[inline(always)]
    fn slide(&mut self, slots: Range<usize>, to: usize) {
        self.copy_within(slots, to);
    }
}

/// A column of flags, as a mask. The bits past the node's length mean nothing.
#[derive(Clone, Copy, Debug, Default)]
pub struct Bits(pub u32);

impl Column for Bits {
    type Cell = bool;

    #[inline(always)]
    fn get(&self, slot: usize) -> bool {
        self.0 >> slot & 1 == 1
    }

    #[inline(always)]
    fn set(&mut self, slot: usize, flag: bool) {
        self.0 = self.0 & !(1 << slot) | u32::from(flag) << slot;
    }

    #[inline(always)]
    fn slide(&mut self, slots: Range<usize>, to: usize) {
        let (moved, target) = ((u64::from(self.0) >> slots.start << to) as u32, span(to..to + slots.len()));
        self.0 = self.0 & !target | moved & target;
    }
}
