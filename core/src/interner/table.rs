//! The keys of one interner, in order, each with its label.
//!
//! An insertion has two steps. [`Table::plan`] reads keys, and so runs the user's code, but changes nothing.
//! [`Table::insert`] then changes the tree and compares no key.

use std::borrow::Borrow;

use super::Interned;
use super::count::{Owner, User};
use super::record::{LABEL_BITS, Listing, Record};
use crate::arena::{NONE, Pool};
use crate::key::LexKey;
use crate::labels::Streak;
use crate::string_btree::{Place, StringBTree, Vacancy};

type Keys<K> = StringBTree<Owner<Record<K>>>;

pub(super) struct Table<K> {
    pub btree: Keys<K>,
    ids: Pool<()>,
    /// The streak of the gap after the last key.
    last_streak: Streak,
    /// The number of changes so far.
    version: u64,
    /// The number of keys that have been inserted, and not yet been given to [`remove`](Self::remove).
    pub len: usize,
    /// A key is removed where it is dropped, and there `K` is not known to be a `LexKey`.
    read_heads: fn(&mut Keys<K>),
}

/// Where a key goes that has no live equal, for as long as the table does not change.
#[derive(Clone, Copy)]
pub(super) struct Plan {
    version: u64,
    vacancy: Vacancy,
    /// Whether the key replaces the one at the vacancy, which is equal and has lost its last user.
    replaces: bool,
}

impl Plan {
    /// Whether it can be carried out without a key being read.
    #[inline]
    pub fn is_complete(&self) -> bool {
        self.replaces || self.vacancy.fit.is_some()
    }
}

impl<K: LexKey> Table<K> {
    pub fn new() -> Self {
        let btree = StringBTree::new();
        btree.assign_ids(0.., 0);
        Self { btree, ids: Pool::new(), last_streak: Streak::NONE, version: 0, len: 0, read_heads: Keys::read_heads }
    }

    /// The live key that equals `key`.
    #[inline]
    pub fn find<Q: LexKey + ?Sized>(&self, key: &Q) -> Option<Interned<K>>
    where
        K: Borrow<Q>,
    {
        let (_, record) = self.btree.find(key)?;
        record.new_user().map(Interned::of)
    }

    /// The live key that equals `key`, or else the plan for a new one.
    #[inline]
    pub fn plan<Q: LexKey + ?Sized>(&self, key: &Q) -> Result<Interned<K>, Plan>
    where
        K: Borrow<Q>,
    {
        match self.btree.locate(key) {
            Ok(at) => {
                self.live_key(at).ok_or(Plan { version: self.version, vacancy: Vacancy::before(at), replaces: true })
            }
            Err(vacancy) => Err(Plan { version: self.version, vacancy, replaces: false }),
        }
    }

    /// As [`plan`](Self::plan), for a complete plan. It searches only if the `earlier` plan for `key` is out of date.
    pub fn plan_anew(&self, key: &K, earlier: Option<Plan>) -> Result<Interned<K>, Plan> {
        let mut plan = match earlier {
            Some(plan) if self.is_current(&plan) => plan,
            _ => match self.plan::<K>(key) {
                Ok(listed) => return Ok(listed),
                Err(plan) => plan,
            },
        };
        if !plan.is_complete() {
            plan.vacancy.fit = Some(self.btree.fit(plan.vacancy, key));
        }
        Err(plan)
    }

    /// Carries out a current and complete plan. `new` is taken only once nothing can fail, and `user_of` makes the result of it.
    #[inline]
    pub fn insert(
        &mut self,
        plan: &Plan,
        new: &mut Option<Owner<Record<K>>>,
        user_of: impl FnOnce(&mut Owner<Record<K>>) -> User<Record<K>>,
    ) -> Interned<K> {
        let Vacancy { at, fit } = plan.vacancy;
        self.btree.read_heads();
        if fit.is_some() {
            self.btree.check_room();
        }
        let mut new = new.take().expect("a key is inserted once");
        let user = user_of(&mut new);
        let listing = user.listing();
        self.version += 1;
        self.len += 1;
        listing.shared.count_insertion();
        if let Some(fit) = fit {
            let [low, high] = self.labels_around(at);
            let (label, [before, after]) = self.streak_before(at).divide(low, high);
            let id = self.ids.add(());
            listing.enter(id, label, before);
            self.set_streak_before(at, after);
            self.btree.insert_with_id(at, fit, id, new);
        } else {
            let dead = self.listing(at);
            listing.enter(dead.id(), dead.label(), dead.streak());
            dead.set_id(NONE);
            // Whoever dropped its last user has the old record too, so its key is not dropped here.
            *self.btree.item_mut(at) = new;
        }
        Interned::of(user)
    }

    /// Packs the tree, and numbers the keys anew, in O(n).
    pub fn shrink_to_fit(&mut self) {
        self.version += 1;
        self.btree.shrink_to_fit();
        let tree = &self.btree.tree;
        self.btree.assign_ids(0.., tree.len());
        self.ids = Pool::new();
        tree.walk(tree.start(), Place::END).for_each(|record| record.listing().set_id(self.ids.add(())));
        self.btree.read_heads();
    }
}

impl<K> Table<K> {
    #[inline]
    pub fn is_current(&self, plan: &Plan) -> bool {
        plan.version == self.version
    }

    #[inline]
    fn listing(&self, at: Place) -> &Listing<K> {
        self.btree.item(at).listing()
    }

    /// The key at `at`, unless it is dead.
    #[inline]
    pub fn live_key(&self, at: Place) -> Option<Interned<K>> {
        self.btree.item(at).new_user().map(Interned::of)
    }

    /// The place of a key that is in the tree.
    #[inline]
    pub fn place_of(&self, listing: &Listing<K>) -> Place {
        self.btree.tree.place_of(self.btree.tree.live_cell(listing.id()))
    }

    /// The labels on the two sides of the gap before `at`.
    #[inline]
    fn labels_around(&self, at: Place) -> [u128; 2] {
        let low = self.btree.tree.previous(at).map_or(0, |at| self.listing(at).label());
        let high = at.entry().map_or((1 << LABEL_BITS) - 1, |at| self.listing(at).label());
        [low, high]
    }

    /// A label that no key has, between those of the neighbours in `plan`, if there is room for one.
    #[inline]
    pub fn free_label(&self, plan: &Plan) -> Option<u128> {
        let [low, high] = self.labels_around(plan.vacancy.at);
        (!plan.replaces && high - low > 1).then_some(low + 1)
    }

    #[inline]
    fn streak_before(&self, at: Place) -> Streak {
        at.entry().map_or(self.last_streak, |at| self.listing(at).streak())
    }

    #[inline]
    fn set_streak_before(&mut self, at: Place, streak: Streak) {
        match at.entry() {
            Some(at) => self.listing(at).set_streak(streak),
            None => self.last_streak = streak,
        }
    }

    /// Takes a dead key out of the tree, unless an equal one has replaced it. The caller owns the record too, so the key
    /// is not dropped here. If the `Borrow` of another key panics, this one has still left.
    pub fn remove(&mut self, listing: &Listing<K>) {
        self.len -= 1;
        if listing.id() == NONE {
            return;
        }
        let at = self.place_of(listing);
        let next = self.btree.tree.next(at);
        self.set_streak_before(next, listing.streak().join(self.streak_before(next)));
        self.btree.remove(self.btree.tree.cell(at));
        self.ids.release(listing.id());
        listing.set_id(NONE);
        self.version += 1;
        (self.read_heads)(&mut self.btree);
    }
}
