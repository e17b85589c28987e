//! The DS-lcp list: a B+-tree in which each entry holds its lcp with the entry before it.
//!
//! ```text
//!                       ┌───────┬───────┬───────┐
//!   inner node   least  │   0   │   1   │   0   │
//!                size   │   3   │   3   │   2   │
//!                       └───┬───┴───┬───┴───┬───┘
//!            ┌──────────────┘       │       └─────────────┐
//!        ┌───┴──────────┐   ┌───────┴───────┐   ┌─────────┴─┐
//!   lcp  │ 0    3    2  │ ⇄ │ 1    2    2   │ ⇄ │ 3    0    │   buckets
//!   item │ car cart cat │   │ cob cod  cow  │   │ cowl dog  │
//!        └──────────────┘   └───────────────┘   └───────────┘
//! ```
//!
//! The lcp of any two entries is the least value between them: 1 for `cart` and `cod`. The list never
//! reads an item. Its user says where each goes, and what it shares with its two neighbours.
//!
//! | word | meaning |
//! |---|---|
//! | bucket | a leaf of the tree, at level 0, which holds entries |
//! | place | a slot of a node; it is good until the list next changes |
//! | tag | a value of the user's that is stored with an lcp, and that a range minimum returns with it |
//! | separator | the last entry under a child of an inner node |
//! | leaf columns | the user's data on each entry of a bucket, laid out so that a vector can scan it |
//! | inner columns | the user's data on each child of an inner node, by which searches choose a child |
//! | id | a number for an entry that stays the same while entries move |
//! | tables | what O(1) queries by id need: the bucket of each id, and the [summaries](summary) |
//!
//! # Invariants
//!
//! - Each slot of an inner node holds the least lcp under its child, and the number of entries there.
//! - Every node but the root and the last bucket is at least a third full.
//! - The last bucket reports a minimum of 0 and has no separator, as if a key that shares nothing followed it.
//!
//! A new entry joins the bucket of its successor. There it replaces one lcp by two whose minimum is the old one, and it
//! is not the bucket's last entry. So unless the bucket is full, an insertion changes no minimum and no separator above
//! it. The third invariant makes that true at the end of the list too.

mod check;
mod column;
mod insert;
mod interval;
mod node;
mod query;
mod registered;
mod remove;
mod reshape;
mod search;
mod splice;
mod summary;
#[cfg(test)]
mod tests;

use std::fmt::Debug;

pub use column::{Bits, Column};
pub use insert::Fill;
pub use node::{Drain, Eager, Lazy, List, Node, Place, Slot, Walk, WalkMut};
pub use search::{Descent, Gap, Seek};

use crate::kernel::narrow::WIDTH;

/// The fewest slots in a node, other than the root and the last bucket.
const MIN_LEN: usize = WIDTH.div_ceil(3);

/// Two neighbours merge only if that leaves room, or the next insertion could split them again.
const MAX_MERGED: usize = 3 * WIDTH / 4;

/// What one user of the list keeps beside the lcps.
///
/// The type of the items is not among these, as an associated type would make a list invariant in its items.
pub trait Mode: Sized + 'static {
    /// What is stored with each lcp. Of several equal minima, a range minimum returns the tag of the last.
    type Tag: Copy + Default + PartialEq + Debug + Send + Sync;
    /// The columns that each bucket has.
    type LeafColumns: Column + Clone + Default + Send + Sync;
    /// The columns that each inner node has.
    type InnerColumns: Column + Clone + Default + Send + Sync;
    /// Where a bucket keeps its ids: [`Eager`] or `Lazy`.
    type Ids: node::Ids;

    /// How many bytes at the start of the inner columns a search by comparisons reads.
    const SEARCHED_BYTES: usize = 0;
}

/// A mode that can work out the inner columns for a child whose items have the type `T`.
pub trait DescribeChild<T>: Mode {
    /// What the inner columns should hold for `child`, whose least lcp is `lcp`. It must not panic, as the list is half
    /// way through a change.
    #[inline(always)]
    fn inner_cell(_child: Node<'_, T, Self>, _lcp: u32) -> <Self::InnerColumns as Column>::Cell {
        Default::default()
    }

    /// Called after the inner columns at `slot` were rewritten. It must not panic either.
    #[inline(always)]
    fn after_rewrite(_list: &mut List<T, Self>, _slot: Place) {}
}

/// An lcp with its tag.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct TaggedLcp<T> {
    /// The length of the common prefix.
    pub lcp: u32,
    /// Whatever the list's user attached to it.
    pub tag: T,
}

impl From<u32> for TaggedLcp<()> {
    #[inline(always)]
    fn from(lcp: u32) -> Self {
        Self { lcp, tag: () }
    }
}

impl<T: Default> TaggedLcp<T> {
    /// The minimum of an empty range, which is greater than every lcp.
    #[inline(always)]
    fn infinite() -> Self {
        Self { lcp: u32::MAX, tag: T::default() }
    }

    /// The lesser of this lcp and one that comes `later` in the list. On a tie the later one gives its tag.
    #[inline(always)]
    fn min(self, later: Self) -> Self {
        std::hint::select_unpredictable(later.lcp <= self.lcp, later, self)
    }
}

