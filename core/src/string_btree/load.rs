//! Whole trees: loading sorted entries, packing, cutting and joining.

use std::panic::{self, AssertUnwindSafe};

use super::fingerprint::Fingerprint;
use super::fit::{Fit, Slot};
use super::node::Tree;
use super::trie::Branch;
use super::{Item, Place, StringBTree, check_count, check_len};
use crate::handle::ReservedHandles;
use crate::kernel::{Vectors, WIDTH, prefetch};
use crate::key::{Buffer, Form, LexKey, audit, compare_digits, form, is_prefix_free, mismatch, unit_at, units};
use crate::sort::Sorted;

/// How full loading leaves the leaves.
#[derive(Clone, Copy)]
pub enum Fill {
    /// As full as they can be.
    Full,
    /// About two thirds full, and not all alike, so that they do not all split at once as the tree grows.
    Uneven,
}

impl Fill {
    /// How many of the `left` entries the leaf with the number `turn` gets.
    fn of_leaf(self, turn: usize, left: usize) -> usize {
        match self {
            Self::Full => left.min(WIDTH),
            Self::Uneven => left.min([52, 45, 32][turn % 3]),
        }
    }
}

/// Works out the slots of ascending keys, before any key is moved.
struct Slots<'a, K> {
    slots: Vec<Slot>,
    /// The latest key, and its length.
    previous: Option<(&'a K, usize)>,
    buffer: Buffer,
    vectors: Vectors,
}

impl<'a, K: LexKey> Slots<'a, K> {
    fn with_capacity(len: usize) -> Self {
        Self { slots: Vec::with_capacity(len), previous: None, buffer: Buffer::new(), vectors: Vectors::best() }
    }

    /// Adds a key that shares at least `from` units with the one before. Unless keys are known to be `distinct`, one that
    /// equals that is left out. Returns whether it was added.
    #[inline]
    #[track_caller]
    fn push(&mut self, key: &'a K, from: usize, distinct: bool) -> bool {
        let has_digits = form::<K>().has_digits();
        let digits = self.buffer.encode(key);
        let len = if has_digits { digits.len() } else { key.__len() };
        check_len(len);
        let mut lcp = 0;
        if let Some((previous, previous_len)) = self.previous
            && form::<K>() != Form::Opaque
        {
            audit(previous, key);
            let found =
                if has_digits { compare_digits(previous, digits, from) } else { previous.__mismatch(key, from) };
            if found.order.is_eq() && !distinct {
                return false;
            }
            lcp = found.lcp;
            self.slots.last_mut().into_iter().for_each(|slot| slot.is_prefix_key = lcp == previous_len);
        }
        let branch = Branch { lcp: lcp as u32, digit: digits.get(lcp).copied().unwrap_or(0) };
        self.slots.push(Slot { branch, fingerprint: Fingerprint::of(self.vectors, digits), is_prefix_key: false });
        self.previous = Some((key, len));
        true
    }
}

/// What becomes of a kept item when a later one has an equal key. The later one is then dropped.
pub type Absorb<T> = fn(&mut T, &mut T);

impl<T> StringBTree<T> {
    /// A tree with one of `items` for each of `slots`, in O(n). Its heads are unknown.
    #[track_caller]
    fn load(mut slots: &[Slot], fill: Fill, mut items: impl Iterator<Item = T>) -> Self {
        check_count(slots.len());
        let mut tree = Tree::with_room(fill.of_leaf(0, slots.len()));
        for turn in 0.. {
            let (now, later) = slots.split_at(fill.of_leaf(turn, slots.len()));
            tree = tree.with_last_leaf_filled(now, &mut items);
            slots = later;
            let mut editor = super::Editor { tree: tree.raw_mut(), summaries: None };
            let last = editor.tree.last_leaf().id();
            if slots.is_empty() {
                editor.describe_path(last);
                break;
            }
            editor.split(last, now.len(), fill.of_leaf(turn + 1, slots.len()));
        }
        Self::of(tree)
    }

    /// Moves the entries to full leaves in new memory, and packs what is kept for their handles, in O(n). Ids that have no
    /// handles are dropped.
    pub(crate) fn shrink_to_fit(&mut self) {
        let mut old = std::mem::replace(self, Self::new());
        let slots = old.tree.slots_from(old.tree.start());
        let handles = old.registry.take().map(|registry| (registry, old.tree.ids()));
        *self = Self { reserved: old.reserved, ..Self::load(&slots, Fill::Full, old.tree.drain()) };
        if let Some((mut registry, ids)) = handles {
            registry.shrink_to_fit();
            self.inherit(&registry, &ids);
        }
    }
}

