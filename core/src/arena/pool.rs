//! Numbered slots that are reused.

use std::ops::{Deref, DerefMut};

use super::{LIMIT, Segments};

/// A pool with fewer slots than this allocates no free list in advance, which keeps small collections small.
const TINY: usize = 16;

/// An arena with O(1) worst-case allocation. It dereferences to all its slots, free ones included.
pub struct Pool<T> {
    slots: Segments<T>,
    free: Segments<u32>,
}

impl<T> Pool<T> {
    /// An empty pool, which owns no memory.
    pub const fn new() -> Self {
        Self { slots: Segments::new(), free: Segments::new() }
    }

    /// The number of slots in use.
    pub fn used(&self) -> usize {
        self.slots.len() - self.free.len()
    }

    /// Stores `value` in a slot and returns its number.
    pub fn add(&mut self, value: T) -> u32 {
        let Some(index) = self.free.pop() else { return self.grow(value) };
        self.slots[index] = value;
        index
    }

    /// Marks a slot as free. What it holds stays until the slot is reused.
    pub fn release(&mut self, index: u32) {
        self.free.push(index);
    }

    /// Adds a slot. Unless the pool is tiny, the room to release it is allocated now: after many removals, one call of the
    /// allocator can take a millisecond to sort out what they have freed.
    fn grow(&mut self, value: T) -> u32 {
        let index = self.slots.len();
        assert!(index < LIMIT, "capacity overflow: a structure holds at most {LIMIT} nodes");
        if index >= TINY {
            self.free.reserve(index + 1);
        }
        self.slots.push(value);
        index as u32
    }
}

impl<T: Default> Pool<T> {
    /// Takes a slot as its last user left it, or else a new one with the default value.
    pub fn acquire(&mut self) -> u32 {
        self.free.pop().unwrap_or_else(|| self.grow(T::default()))
    }
}

// A derived clone would lose the room for releases.
impl<T: Clone> Clone for Pool<T> {
    fn clone(&self) -> Self {
        let mut free = self.free.clone();
        if self.slots.len() > TINY {
            free.reserve(self.slots.len());
        }
        Self { slots: self.slots.clone(), free }
    }
}

impl<T> Default for Pool<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T> Deref for Pool<T> {
    type Target = Segments<T>;

    #[inline(always)]
    fn deref(&self) -> &Segments<T> {
        &self.slots
    }
}

impl<T> DerefMut for Pool<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Segments<T> {
        &mut self.slots
    }
}
