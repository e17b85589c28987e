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
use super::probe::Query;
use crate::storage::Handle;

/// Answers comparisons between proxies.
pub trait Oracle {
    /// The id of the entry that `proxy` stands for. Panics if there is none.
    fn id(&self, proxy: &Proxy) -> u32;

    /// The entry after that of `proxy`.
    fn successor(&self, proxy: &Proxy) -> Option<Handle>;

    /// The order of the keys that `a` and `b` stand for.
    fn compare(&self, a: &Proxy, b: &Proxy) -> Ordering;

    /// The query whose comparisons memos may answer, without a call to [`compare`](Self::compare).
    fn query(&self) -> Option<&Query<'_>> {
        None
    }
}

thread_local! {
    static CURRENT: Cell<Option<NonNull<dyn Oracle>>> = const { Cell::new(None) };
    /// The query of that oracle. It spares most comparisons a dynamic call.
    static QUERY: Cell<Option<NonNull<Query<'static>>>> = const { Cell::new(None) };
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
    struct Restore(Option<NonNull<dyn Oracle>>, Option<NonNull<Query<'static>>>);

    impl Drop for Restore {
        #[inline]
        fn drop(&mut self) {
            CURRENT.set(self.0);
            QUERY.set(self.1);
        }
    }

    // SAFETY: Only the trait object's lifetime bound changes, and the pointer is not used past it.
    // When this call returns or unwinds, every later scope has ended or the process aborts. So no
    // copy of the pointer is left, once `Restore` has taken it out of `CURRENT`.
    let erased = unsafe { std::mem::transmute::<NonNull<dyn Oracle + '_>, NonNull<dyn Oracle>>(oracle.into()) };
    // Debug builds ask the oracle every time, as it checks each proxy.
    let query = oracle.query().filter(|_| !cfg!(debug_assertions)).map(|query| NonNull::from(query).cast());
    let _restore = Restore(CURRENT.replace(Some(erased)), QUERY.replace(query));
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

/// Asks the innermost scope's query, if it has one.
#[inline(always)]
pub(super) fn compare_by_memo(a: &Proxy, b: &Proxy) -> Option<Ordering> {
    // SAFETY: As in `compare`, since the query is borrowed from the oracle. No scope is needed: this runs
    // none of the user's code, so no coroutine can end that call meanwhile.
    unsafe { QUERY.get()?.as_ref() }.compare(a, b)
}
