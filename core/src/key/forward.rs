//! Keys that have the symbols of what they own, point to or lend out.

use std::borrow::Cow;
use std::ffi::{CStr, CString, OsStr, OsString};
use std::mem::ManuallyDrop;
use std::ops::Deref;
use std::path::{Path, PathBuf};
use std::pin::Pin;
use std::rc::Rc;
use std::sync::Arc;

use super::{LexKey, NoLifetime};

/// Implements the methods of `LexKey` for a type that has the symbols of `$target`. `$view` borrows a key as that type.
///
/// The key keeps its symbols when it is borrowed as `$target`, and as `$lent` if that is given. The derive expands this
/// among a user's constants, so its bindings have names that those will not have.
#[doc(hidden)]
#[macro_export]
macro_rules! symbols_of {
    ($target:ty, $view:expr $(, as $lent:ty)?) => {
        #[inline(always)]
        fn __prefix_free(__depth: ::core::primitive::u32) -> ::core::primitive::bool {
            <$target as $crate::LexKey>::__prefix_free(__depth)
        }

        #[inline(always)]
        fn __lends<__Q: ?::core::marker::Sized>() -> ::core::primitive::bool {
            $crate::__private::key::same_type::<__Q, $target>() $(|| $crate::__private::key::same_type::<__Q, $lent>())?
        }

        #[inline]
        fn __equals(&self, __other: &Self) -> ::core::primitive::bool {
            <$target as $crate::LexKey>::__equals($view(self), $view(__other))
        }

        #[inline]
        fn __len(&self) -> ::core::primitive::usize {
            <$target as $crate::LexKey>::__len($view(self))
        }

        #[inline]
        fn __mismatch(&self, __other: &Self, __from: ::core::primitive::usize) -> $crate::__private::kernel::Mismatch {
            <$target as $crate::LexKey>::__mismatch($view(self), $view(__other), __from)
        }

        #[inline(always)]
        fn __form(__depth: ::core::primitive::u32) -> $crate::__private::key::Form {
            <$target as $crate::LexKey>::__form(__depth)
        }

        #[inline(always)]
        fn __bytes(&self) -> ::core::option::Option<&[::core::primitive::u8]> {
            <$target as $crate::LexKey>::__bytes($view(self))
        }

        #[inline(always)]
        fn __encode<__S: $crate::__private::key::Encoder>(&self, __out: &mut __S, __last: ::core::primitive::bool) {
            <$target as $crate::LexKey>::__encode($view(self), __out, __last);
        }
    };
}

/// Each row has a type, the type whose symbols it has, and how it is borrowed as that. Then it may have:
///
/// - `as T`: another type that it lends with the same symbols.
/// - `ordered as T`: the only part that its `Ord` looks at, with no code of the user's in between.
/// - `shared if test`: when two equal ones point to the same thing, for a type where a program can tell.
macro_rules! forward {
    ($($(#[$condition:meta])? [$($generics:tt)*] $type:ty => $target:ty, $view:expr $(, as $lent:ty)? $(, ordered as $part:ty)? $(, shared if $same:expr)?;)*) => {$(
        $(#[$condition])?
        impl<$($generics)*> LexKey for $type {
            const __AUDITED: bool = <$target>::__AUDITED;

            symbols_of!($target, $view $(, as $lent)?);

            #[inline]
            fn __is_identical(&self, equal: &Self) -> bool {
                $($same(self, equal) &&)? <$target>::__is_identical($view(self), $view(equal))
            }

            $(fn __no_lifetime() -> Option<NoLifetime<Self>> {
                <$part>::__no_lifetime().map(NoLifetime::for_whole)
            })?
        }
    )*};
}

forward! {
    [] String => str, String::as_str;
    [] CStr => [u8], CStr::to_bytes;
    [] CString => [u8], CString::as_bytes, as CStr;
    [] OsStr => [u8], OsStr::as_encoded_bytes;
    [] OsString => OsStr, OsString::as_os_str;
    [] PathBuf => Path, PathBuf::as_path;
    [T: Ord] Vec<T> => [T], Vec::as_slice, ordered as [T];
    [T: Ord, const N: usize] [T; N] => [T], Self::as_slice, ordered as [T];
    [K: LexKey + ?Sized] &K => K, Deref::deref, ordered as K, shared if same_target;
    [K: LexKey + ?Sized] &mut K => K, Deref::deref, shared if same_target;
    [K: LexKey + ?Sized] Box<K> => K, Box::as_ref, ordered as K;
    [K: LexKey + ?Sized] Rc<K> => K, Rc::as_ref, ordered as K, shared if same_target;
    [K: LexKey + ?Sized] Arc<K> => K, Arc::as_ref, ordered as K, shared if same_target;
    [K: LexKey + ToOwned + ?Sized] Cow<'_, K> => K, Cow::as_ref, shared if same_target;
    [K: LexKey + ?Sized] ManuallyDrop<K> => K, Deref::deref;
    [P: Deref<Target: LexKey>] Pin<P> => P::Target, Deref::deref, shared if same_target;

    #[cfg(feature = "bytes")]
    [] bytes::Bytes => [u8], Deref::deref;
    #[cfg(feature = "bytes")]
    [] bytes::BytesMut => [u8], Deref::deref;
    #[cfg(feature = "camino")]
    [] camino::Utf8Path => Path, AsRef::<Path>::as_ref;
    #[cfg(feature = "camino")]
    [] camino::Utf8PathBuf => camino::Utf8Path, camino::Utf8PathBuf::as_path;
    #[cfg(feature = "compact_str")]
    [] compact_str::CompactString => str, compact_str::CompactString::as_str;
    #[cfg(feature = "compact_str")]
    [] compact_str_0_9::CompactString => str, compact_str_0_9::CompactString::as_str;
    #[cfg(feature = "smallvec")]
    [A: smallvec::Array<Item: Ord>] smallvec::SmallVec<A> => [A::Item], smallvec::SmallVec::as_slice;
    #[cfg(feature = "smol_str")]
    [] smol_str::SmolStr => str, smol_str::SmolStr::as_str;
    #[cfg(feature = "uuid")]
    [] uuid::Uuid => [u8; 16], uuid::Uuid::as_bytes;
}

fn same_target<P: Deref>(a: &P, b: &P) -> bool {
    std::ptr::addr_eq(&raw const **a, &raw const **b)
}
