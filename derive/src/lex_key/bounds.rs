//! What the impl for a generic struct asks of its fields.

use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::spanned::Spanned;
use syn::{DeriveInput, GenericArgument, Ident, Path, PathArguments, Type, WherePredicate, parse_quote_spanned};

use crate::located_at;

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
pub fn of_field(input: &DeriveInput, dslcp: &Path, ty: &Type) -> Vec<WherePredicate> {
    let is_record = |name: &Ident| *name == input.ident || name == "Self";
    let is_parameter = |name: &Ident| {
        input.generics.type_params().any(|parameter| parameter.ident == *name)
            || input.generics.const_params().any(|parameter| parameter.ident == *name)
    };
    match (ty, parts(ty)) {
        _ if !mentions(ty.to_token_stream(), &is_parameter) => Vec::new(),
        (Type::Path(path), _) if path.path.segments.len() == 1 && is_record(&path.path.segments[0].ident) => Vec::new(),
        (_, Some(parts)) if mentions(ty.to_token_stream(), &is_record) => {
            parts.into_iter().flat_map(|part| of_field(input, dslcp, part)).collect()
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
