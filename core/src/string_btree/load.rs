//! Whole lists: loading sorted entries, cutting and joining.

use std::panic::{self, AssertUnwindSafe};

use super::columns::LeafCell;
use super::fit::check_len;
use super::{Keys, StringBTree};
use crate::arena::LIMIT;
use crate::handle::ReservedHandles;
use crate::kernel::prefetch;
use crate::key::{
    Buffer, Form, LexKey, Mismatch, audit, compare_digits, digit, fingerprint, form, is_prefix_free, units,
};
use crate::list::{Fill, List, Place, Slot, TaggedLcp};
use crate::sort::Sorted;

/// Works out the branches, fingerprints and marks of ascending keys, before any key is moved.
struct Slots<'a, K> {
    slots: Vec<Slot<Keys>>,
    /// The latest key, and its length.
    previous: Option<(&'a K, usize)>,
    buffer: Buffer,
}

impl<'a, K: LexKey> Slots<'a, K> {
    fn with_capacity(len: usize) -> Self {
        Self { slots: Vec::with_capacity(len), previous: None, buffer: Buffer::new() }
    }

    /// Adds a key that shares at least `from` units with the one before. Unless keys are known to be
    /// `distinct`, one that equals that is left out. Returns whether it was added.
    #[inline]
    #[track_caller]
    fn push(&mut self, key: &'a K, from: usize, distinct: bool) -> bool {
        let (digits, has_digits) = (self.buffer.encode(key), form::<K>().has_digits());
        let (len, mut lcp) = (if has_digits { digits.len() } else { key.__len() }, 0);
        check_len(len);
        if let Some((previous, previous_len)) = self.previous.filter(|_| form::<K>() != Form::Opaque) {
            audit(previous, key);
            let found =
                if has_digits { compare_digits(previous, digits, from) } else { previous.__mismatch(key, from) };
            if found.order.is_eq() && !distinct {
                return false;
            }
            lcp = found.lcp;
            self.slots.last_mut().into_iter().for_each(|slot| slot.cell.is_prefix_key = lcp == previous_len);
        }
        let tagged = TaggedLcp { lcp: lcp as u32, tag: digits.get(lcp).copied().unwrap_or(0) };
        self.slots.push(Slot {
            tagged,
            cell: LeafCell { is_prefix_key: false, fingerprint: fingerprint(digits) },
            id: 0,
        });
        self.previous = Some((key, len));
        true
    }
}

/// What becomes of a kept entry when a later one has an equal key. The later one is then dropped.
pub type Absorb<K, V> = fn(&mut (K, V), &mut (K, V));

impl<K: LexKey, V> StringBTree<K, V> {
    #[track_caller]
    fn load(slots: Vec<Slot<Keys>>, fill: Fill, entries: impl Iterator<Item = (K, V)>) -> Self {
        assert!(slots.len() <= LIMIT, "capacity overflow: a collection holds at most {LIMIT} entries");
        Self::of(List::load(slots.len(), fill, slots.into_iter().zip(entries)))
    }

    /// Takes ascending `entries`, and the handles that are `reserved` for them. If reading a key panics, both stay
    /// where they are.
    #[track_caller]
    pub(crate) fn from_sorted(entries: &mut Vec<(K, V)>, reserved: &mut ReservedHandles, fill: Fill) -> Self {
        let mut slots = Slots::with_capacity(entries.len());
        entries.iter().for_each(|(key, _)| _ = slots.push(key, 0, true));
        let mut btree = Self::load(slots.slots, fill, entries.drain(..));
        std::mem::swap(&mut btree.reserved, reserved);
        if btree.reserved.is_in_use() {
            btree.registry();
        }
        btree
    }

