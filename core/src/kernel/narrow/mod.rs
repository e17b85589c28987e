//! Operations on all slots of a node at once. A set of slots is a mask, with bit `i` for slot `i`.

mod plain;

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{mask32x16, u8x32, u32x16};

use self::plain::Plain;
use super::PLAIN;
use crate::vectorized;

/// The number of slots in a node.
pub const WIDTH: usize = 32;

/// The mask of a range of slots.
#[inline(always)]
pub fn span(slots: Range<usize>) -> u32 {
    (((1u64 << slots.end) - 1) & (u64::MAX << slots.start)) as u32
}

/// The first slot of a mask.
#[inline(always)]
pub fn lowest(mask: u32) -> Option<usize> {
    (mask != 0).then_some(mask.trailing_zeros() as usize)
}

/// The last slot of a mask.
#[inline(always)]
pub fn highest(mask: u32) -> Option<usize> {
    mask.checked_ilog2().map(|slot| slot as usize)
}

/// The slots of a mask, in order.
#[inline(always)]
pub fn each_slot(mut mask: u32) -> impl Iterator<Item = usize> + Clone {
    std::iter::from_fn(move || lowest(mask).inspect(|_| mask &= mask - 1))
}

/// Chooses the instruction set anew in each call, for code that is not hot enough to be compiled
/// once for each.
#[derive(Clone, Copy)]
pub struct Detect;

/// The instruction set that every processor of the target has. Its kernels are inlined, which on
/// bytes is quicker than choosing a better one.
#[derive(Clone, Copy)]
pub struct Baseline;

