//! Where the keys are in a type, and the shapes that are made of others.

use proc_macro2::{Span, TokenStream};
use quote::{format_ident, quote};
use syn::{
    GenericArgument, Ident, Lifetime, Path, PathArguments, Type, TypeArray, TypeTuple, WherePredicate, parse_quote,
};

use super::lifetimes::Reach;
use super::substitution::Substitution;
use crate::syntax::mentions::Mentions;
use crate::syntax::types::{generic_arguments, last_word, type_arguments, unwrapped, without_arguments};

/// The types of std that hold values of one type, each with its module.
const CONTAINERS: [(&str, &str); 9] = [
    ("Option", "option"),
    ("Vec", "vec"),
    ("Box", "boxed"),
    ("Bound", "ops"),
    ("Range", "ops"),
    ("RangeInclusive", "ops"),
    ("RangeFrom", "ops"),
    ("RangeTo", "ops"),
    ("RangeToInclusive", "ops"),
];

/// The longest tuple that the library has a shape for.
const LONGEST_TUPLE: usize = 12;

/// How the wrapper converts a value of one type.
#[derive(Clone)]
pub struct Shape {
    /// The type in the wrapper's signature.
    pub outer: Type,
    /// The type that implements the library's `Shape` for it.
    pub marker: TokenStream,
    /// What the shape is made of.
    pub parts: Vec<Part>,
    /// What the conversion needs of the generic parameters.
    pub predicates: Vec<WherePredicate>,
    /// A constant, if the type is a shape only when that holds.
    pub condition: Option<TokenStream>,
}

#[derive(Clone)]
pub enum Part {
    /// A type that is passed on as it is.
    Same(Type),
    /// `K`, or the `&K` of a result.
    Key,
    /// A reference to the key, or to a borrowed form of it, that is interned.
    Query {
        form: Ident,
        /// Absent if the structure gets an interned key, and not a reference that must be held somewhere.
        reach: Option<Reach>,
        /// Whether a caller may leave it out, as with `None`, and so leave its type open.
        is_optional: bool,
    },
    /// `Self`.
    Structure,
    /// `&Self` or `&mut Self`.
    BorrowedStructure,
    /// A type parameter of the method, and what the structure gets for it, if that can be written.
    Parameter { name: Ident, inner: Option<Type> },
    /// An `impl Iterator` that gets an adapter.
    OpaqueIterator,
    /// A named result that gets an adapter.
    NamedIterator,
}

impl Shape {
    pub fn new(outer: Type, marker: TokenStream, part: Part) -> Self {
        Self { outer, marker, parts: vec![part], predicates: Vec::new(), condition: None }
    }

