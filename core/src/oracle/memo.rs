//! What a proxy remembers of its key, so that most comparisons touch nothing but the proxy.

use std::hint::select_unpredictable;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicU64, fence};

use crate::key::{LexKey, Mismatch, Padded, excerpt};
use crate::keyed::settle;

/// The fact that a key shares at least `lcp` digits with the key `friend`, and what comes next.
///
/// It can never become false, since stamps are not reused. It is useful whenever a search has
/// already compared its query with the friend.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Memo {
    /// A stamp, or `NOBODY` if the head starts at the first digit.
    pub friend: u64,
    pub lcp: u32,
    /// Little-endian digits. The highest byte tells how many the key has left, up to one more than fit.
    head: u128,
}

impl Memo {
    pub const DIGITS: usize = 15;
    pub const NOBODY: u64 = 0;
    /// A friend that no search meets.
    const BLANK: u64 = 1 << 63;

    #[inline]
    pub fn new<K: LexKey + ?Sized>(friend: u64, lcp: u32, key: &K) -> Self {
        let (digits, rest) = excerpt(key, lcp as usize);
        if lcp > 0 && lcp as usize + rest <= Self::DIGITS {
            // A memo without a friend outlasts every rotation.
            return Self::new(Self::NOBODY, 0, key);
        }
        let (friend, rest) = (if lcp == 0 { Self::NOBODY } else { friend }, rest.min(Self::DIGITS + 1));
        Self { friend, lcp, head: leading(&digits) << 8 >> 8 | (rest as u128) << 120 }
    }

    /// Compares a query that shares at least `lcp` digits with the key.
    #[inline(always)]
    pub fn compare(self, query: Padded<'_>) -> Option<Mismatch> {
        let from = self.lcp as usize;
        let window = leading(query.window(from));
        let halves = |shift: u32| ((window >> shift) as u64, (self.head >> shift) as u64, shift);
        let (ours, theirs, skipped) = select_unpredictable(window as u64 == self.head as u64, halves(64), halves(0));
        let same = (skipped + (ours ^ theirs).trailing_zeros()) as usize / 8;
        let rests = [query.digits.len().saturating_sub(from), (self.head >> 120) as usize];
        settle(from, same, ours.swap_bytes() < theirs.swap_bytes(), rests, Self::DIGITS)
    }
}

#[inline(always)]
fn leading(window: &[u8; 32]) -> u128 {
    u128::from_le_bytes(window.as_chunks().0[0])
}

/// A memo behind a sequence lock, so that lookups on many threads can all renew it.
pub(super) struct MemoCell {
    /// The lcp in the low half. The high half counts writes twice, and is odd during one.
    state: AtomicU64,
    words: [AtomicU64; 3],
}

const TICK: u64 = 1 << 32;

impl MemoCell {
    #[inline]
    pub fn new() -> Self {
        Self { state: 0.into(), words: [Memo::BLANK.into(), 0.into(), 0.into()] }
    }

    /// The memo, unless another thread is writing it.
    #[inline(always)]
    pub fn get(&self) -> Option<Memo> {
        let state = self.state.load(Acquire);
        let [friend, high, low] = &self.words;
        let (friend, high, low) = (friend.load(Relaxed), high.load(Relaxed), low.load(Relaxed));
        fence(Acquire);
        let memo = Memo { friend, lcp: state as u32, head: u128::from(high) << 64 | u128::from(low) };
        (self.state.load(Relaxed) == state && state & TICK == 0).then_some(memo)
    }

    /// Replaces the memo, unless another thread is doing so.
    #[inline]
    pub fn set(&self, memo: Memo) {
        let state = self.state.fetch_or(TICK, Acquire);
        if state & TICK != 0 {
            return;
        }
        fence(Release);
        for (word, value) in self.words.iter().zip(words(memo)) {
            word.store(value, Relaxed);
        }
        self.state.store((state & !(TICK - 1)).wrapping_add(2 * TICK) | u64::from(memo.lcp), Release);
    }
}

#[inline]
fn words(memo: Memo) -> [u64; 3] {
    [memo.friend, (memo.head >> 64) as u64, memo.head as u64]
}

impl Clone for MemoCell {
    #[inline]
    fn clone(&self) -> Self {
        let copy = |memo: Memo| Self { state: u64::from(memo.lcp).into(), words: words(memo).map(AtomicU64::new) };
        self.get().map_or_else(Self::new, copy)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_reader_never_sees_parts_of_two_memos() {
        let memo = |n: u32| Memo { friend: n.into(), lcp: n, head: u128::from(n) << 64 | u128::from(n) };
        let cell = MemoCell::new();
        cell.set(memo(0));
        std::thread::scope(|scope| {
            for _ in 0..3 {
                scope.spawn(|| {
                    for n in 0..200_000 {
                        cell.set(memo(n));
                        assert!(cell.get().is_none_or(|seen| seen == memo(seen.lcp)));
                    }
                });
            }
        });
        assert_eq!(cell.get().map(|seen| seen == memo(seen.lcp)), Some(true));
    }
}
