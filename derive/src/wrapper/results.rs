//! Finds the shape of a result, or of what the structure passes to a closure.

use proc_macro2::TokenStream;
use quote::quote;
use syn::visit::Visit;
use syn::{GenericArgument, Generics, Ident, Path, Type, TypeImplTrait, TypeParamBound, WherePredicate, parse_quote};

use super::shape::{Finder, Part, Shape, check, with_stand_ins};
use super::substitution::Substitution;
use crate::syntax::bounds::{is_among, is_iterator, type_predicates, types_in_all, without_relaxed};
use crate::syntax::mentions::Mentions;
use crate::syntax::types::{generic_arguments, is_named, last_word, type_arguments, unwrapped};

/// A method whose name starts with one of these is taken to return an iterator.
const ITERATOR_METHODS: &[&str] = &["iter", "into_iter", "keys", "into_keys", "drain", "range"];

/// Types of std that are no iterators, whichever method returns them.
const NO_ITERATORS: &[&str] = &[
    "Option",
    "Result",
    "Vec",
    "VecDeque",
    "LinkedList",
    "BinaryHeap",
    "BTreeMap",
    "BTreeSet",
    "HashMap",
    "HashSet",
    "Rc",
    "Arc",
    "Cow",
    "Bound",
];

/// The traits, other than those of iterators, that an adapter has if its iterator has them.
const ADAPTER_TRAITS: &[&str] = &["Clone", "Debug", "Send", "Sync", "Sized", "Unpin"];

pub struct Results<'a> {
    pub substitution: &'a Substitution,
    /// The generics of the block and of the method, if the method's name says that it returns an iterator.
    iterator_generics: Option<[&'a Generics; 2]>,
    /// Whether each `impl Iterator` must own the loans of the method's queries.
    pub has_loans: bool,
}