impl<T, M: Mode> List<T, M> {
    /// Whether there are no entries.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Whether the list is short enough to stay in the cache, where prefetching only costs time.
    #[inline(always)]
    pub fn is_cached(&self) -> bool {
        self.len() <= 4000
    }

    /// The place of the first entry, or the end.
    #[inline]
    pub fn start(&self) -> Place {
        self.first_bucket().map_or(Place::END, |bucket| bucket.place_or_next(0))
    }

    /// The place after the entry at `at`.
    #[inline]
    pub fn next(&self, at: Place) -> Place {
        self.node(at).place_or_next(at.slot() + 1)
    }

    /// The entry before `at`, which may be the end.
    #[inline]
    pub fn previous(&self, at: Place) -> Option<Place> {
        let bucket = match at.entry() {
            Some(_) if at.slot() > 0 => return Some(at.with_slot(at.slot() - 1)),
            Some(_) => self.node(at).previous(),
            None => self.last_bucket(),
        }?;
        Some(bucket.place(bucket.len().checked_sub(1)?))
    }

    /// The item at `at`.
    #[inline(always)]
    pub fn item(&self, at: Place) -> &T {
        &self.node(at).items()[at.slot()]
    }

    /// The id of the entry at `at`. The list must have its tables.
    #[inline]
    pub fn id(&self, at: Place) -> u32 {
        self.node(at).ids()[at.slot()]
    }

    /// The lcp of the entry at `at` with the one before. It is 0 at both ends.
    #[inline]
    pub fn tagged_lcp(&self, at: Place) -> TaggedLcp<M::Tag> {
        at.entry().map_or_else(TaggedLcp::default, |at| self.node(at).tagged_lcp(at.slot()))
    }

    /// The number of entries before `at`, in O(height).
    #[inline]
    pub fn rank(&self, at: Place) -> usize {
        at.entry().map_or(self.len(), |at| self.node(at).rank() + at.slot())
    }

    /// The number of entries from `start` up to `end`, or 0 if `end` comes first.
    #[inline]
    pub fn distance(&self, start: Place, end: Place) -> usize {
        if start.with_slot(0) == end.with_slot(0) {
            return end.slot().saturating_sub(start.slot());
        }
        self.rank(end).saturating_sub(self.rank(start))
    }

    /// The entry that has `rank` entries before it, or else the end, in O(height).
    pub fn select(&self, rank: usize) -> Place {
        let Some(root) = self.root().filter(|_| rank < self.len()) else { return Place::END };
        let (bucket, slot) = root.select(rank);
        bucket.place(slot)
    }

    /// The buckets, in order.
    pub fn buckets(&self) -> impl Iterator<Item = Node<'_, T, M>> + Clone {
        std::iter::successors(self.first_bucket(), |bucket| bucket.next())
    }

    /// The places of all entries, in order.
    pub fn places(&self) -> impl Iterator<Item = Place> {
        self.buckets().flat_map(|bucket| (0..bucket.len()).map(move |slot| bucket.place(slot)))
    }

    /// The places of the entries from `start` on.
    pub fn places_from(&self, start: Place) -> impl Iterator<Item = Place> {
        std::iter::successors(start.entry(), |&at| self.next(at).entry())
    }

    /// The ids of all entries, in order.
    pub fn ids(&self) -> impl Iterator<Item = u32> + Clone {
        self.buckets().flat_map(|bucket| bucket.ids()[..bucket.len()].iter().copied())
    }

    /// What the list holds of each entry besides its item, in order.
    pub fn slots(&self) -> impl Iterator<Item = Slot<M>> {
        self.buckets().flat_map(|bucket| (0..bucket.len()).map(move |slot| bucket.slot_at(slot)))
    }
}

impl<'a, T, M: Mode> Node<'a, T, M> {
    /// The place of `slot` in a bucket, which may be one past its last.
    #[inline(always)]
    pub fn place_or_next(self, slot: usize) -> Place {
        if slot < self.len() { self.place(slot) } else { self.next().map_or(Place::END, |next| next.place(0)) }
    }

    /// The last entry under this node, as its bucket and slot. The end of the list has none.
    #[inline]
    pub fn separator(mut self) -> Option<(Self, usize)> {
        while self.level() > 0 {
            self = self.child(self.len() - 1);
        }
        self.next()?;
        // A removal of many entries may empty a bucket for a moment.
        let bucket = if self.is_empty() { self.previous()? } else { self };
        Some((bucket, bucket.len() - 1))
    }

    /// The children of an inner node.
    pub fn children(self) -> impl Iterator<Item = Self> + use<'a, T, M> {
        (0..self.len()).map(move |slot| self.child(slot))
    }
}

impl<T, M: Mode> Default for List<T, M> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T: Clone, M: Mode> Clone for List<T, M> {
    fn clone(&self) -> Self {
        let mut clone = self.clone_nodes(self.has_tables());
        if self.has_tables() {
            clone.build_tables();
            clone.reserve_ids_of(self);
        }
        clone
    }
}
