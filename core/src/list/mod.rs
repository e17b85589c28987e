//! The DS-lcp list: a B+-tree of buckets in which each entry holds its lcp with the entry before.
//!
//! The lcp of any two entries is the least value between them. An inner node holds the least
//! value under each child, and each bucket's summary makes the range minimum O(1).
//!
//! A new entry joins the bucket of its successor, where it replaces one value by two whose minimum
//! it was. So an insertion changes no bucket's minimum and no bucket's last entry. To keep that
//! true at the end of the list, the last bucket reports a minimum of 0 and no last entry.

mod check;
mod column;
mod error;
mod insert;
mod interval;
mod labels;
mod lcp_list;
mod node;
mod query;
mod rank;
mod remove;
mod reshape;
mod search;
mod stems;
mod summary;
#[cfg(test)]
mod tests;
mod walk;
mod walk_mut;

use std::fmt::Debug;

pub use column::{Column, Payload, Transfer};
pub use error::{InsertError, InsertErrorKind};
pub use lcp_list::{LcpList, Lcps};
pub use node::Low;
pub(crate) use node::{Bucket, Inner, MAX_MERGED};
pub use search::{Gap, Seek};
use summary::Summary;
pub use walk::{Drain, Walk, Walker};
pub(crate) use walk::{Items, Run};
pub use walk_mut::WalkMut;

use crate::kernel::{Detect, WIDTH, prefetch, prefetch_all};
use crate::storage::{NONE, Pool, Segments};

/// What a list keeps beside the lcps.
///
/// This is apart from the payload type so that a list is covariant in its payload.
pub trait Mode: Clone {
    /// Travels with each lcp, and comes back with a range minimum.
    type Tag: Copy + Default + PartialEq + Debug;
    /// What an inner node knows of the last entry under a child.
    type Fence: Copy + Default + PartialEq;
    /// Whether inner nodes count their entries.
    const RANKED: bool;
}

/// The mode that keeps nothing but lcps.
#[derive(Clone)]
pub struct Plain;

impl Mode for Plain {
    type Tag = ();
    type Fence = ();
    const RANKED: bool = false;
}

/// Where an entry is, until the list next changes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Place {
    pub(crate) bucket: u32,
    pub(crate) slot: u32,
}

impl Place {
    /// The place after the last entry.
    pub const END: Self = Self { bucket: NONE, slot: 0 };

    #[inline(always)]
    pub(crate) fn new(bucket: u32, slot: usize) -> Self {
        Self { bucket, slot: slot as u32 }
    }

    /// The position in the bucket.
    #[inline(always)]
    pub fn slot(self) -> usize {
        self.slot as usize
    }

    /// This place, unless it is the end.
    #[inline(always)]
    pub fn entry(self) -> Option<Self> {
        (self.bucket != NONE).then_some(self)
    }
}

/// A list whose buckets hold payload columns of type `C`. Its user chooses a dense id for each entry.
#[derive(Clone)]
pub struct List<C, M: Mode> {
    pub(crate) buckets: Pool<Bucket<C, M>>,
    pub(crate) inners: Pool<Inner<M>>,
    /// The bucket of each id.
    homes: Segments<u32>,
    /// The summary of each bucket.
    summaries: Segments<Summary<M::Tag>>,
    /// Inner nodes under which summaries await repair.
    stale: Segments<u32>,
    /// Ticks when an inner node makes summaries stale.
    clock: u64,
    /// A bucket if the height is 0.
    pub(crate) root: u32,
    /// The number of levels of inner nodes.
    pub(crate) height: u32,
    first: u32,
    last: u32,
    len: usize,
}

impl<C, M: Mode> List<C, M> {
    /// An empty list, which owns no memory.
    pub const fn new() -> Self {
        Self {
            buckets: Pool::new(),
            inners: Pool::new(),
            homes: Segments::new(),
            summaries: Segments::new(),
            stale: Segments::new(),
            clock: 0,
            root: NONE,
            height: 0,
            first: NONE,
            last: NONE,
            len: 0,
        }
    }

    /// The number of entries.
    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there are no entries.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The number of levels of inner nodes.
    pub fn height(&self) -> usize {
        self.height as usize
    }

    /// The place of the first entry, or the end.
    #[inline]
    pub fn start(&self) -> Place {
        if self.is_empty() { Place::END } else { Place::new(self.first, 0) }
    }

    /// The place after the entry at `at`.
    #[inline]
    pub fn next(&self, at: Place) -> Place {
        self.place_or_next(at.bucket, at.slot() + 1)
    }

