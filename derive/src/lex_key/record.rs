//! A struct has the symbols of each field in turn.

use proc_macro2::TokenStream;
use quote::quote;
use syn::spanned::Spanned;
use syn::{DeriveInput, Fields, Path, Type, WherePredicate, parse_quote};

use crate::syntax::attributes::representation;
use crate::syntax::spans::located_at;

/// A query names at most as many fields as a tuple key has.
const MOST_LEADING: usize = 12;

pub struct Record<'a> {
    dslcp: &'a Path,
    input: &'a DeriveInput,
    fields: Vec<Field<'a>>,
    /// The fields of a packed struct cannot be borrowed. They are copied, as in std's derive of `Ord`.
    is_packed: bool,
}

struct Field<'a> {
    ty: &'a Type,
    /// `<Type as LexKey>`, with the span of the type. A field that is not a key then causes a single error, there.
    as_key: TokenStream,
    /// A reference to the field of `self`.
    of_self: TokenStream,
    /// A reference to the field of `__other`.
    of_other: TokenStream,
}

impl<'a> Record<'a> {
    pub fn new(dslcp: &'a Path, input: &'a DeriveInput, fields: &'a Fields) -> Self {
        let is_packed = representation(&input.attrs).iter().any(|word| word == "packed");
        let borrow = |place: TokenStream| if is_packed { quote!(&{ #place }) } else { quote!(&#place) };
        let fields = fields.iter().zip(fields.members()).map(|(syn::Field { ty, .. }, member)| Field {
            ty,
            as_key: located_at(ty.span(), quote!(<#ty as #dslcp::LexKey>)),
            of_self: borrow(quote!(self.#member)),
            of_other: borrow(quote!(__other.#member)),
        });
        Self { dslcp, input, fields: fields.collect(), is_packed }
    }

    /// What copying the fields asks of them.
    pub fn copy_bounds(&self) -> Vec<WherePredicate> {
        let copied = if self.is_packed { &self.fields[..] } else { &[] };
        copied.iter().map(|Field { ty, .. }| parse_quote!(#ty: ::core::marker::Copy)).collect()
    }

    /// The hidden methods of `LexKey`. A struct without fields keeps the defaults, and so is one symbol.
    pub fn items(&self) -> TokenStream {
        let Some((last, leading)) = self.fields.split_last() else { return TokenStream::new() };
        let dslcp = self.dslcp;
        let private = quote!(#dslcp::__private);
        let keys = Vec::from_iter(leading.iter().map(|field| &field.as_key));
        let ours = Vec::from_iter(leading.iter().map(|field| &field.of_self));
        let theirs = Vec::from_iter(leading.iter().map(|field| &field.of_other));
        let Field { as_key: last_key, of_self: our_last, of_other: their_last, .. } = last;
        // A newtype is searched exactly as its field is, if it can lend the field out.
        let (form, bytes) = if leading.is_empty() && !self.is_packed {
            (quote!(#last_key::__form(__depth)), quote!(#last_key::__bytes(#our_last)))
        } else {
            let form =
                quote!(#private::Form::Encoded #(.and(|| #keys::__form(__depth)))*.and(|| #last_key::__form(__depth)));
            (form, quote!(::core::option::Option::None))
        };
        quote! {
            const __AUDITED: ::core::primitive::bool = ::core::cfg!(debug_assertions);

            #[inline]
            fn __prefix_free(__depth: ::core::primitive::u32) -> ::core::primitive::bool {
                __depth > 0 && #last_key::__prefix_free(__depth - 1)
            }

            #[inline]
            fn __is_identical(&self, __other: &Self) -> ::core::primitive::bool {
                #(#keys::__is_identical_field(#ours, #theirs) &&)* #last_key::__is_identical_field(#our_last, #their_last)
            }

            #[inline]
            fn __len(&self) -> ::core::primitive::usize {
                #last_key::__len(#our_last)#(.saturating_add(#keys::__field_len(#ours)))*
            }

            #[inline]
            fn __mismatch(&self, __other: &Self, __from: ::core::primitive::usize) -> #private::Mismatch {
                let __fields = #private::Fields::new(__from);
                #(let __fields = #keys::__field(#ours, #theirs, __fields);)*
                #last_key::__last_field(#our_last, #their_last, __fields)
            }

            #[inline]
            fn __form(__depth: ::core::primitive::u32) -> #private::Form {
                __depth.checked_sub(1).map_or(#private::Form::Symbols, |__depth| #form)
            }

            #[inline]
            fn __bytes(&self) -> ::core::option::Option<&[::core::primitive::u8]> {
                #bytes
            }

            #[inline]
            fn __encode<__S: #private::Encoder>(&self, __out: &mut __S, __last: ::core::primitive::bool) {
                #(#keys::__encode(#ours, __out, false);)*
                #last_key::__encode(#our_last, __out, __last);
            }
        }
    }

    /// The impls by which `leading` reaches each field.
    pub fn field_impls(&self) -> TokenStream {
        let dslcp = self.dslcp;
        let name = &self.input.ident;
        let (_, arguments, _) = self.input.generics.split_for_impl();
        let impls = self.fields.iter().take(MOST_LEADING).enumerate().map(|(index, Field { ty, of_self, .. })| {
            let mut generics = self.input.generics.clone();
            generics.params.push(parse_quote!(__Q: ?::core::marker::Sized + ::core::cmp::Ord));
            let bounds = &mut generics.make_where_clause().predicates;
            bounds.push(parse_quote!(#ty: ::core::borrow::Borrow<__Q>));
            bounds.extend(self.copy_bounds());
            let (parameters, _, where_clause) = generics.split_for_impl();
            quote! {
                #[automatically_derived]
                impl #parameters #dslcp::__private::Field<#index, __Q> for #name #arguments #where_clause {
                    #[inline]
                    fn compare_query(&self, __query: &__Q) -> ::core::cmp::Ordering {
                        ::core::cmp::Ord::cmp(__query, <#ty as ::core::borrow::Borrow<__Q>>::borrow(#of_self))
                    }
                }
            }
        });
        impls.collect()
    }
}
