//! The vector kernels, and the choice between them at run time. Nothing here knows of lists or keys.
//!
//! Each kernel is written once, as a method of [`Lanes`]. Its receiver chooses the instructions:
//!
//! | receiver | instructions | use it |
//! |---|---|---|
//! | the token of [`with_lanes`](crate::with_lanes) | those of a collection's [`Vectors`] | for a whole operation, which makes one choice |
//! | [`Vectors`] itself | the same, chosen at each call | in code that is too cold to be compiled for each choice |
//! | [`Plain`] | none | where there are none, and in a build without optimisation |

mod block;
mod lanes;
mod mismatch;
mod plain;
mod prefetch;
mod slots;
mod vectors;

pub use block::{BLOCK, Block, Blocks, QueryBlock, STEP, Tail, common_len, digit_or_end, load_block};
pub use lanes::{ByteColumn, Lanes, SLOT_NUMBERS, WordColumn, equal_on_baseline, load, narrow_to_bytes, running_max};
pub use mismatch::{Mismatch, Word, compare_bytes};
pub use plain::Plain;
pub use prefetch::{prefetch, prefetch_all, prefetch_bytes, prefetch_lines, preload};
pub use slots::{Slots, WIDTH};
pub use vectors::{Vectors, apart};

/// Whether the kernels of `plain.rs` stand in for the vector ones.
pub const PLAIN: bool = cfg!(unoptimised);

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
