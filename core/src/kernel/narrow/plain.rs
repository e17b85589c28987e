//! The kernels without vectors, for builds without optimisation, as of a user's tests.
//!
//! There each vector operation is a dozen calls, and so is each step of an iterator. This code makes none.

use super::{Lanes, WIDTH};

/// The mask of the slots that pass a test. It is unrolled, so no index is checked.
macro_rules! mask {
    ($slot:ident => $test:expr) => {
        mask!($slot => $test; 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31)
    };
    ($slot:ident => $test:expr; $($index:literal)*) => {
        0 $(| { const $slot: usize = $index; if $test { 1 << $index } else { 0 } })*
    };
}

/// Folds the values in some slots.
macro_rules! fold {
    ($values:ident, $slots:ident, $first:expr, |$all:ident, $value:ident| $next:expr) => {{
        let (mut $all, mut slots) = ($first, $slots);
        while slots != 0 {
            let $value = $values[slots.trailing_zeros() as usize];
            ($all, slots) = ($next, slots & (slots - 1));
        }
        $all
    }};
}

#[derive(Clone, Copy)]
pub struct Plain;

impl Lanes for Plain {
    fn below(self, values: &[u32; WIDTH], limit: u32) -> u32 {
        mask!(SLOT => values[SLOT] < limit)
    }

    fn equal(self, values: &[u32; WIDTH], wanted: u32) -> u32 {
        mask!(SLOT => values[SLOT] == wanted)
    }

    fn least(self, values: &[u32; WIDTH], slots: u32) -> u32 {
        fold!(values, slots, u32::MAX, |least, value| if value < least { value } else { least })
    }

    fn total(self, values: &[u32; WIDTH], slots: u32) -> u32 {
        fold!(values, slots, 0u32, |total, value| total.wrapping_add(value))
    }

    fn bytes_equal(self, a: &[u8; WIDTH], b: &[u8; WIDTH]) -> u32 {
        mask!(SLOT => a[SLOT] == b[SLOT])
    }

    fn bytes_less(self, a: &[u8; WIDTH], b: &[u8; WIDTH]) -> u32 {
        mask!(SLOT => a[SLOT] < b[SLOT])
    }

    fn branches_from(self, lcps: &[u8; WIDTH], digits: &[u8; WIDTH], lcp: u8, digit: u8) -> u32 {
        mask!(SLOT => lcps[SLOT] < lcp || lcps[SLOT] == lcp && digits[SLOT] >= digit)
    }
}
