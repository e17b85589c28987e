//! What an interner and its keys share: the table behind its lock, and the queue of dead keys.
//!
//! A key is *dead* once its last clone has been dropped. That may happen anywhere, even under the lock, so a drop never
//! waits. It queues the key, and every call that has held the lock ends with a *sweep*, which takes the queued keys out
//! of the table if the lock is free. Keys are dropped after the lock is released, and in a loop, so one key may hold a
//! long chain of others.

use std::borrow::Borrow;
use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::{AtomicBool, Ordering::SeqCst, fence};
use std::sync::{Arc, Mutex};

use super::Interned;
use super::count::{Owner, share};
use super::lock::{Lock, lock};
use super::table::{Node, Plan, Stored, Table};
use crate::arena::NONE;
use crate::key::{LexKey, aligned, drops_silently, same_type};
use crate::list::Seek;

pub(super) struct Shared<K> {
    pub table: Lock<Table<K>>,
    /// The queue of dead keys.
    dead: Mutex<Vec<Owner<Node<K>>>>,
    /// Whether the queue may have a key, which can be asked without its lock.
    has_dead: AtomicBool,
    /// Set while a sweep drops keys. A key that dies meanwhile is left to that sweep, so sweeps do not nest.
    is_sweeping: AtomicBool,
}

impl<K: LexKey> Shared<K> {
    pub fn new() -> Self {
        Self {
            table: Lock::new(Table::new()),
            dead: Mutex::default(),
            has_dead: false.into(),
            is_sweeping: false.into(),
        }
    }

    /// Interns the key that `source` lends, and calls `into_key` only if that key is new.
    #[inline]
    pub fn intern<S: Borrow<Q>, Q: LexKey + ?Sized>(
        self: &Arc<Self>,
        source: S,
        into_key: impl FnOnce(S) -> K,
    ) -> Interned<K>
    where
        K: Borrow<Q>,
    {
        // These may own keys, whose destructors may call this interner. So they outlive every lock.
        let (mut source, mut new, mut stored, mut removed) = (Some(source), None, None, Vec::new());
        let interned = self.then_sweep(|| {
            let table = self.table.read();
            // A caller who lends a key, rather than giving it, mostly asks for one that is there.
            let seek = table.seek(source.as_ref().expect("it was just set").borrow(), !same_type::<S, K>());
            if let Some(found) = live_key(&table, seek) {
                return found;
            }
            let (user, owner) = share(Node::new(into_key(source.take().expect("it was just set")), Arc::clone(self)));
            let new = new.insert(Interned::of(user));
            let key = stored.insert(Stored(owner));
            // The lcps of a gap hold only for a form of the key that has the same symbols.
            let plan = table.plan(if aligned::<K, Q>() { seek } else { table.seek::<K>(key.key(), false) }, key);
            drop(table);
            self.insert(plan, &mut stored, &mut removed).unwrap_or_else(|| new.take_with_label())
        });
        // A destructor that panicked after the result had been returned would leak it.
        drop((source, new, stored, removed));
        interned
    }

    /// Moves `new` into the table, or returns an equal key that another thread has interned since `plan` was made.
    fn insert(
        &self,
        mut plan: Plan,
        new: &mut Option<Stored<K>>,
        removed: &mut Vec<Owner<Node<K>>>,
    ) -> Option<Interned<K>> {
        let (mut turn, mut attempt) = (None, self.table.try_write());
        loop {
            if let Some(mut table) = attempt.filter(|table| table.is_current(&plan)) {
                table.btree.read_heads();
                table.insert(plan, new.take()?);
                // With readers that never all leave at once, no sweep would get the lock.
                *removed = self.remove_dead(&mut table);
                return None;
            }
            // The turn holds new calls back, so only those that are under way can outdate the plan again.
            let turn = turn.get_or_insert_with(|| self.table.take_turn());
            let (table, new) = (turn.read(), new.as_ref()?);
            if !table.is_current(&plan) {
                let seek = table.seek::<K>(new.key(), false);
                if let Some(found) = live_key(&table, seek) {
                    return Some(found);
                }
                plan = table.plan(seek, new);
            }
            drop(table);
            attempt = Some(turn.write());
        }
    }

    #[inline]
    pub fn get<Q: LexKey + ?Sized>(&self, key: &Q) -> Option<Interned<K>>
    where
        K: Borrow<Q>,
    {
        self.then_sweep(|| {
            let table = self.table.read();
            let found = table.find(key).and_then(Owner::new_user).map(Interned::of);
            // Removals cannot read heads, and searches are slower until someone does.
            if table.btree.root_with_unread_heads().is_some() {
                drop(table);
                self.table.try_write().into_iter().for_each(|mut table| table.btree.read_heads());
            }
            found
        })
    }

