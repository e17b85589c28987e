//! The comparison of two probes, as of the two ends of a range.

use std::cmp::Ordering;

use crate::key::ErasedKey;

/// Where a query stands among the stored keys.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Standing {
    /// The number of stored keys that are less.
    pub rank: usize,
    pub is_stored: bool,
}

/// What a probe needs to be compared with another probe of its map.
#[derive(Clone, Copy)]
pub(crate) struct NestedQuery<'a> {
    pub key: ErasedKey<'a>,
    /// Searches for the query. That calls `Ord` only on the query's own view of the map, so it is sound for any type.
    pub standing: &'a dyn Fn() -> Standing,
}

impl NestedQuery<'_> {
    /// The order of two queries. Panics if it cannot be found soundly.
    pub(super) fn compare(self, other: Self) -> Ordering {
        assert!(
            self.key.has_type_of(other.key),
            "two probes of different types were compared; give both `with_probe` calls the key's type, or one borrowed form"
        );
        self.key.compare(other.key).unwrap_or_else(|| self.compare_by_stored_keys(other))
    }

    fn compare_by_stored_keys(self, other: Self) -> Ordering {
        let ours = (self.standing)();
        let theirs = (other.standing)();
        assert!(
            ours != theirs || ours.is_stored,
            "two probes were compared that no stored key lies between, and their type has no digits and may have a \
             lifetime; compare the two keys themselves first"
        );
        ours.cmp(&theirs)
    }
}
