//! Finds the structures in the result of a method, and wraps them.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::{Path, Type, parse_quote};

use super::substitution::Substitution;
use crate::syntax::types::{ends_with, type_arguments, unwrapped, without_arguments};

/// Where the structures are in a result.
pub enum Output<'a> {
    Same(&'a Type),
    /// `Self`.
    Structure,
    Tuple(Vec<Output<'a>>),
    /// An `Option` or a `Result`. An alias such as `io::Result` may leave the error out.
    Enum {
        path: &'a Path,
        arguments: Vec<Output<'a>>,
    },
}

impl<'a> Output<'a> {
    /// Finds where the result type `ty` holds the user's structure. If it holds none, the output is `Same`.
    pub fn of(ty: &'a Type, substitution: &Substitution) -> Self {
        let output = match unwrapped(ty) {
            _ if substitution.is_self(ty) => Self::Structure,
            Type::Tuple(tuple) => Self::Tuple(tuple.elems.iter().map(|field| Self::of(field, substitution)).collect()),
            Type::Path(ty) if ends_with(&ty.path, "Option") || ends_with(&ty.path, "Result") => Self::Enum {
                path: &ty.path,
                arguments: type_arguments(&ty.path).map(|argument| Self::of(argument, substitution)).collect(),
            },
            _ => Self::Same(ty),
        };
        match &output {
            Self::Tuple(parts) | Self::Enum { arguments: parts, .. } if parts.iter().all(Self::is_same) => {
                Self::Same(ty)
            }
            _ => output,
        }
    }

    pub fn is_same(&self) -> bool {
        matches!(self, Self::Same(_))
    }

    /// The type in the wrapper's signature.
    pub fn outer_type(&self, substitution: &Substitution) -> Type {
        let all = |parts: &[Self]| Vec::from_iter(parts.iter().map(|part| part.outer_type(substitution)));
        match self {
            Self::Same(ty) => substitution.apply(ty),
            Self::Structure => parse_quote!(Self),
            Self::Tuple(fields) => {
                let fields = all(fields);
                parse_quote!((#(#fields,)*))
            }
            Self::Enum { path, arguments } => {
                let path = without_arguments(path);
                let arguments = all(arguments);
                parse_quote!(#path<#(#arguments),*>)
            }
        }
    }

    /// An expression for `value` with each structure wrapped, beside a clone of `__interner`.
    pub fn wrap(&self, value: TokenStream) -> TokenStream {
        match self {
            Self::Same(_) => value,
            Self::Structure => {
                quote!(Self { __structure: #value, __interner: ::core::clone::Clone::clone(__interner) })
            }
            Self::Tuple(fields) => {
                let names = Vec::from_iter((0..fields.len()).map(|index| format_ident!("__part{index}")));
                let fields = fields.iter().zip(&names).map(|(field, name)| field.wrap(quote!(#name)));
                quote!({ let (#(#names,)*) = #value; (#(#fields,)*) })
            }
            Self::Enum { arguments, .. } => {
                let methods = [quote!(map), quote!(map_err)].into_iter().zip(arguments);
                let calls = methods.filter(|(_, part)| !part.is_same()).map(|(method, part)| {
                    let wrapped = part.wrap(quote!(__part));
                    quote!(.#method(|__part| #wrapped))
                });
                quote!((#value)#(#calls)*)
            }
        }
    }
}
