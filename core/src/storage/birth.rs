//! The handles of a collection that has no registry yet.

use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::{Handle, reserve_stamps};

/// Stamps for the entries as they now stand: the first stamp, plus each entry's rank.
///
/// They are drawn when a handle or a clone first needs them, so that both twins give the same handles.
/// Before its entries change, a collection either registers these stamps or forgets them.
///
/// The lowest bit tells whether a handle has been given or accepted. The others are the first stamp, or 0.
pub(crate) struct Birth(AtomicU64);

const IN_USE: u64 = 1;

impl Birth {
    pub const fn new() -> Self {
        Self(AtomicU64::new(0))
    }

    fn drawn(&self, len: usize) -> u64 {
        match self.0.load(Relaxed) {
            0 => {
                let drawn = reserve_stamps(len as u64).start << 1;
                self.0.compare_exchange(0, drawn, Relaxed, Relaxed).map_or_else(|theirs| theirs, |_| drawn)
            }
            state => state,
        }
    }

    /// The birth of a clone of `len` entries.
    pub fn shared(&self, len: usize) -> Self {
        Self(self.drawn(len).into())
    }

    /// The stamps of the `len` entries, which are then in use.
    pub fn stamps(&self, len: usize) -> Range<u64> {
        let state = self.drawn(len);
        if state & IN_USE == 0 {
            self.0.fetch_or(IN_USE, Relaxed);
        }
        state >> 1..(state >> 1) + len as u64
    }

    /// The handle of one of `len` entries.
    pub fn handle(&self, rank: usize, len: usize) -> Handle {
        Handle { stamp: self.stamps(len).start + rank as u64, id: rank as u32 }
    }

    /// The rank of the entry of `handle` among `len`, unless it is not of this birth.
    pub fn rank_of(&self, handle: Handle, len: usize) -> Option<usize> {
        let (first, rank) = (self.0.load(Relaxed) >> 1, handle.id as usize);
        (first != 0 && rank < len && handle.stamp == first + rank as u64).then(|| self.handle(rank, len).id as usize)
    }

    #[inline(always)]
    pub fn is_in_use(&self) -> bool {
        self.0.load(Relaxed) & IN_USE != 0
    }

    #[inline(always)]
    pub fn forget(&mut self) {
        *self.0.get_mut() = 0;
    }
}
