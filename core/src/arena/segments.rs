//! A vector that grows without copying.

#![allow(unsafe_code)]

use std::ops::{Index, IndexMut};

use crate::steps::step;

/// Each doubling of the length is spread over 2^4 segments, so at most 1/16 is reserved but unused.
const SPREAD: u32 = 4;

/// A growable array with O(1) worst-case `push`.
///
/// An index is converted to a floating-point number, whose exponent and first four fraction bits are the number of its
/// segment. So segments double in size after every 16, and there are under 500 of them for 2^32 elements.
///
/// Invariant: each index below `len` is in the segment that `segment_of` gives, at its distance from that segment's
/// `start`.
pub struct Segments<T> {
    segments: Vec<Segment<T>>,
    len: usize,
    /// The index at which the last segment ends, or 0 if that is not known.
    room: usize,
}

struct Segment<T> {
    /// The index of its first element.
    start: usize,
    elements: Vec<T>,
}

impl<T> Segments<T> {
    /// The smallest segment holds 2^GRAIN elements, or about 256 bytes.
    const GRAIN: u32 = 8u32.saturating_sub(size_of::<T>().next_power_of_two().ilog2());

    /// Added to each index, so that the first segment has that size.
    const BIAS: u64 = 1 << (SPREAD + Self::GRAIN);

    /// An empty array, which owns no memory.
    pub const fn new() -> Self {
        Self { segments: Vec::new(), len: 0, room: 0 }
    }

    /// The number of elements.
    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there are no elements.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The number of the segment of `index`. The conversion is exact, as an index is far below 2^53.
    #[inline(always)]
    fn segment_of(index: u32) -> usize {
        step();
        let leading_bits = |number: u64| (number as f64).to_bits() >> (f64::MANTISSA_DIGITS - 1 - SPREAD);
        (leading_bits(u64::from(index) + Self::BIAS) - leading_bits(Self::BIAS)) as usize
    }

    /// The element at `index`, if there is one.
    #[inline(always)]
    pub fn get(&self, index: u32) -> Option<&T> {
        ((index as usize) < self.len).then(|| {
            // SAFETY: The index is below `len`, so the invariant says that both the segment and the element are there.
            unsafe {
                let segment = self.segments.get_unchecked(Self::segment_of(index));
                segment.elements.get_unchecked(index as usize - segment.start)
            }
        })
    }

    /// The element at `index`, to change.
    #[inline(always)]
    pub fn get_mut(&mut self, index: u32) -> Option<&mut T> {
        ((index as usize) < self.len).then(|| {
            // SAFETY: As in `get`.
            unsafe {
                let segment = self.segments.get_unchecked_mut(Self::segment_of(index));
                segment.elements.get_unchecked_mut(index as usize - segment.start)
            }
        })
    }

    /// The elements from the start of the segment of `index` up to and including `index`.
    #[inline(always)]
    pub fn run_ending_at(&self, index: u32) -> &[T] {
        let segment = &self.segments[Self::segment_of(index)];
        &segment.elements[..=index as usize - segment.start]
    }

    /// Appends `value`. Panics if there are 2^32 elements already.
    #[inline(always)]
    pub fn push(&mut self, value: T) {
        match self.segments.last_mut() {
            Some(last) if (last.start..self.room).contains(&self.len) => {
                last.elements.push(value);
                self.len += 1;
            }
            _ => self.push_elsewhere(value),
        }
    }

    /// As `push`, where the last segment is full, or is not yet reached.
    fn push_elsewhere(&mut self, value: T) {
        let segment = Self::segment_of(self.len.try_into().expect("capacity overflow: an index has 32 bits"));
        if segment == self.segments.len() {
            self.add_segment();
        }
        self.segments[segment].elements.push(value);
        self.len += 1;
    }

    /// Allocates the room for `len` elements in all, which is at least 1.
    #[inline]
    pub(super) fn reserve(&mut self, len: usize) {
        while self.segments.len() <= Self::segment_of(len as u32 - 1) {
            self.add_segment();
        }
        let first = &mut self.segments[0].elements;
        first.reserve(len.min(1 << Self::GRAIN).saturating_sub(first.len()));
    }

