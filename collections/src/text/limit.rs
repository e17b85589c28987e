//! The error of a text that is full.

use std::error::Error;
use std::fmt::{self, Debug, Display};

/// A push that was refused, and changed nothing, because the text is as long as its limit allows.
#[derive(Clone, PartialEq, Eq)]
pub struct LimitError<S> {
    pub(super) symbol: S,
    pub(super) limit: usize,
}

impl<S> LimitError<S> {
    /// The symbol that was not pushed, in O(1).
    ///
    /// ```
    /// let mut index = dslcp::TextIndex::new();
    /// index.set_limit(0);
    /// assert_eq!(index.try_push('a').unwrap_err().into_symbol(), 'a');
    /// ```
    pub fn into_symbol(self) -> S {
        self.symbol
    }

    #[cold]
    #[track_caller]
    pub(super) fn raise(self) -> ! {
        panic!("{self}")
    }
}

impl<S> Debug for LimitError<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("LimitError").field("limit", &self.limit).finish_non_exhaustive()
    }
}

impl<S> Display for LimitError<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "text too long: the limit is {} symbols", self.limit)
    }
}

impl<S> Error for LimitError<S> {}

/// Panics if a whole text is too long.
#[track_caller]
pub(super) fn check_len(len: usize, limit: usize) {
    if len > limit {
        LimitError { symbol: (), limit }.raise();
    }
}