    pub fn same(ty: &Type, substitution: &Substitution) -> Self {
        let library = substitution.library();
        Self::new(substitution.apply(ty), quote!(#library::Same), Part::Same(ty.clone()))
    }

    pub fn structure(substitution: &Substitution) -> Self {
        let library = substitution.library();
        Self::new(parse_quote!(Self), quote!(#library::Structure), Part::Structure)
    }

    /// A shape that is made of `inner` ones.
    pub fn around(outer: Type, marker: TokenStream, inner: impl IntoIterator<Item = Self>) -> Self {
        let mut shape = Self { outer, marker, parts: Vec::new(), predicates: Vec::new(), condition: None };
        for inner in inner {
            shape.parts.extend(inner.parts);
            shape.predicates.extend(inner.predicates);
        }
        shape
    }

    #[must_use]
    pub fn needing(mut self, predicate: WherePredicate) -> Self {
        self.predicates.push(predicate);
        self
    }

    /// The shape, unless it converts nothing.
    pub fn unless_same(self) -> Option<Self> {
        (!self.is_same()).then_some(self)
    }

    pub fn is_same(&self) -> bool {
        self.parts.iter().all(|part| matches!(part, Part::Same(_)))
    }

    pub fn has_structure(&self) -> bool {
        self.parts.iter().any(|part| matches!(part, Part::Structure))
    }

    pub fn same_parts(&self) -> impl Iterator<Item = &Type> {
        self.parts.iter().filter_map(|part| if let Part::Same(ty) = part { Some(ty) } else { None })
    }

    /// How long the references inside the shape must live, if it has any.
    pub fn reach(&self) -> Option<Reach> {
        let reaches = self.parts.iter().map(|part| if let Part::Query { reach, .. } = part { *reach } else { None });
        reaches.max().flatten()
    }

    /// A call that converts `value`.
    pub fn convert(&self, value: &TokenStream, context: &TokenStream, substitution: &Substitution) -> TokenStream {
        if self.is_same() {
            return value.clone();
        }
        let library = substitution.library();
        let marker = &self.marker;
        quote!(#library::convert(::core::marker::PhantomData::<#marker>, #value, &#context))
    }
}

/// The type `yes` if the constant `condition` holds, and otherwise `no`.
pub fn choose(
    condition: &TokenStream,
    yes: &TokenStream,
    no: &TokenStream,
    substitution: &Substitution,
) -> TokenStream {
    let dslcp = &substitution.dslcp;
    quote!(#dslcp::__private::If<#condition, #yes, #no>)
}

/// A constant that asks the library's `Check` about the type `subject`. It holds if any of the `questions` does.
pub fn check(subject: &TokenStream, questions: &[&str], substitution: &Substitution) -> TokenStream {
    let library = substitution.library();
    let questions = questions.iter().map(|question| format_ident!("{question}"));
    quote!({
        use #library::{No as _};
        #(#library::Check::<fn(&()) -> #subject>::#questions)||*
    })
}

/// Finds shapes in arguments or in results. Each way has its own leaves, and both have the types that hold others.
pub trait Finder {
    fn substitution(&self) -> &Substitution;

    /// The shape of a type that is not made of other shapes.
    fn leaf(&self, ty: &Type) -> Option<Shape>;

    /// Whether keys are converted inside the container of this `name`.
    fn enters(&self, name: &str) -> bool;

    /// The shape of a type that is nothing else.
    fn fallback(&self, ty: &Type) -> Shape {
        Shape::same(ty, self.substitution())
    }

    fn shape(&self, ty: &Type) -> Shape {
        let compound = || match unwrapped(ty) {
            Type::Tuple(tuple) => self.tuple(tuple),
            Type::Array(array) if self.substitution().is_plain => self.array(array),
            Type::Path(path) if path.qself.is_none() => {
                self.container(ty, &path.path).or_else(|| self.result(ty, &path.path))
            }
            _ => None,
        };
        self.leaf(ty).or_else(compound).unwrap_or_else(|| self.fallback(ty))
    }

    fn tuple(&self, tuple: &TypeTuple) -> Option<Shape> {
        if tuple.elems.len() > LONGEST_TUPLE {
            return None;
        }
        let fields = Vec::from_iter(tuple.elems.iter().map(|field| self.shape(field)));
        let outers = fields.iter().map(|field| &field.outer);
        let markers = fields.iter().map(|field| &field.marker);
        Shape::around(parse_quote!((#(#outers,)*)), quote!((#(#markers,)*)), fields).unless_same()
    }

    fn array(&self, array: &TypeArray) -> Option<Shape> {
        let library = self.substitution().library();
        let item = self.shape(&array.elem).unless_same()?;
        let Shape { outer, marker, .. } = &item;
        let len = &array.len;
        Some(Shape::around(parse_quote!([#outer; #len]), quote!(#library::Array<#marker>), [item]))
    }

    fn container(&self, ty: &Type, path: &Path) -> Option<Shape> {
        let substitution = self.substitution();
        let (name, _) = CONTAINERS.into_iter().find(|(name, module)| is_std(path, module, name))?;
        let item = type_arguments(path).next()?;
        let is_shape =
            if name == "Box" { substitution.is_plain && substitution.is_self(item) } else { self.enters(name) };
        if !is_shape || generic_arguments(path).count() > 1 {
            return None;
        }
        let mut item = self.shape(item).unless_same()?;
        for part in &mut item.parts {
            if let Part::Query { is_optional, .. } = part {
                *is_optional = true;
            }
        }
        let library = substitution.library();
        let container = format_ident!("{name}");
        let bare = without_arguments(path);
        let Shape { outer, marker, .. } = &item;
        let shape =
            Shape::around(parse_quote!(#bare<#outer>), quote!(#library::containers::#container<#marker>), [item]);

        // An interval tree may well have a `Range<K>` or a `Bound<K>` of its own, and only the compiler can tell.
        let questions: &[&str] = match name {
            _ if path.segments.len() > 1 => return Some(shape),
            "Range" if substitution.is_plain => &["IS_STD_RANGE", "IS_PAIR_OF_BOUNDS"],
            "Range" => &["IS_STD_RANGE"],
            "Bound" => &["IS_STD_BOUND"],
            _ => return Some(shape),
        };
        Some(self.only_if(&check(&quote!(#bare<&::core::primitive::u8>), questions, substitution), shape, ty))
    }

    /// The shape of a `Result`, or of an alias such as `io::Result`, which may leave the error out.
    fn result(&self, ty: &Type, path: &Path) -> Option<Shape> {
        let substitution = self.substitution();
        let name = last_word(path);
        let is_result = if substitution.is_plain { name.ends_with("Result") } else { name == "Result" };
        if !is_result || !self.enters("Result") {
            return None;
        }
        let arguments = Vec::from_iter(type_arguments(path).map(|argument| self.shape(argument)));
        let library = substitution.library();
        let (marker, question) = match &arguments[..] {
            [Shape { marker, .. }] => (quote!(#marker, #library::Same), "IS_RESULT_OF_ONE"),
            [Shape { marker, .. }, Shape { marker: error, .. }] => (quote!(#marker, #error), "IS_RESULT_OF_TWO"),
            _ => return None,
        };
        let outer = with_types(path, arguments.iter().map(|argument| argument.outer.clone()));
        let is_std = name == "Result" && arguments.len() == 2;
        let shape = Shape::around(parse_quote!(#outer), quote!(#library::containers::Result<#marker>), arguments);
        if is_std || !substitution.is_plain {
            return shape.unless_same();
        }
        let stand_in =
            with_stand_ins(path, [parse_quote!(&::core::primitive::u8), parse_quote!(&::core::primitive::u16)]);
        Some(self.only_if(&check(&quote!(#stand_in), &[question], substitution), shape.unless_same()?, ty))
    }

    /// `shape` if the constant `condition` holds, and otherwise the fallback for `ty`.
    fn only_if(&self, condition: &TokenStream, shape: Shape, ty: &Type) -> Shape {
        // An `impl Trait` cannot be written twice.
        if Mentions::in_types([ty]).opaque_types > 0 {
            return shape;
        }
        let Shape { outer: yes, marker, parts, mut predicates, .. } = shape;
        let otherwise = self.fallback(ty);
        let no = &otherwise.outer;
        let outer = choose(condition, &quote!(#yes), &quote!(#no), self.substitution());
        let marker = choose(condition, &marker, &otherwise.marker, self.substitution());
        predicates.extend(otherwise.predicates);
        Shape { outer: parse_quote!(#outer), marker, parts, predicates, condition: Some(condition.clone()) }
    }
}

/// Whether `path` is `name` alone, or through its module of std.
pub fn is_std(path: &Path, module: &str, name: &str) -> bool {
    let names = Vec::from_iter(path.segments.iter().map(|segment| &segment.ident));
    match names[..] {
        [last] => last == name,
        [.., before, last] => last == name && (before == module || before == "collections"),
        [] => false,
    }
}

fn arguments_mut(path: &mut Path) -> Vec<&mut GenericArgument> {
    match path.segments.last_mut().map(|last| &mut last.arguments) {
        Some(PathArguments::AngleBracketed(brackets)) => brackets.args.iter_mut().collect(),
        _ => Vec::new(),
    }
}

/// `path` with other `types` between its angle brackets.
fn with_types(path: &Path, types: impl IntoIterator<Item = Type>) -> Path {
    let mut path = path.clone();
    let places = arguments_mut(&mut path).into_iter().filter(|argument| matches!(argument, GenericArgument::Type(_)));
    for (place, ty) in places.zip(types) {
        *place = GenericArgument::Type(ty);
    }
    path
}

/// `path` as a [`check`] can name it: with `stand_ins` for its types, and with its lifetimes left out.
pub fn with_stand_ins(path: &Path, stand_ins: impl IntoIterator<Item = Type>) -> Path {
    let mut path = with_types(path, stand_ins);
    for argument in arguments_mut(&mut path) {
        if let GenericArgument::Lifetime(lifetime) = argument {
            *lifetime = Lifetime::new("'_", Span::call_site());
        }
    }
    path
}
