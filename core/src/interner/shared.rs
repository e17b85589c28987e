//! What an interner and its keys share: the list, behind a lock.
//!
//! A node whose last user has gone is *dead*. Its user may be anywhere, even inside the lock, so it
//! never waits: it queues the node, and whoever next has the lock takes it out of the list. Keys are
//! dropped after the lock is released, in a loop, so one may hold a long chain of others.

use std::borrow::Borrow;
use std::cell::Cell;
use std::cmp::Ordering;
use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::Ordering::{Acquire, Relaxed, SeqCst};
use std::sync::atomic::{AtomicBool, AtomicU32, AtomicUsize, fence};
use std::sync::{Arc, Mutex, PoisonError, RwLock, TryLockError, TryLockResult};

use super::Interned;
use crate::key::{LexKey, aligned};
use crate::keyed::Keyed;
use crate::labels::Streak;
use crate::list::{Fill, Place, Seek};
use crate::storage::{Birth, NONE, Pool};

/// A label has this many bits for its key's place. Those above are the number of its interner.
pub(super) const LABEL_BITS: u32 = 96;

/// The numbers, less one, of the interners that exist or still have keys.
static NUMBERS: Mutex<Pool<()>> = Mutex::new(Pool::new());

thread_local! {
    /// The number of the interner whose lock this thread took last and still holds, or 0.
    static HELD: Cell<u32> = const { Cell::new(0) };
}

pub(super) struct Node<K> {
    pub key: K,
    pub label: u128,
    pub users: AtomicUsize,
    /// Its id in the list, or `NONE` once it has left.
    id: AtomicU32,
    pub shared: Arc<Shared<K>>,
}

/// A node as a key of the list.
struct Stored<K>(Arc<Node<K>>);

impl<K> Stored<K> {
    #[inline(always)]
    fn key(&self) -> &K {
        &self.0.key
    }
}

impl<K: LexKey> LexKey for Stored<K> {
    const __AUDITED: bool = K::__AUDITED;

    crate::symbols_of!(K, Self::key);
}

impl<K: Ord> Ord for Stored<K> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.key().cmp(other.key())
    }
}

impl<K: Ord> PartialOrd for Stored<K> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<K: Ord> PartialEq for Stored<K> {
    fn eq(&self, other: &Self) -> bool {
        self.key() == other.key()
    }
}

impl<K: Ord> Eq for Stored<K> {}

struct Table<K> {
    /// Each node with the streak of the gap before it.
    keyed: Keyed<Stored<K>, Streak>,
    last_streak: Streak,
}

impl<K: LexKey> Table<K> {
    fn seek<Q: LexKey + ?Sized>(&self, key: &Q) -> Seek
    where
        K: Borrow<Q>,
    {
        self.keyed.seek_as(key, aligned::<K, Q>(), |stored| stored.key().borrow())
    }

    fn node(&self, at: Place) -> &Arc<Node<K>> {
        &self.keyed.list.item(at).0.0
    }

    fn streak_before(&mut self, at: Place) -> &mut Streak {
        at.entry().map_or(&mut self.last_streak, |at| &mut self.keyed.list.item_mut(at).1)
    }

    /// Takes a node out of the list, unless it has left already or has been interned again.
    fn remove(&mut self, node: &Node<K>) {
        if node.users.load(Acquire) == 0 && node.id.load(Relaxed) != NONE {
            self.keyed.remove(self.keyed.list.locate(node.id.swap(NONE, Relaxed)));
        }
    }
}

pub(super) struct Shared<K> {
    number: u32,
    table: RwLock<Table<K>>,
    dead: Mutex<Vec<Arc<Node<K>>>>,
    has_dead: AtomicBool,
    is_sweeping: AtomicBool,
    /// `Table::remove`. A destructor cannot ask that `K` be a key.
    remove: fn(&mut Table<K>, &Node<K>),
}

/// Marks this thread as holding the lock of an interner.
struct Holding(u32);

impl Drop for Holding {
    fn drop(&mut self) {
        HELD.set(self.0);
    }
}

/// A panic under the lock changes nothing, so poison is ignored.
fn if_free<G>(attempt: TryLockResult<G>) -> Option<G> {
    match attempt {
        Ok(guard) => Some(guard),
        Err(TryLockError::Poisoned(poisoned)) => Some(poisoned.into_inner()),
        Err(TryLockError::WouldBlock) => None,
    }
}

impl<K: LexKey> Shared<K> {
    pub fn new() -> Self {
        let keyed = Keyed::from_sorted(&mut Vec::new(), &mut Birth::new(), Fill::Uneven);
        keyed.registry();
        Self {
            number: NUMBERS.lock().unwrap_or_else(PoisonError::into_inner).add(()) + 1,
            table: RwLock::new(Table { keyed, last_streak: Streak::NONE }),
            dead: Mutex::default(),
            has_dead: false.into(),
            is_sweeping: false.into(),
            remove: Table::remove,
        }
    }

