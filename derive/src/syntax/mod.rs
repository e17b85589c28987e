//! Questions about syn's tree that know nothing of keys or wrappers.

pub mod attributes;
pub mod bounds;
pub mod mentions;
pub mod spans;
pub mod types;
