//! Finds the four methods that a map calls.
//!
//! Each method is handed as a function value to a trait in `dslcp::__private`, which accepts the usual signatures and
//! explains itself otherwise.

use proc_macro2::{Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Ident, Path};

use super::parse::Options;
use crate::syntax::spans::{generated, located_at};

/// Finds the first of the four methods that is unfit, and reports it alone.
///
/// Each method is looked up in a constant, on a type that is the structure only if all earlier methods were there, and
/// otherwise a stand-in that has them all. A constant with an error in it silences whatever depends on it. The last of
/// these types, `__Checked`, is the one whose methods are called.
pub fn checks(options: &Options, blame: Span) -> TokenStream {
    let dslcp = &options.dslcp;
    let private = quote!(#dslcp::__private);
    let get = if options.self_adjusting { "has_get_mut" } else { "has_get" };
    let methods = [
        (&options.new, "new", "has_new", "NeedsNew"),
        (&options.insert, "insert", "has_insert", "NeedsInsert"),
        (&options.get, "get", get, "NeedsGet"),
        (&options.remove, "remove", "has_remove", "NeedsRemove"),
    ];
    let mut checks = TokenStream::new();
    let mut target = format_ident!("__Target");
    let mut stubbed = Vec::new();
    for (named, usual, check, requirement) in methods {
        // The method of a full path does not belong to the structure, so it is checked where it is called.
        if named.as_ref().is_some_and(|path| path.get_ident().is_none()) {
            continue;
        }
        let is_there = format_ident!("__HAS_{}", usual.to_uppercase());
        let next = format_ident!("__After_{usual}");
        let [usual, check] = [usual, check].map(|name| Ident::new(name, blame));
        let requirement = format_ident!("{requirement}");
        let name = named.as_ref().and_then(Path::get_ident).unwrap_or(&usual);
        let function = quote_spanned!(name.span()=> #target::#name);
        let found =
            located_at(name.span(), quote!(#private::#check(#function, ::core::marker::PhantomData::<__Target>)));
        // A method that the user has named may come from a trait, which a fallback would make ambiguous.
        let fallback = named.is_none().then(|| quote!(use #private::{Fallback as _};));
        let explanation = named.is_none().then(|| {
            let missing = located_at(blame, quote!(<#private::If<#is_there, #private::Stub<true>, #target>>::#usual));
            quote!(use #private::{#requirement as _}; let _ = #missing;)
        });
        if named.is_some() && !stubbed.contains(name) {
            stubbed.push(generated(name));
        }
        checks.extend(quote! {
            const #is_there: ::core::primitive::bool = { #fallback #found };
            const _: () = { #explanation };
            type #next = #private::If<#is_there, #target, #private::Stub<true>>;
        });
        target = next;
    }
    quote! {
        trait __Stubbed { #(const #stubbed: #private::Stub<true> = #private::Stub;)* }
        impl __Stubbed for #private::Stub<true> {}
        #checks
        type __Checked = #target;
    }
}

/// A call of the user's method through `caller`. An error in it points at the user's own token.
pub fn method(
    named: &Option<Path>,
    usual: &str,
    blame: Span,
    caller: TokenStream,
    arguments: TokenStream,
) -> TokenStream {
    let usual = Ident::new(usual, blame);
    let function = match named.as_ref().map_or(Ok(&usual), |path| path.get_ident().ok_or(path)) {
        Ok(name) => quote_spanned!(name.span()=> __Checked::#name),
        Err(path) => quote!(#path),
    };
    located_at(named.as_ref().map_or(blame, Path::span), quote!(#caller(#function, #arguments)))
}
