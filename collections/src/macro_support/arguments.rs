//! How a wrapper interns the keys in its arguments.

use std::borrow::Borrow;
use std::marker::PhantomData;
use std::ops::{Bound, Range, RangeFrom, RangeInclusive, RangeTo, RangeToInclusive};
use std::rc::Rc;
use std::sync::Arc;

use crate::{Interned, Interner, LexKey};

/// What a wrapper takes a reference to, where its structure takes `&K`.
#[diagnostic::on_unimplemented(
    message = "`&{Self}` cannot be a query for keys of type `{K}`",
    note = "pass a reference to the key, to an `Interned` key, or to a borrowed form such as `str` for `String`",
    note = "a key that is not stored is copied for the length of the call, so `{K}` must be `Clone`"
)]
pub trait Query<K> {
    const IS_INTERNED: bool;

    fn interned(&self, interner: &Interner<K>) -> Interned<K>;

    fn as_interned(&self) -> Option<&Interned<K>>;
}

#[diagnostic::do_not_recommend]
impl<K, Q: ToOwned<Owned: OwnedQuery<K, Q>> + ?Sized> Query<K> for Q {
    const IS_INTERNED: bool = Q::Owned::IS_INTERNED;

    #[inline(always)]
    fn as_interned(&self) -> Option<&Interned<K>> {
        Q::Owned::as_interned(self)
    }

    #[inline(always)]
    fn interned(&self, interner: &Interner<K>) -> Interned<K> {
        Q::Owned::intern(self, interner)
    }
}

/// The owned form of a query `Q` for keys `K`. Impls for the owned forms are disjoint, and those for queries would not
/// be.
pub trait OwnedQuery<K, Q: ?Sized> {
    const IS_INTERNED: bool = false;

    fn intern(query: &Q, interner: &Interner<K>) -> Interned<K>;

    fn as_interned(_: &Q) -> Option<&Interned<K>> {
        None
    }
}

impl<K: LexKey + Borrow<Q>, Q: LexKey + ToOwned<Owned = K> + ?Sized> OwnedQuery<K, Q> for K {
    #[inline]
    fn intern(query: &Q, interner: &Interner<K>) -> Interned<K> {
        interner.__query(query, Q::to_owned)
    }
}

impl<K> OwnedQuery<K, Self> for Interned<K> {
    const IS_INTERNED: bool = true;

    #[inline]
    fn as_interned(query: &Self) -> Option<&Self> {
        Some(query)
    }

    #[inline]
    fn intern(query: &Self, _: &Interner<K>) -> Self {
        query.clone()
    }
}

/// With plain keys a `&&K` would coerce.
impl<K: LexKey + Clone> OwnedQuery<K, Self> for &K {
    #[inline]
    fn intern(query: &Self, interner: &Interner<K>) -> Interned<K> {
        interner.__query::<K>(query, K::clone)
    }
}

macro_rules! pointers_to_str {
    ($($pointer:ident),*) => {$(
        impl OwnedQuery<$pointer<str>, str> for String {
            #[inline]
            fn intern(query: &str, interner: &Interner<$pointer<str>>) -> Interned<$pointer<str>> {
                interner.__query(query, |query| query.into())
            }
        }
    )*};
}

pointers_to_str!(Box, Rc, Arc);

/// Says where the keys are in an argument of type `Outer`.
///
/// The shape of an `Option<(&K, V)>` is `Option<(Borrowed, Same)>`. It makes an `Option<(&Interned<K>, V)>`.
pub trait Shape<'a, K, Outer> {
    /// Holds the interned queries during the call.
    type Storage: Default;
    /// The argument for the structure.
    type Inner;

    fn intern(outer: Outer, storage: &'a mut Self::Storage, interner: &Interner<K>) -> Self::Inner;
}

/// Interns the keys of `outer`, which has the shape `S`.
#[inline(always)]
pub fn intern<'a, K, Outer, S: Shape<'a, K, Outer>>(
    _: PhantomData<S>,
    outer: Outer,
    storage: &'a mut S::Storage,
    interner: &Interner<K>,
) -> S::Inner {
    S::intern(outer, storage, interner)
}

/// The containers through which keys are interned, by paths that a crate without std has too.
pub mod containers {
    pub use std::ops::{Bound, Range, RangeFrom, RangeInclusive, RangeTo, RangeToInclusive};
    pub use std::option::Option;
    pub use std::vec::Vec;
}

/// The shape of what is passed on as it is.
pub struct Same;

/// The shape of `K`.
pub struct Owned;

/// The shape of a query.
pub struct Borrowed;

/// The shape of a query that the result borrows, and that must therefore be interned already.
pub struct Lasting;

/// Tells whether the result of `F = fn(&()) -> R` has a lifetime, which a path such as `View<K>` can hide. The inherent
/// `query_shape` exists if it has none, and otherwise that of [`BorrowingResult`] is found.
pub struct ResultOf<F>(PhantomData<F>);

impl<R> ResultOf<fn(&()) -> R> {
    #[inline(always)]
    pub fn query_shape() -> Borrowed {
        Borrowed
    }
}