    pub fn shrink_to_fit(&self) {
        let mut removed = Vec::new();
        self.then_sweep(|| {
            let turn = self.table.take_turn();
            let mut table = turn.write();
            removed = self.remove_dead(&mut table);
            table.shrink_to_fit();
            table.btree.read_heads();
        });
    }
}

/// The key that a search has found, unless it is dead.
#[inline]
fn live_key<K>(table: &Table<K>, seek: Seek) -> Option<Interned<K>> {
    table.node(seek.found()?).new_user().map(Interned::of)
}

impl<K> Shared<K> {
    pub fn len(&self) -> usize {
        self.then_sweep(|| {
            let table = self.table.read();
            table.btree.list.len() - lock(&self.dead).iter().filter(|node| node.id() != NONE).count()
        })
    }

    /// The first live key after `previous`, or of all.
    pub fn next_after(&self, previous: Option<&Node<K>>) -> Option<Interned<K>> {
        self.then_sweep(|| {
            let table = self.table.read();
            let list = &table.btree.list;
            let start = previous.map_or_else(|| list.start(), |node| list.next(list.locate(node.id())));
            list.places_from(start).find_map(|at| table.node(at).new_user()).map(Interned::of)
        })
    }

    /// Reads the table on behalf of a key. There is no answer only if this thread is changing the table.
    pub fn ask<R>(&self, question: impl FnOnce(&Table<K>) -> R) -> Option<R> {
        self.then_sweep(|| self.table.read_again().map(|table| question(&table)))
    }

    /// Runs `work`, which takes the lock, and then sweeps for the drops that found it taken.
    #[inline(always)]
    fn then_sweep<R>(&self, work: impl FnOnce() -> R) -> R {
        let outcome = panic::catch_unwind(AssertUnwindSafe(work));
        self.sweep();
        outcome.unwrap_or_else(|payload| panic::resume_unwind(payload))
    }

    /// Takes the queued keys out of the table, for the caller to drop once it has released the lock.
    #[inline]
    fn remove_dead(&self, table: &mut Table<K>) -> Vec<Owner<Node<K>>> {
        if !self.has_dead.load(SeqCst) {
            return Vec::new();
        }
        self.has_dead.store(false, SeqCst);
        let dead = std::mem::take(&mut *lock(&self.dead));
        dead.iter().for_each(|node| table.remove(node));
        dead
    }

    /// Removes and drops a key whose last clone has gone, or leaves that to the thread that is in the way.
    pub fn retire(node: Owner<Node<K>>) {
        // A key that holds no other keys needs no queue. That saves two locks and an allocation.
        if drops_silently::<K>()
            && let Some(mut table) = node.shared.table.try_write()
        {
            table.remove(&node);
            drop(table);
            return node.shared.sweep();
        }
        let shared = Arc::clone(&node.shared);
        lock(&shared.dead).push(node);
        shared.has_dead.store(true, SeqCst);
        shared.sweep();
    }

    #[inline(always)]
    fn is_sweep_due(&self) -> bool {
        // Either this thread sees the queued key, or the thread that queued it sees the lock that this one has
        // released.
        fence(SeqCst);
        self.has_dead.load(SeqCst) && !self.is_sweeping.load(SeqCst)
    }

    /// Drops the dead keys, unless the lock is taken or a sweep is under way. Whoever is in the way sweeps afterwards.
    #[inline(always)]
    fn sweep(&self) {
        if self.is_sweep_due() {
            self.sweep_while_due();
        }
    }

    /// Dropping keys may queue the keys that they held, so this goes on in rounds. If a destructor panics, the other
    /// keys are still dropped first.
    #[cold]
    fn sweep_while_due(&self) {
        let mut first_panic = None;
        while let Some(mut table) = self.is_sweep_due().then(|| self.table.try_write()).flatten() {
            if !self.is_sweeping.swap(true, SeqCst) {
                let removed = self.remove_dead(&mut table);
                let outcome = panic::catch_unwind(AssertUnwindSafe(|| drop((table, removed))));
                self.is_sweeping.store(false, SeqCst);
                first_panic = first_panic.or(outcome.err());
            }
        }
        if let Some(payload) = first_panic {
            panic::resume_unwind(payload);
        }
    }
}
