//! The user's attributes, and which of them a generated item repeats.

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::punctuated::Punctuated;
use syn::{Attribute, Meta, MetaList, Token};

/// The attributes that describe an item or decide whether it exists. Any other may be a macro that should run once.
const FORWARDED: [&str; 7] = ["doc", "cfg", "must_use", "deprecated", "allow", "track_caller", "target_feature"];

/// The attributes for the counterpart of an item. An inner one, as in `fn f() { #![allow(..)] }`, becomes an outer one.
pub fn forwarded(attributes: &[Attribute]) -> TokenStream {
    let metas = attributes.iter().flat_map(|attribute| forward(&attribute.meta));
    quote!(#(#[#metas])*)
}

fn forward(meta: &Meta) -> Vec<TokenStream> {
    match meta {
        Meta::List(list) if list.path.is_ident("cfg_attr") => forward_conditional(list),
        // The lint may not fire a second time.
        Meta::List(MetaList { path, tokens, .. }) if path.is_ident("expect") => vec![quote!(allow(#tokens))],
        // Generated code may call what is deprecated without a warning only under this.
        _ if meta.path().is_ident("deprecated") => vec![meta.to_token_stream(), quote!(allow(deprecated))],
        _ if FORWARDED.iter().any(|name| meta.path().is_ident(name)) => vec![meta.to_token_stream()],
        _ => Vec::new(),
    }
}

/// `cfg_attr(condition, ..)` with only the attributes that are forwarded.
fn forward_conditional(list: &MetaList) -> Vec<TokenStream> {
    let is_comma = |token: &TokenTree| matches!(token, TokenTree::Punct(punct) if punct.as_char() == ',');
    let mut tokens = list.tokens.clone().into_iter();
    let condition = TokenStream::from_iter(tokens.by_ref().take_while(|token| !is_comma(token)));
    let parse = Punctuated::<Meta, Token![,]>::parse_terminated;
    let metas = syn::parse::Parser::parse2(parse, tokens.collect()).unwrap_or_default();
    metas.iter().flat_map(forward).map(|meta| quote!(cfg_attr(#condition, #meta))).collect()
}

/// The words in each `#[repr(..)]`, such as `C`, `packed` and `u8`.
pub fn representation(attributes: &[Attribute]) -> Vec<Ident> {
    let reprs = attributes.iter().filter(|attribute| attribute.path().is_ident("repr"));
    let hints = reprs.filter_map(|repr| repr.parse_args_with(Punctuated::<Meta, Token![,]>::parse_terminated).ok());
    hints.flatten().filter_map(|hint| hint.path().get_ident().cloned()).collect()
}
