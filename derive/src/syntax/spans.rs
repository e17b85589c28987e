//! Where the compiler reports generated code, and whether it lints it.

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::ToTokens;
use syn::visit_mut::VisitMut;
use syn::{Attribute, DeriveInput, Lifetime, Visibility};

/// Makes an error in `code` point at the user's token `blame`. Its names resolve as before.
pub fn located_at(blame: Span, code: TokenStream) -> TokenStream {
    let locate = |mut token: TokenTree| {
        token.set_span(token.span().located_at(blame));
        token
    };
    code.into_iter().map(locate).collect()
}

/// The user's `name`, marked as generated code. An error still points at it, but lints pass over it.
pub fn generated(name: &Ident) -> Ident {
    let span = Span::call_site().located_at(name.span());
    match name.to_string().as_str() {
        // Only its span says which crate this is.
        "$crate" => name.clone(),
        // Generated code is of the latest edition, where these are keywords.
        word @ ("async" | "await" | "dyn" | "gen" | "try") => Ident::new_raw(word, span),
        _ => {
            let mut name = name.clone();
            name.set_span(span);
            name
        }
    }
}

/// The user's `visibility`, marked as generated code. A lint on an item looks at the first token of the item.
pub fn generated_visibility(visibility: &Visibility) -> TokenStream {
    let mark = |mut token: TokenTree| {
        token.set_span(Span::call_site().located_at(token.span()));
        token
    };
    visibility.to_token_stream().into_iter().map(mark).collect()
}

/// `input` with each name marked as generated. A derive may then name a deprecated type, field or variant.
pub fn with_generated_names(mut input: DeriveInput) -> DeriveInput {
    struct Marker;

    impl VisitMut for Marker {
        fn visit_ident_mut(&mut self, name: &mut Ident) {
            *name = generated(name);
        }

        fn visit_attribute_mut(&mut self, _: &mut Attribute) {}

        fn visit_lifetime_mut(&mut self, _: &mut Lifetime) {}
    }

    Marker.visit_derive_input_mut(&mut input);
    input
}
