//! Finds the structures in the result of a method, and wraps them.

use proc_macro2::{Span, TokenStream};
use quote::{format_ident, quote};
use syn::{Ident, Path, Type};

use super::block::{Block, type_arguments};
use super::substitution::{Substitution, ends_with, unwrapped};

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
    pub fn of(ty: &'a Type, block: &Block) -> Self {
        let output = match unwrapped(ty) {
            _ if block.is_self(ty) => Self::Structure,
            Type::Tuple(tuple) => Self::Tuple(tuple.elems.iter().map(|field| Self::of(field, block)).collect()),
            Type::Path(ty) if ends_with(&ty.path, "Option") || ends_with(&ty.path, "Result") => Self::Enum {
                path: &ty.path,
                arguments: type_arguments(&ty.path).map(|argument| Self::of(argument, block)).collect(),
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
    pub fn outer_type(&self, substitution: &Substitution) -> TokenStream {
        let all = |parts: &[Self]| Vec::from_iter(parts.iter().map(|part| part.outer_type(substitution)));
        match self {
            Self::Same(ty) => substitution.apply(ty),
            Self::Structure => quote!(Self),
            Self::Tuple(fields) => {
                let fields = all(fields);
                quote!((#(#fields,)*))
            }
            Self::Enum { path, arguments, .. } => {
                let (colon, names) = (path.leading_colon, path.segments.iter().map(|segment| &segment.ident));
                let arguments = all(arguments);
                quote!(#colon #(#names)::* <#(#arguments),*>)
            }
        }
    }

    /// An expression for `value` with each structure wrapped, beside a clone of `interner`.
    pub fn wrap(&self, value: TokenStream, interner: &Ident) -> TokenStream {
        let part = Ident::new("part", Span::mixed_site());
        match self {
            Self::Same(_) => value,
            Self::Structure => quote!(Self { __structure: #value, __interner: ::core::clone::Clone::clone(#interner) }),
            Self::Tuple(fields) => {
                let names =
                    Vec::from_iter((0..fields.len()).map(|index| format_ident!("{part}{index}", span = part.span())));
                let fields = fields.iter().zip(&names).map(|(field, name)| field.wrap(quote!(#name), interner));
                quote!({ let (#(#names,)*) = #value; (#(#fields,)*) })
            }
            Self::Enum { arguments, .. } => {
                let methods =
                    [quote!(map), quote!(map_err)].into_iter().zip(arguments).filter(|(_, part)| !part.is_same());
                let calls = methods.map(|(method, argument)| {
                    let wrapped = argument.wrap(quote!(#part), interner);
                    quote!(.#method(|#part| #wrapped))
                });
                quote!((#value)#(#calls)*)
            }
        }
    }
}
