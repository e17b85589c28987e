//! Looking into the bounds of generic parameters, and of `impl Trait`.

use proc_macro2::Ident;
use syn::punctuated::Punctuated;
use syn::{
    Error, GenericArgument, Generics, Path, PathArguments, PredicateType, ReturnType, Token, TraitBound, Type,
    TypeParamBound, WherePredicate, parse_quote,
};

use super::types::{generic_arguments, is_named, last_word, spelling};

pub type Bounds = Punctuated<TypeParamBound, Token![+]>;

/// `Iterator` and its kin.
pub const ITERATORS: &[&str] =
    &["IntoIterator", "Iterator", "DoubleEndedIterator", "ExactSizeIterator", "FusedIterator"];

pub fn predicates(generics: &Generics) -> impl Iterator<Item = &WherePredicate> {
    generics.where_clause.iter().flat_map(|clause| &clause.predicates)
}

/// The bounds on types in `generics`, whether they stand at a parameter or in the `where` clause.
pub fn type_predicates(generics: &Generics) -> Vec<PredicateType> {
    let declared = generics.type_params().map(|parameter| -> WherePredicate {
        let name = &parameter.ident;
        let bounds = &parameter.bounds;
        parse_quote!(#name: #bounds)
    });
    let on_types = declared.chain(predicates(generics).cloned()).filter_map(|predicate| match predicate {
        WherePredicate::Type(on_type) => Some(on_type),
        _ => None,
    });
    on_types.collect()
}

/// All that `generics` asks of `subject`. A `for<'a>` before the subject moves to each trait.
pub fn bounds_on(generics: &Generics, subject: &Type) -> Bounds {
    let mut all = Bounds::new();
    for predicate in type_predicates(generics) {
        if spelling(&predicate.bounded_ty) != spelling(subject) {
            continue;
        }
        for mut bound in predicate.bounds {
            if let TypeParamBound::Trait(TraitBound { lifetimes: lifetimes @ None, .. }) = &mut bound {
                lifetimes.clone_from(&predicate.lifetimes);
            }
            all.push(bound);
        }
    }
    all
}

/// The traits that `generics` asks of the parameter `name`.
pub fn traits_of<'a>(generics: &'a Generics, name: &'a Ident) -> impl Iterator<Item = &'a Path> {
    let declarations = generics.type_params().filter(move |parameter| parameter.ident == *name);
    let in_where = predicates(generics).filter_map(move |predicate| match predicate {
        WherePredicate::Type(on) if is_named(&on.bounded_ty, name) => Some(&on.bounds),
        _ => None,
    });
    declarations.map(|parameter| &parameter.bounds).chain(in_where).flatten().filter_map(trait_path)
}

pub fn trait_path(bound: &TypeParamBound) -> Option<&Path> {
    match bound {
        TypeParamBound::Trait(bound) => Some(&bound.path),
        _ => None,
    }
}

/// Whether `bound` is a trait with one of the `names`.
pub fn is_among(bound: &TypeParamBound, names: &[&str]) -> bool {
    trait_path(bound).is_some_and(|path| names.contains(&last_word(path).as_str()))
}

pub fn is_relaxed(bound: &TypeParamBound) -> bool {
    matches!(bound, TypeParamBound::Trait(TraitBound { maybe: Some(_), .. }))
}

/// `bounds` without `?Sized`, which only a parameter may have.
pub fn without_relaxed(bounds: &Bounds) -> Bounds {
    bounds.iter().filter(|bound| !is_relaxed(bound)).cloned().collect()
}

/// The types in a trait's brackets: `A` in `Into<A>`, in `Iterator<Item = A>` and in `Fn(A) -> B`, and then `B`.
pub fn types_in(bound: &mut TypeParamBound) -> Vec<&mut Type> {
    let TypeParamBound::Trait(bound) = bound else { return Vec::new() };
    match bound.path.segments.last_mut().map(|last| &mut last.arguments) {
        Some(PathArguments::AngleBracketed(brackets)) => {
            let types = brackets.args.iter_mut().filter_map(|argument| match argument {
                GenericArgument::Type(ty) => Some(ty),
                GenericArgument::AssocType(binding) => Some(&mut binding.ty),
                _ => None,
            });
            types.collect()
        }
        Some(PathArguments::Parenthesized(call)) => {
            let mut types = Vec::from_iter(call.inputs.iter_mut().map(|input| &mut input.ty));
            if let ReturnType::Type(_, result) = &mut call.output {
                types.push(result);
            }
            types
        }
        _ => Vec::new(),
    }
}

/// Whether `bound` is one of the [`ITERATORS`], and says no more than `Item = A`.
pub fn is_iterator(bound: &TypeParamBound) -> bool {
    let is_item =
        |argument: &GenericArgument| matches!(argument, GenericArgument::AssocType(one) if one.ident == "Item");
    is_among(bound, ITERATORS) && trait_path(bound).is_some_and(|path| generic_arguments(path).all(is_item))
}

/// The types in those of `bounds` that are `chosen`.
pub fn types_in_all(bounds: &mut Bounds, chosen: impl Fn(&TypeParamBound) -> bool) -> Vec<&mut Type> {
    bounds.iter_mut().filter(|bound| chosen(bound)).flat_map(types_in).collect()
}

/// The error for a bound on `key` that neither a proxy nor an interned key can meet.
pub fn impossible_bound(generics: &Generics, key: &Ident) -> Option<Error> {
    let copy = traits_of(generics, key).find(|path| last_word(path) == "Copy")?;
    let message =
        format!("a structure that needs `{key}: Copy` cannot have string keys; ask for `Clone`, which then takes O(1)");
    Some(Error::new_spanned(copy, message))
}
