//! Decides how long the interned form of a query must live.
//!
//! The wrapper makes that form itself, so the structure cannot borrow it for as long as it could the caller's query.

use syn::{Lifetime, TypeReference, parse_quote};

/// How far a reference may outlive the call, which says where its interned form is kept.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Reach {
    /// Not at all: in a local variable.
    Call,
    /// Into the result, if that hides a lifetime as `View<K>` may. Only the compiler can tell.
    HiddenLifetime,
    /// Into an iterator, but not into its items: in a loan, which the iterator's adapter owns.
    Iterator,
    /// As far as the borrow of `self`: in the wrapper, until that is next changed.
    Receiver,
}

/// What a method's signature says about its references.
#[derive(Clone)]
pub struct Lifetimes {
    /// The method's named lifetimes that nothing needs but its queries and its receiver.
    pub free: Vec<Lifetime>,
    /// The lifetime of `&self` or `&mut self`, which is `'_` if it has no name.
    pub receiver: Option<Lifetime>,
    /// Whether the result has a `'_`, or a reference without a lifetime.
    pub result_has_elided: bool,
    /// Whether the result has a named type, which may have a lifetime that is not written.
    pub result_may_hide: bool,
    /// Whether the result has an `impl Trait` that may capture every lifetime.
    pub result_captures: bool,
    /// Whether every `impl Trait` in the result can get an adapter.
    pub result_can_own_loans: bool,
    pub is_plain: bool,
}

impl Lifetimes {
    /// There is none if the reference may outlive all that the wrapper has. It is then passed on as it is.
    pub fn reach(&self, reference: &TypeReference) -> Option<Reach> {
        let lifetime = lifetime_of(reference);
        let is_elided = lifetime.ident == "_";
        let is_that_of_result = self.is_given_to_result(&lifetime);
        let is_free = (is_elided || self.free.contains(&lifetime)) && !(is_that_of_result && self.result_has_elided);
        let is_short = is_free && !self.result_captures;
        if is_short && !(is_that_of_result && self.result_may_hide) {
            return Some(Reach::Call);
        }
        match &self.receiver {
            Some(_) if self.is_plain && is_elided && self.result_can_own_loans => Some(Reach::Iterator),
            Some(receiver) if self.is_plain => (is_free || *receiver == lifetime).then_some(Reach::Receiver),
            _ => is_short.then_some(Reach::HiddenLifetime),
        }
    }

    /// Whether a lifetime that the result leaves out would be this one.
    fn is_given_to_result(&self, lifetime: &Lifetime) -> bool {
        self.receiver.as_ref().is_none_or(|receiver| receiver == lifetime && lifetime.ident != "_")
    }
}

pub fn lifetime_of(reference: &TypeReference) -> Lifetime {
    reference.lifetime.clone().unwrap_or_else(|| parse_quote!('_))
}