    /// The place of `slot`, which may be one past the last of its bucket.
    #[inline(always)]
    pub(crate) fn place_or_next(&self, bucket: u32, slot: usize) -> Place {
        let node = &self.buckets[bucket];
        if slot < node.len() { Place::new(bucket, slot) } else { Place::new(node.links.next, 0) }
    }

    /// The entry before `at`, which may be the end.
    #[inline]
    pub fn previous(&self, at: Place) -> Option<Place> {
        let bucket = match at.entry() {
            Some(_) if at.slot > 0 => return Some(Place::new(at.bucket, at.slot() - 1)),
            Some(_) => self.buckets[at.bucket].links.previous,
            None => self.last,
        };
        Some(Place::new(bucket, self.buckets.get(bucket)?.len().checked_sub(1)?))
    }

    /// The id of the entry at `at`.
    #[inline]
    pub fn id(&self, at: Place) -> u32 {
        self.buckets[at.bucket].ids[at.slot()]
    }

    /// The lcp of the entry at `at` with the one before. It is 0 at both ends.
    #[inline]
    pub fn low(&self, at: Place) -> Low<M::Tag> {
        at.entry().map_or_else(Low::default, |at| self.buckets[at.bucket].low(at.slot()))
    }

    /// The payload of the bucket of `at`.
    #[inline(always)]
    pub fn column(&self, at: Place) -> &C {
        &self.buckets[at.bucket].column
    }

    /// The payload of the bucket of `at`, to change.
    #[inline(always)]
    pub fn column_mut(&mut self, at: Place) -> &mut C {
        &mut self.buckets[at.bucket].column
    }

    /// The place of a live id.
    #[inline]
    pub fn locate(&self, id: u32) -> Place {
        let bucket = self.homes[id];
        let node = &self.buckets[bucket];
        prefetch_all(node, 8);
        Place::new(bucket, node.slot_of(Detect, id))
    }

    /// Starts loading what an update at the entry `at` will change above its bucket.
    #[inline]
    pub fn prefetch_parent(&self, at: Place) {
        if let Some(parent) = self.inners.get(self.buckets[at.bucket].parent) {
            prefetch_all(&parent.ids, 2);
            prefetch_all(&parent.column.sizes, 2);
            prefetch(&parent.parent);
        }
    }

    /// The place of a live id that is probably in the bucket `hint`.
    #[inline]
    pub(crate) fn locate_near(&self, id: u32, hint: u32) -> Place {
        prefetch(&self.homes[id]);
        let hinted = self.buckets.get(hint).and_then(|node| {
            node.prefetch_header();
            node.find(Detect, id)
        });
        hinted.map_or_else(|| self.locate(id), |slot| Place::new(hint, slot))
    }

    /// The places of all entries, in order.
    pub fn places(&self) -> impl Iterator<Item = Place> {
        self.places_from(self.start())
    }

    /// The places of the entries from `start` on.
    pub fn places_from(&self, start: Place) -> impl Iterator<Item = Place> {
        std::iter::successors(start.entry(), |&at| self.next(at).entry())
    }

    /// The bucket of `at`, with the ids and lcps of its entries.
    #[inline(always)]
    pub fn view(&self, at: Place) -> BucketView<'_, C> {
        let node = &self.buckets[at.bucket];
        BucketView { column: &node.column, ids: &node.ids, lcps: &node.lcps, len: node.len() }
    }

    /// The first place of the bucket after that of `at`.
    #[inline(always)]
    pub fn next_bucket(&self, at: Place) -> Place {
        Place::new(self.buckets[at.bucket].links.next, 0)
    }

    /// The last entry of the bucket before that of `at`.
    #[inline(always)]
    pub fn previous_bucket(&self, at: Place) -> Option<Place> {
        self.previous(Place::new(at.bucket, 0))
    }

    /// The parent of a bucket (level 0) or of an inner node.
    fn parent(&self, level: u32, node: u32) -> u32 {
        if level == 0 { self.buckets[node].parent } else { self.inners[node].parent }
    }
}

impl<C, M: Mode> Default for List<C, M> {
    fn default() -> Self {
        Self::new()
    }
}

/// The arrays of one bucket, for scans of a whole bucket at once.
pub struct BucketView<'a, C> {
    /// The payload.
    pub column: &'a C,
    /// The id of each entry.
    pub ids: &'a [u32; WIDTH],
    /// The lcp of each entry with the one before.
    pub lcps: &'a [u32; WIDTH],
    /// The number of slots in use.
    pub len: usize,
}
