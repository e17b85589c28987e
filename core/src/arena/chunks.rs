//! An array of plain data that grows by chunks of one size.
//!
//! An element is one shift and one load away, where in [`Segments`](super::Segments) it is about twenty cycles. In return up to
//! a whole chunk is unused, and the elements can have no destructor.

#![allow(unsafe_code)]

use std::alloc::{Layout, alloc, dealloc, handle_alloc_error};
use std::cmp::Ordering;
use std::marker::PhantomData;
use std::ops::{Index, IndexMut};

use crate::steps::step;

/// A chunk has from half this many bytes up to all of them.
const CHUNK_BYTES: usize = 1 << 16;

/// Where the element 0 would be if a chunk went back that far.
#[derive(Clone, Copy)]
struct Origin(*mut u8);

// SAFETY: An origin is followed only under a borrow of its array, which has the auto traits of its elements.
unsafe impl Send for Origin {}
// SAFETY: As for `Send`.
unsafe impl Sync for Origin {}

/// A growable array with O(1) worst-case `push`.
///
/// Invariants: each index below `room` lies in the chunk of its number, and those below `len` have been written.
pub struct Chunks<T: Copy> {
    directory: Vec<Origin>,
    /// A directory of twice the capacity. It is filled a little at a time, and is complete when it is needed.
    next_directory: Vec<Origin>,
    len: usize,
    /// Less than a chunk only while there is one. That starts small and doubles, since many arrays stay short.
    room: usize,
    elements: PhantomData<T>,
}

impl<T: Copy> Chunks<T> {
    /// The elements in a chunk.
    const CHUNK: usize = CHUNK_BYTES / size_of::<T>().next_power_of_two();

    /// An empty array, which owns no memory.
    pub const fn new() -> Self {
        const { assert!(size_of::<T>() > 0 && Self::CHUNK > 0) };
        Self { directory: Vec::new(), next_directory: Vec::new(), len: 0, room: 0, elements: PhantomData }
    }

