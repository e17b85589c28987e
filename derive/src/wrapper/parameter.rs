//! A parameter of the structure's method, and the wrapper that it may be.

use proc_macro2::{Span, TokenStream};
use quote::{format_ident, quote};
use syn::{FnArg, Ident, Pat, Receiver, ReceiverKind, Type, TypeReference, parse_quote};

use super::shape::is_std;
use super::substitution::Substitution;
use crate::syntax::attributes::forwarded;
use crate::syntax::spans::generated;
use crate::syntax::types::{type_arguments, unwrapped};

/// The receiver is a parameter too, with its type written out.
pub struct Parameter {
    pub attributes: TokenStream,
    pub name: Ident,
    pub ty: Type,
    pub wrapper: Option<Wrapper>,
}

/// How a parameter holds a wrapper.
pub enum Wrapper {
    Owned,
    Boxed,
    Borrowed(TypeReference),
    Pinned(TypeReference),
}

impl Parameter {
    pub fn of(index: usize, input: &FnArg, substitution: &Substitution) -> Self {
        let unnamed = format_ident!("__argument{index}");
        match input {
            FnArg::Typed(typed) => {
                let name = if let Pat::Ident(pattern) = &*typed.pat { generated(&pattern.ident) } else { unnamed };
                let wrapper = Wrapper::of(&typed.ty, substitution);
                Self { attributes: forwarded(&typed.attrs), name, ty: (*typed.ty).clone(), wrapper }
            }
            FnArg::Receiver(Receiver { attrs, kind, .. }) => {
                let ty = match kind {
                    ReceiverKind::Reference(_, lifetime, mutability) => parse_quote!(&#lifetime #mutability Self),
                    ReceiverKind::Typed(_, ty) => (**ty).clone(),
                    _ => parse_quote!(Self),
                };
                let wrapper = Wrapper::of(&ty, substitution);
                // The structure cannot be moved out of an `Rc<Self>` or the like, so that is an ordinary parameter.
                let name = if wrapper.is_some() { Ident::new("self", Span::call_site()) } else { unnamed };
                Self { attributes: forwarded(attrs), name, ty, wrapper }
            }
        }
    }

    /// The type of a receiver that is a reference.
    pub fn as_borrowed_receiver(&self) -> Option<&TypeReference> {
        if self.name == "self" { self.wrapper.as_ref()?.reference() } else { None }
    }
}

impl Wrapper {
    fn of(ty: &Type, substitution: &Substitution) -> Option<Self> {
        match unwrapped(ty) {
            _ if substitution.is_self(ty) => Some(Self::Owned),
            Type::Reference(reference) if substitution.is_self(&reference.elem) => {
                Some(Self::Borrowed(reference.clone()))
            }
            Type::Path(pointer) if substitution.is_plain => {
                match Self::of(type_arguments(&pointer.path).next()?, substitution)? {
                    Self::Owned if is_std(&pointer.path, "boxed", "Box") => Some(Self::Boxed),
                    Self::Borrowed(reference) if is_std(&pointer.path, "pin", "Pin") => Some(Self::Pinned(reference)),
                    _ => None,
                }
            }
            _ => None,
        }
    }

    pub fn reference(&self) -> Option<&TypeReference> {
        match self {
            Self::Borrowed(reference) | Self::Pinned(reference) => Some(reference),
            Self::Owned | Self::Boxed => None,
        }
    }

    /// The type in the wrapper's signature.
    pub fn outer_type(&self, substitution: &Substitution) -> TokenStream {
        let library = substitution.library();
        match self {
            Self::Owned => quote!(Self),
            Self::Boxed => quote!(#library::containers::Box<Self>),
            Self::Borrowed(TypeReference { lifetime, mutability, .. }) => quote!(&#lifetime #mutability Self),
            Self::Pinned(TypeReference { lifetime, mutability, .. }) => {
                quote!(::core::pin::Pin<&#lifetime #mutability Self>)
            }
        }
    }

    /// An expression whose fields are those of the wrapper in the parameter `name`.
    pub fn opened(&self, name: &Ident) -> TokenStream {
        if matches!(self, Self::Pinned(_)) { quote!(::core::pin::Pin::into_inner(#name)) } else { quote!(#name) }
    }

    /// The argument for the structure, given the wrapper as it was [`opened`](Self::opened).
    pub fn structure(&self, opened: &Ident, substitution: &Substitution) -> TokenStream {
        let library = substitution.library();
        match self {
            Self::Owned => quote!(#opened.__structure),
            Self::Boxed => quote!(#library::containers::Box::new(#opened.__structure)),
            Self::Borrowed(TypeReference { mutability, .. }) => quote!(&#mutability #opened.__structure),
            Self::Pinned(TypeReference { mutability, .. }) => {
                quote!(::core::pin::Pin::new(&#mutability #opened.__structure))
            }
        }
    }
}
