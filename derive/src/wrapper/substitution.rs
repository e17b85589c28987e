//! Rewrites the user's types and bounds from the structure over `K` to the structure over `Interned<K>`.

use proc_macro2::{Group, Ident, Punct, Spacing, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{Error, GenericParam, Generics, Path, TraitBound, Type, TypeParamBound, WherePredicate};

/// The traits of std that have no associated type, and so cannot be the trait of a `K::Name`.
const PLAIN_TRAITS: &[&str] =
    &["Ord", "PartialOrd", "Eq", "PartialEq", "Hash", "Clone", "Debug", "Display", "Send", "Sync", "Sized", "Borrow"];

#[derive(Clone)]
pub struct Substitution {
    pub dslcp: Path,
    /// The key parameter.
    pub key: Ident,
    /// The parameters that become `Interned<K>`: the key, and any that stand for a borrowed form of it.
    replaced: Vec<Ident>,
    /// The structure over `Interned<K>`, which is what `Self` means.
    pub structure: TokenStream,
    /// The trait that `K::Name` refers to. Only a parameter may leave that out, so `Interned<K>` must name it.
    key_trait: Option<Path>,
}

impl Substitution {
    /// `structure` is the user's type over `key`, which `generics` declares.
    pub fn new(dslcp: &Path, key: &Ident, generics: &Generics, structure: TokenStream) -> Self {
        let (dslcp, key_trait, key) = (dslcp.clone(), key_trait(generics, key), key.clone());
        let mut this = Self { dslcp, replaced: vec![key.clone()], key, structure: TokenStream::new(), key_trait };
        this.structure = this.apply(structure);
        this
    }

    /// The substitution within a method that has `generics`, of which `borrowed_forms` are replaced too.
    pub fn in_method(&self, generics: &Generics, borrowed_forms: &[Ident]) -> Self {
        let key_trait = key_trait(generics, &self.key).or_else(|| self.key_trait.clone());
        Self { replaced: [&self.replaced[..], borrowed_forms].concat(), key_trait, ..self.clone() }
    }

    pub fn interned(&self) -> TokenStream {
        let Self { dslcp, key, .. } = self;
        quote!(#dslcp::Interned<#key>)
    }

    /// `code` with `Interned<K>` for each replaced parameter, and the structure for `Self`.
    pub fn apply(&self, code: impl ToTokens) -> TokenStream {
        let tokens = Vec::from_iter(code.into_token_stream());
        let mut is_in_captures = false;
        let rewrite = |(index, token): (usize, &TokenTree)| {
            let is_in_path = index.checked_sub(2).is_some_and(|before| starts_path_separator(&tokens[before..]));
            let starts_path = starts_path_separator(&tokens[index + 1..]);
            match token {
                TokenTree::Group(group) => with_contents(group, self.apply(group.stream())).into(),
                // `use<..>` lists parameters, not types.
                TokenTree::Ident(name) if name == "use" || is_in_captures => {
                    is_in_captures = true;
                    token.to_token_stream()
                }
                TokenTree::Ident(name) if !is_in_path && (name == "Self" || self.replaced.contains(name)) => {
                    let replacement = if name == "Self" { self.structure.clone() } else { self.interned() };
                    match self.key_trait.as_ref().filter(|_| *name == self.key) {
                        _ if !starts_path => replacement,
                        Some(key_trait) => {
                            let key_trait = Self { key_trait: None, ..self.clone() }.apply(key_trait);
                            quote!(<#replacement as #key_trait>)
                        }
                        None => quote!(<#replacement>),
                    }
                }
                _ => {
                    is_in_captures &= !is_punct(token, '>');
                    token.to_token_stream()
                }
            }
        };
        tokens.iter().enumerate().map(rewrite).collect()
    }

    /// The parameters of `generics` and its `where` predicates. The bounds of a replaced parameter become predicates
    /// on `Interned<K>`, and `bound` takes their place.
    pub fn generics(&self, generics: &Generics, bound: &TokenStream) -> (Vec<TokenStream>, Vec<TokenStream>) {
        let interned = self.interned();
        let on_interned = |bounds: &mut dyn Iterator<Item = &TypeParamBound>| {
            let bounds = bounds.filter(|bound| !is_relaxed(bound)).map(|bound| self.apply(bound));
            quote!(#interned: #(#bounds)+*)
        };
        let (mut parameters, mut predicates) = (Vec::new(), Vec::new());
        for parameter in &generics.params {
            parameters.push(match parameter {
                GenericParam::Type(parameter) if self.replaced.contains(&parameter.ident) => {
                    predicates.push(on_interned(&mut parameter.bounds.iter()));
                    let (attributes, name) = (&parameter.attrs, &parameter.ident);
                    let default = parameter.default.as_ref().map(|(_, default)| quote!(= #default));
                    quote!(#(#attributes)* #name #bound #default)
                }
                other => self.apply(other),
            });
        }
        for predicate in generics.where_clause.iter().flat_map(|clause| &clause.predicates) {
            predicates.push(match predicate {
                WherePredicate::Type(on) if self.replaced.iter().any(|name| is_named(&on.bounded_ty, name)) => {
                    let (lifetimes, predicate) = (&on.lifetimes, on_interned(&mut on.bounds.iter()));
                    quote!(#lifetimes #predicate)
                }
                other => self.apply(other),
            });
        }
        (parameters, predicates)
    }

    /// The error for a bound on the key that no interned key can meet.
    pub fn impossible_bound(&self, generics: &Generics) -> Option<Error> {
        let key = &self.key;
        traits_of(generics, key).find_map(|path| {
            let name = ["Default", "Copy"].into_iter().find(|name| ends_with(path, name))?;
            let advice =
                if name == "Copy" { "ask for `Clone`, which takes O(1)" } else { "hold an `Option` of the key" };
            let message = format!(
                "a structure that needs `{key}: {name}` cannot be wrapped, as an interned key is not `{name}`; {advice}"
            );
            Some(Error::new_spanned(path, message))
        })
    }
}

fn key_trait(generics: &Generics, key: &Ident) -> Option<Path> {
    traits_of(generics, key).find(|path| !PLAIN_TRAITS.iter().any(|name| ends_with(path, name))).cloned()
}

/// The traits that `generics` asks of the parameter `name`.
pub fn traits_of<'a>(generics: &'a Generics, name: &'a Ident) -> impl Iterator<Item = &'a Path> {
    let inline =
        generics.type_params().filter(move |parameter| parameter.ident == *name).map(|parameter| &parameter.bounds);
    let predicates = generics.where_clause.iter().flat_map(|clause| &clause.predicates);
    let in_where = predicates.filter_map(move |predicate| match predicate {
        WherePredicate::Type(on) if is_named(&on.bounded_ty, name) => Some(&on.bounds),
        _ => None,
    });
    inline.chain(in_where).flatten().filter_map(|bound| match bound {
        TypeParamBound::Trait(bound) => Some(&bound.path),
        _ => None,
    })
}

/// Whether the bound is `?Sized`.
fn is_relaxed(bound: &TypeParamBound) -> bool {
    matches!(bound, TypeParamBound::Trait(TraitBound { maybe: Some(_), .. }))
}

pub fn ends_with(path: &Path, name: &str) -> bool {
    path.segments.last().is_some_and(|segment| segment.ident == name)
}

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

pub fn is_named(ty: &Type, name: &Ident) -> bool {
    matches!(unwrapped(ty), Type::Path(path) if path.qself.is_none() && path.path.is_ident(name))
}

pub fn is_punct(token: &TokenTree, letter: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == letter)
}

fn starts_path_separator(tokens: &[TokenTree]) -> bool {
    let is_joined_colon = |punct: &Punct| punct.as_char() == ':' && punct.spacing() == Spacing::Joint;
    matches!(tokens, [TokenTree::Punct(first), second, ..] if is_joined_colon(first) && is_punct(second, ':'))
}

pub fn with_contents(group: &Group, contents: TokenStream) -> TokenTree {
    let mut new = Group::new(group.delimiter(), contents);
    new.set_span(group.span());
    new.into()
}

/// All tokens of `code` in order, with each group replaced by its contents.
pub fn flattened(code: impl ToTokens) -> Vec<TokenTree> {
    let flatten =
        |token: TokenTree| if let TokenTree::Group(group) = token { flattened(group.stream()) } else { vec![token] };
    code.into_token_stream().into_iter().flat_map(flatten).collect()
}
