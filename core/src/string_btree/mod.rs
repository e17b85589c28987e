//! The string B-tree: a [tree of lcps](crate::lcp_tree) that owns its keys, and so can search itself. Its lcps are counted
//! in units.
//!
//! ```text
//!   inner node   branch        0 c           1 o           0 –       where each separator leaves the one before
//!                head         "cat"         "cow"           –
//!                               │             │             │
//!   leaves       branch   0 c  3 t  2 t   1 o  2 d  2 w   3 l  0 d
//!                key      car  cart cat   cob  cod  cow   cowl dog
//! ```
//!
//! | word | meaning |
//! |---|---|
//! | branch | where a key leaves the one before it: their lcp, and the key's next digit |
//! | base | the least lcp of a node, rounded down to a multiple of 16 |
//! | head | up to 63 digits of a separator from its parent's base on, which that parent keeps |
//! | fingerprint | a two-byte hash of a key, which its leaf keeps |
//! | cell | where a leaf keeps an item |
//! | prefix key | a key that is a prefix of the next one |
//!
//! | files | job |
//! |---|---|
//! | `search`, `load`, `probe`, and this one | the operations, for each type of item |
//! | `descent`, `gap`, `reshape`, `places`, `prefix_keys` | the work of those, which is compiled once for all types |
//! | `node/`, `trie/`, `head`, `fingerprint` | what a node holds |
//!
//! # Invariants
//!
//! - Keys ascend, and each has its true branch and fingerprint.
//! - A head is true, or is unknown, and then each slot on the way to it is marked as unread.
//! - Each prefix key is marked, and so is each slot on the way to it.
//! - No key is read while the tree is being changed, since reading one may run the user's code and panic.

mod batch;
mod check;
mod deep;
mod descent;
mod fingerprint;
mod fit;
mod gap;
mod handles;
mod head;
mod keys;
mod load;
mod node;
mod places;
mod plain;
mod prefix_keys;
mod probe;
mod reshape;
mod search;
mod splice;
#[cfg(test)]
mod tests;
mod trie;

use std::panic;
use std::sync::OnceLock;

pub use batch::BATCH;
pub use fit::PackedFit;
pub use gap::{Gap, Seek, Vacancy};
use head::Head;
pub use keys::Item;
pub use load::{Absorb, Fill};
pub use node::{CellId, Drain, Place, Walk};
use node::{Removal, Tree};
use reshape::Editor;

use crate::arena::LIMIT;
use crate::handle::{Registry, ReservedHandles};
use crate::key::{LexKey, form};
use crate::lcp_tree::{Entry, MIN_LEN, Node as _, Summaries};

/// Items in the order of their keys.
pub struct StringBTree<T> {
    pub(crate) tree: Tree<T>,
    /// Present exactly if the tree has ids.
    summaries: OnceLock<Summaries<()>>,
    /// The handles of the entries, once they are given out. An interner has ids without them.
    registry: OnceLock<Registry>,
    /// The handles that are set aside until there is a registry.
    pub(crate) reserved: ReservedHandles,
    /// Whether the latest insertion was at the end. If so the next one tries there first, which spares sorted input its
    /// search.
    is_appending: bool,
}

/// Panics if a key of `len` units is too long to store.
#[inline]
#[track_caller]
fn check_len(len: usize) {
    assert!(
        len <= LIMIT,
        "key too long: it has {len} bytes or symbols, and the limit is {LIMIT}. If it is a term that shares its parts, \
         write an empty `impl LexKey` for its type instead of deriving that"
    );
}

/// Panics if `len` entries are too many.
#[inline]
#[track_caller]
pub(crate) fn check_count(len: usize) {
    assert!(len <= LIMIT, "capacity overflow: a collection holds at most {LIMIT} entries");
}

impl<T> StringBTree<T> {
    /// An empty tree, which has one short leaf.
    pub(crate) fn new() -> Self {
        Self::of(Tree::with_room(0))
    }

    fn of(tree: Tree<T>) -> Self {
        Self {
            tree,
            summaries: OnceLock::new(),
            registry: OnceLock::new(),
            reserved: ReservedHandles::new(),
            is_appending: false,
        }
    }

