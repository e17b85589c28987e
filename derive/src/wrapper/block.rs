//! Writes the wrapper's counterpart of one `impl` block.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};
use syn::{
    Attribute, Error, GenericArgument, Generics, Ident, ImplItem, ItemImpl, Lifetime, Path, PathArguments, Result,
    Type, parse_quote,
};

use super::method;
use super::substitution::{Substitution, flattened, is_named, unwrapped};

/// What the methods of one block have in common.
pub struct Block {
    pub substitution: Substitution,
    pub generics: Generics,
    /// The structure over `K`, as the block writes it.
    self_type: String,
}

impl Block {
    /// Whether `ty` is `Self`, by that name or written out.
    pub fn is_self(&self, ty: &Type) -> bool {
        let spelling = spelling(unwrapped(ty));
        spelling == "Self" || spelling == self.self_type
    }
}

/// The tokens of a type, without the spaces that vary with how it was written.
fn spelling(ty: impl ToTokens) -> String {
    flattened(ty).iter().map(ToString::to_string).collect::<String>().replace("::<", "<").replace(",>", ">")
}

/// An `impl` block for `wrapper`, with a counterpart of each method and constant of `item`.
pub fn expand(item: &ItemImpl, wrapper: &Path, dslcp: &Path) -> Result<TokenStream> {
    if let Some((name, _)) = &item.trait_ {
        let advice = "`keyed_methods` goes on an inherent `impl`; the methods of a trait are reached through the deref";
        return Err(Error::new_spanned(name, advice));
    }
    let Type::Path(self_type) = unwrapped(&item.self_ty) else {
        return Err(Error::new_spanned(&item.self_ty, "expected the structure, as in `impl<K: Ord> Tree<K>`"));
    };
    let (mut structure, mut generics) = (self_type.path.clone(), item.generics.clone());
    let key = key_of(&structure, &generics)?;
    let arguments = name_lifetimes(&mut structure, &mut generics);
    let substitution = Substitution::new(dslcp, &key, &generics, structure.into_token_stream());
    let error = substitution.impossible_bound(&generics).map(Error::into_compile_error);
    let (parameters, predicates) = substitution.generics(&generics, &quote!(: #dslcp::LexKey));
    // The block has a bound that no wrapper can meet. If its methods were written too, each call of one would be
    // another error.
    let (predicates, is_stand_in) = if error.is_some() { (Vec::new(), true) } else { (predicates, false) };
    let block = Block { substitution, generics, self_type: spelling(self_type) };
    let items = item.items.iter().map(|item| match item {
        ImplItem::Fn(method) if method.sig.ident != "interner" => method::expand(method, &block, is_stand_in),
        ImplItem::Const(constant) if !is_stand_in => {
            let (attributes, visibility, name) = (forwarded(&constant.attrs), &constant.vis, &constant.ident);
            let (ty, structure) = (block.substitution.apply(&constant.ty), &block.substitution.structure);
            quote!(#attributes #visibility const #name: #ty = <#structure>::#name;)
        }
        _ => TokenStream::new(),
    });
    let attributes = forwarded(&item.attrs);
    Ok(quote! {
        #error
        #attributes
        #[allow(dead_code, deprecated, clippy::all, clippy::pedantic)]
        impl<#(#parameters),*> #wrapper #arguments where #(#predicates),* { #(#items)* }
    })
}

/// The first type argument of the structure, which must be a parameter of the block.
fn key_of(structure: &Path, generics: &Generics) -> Result<Ident> {
    let parameter =
        |ty: &Type| generics.type_params().map(|parameter| &parameter.ident).find(|name| is_named(ty, name));
    // A constant that is given by name parses as a type.
    let is_constant = |ty: &Type| {
        let is_upper_case = spelling(ty).chars().all(|letter| letter.is_uppercase() || "_0123456789".contains(letter));
        generics.const_params().any(|constant| is_named(ty, &constant.ident))
            || is_upper_case && parameter(ty).is_none()
    };
    let mut types = type_arguments(structure).filter(|ty| !is_constant(ty));
    let advice = "the key, which is the structure's first type, must be a parameter here, as in `impl<K: Ord> Tree<K>`";
    let key = types.next().ok_or_else(|| Error::new_spanned(structure, advice))?;
    parameter(key).cloned().ok_or_else(|| Error::new_spanned(key, advice))
}

/// The types between the angle brackets at the end of `path`.
pub fn type_arguments(path: &Path) -> impl Iterator<Item = &Type> {
    let arguments = path.segments.last().and_then(|last| match &last.arguments {
        PathArguments::AngleBracketed(brackets) => Some(&brackets.args),
        _ => None,
    });
    arguments.into_iter().flatten().filter_map(|argument| match argument {
        GenericArgument::Type(ty) => Some(ty),
        _ => None,
    })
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

/// The attributes that describe an item or decide whether it exists. Any other may be a macro that should run once.
pub fn forwarded(attributes: &[Attribute]) -> TokenStream {
    const NAMES: [&str; 6] = ["doc", "cfg", "must_use", "deprecated", "allow", "track_caller"];
    let is_forwarded = |attribute: &&Attribute| {
        let words = Vec::from_iter(flattened(&attribute.meta).iter().map(ToString::to_string));
        let words = if attribute.path().is_ident("cfg_attr") { &words[1..] } else { &words[..1] };
        words.iter().any(|word| NAMES.contains(&word.as_str()))
    };
    // An inner attribute, as in `fn f() { #![allow(..)] }`, becomes an outer one.
    attributes.iter().filter(is_forwarded).map(|Attribute { meta, .. }| quote!(#[#meta])).collect()
}
