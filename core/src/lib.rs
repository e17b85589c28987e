//! The DS-lcp list and the comparison oracle behind the `dslcp` crate.
//!
//! Depend on `dslcp`, which exports everything here that is meant for use. `docs/contributing.md` in the repository
//! maps the folders.

#![cfg_attr(docsrs, feature(doc_cfg))]
#![cfg_attr(
    not(any(target_arch = "x86", target_arch = "x86_64", target_arch = "aarch64", target_feature = "simd128")),
    allow(dead_code, unused_imports, reason = "on a target without vectors, nothing calls the searches that use them")
)]

mod arena;
mod handle;
mod interner;
mod kernel;
mod key;
mod labels;
mod lcp_list;
mod lcp_tree;
mod list;
mod lock;
mod oracle;
mod sort;
mod steps;
mod store;
mod string_btree;

pub use handle::Handle;
pub use interner::{Interned, Interner};
pub use kernel::vector_path;
pub use key::{Atom, KeyAs, Leading, LexKey};
pub use lcp_list::iter::{IntoIter, Iter};
pub use lcp_list::{InsertError, InsertErrorKind, LcpList, Lcps};
pub use oracle::{ComparisonDriven, Native, Proxy, Sendable};
pub use sort::sort;

/// What `dslcp` and its derives build on, by the module that it comes from. None of it is stable.
#[doc(hidden)]
pub mod __private {
    pub mod arena {
        pub use crate::arena::{LIMIT, NONE, Pool, Segments};
    }

    pub mod handle {
        pub use crate::handle::{HandleRange, Registry, STALE};
    }

    pub mod kernel {
        pub use fearless_simd::Simd;

        pub use crate::kernel::{
            ByteColumn, Lanes, Mismatch, PLAIN, Plain, Slots, Vectors, WIDTH, WordColumn, apart, compare_bytes,
            prefetch, prefetch_all, preload,
        };
    }

    pub mod key {
        pub use crate::key::{Encoder, Field, Fields, Form, same_type, slice_as};
    }

    pub mod list {
        pub use crate::lcp_tree::{Bisection, Node as LcpNode, Shared, Step, TaggedLcp, middle_of, trade};
        pub use crate::list::{Columns, Entry, Gap, List, Mode, Node, Place, Row, Seek, Tag};
    }

    pub mod oracle {
        pub use crate::oracle::{Editable, Entry, ErasedHost, Hint, Host, LOST_KEY, Oracle, Probe, Window};
    }

    #[cfg(debug_assertions)]
    pub mod steps {
        pub use crate::steps::{count_digits, count_steps};
    }

    pub mod store {
        pub use crate::store::{Drain, Found, Merge, Prefixes, Store, Walk, WalkMut, replace_value};
        pub use crate::string_btree::{BATCH, CellId, Gap, Place, Seek, Vacancy};
    }
}

/// A proptest configuration that gives the same cases on every run.
#[cfg(test)]
fn seeded(cases: u32) -> proptest::test_runner::Config {
    use proptest::test_runner::{Config, RngSeed};
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}
