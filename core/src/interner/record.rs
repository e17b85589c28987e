//! What all clones of one interned key point to.

use std::cmp::Ordering;
use std::sync::Arc;
use std::sync::atomic::{AtomicI16, AtomicU32, AtomicU64, Ordering::Relaxed};

use super::Interned;
use super::count::Owner;
use super::shared::Shared;
use crate::arena::NONE;
use crate::key::{Form, LexKey, form};
use crate::labels::Streak;

/// The number of bits in a label.
pub(super) const LABEL_BITS: u32 = 96;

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
    /// Its id in the list, or `NONE` while it is not there.
    id: AtomicU32,
    label_high: AtomicU32,
    label_low: AtomicU64,
    /// The streak of the gap before this key.
    streak: AtomicI16,
}

impl<K: LexKey> Record<K> {
    /// The record of a key that is about to be listed.
    pub fn new(key: K, shared: Arc<Shared<K>>) -> Self {
        let len = if form::<K>() == Form::Symbols { key.__len().try_into().unwrap_or(u32::MAX) } else { 0 };
        let listing =
            Listing { shared, len, id: NONE.into(), label_high: 0.into(), label_low: 0.into(), streak: 0.into() };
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

    pub fn is_alias(&self) -> bool {
        matches!(self.role, Role::Alias(_))
    }
}

impl<K> Listing<K> {
    #[inline]
    pub fn label(&self) -> u128 {
        u128::from(self.label_high.load(Relaxed)) << 64 | u128::from(self.label_low.load(Relaxed))
    }

    #[inline]
    pub fn set_label(&self, label: u128) {
        self.label_high.store((label >> 64) as u32, Relaxed);
        self.label_low.store(label as u64, Relaxed);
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

/// A record as a key of the list.
pub(super) struct Stored<K>(pub Owner<Record<K>>);

impl<K> Stored<K> {
    #[inline]
    pub fn key(&self) -> &K {
        &self.0.key
    }
}

impl<K: LexKey> LexKey for Stored<K> {
    const __AUDITED: bool = K::__AUDITED;

    crate::symbols_of!(K, Self::key);
}

impl<K: Ord> Ord for Stored<K> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.key().cmp(other.key())
    }
}

impl<K: Ord> PartialOrd for Stored<K> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<K: Ord> PartialEq for Stored<K> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl<K: Ord> Eq for Stored<K> {}
