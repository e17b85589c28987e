//! Decides which type parameters and which references of a method the wrapper converts.
//!
//! A type parameter can be converted only if all its uses are, and a reference only if nothing else needs its lifetime.
//! Each of those may rule out another. So all of them start as candidates, and are struck out until the rest agree.

use quote::quote;
use syn::visit::Visit;
use syn::{Generics, Ident, Lifetime, Signature, Type, TypeParamBound, WherePredicate};

use super::argument::Argument;
use super::arguments::Arguments;
use super::lifetimes::{Lifetimes, lifetime_of};
use super::parameter::Parameter;
use super::shape::{Part, Shape};
use super::substitution::Substitution;
use crate::syntax::bounds::{predicates, traits_of, type_predicates};
use crate::syntax::mentions::Mentions;
use crate::syntax::types::{ends_with, is_named, type_arguments, unwrapped};

/// The named types that are known to hide no lifetime.
const WITHOUT_LIFETIME: &[&str] =
    &["Self", "Option", "Result", "Vec", "String", "Ordering", "bool", "usize", "u32", "u64"];

/// A finder that takes every type parameter and every lifetime of the method for one that can be converted.
pub fn candidates<'a>(
    signature: &'a Signature,
    block_generics: &Generics,
    substitution: &'a Substitution,
    in_result: &'a Mentions,
    result_on_loan: Option<&Shape>,
) -> Arguments<'a> {
    let Substitution { key, is_plain, .. } = substitution;
    let generics = &signature.generics;
    let receiver = signature.inputs.first().map(|first| Parameter::of(0, first, substitution));
    let parameters = Vec::from_iter([block_generics, generics].into_iter().flat_map(Generics::type_params));
    let is_known = |word: &Ident| {
        WITHOUT_LIFETIME.iter().any(|known| word == known) || parameters.iter().any(|one| one.ident == *word)
    };
    let parts = result_on_loan.iter().flat_map(|shape| &shape.parts);
    let adapters = parts.filter(|part| matches!(part, Part::OpaqueIterator)).count();
    let lifetimes = Lifetimes {
        free: generics.lifetimes().map(|parameter| parameter.lifetime.clone()).collect(),
        receiver: receiver.as_ref().and_then(Parameter::as_borrowed_receiver).map(lifetime_of),
        result_has_elided: in_result.has_elided_lifetime,
        result_may_hide: in_result.opaque_types == 0 && !in_result.last_words().all(is_known),
        result_captures: in_result.has_unlisted_captures,
        result_can_own_loans: adapters > 0 && adapters == in_result.opaque_types && !in_result.has_macro,
        is_plain: *is_plain,
    };
    let library = substitution.library();
    // Such a result may borrow its query, and then takes only an interned one.
    let may_borrow =
        lifetimes.receiver.is_none() && lifetimes.result_may_hide && in_result.has(key) && signature.inputs.len() == 1;
    let query_type = if *is_plain && !may_borrow {
        quote!(#key)
    } else {
        quote!((impl #library::Query<#key> + ?::core::marker::Sized))
    };
    let converted = generics.type_params().map(|parameter| parameter.ident.clone()).collect();
    Arguments {
        substitution,
        generics,
        lifetimes,
        converted,
        borrowed_forms: borrowed_forms(generics, substitution),
        query_type,
        in_result,
    }
}

/// The parameters `Q` of `generics` with `K: Borrow<Q>`, and under `plain` also those with `Q: PartialOrd<K>`.
fn borrowed_forms(generics: &Generics, substitution: &Substitution) -> Vec<Ident> {
    let has_bound = |subject: &Ident, name: &str, argument: &Ident| {
        let bounds = traits_of(generics, subject).filter(|path| ends_with(path, name));
        bounds.flat_map(type_arguments).any(|ty| is_named(ty, argument))
    };
    let Substitution { key, is_plain, .. } = substitution;
    let is_form = |name: &&Ident| has_bound(key, "Borrow", name) || *is_plain && has_bound(name, "PartialOrd", key);
    generics.type_params().map(|parameter| &parameter.ident).filter(is_form).cloned().collect()
}

/// Strikes out the candidates that the `arguments` use in a way that cannot be converted. Returns whether there were any.
pub fn strike_out(finder: &mut Arguments, arguments: &[Argument], result: Option<&Shape>) -> bool {
    let in_use = lifetimes_in_use(finder, arguments);
    let is_free = |lifetime: &&Lifetime| !in_use.has_lifetime(lifetime) && !finder.in_result.has_lifetime(lifetime);
    let free = Vec::from_iter(finder.lifetimes.free.iter().filter(is_free).cloned());
    let can_stay = |name: &&Ident| can_be_converted(name, finder, arguments, result);
    let converted = Vec::from_iter(finder.converted.iter().filter(can_stay).cloned());
    let has_changed = free.len() < finder.lifetimes.free.len() || converted.len() < finder.converted.len();
    finder.lifetimes.free = free;
    finder.converted = converted;
    has_changed
}

/// The lifetimes that the structure could not be given shorter than the caller has them.
fn lifetimes_in_use(finder: &Arguments, arguments: &[Argument]) -> Mentions {
    let mut found = Mentions::default();
    for ty in arguments.iter().flat_map(|argument| argument.shape.same_parts()) {
        found.visit_type(if let Type::Reference(reference) = unwrapped(ty) { &reference.elem } else { ty });
    }
    for parameter in finder.generics.lifetimes().filter(|parameter| !parameter.bounds.is_empty()) {
        found.visit_lifetime_param(parameter);
    }
    for on_lifetime in predicates(finder.generics).filter(|predicate| !matches!(predicate, WherePredicate::Type(_))) {
        found.visit_where_predicate(on_lifetime);
    }
    for predicate in type_predicates(finder.generics) {
        let subject = Mentions::in_types([&predicate.bounded_ty]);
        let is_replaced =
            |name: &Ident| subject.has(name) && !finder.borrowed_forms.contains(name) && !finder.in_result.has(name);
        if finder.substitution.is_plain && finder.converted.iter().any(is_replaced) {
            continue;
        }
        found.visit_type(&predicate.bounded_ty);
        // A type that outlives a lifetime also outlives a shorter one.
        let matters =
            |bound: &&TypeParamBound| !finder.substitution.is_plain || !matches!(bound, TypeParamBound::Lifetime(_));
        predicate.bounds.iter().filter(matters).for_each(|bound| found.visit_type_param_bound(bound));
    }
    found
}

fn can_be_converted(name: &Ident, finder: &Arguments, arguments: &[Argument], result: Option<&Shape>) -> bool {
    let is_form = finder.borrowed_forms.contains(name);
    let parts = arguments.iter().flat_map(|argument| &argument.shape.parts);
    let uses = Vec::from_iter(parts.filter(|part| match part {
        Part::Query { form, .. } => form == name,
        Part::Parameter { name: parameter, .. } => parameter == name && !is_form,
        _ => false,
    }));
    let is_passed_on = Mentions::in_types(arguments.iter().flat_map(|argument| argument.shape.same_parts())).has(name);
    // Each closure has a type of its own.
    let is_closure =
        |argument: &Argument| argument.closure.is_some() && Mentions::in_types([&argument.parameter.ty]).has(name);
    let is_two_closures = uses.len() > 1 && arguments.iter().any(is_closure);

    let is_in_other_bounds = type_predicates(finder.generics).iter().any(|predicate| {
        let subject = Mentions::in_types([&predicate.bounded_ty]);
        let is_of_converted = |other: &Ident| {
            subject.names().next() == Some(other) && (other == name || !finder.borrowed_forms.contains(other))
        };
        let is_own = finder.converted.iter().any(is_of_converted)
            || is_form && is_named(&predicate.bounded_ty, &finder.substitution.key);
        !is_own && Mentions::of(|found| found.visit_predicate_type(predicate)).has(name)
    });
    let suits_result = if is_form {
        !Mentions::in_types(result.into_iter().flat_map(Shape::same_parts)).has(name)
    } else {
        let can_be_written = uses.iter().all(|part| matches!(part, Part::Parameter { inner: Some(_), .. }));
        !finder.in_result.has(name) || can_be_written && !finder.in_result.has_member_of(name)
    };
    !uses.is_empty() && !is_passed_on && !is_two_closures && !is_in_other_bounds && suits_result
}
