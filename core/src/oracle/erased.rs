//! A borrowed host whose type does not name the structure, so that `Entry<'a, K, V>` can be std's.

#![allow(unsafe_code)]

use std::cell::Cell;
use std::panic::RefUnwindSafe;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::{ComparisonDriven, Editable, Host};

/// A mutable borrow of a host. Like std's entries, it is covariant, has no destructor, and is `Send` and `Sync`.
pub struct ErasedHost<'a> {
    /// Absent if the list searches itself.
    host: Option<&'a mut (dyn Editable + 'static)>,
    /// The number of the only thread that may use the host, or 0 if the structure is `Send`.
    thread: u64,
}

// SAFETY: The host is reached only through `host`. That allows another thread only if `Sendable` has proved that the
// structure is `Send`. Dropping a reference does nothing.
unsafe impl Send for ErasedHost<'_> {}
// SAFETY: No method takes `&self`.
unsafe impl Sync for ErasedHost<'_> {}

impl RefUnwindSafe for ErasedHost<'_> {}

/// A number that no other thread ever has. Unlike `thread::current`, this works in a thread's last destructors.
fn thread_number() -> u64 {
    static NEXT: AtomicU64 = AtomicU64::new(1);
    thread_local!(static NUMBER: Cell<u64> = const { Cell::new(0) });
    if NUMBER.get() == 0 {
        NUMBER.set(NEXT.fetch_add(1, Relaxed));
    }
    NUMBER.get()
}

impl<'a> ErasedHost<'a> {
    /// Borrows `host`.
    #[inline]
    pub fn new<D: ComparisonDriven>(host: &'a mut Host<D>) -> Self {
        match D::SENDABLE {
            _ if !Host::<D>::IS_USED => Self { host: None, thread: 0 },
            Some(_) => Self { host: Some(host), thread: 0 },
            None => Self { host: Some(host), thread: thread_number() },
        }
    }

    /// The host, unless the list searches itself.
    #[inline]
    pub fn host(&mut self) -> Option<&mut (dyn Editable + 'static)> {
        let host = self.host.as_deref_mut()?;
        assert!(
            self.thread == 0 || self.thread == thread_number(),
            "an entry or cursor was used on another thread, but its map's structure is not Send"
        );
        Some(host)
    }
}
