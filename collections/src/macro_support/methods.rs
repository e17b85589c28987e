//! What the code that the derives write calls. None of it is stable.
//!
//! Each trait accepts the usual signatures of one method. Its `Form` parameter keeps the impls
//! apart, and is inferred.

use std::marker::PhantomData;

pub use dslcp_core::__private::kernel::Mismatch;
pub use dslcp_core::__private::key::{Field, Fields, Form, Speller};
pub use dslcp_core::__private::oracle::Hint;
#[cfg(debug_assertions)]
pub use dslcp_core::__private::steps::{count_digits, count_steps};
pub use dslcp_core::symbols_of;

use crate::{ComparisonDriven, LexKey, Proxy, Sendable};

/// The form of a method that takes `&self`.
pub struct Shared;

/// The form of a method that takes `&mut self`.
pub struct Exclusive;

/// A constructor.
#[diagnostic::on_unimplemented(
    message = "the structure has no `fn new() -> Self`",
    label = "this needs a constructor without arguments",
    note = "write one, or name another with `#[string_keyed(new = default)]`"
)]
pub trait New<D> {
    fn call(self) -> D;
}

#[diagnostic::do_not_recommend]
impl<D, F: FnOnce() -> D> New<D> for F {
    fn call(self) -> D {
        self()
    }
}

/// An insertion, with or without a value.
#[diagnostic::on_unimplemented(
    message = "the structure has no `insert` method that takes a key",
    label = "this needs a method that inserts",
    note = "write `fn insert(&mut self, key: K, value: V)` or `fn insert(&mut self, key: K)`",
    note = "or name another method with `#[string_keyed(insert = add)]`"
)]
pub trait Insert<'a, D, Form> {
    type Output;

    fn call(self, structure: &'a mut D, key: Proxy) -> Self::Output;
}

/// A lookup.
#[diagnostic::on_unimplemented(
    message = "the structure has no `get` method that takes `&K`",
    label = "this needs a method that searches",
    note = "write `fn get(&self, key: &K)`, or name another method with `#[string_keyed(get = contains)]`"
)]
pub trait Get<'a, D, Form> {
    type Output;

    fn call(self, structure: &'a mut D, key: &'a Proxy) -> Self::Output;
}

/// A removal.
#[diagnostic::on_unimplemented(
    message = "the structure has no `remove` method that takes `&K`",
    label = "this needs a method that removes",
    note = "write `fn remove(&mut self, key: &K)`, or name another method with `#[string_keyed(remove = delete)]`"
)]
pub trait Remove<'a, D, Form> {
    type Output;

    fn call(self, structure: &'a mut D, key: &'a Proxy) -> Self::Output;
}

macro_rules! forms {
    ($($form:ident: $receiver:ty;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<'a, D: 'a, R, F: FnOnce($receiver, Proxy) -> R> Insert<'a, D, ($form, R)> for F {
            type Output = Returned<$form, D, R>;

            #[inline(always)]
            fn call(self, structure: &'a mut D, key: Proxy) -> Self::Output {
                Returned(self(structure, key), PhantomData)
            }
        }

        #[diagnostic::do_not_recommend]
        impl<'a, D: 'a, V: Default, R, F: FnOnce($receiver, Proxy, V) -> R> Insert<'a, D, ($form, V, R)> for F {
            type Output = Returned<$form, D, R>;

            #[inline(always)]
            fn call(self, structure: &'a mut D, key: Proxy) -> Self::Output {
                Returned(self(structure, key, V::default()), PhantomData)
            }
        }

        forms!(by_reference Get, $form, $receiver);
        forms!(by_reference Remove, $form, $receiver);
    )*};
    (by_reference $method:ident, $form:ident, $receiver:ty) => {
        #[diagnostic::do_not_recommend]
        impl<'a, D: 'a, R, F: FnOnce($receiver, &'a Proxy) -> R> $method<'a, D, $form> for F {
            type Output = Returned<$form, D, R>;

            #[inline(always)]
            fn call(self, structure: &'a mut D, key: &'a Proxy) -> Self::Output {
                Returned(self(structure, key), PhantomData)
            }
        }
    };
}

