//! Operations on one column of a node, all slots at once.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{i8x64, i32x16, mask8x64, u8x64, u32x16};

use super::{PLAIN, Plain, Slots, Vectors, WIDTH};
use crate::with_lanes;

/// A column of one byte for each slot.
pub type ByteColumn = [u8; WIDTH];

/// A column of one 32-bit number for each slot.
pub type WordColumn = [u32; WIDTH];

/// The number of each slot.
pub const SLOT_NUMBERS: ByteColumn = {
    let mut numbers = [0; WIDTH];
    let mut slot = 0;
    while slot < WIDTH {
        numbers[slot] = slot as u8;
        slot += 1;
    }
    numbers
};

/// Declares the trait, and implements it for each instruction set and for [`Vectors`].
macro_rules! kernels {
    ($($(#[$doc:meta])* fn $name:ident($simd:ident, $($arg:ident: $type:ty),*) $(-> $result:ty)? $body:block)*) => {
        /// The kernels. A token has them for its instruction set, and [`Plain`] without any.
        ///
        /// [`Vectors`] has them too, and chooses at each call. That is for code that is too cold to be compiled once
        /// for each instruction set.
        pub trait Lanes: Copy {
            $($(#[$doc])* fn $name(self, $($arg: $type),*) $(-> $result)?;)*
        }

        impl<S: Simd> Lanes for S {
            $(#[inline(always)]
            fn $name(self, $($arg: $type),*) $(-> $result)? {
                let $simd = self;
                $body
            })*
        }

        impl Lanes for Vectors {
            $(fn $name(self, $($arg: $type),*) $(-> $result)? {
                with_lanes!(self, lanes => lanes.$name($($arg),*))
            })*
        }
    };
}

kernels! {
    /// The slots that hold `byte`.
    fn equal(simd, column: &ByteColumn, byte: u8) -> Slots {
        Slots(load(simd, column).simd_eq(byte as i8).to_bitmask())
    }

    /// The slots that hold more than `byte`, as signed numbers.
    fn greater(simd, column: &ByteColumn, byte: i8) -> Slots {
        Slots(load(simd, column).simd_gt(byte).to_bitmask())
    }

    /// The least byte in `slots`, or `u8::MAX` if there is none.
    fn least_byte(simd, column: &ByteColumn, slots: Range<usize>) -> u8 {
        let is_outside = from(simd, slots.end) | !from(simd, slots.start);
        let (low, high) = (load(simd, column) | is_outside.to_vector()).to_bytes().split();
        let (low, high) = low.min(high).split();
        low.min(high).reduce_min()
    }

    /// Gives each slot after `slot` the byte of the one before it.
    fn open(simd, column: &mut ByteColumn, slot: usize) {
        let old = load(simd, column);
        *column = after(simd, slot).select(old.slide::<63>(old), old).to_bytes().to_array();
    }

    /// Moves the bytes after `slot` down by one.
    fn close(simd, column: &mut ByteColumn, slot: usize) {
        let old = load(simd, column);
        *column = from(simd, slot).select(old.slide::<1>(old), old).to_bytes().to_array();
    }

    /// Gives each of the first `len` slots its *end*: the next of those slots whose depth is no greater, or else `len`.
    fn find_ends(simd, ends: &mut ByteColumn, depths: &ByteColumn, len: usize) {
        let all = load(simd, depths);
        let used = Slots::before(len);
        let mut later = !Slots::NONE;
        for (end, &depth) in ends.iter_mut().zip(depths).take(len) {
            later.0 <<= 1;
            *end = (later & !(Slots(all.simd_gt(depth as i8).to_bitmask()) & used)).lowest_or(WIDTH) as u8;
        }
    }

    /// As `open`, for a column of ends. Each end that moves grows by one. So does that of each slot whose run, from itself
    /// up to its end, holds the slot `inside`.
    fn open_ends(simd, ends: &mut ByteColumn, slot: usize, inside: usize) {
        let old = load(simd, ends);
        let grown = old - (!after(simd, inside) & old.simd_gt(inside as i8)).to_vector();
        *ends = after(simd, slot).select(old.slide::<63>(old) + 1, grown).to_bytes().to_array();
    }

    /// Subtracts one from each of `ends` that lies after `slot`.
    fn advance(simd, ends: &mut ByteColumn, slot: usize) {
        let old = load(simd, ends);
        *ends = (old + old.simd_gt(slot as i8).to_vector()).to_bytes().to_array();
    }

    /// The sum of the sixteen 32-bit numbers in `bytes`, each times its weight.
    fn weigh(simd, bytes: &ByteColumn, weights: &[u32; 16]) -> u32 {
        (load(simd, bytes).bitcast::<u32x16<_>>() * u32x16::load_array_ref(simd, weights)).reduce_sum()
    }

    /// Each number less `base`, saturated to a signed byte.
    fn narrow(simd, column: &WordColumn, base: u32) -> ByteColumn {
        narrow_to_bytes(simd, column, base).to_bytes().to_array()
    }

    /// The slots that hold less than `limit`.
    fn below(simd, column: &WordColumn, limit: u32) -> Slots {
        Slots(narrow_to_bytes(simd, column, limit).simd_lt(0).to_bitmask())
    }

    /// The least number in `slots`, or `u32::MAX` if there is none.
    fn least(simd, column: &WordColumn, slots: Range<usize>) -> u32 {
        let mut least = u32x16::splat(simd, u32::MAX);
        for index in 0..4 {
            least = least.min(quarter(simd, column, index) | outside(simd, 16 * index, &slots));
        }
        least.reduce_min()
    }

    /// As `least`, for a range that is mostly short.
    fn least_nearby(simd, column: &WordColumn, slots: Range<usize>) -> u32 {
        let first = slots.start.min(WIDTH - 16);
        if slots.end > first + 16 {
            return simd.least(column, slots);
        }
        (u32x16::from_slice(simd, &column[first..][..16]) | outside(simd, first, &slots)).reduce_min()
    }

    /// The slots that hold `word`.
    fn equal_words(simd, column: &WordColumn, word: u32) -> Slots {
        let low = matches(simd, column, 0, word).saturating_narrow(matches(simd, column, 1, word));
        let high = matches(simd, column, 2, word).saturating_narrow(matches(simd, column, 3, word));
        Slots(low.saturating_narrow(high).simd_lt(0).to_bitmask())
    }

    /// As `open`, for a column of words.
    fn open_words(simd, column: &mut WordColumn, slot: usize) {
        for index in (0..4).rev() {
            let old = quarter(simd, column, index);
            let moved = match index {
                0 => old.slide::<15>(old),
                _ => u32x16::from_slice(simd, &column[16 * index - 1..][..16]),
            };
            let new = numbers_from(simd, 16 * index).simd_gt(slot as i32).select(moved, old);
            column[16 * index..][..16].copy_from_slice(&new.to_array());
        }
    }

    /// As `close`, for a column of words.
    fn close_words(simd, column: &mut WordColumn, slot: usize) {
        for index in 0..4 {
            let old = quarter(simd, column, index);
            let moved = match index {
                3 => old.slide::<1>(old),
                _ => u32x16::from_slice(simd, &column[16 * index + 1..][..16]),
            };
            let new = numbers_from(simd, 16 * index).simd_lt(slot as i32).select(old, moved);
            column[16 * index..][..16].copy_from_slice(&new.to_array());
        }
    }

    /// The sum of the numbers before the slot `end`.
    fn total(simd, column: &WordColumn, end: usize) -> u32 {
        let mut total = u32x16::splat(simd, 0);
        for index in 0..4 {
            total += quarter(simd, column, index) & !outside(simd, 16 * index, &(0..end));
        }
        total.reduce_sum()
    }
}

/// As [`Lanes::equal`], with the instructions that every processor of the target has. Choosing others would take longer.
#[inline]
pub fn equal_on_baseline(column: &ByteColumn, byte: u8) -> Slots {
    if PLAIN || cfg!(feature = "portable") {
        return Plain.equal(column, byte);
    }
    fearless_simd::dispatch!(fearless_simd::Level::baseline(), simd => simd.equal(column, byte))
}

/// A column as a vector. Its bytes are signed, as x86 has no unsigned comparison before AVX-512.
#[inline(always)]
pub fn load<S: Simd>(simd: S, column: &ByteColumn) -> i8x64<S> {
    u8x64::load_array_ref(simd, column).bitcast()
}

/// The slots after `slot`.
#[inline(always)]
fn after<S: Simd>(simd: S, slot: usize) -> mask8x64<S> {
    load(simd, &SLOT_NUMBERS).simd_gt(slot as i8)
}

/// The slots from `slot` on.
#[inline(always)]
fn from<S: Simd>(simd: S, slot: usize) -> mask8x64<S> {
    after(simd, slot.wrapping_sub(1))
}

#[inline(always)]
fn quarter<S: Simd>(simd: S, column: &WordColumn, index: usize) -> u32x16<S> {
    u32x16::from_slice(simd, &column[16 * index..][..16])
}

/// The numbers of sixteen slots.
#[inline(always)]
fn numbers_from<S: Simd>(simd: S, first: usize) -> i32x16<S> {
    i32x16::load_array(simd, [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15]) + first as i32
}

/// All ones for each of sixteen slots that is not in `slots`. A load from a table is quicker than a comparison.
#[inline(always)]
fn outside<S: Simd>(simd: S, first: usize, slots: &Range<usize>) -> u32x16<S> {
    /// Ones, zeros, and ones again.
    static EDGES: [[u32; WIDTH]; 4] = [[u32::MAX; WIDTH], [0; WIDTH], [u32::MAX; WIDTH], [u32::MAX; WIDTH]];
    let edges = &EDGES.as_flattened()[first..];
    let before = &edges[WIDTH.wrapping_sub(slots.start) % (2 * WIDTH)..][..16];
    let after = &edges[WIDTH + WIDTH.wrapping_sub(slots.end) % (2 * WIDTH)..][..16];
    u32x16::from_slice(simd, before) | u32x16::from_slice(simd, after)
}

/// All ones for each slot of the quarter `index` that holds `word`.
#[inline(always)]
fn matches<S: Simd>(simd: S, column: &WordColumn, index: usize, word: u32) -> i32x16<S> {
    quarter(simd, column, index).simd_eq(word).to_vector()
}

/// As [`Lanes::narrow`], as a vector.
#[inline(always)]
pub fn narrow_to_bytes<S: Simd>(simd: S, column: &WordColumn, base: u32) -> i8x64<S> {
    let low = difference(simd, column, 0, base).saturating_narrow(difference(simd, column, 1, base));
    let high = difference(simd, column, 2, base).saturating_narrow(difference(simd, column, 3, base));
    low.saturating_narrow(high)
}

/// A quarter of `column` less `base`. The numbers are first brought near `base`, so that no difference wraps.
#[inline(always)]
fn difference<S: Simd>(simd: S, column: &WordColumn, index: usize, base: u32) -> i32x16<S> {
    let near = quarter(simd, column, index).max(base.saturating_sub(128)).min(base.saturating_add(127));
    (near - base).bitcast()
}

/// The greatest unsigned byte up to each slot.
#[inline(always)]
pub fn running_max<S: Simd>(simd: S, lanes: i8x64<S>) -> i8x64<S> {
    let zero = u8x64::splat(simd, 0);
    let mut most = lanes.to_bytes();
    most = most.max(zero.slide_within_blocks::<15>(most));
    most = most.max(zero.slide_within_blocks::<14>(most));
    most = most.max(zero.slide_within_blocks::<12>(most));
    most = most.max(zero.slide_within_blocks::<8>(most));
    // Those shifts stay within groups of 16 bytes, so the last byte of each group is passed on to the later ones.
    let last = most.swizzle_dyn_within_blocks(u8x64::splat(simd, 15));
    let previous = zero.slide::<48>(last);
    most.max(previous).max(zero.slide::<32>(last.max(previous))).bitcast()
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn slots_where(test: impl Fn(usize) -> bool) -> Slots {
        Slots((0..WIDTH).filter(|&slot| test(slot)).map(|slot| 1 << slot).sum())
    }

    fn column<T: std::fmt::Debug>(values: impl Strategy<Value = T>) -> impl Strategy<Value = [T; WIDTH]> {
        prop::array::uniform(values)
    }

    proptest! {
        #![proptest_config(crate::seeded(256))]

        #[test]
        fn kernels_on_words_agree_with_loops(
            words in column(prop_oneof![0..300u32, any::<u32>(), u32::MAX - 300..]),
            (start, end, pick) in (0..=WIDTH, 0..=WIDTH, 0..WIDTH),
        ) {
            for lanes in Vectors::all() {
                let base = words[pick];
                let narrowed = words.map(|word| (i64::from(word) - i64::from(base)).clamp(-128, 127) as u8);
                assert_eq!(lanes.narrow(&words, base), narrowed);
                assert_eq!(lanes.below(&words, base), slots_where(|slot| words[slot] < base));
                assert_eq!(lanes.least(&words, start..end), (start..end).map(|slot| words[slot]).min().unwrap_or(u32::MAX));
                assert_eq!(lanes.least_nearby(&words, start..end), lanes.least(&words, start..end));
                assert_eq!(lanes.equal_words(&words, base), slots_where(|slot| words[slot] == base));
                let mut changed = words;
                lanes.open_words(&mut changed, pick);
                assert_eq!((&changed[..=pick], &changed[pick + 1..]), (&words[..=pick], &words[pick..WIDTH - 1]));
                lanes.close_words(&mut changed, pick);
                assert_eq!(changed[..WIDTH - 1], words[..WIDTH - 1]);
                assert_eq!(lanes.total(&words, end), words[..end].iter().fold(0, |sum: u32, &word| sum.wrapping_add(word)));
            }
        }

        #[test]
        fn kernels_on_bytes_agree_with_loops(
            bytes in column(prop_oneof![126..130u8, any::<u8>()]),
            ends in column(0..WIDTH as u8),
            (start, end, pick) in (0..=WIDTH, 0..=WIDTH, 0..WIDTH),
        ) {
            for lanes in Vectors::all() {
                let byte = bytes[pick];
                assert_eq!(lanes.equal(&bytes, byte), slots_where(|slot| bytes[slot] == byte));
                assert_eq!(lanes.greater(&bytes, byte as i8), slots_where(|slot| bytes[slot] as i8 > byte as i8));
                assert_eq!(lanes.least_byte(&bytes, start..end), (start..end).map(|slot| bytes[slot]).min().unwrap_or(255));

                let weights = std::array::from_fn(|index| u32::from(ends[index]) * 0x0301_0107);
                assert_eq!(lanes.weigh(&bytes, &weights), Plain.weigh(&bytes, &weights));

                let mut changed = bytes;
                lanes.open(&mut changed, pick);
                assert_eq!((&changed[..=pick], &changed[pick + 1..]), (&bytes[..=pick], &bytes[pick..WIDTH - 1]));
                lanes.close(&mut changed, pick);
                assert_eq!(changed[..WIDTH - 1], bytes[..WIDTH - 1]);

                let end_of = |slot: usize| (slot + 1..end).find(|&next| bytes[next] as i8 <= bytes[slot] as i8).unwrap_or(end);
                lanes.find_ends(&mut changed, &bytes, end);
                assert!((0..end).all(|slot| usize::from(changed[slot]) == end_of(slot)));

                let is_after = |slot: usize| usize::from(ends[slot]) > pick;
                let inside = start.min(pick);
                let opened = |slot: usize| match slot {
                    _ if slot > pick => ends[slot - 1] + 1,
                    _ => ends[slot] + u8::from((slot..ends[slot].into()).contains(&inside)),
                };
                let [mut later, mut sooner] = [ends; 2];
                lanes.open_ends(&mut later, pick, inside);
                lanes.advance(&mut sooner, pick);
                assert_eq!(later, std::array::from_fn(opened));
                assert_eq!(sooner, std::array::from_fn(|slot| ends[slot] - u8::from(is_after(slot))));
            }
        }
    }
}
