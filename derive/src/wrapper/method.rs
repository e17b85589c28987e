//! Writes one method of the wrapper, which converts its arguments, calls the structure's method, and wraps the result.

use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};
use syn::visit::Visit;
use syn::visit_mut::VisitMut;
use syn::{
    GenericParam, Generics, Ident, ImplItemFn, PreciseCapture, ReturnType, Safety, Signature, Type, parse_quote,
};

use super::output::Output;
use super::parameter::Parameter;
use super::queries::Queries;
use super::shape::Shape;
use super::substitution::{Clauses, Substitution};
use crate::syntax::attributes::forwarded;
use crate::syntax::mentions::Mentions;
use crate::syntax::spans::{generated, generated_visibility};
use crate::syntax::types::is_named;

pub struct Method<'a> {
    item: &'a ImplItemFn,
    block_generics: &'a Generics,
    parameters: Vec<Parameter>,
    queries: Queries<'a>,
    substitution: Substitution,
    output: Option<Output<'a>>,
}

impl<'a> Method<'a> {
    pub fn new(item: &'a ImplItemFn, in_block: &'a Substitution, block_generics: &'a Generics) -> Self {
        let inputs = item.sig.inputs.iter().enumerate();
        let parameters = Vec::from_iter(inputs.map(|(index, input)| Parameter::of(index, input, in_block)));
        let queries = Queries::of(&item.sig, &parameters, &in_block.key);
        let substitution = in_block.in_method(&item.sig.generics, &queries.borrowed_forms);
        let output = result_type(&item.sig).map(|ty| Output::of(ty, &substitution));
        Self { item, block_generics, parameters, queries, substitution, output }
    }

