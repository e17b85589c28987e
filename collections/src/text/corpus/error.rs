//! The error of a refused push.

use std::error::Error;
use std::fmt::{self, Debug, Display};

use dslcp_core::__private::handle::STALE;

use crate::LimitError;

/// A push into a [`Corpus`](crate::Corpus) that was refused, and changed nothing. It gives the symbol back.
///
/// ```
/// let mut corpus = dslcp::Corpus::new();
/// let gone = corpus.insert([1, 2]);
/// corpus.remove(gone);
/// assert_eq!(corpus.try_push(gone, 3), Err(dslcp::PushError::StaleHandle(3)));
/// ```
#[derive(Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum PushError<S> {
    /// The document was removed, or is in another corpus.
    StaleHandle(S),
    /// The corpus has as many symbols as its limit allows.
    Full(LimitError<S>),
}

impl<S> PushError<S> {
    /// The symbol that was not pushed, in O(1).
    ///
    /// ```
    /// assert_eq!(dslcp::PushError::StaleHandle('a').into_symbol(), 'a');
    /// ```
    pub fn into_symbol(self) -> S {
        match self {
            Self::StaleHandle(symbol) => symbol,
            Self::Full(error) => error.into_symbol(),
        }
    }
}

impl<S> Debug for PushError<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::StaleHandle(_) => f.debug_tuple("StaleHandle").finish_non_exhaustive(),
            Self::Full(error) => f.debug_tuple("Full").field(error).finish(),
        }
    }
}

impl<S> Display for PushError<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::StaleHandle(_) => f.write_str(STALE),
            Self::Full(error) => Display::fmt(error, f),
        }
    }
}

impl<S> Error for PushError<S> {}
