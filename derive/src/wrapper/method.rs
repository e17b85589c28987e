//! Decides what becomes of each parameter, each type parameter and the result of one method.

use quote::{ToTokens, format_ident};
use syn::visit::Visit;
use syn::{Generics, Ident, ImplItemFn, ReturnType, Signature, Type};

use super::argument::Argument;
use super::arguments::Arguments;
use super::builder::as_receiver;
use super::candidates::{candidates, strike_out};
use super::parameter::Parameter;
use super::results::Results;
use super::shape::{Finder, Part, Shape};
use super::substitution::Substitution;
use crate::syntax::mentions::Mentions;
use crate::syntax::types::is_named;

/// What the methods of one `impl` block have in common.
pub struct Block {
    pub substitution: Substitution,
    pub generics: Generics,
    /// The methods that return their receiver.
    pub builders: Vec<Ident>,
}

pub struct Method<'a> {
    pub item: &'a ImplItemFn,
    /// It covers the type parameters that are converted.
    pub substitution: Substitution,
    pub arguments: Vec<Argument>,
    pub result: Option<Shape>,
    /// Whether the result is the receiver, alone or as the first type of an `Option` or a `Result`.
    pub is_builder: bool,
    /// The converted type parameters that stand for a borrowed form of the key.
    pub borrowed_forms: Vec<Ident>,
    /// The other converted type parameters.
    pub converted: Vec<Ident>,
    /// The name of a type parameter that the wrapper adds, for all `&K`.
    pub added_form: Option<Ident>,
}

impl<'a> Method<'a> {
    pub fn new(item: &'a ImplItemFn, block: &Block) -> Self {
        let signature = &item.sig;
        let mut substitution = block.substitution.in_method(&signature.generics);
        let in_method = substitution.clone();
        let result_type = result_type(signature);
        let in_result = Mentions::in_types(result_type);
        let generics = [&block.generics, &signature.generics];
        let mut results = Results::of_method(&signature.ident, generics, &in_method);
        results.has_loans = true;
        let result_on_loan = result_type.map(|ty| results.shape(ty));

        let mut finder = candidates(signature, &block.generics, &in_method, &in_result, result_on_loan.as_ref());
        let mut arguments = find_arguments(signature, &finder);
        while strike_out(&mut finder, &arguments, result_on_loan.as_ref()) {
            arguments = find_arguments(signature, &finder);
        }
        let added_form = added_form(signature, block, &arguments, &in_result);
        if let Some(name) = &added_form {
            finder.query_type = name.to_token_stream();
            arguments = find_arguments(signature, &finder);
        }

        let (borrowed_forms, converted): (Vec<_>, _) =
            finder.converted.into_iter().partition(|name| finder.borrowed_forms.contains(name));
        borrowed_forms.iter().for_each(|form| substitution.add_borrowed_form(form.clone()));
        for part in arguments.iter().flat_map(|argument| &argument.shape.parts) {
            if let Part::Parameter { name, inner: Some(inner) } = part {
                substitution.add_converted(name.clone(), inner.clone());
            }
        }
        let mut results = Results::of_method(&signature.ident, generics, &substitution);
        results.has_loans = arguments.iter().any(Argument::has_loan);
        let receiver = arguments.iter().find_map(|argument| argument.parameter.as_borrowed_receiver());
        let builder_result = match receiver.zip(result_type) {
            Some((receiver, ty)) if block.builders.contains(&signature.ident) => {
                as_receiver(ty, receiver, &substitution)
            }
            _ => None,
        };
        let is_builder = builder_result.is_some();
        let result = builder_result.or_else(|| result_type.map(|ty| results.shape(ty)));
        Self { item, substitution, arguments, result, is_builder, borrowed_forms, converted, added_form }
    }

    /// The first argument that is a wrapper, with its index. The call uses its interner.
    pub fn first_wrapper(&self) -> Option<(usize, &Argument)> {
        self.arguments.iter().enumerate().find(|(_, argument)| argument.parameter.wrapper.is_some())
    }

    pub fn converts_arguments(&self) -> bool {
        self.arguments.iter().any(|argument| !argument.shape.is_same())
    }

    pub fn returns_wrapper(&self) -> bool {
        self.result.as_ref().is_some_and(Shape::has_structure)
    }

    /// Whether it returns `Self`, and has neither a key nor a wrapper to make that from.
    pub fn is_bare_constructor(&self) -> bool {
        let returns_self = self.result.as_ref().is_some_and(|result| is_named(&result.outer, "Self"));
        returns_self && !self.converts_arguments() && self.first_wrapper().is_none()
    }

    /// Whether the wrapper's method can be `const`, as it neither converts nor drops anything.
    pub fn is_const(&self) -> bool {
        let wrappers = self.arguments.iter().filter_map(|argument| argument.parameter.wrapper.as_ref());
        let drops_wrapper = wrappers.into_iter().any(|wrapper| wrapper.reference().is_none());
        let converts = self.converts_arguments() || !self.result.as_ref().is_none_or(Shape::is_same);
        self.item.sig.constness.is_some() && (self.is_bare_constructor() || !converts && !drops_wrapper)
    }
}

pub fn result_type(signature: &Signature) -> Option<&Type> {
    match &signature.output {
        ReturnType::Type(_, ty) => Some(ty),
        ReturnType::Default => None,
    }
}

fn find_arguments(signature: &Signature, finder: &Arguments) -> Vec<Argument> {
    let parameters =
        signature.inputs.iter().enumerate().map(|(index, input)| Parameter::of(index, input, finder.substitution));
    parameters.map(|parameter| Argument::of(parameter, finder)).collect()
}

/// A name for all `&K` of a method without `plain`, where an `impl Trait` for each will not do.
///
/// One is needed so that a `None` can take its type from another argument, and so that `use<..>` can list it.
fn added_form(signature: &Signature, block: &Block, arguments: &[Argument], in_result: &Mentions) -> Option<Ident> {
    let needs_name = |part: &Part| match part {
        Part::Query { form, is_optional, .. } => {
            *form == block.substitution.key && (*is_optional || in_result.has_listed_captures)
        }
        _ => false,
    };
    let is_open = |shape: &&Shape| Mentions::in_types([&shape.outer]).opaque_types > 0;
    let open_shapes = arguments.iter().map(|argument| &argument.shape).filter(is_open);
    if block.substitution.is_plain || !open_shapes.flat_map(|shape| &shape.parts).any(needs_name) {
        return None;
    }
    let in_use = Mentions::of(|found| {
        found.visit_signature(signature);
        found.visit_generics(&block.generics);
    });
    let mut declared = [&signature.generics, &block.generics].into_iter().flat_map(Generics::type_params);
    let is_taken = in_use.has("Q") || declared.any(|parameter| parameter.ident == "Q");
    Some(format_ident!("{}", if is_taken { "__Q" } else { "Q" }))
}
