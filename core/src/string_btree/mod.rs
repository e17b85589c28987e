//! A DS-lcp list that owns its keys, and so can search itself: a string B-tree. Its lcps are counted in units.
//!
//! ```text
//!   inner node   branch        0 c           1 o           0 –       where each separator leaves the one before
//!                head         "cat"         "ow"            –
//!                               │             │             │
//!   buckets      branch   0 c  3 t  2 t   1 o  2 d  2 w   3 l  0 d
//!                key      car  cart cat   cob  cod  cow   cowl dog
//! ```
//!
//! | word | meaning |
//! |---|---|
//! | branch | where a key leaves the one before it: their lcp, tagged with the key's next digit |
//! | head | the 31 digits of a separator from its branch on, which its parent keeps |
//! | fingerprint | a one-byte hash of a key, which its bucket keeps |
//! | prefix key | a key that is a prefix of the next one |
//!
//! # Invariants
//!
//! - Keys ascend, and each has its true branch and fingerprint.
//! - A head is true, or is marked as unknown, and so is each node on the way to it.
//! - Each prefix key is marked, and so is each node above it.
//! - No key is read while the list is being changed, since reading one may run the user's code and panic.

mod batch;
mod columns;
mod find;
mod fit;
mod head;
mod load;
mod prefix_keys;
mod probe;
mod radix;
mod seek;

use std::borrow::Borrow;
use std::cmp::Ordering;
use std::sync::OnceLock;

pub use batch::BATCH;
pub use columns::Keys;
pub use find::Found;
pub(crate) use fit::Fit;
pub use load::Absorb;

use crate::handle::{Handle, Registry, ReservedHandles};
use crate::key::{Buffer, Form, LexKey, Mismatch, fingerprint, form, mismatch, symbols, units};
use crate::list::{Column, DescribeChild, List, Place};

/// Keys and values in order.
pub struct StringBTree<K, V> {
    /// The entries.
    pub list: List<(K, V), Keys>,
    /// The handles of the entries. The registry exists exactly if the list has its tables.
    registry: OnceLock<Registry>,
    /// The handles that are set aside until there is a registry.
    pub(crate) reserved: ReservedHandles,
    /// Whether the latest insertion was at the end. If so the next one tries there first, which spares sorted input its
    /// search.
    appending: bool,
}

impl<K, V> StringBTree<K, V> {
    /// The entries of `list`, which has no tables.
    pub(crate) const fn of(list: List<(K, V), Keys>) -> Self {
        Self { list, registry: OnceLock::new(), reserved: ReservedHandles::new(), appending: false }
    }

    /// The key at `at`, borrowed.
    #[inline(always)]
    pub(crate) fn key<Q: ?Sized>(&self, at: Place) -> &Q
    where
        K: Borrow<Q>,
    {
        self.list.item(at).0.borrow()
    }

    /// The handles of the entries. The first call gives them out, and builds the tables, in O(n).
    #[inline]
    pub fn registry(&self) -> &Registry {
        self.registry.get_or_init(|| {
            self.list.build_tables();
            Registry::of(self.reserved.give_out(self.list.len()))
        })
    }

    /// Whether handles have been given out, by this list or by a clone that has the same entries.
    #[inline]
    pub fn has_handles(&self) -> bool {
        self.registry.get().is_some() || self.reserved.is_in_use()
    }

    /// Prepares for the ranks of entries to change: handles that are in use move to the registry.
    #[inline(always)]
    fn before_change(&mut self) {
        if self.reserved.is_in_use() {
            self.registry();
        }
        self.reserved.forget();
    }

    /// Makes every handle stale, and frees the tables.
    pub(crate) fn drop_handles(&mut self) {
        self.reserved.forget();
        if self.registry.take().is_some() {
            self.list.drop_tables();
        }
    }

    /// The handle of the entry at `at`.
    #[inline]
    pub fn handle(&self, at: Place) -> Handle {
        self.registry().handle(self.list.id(at))
    }

    /// The id of the entry of `handle`, unless it is stale.
    #[inline]
    pub fn id_of(&self, handle: Handle) -> Option<u32> {
        self.registry.get().or_else(|| self.reserved.get()?.id(handle).map(|_| self.registry()))?.id(handle)
    }

    /// Makes the handle of the entry at `at` stale, as that entry is about to leave.
    #[inline(always)]
    fn retire(&mut self, at: Place) {
        self.before_change();
        if let Some(registry) = self.registry.get_mut() {
            registry.retire(self.list.id(at));
        }
    }
}

