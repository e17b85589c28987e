//! Taking dead keys out of their interner.
//!
//! A key is *dead* once its last clone has been dropped. That may happen anywhere, even under the lock, so a drop never
//! waits. It queues the key, and every call that has held the lock ends with a *sweep*, which takes queued keys out of
//! the table if the lock is free. Keys are dropped after the lock is released, and in a loop, so one key may hold a long
//! chain of others.
//!
//! A sweep takes a bounded share of the queue, so that no call pays for the drops of other threads. Two sweeps go on
//! for longer:
//!
//! - That of a drop also takes as many keys as its destructors have killed, as dropping an `Arc` would.
//! - Once the last `Interner` is gone, no later call is sure to come, so a sweep takes all.

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::{Arc, Mutex};

use super::count::Owner;
use super::lock::{WriteGuard, lock};
use super::record::{Listing, Record, Role};
use super::shared::Shared;
use super::table::Table;
use crate::arena::Segments;
use crate::key::drops_silently;

/// The most keys that a sweep takes on behalf of others.
const SHARE: usize = 1024;

/// The most keys that are taken out under one hold of the lock.
const BATCH: usize = 64;

thread_local! {
    /// The number of keys that this thread has queued.
    static QUEUED: Cell<usize> = const { Cell::new(0) };
}

/// The dead keys that wait for a sweep.
pub(super) struct DeadKeys<K> {
    queue: Mutex<Queue<K>>,
    /// Whether the queue has a key, which can be asked without its lock.
    has_any: AtomicBool,
    /// Set while a sweep drops keys. A key that dies meanwhile is left to that sweep, so sweeps do not nest.
    is_sweeping: AtomicBool,
}

struct Queue<K> {
    records: Segments<Owner<Record<K>>>,
    /// How many of them are not aliases.
    listed: usize,
}

/// Keys that have left the table, to be dropped once the lock is released.
pub(super) type Removed<K> = Vec<Owner<Record<K>>>;

impl<K> DeadKeys<K> {
    pub fn new() -> Self {
        let queue = Queue { records: Segments::new(), listed: 0 };
        Self { queue: Mutex::new(queue), has_any: false.into(), is_sweeping: false.into() }
    }

    /// The number of dead keys that the table still counts.
    pub fn listed(&self) -> usize {
        lock(&self.queue).listed
    }

    fn push(&self, record: Owner<Record<K>>) {
        let mut queue = lock(&self.queue);
        queue.listed += usize::from(!record.is_alias());
        queue.records.push(record);
        self.has_any.store(true, SeqCst);
        QUEUED.set(QUEUED.get().wrapping_add(1));
    }

    fn pop(&self) -> Option<Owner<Record<K>>> {
        let mut queue = lock(&self.queue);
        let record = queue.records.pop()?;
        queue.listed -= usize::from(!record.is_alias());
        if queue.records.is_empty() {
            self.has_any.store(false, SeqCst);
        }
        Some(record)
    }

    /// Takes a batch of keys out of `table`, and adds them to `removed`.
    #[inline]
    pub fn remove_batch(&self, table: &mut Table<K>, removed: &mut Removed<K>) {
        if self.has_any.load(SeqCst) {
            self.remove(BATCH, table, removed);
        }
    }

    /// Takes every key out of `table`, adds them to `removed`, and frees the queue.
    pub fn remove_all(&self, table: &mut Table<K>, removed: &mut Removed<K>) {
        self.remove(usize::MAX, table, removed);
        lock(&self.queue).records.shrink_to_fit();
    }

    fn remove(&self, most: usize, table: &mut Table<K>, removed: &mut Removed<K>) {
        for record in std::iter::from_fn(|| self.pop()).take(most) {
            removed.push(record);
            if let Role::Listed(listing) = &removed[removed.len() - 1].role {
                table.remove(listing);
            }
        }
    }
}

impl<K> Shared<K> {
    /// Removes and drops a key whose last clone has gone, or leaves that to the thread that is in the way.
    pub fn retire(record: Owner<Record<K>>) {
        if record.is_unlisted_query() {
            return;
        }
        // A key that holds no other keys needs no queue. That saves two locks and an allocation.
        if drops_silently::<K>() {
            let Role::Listed(listing) = &record.role else { return };
            if listing.shared.try_remove(listing) {
                return;
            }
        }
        let shared = Arc::clone(&record.listing().shared);
        shared.dead.push(record);
        let queued_before = QUEUED.get();
        shared.sweep_up_to(|| SHARE + QUEUED.get().wrapping_sub(queued_before));
    }

    /// As [`retire`](Self::retire), but gives the key back. If another thread is in the way, that is a clone of it.
    #[inline]
    pub fn take_key(record: Owner<Record<K>>) -> K
    where
        K: Clone,
    {
        let has_left = match &record.role {
            Role::Listed(listing) if !listing.is_unlisted() => listing.shared.try_remove(listing),
            _ => true,
        };
        if has_left {
            return record.into_inner().expect("only the table shares a dead key").key;
        }
        let clone = panic::catch_unwind(AssertUnwindSafe(|| record.key.clone()));
        Self::retire(record);
        clone.unwrap_or_else(|payload| panic::resume_unwind(payload))
    }

    /// Takes a dead key out of the table, unless the lock is taken. Returns whether it did.
    #[inline]
    fn try_remove(&self, listing: &Listing<K>) -> bool {
        let Some(mut table) = self.table.try_write() else { return false };
        table.remove(listing);
        drop(table);
        self.sweep();
        true
    }

    /// Runs `work`, which takes the lock, and then sweeps for the drops that found it taken.
    #[inline(always)]
    pub fn then_sweep<R>(&self, work: impl FnOnce() -> R) -> R {
        let outcome = panic::catch_unwind(AssertUnwindSafe(work));
        self.sweep();
        outcome.unwrap_or_else(|payload| panic::resume_unwind(payload))
    }

    /// Drops a share of the dead keys, unless the lock is taken or a sweep is under way. Whoever is in the way sweeps
    /// afterwards: either that thread sees the queued key, or this one sees that the lock has been released.
    #[inline]
    pub fn sweep(&self) {
        if self.dead.has_any.load(SeqCst) {
            self.sweep_up_to(|| SHARE);
        }
    }

    /// Dropping keys may queue the keys that they held, so this goes on in batches until `allowance` says that it has
    /// taken enough. If a destructor panics, the other keys are still dropped first.
    #[cold]
    fn sweep_up_to(&self, allowance: impl Fn() -> usize) {
        let mut first_panic = None;
        let mut swept = 0;
        while swept < allowance() || !self.has_handles() {
            let Some(mut table) = self.start_sweep() else { break };
            let mut removed = Vec::new();
            let removal = panic::catch_unwind(AssertUnwindSafe(|| self.dead.remove_batch(&mut table, &mut removed)));
            drop(table);
            swept += removed.len();
            let destruction = panic::catch_unwind(AssertUnwindSafe(|| drop(removed)));
            self.dead.is_sweeping.store(false, SeqCst);
            first_panic = first_panic.or(removal.err()).or(destruction.err());
        }
        if let Some(payload) = first_panic {
            panic::resume_unwind(payload);
        }
    }

    /// The table, if there is a key to take out, and nobody is in the way.
    fn start_sweep(&self) -> Option<WriteGuard<'_, Table<K>>> {
        while self.dead.has_any.load(SeqCst) && !self.dead.is_sweeping.load(SeqCst) {
            let table = self.table.try_write()?;
            if !self.dead.is_sweeping.swap(true, SeqCst) {
                return Some(table);
            }
        }
        None
    }
}
