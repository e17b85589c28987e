//! The digits of a key that its proxy caches, so that most comparisons touch nothing but the proxy.
//!
//! A window can decide a comparison only if the query is known to match the key up to where the window starts. The
//! probe knows that in two ways, so there are two kinds:
//!
//! ```text
//!   lower bound   /doc/api/v2/collections/map/get
//!   key           /doc/api/v2/collections/map/insert
//!   upper bound   /src/main.rs
//!                  └─── plain ────┘           └──────┘ relative to the lower bound
//! ```
//!
//! A *plain* window has 16 digits, and starts where the two bounds part. That is too early for a key that shares much
//! more with one of them. Such a key gets a *relative* window: the stamp of that bound, and 8 digits from where they
//! part.
//!
//! Windows have zeros past the end of a key. That keeps the order of two keys wherever their windows differ. It can
//! only make an lcp look longer, and only by digits that are zero in one key and past the end of the other.

use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicU32, AtomicU64, fence};

use crate::key::EXCERPT;
use crate::key::{LexKey, Mismatch, Padded, excerpt};
use crate::steps;

/// Some digits of a key.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Window {
    /// The offset of the first digit, or its complement in a relative window.
    start: i16,
    /// Eight digits each, the first in the highest byte. In a relative window the second is the bound's stamp.
    halves: [u64; 2],
}

impl Window {
    pub(super) const PLAIN_DIGITS: usize = 16;
    pub(super) const LAST_OFFSET: usize = i16::MAX as usize;

    /// The window of a proxy that has none yet. It is relative to a stamp that no bound has.
    pub const BLANK: Self = Self { start: !0, halves: [0, u64::MAX] };

    /// The plain window of `key` for queries that share `shared` digits with it.
    #[inline]
    pub fn plain<K: LexKey + ?Sized>(key: &K, shared: usize) -> Self {
        Self::new(key, Self::plain_offset(key, shared), None)
    }

    /// Where that window starts. That is earlier than `shared` if it still reaches the key's end, as it then stays
    /// usable when the key moves up a tree.
    #[inline(always)]
    pub(super) fn plain_offset<K: LexKey + ?Sized>(key: &K, shared: usize) -> usize {
        let latest = key.__bytes().map_or(usize::MAX, |bytes| bytes.len().saturating_sub(Self::PLAIN_DIGITS));
        shared.min(latest).min(Self::LAST_OFFSET)
    }

    /// The window of `key` at `offset`, relative to the key with the stamp `bound` if there is one.
    #[inline]
    pub(super) fn new<K: LexKey + ?Sized>(key: &K, offset: usize, bound: Option<u64>) -> Self {
        let digits = excerpt(key, offset).0;
        let start = offset as i16;
        match bound {
            Some(stamp) => Self { start: !start, halves: [half(&digits, 0), stamp] },
            None => Self { start, halves: [half(&digits, 0), half(&digits, 1)] },
        }
    }

    #[inline(always)]
    pub(super) fn offset(self) -> usize {
        (if self.start < 0 { !self.start } else { self.start }) as usize
    }

    /// The stamp of the key that this window is relative to, unless it is plain.
    #[inline(always)]
    pub(super) fn bound(self) -> Option<u64> {
        (self.start < 0).then_some(self.halves[1])
    }

    /// Compares a query that matches the key up to this window. If the window matches too, the error is where it ends.
    #[inline(always)]
    pub(super) fn compare(self, query: Padded<'_>) -> Result<Mismatch, usize> {
        let mut at = self.offset();
        let digits = query.window(self.offset());
        let mut ours = half(digits, 0);
        let mut theirs = self.halves[0];
        // This branch is often mispredicted, but comparing all 16 digits as one number was a tenth slower.
        if ours == theirs {
            steps::read(8);
            at += 8;
            ours = half(digits, 1);
            theirs = self.halves[1];
            if self.start < 0 {
                return Err(at);
            }
            if ours == theirs {
                steps::read(8);
                return Err(at + 8);
            }
        }
        let same = (ours ^ theirs).leading_zeros() as usize / 8;
        steps::read(same + 1);
        Ok(Mismatch { lcp: at + same, order: ours.cmp(&theirs) })
    }
}