impl<K: Clone, V: Clone> Clone for StringBTree<K, V> {
    fn clone(&self) -> Self {
        match self.registry.get() {
            Some(registry) => {
                let (list, registry) = self.list.clone_with(registry);
                Self { registry: registry.into(), ..Self::of(list) }
            }
            // Another thread may be issuing the first handles now. They come from the same reserved stamps, so the
            // clone agrees with it.
            None => Self { reserved: self.reserved.shared(self.list.len()), ..Self::of(self.list.clone_nodes(false)) },
        }
    }
}

impl<K, V> StringBTree<K, V> {
    /// Removes the entry at `at`.
    #[inline]
    pub fn remove(&mut self, at: Place) -> (K, V) {
        self.retire(at);
        self.list.remove(at)
    }

    /// Removes the entry at `at`, and moves `at` to the one after it.
    pub fn remove_and_advance(&mut self, at: &mut Place) -> (K, V) {
        self.retire(*at);
        self.list.remove_and_advance(at)
    }

    /// Visits `count` entries from the one of `rank` on, and drops those that `pick` accepts.
    pub(crate) fn remove_where(&mut self, (rank, count): (usize, usize), mut pick: impl FnMut(&K, &mut V) -> bool) {
        if self.reserved.is_in_use() {
            self.before_change();
        }
        let Self { list, registry, reserved, .. } = self;
        let pick = |(key, value): &mut (K, V)| {
            let is_picked = pick(key, value);
            if is_picked {
                reserved.forget();
            }
            is_picked
        };
        list.remove_where((rank, count), pick, |id| registry.get_mut().into_iter().for_each(|ids| ids.retire(id)));
    }

    /// Packs the entries, and what is kept for their handles.
    pub(crate) fn shrink_to_fit(&mut self) {
        match self.registry.get_mut() {
            Some(registry) => self.list.shrink_to_fit_with(registry),
            None => self.list.compact(false),
        }
    }
}

impl<K: LexKey, V> StringBTree<K, V> {
    /// The number of symbols that two live entries share.
    #[inline]
    pub(crate) fn lcp(&self, a: u32, b: u32) -> usize {
        let key = |id: u32| self.key::<K>(self.list.locate(id));
        match form::<K>() {
            _ if a == b => key(a).__len(),
            Form::Guessed => key(a).__mismatch(key(b), 0).lcp,
            Form::Encoded => symbols(key(a), self.list.relate(a, b).1.lcp as usize),
            _ => self.list.relate(a, b).1.lcp as usize,
        }
    }

    /// Panics, naming the invariant, if one is broken. Reads every key.
    pub(crate) fn check(&self) {
        let list = &self.list;
        list.check(|child, parent| {
            let (truth, cell) =
                (Keys::inner_cell(child, parent.lcps()[child.slot()]), parent.inner_columns().get(child.slot()));
            assert!(cell.short_lcp == truth.short_lcp, "a parent knows each child's minimum");
            if cell.head.is_unknown() {
                let mut path = std::iter::successors(Some(child), |node| node.parent());
                let is_marked =
                    path.all(|node| node.parent().is_none_or(|up| up.inner_columns().unread.get(node.slot())));
                assert!(is_marked, "the way to an unknown head is marked");
            } else {
                assert!(cell.head == Self::head_of(parent, child.slot()).0, "a parent knows each child's last entry");
            }
            assert!(cell.has_prefix_key || !truth.has_prefix_key, "a parent knows of the prefix keys below");
        });
        assert_eq!(list.has_tables(), self.registry.get().is_some(), "handles come with the tables");
        for at in list.places().filter(|_| list.has_tables()) {
            assert_eq!(self.id_of(self.handle(at)).map(|id| list.locate(id)), Some(at), "a handle leads to its entry");
        }
        for at in list.places() {
            let (key, tagged, buffer) = (self.key::<K>(at), list.tagged_lcp(at), &mut <Buffer>::new());
            let (digits, columns) = (buffer.encode(key), list.node(at).leaf_columns());
            assert_eq!(columns.fingerprints[at.slot()], fingerprint(digits), "a bucket knows its fingerprints");
            if form::<K>() == Form::Guessed {
                continue;
            }
            assert_eq!(
                tagged.tag,
                digits.get(tagged.lcp as usize).copied().unwrap_or(0),
                "a tag is the digit after its lcp"
            );
            if let Some(previous) = list.previous(at) {
                let expected = Mismatch { lcp: tagged.lcp as usize, order: Ordering::Less };
                assert_eq!(mismatch(self.key::<K>(previous), key, 0), expected, "keys ascend, with true lcps");
                let is_marked = list.node(previous).leaf_columns().prefix_keys.get(previous.slot());
                assert!(is_marked || units::<K>(self.key(previous)) > expected.lcp, "a prefix key is marked");
            }
        }
    }
}
