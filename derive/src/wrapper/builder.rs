//! Finds the methods that return their receiver, so that calls can be chained.
//!
//! A `&Self` in a result may also be a subtree, which is in no wrapper. Only the method's body tells the two apart.

use syn::visit::{self, Visit};
use syn::{
    Block, Expr, ExprClosure, ExprReturn, GenericArgument, Ident, ImplItem, ImplItemFn, Item, ItemImpl, Path,
    PathArguments, Stmt, Type, TypeReference, parse_quote,
};

use super::shape::Shape;
use super::substitution::Substitution;
use crate::syntax::mentions::Mentions;
use crate::syntax::types::{last_word, type_arguments, unwrapped};

/// The methods of `block` whose every result is `self`, an `Ok` or a `Some` of it, or a failure.
pub fn builders(block: &ItemImpl) -> Vec<Ident> {
    let methods =
        block.items.iter().filter_map(|item| if let ImplItem::Fn(method) = item { Some(method) } else { None });
    let methods = Vec::from_iter(methods);
    let mut builders = Vec::new();
    // A builder may end with a call of another one.
    loop {
        let is_new = |method: &&&ImplItemFn| !builders.contains(&method.sig.ident) && is_builder(method, &builders);
        match methods.iter().find(is_new) {
            Some(method) => builders.push(method.sig.ident.clone()),
            None => return builders,
        }
    }
}

fn is_builder(method: &ImplItemFn, builders: &[Ident]) -> bool {
    let mut returns = Returns { builders, are_all_self: true };
    returns.visit_block(&method.block);
    returns.are_all_self && returns.ends_with_self(&method.block)
}

struct Returns<'a> {
    builders: &'a [Ident],
    are_all_self: bool,
}

impl Returns<'_> {
    fn ends_with_self(&self, block: &Block) -> bool {
        matches!(block.stmts.last(), Some(Stmt::Expr(last, _)) if self.is_self(last))
    }

    fn is_self(&self, expression: &Expr) -> bool {
        match expression {
            Expr::Path(path) => path.path.is_ident("self") || last_word(&path.path) == "None",
            Expr::Call(call) => match &*call.func {
                Expr::Path(variant) if last_word(&variant.path) == "Err" => true,
                Expr::Path(variant) if ["Ok", "Some"].contains(&last_word(&variant.path).as_str()) => {
                    call.args.iter().all(|argument| self.is_self(argument))
                }
                _ => false,
            },
            Expr::MethodCall(call) => self.builders.contains(&call.method) && self.is_self(&call.receiver),
            Expr::If(choice) => {
                let otherwise = choice.else_branch.as_ref();
                self.ends_with_self(&choice.then_branch) && otherwise.is_some_and(|(_, other)| self.is_self(other))
            }
            Expr::Match(choice) => choice.arms.iter().all(|arm| self.is_self(&arm.body)),
            Expr::Block(block) => self.ends_with_self(&block.block),
            Expr::Return(_) => true,
            _ => false,
        }
    }
}

impl Visit<'_> for Returns<'_> {
    fn visit_expr_return(&mut self, exit: &ExprReturn) {
        self.are_all_self &= exit.expr.as_ref().is_some_and(|value| self.is_self(value));
        visit::visit_expr_return(self, exit);
    }

    fn visit_expr_closure(&mut self, _: &ExprClosure) {}

    fn visit_item(&mut self, _: &Item) {}
}

/// The result of a builder, if it is a reference like its `receiver`, alone or first in an `Option` or a `Result`.
pub fn as_receiver(ty: &Type, receiver: &TypeReference, substitution: &Substitution) -> Option<Shape> {
    let is_receiver = |ty: &Type| match unwrapped(ty) {
        Type::Reference(reference) => {
            substitution.is_self(&reference.elem) && reference.mutability.is_some() <= receiver.mutability.is_some()
        }
        _ => false,
    };
    let mut outer = substitution.apply(ty);
    let place = match (unwrapped(ty), &mut outer) {
        _ if !substitution.is_plain => return None,
        (_, outer) if is_receiver(ty) => outer,
        (Type::Path(written), Type::Path(outer))
            if ["Option", "Result"].contains(&last_word(&written.path).as_str()) =>
        {
            let mut arguments = type_arguments(&written.path);
            let holds_receiver = arguments.next().is_some_and(is_receiver);
            let error_borrows = Mentions::in_types(arguments).has_elided_lifetime;
            if !holds_receiver || error_borrows {
                return None;
            }
            first_type_mut(&mut outer.path)?
        }
        _ => return None,
    };
    let Type::Reference(reference) = place else { return None };
    *reference.elem = parse_quote!(Self);
    Some(Shape { outer, ..Shape::same(ty, substitution) })
}

fn first_type_mut(path: &mut Path) -> Option<&mut Type> {
    let PathArguments::AngleBracketed(brackets) = &mut path.segments.last_mut()?.arguments else { return None };
    if let GenericArgument::Type(ty) = brackets.args.first_mut()? { Some(ty) } else { None }
}
