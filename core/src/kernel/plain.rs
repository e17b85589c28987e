//! The kernels without vectors: for processors that have none, and for builds without optimisation, as of a user's tests.
//!
//! In such a build each vector operation is a dozen calls, and so is each step of an iterator. So this code has `while`
//! loops, and takes bytes eight at a time where it can.

use std::ops::Range;

use super::{ByteColumn, Lanes, Slots, WIDTH, WordColumn};

/// Stands for no instruction set.
#[derive(Clone, Copy)]
pub struct Plain;

/// Runs `$body` for each slot from `$start` up to `$end`.
macro_rules! for_slots {
    ($slot:ident in $start:expr, $end:expr => $body:expr) => {
        let mut $slot = $start;
        while $slot < $end {
            $body;
            $slot += 1;
        }
    };
}

/// A one in each byte.
const ONES: u64 = 0x0101_0101_0101_0101;
/// The highest bit of each byte.
const HIGH: u64 = 0x80 * ONES;

/// The slots for which `$test`, on eight bytes at a time, sets the highest bit.
macro_rules! slots_where {
    ($column:ident, |$word:ident| $test:expr) => {{
        let (words, _) = $column.as_chunks::<8>();
        let mut slots = 0;
        for_slots!(index in 0, WIDTH / 8 => {
            let $word = u64::from_le_bytes(words[index]);
            // The product gathers the eight bits in its highest byte.
            slots |= (($test & HIGH) >> 7).wrapping_mul(0x0102_0408_1020_4080) >> 56 << (8 * index)
        });
        Slots(slots)
    }};
}

impl Lanes for Plain {
    #[inline]
    fn equal(self, column: &ByteColumn, byte: u8) -> Slots {
        let wanted = byte as u64 * ONES;
        slots_where!(column, |word| !((((word ^ wanted) & !HIGH) + !HIGH) | (word ^ wanted)))
    }

    #[inline]
    fn greater(self, column: &ByteColumn, byte: i8) -> Slots {
        // The sum reaches the highest bit if the seven low bits are greater. That decides where the signs are the same.
        let complement = (0x7F - (byte & 0x7F) as u64) * ONES;
        if byte < 0 {
            slots_where!(column, |word| ((word & !HIGH) + complement) | !word)
        } else {
            slots_where!(column, |word| ((word & !HIGH) + complement) & !word)
        }
    }

    #[inline]
    fn least_byte(self, column: &ByteColumn, slots: Range<usize>) -> u8 {
        let mut least = u8::MAX;
        for_slots!(slot in slots.start, slots.end => least = if column[slot] < least { column[slot] } else { least });
        least
    }

    #[inline]
    fn open(self, column: &mut ByteColumn, slot: usize) {
        column.copy_within(slot..WIDTH - 1, slot + 1);
    }

    #[inline]
    fn close(self, column: &mut ByteColumn, slot: usize) {
        column.copy_within(slot + 1.., slot);
    }

    #[inline]
    fn find_ends(self, ends: &mut ByteColumn, depths: &ByteColumn, len: usize) {
        let mut slot = len;
        while slot > 0 {
            let mut end = slot;
            slot -= 1;
            while end < len && depths[end] as i8 > depths[slot] as i8 {
                end = ends[end] as usize;
            }
            ends[slot] = end as u8;
        }
    }

    #[inline]
    fn open_ends(self, ends: &mut ByteColumn, slot: usize, inside: usize) {
        self.open(ends, slot);
        let [opened, inside] = [slot as u8, inside as u8];
        for_slots!(slot in 0, WIDTH => {
            let grows = (slot as u8 > opened) | (slot as u8 <= inside) & (ends[slot] > inside);
            ends[slot] = (ends[slot] as u32 + grows as u32) as u8
        });
    }

    #[inline]
    fn advance(self, ends: &mut ByteColumn, slot: usize) {
        let gone = slot as i8;
        for_slots!(slot in 0, WIDTH => ends[slot] -= (ends[slot] as i8 > gone) as u8);
    }

    #[inline]
    fn weigh(self, bytes: &ByteColumn, weights: &[u32; 16]) -> u32 {
        let (numbers, _) = bytes.as_chunks();
        let mut sum = 0u32;
        for_slots!(index in 0, 16 => sum = sum.wrapping_add(u32::from_ne_bytes(numbers[index]).wrapping_mul(weights[index])));
        sum
    }

    #[inline]
    fn narrow(self, column: &WordColumn, base: u32) -> ByteColumn {
        let [low, high] = [base.saturating_sub(128), base.saturating_add(127)];
        let mut bytes = [0; WIDTH];
        for_slots!(slot in 0, WIDTH => {
            let near = if column[slot] < low { low } else if column[slot] > high { high } else { column[slot] };
            bytes[slot] = (near as i64 - base as i64) as u8
        });
        bytes
    }

    #[inline]
    fn below(self, column: &WordColumn, limit: u32) -> Slots {
        let mut slots = 0;
        for_slots!(slot in 0, WIDTH => slots |= ((column[slot] < limit) as u64) << slot);
        Slots(slots)
    }

    #[inline]
    fn least(self, column: &WordColumn, slots: Range<usize>) -> u32 {
        let mut least = u32::MAX;
        for_slots!(slot in slots.start, slots.end => least = if column[slot] < least { column[slot] } else { least });
        least
    }

    #[inline]
    fn least_nearby(self, column: &WordColumn, slots: Range<usize>) -> u32 {
        self.least(column, slots)
    }

    #[inline]
    fn equal_words(self, column: &WordColumn, word: u32) -> Slots {
        let mut slots = 0;
        for_slots!(slot in 0, WIDTH => slots |= ((column[slot] == word) as u64) << slot);
        Slots(slots)
    }

    #[inline]
    fn open_words(self, column: &mut WordColumn, slot: usize) {
        column.copy_within(slot..WIDTH - 1, slot + 1);
    }

    #[inline]
    fn close_words(self, column: &mut WordColumn, slot: usize) {
        column.copy_within(slot + 1.., slot);
    }

    #[inline]
    fn total(self, column: &WordColumn, end: usize) -> u32 {
        let mut total = 0;
        for_slots!(slot in 0, end => total += column[slot] as u64);
        total as u32
    }
}

/// The length of the longest common prefix, which is at least `from`.
///
/// Long stretches go to `memcmp`, which is always optimised.
pub fn common_prefix<T: PartialEq>(a: &[T], b: &[T], from: usize) -> usize {
    let len = if a.len() < b.len() { a.len() } else { b.len() };
    let mut at = if from < len { from } else { len };
    let mut stretch = 512;
    while stretch > 1 {
        while at + stretch <= len && a[at..at + stretch] == b[at..at + stretch] {
            at += stretch;
        }
        stretch /= 32;
    }
    while at < len && a[at] == b[at] {
        at += 1;
    }
    at
}