/// Declares each kernel once, for an instruction set, for [`Detect`] and for [`Baseline`].
macro_rules! kernels {
    ($($(#[$doc:meta])* fn $name:ident($simd:ident, $($arg:ident: $type:ty),*) -> u32 $body:block)*) => {
        /// The kernels, under one instruction set.
        pub trait Lanes: Copy {
            $($(#[$doc])* fn $name(self, $($arg: $type),*) -> u32;)*
        }

        impl<S: Simd> Lanes for S {
            $(#[inline(always)]
            fn $name(self, $($arg: $type),*) -> u32 {
                let $simd = self;
                $body
            })*
        }

        impl Lanes for Detect {
            $(fn $name(self, $($arg: $type),*) -> u32 {
                if PLAIN { Plain.$name($($arg),*) } else { vectorized!(lanes => lanes.$name($($arg),*)) }
            })*
        }

        impl Lanes for Baseline {
            $(#[cfg_attr(not(debug_assertions), inline)]
            fn $name(self, $($arg: $type),*) -> u32 {
                if PLAIN {
                    return Plain.$name($($arg),*);
                }
                fearless_simd::dispatch!(super::baseline(), lanes => lanes.$name($($arg),*))
            })*
        }
    };
}

kernels! {
    /// The slots whose value is less than `limit`.
    fn below(simd, values: &[u32; WIDTH], limit: u32) -> u32 {
        let ([low, high], limit) = (halves(simd, values), u32x16::splat(simd, limit));
        join(low.simd_lt(limit), high.simd_lt(limit))
    }

    /// The slots whose value is `wanted`.
    fn equal(simd, values: &[u32; WIDTH], wanted: u32) -> u32 {
        let ([low, high], wanted) = (halves(simd, values), u32x16::splat(simd, wanted));
        join(low.simd_eq(wanted), high.simd_eq(wanted))
    }

    /// The least value in `slots`, or `u32::MAX` if there is none.
    fn least(simd, values: &[u32; WIDTH], slots: u32) -> u32 {
        let [low, high] = masked(simd, values, slots, u32::MAX);
        low.min(high).reduce_min()
    }

    /// The sum of the values in `slots`.
    fn total(simd, values: &[u32; WIDTH], slots: u32) -> u32 {
        let [low, high] = masked(simd, values, slots, 0);
        (low + high).reduce_sum()
    }

    /// The slots where the bytes of `a` and `b` are the same.
    fn bytes_equal(simd, a: &[u8; WIDTH], b: &[u8; WIDTH]) -> u32 {
        u8x32::from_slice(simd, a).simd_eq(u8x32::from_slice(simd, b)).to_bitmask() as u32
    }

    /// The slots where the byte of `a` is less than that of `b`.
    fn bytes_less(simd, a: &[u8; WIDTH], b: &[u8; WIDTH]) -> u32 {
        u8x32::from_slice(simd, a).simd_lt(u8x32::from_slice(simd, b)).to_bitmask() as u32
    }

    /// The slots whose lcp is less than `lcp`, or is the same and has `digit` or more after it.
    fn branches_from(simd, lcps: &[u8; WIDTH], digits: &[u8; WIDTH], lcp: u8, digit: u8) -> u32 {
        let (lcps, lcp) = (u8x32::from_slice(simd, lcps), u8x32::splat(simd, lcp));
        let reached = u8x32::from_slice(simd, digits).simd_ge(u8x32::splat(simd, digit));
        (lcps.simd_le(lcp) & (reached | !lcps.simd_eq(lcp))).to_bitmask() as u32
    }
}

#[inline(always)]
fn halves<S: Simd>(simd: S, values: &[u32; WIDTH]) -> [u32x16<S>; 2] {
    [u32x16::from_slice(simd, &values[..16]), u32x16::from_slice(simd, &values[16..])]
}

#[inline(always)]
fn masked<S: Simd>(simd: S, values: &[u32; WIDTH], slots: u32, filler: u32) -> [u32x16<S>; 2] {
    let ([low, high], filler) = (halves(simd, values), u32x16::splat(simd, filler));
    [
        mask32x16::from_bitmask(simd, u64::from(slots & 0xFFFF)).select(low, filler),
        mask32x16::from_bitmask(simd, u64::from(slots >> 16)).select(high, filler),
    ]
}

#[inline(always)]
fn join<S: Simd>(low: mask32x16<S>, high: mask32x16<S>) -> u32 {
    (low.to_bitmask() | high.to_bitmask() << 16) as u32
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::kernel::at_every_level;

    fn mask(test: impl Fn(usize) -> bool) -> u32 {
        (0..WIDTH).filter(|&slot| test(slot)).map(|slot| 1 << slot).sum()
    }

    proptest! {
        #![proptest_config(crate::seeded(256))]

        #[test]
        fn kernels_agree_with_loops(
            values in prop::array::uniform32(prop_oneof![0..4u32, any::<u32>()]),
            a in prop::array::uniform32(126..130u8),
            b in prop::array::uniform32(126..130u8),
            slots: u32,
            pick in 0..WIDTH,
        ) {
            let chosen = || (0..WIDTH).filter(|slot| slots >> slot & 1 == 1).map(|slot| values[slot]);
            let x = values[pick];
            macro_rules! check {
                ($lanes:ident) => {{
                    assert_eq!($lanes.below(&values, x), mask(|slot| values[slot] < x));
                    assert_eq!($lanes.equal(&values, x), mask(|slot| values[slot] == x));
                    assert_eq!($lanes.least(&values, slots), chosen().min().unwrap_or(u32::MAX));
                    assert_eq!($lanes.total(&values, slots), chosen().fold(0, u32::wrapping_add));
                    assert_eq!($lanes.bytes_equal(&a, &b), mask(|slot| a[slot] == b[slot]));
                    assert_eq!($lanes.bytes_less(&a, &b), mask(|slot| a[slot] < b[slot]));
                    let branches = mask(|slot| (a[slot], !b[slot]) <= (a[pick], !b[pick]));
                    assert_eq!($lanes.branches_from(&a, &b, a[pick], b[pick]), branches);
                }};
            }
            at_every_level!(simd => check!(simd));
            check!(Plain);
        }
    }
}
