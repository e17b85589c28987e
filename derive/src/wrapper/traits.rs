//! The option `traits`: the wrapper has each collection trait wherever its structure has it, on plain keys.
//!
//! The derive cannot see the structure's impls. So each impl here asks for that of the structure in its `where` clause,
//! and the library finds the shape of the items.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::{DeriveInput, Error, GenericParam, Ident, Result, WherePredicate};

use super::shape::check;
use super::substitution::{Clauses, Substitution};
use crate::syntax::bounds::{type_predicates, without_relaxed};
use crate::syntax::spans::generated;

type Writer = fn(&Implementer) -> TokenStream;

const TRAITS: [(&str, Writer); 14] = [
    ("IntoIterator", into_iterator),
    ("FromIterator", from_iterator),
    ("Extend", extend),
    ("From", from),
    ("Index", index),
    ("IndexMut", index_mut),
    ("PartialEq", partial_eq),
    ("Eq", eq),
    ("PartialOrd", partial_ord),
    ("Ord", ord),
    ("Hash", hash),
    ("Display", |implementer| implementer.formatting(&quote!(::core::fmt::Display))),
    ("Serialize", serialize),
    ("Deserialize", deserialize),
];

/// The traits that the user has asked for.
#[derive(Default)]
pub enum Traits {
    #[default]
    None,
    All,
    Named(Vec<Ident>),
}

impl Traits {
    pub fn named(names: Vec<Ident>) -> Result<Self> {
        let Some(unknown) = names.iter().find(|name| !TRAITS.iter().any(|(known, _)| name == known)) else {
            return Ok(Self::Named(names));
        };
        let advice = if ["Clone", "Debug", "Default"].iter().any(|always| unknown == always) {
            format!("every wrapper has `{unknown}` where its structure does; remove it from the list")
        } else {
            format!(
                "a wrapper cannot take `{unknown}` from its structure; write one of {}",
                TRAITS.map(|(name, _)| name).join(", ")
            )
        };
        Err(Error::new_spanned(unknown, advice))
    }

