//! A query without its type, for the comparison of two nested probes.
//!
//! Two calls of `with_probe` share no type, so only their `TypeId`s can say that their queries have the same one. A
//! `TypeId` ignores lifetimes. An `Ord` that was given two values whose lifetimes differ could store the shorter borrow
//! in the longer. So `Ord` is called only where there is [evidence](NoLifetime) that no such lifetime exists.

#![allow(unsafe_code)]

use std::any::{TypeId, type_name};
use std::cmp::Ordering;
use std::marker::PhantomData;

use super::{Form, LexKey, form};

/// Evidence that the `Ord` of `K` gives the user's code only values whose types have no lifetime.
///
/// Other crates cannot make one, and it is invariant, so it cannot be passed off as that of another type.
pub struct NoLifetime<K: ?Sized>(PhantomData<fn(&K) -> &K>);

// These two hide a lifetime, and have no other reason for their names not to be bare paths.
struct Borrowing<'a>(PhantomData<&'a ()>);
struct ByDefault<T = &'static ()>(PhantomData<T>);

impl<K: Ord + ?Sized> NoLifetime<K> {
    /// The evidence for a type that has no generic argument at all, such as `app::Version`.
    ///
    /// Only the name of a type can show that. Older compilers leave lifetimes out of names, so two types that have one
    /// are tried first. With such a compiler there is never any evidence.
    pub(super) fn by_name() -> Option<Self> {
        let is_bare_path = |name: &str| name.chars().all(|letter| letter.is_alphanumeric() || "_:".contains(letter));
        let names_show_lifetimes =
            !is_bare_path(type_name::<Borrowing<'_>>()) && !is_bare_path(type_name::<ByDefault>());
        (names_show_lifetimes && is_bare_path(type_name::<K>())).then_some(Self(PhantomData))
    }
}

impl<K: ?Sized> NoLifetime<K> {
    /// The evidence for `Whole`, whose `Ord` must do nothing but pass its parts on to theirs. This is one of those.
    pub(super) fn for_whole<Whole: ?Sized>(self) -> NoLifetime<Whole> {
        NoLifetime(PhantomData)
    }
}

/// A query without its type.
#[derive(Clone, Copy)]
pub(crate) struct ErasedKey<'a> {
    type_id: TypeId,
    contents: Contents<'a>,
}

#[derive(Clone, Copy)]
enum Contents<'a> {
    Digits(&'a [u8]),
    /// The address of a `&'a Q`, and [`compare_as`] for that `Q`.
    Reference(*const (), unsafe fn(*const (), *const ()) -> Option<Ordering>),
}

/// The order of two queries, if there is evidence that the `Ord` of `Q` may be given both.
///
/// # Safety
///
/// Each address must be that of a live reference, to a type that is `Q` but for lifetimes.
unsafe fn compare_as<Q: LexKey + ?Sized>(a: *const (), b: *const ()) -> Option<Ordering> {
    Q::__no_lifetime()?;
    // SAFETY: By the evidence, the two types differ at most in the lifetimes of shared references that std's own `Ord`
    // only follows. Those outlive this call, and nothing keeps them.
    Some(unsafe { (*a.cast::<&Q>()).cmp(*b.cast::<&Q>()) })
}

impl<'a> ErasedKey<'a> {
    /// Erases `query`, which has `digits`.
    pub fn new<Q: LexKey + ?Sized>(query: &'a &'a Q, digits: &'a [u8]) -> Self {
        let contents = match form::<Q>() {
            Form::Encoded | Form::Flat => Contents::Digits(digits),
            _ => Contents::Reference(std::ptr::from_ref(query).cast(), compare_as::<Q>),
        };
        Self { type_id: typeid::of::<Q>(), contents }
    }

    /// Whether two queries have the same type, but for lifetimes.
    pub fn has_type_of(self, other: Self) -> bool {
        self.type_id == other.type_id
    }

    /// The order of two queries, if they have one type, and that has digits or no lifetime.
    pub fn compare(self, other: Self) -> Option<Ordering> {
        match (self.contents, other.contents) {
            _ if !self.has_type_of(other) => None,
            (Contents::Digits(a), Contents::Digits(b)) => Some(a.cmp(b)),
            // SAFETY: Both references are borrowed for 'a, and their types have the same id.
            (Contents::Reference(a, compare), Contents::Reference(b, _)) => unsafe { compare(a, b) },
            _ => None,
        }
    }
}
