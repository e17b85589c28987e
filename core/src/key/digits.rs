//! Keys as *digits*: bytes that sort as the keys do, and that a search can compare without the keys.
//!
//! A string is its own digits. Other keys are *encoded* on demand, and never stored that way:
//!
//! ```text
//!   (7u16, "ab", "c")   →   00 07 │ 62 63 00 │ 63
//! ```
//!
//! The digits of each symbol tell where it ends, so one key starts with another exactly if its digits do.

use super::LexKey;
use super::padded::copy_short;
use crate::kernel::{BLOCK, Mismatch, compare_bytes};

/// Takes the digits of a key, in order.
pub trait Encoder {
    /// Whether this encoder needs to know where each symbol ends. If not, a key may give it several symbols as one run.
    const COUNTS_SYMBOLS: bool = false;

    /// Takes `items` as one symbol each, of at most 17 digits.
    fn run<T: Copy, const N: usize>(&mut self, items: &[T], encode: impl Fn(T) -> [u8; N]);

    /// Whether it needs no more digits.
    fn is_done(&self) -> bool;

    /// Starts a symbol that is made of several runs.
    #[inline(always)]
    fn open(&self) -> usize {
        0
    }

    /// Ends the symbol for which [`open`](Self::open) gave `opened`.
    #[inline(always)]
    fn close(&mut self, _opened: usize) {}

    /// Takes one symbol.
    #[inline(always)]
    fn put<const N: usize>(&mut self, digits: [u8; N]) {
        self.run(&[digits], |digits| digits);
    }
}

/// The spare room on each side of a buffer, so that a symbol that lies across its edge can be written whole.
const MARGIN: usize = 16;

/// Writes the digits from `start` up to `end`, and counts the others.
struct RangeWriter<'a> {
    start: usize,
    end: usize,
    room: &'a mut [u8],
    len: usize,
}

impl Encoder for RangeWriter<'_> {
    #[inline(always)]
    fn run<T: Copy, const N: usize>(&mut self, items: &[T], encode: impl Fn(T) -> [u8; N]) {
        let begin = self.len;
        self.len += items.len() * N;
        if self.len > self.start && begin < self.end {
            let first = self.start.saturating_sub(begin) / N;
            let last = items.len().min((self.end - begin).div_ceil(N));
            let (room, _) = self.room[MARGIN + begin + first * N - self.start..].as_chunks_mut();
            encode_all(&items[first..last], &mut room[..last - first], encode);
        }
    }

    #[inline(always)]
    fn is_done(&self) -> bool {
        self.len >= self.end
    }
}

/// Writes the digits of each of `items`, in whole blocks if there are enough. The last block overlaps the one before
/// it.
///
/// The compiler's own vector loop ends with two shorter ones, and the end of each is mispredicted.
#[inline(always)]
fn encode_all<T: Copy, const N: usize>(items: &[T], room: &mut [[u8; N]], encode: impl Fn(T) -> [u8; N]) {
    const BLOCK: usize = 16;
    let Some(last) = items.len().checked_sub(BLOCK) else {
        return room.iter_mut().zip(items).for_each(|(digits, &item)| *digits = encode(item));
    };
    let mut block = |start: usize| {
        let items: [T; BLOCK] = *items[start..].first_chunk().expect("a whole block");
        room[start..start + BLOCK].iter_mut().zip(items).for_each(|(digits, item)| *digits = encode(item));
    };
    let mut start = 0;
    while start < last {
        block(start);
        block(last.min(start + BLOCK));
        start += 2 * BLOCK;
    }
    block(last);
}

/// Counts the whole symbols within the first `limit` digits.
struct Counter {
    limit: usize,
    len: usize,
    symbols: usize,
}

impl Encoder for Counter {
    const COUNTS_SYMBOLS: bool = true;

    #[inline]
    fn run<T: Copy, const N: usize>(&mut self, items: &[T], _: impl Fn(T) -> [u8; N]) {
        self.symbols += items.len().min(self.limit.saturating_sub(self.len) / N);
        self.len += items.len() * N;
    }

    fn is_done(&self) -> bool {
        self.len > self.limit
    }

    fn open(&self) -> usize {
        self.symbols
    }

    fn close(&mut self, opened: usize) {
        self.symbols = opened + usize::from(!self.is_done());
    }
}

/// The number of digits of `key`.
#[inline]
pub fn count_digits<K: LexKey + ?Sized>(key: &K) -> usize {
    key.__bytes().map(<[u8]>::len).unwrap_or_else(|| {
        let mut part = RangeWriter { start: usize::MAX, end: usize::MAX, room: &mut [], len: 0 };
        key.__encode(&mut part, true);
        part.len
    })
}

/// The number of whole symbols within the first `limit` digits of `key`.
#[inline]
pub fn count_symbols<K: LexKey + ?Sized>(key: &K, limit: usize) -> usize {
    let mut counter = Counter { limit, len: 0, symbols: 0 };
    key.__encode(&mut counter, true);
    counter.symbols
}

/// Room to encode a key: `N` bytes on the stack, with the margins, and the heap for more.
///
/// The compiler zeroes up to 256 bytes without calling `memset`.
pub struct Buffer<const N: usize = 256> {
    near: [u8; N],
    far: Vec<u8>,
}

impl<const N: usize> Buffer<N> {
    const CAPACITY: usize = N - 2 * MARGIN;

    #[inline(always)]
    pub fn new() -> Self {
        Self { near: [0; N], far: Vec::new() }
    }

