//! The keys of one interner, in order, each with its label.
//!
//! An insertion has two steps. [`Table::plan`] reads keys, and so runs the user's code, but changes nothing.
//! [`Table::insert`] then changes the list and compares no key.

use std::borrow::Borrow;

use super::Interned;
use super::count::Owner;
use super::record::{LABEL_BITS, Listing, Record, Stored};
use crate::arena::{NONE, Pool};
use crate::handle::ReservedHandles;
use crate::key::{Buffer, LexKey, aligned};
use crate::labels::Streak;
use crate::list::{Fill, Place, Seek};
use crate::string_btree::{Fit, StringBTree};

type Keys<K> = StringBTree<Stored<K>, ()>;

pub(super) struct Table<K> {
    pub btree: Keys<K>,
    ids: Pool<()>,
    /// The streak of the gap after the last key.
    last_streak: Streak,
    /// The number of changes so far.
    pub version: u64,
    /// The number of keys that have been inserted, and not yet been given to [`remove`](Self::remove).
    pub len: usize,
    /// A key is removed where it is dropped, and there `K` is not known to be a `LexKey`.
    read_heads: fn(&mut Keys<K>),
}

/// Where a new key goes, for as long as the table does not change.
pub(super) struct Plan {
    pub version: u64,
    at: Place,
    /// Absent if the key replaces the one at `at`, which is equal and has lost its last user.
    fit: Option<Fit>,
}

impl<K: LexKey> Table<K> {
    pub fn new() -> Self {
        let btree = StringBTree::from_sorted(&mut Vec::new(), &mut ReservedHandles::new(), Fill::Uneven);
        btree.list.build_tables();
        Self { btree, ids: Pool::new(), last_streak: Streak::NONE, version: 0, len: 0, read_heads: Keys::read_heads }
    }

    /// The live key that equals `key`.
    #[inline]
    pub fn find<Q: LexKey + ?Sized>(&self, key: &Q) -> Option<Interned<K>>
    where
        K: Borrow<Q>,
    {
        let (at, _) = self.btree.find_as(key, aligned::<K, Q>(), |stored| stored.key().borrow(), false)?;
        self.live_key(at)
    }

    /// Finds `key` or its gap. A search for a key that `is_expected` is quicker if the key is there, and slower if not.
    #[inline]
    pub fn seek<Q: LexKey + ?Sized>(&self, key: &Q, is_expected: bool) -> Seek
    where
        K: Borrow<Q>,
    {
        if is_expected {
            self.btree.find_or_seek(key, aligned::<K, Q>(), |stored| stored.key().borrow())
        } else {
            self.btree.seek_as((key, <Buffer>::new().encode(key)), aligned::<K, Q>(), |stored| stored.key().borrow())
        }
    }

    /// Plans the insertion of `new`, from the outcome of a search for it.
    #[inline]
    pub fn plan(&self, seek: Seek, new: &Stored<K>) -> Plan {
        let fit = if let Seek::Missing(gap) = seek { Some(self.btree.fit(gap, new)) } else { None };
        Plan { version: self.version, at: seek.ceiling(), fit }
    }

    /// Carries out a plan of this version. `new` is taken only once nothing can fail.
    pub fn insert(&mut self, Plan { at, fit, .. }: Plan, new: &mut Option<Stored<K>>) -> Interned<K> {
        self.btree.read_heads();
        fit.iter().for_each(|fit| self.btree.check_room(fit));
        let mut new = new.take().expect("a key is inserted once");
        let user = new.0.first_user();
        let listing = user.listing();
        self.version += 1;
        self.len += 1;
        if let Some(fit) = fit {
            let low = self.btree.list.previous(at).map_or(0, |at| self.listing(at).label());
            let high = at.entry().map_or((1 << LABEL_BITS) - 1, |at| self.listing(at).label());
            let (label, [before, after]) = self.streak_before(at).divide(low, high);
            listing.set_id(self.ids.add(()));
            listing.set_label(label);
            listing.set_streak(before);
            self.set_streak_before(at, after);
            self.btree.insert_with_id(at, fit, listing.id(), (new, ()));
        } else {
            let dead = std::mem::replace(&mut self.btree.list.item_mut(at).0, new);
            let dead = dead.0.listing();
            listing.set_id(dead.id());
            listing.set_label(dead.label());
            listing.set_streak(dead.streak());
            dead.set_id(NONE);
        }
        Interned::of(user)
    }

    /// Packs the list, and numbers the keys anew, in O(n).
    pub fn shrink_to_fit(&mut self) {
        self.version += 1;
        if self.btree.list.is_empty() {
            return *self = Self { version: self.version, len: self.len, ..Self::new() };
        }
        self.btree.list.compact(true);
        self.ids = Pool::new();
        self.btree.list.places().for_each(|at| self.btree.list.item(at).0.0.listing().set_id(self.ids.add(())));
        self.btree.read_heads();
    }
}

impl<K> Table<K> {
    #[inline]
    fn record(&self, at: Place) -> &Owner<Record<K>> {
        &self.btree.list.item(at).0.0
    }

    #[inline]
    fn listing(&self, at: Place) -> &Listing<K> {
        self.record(at).listing()
    }

    /// The key at `at`, unless it is dead.
    #[inline]
    pub fn live_key(&self, at: Place) -> Option<Interned<K>> {
        self.record(at).new_user().map(Interned::of)
    }

    fn streak_before(&self, at: Place) -> Streak {
        at.entry().map_or(self.last_streak, |at| self.listing(at).streak())
    }

    fn set_streak_before(&mut self, at: Place, streak: Streak) {
        match at.entry() {
            Some(at) => self.listing(at).set_streak(streak),
            None => self.last_streak = streak,
        }
    }

    /// Takes a dead key out of the list, unless an equal one has replaced it. The caller owns the record too, so the key
    /// is not dropped here. If the `Borrow` of another key panics, this one has still left.
    pub fn remove(&mut self, listing: &Listing<K>) {
        self.len -= 1;
        if listing.id() == NONE {
            return;
        }
        let mut at = self.btree.list.locate(listing.id());
        self.btree.remove_and_advance(&mut at);
        self.set_streak_before(at, listing.streak().join(self.streak_before(at)));
        self.ids.release(listing.id());
        listing.set_id(NONE);
        self.version += 1;
        (self.read_heads)(&mut self.btree);
    }
}
