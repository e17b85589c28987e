//! Names for a node, a slot and a cell that borrow nothing, and the epochs that make them safe.
//!
//! Each is good until its tree next changes. A tree panics if it is given one of another tree, or of an earlier epoch.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::{Link, RawTree};
use crate::kernel::WIDTH;

/// Epochs are multiples of this, which leaves room to add a level, a slot or a cell.
const SPACING: u64 = WIDTH as u64;

/// A tree draws this many epochs at once, so that threads seldom meet at the counter.
const BLOCK: u64 = 64 * SPACING;

/// A node, with the epoch of its tree plus its level, a slot or a cell. That makes two words.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Ticket {
    link: Link,
    stamp: u64,
}

impl Ticket {
    #[inline(always)]
    pub fn new(link: Link, epoch: u64, index: usize) -> Self {
        Self { link, stamp: epoch | (index as u64 % SPACING) }
    }

    #[inline(always)]
    pub fn index(self) -> usize {
        (self.stamp % SPACING) as usize
    }
}

/// A node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NodeId(pub(super) Ticket);

/// An entry by its slot, from which its neighbours can be reached. Or else the end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Place(pub(super) Ticket);

/// An entry by its cell, from which its item is one step away.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CellId(pub(super) Ticket);

/// A small map is a vector, whose entries go by the same two types. No tree accepts those, as no epoch is so low.
macro_rules! indices {
    ($($name:ident),*) => {$(
        impl $name {
            /// The entry at `index` of a small map.
            #[inline(always)]
            pub(crate) fn of_index(index: usize) -> Self {
                Self(Ticket { link: Link::NOWHERE, stamp: index as u64 % BLOCK })
            }

            /// The index in a small map.
            #[inline(always)]
            pub(crate) fn index(self) -> usize {
                self.0.stamp as usize
            }
        }
    )*};
}

indices!(Place, CellId);

impl Place {
    /// The place after the last entry.
    pub const END: Self = Self(Ticket { link: Link::NOWHERE, stamp: u64::MAX });

    /// This place, unless it is the end.
    #[inline(always)]
    pub fn entry(self) -> Option<Self> {
        (self.0.stamp != Self::END.0.stamp).then_some(self)
    }
}

impl RawTree {
    /// The node of `ticket`, which is alive and in this tree.
    #[inline(always)]
    pub(super) fn redeem(&self, ticket: Ticket) -> Link {
        assert!(ticket.stamp ^ self.epoch < SPACING, "a position is used only until its tree changes");
        ticket.link
    }

    /// Makes every position in this tree void.
    pub(super) fn renew_epoch(&mut self) {
        self.epoch += SPACING;
        if self.epoch.is_multiple_of(BLOCK) {
            self.epoch = new_epoch();
        }
    }
}

/// The first of a block of epochs that no other tree has.
pub(super) fn new_epoch() -> u64 {
    static NEXT: AtomicU64 = AtomicU64::new(BLOCK);
    let epoch = NEXT.fetch_add(BLOCK, Relaxed);
    if epoch > u64::MAX / 2 {
        // It takes 2^51 trees to get here. After a panic the counter could go on, and wrap.
        std::process::abort();
    }
    epoch
}
