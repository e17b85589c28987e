//! Another crate's type as a key.

use std::borrow::Borrow;
use std::cmp::Ordering;
use std::fmt::{self, Debug, Display};
use std::hash::{Hash, Hasher};
use std::marker::PhantomData;
use std::ops::Deref;

use super::LexKey;
use crate::symbols_of;

/// Makes a key of a `T` that can be borrowed as the key type `Q`, with the symbols and the speed of `Q`.
///
/// It is for types of other crates. Your own can say `#[lex_key(borrow = Q)]`. It compares, hashes and
/// prints as `T` does, and with the `serde` feature it is read and written as `T`. As [`Borrow`]
/// demands, `T` and `Q` must sort alike: debug builds panic at two keys that do not.
///
/// ```
/// # use dslcp_core as dslcp;
/// use dslcp::{KeyAs, LexKey};
/// #[derive(PartialEq, Eq, PartialOrd, Ord)]
/// struct Theirs(String);
///
/// impl std::borrow::Borrow<str> for Theirs {
///     fn borrow(&self) -> &str {
///         &self.0
///     }
/// }
///
/// let mut keys = ["b", "a"].map(|text| KeyAs::<_, str>::new(Theirs(text.into())));
/// dslcp::sort(&mut keys);
/// assert_eq!(keys[0].0, "a");
/// ```
#[repr(transparent)]
pub struct KeyAs<T, Q: ?Sized> {
    key: T,
    form: PhantomData<fn() -> *const Q>,
}

impl<T, Q: ?Sized> KeyAs<T, Q> {
    /// Wraps `key`, in O(1).
    ///
    /// ```
    /// # use dslcp_core as dslcp;
    /// assert_eq!(dslcp::KeyAs::<_, str>::new(String::from("cat")).len(), 3);
    /// ```
    pub const fn new(key: T) -> Self {
        Self { key, form: PhantomData }
    }

    /// Unwraps the key, in O(1).
    ///
    /// ```
    /// # use dslcp_core as dslcp;
    /// assert_eq!(dslcp::KeyAs::<_, str>::new(String::from("cat")).into_inner(), "cat");
    /// ```
    pub fn into_inner(self) -> T {
        self.key
    }
}

impl<T: Ord + Borrow<Q>, Q: LexKey + ?Sized> LexKey for KeyAs<T, Q> {
    const __AUDITED: bool = cfg!(debug_assertions);

    symbols_of!(Q, <Self as Borrow<Q>>::borrow);
}

impl<T: Borrow<Q>, Q: ?Sized> Borrow<Q> for KeyAs<T, Q> {
    #[inline(always)]
    fn borrow(&self) -> &Q {
        self.key.borrow()
    }
}

impl<T, Q: ?Sized> Deref for KeyAs<T, Q> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.key
    }
}

impl<T, Q: ?Sized> From<T> for KeyAs<T, Q> {
    fn from(key: T) -> Self {
        Self::new(key)
    }
}

/// Derived impls would ask each trait of `Q` too.
macro_rules! as_the_key {
    ($($trait:ident { $($item:item)* })*) => {$(
        impl<T: $trait, Q: ?Sized> $trait for KeyAs<T, Q> { $($item)* }
    )*};
}

as_the_key! {
    Copy {}
    Eq {}
    Clone { fn clone(&self) -> Self { Self::new(self.key.clone()) } }
    Default { fn default() -> Self { Self::new(T::default()) } }
    PartialEq { fn eq(&self, other: &Self) -> bool { self.key == other.key } }
    PartialOrd { fn partial_cmp(&self, other: &Self) -> Option<Ordering> { self.key.partial_cmp(&other.key) } }
    Ord { fn cmp(&self, other: &Self) -> Ordering { self.key.cmp(&other.key) } }
    Hash { fn hash<H: Hasher>(&self, state: &mut H) { self.key.hash(state) } }
    Debug { fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result { self.key.fmt(f) } }
    Display { fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result { self.key.fmt(f) } }
}
