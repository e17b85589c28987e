//! The error of a refused insertion.

use std::error::Error;
use std::fmt::{self, Debug, Display};

/// Why an insertion was refused.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum InsertErrorKind {
    /// The neighbour's entry was removed, or is in another list.
    StaleHandle,
    /// No key could have these lcps at this place.
    ImpossibleLcps,
    /// The list would have more than 2^32 − 2 entries, or the key more symbols than that.
    CapacityOverflow,
}

/// An insertion that was refused, and changed nothing. It gives the value back.
#[derive(Clone, PartialEq, Eq)]
pub struct InsertError<T> {
    pub(super) kind: InsertErrorKind,
    pub(super) value: T,
}

impl<T> InsertError<T> {
    /// Why the insertion was refused.
    pub fn kind(&self) -> InsertErrorKind {
        self.kind
    }

    /// The value that was not inserted.
    pub fn into_value(self) -> T {
        self.value
    }
}

impl<T> Debug for InsertError<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("InsertError").field("kind", &self.kind).finish_non_exhaustive()
    }
}

impl<T> Display for InsertError<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self.kind {
            InsertErrorKind::StaleHandle => "stale handle: its entry was removed, or is in another collection",
            InsertErrorKind::ImpossibleLcps => {
                "impossible lcps: the lesser must be the neighbours' lcp, and both must fit the keys' lengths and order"
            }
            InsertErrorKind::CapacityOverflow => {
                "capacity overflow: the limit is 2^32 - 2 entries, and as many symbols a key"
            }
        })
    }
}

impl<T> Error for InsertError<T> {}
