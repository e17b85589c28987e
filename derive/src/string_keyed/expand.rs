//! Writes the impl and the aliases.

use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::{DeriveInput, Error, Field, Ident, Member};

use super::methods::{checks, method};
use super::parse::Options;
use crate::syntax::spans::{generated, generated_visibility};

/// The impl of `ComparisonDriven` for `structure`, which is the user's type over proxies, and the two aliases.
///
/// In a transparent newtype, the methods that are called are those of its `field`.
pub fn items(input: &DeriveInput, options: &Options, structure: &TokenStream, field: Option<&Field>) -> TokenStream {
    let dslcp = &options.dslcp;
    let private = quote!(#dslcp::__private);
    let blame = options.transparent.unwrap_or(input.ident.span());
    let checks = checks(options, blame);
    let new = method(&options.new, "new", blame, quote!(#private::new), TokenStream::new());
    let (target, new, this) = match field {
        None => (quote!(type __Target = #structure;), new, quote!((*self))),
        Some(field) => {
            let member = field.ident.as_ref().map(generated).map_or(Member::from(0), Member::from);
            (field_type(input, structure, field), quote!(Self { #member: #new }), quote!(self.#member))
        }
    };
    let insert = method(&options.insert, "insert", blame, quote!(#private::insert), quote!(&mut #this, __key));
    let remove = method(&options.remove, "remove", blame, quote!(#private::remove), quote!(&mut #this, __key));
    let [insert, remove] = [insert, remove].map(|call| {
        quote! {
            use #private::{InPlace as _};
            let __next = { #call }.next_version();
            if let ::core::option::Option::Some(__next) = __next {
                #this = __next;
            }
        }
    });
    let find = if options.self_adjusting {
        let get = method(&options.get, "get", blame, quote!(#private::get_mut), quote!(&mut #this, __key));
        quote! {
            const SELF_ADJUSTING: ::core::primitive::bool = true;
            fn find_proxy(&self, _: &#dslcp::Proxy) {
                ::core::panic!("a self-adjusting structure is searched with `find_proxy_mut`")
            }
            #[inline]
            fn find_proxy_mut(&mut self, __key: &#dslcp::Proxy) { #get }
        }
    } else {
        let get = method(&options.get, "get", blame, quote!(#private::get), quote!(&#this, __key));
        quote! {
            #[inline]
            fn find_proxy(&self, __key: &#dslcp::Proxy) { #get }
        }
    };
    let hinted = options.hinted.then(|| {
        quote! {
            const __BUNDLED: ::core::primitive::bool = true;
            const __HAS_SATELLITES: ::core::primitive::bool = <Self as #dslcp::trees::Hinted>::HAS_SATELLITES;
            fn __insert_hinted(&mut self, __key: #dslcp::Proxy, __hint: #private::Hint) -> ::core::primitive::u32 {
                #dslcp::trees::Hinted::insert_hinted(self, __key, __hint)
            }
        }
    });
    let aliases = aliases(input, options, structure);
    let keeps_removed = options.keeps_removed;
    quote! {
        #aliases
        const _: () = {
            #target
            #checks
            #[automatically_derived]
            impl #dslcp::ComparisonDriven for #structure {
                const KEEPS_REMOVED: ::core::primitive::bool = #keeps_removed;
                const SENDABLE: ::core::option::Option<#dslcp::Sendable<Self>> = {
                    use #private::{NotSend as _};
                    #private::SendCheck::<Self>::SENDABLE
                };
                fn new_structure() -> Self { #new }
                #[inline]
                fn insert_proxy(&mut self, __key: #dslcp::Proxy) { #insert }
                #[inline]
                fn remove_proxy(&mut self, __key: &#dslcp::Proxy) { #remove }
                #find
                #hinted
            }
        };
    }
}

/// The error, with enough of the usual items that it is the only one.
pub fn stand_in(input: &DeriveInput, options: &Options, structure: Option<TokenStream>, error: Error) -> TokenStream {
    let dslcp = &options.dslcp;
    let error = error.into_compile_error();
    let aliases = aliases(input, options, &structure.clone().unwrap_or(quote!(#dslcp::Native)));
    let implementation = structure.map(|structure| {
        quote! {
            impl #dslcp::ComparisonDriven for #structure {
                fn new_structure() -> Self { ::core::unreachable!() }
                fn insert_proxy(&mut self, _: #dslcp::Proxy) {}
                fn find_proxy(&self, _: &#dslcp::Proxy) {}
                fn remove_proxy(&mut self, _: &#dslcp::Proxy) {}
            }
        }
    });
    quote!(#error #aliases #implementation)
}

fn aliases(input: &DeriveInput, options: &Options, structure: &TokenStream) -> TokenStream {
    let dslcp = &options.dslcp;
    let visibility = generated_visibility(&input.vis);
    let [map, set] = [&options.map, &options.set].map(generated);
    let [map_doc, set_doc] =
        ["map", "set"].map(|kind| format!("An ordered {kind} that is searched by `{}`.", input.ident));
    // The parameters must not hide a structure that is itself called `K` or `V`.
    let [k, v] = ["K", "V"].map(|name| Ident::new(if input.ident == name { "T" } else { name }, Span::call_site()));
    quote! {
        #[doc = #map_doc]
        #visibility type #map<#k, #v> = #dslcp::Map<#k, #v, #structure>;
        #[doc = #set_doc]
        #visibility type #set<#k> = #dslcp::Set<#k, #structure>;
    }
}

/// Names the type of the wrapped field over proxies, by letting the compiler substitute them.
fn field_type(input: &DeriveInput, structure: &TokenStream, field: &Field) -> TokenStream {
    let name = generated(&input.ident);
    let ty = &field.ty;
    let (parameters, arguments, where_clause) = input.generics.split_for_impl();
    quote! {
        trait __Newtype { type Field; }
        impl #parameters __Newtype for #name #arguments #where_clause { type Field = #ty; }
        type __Target = <#structure as __Newtype>::Field;
    }
}
