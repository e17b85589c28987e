//! Containers whose every operation takes bounded time.

mod handle;
mod pool;
mod registry;
mod reserved;
mod segments;

pub use handle::{Handle, HandleRange, STALE};
pub use pool::Pool;
pub use registry::Registry;
pub(crate) use reserved::ReservedHandles;
pub use segments::Segments;

/// The index that refers to nothing.
pub const NONE: u32 = u32::MAX;

/// The most entries in a list, and the greatest lcp. `u32::MAX` is kept free as a marker.
pub const LIMIT: usize = u32::MAX as usize - 1;