#[inline(always)]
fn half(digits: &[u8; EXCERPT], index: usize) -> u64 {
    u64::from_be_bytes(digits.as_chunks().0[index])
}

/// The bits of a state that hold the window's start. The others count the writes, twice each, and so are odd during
/// one.
const START: u32 = 0xFFFF;
const TICK: u32 = START + 1;

/// A window behind a sequence lock, so that lookups on many threads can all rewrite it.
///
/// It is a borrow of two fields of a proxy, where the state fills the four bytes beside the id.
pub(super) struct SharedWindow<'a> {
    pub state: &'a AtomicU32,
    pub halves: &'a [AtomicU64; 2],
}

impl SharedWindow<'_> {
    /// The two fields for a new proxy.
    #[inline(always)]
    pub fn fields(window: Window) -> (AtomicU32, [AtomicU64; 2]) {
        (u32::from(window.start as u16).into(), [window.halves[0].into(), window.halves[1].into()])
    }

    /// The window, unless another thread is writing it.
    #[inline(always)]
    pub fn get(&self) -> Option<Window> {
        self.get_if(|state| state & TICK == 0)
    }

    /// The window, if it is plain and starts within the first `shared` digits.
    #[inline(always)]
    pub fn plain_within(&self, shared: u32) -> Option<Window> {
        // A negative start becomes greater than any lcp. A writer makes the start negative, so one comparison tests
        // all.
        self.get_if(|state| state as i16 as u64 <= shared.into())
            .map(|window| Window { start: window.start & i16::MAX, ..window })
    }

    #[inline(always)]
    fn get_if(&self, accept: impl FnOnce(u32) -> bool) -> Option<Window> {
        let state = Some(self.state.load(Acquire)).filter(|&state| accept(state))?;
        let halves = [self.halves[0].load(Relaxed), self.halves[1].load(Relaxed)];
        fence(Acquire);
        (self.state.load(Relaxed) == state).then_some(Window { start: state as i16, halves })
    }

    /// Replaces the window, unless another thread is doing so.
    ///
    /// A reader that slept while the count wrapped could mix two windows. So the count stops at its end, and the window
    /// then stays as it is, unless the caller `is_alone`.
    #[inline]
    pub fn set(&self, window: Window, is_alone: bool) {
        let state = self.state.load(Relaxed);
        let (count, has_wrapped) = (state & !START).overflowing_add(2 * TICK);
        let lock = || is_alone || self.state.compare_exchange(state, state | TICK | START, Acquire, Relaxed).is_ok();
        if state & TICK == 0 && (is_alone || !has_wrapped) && lock() {
            fence(Release);
            self.halves[0].store(window.halves[0], Relaxed);
            self.halves[1].store(window.halves[1], Relaxed);
            self.state.store(count | u32::from(window.start as u16), Release);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_reader_never_sees_parts_of_two_windows() {
        let key = Vec::from_iter(0..=255u8);
        for _ in 0..20 {
            let (state, halves) = &SharedWindow::fields(Window::BLANK);
            let shared = &SharedWindow { state, halves };
            let rewrite = || {
                for offset in (0..200).cycle().take(20_000) {
                    shared.set(Window::plain(&key, offset), false);
                    assert!(shared.get().is_none_or(|seen| seen == Window::plain(&key, seen.offset())));
                }
            };
            std::thread::scope(|scope| (0..3).for_each(|_| _ = scope.spawn(rewrite)));
        }
    }

    #[test]
    fn the_count_wraps_only_for_a_writer_that_is_alone() {
        let (state, halves) = &SharedWindow::fields(Window::BLANK);
        let shared = SharedWindow { state, halves };
        (0..40_000).for_each(|stamp| shared.set(Window::new("key", 0, Some(stamp)), false));
        assert_eq!(shared.get().and_then(Window::bound), Some(32_766));
        shared.set(Window::plain("key", 1), true);
        assert_eq!(shared.get(), Some(Window::plain("key", 1)));
    }
}
