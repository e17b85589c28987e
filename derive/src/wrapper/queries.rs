//! Decides which references of a method are queries that the wrapper can intern.
//!
//! The interned form of a query is dropped when the call ends. So a reference that may outlive the call, in the result
//! or in the structure, is left as it is.

use proc_macro2::TokenTree;
use quote::ToTokens;
use syn::{Ident, Lifetime, Signature, Type, TypeReference, WherePredicate};

use super::block::type_arguments;
use super::shape::Shape;
use super::substitution::{ends_with, flattened, is_named, is_punct, traits_of};

pub struct Queries<'a> {
    key: &'a Ident,
    /// The method's parameters `Q` with `K: Borrow<Q>` that occur only in queries.
    pub borrowed_forms: Vec<Ident>,
    /// The method's lifetimes that occur only in queries and on the receiver.
    short_lifetimes: Vec<&'a Lifetime>,
    /// Whether a reference without a named lifetime is sure to end with the call.
    is_elided_short: bool,
}

impl<'a> Queries<'a> {
    /// `inputs` are the types of the parameters. A receiver that is `&self` or `&mut self` is not among them.
    pub fn of(signature: &'a Signature, inputs: &[&Type], borrows_self: bool, key: &'a Ident) -> Self {
        let (generics, output) = (&signature.generics, flattened(&signature.output));
        let lent = traits_of(generics, key).filter(|path| ends_with(path, "Borrow")).flat_map(type_arguments);
        let lent = Vec::from_iter(lent);
        let parameters = generics.type_params().map(|parameter| &parameter.ident);
        let mut this = Self {
            key,
            borrowed_forms: parameters.filter(|name| lent.iter().any(|ty| is_named(ty, name))).cloned().collect(),
            short_lifetimes: generics.lifetimes().map(|parameter| &parameter.lifetime).collect(),
            is_elided_short: borrows_self || !has_elided_lifetime(&output),
        };
        // An `impl Trait` that does not list what it captures may capture everything.
        if count(&output, "impl") > count(&output, "use") {
            return Self { borrowed_forms: Vec::new(), short_lifetimes: Vec::new(), is_elided_short: false, key };
        }

        let found = this.find_in(inputs);
        let all_inputs = Vec::from_iter(inputs.iter().flat_map(flattened));
        let bounds = [flattened(&generics.params), flattened(&generics.where_clause)].concat();
        this.short_lifetimes.retain(|&lifetime| {
            let in_queries = found.iter().filter(|query| query.lifetime.as_ref() == Some(lifetime)).count();
            [&all_inputs, &bounds, &output].map(|tokens| count_lifetime(tokens, lifetime)) == [in_queries, 1, 0]
        });

        let found = this.find_in(inputs);
        let result = Vec::from_iter(without_captures(&output));
        this.borrowed_forms.retain(|name| {
            let in_queries = found.iter().filter(|query| is_named(&query.elem, name)).count();
            let is_in_queries_alone =
                in_queries > 0 && count(&all_inputs, name) == in_queries && count(&result, name) == 0;
            is_in_queries_alone && !bounds_another(signature, name, key)
        });
        this
    }

    fn find_in<'t>(&self, inputs: &[&'t Type]) -> Vec<&'t TypeReference> {
        inputs.iter().flat_map(|ty| Vec::from_iter(self.shape(ty).queries())).collect()
    }

    pub fn shape<'t>(&self, ty: &'t Type) -> Shape<'t> {
        Shape::of(ty, self.key, &|reference| {
            let is_short = match &reference.lifetime {
                Some(lifetime) if lifetime.ident != "_" => self.short_lifetimes.contains(&lifetime),
                _ => self.is_elided_short,
            };
            let is_key = self.borrowed_forms.iter().chain([self.key]).any(|name| is_named(&reference.elem, name));
            is_short && is_key && reference.mutability.is_none()
        })
    }
}

/// Whether `name` is in the bounds of a type other than itself and the key, as in `F: Fn(&Q)`.
fn bounds_another(signature: &Signature, name: &Ident, key: &Ident) -> bool {
    let mentions = |code: &dyn ToTokens| count(&flattened(code), name) > 0;
    let mut predicates = signature.generics.where_clause.iter().flat_map(|clause| &clause.predicates);
    let is_own = |predicate: &WherePredicate| matches!(predicate, WherePredicate::Type(on) if is_named(&on.bounded_ty, name) || is_named(&on.bounded_ty, key));
    signature.generics.type_params().any(|other| other.ident != *name && mentions(other))
        || predicates.any(|predicate| !is_own(predicate) && mentions(predicate))
}

pub fn count<N: ?Sized>(tokens: &[TokenTree], name: &N) -> usize
where
    Ident: PartialEq<N>,
{
    tokens.iter().filter(|token| matches!(token, TokenTree::Ident(ident) if ident == name)).count()
}

fn count_lifetime(tokens: &[TokenTree], lifetime: &Lifetime) -> usize {
    tokens.windows(2).filter(|pair| is_punct(&pair[0], '\'') && count(&pair[1..], &lifetime.ident) == 1).count()
}

fn has_elided_lifetime(tokens: &[TokenTree]) -> bool {
    let is_elided = |pair: &[TokenTree]| {
        is_punct(&pair[0], '&') && !is_punct(&pair[1], '\'') || is_punct(&pair[0], '\'') && count(&pair[1..], "_") == 1
    };
    tokens.windows(2).any(is_elided)
}

/// The tokens outside any `use<..>`, which must list every type parameter whether the result uses it or not.
fn without_captures(tokens: &[TokenTree]) -> impl Iterator<Item = TokenTree> {
    let mut is_inside = false;
    let is_outside = move |token: &&TokenTree| {
        is_inside = is_inside && !is_punct(token, '>') || matches!(token, TokenTree::Ident(name) if name == "use");
        !is_inside
    };
    tokens.iter().filter(is_outside).cloned()
}
