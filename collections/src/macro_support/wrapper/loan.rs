//! Interned queries that an iterator both borrows and owns.
//!
//! `fn range(&self, low: &K) -> impl Iterator<Item = &K>` may keep `low` for as long as the iterator lives. The wrapper
//! makes the interned form of `low`, so its result must own that too.

#![allow(unsafe_code)]

use std::sync::Arc;

/// A value that stays at its address until the last clone of the loan is dropped.
pub struct Loan<T>(Arc<T>);

impl<T> Loan<T> {
    #[inline]
    pub fn new(value: T) -> Self {
        Self(Arc::new(value))
    }

    /// A reference that does not borrow the loan, and has the lifetime of `_wrapper`.
    ///
    /// # Safety
    ///
    /// The reference is used only while a clone of the loan is alive.
    ///
    /// `keyed_methods` passes it only for a parameter whose lifetime has no name, to a method that borrows `self`. Nothing
    /// else in that signature can have the lifetime, except the hidden type of an `impl Trait` in the result. Each of those
    /// is an iterator of std whose items are written out. It goes into an [`Adapter`](super::Adapter) with a clone of the
    /// loan, and the caller sees no more of the adapter than its iterator traits.
    #[inline]
    pub unsafe fn lend<'a, W>(&self, _wrapper: &'a W) -> &'a T {
        // SAFETY: An `Arc` never moves or changes its value, and the caller keeps a clone of it alive.
        unsafe { &*Arc::as_ptr(&self.0) }
    }
}

impl<T> Clone for Loan<T> {
    fn clone(&self) -> Self {
        Self(Arc::clone(&self.0))
    }
}
