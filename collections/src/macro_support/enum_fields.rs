//! Lets `#[derive(LexKey)]` use the digits of an enum's fields, where they are keys.

use std::marker::PhantomData;

use super::{Encoder, Form};
use crate::LexKey;

/// A field of an enum. Its inherent functions exist if `T` is a key, and otherwise those of [`NoKey`] are found.
pub struct MaybeKey<T>(PhantomData<T>);

impl<T: LexKey> MaybeKey<T> {
    #[inline(always)]
    pub fn form(depth: u32) -> Form {
        T::__form(depth)
    }

    #[inline(always)]
    pub fn encode(field: &T, out: &mut impl Encoder) {
        field.__encode(out, false);
    }
}

pub trait NoKey<T> {
    #[inline(always)]
    fn form(_: u32) -> Form {
        Form::Opaque
    }

    #[inline(always)]
    fn encode(_: &T, _: &mut impl Encoder) {}
}

impl<T> NoKey<T> for MaybeKey<T> {}
