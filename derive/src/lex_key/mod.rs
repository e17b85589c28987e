//! `#[derive(LexKey)]`. It writes the hidden methods of the trait: from the fields of a struct, from the variants of an
//! enum, or from a borrowed form.

mod bounds;
mod record;
mod variants;

use proc_macro2::TokenStream;
use quote::quote;
use syn::spanned::Spanned;
use syn::{Data, DeriveInput, Error, Path, Result, Type, parse_quote, parse_quote_spanned};

use self::record::Record;
use crate::syntax::spans::located_at;

struct Options {
    dslcp: Path,
    /// The type whose symbols the key has.
    borrow: Option<Type>,
}

/// The impl for `input`. A mistake in the options is reported beside an impl, so that it causes no other error.
pub fn derive(input: &DeriveInput) -> TokenStream {
    let mut options = Options { dslcp: parse_quote!(::dslcp), borrow: None };
    let error = options.read(input).err().map(Error::into_compile_error);
    let dslcp = &options.dslcp;
    let mut generics = input.generics.clone();
    let bounds = &mut generics.make_where_clause().predicates;
    let is_generic = input.generics.type_params().next().is_some();
    if is_generic {
        bounds.push(parse_quote!(Self: ::core::cmp::Ord));
    }
    let (items, fields) = match (&options.borrow, &input.data) {
        (Some(lent), _) => {
            if is_generic {
                bounds.push(parse_quote!(Self: ::core::borrow::Borrow<#lent>));
                bounds.push(parse_quote_spanned!(lent.span()=> #lent: #dslcp::LexKey));
            }
            (borrowed(dslcp, lent), None)
        }
        (None, Data::Struct(data)) => {
            let record = Record::new(dslcp, input, &data.fields);
            bounds.extend(data.fields.iter().flat_map(|field| bounds::of_field(input, dslcp, &field.ty)));
            bounds.extend(record.copy_bounds());
            (record.items(), Some(record.field_impls()))
        }
        (None, Data::Enum(data)) => (variants::items(dslcp, input, data), None),
        (None, Data::Union(union)) => {
            let advice = format!("a union has no order of fields; write `impl dslcp::LexKey for {} {{}}`", input.ident);
            return error.unwrap_or_else(|| Error::new_spanned(union.union_token, advice).into_compile_error());
        }
    };
    let name = &input.ident;
    let (parameters, arguments, where_clause) = generics.split_for_impl();
    quote! {
        #error
        #[automatically_derived]
        impl #parameters #dslcp::LexKey for #name #arguments #where_clause { #items }
        #fields
    }
}

impl Options {
    fn read(&mut self, input: &DeriveInput) -> Result<()> {
        input.attrs.iter().filter(|attribute| attribute.path().is_ident("lex_key")).try_for_each(|attribute| {
            attribute.parse_nested_meta(|option| {
                if option.path.is_ident("crate") {
                    self.dslcp = option.value()?.parse()?;
                } else if !option.path.is_ident("borrow") {
                    return Err(option.error("unknown option; there are `borrow = Type` and `crate = path`"));
                } else if self.borrow.replace(option.value()?.parse()?).is_some() {
                    return Err(option.error("a key has the symbols of one borrowed form only"));
                }
                Ok(())
            })
        })
    }
}

/// The items of a key that has the symbols of `lent`.
fn borrowed(dslcp: &Path, lent: &Type) -> TokenStream {
    let view = located_at(lent.span(), quote!(<Self as ::core::borrow::Borrow<#lent>>::borrow));
    quote! {
        const __AUDITED: ::core::primitive::bool = ::core::cfg!(debug_assertions);

        #dslcp::__private::symbols_of!(#lent, #view);
    }
}
