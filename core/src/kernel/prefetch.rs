//! Hints that start a cache miss early. `docs/design.md` has the measured gain.

#![allow(unsafe_code)]

const CACHE_LINE: usize = 64;

/// Starts loading the cache line at `address`, which need not be valid.
#[inline(always)]
pub fn prefetch<T>(address: *const T) {
    #[cfg(all(target_arch = "x86_64", not(unoptimised)))]
    // SAFETY: Every x86-64 processor has SSE, and a prefetch neither reads nor faults.
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(address.cast());
    }
    #[cfg(all(target_arch = "aarch64", not(unoptimised)))]
    // SAFETY: Every AArch64 processor has PRFM, which neither reads nor faults, and changes no register or flag.
    unsafe {
        std::arch::asm!("prfm pldl1keep, [{}]", in(reg) address.addr(), options(nomem, nostack, preserves_flags));
    }
    #[cfg(any(not(any(target_arch = "x86_64", target_arch = "aarch64")), unoptimised))]
    let _ = address;
}

/// Starts loading `len` bytes from `start` on, which need not be valid.
#[inline(always)]
pub fn prefetch_bytes(start: *const u8, len: usize) {
    if super::PLAIN {
        return;
    }
    for line in 0..len.div_ceil(CACHE_LINE) {
        prefetch(start.wrapping_add(line * CACHE_LINE));
    }
    if len > 1 {
        prefetch(start.wrapping_add(len - 1));
    }
}

/// Starts loading the bytes at `offsets` from `start`, which are multiples of a cache line and need not be valid.
#[inline(always)]
pub fn prefetch_lines(start: *const u8, offsets: std::ops::Range<usize>) {
    if super::PLAIN {
        return;
    }
    for offset in offsets.step_by(CACHE_LINE) {
        prefetch(start.wrapping_add(offset));
    }
}

/// Starts loading all of `value`.
#[inline(always)]
pub fn prefetch_all<T>(value: &T) {
    prefetch_lines(std::ptr::from_ref(value).cast(), 0..size_of::<T>());
}

/// Starts loading the first and the last byte of `value`.
#[inline(always)]
pub fn preload<T>(value: &T) {
    prefetch(value);
    prefetch(std::ptr::from_ref(value).wrapping_add(1).wrapping_byte_sub(1));
}
