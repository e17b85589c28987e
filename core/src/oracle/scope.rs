//! The link from `Proxy::cmp` to the collection that is calling its structure.
//!
//! A proxy holds no reference, so a leaked one cannot dangle. The price is one borrowed pointer in a
//! thread-local, which safe Rust cannot express: the alternative is to put every list behind a
//! reference count and a lock.
//!
//! A *scope* is a call during which that pointer is set, or is in use. On one stack, scopes end in
//! the reverse order of their starts. Stackful coroutines share a thread and need not, so each scope
//! checks that it is the innermost when it ends.

#![allow(unsafe_code)]

use std::cell::Cell;
use std::cmp::Ordering;
use std::io::Write;
use std::ptr::NonNull;

use super::Proxy;

/// Answers comparisons between proxies.
pub trait Oracle {
    /// The id of the entry that `proxy` stands for. Panics if there is none.
    fn id(&self, proxy: &Proxy) -> u32;

    /// The order of the keys that `a` and `b` stand for.
    fn compare(&self, a: &Proxy, b: &Proxy) -> Ordering;
}

thread_local! {
    static CURRENT: Cell<Option<NonNull<dyn Oracle>>> = const { Cell::new(None) };
    /// The number of open scopes.
    static DEPTH: Cell<usize> = const { Cell::new(0) };
}

/// An open scope, with the number of those around it.
struct Scope(usize);

impl Scope {
    #[inline(always)]
    fn open() -> Self {
        Self(DEPTH.replace(DEPTH.get() + 1))
    }
}

impl Drop for Scope {
    #[inline(always)]
    fn drop(&mut self) {
        if DEPTH.replace(self.0) != self.0 + 1 {
            crossed();
        }
    }
}

/// A panic would not do: unwinding frees what the suspended scope may be in the middle of reading.
#[cold]
fn crossed() -> ! {
    let message = "dslcp: scopes crossed: a call into a structure ended while a later one on this thread was still \
                   suspended. Do not switch coroutines inside a structure, a key's `Ord`, or `with_structure`.\n";
    _ = std::io::stderr().write_all(message.as_bytes());
    std::process::abort()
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

    // SAFETY: Only the trait object's lifetime bound changes, and the pointer is not used past it.
    // When this call returns or unwinds, every later scope has ended or the process aborts. So no
    // copy of the pointer is left, once `Restore` has taken it out of `CURRENT`.
    let erased = unsafe { std::mem::transmute::<NonNull<dyn Oracle + '_>, NonNull<dyn Oracle>>(oracle.into()) };
    let _restore = Restore(CURRENT.replace(Some(erased)));
    let _scope = Scope::open();
    work()
}

/// Asks the innermost scope's oracle.
#[inline]
pub(super) fn compare(a: &Proxy, b: &Proxy) -> Ordering {
    let oracle = CURRENT.get().expect(
        "a Proxy was compared outside its collection's scope: it was kept past the call, or sent to another thread",
    );
    let _scope = Scope::open();
    // SAFETY: A pointer is in `CURRENT` only while the `enter` call that borrows its target is under
    // way, and that call cannot end before this scope does. Its borrow is shared, as this one is.
    unsafe { oracle.as_ref() }.compare(a, b)
}
