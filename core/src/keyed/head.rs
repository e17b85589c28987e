//! A few digits of a key, which settle most comparisons with it.

use std::cmp::Ordering;
use std::hint::select_unpredictable;

use crate::kernel::{Baseline, Lanes, WIDTH};
use crate::key::{Digits, Mismatch, Padded};

/// The digits of a separator from where it leaves the one before it. The last byte is not a digit:
/// it tells how many the key has from there, up to one more than fit.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Head([u8; WIDTH]);

impl Head {
    pub(super) const DIGITS: usize = WIDTH - 1;

    pub(super) fn new(key: Digits<'_>, from: usize) -> Self {
        let mut head = key.window(from);
        head[Self::DIGITS] = key.len().saturating_sub(from).min(WIDTH) as u8;
        Self(head)
    }

    /// Compares a query with the key, given that both agree before `from`, where the head starts.
    #[inline(always)]
    pub(super) fn compare(&self, query: Padded<'_>, from: usize) -> Option<Mismatch> {
        let spelled = &mut [0; WIDTH];
        let window = query.window(from, spelled);
        let same = Baseline.bytes_equal(window, &self.0).trailing_ones() as usize;
        let less = window[same % WIDTH] < self.0[same % WIDTH];
        let rests = [query.digits.len().saturating_sub(from), self.0[Self::DIGITS].into()];
        settle(from, same, less, rests, Self::DIGITS)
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
    // One test rather than two, as whether the keys go on is hard to predict.
    if (same + 1).min(shorter) > capacity {
        return None;
    }
    let by_digit = select_unpredictable(less, Ordering::Less, Ordering::Greater);
    let order = select_unpredictable(same < shorter, by_digit, rests[0].cmp(&rests[1]));
    Some(Mismatch { lcp: from + lcp, order })
}
