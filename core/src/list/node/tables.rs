//! The way from an id to its bucket, and from a number to its node.

use std::ops::Range;
use std::sync::OnceLock;
use std::sync::atomic::Ordering::Relaxed;

use super::{Link, List, Node};
use crate::arena::{NONE, Pool, Segments};
use crate::kernel::narrow::WIDTH;
use crate::kernel::{prefetch, prefetch_all_at};
use crate::list::Mode;
use crate::list::summary::Summaries;

/// The ids of a list that always has its tables, and whose user gives each entry its id.
pub type Eager = [u32; WIDTH];

/// The ids of a list that has no tables until [`List::build_tables`], which numbers entries by rank.
pub type Lazy = OnceLock<Box<[u32; WIDTH]>>;

/// Where a bucket keeps its ids. Other crates cannot name this trait.
pub trait Ids: Clone + Default + Send + Sync {
    const EAGER: bool;

    fn all(&self) -> Option<&[u32; WIDTH]>;

    fn all_mut(&mut self) -> Option<&mut [u32; WIDTH]>;

    fn or_init(&self, make: impl FnOnce() -> [u32; WIDTH]) -> &[u32; WIDTH];
}

impl Ids for Eager {
    const EAGER: bool = true;

    #[inline(always)]
    fn all(&self) -> Option<&[u32; WIDTH]> {
        Some(self)
    }

    #[inline(always)]
    fn all_mut(&mut self) -> Option<&mut [u32; WIDTH]> {
        Some(self)
    }

    #[inline(always)]
    fn or_init(&self, _: impl FnOnce() -> [u32; WIDTH]) -> &[u32; WIDTH] {
        self
    }
}

impl Ids for Lazy {
    const EAGER: bool = false;

    #[inline(always)]
    fn all(&self) -> Option<&[u32; WIDTH]> {
        self.get().map(|ids| &**ids)
    }

    #[inline(always)]
    fn all_mut(&mut self) -> Option<&mut [u32; WIDTH]> {
        self.get_mut().map(|ids| &mut **ids)
    }

    fn or_init(&self, make: impl FnOnce() -> [u32; WIDTH]) -> &[u32; WIDTH] {
        self.get_or_init(|| Box::new(make()))
    }
}

/// A bucket, and the address of its ids. The address is only ever prefetched, so that the bucket and its ids load
/// together.
#[derive(Default)]
struct BucketEntry(Option<Link>, usize);

pub(super) struct Tables<Tag> {
    /// The number of each id's bucket, which takes half the room of a link.
    bucket_numbers: Segments<u32>,
    /// The bucket of each number.
    buckets: Pool<BucketEntry>,
    /// The inner node of each number.
    inners: Pool<Option<Link>>,
    summaries: Summaries<Tag>,
}

impl<T, M: Mode> List<T, M> {
    #[inline(always)]
    fn tables(&self) -> Option<&Tables<M::Tag>> {
        self.nodes.tables.as_ref()?.get()
    }

    #[inline(always)]
    fn tables_mut(&mut self) -> Option<&mut Tables<M::Tag>> {
        self.nodes.tables.as_mut()?.get_mut()
    }

    /// Whether entries have ids, by which they can be found and compared.
    #[inline(always)]
    pub fn has_tables(&self) -> bool {
        self.tables().is_some()
    }

    /// Builds the tables in O(n), unless there are some or there is no bucket. No repair is then due.
    pub fn build_tables(&self) {
        let (Some(lock), Some(root)) = (&self.nodes.tables, self.root()) else { return };
        lock.get_or_init(|| {
            let (mut bucket_numbers, mut buckets, mut inners, mut rank) =
                (Segments::new(), Pool::new(), Pool::new(), 0);
            for bucket in self.buckets() {
                let ids = bucket.leaf().ids.or_init(|| std::array::from_fn(|slot| (rank + slot) as u32));
                let number = buckets.add(BucketEntry(Some(bucket.link), ids.as_ptr().addr()));
                bucket.header().number.store(number, Relaxed);
                ids[..bucket.len()].iter().for_each(|&id| bucket_numbers.set(id, number, NONE));
                rank += bucket.len();
            }
            let mut waiting = Vec::from_iter((root.level() > 0).then_some(root));
            while let Some(node) = waiting.pop() {
                node.header().number.store(inners.add(Some(node.link)), Relaxed);
                waiting.extend(node.children().take(if node.level() > 1 { WIDTH } else { 0 }));
            }
            let summaries = Summaries::of(inners.iter().flatten().map(|&link| self.follow(link)));
            Tables { bucket_numbers, buckets, inners, summaries }
        });
    }

    /// Drops the tables, and the ids of a [`Lazy`] list, in O(n).
    pub fn drop_tables(&mut self) {
        self.change_ids(|ids, _| *ids = M::Ids::default());
    }

