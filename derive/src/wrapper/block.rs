//! Writes the wrapper's counterpart of one `impl` block.

use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::{
    Error, GenericArgument, Generics, Ident, ImplItem, ImplItemConst, ItemImpl, Lifetime, Path, PathArguments, Result,
    Type, parse_quote,
};

use super::builder::builders;
use super::method::{Block, Method};
use super::substitution::{Clauses, Substitution};
use crate::syntax::attributes::forwarded;
use crate::syntax::bounds::impossible_bound;
use crate::syntax::spans::{generated, generated_visibility};
use crate::syntax::types::{is_named, type_arguments, unwrapped};

/// The arguments of `#[keyed_methods(..)]`.
pub struct Options {
    pub wrapper: Path,
    pub is_plain: bool,
    pub dslcp: Path,
}

/// An `impl` block for the wrapper, with a counterpart of each method and constant of `item`.
pub fn expand(item: &ItemImpl, options: &Options) -> Result<TokenStream> {
    let Options { wrapper, is_plain, dslcp } = options;
    let mut structure = structure_of(item)?.clone();
    let mut generics = item.generics.clone();
    let key = key_of(&structure, &generics)?;
    let arguments = name_lifetimes(&mut structure, &mut generics);
    let mut substitution = Substitution::new(dslcp, &key, &generics, parse_quote!(#structure));
    substitution.is_plain = *is_plain;
    let Clauses { parameters, mut predicates } = substitution.generics(&generics, &quote!(#dslcp::LexKey));

    // If the block has a bound that no wrapper can meet, each call of a method with that bound would be another error.
    let error = impossible_bound(&generics, &key).map(Error::into_compile_error);
    let is_refused = error.is_some();
    if is_refused {
        predicates.clear();
    }
    // A constant cannot have bounds of its own.
    let is_wrapper = |item: &ImplItem| matches!(item, ImplItem::Const(constant) if substitution.is_self(&constant.ty));
    if *is_plain && item.items.iter().any(is_wrapper) {
        predicates.push(substitution.can_make_interner());
    }
    let block = Block { substitution, generics, builders: builders(item) };
    let items = item.items.iter().map(|item| match item {
        ImplItem::Fn(method) if method.sig.ident != "interner" => {
            let method = Method::new(method, &block);
            let signature = method.signature();
            let body = if is_refused { quote!(::core::unreachable!()) } else { method.body() };
            quote!(#signature { #body })
        }
        ImplItem::Const(item) if !is_refused => constant(item, &block.substitution),
        _ => TokenStream::new(),
    });
    let attributes = forwarded(&item.attrs);
    Ok(quote! {
        #error
        #attributes
        impl<#(#parameters),*> #wrapper #arguments where #(#predicates),* { #(#items)* }
    })
}

fn constant(item: &ImplItemConst, substitution: &Substitution) -> TokenStream {
    let attributes = forwarded(&item.attrs);
    let visibility = generated_visibility(&item.vis);
    let name = generated(&item.ident);
    let structure = substitution.structure();
    if substitution.is_plain && substitution.is_self(&item.ty) {
        let interner = substitution.new_interner();
        return quote!(#attributes #visibility const #name: Self = Self::__wrap(<#structure>::#name, #interner););
    }
    let ty = substitution.apply(&item.ty);
    quote!(#attributes #visibility const #name: #ty = <#structure>::#name;)
}

fn structure_of(item: &ItemImpl) -> Result<&Path> {
    if let Some((name, _)) = &item.trait_ {
        let advice = "`keyed_methods` goes on an inherent `impl`; the methods of a trait are reached through the deref";
        return Err(Error::new_spanned(name, advice));
    }
    match unwrapped(&item.self_ty) {
        Type::Path(structure) => Ok(&structure.path),
        _ => Err(Error::new_spanned(&item.self_ty, "expected the structure, as in `impl<K: Ord> Tree<K>`")),
    }
}

/// The first type argument of the structure, which must be a parameter of the block.
fn key_of(structure: &Path, generics: &Generics) -> Result<Ident> {
    let parameter =
        |ty: &Type| generics.type_params().map(|parameter| &parameter.ident).find(|name| is_named(ty, *name));
    // A constant that is given by name parses as a type.
    let is_constant = |ty: &Type| {
        generics.const_params().any(|constant| is_named(ty, &constant.ident))
            || is_upper_case(ty) && parameter(ty).is_none()
    };
    let mut types = type_arguments(structure).filter(|ty| !is_constant(ty));
    let advice = "the key, which is the structure's first type, must be a parameter here, as in `impl<K: Ord> Tree<K>`";
    let key = types.next().ok_or_else(|| Error::new_spanned(structure, advice))?;
    parameter(key).cloned().ok_or_else(|| Error::new_spanned(key, advice))
}

fn is_upper_case(ty: &Type) -> bool {
    let Type::Path(ty) = unwrapped(ty) else { return false };
    ty.path.get_ident().is_some_and(|name| !name.to_string().chars().any(char::is_lowercase))
}

/// Gives a name to each `'_` of the structure, as signatures will write its type out. Returns its arguments.
fn name_lifetimes(structure: &mut Path, generics: &mut Generics) -> PathArguments {
    let Some(last) = structure.segments.last_mut() else { return PathArguments::None };
    if let PathArguments::AngleBracketed(brackets) = &mut last.arguments {
        for (index, argument) in brackets.args.iter_mut().enumerate() {
            if let GenericArgument::Lifetime(lifetime) = argument
                && lifetime.ident == "_"
            {
                *lifetime = Lifetime::new(&format!("'__{index}"), Span::call_site());
                generics.params.insert(0, parse_quote!(#lifetime));
            }
        }
    }
    last.arguments.clone()
}
