//! The system's allocator, with a count of the bytes that are in use.
//!
//! Crates for this either count with atomic operations, which slowed insertions into small maps by a tenth or more, or
//! replace `realloc` with a copy. Each contest runs on one thread, so a count for each thread is enough.

#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

thread_local!(static LIVE_BYTES: Cell<usize> = const { Cell::new(0) });

/// The allocator that [`live_bytes`] needs to be the global one.
pub struct Counting;

/// The bytes that this thread has allocated and not freed.
pub fn live_bytes() -> usize {
    LIVE_BYTES.get()
}

fn count(allocated: usize, freed: usize) {
    LIVE_BYTES.set(LIVE_BYTES.get().wrapping_add(allocated).wrapping_sub(freed));
}

// SAFETY: Each call is passed on to the system's allocator unchanged. Counting neither allocates nor panics.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        count(layout.size(), 0);
        // SAFETY: The caller's promises are passed on.
        unsafe { System.alloc(layout) }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        count(layout.size(), 0);
        // SAFETY: As in `alloc`.
        unsafe { System.alloc_zeroed(layout) }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        count(size, layout.size());
        // SAFETY: As in `alloc`, and the block came from the system's allocator.
        unsafe { System.realloc(block, layout, size) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        count(0, layout.size());
        // SAFETY: As in `realloc`.
        unsafe { System.dealloc(block, layout) }
    }
}
