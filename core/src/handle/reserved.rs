//! The handles of a collection that has no registry yet.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};

use super::HandleRange;

/// Handles that are set aside for the entries as they now stand, by rank.
///
/// They are reserved when a handle or a clone first needs them. A collection shares them with its clones, so that all
/// give the same handles, and all learn when one of them has given a handle out. Before its entries change, a
/// collection moves the handles to a registry if they are in use, and otherwise forgets them.
pub(crate) struct ReservedHandles(OnceLock<Arc<Shared>>);

struct Shared {
    handles: HandleRange,
    is_in_use: AtomicBool,
}

impl ReservedHandles {
    pub const fn new() -> Self {
        Self(OnceLock::new())
    }

    fn reserve(&self, len: usize) -> &Arc<Shared> {
        self.0.get_or_init(|| Arc::new(Shared { handles: HandleRange::new(len), is_in_use: false.into() }))
    }

    /// The same handles, for a clone of `len` entries.
    pub fn shared(&self, len: usize) -> Self {
        Self(Arc::clone(self.reserve(len)).into())
    }

    /// The handles of the `len` entries, which are then in use.
    pub fn give_out(&self, len: usize) -> HandleRange {
        let Shared { handles, is_in_use } = &**self.reserve(len);
        // Readers on many threads would otherwise fight over the cache line.
        if !is_in_use.load(Relaxed) {
            is_in_use.store(true, Relaxed);
        }
        *handles
    }

    /// The handles, if any have been reserved.
    #[inline]
    pub fn get(&self) -> Option<HandleRange> {
        self.0.get().map(|shared| shared.handles)
    }

    /// Whether this collection, or one that shares the handles, has given one out.
    #[inline(always)]
    pub fn is_in_use(&self) -> bool {
        self.0.get().is_some_and(|shared| shared.is_in_use.load(Relaxed))
    }

    #[inline(always)]
    pub fn forget(&mut self) {
        self.0.take();
    }
}