    pub fn expand(&self) -> TokenStream {
        let conversions = Vec::from_iter(self.parameters.iter().filter_map(|parameter| self.conversion(parameter)));
        let wraps_result = self.output.as_ref().is_some_and(|output| !output.is_same());
        let interner = (wraps_result || !conversions.is_empty()).then(|| self.interner());
        let call = self.call();
        let result = self.output.as_ref().map_or(call.clone(), |output| output.wrap(call));
        let signature = self.signature();
        quote!(#signature { #interner #(#conversions)* #result })
    }

    /// The signature alone, for a block that has been refused.
    pub fn stand_in(&self) -> TokenStream {
        let signature = self.signature();
        quote!(#signature { ::core::unreachable!() })
    }

    fn signature(&self) -> TokenStream {
        let Substitution { dslcp, key, .. } = &self.substitution;
        let Signature { asyncness, safety, ident, generics, .. } = &self.item.sig;
        let query_bound = quote!(#dslcp::__private::Query<#key> + ?::core::marker::Sized);
        let Clauses { mut parameters, predicates } = self.substitution.generics(generics, &query_bound);
        let shared_form = self.shared_form();
        parameters.extend(shared_form.iter().map(|name| -> GenericParam { parse_quote!(#name: #query_bound) }));
        let query_type = shared_form.as_ref().map_or(quote!((impl #query_bound)), Ident::to_token_stream);

        let inputs = self.parameters.iter().map(|parameter| {
            let Parameter { attributes, name, ty } = parameter;
            let ty = match parameter.as_wrapper(&self.substitution) {
                Some(wrapper) => wrapper.ty,
                None => self.queries.shape(ty).outer_type(&self.substitution, &query_type),
            };
            quote!(#attributes #name: #ty)
        });
        let output = self.output.as_ref().map(|output| {
            let mut ty = output.outer_type(&self.substitution);
            if let Some(name) = &shared_form {
                AlsoCapture(name).visit_type_mut(&mut ty);
            }
            quote!(-> #ty)
        });
        let attributes = forwarded(&self.item.attrs);
        let visibility = generated_visibility(&self.item.vis);
        let name = generated(ident);
        quote! {
            #attributes
            #[inline]
            #visibility #asyncness #safety fn #name<#(#parameters),*>(#(#inputs),*) #output where #(#predicates),*
        }
    }

    /// A named type for all `&K` of a method, where an `impl Trait` for each will not do.
    ///
    /// One is needed so that a `None` can take its type from another argument, and so that `use<..>` can list it.
    fn shared_form(&self) -> Option<Ident> {
        let signature = &self.item.sig;
        let has_captures = Mentions::in_types(result_type(signature)).has_listed_captures;
        let is_needed = self.parameters.iter().any(|parameter| {
            let shape = self.queries.shape(&parameter.ty);
            let has_key = shape.queries().iter().any(|query| is_named(&query.elem, &self.substitution.key));
            has_key && (has_captures || shape.has_optional_query())
        });
        let in_use = Mentions::of(|found| {
            found.visit_signature(signature);
            found.visit_generics(self.block_generics);
        });
        let mut declared = [&signature.generics, self.block_generics].into_iter().flat_map(Generics::type_params);
        let is_taken = in_use.has("Q") || declared.any(|parameter| parameter.ident == "Q");
        is_needed.then(|| format_ident!("{}", if is_taken { "__Q" } else { "Q" }))
    }

    /// Binds `__interner`: that of the first wrapper among the arguments, or else a new one.
    fn interner(&self) -> TokenStream {
        let Substitution { dslcp, key, .. } = &self.substitution;
        match self.parameters.iter().find(|parameter| parameter.as_wrapper(&self.substitution).is_some()) {
            Some(Parameter { name, .. }) => quote!(let __interner = &#name.__interner;),
            None => quote!(let __interner = &#dslcp::Interner::<#key>::new();),
        }
    }

    /// Statements that bind the name of `parameter` anew, with its keys interned.
    fn conversion(&self, parameter: &Parameter) -> Option<TokenStream> {
        let Parameter { attributes, name, ty } = parameter;
        let shape = self.queries.shape(ty);
        if matches!(shape, Shape::Same(_)) {
            return None;
        }
        let dslcp = &self.substitution.dslcp;
        let private = quote!(#dslcp::__private);
        let marker = match self.result_that_may_borrow(&shape) {
            None => {
                let marker = shape.marker(&self.substitution, &quote!(#private::Borrowed));
                quote!(::core::marker::PhantomData::<#marker>)
            }
            // Only the compiler can tell whether the result hides a lifetime, and so what becomes of the queries.
            Some(result) => {
                let marker = shape.marker(&self.substitution, &quote!(__Query));
                quote!({
                    fn __shape<__Query>(_: __Query) -> ::core::marker::PhantomData<#marker> {
                        ::core::marker::PhantomData
                    }
                    use #private::{BorrowingResult as _};
                    __shape(#private::ResultOf::<fn(&()) -> #result>::query_shape())
                })
            }
        };
        Some(quote! {
            #attributes let __storage = &mut ::core::default::Default::default();
            #attributes let #name = #private::intern(#marker, #name, __storage, __interner);
        })
    }

    /// The type of the result, if it may hide a lifetime that it takes from a query of `shape`.
    fn result_that_may_borrow(&self, shape: &Shape) -> Option<Type> {
        let result = result_type(&self.item.sig)?;
        let is_nameable = !Mentions::in_types([result]).has_listed_captures;
        let is_lent = shape.queries().iter().any(|query| self.queries.lends_to_hidden_lifetime(query));
        (is_nameable && is_lent).then(|| self.substitution.apply(result))
    }

    /// The call of the structure's method. Its type arguments are given, since some may not be inferred from the others.
    fn call(&self) -> TokenStream {
        let signature = &self.item.sig;
        let generics = signature.generics.params.iter().filter_map(|parameter| match parameter {
            GenericParam::Type(parameter) if self.queries.borrowed_forms.contains(&parameter.ident) => {
                Some(self.substitution.interned().into_token_stream())
            }
            GenericParam::Type(parameter) => Some(parameter.ident.to_token_stream()),
            GenericParam::Const(parameter) => Some(parameter.ident.to_token_stream()),
            GenericParam::Lifetime(_) => None,
        });
        let arguments = self.parameters.iter().map(|parameter| {
            let Parameter { attributes, name, .. } = parameter;
            let argument = parameter.as_wrapper(&self.substitution).map_or(quote!(#name), |wrapper| wrapper.structure);
            quote!(#attributes #argument)
        });
        let structure = self.substitution.structure();
        let name = generated(&signature.ident);
        let mut call = quote!(<#structure>::#name::<#(#generics),*>(#(#arguments),*));
        if matches!(signature.safety, Safety::Unsafe(_)) {
            call = quote!((unsafe { #call }));
        }
        if signature.asyncness.is_some() { quote!(#call.await) } else { call }
    }
}

fn result_type(signature: &Signature) -> Option<&Type> {
    match &signature.output {
        ReturnType::Type(_, ty) => Some(ty),
        ReturnType::Default => None,
    }
}

/// Adds a type parameter to each `use<..>`, which must list them all.
struct AlsoCapture<'a>(&'a Ident);

impl VisitMut for AlsoCapture<'_> {
    fn visit_precise_capture_mut(&mut self, captures: &mut PreciseCapture) {
        captures.params.push(syn::CapturedParam::Ident(self.0.clone()));
    }
}
