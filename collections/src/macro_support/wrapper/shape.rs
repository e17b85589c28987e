//! The trait of shapes, and those shapes that are the same for arguments and for results.

use std::marker::PhantomData;
use std::ops::{Bound, Range, RangeFrom, RangeInclusive, RangeTo, RangeToInclusive};

/// Converts the keys in a value of type `From`. `C` is a [`Context`].
pub trait Shape<C, From> {
    type To;

    fn convert(from: From, context: &C) -> Self::To;
}

/// Converts `from`, which has the shape `S`.
#[inline(always)]
pub fn convert<S: Shape<C, From>, C, From>(_: PhantomData<S>, from: From, context: &C) -> S::To {
    S::convert(from, context)
}

/// What a conversion needs beside its value.
#[derive(Clone)]
pub struct Context<Keys, Function> {
    /// For an argument, its [`Destination`](super::Destination). For a result, the loans that it may borrow.
    pub keys: Keys,
    /// Takes the structure out of a wrapper, or puts it into one.
    pub structures: Function,
}

/// The containers of std that are shapes of their own kind, by paths that a crate without std has too.
pub mod containers {
    pub use std::boxed::Box;
    pub use std::ops::{Bound, Range, RangeFrom, RangeInclusive, RangeTo, RangeToInclusive};
    pub use std::option::Option;
    pub use std::result::Result;
    pub use std::vec::{IntoIter, Vec};
}

/// The shape of what is passed on as it is.
pub struct Same;

impl<C, T> Shape<C, T> for Same {
    type To = T;

    #[inline(always)]
    fn convert(from: T, _: &C) -> T {
        from
    }
}

/// The shape of `Self`.
pub struct Structure;

impl<Keys, Function: Fn(From) -> To, From, To> Shape<Context<Keys, Function>, From> for Structure {
    type To = To;

    #[inline(always)]
    fn convert(from: From, context: &Context<Keys, Function>) -> To {
        (context.structures)(from)
    }
}

/// The shape of an array.
pub struct Array<S>(PhantomData<S>);

impl<C, T, S: Shape<C, T>, const N: usize> Shape<C, [T; N]> for Array<S> {
    type To = [S::To; N];

    #[inline]
    fn convert(array: [T; N], context: &C) -> Self::To {
        array.map(|item| S::convert(item, context))
    }
}

/// Implements `Shape` for containers of one type. `$body` converts `$from`, and may call `$item` on each of its values.
macro_rules! containers {
    ($($container:ident: |$from:ident, $item:ident| $body:expr;)*) => {$(
        impl<C, T, S: Shape<C, T>> Shape<C, $container<T>> for $container<S> {
            type To = $container<S::To>;

            #[inline]
            fn convert($from: $container<T>, context: &C) -> Self::To {
                let $item = |value: T| S::convert(value, context);
                $body
            }
        }
    )*};
}

containers! {
    Option: |option, item| option.map(item);
    Bound: |bound, item| bound.map(item);
    Box: |boxed, item| Box::new(item(*boxed));
    Vec: |values, item| values.into_iter().map(item).collect();
    Range: |range, item| item(range.start)..item(range.end);
    RangeFrom: |range, item| item(range.start)..;
    RangeTo: |range, item| ..item(range.end);
    RangeToInclusive: |range, item| ..=item(range.end);
    RangeInclusive: |range, item| {
        let (start, end) = range.into_inner();
        item(start)..=item(end)
    };
}

/// Interval trees often give the name `Range` to a pair of bounds.
impl<C, T, S: Shape<C, T>> Shape<C, (Bound<T>, Bound<T>)> for Range<S> {
    type To = (Bound<S::To>, Bound<S::To>);

    #[inline]
    fn convert(bounds: (Bound<T>, Bound<T>), context: &C) -> Self::To {
        <(Bound<S>, Bound<S>)>::convert(bounds, context)
    }
}

impl<C, T, E, Value: Shape<C, T>, Error: Shape<C, E>> Shape<C, Result<T, E>> for Result<Value, Error> {
    type To = Result<Value::To, Error::To>;

    #[inline]
    fn convert(result: Result<T, E>, context: &C) -> Self::To {
        match result {
            Ok(value) => Ok(Value::convert(value, context)),
            Err(error) => Err(Error::convert(error, context)),
        }
    }
}

/// Implements `Shape` for the tuples of each leading part of the fields after the brackets.
macro_rules! tuples {
    ([$($shape:ident $field:ident $index:tt)*]) => {};
    ([$($shape:ident $field:ident $index:tt)*] $next_shape:ident $next_field:ident $next_index:tt $($rest:tt)*) => {
        tuples!(@implement $($shape $field $index)* $next_shape $next_field $next_index);
        tuples!([$($shape $field $index)* $next_shape $next_field $next_index] $($rest)*);
    };
    (@implement $($shape:ident $field:ident $index:tt)*) => {
        impl<C, $($field, $shape: Shape<C, $field>),*> Shape<C, ($($field,)*)> for ($($shape,)*) {
            type To = ($($shape::To,)*);

            #[inline]
            fn convert(tuple: ($($field,)*), context: &C) -> Self::To {
                ($($shape::convert(tuple.$index, context),)*)
            }
        }
    };
}

tuples!([] S0 T0 0 S1 T1 1 S2 T2 2 S3 T3 3 S4 T4 4 S5 T5 5 S6 T6 6 S7 T7 7 S8 T8 8 S9 T9 9 S10 T10 10 S11 T11 11);
