//! Rewrites the user's types and bounds from the structure over `K` to the structure over `Interned<K>`.

use proc_macro2::{Group, Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::visit_mut::{self, VisitMut};
use syn::{GenericParam, Generics, Path, Type, TypePath, WherePredicate, parse_quote};

use crate::syntax::bounds::{predicates, traits_of, without_relaxed};
use crate::syntax::types::{ends_with, is_named, spelling};

/// The traits of std that have no associated type, and so cannot be the trait of a `K::Name`.
const SIMPLE_TRAITS: &[&str] = &[
    "Ord",
    "PartialOrd",
    "Eq",
    "PartialEq",
    "Hash",
    "Clone",
    "Default",
    "Debug",
    "Display",
    "Send",
    "Sync",
    "Sized",
    "Borrow",
];

#[derive(Clone)]
pub struct Substitution {
    pub dslcp: Path,
    /// The key parameter.
    pub key: Ident,
    /// Whether the block has the option `plain`.
    pub is_plain: bool,
    /// The parameters that become `Interned<K>`: the key, and any that stand for a borrowed form of it.
    replaced: Vec<Ident>,
    /// Other parameters of a method for which the structure gets a type of the wrapper's choice.
    converted: Vec<(Ident, Type)>,
    /// The structure over `K`.
    pub plain_structure: Type,
    /// The trait that `K::Name` refers to. Only a parameter may leave that out, so `Interned<K>` must name it.
    key_trait: Option<Path>,
}

/// The generic parameters of a generated item, and its `where` clause.
pub struct Clauses {
    pub parameters: Vec<GenericParam>,
    pub predicates: Vec<WherePredicate>,
}

impl Substitution {
    /// `plain_structure` is the user's type over `key`, which `generics` declares.
    pub fn new(dslcp: &Path, key: &Ident, generics: &Generics, plain_structure: Type) -> Self {
        Self {
            dslcp: dslcp.clone(),
            key: key.clone(),
            is_plain: false,
            replaced: vec![key.clone()],
            converted: Vec::new(),
            plain_structure,
            key_trait: key_trait(generics, key),
        }
    }

    /// The substitution within a method that has `generics`.
    pub fn in_method(&self, generics: &Generics) -> Self {
        let key_trait = key_trait(generics, &self.key).or_else(|| self.key_trait.clone());
        Self { key_trait, ..self.clone() }
    }

    /// Makes a parameter that stands for a borrowed form of the key become `Interned<K>` too.
    pub fn add_borrowed_form(&mut self, name: Ident) {
        self.replaced.push(name);
    }

    /// Makes the parameter `name` become the type `inner`, in which the substitution is made in turn.
    pub fn add_converted(&mut self, name: Ident, inner: Type) {
        self.converted.push((name, inner));
    }

    /// The module that converts values by their shapes.
    pub fn library(&self) -> TokenStream {
        let dslcp = &self.dslcp;
        quote!(#dslcp::__private::wrapper)
    }

    /// The interner of a new wrapper. It needs [`can_make_interner`](Self::can_make_interner).
    pub fn new_interner(&self) -> TokenStream {
        let library = self.library();
        let key = &self.key;
        quote!(<Self as #library::NewInterner<#key>>::INTERNER)
    }

    pub fn can_make_interner(&self) -> WherePredicate {
        let library = self.library();
        let key = &self.key;
        parse_quote!(Self: #library::NewInterner<#key>)
    }

    pub fn interned(&self) -> Type {
        let Self { dslcp, key, .. } = self;
        parse_quote!(#dslcp::Interned<#key>)
    }

    /// The structure over `Interned<K>`, which is what `Self` means.
    pub fn structure(&self) -> Type {
        self.apply(&self.plain_structure)
    }

    /// Whether `ty` is `Self`, by that name or written out.
    pub fn is_self(&self, ty: &Type) -> bool {
        is_named(ty, "Self") || spelling(ty) == spelling(&self.plain_structure)
    }

    /// `ty` with `Interned<K>` for each replaced parameter, and the structure for `Self`.
    pub fn apply(&self, ty: &Type) -> Type {
        let mut ty = ty.clone();
        Rewriter(self).visit_type_mut(&mut ty);
        ty
    }

    /// `generics` over interned keys. The bounds of a replaced parameter become predicates on `Interned<K>`, and
    /// `new_bounds` take their place.
    pub fn generics(&self, generics: &Generics, new_bounds: &TokenStream) -> Clauses {
        let mut clauses = Clauses { parameters: Vec::new(), predicates: Vec::new() };
        for mut parameter in generics.params.iter().cloned() {
            match &mut parameter {
                GenericParam::Type(replaced) if self.replaced.contains(&replaced.ident) => {
                    let name = &replaced.ident;
                    let old_bounds = std::mem::take(&mut replaced.bounds);
                    clauses.predicates.push(parse_quote!(#name: #new_bounds));
                    clauses.predicates.push(self.predicate(parse_quote!(#name: #old_bounds)));
                }
                other => Rewriter(self).visit_generic_param_mut(other),
            }
            clauses.parameters.push(parameter);
        }
        clauses.predicates.extend(predicates(generics).map(|predicate| self.predicate(predicate.clone())));
        clauses
    }

    fn predicate(&self, mut predicate: WherePredicate) -> WherePredicate {
        if let WherePredicate::Type(on) = &mut predicate
            && self.replaced.iter().any(|name| is_named(&on.bounded_ty, name))
        {
            on.bounds = without_relaxed(&on.bounds);
        }
        Rewriter(self).visit_where_predicate_mut(&mut predicate);
        predicate
    }

    /// What takes the place of the word `name`.
    fn replacement(&self, name: &Ident) -> Option<Type> {
        if name == "Self" {
            return Some(self.structure());
        }
        if self.replaced.contains(name) {
            return Some(self.interned());
        }
        let (_, inner) = self.converted.iter().find(|(converted, _)| converted == name)?;
        Some(self.apply(inner))
    }

    /// What takes the place of a path that starts with a replaced word, such as `K` or `K::Name`.
    fn replace_path(&self, path: &Path) -> Option<Type> {
        let mut segments = path.segments.iter();
        let first = &segments.next()?.ident;
        let replacement = self.replacement(first)?;
        Some(match &self.key_trait {
            _ if path.segments.len() == 1 => replacement,
            Some(key_trait) if *first == self.key => {
                let mut key_trait = key_trait.clone();
                Rewriter(&Self { key_trait: None, ..self.clone() }).visit_path_mut(&mut key_trait);
                parse_quote!(<#replacement as #key_trait>#(::#segments)*)
            }
            _ => parse_quote!(<#replacement>#(::#segments)*),
        })
    }
}

struct Rewriter<'a>(&'a Substitution);

impl VisitMut for Rewriter<'_> {
    fn visit_type_mut(&mut self, ty: &mut Type) {
        visit_mut::visit_type_mut(self, ty);
        if let Type::Path(TypePath { qself: None, path, .. }) = ty
            && path.leading_colon.is_none()
            && let Some(replacement) = self.0.replace_path(path)
        {
            *ty = replacement;
        }
    }

    /// The input of a macro has no tree, so each of its words may be a type.
    fn visit_token_stream_mut(&mut self, tokens: &mut TokenStream) {
        let rewrite = |token: TokenTree| match token {
            TokenTree::Group(group) => {
                let mut contents = group.stream();
                self.visit_token_stream_mut(&mut contents);
                Group::new(group.delimiter(), contents).into_token_stream()
            }
            TokenTree::Ident(word) => self.0.replacement(&word).map_or(quote!(#word), Type::into_token_stream),
            other => other.into(),
        };
        *tokens = std::mem::take(tokens).into_iter().map(rewrite).collect();
    }
}

fn key_trait(generics: &Generics, key: &Ident) -> Option<Path> {
    traits_of(generics, key).find(|path| !SIMPLE_TRAITS.iter().any(|name| ends_with(path, name))).cloned()
}
