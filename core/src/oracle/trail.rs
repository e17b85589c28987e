//! Where an entry was last seen in memory.
//!
//! A key is three dependent cache misses from its proxy: the bucket, the entry and the digits. With
//! their addresses, the three load at once. An address is only ever prefetched, so it may be stale.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use crate::kernel::prefetch_all_at;
use crate::key::LexKey;

#[derive(Default)]
pub(super) struct Trail {
    entry: AtomicUsize,
    digits: AtomicUsize,
}

impl Trail {
    /// Starts loading the entry, and its key from the digit `from` on.
    #[inline]
    pub fn prefetch(&self, from: usize) {
        prefetch_all_at::<u8>(self.entry.load(Relaxed));
        prefetch_all_at::<[u8; 256]>(self.digits.load(Relaxed).wrapping_add(from));
    }

    #[inline]
    pub fn record<K: LexKey>(&self, key: &K) {
        let addresses = [std::ptr::from_ref(key).addr(), key.__bytes().map_or(0, |bytes| bytes.as_ptr().addr())];
        for (known, address) in [&self.entry, &self.digits].into_iter().zip(addresses) {
            // A needless store would take the cache line from other readers.
            if known.load(Relaxed) != address {
                known.store(address, Relaxed);
            }
        }
    }
}

impl Clone for Trail {
    #[inline]
    fn clone(&self) -> Self {
        Self { entry: self.entry.load(Relaxed).into(), digits: self.digits.load(Relaxed).into() }
    }
}
