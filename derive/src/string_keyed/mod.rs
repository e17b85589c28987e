//! `#[derive(StringKeyed)]`.

mod check;
mod expand;
mod parse;

use proc_macro2::TokenStream;
use syn::DeriveInput;

pub fn derive(input: &DeriveInput) -> TokenStream {
    let (options, error) = parse::options(input);
    let structure = check::structure(input, &options.dslcp);
    let checked = match error {
        Some(error) => Err(error),
        None => structure.clone().and_then(|structure| Ok((structure, check::wrapped_field(input, &options)?))),
    };
    match checked {
        Ok((structure, field)) => expand::working(input, &options, &structure, field),
        Err(error) => expand::stand_in(input, &options, structure.ok(), error),
    }
}
