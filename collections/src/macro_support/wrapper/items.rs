//! The shapes of items that the macros cannot see, as those of a named iterator or of `FromIterator`.
//!
//! The compiler picks the shape here. Impls must not overlap, though a key or a value may itself be a tuple or a range.
//! So each impl spells out the way to one key, since no type can be equal to a part of itself.

use std::ops::{Bound, Range, RangeFrom, RangeInclusive, RangeTo, RangeToInclusive};

use super::{Array, Cloned, Intern, Plain, Same};
use crate::Interned;

/// An item that the structure yields, where it would yield a `P` on plain keys.
#[diagnostic::on_unimplemented(
    message = "the wrapper cannot turn the item `{Self}` into `{P}`",
    note = "put a method that yields a type of your own in a `keyed_methods` block without `plain`",
    note = "or iterate over the structure itself, as in `&*wrapper`; its keys are `Interned`"
)]
pub trait InnerItem<P> {
    type Shape;
}

#[diagnostic::do_not_recommend]
impl<T> InnerItem<T> for T {
    type Shape = Same;
}

/// Implements `InnerItem` for types with a key in them, at each of the places in the first brackets.
macro_rules! inner_items {
    (@at [$($place:ident)*] $generics:tt $inner:ty, $plain:ty, $shape:ty) => {
        $(inner_items!(@$place $generics $inner, $plain, $shape);)*
    };
    (@alone [$($generics:tt)*] $inner:ty, $plain:ty, $shape:ty) => {
        #[diagnostic::do_not_recommend]
        impl<$($generics)*> InnerItem<$plain> for $inner {
            type Shape = $shape;
        }
    };
    (@in_pairs [$($generics:tt)*] $inner:ty, $plain:ty, $shape:ty) => {
        inner_items!(@alone [$($generics)*, B: InnerItem<PB>, PB] ($inner, B), ($plain, PB), ($shape, B::Shape));
        inner_items!(@alone [$($generics)*, A] (A, $inner), (A, $plain), (Same, $shape));
    };
    (@in_triples [$($generics:tt)*] $inner:ty, $plain:ty, $shape:ty) => {
        inner_items!(@alone [$($generics)*, B: InnerItem<PB>, PB, C: InnerItem<PC>, PC]
            ($inner, B, C), ($plain, PB, PC), ($shape, B::Shape, C::Shape));
        inner_items!(@alone [$($generics)*, A, C: InnerItem<PC>, PC] (A, $inner, C), (A, $plain, PC), (Same, $shape, C::Shape));
        inner_items!(@alone [$($generics)*, A, B] (A, B, $inner), (A, B, $plain), (Same, Same, $shape));
    };
    ($places:tt $($generics:tt $inner:ty, $plain:ty => $shape:ty;)*) => {
        $(inner_items!(@at $places $generics $inner, $plain, $shape);)*
    };
}

/// Implements `InnerItem` for the shapes of an owned key, or for those of a borrowed one.
macro_rules! shapes_of {
    ([$($generics:tt)*] $inner:ty, $plain:ty) => {
        inner_items! {
            [alone in_pairs in_triples]
            [$($generics)*] $inner, $plain => Plain;
        }
        inner_items! {
            [alone in_pairs]
            [$($generics)*] Option<$inner>, Option<$plain> => Option<Plain>;
            [$($generics)*] Bound<$inner>, Bound<$plain> => Bound<Plain>;
            [$($generics)*] Vec<$inner>, Vec<$plain> => Vec<Plain>;
            [$($generics)*] Range<$inner>, Range<$plain> => Range<Plain>;
            [$($generics)*] RangeInclusive<$inner>, RangeInclusive<$plain> => RangeInclusive<Plain>;
            [$($generics)*] RangeFrom<$inner>, RangeFrom<$plain> => RangeFrom<Plain>;
            [$($generics)*] RangeTo<$inner>, RangeTo<$plain> => RangeTo<Plain>;
            [$($generics)*] RangeToInclusive<$inner>, RangeToInclusive<$plain> => RangeToInclusive<Plain>;
            [$($generics)*, const N: usize] [$inner; N], [$plain; N] => Array<Plain>;
            [$($generics)*, V: InnerItem<PV>, PV] Option<($inner, V)>, Option<($plain, PV)> => Option<(Plain, V::Shape)>;
            [$($generics)*, V: InnerItem<PV>, PV] Vec<($inner, V)>, Vec<($plain, PV)> => Vec<(Plain, V::Shape)>;
        }
        inner_items! {
            [in_pairs]
            [$($generics)*, V: InnerItem<PV>, PV] ($inner, V), ($plain, PV) => (Plain, V::Shape);
            [$($generics)*, V: InnerItem<PV>, PV] (Bound<$inner>, V), (Bound<$plain>, PV) => (Bound<Plain>, V::Shape);
        }
    };
}

