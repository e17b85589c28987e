//! Queries that name the first fields of a key.

use std::borrow::Borrow;
use std::cmp::Ordering;
use std::rc::Rc;
use std::sync::Arc;

use super::LexKey;

/// A key whose field number `I` can be borrowed as `Q`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no field number {I} that can be borrowed as `{Q}`",
    note = "`leading` is for tuples, and for structs with `#[derive(LexKey)]`"
)]
pub trait Field<const I: usize, Q: ?Sized> {
    /// The order of `query` against that field.
    fn compare_query(&self, query: &Q) -> Ordering;
}

/// The first fields of a key of type `K`, as a tuple of references, for `Map::leading`.
///
/// Each is a borrowed form of its field: `("eu", &7)` for a `(String, u32, String)`. `K` is a tuple or a
/// struct with `#[derive(LexKey)]`, or a pointer to one. There can be up to 12. Other crates cannot implement this.
///
/// ```
/// # use dslcp_core as dslcp;
/// fn names_fields_of<K>(_: impl dslcp::Leading<K>) {}
/// names_fields_of::<(String, u32, String)>(("eu", &7));
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not the first fields of `{K}`",
    note = "give a tuple of references, with its comma even for one field: `(&7,)` or `(\"eu\", &7)`"
)]
pub trait Leading<K: ?Sized>: LexKey + Sealed {
    /// Compares with the same fields of `key`.
    #[doc(hidden)]
    fn __cmp_leading(&self, key: &K) -> Ordering;
}

/// Other crates cannot name this.
pub trait Sealed {}

/// Implements both traits for tuples of every length. It is given the fields that are done, in brackets, and then those
/// to come.
macro_rules! tuples {
    ([$($done:tt)*]) => {};
    ([$($field:ident $index:tt)*] $next:ident $number:tt $($rest:tt)*) => {
        tuples!(@leading $($field $index)* $next $number);
        tuples!(@fields [$($field)* $next] $($field $index)* $next $number);
        tuples!([$($field $index)* $next $number] $($rest)*);
    };
    (@leading $($field:ident $index:tt)*) => {
        impl<$($field: ?Sized),*> Sealed for ($(&$field,)*) {}

        impl<Key: $(Field<$index, $field> +)* ?Sized, $($field: LexKey + ?Sized),*> Leading<Key> for ($(&$field,)*) {
            #[inline]
            fn __cmp_leading(&self, key: &Key) -> Ordering {
                Ordering::Equal$(.then_with(|| <Key as Field<$index, $field>>::compare_query(key, self.$index)))*
            }
        }
    };
    (@fields $all:tt $($field:ident $index:tt)*) => {$(tuples!(@field $all $field $index);)*};
    (@field [$($all:ident)*] $field:ident $index:tt) => {
        impl<$($all,)* Q: Ord + ?Sized> Field<$index, Q> for ($($all,)*)
        where
            $field: Borrow<Q>,
        {
            #[inline]
            fn compare_query(&self, query: &Q) -> Ordering {
                query.cmp(self.$index.borrow())
            }
        }
    };
}

tuples!([] A 0 B 1 C 2 D 3 E 4 F 5 G 6 H 7 I 8 J 9 K 10 L 11);

macro_rules! pointers {
    ($($pointer:ty),*) => {$(
        impl<const I: usize, K: Field<I, Q> + ?Sized, Q: ?Sized> Field<I, Q> for $pointer {
            #[inline]
            fn compare_query(&self, query: &Q) -> Ordering {
                K::compare_query(self, query)
            }
        }
    )*};
}

pointers!(&K, Box<K>, Rc<K>, Arc<K>);
