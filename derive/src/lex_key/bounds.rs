//! What the impl for a generic struct asks of its fields.

use quote::quote;
use syn::spanned::Spanned;
use syn::{DeriveInput, Ident, Path, Type, WherePredicate, parse_quote_spanned};

use crate::syntax::mentions::Mentions;
use crate::syntax::spans::located_at;
use crate::syntax::types::{ends_with, type_arguments, unwrapped};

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
    let mentions = Mentions::in_types([ty]);
    match (ty, parts(ty)) {
        _ if !mentions.names().any(is_parameter) => Vec::new(),
        (Type::Path(path), _) if path.path.segments.len() == 1 && is_record(&path.path.segments[0].ident) => Vec::new(),
        (_, Some(parts)) if mentions.last_words().any(is_record) => {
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
    match unwrapped(ty) {
        Type::Tuple(tuple) => Some(tuple.elems.iter().collect()),
        Type::Reference(reference) => Some(vec![&reference.elem]),
        Type::Path(ty) if ["Option", "Box", "Rc", "Arc"].iter().any(|name| ends_with(&ty.path, name)) => {
            Some(vec![type_arguments(&ty.path).last()?])
        }
        _ => None,
    }
}
