//! Any ordered type as a key.

use std::fmt::{self, Display};
use std::ops::{Deref, DerefMut};

use super::{LexKey, NoLifetime};

/// Makes a key of any ordered type, as one symbol.
///
/// A map cannot see inside it. So `prefix` finds only an equal key, `lcp` is 0 or 1, and each
/// comparison reads the keys from their start. For text or bytes, prefer [`KeyAs`](crate::KeyAs).
/// With the `serde` feature it is read and written as the value inside.
///
/// ```
/// # use dslcp_core as dslcp;
/// use dslcp::{Atom, LexKey};
/// fn is_key(_: impl LexKey) {}
///
/// #[derive(PartialEq, Eq, PartialOrd, Ord)]
/// struct Theirs { major: u32 }
///
/// let key = Atom(Theirs { major: 7 });
/// assert_eq!(key.major, 7);
/// is_key(key);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Atom<T>(pub T);

impl<T: Ord> LexKey for Atom<T> {
    fn __no_lifetime() -> Option<NoLifetime<Self>> {
        NoLifetime::<T>::by_name().map(NoLifetime::for_whole)
    }
}

impl<T> From<T> for Atom<T> {
    fn from(value: T) -> Self {
        Self(value)
    }
}

impl<T: Display> Display for Atom<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl<T> Deref for Atom<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

impl<T> DerefMut for Atom<T> {
    fn deref_mut(&mut self) -> &mut T {
        &mut self.0
    }
}
