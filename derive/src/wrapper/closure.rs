//! A closure that the structure calls with keys. The wrapper gives the structure one that makes them plain first.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::{Ident, PathArguments, ReturnType, Type, TypeParamBound, parse_quote};

use super::arguments::Arguments;
use super::results::Results;
use super::shape::{Finder, Part, Shape};
use super::substitution::Substitution;
use crate::syntax::bounds::{is_among, is_relaxed, trait_path, types_in, without_relaxed};
use crate::syntax::mentions::Mentions;

const CALLS: &[&str] = &["Fn", "FnMut", "FnOnce"];

/// The traits that a closure has if all that it captures has them.
const INHERITED_TRAITS: &[&str] = &["Clone", "Copy", "Send", "Sync", "Sized", "Unpin"];

pub struct Closure {
    parameters: Vec<Shape>,
    result: Option<Shape>,
}

impl Closure {
    /// The closure of the type `ty`, and the shape that says what its type needs.
    pub fn of(ty: &Type, arguments: &Arguments) -> Option<(Self, Shape)> {
        let substitution = arguments.substitution;
        let bounded = arguments.bounded(ty)?;
        let mut bounds = bounded.bounds.clone();
        let (mut calls, others): (Vec<_>, Vec<_>) = bounds.iter_mut().partition(|bound| is_among(bound, CALLS));
        let [call] = &mut calls[..] else { return None };
        let has_result = has_result(call);
        let mut types = types_in(call);
        let written: Type = parse_quote!((#(#types,)*));

        let result = if has_result { Some(result_shape(types.last()?, arguments)?) } else { None };
        let parameters = &types[..types.len() - usize::from(has_result)];
        let parameters = parameters.iter().map(|ty| Results::of_closure(substitution).shape(ty)).collect();
        let closure = Self { parameters, result };
        if closure.shapes().all(Shape::is_same) || !others.iter().all(|bound| closure.meets(bound)) {
            return None;
        }
        for (ty, shape) in types.iter_mut().zip(closure.shapes()) {
            **ty = shape.outer.clone();
        }

        let inner_bounds = without_relaxed(&bounded.bounds);
        let inner = parse_quote!(impl #inner_bounds);
        let mut shape = bounded.with_bounds(bounds, TokenStream::new(), Some(inner), closure.shapes().cloned());
        // The closure may keep its arguments, so their lifetimes are not free.
        shape.parts.push(Part::Same(written));
        Some((closure, shape))
    }

    fn shapes(&self) -> impl Iterator<Item = &Shape> {
        self.parameters.iter().chain(&self.result)
    }

    /// Whether the new closure captures an interner beside the caller's closure.
    pub fn has_interner(&self) -> bool {
        self.parameters.iter().any(Shape::has_structure) || self.result.as_ref().is_some_and(|result| !result.is_same())
    }

    /// Whether the new closure meets a `bound` that the caller's does.
    fn meets(&self, bound: &TypeParamBound) -> bool {
        let is_inherited = is_among(bound, INHERITED_TRAITS) || matches!(bound, TypeParamBound::Lifetime(_));
        is_relaxed(bound) || is_inherited && !self.has_interner()
    }

    /// The closure for the structure, which calls the caller's closure `name`. It may capture the `interner`.
    pub fn expand(&self, name: &Ident, interner: &Ident, substitution: &Substitution) -> TokenStream {
        let library = substitution.library();
        let names = Vec::from_iter((0..self.parameters.len()).map(|index| format_ident!("__value{index}")));
        let values = self.parameters.iter().zip(&names).map(|(shape, name)| {
            let wrap = shape.has_structure().then(|| wrap_with(&quote!(&#interner))).unwrap_or(quote!(()));
            shape.convert(&quote!(#name), &quote!(#library::Context { keys: (), structures: #wrap }), substitution)
        });
        let mut call = quote!(#name(#(#values),*));
        if let Some(result) = &self.result {
            let context = argument_context(result, &quote!(&#interner), &quote!(()), substitution);
            call = result.convert(&call, &context, substitution);
        }
        quote!(move |#(#names),*| #call)
    }
}

/// A closure that puts a structure into a wrapper, with a clone of the interner behind `interner`.
pub fn wrap_with(interner: &TokenStream) -> TokenStream {
    quote!(|__structure| Self::__wrap(__structure, ::core::clone::Clone::clone(#interner)))
}

/// The context in which a value of `shape` is converted for the structure.
pub fn argument_context(
    shape: &Shape,
    interner: &TokenStream,
    held: &TokenStream,
    substitution: &Substitution,
) -> TokenStream {
    let library = substitution.library();
    let unwrap = if shape.has_structure() { quote!(|__wrapper: Self| __wrapper.__structure) } else { quote!(()) };
    quote!(#library::Context { keys: #library::Destination { interner: #interner, held: #held }, structures: #unwrap })
}

fn has_result(call: &TypeParamBound) -> bool {
    let arguments = trait_path(call).and_then(|path| path.segments.last()).map(|last| &last.arguments);
    matches!(arguments, Some(PathArguments::Parenthesized(call)) if matches!(call.output, ReturnType::Type(..)))
}

/// There is none if the result has a key that cannot be interned, such as one that it borrows from a parameter.
fn result_shape(ty: &Type, arguments: &Arguments) -> Option<Shape> {
    let shape = Arguments { converted: Vec::new(), ..arguments.clone() }.shape(ty);
    let keeps_a_key = Mentions::in_types(shape.same_parts()).has(&arguments.substitution.key);
    (shape.reach().is_none() && !keeps_a_key).then_some(shape)
}
