//! Wrappers with `plain` and `traits`, which stand in for their structures.
//!
//! Each structure has the signatures of a kind that is on crates.io. Its file of calls is written for the structure on
//! `String` keys, and runs unchanged on the wrapper.

mod bounds;
mod global;
mod heap;
mod intervals;
mod queries;
mod range_map;
mod signatures;
mod sorted_map;

/// Runs the tests in `$calls` with the name `$alias` for the `$structure`, and again with that name for its `$wrapper`.
macro_rules! on_both {
    ($calls:literal, $alias:ident, $structure:ident, $wrapper:ident) => {
        mod structure {
            use super::$structure as $alias;
            include!($calls);
        }

        mod wrapper {
            use super::$wrapper as $alias;
            include!($calls);
        }
    };
}

use on_both;

fn s(text: &str) -> String {
    text.to_owned()
}
