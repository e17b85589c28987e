//! Finds the shape of an argument.

use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::visit_mut::{self, VisitMut};
use syn::{Generics, Ident, Lifetime, PredicateType, Type, TypeParamBound, TypeReference, WherePredicate, parse_quote};

use super::lifetimes::{Lifetimes, Reach};
use super::shape::{Finder, Part, Shape, choose};
use super::substitution::Substitution;
use crate::syntax::bounds::{Bounds, bounds_on, is_among, is_iterator, type_predicates, types_in_all};
use crate::syntax::mentions::Mentions;
use crate::syntax::types::{is_named, spelling, unwrapped};

/// The traits that a converted value has if its parts have them.
const STRUCTURAL_TRAITS: &[&str] = &["Clone", "Debug", "Send", "Sync", "Sized"];

/// Finds shapes, given which of the method's type parameters and lifetimes may still be converted.
#[derive(Clone)]
pub struct Arguments<'a> {
    pub substitution: &'a Substitution,
    pub generics: &'a Generics,
    pub lifetimes: Lifetimes,
    /// The method's type parameters for which the structure gets other types than the wrapper does.
    pub converted: Vec<Ident>,
    /// The method's type parameters `Q` with `K: Borrow<Q>`.
    pub borrowed_forms: Vec<Ident>,
    /// What the wrapper takes a reference to for a `&K`.
    pub query_type: TokenStream,
    pub in_result: &'a Mentions,
}

/// A type that is known by its bounds: an `impl Trait`, a `dyn Trait`, or a converted type parameter.
pub struct Bounded {
    ty: Type,
    pub bounds: Bounds,
    /// The type parameter, if it is one.
    pub parameter: Option<Ident>,
}

