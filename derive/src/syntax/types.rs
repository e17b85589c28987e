//! Looking into types and paths.

use proc_macro2::Ident;
use quote::ToTokens;
use syn::visit_mut::{self, VisitMut};
use syn::{AngleBracketedGenericArguments, GenericArgument, Path, PathArguments, Type};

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

/// The last word of `path`.
pub fn last_word(path: &Path) -> String {
    path.segments.last().map(|last| last.ident.to_string()).unwrap_or_default()
}

/// All that is between the angle brackets at the end of `path`.
pub fn generic_arguments(path: &Path) -> impl Iterator<Item = &GenericArgument> {
    let arguments = path.segments.last().and_then(|last| match &last.arguments {
        PathArguments::AngleBracketed(brackets) => Some(&brackets.args),
        _ => None,
    });
    arguments.into_iter().flatten()
}

/// The types between the angle brackets at the end of `path`.
pub fn type_arguments(path: &Path) -> impl Iterator<Item = &Type> {
    generic_arguments(path).filter_map(|argument| match argument {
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

/// The text of a type, without what varies with how it was written: `Tree::<(K),>` is `Tree<K>`.
pub fn spelling(ty: &Type) -> String {
    struct Normaliser;

    impl VisitMut for Normaliser {
        fn visit_type_mut(&mut self, ty: &mut Type) {
            *ty = unwrapped(ty).clone();
            visit_mut::visit_type_mut(self, ty);
        }

        fn visit_angle_bracketed_generic_arguments_mut(&mut self, brackets: &mut AngleBracketedGenericArguments) {
            brackets.colon2_token = None;
            brackets.args.pop_punct();
            visit_mut::visit_angle_bracketed_generic_arguments_mut(self, brackets);
        }
    }

    let mut ty = ty.clone();
    Normaliser.visit_type_mut(&mut ty);
    ty.into_token_stream().to_string()
}
