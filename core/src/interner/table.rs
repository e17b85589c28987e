//! The keys of one interner, in order, each with its label.
//!
//! An insertion has two steps. [`Table::plan`] reads keys, and so runs the user's code, but changes nothing.
//! [`Table::insert`] then changes the list and compares no key.

use std::borrow::Borrow;
use std::cmp::Ordering;
use std::sync::Arc;
use std::sync::atomic::{AtomicI16, AtomicU32, AtomicU64, Ordering::Relaxed};

use super::count::Owner;
use super::shared::Shared;
use crate::arena::{NONE, Pool};
use crate::handle::ReservedHandles;
use crate::key::{Buffer, Form, LexKey, aligned, form};
use crate::labels::Streak;
use crate::list::{Fill, Place, Seek};
use crate::string_btree::{Fit, StringBTree};

/// The number of bits in a label.
pub(super) const LABEL_BITS: u32 = 96;

/// What all clones of one interned key point to. Its atomic fields change only under the interner's write lock.
pub(super) struct Node<K> {
    pub key: K,
    pub shared: Arc<Shared<K>>,
    /// The number of symbols, if only `Ord` can compare them. A key that holds other interned keys may have far more
    /// symbols than could be counted again.
    pub len: u32,
    /// Its id in the list, or `NONE` while it is not there.
    id: AtomicU32,
    label_high: AtomicU32,
    label_low: AtomicU64,
    /// The streak of the gap before this key.
    streak: AtomicI16,
}

impl<K: LexKey> Node<K> {
    pub fn new(key: K, shared: Arc<Shared<K>>) -> Self {
        let len = if form::<K>() == Form::Symbols { key.__len().try_into().unwrap_or(u32::MAX) } else { 0 };
        Self { key, shared, len, id: NONE.into(), label_high: 0.into(), label_low: 0.into(), streak: 0.into() }
    }
}

impl<K> Node<K> {
    #[inline(always)]
    pub fn label(&self) -> u128 {
        u128::from(self.label_high.load(Relaxed)) << 64 | u128::from(self.label_low.load(Relaxed))
    }

    #[inline(always)]
    pub fn id(&self) -> u32 {
        self.id.load(Relaxed)
    }

    fn place_at(&self, id: u32, label: u128, streak: Streak) {
        self.id.store(id, Relaxed);
        self.label_high.store((label >> 64) as u32, Relaxed);
        self.label_low.store(label as u64, Relaxed);
        self.streak.store(streak.0, Relaxed);
    }
}

/// A node as a key of the list.
pub(super) struct Stored<K>(pub Owner<Node<K>>);

impl<K> Stored<K> {
    #[inline(always)]
    pub fn key(&self) -> &K {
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

pub(super) struct Table<K> {
    pub btree: StringBTree<Stored<K>, ()>,
    ids: Pool<()>,
    /// The streak of the gap after the last key.
    last_streak: Streak,
    /// The number of changes so far.
    version: u64,
}

/// Where a new key goes, for as long as the table does not change.
pub(super) struct Plan {
    version: u64,
    at: Place,
    /// Absent if the key replaces the one at `at`, which is equal and has lost its last user.
    fit: Option<Fit>,
}

impl<K: LexKey> Table<K> {
    pub fn new() -> Self {
        let btree = StringBTree::from_sorted(&mut Vec::new(), &mut ReservedHandles::new(), Fill::Uneven);
        btree.list.build_tables();
        Self { btree, ids: Pool::new(), last_streak: Streak::NONE, version: 0 }
    }

    #[inline]
    pub fn find<Q: LexKey + ?Sized>(&self, key: &Q) -> Option<&Owner<Node<K>>>
    where
        K: Borrow<Q>,
    {
        let (_, (stored, ())) = self.btree.find_as(key, aligned::<K, Q>(), |stored| stored.key().borrow(), false)?;
        Some(&stored.0)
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

    /// Whether `plan` was made for the table as it is now.
    pub fn is_current(&self, plan: &Plan) -> bool {
        self.version == plan.version
    }

    /// Carries out a current plan, and gives `new` its label.
    pub fn insert(&mut self, Plan { at, fit, .. }: Plan, new: Stored<K>) {
        self.version += 1;
        let streak = at.entry().map_or(self.last_streak, |at| Streak(self.node(at).streak.load(Relaxed)));
        let Some(fit) = fit else {
            let old = std::mem::replace(&mut self.btree.list.item_mut(at).0, new).0;
            return self.node(at).place_at(old.id.swap(NONE, Relaxed), old.label(), streak);
        };
        let low = self.btree.list.previous(at).map_or(0, |at| self.node(at).label());
        let high = at.entry().map_or((1 << LABEL_BITS) - 1, |at| self.node(at).label());
        let (label, [before, after]) = streak.divide(low, high);
        self.btree.check_room(&fit);
        let id = self.ids.add(());
        new.0.place_at(id, label, before);
        self.set_streak_before(at, after);
        self.btree.insert_with_id(at, fit, id, (new, ()));
    }

    /// Packs the list, and numbers the keys anew, in O(n).
    pub fn shrink_to_fit(&mut self) {
        let version = self.version + 1;
        if self.btree.list.is_empty() {
            return *self = Self { version, ..Self::new() };
        }
        self.btree.list.compact(true);
        (self.ids, self.version) = (Pool::new(), version);
        self.btree.list.places().for_each(|at| self.btree.list.item(at).0.0.id.store(self.ids.add(()), Relaxed));
    }
}

impl<K> Table<K> {
    #[inline(always)]
    pub fn node(&self, at: Place) -> &Owner<Node<K>> {
        &self.btree.list.item(at).0.0
    }

    fn set_streak_before(&mut self, at: Place, streak: Streak) {
        match at.entry() {
            Some(at) => self.node(at).streak.store(streak.0, Relaxed),
            None => self.last_streak = streak,
        }
    }

    /// Takes a node out of the list, if it is there. The caller owns the node too, so its key is not dropped here.
    pub fn remove(&mut self, node: &Node<K>) {
        if node.id() != NONE {
            let (id, mut at) = (node.id(), self.btree.list.locate(node.id()));
            self.btree.remove_and_advance(&mut at);
            let after = at.entry().map_or(self.last_streak, |at| Streak(self.node(at).streak.load(Relaxed)));
            self.set_streak_before(at, Streak(node.streak.load(Relaxed)).join(after));
            node.id.store(NONE, Relaxed);
            self.ids.release(id);
            self.version += 1;
        }
    }
}
