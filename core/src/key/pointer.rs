//! Keys that have the symbols of what they own or point to.

use std::borrow::Cow;
use std::ffi::{CStr, CString, OsStr, OsString};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

use super::{Form, LexKey, Mismatch, Speller, same_type};

macro_rules! forward {
    ($([$($generics:tt)*] $type:ty => $target:ty, $view:expr $(, as $lent:ty)?;)*) => {$(
        impl<$($generics)*> LexKey for $type {
            const __AUDITED: bool = <$target>::__AUDITED;

            #[inline(always)]
            fn __prefix_free(depth: u32) -> bool {
                <$target>::__prefix_free(depth)
            }

            #[inline(always)]
            fn __lends<Q: ?Sized>() -> bool {
                same_type::<Q, $target>() $(|| same_type::<Q, $lent>())?
            }

            #[inline]
            fn __len(&self) -> usize {
                <$target>::__len($view(self))
            }

            #[inline]
            fn __mismatch(&self, other: &Self, from: usize) -> Mismatch {
                <$target>::__mismatch($view(self), $view(other), from)
            }

            #[inline(always)]
            fn __form(depth: u32) -> Form {
                <$target>::__form(depth)
            }

            #[inline(always)]
            fn __bytes(&self) -> Option<&[u8]> {
                <$target>::__bytes($view(self))
            }

            #[inline(always)]
            fn __spell<S: Speller>(&self, out: &mut S, last: bool) {
                <$target>::__spell($view(self), out, last);
            }
        }
    )*};
}

forward! {
    [] str => [u8], str::as_bytes;
    [] String => [u8], String::as_bytes, as str;
    [] CStr => [u8], CStr::to_bytes;
    [] CString => [u8], CString::as_bytes, as CStr;
    [] OsStr => [u8], OsStr::as_encoded_bytes;
    [] OsString => OsStr, OsString::as_os_str;
    [] PathBuf => Path, PathBuf::as_path;
    [T: Ord] Vec<T> => [T], Vec::as_slice;
    [T: Ord, const N: usize] [T; N] => [T], Self::as_slice;
    [K: LexKey + ?Sized] &K => K, std::ops::Deref::deref;
    [K: LexKey + ?Sized] &mut K => K, std::ops::Deref::deref;
    [K: LexKey + ?Sized] Box<K> => K, Box::as_ref;
    [K: LexKey + ?Sized] Rc<K> => K, Rc::as_ref;
    [K: LexKey + ?Sized] Arc<K> => K, Arc::as_ref;
    [K: LexKey + ToOwned + ?Sized] Cow<'_, K> => K, Cow::as_ref;
}
