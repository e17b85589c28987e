//! The link from `Proxy::cmp` to the collection that is calling its structure.
//!
//! A proxy holds no reference, so a leaked one cannot dangle. The price is one borrowed pointer in a
//! thread-local, which safe Rust cannot express: the alternative is to put every list behind a
//! reference count and a lock.

#![allow(unsafe_code)]

use std::cell::Cell;
use std::cmp::Ordering;
use std::ptr::NonNull;

use super::Proxy;

/// Answers comparisons between proxies.
pub trait Oracle {
    /// The order of the keys that `a` and `b` stand for.
    fn compare(&self, a: &Proxy, b: &Proxy) -> Ordering;
}

thread_local! {
    static CURRENT: Cell<Option<NonNull<dyn Oracle>>> = const { Cell::new(None) };
}

/// Runs `work` with `oracle` answering this thread's comparisons. Scopes nest.
#[inline]
pub(super) fn enter<R>(oracle: &dyn Oracle, work: impl FnOnce() -> R) -> R {
    struct Restore(Option<NonNull<dyn Oracle>>);

    impl Drop for Restore {
        #[inline]
        fn drop(&mut self) {
            CURRENT.set(self.0);
        }
    }

    // SAFETY: Only the trait object's lifetime bound changes, and the pointer is not used past it:
    // `Restore` takes it out of `CURRENT` when this call returns or unwinds, and cannot be leaked.
    let erased = unsafe { std::mem::transmute::<NonNull<dyn Oracle + '_>, NonNull<dyn Oracle>>(oracle.into()) };
    let _restore = Restore(CURRENT.replace(Some(erased)));
    work()
}

/// Asks the innermost scope's oracle.
#[inline]
pub(super) fn compare(a: &Proxy, b: &Proxy) -> Ordering {
    let oracle = CURRENT.get().expect(
        "a Proxy was compared outside its collection's scope: it was kept past the call, or sent to another thread",
    );
    // SAFETY: A pointer is in `CURRENT` only while the `enter` call that borrows its target is on
    // this thread's stack, below this frame. That borrow is shared, as this one is.
    unsafe { oracle.as_ref() }.compare(a, b)
}
