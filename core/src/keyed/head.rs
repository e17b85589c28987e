//! A few digits of a key, which settle most comparisons with it.

use std::cmp::Ordering;
use std::hint::select_unpredictable;

use crate::kernel::{Baseline, Lanes, WIDTH};
use crate::key::{LexKey, Mismatch, Padded, excerpt};
use crate::steps;

/// The digits of a separator from where it leaves the one before it. The last byte is not a digit:
/// it tells how many the key has from there, up to one more than fit.
#[derive(Clone, Copy, Default, PartialEq)]
#[repr(align(32))]
pub struct Head([u8; WIDTH]);

impl Head {
    const DIGITS: usize = WIDTH - 1;

    /// The head of a key that panicked when it was read.
    pub(super) const UNKNOWN: Self = Self([u8::MAX; WIDTH]);

    #[inline]
    pub(super) fn new<K: LexKey>(key: &K, from: usize) -> Self {
        let (mut head, len) = excerpt(key, from);
        head[Self::DIGITS] = len as u8;
        Self(head)
    }

    #[inline(always)]
    pub(super) fn is_unknown(&self) -> bool {
        self.0[Self::DIGITS] == u8::MAX
    }

    /// Compares a query with the key, given that both agree before `from`, where the head starts.
    /// Failing that, it tells how many digits are now known to match.
    #[inline(always)]
    pub(super) fn compare(&self, query: Padded<'_>, from: usize) -> Result<Mismatch, usize> {
        if self.is_unknown() {
            return Err(from);
        }
        let window = query.window(from);
        let same = Baseline.bytes_equal(window, &self.0).trailing_ones() as usize;
        let less = window[same % WIDTH] < self.0[same % WIDTH];
        let rests = [query.digits.len().saturating_sub(from), self.0[Self::DIGITS].into()];
        settle(from, same, less, rests, Self::DIGITS).ok_or(from + Self::DIGITS)
    }
}

/// Concludes a comparison with a head of at most `capacity` digits that starts at `from`.
///
/// `same` leading digits are equal, and `less` tells of the next. `rests` are the digits that the
/// query and the key have left. There is no answer if both go on past an equal head.
#[inline(always)]
pub(crate) fn settle(from: usize, same: usize, less: bool, rests: [usize; 2], capacity: usize) -> Option<Mismatch> {
    let shorter = rests[0].min(rests[1]);
    let lcp = same.min(shorter);
    steps::read(lcp + 1);
    // One test rather than two, as whether the keys go on is hard to predict.
    if (same + 1).min(shorter) > capacity {
        return None;
    }
    let by_digit = select_unpredictable(less, Ordering::Less, Ordering::Greater);
    let order = select_unpredictable(same < shorter, by_digit, rests[0].cmp(&rests[1]));
    Some(Mismatch { lcp: from + lcp, order })
}
