//! Arenas whose every operation takes O(1) in the worst case.
//!
//! A `Vec` copies all its elements when it grows, and that one step would break the bound on each push to a text index.
//! So [`Segments`] grows by adding segments, and [`Pool`] adds the reuse of freed slots. Indices have 32 bits.

mod chunks;
mod pool;
mod segments;

pub use chunks::Chunks;
pub use pool::Pool;
pub use segments::Segments;

/// The index that refers to nothing.
pub const NONE: u32 = u32::MAX;

/// The most entries in a list, and the greatest lcp. `u32::MAX` is kept free as a marker.
pub const LIMIT: usize = u32::MAX as usize - 1;
