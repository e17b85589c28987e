//! The ways to an entry, and the questions about two.

use std::cmp::Ordering;
use std::iter::successors;

use super::node::NodeId;
use super::{Entry, List, Mode, Node};
use crate::arena::NONE;
use crate::kernel::{Lanes, WIDTH, prefetch};
use crate::lcp_tree::{self, Landing, Node as _, Relation, Shared, TaggedLcp};
use crate::specialised;

/// The slot of an entry, or the end of the list. It is good until the list next changes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Place {
    /// The number of the bucket.
    pub bucket: u32,
    /// The slot there.
    pub slot: u32,
}

impl Place {
    /// The place after the last entry.
    pub const END: Self = Self { bucket: NONE, slot: 0 };

    /// The place of `entry`, or else the end.
    #[inline(always)]
    pub fn of<M: Mode>(entry: Option<Entry<'_, M>>) -> Self {
        entry.map_or(Self::END, Entry::place)
    }
}

/// The outcome of a search.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Seek {
    /// An entry that compares equal.
    Found(Place),
    /// Where the query would go.
    Missing(Gap),
}

/// A position between two entries, with a query's lcp with each of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Gap {
    /// The entry after the gap, or the end.
    pub at: Place,
    /// The lcps.
    pub shared: Shared,
}

impl Gap {
    /// The only gap of an empty list.
    pub const EMPTY: Self = Self { at: Place::END, shared: Shared { before: 0, after: 0 } };
}

impl Seek {
    /// The outcome of a bisection.
    #[inline]
    pub fn of<M: Mode>(landing: Landing<Node<'_, M>>) -> Self {
        match landing {
            Landing::Equal(entry) => Self::Found(entry.place()),
            Landing::Before(Entry { leaf, slot }, shared) => {
                Self::Missing(Gap { at: Place::of(leaf.entry_from(slot)), shared })
            }
        }
    }

    /// The entry that was found.
    #[inline]
    pub fn found(self) -> Option<Place> {
        match self {
            Self::Found(at) => Some(at),
            Self::Missing(_) => None,
        }
    }
}

