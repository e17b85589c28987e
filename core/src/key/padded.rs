//! A query whose digits can be loaded a vector at a time from any offset, without a branch.

use crate::key::EXCERPT;

/// The digits of a query, with a padded copy of their end.
///
/// ```text
///   digits   /usr/share/doc/libexample-dev/changelog.gz
///   tail               doc/libexample-dev/changelog.gz0000…0
/// ```
#[derive(Clone, Copy)]
pub struct Padded<'a> {
    digits: &'a [u8],
    /// The last `EXCERPT` digits, aligned to its middle, and then zeros.
    tail: &'a [u8; 2 * EXCERPT],
}

impl<'a> Padded<'a> {
    pub(crate) const EMPTY: Self = Self { digits: &[], tail: &[0; _] };

    /// `tail` is zeroed room for the copy.
    #[inline(always)]
    pub(crate) fn new(digits: &'a [u8], tail: &'a mut [u8; 2 * EXCERPT]) -> Self {
        match digits.last_chunk::<EXCERPT>() {
            Some(end) => *tail.first_chunk_mut().expect("half of it") = *end,
            None => copy_short(digits, &mut tail[EXCERPT - digits.len()..EXCERPT]),
        }
        Self { digits, tail }
    }

    /// The digits from `at` on, with zeros past the end.
    #[inline(always)]
    pub(crate) fn window(self, at: usize) -> &'a [u8; EXCERPT] {
        let rest = &self.digits[at.min(self.digits.len())..];
        let padded = &self.tail[EXCERPT - rest.len().min(EXCERPT)..];
        std::hint::select_unpredictable(rest.len() >= EXCERPT, rest, padded).first_chunk().unwrap_or(&[0; EXCERPT])
    }
}

/// Copies fewer than 32 bytes as two overlapping halves, which is quicker than a call of `memcpy`.
#[inline(always)]
pub(super) fn copy_short(source: &[u8], target: &mut [u8]) {
    #[inline(always)]
    fn halves<const N: usize>(source: &[u8], target: &mut [u8]) -> Option<()> {
        *target.first_chunk_mut::<N>()? = *source.first_chunk()?;
        *target.last_chunk_mut::<N>()? = *source.last_chunk()?;
        Some(())
    }
    _ = match source.len() {
        16.. => halves::<16>(source, target),
        8.. => halves::<8>(source, target),
        4.. => halves::<4>(source, target),
        2.. => halves::<2>(source, target),
        _ => halves::<1>(source, target),
    };
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_window_has_the_digits_and_then_zeros() {
        for len in 0..100 {
            let (digits, tail) = (Vec::from_iter(1..=len), &mut [0; _]);
            let padded = Padded::new(&digits, tail);
            for at in (0..140).chain([usize::MAX]) {
                let expected = digits.iter().skip(at).chain(std::iter::repeat(&0)).take(EXCERPT);
                assert!(padded.window(at).iter().eq(expected));
            }
        }
        assert_eq!(Padded::EMPTY.window(3), &[0; EXCERPT]);
    }
}
