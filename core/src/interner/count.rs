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
//! An [`Owner`] keeps a value alive without using it. All users together count as one more owner, and the last of them
//! to leave becomes that owner. The last owner drops the value.

#![allow(unsafe_code)]

use std::marker::PhantomData;
use std::mem::ManuallyDrop;
use std::ops::Deref;
use std::ptr::NonNull;
use std::sync::Arc;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::{AcqRel, Acquire, Relaxed};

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
    #[inline]
    fn new(value: T, count: usize) -> Self {
        Self(NonNull::from(Box::leak(Box::new(Counted { count: count.into(), value }))), PhantomData)
    }

    #[inline(always)]
    fn get(&self) -> &Counted<T> {
        // SAFETY: The allocation is freed only by the last share in the count, and this pointer has a share.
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

/// Leaked clones must not make the count wrap, so the process ends first, as it does with `Arc`.
#[inline(always)]
fn check_count(count: usize) {
    if count > usize::MAX / 2 {
        std::process::abort();
    }
}

impl<T> Owner<T> {
    /// Moves `value` to the heap.
    #[inline]
    pub fn new(value: T) -> Self {
        Self(Pointer::new(value, 1))
    }

    /// The first user of a value that has no other pointer. This owner stays.
    #[inline]
    pub fn first_user(&mut self) -> User<T> {
        let count = &self.0.get().count;
        // With no other pointer, and this one borrowed mutably, nothing can come between the load and the store.
        assert!(count.load(Acquire) == 1, "the value has no other pointer");
        count.store(ONE_USER + 2, Relaxed);
        User(self.0.copy())
    }

    /// The value, if this is its last pointer.
    pub fn into_inner(self) -> Option<T> {
        ManuallyDrop::new(self).release().map(|counted| counted.value)
    }

    /// Gives up this pointer's share in the count. It must not be used or dropped afterwards.
    #[inline]
    fn release(&mut self) -> Option<Box<Counted<T>>> {
        let count = &self.0.get().count;
        // The only pointer need not change the count, as nothing else can read it.
        let is_last = count.load(Acquire) == 1 || count.fetch_sub(1, AcqRel) == 1;
        // SAFETY: The pointer is from a `Box`. No other pointer is left, and the acquiring load puts all their reads before
        // this. Both callers end this pointer.
        is_last.then(|| unsafe { Box::from_raw(self.0.0.as_ptr()) })
    }

    /// A new user, unless the last one has left.
    #[inline]
    pub fn new_user(&self) -> Option<User<T>> {
        let add_user = |count: usize| (count >= ONE_USER).then(|| count + ONE_USER);
        check_count(self.0.get().count.fetch_update(Relaxed, Relaxed, add_user).ok()?);
        Some(User(self.0.copy()))
    }
}

impl<T> User<T> {
    /// Moves `value` to the heap, where it has no owner but its users.
    #[inline]
    pub fn new(value: T) -> Self {
        Self(Pointer::new(value, ONE_USER + 1))
    }

    /// A new owner, unless there is one besides the users. So the owners never outgrow their part of the count.
    pub fn first_owner(&self) -> Option<Owner<T>> {
        let add_owner = |count: usize| (count % ONE_USER == 1).then(|| count + 1);
        self.0.get().count.fetch_update(Relaxed, Relaxed, add_owner).ok()?;
        Some(Owner(self.0.copy()))
    }

    /// As [`leave`](Self::leave), but a user that is not the last one stays.
    #[inline]
    pub fn leave_if_last(self) -> Result<Owner<T>, Self> {
        let remove_last = |count: usize| (count < 2 * ONE_USER).then(|| count - ONE_USER);
        match self.0.get().count.fetch_update(AcqRel, Relaxed, remove_last) {
            Ok(_) => Ok(Owner(self.0)),
            Err(_) => Err(self),
        }
    }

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
        drop(self.release());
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
