//! How a derived map calls the four methods of the user's structure.
//!
//! Each trait accepts the usual signatures of one method. Its `Form` parameter keeps the impls apart, and is inferred.

use std::marker::PhantomData;

use crate::{ComparisonDriven, Proxy, Sendable};

/// The form of a method that takes `&self`.
pub struct Shared;

/// The form of a method that takes `&mut self`.
pub struct Exclusive;

/// Declares the trait for the signatures of one method, and a trait that no structure has, both with the same advice.
macro_rules! method {
    ($message:literal, $label:literal, $cell:literal, $signatures:item $requirement:item) => {
        method!(@explained $message, $label, $cell, $signatures);
        method!(@explained $message, $label, $cell, #[allow(non_camel_case_types)] $requirement);
    };
    (@explained $message:literal, $label:literal, $cell:literal, $item:item) => {
        #[diagnostic::on_unimplemented(
            message = $message,
            label = $label,
            note = $cell,
            note = "or, if its keys need not be `Copy`, keep its own methods and values with `#[string_keyed(wrapper = Name)]`"
        )]
        $item
    };
}

method! {
    "the structure has no `fn new() -> Self`",
    "a map needs a constructor without arguments",
    "write one, or name another with `#[string_keyed(new = default)]`",
    pub trait New<D, Form> {
        const IS_THERE: bool = true;

        fn call(self) -> D;
    }
    pub trait has_new_or_uses_a_wrapper {}
}

method! {
    "the structure has no `insert` method that takes a key",
    "a map needs a method that inserts",
    "write `fn insert(&mut self, key: K, value: V)` or `(&mut self, key: K)`, or name one with `#[string_keyed(insert = add)]`",
    pub trait Insert<'a, D, Form> {
        const IS_THERE: bool = true;
        type Output;

        fn call(self, structure: &'a mut D, key: Proxy) -> Self::Output;
    }
    pub trait has_insert_or_uses_a_wrapper {}
}

method! {
    "the structure has no `get` method that takes `&K`",
    "a map needs a method that searches",
    "write `fn get(&self, key: &K)`, or name one with `#[string_keyed(get = contains)]`",
    pub trait Get<'a, D, Form> {
        const IS_THERE: bool = true;
        type Output;

        fn call(self, structure: &'a mut D, key: &'a Proxy) -> Self::Output;
    }
    pub trait has_get_or_uses_a_wrapper {}
}

method! {
    "the structure has no `remove` method that takes `&K`",
    "a map needs a method that removes",
    "write `fn remove(&mut self, key: &K)`, or name one with `#[string_keyed(remove = delete)]`",
    pub trait Remove<'a, D, Form> {
        const IS_THERE: bool = true;
        type Output;

        fn call(self, structure: &'a mut D, key: &'a Proxy) -> Self::Output;
    }
    pub trait has_remove_or_uses_a_wrapper {}
}

macro_rules! fallbacks {
    ($($name:ident: $missing:ident if $requirement:ident;)*) => {
        /// An inherent method hides the constant of its name here. So naming a method is no error, even if there is
        /// none.
        #[doc(hidden)]
        #[allow(non_upper_case_globals)]
        pub trait Fallback {
            $(const $name: Stub<false> = Stub;)*
        }

        impl<T> Fallback for T {}

        $(
            /// With this in scope, naming a method that is not there is an error with the advice of the requirement. If
            /// the method's `impl` has bounds that do not hold, the error names those and the requirement.
            #[doc(hidden)]
            #[allow(non_upper_case_globals)]
            pub trait $missing {
                const $name: () = ();
            }

            impl<T: $requirement> $missing for T {}
        )*
    };
}

fallbacks! {
    new: NeedsNew if has_new_or_uses_a_wrapper;
    insert: NeedsInsert if has_insert_or_uses_a_wrapper;
    get: NeedsGet if has_get_or_uses_a_wrapper;
    remove: NeedsRemove if has_remove_or_uses_a_wrapper;
}

#[diagnostic::do_not_recommend]
impl<D, F: FnOnce() -> D> New<D, ()> for F {
    fn call(self) -> D {
        self()
    }
}

// No constructor has this signature. With only one impl for functions, the compiler would report a wrong number of
// arguments, and leave out the advice.
#[diagnostic::do_not_recommend]
impl<D, F: FnOnce(Shared) -> D> New<D, Shared> for F {
    fn call(self) -> D {
        self(Shared)
    }
}

/// Stands in for a method, so that a missing one causes only one error. `Stub<false>` is the missing method.
/// `Stub<true>` is each later method, and also the structure that has them. No program that calls a stub compiles.
pub struct Stub<const IS_THERE: bool>;

#[allow(non_upper_case_globals)]
impl Stub<true> {
    pub const new: Self = Self;
    pub const insert: Self = Self;
    pub const get: Self = Self;
    pub const remove: Self = Self;
}

#[diagnostic::do_not_recommend]
impl<D, const IS_THERE: bool> New<D, Self> for Stub<IS_THERE> {
    const IS_THERE: bool = IS_THERE;

    fn call(self) -> D {
        unreachable!()
    }
}

macro_rules! stubs {
    ($($method:ident: $key:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<'a, D, const IS_THERE: bool> $method<'a, D, Self> for Stub<IS_THERE> {
            const IS_THERE: bool = IS_THERE;
            type Output = Returned<Self, D, ()>;

            fn call(self, _: &'a mut D, _: $key) -> Self::Output {
                unreachable!()
            }
        }
    )*};
}

stubs!(Insert: Proxy, Get: &'a Proxy, Remove: &'a Proxy);

#[diagnostic::do_not_recommend]
impl<'a, D, const IS_THERE: bool> ReadOnly<'a, D, Self> for Stub<IS_THERE> {
    fn call(_: Self, _: &'a D, _: &'a Proxy) {}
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

pub const fn has_new<D, Form, F: New<D, Form>>(method: F, _: PhantomData<D>) -> bool {
    std::mem::forget(method);
    F::IS_THERE
}

pub const fn has_insert<'a, D, Form, F: Insert<'a, D, Form>>(method: F, _: PhantomData<D>) -> bool {
    std::mem::forget(method);
    F::IS_THERE
}

pub const fn has_get<'a, D, F: Get<'a, D, Form>, Form: ReadOnly<'a, D, F>>(method: F, _: PhantomData<D>) -> bool {
    std::mem::forget(method);
    F::IS_THERE
}

pub const fn has_get_mut<'a, D, Form, F: Get<'a, D, Form>>(method: F, _: PhantomData<D>) -> bool {
    std::mem::forget(method);
    F::IS_THERE
}

pub const fn has_remove<'a, D, Form, F: Remove<'a, D, Form>>(method: F, _: PhantomData<D>) -> bool {
    std::mem::forget(method);
    F::IS_THERE
}

#[inline(always)]
pub fn new<D, Form>(method: impl New<D, Form>) -> D {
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
