//! The shapes that give back plain keys.

use std::marker::PhantomData;

use super::{Adapter, Context, InnerItem, Shape};
use crate::Interned;

/// The context of a result that has no wrapper in it, and borrows no loan.
pub type Bare = Context<(), ()>;

const BARE: Bare = Context { keys: (), structures: () };

/// The shape of `K` and of `&K`.
pub struct Plain;

impl<C, K: Clone> Shape<C, Interned<K>> for Plain {
    type To = K;

    #[inline]
    fn convert(key: Interned<K>, _: &C) -> K {
        Interned::unwrap_or_clone(key)
    }
}

impl<'a, C, K> Shape<C, &'a Interned<K>> for Plain {
    type To = &'a K;

    #[inline(always)]
    fn convert(key: &'a Interned<K>, _: &C) -> &'a K {
        key
    }
}

/// The shape of the items of an iterator that would be a `P` on plain keys.
pub struct ItemsOf<P>(PhantomData<fn() -> P>);

impl<C, P: Iterator, T: InnerItem<P::Item, Shape: Shape<C, T>>> Shape<C, T> for ItemsOf<P> {
    type To = <T::Shape as Shape<C, T>>::To;

    #[inline(always)]
    fn convert(item: T, context: &C) -> Self::To {
        T::Shape::convert(item, context)
    }
}

/// The iterator `I` of a structure, with the items that `P`, its counterpart on plain keys, would have.
pub type PlainKeys<I, P> = Adapter<I, ItemsOf<P>, Bare>;

/// The shape of an iterator with a name, which is `P` on plain keys.
pub struct Named<P>(PhantomData<P>);

impl<C, I, P> Shape<C, I> for Named<P> {
    type To = PlainKeys<I, P>;

    #[inline(always)]
    fn convert(iterator: I, _: &C) -> Self::To {
        plain_keys(iterator)
    }
}

#[inline(always)]
pub fn plain_keys<I, P>(iterator: I) -> PlainKeys<I, P> {
    Adapter::new(iterator, BARE)
}

impl<I: Default, P> Default for PlainKeys<I, P> {
    fn default() -> Self {
        plain_keys(I::default())
    }
}
