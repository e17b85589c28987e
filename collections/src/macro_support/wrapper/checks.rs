//! Questions about the user's types, which the macros put to the compiler.
//!
//! [`Check`] has an inherent constant for each question, if the answer is yes. Otherwise the one of [`No`] is found.
//!
//! A constant in a signature cannot use the generic parameters, so stand-ins take their places: `&u8` for a key, and
//! `&u16` for any other type. The type in question is the result of a `fn(&())`, which gives the stand-ins their lifetime.
//! That keeps the compiler from checking the type's own bounds, which they might not meet.

use std::marker::PhantomData;
use std::ops::{Bound, Range};

use super::{AlreadyInterned, InnerItem};

pub struct Check<F>(PhantomData<F>);

pub trait No {
    const IS_STD_RANGE: bool = false;
    const IS_STD_BOUND: bool = false;
    const IS_PAIR_OF_BOUNDS: bool = false;
    const IS_RESULT_OF_ONE: bool = false;
    const IS_RESULT_OF_TWO: bool = false;
    const IS_ITERATOR: bool = false;
    const HAS_PLAIN_ITEMS: bool = false;
    const COLLECTS_TWO_KEYS: bool = false;
    const EXTENDS_BY_TWO_KEYS: bool = false;

    /// What holds the queries from which the result would take a lifetime.
    #[inline(always)]
    fn holder<H>(_: H) -> AlreadyInterned {
        AlreadyInterned
    }
}

impl<F> No for Check<F> {}

/// The result has no lifetime, though a path such as `View<K>` could hide one.
impl<R> Check<fn(&()) -> R> {
    #[inline(always)]
    pub fn holder<H>(held: H) -> H {
        held
    }
}

impl Check<fn(&()) -> Range<&u8>> {
    pub const IS_STD_RANGE: bool = true;
}

impl Check<fn(&()) -> Bound<&u8>> {
    pub const IS_STD_BOUND: bool = true;
}

impl Check<fn(&()) -> (Bound<&u8>, Bound<&u8>)> {
    pub const IS_PAIR_OF_BOUNDS: bool = true;
}

/// The error has no lifetime, and so does not depend on the argument.
impl<E> Check<fn(&()) -> Result<&u8, E>> {
    pub const IS_RESULT_OF_ONE: bool = true;
}

impl Check<fn(&()) -> Result<&u8, &u16>> {
    pub const IS_RESULT_OF_TWO: bool = true;
}

/// Declares a question about the result `$result` of a function, for every lifetime `'a` of its argument.
macro_rules! questions {
    ($($(#[$doc:meta])* $constant:ident, $question:ident: $result:ty where [$($generics:tt)*];)*) => {$(
        $(#[$doc])*
        pub trait $question<'a> {}

        impl<'a, F: FnOnce(&'a ()) -> $result, $($generics)*> $question<'a> for F {}

        impl<F: for<'a> $question<'a>> Check<F> {
            pub const $constant: bool = true;
        }
    )*};
}

questions! {
    /// The result is a pair of iterators: one on interned keys, and the same on plain keys.
    IS_ITERATOR, IsIterator: (I, P) where [I: Iterator, P: Iterator];
    /// The items of the first of those iterators can be converted.
    HAS_PLAIN_ITEMS, HasPlainItems: (I, P) where [I: Iterator<Item: InnerItem<P::Item>>, P: Iterator];
    COLLECTS_TWO_KEYS, CollectsTwoKeys: S where [S: FromIterator<(&'a u8, &'a u8)>];
    EXTENDS_BY_TWO_KEYS, ExtendsByTwoKeys: S where [S: Extend<(&'a u8, &'a u8)>];
}

/// The bound of a method that returns an iterator. It fails at each call if the items are of the user's own type.
#[diagnostic::on_unimplemented(
    message = "this method's iterator yields a type of your own, in which the wrapper cannot make the keys `{K}` plain",
    label = "its items hold interned keys",
    note = "move the method to a `keyed_methods` block without `plain`"
)]
pub trait YieldsShapes<K> {}

pub struct Items<const ARE_OWN_TYPE: bool>;

#[diagnostic::do_not_recommend]
impl<K> YieldsShapes<K> for Items<false> {}
