//! A source of choices, so that proptest and the fuzzer drive the same models.

use std::fmt::Debug;
use std::hash::Hash;
use std::ops::Bound;

/// Reads choices from bytes. Once they run out it goes on with a generator that they seeded, which
/// also lets a few bytes stand for thousands of operations.
pub struct Script<'a> {
    bytes: &'a [u8],
    random: fastrand::Rng,
}

/// A symbol of a small alphabet that has the awkward values of its type.
pub trait Symbol: Ord + Clone + Debug + Hash + 'static {
    /// One of the symbols. Small numbers give different ones.
    fn numbered(number: usize) -> Self;
}

macro_rules! symbols {
    ($($type:ty: $awkward:expr;)*) => {$(
        impl Symbol for $type {
            fn numbered(number: usize) -> Self {
                $awkward.get(number).copied().unwrap_or(number as $type)
            }
        }
    )*};
}

symbols! {
    u8: [0, 0xFF, b'a', 1];
    u16: [0, 0x100, 1, u16::MAX];
    u32: [0, 0x1_0000, 0x100, u32::MAX];
    i16: [0, -1, 1, i16::MIN];
}

/// A sequence of these has no digits.
impl Symbol for Option<u8> {
    fn numbered(number: usize) -> Self {
        number.checked_sub(1).map(|number| number as u8)
    }
}

impl Symbol for String {
    fn numbered(number: usize) -> Self {
        "word".repeat(number % 3) + &"s".repeat(number / 3)
    }
}

impl<'a> Script<'a> {
    /// Starts on `bytes`.
    pub fn new(bytes: &'a [u8]) -> Self {
        Self { bytes, random: fastrand::Rng::with_seed(bytes.len() as u64) }
    }

    /// Whether there are bytes left.
    pub fn goes_on(&self) -> bool {
        !self.bytes.is_empty()
    }

    /// A script that costs this one a single choice.
    pub fn fork(&mut self) -> Script<'static> {
        Script { bytes: &[], random: fastrand::Rng::with_seed(self.below(1 << 16) as u64) }
    }

    /// A number less than `limit`, or 0.
    pub fn below(&mut self, limit: usize) -> usize {
        let width = limit.saturating_sub(1).max(1).ilog2() as usize / 8 + 1;
        match self.bytes.split_off(..width) {
            Some(taken) => taken.iter().fold(0, |number, &byte| number << 8 | usize::from(byte)) % limit.max(1),
            None => {
                self.bytes = &[];
                self.random.usize(..limit.max(1))
            }
        }
    }

    /// True one time in `times`.
    pub fn one_in(&mut self, times: usize) -> bool {
        self.below(times) == 0
    }

    /// A key that starts like `relative`. Its new part may cross the length of a memo, of a head,
    /// or of a direct scan.
    pub fn key<S: Symbol>(&mut self, relative: &[S]) -> Vec<S> {
        let kept = match self.below(4) {
            0 => return relative.to_vec(),
            1 => self.below(relative.len() + 1),
            _ => relative.len().saturating_sub(self.below(3)),
        };
        let mut key = relative[..kept].to_vec();
        let run = match self.below(64) {
            0 if kept < 1500 => 500 + self.below(600),
            1..8 => self.below(40),
            _ => 0,
        };
        key.resize(kept + run, S::numbered(0));
        let alphabet = if self.one_in(8) { 256 } else { 4 };
        key.extend((0..self.below(4)).map(|_| S::numbered(self.below(alphabet))));
        key
    }

    /// Any kind of bound at `key`.
    pub fn bound<K>(&mut self, key: K) -> Bound<K> {
        match self.below(5) {
            0 => Bound::Unbounded,
            1 | 2 => Bound::Included(key),
            _ => Bound::Excluded(key),
        }
    }
}