    /// The digits of `key` from `start` on, and `size` of them at most.
    #[inline(always)]
    fn part<'a, K: LexKey + ?Sized>(&'a mut self, key: &'a K, start: usize, size: usize) -> &'a [u8] {
        let Some(bytes) = key.__bytes() else {
            let len = self.write(key, start, size);
            return self.written(size, len);
        };
        let rest = bytes.get(start..).unwrap_or_default();
        &rest[..size.min(rest.len())]
    }

    #[inline]
    fn write<K: LexKey + ?Sized>(&mut self, key: &K, start: usize, size: usize) -> usize {
        let mut room = &mut self.near[..];
        if size > Self::CAPACITY {
            self.far.resize(size + 2 * MARGIN, 0);
            room = &mut self.far;
        }
        let mut part = RangeWriter { start, end: start + size, room, len: 0 };
        key.__encode(&mut part, true);
        part.len.saturating_sub(start).min(size)
    }

    #[inline(always)]
    fn written(&self, size: usize, len: usize) -> &[u8] {
        &(if size > Self::CAPACITY { &self.far } else { &self.near[..] })[MARGIN..][..len]
    }

    /// All digits of `key`, and none if its type has none.
    #[inline(always)]
    pub fn encode<'a, K: LexKey + ?Sized>(&'a mut self, key: &'a K) -> &'a [u8] {
        if let Some(bytes) = key.__bytes() {
            return bytes;
        }
        if !super::form::<K>().has_digits() {
            return &[];
        }
        let mut size = Self::CAPACITY;
        let mut len = self.write(key, 0, Self::CAPACITY);
        if len == size {
            size = count_digits(key);
            len = self.write(key, 0, size);
        }
        self.written(size, len)
    }
}

/// Compares the digits of two keys, given that the first `from` are the same.
#[inline(always)]
pub fn compare_digits<A: LexKey + ?Sized, B: LexKey + ?Sized>(a: &A, b: &B, from: usize) -> Mismatch {
    match (a.__bytes(), b.__bytes()) {
        (Some(a), Some(b)) => compare_bytes(a, b, from),
        _ => compare_in_parts(a, b, from),
    }
}

/// Compares two keys by encoding a part of each at a time. The parts grow, so that no key is encoded much further than
/// it matches, and none is walked many times.
fn compare_in_parts<A: LexKey + ?Sized, B: LexKey + ?Sized>(a: &A, b: &B, mut from: usize) -> Mismatch {
    let ([mut x, mut y], mut size) = ([(); 2].map(|()| Buffer::<{ 64 + 2 * MARGIN }>::new()), 64);
    loop {
        let Mismatch { lcp, order } = compare_bytes(x.part(a, from, size), y.part(b, from, size), 0);
        if lcp < size {
            return Mismatch { lcp: from + lcp, order };
        }
        from += size;
        size *= 4;
    }
}

/// The number of digits in an [`excerpt`].
pub const EXCERPT: usize = 32;

/// The digits of `key` from `from` on, with zeros past its end, and how many of them it has.
#[inline]
pub fn excerpt<K: LexKey + ?Sized>(key: &K, from: usize) -> ([u8; EXCERPT], usize) {
    let mut buffer = Buffer::<{ EXCERPT + 2 * MARGIN }>::new();
    let digits = buffer.part(key, from, EXCERPT);
    let padded = digits.first_chunk().copied().unwrap_or_else(|| {
        let mut padded = [0; EXCERPT];
        copy_short(digits, &mut padded[..digits.len()]);
        padded
    });
    (padded, digits.len())
}

/// Room to encode one block of a key.
pub type BlockRoom = [u8; BLOCK + 2 * MARGIN];

/// Some digits of `key`, and the index among them of the digit at `from`. A block of them follows that, if the key has so
/// many.
#[inline(always)]
pub fn digits_from<'a, K: LexKey + ?Sized>(key: &'a K, from: usize, room: &'a mut BlockRoom) -> (&'a [u8], usize) {
    if let Some(bytes) = key.__bytes() {
        return (bytes, from);
    }
    let mut writer = RangeWriter { start: from, end: from + BLOCK, room, len: 0 };
    key.__encode(&mut writer, true);
    let len = writer.len.saturating_sub(from).min(BLOCK);
    // With the margin in front, even a short rest can be loaded without a branch.
    (&room[..MARGIN + len], MARGIN)
}

/// The digit of `key` at `at`, unless it ends before. Each unit of a key without digits gives 0.
#[inline(always)]
pub fn unit_at<K: LexKey + ?Sized>(key: &K, at: usize) -> Option<u8> {
    if !super::form::<K>().has_digits() {
        return (at < key.__len()).then_some(0);
    }
    Buffer::<{ 1 + 2 * MARGIN }>::new().part(key, at, 1).first().copied()
}

/// A hash of the length and a few digits, which tells most neighbours apart in O(1).
#[inline(always)]
pub fn fingerprint(digits: &[u8]) -> u8 {
    let word = |at: usize| u64::from_le_bytes(*digits[at..].first_chunk().expect("eight digits"));
    let (last, middle) = match (digits.len().checked_sub(8), digits) {
        (Some(last), _) => (word(last), word(last / 2)),
        (None, &[.., y, z]) => (u16::from_le_bytes([y, z]).into(), digits[digits.len() / 2 - 1].into()),
        (None, _) => (digits.first().copied().unwrap_or(0).into(), 0),
    };
    const ODD: u64 = 0x9E37_79B9_7F4A_7C15;
    let mixed = (middle.rotate_left(8) ^ digits.len() as u64).wrapping_mul(ODD).rotate_left(32) ^ last;
    (mixed.wrapping_mul(ODD) >> 56) as u8
}
