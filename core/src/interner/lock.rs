//! The lock of an interner, which also knows whether this thread holds it.
//!
//! A key may hold other interned keys. Comparing it then compares those, which may need to read their interner's list
//! while this thread is already reading that list or another. So a writer never holds back such a reader. A writer that
//! cannot have the lock at once takes a [`Turn`], which holds back only the readers that have no lock yet.

use std::cell::Cell;
use std::ops::{Deref, DerefMut};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::arena::Pool;
use crate::lock::{self, TryLock, wait_for};

/// The numbers, less one, of the locks that exist.
static NUMBERS: Mutex<Pool<()>> = Mutex::new(Pool::new());

thread_local! {
    /// The numbers of the last four locks that this thread took and still holds, with the latest in the low bits.
    static HELD: Cell<u128> = const { Cell::new(0) };
}

/// No change under these mutexes is left half done by a panic, so poison is ignored.
pub(super) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

pub(super) struct Lock<T> {
    /// From 1 up to 2^31, and not that of any other lock that exists.
    pub number: u32,
    value: TryLock<T>,
    turn: Mutex<()>,
    is_turn_taken: AtomicBool,
}

/// A guard that also records that this thread holds the lock.
pub(super) struct Guard<G> {
    guard: G,
    held_before: u128,
}

pub(super) type ReadGuard<'a, T> = Guard<lock::ReadGuard<'a, T>>;
pub(super) type WriteGuard<'a, T> = Guard<lock::WriteGuard<'a, T>>;

/// The right to be the next writer.
pub(super) struct Turn<'a, T> {
    lock: &'a Lock<T>,
    _turn: MutexGuard<'a, ()>,
}

impl<T> Lock<T> {
    pub fn new(value: T) -> Self {
        let number = lock(&NUMBERS).add(()) + 1;
        assert!(number < 1 << 31, "capacity overflow: there are fewer than 2^31 interners at a time");
        Self { number, value: TryLock::new(value), turn: Mutex::new(()), is_turn_taken: false.into() }
    }

    #[inline]
    pub fn is_held_by_this_thread(&self) -> bool {
        let held = HELD.get();
        held != 0 && (0..4).any(|index| (held >> (32 * index)) as u32 == self.number)
    }

    #[inline]
    fn assert_not_held(&self) {
        assert!(!self.is_held_by_this_thread(), "a key's `Ord` or `Borrow` called the interner that was comparing it");
    }

    #[inline]
    fn guard<G>(&self, guard: G) -> Guard<G> {
        Guard { guard, held_before: HELD.replace(HELD.get() << 32 | u128::from(self.number)) }
    }

    #[inline]
    fn read_out_of_turn(&self) -> ReadGuard<'_, T> {
        self.guard(self.value.try_read().unwrap_or_else(|| wait_for(|| self.value.try_read())))
    }

    /// Locks for reading. Panics if this thread holds the lock, since a write that may follow would never get it.
    #[inline]
    pub fn read(&self) -> ReadGuard<'_, T> {
        self.assert_not_held();
        if self.is_turn_taken.load(Relaxed) && HELD.get() == 0 {
            drop(lock(&self.turn));
        }
        self.read_out_of_turn()
    }

    /// Locks for reading, also if this thread is reading already. It fails only if this thread is writing.
    pub fn read_again(&self) -> Option<ReadGuard<'_, T>> {
        if self.is_held_by_this_thread() { Some(self.guard(self.value.try_read()?)) } else { Some(self.read()) }
    }

    #[inline]
    pub fn try_write(&self) -> Option<WriteGuard<'_, T>> {
        Some(self.guard(self.value.try_write()?))
    }

    /// Waits for the turn. Panics if this thread holds the lock.
    pub fn take_turn(&self) -> Turn<'_, T> {
        self.assert_not_held();
        let turn = lock(&self.turn);
        self.is_turn_taken.store(true, Relaxed);
        Turn { lock: self, _turn: turn }
    }
}

impl<T> Drop for Lock<T> {
    fn drop(&mut self) {
        lock(&NUMBERS).release(self.number - 1);
    }
}

impl<'a, T> Turn<'a, T> {
    pub fn read(&self) -> ReadGuard<'a, T> {
        self.lock.read_out_of_turn()
    }

    /// Waits for the readers that had started before this turn.
    pub fn write(&self) -> WriteGuard<'a, T> {
        wait_for(|| self.lock.try_write())
    }
}

impl<T> Drop for Turn<'_, T> {
    fn drop(&mut self) {
        self.lock.is_turn_taken.store(false, Relaxed);
    }
}

impl<G> Drop for Guard<G> {
    #[inline]
    fn drop(&mut self) {
        HELD.set(self.held_before);
    }
}

impl<G: Deref> Deref for Guard<G> {
    type Target = G::Target;

    #[inline]
    fn deref(&self) -> &G::Target {
        &self.guard
    }
}

impl<G: DerefMut> DerefMut for Guard<G> {
    #[inline]
    fn deref_mut(&mut self) -> &mut G::Target {
        &mut self.guard
    }
}
