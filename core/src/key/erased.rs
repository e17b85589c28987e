//! A query without its type, for the comparison of two nested probes.

#![allow(unsafe_code)]

use std::any::TypeId;
use std::borrow::Borrow;
use std::cmp::Ordering;
use std::marker::PhantomData;

use super::{Form, LexKey, form, same_type};

/// Evidence that keys of type `K` are borrowed as some type by std's own impl of `Borrow`, which keeps their lifetimes.
/// Other crates cannot make one.
pub struct Pointee<K: ?Sized>(TypeId, PhantomData<fn(&K) -> &K>);

impl<K: ?Sized> Pointee<K> {
    pub(super) fn of<Q: ?Sized>() -> Self
    where
        K: Borrow<Q>,
    {
        Self(typeid::of::<Q>(), PhantomData)
    }
}

/// A query for one map, without its type, so that it can be compared with another query for the same map.
#[derive(Clone, Copy)]
pub(crate) struct ErasedKey<'a> {
    type_id: TypeId,
    form: ErasedForm<'a>,
}

#[derive(Clone, Copy)]
enum ErasedForm<'a> {
    Digits(&'a [u8]),
    /// The address of a `&'a Q`, and the `Ord` of `Q` for two such addresses.
    Reference(*const (), unsafe fn(*const (), *const ()) -> Ordering),
}

impl<'a> ErasedKey<'a> {
    /// Erases `query`, which has `digits`. It fails for a type that could differ from one query to the next in a
    /// lifetime that the keys `K` do not have, since a `TypeId` does not tell lifetimes apart.
    pub fn new<K: LexKey, Q: LexKey + ?Sized>(query: &'a &'a Q, digits: &'a [u8]) -> Option<Self> {
        unsafe fn compare<Q: Ord + ?Sized>(a: *const (), b: *const ()) -> Ordering {
            // SAFETY: The caller gives two addresses of a `&Q`.
            unsafe { (*a.cast::<&Q>()).cmp(*b.cast::<&Q>()) }
        }
        let type_id = typeid::of::<Q>();
        let is_part_of_key = same_type::<K, Q>() || K::__pointee().is_some_and(|pointee| pointee.0 == type_id);
        let form = match form::<Q>() {
            Form::Encoded | Form::Flat => ErasedForm::Digits(digits),
            _ => is_part_of_key.then_some(ErasedForm::Reference(std::ptr::from_ref(query).cast(), compare::<Q>))?,
        };
        Some(Self { type_id, form })
    }

    /// The order of two queries, if they are of one type.
    ///
    /// # Safety
    ///
    /// Both must be queries for the same map.
    pub unsafe fn compare(self, other: Self) -> Option<Ordering> {
        match (self.form, other.form) {
            _ if self.type_id != other.type_id => None,
            (ErasedForm::Digits(a), ErasedForm::Digits(b)) => Some(a.cmp(b)),
            // SAFETY: Both are borrowed for 'a. Their types are the same but for lifetimes, which are those of one
            // map's keys, seen through two shared borrows. So they differ only where `Q` is covariant, and a comparison
            // of shared references cannot store either in the other.
            (ErasedForm::Reference(a, compare), ErasedForm::Reference(b, _)) => Some(unsafe { compare(a, b) }),
            _ => None,
        }
    }
}
