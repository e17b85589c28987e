//! `#[derive(LexKey)]`: a record has the symbols of each field in turn.

use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::spanned::Spanned;
use syn::{
    Data, DeriveInput, Error, Fields, GenericArgument, Ident, Member, Path, PathArguments, Result, Type,
    WherePredicate, parse_quote, parse_quote_spanned,
};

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
            bounds.extend(record.fields.iter().flat_map(|field| bounds_for(input, &dslcp, &field.ty)));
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

/// Whether `tokens` has an identifier that is `wanted`.
fn mentions(tokens: TokenStream, wanted: &dyn Fn(&Ident) -> bool) -> bool {
    tokens.into_iter().any(|token| match token {
        TokenTree::Ident(name) => wanted(&name),
        TokenTree::Group(group) => mentions(group.stream(), wanted),
        _ => false,
    })
}

/// The bounds that a field needs.
///
/// To prove one on `Option<Box<Self>>`, the compiler would need the very impl that it is for. So such
/// a type is taken apart, and the record itself gets no bound. Nor does a type without parameters,
/// which may lead back to the record through another.
fn bounds_for(input: &DeriveInput, dslcp: &Path, ty: &Type) -> Vec<WherePredicate> {
    let is_record = |name: &Ident| *name == input.ident || name == "Self";
    let is_parameter = |name: &Ident| {
        input.generics.type_params().any(|parameter| parameter.ident == *name)
            || input.generics.const_params().any(|parameter| parameter.ident == *name)
    };
    match (ty, parts(ty)) {
        _ if !mentions(ty.to_token_stream(), &is_parameter) => Vec::new(),
        (Type::Path(path), _) if path.path.segments.len() == 1 && is_record(&path.path.segments[0].ident) => Vec::new(),
        (_, Some(parts)) if mentions(ty.to_token_stream(), &is_record) => {
            parts.into_iter().flat_map(|part| bounds_for(input, dslcp, part)).collect()
        }
        _ => {
            let key = located_at(ty.span(), quote!(#dslcp::LexKey));
            vec![parse_quote_spanned!(ty.span()=> #ty: #key)]
        }
    }
}

/// The types inside a tuple, an `Option` or a pointer, which is a key if they all are.
fn parts(ty: &Type) -> Option<Vec<&Type>> {
    match ty {
        Type::Tuple(tuple) => Some(tuple.elems.iter().collect()),
        Type::Reference(reference) => Some(vec![&reference.elem]),
        Type::Group(group) => Some(vec![&group.elem]),
        Type::Path(path) => {
            let last = path.path.segments.last()?;
            let PathArguments::AngleBracketed(arguments) = &last.arguments else { return None };
            let Some(GenericArgument::Type(inner)) = arguments.args.last() else { return None };
            ["Option", "Box", "Rc", "Arc"].iter().any(|name| last.ident == name).then(|| vec![inner])
        }
        _ => None,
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
    // Each use of a field is put at its type, so that one that is no key gets a single error there.
    let types: Vec<&Type> = fields.iter().map(|field| &field.ty).collect();
    let keys: Vec<TokenStream> =
        types.iter().map(|ty| located_at(ty.span(), quote!(<#ty as #dslcp::LexKey>))).collect();
    let last_key = &keys[leading.len()];
    // A newtype has its field's digits, and with them the fast search.
    let digits = if leading.is_empty() {
        quote! {
            #[inline]
            fn __form(depth: ::core::primitive::u32) -> #private::Form {
                if depth == 0 { #private::Form::Symbols } else { #last_key::__form(depth - 1) }
            }

            #[inline]
            fn __bytes(&self) -> ::core::option::Option<&[::core::primitive::u8]> {
                #last_key::__bytes(&self.#last)
            }

            #[inline]
            fn __spell<__S: #private::Speller>(&self, out: &mut __S, last: ::core::primitive::bool) {
                #last_key::__spell(&self.#last, out, last);
            }
        }
    } else {
        quote! {
            #[inline]
            fn __form(_: ::core::primitive::u32) -> #private::Form {
                #private::Form::Symbols
            }
        }
    };
    quote! {
        const __AUDITED: ::core::primitive::bool = ::core::cfg!(debug_assertions);

        #[inline]
        fn __prefix_free(depth: ::core::primitive::u32) -> ::core::primitive::bool {
            depth > 0 && #last_key::__prefix_free(depth - 1)
        }

        #[inline]
        fn __len(&self) -> ::core::primitive::usize {
            #(#keys::__field_len(&self.#leading) +)* #last_key::__len(&self.#last)
        }

        #[inline]
        fn __mismatch(&self, other: &Self, from: ::core::primitive::usize) -> #private::Mismatch {
            let fields = #private::Fields::new(from);
            #(let fields = #keys::__field(&self.#leading, &other.#leading, fields);)*
            #last_key::__last_field(&self.#last, &other.#last, fields)
        }

        #digits
    }
}