    /// The first segment starts small and moves as it grows, since many arrays stay short.
    #[cold]
    fn add_segment(&mut self) {
        let number = self.segments.len();
        let capacity = 1u64 << (Self::GRAIN as usize + (number >> SPREAD));
        let start = (capacity * ((1 << SPREAD) + number % (1 << SPREAD)) as u64 - Self::BIAS) as usize;
        self.segments.reserve_exact((number == 0).into());
        let elements = Vec::with_capacity(if number == 0 { capacity.min(4) } else { capacity } as usize);
        self.segments.push(Segment { start, elements });
        self.room = start.saturating_add(capacity as usize).min(u32::MAX as usize);
    }

    /// Removes the last element. Its memory is kept, as freeing a segment is not O(1).
    #[inline]
    pub fn pop(&mut self) -> Option<T> {
        self.len = self.len.checked_sub(1)?;
        self.segments[Self::segment_of(self.len as u32)].elements.pop()
    }

    /// The last element.
    pub fn last(&self) -> Option<&T> {
        self.get(self.len.checked_sub(1)? as u32)
    }

    /// The elements in order.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &T> + Clone {
        self.segments.iter().flat_map(|segment| &segment.elements)
    }

    /// Stores `value` at `index`, which is at most the length.
    #[inline]
    pub fn put(&mut self, index: u32, value: T) {
        if index as usize == self.len { self.push(value) } else { self[index] = value }
    }

    /// Drops the elements from `len` on, and frees their room.
    pub fn shrink_to(&mut self, len: usize) {
        while self.len > len {
            self.pop();
        }
        self.shrink_to_fit();
    }

    /// Frees the segments that hold nothing.
    pub fn shrink_to_fit(&mut self) {
        self.segments.truncate(self.segments.partition_point(|segment| !segment.elements.is_empty()));
        self.segments.shrink_to_fit();
        self.room = 0;
    }
}

impl<T: Clone> Segments<T> {
    /// Stores `value` at `index`, first filling any gap before it with copies of `filler`.
    #[inline(always)]
    pub fn set(&mut self, index: u32, value: T, filler: T) {
        if let Some(element) = self.get_mut(index) {
            *element = value;
            return;
        }
        if self.len < index as usize {
            self.fill_up_to(index, filler);
        }
        self.push(value);
    }

    #[cold]
    fn fill_up_to(&mut self, index: u32, filler: T) {
        while self.len < index as usize {
            self.push(filler.clone());
        }
    }
}

impl<T> Default for Segments<T> {
    fn default() -> Self {
        Self::new()
    }
}

// A derived clone would trim the last segment, and a later push would then move it.
impl<T: Clone> Clone for Segments<T> {
    fn clone(&self) -> Self {
        self.iter().cloned().collect()
    }
}

impl<T> FromIterator<T> for Segments<T> {
    fn from_iter<I: IntoIterator<Item = T>>(values: I) -> Self {
        let mut segments = Self::new();
        values.into_iter().for_each(|value| segments.push(value));
        segments
    }
}

impl<T> Index<u32> for Segments<T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, index: u32) -> &T {
        self.get(index).expect("the index is in bounds")
    }
}

impl<T> IndexMut<u32> for Segments<T> {
    #[inline(always)]
    fn index_mut(&mut self, index: u32) -> &mut T {
        self.get_mut(index).expect("the index is in bounds")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn elements_past_the_first_segment_never_move_and_little_is_reserved() {
        let mut segments = Segments::new();
        let mut addresses = Vec::new();
        for value in 0..100_000u32 {
            segments.push(value);
            addresses.push(&raw const segments[value]);
            if value == 64 || value == 50_001 {
                segments = segments.clone();
                addresses = (0..=value).map(|index| &raw const segments[index]).collect();
            }
        }
        for index in 0..100_000 {
            assert_eq!(segments[index], index);
            assert_eq!(&raw const segments[index], addresses[index as usize]);
        }
        let reserved: usize = segments.segments.iter().map(|segment| segment.elements.capacity()).sum();
        assert!(reserved <= 100_000 + 100_000 / 16);
        assert!(std::iter::from_fn(|| segments.pop()).eq((0..100_000).rev()));
    }

    #[test]
    fn the_directory_stays_small() {
        assert!(Segments::<[u8; 4096]>::segment_of(u32::MAX) < 500);
    }
}
