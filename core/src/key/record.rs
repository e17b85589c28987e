//! Keys that order field after field.

use std::cmp::Ordering;

use super::{Encoder, Form, LexKey, Mismatch, NoLifetime};

/// How many derived types within each other are followed to learn a fact about a type.
pub const NESTING: u32 = 16;

/// The symbols that a field other than the last takes up, with its end marker if it needs one.
#[inline]
pub fn field_len<K: LexKey + ?Sized>(field: &K) -> usize {
    field.__len().saturating_add((!K::__prefix_free(NESTING)).into())
}

/// A comparison of two records, part of the way through.
pub struct Fields {
    from: usize,
    so_far: Mismatch,
}

impl Fields {
    /// Starts on two records whose first `from` symbols are the same.
    #[inline]
    pub fn new(from: usize) -> Self {
        Self { from, so_far: Mismatch { lcp: 0, order: Ordering::Equal } }
    }

    /// Compares a field other than the last.
    #[inline]
    #[must_use]
    pub fn field<K: LexKey + ?Sized>(self, a: &K, b: &K) -> Self {
        if self.so_far.order.is_ne() {
            return self;
        }
        let from = self.from;
        if from > self.so_far.lcp {
            let lcp = self.so_far.lcp + field_len(a);
            if lcp <= from {
                return Self { from, so_far: Mismatch { lcp, order: Ordering::Equal } };
            }
        }
        let mut so_far = self.last(a, b);
        so_far.lcp += usize::from(so_far.order.is_eq() && !K::__prefix_free(NESTING));
        Self { from, so_far }
    }

    /// Compares the last field.
    #[inline]
    pub fn last<K: LexKey + ?Sized>(self, a: &K, b: &K) -> Mismatch {
        if self.so_far.order.is_ne() {
            return self.so_far;
        }
        let Mismatch { lcp, order } = a.__mismatch(b, self.from.saturating_sub(self.so_far.lcp));
        Mismatch { lcp: self.so_far.lcp + lcp, order }
    }
}

macro_rules! tuples {
    ($(($($field:ident $index:tt),*; $last:ident $end:tt))*) => {$(
        impl<$($field: LexKey,)* $last: LexKey> LexKey for ($($field,)* $last,) {
            const __AUDITED: bool = $($field::__AUDITED ||)* $last::__AUDITED;

            fn __no_lifetime() -> Option<NoLifetime<Self>> {
                $($field::__no_lifetime()?;)*
                $last::__no_lifetime().map(NoLifetime::for_whole)
            }

            #[inline]
            fn __is_identical(&self, equal: &Self) -> bool {
                $(self.$index.__is_identical(&equal.$index) &&)* self.$end.__is_identical(&equal.$end)
            }

            #[inline]
            fn __equals(&self, other: &Self) -> bool {
                $(self.$index.__equals(&other.$index) &&)* self.$end.__equals(&other.$end)
            }

            #[inline(always)]
            fn __prefix_free(depth: u32) -> bool {
                $last::__prefix_free(depth)
            }

            #[inline(always)]
            fn __form(depth: u32) -> Form {
                Form::Encoded$(.and(|| $field::__form(depth)))*.and(|| $last::__form(depth))
            }

            #[inline(always)]
            fn __encode<S: Encoder>(&self, out: &mut S, last: bool) {
                $(self.$index.__encode(out, false);)*
                self.$end.__encode(out, last);
            }

            #[inline]
            fn __len(&self) -> usize {
                self.$end.__len()$(.saturating_add(field_len(&self.$index)))*
            }

            #[inline]
            fn __mismatch(&self, other: &Self, from: usize) -> Mismatch {
                Fields::new(from)$(.field(&self.$index, &other.$index))*.last(&self.$end, &other.$end)
            }
        }
    )*};
}

tuples! {
    (; A 0)
    (A 0; B 1)
    (A 0, B 1; C 2)
    (A 0, B 1, C 2; D 3)
    (A 0, B 1, C 2, D 3; E 4)
    (A 0, B 1, C 2, D 3, E 4; F 5)
    (A 0, B 1, C 2, D 3, E 4, F 5; G 6)
    (A 0, B 1, C 2, D 3, E 4, F 5, G 6; H 7)
    (A 0, B 1, C 2, D 3, E 4, F 5, G 6, H 7; I 8)
    (A 0, B 1, C 2, D 3, E 4, F 5, G 6, H 7, I 8; J 9)
    (A 0, B 1, C 2, D 3, E 4, F 5, G 6, H 7, I 8, J 9; K 10)
    (A 0, B 1, C 2, D 3, E 4, F 5, G 6, H 7, I 8, J 9, K 10; L 11)
}

impl<K: LexKey> LexKey for Option<K> {
    const __AUDITED: bool = K::__AUDITED;

    #[inline]
    fn __is_identical(&self, equal: &Self) -> bool {
        self.as_ref().zip(equal.as_ref()).is_none_or(|(a, b)| a.__is_identical(b))
    }

    fn __no_lifetime() -> Option<NoLifetime<Self>> {
        K::__no_lifetime().map(NoLifetime::for_whole)
    }

    #[inline(always)]
    fn __prefix_free(depth: u32) -> bool {
        K::__prefix_free(depth)
    }

    #[inline(always)]
    fn __form(depth: u32) -> Form {
        Form::Encoded.and(|| K::__form(depth))
    }

    #[inline(always)]
    fn __encode<S: Encoder>(&self, out: &mut S, last: bool) {
        out.put([self.is_some().into()]);
        match self {
            Some(key) => key.__encode(out, last),
            // The end marker is a symbol of the field, whatever it holds.
            None if !last && !K::__prefix_free(NESTING) => out.put([0]),
            None => {}
        }
    }

    #[inline]
    fn __len(&self) -> usize {
        self.as_ref().map_or(0, K::__len).saturating_add(1)
    }

    #[inline]
    fn __mismatch(&self, other: &Self, from: usize) -> Mismatch {
        match (self, other) {
            (Some(a), Some(b)) => Fields::new(from).field(&(), &()).last(a, b),
            _ => self.is_some().__mismatch(&other.is_some(), 0),
        }
    }
}
