//! Checks the shape of the user's type.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Data, DeriveInput, Error, Field, GenericParam, Ident, Path, Result};

use super::parse::Options;
use crate::syntax::bounds::impossible_bound;
use crate::syntax::spans::generated;

/// The key parameter.
pub fn key(input: &DeriveInput) -> Result<&Ident> {
    let name = &input.ident;
    let advice = format!("`{name}` has no key parameter; write `{name}<K>` or `{name}<K, V>`, with `K: Ord`");
    input.generics.type_params().next().map(|key| &key.ident).ok_or_else(|| Error::new_spanned(name, advice))
}

/// The user's type over proxies: `SkipList<Proxy, ()>`.
pub fn structure(input: &DeriveInput, dslcp: &Path) -> Result<TokenStream> {
    let name = &input.ident;
    if let Data::Union(union) = &input.data {
        return Err(Error::new_spanned(union.union_token, "a union cannot be string-keyed; wrap it in a struct"));
    }
    let key = key(input)?;
    if let Some(error) = impossible_bound(&input.generics, key) {
        return Err(error);
    }
    let value = input.generics.type_params().nth(1).filter(|value| value.default.is_none());
    let mut arguments = Vec::new();
    let mut key_seen = false;
    for parameter in &input.generics.params {
        match parameter {
            GenericParam::Lifetime(_) => arguments.push(quote!('static)),
            GenericParam::Type(parameter) if parameter.ident == *key => {
                arguments.push(quote!(#dslcp::Proxy));
                key_seen = true;
            }
            GenericParam::Type(parameter) if value.is_some_and(|value| value.ident == parameter.ident) => {
                arguments.push(quote!(()));
            }
            GenericParam::Type(parameter) if parameter.default.is_some() => {}
            GenericParam::Type(parameter) => return Err(needs_default(&parameter.ident, "= SomeType")),
            GenericParam::Const(parameter) => match &parameter.default {
                Some(_) if key_seen => {}
                Some((_, default)) => arguments.push(quote!(#default)),
                None => return Err(needs_default(&parameter.ident, "= 16")),
            },
        }
    }
    let name = generated(name);
    Ok(quote!(#name<#(#arguments),*>))
}

fn needs_default(name: &Ident, example: &str) -> Error {
    let advice = format!(
        "`{name}` is neither the key nor the value, so it needs a default, such as `{example}`; \
         or keep the parameter with `#[string_keyed(wrapper = Name)]`"
    );
    Error::new_spanned(name, advice)
}

/// The field whose methods are called, if the type is `transparent`.
pub fn wrapped_field<'a>(input: &'a DeriveInput, options: &Options) -> Result<Option<&'a Field>> {
    let Some(span) = options.transparent else { return Ok(None) };
    match &input.data {
        Data::Struct(record) if record.fields.len() == 1 => Ok(record.fields.iter().next()),
        _ => Err(Error::new(
            span,
            "`transparent` needs a struct with exactly one field; \
             otherwise remove it and write `new`, `insert`, `get` and `remove`",
        )),
    }
}
