//! The handles of a collection that has no registry yet.

use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};

use super::{Handle, reserve_stamps};

/// Stamps that are set aside for the entries as they now stand: the first stamp, plus each entry's rank.
///
/// They are reserved when a handle or a clone first needs them. A collection shares them with its clones, so that all
/// give the same handles, and all learn when one of them has given a handle out. Before its entries change, a collection
/// moves the stamps to a registry if they are in use, and otherwise forgets them.
pub(crate) struct Birth(OnceLock<Arc<Stamps>>);

struct Stamps {
    first: u64,
    is_in_use: AtomicBool,
}

impl Birth {
    pub const fn new() -> Self {
        Self(OnceLock::new())
    }

    fn reserved(&self, len: usize) -> &Arc<Stamps> {
        self.0.get_or_init(|| Arc::new(Stamps { first: reserve_stamps(len as u64).start, is_in_use: false.into() }))
    }

    /// The same stamps, for a clone of `len` entries.
    pub fn shared(&self, len: usize) -> Self {
        Self(Arc::clone(self.reserved(len)).into())
    }

    /// The stamps of the `len` entries, which are then in use.
    pub fn stamps(&self, len: usize) -> Range<u64> {
        let Stamps { first, is_in_use } = &**self.reserved(len);
        // Readers on many threads would otherwise fight over the cache line.
        if !is_in_use.load(Relaxed) {
            is_in_use.store(true, Relaxed);
        }
        *first..first + len as u64
    }

    /// The handle of one of `len` entries.
    pub fn handle(&self, rank: usize, len: usize) -> Handle {
        Handle { stamp: self.stamps(len).start + rank as u64, id: rank as u32 }
    }

    /// The rank of the entry of `handle` among `len`, if the handle has one of these stamps.
    pub fn rank_of(&self, handle: Handle, len: usize) -> Option<usize> {
        let rank = handle.id as usize;
        (rank < len && handle.stamp == self.0.get()?.first + rank as u64).then_some(rank)
    }

    /// Whether this collection, or one that shares the stamps, has given out a handle.
    #[inline(always)]
    pub fn is_in_use(&self) -> bool {
        self.0.get().is_some_and(|stamps| stamps.is_in_use.load(Relaxed))
    }

    #[inline(always)]
    pub fn forget(&mut self) {
        self.0.take();
    }
}