shapes_of!([K] Interned<K>, K);
shapes_of!(['a, K] &'a Interned<K>, &'a K);

// There is no plain value for these references to lead to, so they pass through.
inner_items! {
    [alone in_pairs]
    ['a, K] &'a mut Interned<K>, &'a mut K => Same;
    ['a, K] &'a [Interned<K>], &'a [K] => Same;
    ['a, K] &'a Vec<Interned<K>>, &'a Vec<K> => Same;
    ['a, K] &'a Option<Interned<K>>, &'a Option<K> => Same;
    ['a, K] &'a Bound<Interned<K>>, &'a Bound<K> => Same;
    ['a, K] &'a Range<Interned<K>>, &'a Range<K> => Same;
    ['a, K] &'a RangeInclusive<Interned<K>>, &'a RangeInclusive<K> => Same;
    ['a, K, const N: usize] &'a [Interned<K>; N], &'a [K; N] => Same;
    ['a, K, V, PV] &'a (Interned<K>, V), &'a (K, PV) => Same;
    ['a, K, V, PV] &'a mut (Interned<K>, V), &'a mut (K, PV) => Same;
    ['a, K, V, PV] &'a (Range<Interned<K>>, V), &'a (Range<K>, PV) => Same;
    ['a, K, V, PV] &'a (Bound<Interned<K>>, V), &'a (Bound<K>, PV) => Same;
    ['a, K, V, PV, W, PW] &'a (Interned<K>, V, W), &'a (K, PV, PW) => Same;
}

/// An item that the caller gives to a wrapper of keys `K`.
///
/// A `(K, K)` may be a key and its value, or the two ends of an interval. `TWO_KEYS` says which.
#[diagnostic::on_unimplemented(
    message = "the wrapper cannot find the keys of type `{K}` in the item `{Self}`",
    note = "give it keys, ranges of keys, or pairs of those and a value",
    note = "or give the items to the structure itself, as in `(*wrapper).extend(..)`, with `Interned` keys"
)]
pub trait OuterItem<K, const TWO_KEYS: bool> {
    type Shape;
}

macro_rules! outer_items {
    ($([$($generics:tt)*] $item:ty => $shape:ty;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<K, const TWO_KEYS: bool, $($generics)*> OuterItem<K, TWO_KEYS> for $item {
            type Shape = $shape;
        }
    )*};
}

/// Implements `OuterItem` for each type, and for a pair of it and a value.
macro_rules! outer_items_with_values {
    ($([$($generics:tt)*] $item:ty => $shape:ty;)*) => {$(
        outer_items! {
            [$($generics)*] $item => $shape;
            [V, $($generics)*] ($item, V) => ($shape, Same);
        }
    )*};
}

outer_items_with_values! {
    [] Option<K> => Option<Intern>;
    [] Vec<K> => Vec<Intern>;
    [] Range<K> => Range<Intern>;
    [] RangeInclusive<K> => RangeInclusive<Intern>;
    [] RangeFrom<K> => RangeFrom<Intern>;
    [] RangeTo<K> => RangeTo<Intern>;
    [] RangeToInclusive<K> => RangeToInclusive<Intern>;
    [] (Bound<K>, Bound<K>) => (Bound<Intern>, Bound<Intern>);
    [const N: usize] [K; N] => Array<Intern>;
}

// A structure takes references only to copy from them, so it is given the copies.
outer_items! {
    [] K => Intern;
    [] Bound<K> => Bound<Intern>;
    [V] ((K, K), V) => ((Intern, Intern), Same);
    [V] (K, K, V) => (Intern, Intern, Same);
    [] &K => Cloned<Intern>;
    [] &Range<K> => Cloned<Range<Intern>>;
    [V] &(K, V) => Cloned<(Intern, Same)>;
    [V] (&K, &V) => (Cloned<Intern>, Cloned<Same>);
}

#[diagnostic::do_not_recommend]
impl<K, V> OuterItem<K, false> for (K, V) {
    type Shape = (Intern, Same);
}

#[diagnostic::do_not_recommend]
impl<K> OuterItem<K, true> for (K, K) {
    type Shape = (Intern, Intern);
}
