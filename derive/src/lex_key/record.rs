//! A struct has the symbols of each field in turn.

use proc_macro2::TokenStream;
use quote::quote;
use syn::spanned::Spanned;
use syn::{DeriveInput, Fields, Member, Path, parse_quote};

use crate::located_at;

/// A query names at most as many fields as a tuple key has.
const MOST_LEADING: usize = 12;

/// The hidden methods of a struct with `fields`. One without fields keeps the defaults, and so is one symbol.
pub fn items(dslcp: &Path, fields: &Fields) -> TokenStream {
    let members: Vec<Member> = fields.members().collect();
    let Some((last, leading)) = members.split_last() else { return TokenStream::new() };
    let private = quote!(#dslcp::__private);
    // Each use of a field gets the span of the field's type. A field that is not a key then causes a single error, at
    // that type.
    let types = fields.iter().map(|field| &field.ty);
    let keys: Vec<TokenStream> = types.map(|ty| located_at(ty.span(), quote!(<#ty as #dslcp::LexKey>))).collect();
    let last_key = &keys[leading.len()];
    // A newtype is searched exactly as its field is.
    let (form, bytes) = match leading {
        [] => (quote!(#last_key::__form(depth)), quote!(#last_key::__bytes(&self.#last))),
        _ => (quote!(#private::Form::Encoded #(.and(|| #keys::__form(depth)))*), quote!(::core::option::Option::None)),
    };
    quote! {
        const __AUDITED: ::core::primitive::bool = ::core::cfg!(debug_assertions);

        #[inline]
        fn __prefix_free(depth: ::core::primitive::u32) -> ::core::primitive::bool {
            depth > 0 && #last_key::__prefix_free(depth - 1)
        }

        #[inline]
        fn __len(&self) -> ::core::primitive::usize {
            #last_key::__len(&self.#last)#(.saturating_add(#keys::__field_len(&self.#leading)))*
        }

        #[inline]
        fn __mismatch(&self, other: &Self, from: ::core::primitive::usize) -> #private::Mismatch {
            let fields = #private::Fields::new(from);
            #(let fields = #keys::__field(&self.#leading, &other.#leading, fields);)*
            #last_key::__last_field(&self.#last, &other.#last, fields)
        }

        #[inline]
        fn __form(depth: ::core::primitive::u32) -> #private::Form {
            depth.checked_sub(1).map_or(#private::Form::Symbols, |depth| #form)
        }

        #[inline]
        fn __bytes(&self) -> ::core::option::Option<&[::core::primitive::u8]> {
            #bytes
        }

        #[inline]
        fn __encode<__S: #private::Encoder>(&self, out: &mut __S, last: ::core::primitive::bool) {
            #(#keys::__encode(&self.#leading, out, false);)*
            #last_key::__encode(&self.#last, out, last);
        }
    }
}

/// The impls by which `leading` reaches each field.
pub fn field_impls(dslcp: &Path, input: &DeriveInput, fields: &Fields) -> TokenStream {
    let (name, (_, arguments, _)) = (&input.ident, input.generics.split_for_impl());
    let impls = fields.iter().zip(fields.members()).take(MOST_LEADING).enumerate().map(|(index, (field, member))| {
        let (ty, mut generics) = (&field.ty, input.generics.clone());
        generics.params.push(parse_quote!(__Q: ?::core::marker::Sized));
        generics.make_where_clause().predicates.push(parse_quote!(#ty: ::core::borrow::Borrow<__Q>));
        let (parameters, _, where_clause) = generics.split_for_impl();
        quote! {
            #[automatically_derived]
            impl #parameters #dslcp::__private::Field<#index, __Q> for #name #arguments #where_clause {
                #[inline]
                fn field(&self) -> &__Q {
                    <#ty as ::core::borrow::Borrow<__Q>>::borrow(&self.#member)
                }
            }
        }
    });
    impls.collect()
}
