//! Containers whose every operation takes bounded time.

mod birth;
mod pool;
mod registry;
mod segments;

pub(crate) use birth::Birth;
pub use pool::Pool;
pub(crate) use registry::reserve_stamps;
pub use registry::{Handle, Registry, STALE};
pub use segments::Segments;

/// The index that refers to nothing.
pub const NONE: u32 = u32::MAX;

/// The most entries in a list, and the greatest lcp. `u32::MAX` is kept free as a marker.
pub const LIMIT: usize = u32::MAX as usize - 1;
