//! A hash of a key, by which a lookup finds it in its leaf without a search.

use fearless_simd::prelude::*;

use crate::kernel::{BLOCK, Lanes, Plain, Tail, Vectors, load_block};
use crate::with_vectors;

/// 2^64 over the golden ratio.
const GOLDEN: u64 = 0x9E37_79B9_7F4A_7C15;

/// Odd numbers without a pattern: the high halves of the powers of `GOLDEN`.
const WEIGHTS: [u32; 16] = {
    let mut weights = [0; 16];
    let mut index = 0;
    while index < weights.len() {
        weights[index] = (GOLDEN.wrapping_pow(index as u32 + 1) >> 32) as u32 | 1;
        index += 1;
    }
    weights
};

/// Two bytes that depend on the length of a key and on its tail. The first is never 0, which marks a free cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fingerprint([u8; 2]);

impl Fingerprint {
    pub fn of(vectors: Vectors, digits: &[u8]) -> Self {
        let start = Tail::start(digits.len());
        with_vectors!(vectors, simd => Self::of_tail(simd, &load_block(simd, digits, start).to_array(), digits.len()), else {
            let mut tail = [0; BLOCK];
            tail[..digits.len() - start].copy_from_slice(&digits[start..]);
            Self::of_tail(Plain, &tail, digits.len())
        })
    }

    /// The fingerprint of a key of `len` digits that has this `tail`.
    #[inline(always)]
    pub fn of_tail(lanes: impl Lanes, tail: &[u8; BLOCK], len: usize) -> Self {
        let hash = (lanes.weigh(tail, &WEIGHTS) as u64).wrapping_add(len as u64).wrapping_mul(GOLDEN);
        Self::of_bytes([(hash >> 48) as u8, (hash >> 56) as u8])
    }

    #[inline(always)]
    pub fn of_bytes([first, second]: [u8; 2]) -> Self {
        Self([first | 1, second])
    }

    #[inline(always)]
    pub fn bytes(self) -> [u8; 2] {
        self.0
    }
}
