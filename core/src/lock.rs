//! A reader-writer lock that a thread may take for reading any number of times.
//!
//! The user's code runs while this lock is held, and may come back for it. Std's lock does not allow that, as the inner
//! read could wait behind a waiting writer, which waits for the outer read. Here no writer ever waits in line: it takes
//! the lock if that is free, and otherwise fails.
//!
//! Every operation is sequentially consistent. So a thread that fails to take the lock can leave a flag for the holder,
//! and the holder needs no fence to see it.

#![allow(unsafe_code)]

use std::cell::UnsafeCell;
use std::ops::{Deref, DerefMut};
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::time::Duration;

/// The state of a lock that a writer has. Any other state is the number of readers.
const WRITING: usize = usize::MAX;

pub(crate) struct TryLock<T> {
    state: AtomicUsize,
    value: UnsafeCell<T>,
}

// SAFETY: Readers share the value between threads, and a writer may move it to its own. `RwLock` asks the same.
unsafe impl<T: Send + Sync> Sync for TryLock<T> {}

// The users of the lock keep the value whole through a panic, or mark it as broken.
impl<T> UnwindSafe for TryLock<T> {}
impl<T> RefUnwindSafe for TryLock<T> {}

pub(crate) struct ReadGuard<'a, T>(&'a TryLock<T>);
pub(crate) struct WriteGuard<'a, T>(&'a TryLock<T>);

impl<T> TryLock<T> {
    pub const fn new(value: T) -> Self {
        Self { state: AtomicUsize::new(0), value: UnsafeCell::new(value) }
    }

    pub fn get_mut(&mut self) -> &mut T {
        self.value.get_mut()
    }

    /// Locks for reading, unless a writer has the lock.
    #[inline]
    pub fn try_read(&self) -> Option<ReadGuard<'_, T>> {
        let add_reader = |readers: usize| (readers < WRITING - 1).then(|| readers + 1);
        self.state.fetch_update(SeqCst, SeqCst, add_reader).ok()?;
        Some(ReadGuard(self))
    }

    /// Locks for writing, unless anyone has the lock.
    #[inline]
    pub fn try_write(&self) -> Option<WriteGuard<'_, T>> {
        self.state.compare_exchange(0, WRITING, SeqCst, SeqCst).ok()?;
        Some(WriteGuard(self))
    }
}

/// Repeats `attempt` until it succeeds, with longer and longer pauses.
#[cold]
pub(crate) fn wait_for<G>(attempt: impl Fn() -> Option<G>) -> G {
    let mut failures = 0u32;
    loop {
        if let Some(guard) = attempt() {
            return guard;
        }
        match failures {
            0..50 => std::hint::spin_loop(),
            50..1000 => std::thread::yield_now(),
            // The holder is held up in the user's code.
            _ => std::thread::sleep(Duration::from_micros(100)),
        }
        failures = failures.saturating_add(1);
    }
}

impl<T> Drop for ReadGuard<'_, T> {
    #[inline]
    fn drop(&mut self) {
        self.0.state.fetch_sub(1, SeqCst);
    }
}

impl<T> Drop for WriteGuard<'_, T> {
    #[inline]
    fn drop(&mut self) {
        self.0.state.store(0, SeqCst);
    }
}

impl<T> Deref for ReadGuard<'_, T> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        // SAFETY: The state counts this reader, so there is no writer.
        unsafe { &*self.0.value.get() }
    }
}

impl<T> Deref for WriteGuard<'_, T> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        // SAFETY: This is the only guard.
        unsafe { &*self.0.value.get() }
    }
}

impl<T> DerefMut for WriteGuard<'_, T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut T {
        // SAFETY: This is the only guard, and it is borrowed mutably. The cell makes it invariant in `T`.
        unsafe { &mut *self.0.value.get() }
    }
}
