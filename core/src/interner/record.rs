//! What all clones of one interned key point to.

use std::sync::Arc;
use std::sync::atomic::{
    AtomicI16, AtomicU32, AtomicU64,
    Ordering::{Acquire, Relaxed, Release},
};

use super::Interned;
use super::count::Owner;
use super::shared::Shared;
use crate::arena::NONE;
use crate::key::{Form, LexKey, form};
use crate::labels::Streak;
use crate::string_btree::Item;

/// The number of bits in a label.
pub(super) const LABEL_BITS: u32 = 96;

/// The id of a key that has never been in the tree. No tree has so many entries.
const UNLISTED: u32 = NONE - 1;

pub(super) struct Record<K> {
    pub key: K,
    pub role: Role<K>,
}

pub(super) enum Role<K> {
    /// The key stands in the list for all that equal it.
    Listed(Listing<K>),
    /// The key equals this listed one, but may differ from it in what `Ord` ignores.
    Alias(Interned<K>),
}

/// Where a key is in its interner. The atomic fields change only under the interner's write lock.
pub(super) struct Listing<K> {
    pub shared: Arc<Shared<K>>,
    /// The number of symbols, if only `Ord` can compare them. A key that holds other interned keys may have far more
    /// symbols than could be counted again.
    pub len: u32,
    /// Its id in the tree. That is `UNLISTED` until it gets there, and `NONE` once it has left.
    id: AtomicU32,
    label_high: AtomicU32,
    /// While the key is unlisted, this holds the number of insertions for which its place is known.
    label_low: AtomicU64,
    /// The streak of the gap before this key.
    streak: AtomicI16,
}

impl<K: LexKey> Record<K> {
    /// The record of a key that is not yet listed, and whose place was found after so many `insertions`.
    #[inline]
    pub fn new(key: K, shared: Arc<Shared<K>>, insertions: u64) -> Self {
        let len = if form::<K>() == Form::Symbols { key.__len().try_into().unwrap_or(u32::MAX) } else { 0 };
        let listing = Listing {
            shared,
            len,
            id: UNLISTED.into(),
            label_high: 0.into(),
            label_low: insertions.into(),
            streak: 0.into(),
        };
        Self { key, role: Role::Listed(listing) }
    }
}

impl<K> Record<K> {
    /// The listing of this key, or of the one that it is an alias of.
    #[inline]
    pub fn listing(&self) -> &Listing<K> {
        let mut record = self;
        loop {
            match &record.role {
                Role::Listed(listing) => return listing,
                Role::Alias(listed) => record = listed.record(),
            }
        }
    }

    #[inline]
    pub fn is_unlisted_query(&self) -> bool {
        matches!(&self.role, Role::Listed(listing) if listing.is_unlisted())
    }

    pub fn is_alias(&self) -> bool {
        matches!(self.role, Role::Alias(_))
    }
}

impl<K> Listing<K> {
    #[inline]
    pub fn label(&self) -> u128 {
        u128::from(self.label_high.load(Relaxed)) << 64 | u128::from(self.label_low.load(Relaxed))
    }

    /// Records where the key has entered the tree.
    #[inline]
    pub fn enter(&self, id: u32, label: u128, streak: Streak) {
        self.set_id(id);
        self.set_streak(streak);
        self.label_high.store((label >> 64) as u32, Relaxed);
        self.label_low.store(label as u64, Release);
    }

    /// Whether the key has never been in the tree.
    #[inline]
    pub fn is_unlisted(&self) -> bool {
        self.id() == UNLISTED
    }

    /// Whether the key is unlisted, and no key has come since its place was found.
    #[inline]
    pub fn is_still_placed(&self) -> bool {
        // If another thread has just written a label there, its id is seen too.
        self.label_low.load(Acquire) == self.shared.insertions() && self.is_unlisted()
    }

    #[inline]
    pub fn id(&self) -> u32 {
        self.id.load(Relaxed)
    }

    #[inline]
    pub fn set_id(&self, id: u32) {
        self.id.store(id, Relaxed);
    }

    #[inline]
    pub fn streak(&self) -> Streak {
        Streak(self.streak.load(Relaxed))
    }

    #[inline]
    pub fn set_streak(&self, streak: Streak) {
        self.streak.store(streak.0, Relaxed);
    }
}

impl<K> Item for Owner<Record<K>> {
    type Key = K;

    #[inline(always)]
    fn key(&self) -> &K {
        &self.key
    }
}
