//! What the library's B+-trees have in common: each entry holds its lcp with the entry before it.
//!
//! ```text
//!                       ┌───────┬───────┬───────┐
//!   inner node   least  │   0   │   1   │   0   │
//!                size   │   3   │   3   │   2   │
//!                       └───┬───┴───┬───┴───┬───┘
//!            ┌──────────────┘       │       └─────────────┐
//!        ┌───┴──────────┐   ┌───────┴───────┐   ┌─────────┴─┐
//!   lcp  │ 0    3    2  │   │ 1    2    2   │   │ 3    0    │   leaves
//!   key  │ car cart cat │   │ cob cod  cow  │   │ cowl dog  │
//!        └──────────────┘   └───────────────┘   └───────────┘
//! ```
//!
//! The lcp of any two entries is the least value between them: 1 for `cart` and `cod`. This folder has every question
//! that needs only lcps and sizes, written once over the trait [`Node`]. Each tree owns its layout and its changes.
//!
//! | word | meaning |
//! |---|---|
//! | separator | the last entry under a child of an inner node |
//! | tag | a value of the tree's user that is stored with an lcp, and that a range minimum returns with it |
//! | number | a small name for an inner node, by which [summaries](summary) refer to it |
//!
//! # Invariants
//!
//! - Each slot of an inner node holds the least lcp under its child, and the number of entries there.
//! - Every node but the root and the last leaf has at least [`MIN_LEN`] slots in use.
//! - The last leaf reports a minimum of 0 and has no separator, as if a key that shares nothing followed it.
//!
//! A new entry joins the leaf of its successor. There it replaces one lcp by two whose minimum is the old one, and it
//! is not the leaf's last entry. So unless the leaf is full, an insertion changes no minimum and no separator above it.
//! The third invariant makes that true at the end too.

mod bisect;
mod check;
mod interval;
mod relate;
mod summary;

use std::fmt::Debug;
use std::ops::Range;

pub use bisect::{Bisection, Landing, Shared, Step, middle_of};
pub use check::check_shape;
pub use relate::{Relation, order, relate};
pub use summary::Summaries;

use crate::kernel::{Lanes, Slots, WIDTH, WordColumn};

/// The fewest slots in a node, other than the root and the last leaf.
pub const MIN_LEN: usize = WIDTH / 4;

/// Two siblings merge only if that leaves room, or the next insertion could split them again.
const MAX_MERGED: usize = WIDTH - WIDTH / 8;

/// How many slots stay on the left when a full node splits to take a new one at `slot`.
///
/// Insertions at one end of a node tend to go on there, so the other part is left as full as the rules allow.
pub fn split_point(slot: usize) -> usize {
    match slot {
        0..=1 => MIN_LEN,
        _ if slot >= WIDTH - 1 => WIDTH - MIN_LEN,
        _ => WIDTH / 2,
    }
}

/// How many of their `total` slots the left of two siblings gets when one of them is too short. All, if they merge.
pub fn refill_point(total: usize) -> usize {
    if total > MAX_MERGED { total / 2 } else { total }
}

/// Moves values between two rows with the lengths `lens`, so that the left one has `keep`. Their order stays.
pub fn trade<T: Copy>(left: &mut [T], right: &mut [T], [left_len, right_len]: [usize; 2], keep: usize) {
    if let Some(count) = keep.checked_sub(left_len) {
        left[left_len..keep].copy_from_slice(&right[..count]);
        right.copy_within(count..right_len, 0);
    } else {
        let count = left_len - keep;
        right.copy_within(..right_len, count);
        right[..count].copy_from_slice(&left[keep..left_len]);
    }
}

/// An lcp with its tag.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct TaggedLcp<T> {
    /// The length of the common prefix.
    pub lcp: u32,
    /// Whatever the tree's user attached to it.
    pub tag: T,
}

impl<T: Default> TaggedLcp<T> {
    /// The minimum of an empty range, which is greater than every lcp.
    #[inline(always)]
    pub fn infinite() -> Self {
        Self { lcp: u32::MAX, tag: T::default() }
    }

    /// The lesser of this lcp and one that comes `later`. On a tie the later one gives its tag.
    #[inline(always)]
    #[must_use]
    pub fn min(self, later: Self) -> Self {
        std::hint::select_unpredictable(later.lcp <= self.lcp, later, self)
    }
}

impl<T: Default> From<u32> for TaggedLcp<T> {
    #[inline(always)]
    fn from(lcp: u32) -> Self {
        Self { lcp, tag: T::default() }
    }
}

