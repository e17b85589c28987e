//! What the examples that read files have in common.

#[macro_use]
mod output;
pub mod text;

pub use output::exit;