    /// Takes `entries` in the `order` that the string sort found for them.
    #[track_caller]
    pub(crate) fn from_order(mut entries: Vec<(K, V)>, order: &[Sorted], absorb: Absorb<K, V>) -> Self {
        let (mut slots, mut kept, mut equal) =
            (Slots::with_capacity(order.len()), Vec::with_capacity(order.len()), Vec::new());
        for (rank, &Sorted { index, shared }) in order.iter().enumerate() {
            // The order jumps all over memory, so each entry is loaded 16 turns ahead, and its key 8 turns ahead.
            let ahead = |distance: usize| order.get(rank + distance).map(|ahead| &entries[ahead.index as usize].0);
            ahead(16).into_iter().for_each(|key| prefetch(key));
            ahead(8).and_then(K::__bytes).into_iter().for_each(|bytes| {
                prefetch(bytes.as_ptr().wrapping_add(bytes.len() / 2));
                prefetch(bytes.as_ptr_range().end.wrapping_sub(1));
            });
            if slots.push(&entries[index as usize].0, shared as usize, false) {
                kept.push(index);
            } else {
                equal.extend(kept.last().map(|&kept| [kept as usize, index as usize]));
            }
        }
        let slots = slots.slots;
        for pair in equal {
            let [kept, later] = entries.get_disjoint_mut(pair).expect("an order has each index once");
            absorb(kept, later);
        }
        let mut entries = Vec::from_iter(entries.into_iter().map(Some));
        let btree = Self::load(slots, Fill::Full, kept.into_iter().filter_map(|index| entries[index as usize].take()));
        drop(entries);
        btree
    }

    /// The branch that the key at `at` would have if it were the first.
    fn first_branch(&self, at: Place) -> TaggedLcp<u8> {
        TaggedLcp { lcp: 0, tag: digit::<K>(self.key(at), 0) }
    }

    /// Moves the entries from `at` on to a new list without handles. If this one has none either,
    /// that takes O(log n), and otherwise O(1) amortised for each. If a key panics, the entries stay.
    pub(crate) fn split_off(&mut self, at: Place) -> Self {
        let (first, count) = (self.first_branch(at), self.list.distance(at, Place::END));
        self.before_change();
        if !self.has_handles() && count < self.list.len() {
            return Self::of(self.list.split_off(at, first));
        }
        let slots = Vec::from_iter(self.list.places_from(at).map(|at| self.list.node(at).slot_at(at.slot())));
        let popped = std::iter::from_fn(|| self.list.previous(Place::END).map(|last| self.remove(last)));
        let entries = Vec::from_iter(popped.take(count));
        self.list.finish_repairs();
        let mut tail_slots = slots.clone();
        tail_slots[0].tagged = first;
        let mut tail = Self::load(tail_slots, Fill::Full, entries.into_iter().rev());
        if let Err(payload) = panic::catch_unwind(AssertUnwindSafe(|| tail.read_heads())) {
            slots.into_iter().zip(tail.list.drain()).for_each(|(slot, entry)| self.push_back(slot, entry));
            panic::resume_unwind(payload);
        }
        tail
    }

    /// Puts back an entry that was the last, with the slot that it had. It reads no key.
    fn push_back(&mut self, slot: Slot<Keys>, entry: (K, V)) {
        let id = self.registry.get_mut().map_or(0, |registry| registry.issue());
        let at = self.list.insert(Place::END, Slot { id, ..slot }, entry, TaggedLcp::default());
        if slot.cell.is_prefix_key {
            self.mark_prefix_key(at);
        }
    }

    /// Moves the entries of `tail`, whose keys are all greater, after these, in O(log n). Neither list
    /// is empty. The handles of both go stale.
    #[track_caller]
    pub(crate) fn join(&mut self, tail: &mut Self) {
        assert!(
            self.list.len() <= LIMIT - tail.list.len(),
            "capacity overflow: a collection holds at most {LIMIT} entries"
        );
        let last = self.list.previous(Place::END).expect("the list has entries");
        let (before, after) = (self.key::<K>(last), tail.key::<K>(tail.list.start()));
        let Mismatch { lcp, .. } = crate::key::mismatch(before, after, 0);
        let joint = TaggedLcp { lcp: lcp as u32, tag: digit(after, lcp) };
        if !is_prefix_free::<K>() && units(before) == lcp {
            self.mark_prefix_key(last);
        }
        self.drop_handles();
        tail.drop_handles();
        self.list.append(std::mem::take(&mut tail.list), joint);
    }
}
