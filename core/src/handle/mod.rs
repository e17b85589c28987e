//! Handles: names for entries that stay good while the entries move, and are refused once they have left.
//!
//! A handle is an *id*, which is small and is reused, and a *stamp*, which no other entry in the process ever gets.
//!
//! | the entries | their handles are | checking one takes |
//! |---|---|---|
//! | do not change | a [`HandleRange`]: consecutive stamps | an addition |
//! | come and go | in a [`Registry`]: a table of stamps by id | one load |
//!
//! A map starts with neither. It [reserves](reserved) a range when it is first cloned or asked for a handle, and turns
//! that into a registry at its next change. A large map builds the registry for its first handle.

mod registry;
mod reserved;

use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

pub use registry::Registry;
pub(crate) use reserved::ReservedHandles;

/// No stamp reaches this. The bits from here up mark free slots, and proxies that stand for no entry.
const STAMP_LIMIT: u64 = 1 << 62;

/// What a panic says of a handle that is refused.
pub const STALE: &str = "stale handle: its entry was removed, or is in another collection";

static NEXT_STAMP: AtomicU64 = AtomicU64::new(1);

/// Names one entry of one collection, for as long as the entry stays in it.
///
/// A handle carries a number that no other entry in the process ever gets. So a stale handle never
/// comes back to life, and another collection does not accept it, unless that is a clone.
///
/// # Clones
///
/// A collection and its clone share the handles of the entries that were copied, unless one of them gains or loses an
/// entry before the first handle to any of those entries is taken.
///
/// Only a `StringMap` or `StringSet` can be in that state. All other collections take a handle for each entry as it
/// comes, and so does a map after `prepare_handles`, until it is cleared or appended to another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Handle {
    pub(crate) stamp: u64,
    pub(crate) id: u32,
}

/// Takes `count` stamps that nobody else has.
fn reserve_stamps(count: u64) -> Range<u64> {
    reserve_from(&NEXT_STAMP, count)
}

fn reserve_from(counter: &AtomicU64, count: u64) -> Range<u64> {
    let advance = |next: u64| Some(next + count).filter(|&end| end <= STAMP_LIMIT);
    let start = counter.fetch_update(Relaxed, Relaxed, advance);
    let start = start.expect("this process has used up its 2^62 handles");
    start..start + count
}

/// New handles for the ids `0..len`. Their stamps follow one another, so checking one needs no table.
#[derive(Clone, Copy)]
pub struct HandleRange {
    first_stamp: u64,
    len: u32,
}

impl HandleRange {
    /// Handles that nobody else has.
    pub fn new(len: usize) -> Self {
        Self { first_stamp: reserve_stamps(len as u64).start, len: len as u32 }
    }

    /// The handle of `id`.
    #[inline]
    pub fn get(self, id: u32) -> Handle {
        Handle { stamp: self.first_stamp + u64::from(id), id }
    }

    /// The id of `handle`, if it is one of these.
    #[inline]
    pub fn id(self, handle: Handle) -> Option<u32> {
        (handle.id < self.len && handle == self.get(handle.id)).then_some(handle.id)
    }

    fn stamps(self) -> Range<u64> {
        self.first_stamp..self.first_stamp + u64::from(self.len)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn stamps_run_out_and_do_not_wrap() {
        let counter = AtomicU64::new(STAMP_LIMIT - 16);
        assert_eq!(reserve_from(&counter, 16), STAMP_LIMIT - 16..STAMP_LIMIT);
        assert!(std::panic::catch_unwind(|| reserve_from(&counter, 1)).is_err());
        assert_eq!(counter.into_inner(), STAMP_LIMIT);
    }
}