    pub(super) fn implement(&self, implementer: &Implementer) -> TokenStream {
        let library = implementer.substitution.library();
        let mut items = TokenStream::new();
        let mut complaint = None;
        for (name, write) in TRAITS {
            let named = if let Self::Named(names) = self { names.iter().find(|named| *named == name) } else { None };
            if named.is_none() && !matches!(self, Self::All) {
                continue;
            }
            let item = write(implementer);
            if name.ends_with("erialize") {
                let advice = "this needs the feature `serde` of `dslcp`; turn it on in Cargo.toml";
                complaint = complaint.or(named.map(|named| Error::new_spanned(named, advice).into_compile_error()));
                items.extend(quote!(#library::if_serde! { { #item } else {} }));
            } else {
                items.extend(item);
            }
        }
        items.extend(complaint.map(|complaint| quote!(#library::if_serde! { {} else { #complaint } })));
        items
    }
}

/// Writes impls for one wrapper.
pub struct Implementer<'a> {
    pub input: &'a DeriveInput,
    pub substitution: Substitution,
    pub clauses: Clauses,
    /// The wrapper's type.
    pub wrapper: TokenStream,
}

impl Implementer<'_> {
    /// An impl of the trait `name` with these `items`, wherever what it `needs` holds.
    pub fn implement(&self, name: TokenStream, needs: TokenStream, items: TokenStream) -> TokenStream {
        let wrapper = &self.wrapper;
        self.implement_with(&quote!(), &quote!(), quote!(#name for #wrapper), needs, items)
    }

    /// As [`implement`](Self::implement), with a `lifetime` before the wrapper's parameters and `types` after them.
    fn implement_with(
        &self,
        lifetime: &TokenStream,
        types: &TokenStream,
        head: TokenStream,
        needs: TokenStream,
        items: TokenStream,
    ) -> TokenStream {
        let Clauses { parameters, predicates } = &self.clauses;
        quote! {
            #[automatically_derived]
            impl<#lifetime #(#parameters,)* #types> #head where #(#predicates,)* #needs { #items }
        }
    }

    pub fn formatting(&self, name: &TokenStream) -> TokenStream {
        let items = quote! {
            fn fmt(&self, __formatter: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                #name::fmt(&self.__structure, __formatter)
            }
        };
        self.delegate(name, quote!(), items)
    }

    /// An impl of a trait that says nothing of keys. The wrapper must have its `supertraits` too.
    fn delegate(&self, name: &TokenStream, supertraits: TokenStream, items: TokenStream) -> TokenStream {
        let structure = self.substitution.structure();
        self.implement(name.clone(), quote!(#structure: #name, Self: #supertraits), items)
    }

    pub fn global_key_bounds(&self) -> TokenStream {
        let Substitution { dslcp, key, .. } = &self.substitution;
        quote!(#key: #dslcp::LexKey + ::core::marker::Send + ::core::marker::Sync + 'static)
    }

    /// The predicate that `subject`, which holds the structure on plain keys, has a `bound`.
    ///
    /// That says which items the wrapper has, and makes the compiler infer the same types for both.
    fn on_plain_keys(&self, subject: &TokenStream, bound: &TokenStream) -> TokenStream {
        let exists = type_predicates(&self.input.generics).into_iter().map(|mut predicate| {
            predicate.bounds = without_relaxed(&predicate.bounds);
            WherePredicate::Type(predicate)
        });
        let plain = &self.substitution.plain_structure;
        quote!(#(#exists,)* #subject #plain: #bound)
    }

    /// A constant: whether the structure takes a `(K, K)` as two keys, and not as a key and its value.
    fn takes_two_keys(&self) -> TokenStream {
        let mut stand_ins = Vec::new();
        for parameter in &self.input.generics.params {
            stand_ins.push(match parameter {
                GenericParam::Lifetime(_) => quote!('_),
                GenericParam::Type(key) if key.ident == self.substitution.key => quote!(&::core::primitive::u8),
                GenericParam::Type(other) if other.default.is_none() => quote!(&::core::primitive::u16),
                GenericParam::Const(constant) if constant.default.is_none() => return quote!(false),
                _ => break,
            });
        }
        let name = generated(&self.input.ident);
        check(&quote!(#name<#(#stand_ins),*>), &["COLLECTS_TWO_KEYS", "EXTENDS_BY_TWO_KEYS"], &self.substitution)
    }

    /// An impl of a trait that takes items `__Item`, which become `__Inner`.
    ///
    /// `name` gives the trait for a type of item, and `types` are any further parameters of the impl.
    fn taking_items(
        &self,
        types: TokenStream,
        name: impl Fn(TokenStream) -> TokenStream,
        makes_wrapper: bool,
        items: TokenStream,
    ) -> TokenStream {
        let library = self.substitution.library();
        let key = &self.substitution.key;
        let structure = self.substitution.structure();
        let wrapper = &self.wrapper;
        let outer = name(quote!(__Item));
        let inner = name(quote!(__Inner));
        let two_keys = self.takes_two_keys();
        let on_plain_keys = self.on_plain_keys(&quote!(), &outer);
        let can_make_interner = makes_wrapper.then(|| self.substitution.can_make_interner());
        let needs = quote! {
            #on_plain_keys,
            __Item: #library::OuterItem<#key, #two_keys, Shape = __Shape>,
            __Shape: for<'__call> #library::Shape<#library::Argument<'__call, #key>, __Item, To = __Inner>,
            #structure: #inner,
            #can_make_interner
        };
        self.implement_with(
            &quote!(),
            &quote!(__Item, __Shape, __Inner, #types),
            quote!(#outer for #wrapper),
            needs,
            items,
        )
    }

    /// An expression that interns the keys of `__items`, a `container` of the shape `__Shape`, in `interner`.
    fn intern_items(&self, container: TokenStream, interner: TokenStream) -> TokenStream {
        let library = self.substitution.library();
        quote!(#library::convert(::core::marker::PhantomData::<#library::#container<__Shape>>, __items, &#library::Argument::of(#interner)))
    }

    /// Statements that make a wrapper of `__items`, by the structure's `constructor`.
    fn construct(&self, constructor: TokenStream, container: TokenStream) -> TokenStream {
        let new_interner = self.substitution.new_interner();
        let items = self.intern_items(container, quote!(&__interner));
        quote! {
            let __interner = #new_interner;
            let __structure = #constructor(#items);
            Self::__wrap(__structure, __interner)
        }
    }
}

fn into_iterator(implementer: &Implementer) -> TokenStream {
    let Implementer { substitution, wrapper, .. } = implementer;
    let library = substitution.library();
    let structure = substitution.structure();
    let plain = &substitution.plain_structure;
    let into = quote!(::core::iter::IntoIterator);
    let ways = [
        (quote!(), quote!(), quote!(self.__structure)),
        (quote!('__a,), quote!(&'__a), quote!(&self.__structure)),
        (quote!('__a,), quote!(&'__a mut), quote!(&mut self.__structure)),
    ];
    let impls = ways.into_iter().map(|(lifetime, borrow, value)| {
        let on_plain_keys = implementer.on_plain_keys(&borrow, &into);
        let adapter =
            quote!(#library::PlainKeys<<#borrow #structure as #into>::IntoIter, <#borrow #plain as #into>::IntoIter>);
        let needs = quote!(#on_plain_keys, #borrow #structure: #into, #adapter: ::core::iter::Iterator);
        let items = quote! {
            type Item = <#adapter as ::core::iter::Iterator>::Item;
            type IntoIter = #adapter;
            #[inline]
            fn into_iter(self) -> #adapter { #library::plain_keys(#into::into_iter(#value)) }
        };
        implementer.implement_with(&lifetime, &quote!(), quote!(#into for #borrow #wrapper), needs, items)
    });
    impls.collect()
}

fn from_iterator(implementer: &Implementer) -> TokenStream {
    let body = implementer.construct(quote!(::core::iter::FromIterator::<__Inner>::from_iter), quote!(Each));
    let items =
        quote!(fn from_iter<__Items: ::core::iter::IntoIterator<Item = __Item>>(__items: __Items) -> Self { #body });
    implementer.taking_items(quote!(), |item| quote!(::core::iter::FromIterator<#item>), true, items)
}

fn extend(implementer: &Implementer) -> TokenStream {
    let interned = implementer.intern_items(quote!(Each), quote!(&self.__interner));
    let items = quote! {
        fn extend<__Items: ::core::iter::IntoIterator<Item = __Item>>(&mut self, __items: __Items) {
            self.__held.clear();
            ::core::iter::Extend::<__Inner>::extend(&mut self.__structure, #interned);
        }
    };
    implementer.taking_items(quote!(), |item| quote!(::core::iter::Extend<#item>), false, items)
}

fn from(implementer: &Implementer) -> TokenStream {
    let library = implementer.substitution.library();
    let from = |types: TokenStream, container: TokenStream, collection: &dyn Fn(TokenStream) -> TokenStream| {
        let outer = collection(quote!(__Item));
        let inner = collection(quote!(__Inner));
        let body = implementer.construct(quote!(::core::convert::From::<#inner>::from), container);
        let name = |item: TokenStream| {
            let collection = collection(item);
            quote!(::core::convert::From<#collection>)
        };
        implementer.taking_items(types, name, true, quote!(fn from(__items: #outer) -> Self { #body }))
    };
    let from_array = from(quote!(const __LEN: ::core::primitive::usize), quote!(Array), &|item| quote!([#item; __LEN]));
    let from_vec = from(quote!(), quote!(containers::Vec), &|item| quote!(#library::containers::Vec<#item>));
    quote!(#from_array #from_vec)
}

/// An impl of `Index` or `IndexMut`, as the library's trait `indexes` does it.
fn indexing(
    implementer: &Implementer,
    name: &str,
    indexes: &str,
    items: impl Fn(&TokenStream) -> TokenStream,
) -> TokenStream {
    let Implementer { substitution, wrapper, .. } = implementer;
    let Substitution { key, plain_structure, .. } = substitution;
    let library = substitution.library();
    let structure = substitution.structure();
    let name = format_ident!("{name}");
    let indexes = format_ident!("{indexes}");
    let name = quote!(::core::ops::#name<__Index>);
    let arguments = quote!(<#structure, #key, <#plain_structure as ::core::ops::Index<__Index>>::Output>);
    let on_plain_keys = implementer.on_plain_keys(&quote!(), &name);
    let needs = quote!(#on_plain_keys, __Index: #library::#indexes #arguments);
    implementer.implement_with(&quote!(), &quote!(__Index), quote!(#name for #wrapper), needs, items(&arguments))
}

fn index(implementer: &Implementer) -> TokenStream {
    let library = implementer.substitution.library();
    indexing(implementer, "Index", "Indexes", |arguments| {
        quote! {
            type Output = <__Index as #library::Indexes #arguments>::Output;
            #[inline]
            fn index(&self, __index: __Index) -> &Self::Output {
                #library::Indexes::#arguments::index(__index, &self.__structure, &self.__interner)
            }
        }
    })
}

fn index_mut(implementer: &Implementer) -> TokenStream {
    let library = implementer.substitution.library();
    indexing(implementer, "IndexMut", "IndexesMutably", |arguments| {
        quote! {
            #[inline]
            fn index_mut(&mut self, __index: __Index) -> &mut Self::Output {
                #library::IndexesMutably::#arguments::index_mut(__index, &mut self.__structure, &self.__interner)
            }
        }
    })
}

/// An impl of the trait `name` of `core::cmp`, whose `method` returns a `result`.
fn comparing(
    implementer: &Implementer,
    name: TokenStream,
    supertraits: TokenStream,
    method: TokenStream,
    result: TokenStream,
) -> TokenStream {
    let items = quote! {
        #[inline]
        fn #method(&self, __other: &Self) -> #result { ::core::cmp::#name::#method(&self.__structure, &__other.__structure) }
    };
    implementer.delegate(&quote!(::core::cmp::#name), supertraits, items)
}

fn partial_eq(implementer: &Implementer) -> TokenStream {
    comparing(implementer, quote!(PartialEq), quote!(), quote!(eq), quote!(::core::primitive::bool))
}

fn eq(implementer: &Implementer) -> TokenStream {
    implementer.delegate(&quote!(::core::cmp::Eq), quote!(::core::cmp::PartialEq), quote!())
}

fn partial_ord(implementer: &Implementer) -> TokenStream {
    let result = quote!(::core::option::Option<::core::cmp::Ordering>);
    comparing(implementer, quote!(PartialOrd), quote!(::core::cmp::PartialEq), quote!(partial_cmp), result)
}

fn ord(implementer: &Implementer) -> TokenStream {
    let supertraits = quote!(::core::cmp::Eq + ::core::cmp::PartialOrd);
    comparing(implementer, quote!(Ord), supertraits, quote!(cmp), quote!(::core::cmp::Ordering))
}

fn hash(implementer: &Implementer) -> TokenStream {
    let items = quote! {
        fn hash<__Hasher: ::core::hash::Hasher>(&self, __state: &mut __Hasher) {
            ::core::hash::Hash::hash(&self.__structure, __state);
        }
    };
    implementer.delegate(&quote!(::core::hash::Hash), quote!(), items)
}

fn serialize(implementer: &Implementer) -> TokenStream {
    let library = implementer.substitution.library();
    let items = quote! {
        fn serialize<__Serializer: #library::serde::Serializer>(
            &self,
            __serializer: __Serializer,
        ) -> ::core::result::Result<__Serializer::Ok, __Serializer::Error> {
            #library::serde::Serialize::serialize(&self.__structure, __serializer)
        }
    };
    implementer.delegate(&quote!(#library::serde::Serialize), quote!(), items)
}

/// An interned key is read into the global interner, so the wrapper takes that one.
fn deserialize(implementer: &Implementer) -> TokenStream {
    let Implementer { substitution, wrapper, .. } = implementer;
    let dslcp = &substitution.dslcp;
    let library = substitution.library();
    let structure = substitution.structure();
    let name = quote!(#library::serde::Deserialize<'__de>);
    let key_bounds = implementer.global_key_bounds();
    let items = quote! {
        fn deserialize<__Deserializer: #library::serde::Deserializer<'__de>>(
            __deserializer: __Deserializer,
        ) -> ::core::result::Result<Self, __Deserializer::Error> {
            let __structure = <#structure as #name>::deserialize(__deserializer)?;
            ::core::result::Result::Ok(Self::__wrap(__structure, #dslcp::Interner::__global()))
        }
    };
    implementer.implement_with(
        &quote!('__de,),
        &quote!(),
        quote!(#name for #wrapper),
        quote!(#key_bounds, #structure: #name),
        items,
    )
}
