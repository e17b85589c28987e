//! The first position at which two slices of integers differ.

use std::cmp::Ordering;

use fearless_simd::prelude::*;

use super::{PLAIN, plain, prefetch, prefetch_lines};
use crate::steps;

/// How many bytes ahead a long comparison prefetches.
const AHEAD: usize = 512;

/// Where two sequences part, and how the first compares with the second.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Mismatch {
    /// The length of the longest common prefix.
    pub lcp: usize,
    /// The order of the first against the second.
    pub order: Ordering,
}

/// Up to this many bytes, choosing an instruction set costs more than it saves.
const SHORT: usize = 96;

/// Compares two strings of bytes, given that the first `from` are the same.
#[inline(always)]
pub fn compare_bytes(a: &[u8], b: &[u8], from: usize) -> Mismatch {
    let len = a.len().min(b.len());
    let x = &a[..len];
    let y = &b[..len];
    let from = from.min(len);
    let found = match len {
        _ if PLAIN || len - from > SHORT => {
            let at = u8::common_prefix(x, y, from);
            (at < len).then(|| Mismatch { lcp: at, order: x[at].cmp(&y[at]) })
        }
        8.. => differing_word::<8>(x, y, from),
        4.. => differing_word::<4>(x, y, from),
        _ => (from..len).find(|&at| x[at] != y[at]).map(|at| Mismatch { lcp: at, order: x[at].cmp(&y[at]) }),
    };
    let found = found.unwrap_or(Mismatch { lcp: len, order: a.len().cmp(&b.len()) });
    steps::read(found.lcp.saturating_sub(from) + 1);
    found
}

/// The first difference between two strings of one length, at least `N`, read `N` bytes at a time.
#[inline(always)]
fn differing_word<const N: usize>(a: &[u8], b: &[u8], mut at: usize) -> Option<Mismatch> {
    let word = |bytes: &[u8], at: usize| {
        let mut word = [0; 8];
        word[..N].copy_from_slice(&bytes[at..at + N]);
        u64::from_be_bytes(word)
    };
    let last = a.len() - N;
    loop {
        // The last word overlaps the one before it, so no tail is left over.
        let start = at.min(last);
        let x = word(a, start);
        let y = word(b, start);
        if x != y {
            return Some(Mismatch { lcp: start + (x ^ y).leading_zeros() as usize / 8, order: x.cmp(&y) });
        }
        if start == last {
            return None;
        }
        at += N;
    }
}

/// An integer whose slices are compared a vector at a time.
pub trait Word: Copy + Ord {
    /// The length of the longest common prefix of `a` and `b`, which is at least `from`.
    fn common_prefix(a: &[Self], b: &[Self], from: usize) -> usize;
}

/// The length of the common prefix, which is at least `from`. It skips two vectors at a time, and then looks for the
/// difference in single ones.
#[inline(always)]
fn common_prefix<S: Simd, V: SimdBase<S>>(simd: S, a: &[V::Element], b: &[V::Element], from: usize) -> usize
where
    V::Element: PartialEq,
{
    let len = a.len().min(b.len());
    let a = &a[..len];
    let b = &b[..len];
    let Some(last) = len.checked_sub(V::LEN) else {
        return (from..len).find(|&at| a[at] != b[at]).unwrap_or(len);
    };
    let mut at = from.min(len);
    if size_of_val(&a[at..]) > AHEAD / 2 {
        for start in [a[at..].as_ptr(), b[at..].as_ptr()] {
            prefetch_lines(start.cast(), 0..AHEAD);
        }
    }
    for (x, y) in a[at..].chunks_exact(2 * V::LEN).zip(b[at..].chunks_exact(2 * V::LEN)) {
        prefetch(x.as_ptr().wrapping_byte_add(AHEAD));
        prefetch(y.as_ptr().wrapping_byte_add(AHEAD));
        let same =
            |half: usize| V::from_slice(simd, &x[half..][..V::LEN]).simd_eq(V::from_slice(simd, &y[half..][..V::LEN]));
        if (same(0) & same(V::LEN)).any_false() {
            break;
        }
        at += 2 * V::LEN;
    }
    loop {
        // The last vector overlaps the one before it, so no tail is left over.
        let start = at.min(last);
        let x = V::from_slice(simd, &a[start..start + V::LEN]);
        let same = x.simd_eq(V::from_slice(simd, &b[start..start + V::LEN]));
        if same.any_false() {
            return start + same.to_bitmask().trailing_ones() as usize;
        }
        if start == last {
            return len;
        }
        at += V::LEN;
    }
}

macro_rules! words {
    ($($word:ident by $vector:ident),*) => {$(
        impl Word for $word {
            fn common_prefix(a: &[Self], b: &[Self], from: usize) -> usize {
                if PLAIN || cfg!(feature = "portable") {
                    return plain::common_prefix(a, b, from);
                }
                fearless_simd::dispatch!(fearless_simd::Level::new(), simd => common_prefix::<_, fearless_simd::$vector<_>>(simd, a, b, from))
            }
        }
    )*};
}

words!(u8 by u8x32, u16 by u16x16, u32 by u32x8);

#[cfg(test)]
mod tests {
    use fearless_simd::{u8x32, u16x16, u32x8};

    use super::*;
    use crate::kernel::Vectors;
    use crate::with_vectors;

    macro_rules! check {
        ($word:ident, $vector:ident) => {
            for len in (0..100).chain([511, 512, 1100]) {
                for at in 0..=len {
                    let a = vec![7 as $word; len];
                    let mut b = vec![7; len + 1];
                    b[at] ^= 1 << ($word::BITS - 1);
                    assert_eq!($word::common_prefix(&b, &a, at / 2), at);
                    assert_eq!(plain::common_prefix(&b, &a, at / 2), at);
                    for vectors in Vectors::all() {
                        let [a, b] = [&a, &b];
                        with_vectors!(vectors, simd => assert_eq!(common_prefix::<_, $vector<_>>(simd, a, b, 0), at), else {});
                    }
                }
            }
        };
    }

    #[test]
    fn finds_a_difference_at_every_position_of_every_length() {
        check!(u8, u8x32);
        check!(u16, u16x16);
        check!(u32, u32x8);
    }

    #[test]
    fn bytes_compare_as_slices_do() {
        for len in 0..2 * SHORT {
            for (at, from) in (0..=len).flat_map(|at| [(at, 0), (at, at)]) {
                let (a, mut b) = (vec![7; len], vec![7; len + 1]);
                b[at] = if at % 2 == 0 { 200 } else { 0 };
                assert_eq!(compare_bytes(&a, &b, from), Mismatch { lcp: at, order: a.cmp(&b) });
                assert_eq!(compare_bytes(&a, &a, from), Mismatch { lcp: len, order: Ordering::Equal });
            }
        }
    }
}
