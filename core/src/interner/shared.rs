//! What an interner and its keys share: the table behind its lock, and the queue of dead keys.
//!
//! Under the lock, a key is only ever compared or borrowed. It is cloned and dropped outside.

use std::borrow::Borrow;
use std::sync::Arc;
use std::sync::atomic::Ordering::{Relaxed, SeqCst};
use std::sync::atomic::{AtomicU64, AtomicUsize};

use super::Interned;
use super::count::{Owner, User};
use super::lock::{Lock, Turn};
use super::record::{Listing, Record};
use super::sweep::{DeadKeys, Removed};
use super::table::{Plan, Table};
use crate::key::LexKey;

pub(super) struct Shared<K> {
    pub table: Lock<Table<K>>,
    pub dead: DeadKeys<K>,
    /// The number of `Interner` values.
    pub handles: AtomicUsize,
    /// The number of insertions so far. It changes only under the write lock.
    insertions: AtomicU64,
    /// A query is listed where it is cloned or compared, and there `K` is not known to be a `LexKey`.
    pub list_query: fn(&User<Record<K>>) -> Option<Interned<K>>,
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

/// What a wrapper's query has found.
pub(super) enum Placement<K> {
    Listed(Interned<K>),
    /// A free label between its neighbours, and the number of insertions for which that holds.
    Between {
        label: u128,
        insertions: u64,
    },
    /// There is no such label, so it must be listed.
    Crowded,
}

impl<K: LexKey> Shared<K> {
    pub fn new() -> Self {
        Self {
            table: Lock::new(Table::new()),
            dead: DeadKeys::new(),
            handles: 1.into(),
            insertions: 0.into(),
            list_query: Self::list,
        }
    }

    #[inline]
    pub fn get<Q: LexKey + ?Sized>(&self, key: &Q) -> Option<Interned<K>>
    where
        K: Borrow<Q>,
    {
        self.then_sweep(|| self.table.read().find(key))
    }

    /// As [`get`](Self::get), for a key that will be added if it is missing.
    #[inline]
    pub fn look_up<Q: LexKey + ?Sized>(&self, key: &Q) -> Result<Interned<K>, Plan>
    where
        K: Borrow<Q>,
    {
        self.then_sweep(|| self.table.read().plan(key))
    }

    /// As [`get`](Self::get), for a query that needs only a place among the keys.
    #[inline]
    pub fn place<Q: LexKey + ?Sized>(&self, query: &Q) -> Placement<K>
    where
        K: Borrow<Q>,
    {
        self.then_sweep(|| {
            let table = self.table.read();
            match table.plan(query).map_err(|plan| table.free_label(&plan)) {
                Ok(listed) => Placement::Listed(listed),
                Err(Some(label)) => Placement::Between { label, insertions: self.insertions() },
                Err(None) => Placement::Crowded,
            }
        })
    }

    #[inline]
    pub fn intern(self: &Arc<Self>, key: K) -> Result<Interned<K>, Duplicate<K>> {
        match self.look_up::<K>(&key) {
            Ok(listed) => Err(Duplicate { key, listed }),
            Err(plan) => self.add(key, Some(plan)),
        }
    }

    /// Lists a key that was missing, unless an equal one has been listed since.
    pub fn add(self: &Arc<Self>, key: K, plan: Option<Plan>) -> Result<Interned<K>, Duplicate<K>> {
        let mut new = Some(Owner::new(Record::new(key, Arc::clone(self), 0)));
        // These own keys, whose destructors may call this interner. So they outlive every lock.
        let mut removed = Vec::new();
        let listed = self.then_sweep(|| self.insert(plan, &mut new, Owner::first_user, &mut removed));
        // A destructor that panicked after the result had been returned would leak it.
        drop(removed);
        match new.and_then(Owner::into_inner) {
            Some(Record { key, .. }) => Err(Duplicate { key, listed }),
            None => Ok(listed),
        }
    }

    /// Lists a query that has only been placed, and returns a key that can stand for it.
    ///
    /// That fails if this thread holds the lock, if another thread is listing the query just now, or if the interner has
    /// since got an equal key that differs from it.
    fn list(query: &User<Record<K>>) -> Option<Interned<K>> {
        let listing = query.listing();
        let shared = &listing.shared;
        if shared.table.is_held_by_this_thread() {
            return None;
        }
        let Some(owner) = query.first_owner() else {
            return shared.ask(|_| (!listing.is_unlisted()).then(|| Interned::of(query.clone()))).flatten();
        };
        let mut new = Some(owner);
        let mut removed = Vec::new();
        let listed = shared.then_sweep(|| shared.insert(None, &mut new, |_| query.clone(), &mut removed));
        drop(removed);
        (new.is_none() || query.key.__is_identical(&listed)).then_some(listed)
    }

    /// Moves `new` into the table, or else leaves it and returns the equal key. `user_of` makes the result of `new`.
    fn insert(
        &self,
        mut earlier: Option<Plan>,
        new: &mut Option<Owner<Record<K>>>,
        user_of: impl FnOnce(&mut Owner<Record<K>>) -> User<Record<K>>,
        removed: &mut Removed<K>,
    ) -> Interned<K> {
        let mut turn = None::<Turn<'_, _>>;
        loop {
            let plan = match earlier {
                Some(plan) if turn.is_none() && plan.is_complete() => plan,
                _ => {
                    let table = turn.as_ref().map_or_else(|| self.table.read(), |turn| turn.read());
                    match table.plan_anew(&new.as_ref().expect("it is taken only at the end").key, earlier) {
                        Ok(listed) => return listed,
                        Err(plan) => plan,
                    }
                }
            };
            let attempt = turn.as_ref().map_or_else(|| self.table.try_write(), |turn| Some(turn.write()));
            if let Some(mut table) = attempt.filter(|table| table.is_current(&plan)) {
                let interned = table.insert(&plan, new, user_of);
                // With readers that never all leave at once, no sweep would get the lock.
                self.dead.remove_batch(&mut table, removed);
                return interned;
            }
            // The turn holds new calls back, so only those that are under way can outdate the plan again.
            turn.get_or_insert_with(|| self.table.take_turn());
            earlier = Some(plan);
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

    /// A thread that has a key sees the count of that key's insertion, which came before.
    #[inline]
    pub fn insertions(&self) -> u64 {
        self.insertions.load(Relaxed)
    }

    #[inline]
    pub fn count_insertion(&self) {
        self.insertions.store(self.insertions() + 1, Relaxed);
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
            let tree = &table.btree.tree;
            let start = previous.map_or_else(|| tree.start(), |listing| tree.next(table.place_of(listing)));
            tree.places_from(start).find_map(|at| table.live_key(at))
        })
    }

    /// Reads the table on behalf of a key. There is no answer only if this thread is changing the table.
    pub fn ask<R>(&self, question: impl FnOnce(&Table<K>) -> R) -> Option<R> {
        self.then_sweep(|| self.table.read_again().map(|table| question(&table)))
    }
}
