//! Declares the wrapper's struct, with the traits that every wrapper has.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{DeriveInput, Error, GenericParam, Generics, Ident, Path, parse_quote};

use super::substitution::{Clauses, Substitution};
use super::traits::{Implementer, Traits};
use crate::syntax::bounds::impossible_bound;
use crate::syntax::spans::{generated, generated_visibility};

/// What `#[string_keyed(..)]` says of a wrapper.
pub struct Declaration<'a> {
    pub name: &'a Ident,
    pub traits: &'a Traits,
    /// Whether every wrapper of this type uses the global interner.
    pub is_global: bool,
    pub dslcp: &'a Path,
}

/// The items of a wrapper around the structure `input`, whose key parameter is `key`.
pub fn declare(input: &DeriveInput, key: &Ident, declaration: &Declaration) -> TokenStream {
    let dslcp = declaration.dslcp;
    let name = generated(&input.ident);
    let wrapper = generated(declaration.name);
    let visibility = generated_visibility(&input.vis);
    let (_, arguments, _) = input.generics.split_for_impl();
    let substitution = Substitution::new(dslcp, key, &input.generics, parse_quote!(#name #arguments));
    let library = substitution.library();
    let error = impossible_bound(&input.generics, key).map(Error::into_compile_error);
    let structure = substitution.structure();
    let Clauses { parameters: declared, .. } = substitution.generics(&input.generics, &TokenStream::new());
    let implementer = Implementer {
        clauses: substitution.generics(&without_defaults(&input.generics), &TokenStream::new()),
        wrapper: quote!(#wrapper #arguments),
        substitution,
        input,
    };
    let Clauses { parameters, predicates } = &implementer.clauses;
    let basic_traits = basic_traits(&implementer, declaration.is_global);
    let chosen_traits = declaration.traits.implement(&implementer);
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
            #[doc(hidden)]
            pub(crate) __held: #library::Held<#key>,
        }

        impl<#(#parameters),*> #wrapper #arguments where #(#predicates),* {
            /// The interner of the keys. This is no method, so that it hides none of the structure's.
            #[inline]
            pub fn interner(__this: &Self) -> &#dslcp::Interner<#key> { &__this.__interner }

            #[doc(hidden)]
            #[inline]
            pub(crate) const fn __wrap(__structure: #structure, __interner: #dslcp::Interner<#key>) -> Self {
                Self { __structure, __interner, __held: #library::Held::new() }
            }
        }

        #(#basic_traits)*
        #chosen_traits
    }
}

fn basic_traits(implementer: &Implementer, is_global: bool) -> [TokenStream; 6] {
    let substitution = &implementer.substitution;
    let Substitution { dslcp, key, .. } = substitution;
    let library = substitution.library();
    let structure = substitution.structure();
    let can_make_interner = substitution.can_make_interner();
    let new_interner = substitution.new_interner();
    let (key_bounds, constructor) = if is_global {
        (implementer.global_key_bounds(), quote!(__global))
    } else {
        (quote!(#key: #dslcp::LexKey), quote!(new))
    };
    [
        implementer.implement(
            quote!(#library::NewInterner<#key>),
            key_bounds,
            quote!(const INTERNER: #dslcp::Interner<#key> = #dslcp::Interner::#constructor();),
        ),
        implementer.implement(
            quote!(::core::ops::Deref),
            quote!(),
            quote! {
                type Target = #structure;
                #[inline]
                fn deref(&self) -> &#structure { &self.__structure }
            },
        ),
        implementer.implement(
            quote!(::core::ops::DerefMut),
            quote!(),
            quote! {
                #[inline]
                fn deref_mut(&mut self) -> &mut #structure {
                    self.__held.clear();
                    &mut self.__structure
                }
            },
        ),
        implementer.implement(
            quote!(::core::default::Default),
            quote!(#can_make_interner, #structure: ::core::default::Default),
            quote!(fn default() -> Self { Self::__wrap(::core::default::Default::default(), #new_interner) }),
        ),
        implementer.implement(
            quote!(::core::clone::Clone),
            quote!(#structure: ::core::clone::Clone),
            quote! {
                fn clone(&self) -> Self {
                    Self::__wrap(::core::clone::Clone::clone(&self.__structure), ::core::clone::Clone::clone(&self.__interner))
                }
            },
        ),
        implementer.formatting(&quote!(::core::fmt::Debug)),
    ]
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
