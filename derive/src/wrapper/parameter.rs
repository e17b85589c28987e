//! A parameter of the structure's method.

use proc_macro2::{Span, TokenStream};
use quote::{format_ident, quote};
use syn::{FnArg, Ident, Pat, Receiver, ReceiverKind, Type, TypeReference, parse_quote};

use super::substitution::Substitution;
use crate::syntax::attributes::forwarded;
use crate::syntax::spans::generated;
use crate::syntax::types::unwrapped;

/// The receiver is a parameter too, with its type written out.
pub struct Parameter {
    pub attributes: TokenStream,
    pub name: Ident,
    pub ty: Type,
}

/// A parameter `Self`, `&Self` or `&mut Self`.
pub struct WrapperParameter {
    /// Its type in the wrapper's signature.
    pub ty: TokenStream,
    /// An expression for the structure in it.
    pub structure: TokenStream,
}

impl Parameter {
    pub fn of(index: usize, input: &FnArg, substitution: &Substitution) -> Self {
        let unnamed = format_ident!("__argument{index}");
        match input {
            FnArg::Typed(typed) => {
                let name = if let Pat::Ident(pattern) = &*typed.pat { generated(&pattern.ident) } else { unnamed };
                Self { attributes: forwarded(&typed.attrs), name, ty: (*typed.ty).clone() }
            }
            FnArg::Receiver(Receiver { attrs, kind, .. }) => {
                let ty = match kind {
                    ReceiverKind::Reference(_, lifetime, mutability) => parse_quote!(&#lifetime #mutability Self),
                    ReceiverKind::Typed(_, ty) => (**ty).clone(),
                    _ => parse_quote!(Self),
                };
                let mut receiver =
                    Self { attributes: forwarded(attrs), name: Ident::new("self", Span::call_site()), ty };
                // The structure cannot be moved out of an `Rc<Self>` or the like, so that is an ordinary parameter.
                if receiver.as_wrapper(substitution).is_none() {
                    receiver.name = unnamed;
                }
                receiver
            }
        }
    }

    pub fn as_wrapper(&self, substitution: &Substitution) -> Option<WrapperParameter> {
        let name = &self.name;
        match unwrapped(&self.ty) {
            Type::Reference(TypeReference { lifetime, mutability, elem, .. }) if substitution.is_self(elem) => {
                let ty = quote!(&#lifetime #mutability Self);
                Some(WrapperParameter { ty, structure: quote!(&#mutability #name.__structure) })
            }
            ty if substitution.is_self(ty) => {
                Some(WrapperParameter { ty: quote!(Self), structure: quote!(#name.__structure) })
            }
            _ => None,
        }
    }

    /// The type of a receiver `&self` or `&mut self`.
    pub fn as_borrowed_receiver(&self) -> Option<&TypeReference> {
        match unwrapped(&self.ty) {
            Type::Reference(reference) if self.name == "self" => Some(reference),
            _ => None,
        }
    }
}
