//! A vector that grows without copying.

use std::ops::{Index, IndexMut};

use crate::steps::step;

/// Each doubling of the length is spread over 2^4 segments, so at most 1/16 is reserved but unused.
const SPREAD: u32 = 4;

/// A growable array with O(1) worst-case `push`.
///
/// Segment sizes follow the floating-point format: the leading bits of an index choose the
/// segment. There are under 500 of them for 2^32 elements, which bounds the directory too.
pub struct Segments<T> {
    segments: Vec<Vec<T>>,
    len: usize,
}

impl<T> Segments<T> {
    /// The smallest segment holds 2^GRAIN elements, or about 256 bytes.
    const GRAIN: u32 = 8u32.saturating_sub(size_of::<T>().next_power_of_two().ilog2());

    /// An empty array, which owns no memory.
    pub const fn new() -> Self {
        Self { segments: Vec::new(), len: 0 }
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

    /// The segment of `index`, the offset in it, and its capacity.
    #[inline(always)]
    fn address(index: usize) -> (usize, usize, usize) {
        step();
        let bits = (index | 1 << (SPREAD + Self::GRAIN)).ilog2() - SPREAD;
        let segment = (((bits - Self::GRAIN) as usize) << SPREAD) + (index >> bits);
        (segment, index & ((1 << bits) - 1), 1 << bits)
    }

    /// The element at `index`, if there is one.
    #[inline(always)]
    pub fn get(&self, index: u32) -> Option<&T> {
        let (segment, offset, _) = Self::address(index as usize);
        self.segments.get(segment)?.get(offset)
    }

    /// The elements from the start of the segment of `index` up to and including `index`.
    #[inline(always)]
    pub fn run_ending_at(&self, index: u32) -> &[T] {
        let (segment, offset, _) = Self::address(index as usize);
        &self.segments[segment][..=offset]
    }

    /// Appends `value`.
    #[inline]
    pub fn push(&mut self, value: T) {
        self.make_room_at(self.len).expect("the segments before the last are there").push(value);
        self.len += 1;
    }

    /// The segment of `index`. It is allocated now if it is the first one missing.
    #[inline]
    pub(super) fn make_room_at(&mut self, index: usize) -> Option<&mut Vec<T>> {
        let (segment, _, capacity) = Self::address(index);
        if segment == self.segments.len() {
            self.add_segment(capacity);
        }
        self.segments.get_mut(segment)
    }

    /// The first segment starts small and moves as it grows, since many arrays stay short.
    #[cold]
    fn add_segment(&mut self, capacity: usize) {
        let is_first = self.segments.is_empty();
        self.segments.reserve_exact(is_first.into());
        self.segments.push(Vec::with_capacity(if is_first { capacity.min(4) } else { capacity }));
    }

    /// Removes the last element. Its memory is kept, as freeing a segment is not O(1).
    #[inline]
    pub fn pop(&mut self) -> Option<T> {
        self.len = self.len.checked_sub(1)?;
        self.segments[Self::address(self.len).0].pop()
    }

    /// The last element.
    pub fn last(&self) -> Option<&T> {
        self.get(self.len.checked_sub(1)? as u32)
    }

    /// The elements in order.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &T> {
        self.segments.iter().flatten()
    }

    /// Frees the segments that hold nothing.
    pub fn shrink_to_fit(&mut self) {
        self.segments.retain(|segment| !segment.is_empty());
        self.segments.shrink_to_fit();
    }
}

impl<T: Clone> Segments<T> {
    /// Stores `value` at `index`, first filling any gap before it with copies of `filler`.
    #[inline]
    pub fn set(&mut self, index: u32, value: T, filler: T) {
        while self.len < index as usize {
            self.push(filler.clone());
        }
        if self.len == index as usize { self.push(value) } else { self[index] = value }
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
        let (segment, offset, _) = Self::address(index as usize);
        &self.segments[segment][offset]
    }
}

impl<T> IndexMut<u32> for Segments<T> {
    #[inline(always)]
    fn index_mut(&mut self, index: u32) -> &mut T {
        let (segment, offset, _) = Self::address(index as usize);
        &mut self.segments[segment][offset]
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
        let reserved: usize = segments.segments.iter().map(Vec::capacity).sum();
        assert!(reserved <= 100_000 + 100_000 / 16);
        assert!(std::iter::from_fn(|| segments.pop()).eq((0..100_000).rev()));
    }

    #[test]
    fn the_directory_stays_small() {
        assert!(Segments::<[u8; 4096]>::address(u32::MAX as usize).0 < 500);
    }
}
