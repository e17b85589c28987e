//! The ways to an interned key that need no interner at hand. They all use the global one.

use std::ffi::{CStr, CString, OsStr, OsString};
use std::path::{Path, PathBuf};

use super::{Interned, Interner};
use crate::key::LexKey;

impl<K: LexKey + Send + Sync + 'static> Interned<K> {
    /// Interns `key` in the [global interner](Interner::global), in O(log n + |key|).
    ///
    /// The result holds this very key, whatever equal keys other code has interned. Only where equal keys cannot differ,
    /// as with strings, may it share an earlier one.
    ///
    /// # Panics
    ///
    /// As [`Interner::intern`] does.
    ///
    /// ```
    /// # use dslcp_core as dslcp;
    /// let heap = std::collections::BinaryHeap::from(["/usr/bin", "/usr/lib"].map(dslcp::Interned::new));
    /// assert_eq!(**heap.peek().unwrap(), "/usr/lib");
    /// ```
    pub fn new(key: K) -> Self {
        Interner::global().__keep(key)
    }
}

/// The default key, in the [global interner](Interner::global).
impl<K: Default + LexKey + Send + Sync + 'static> Default for Interned<K> {
    fn default() -> Self {
        Self::new(K::default())
    }
}

macro_rules! from_std {
    ($($owned:ty: $borrowed:ty;)*) => {$(
        /// As [`Interned::new`].
        impl From<$owned> for Interned<$owned> {
            fn from(key: $owned) -> Self {
                Self::new(key)
            }
        }

        /// As [`Interned::new`]. The key is copied only if it is new.
        impl From<&$borrowed> for Interned<$owned> {
            fn from(key: &$borrowed) -> Self {
                Interner::global().__keep_query(key, <$borrowed>::to_owned)
            }
        }

        /// As [`Interned::new`]. The key is copied only if it is new.
        impl From<&$owned> for Interned<$owned> {
            fn from(key: &$owned) -> Self {
                Interner::global().__keep_query(key, <$owned>::clone)
            }
        }
    )*};
}

from_std! {
    String: str;
    Vec<u8>: [u8];
    PathBuf: Path;
    OsString: OsStr;
    CString: CStr;
}

/// As [`Interned::new`], for a literal such as `b"key"`.
impl<const N: usize> From<&[u8; N]> for Interned<Vec<u8>> {
    fn from(key: &[u8; N]) -> Self {
        key.as_slice().into()
    }
}

/// As [`Interned::new`].
impl From<&str> for Interned<PathBuf> {
    fn from(key: &str) -> Self {
        Path::new(key).into()
    }
}

/// Reads a `K`, and interns it as [`Interned::new`] does.
#[cfg(feature = "serde")]
impl<'de, K: serde_core::Deserialize<'de> + LexKey + Send + Sync + 'static> serde_core::Deserialize<'de>
    for Interned<K>
{
    fn deserialize<D: serde_core::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        K::deserialize(deserializer).map(Self::new)
    }
}
