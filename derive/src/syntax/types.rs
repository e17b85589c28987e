//! Looking into types, paths and bounds.

use proc_macro2::Ident;
use syn::{GenericArgument, Generics, Path, PathArguments, Type, TypeParamBound, WherePredicate};

/// The type without its parentheses, and without the invisible ones that `macro_rules!` adds.
pub fn unwrapped(mut ty: &Type) -> &Type {
    loop {
        ty = match ty {
            Type::Group(group) => &group.elem,
            Type::Paren(paren) => &paren.elem,
            _ => return ty,
        };
    }
}

/// Whether `ty` is the single word `name`.
pub fn is_named<N: ?Sized>(ty: &Type, name: &N) -> bool
where
    Ident: PartialEq<N>,
{
    matches!(unwrapped(ty), Type::Path(path) if path.qself.is_none() && path.path.is_ident(name))
}

pub fn ends_with(path: &Path, name: &str) -> bool {
    path.segments.last().is_some_and(|segment| segment.ident == name)
}

/// The types between the angle brackets at the end of `path`.
pub fn type_arguments(path: &Path) -> impl Iterator<Item = &Type> {
    let arguments = path.segments.last().and_then(|last| match &last.arguments {
        PathArguments::AngleBracketed(brackets) => Some(&brackets.args),
        _ => None,
    });
    arguments.into_iter().flatten().filter_map(|argument| match argument {
        GenericArgument::Type(ty) => Some(ty),
        _ => None,
    })
}

/// `path` without what is between its angle brackets.
pub fn without_arguments(path: &Path) -> Path {
    let mut path = path.clone();
    for segment in &mut path.segments {
        segment.arguments = PathArguments::None;
    }
    path
}

pub fn predicates(generics: &Generics) -> impl Iterator<Item = &WherePredicate> {
    generics.where_clause.iter().flat_map(|clause| &clause.predicates)
}

/// The traits that `generics` asks of the parameter `name`.
pub fn traits_of<'a>(generics: &'a Generics, name: &'a Ident) -> impl Iterator<Item = &'a Path> {
    let declarations = generics.type_params().filter(move |parameter| parameter.ident == *name);
    let in_where = predicates(generics).filter_map(move |predicate| match predicate {
        WherePredicate::Type(on) if is_named(&on.bounded_ty, name) => Some(&on.bounds),
        _ => None,
    });
    let bounds = declarations.map(|parameter| &parameter.bounds).chain(in_where);
    bounds.flatten().filter_map(|bound| match bound {
        TypeParamBound::Trait(bound) => Some(&bound.path),
        _ => None,
    })
}