forms! {
    Shared: &'a D;
    Exclusive: &'a mut D;
}

/// The form of a lookup `F` that leaves the structure alone.
#[diagnostic::on_unimplemented(
    message = "the lookup of `{D}` takes `&mut self`",
    label = "its lookups change it",
    note = "add `#[string_keyed(self_adjusting)]`"
)]
pub trait ReadOnly<'a, D, F> {
    fn call(method: F, structure: &'a D, key: &'a Proxy);
}

#[diagnostic::do_not_recommend]
impl<'a, D: 'a, R, F: FnOnce(&'a D, &'a Proxy) -> R> ReadOnly<'a, D, F> for Shared {
    #[inline(always)]
    fn call(method: F, structure: &'a D, key: &'a Proxy) {
        method(structure, key);
    }
}

#[inline(always)]
pub fn new<D>(method: impl New<D>) -> D {
    method.call()
}

#[inline(always)]
pub fn insert<'a, D, Form, F: Insert<'a, D, Form>>(method: F, structure: &'a mut D, key: Proxy) -> F::Output {
    method.call(structure, key)
}

#[inline(always)]
pub fn get<'a, D, F: Get<'a, D, Form>, Form: ReadOnly<'a, D, F>>(method: F, structure: &'a D, key: &'a Proxy) {
    Form::call(method, structure, key);
}

#[inline(always)]
pub fn get_mut<'a, D, Form>(method: impl Get<'a, D, Form>, structure: &'a mut D, key: &'a Proxy) {
    method.call(structure, key);
}

#[inline(always)]
pub fn remove<'a, D, Form, F: Remove<'a, D, Form>>(method: F, structure: &'a mut D, key: &'a Proxy) -> F::Output {
    method.call(structure, key)
}

/// What a method of the structure `D` returned.
///
/// A persistent structure takes `&self` and returns its next version, which `next_version` picks out.
/// Method lookup tries the inherent impls first, and [`InPlace`] for every other signature.
pub struct Returned<Form, D, R>(R, PhantomData<(Form, D)>);

macro_rules! versions {
    ($([$($other:ident)?] $returned:ty: |$value:ident| $version:expr;)*) => {$(
        impl<D, $($other)?> Returned<Shared, D, $returned> {
            #[inline(always)]
            pub fn next_version(self) -> Option<D> {
                let $value = self.0;
                $version
            }
        }
    )*};
}

versions! {
    [] D: |next| Some(next);
    [X] (D, X): |pair| Some(pair.0);
    [] Option<D>: |next| next;
    [X] Option<(D, X)>: |pair| pair.map(|(next, _)| next);
    [X] Result<D, X>: |next| next.ok();
}

pub trait InPlace<D>: Sized {
    #[inline(always)]
    fn next_version(self) -> Option<D> {
        None
    }
}

impl<Form, D, R> InPlace<D> for Returned<Form, D, R> {}

/// Has an inherent `SENDABLE` if `D` is `Send`, and otherwise that of [`NotSend`].
pub struct SendCheck<D>(PhantomData<D>);

impl<D: ComparisonDriven + Send> SendCheck<D> {
    pub const SENDABLE: Option<Sendable<D>> = Some(Sendable::PROOF);
}

pub trait NotSend<D> {
    const SENDABLE: Option<Sendable<D>> = None;
}

impl<D> NotSend<D> for SendCheck<D> {}

/// A field of an enum. Its inherent functions exist if `T` is a key, and otherwise those of [`NoKey`] are found.
pub struct MaybeKey<T>(PhantomData<T>);

impl<T: LexKey> MaybeKey<T> {
    #[inline(always)]
    pub fn form(depth: u32) -> Form {
        T::__form(depth)
    }

    #[inline(always)]
    pub fn spell(field: &T, out: &mut impl Speller) {
        field.__spell(out, false);
    }
}

pub trait NoKey<T> {
    #[inline(always)]
    fn form(_: u32) -> Form {
        Form::Opaque
    }

    #[inline(always)]
    fn spell(_: &T, _: &mut impl Speller) {}
}

impl<T> NoKey<T> for MaybeKey<T> {}
