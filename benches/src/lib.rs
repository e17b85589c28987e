//! Corpora, contests between this crate and its peers, and the report of their results.

pub mod allocator;
pub mod contests;
pub mod corpora;
pub mod report;
pub mod results;
