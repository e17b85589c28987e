//! Writes the signature of one method of the wrapper.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::visit::Visit;
use syn::visit_mut::VisitMut;
use syn::{CapturedParam, GenericParam, Generics, Ident, PreciseCapture, Signature, WherePredicate, parse_quote};

use super::method::Method;
use super::parameter::{Parameter, Wrapper};
use super::substitution::Clauses;
use crate::syntax::attributes::forwarded;
use crate::syntax::bounds::{bounds_on, is_relaxed, type_predicates, without_relaxed};
use crate::syntax::mentions::Mentions;
use crate::syntax::spans::{generated, generated_visibility};

impl Method<'_> {
    pub fn signature(&self) -> TokenStream {
        let Signature { asyncness, safety, ident, .. } = &self.item.sig;
        let Clauses { parameters, predicates } = self.clauses();
        let inputs = self.arguments.iter().map(|argument| {
            let Parameter { attributes, name, wrapper, .. } = &argument.parameter;
            let ty = match wrapper {
                Some(wrapper) => wrapper.outer_type(&self.substitution),
                None => argument.shape.outer.to_token_stream(),
            };
            quote!(#attributes #name: #ty)
        });
        let output = self.result.as_ref().map(|result| {
            let mut ty = result.outer.clone();
            if let Some(name) = &self.added_form {
                AlsoCapture(name).visit_type_mut(&mut ty);
            }
            quote!(-> #ty)
        });
        let attributes = forwarded(&self.item.attrs);
        let visibility = generated_visibility(&self.item.vis);
        let constness = self.is_const().then(|| quote!(const));
        let name = generated(ident);
        quote! {
            #attributes
            #[inline]
            #visibility #constness #asyncness #safety fn #name<#(#parameters),*>(#(#inputs),*) #output
            where #(#predicates),*
        }
    }

    fn clauses(&self) -> Clauses {
        let library = self.substitution.library();
        let key = &self.substitution.key;
        let query_bound = quote!(#library::Query<#key> + ?::core::marker::Sized);
        let mut clauses = self.substitution.generics(&self.generics_without_converted_bounds(), &query_bound);
        clauses
            .parameters
            .extend(self.added_form.iter().map(|name| -> GenericParam { parse_quote!(#name: #query_bound) }));

        let shapes = self.arguments.iter().map(|argument| &argument.shape).chain(&self.result);
        let mut added = Vec::from_iter(shapes.flat_map(|shape| shape.predicates.clone()));
        if self.substitution.is_plain {
            added.extend(self.borrowed_forms.iter().flat_map(|form| self.predicates_as_written(form)));
        }
        if self.first_wrapper().is_none() && (self.converts_arguments() || self.returns_wrapper()) {
            added.push(self.substitution.can_make_interner());
        }
        // The wrapper moves its structure freely, so it can pin only one that does not mind.
        if self.arguments.iter().any(|argument| matches!(argument.parameter.wrapper, Some(Wrapper::Pinned(_)))) {
            let structure = self.substitution.structure();
            added.extend([parse_quote!(Self: ::core::marker::Unpin), parse_quote!(#structure: ::core::marker::Unpin)]);
        }
        let text = |predicate: &WherePredicate| predicate.to_token_stream().to_string();
        for predicate in added {
            if !clauses.predicates.iter().any(|other| text(other) == text(&predicate)) {
                clauses.predicates.push(predicate);
            }
        }
        clauses
    }

    /// The shapes give the converted type parameters their bounds.
    fn generics_without_converted_bounds(&self) -> Generics {
        let mut generics = self.item.sig.generics.clone();
        for parameter in generics.type_params_mut().filter(|parameter| self.converted.contains(&parameter.ident)) {
            parameter.bounds.clear();
        }
        let is_on_converted = |predicate: &WherePredicate| match predicate {
            WherePredicate::Type(on) => {
                self.converted.iter().any(|name| Mentions::in_types([&on.bounded_ty]).has(name))
            }
            _ => false,
        };
        let predicates = &mut generics.make_where_clause().predicates;
        *predicates = std::mem::take(predicates).into_iter().filter(|predicate| !is_on_converted(predicate)).collect();
        generics
    }

    /// What the structure asks of a borrowed `form` on plain keys. That infers a query's type as it did there.
    fn predicates_as_written(&self, form: &Ident) -> Vec<WherePredicate> {
        let generics = &self.item.sig.generics;
        let mut predicates = Vec::new();
        for mut predicate in type_predicates(generics) {
            let subject = Mentions::in_types([&predicate.bounded_ty]);
            let has_form = Mentions::of(|found| found.visit_predicate_type(&predicate)).has(form);
            if has_form && !self.converted.iter().any(|name| subject.has(name)) {
                predicate.bounds = without_relaxed(&predicate.bounds);
                predicates.push(WherePredicate::Type(predicate));
            }
        }
        if !bounds_on(generics, &parse_quote!(#form)).iter().any(is_relaxed) {
            predicates.push(parse_quote!(#form: ::core::marker::Sized));
        }
        predicates
    }
}

/// Adds a type parameter to each `use<..>`, which must list them all.
struct AlsoCapture<'a>(&'a Ident);

impl VisitMut for AlsoCapture<'_> {
    fn visit_precise_capture_mut(&mut self, captures: &mut PreciseCapture) {
        captures.params.push(CapturedParam::Ident(self.0.clone()));
    }
}
