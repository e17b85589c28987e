//! Finds the keys in the type of a parameter.

use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};
use syn::{Ident, Path, Type, TypeReference};

use super::substitution::Substitution;
use crate::syntax::types::{is_named, type_arguments, unwrapped, without_arguments};

/// The types of std that hold values of one type, and through which keys are interned, each with its module.
const CONTAINERS: [(&str, &str); 8] = [
    ("Option", "option"),
    ("Vec", "vec"),
    ("Bound", "ops"),
    ("Range", "ops"),
    ("RangeInclusive", "ops"),
    ("RangeFrom", "ops"),
    ("RangeTo", "ops"),
    ("RangeToInclusive", "ops"),
];

/// The longest tuple that `dslcp::__private::Shape` is implemented for.
const LONGEST_TUPLE: usize = 12;

/// Where the keys are in the type of a parameter.
pub enum Shape<'a> {
    /// The type is passed on as it is.
    Same(&'a Type),
    /// `K`.
    Key,
    /// `&K`, or a reference to a borrowed form of it.
    Query(&'a TypeReference),
    Tuple(Vec<Shape<'a>>),
    /// One of the [`CONTAINERS`].
    Container {
        whole: &'a Type,
        path: Path,
        name: &'static str,
        item: Box<Shape<'a>>,
    },
}

impl<'a> Shape<'a> {
    /// The shape of `ty`, where `key` is the key parameter. A type with no key or query anywhere in it is `Same`.
    pub fn of(ty: &'a Type, key: &Ident, is_query: &dyn Fn(&TypeReference) -> bool) -> Self {
        let shape = match unwrapped(ty) {
            _ if is_named(ty, key) => Self::Key,
            Type::Reference(reference) if is_query(reference) => Self::Query(reference),
            Type::Tuple(tuple) if tuple.elems.len() <= LONGEST_TUPLE => {
                Self::Tuple(tuple.elems.iter().map(|field| Self::of(field, key, is_query)).collect())
            }
            Type::Path(path) => {
                let container = CONTAINERS.into_iter().find(|(name, module)| is_std(&path.path, module, name));
                let Some(((name, _), item)) = container.zip(type_arguments(&path.path).next()) else {
                    return Self::Same(ty);
                };
                let item = Box::new(Self::of(item, key, is_query));
                Self::Container { whole: ty, path: without_arguments(&path.path), name, item }
            }
            _ => Self::Same(ty),
        };
        if shape.leaves().iter().all(|leaf| matches!(leaf, Self::Same(_))) { Self::Same(ty) } else { shape }
    }

    fn leaves(&self) -> Vec<&Self> {
        match self {
            Self::Tuple(fields) => fields.iter().flat_map(Self::leaves).collect(),
            Self::Container { item, .. } => item.leaves(),
            leaf => vec![leaf],
        }
    }

    pub fn queries(&self) -> Vec<&'a TypeReference> {
        let as_query = |leaf: &Self| if let Self::Query(query) = leaf { Some(*query) } else { None };
        self.leaves().into_iter().filter_map(as_query).collect()
    }

    /// Whether a caller may give none of its queries, as with `None`, and so leave their type open.
    pub fn has_optional_query(&self) -> bool {
        match self {
            Self::Tuple(fields) => fields.iter().any(Self::has_optional_query),
            Self::Container { item, .. } => !item.queries().is_empty(),
            _ => false,
        }
    }

    /// The type in the wrapper's signature. A `&K` becomes a reference to `borrowed`.
    pub fn outer_type(&self, substitution: &Substitution, borrowed: &TokenStream) -> TokenStream {
        let key = &substitution.key;
        match self {
            Self::Same(ty) => substitution.apply(ty).into_token_stream(),
            Self::Key => quote!(#key),
            Self::Query(TypeReference { lifetime, elem, .. }) if is_named(elem, key) => quote!(&#lifetime #borrowed),
            Self::Query(reference) => quote!(#reference),
            Self::Tuple(fields) => {
                let fields = fields.iter().map(|field| field.outer_type(substitution, borrowed));
                quote!((#(#fields,)*))
            }
            Self::Container { whole, path, item, .. } => {
                let item = item.outer_type(substitution, borrowed);
                self.if_std(substitution, quote!(#path<#item>), substitution.apply(whole).into_token_stream())
            }
        }
    }

    /// The type that implements `dslcp::__private::Shape` for this shape, with `query` for each query.
    pub fn marker(&self, substitution: &Substitution, query: &TokenStream) -> TokenStream {
        let dslcp = &substitution.dslcp;
        let same = quote!(#dslcp::__private::Same);
        match self {
            Self::Same(_) => same,
            Self::Key => quote!(#dslcp::__private::Owned),
            Self::Query(_) => query.clone(),
            Self::Tuple(fields) => {
                let fields = fields.iter().map(|field| field.marker(substitution, query));
                quote!((#(#fields,)*))
            }
            Self::Container { name, item, .. } => {
                let name = format_ident!("{name}");
                let item = item.marker(substitution, query);
                self.if_std(substitution, quote!(#dslcp::__private::containers::#name<#item>), same)
            }
        }
    }

    /// The type `yes` if this container is std's. An interval tree may well have a `Range<K>` or `Bound<K>` of its own,
    /// and only the compiler can tell.
    fn if_std(&self, substitution: &Substitution, yes: TokenStream, no: TokenStream) -> TokenStream {
        let dslcp = &substitution.dslcp;
        match self {
            Self::Container { path, name: "Range" | "Bound", .. } if path.segments.len() == 1 => quote! {
                #dslcp::__private::If<{
                    use #dslcp::__private::{NotStd as _};
                    #dslcp::__private::StdCheck::<#path<::core::primitive::u8>>::IS_STD
                }, #yes, #no>
            },
            _ => yes,
        }
    }
}

/// Whether `path` is `name` alone, or through its module of std.
fn is_std(path: &Path, module: &str, name: &str) -> bool {
    let names = Vec::from_iter(path.segments.iter().map(|segment| &segment.ident));
    match names[..] {
        [last] => last == name,
        [.., before, last] => last == name && (before == module || before == "collections"),
        [] => false,
    }
}
