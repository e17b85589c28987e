//! Writes one method of the wrapper, which converts its arguments, calls the structure's method, and wraps the result.

use proc_macro2::{Span, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};
use syn::{
    Attribute, FnArg, GenericParam, Ident, ImplItemFn, Pat, Receiver, ReceiverKind, ReturnType, Safety, Signature,
    Type, parse_quote,
};

use super::block::{Block, forwarded};
use super::output::Output;
use super::queries::{Queries, count};
use super::shape::Shape;
use super::substitution::{flattened, is_punct, unwrapped, with_contents};

/// A parameter of the structure's method. The receiver is one too, with its type written out.
struct Parameter<'a> {
    attributes: &'a [Attribute],
    name: Ident,
    ty: Type,
}

impl<'a> Parameter<'a> {
    fn of(index: usize, input: &'a FnArg, block: &Block) -> Self {
        let unnamed = format_ident!("argument{index}", span = Span::mixed_site());
        match input {
            FnArg::Typed(typed) => {
                let name = if let Pat::Ident(pattern) = &*typed.pat { pattern.ident.clone() } else { unnamed };
                Self { attributes: &typed.attrs, name, ty: (*typed.ty).clone() }
            }
            FnArg::Receiver(Receiver { attrs, self_token, kind, .. }) => {
                let ty = match kind {
                    ReceiverKind::Reference(_, lifetime, mutability) => parse_quote!(&#lifetime #mutability Self),
                    ReceiverKind::Typed(_, ty) => (**ty).clone(),
                    _ => parse_quote!(Self),
                };
                let mut receiver = Self { attributes: attrs, name: Ident::new("self", self_token.span), ty };
                // The structure cannot be moved out of an `Rc<Self>` or the like, so that is an ordinary parameter.
                if receiver.as_wrapper(block).is_none() {
                    receiver.name = unnamed;
                }
                receiver
            }
        }
    }

    /// If this is `Self`, `&Self` or `&mut Self`: its type in the wrapper, and an expression for its structure.
    fn as_wrapper(&self, block: &Block) -> Option<(TokenStream, TokenStream)> {
        let name = &self.name;
        match unwrapped(&self.ty) {
            Type::Reference(reference) if block.is_self(&reference.elem) => {
                let (lifetime, mutability) = (&reference.lifetime, reference.mutability);
                Some((quote!(&#lifetime #mutability Self), quote!(&#mutability #name.__structure)))
            }
            ty => block.is_self(ty).then(|| (quote!(Self), quote!(#name.__structure))),
        }
    }

    fn is_borrowed_receiver(&self) -> bool {
        self.name == "self" && matches!(unwrapped(&self.ty), Type::Reference(_))
    }
}

/// The wrapper's method. A stand-in has only the signature, for a block that has been refused.
pub fn expand(method: &ImplItemFn, block: &Block, is_stand_in: bool) -> TokenStream {
    let (signature, dslcp, key) = (&method.sig, &block.substitution.dslcp, &block.substitution.key);
    let parameters =
        Vec::from_iter(signature.inputs.iter().enumerate().map(|(index, input)| Parameter::of(index, input, block)));
    let inputs = Vec::from_iter(parameters.iter().filter(|input| !input.is_borrowed_receiver()).map(|input| &input.ty));
    let queries = Queries::of(signature, &inputs, inputs.len() < parameters.len(), key);
    let shapes = Vec::from_iter(parameters.iter().map(|parameter| queries.shape(&parameter.ty)));
    let substitution = block.substitution.in_method(&signature.generics, &queries.borrowed_forms);

    let query_bound = quote!(#dslcp::__private::Query<#key> + ?::core::marker::Sized);
    let (mut generics, predicates) = substitution.generics(&signature.generics, &quote!(: #query_bound));
    let shared_form = shared_form(signature, block, &shapes);
    generics.extend(shared_form.iter().map(|name| quote!(#name: #query_bound)));
    let borrowed = shared_form.as_ref().map_or(quote!((impl #query_bound)), Ident::to_token_stream);

    let [interner, storage] = ["interner", "storage"].map(|name| Ident::new(name, Span::mixed_site()));
    let (mut declared, mut conversions, mut arguments) = (Vec::new(), Vec::new(), Vec::new());
    for (parameter, shape) in parameters.iter().zip(&shapes) {
        let (name, attributes) = (&parameter.name, forwarded(parameter.attributes));
        let (ty, argument) =
            parameter.as_wrapper(block).unwrap_or_else(|| (shape.outer_type(&substitution, &borrowed), quote!(#name)));
        declared.push(quote!(#attributes #name: #ty));
        arguments.push(quote!(#attributes #argument));
        if !matches!(shape, Shape::Same(_)) {
            let marker = shape.marker(&substitution);
            conversions.push(quote! {
                #attributes let #storage = &mut ::core::default::Default::default();
                #attributes let #name = <#marker as #dslcp::__private::Shape<'_, #key, _>>::intern(#name, #storage, #interner);
            });
        }
    }

    let output = if let ReturnType::Type(_, ty) = &signature.output { Some(Output::of(ty, block)) } else { None };
    let call = call(signature, block, &queries.borrowed_forms, &arguments);
    let result = output.as_ref().map_or(call.clone(), |output| output.wrap(call, &interner));
    let needs_interner = !conversions.is_empty() || output.as_ref().is_some_and(|output| !output.is_same());
    let source = parameters.iter().find(|parameter| parameter.as_wrapper(block).is_some()).map(|wrapper| &wrapper.name);
    let get_interner = needs_interner.then(|| match source {
        Some(wrapper) => quote!(let #interner = &#wrapper.__interner;),
        None => quote!(let #interner = &#dslcp::Interner::<#key>::new();),
    });
    let body =
        if is_stand_in { quote!(::core::unreachable!()) } else { quote!(#get_interner #(#conversions)* #result) };

    let output = output.map(|output| also_capturing(output.outer_type(&substitution), shared_form.as_ref()));
    let (attributes, visibility, output) = (forwarded(&method.attrs), &method.vis, output.map(|ty| quote!(-> #ty)));
    let Signature { asyncness, safety, ident, .. } = signature;
    let allowed = is_stand_in.then(|| quote!(#[allow(unused_variables)]));
    quote! {
        #attributes
        #allowed
        #[inline]
        #visibility #asyncness #safety fn #ident<#(#generics),*>(#(#declared),*) #output where #(#predicates),* { #body }
    }
}

/// The call of the structure's method. Its type arguments are given, since some may not be inferred from the others.
fn call(signature: &Signature, block: &Block, borrowed_forms: &[Ident], arguments: &[TokenStream]) -> TokenStream {
    let generics = signature.generics.params.iter().filter_map(|parameter| match parameter {
        GenericParam::Type(parameter) if borrowed_forms.contains(&parameter.ident) => {
            Some(block.substitution.interned())
        }
        GenericParam::Type(parameter) => Some(parameter.ident.to_token_stream()),
        GenericParam::Const(parameter) => Some(parameter.ident.to_token_stream()),
        GenericParam::Lifetime(_) => None,
    });
    let (structure, name) = (&block.substitution.structure, &signature.ident);
    let mut call = quote!(<#structure>::#name::<#(#generics),*>(#(#arguments),*));
    if let Safety::Unsafe(keyword) = &signature.safety {
        call = quote!((#keyword { #call }));
    }
    if signature.asyncness.is_some() { quote!(#call.await) } else { call }
}

/// A named type for all `&K` of a method, where an `impl Trait` for each will not do.
///
/// One is needed so that a `None` can take its type from another argument, and so that `use<..>` can list it.
fn shared_form(signature: &Signature, block: &Block, shapes: &[Shape]) -> Option<Ident> {
    let is_key = |query: &syn::TypeReference| count(&flattened(&query.elem), &block.substitution.key) == 1;
    let mut with_keys = shapes.iter().filter(|shape| shape.queries().any(is_key));
    let has_captures = count(&flattened(&signature.output), "use") > 0;
    let is_taken = count(&[flattened(signature), flattened(&block.generics)].concat(), "Q") > 0;
    with_keys
        .any(|shape| has_captures || shape.has_optional_query())
        .then(|| format_ident!("{}", if is_taken { "__Q" } else { "Q" }))
}

/// Adds `name` to each `use<..>` of a result.
fn also_capturing(output: TokenStream, name: Option<&Ident>) -> TokenStream {
    let Some(name) = name else { return output };
    let (mut is_inside, mut needs_comma) = (false, false);
    let rewrite = |token: TokenTree| match &token {
        TokenTree::Group(group) => with_contents(group, also_capturing(group.stream(), Some(name))).into(),
        _ if is_inside && is_punct(&token, '>') => {
            is_inside = false;
            if needs_comma { quote!(, #name #token) } else { quote!(#name #token) }
        }
        _ => {
            is_inside |= matches!(&token, TokenTree::Ident(word) if word == "use");
            needs_comma = !is_punct(&token, '<') && !is_punct(&token, ',');
            token.into()
        }
    };
    output.into_iter().map(rewrite).collect()
}
