//! The vector kernels, and the choice between them at run time. Nothing here knows of lists or keys.
//!
//! Each kernel is written once, as a method of [`Lanes`]. Its receiver chooses the instructions:
//!
//! | receiver | instructions | use it |
//! |---|---|---|
//! | the token of [`with_narrow_lanes`](crate::with_narrow_lanes) | the best that the processor has | for several kernels in a row, which then share one choice |
//! | [`Detect`] | the same, chosen at each call | for a single kernel on 32-bit values |
//! | [`Baseline`] | those that every processor of the target has | for a kernel that is so short that choosing costs more |
//!
//! In a build without optimisation, the last two call the loops in [`plain`].

mod block;
mod lanes;
mod mismatch;
pub mod narrow;
mod plain;
mod prefetch;
mod slots;
mod vectors;

pub use block::{BLOCK, Block, Blocks, QueryBlock, STEP, Tail, common_len, digit_or_end, load_block};
pub use lanes::{ByteColumn, Lanes, SLOT_NUMBERS, WordColumn, load, narrow_to_bytes, running_max};
pub use mismatch::{Mismatch, Word, compare_bytes};
pub use plain::Plain;
pub use prefetch::{prefetch, prefetch_all_at, prefetch_bytes, prefetch_lines, preload};
pub use slots::{Slots, WIDTH};
pub use vectors::{Vectors, apart};

use fearless_simd::Level;

/// Whether the [`plain`] kernels stand in for the vector ones.
pub const PLAIN: bool = cfg!(unoptimised);

/// The best instruction set of this processor.
#[inline(always)]
pub fn level() -> Level {
    #[cfg(feature = "portable")]
    return Level::fallback();
    #[cfg(not(feature = "portable"))]
    Level::new()
}

/// The instruction set that needs no detection.
#[inline(always)]
fn baseline() -> Level {
    if cfg!(feature = "portable") { level() } else { Level::baseline() }
}

/// Compiles an expression once for each instruction set, and runs the best.
///
/// Whatever the expression hands the token to must be `#[inline(always)]`, or it is compiled
/// without the instructions and runs slowly.
#[doc(hidden)]
#[macro_export]
macro_rules! vectorized {
    ($lanes:ident => $work:expr) => {
        $crate::__private::kernel::dispatch!($crate::__private::kernel::level(), $lanes => $work)
    };
}

/// As [`vectorized`], for generic code. Debug builds call the kernels one by one instead, which
/// saves compiling that code several times for each type.
#[doc(hidden)]
#[macro_export]
macro_rules! with_narrow_lanes {
    ($lanes:ident => $work:expr) => {{
        #[cfg(not(debug_assertions))]
        let result = $crate::vectorized!($lanes => $work);
        #[cfg(debug_assertions)]
        let result = (|$lanes: $crate::__private::kernel::narrow::Detect| $work)($crate::__private::kernel::narrow::Detect);
        result
    }};
}

/// Names the instruction set that the kernels use on this machine, such as `"AVX2"` or `"portable"`.
///
/// It is `"plain"` in a build without optimisation, which uses plain code as that is quicker there.
///
/// ```
/// # use dslcp_core as dslcp;
/// assert!(!dslcp::vector_path().is_empty());
/// ```
#[must_use]
pub fn vector_path() -> &'static str {
    Vectors::best().name()
}

/// Runs a block of a test under every instruction set that this processor has.
#[cfg(test)]
macro_rules! at_every_level {
    ($simd:ident => $check:expr) => {{
        let best = $crate::kernel::level();
        fearless_simd::dispatch!(best, $simd => $check);
        #[cfg(target_arch = "x86_64")]
        {
            if let Some($simd) = best.as_avx2() {
                $check
            }
            if let Some($simd) = best.as_sse2() {
                $check
            }
        }
    }};
}
#[cfg(test)]
use at_every_level;
