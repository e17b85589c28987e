//! `#[derive(StringKeyed)]`: parse the options, check the shape of the type, and expand.
//!
//! With `wrapper`, the `wrapper` module expands it. Otherwise the result is an impl of `ComparisonDriven` that calls
//! four of the user's methods, and two type aliases. The derive cannot see those methods, so the traits in
//! `dslcp::__private` tell their signatures apart.

mod check;
mod expand;
mod methods;
mod parse;

use proc_macro2::TokenStream;
use syn::{DeriveInput, Error};

use crate::wrapper::{self, Declaration};

pub fn derive(input: &DeriveInput) -> TokenStream {
    let (options, error) = parse::options(input);
    if let Some(name) = &options.wrapper {
        let declaration =
            Declaration { name, traits: &options.traits, is_global: options.global, dslcp: &options.dslcp };
        let (items, error) = match check::key(input) {
            Ok(key) => (wrapper::declare(input, key, &declaration), error),
            Err(no_key) => (TokenStream::new(), error.or(Some(no_key))),
        };
        return error.map(Error::into_compile_error).into_iter().chain([items]).collect();
    }
    let structure = check::structure(input, &options.dslcp);
    let checked = match error {
        Some(error) => Err(error),
        None => structure.clone().and_then(|structure| Ok((structure, check::wrapped_field(input, &options)?))),
    };
    match checked {
        Ok((structure, field)) => expand::items(input, &options, &structure, field),
        Err(error) => expand::stand_in(input, &options, structure.ok(), error),
    }
}