impl<M: Mode> List<M> {
    /// The entry at `at`, unless that is the end.
    #[inline(always)]
    pub fn entry(&self, at: Place) -> Option<Entry<'_, M>> {
        Some(self.bucket(at.bucket)?.entry(at.slot as usize % WIDTH))
    }

    /// The first entry.
    #[inline]
    pub fn first(&self) -> Option<Entry<'_, M>> {
        self.bucket(self.first_bucket)?.entry_from(0)
    }

    /// The last entry.
    #[inline]
    pub fn last(&self) -> Option<Entry<'_, M>> {
        self.bucket(self.last_bucket).filter(|bucket| !bucket.is_empty()).map(Node::last_entry)
    }

    /// The entry before `next`, which is absent at the end.
    #[inline(always)]
    pub fn before<'a>(&'a self, next: Option<Entry<'a, M>>) -> Option<Entry<'a, M>> {
        next.map_or_else(|| self.last(), Entry::previous)
    }

    /// The lcp across the gap before `at`. It is 0 at the end.
    #[inline(always)]
    pub fn lcp_before(&self, at: Place) -> TaggedLcp<M::Tag> {
        self.buckets.get(at.bucket).map(|bucket| bucket.common.tagged_lcp(at.slot as usize)).unwrap_or_default()
    }

    /// The number of the bucket that has `id`. For an id that is not in the list, it is any number.
    #[inline(always)]
    pub fn home(&self, id: u32) -> u32 {
        self.homes.get(id).copied().unwrap_or(NONE)
    }

    /// Starts loading what [`home`](Self::home) reads.
    #[inline(always)]
    pub fn prefetch_home(&self, id: u32) {
        self.homes.get(id).into_iter().for_each(|home| prefetch(home));
    }

    /// The entry of a live id, in O(1).
    #[inline(always)]
    pub fn entry_of(&self, lanes: impl Lanes, id: u32) -> Entry<'_, M> {
        let bucket = self.node(NodeId { number: self.home(id), level: 0 });
        bucket.prefetch_bucket();
        bucket.find(lanes, id).expect("an id leads to its entry")
    }

    /// The buckets, in order. Each starts loading the next.
    pub fn buckets(&self) -> impl Iterator<Item = Node<'_, M>> + Clone {
        successors(self.bucket(self.first_bucket), |bucket| bucket.next().inspect(|next| next.prefetch_bucket()))
    }

    /// The entries, in order.
    pub fn entries(&self) -> impl Iterator<Item = Entry<'_, M>> + Clone {
        self.buckets().flat_map(|bucket| (0..bucket.len()).map(move |slot| bucket.entry(slot)))
    }

    /// The ids, in order.
    pub fn ids(&self) -> impl Iterator<Item = u32> + Clone {
        self.buckets().flat_map(|bucket| bucket.ids()[..bucket.len()].iter().copied())
    }

    /// The order of two live ids, in O(1).
    pub fn order(&self, a: u32, b: u32) -> Ordering {
        let buckets = [a, b].map(|id| self.node(NodeId { number: self.home(id), level: 0 }));
        if buckets[0] != buckets[1] {
            return lcp_tree::order(self, &self.summaries, buckets[0], buckets[1]);
        }
        let slot = |id: u32| self.vectors.equal_words(buckets[0].ids(), id).lowest();
        slot(a).cmp(&slot(b))
    }

    /// The order and the lcp of two live ids, in O(1).
    pub fn relate(&self, a: u32, b: u32) -> Relation<M::Tag> {
        specialised!(self.vectors, lanes => self.relate_entries(lanes, self.entry_of(lanes, a), self.entry_of(lanes, b)))
    }

    /// As [`relate`](Self::relate), for entries that have been found.
    #[inline(always)]
    pub fn relate_entries<'a>(&'a self, lanes: impl Lanes, a: Entry<'a, M>, b: Entry<'a, M>) -> Relation<M::Tag> {
        lcp_tree::relate(lanes, self, &self.summaries, a, b)
    }

    /// The run of entries that share at least `len` with `entry`: its first, and the one after its last. Takes O(height).
    pub fn run_around<'a>(&'a self, entry: Entry<'a, M>, len: u32) -> [Option<Entry<'a, M>>; 2] {
        specialised!(self.vectors, lanes => {
            [entry.first_sharing(lanes, len).or_else(|| self.first()), entry.after_sharing(lanes, len)]
        })
    }

    /// The number of entries from `first` up to `end`. Either is absent at the end of the list. Takes O(height).
    pub fn count_between(&self, first: Option<Entry<'_, M>>, end: Option<Entry<'_, M>>) -> usize {
        let Some(first) = first else { return 0 };
        specialised!(self.vectors, lanes => {
            let Some(end) = end else { return self.len - first.leaf.rank(lanes) - first.slot };
            // Above the node where the two paths meet, both have the same entries before them.
            let mut ranks = [first.slot, end.slot];
            let mut nodes = [first.leaf, end.leaf];
            while nodes[0] != nodes[1] {
                for (node, rank) in std::iter::zip(&mut nodes, &mut ranks) {
                    let child = node.ready_to_climb();
                    *node = child.parent().expect("two nodes of one level have parents");
                    *rank += lanes.total(node.sizes(), child.slot()) as usize;
                }
            }
            ranks[1] - ranks[0]
        })
    }

    /// The place between two ids, if they are neighbours. `None` stands for an end of the list.
    pub fn place_between(&self, below: Option<u32>, above: Option<u32>) -> Option<Place> {
        let next = below.map_or_else(|| self.first(), |id| self.entry_of(self.vectors, id).next());
        (next.map(Entry::id) == above).then(|| Place::of(next))
    }
}
