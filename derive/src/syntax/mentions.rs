//! What a piece of a signature names.

use proc_macro2::{Ident, TokenStream, TokenTree};
use syn::visit::{self, Visit};
use syn::{Lifetime, Macro, Path, Type, TypeImplTrait, TypeParamBound, TypeReference};

#[derive(Default)]
pub struct Mentions {
    /// The first word of each path: `K` for `K::Item`, but not `Item`. A list of captures has no paths.
    names: Vec<Ident>,
    /// The last word of each path: `Tree` for `crate::Tree<K>`.
    last_words: Vec<Ident>,
    lifetimes: Vec<Lifetime>,
    /// Whether there is a `'_`, or a reference without a lifetime.
    pub has_elided_lifetime: bool,
    /// Whether there is an `impl Trait` with `use<..>`.
    pub has_listed_captures: bool,
    /// Whether there is an `impl Trait` without `use<..>`, which may capture every lifetime.
    pub has_unlisted_captures: bool,
    /// The number of `impl Trait`s.
    pub opaque_types: usize,
    /// Whether there is a macro, which may stand for anything.
    pub has_macro: bool,
}

impl Mentions {
    /// What `walk` finds, as in `Mentions::of(|found| found.visit_generics(generics))`.
    pub fn of(walk: impl FnOnce(&mut Self)) -> Self {
        let mut found = Self::default();
        walk(&mut found);
        found
    }

    pub fn in_types<'a>(types: impl IntoIterator<Item = &'a Type>) -> Self {
        Self::of(|found| types.into_iter().for_each(|ty| found.visit_type(ty)))
    }

    pub fn names(&self) -> impl Iterator<Item = &Ident> {
        self.names.iter()
    }

    pub fn last_words(&self) -> impl Iterator<Item = &Ident> {
        self.last_words.iter()
    }

    pub fn has<N: ?Sized>(&self, name: &N) -> bool
    where
        Ident: PartialEq<N>,
    {
        self.names().any(|found| found == name)
    }

    /// Whether a path goes on after the word `name`, as `I::Item` does.
    pub fn has_member_of(&self, name: &Ident) -> bool {
        let count = |words: &[Ident]| words.iter().filter(|word| *word == name).count();
        count(&self.names) > count(&self.last_words)
    }

    pub fn has_lifetime(&self, lifetime: &Lifetime) -> bool {
        self.lifetimes.contains(lifetime)
    }
}

impl Visit<'_> for Mentions {
    fn visit_path(&mut self, path: &Path) {
        if path.leading_colon.is_none() {
            self.names.extend(path.segments.first().map(|first| first.ident.clone()));
        }
        self.last_words.extend(path.segments.last().map(|last| last.ident.clone()));
        visit::visit_path(self, path);
    }

    fn visit_lifetime(&mut self, lifetime: &Lifetime) {
        self.has_elided_lifetime |= lifetime.ident == "_";
        self.lifetimes.push(lifetime.clone());
    }

    fn visit_type_reference(&mut self, reference: &TypeReference) {
        self.has_elided_lifetime |= reference.lifetime.is_none();
        visit::visit_type_reference(self, reference);
    }

    fn visit_type_impl_trait(&mut self, opaque: &TypeImplTrait) {
        let is_listed = opaque.bounds.iter().any(|bound| matches!(bound, TypeParamBound::PreciseCapture(_)));
        self.opaque_types += 1;
        self.has_listed_captures |= is_listed;
        self.has_unlisted_captures |= !is_listed;
        visit::visit_type_impl_trait(self, opaque);
    }

    fn visit_macro(&mut self, call: &Macro) {
        self.has_macro = true;
        visit::visit_macro(self, call);
    }

    /// The input of a macro has no tree, so each of its words may be a name or a lifetime.
    fn visit_token_stream(&mut self, tokens: &TokenStream) {
        for token in tokens.clone() {
            match token {
                TokenTree::Group(group) => self.visit_token_stream(&group.stream()),
                TokenTree::Ident(word) => {
                    self.visit_lifetime(&Lifetime { apostrophe: word.span(), ident: word.clone() });
                    self.names.push(word);
                }
                TokenTree::Punct(punct) => self.has_elided_lifetime |= punct.as_char() == '&',
                TokenTree::Literal(_) => {}
            }
        }
    }
}
