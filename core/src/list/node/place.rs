//! Positions that borrow nothing, and the epochs that make them safe.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::{Link, List, Nodes};
use crate::list::Mode;

/// Epochs are multiples of this, which leaves room to add a slot.
const SLOTS: u64 = 64;

/// A list draws this many epochs at once, so that threads seldom meet at the counter.
const BLOCK: u64 = 64 * SLOTS;

/// A slot of a node, until the list next changes. A list panics if it is given one of another list.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Place {
    link: Option<Link>,
    /// The list's epoch plus the slot, so that a place is two words.
    ticket: u64,
}

impl Place {
    /// The place after the last entry.
    pub const END: Self = Self { link: None, ticket: u64::MAX - (SLOTS - 1) };

    #[inline(always)]
    pub(super) fn new(link: Link, epoch: u64, slot: usize) -> Self {
        Self { link: Some(link), ticket: epoch | (slot as u64 % SLOTS) }
    }

    /// An index into a slice, in the shape of a place. It lets a small map and a list share their searches, cursors and
    /// iterators. No list accepts it.
    #[inline(always)]
    pub fn of_index(index: usize) -> Self {
        Self { link: None, ticket: index as u64 }
    }

    /// The index that this was made of.
    #[inline(always)]
    pub fn index(self) -> usize {
        self.ticket as usize
    }

    /// The position in the node.
    #[inline(always)]
    pub fn slot(self) -> usize {
        (self.ticket % SLOTS) as usize
    }

    /// Another slot of the same node.
    #[inline(always)]
    pub fn with_slot(self, slot: usize) -> Self {
        Self { ticket: self.ticket & !(SLOTS - 1) | (slot as u64 % SLOTS), ..self }
    }

    /// This place, unless it is the end.
    #[inline(always)]
    pub fn entry(self) -> Option<Self> {
        (self.ticket != Self::END.ticket).then_some(self)
    }
}

impl<T, M: Mode> List<T, M> {
    /// The node of `at`, which is alive and in this list.
    #[inline(always)]
    pub(super) fn link(&self, at: Place) -> Link {
        at.link.filter(|_| at.ticket ^ self.nodes.epoch < SLOTS).expect("a place is used only until its list changes")
    }
}

impl<M: Mode> Nodes<M> {
    /// Makes every place of this list void.
    pub(super) fn renew_epoch(&mut self) {
        static NEXT: AtomicU64 = AtomicU64::new(BLOCK);
        self.epoch += SLOTS;
        if self.epoch == SLOTS || self.epoch.is_multiple_of(BLOCK) {
            self.epoch = NEXT.fetch_add(BLOCK, Relaxed);
            if self.epoch > u64::MAX / 2 {
                // It takes 2^51 lists to get here. After a panic the counter could go on, and wrap.
                std::process::abort();
            }
        }
    }
}
