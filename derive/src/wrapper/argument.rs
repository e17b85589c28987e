//! What becomes of one parameter as a whole: a reference to a converted value, a new closure, or a value of some shape.

use syn::{Type, TypeReference, parse_quote};

use super::arguments::Arguments;
use super::closure::Closure;
use super::lifetimes::Reach;
use super::parameter::Parameter;
use super::shape::{Finder, Part, Shape};
use crate::syntax::types::unwrapped;

/// What becomes of one parameter.
pub struct Argument {
    pub parameter: Parameter,
    pub shape: Shape,
    /// If the shape makes an owned value of a reference: that reference, and how long the value must live.
    pub lent: Option<(TypeReference, Reach)>,
    pub closure: Option<Closure>,
}

impl Argument {
    pub fn of(parameter: Parameter, finder: &Arguments) -> Self {
        let same = Shape::same(&parameter.ty, finder.substitution);
        let mut argument = Self { parameter, shape: same, lent: None, closure: None };
        if argument.parameter.wrapper.is_some() {
            return argument;
        }
        let ty = argument.parameter.ty.clone();
        if let Type::Reference(reference) = unwrapped(&ty)
            && let Some(reach) = finder.lifetimes.reach(reference)
            && let Some(mut shape) = argument.referent(reference, reach, finder)
        {
            let TypeReference { lifetime, mutability, .. } = reference;
            let target = &shape.outer;
            shape.outer = if let Type::ImplTrait(_) | Type::TraitObject(_) = target {
                parse_quote!(&#lifetime #mutability (#target))
            } else {
                parse_quote!(&#lifetime #mutability #target)
            };
            let lent = (reach != Reach::Receiver).then(|| (reference.clone(), reach));
            return Self { shape, lent, ..argument };
        }
        match Closure::of(&ty, finder) {
            Some((closure, shape)) => Self { shape, closure: Some(closure), ..argument },
            None => Self { shape: finder.shape(&ty), ..argument },
        }
    }

    /// The shape of what `reference` leads to, if the wrapper can keep its converted form as long as it must.
    fn referent(&mut self, reference: &TypeReference, reach: Reach, finder: &Arguments) -> Option<Shape> {
        let ty = &*reference.elem;
        if reach == Reach::Call
            && let Some((closure, shape)) = Closure::of(ty, finder)
        {
            self.closure = Some(closure);
            return Some(shape);
        }
        match reach {
            Reach::Call | Reach::Iterator if reference.mutability.is_none() => finder.referent(ty, false),
            Reach::Call => finder.iterator(&finder.bounded(ty).filter(|iterator| finder.is_lazy(iterator))?),
            Reach::Receiver if reference.mutability.is_none() => finder.held_referent(ty),
            // A result that cannot name the key cannot borrow a range or a slice of keys.
            Reach::HiddenLifetime
                if reference.mutability.is_none() && !finder.in_result.has(&finder.substitution.key) =>
            {
                finder.referent(ty, false).filter(|shape| !matches!(shape.parts[..], [Part::Query { .. }]))
            }
            _ => None,
        }
    }

    pub fn has_loan(&self) -> bool {
        self.shape.reach() == Some(Reach::Iterator) || matches!(self.lent, Some((_, Reach::Iterator)))
    }
}
