//! The macros of the `dslcp` crate, which exports and documents them.
//!
//! | folder | macro |
//! |---|---|
//! | `lex_key/` | `#[derive(LexKey)]` |
//! | `string_keyed/` | `#[derive(StringKeyed)]`: its options, and the map that it makes of four methods |
//! | `wrapper/` | the wrapper that the same derive declares, and `#[keyed_methods]` |
//! | `syntax/` | what they all ask of syn's tree |
//!
//! Each mistake gets one error, at the user's token. So after an error a macro still writes the items that other code
//! names.
//!
//! Generated code must compile beside any names, lints and prelude:
//!
//! - Every path starts at `::core` or at `dslcp`.
//! - Every binding starts with two underscores, since no hygiene keeps a constant of the same name from capturing it.
//! - It allows no lint, which a `forbid` would refuse. Its names are marked as generated, and lints pass over those. An
//!   import has braces, so that a lint does not see the user's path to `dslcp` as its start.

mod lex_key;
mod string_keyed;
mod syntax;
mod wrapper;

use proc_macro::TokenStream;
use syn::{DeriveInput, parse_macro_input};

use crate::syntax::spans::with_generated_names;

/// The macro lives in `dslcp-derive`. Use it through `dslcp`.
#[proc_macro_derive(StringKeyed, attributes(string_keyed))]
pub fn derive_string_keyed(input: TokenStream) -> TokenStream {
    string_keyed::derive(&parse_macro_input!(input as DeriveInput)).into()
}

/// The macro lives in `dslcp-derive`. Use it through `dslcp`.
#[proc_macro_derive(LexKey, attributes(lex_key))]
pub fn derive_lex_key(input: TokenStream) -> TokenStream {
    lex_key::derive(&with_generated_names(parse_macro_input!(input as DeriveInput))).into()
}

/// The macro lives in `dslcp-derive`. Use it through `dslcp`.
#[proc_macro_attribute]
pub fn keyed_methods(arguments: TokenStream, item: TokenStream) -> TokenStream {
    wrapper::keyed_methods(arguments.into(), item.into()).into()
}