impl<'a> Results<'a> {
    pub fn of_method(name: &Ident, generics: [&'a Generics; 2], substitution: &'a Substitution) -> Self {
        let name = name.to_string();
        let returns_iterator = substitution.is_plain && ITERATOR_METHODS.iter().any(|start| name.starts_with(start));
        Self { substitution, iterator_generics: returns_iterator.then_some(generics), has_loans: false }
    }

    pub fn of_closure(substitution: &'a Substitution) -> Self {
        Self { substitution, iterator_generics: None, has_loans: false }
    }

    fn opaque_iterator(&self, opaque: &TypeImplTrait) -> Option<Shape> {
        let library = self.substitution.library();
        let mut opaque = opaque.clone();
        let item = self.shape(types_in_all(&mut opaque.bounds, is_iterator).first()?);
        // The traits of an `IntoIterator` say nothing of its iterator.
        let is_lazy = opaque.bounds.iter().any(|bound| is_iterator(bound) && !is_among(bound, &["IntoIterator"]));
        let is_met = |bound: &TypeParamBound| match bound {
            TypeParamBound::Trait(_) => is_iterator(bound) || is_lazy && is_among(bound, ADAPTER_TRAITS),
            _ => true,
        };
        if !opaque.bounds.iter().all(is_met) || item.is_same() && !self.has_loans {
            return None;
        }
        for ty in types_in_all(&mut opaque.bounds, is_iterator) {
            *ty = item.outer.clone();
        }
        let marker = &item.marker;
        let mut marker = quote!(#library::Each<#marker>);
        if self.has_loans {
            // A loan is sound only for the traits of std, and the user may have others of these names.
            opaque.bounds.iter_mut().filter(|bound| is_iterator(bound)).for_each(spell_out);
            let item = &item.marker;
            marker = quote!(#library::EachOnLoan<#item>);
        }
        let crosses_threads = opaque.bounds.iter().any(|bound| is_among(bound, &["Send", "Sync"]));
        let holds_keys = self.has_loans || item.has_structure();
        let mut shape = Shape::around(Type::ImplTrait(opaque), marker, [item]);
        shape.parts.push(Part::OpaqueIterator);
        if crosses_threads && holds_keys {
            let key = &self.substitution.key;
            shape.predicates.push(parse_quote!(#key: ::core::marker::Send + ::core::marker::Sync));
        }
        Some(shape)
    }

    fn named_iterator(&self, ty: &Type) -> Option<Shape> {
        let generics = self.iterator_generics?;
        let Type::Path(path) = unwrapped(ty) else { return None };
        let mentions = Mentions::in_types([ty]);
        let name = last_word(&path.path);
        let is_no_iterator = NO_ITERATORS.contains(&name.as_str()) || name.ends_with("Result");
        let is_slice = type_arguments(&path.path).any(|argument| matches!(argument, Type::Slice(_)));
        let can_be_plain = mentions.has(&self.substitution.key) && !mentions.has("Self") && mentions.opaque_types == 0;
        if is_no_iterator || is_slice || !can_be_plain || mentions.has_member_of(&self.substitution.key) {
            return None;
        }
        let library = self.substitution.library();
        let inner = self.substitution.apply(ty);
        let outer = parse_quote!(#library::PlainKeys<#inner, #ty>);
        let mut shape = Shape::new(outer, quote!(#library::Named<#ty>), Part::NamedIterator);
        shape.predicates.extend(plain_predicates(&mentions, generics));
        shape.predicates.extend(self.yields_shapes(&path.path, generics));
        Some(shape)
    }

    /// A bound that fails at each call if `iterator` yields a type of the user's own.
    fn yields_shapes(&self, iterator: &Path, generics: [&Generics; 2]) -> Option<WherePredicate> {
        let Substitution { dslcp, key, .. } = self.substitution;
        let is_parameter =
            |ty: &Type| generics.into_iter().flat_map(Generics::type_params).any(|one| is_named(ty, &one.ident));
        let has_stand_in = |argument: &GenericArgument| match argument {
            GenericArgument::Type(ty) => is_parameter(ty),
            other => matches!(other, GenericArgument::Lifetime(_)),
        };
        if !generic_arguments(iterator).all(has_stand_in) {
            return None;
        }
        let with_key = |stand_in: TokenStream| {
            let choose = |ty: &Type| {
                if is_named(ty, key) { parse_quote!(#stand_in) } else { parse_quote!(&::core::primitive::u16) }
            };
            with_stand_ins(iterator, type_arguments(iterator).map(choose))
        };
        let inner = with_key(quote!(#dslcp::Interned<&::core::primitive::u8>));
        let plain = with_key(quote!(&::core::primitive::u8));
        let is_iterator = check(&quote!((#inner, #plain)), &["IS_ITERATOR"], self.substitution);
        let has_plain_items = check(&quote!((#inner, #plain)), &["HAS_PLAIN_ITEMS"], self.substitution);
        let library = self.substitution.library();
        Some(parse_quote!(#library::Items<{ (#is_iterator) && !(#has_plain_items) }>: #library::YieldsShapes<#key>))
    }
}

impl Finder for Results<'_> {
    fn substitution(&self) -> &Substitution {
        self.substitution
    }

    fn enters(&self, name: &str) -> bool {
        self.substitution.is_plain || name == "Option" || name == "Result"
    }

    fn leaf(&self, ty: &Type) -> Option<Shape> {
        let library = self.substitution.library();
        let key = &self.substitution.key;
        let plain = || Shape::new(ty.clone(), quote!(#library::Plain), Part::Key);
        match unwrapped(ty) {
            _ if self.substitution.is_self(ty) => Some(Shape::structure(self.substitution)),
            _ if !self.substitution.is_plain => None,
            _ if is_named(ty, key) => Some(plain().needing(parse_quote!(#key: ::core::clone::Clone))),
            Type::Reference(reference) if reference.mutability.is_none() && is_named(&reference.elem, key) => {
                Some(plain())
            }
            Type::ImplTrait(opaque) => self.opaque_iterator(opaque),
            _ => None,
        }
    }

    fn fallback(&self, ty: &Type) -> Shape {
        self.named_iterator(ty).unwrap_or_else(|| Shape::same(ty, self.substitution))
    }
}

/// Names an iterator trait by its whole path.
fn spell_out(bound: &mut TypeParamBound) {
    if let TypeParamBound::Trait(bound) = bound {
        let name = bound.path.segments.last();
        bound.path = parse_quote!(::core::iter::#name);
    }
}

/// The bounds on plain keys that a type may need to exist: those whose type parameters it `mentions`.
fn plain_predicates(mentions: &Mentions, generics: [&Generics; 2]) -> Vec<WherePredicate> {
    let parameters = generics.into_iter().flat_map(Generics::type_params).map(|parameter| &parameter.ident);
    let absent = Vec::from_iter(parameters.filter(|name| !mentions.has(*name)));
    let mut predicates = Vec::new();
    for mut predicate in generics.into_iter().flat_map(type_predicates) {
        predicate.bounds = without_relaxed(&predicate.bounds);
        let needs = Mentions::of(|found| found.visit_predicate_type(&predicate));
        if !needs.has("Self") && !absent.iter().any(|name| needs.has(*name)) {
            predicates.push(WherePredicate::Type(predicate));
        }
    }
    predicates
}
