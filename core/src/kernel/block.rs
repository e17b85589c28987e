//! Reading a *block* of 64 bytes of a string without leaving it, and with no branch on its length unless that is under
//! four. A block has zeros past the end of its string.
//!
//! AVX2 and AVX-512 have masked loads for that. Elsewhere each 16 bytes that lie wholly within the string are loaded as
//! they are, and for any others the *address* is switched to zeros. The 16 that the string ends in are put together from
//! groups of four, which are moved back until they fit, and a shuffle undoes the overlap.

#![allow(unsafe_code)]

use std::hint::select_unpredictable;
use std::mem::MaybeUninit;

use fearless_simd::prelude::*;
use fearless_simd::{u8x16, u8x64, u32x4};

use super::compare_bytes;
use crate::steps;

/// The number of bytes in a block.
pub const BLOCK: usize = 64;

/// The blocks of a query start at multiples of this. Each load from its tail is then served by one pending store, and
/// need not wait until the operation before has ended.
pub const STEP: usize = 16;

pub type Block<S> = u8x64<S>;

/// The block of `bytes` from `from` on, or from their end if that comes first.
#[inline(always)]
pub fn load_block<S: Simd>(simd: S, bytes: &[u8], from: usize) -> Block<S> {
    // SAFETY: It has just been clamped.
    unsafe { load_block_within(simd, bytes, from.min(bytes.len())) }
}

/// # Safety
///
/// `from` is at most the length of `bytes`.
#[inline(always)]
unsafe fn load_block_within<S: Simd>(simd: S, bytes: &[u8], from: usize) -> Block<S> {
    // SAFETY: The caller promises it.
    unsafe { std::hint::assert_unchecked(from <= bytes.len()) };
    #[cfg(target_arch = "x86_64")]
    if let Some(block) = load_masked(simd, bytes, from) {
        return block;
    }
    /// Zeros, but for the fifth part.
    static ONE_PART: [[u8; 16]; 8] = [[0; 16], [0; 16], [0; 16], [0; 16], [255; 16], [0; 16], [0; 16], [0; 16]];
    let rest = bytes.len() - from;
    let whole = (rest / 16).min(4);
    let end = last_part(simd, bytes, rest % 16);
    let mut parts = [end; 4];
    for (index, part) in parts.iter_mut().enumerate() {
        let inside = bytes.as_ptr().wrapping_add(from + 16 * index).cast::<[u8; 16]>();
        // SAFETY: The first `whole` parts from `from` on lie within `bytes`.
        let source = unsafe { &*select_unpredictable(index < whole, inside, &ONE_PART[0]) };
        *part = u8x16::load_array_ref(simd, source) | end & u8x16::load_array_ref(simd, &ONE_PART[4 - whole + index]);
    }
    parts[0].combine(parts[1]).combine(parts[2].combine(parts[3]))
}

/// [`load_block`] on the instruction sets that have masked loads. The choice is gone once `S` is known.
#[cfg(target_arch = "x86_64")]
#[inline(always)]
fn load_masked<S: Simd>(simd: S, bytes: &[u8], from: usize) -> Option<Block<S>> {
    use std::arch::x86_64::{
        __m256i, _bzhi_u64, _mm256_and_si256, _mm256_loadu_si256, _mm256_maskload_epi32, _mm256_or_si256,
        _mm256_set1_epi32, _mm512_maskz_loadu_epi8,
    };

    use fearless_simd::{Level, u8x32};

    /// Masks for the whole groups of four bytes, and for the group after them.
    static MASKS: [[i32; 16]; 4] = [[-1; 16], [0; 16], [-1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0], [0; 16]];
    let rest = &bytes[from..];
    let count = rest.len().min(BLOCK);
    match simd.level() {
        // SAFETY: The token proves AVX-512 and BMI2, and the mask covers only bytes of `rest`.
        Level::Avx512(_) => unsafe {
            Some(_mm512_maskz_loadu_epi8(_bzhi_u64(u64::MAX, count as u32), rest.as_ptr().cast()).simd_into(simd))
        },
        // SAFETY: The token proves AVX2, and the masks cover only bytes of `rest`. They start within the first 17
        // numbers of `MASKS`, so the last of the four loads ends within its 64.
        Level::Avx2(_) => unsafe {
            let end = _mm256_set1_epi32((u64::from(last_group(bytes)) << (rest.len() % 4 * 8) >> 32) as i32);
            let masks = MASKS.as_ptr().cast::<i32>().add(16 - count / 4).cast::<__m256i>();
            let mut halves = [u8x32::splat(simd, 0); 2];
            for (index, half) in halves.iter_mut().enumerate() {
                let start = rest.as_ptr().wrapping_add(32 * index);
                let whole = _mm256_maskload_epi32(start.cast(), _mm256_loadu_si256(masks.add(index)));
                let partial = _mm256_and_si256(end, _mm256_loadu_si256(masks.add(index + 2)));
                *half = _mm256_or_si256(whole, partial).simd_into(simd);
            }
            Some(halves[0].combine(halves[1]))
        },
        _ => None,
    }
}

