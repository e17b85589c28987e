//! Keys of small integers, seen as bytes that sort the same way.

use castaway::cast;

use super::Mismatch;
use crate::kernel::{WIDTH, Word, prefetch, prefetch_all};

/// The big-endian bytes of a key. With them a search can settle comparisons without reading keys.
#[derive(Clone, Copy)]
pub enum Digits<'a> {
    /// One digit a symbol.
    Bytes(&'a [u8]),
    /// Two digits a symbol.
    Shorts(&'a [u16]),
    /// Four digits a symbol.
    Words(&'a [u32]),
    /// One symbol: the first so many of these digits. The rest are zero.
    Integer([u8; 16], u8),
}

impl<'a> Digits<'a> {
    /// The digits of `symbols`, if they are `u8`, `u16` or `u32`.
    #[inline(always)]
    pub fn of<T>(symbols: &'a [T]) -> Option<Self> {
        let bytes = cast!(symbols, &[u8]).map(Self::Bytes);
        let shorts = cast!(symbols, &[u16]).map(Self::Shorts);
        let words = cast!(symbols, &[u32]).map(Self::Words);
        bytes.ok().or(shorts.ok()).or(words.ok())
    }

    /// The number of digits in one symbol.
    #[inline(always)]
    pub(crate) fn width(self) -> usize {
        match self {
            Self::Bytes(_) => 1,
            Self::Shorts(_) => 2,
            Self::Words(_) => 4,
            Self::Integer(_, len) => len.into(),
        }
    }

    #[inline(always)]
    pub(crate) fn len(self) -> usize {
        match self {
            Self::Bytes(bytes) => bytes.len(),
            Self::Shorts(shorts) => size_of_val(shorts),
            Self::Words(words) => size_of_val(words),
            Self::Integer(_, len) => len.into(),
        }
    }

    /// The digit at `at`, unless the key ends before it.
    #[inline(always)]
    pub(crate) fn get(self, at: usize) -> Option<u8> {
        match self {
            Self::Bytes(bytes) => bytes.get(at).copied(),
            Self::Shorts(shorts) => shorts.get(at / 2).map(|short| short.to_be_bytes()[at % 2]),
            Self::Words(words) => words.get(at / 4).map(|word| word.to_be_bytes()[at % 4]),
            Self::Integer(bytes, len) => bytes[..len.into()].get(at).copied(),
        }
    }

    /// The digits from `at` on, with zeros past the end.
    #[inline(always)]
    pub(crate) fn window(self, at: usize) -> [u8; WIDTH] {
        match self {
            Self::Bytes(bytes) => zero_filled(bytes.get(at..).unwrap_or_default()),
            Self::Shorts(shorts) => spelled(shorts, at, u16::to_be_bytes),
            Self::Words(words) => spelled(words, at, u32::to_be_bytes),
            Self::Integer(bytes, _) => {
                let shift = 8 * at.min(16) as u32;
                zero_filled(&u128::from_be_bytes(bytes).unbounded_shl(shift).to_be_bytes())
            }
        }
    }

    /// Compares with `other`, given that the first `from` digits are the same.
    #[inline(always)]
    pub(crate) fn mismatch(self, other: Self, from: usize) -> Mismatch {
        match (self, other) {
            (Self::Bytes(a), Self::Bytes(b)) => word_mismatch(a, b, from),
            (Self::Shorts(a), Self::Shorts(b)) => word_mismatch(a, b, from),
            (Self::Words(a), Self::Words(b)) => word_mismatch(a, b, from),
            (Self::Integer(a, len), Self::Integer(b, _)) => {
                let (a, b) = (u128::from_be_bytes(a), u128::from_be_bytes(b));
                let lcp = ((a ^ b).leading_zeros() as usize / 8).min(len.into());
                Mismatch { lcp, order: a.cmp(&b) }
            }
            _ => panic!("keys of one type have symbols of different types"),
        }
    }

    /// Whether `other`, which shares `from` digits, is the same key. Over a long way `memcmp` is
    /// the slower, as it does not prefetch.
    #[inline(always)]
    pub(crate) fn same(self, other: Self, from: usize) -> bool {
        match (self, other) {
            (Self::Bytes(a), Self::Bytes(b)) if a.len() < from + 256 => a.get(from..) == b.get(from..),
            _ => self.len() == other.len() && self.mismatch(other, from).order.is_eq(),
        }
    }

    /// Starts loading the digits from `at` on, up to `lines` cache lines, and the last digit.
    #[inline(always)]
    pub(crate) fn prefetch(self, at: usize, lines: usize) {
        #[inline(always)]
        fn of<T>(symbols: &[T], at: usize, lines: usize) {
            prefetch_all(symbols.get(at / size_of::<T>()..).unwrap_or_default(), lines);
            prefetch(symbols.as_ptr_range().end.wrapping_sub(1));
        }
        match self {
            Self::Bytes(bytes) => of(bytes, at, lines),
            Self::Shorts(shorts) => of(shorts, at, lines),
            Self::Words(words) => of(words, at, lines),
            Self::Integer(..) => {}
        }
    }

    /// Where the digits are in memory, or 0 if they are a copy.
    #[inline(always)]
    pub(crate) fn address(self) -> usize {
        match self {
            Self::Bytes(bytes) => bytes.as_ptr().addr(),
            Self::Shorts(shorts) => shorts.as_ptr().addr(),
            Self::Words(words) => words.as_ptr().addr(),
            Self::Integer(..) => 0,
        }
    }

    /// A hash of the length and a few digits, which tells most neighbours apart in O(1).
    #[inline(always)]
    pub(crate) fn fingerprint(self) -> u8 {
        let (last, middle) = match self {
            Self::Bytes(bytes) => samples(bytes),
            Self::Shorts(shorts) => samples(shorts),
            Self::Words(words) => samples(words),
            Self::Integer(bytes, _) => {
                let value = u128::from_le_bytes(bytes);
                (value as u64, (value >> 64) as u64)
            }
        };
        const ODD: u64 = 0x9E37_79B9_7F4A_7C15;
        let mixed = (middle ^ self.len() as u64).wrapping_mul(ODD).rotate_left(32) ^ last;
        (mixed.wrapping_mul(ODD) >> 56) as u8
    }
}

/// The last eight bytes of `symbols` and the middle eight, or a few symbols if there are fewer.
#[inline(always)]
fn samples<T: Word>(symbols: &[T]) -> (u64, u64) {
    let (count, bits) = (8 / size_of::<T>(), 8 * size_of::<T>());
    let pack = |part: &[T]| part.iter().rfold(0, |word, &symbol| word << bits | u64::from(symbol.into()));
    match (symbols.len().checked_sub(count), symbols) {
        (Some(last), _) => (pack(&symbols[last..][..count]), pack(&symbols[last / 2..][..count])),
        (None, [.., y, z]) => (pack(&[*y, *z]), pack(&[symbols[symbols.len() / 2 - 1]])),
        (None, _) => (pack(symbols), 0),
    }
}

#[inline(always)]
fn zero_filled(bytes: &[u8]) -> [u8; WIDTH] {
    bytes.first_chunk().copied().unwrap_or_else(|| {
        let mut window = [0; WIDTH];
        window[..bytes.len()].copy_from_slice(bytes);
        window
    })
}

#[inline(always)]
fn spelled<T: Copy, const N: usize>(symbols: &[T], at: usize, spell: fn(T) -> [u8; N]) -> [u8; WIDTH] {
    let mut digits = [0; WIDTH + 4];
    let rest = symbols.get(at / N..).unwrap_or_default();
    for (digits, &symbol) in digits.as_chunks_mut::<N>().0.iter_mut().zip(rest) {
        *digits = spell(symbol);
    }
    zero_filled(&digits[at % N..])
}

#[inline(always)]
fn word_mismatch<T: Word>(a: &[T], b: &[T], from: usize) -> Mismatch {
    let width = size_of::<T>();
    let at = T::common_prefix(a, b, from / width);
    match (a.get(at), b.get(at)) {
        (Some(&x), Some(&y)) => {
            let same = if width == 1 { 0 } else { (x.into() ^ y.into()).leading_zeros() as usize / 8 + width - 4 };
            Mismatch { lcp: at * width + same, order: x.cmp(&y) }
        }
        _ => Mismatch { lcp: at * width, order: a.len().cmp(&b.len()) },
    }
}

/// The digits of a query, with a padded copy of their end so that any window is a single load.
#[derive(Clone, Copy)]
pub struct Padded<'a> {
    pub(crate) digits: Digits<'a>,
    pub(crate) tail: &'a [u8; 2 * WIDTH],
}

impl<'a> Padded<'a> {
    /// `tail` is zeroed room for the copy.
    #[inline(always)]
    pub(crate) fn new(digits: Digits<'a>, tail: &'a mut [u8; 2 * WIDTH]) -> Self {
        if let Digits::Bytes(bytes) = digits {
            match bytes.last_chunk::<WIDTH>() {
                Some(end) => tail[..WIDTH].copy_from_slice(end),
                None => tail[WIDTH - bytes.len()..WIDTH].copy_from_slice(bytes),
            }
        }
        Self { digits, tail }
    }

    /// The digit at `at`, or zero past the end.
    #[inline(always)]
    pub(crate) fn digit(self, at: usize) -> u8 {
        self.digits.get(at).unwrap_or(0)
    }

    /// The digits from `at` on, with zeros past the end. Those of wide symbols are put in `spelled`.
    #[inline(always)]
    pub(crate) fn window(self, at: usize, spelled: &'a mut [u8; WIDTH]) -> &'a [u8; WIDTH] {
        let Digits::Bytes(bytes) = self.digits else {
            *spelled = self.digits.window(at);
            return spelled;
        };
        let rest = &bytes[at.min(bytes.len())..];
        let padded = &self.tail[WIDTH - rest.len().min(WIDTH)..];
        std::hint::select_unpredictable(rest.len() >= WIDTH, rest, padded).first_chunk().unwrap_or(spelled)
    }
}
