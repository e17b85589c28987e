//! `wrapper[index]`, by key or by position.

use std::ops::{Index, IndexMut, Range, RangeFrom, RangeFull, RangeInclusive, RangeTo, RangeToInclusive};

use super::Query;
use crate::{Interned, Interner};

/// An index into the structure `S`, whose keys are `Interned<K>`. On plain keys it would lead to a `P`.
#[diagnostic::on_unimplemented(
    message = "the wrapper cannot be indexed by `{Self}`",
    note = "index it by a reference to a key or by a position, or index the structure itself, as in `(*wrapper)[index]`"
)]
pub trait Indexes<S, K, P: ?Sized> {
    type Output: ?Sized;

    fn index<'s>(self, structure: &'s S, interner: &Interner<K>) -> &'s Self::Output;
}

pub trait IndexesMutably<S, K, P: ?Sized>: Indexes<S, K, P> {
    fn index_mut<'s>(self, structure: &'s mut S, interner: &Interner<K>) -> &'s mut Self::Output;
}

impl<S, K, P: ?Sized, Q: Query<K> + ?Sized, Output: ?Sized> Indexes<S, K, P> for &Q
where
    S: for<'q> Index<&'q Interned<K>, Output = Output>,
{
    type Output = Output;

    #[inline]
    #[track_caller]
    fn index<'s>(self, structure: &'s S, interner: &Interner<K>) -> &'s Output {
        &structure[&self.interned::<false>(interner)]
    }
}

impl<S, K, P: ?Sized, Q: Query<K> + ?Sized, Output: ?Sized> IndexesMutably<S, K, P> for &Q
where
    S: for<'q> IndexMut<&'q Interned<K>, Output = Output>,
{
    #[inline]
    #[track_caller]
    fn index_mut<'s>(self, structure: &'s mut S, interner: &Interner<K>) -> &'s mut Output {
        &mut structure[&self.interned::<false>(interner)]
    }
}

macro_rules! positions {
    ($($position:ty),*) => {$(
        impl<S: Index<Self, Output: Element<P>>, K, P: ?Sized> Indexes<S, K, P> for $position {
            type Output = <S::Output as Element<P>>::Shown;

            #[inline]
            #[track_caller]
            fn index<'s>(self, structure: &'s S, _: &Interner<K>) -> &'s Self::Output {
                structure[self].show()
            }
        }

        impl<S: IndexMut<Self, Output = P>, K, P: ?Sized> IndexesMutably<S, K, P> for $position {
            #[inline]
            #[track_caller]
            fn index_mut<'s>(self, structure: &'s mut S, _: &Interner<K>) -> &'s mut P {
                &mut structure[self]
            }
        }
    )*};
}

positions!(usize, RangeFull);
positions!(Range<usize>, RangeInclusive<usize>, RangeFrom<usize>, RangeTo<usize>, RangeToInclusive<usize>);

/// What a structure has at a position, where it would have a `P` on plain keys.
pub trait Element<P: ?Sized> {
    type Shown: ?Sized;

    fn show(&self) -> &Self::Shown;
}

/// Each of these is shown as it derefs. A key then becomes plain, and the others stay as they are.
macro_rules! elements {
    ($([$($generics:tt)*] $inner:ty, $plain:ty => $shown:ty;)*) => {$(
        impl<$($generics)*> Element<$plain> for $inner {
            type Shown = $shown;

            #[inline]
            fn show(&self) -> &$shown {
                self
            }
        }
    )*};
}

elements! {
    [T: ?Sized] T, T => T;
    [K] Interned<K>, K => K;
    [K] [Interned<K>], [K] => Self;
    [K] Range<Interned<K>>, Range<K> => Self;
    [K, V, PV] (Interned<K>, V), (K, PV) => Self;
    [K, V, PV] [(Interned<K>, V)], [(K, PV)] => Self;
}
