//! A reference count that tells the last user of a value that it is the last, while the value is still shared.
//!
//! `Arc` cannot do that: the interner's list must be able to read a key until the key has been taken out of the list.
//! An `Arc` with a second count of users inside takes 16 more bytes for each key, and two atomic operations for each
//! clone instead of one.
//!
//! ```text
//!   count = 4 × users + owners
//! ```
//!
//! A value has two *owners* at first: the [`Owner`] that [`share`] returns, and all its users together. The last user
//! to leave becomes that second owner. The value is dropped when the count reaches zero.

#![allow(unsafe_code)]

use std::marker::PhantomData;
use std::ops::Deref;
use std::ptr::NonNull;
use std::sync::Arc;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::{AcqRel, Relaxed};

const ONE_USER: usize = 4;

struct Counted<T> {
    count: AtomicUsize,
    value: T,
}

/// A pointer that has a share in the count, and so keeps the value alive.
struct Pointer<T>(NonNull<Counted<T>>, PhantomData<Arc<T>>);

// SAFETY: As with `Arc`, any thread that has a pointer may read the value, and may be the one that drops it.
unsafe impl<T: Send + Sync> Send for Pointer<T> {}
// SAFETY: A shared pointer can be cloned, and so allows no more than a sent one.
unsafe impl<T: Send + Sync> Sync for Pointer<T> {}

impl<T> Pointer<T> {
    #[inline(always)]
    fn get(&self) -> &Counted<T> {
        // SAFETY: The allocation is freed only when the count is zero, and this pointer has a share in the count.
        unsafe { self.0.as_ref() }
    }

    /// A second pointer, for which the caller has added a share to the count.
    #[inline(always)]
    fn copy(&self) -> Self {
        Self(self.0, PhantomData)
    }
}

/// Keeps a value alive, without being one of its users.
pub(super) struct Owner<T>(Pointer<T>);

/// One user of a value. It must end with [`leave`](Self::leave), or the value is leaked.
pub(super) struct User<T>(Pointer<T>);

/// Moves `value` to the heap, with one user.
pub(super) fn share<T>(value: T) -> (User<T>, Owner<T>) {
    let counted = Box::leak(Box::new(Counted { count: AtomicUsize::new(ONE_USER + 2), value }));
    let pointer = Pointer(NonNull::from(counted), PhantomData);
    (User(pointer.copy()), Owner(pointer))
}

/// Leaked clones must not make the count wrap, so the process ends first, as it does with `Arc`.
#[inline(always)]
fn check_count(count: usize) {
    if count > usize::MAX / 2 {
        std::process::abort();
    }
}

impl<T> Owner<T> {
    /// A new user, unless the last one has left.
    #[inline]
    pub fn new_user(&self) -> Option<User<T>> {
        let add_user = |count: usize| (count >= ONE_USER).then(|| count + ONE_USER);
        check_count(self.0.get().count.fetch_update(Relaxed, Relaxed, add_user).ok()?);
        Some(User(self.0.copy()))
    }
}

impl<T> User<T> {
    /// Ends this use of the value. The last user gets the ownership that all users had together.
    #[inline]
    pub fn leave(self) -> Option<Owner<T>> {
        (self.0.get().count.fetch_sub(ONE_USER, AcqRel) < 2 * ONE_USER).then(|| Owner(self.0))
    }
}

impl<T> Clone for User<T> {
    #[inline]
    fn clone(&self) -> Self {
        check_count(self.0.get().count.fetch_add(ONE_USER, Relaxed));
        Self(self.0.copy())
    }
}

impl<T> Drop for Owner<T> {
    #[inline]
    fn drop(&mut self) {
        if self.0.get().count.fetch_sub(1, AcqRel) == 1 {
            // SAFETY: The pointer is from a `Box`. The count is zero, so no other pointer is left, and `AcqRel` puts
            // all their reads before this.
            drop(unsafe { Box::from_raw(self.0.0.as_ptr()) });
        }
    }
}

impl<T> Deref for Owner<T> {
    type Target = T;

    #[inline(always)]
    fn deref(&self) -> &T {
        &self.0.get().value
    }
}

impl<T> Deref for User<T> {
    type Target = T;

    #[inline(always)]
    fn deref(&self) -> &T {
        &self.0.get().value
    }
}
