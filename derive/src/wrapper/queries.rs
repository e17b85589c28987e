//! Decides which references of a method are queries that the wrapper can intern.
//!
//! The interned form of a query is dropped when the call ends. So a reference that may outlive the call, in the result
//! or in the structure, is left as it is. A lifetime that cannot outlive the call is *short*.

use syn::visit::Visit;
use syn::{Generics, Ident, Lifetime, Signature, Type, TypeReference, WherePredicate};

use super::parameter::Parameter;
use super::shape::Shape;
use crate::syntax::mentions::Mentions;
use crate::syntax::types::{ends_with, is_named, predicates, traits_of, type_arguments};

pub struct Queries<'a> {
    key: &'a Ident,
    /// The method's parameters `Q` with `K: Borrow<Q>` that occur only in queries.
    pub borrowed_forms: Vec<Ident>,
    /// The named lifetimes that are short: those of the method that occur only in queries and on the receiver.
    short_lifetimes: Vec<&'a Lifetime>,
    /// Whether a reference without a named lifetime is short.
    is_elided_short: bool,
    /// The lifetime of `&self` or `&mut self`, which is `'_` if it has no name.
    receiver_lifetime: Option<Lifetime>,
}

impl<'a> Queries<'a> {
    pub fn of(signature: &'a Signature, parameters: &[Parameter], key: &'a Ident) -> Self {
        let generics = &signature.generics;
        let result = Mentions::of(|found| found.visit_return_type(&signature.output));
        let receiver_lifetime = parameters.iter().find_map(Parameter::as_borrowed_receiver).map(lifetime_of);
        let mut this = Self {
            key,
            borrowed_forms: Vec::new(),
            short_lifetimes: Vec::new(),
            is_elided_short: false,
            receiver_lifetime,
        };
        if result.has_unlisted_captures {
            return this;
        }

        // Start from all that might be queries, and strike out the lifetimes and the types that have another use.
        this.borrowed_forms = borrowed_forms(generics, key);
        this.short_lifetimes = generics.lifetimes().map(|parameter| &parameter.lifetime).collect();
        this.is_elided_short = this.receiver_lifetime.is_some() || !result.has_elided_lifetime;
        let others = parameters.iter().filter(|parameter| parameter.as_borrowed_receiver().is_none());
        let inputs = Vec::from_iter(others.map(|parameter| &parameter.ty));
        this.short_lifetimes = this.lifetimes_of_queries_alone(&inputs, generics, &result);
        this.borrowed_forms = this.forms_of_queries_alone(&inputs, generics, &result);
        this
    }

    fn lifetimes_of_queries_alone(
        &self,
        inputs: &[&Type],
        generics: &Generics,
        result: &Mentions,
    ) -> Vec<&'a Lifetime> {
        let queries = self.find_in(inputs);
        let in_inputs = Mentions::in_types(inputs.iter().copied());
        let in_generics = Mentions::of(|found| found.visit_generics(generics));
        let is_short = |lifetime: &&Lifetime| {
            let in_queries = queries.iter().filter(|query| query.lifetime.as_ref() == Some(lifetime)).count();
            let is_only_declared = in_generics.count_lifetime(lifetime) == 1;
            let is_in_result =
                result.count_lifetime(lifetime) > 0 || result.has_elided_lifetime && self.is_elided_in_result(lifetime);
            in_inputs.count_lifetime(lifetime) == in_queries && is_only_declared && !is_in_result
        };
        self.short_lifetimes.iter().copied().filter(is_short).collect()
    }

    fn forms_of_queries_alone(&self, inputs: &[&Type], generics: &Generics, result: &Mentions) -> Vec<Ident> {
        let queries = self.find_in(inputs);
        let in_inputs = Mentions::in_types(inputs.iter().copied());
        let is_in_queries_alone = |name: &&Ident| {
            let in_queries = queries.iter().filter(|query| is_named(&query.elem, *name)).count();
            let is_elsewhere = result.has(*name) || bounds_another(generics, name, self.key);
            in_queries > 0 && in_inputs.count(*name) == in_queries && !is_elsewhere
        };
        self.borrowed_forms.iter().filter(is_in_queries_alone).cloned().collect()
    }

    fn find_in<'t>(&self, inputs: &[&'t Type]) -> Vec<&'t TypeReference> {
        inputs.iter().flat_map(|ty| self.shape(ty).queries()).collect()
    }

    /// Whether a lifetime that the result leaves out would be this one, of a query.
    fn is_elided_in_result(&self, lifetime: &Lifetime) -> bool {
        self.receiver_lifetime.as_ref().is_none_or(|of_receiver| of_receiver == lifetime && lifetime.ident != "_")
    }

    /// Whether a result that hides its lifetime, as `View<K>` may, would borrow `query`.
    pub fn lends_to_hidden_lifetime(&self, query: &TypeReference) -> bool {
        self.is_elided_in_result(&lifetime_of(query))
    }

    pub fn shape<'t>(&self, ty: &'t Type) -> Shape<'t> {
        Shape::of(ty, self.key, &|reference| {
            let lifetime = lifetime_of(reference);
            let is_short =
                if lifetime.ident == "_" { self.is_elided_short } else { self.short_lifetimes.contains(&&lifetime) };
            let is_key = self.borrowed_forms.iter().chain([self.key]).any(|name| is_named(&reference.elem, name));
            is_short && is_key && reference.mutability.is_none()
        })
    }
}

fn lifetime_of(reference: &TypeReference) -> Lifetime {
    reference.lifetime.clone().unwrap_or_else(|| syn::parse_quote!('_))
}

/// The parameters `Q` of `generics` with `K: Borrow<Q>`.
fn borrowed_forms(generics: &Generics, key: &Ident) -> Vec<Ident> {
    let borrows = traits_of(generics, key).filter(|path| ends_with(path, "Borrow"));
    let lent = Vec::from_iter(borrows.flat_map(type_arguments));
    let names = generics.type_params().map(|parameter| &parameter.ident);
    names.filter(|name| lent.iter().any(|ty| is_named(ty, *name))).cloned().collect()
}

/// Whether `name` is in the bounds of a type other than itself and the key, as in `F: Fn(&Q)`.
fn bounds_another(generics: &Generics, name: &Ident, key: &Ident) -> bool {
    let is_own = |predicate: &&WherePredicate| match predicate {
        WherePredicate::Type(on) => is_named(&on.bounded_ty, name) || is_named(&on.bounded_ty, key),
        _ => false,
    };
    let of_others = Mentions::of(|found| {
        generics.type_params().filter(|other| other.ident != *name).for_each(|other| found.visit_type_param(other));
        predicates(generics).filter(|one| !is_own(one)).for_each(|other| found.visit_where_predicate(other));
    });
    of_others.has(name)
}
