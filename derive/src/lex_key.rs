//! `#[derive(LexKey)]`: a record has the symbols of each field in turn.

use proc_macro2::TokenStream;
use quote::quote;
use syn::spanned::Spanned;
use syn::{Data, DeriveInput, Error, Fields, Member, Path, Result, parse_quote, parse_quote_spanned};

use crate::located_at;

pub fn derive(input: &DeriveInput) -> TokenStream {
    let mut dslcp: Path = parse_quote!(::dslcp);
    let error = read_attributes(input, &mut dslcp).and_then(|()| refuse_union(input)).err();
    let mut generics = input.generics.clone();
    let bounds = &mut generics.make_where_clause().predicates;
    if input.generics.type_params().next().is_some() {
        bounds.push(parse_quote!(Self: ::core::cmp::Ord));
    }
    let items = match &input.data {
        Data::Struct(record) => {
            for field in &record.fields {
                let ty = &field.ty;
                let key = located_at(ty.span(), quote!(#dslcp::LexKey));
                bounds.push(parse_quote_spanned!(ty.span()=> #ty: #key));
            }
            record_items(&dslcp, &record.fields)
        }
        // The trait's defaults make the whole value one symbol.
        Data::Enum(_) => TokenStream::new(),
        Data::Union(_) => return error.iter().map(Error::to_compile_error).collect(),
    };
    let (name, error) = (&input.ident, error.map(Error::into_compile_error));
    let (parameters, arguments, where_clause) = generics.split_for_impl();
    quote! {
        #error
        #[automatically_derived]
        impl #parameters #dslcp::LexKey for #name #arguments #where_clause { #items }
    }
}

fn read_attributes(input: &DeriveInput, dslcp: &mut Path) -> Result<()> {
    input.attrs.iter().filter(|attribute| attribute.path().is_ident("lex_key")).try_for_each(|attribute| {
        attribute.parse_nested_meta(|option| {
            if !option.path.is_ident("crate") {
                return Err(option.error("unknown option; the only one is `crate = path`"));
            }
            *dslcp = option.value()?.parse()?;
            Ok(())
        })
    })
}

fn refuse_union(input: &DeriveInput) -> Result<()> {
    let Data::Union(union) = &input.data else { return Ok(()) };
    let advice = format!("a union has no order of fields; write `impl dslcp::LexKey for {} {{}}`", input.ident);
    Err(Error::new_spanned(union.union_token, advice))
}

fn record_items(dslcp: &Path, fields: &Fields) -> TokenStream {
    let members: Vec<Member> = fields.members().collect();
    let Some((last, leading)) = members.split_last() else { return TokenStream::new() };
    let private = quote!(#dslcp::__private);
    let shapes = fields.iter().map(|field| &field.ty).map(|ty| quote!(<#ty as #dslcp::LexKey>::__SHAPE));
    // A newtype has its field's digits, and with them the fast search.
    let (shape, digits) = if leading.is_empty() {
        let digits = quote! {
            #[inline]
            fn __digits(&self) -> ::core::option::Option<#private::Digits<'_>> {
                #dslcp::LexKey::__digits(&self.#last)
            }
        };
        (quote!(#(#shapes)*), Some(digits))
    } else {
        (quote!(#private::Shape::record(&[#(#shapes),*])), None)
    };
    quote! {
        const __SHAPE: #private::Shape = #shape.derived();

        #[inline]
        fn __len(&self) -> ::core::primitive::usize {
            #(#private::field_len(&self.#leading) +)* #dslcp::LexKey::__len(&self.#last)
        }

        #[inline]
        fn __mismatch(&self, other: &Self, from: ::core::primitive::usize) -> #private::Mismatch {
            #private::Fields::new(from)#(.field(&self.#leading, &other.#leading))*.last(&self.#last, &other.#last)
        }

        #digits
    }
}