/// The last `count` of `bytes`, which are fewer than 16, and then zeros.
#[inline(always)]
fn last_part<S: Simd>(simd: S, bytes: &[u8], count: usize) -> u8x16<S> {
    /// For each count: whole groups stay, the rest comes from the last group, and an index out of range gives zero.
    static SHUFFLES: [[u8; 16]; 16] = {
        let mut shuffles = [[128; 16]; 16];
        let mut index = 0;
        while index < 256 {
            let count = index / 16;
            let at = index % 16;
            if at < count {
                shuffles[count][at] = (if at / 4 < count / 4 { at } else { at + 16 - count }) as u8;
            }
            index += 1;
        }
        shuffles
    };
    let mut groups = [last_group(bytes).to_le(); 4];
    if let Some(last) = bytes.len().checked_sub(4) {
        for (index, group) in groups[..3].iter_mut().enumerate() {
            let start = last.min(bytes.len() - count + 4 * index);
            // SAFETY: Four bytes from `last` or any earlier place lie within `bytes`.
            *group = unsafe { bytes.as_ptr().add(start).cast::<u32>().read_unaligned() };
        }
    }
    u32x4::load_array(simd, groups).to_bytes().swizzle_dyn_precise(u8x16::load_array_ref(simd, &SHUFFLES[count % 16]))
}

/// The last four of `bytes` as a little-endian number. Zeros stand for any before their start.
#[inline(always)]
fn last_group(bytes: &[u8]) -> u32 {
    match (bytes.last_chunk(), bytes) {
        (Some(&group), _) => u32::from_le_bytes(group),
        (None, []) => 0,
        (None, _) => {
            let last = bytes.len() - 1;
            let placed = |at: usize| u32::from(bytes[at]) << (8 * at);
            (placed(0) | placed(bytes.len() / 2) | placed(last)) << (24 - 8 * last)
        }
    }
}

/// How many bytes two blocks start with in common.
#[inline(always)]
pub fn common_len<S: Simd>(a: Block<S>, b: Block<S>) -> usize {
    a.simd_eq(b).to_bitmask().trailing_ones() as usize
}

/// The byte at `at`, or -1 past the end, without a branch.
#[inline(always)]
pub fn digit_or_end(bytes: &[u8], at: usize) -> i32 {
    let is_inside = at < bytes.len();
    // SAFETY: The pointer into `bytes` is chosen only if it lies within them.
    let byte = unsafe { *select_unpredictable(is_inside, bytes.as_ptr().wrapping_add(at), &0) };
    i32::from(byte) - i32::from(!is_inside)
}

/// The last 48 to 63 bytes of a string, or all if it is shorter, and then zeros.
#[repr(align(64))]
pub struct Tail([[u8; BLOCK]; 2]);

impl Tail {
    /// Where the tail of a string of `len` bytes starts. A block from an earlier multiple of `STEP` lies within it.
    #[inline(always)]
    pub fn start(len: usize) -> usize {
        (len.max(BLOCK - STEP) - (BLOCK - STEP)) / STEP * STEP
    }
}

/// A query, of which many blocks are read. Its tail is copied once, so that each block is then a plain load.
#[derive(Clone, Copy)]
pub struct Blocks<'a, S> {
    simd: S,
    bytes: &'a [u8],
    tail_start: usize,
    tail: &'a Tail,
}

/// One block of a query.
pub struct QueryBlock<'a, S: Simd> {
    pub start: usize,
    pub bytes: &'a [u8; BLOCK],
    pub vector: Block<S>,
}

impl<'a, S: Simd> Blocks<'a, S> {
    /// The blocks of `bytes`, with `room` for the copy of their tail.
    #[inline(always)]
    pub fn new(simd: S, bytes: &'a [u8], room: &'a mut MaybeUninit<Tail>) -> Self {
        let tail_start = Tail::start(bytes.len());
        // SAFETY: A tail starts within its string.
        let block = unsafe { load_block_within(simd, bytes, tail_start) };
        let tail = room.write(Tail([block.to_array(), [0; BLOCK]]));
        Self { simd, bytes, tail_start, tail }
    }

