//! Declares the wrapper's struct, with the traits that it has from the structure.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{DeriveInput, GenericParam, Generics, Ident, Path, parse_quote};

use super::substitution::{Clauses, Substitution};
use crate::syntax::spans::{generated, generated_visibility};

/// The items of `wrapper`, around the structure `input` whose key parameter is `key`.
pub fn declare(input: &DeriveInput, key: &Ident, wrapper: &Ident, dslcp: &Path) -> TokenStream {
    let name = generated(&input.ident);
    let wrapper = generated(wrapper);
    let visibility = generated_visibility(&input.vis);
    let (_, arguments, _) = input.generics.split_for_impl();
    let substitution = Substitution::new(dslcp, key, &input.generics, parse_quote!(#name #arguments));
    let error = substitution.impossible_bound(&input.generics).map(|error| error.into_compile_error());
    let structure = substitution.structure();
    let Clauses { parameters: declared, predicates } = substitution.generics(&input.generics, &TokenStream::new());
    let Clauses { parameters, .. } = substitution.generics(&without_defaults(&input.generics), &TokenStream::new());
    let implement = |name: TokenStream, needs: TokenStream, items: TokenStream| {
        quote! {
            #[automatically_derived]
            impl<#(#parameters),*> #name for #wrapper #arguments where #(#predicates,)* #needs { #items }
        }
    };
    let traits = [
        implement(
            quote!(::core::ops::Deref),
            quote!(),
            quote! {
                type Target = #structure;
                #[inline]
                fn deref(&self) -> &#structure { &self.__structure }
            },
        ),
        implement(
            quote!(::core::ops::DerefMut),
            quote!(),
            quote! {
                #[inline]
                fn deref_mut(&mut self) -> &mut #structure { &mut self.__structure }
            },
        ),
        implement(
            quote!(::core::default::Default),
            quote!(#key: #dslcp::LexKey, #structure: ::core::default::Default),
            quote! {
                fn default() -> Self {
                    Self { __structure: ::core::default::Default::default(), __interner: #dslcp::Interner::new() }
                }
            },
        ),
        implement(
            quote!(::core::clone::Clone),
            quote!(#structure: ::core::clone::Clone),
            quote! {
                fn clone(&self) -> Self {
                    Self {
                        __structure: ::core::clone::Clone::clone(&self.__structure),
                        __interner: ::core::clone::Clone::clone(&self.__interner),
                    }
                }
            },
        ),
        implement(
            quote!(::core::fmt::Debug),
            quote!(#structure: ::core::fmt::Debug),
            quote! {
                fn fmt(&self, __formatter: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                    ::core::fmt::Debug::fmt(&self.__structure, __formatter)
                }
            },
        ),
    ];
    let doc =
        format!("A `{name}` of interned keys, which compare in O(1). It interns each key that its methods are given.");
    quote! {
        #error
        #[doc = #doc]
        #visibility struct #wrapper<#(#declared),*> where #(#predicates),* {
            #[doc(hidden)]
            pub(crate) __structure: #structure,
            #[doc(hidden)]
            pub(crate) __interner: #dslcp::Interner<#key>,
        }

        impl<#(#parameters),*> #wrapper #arguments where #(#predicates),* {
            /// The interner of the keys. This is no method, so that it hides none of the structure's.
            #[inline]
            pub fn interner(__this: &Self) -> &#dslcp::Interner<#key> { &__this.__interner }
        }

        #(#traits)*
    }
}

fn without_defaults(generics: &Generics) -> Generics {
    let mut generics = generics.clone();
    for parameter in &mut generics.params {
        match parameter {
            GenericParam::Type(parameter) => parameter.default = None,
            GenericParam::Const(parameter) => parameter.default = None,
            GenericParam::Lifetime(_) => {}
        }
    }
    generics
}