    #[inline(always)]
    fn editor(&mut self) -> Editor<'_> {
        Editor { tree: self.tree.raw_mut(), summaries: self.summaries.get_mut() }
    }

    /// The item at `at`.
    #[inline(always)]
    pub(crate) fn item(&self, at: Place) -> &T {
        self.tree.item(self.tree.cell(at))
    }

    /// The item at `at`, to change. Its key must stay equal.
    #[inline(always)]
    pub(crate) fn item_mut(&mut self, at: Place) -> &mut T {
        self.tree.item_mut(self.tree.cell(at))
    }

    /// Panics if the tree is full.
    #[inline]
    #[track_caller]
    pub(crate) fn check_room(&self) {
        check_count(self.tree.len().saturating_add(1));
    }

    /// Inserts an entry before `at`. Panics, and changes nothing, if the tree is full.
    #[inline]
    #[track_caller]
    pub(crate) fn insert(&mut self, at: Place, fit: PackedFit, item: T) -> Place {
        self.check_room();
        self.before_change();
        let id = self.registry.get_mut().map_or(0, |registry| registry.issue());
        self.insert_with_id(at, fit, id, item)
    }

    /// As [`insert`](Self::insert), for a caller that has checked the room, and has chosen the id.
    #[inline]
    pub(crate) fn insert_with_id(&mut self, at: Place, fit: PackedFit, id: u32, item: T) -> Place {
        self.is_appending = at.entry().is_none();
        let summaries = &mut self.summaries;
        let split = |tree: &mut Tree<T>, at: Place| {
            Editor { tree: tree.raw_mut(), summaries: summaries.get_mut() }.split_for(at)
        };
        let at = self.tree.insert(at, fit, id, item, split);
        let mut editor = self.editor();
        if (editor.tree.entry(at).slot == 0) & fit.unpack().extends_previous {
            editor.mark_previous(at);
        }
        editor.repair();
        at
    }

    /// Removes the entry in `cell`.
    #[inline]
    pub(crate) fn remove(&mut self, cell: CellId) -> T {
        self.before_change();
        let (item, removal) = self.tree.remove(cell);
        self.after_removal(removal);
        item
    }

    /// Makes the handle of an entry that has left stale, and mends the tree.
    #[inline(always)]
    fn after_removal(&mut self, removal: Removal) {
        if let Some(registry) = self.registry.get_mut() {
            registry.retire(removal.id);
        }
        self.editor().after_removal(removal);
    }

    /// Removes the entry at `at`, and moves `at` to the one after it.
    pub(crate) fn remove_and_advance(&mut self, at: &mut Place) -> T {
        let Entry { leaf, slot } = self.tree.entry(*at);
        // A leaf that becomes too short trades entries with a sibling, and only the rank then finds the next entry.
        let rank = (leaf.len() <= MIN_LEN).then(|| self.tree.rank(*at));
        let leaf_id = leaf.id();
        let item = self.remove(leaf.cell(slot));
        *at = rank.map_or_else(|| self.tree.node(leaf_id).place(slot), |rank| self.tree.select(rank));
        item
    }

    /// Visits the entries with some `ranks`, and drops each that `pick` accepts before it visits the next.
    ///
    /// If `pick` or a destructor panics, the tree is mended before the panic passes.
    pub(crate) fn remove_where(&mut self, ranks: std::ops::Range<usize>, mut pick: impl FnMut(&mut T) -> bool) {
        if self.reserved.is_in_use() {
            self.before_change();
        }
        let mut rank = ranks.start;
        let mut unseen = ranks.len();
        let mut at = self.tree.select(rank);
        while unseen > 0 {
            let Entry { leaf, slot } = self.tree.entry(at);
            leaf.next().into_iter().for_each(|next| self.tree.prefetch_leaf(next, true));
            let old_len = leaf.len();
            let slots = slot..old_len.min(slot + unseen);
            at = leaf.place(old_len);
            unseen -= slots.len();
            rank += slots.len();

            let leaf = leaf.id();
            let Self { tree, registry, reserved, .. } = self;
            let mut pick = |item: &mut T| pick(item).then(|| reserved.forget()).is_some();
            let mut retire = |id: u32| registry.get_mut().into_iter().for_each(|registry| registry.retire(id));
            let (removal, outcome) = tree.remove_where(leaf, slots, &mut pick, &mut retire);
            if let Some(removal) = removal {
                self.editor().after_removals(removal);
                rank -= old_len - removal.len;
                // A short leaf has traded entries with a sibling, so the next entry may be anywhere.
                if removal.len < MIN_LEN {
                    at = self.tree.select(rank);
                }
            }
            outcome.unwrap_or_else(|payload| panic::resume_unwind(payload));
        }
        self.finish_repairs();
    }

    /// Does all the repairs of summaries that are due.
    pub(crate) fn finish_repairs(&mut self) {
        if let Some(summaries) = self.summaries.get_mut() {
            summaries.finish_repairs(&*self.tree);
        }
    }
}

impl<T: Item<Key: LexKey>> StringBTree<T> {
    /// Reads the heads that splits, merges and removals have left unknown.
    ///
    /// A key may get its digits from the user's `Borrow`, which may panic. So no key is read while the tree is being
    /// changed. Each single change calls this first, and bulk work calls it last, when a panic loses nothing.
    #[inline]
    pub(crate) fn read_heads(&mut self) {
        if form::<T::Key>().has_digits() && self.tree.has_unread_heads() {
            self.read_all_heads();
        }
    }

    #[cold]
    fn read_all_heads(&mut self) {
        if self.tree.height() > 0 {
            self.read_heads_under(self.tree.root().id());
        }
        self.tree.raw_mut().set_has_unread_heads(false);
    }

    /// The depth of the recursion is the height.
    #[inline(never)]
    fn read_heads_under(&mut self, id: node::NodeId) {
        for slot in self.tree.node(id).unread() {
            let node = self.tree.node(id);
            // No search looks at the last separator.
            let head =
                (slot + 1 < node.len() && node.head(slot).is_unknown()).then(|| Head::read(&self.tree, node, slot));
            if node.level() > 1 {
                self.read_heads_under(node.child(slot).id());
            }
            self.editor().finish_reading(id, slot, head);
        }
    }
}