pub trait BorrowingResult {
    #[inline(always)]
    fn query_shape() -> Lasting {
        Lasting
    }
}

impl<F> BorrowingResult for ResultOf<F> {}

impl<K, T> Shape<'_, K, T> for Same {
    type Storage = ();
    type Inner = T;

    #[inline(always)]
    fn intern(outer: T, (): &mut (), _: &Interner<K>) -> T {
        outer
    }
}

impl<K: LexKey> Shape<'_, K, K> for Owned {
    type Storage = ();
    type Inner = Interned<K>;

    #[inline(always)]
    fn intern(key: K, (): &mut (), interner: &Interner<K>) -> Interned<K> {
        interner.__keep(key)
    }
}

impl<'a, K: 'a, Q: Query<K> + ?Sized> Shape<'a, K, &Q> for Borrowed {
    type Storage = Option<Interned<K>>;
    type Inner = &'a Interned<K>;

    #[inline(always)]
    fn intern(query: &Q, storage: &'a mut Self::Storage, interner: &Interner<K>) -> Self::Inner {
        storage.insert(query.interned(interner))
    }
}

impl<'q, K: 'q, Q: Query<K> + ?Sized> Shape<'_, K, &'q Q> for Lasting {
    type Storage = ();
    type Inner = &'q Interned<K>;

    #[inline(always)]
    fn intern(query: &'q Q, (): &mut (), _: &Interner<K>) -> Self::Inner {
        const { assert!(Q::IS_INTERNED, "the result borrows this query, so pass a reference to an `Interned` key") };
        query.as_interned().expect("it was checked when it was compiled")
    }
}

/// Implements `Shape` for containers of one type. `$body` converts `$outer`, and may call `$item` on each of its
/// values.
macro_rules! containers {
    ($($container:ident, $storage_type:ty: |$outer:pat_param, $storage:pat_param, $item:ident| $body:expr;)*) => {$(
        impl<'a, K, T, S: Shape<'a, K, T, Storage: 'a>> Shape<'a, K, $container<T>> for $container<S> {
            type Storage = $storage_type;
            type Inner = $container<S::Inner>;

            #[inline]
            fn intern($outer: $container<T>, $storage: &'a mut Self::Storage, interner: &Interner<K>) -> Self::Inner {
                let $item = |value: T, storage: &'a mut S::Storage| S::intern(value, storage, interner);
                $body
            }
        }
    )*};
}

containers! {
    Option, S::Storage: |option, storage, item| Some(item(option?, storage));
    Bound, S::Storage: |bound, storage, item| bound.map(move |value| item(value, storage));
    RangeFrom, S::Storage: |range, storage, item| item(range.start, storage)..;
    RangeTo, S::Storage: |range, storage, item| ..item(range.end, storage);
    RangeToInclusive, S::Storage: |range, storage, item| ..=item(range.end, storage);
    Range, [S::Storage; 2]: |range, [low, high], item| item(range.start, low)..item(range.end, high);
    RangeInclusive, [S::Storage; 2]: |range, [low, high], item| {
        let (start, end) = range.into_inner();
        item(start, low)..=item(end, high)
    };
    Vec, Vec<S::Storage>: |values, storages, item| {
        storages.resize_with(values.len(), Default::default);
        values.into_iter().zip(storages).map(|(value, storage)| item(value, storage)).collect()
    };
}

/// Implements `Shape` for the tuples of each leading part of the fields after the brackets.
macro_rules! tuples {
    ([$($shape:ident $field:ident $index:tt)*]) => {};
    ([$($shape:ident $field:ident $index:tt)*] $next_shape:ident $next_field:ident $next_index:tt $($rest:tt)*) => {
        tuples!(@implement $($shape $field $index)* $next_shape $next_field $next_index);
        tuples!([$($shape $field $index)* $next_shape $next_field $next_index] $($rest)*);
    };
    (@implement $($shape:ident $field:ident $index:tt)*) => {
        impl<'a, K, $($field, $shape: Shape<'a, K, $field, Storage: 'a>),*> Shape<'a, K, ($($field,)*)> for ($($shape,)*) {
            type Storage = ($($shape::Storage,)*);
            type Inner = ($($shape::Inner,)*);

            #[inline]
            fn intern(tuple: ($($field,)*), storage: &'a mut Self::Storage, interner: &Interner<K>) -> Self::Inner {
                ($($shape::intern(tuple.$index, &mut storage.$index, interner),)*)
            }
        }
    };
}

tuples!([] S0 T0 0 S1 T1 1 S2 T2 2 S3 T3 3 S4 T4 4 S5 T5 5 S6 T6 6 S7 T7 7 S8 T8 8 S9 T9 9 S10 T10 10 S11 T11 11);

/// Has an inherent `IS_STD` for the `Range` and `Bound` of std, and otherwise that of [`NotStd`].
pub struct StdCheck<T>(PhantomData<T>);

impl StdCheck<Range<u8>> {
    pub const IS_STD: bool = true;
}

impl StdCheck<Bound<u8>> {
    pub const IS_STD: bool = true;
}

pub trait NotStd {
    const IS_STD: bool = false;
}

impl<T> NotStd for StdCheck<T> {}
