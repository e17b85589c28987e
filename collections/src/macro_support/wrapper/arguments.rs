//! The shapes that intern the keys of an argument.

use std::any::Any;
use std::borrow::Borrow;
use std::marker::PhantomData;
use std::ops::{Bound, Deref, DerefMut, RangeBounds};

use super::{Adapter, Context, Held, Identity, Query, Shape};
use crate::{Interned, Interner, LexKey};

/// Where the keys of an argument go. `H` is `&Held<K>` if the argument has queries inside it.
pub struct Destination<'a, K, H> {
    pub interner: &'a Interner<K>,
    pub held: H,
}

impl<K, H: Copy> Clone for Destination<'_, K, H> {
    fn clone(&self) -> Self {
        Self { interner: self.interner, held: self.held }
    }
}

/// The context of an argument.
pub type Argument<'a, K, H = (), Function = ()> = Context<Destination<'a, K, H>, Function>;

impl<'a, K> Argument<'a, K> {
    /// The context of an argument that has only owned keys.
    #[inline]
    pub fn of(interner: &'a Interner<K>) -> Self {
        Self { keys: Destination { interner, held: () }, structures: () }
    }
}

/// The shape of `K`.
pub struct Intern;

impl<K: LexKey, H, F> Shape<Argument<'_, K, H, F>, K> for Intern {
    type To = Interned<K>;

    #[inline(always)]
    fn convert(key: K, context: &Argument<'_, K, H, F>) -> Interned<K> {
        context.keys.interner.__keep(key)
    }
}

/// Makes an interned key of a query. One that is not stored is only placed among the keys, unless it is `KEPT`.
pub struct InternQuery<const KEPT: bool>;

impl<K, H, F, Q: Query<K> + ?Sized, const KEPT: bool> Shape<Argument<'_, K, H, F>, &Q> for InternQuery<KEPT> {
    type To = Interned<K>;

    #[inline(always)]
    fn convert(query: &Q, context: &Argument<'_, K, H, F>) -> Interned<K> {
        query.interned::<KEPT>(context.keys.interner)
    }
}

/// The shape of a query inside another shape. Its interned form is held by the context.
pub struct Hold<const KEPT: bool>;

impl<'h, K, F, Q: Query<K> + ?Sized, const KEPT: bool> Shape<Argument<'_, K, &'h Held<K>, F>, &Q> for Hold<KEPT> {
    type To = &'h Interned<K>;

    #[inline]
    fn convert(query: &Q, context: &Argument<'_, K, &'h Held<K>, F>) -> Self::To {
        context.keys.held.hold(query.interned::<KEPT>(context.keys.interner))
    }
}

/// The shape of a reference to a range or a slice that the context must hold. `S` makes the value that is held.
pub struct HoldCompound<S>(PhantomData<S>);

impl<'a, 'h, K, F, From, S> Shape<Argument<'a, K, &'h Held<K>, F>, From> for HoldCompound<S>
where
    S: Shape<Argument<'a, K, &'h Held<K>, F>, From, To: Identity + Any + Send + Sync>,
{
    type To = &'h S::To;

    fn convert(from: From, context: &Argument<'a, K, &'h Held<K>, F>) -> Self::To {
        context.keys.held.hold_compound(S::convert(from, context))
    }
}

/// Takes the place of a [`Held`] where the result borrows the queries, and no wrapper can hold them.
#[derive(Clone, Copy)]
pub struct AlreadyInterned;

impl<'q, K: 'q, F, Q: Query<K> + ?Sized> Shape<Argument<'_, K, AlreadyInterned, F>, &'q Q> for Hold<false> {
    type To = &'q Interned<K>;

    #[inline(always)]
    fn convert(query: &'q Q, _: &Argument<'_, K, AlreadyInterned, F>) -> Self::To {
        const {
            assert!(
                Q::IS_INTERNED,
                "the result borrows this query, so pass a reference to an `Interned` key, in a block without `plain`"
            );
        }
        query.as_interned().expect("it was checked when it was compiled")
    }
}

/// The shape of `&Self` and of `&mut Self`.
pub struct Dereference;

impl<'a, C, W: Deref> Shape<C, &'a W> for Dereference {
    type To = &'a W::Target;

    #[inline(always)]
    fn convert(wrapper: &'a W, _: &C) -> Self::To {
        wrapper
    }
}

impl<'a, C, W: DerefMut> Shape<C, &'a mut W> for Dereference {
    type To = &'a mut W::Target;

    #[inline(always)]
    fn convert(wrapper: &'a mut W, _: &C) -> Self::To {
        wrapper
    }
}

/// Converts a copy of what a reference leads to, which has the shape `S`.
pub struct Cloned<S>(PhantomData<S>);

impl<C, T: ToOwned + ?Sized, S: Shape<C, T::Owned>> Shape<C, &T> for Cloned<S> {
    type To = S::To;

    #[inline]
    fn convert(reference: &T, context: &C) -> S::To {
        S::convert(reference.to_owned(), context)
    }
}

/// Converts a value by `S`, which is the shape of a reference to it.
pub struct ByReference<S>(PhantomData<S>);

impl<C, T, To, S: for<'a> Shape<C, &'a T, To = To>> Shape<C, T> for ByReference<S> {
    type To = To;

    #[inline]
    fn convert(value: T, context: &C) -> To {
        S::convert(&value, context)
    }
}

/// The shape of `&impl RangeBounds<T>`, where `S` is that of `&T`.
pub struct Bounds<T: ?Sized, S>(PhantomData<S>, PhantomData<T>);

impl<C, T: ?Sized, R: RangeBounds<T> + ?Sized, To, S> Shape<C, &R> for Bounds<T, S>
where
    S: for<'a> Shape<C, &'a T, To = To>,
{
    type To = (Bound<To>, Bound<To>);

    #[inline]
    fn convert(range: &R, context: &C) -> Self::To {
        <(Bound<S>, Bound<S>)>::convert((range.start_bound(), range.end_bound()), context)
    }
}

/// The shape of `&impl Borrow<T>`, where `S` is that of `&T`.
pub struct Borrowed<T: ?Sized, S>(PhantomData<S>, PhantomData<T>);

impl<C, T: ?Sized, B: Borrow<T> + ?Sized, To, S> Shape<C, &B> for Borrowed<T, S>
where
    S: for<'a> Shape<C, &'a T, To = To>,
{
    type To = To;

    #[inline]
    fn convert(lender: &B, context: &C) -> To {
        S::convert(lender.borrow(), context)
    }
}

/// The shape of `impl Into<T>`, where `S` is that of `T`.
pub struct Converted<T, S>(PhantomData<(T, S)>);

impl<C, T, From: Into<T>, S: Shape<C, T>> Shape<C, From> for Converted<T, S> {
    type To = S::To;

    #[inline]
    fn convert(from: From, context: &C) -> S::To {
        S::convert(from.into(), context)
    }
}

/// The shape of an iterator that is converted at once, since it may outlive the call or be cloned. `S` is that of its
/// items.
pub struct Collected<S>(PhantomData<S>);

impl<C: Clone, I: IntoIterator, S: Shape<C, I::Item>> Shape<C, I> for Collected<S> {
    type To = std::vec::IntoIter<S::To>;

    fn convert(items: I, context: &C) -> Self::To {
        Vec::from_iter(Adapter::<_, S, C>::new(items.into_iter(), context.clone())).into_iter()
    }
}