impl Finder for Arguments<'_> {
    fn substitution(&self) -> &Substitution {
        self.substitution
    }

    fn enters(&self, name: &str) -> bool {
        name != "Result"
    }

    fn leaf(&self, ty: &Type) -> Option<Shape> {
        let library = self.substitution.library();
        let is_plain = self.substitution.is_plain;
        match unwrapped(ty) {
            _ if is_named(ty, &self.substitution.key) => {
                Some(Shape::new(ty.clone(), quote!(#library::Intern), Part::Key))
            }
            _ if is_plain && self.substitution.is_self(ty) => Some(Shape::structure(self.substitution)),
            Type::Reference(TypeReference { lifetime, mutability, elem, .. })
                if is_plain && self.substitution.is_self(elem) =>
            {
                let outer = parse_quote!(&#lifetime #mutability Self);
                Some(Shape::new(outer, quote!(#library::Dereference), Part::BorrowedStructure))
            }
            Type::Reference(reference) => self.held_query(reference),
            _ => {
                let bounded = self.bounded(ty)?;
                let by_reference = || {
                    let mut shape = self.lender(&bounded)?;
                    let marker = &shape.marker;
                    shape.marker = quote!(#library::ByReference<#marker>);
                    Some(shape)
                };
                self.iterator(&bounded).or_else(|| self.conversion(&bounded)).or_else(by_reference)
            }
        }
    }
}

impl Arguments<'_> {
    /// The name of `ty`, if that is the key or a borrowed form of it.
    fn form(&self, ty: &Type) -> Option<&Ident> {
        let forms = self.borrowed_forms.iter().filter(|form| self.converted.contains(form));
        forms.chain([&self.substitution.key]).find(|form| is_named(ty, *form))
    }

    /// A query of the type `form`. Its outer type is that of what the reference leads to.
    fn query(&self, form: &Ident, marker: TokenStream, reach: Option<Reach>) -> Shape {
        let Substitution { key, is_plain, .. } = self.substitution;
        let library = self.substitution.library();
        let part = Part::Query { form: form.clone(), reach, is_optional: false };
        if form != key {
            return Shape::new(parse_quote!(#form), marker, part);
        }
        let query_type = &self.query_type;
        let shape = Shape::new(parse_quote!(#query_type), marker, part);
        if *is_plain { shape.needing(parse_quote!(#key: #library::Query<#key>)) } else { shape }
    }

    /// The shape of a query that the structure gets a reference to, which something must hold.
    fn held_query(&self, reference: &TypeReference) -> Option<Shape> {
        let library = self.substitution.library();
        let form = self.form(&reference.elem)?;
        let reach = self.lifetimes.reach(reference)?;
        if reference.mutability.is_some() {
            return None;
        }
        // What the wrapper holds is listed, so that a query which comes again is held only once.
        let is_kept = reach == Reach::Receiver;
        let mut shape = self.query(form, quote!(#library::Hold<#is_kept>), Some(reach));
        let lifetime = &reference.lifetime;
        let target = &shape.outer;
        shape.outer = parse_quote!(&#lifetime #target);
        Some(shape)
    }

    /// The shape that makes an owned value of a `&ty`. Its outer type is that of `ty`.
    ///
    /// A query that `is_kept` is listed at once. That suits the ends of a range, which a structure may store.
    pub fn referent(&self, ty: &Type, is_kept: bool) -> Option<Shape> {
        let library = self.substitution.library();
        if let Some(form) = self.form(ty) {
            return Some(self.query(form, quote!(#library::InternQuery<#is_kept>), None));
        }
        if !self.substitution.is_plain {
            return None;
        }
        if let Some(shape) = self.bounded(ty).and_then(|bounded| self.lender(&bounded)) {
            return Some(shape);
        }
        if Mentions::in_types([ty]).opaque_types > 0 {
            return None;
        }
        let shape = match unwrapped(ty) {
            Type::Slice(slice) => {
                let item = self.shape(&slice.elem);
                let Shape { outer, marker, .. } = &item;
                let clone = self.is_clone(outer);
                Shape::around(parse_quote!([#outer]), quote!(#library::containers::Vec<#marker>), [item]).needing(clone)
            }
            _ => {
                let shape = self.shape(ty);
                let outer = &shape.outer;
                let cloned = self.if_shape(&shape, quote!(#outer), quote!(()));
                let clone = self.is_clone(&parse_quote!(#cloned));
                shape.needing(clone)
            }
        };
        let mut shape = shape.unless_same()?;
        let marker = &shape.marker;
        shape.marker = self.if_shape(&shape, quote!(#library::Cloned<#marker>), quote!(#library::Same));
        Some(shape)
    }

    /// As [`referent`](Self::referent), for a range or a slice that the wrapper must hold, and gives a reference to.
    pub fn held_referent(&self, ty: &Type) -> Option<Shape> {
        let library = self.substitution.library();
        let key = &self.substitution.key;
        if self.form(ty).is_some() {
            return None;
        }
        let mut shape = self.referent(ty, true)?;
        let is_key = |part: &Part| matches!(part, Part::Key | Part::Query { reach: None, .. } | Part::Parameter { .. });
        if !shape.parts.iter().all(is_key) {
            return None;
        }
        if !Mentions::in_types([ty]).names().any(|name| self.converted.contains(name)) && self.bounded(ty).is_none() {
            let inner = self.substitution.apply(ty);
            let interned = self.substitution.interned();
            let held = self.if_shape(&shape, quote!(#inner), quote!(#interned));
            shape.predicates.push(parse_quote!(#held: #library::Identity));
        }
        let marker = &shape.marker;
        shape.marker = self.if_shape(&shape, quote!(#library::HoldCompound<#marker>), quote!(#library::Same));
        shape.parts.push(Part::Query { form: key.clone(), reach: Some(Reach::Receiver), is_optional: false });
        Some(shape.needing(parse_quote!(#key: ::core::marker::Send + ::core::marker::Sync + 'static)))
    }

    fn if_shape(&self, shape: &Shape, yes: TokenStream, no: TokenStream) -> TokenStream {
        match &shape.condition {
            Some(condition) => choose(condition, &yes, &no, self.substitution),
            None => yes,
        }
    }

    /// `ty: Clone`, in a form that may have elided lifetimes, and that fails only where the method is called.
    fn is_clone(&self, ty: &Type) -> WherePredicate {
        let mut ty = ty.clone();
        NameElided.visit_type_mut(&mut ty);
        parse_quote!(for<'__any> #ty: ::core::clone::Clone)
    }

    pub fn bounded(&self, ty: &Type) -> Option<Bounded> {
        let (bounds, parameter) = match unwrapped(ty) {
            _ if !self.substitution.is_plain => return None,
            Type::ImplTrait(opaque) => (opaque.bounds.clone(), None),
            Type::TraitObject(object) => (object.bounds.clone(), None),
            Type::Path(path) if path.qself.is_none() => {
                let first = &path.path.segments.first()?.ident;
                let parameter = self.converted.iter().find(|name| *name == first)?;
                (bounds_on(self.generics, ty), is_named(ty, parameter).then(|| parameter.clone()))
            }
            _ => return None,
        };
        Some(Bounded { ty: unwrapped(ty).clone(), bounds, parameter })
    }

    /// The finder for the types in the bounds of `bounded`. It does not go round, as for `T: Into<Option<T>>`.
    pub fn inside(&self, bounded: &Bounded) -> Self {
        let mut inside = self.clone();
        let own_name = bounded.parameter.as_ref();
        inside.converted.retain(|name| Some(name) != own_name);
        inside
    }

    /// The shape of an `impl Into<T>`.
    fn conversion(&self, bounded: &Bounded) -> Option<Shape> {
        let library = self.substitution.library();
        let is_into = |bound: &TypeParamBound| is_among(bound, &["Into"]);
        let target = bounded.only_type_in(is_into)?;
        let shape = self.inside(bounded).shape(&target).unless_same()?;
        let Shape { outer, marker, .. } = &shape;
        let marker = quote!(#library::Converted<#outer, #marker>);
        bounded.around(shape, is_into, marker, Some(target), self.substitution)
    }

    /// The shape of a reference to an `impl RangeBounds<T>` or an `impl Borrow<T>`.
    fn lender(&self, bounded: &Bounded) -> Option<Shape> {
        let library = self.substitution.library();
        let is_lender = |bound: &TypeParamBound| is_among(bound, &["RangeBounds", "Borrow"]);
        let is_range = bounded.bounds.iter().any(|bound| is_among(bound, &["RangeBounds"]));
        let target = bounded.only_type_in(is_lender).filter(|target| !matches!(target, Type::Slice(_)))?;
        let shape = self.inside(bounded).referent(&target, is_range)?;
        let Shape { outer, marker, .. } = &shape;
        let (marker, inner) = if is_range {
            let bound = quote!(#library::containers::Bound<#target>);
            (quote!(#library::Bounds<#outer, #marker>), parse_quote!((#bound, #bound)))
        } else {
            (quote!(#library::Borrowed<#outer, #marker>), target)
        };
        bounded.around(shape, is_lender, marker, Some(inner), self.substitution)
    }

    /// Whether the structure can be given an adapter that borrows the interner, and has only iterator traits.
    pub fn is_lazy(&self, bounded: &Bounded) -> bool {
        let is_in_result = bounded.parameter.as_ref().is_some_and(|name| self.in_result.has(name));
        let has_other_bounds = !bounded.bounds.iter().all(|bound| is_iterator(bound) || is_among(bound, &["Sized"]));
        let has_member_bounds = !self.member_predicates(bounded).is_empty();
        !is_in_result && !has_other_bounds && !has_member_bounds && self.in_result.opaque_types == 0
    }

    /// The bounds on the members of an iterator `I` other than `I::Item`, such as `I::IntoIter: ExactSizeIterator`.
    fn member_predicates(&self, bounded: &Bounded) -> Vec<PredicateType> {
        let Some(name) = &bounded.parameter else { return Vec::new() };
        let item = spelling(&parse_quote!(#name::Item));
        let mut predicates = type_predicates(self.generics);
        predicates
            .retain(|on| Mentions::in_types([&on.bounded_ty]).has_member_of(name) && spelling(&on.bounded_ty) != item);
        predicates
    }

    pub fn iterator(&self, bounded: &Bounded) -> Option<Shape> {
        let library = self.substitution.library();
        if !bounded.bounds.iter().any(is_iterator) {
            return None;
        }
        let written = types_in_all(&mut bounded.bounds.clone(), is_iterator).pop().cloned();
        let mut item = match (&written, &bounded.parameter) {
            (Some(item), _) => self.inside(bounded).shape(item),
            (None, Some(name)) => self.leaf(&parse_quote!(#name::Item))?,
            (None, None) => return None,
        };
        for on_member in self.member_predicates(bounded) {
            item.require(&on_member.bounds, is_iterator, self.substitution)?;
            item.predicates.push(WherePredicate::Type(on_member));
        }
        let marker = &item.marker;
        let marker =
            if self.is_lazy(bounded) { quote!(#library::Each<#marker>) } else { quote!(#library::Collected<#marker>) };
        let inner = written.map(|item| parse_quote!(#library::containers::IntoIter<#item>));
        bounded.around(item.unless_same()?, is_iterator, marker, inner, self.substitution)
    }
}

impl Bounded {
    /// The one type in the brackets of the `chosen` bounds.
    fn only_type_in(&self, chosen: impl Fn(&TypeParamBound) -> bool) -> Option<Type> {
        let mut bounds = self.bounds.clone();
        let types = types_in_all(&mut bounds, chosen);
        if let [only] = &types[..] { Some((**only).clone()) } else { None }
    }

    /// The shape of this type, whose `chosen` bounds have a type of the shape `item` in their brackets.
    fn around(
        &self,
        mut item: Shape,
        chosen: impl Fn(&TypeParamBound) -> bool + Copy,
        marker: TokenStream,
        inner: Option<Type>,
        substitution: &Substitution,
    ) -> Option<Shape> {
        item.require(&self.bounds, chosen, substitution)?;
        let mut bounds = self.bounds.clone();
        for ty in types_in_all(&mut bounds, chosen) {
            *ty = item.outer.clone();
        }
        Some(self.with_bounds(bounds, marker, inner, [item]))
    }

    /// The shape of this type with other `bounds`, which are made of the shapes `inside`.
    pub fn with_bounds(
        &self,
        bounds: Bounds,
        marker: TokenStream,
        inner: Option<Type>,
        inside: impl IntoIterator<Item = Shape>,
    ) -> Shape {
        let mut shape = Shape::around(self.ty.clone(), marker, inside);
        match &mut shape.outer {
            Type::ImplTrait(opaque) => opaque.bounds = bounds,
            Type::TraitObject(object) => object.bounds = bounds,
            subject => shape.predicates.push(parse_quote!(#subject: #bounds)),
        }
        shape.parts.extend(self.parameter.clone().map(|name| Part::Parameter { name, inner }));
        shape
    }
}

impl Shape {
    /// Makes the converted value meet those of `bounds` that are not `met` anyway. It fails for any but std's simple ones.
    fn require(
        &mut self,
        bounds: &Bounds,
        met: impl Fn(&TypeParamBound) -> bool,
        substitution: &Substitution,
    ) -> Option<()> {
        let mut parts = Vec::from_iter(self.same_parts().map(|ty| substitution.apply(ty)));
        parts.push(substitution.interned());
        if self.has_structure() {
            parts.push(substitution.structure());
        }
        for bound in bounds.iter().filter(|bound| !met(bound) && !is_among(bound, &["Sized"])) {
            let needed = match bound {
                _ if is_among(bound, &["Send", "Sync"]) => quote!(::core::marker::Send + ::core::marker::Sync),
                _ if is_among(bound, STRUCTURAL_TRAITS) => quote!(#bound),
                TypeParamBound::Lifetime(lifetime) if lifetime.ident != "_" => quote!(#bound),
                _ => return None,
            };
            self.predicates.extend(parts.iter().map(|part| -> WherePredicate { parse_quote!(#part: #needed) }));
        }
        Some(())
    }
}

/// Gives each elided lifetime the name `'__any`.
struct NameElided;

impl VisitMut for NameElided {
    fn visit_type_reference_mut(&mut self, reference: &mut TypeReference) {
        reference.lifetime.get_or_insert_with(|| parse_quote!('_));
        visit_mut::visit_type_reference_mut(self, reference);
    }

    fn visit_lifetime_mut(&mut self, lifetime: &mut Lifetime) {
        if lifetime.ident == "_" {
            *lifetime = Lifetime::new("'__any", Span::call_site());
        }
    }

    /// The constants of a check have lifetimes of their own.
    fn visit_expr_mut(&mut self, _: &mut syn::Expr) {}
}