    pub fn intern(self: &Arc<Self>, key: K) -> Interned<K> {
        // A key that is not needed is dropped outside the lock.
        let (interned, unused) = self.change(|table| {
            table.keyed.read_heads();
            let gap = match table.seek(&key) {
                Seek::Found(at) => return (Interned::of(table.node(at)), Some(key)),
                Seek::Missing(gap) => gap,
            };
            let first = u128::from(self.number) << LABEL_BITS;
            let low = table.keyed.list.previous(gap.at).map_or(first, |at| table.node(at).label);
            let high = gap.at.entry().map_or(first | ((1 << LABEL_BITS) - 1), |at| table.node(at).label);
            let (label, [before, after]) = table.streak_before(gap.at).divide(low, high);
            let stored = Stored(Arc::new(Node { key, label, users: 0.into(), id: NONE.into(), shared: self.clone() }));
            let at = table.keyed.insert(gap.at, table.keyed.fit(gap, &stored), stored, before);
            *table.streak_before(table.keyed.list.next(at)) = after;
            table.node(at).id.store(table.keyed.list.id(at), Relaxed);
            (Interned::of(table.node(at)), None)
        });
        drop(unused);
        interned
    }

    pub fn get<Q: LexKey + ?Sized>(&self, key: &Q) -> Option<Interned<K>>
    where
        K: Borrow<Q>,
    {
        let _holding = self.hold();
        let table = self.table.read().unwrap_or_else(PoisonError::into_inner);
        Some(table.node(table.seek(key).found()?)).filter(|node| node.users.load(Relaxed) > 0).map(Interned::of)
    }

    pub fn len(&self) -> usize {
        self.change(|table| table.keyed.list.len())
    }

    pub fn lcp(&self, a: &Node<K>, b: &Node<K>) -> Option<usize> {
        self.ask(|table| table.keyed.lcp(a.id.load(Relaxed), b.id.load(Relaxed)))
    }
}

impl<K> Shared<K> {
    fn hold(&self) -> Holding {
        assert!(HELD.get() != self.number, "a key's `Ord` or `Borrow` called the interner that was comparing it");
        Holding(HELD.replace(self.number))
    }

    pub fn order(&self, a: &Node<K>, b: &Node<K>) -> Option<Ordering> {
        self.ask(|table| table.keyed.list.order(a.id.load(Relaxed), b.id.load(Relaxed)))
    }

    /// Reads the list. A thread that holds the lock of an interner does not wait for it, as that could deadlock.
    fn ask<R>(&self, question: impl FnOnce(&Table<K>) -> R) -> Option<R> {
        let table = match HELD.get() {
            0 => self.table.read().unwrap_or_else(PoisonError::into_inner),
            _ => if_free(self.table.try_read())?,
        };
        let _holding = Holding(HELD.replace(self.number));
        Some(question(&table))
    }

    /// Changes the list, after taking the dead out of it, so that they cannot pile up.
    fn change<R>(&self, work: impl FnOnce(&mut Table<K>) -> R) -> R {
        let holding = self.hold();
        let mut table = self.table.write().unwrap_or_else(PoisonError::into_inner);
        let removed = self.remove_dead(&mut table);
        let outcome = panic::catch_unwind(AssertUnwindSafe(|| work(&mut table)));
        drop((table, holding, removed));
        self.sweep();
        outcome.unwrap_or_else(|payload| panic::resume_unwind(payload))
    }

    fn remove_dead(&self, table: &mut Table<K>) -> Vec<Arc<Node<K>>> {
        if !self.has_dead.load(SeqCst) {
            return Vec::new();
        }
        self.has_dead.store(false, SeqCst);
        let dead = std::mem::take(&mut *self.dead.lock().unwrap_or_else(PoisonError::into_inner));
        dead.iter().for_each(|node| (self.remove)(table, node));
        dead
    }

    /// Deals with a node whose last user has gone.
    pub fn bury(&self, node: Arc<Node<K>>) {
        self.dead.lock().unwrap_or_else(PoisonError::into_inner).push(node);
        self.has_dead.store(true, SeqCst);
        self.sweep();
    }

    /// Drops the dead, unless the lock is taken or a sweep is under way. Whoever is in the way sweeps
    /// afterwards, or holds a key or the interner, which sweep when they are dropped.
    pub fn sweep(&self) {
        let mut first_panic = None;
        loop {
            fence(SeqCst);
            let is_due = self.has_dead.load(SeqCst) && !self.is_sweeping.load(SeqCst);
            let Some(mut table) = is_due.then(|| if_free(self.table.try_write())).flatten() else { break };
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

impl<K> Drop for Shared<K> {
    fn drop(&mut self) {
        NUMBERS.lock().unwrap_or_else(PoisonError::into_inner).release(self.number - 1);
    }
}
