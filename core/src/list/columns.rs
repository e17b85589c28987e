//! What a node has for each of its slots.

use std::fmt::Debug;

use crate::kernel::{Lanes, WIDTH, WordColumn};
use crate::lcp_tree::trade;

/// One or more values for each slot. The list moves them along with its own.
pub trait Columns: Copy + Send + Sync + 'static {
    /// Those of one slot.
    type Value: Copy;

    /// The columns of a new node.
    const EMPTY: Self;

    /// The values of `slot`.
    fn get(&self, slot: usize) -> Self::Value;

    /// Replaces the values of `slot`.
    fn set(&mut self, lanes: impl Lanes, slot: usize, value: Self::Value);

    /// Moves the slots from `slot` on up by one. The last of the node is not in use, and `slot` is about to be set.
    fn open(&mut self, lanes: impl Lanes, slot: usize);

    /// Moves the slots after `slot` down by one.
    fn close(&mut self, lanes: impl Lanes, slot: usize);

    /// Moves slots between this node and the `right` one, as [`trade`] does.
    fn trade(&mut self, right: &mut Self, lens: [usize; 2], keep: usize);
}

/// A value that is stored with an lcp.
pub trait Tag: Copy + Default + PartialEq + Debug + Send + Sync + 'static {
    /// One for each slot.
    type Column: Columns<Value = Self>;
}

impl Tag for () {
    type Column = ();
}

impl Tag for u32 {
    type Column = WordColumn;
}

impl Columns for () {
    type Value = ();

    const EMPTY: Self = ();

    #[inline(always)]
    fn get(&self, _: usize) {}

    #[inline(always)]
    fn set(&mut self, _: impl Lanes, _: usize, (): ()) {}

    #[inline(always)]
    fn open(&mut self, _: impl Lanes, _: usize) {}

    #[inline(always)]
    fn close(&mut self, _: impl Lanes, _: usize) {}

    fn trade(&mut self, (): &mut Self, _: [usize; 2], _: usize) {}
}

impl Columns for WordColumn {
    type Value = u32;

    const EMPTY: Self = [0; WIDTH];

    #[inline(always)]
    fn get(&self, slot: usize) -> u32 {
        self[slot % WIDTH]
    }

    #[inline(always)]
    fn set(&mut self, _: impl Lanes, slot: usize, value: u32) {
        self[slot % WIDTH] = value;
    }

    #[inline(always)]
    fn open(&mut self, lanes: impl Lanes, slot: usize) {
        lanes.open_words(self, slot);
    }

    #[inline(always)]
    fn close(&mut self, lanes: impl Lanes, slot: usize) {
        lanes.close_words(self, slot);
    }

    fn trade(&mut self, right: &mut Self, lens: [usize; 2], keep: usize) {
        trade(self, right, lens, keep);
    }
}
