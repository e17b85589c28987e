//! Moving among the entries, and what their lcps tell without a key being read.

use std::cmp::Ordering;

use super::fit::Slot;
use super::node::{Node, RawTree};
use super::{CellId, Place};
use crate::lcp_tree::{self, Entry, Node as _, Summaries};
use crate::with_lanes;

impl RawTree {
    /// The place of the first entry, or the end.
    #[inline]
    pub fn start(&self) -> Place {
        self.first_leaf().place(0)
    }

    /// The place after the entry at `at`.
    #[inline]
    pub fn next(&self, at: Place) -> Place {
        let Entry { leaf, slot } = self.entry(at);
        leaf.place(slot + 1)
    }

    /// The entry before `at`, which may be the end.
    #[inline]
    pub fn previous(&self, at: Place) -> Option<Place> {
        let leaf = match at.entry().map(|at| self.entry(at)) {
            Some(Entry { leaf, slot: 0 }) => leaf.previous()?,
            Some(Entry { leaf, slot }) => return Some(leaf.place(slot - 1)),
            None => self.last_leaf(),
        };
        Some(leaf.place(leaf.len().checked_sub(1)?))
    }

    /// The cell of the entry at `at`.
    #[inline(always)]
    pub fn cell(&self, at: Place) -> CellId {
        self.entry(at).cell()
    }

    /// The place of the entry in `cell`.
    pub fn place_of(&self, cell: CellId) -> Place {
        with_lanes!(self.vectors(), lanes => self.entry_in(lanes, cell).place())
    }

    /// The lcp of the entry at `at` with the one before. It is 0 at both ends.
    #[inline]
    pub fn lcp_before(&self, at: Place) -> u32 {
        at.entry().map(|at| self.entry(at)).map_or(0, |Entry { leaf, slot }| leaf.trie().lcp(slot))
    }

    /// The number of entries before `at`, in O(height).
    pub fn rank(&self, at: Place) -> usize {
        let Some(Entry { leaf, slot }) = at.entry().map(|at| self.entry(at)) else { return self.len() };
        with_lanes!(self.vectors(), lanes => leaf.rank(lanes)) + slot
    }

    /// The number of entries from `start` up to `end`, or 0 if `end` comes first.
    pub fn distance(&self, start: Place, end: Place) -> usize {
        match [start, end].map(|at| Some(self.entry(at.entry()?))) {
            [Some(start), Some(end)] if start.leaf == end.leaf => end.slot.saturating_sub(start.slot),
            _ => self.rank(end).saturating_sub(self.rank(start)),
        }
    }

    /// The entry that has `rank` entries before it, or else the end, in O(height).
    pub fn select(&self, rank: usize) -> Place {
        if rank < self.len() { self.root().select(rank).place() } else { Place::END }
    }

    /// The place after the last entry that shares at least `len` with the one at `at`, in O(height).
    pub fn after_sharing(&self, at: Place, len: u32) -> Place {
        with_lanes!(self.vectors(), lanes => self.entry(at).after_sharing(lanes, len))
            .map_or(Place::END, |entry| entry.place())
    }

    /// The places of the entries from `start` on.
    pub fn places_from(&self, start: Place) -> impl Iterator<Item = Place> {
        std::iter::successors(start.entry(), |&at| self.next(at).entry())
    }

    /// All entries, in order.
    pub(super) fn entries(&self) -> impl Iterator<Item = Entry<Node<'_>>> {
        let leaves = std::iter::successors(Some(self.first_leaf()), |leaf| leaf.next());
        leaves.flat_map(|leaf| (0..leaf.len()).map(move |slot| Entry { leaf, slot }))
    }

    /// What the leaves hold of each entry from `start` on, besides its item.
    pub(super) fn slots_from(&self, start: Place) -> Vec<Slot> {
        self.places_from(start).map(|at| self.entry(at)).map(|Entry { leaf, slot }| leaf.slot_at(slot)).collect()
    }

    /// The ids of all entries, in order.
    pub(super) fn ids(&self) -> Vec<u32> {
        self.entries().map(|entry| self.id(entry.cell())).collect()
    }

    /// The id of the entry at `at`. The tree must have ids.
    #[inline]
    pub fn id_at(&self, at: Place) -> u32 {
        self.id(self.cell(at))
    }

    /// The place of the entry `above`, if it comes right after `below`. An absent id stands for that end of the tree.
    pub(super) fn place_between(&self, below: Option<u32>, above: Option<u32>) -> Option<Place> {
        let at = below.map_or_else(|| self.start(), |id| self.next(self.place_of(self.live_cell(id))));
        (at.entry().map(|at| self.cell(at)) == above.map(|id| self.live_cell(id))).then_some(at)
    }

    /// The cell of a live id.
    #[inline(always)]
    pub fn live_cell(&self, id: u32) -> CellId {
        self.cell_of(id).expect("the id is live")
    }

    /// The order of the entries with two live ids.
    pub(super) fn order(&self, summaries: &Summaries<()>, a: u32, b: u32) -> Ordering {
        let cells = [self.live_cell(a), self.live_cell(b)];
        let [a, b] = cells.map(|cell| self.leaf_of(cell));
        if a != b {
            return lcp_tree::order(self, summaries, a, b);
        }
        with_lanes!(self.vectors(), lanes => self.entry_in(lanes, cells[0]).slot.cmp(&self.entry_in(lanes, cells[1]).slot))
    }

    /// The lcp of the entries with two live ids. With itself an entry's lcp is `u32::MAX`.
    pub(super) fn lcp_between(&self, summaries: &Summaries<()>, a: u32, b: u32) -> u32 {
        let cells = [self.live_cell(a), self.live_cell(b)];
        with_lanes!(self.vectors(), lanes => {
            let a = self.entry_in(lanes, cells[0]);
            let b = self.entry_in(lanes, cells[1]);
            lcp_tree::relate(lanes, self, summaries, a, b).shared.lcp
        })
    }
}
