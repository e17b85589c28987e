//! What an interner and its keys share: the table behind its lock, and the queue of dead keys.
//!
//! Under the lock, a key is only ever compared or borrowed. It is cloned and dropped outside.

use std::borrow::Borrow;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};

use super::Interned;
use super::count::Owner;
use super::lock::{Lock, Turn};
use super::record::{Listing, Record, Stored};
use super::sweep::{DeadKeys, Removed};
use super::table::{Plan, Table};
use crate::key::{LexKey, aligned};
use crate::list::Seek;

pub(super) struct Shared<K> {
    pub table: Lock<Table<K>>,
    pub dead: DeadKeys<K>,
    /// The number of `Interner` values.
    pub handles: AtomicUsize,
}

/// A key that was not listed, since the interner has an equal one.
pub(super) struct Duplicate<K> {
    key: K,
    listed: Interned<K>,
}

impl<K: LexKey> Duplicate<K> {
    /// The listed key. The other is dropped first: if its destructor panicked later, the result would leak.
    #[inline]
    pub fn into_listed(self) -> Interned<K> {
        drop(self.key);
        self.listed
    }

    /// An interned key that no program can tell from the one that was given.
    #[inline]
    pub fn into_kept(self) -> Interned<K> {
        if self.key.__is_identical(&self.listed) { self.into_listed() } else { self.listed.into_alias(self.key) }
    }
}

/// The outcome of a search that found no live key, and the version of the table for which it holds.
pub(super) struct Miss {
    /// Absent if the query may have other symbols than the key that is made of it.
    seek: Option<Seek>,
    version: u64,
}

impl<K: LexKey> Shared<K> {
    pub fn new() -> Self {
        Self { table: Lock::new(Table::new()), dead: DeadKeys::new(), handles: 1.into() }
    }

    #[inline]
    pub fn get<Q: LexKey + ?Sized>(&self, key: &Q) -> Option<Interned<K>>
    where
        K: Borrow<Q>,
    {
        self.then_sweep(|| self.table.read().find(key))
    }

    /// As [`get`](Self::get), for a key that will be added if it is missing. It mostly `is_expected` to be there, or not.
    #[inline]
    pub fn look_up<Q: LexKey + ?Sized>(&self, key: &Q, is_expected: bool) -> Result<Interned<K>, Miss>
    where
        K: Borrow<Q>,
    {
        self.then_sweep(|| {
            let table = self.table.read();
            let seek = table.seek(key, is_expected);
            let miss = Miss { seek: aligned::<K, Q>().then_some(seek), version: table.version };
            seek.found().and_then(|at| table.live_key(at)).ok_or(miss)
        })
    }

    #[inline]
    pub fn intern(self: &Arc<Self>, key: K) -> Result<Interned<K>, Duplicate<K>> {
        match self.look_up::<K>(&key, false) {
            Ok(listed) => Err(Duplicate { key, listed }),
            Err(miss) => self.add(key, miss),
        }
    }

    /// Lists a key that was missing, unless an equal one has been listed since.
    pub fn add(self: &Arc<Self>, key: K, miss: Miss) -> Result<Interned<K>, Duplicate<K>> {
        // These own keys, whose destructors may call this interner. So they outlive every lock.
        let mut new = Some(Stored(Owner::new(Record::new(key, Arc::clone(self)))));
        let mut removed = Vec::new();
        let listed = self.then_sweep(|| self.insert(miss, &mut new, &mut removed));
        // A destructor that panicked after the result had been returned would leak it.
        drop(removed);
        match new.and_then(|refused| refused.0.into_inner()) {
            Some(Record { key, .. }) => Err(Duplicate { key, listed }),
            None => Ok(listed),
        }
    }

    /// Moves `new` into the table, or else leaves it and returns the equal key.
    fn insert(&self, mut miss: Miss, new: &mut Option<Stored<K>>, removed: &mut Removed<K>) -> Interned<K> {
        let mut turn = None::<Turn<'_, _>>;
        loop {
            let table = turn.as_ref().map_or_else(|| self.table.read(), |turn| turn.read());
            let plan = match Self::plan(&table, &mut miss, new.as_ref().expect("it is taken only at the end")) {
                Ok(plan) => plan,
                Err(listed) => return listed,
            };
            drop(table);
            let attempt = turn.as_ref().map_or_else(|| self.table.try_write(), |turn| Some(turn.write()));
            if let Some(mut table) = attempt.filter(|table| table.version == plan.version) {
                let interned = table.insert(plan, new);
                // With readers that never all leave at once, no sweep would get the lock.
                self.dead.remove_batch(&mut table, removed);
                return interned;
            }
            // The turn holds new calls back, so only those that are under way can outdate the plan again.
            turn.get_or_insert_with(|| self.table.take_turn());
        }
    }

    /// The plan for `new`, or else the equal key. It searches again only if the table has changed since `miss`.
    fn plan(table: &Table<K>, miss: &mut Miss, new: &Stored<K>) -> Result<Plan, Interned<K>> {
        let seek = match miss.seek {
            Some(seek) if miss.version == table.version => seek,
            _ => table.seek::<K>(new.key(), false),
        };
        *miss = Miss { seek: Some(seek), version: table.version };
        match seek.found().and_then(|at| table.live_key(at)) {
            Some(listed) => Err(listed),
            None => Ok(table.plan(seek, new)),
        }
    }

    pub fn shrink_to_fit(&self) {
        let mut removed = Vec::new();
        self.then_sweep(|| {
            let turn = self.table.take_turn();
            let mut table = turn.write();
            self.dead.remove_all(&mut table, &mut removed);
            table.shrink_to_fit();
        });
    }
}

impl<K> Shared<K> {
    pub fn has_handles(&self) -> bool {
        self.handles.load(SeqCst) > 0
    }

    pub fn len(&self) -> usize {
        self.then_sweep(|| {
            let table = self.table.read();
            table.len - self.dead.listed()
        })
    }

    /// The first live key after `previous`, or of all.
    pub fn next_after(&self, previous: Option<&Listing<K>>) -> Option<Interned<K>> {
        self.then_sweep(|| {
            let table = self.table.read();
            let list = &table.btree.list;
            let start = previous.map_or_else(|| list.start(), |listing| list.next(list.locate(listing.id())));
            list.places_from(start).find_map(|at| table.live_key(at))
        })
    }

    /// Reads the table on behalf of a key. There is no answer only if this thread is changing the table.
    pub fn ask<R>(&self, question: impl FnOnce(&Table<K>) -> R) -> Option<R> {
        self.then_sweep(|| self.table.read_again().map(|table| question(&table)))
    }
}
