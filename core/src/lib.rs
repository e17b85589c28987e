//! The DS-lcp list and the comparison oracle behind the `dslcp` crate.
//!
//! Depend on `dslcp`, which exports everything here that is meant for use.

mod kernel;
mod key;
mod keyed;
mod list;
mod oracle;
mod steps;
mod storage;

pub use kernel::vector_path;
pub use key::{Atom, LexKey};
pub use list::{InsertError, InsertErrorKind, LcpList, Lcps};
pub use oracle::{ComparisonDriven, Native, Proxy, Sendable};
pub use storage::Handle;

/// What `dslcp` and its derives build on. None of it is stable.
#[doc(hidden)]
pub mod __private {
    pub use fearless_simd::dispatch;

    pub use crate::kernel::{Baseline, Detect, Lanes, WIDTH, highest, level, lowest, prefetch, span};
    pub use crate::key::{Digits, Fields, Mismatch};
    pub use crate::keyed::{BATCH, Entries, Heads, Keyed, Merge, Prefixes};
    pub use crate::list::{Drain, Gap, List, Low, Mode, Place, Plain, Seek, Walk, WalkMut, Walker};
    pub use crate::oracle::{Editable, Hint, Host, Inference, Loan, Oracle, Placement, Probe, Series, Sightings};
    #[cfg(debug_assertions)]
    pub use crate::steps::count_steps;
    pub use crate::storage::{LIMIT, NONE, Pool, Registry, Segments};
}

/// A proptest configuration that gives the same cases on every run.
#[cfg(test)]
fn seeded(cases: u32) -> proptest::test_runner::Config {
    use proptest::test_runner::{Config, RngSeed};
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}
