//! The stand-in for a key.

use std::cell::Cell;
use std::cmp::Ordering;
use std::fmt;
use std::num::NonZeroU64;
use std::sync::atomic::{AtomicU32, AtomicU64, Ordering::Relaxed};

use super::scope;
use super::window::{SharedWindow, Window};
use crate::arena::NONE;
use crate::handle::Handle;

/// The bit that is set in the stamp of a probe and of the default proxy, and in that of no entry.
const NOT_STORED: u64 = 1 << 63;

const DEFAULT_STAMP: NonZeroU64 = NonZeroU64::MAX;

/// What a [`ComparisonDriven`](crate::ComparisonDriven) structure stores in place of a key.
///
/// It is at most 48 bytes of plain data. Comparing two stored proxies takes O(1) however long their keys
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
    pub(super) stamp: NonZeroU64,
    pub(super) label: u64,
    id: u32,
    window_state: AtomicU32,
    window_digits: [AtomicU64; 2],
}

impl Proxy {
    #[inline]
    pub(super) fn new(handle: Handle, label: u64, window: Window) -> Self {
        let (window_state, window_digits) = SharedWindow::fields(window);
        let stamp = NonZeroU64::new(handle.stamp).unwrap_or(DEFAULT_STAMP);
        Self { stamp, label, id: handle.id, window_state, window_digits }
    }

    /// A proxy for a key from outside, which differs from all others of the process.
    #[inline]
    pub(super) fn for_probe() -> Self {
        Self::new(Handle { stamp: NOT_STORED | new_probe_number(), id: NONE }, 0, Window::BLANK)
    }

    #[inline(always)]
    pub(super) fn window(&self) -> SharedWindow<'_> {
        SharedWindow { state: &self.window_state, halves: &self.window_digits }
    }

    /// Whether this stands for an entry, which may have been removed since.
    #[inline(always)]
    pub(super) fn is_entry(&self) -> bool {
        self.stamp.get() & NOT_STORED == 0
    }

    pub(super) fn is_default(&self) -> bool {
        self.stamp == DEFAULT_STAMP
    }

    /// The handle of the entry that this stands for, in O(1). No map accepts that of a probe.
    ///
    /// ```
    /// # use dslcp_core as dslcp;
    /// use dslcp::Proxy;
    /// let proxy = Proxy::default();
    /// assert_eq!(proxy.handle(), proxy.clone().handle());
    /// ```
    #[inline]
    #[must_use]
    pub fn handle(&self) -> Handle {
        Handle { stamp: self.stamp.get(), id: self.id }
    }
}

/// A number that no other probe has. A thread draws a block of them at once, so that threads seldom meet at the counter.
#[inline]
fn new_probe_number() -> u64 {
    const BLOCK: u64 = 1 << 12;
    static NEXT_BLOCK: AtomicU64 = AtomicU64::new(0);
    thread_local!(static NEXT: Cell<u64> = const { Cell::new(0) });
    let mut number = NEXT.get();
    if number.is_multiple_of(BLOCK) {
        number = NEXT_BLOCK.fetch_add(BLOCK, Relaxed);
    }
    NEXT.set(number + 1);
    number
}

/// Panics because the collection has no entry with the handle of a proxy.
#[cold]
pub(super) fn refuse(handle: Handle) -> ! {
    assert!(
        handle.stamp & NOT_STORED == 0,
        "the structure compared a probe that it kept from an earlier lookup, or that belongs to another map or thread"
    );
    panic!(
        "the structure compared a Proxy whose key was removed, or that belongs to another map or index. \
         If it keeps removed keys, as a B+-tree does, add `#[string_keyed(keeps_removed)]`"
    )
}

impl Ord for Proxy {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn cmp(&self, other: &Self) -> Ordering {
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
        Self::new(self.handle(), self.label, self.window().get().unwrap_or(Window::BLANK))
    }
}

impl Default for Proxy {
    fn default() -> Self {
        Self::new(Handle { stamp: DEFAULT_STAMP.get(), id: NONE }, 0, Window::BLANK)
    }
}

impl fmt::Debug for Proxy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            _ if self.is_entry() => write!(f, "Proxy({})", self.id),
            _ if self.is_default() => f.write_str("Proxy(default)"),
            _ => f.write_str("Proxy(probe)"),
        }
    }
}
