//! Writes the body of one method of the wrapper: convert the arguments, call the structure, and convert the result.
//!
//! The variables of the argument at index 2 are `__wrapper2`, `__held2`, `__loan2` and `__interner2`.

use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};
use syn::{GenericParam, Ident, Safety, Type};

use super::argument::Argument;
use super::closure::{argument_context, wrap_with};
use super::lifetimes::Reach;
use super::method::{Method, result_type};
use super::parameter::Parameter;
use super::shape::Part;
use crate::syntax::spans::generated;

/// The statements that come before the call, and the loans that they make.
#[derive(Default)]
struct Preparation {
    statements: TokenStream,
    loans: Vec<TokenStream>,
}

impl Preparation {
    /// Adds `let name = value;`, for a parameter that has these `attributes`.
    fn bind(&mut self, attributes: &TokenStream, name: impl ToTokens, value: impl ToTokens) {
        self.statements.extend(quote!(#attributes let #name = #value;));
    }

    /// Moves `value` into a loan of that `name`, and returns an expression that borrows it.
    fn lend(
        &mut self,
        attributes: &TokenStream,
        name: &Ident,
        value: &TokenStream,
        library: &TokenStream,
    ) -> TokenStream {
        self.bind(attributes, name, quote!(#library::Loan::new(#value)));
        // A later loan may borrow an earlier one, and a tuple drops its first field first.
        self.loans.insert(0, quote!(#attributes ::core::clone::Clone::clone(&#name)));
        // `Lifetimes::reach` has checked what `lend` asks for, and the result's adapters get a clone of the loan.
        quote!(unsafe { #name.lend(&__wrapper0.__held) })
    }
}

impl Method<'_> {
    pub fn body(&self) -> TokenStream {
        let new_interner = self.substitution.new_interner();
        let mut preparation = Preparation::default();
        for (index, argument) in self.arguments.iter().enumerate() {
            self.open_wrapper(index, &argument.parameter, &mut preparation);
        }
        if !self.is_bare_constructor() && (self.converts_arguments() || self.returns_wrapper()) {
            let interner = match self.first_wrapper() {
                Some((index, _)) => {
                    let wrapper = format_ident!("__wrapper{index}");
                    quote!(&#wrapper.__interner)
                }
                None => quote!(&#new_interner),
            };
            preparation.bind(&TokenStream::new(), quote!(__interner), interner);
        }
        let arguments = self.arguments.iter().enumerate().map(|(index, argument)| {
            let attributes = &argument.parameter.attributes;
            let value = self.prepare(index, argument, &mut preparation);
            quote!(#attributes #value)
        });
        let call = self.call(&Vec::from_iter(arguments));
        let result = if self.is_bare_constructor() {
            quote!(Self::__wrap(#call, #new_interner))
        } else {
            self.convert_result(&call, &preparation.loans)
        };
        let statements = preparation.statements;
        quote!(#statements #result)
    }

    fn open_wrapper(&self, index: usize, parameter: &Parameter, preparation: &mut Preparation) {
        let Parameter { attributes, name, wrapper: Some(wrapper), .. } = parameter else { return };
        let opened = format_ident!("__wrapper{index}");
        preparation.bind(attributes, &opened, wrapper.opened(name));
        // Nothing can still borrow the queries that the wrapper holds.
        if wrapper.reference().is_some_and(|reference| reference.mutability.is_some()) && !self.is_const() {
            preparation.bind(attributes, quote!(()), quote!(#opened.__held.clear()));
        }
    }

    /// Converts an argument, and returns the expression that the structure is called with.
    fn prepare(&self, index: usize, argument: &Argument, preparation: &mut Preparation) -> TokenStream {
        let Argument { parameter, shape, lent, closure } = argument;
        let Parameter { attributes, name, wrapper, .. } = parameter;
        if let Some(wrapper) = wrapper {
            return wrapper.structure(&format_ident!("__wrapper{index}"), &self.substitution);
        }
        if shape.is_same() {
            return quote!(#name);
        }
        let borrow = lent.as_ref().map(|(reference, _)| {
            let mutability = &reference.mutability;
            quote!(&#mutability)
        });
        if let Some(closure) = closure {
            let interner = format_ident!("__interner{index}");
            if closure.has_interner() {
                preparation.bind(attributes, &interner, quote!(::core::clone::Clone::clone(__interner)));
            }
            preparation.bind(attributes, quote!(mut #name), name);
            // The closure stands in the call, where the compiler knows its signature.
            let closure = closure.expand(name, &interner, &self.substitution);
            return quote!(#borrow #closure);
        }
        let held = self.holder(index, argument, preparation);
        let context = argument_context(shape, &quote!(__interner), &held, &self.substitution);
        let value = shape.convert(&quote!(#name), &context, &self.substitution);
        if let Some((_, Reach::Iterator)) = lent {
            return preparation.lend(attributes, &format_ident!("__loan{index}"), &value, &self.substitution.library());
        }
        preparation.bind(attributes, quote!(mut #name), value);
        quote!(#borrow #name)
    }

    /// An expression for what holds the interned queries inside an argument.
    fn holder(&self, index: usize, argument: &Argument, preparation: &mut Preparation) -> TokenStream {
        let library = self.substitution.library();
        let key = &self.substitution.key;
        let attributes = &argument.parameter.attributes;
        let held = format_ident!("__held{index}");
        let empty = quote!(#library::Held::<#key>::new());
        match argument.shape.reach() {
            None => quote!(()),
            Some(Reach::Call) => {
                preparation.bind(attributes, &held, empty);
                quote!(&#held)
            }
            Some(Reach::HiddenLifetime) => {
                preparation.bind(attributes, &held, empty);
                let result = result_type(&self.item.sig).map(|ty| self.substitution.apply(ty));
                quote!({
                    use #library::{No as _};
                    #library::Check::<fn(&()) -> #result>::holder(&#held)
                })
            }
            Some(Reach::Iterator) => preparation.lend(attributes, &held, &empty, &library),
            Some(Reach::Receiver) => quote!(&__wrapper0.__held),
        }
    }

    /// The call of the structure's method. Its type arguments are given, since some may not be inferred from the others.
    fn call(&self, arguments: &[TokenStream]) -> TokenStream {
        let signature = &self.item.sig;
        let generics = signature.generics.params.iter().filter_map(|parameter| match parameter {
            GenericParam::Type(parameter) if self.borrowed_forms.contains(&parameter.ident) => {
                Some(self.substitution.interned().into_token_stream())
            }
            GenericParam::Type(parameter) if self.converted.contains(&parameter.ident) => Some(quote!(_)),
            GenericParam::Type(parameter) => Some(parameter.ident.to_token_stream()),
            GenericParam::Const(parameter) => Some(parameter.ident.to_token_stream()),
            GenericParam::Lifetime(_) => None,
        });
        let structure = self.substitution.structure();
        let name = generated(&signature.ident);
        let mut call = quote!(<#structure>::#name::<#(#generics),*>(#(#arguments),*));
        if matches!(signature.safety, Safety::Unsafe(_)) {
            call = quote!((unsafe { #call }));
        }
        if signature.asyncness.is_some() { quote!(#call.await) } else { call }
    }

    fn convert_result(&self, call: &TokenStream, loans: &[TokenStream]) -> TokenStream {
        let Some(result) = &self.result else { return call.clone() };
        if self.is_builder {
            return match result.outer {
                Type::Reference(_) => quote!(let _ = #call; __wrapper0),
                _ => quote!(#call.map(|_| ()).map(|()| __wrapper0 as _)),
            };
        }
        let is_lazy = result.parts.iter().any(|part| matches!(part, Part::OpaqueIterator));
        let wrap = match (result.has_structure(), is_lazy) {
            (false, _) => quote!(()),
            (true, false) => wrap_with(&quote!(__interner)),
            (true, true) => {
                let wrap = wrap_with(&quote!(&__interner));
                quote!({
                    let __interner = ::core::clone::Clone::clone(__interner);
                    move #wrap
                })
            }
        };
        let library = self.substitution.library();
        let context = quote!(#library::Context { keys: (#(#loans,)*), structures: #wrap });
        result.convert(call, &context, &self.substitution)
    }
}
