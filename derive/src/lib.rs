//! The macros of the `dslcp` crate, which exports and documents them.
//!
//! | folder | macro |
//! |---|---|
//! | `lex_key/` | `#[derive(LexKey)]` |
//! | `string_keyed/` | `#[derive(StringKeyed)]`: its options, and the map that it makes of four methods |
//! | `wrapper/` | the wrapper that the same derive declares, and `#[keyed_methods]` |
//!
//! Each mistake gets one error, at the user's token. So after an error a macro still writes the items that other code
//! names.

mod lex_key;
mod string_keyed;
mod wrapper;

use proc_macro::TokenStream;
use proc_macro2::{Span, TokenTree};
use syn::{DeriveInput, parse_macro_input};

/// The macro lives in `dslcp-derive`. Use it through `dslcp`.
#[proc_macro_derive(StringKeyed, attributes(string_keyed))]
pub fn derive_string_keyed(input: TokenStream) -> TokenStream {
    string_keyed::derive(&parse_macro_input!(input as DeriveInput)).into()
}

/// The macro lives in `dslcp-derive`. Use it through `dslcp`.
#[proc_macro_derive(LexKey, attributes(lex_key))]
pub fn derive_lex_key(input: TokenStream) -> TokenStream {
    lex_key::derive(&parse_macro_input!(input as DeriveInput)).into()
}

/// The macro lives in `dslcp-derive`. Use it through `dslcp`.
#[proc_macro_attribute]
pub fn keyed_methods(arguments: TokenStream, item: TokenStream) -> TokenStream {
    wrapper::keyed_methods(arguments.into(), item.into()).into()
}

/// Makes an error in `code` point at the user's token `blame`. Its names resolve as before.
fn located_at(blame: Span, code: proc_macro2::TokenStream) -> proc_macro2::TokenStream {
    let locate = |mut token: TokenTree| {
        token.set_span(token.span().located_at(blame));
        token
    };
    code.into_iter().map(locate).collect()
}