    /// The block at which the tail starts.
    #[inline(always)]
    pub fn tail(self) -> &'a [u8; BLOCK] {
        &self.tail.0[0]
    }

    /// The block that starts at the last multiple of `STEP` up to `position`, or up to the query's end if that comes first.
    #[inline(always)]
    pub fn around(self, position: usize) -> QueryBlock<'a, S> {
        let from = position.min(self.bytes.len()) / STEP * STEP;
        let as_if_whole = std::ptr::from_ref(self.tail).cast::<u8>().wrapping_sub(self.tail_start);
        let origin = select_unpredictable(from < self.tail_start, self.bytes.as_ptr(), as_if_whole);
        // SAFETY: A block from before the tail starts at least `STEP` before it, and so ends within the query. Any other
        // starts within the query's end, and so in the first half of the copy.
        let bytes = unsafe { &*origin.wrapping_add(from).cast::<[u8; BLOCK]>() };
        let vector = match self.simd.level() {
            // A load of 64 bytes from two pending stores would wait, and a masked one from the query is as quick.
            #[cfg(target_arch = "x86_64")]
            // SAFETY: `from` has been clamped.
            fearless_simd::Level::Avx512(_) => unsafe { load_block_within(self.simd, self.bytes, from) },
            _ => Block::load_array_ref(self.simd, bytes),
        };
        QueryBlock { start: from, bytes, vector }
    }

    /// Whether the query is `other`, given that their first `from` bytes are the same.
    #[inline(always)]
    pub fn equals(self, other: &[u8], from: usize) -> bool {
        let simd = self.simd;
        let from = from / STEP * STEP;
        if other.len() != self.bytes.len() {
            return false;
        }
        if self.tail_start > from.saturating_add(BLOCK) {
            return compare_bytes(self.bytes, other, from).order.is_eq();
        }
        steps::read(other.len().saturating_sub(from));
        // What lies before the tail fits in one block. If there is nothing, the tail is compared with itself.
        let fronts = [self.bytes.as_ptr().wrapping_add(from), other.as_ptr().wrapping_add(from)];
        let [ours, theirs] = select_unpredictable(from < self.tail_start, fronts, [self.tail().as_ptr(); 2]);
        // SAFETY: A block from before the tail lies within the query, as in `around`, and `other` is as long.
        let [ours, theirs] = unsafe { [&*ours.cast(), &*theirs.cast()] };
        let fronts_match = Block::load_array_ref(simd, ours).simd_eq(Block::load_array_ref(simd, theirs));
        // SAFETY: The tail starts within the query, and `other` is as long.
        let other_tail = unsafe { load_block_within(simd, other, self.tail_start) };
        let tails_match = Block::load_array_ref(simd, self.tail()).simd_eq(other_tail);
        (fronts_match & tails_match).all_true()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::kernel::Vectors;
    use crate::with_vectors;

    #[inline(always)]
    fn check<S: Simd>(simd: S, bytes: &[u8]) {
        let padded = |from: usize| std::array::from_fn(|at| bytes.get(from + at).copied().unwrap_or(0));
        let room = &mut MaybeUninit::uninit();
        let blocks = Blocks::new(simd, bytes, room);
        for from in 0..bytes.len() + 2 * BLOCK {
            assert_eq!(load_block(simd, bytes, from).to_array(), padded(from));
            let block = blocks.around(from);
            assert_eq!(block.start, from.min(bytes.len()) / STEP * STEP);
            assert_eq!([*block.bytes, block.vector.to_array()], [padded(block.start); 2]);
            assert_eq!(digit_or_end(bytes, from), bytes.get(from).map_or(-1, |&byte| byte.into()));
        }
        assert!(blocks.equals(bytes, 0) && !blocks.equals(&[bytes, &[0]].concat(), 0));
        for at in 0..bytes.len() {
            let mut other = bytes.to_vec();
            other[at] = 0;
            assert!(!blocks.equals(&other, 0) && !blocks.equals(&other, at));
        }
    }

    #[test]
    fn a_block_has_the_bytes_and_then_zeros() {
        for vectors in Vectors::all() {
            for len in 0..200 {
                with_vectors!(vectors, simd => check(simd, &Vec::from_iter(1..=len)), else {});
            }
        }
    }
}
