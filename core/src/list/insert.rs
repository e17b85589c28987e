//! Insertion, in O(height) steps, and loading, a bucket at a time.

use super::node::Ids;
use super::reshape::cut_for;
use super::{DescribeChild, List, Place, Slot, TaggedLcp};
use crate::kernel::narrow::WIDTH;

/// How full loading leaves the buckets.
#[derive(Clone, Copy)]
pub enum Fill {
    /// As full as they can be.
    Full,
    /// From a half to nearly full, so that they do not all split at once as the list grows.
    Uneven,
}

impl Fill {
    /// How many entries the bucket with the number `turn` gets.
    fn of_bucket(self, turn: usize) -> usize {
        match self {
            Self::Full => WIDTH,
            Self::Uneven => WIDTH - 1 - turn * 7 % (WIDTH / 2 - 1),
        }
    }
}

impl<T, M: DescribeChild<T>> List<T, M> {
    /// Inserts an entry before `at`, and returns its place. `after` is its lcp with the entry that was at `at`.
    ///
    /// The lesser of the new entry's two lcps must be the one that was stored at `at`, and the list must not be full.
    #[inline]
    pub fn insert(&mut self, at: Place, new: Slot<M>, item: T, after: TaggedLcp<M::Tag>) -> Place {
        let bucket = if at == Place::END { self.last_bucket() } else { Some(self.node(at)) };
        let at = match bucket {
            Some(bucket) if bucket.len() == WIDTH => self.make_room(bucket.place(0), at),
            Some(bucket) if at == Place::END => bucket.place(bucket.len()),
            Some(_) => at,
            None => self.start_with_tables(),
        };
        let bucket = self.node(at);
        if at.slot() < bucket.len() && bucket.lcps()[at.slot()] != after.lcp {
            self.set_tagged_lcp(at, after);
        }
        self.insert_slot(at, new, item);
        self.repair();
        at
    }

    /// Adds the first bucket, and the tables if this kind of list always has them.
    #[cold]
    fn start_with_tables(&mut self) -> Place {
        let at = self.add_first_bucket();
        if M::Ids::EAGER {
            self.build_tables();
        }
        at
    }

    /// Makes room in a full `bucket`, and returns the place at which the new entry now goes.
    #[inline(never)]
    fn make_room(&mut self, bucket: Place, at: Place) -> Place {
        if let Some(at) = at.entry().and_then(|at| self.spill(at)) {
            return at;
        }
        // Appending starts a new bucket, so that sorted input leaves every bucket full.
        let (slot, cut) = if at == Place::END { (WIDTH, WIDTH) } else { (at.slot(), cut_for(at.slot())) };
        let right = self.split(bucket, cut);
        if slot < cut { at } else { right.with_slot(slot - cut) }
    }

    /// A list of the first `len` of `entries`, in O(n). It has a bucket even if it is empty.
    pub fn load(len: usize, fill: Fill, entries: impl Iterator<Item = (Slot<M>, T)>) -> Self {
        let list = Self::load_without_tables(len, fill, entries);
        if M::Ids::EAGER {
            list.build_tables();
        }
        list
    }

    fn load_without_tables(len: usize, fill: Fill, mut entries: impl Iterator<Item = (Slot<M>, T)>) -> Self {
        let mut list = Self::new();
        let mut last = list.add_first_bucket();
        for turn in 0..len {
            let count = fill.of_bucket(turn).min(len - list.len());
            list.append_slots(last, entries.by_ref().take(count));
            if list.len() == len {
                break;
            }
            last = list.split(last, count);
        }
        // A split describes a bucket to its parent, but the last bucket was filled after the last split.
        list.propagate(last, true);
        list
    }

    /// Moves all entries to full buckets in new memory, in O(n). With `renumber`, each id becomes its rank.
    pub fn compact(&mut self, renumber: bool) {
        let old = std::mem::take(self);
        let (slots, has_tables) = (Vec::from_iter(old.slots()), old.has_tables());
        if !old.is_empty() {
            *self = Self::load_without_tables(old.len(), Fill::Full, slots.iter().copied().zip(old.drain()));
        }
        if has_tables {
            self.assign_ids((0..).zip(slots).map(|(rank, slot)| if renumber { rank } else { slot.id }));
        }
    }
}