/// One slot in use of a leaf.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Entry<N> {
    /// The leaf.
    pub leaf: N,
    /// The slot.
    pub slot: usize,
}

/// A borrowed tree whose inner nodes have numbers.
pub trait Numbered: Copy {
    /// Its kind of node.
    type Node: Node;

    /// The level of the root.
    fn height(self) -> usize;

    /// The inner node that has `number` now.
    fn numbered(self, number: u32) -> Option<Self::Node>;
}

/// A borrowed node of either kind.
pub trait Node: Copy + Eq {
    /// What is stored with each lcp.
    type Tag: Copy + Default + PartialEq + Debug;

    /// The distance from the leaves.
    fn level(self) -> usize;

    /// The number of slots in use.
    fn len(self) -> usize;

    /// The parent, unless this is the root.
    fn parent(self) -> Option<Self>;

    /// Whether both have the same parent. It does not visit that.
    fn is_sibling_of(self, other: Self) -> bool;

    /// The slot of this node in its parent.
    fn slot(self) -> usize;

    /// The leaf after this one.
    fn next(self) -> Option<Self>;

    /// A child of an inner node.
    fn child(self, slot: usize) -> Self;

    /// The number of entries under each child of an inner node.
    fn sizes(&self) -> &WordColumn;

    /// The number of an inner node, in a tree that has summaries.
    fn number(self) -> u32;

    /// The number of a child that is an inner node.
    #[inline]
    fn child_number(self, slot: usize) -> u32 {
        self.child(slot).number()
    }

    /// The least lcp in `slots`, with the tag of the last slot that has it.
    fn least(self, lanes: impl Lanes, slots: Range<usize>) -> TaggedLcp<Self::Tag>;

    /// The slots whose lcp is less than `limit`. Those that are not in use may be among them.
    fn below(self, lanes: impl Lanes, limit: u32) -> Slots;

    /// Starts loading what a bisection of this node reads.
    fn prefetch(self);

    /// The same leaf, which has read what it takes to name its parent and its slot.
    #[inline(always)]
    #[must_use]
    fn ready_to_climb(self) -> Self {
        self
    }

    /// Whether no slot is in use.
    #[inline]
    fn is_empty(self) -> bool {
        self.len() == 0
    }

    /// Whether this is the last leaf.
    #[inline]
    fn is_last_leaf(self) -> bool {
        self.level() == 0 && self.next().is_none()
    }

    /// The least lcp under this node, as its parent should know it.
    #[inline(always)]
    fn minimum(self, lanes: impl Lanes) -> TaggedLcp<Self::Tag> {
        if self.is_last_leaf() { TaggedLcp::default() } else { self.least(lanes, 0..self.len()) }
    }

    /// The children of an inner node.
    fn children(self) -> impl Iterator<Item = Self> {
        (0..self.len()).map(move |slot| self.child(slot))
    }

    /// The last entry under this node.
    #[inline]
    fn last_entry(mut self) -> Entry<Self> {
        while self.level() > 0 {
            self = self.child(self.len() - 1);
        }
        Entry { leaf: self, slot: self.len() - 1 }
    }

    /// The last entry under this node, unless that is in the last leaf.
    #[inline]
    fn separator(mut self) -> Option<Entry<Self>> {
        while self.level() > 0 {
            self = self.child(self.len() - 1);
        }
        (!self.is_last_leaf()).then(|| self.last_entry())
    }

    /// The number of entries under this node.
    #[inline]
    fn size(self, lanes: impl Lanes) -> usize {
        if self.level() == 0 { self.len() } else { lanes.total(self.sizes(), self.len()) as usize }
    }

    /// The number of entries before this node, in O(height).
    #[inline(always)]
    fn rank(mut self, lanes: impl Lanes) -> usize {
        let mut rank = 0;
        self = self.ready_to_climb();
        while let Some(parent) = self.parent() {
            rank += lanes.total(parent.sizes(), self.slot()) as usize;
            self = parent;
        }
        rank
    }

    /// The child that holds the entry with `rank` among those under this node. It makes `rank` that within the child.
    #[inline]
    fn child_with(self, rank: &mut usize) -> Self {
        let sizes = &self.sizes()[..self.len()];
        let mut slot = 0;
        while *rank >= sizes[slot] as usize {
            *rank -= sizes[slot] as usize;
            slot += 1;
        }
        self.child(slot)
    }

    /// The entry with `rank` among those under this node, in O(height).
    #[inline]
    fn select(mut self, mut rank: usize) -> Entry<Self> {
        while self.level() > 0 {
            self = self.child_with(&mut rank);
        }
        Entry { leaf: self, slot: rank }
    }
}