    /// The number of elements.
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.len
    }

    /// # Safety
    ///
    /// `index` is below `room`.
    #[inline(always)]
    unsafe fn address(&self, index: usize) -> *mut T {
        step();
        // SAFETY: The directory has a chunk for each such index, and an address within a chunk is not null.
        unsafe {
            let address = self.directory.get_unchecked(index / Self::CHUNK).0.cast::<T>().wrapping_add(index);
            std::hint::assert_unchecked(!address.is_null());
            address
        }
    }

    /// The element at `index`, if there is one.
    #[inline(always)]
    pub fn get(&self, index: u32) -> Option<&T> {
        // SAFETY: An index below `len` has been written, and the array is borrowed.
        ((index as usize) < self.len).then(|| unsafe { &*self.address(index as usize) })
    }

    /// The element at `index`, to change.
    #[inline(always)]
    pub fn get_mut(&mut self, index: u32) -> Option<&mut T> {
        // SAFETY: As in `get`, and the array is borrowed mutably.
        ((index as usize) < self.len).then(|| unsafe { &mut *self.address(index as usize) })
    }

    /// The elements at two different indices, to change.
    pub fn pair_mut(&mut self, a: u32, b: u32) -> [&mut T; 2] {
        assert!(a != b && (a.max(b) as usize) < self.len, "the indices differ, and are in bounds");
        // SAFETY: As in `get_mut`, for two different elements.
        [a, b].map(|index| unsafe { &mut *self.address(index as usize) })
    }

    /// Appends `value`.
    #[inline(always)]
    pub fn push(&mut self, value: T) {
        if self.len == self.room {
            self.grow();
        }
        // SAFETY: There is room.
        unsafe { self.address(self.len).write(value) };
        self.len += 1;
    }

    /// Stores `value` at `index`, and in any gap before it.
    #[inline(always)]
    pub fn set(&mut self, index: u32, value: T) {
        match (index as usize).cmp(&self.len) {
            Ordering::Equal => self.push(value),
            Ordering::Less => self[index] = value,
            Ordering::Greater => self.fill_through(index, value),
        }
    }

    #[inline(never)]
    fn fill_through(&mut self, last: u32, value: T) {
        (self.len..last as usize + 1).for_each(|_| self.push(value));
    }

    /// Adds a chunk if less than a quarter of one is left, unless the array is short. Returns whether it did.
    pub fn reserve_ahead(&mut self) -> bool {
        let is_due = self.room >= Self::CHUNK && self.room - self.len < Self::CHUNK / 4;
        if is_due {
            self.add_chunk(Self::CHUNK);
        }
        is_due
    }

    fn layout(len: usize) -> Layout {
        Layout::array::<T>(len).expect("a chunk fits in memory")
    }

    fn allocate(len: usize) -> *mut T {
        // SAFETY: Neither `len` nor the size of an element is 0.
        let chunk = unsafe { alloc(Self::layout(len)) };
        if chunk.is_null() { handle_alloc_error(Self::layout(len)) } else { chunk.cast() }
    }

    #[cold]
    #[inline(never)]
    fn grow(&mut self) {
        match self.room {
            0 => self.add_chunk((256 / size_of::<T>().next_power_of_two()).max(1)),
            room if room < Self::CHUNK => self.double_first_chunk(),
            _ => self.add_chunk(Self::CHUNK),
        }
    }

    fn double_first_chunk(&mut self) {
        let new = Self::allocate(2 * self.room);
        let old = std::mem::replace(&mut self.directory[0], Origin(new.cast())).0;
        // SAFETY: The old chunk had this room, and nothing leads to it any more.
        unsafe {
            new.copy_from_nonoverlapping(old.cast(), self.len);
            dealloc(old, Self::layout(self.room));
        }
        self.room *= 2;
    }

    fn add_chunk(&mut self, len: usize) {
        if self.directory.is_empty() {
            self.directory.reserve_exact(1);
        } else if self.directory.len() == self.directory.capacity() {
            self.catch_up(self.directory.len());
            self.directory = std::mem::take(&mut self.next_directory);
        }
        self.directory.push(Origin(Self::allocate(len).wrapping_sub(self.room).cast()));
        self.room += len;
        // The first chunk is not copied while it may move.
        if self.directory.len() > 1 {
            self.catch_up((2 * self.directory.len()).saturating_sub(self.directory.capacity()));
        }
    }

    /// Gives the next directory its first `len` chunks.
    fn catch_up(&mut self, len: usize) {
        let known = self.next_directory.len();
        self.next_directory.reserve_exact(2 * self.directory.capacity() - known);
        self.next_directory.extend_from_slice(&self.directory[known..len]);
    }
}

impl<T: Copy> Drop for Chunks<T> {
    fn drop(&mut self) {
        let layout = Self::layout(self.room.min(Self::CHUNK));
        for (number, origin) in self.directory.iter().enumerate() {
            // SAFETY: That is the start of the chunk, which was allocated so.
            unsafe { dealloc(origin.0.cast::<T>().wrapping_add(number * Self::CHUNK).cast(), layout) };
        }
    }
}

impl<T: Copy> Clone for Chunks<T> {
    fn clone(&self) -> Self {
        let mut clone = Self::new();
        (0..self.len).for_each(|index| clone.push(self[index as u32]));
        clone
    }
}

impl<T: Copy> Index<u32> for Chunks<T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, index: u32) -> &T {
        self.get(index).expect("the index is in bounds")
    }
}

impl<T: Copy> IndexMut<u32> for Chunks<T> {
    #[inline(always)]
    fn index_mut(&mut self, index: u32) -> &mut T {
        self.get_mut(index).expect("the index is in bounds")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keeps_its_elements_and_copies_two_entries_of_the_directory_at_a_time() {
        let mut chunks = Chunks::new();
        for value in 0..3000u32 {
            let copied = chunks.next_directory.len();
            chunks.push([value; 1000]);
            assert!(chunks.next_directory.len() <= copied + 2);
            let is_full = chunks.directory.len() == chunks.directory.capacity();
            assert!(!is_full || chunks.directory.len() == 1 || chunks.next_directory.len() == chunks.directory.len());
        }
        let [first, last] = chunks.pair_mut(0, 2999);
        std::mem::swap(first, last);
        chunks.set(3002, [7; 1000]);
        let clone = chunks.clone();
        let expected = [2999].into_iter().chain(1..2999).chain([0, 7, 7, 7]);
        assert!((0..).map_while(|index| clone.get(index)).map(|element| element[999]).eq(expected));
    }
}
