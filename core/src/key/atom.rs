//! Keys of one symbol.

use std::collections::{BTreeMap, BTreeSet, LinkedList};
use std::fmt::{self, Display};
use std::num::{NonZero, Saturating, Wrapping};
use std::ops::{Deref, DerefMut};

use super::{Form, LexKey, Speller};

/// Makes a key of any ordered type, as one symbol.
///
/// A map cannot see inside it. So `prefix` finds only an equal key, `lcp` is 0 or 1, and each
/// comparison reads the keys from their start. For text or bytes, prefer a key that shows them.
/// With the `serde` feature it is read and written as the value inside.
///
/// ```
/// # use dslcp_core::{Atom, LexKey};
/// fn is_key(_: impl LexKey) {}
///
/// let key = Atom(std::task::Poll::Ready(7));
/// assert!(key.is_ready());
/// is_key(key);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Atom<T>(pub T);

impl<T: Ord> LexKey for Atom<T> {}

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

/// Makes keys of one symbol from the expression for their digits.
macro_rules! spelled {
    ($($type:ty: |$value:ident| $digits:expr;)*) => {$(
        impl LexKey for $type {
            #[inline(always)]
            fn __form(_: u32) -> Form {
                Form::Spelled
            }

            #[inline(always)]
            fn __spell<S: Speller>(&self, out: &mut S, _: bool) {
                let $value = *self;
                out.put($digits);
            }
        }
    )*};
}

macro_rules! integers {
    ($($type:ty)*) => {$(
        // Flipping the sign bit, if there is one, puts negative numbers first.
        spelled!($type: |number| (number ^ <$type>::MIN).to_be_bytes(););
        impl LexKey for NonZero<$type> {}
    )*};
}

integers!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);

spelled! {
    char: |letter| u32::from(letter).to_be_bytes();
}

impl LexKey for bool {}
impl LexKey for () {}
impl LexKey for std::any::TypeId {}
impl LexKey for std::cmp::Ordering {}
impl LexKey for std::convert::Infallible {}
impl LexKey for std::io::ErrorKind {}
impl LexKey for std::net::SocketAddr {}
impl LexKey for std::net::SocketAddrV4 {}
impl LexKey for std::net::SocketAddrV6 {}
impl LexKey for std::time::Duration {}
impl LexKey for std::time::Instant {}
impl LexKey for std::time::SystemTime {}
impl<T: ?Sized> LexKey for std::marker::PhantomData<T> {}
impl<T> LexKey for *const T {}
impl<T> LexKey for *mut T {}
impl<T> LexKey for std::ptr::NonNull<T> {}
impl<T: Ord> LexKey for std::cmp::Reverse<T> {}
impl<T: Ord> LexKey for Saturating<T> {}
impl<T: Ord> LexKey for Wrapping<T> {}
impl<T: Ord> LexKey for BTreeSet<T> {}
impl<T: Ord> LexKey for LinkedList<T> {}
impl<K: Ord, V: Ord> LexKey for BTreeMap<K, V> {}
impl<T: Ord, E: Ord> LexKey for Result<T, E> {}
