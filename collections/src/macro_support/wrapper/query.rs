//! The types by which a wrapper can be searched.

use std::borrow::Borrow;
use std::ffi::{CStr, CString, OsStr, OsString};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

use crate::{Interned, Interner, LexKey};

/// What a wrapper takes a reference to, where its structure takes `&K`.
#[diagnostic::on_unimplemented(
    message = "`&{Self}` cannot be a query for keys of type `{K}`",
    note = "pass a reference to the key, or to a borrowed form that it can be copied from, such as `str` for `String`",
    note = "a key that is not stored is copied for the length of the call, so `{K}` must be `Clone`",
    note = "in a block without `plain`, a reference to an `Interned` key will also do"
)]
pub trait Query<K> {
    const IS_INTERNED: bool;

    /// A query that is not stored is only placed among the keys, unless it is `KEPT`.
    fn interned<const KEPT: bool>(&self, interner: &Interner<K>) -> Interned<K>;

    fn as_interned(&self) -> Option<&Interned<K>>;
}

#[diagnostic::do_not_recommend]
impl<K, Q: ToOwned<Owned: OwnedQuery<K, Q>> + ?Sized> Query<K> for Q {
    const IS_INTERNED: bool = Q::Owned::IS_INTERNED;

    #[inline(always)]
    fn interned<const KEPT: bool>(&self, interner: &Interner<K>) -> Interned<K> {
        Q::Owned::intern::<KEPT>(self, interner)
    }

    #[inline(always)]
    fn as_interned(&self) -> Option<&Interned<K>> {
        Q::Owned::as_interned(self)
    }
}

/// The owned form of a query `Q` for keys `K`. Impls for the owned forms are disjoint, and those for queries would not
/// be.
pub trait OwnedQuery<K, Q: ?Sized> {
    const IS_INTERNED: bool = false;

    fn intern<const KEPT: bool>(query: &Q, interner: &Interner<K>) -> Interned<K>;

    fn as_interned(_: &Q) -> Option<&Interned<K>> {
        None
    }
}

#[inline(always)]
fn intern<const KEPT: bool, K: LexKey + Borrow<Q>, Q: LexKey + ?Sized>(
    query: &Q,
    interner: &Interner<K>,
    to_key: impl FnOnce(&Q) -> K,
) -> Interned<K> {
    if KEPT { interner.__keep_query(query, to_key) } else { interner.__query(query, to_key) }
}

impl<K: LexKey + Borrow<Q>, Q: LexKey + ToOwned<Owned = K> + ?Sized> OwnedQuery<K, Q> for K {
    #[inline]
    fn intern<const KEPT: bool>(query: &Q, interner: &Interner<K>) -> Interned<K> {
        intern::<KEPT, K, Q>(query, interner, Q::to_owned)
    }
}

impl<K> OwnedQuery<K, Self> for Interned<K> {
    const IS_INTERNED: bool = true;

    #[inline]
    fn intern<const KEPT: bool>(query: &Self, _: &Interner<K>) -> Self {
        query.clone()
    }

    #[inline]
    fn as_interned(query: &Self) -> Option<&Self> {
        Some(query)
    }
}

/// With plain keys a `&&K` would coerce.
impl<K: LexKey + Clone> OwnedQuery<K, Self> for &K {
    #[inline]
    fn intern<const KEPT: bool>(query: &Self, interner: &Interner<K>) -> Interned<K> {
        intern::<KEPT, K, K>(query, interner, K::clone)
    }
}

/// Lets a `Box`, an `Rc` or an `Arc` be searched by what it points to.
macro_rules! pointers_to {
    ($($generics:tt $target:ty: $owned:ty;)*) => {$(
        pointers_to!(@implement $generics Box<$target>, $target, $owned);
        pointers_to!(@implement $generics Rc<$target>, $target, $owned);
        pointers_to!(@implement $generics Arc<$target>, $target, $owned);
    )*};
    (@implement [$($generics:tt)*] $key:ty, $target:ty, $owned:ty) => {
        impl<$($generics)*> OwnedQuery<$key, $target> for $owned {
            #[inline]
            fn intern<const KEPT: bool>(query: &$target, interner: &Interner<$key>) -> Interned<$key> {
                intern::<KEPT, $key, $target>(query, interner, |query| query.into())
            }
        }
    };
}

pointers_to! {
    [] str: String;
    [T: LexKey + Clone] [T]: Vec<T>;
    [] Path: PathBuf;
    [] OsStr: OsString;
    [] CStr: CString;
}