    /// Gives the entries `ids`, in order, and builds the tables anew, in O(n).
    pub fn assign_ids(&mut self, mut new: impl Iterator<Item = u32>) {
        self.change_ids(|ids, len| {
            ids.or_init(|| [0; WIDTH]);
            ids.all_mut().into_iter().flatten().take(len).zip(&mut new).for_each(|(id, new)| *id = new);
        });
        self.build_tables();
    }

    /// Drops the tables, and calls `change` on the ids and the length of each bucket.
    fn change_ids(&mut self, mut change: impl FnMut(&mut M::Ids, usize)) {
        self.nodes.tables.as_mut().map(|lock| lock.take());
        let mut next = self.nodes.ends[0];
        while let Some(link) = next {
            let leaf = self.leaf_mut(link);
            change(&mut leaf.ids, leaf.header.len.into());
            next = leaf.chain[1];
        }
    }

    /// The bucket of a live id.
    #[inline(always)]
    pub fn bucket_of(&self, id: u32) -> Option<Node<'_, T, M>> {
        let Tables { bucket_numbers, buckets, .. } = self.tables()?;
        let &BucketEntry(link, ids) = buckets.get(*bucket_numbers.get(id)?)?;
        if !M::Ids::EAGER {
            prefetch_all_at::<[u32; WIDTH]>(ids);
        }
        Some(self.follow(link?))
    }

    /// The bucket that has `number` now.
    #[inline(always)]
    pub fn bucket(&self, number: u32) -> Option<Node<'_, T, M>> {
        Some(self.follow(self.tables()?.buckets.get(number)?.0?))
    }

    /// Makes room for every id that `other` has room for, so that no insertion has a long gap to fill.
    pub(in crate::list) fn reserve_ids_of(&mut self, other: &Self) {
        if let Some((ours, theirs)) = self.tables_mut().zip(other.tables()) {
            (ours.bucket_numbers.len()..theirs.bucket_numbers.len()).for_each(|_| ours.bucket_numbers.push(NONE));
        }
    }

    /// Starts loading what [`bucket_of`](Self::bucket_of) will read.
    #[inline(always)]
    pub fn prefetch_bucket_of(&self, id: u32) {
        self.tables()
            .and_then(|tables| tables.bucket_numbers.get(id))
            .into_iter()
            .for_each(|bucket_of| prefetch(bucket_of));
    }

    #[inline(always)]
    pub(in crate::list) fn numbered(&self, number: u32) -> Option<Node<'_, T, M>> {
        Some(self.follow((*self.tables()?.inners.get(number)?)?))
    }

    #[inline(always)]
    pub(in crate::list) fn summaries(&self) -> Option<&Summaries<M::Tag>> {
        self.tables().map(|tables| &tables.summaries)
    }

    #[inline(always)]
    pub(in crate::list) fn summaries_mut(&mut self) -> Option<&mut Summaries<M::Tag>> {
        self.tables_mut().map(|tables| &mut tables.summaries)
    }

    /// Records `bucket` as that of the ids in some of its slots. The record of an id that leaves the list is not
    /// erased.
    #[inline(always)]
    pub(super) fn record_bucket(&mut self, bucket: Link, slots: Range<usize>) {
        if let Some(tables) = self.tables_mut() {
            let bucket = Node::<T, M>::new(bucket, 0);
            bucket.ids()[slots].iter().for_each(|&id| tables.bucket_numbers.set(id, bucket.number(), NONE));
        }
    }

    /// Enters a new node in the tables.
    pub(super) fn give_number(&mut self, link: Link) -> Link {
        let node = self.follow(link);
        let ids = (node.level() == 0 && self.has_tables()).then(|| node.ids().as_ptr().addr());
        let Some(tables) = self.tables_mut() else { return link };
        let number = if ids.is_some() { tables.buckets.acquire() } else { tables.inners.acquire() };
        if let Some(ids) = ids {
            tables.buckets[number] = BucketEntry(Some(link), ids);
        } else {
            tables.inners[number] = Some(link);
            tables.summaries.make_room_for(number);
        }
        *self.header_mut(link).number.get_mut() = number;
        link
    }

    /// Takes a node that is about to be freed out of the tables.
    pub(super) fn take_number(&mut self, link: Link) {
        let node = self.follow(link);
        let (number, is_inner) = (node.number(), node.level() > 0);
        let Some(tables) = self.tables_mut() else { return };
        if is_inner {
            tables.inners[number] = None;
            tables.inners.release(number);
            tables.summaries.outdate(number);
        } else {
            tables.buckets[number] = BucketEntry::default();
            tables.buckets.release(number);
        }
    }
}
