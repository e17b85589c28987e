//! The stand-in for a key.

use std::cell::Cell;
use std::cmp::Ordering;
use std::fmt;
use std::num::NonZeroU64;
use std::sync::atomic::AtomicI32;

use super::memo::{Memo, MemoCell};
use super::scope;
use crate::storage::{Handle, NONE, Registry};

/// Stamps that no entry has.
const PLACEHOLDER: NonZeroU64 = NonZeroU64::MAX;
const PROBE: NonZeroU64 = NonZeroU64::new(u64::MAX - 1).unwrap();

/// What a [`ComparisonDriven`](crate::ComparisonDriven) structure stores in place of a key.
///
/// It is 32 bytes of plain data. Comparing two stored proxies takes O(1) however long their keys
/// are, and g comparisons with a key from outside take O(g + |key|) in all.
///
/// The default proxy stands for no key, and is less than every other.
///
/// # Panics
///
/// Proxies can be compared only while their collection is calling the structure, on that thread.
/// A comparison panics, saying why, if it is made at any other time, or needs a key that was
/// removed or is in another collection.
pub struct Proxy {
    stamp: NonZeroU64,
    id: u32,
    friend: AtomicI32,
    memo: MemoCell,
}

impl Proxy {
    #[inline]
    pub(super) fn new(handle: Handle) -> Self {
        let stamp = NonZeroU64::new(handle.stamp).unwrap_or(PLACEHOLDER);
        Self { stamp, id: handle.id, friend: 0.into(), memo: MemoCell::blank() }
    }

    #[inline]
    pub(super) fn with_memo(self, memo: Option<Memo>) -> Self {
        memo.into_iter().for_each(|memo| self.memo.write(self.stamp.get(), &self.friend, memo, 0));
        self
    }

    /// A proxy whose memo needs no friend: it holds the first of `digits`.
    #[inline]
    pub(super) fn starting_with(handle: Handle, digits: &[u8]) -> Self {
        Self::new(handle).with_memo(Some(Memo::new(handle.stamp, handle.stamp, 0, digits)))
    }

    #[inline(always)]
    pub(super) fn memo(&self) -> Option<Memo> {
        self.memo.get(self.stamp.get(), &self.friend)
    }

    #[inline]
    pub(super) fn remember(&self, memo: Memo) {
        self.memo.set(self.stamp.get(), &self.friend, memo);
    }

    /// A proxy for a key from outside, which differs from the earlier ones of this thread.
    #[inline]
    pub(super) fn outsider() -> Self {
        thread_local!(static SERIAL: Cell<u32> = const { Cell::new(0) });
        let id = SERIAL.replace(SERIAL.get().wrapping_add(1));
        Self::new(Handle { stamp: PROBE.get(), id })
    }

    /// The handle of the entry that this stands for, in O(1). No map accepts that of a probe.
    ///
    /// ```
    /// # use dslcp_core::Proxy;
    /// let proxy = Proxy::default();
    /// assert_eq!(proxy.handle(), proxy.clone().handle());
    /// ```
    #[inline]
    pub fn handle(&self) -> Handle {
        Handle { stamp: self.stamp.get(), id: self.id }
    }

    /// Panics because the collection does not know this proxy.
    #[cold]
    pub(super) fn disown(&self) -> ! {
        assert!(self.stamp != PROBE, "the structure compared a probe that it kept from an earlier lookup");
        panic!(
            "the structure compared a Proxy whose key was removed, or that belongs to another map or index. \
             If it keeps removed keys, as a B+-tree does, add `#[string_keyed(keeps_removed)]`"
        )
    }

    #[inline(never)]
    fn ask_oracle(&self, other: &Self) -> Ordering {
        if self.stamp == PLACEHOLDER || other.stamp == PLACEHOLDER {
            return (self.stamp != PLACEHOLDER).cmp(&(other.stamp != PLACEHOLDER));
        }
        scope::compare(self, other)
    }
}

impl Ord for Proxy {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn cmp(&self, other: &Self) -> Ordering {
        scope::compare_by_memo(self, other).unwrap_or_else(|| self.ask_oracle(other))
    }
}

impl PartialOrd for Proxy {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Proxy {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Proxy {}

impl Clone for Proxy {
    #[inline]
    fn clone(&self) -> Self {
        Self::new(self.handle()).with_memo(self.memo())
    }
}

impl Default for Proxy {
    fn default() -> Self {
        Self::new(Handle { stamp: PLACEHOLDER.get(), id: NONE })
    }
}

impl fmt::Debug for Proxy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.stamp {
            PLACEHOLDER => f.write_str("Proxy(default)"),
            PROBE => f.write_str("Proxy(probe)"),
            _ => write!(f, "Proxy({})", self.id),
        }
    }
}

impl Registry {
    /// How many leading digits of a key [`proxy`](Self::proxy) makes use of.
    pub const DIGITS: usize = Memo::DIGITS + 1;

    /// The proxy of a live id. If its key has digits, `start` holds the first of them, or all.
    #[inline]
    pub fn proxy(&self, id: u32, start: Option<&[u8]>) -> Proxy {
        let handle = self.handle(id);
        start.map_or_else(|| Proxy::new(handle), |start| Proxy::starting_with(handle, start))
    }

    /// The id of `proxy` where `0..len` are the live ones. As with a memo, its stamp is checked only if it
    /// comes to decide a result, which saves a cache miss.
    #[inline]
    pub fn presumed_id(&self, proxy: &Proxy, len: usize) -> u32 {
        if (proxy.id as usize) < len && proxy.stamp < PROBE { proxy.id } else { self.id_of(proxy) }
    }

    /// The id of `proxy`. Panics if it is not of a live one.
    #[inline]
    pub fn id_of(&self, proxy: &Proxy) -> u32 {
        self.id(proxy.handle()).unwrap_or_else(|| proxy.disown())
    }
}