impl<K: LexKey, T: Item<Key = K>> StringBTree<T> {
    /// Takes ascending `items`, and the handles that are `reserved` for them. If reading a key panics, both stay where they
    /// are.
    #[track_caller]
    pub(crate) fn from_sorted(items: &mut Vec<T>, reserved: &mut ReservedHandles, fill: Fill) -> Self {
        let mut slots = Slots::with_capacity(items.len());
        items.iter().for_each(|item| _ = slots.push(item.key(), 0, true));
        let mut btree = Self::load(&{ slots }.slots, fill, items.drain(..));
        std::mem::swap(&mut btree.reserved, reserved);
        if btree.reserved.is_in_use() {
            btree.registry();
        }
        btree
    }

    /// Takes `items` in the `order` that the string sort found for them.
    #[track_caller]
    pub(crate) fn from_order(mut items: Vec<T>, order: &[Sorted], absorb: Absorb<T>) -> Self {
        let mut slots = Slots::with_capacity(order.len());
        let mut kept = Vec::with_capacity(order.len());
        let mut equal_pairs = Vec::new();
        for (rank, &Sorted { index, shared }) in order.iter().enumerate() {
            // The order jumps all over memory, so each item is loaded 16 turns ahead, and its key 8 turns ahead.
            let ahead = |distance: usize| order.get(rank + distance).map(|ahead| items[ahead.index as usize].key());
            ahead(16).into_iter().for_each(|key| prefetch(key));
            if let Some(bytes) = ahead(8).and_then(K::__bytes) {
                prefetch(bytes.as_ptr().wrapping_add(bytes.len() / 2));
                prefetch(bytes.as_ptr_range().end.wrapping_sub(1));
            }
            if slots.push(items[index as usize].key(), shared as usize, false) {
                kept.push(index);
            } else {
                equal_pairs.extend(kept.last().map(|&kept| [kept as usize, index as usize]));
            }
        }
        let slots = slots.slots;
        for pair in equal_pairs {
            let [kept, later] = items.get_disjoint_mut(pair).expect("an order has each index once");
            absorb(kept, later);
        }
        let mut items = Vec::from_iter(items.into_iter().map(Some));
        let btree = Self::load(&slots, Fill::Full, kept.into_iter().filter_map(|index| items[index as usize].take()));
        drop(items);
        btree
    }

    /// The branch of the key at `at` after a key with which it shares `lcp` units.
    fn branch_at(&self, at: Place, lcp: usize) -> Branch {
        Branch { lcp: lcp as u32, digit: unit_at::<K>(self.key(at), lcp).unwrap_or(0) }
    }

    /// Moves the entries from `at` on to a new tree without handles. If this one has none either, that takes O(log n), and
    /// otherwise O(1) amortised for each. If a key panics, the entries stay.
    pub(crate) fn split_off(&mut self, at: Place) -> Self {
        let first = self.branch_at(at, 0);
        self.before_change();
        if !self.has_handles() && at != self.tree.start() {
            return self.cut(at, first);
        }
        let mut slots = self.tree.slots_from(at);
        let popped = std::iter::from_fn(|| Some(self.remove(self.tree.cell(self.tree.previous(Place::END)?))));
        let items = Vec::from_iter(popped.take(slots.len()));
        self.finish_repairs();
        let joint = std::mem::replace(&mut slots[0].branch, first);
        let mut tail = Self::load(&slots, Fill::Full, items.into_iter().rev());
        if let Err(payload) = panic::catch_unwind(AssertUnwindSafe(|| tail.read_heads())) {
            slots[0].branch = joint;
            for (slot, item) in slots.into_iter().zip(tail.tree.drain()) {
                self.insert(Place::END, Fit { slot, is_next: false, extends_previous: false }.pack(), item);
            }
            panic::resume_unwind(payload);
        }
        tail
    }

    /// Moves the entries of `tail`, whose keys are all greater, after these, in O(log n). Neither tree is empty. The
    /// handles of both go stale.
    #[track_caller]
    pub(crate) fn join(&mut self, tail: &mut Self) {
        check_count(self.tree.len().saturating_add(tail.tree.len()));
        let last = self.key::<K>(self.tree.previous(Place::END).expect("the tree has entries"));
        let first = tail.tree.start();
        let lcp = mismatch(last, tail.key(first), 0).lcp;
        let joint = tail.branch_at(first, lcp);
        if !is_prefix_free::<K>() && units(last) == lcp {
            self.editor().mark_previous(Place::END);
        }
        self.drop_handles();
        tail.drop_handles();
        self.attach(std::mem::replace(tail, Self::new()), joint);
    }
}
