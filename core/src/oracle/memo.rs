//! What a proxy remembers of its key, so that most comparisons touch nothing but the proxy.
//!
//! ```text
//!   friend   /usr/lib/libc.so
//!   key      /usr/lib/libm.so.6      lcp 12, then the digits "m.so.6"
//! ```
//!
//! A query that shares less than 12 with the friend compares with the key as it did with the friend.
//! One that shares more is compared with those digits.

use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicI32, AtomicU64, fence};

use crate::key::{LexKey, Mismatch, Padded, excerpt};
use crate::keyed::settle;

/// The fact that a key shares at least `lcp` digits with the key `friend`, and what comes next.
///
/// It can never become false, since stamps are not reused. It is useful whenever a search has
/// already compared its query with the friend.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Memo {
    /// A stamp. It means nothing if `lcp` is 0.
    pub friend: u64,
    pub lcp: u32,
    /// The next digits, with the first in the highest byte.
    head: u64,
    /// How many digits the key has from `lcp` on, up to one more than fit.
    rest: u8,
}

impl Memo {
    pub const DIGITS: usize = 8;

    /// The memo of `key`, whose own stamp is `stamp`.
    #[inline]
    pub fn new<K: LexKey + ?Sized>(stamp: u64, friend: u64, lcp: u32, key: &K) -> Self {
        let (digits, rest) = excerpt(key, lcp as usize);
        // A memo without a friend outlasts every rotation.
        let needs_none = lcp as usize + rest <= Self::DIGITS;
        if lcp > 0 && (needs_none || i32::try_from(friend.wrapping_sub(stamp).cast_signed()).is_err()) {
            return Self::new(stamp, stamp, 0, key);
        }
        Self { friend, lcp, head: leading(&digits), rest: rest.min(Self::DIGITS + 1) as u8 }
    }

    /// Compares a query that shares at least `lcp` digits with the key.
    #[inline(always)]
    pub fn compare(self, query: Padded<'_>) -> Option<Mismatch> {
        let from = self.lcp as usize;
        let window = leading(query.window(from));
        let rests = [query.digits.len().saturating_sub(from), self.rest.into()];
        settle(from, (window ^ self.head).leading_zeros() as usize / 8, window < self.head, rests, Self::DIGITS)
    }
}

#[inline(always)]
fn leading(window: &[u8; 32]) -> u64 {
    u64::from_be_bytes(window.as_chunks().0[0])
}

/// A memo behind a sequence lock, so that lookups on many threads can all renew it.
///
/// The friend is kept as its distance from the proxy's stamp. That field is the proxy's, where it fills
/// the four bytes beside the id.
pub(super) struct MemoCell {
    /// From the lowest bits up: the lcp, the rest, whether there is a memo, and a count of writes that
    /// goes up twice for each and is odd during one.
    state: AtomicU64,
    head: AtomicU64,
}

const REST: u32 = 32;
const KNOWN: u64 = 1 << 36;
const TICK: u64 = 1 << 37;

impl MemoCell {
    #[inline]
    pub fn blank() -> Self {
        Self { state: 0.into(), head: 0.into() }
    }

    /// The memo, unless there is none or another thread is writing it.
    #[inline(always)]
    pub fn get(&self, stamp: u64, friend: &AtomicI32) -> Option<Memo> {
        let state = self.state.load(Acquire);
        let (friend, head) = (stamp.wrapping_add_signed(friend.load(Relaxed).into()), self.head.load(Relaxed));
        fence(Acquire);
        let memo = Memo { friend, lcp: state as u32, head, rest: (state >> REST) as u8 & 0xF };
        (self.state.load(Relaxed) == state && state & (TICK | KNOWN) == KNOWN).then_some(memo)
    }

    /// Replaces the memo, unless another thread is doing so.
    #[inline]
    pub fn set(&self, stamp: u64, friend: &AtomicI32, memo: Memo) {
        let state = self.state.fetch_or(TICK, Acquire);
        if state & TICK == 0 {
            fence(Release);
            self.write(stamp, friend, memo, (state & !(TICK - 1)).wrapping_add(2 * TICK));
        }
    }

    /// Writes a memo that no other thread is writing, with the count `ticks`.
    #[inline]
    pub fn write(&self, stamp: u64, friend: &AtomicI32, memo: Memo, ticks: u64) {
        friend.store(memo.friend.wrapping_sub(stamp) as i32, Relaxed);
        self.head.store(memo.head, Relaxed);
        self.state.store(ticks | KNOWN | u64::from(memo.rest) << REST | u64::from(memo.lcp), Release);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_reader_never_sees_parts_of_two_memos() {
        let memo = |n: u32| Memo { friend: n.into(), lcp: n, head: n.into(), rest: (n % 10) as u8 };
        let (cell, friend) = (MemoCell::blank(), &AtomicI32::new(0));
        assert_eq!(cell.get(7, friend), None);
        std::thread::scope(|scope| {
            for _ in 0..3 {
                scope.spawn(|| {
                    for n in 0..200_000 {
                        cell.set(7, friend, memo(n));
                        assert!(cell.get(7, friend).is_none_or(|seen| seen == memo(seen.lcp)));
                    }
                });
            }
        });
        assert_eq!(cell.get(7, friend).map(|seen| seen == memo(seen.lcp)), Some(true));
    }

    #[test]
    fn a_friend_whose_stamp_is_too_far_away_is_dropped() {
        let key = "a key of more than eight digits";
        assert_eq!(Memo::new(1 << 40, (1 << 40) - 5, 3, key).lcp, 3);
        assert_eq!(Memo::new(1 << 40, 5, 3, key), Memo::new(1 << 40, 1 << 40, 0, key));
    }
}
