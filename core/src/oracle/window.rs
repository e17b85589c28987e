//! The digits of a key that its proxy caches, so that most comparisons touch nothing but the proxy.

use std::hint::select_unpredictable;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicU32, AtomicU64, fence};

use crate::key::{LexKey, Mismatch, Padded, excerpt};
use crate::steps;

/// The 16 digits of a key from `offset` on, with zeros past its end.
///
/// Padding with zeros keeps the order of two keys wherever their windows differ. It can only make an lcp look longer, and
/// only by digits that are zero in one key and past the end of the other.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Window {
    pub(super) offset: usize,
    /// The first digit of each half is in its highest byte.
    halves: [u64; 2],
}

impl Window {
    pub(super) const DIGITS: usize = 16;

    /// The window of a proxy that has none yet. No search finds its offset usable.
    pub const BLANK: Self = Self { offset: OFFSET as usize, halves: [0; 2] };

    /// The greatest offset of a window that is not blank.
    pub(super) const LAST_OFFSET: usize = OFFSET as usize - 1;

    /// The window of `key` at `offset`, or as near to that as a window can be.
    #[inline]
    pub fn of<K: LexKey + ?Sized>(key: &K, offset: usize) -> Self {
        let offset = offset.min(Self::LAST_OFFSET);
        Self { offset, halves: halves(&excerpt(key, offset).0) }
    }

    /// Compares a query that shares at least `offset` digits with the key. There is no answer if their windows are equal.
    #[inline(always)]
    pub(super) fn compare(self, query: Padded<'_>) -> Option<Mismatch> {
        let (ours, theirs) = (halves(query.window(self.offset)), self.halves);
        let (ours, theirs, start) =
            select_unpredictable(ours[0] != theirs[0], (ours[0], theirs[0], 0), (ours[1], theirs[1], 8));
        let same = start + (ours ^ theirs).leading_zeros() as usize / 8;
        steps::read(same + 1);
        (ours != theirs).then(|| Mismatch { lcp: self.offset + same, order: ours.cmp(&theirs) })
    }
}

#[inline(always)]
fn halves(digits: &[u8; 32]) -> [u64; 2] {
    [0, 1].map(|half| u64::from_be_bytes(digits.as_chunks().0[half]))
}

/// The bits of a state that hold the offset. The others count the writes, twice each, and so are odd during one.
const OFFSET: u32 = 0xFFFF;
const TICK: u32 = OFFSET + 1;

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
        ((window.offset as u32).into(), window.halves.map(AtomicU64::new))
    }

    /// The window, unless it starts after `limit`, or another thread is writing it.
    #[inline(always)]
    pub fn up_to(&self, limit: usize) -> Option<Window> {
        let state = self.state.load(Acquire);
        let window =
            Window { offset: (state & OFFSET) as usize, halves: [0, 1].map(|half| self.halves[half].load(Relaxed)) };
        fence(Acquire);
        (window.offset <= limit.min(Window::LAST_OFFSET) && self.state.load(Relaxed) == state).then_some(window)
    }

    #[inline(always)]
    pub fn offset(&self) -> usize {
        (self.state.load(Relaxed) & OFFSET) as usize
    }

    /// Replaces the window, unless another thread is doing so. Meanwhile it reads as blank.
    ///
    /// A reader that slept while the count wrapped could mix two windows. So the count stops at its end, and the window
    /// then stays as it is, unless the caller `is_alone`.
    #[inline]
    pub fn set(&self, window: Window, is_alone: bool) {
        let state = self.state.load(Relaxed);
        let (count, has_wrapped) = (state & !OFFSET).overflowing_add(2 * TICK);
        let lock = || is_alone || self.state.compare_exchange(state, state | TICK | OFFSET, Acquire, Relaxed).is_ok();
        if state & TICK == 0 && (is_alone || !has_wrapped) && lock() {
            fence(Release);
            [0, 1].into_iter().for_each(|half| self.halves[half].store(window.halves[half], Relaxed));
            self.state.store(count | window.offset as u32, Release);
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
            assert_eq!(shared.up_to(usize::MAX), None);
            let rewrite = || {
                for offset in (0..200).cycle().take(20_000) {
                    shared.set(Window::of(&key, offset), false);
                    assert!(shared.up_to(200).is_none_or(|seen| seen == Window::of(&key, seen.offset)));
                }
            };
            std::thread::scope(|scope| (0..3).for_each(|_| _ = scope.spawn(rewrite)));
        }
    }

    #[test]
    fn the_count_wraps_only_for_a_writer_that_is_alone() {
        let (state, halves) = &SharedWindow::fields(Window::BLANK);
        let shared = SharedWindow { state, halves };
        (0..40_000).for_each(|offset| shared.set(Window::of("key", offset), false));
        assert_eq!(shared.offset(), 32_766);
        shared.set(Window::of("key", 1), true);
        assert_eq!(shared.up_to(1), Some(Window::of("key", 1)));
    }
}
