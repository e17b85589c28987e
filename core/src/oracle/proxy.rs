//! The stand-in for a key.

use std::cell::Cell;
use std::cmp::Ordering;
use std::fmt;
use std::num::NonZeroU64;

use super::memo::MemoCell;
use super::scope;
use super::trail::Trail;
use crate::storage::{Handle, NONE, reserve_stamps};

/// Stamps that no entry has.
const PLACEHOLDER: NonZeroU64 = NonZeroU64::MAX;
const PROBE: NonZeroU64 = NonZeroU64::new(u64::MAX - 1).unwrap();

/// What a [`ComparisonDriven`](crate::ComparisonDriven) structure stores in place of a key.
///
/// It is 64 bytes of plain data. Comparing two stored proxies takes O(1) however long their keys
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
    pub(super) memo: MemoCell,
    pub(super) trail: Trail,
}

impl Proxy {
    #[inline]
    pub(super) fn new(handle: Handle) -> Self {
        let stamp = NonZeroU64::new(handle.stamp).unwrap_or(PLACEHOLDER);
        Self { stamp, id: handle.id, memo: MemoCell::new(), trail: Trail::default() }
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
        panic!("the structure compared a Proxy whose key was removed, or that belongs to another map or index")
    }
}

impl Ord for Proxy {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        if self.stamp == PLACEHOLDER || other.stamp == PLACEHOLDER {
            return (self.stamp != PLACEHOLDER).cmp(&(other.stamp != PLACEHOLDER));
        }
        scope::compare(self, other)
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
        Self { stamp: self.stamp, id: self.id, memo: self.memo.clone(), trail: self.trail.clone() }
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

/// The proxies of a list whose ids are `0..len`, and which therefore needs no registry.
#[derive(Clone, Copy)]
pub struct Series(u64);

impl Series {
    /// Starts a series that differs from all others.
    pub fn unique() -> Self {
        Self(reserve_stamps(1).start)
    }

    /// The proxy of `id`.
    #[inline]
    pub fn proxy(self, id: u32) -> Proxy {
        Proxy::new(Handle { stamp: self.0, id })
    }

    /// The id of `proxy`. Panics unless it is one of the first `len` of this series.
    #[inline]
    pub fn id(self, proxy: &Proxy, len: usize) -> u32 {
        if proxy.stamp.get() == self.0 && (proxy.id as usize) < len { proxy.id } else { proxy.disown() }
    }
}
