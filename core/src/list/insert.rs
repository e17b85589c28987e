//! Insertion, in O(height) steps.

use super::node::MIN_LEN;
use super::{List, Low, Mode, Payload, Place, Summary};
use crate::kernel::{Detect, WIDTH};
use crate::storage::NONE;

/// How many slots stay on the left when a full node splits to take a new one at `slot`.
///
/// Insertions at an edge tend to go on there, so the far side is left as full as the rules allow.
fn cut_for(slot: usize) -> usize {
    match slot {
        0..=1 => MIN_LEN,
        _ if slot >= WIDTH - 1 => WIDTH - MIN_LEN,
        _ => WIDTH / 2,
    }
}

impl<C: Payload<M>, M: Mode> List<C, M> {
    /// Inserts an entry before `at`, given its lcps with its two neighbours, and returns its place.
    ///
    /// The lesser of the two must be `self.low(at)`.
    #[inline]
    pub fn insert(&mut self, at: Place, id: u32, item: C::Item, lows: [Low<M::Tag>; 2]) -> Place {
        let [before, after] = lows;
        let at = self.make_room(at);
        let (bucket, slot) = (&mut self.buckets[at.bucket], at.slot());
        let address = bucket.column.address();
        bucket.insert(slot, id, before, item);
        bucket.column.relabel(slot, before.lcp);
        if slot + 1 < bucket.len() && bucket.lcps[slot + 1] != after.lcp {
            bucket.set_low(slot + 1, after);
            bucket.column.relabel(slot + 1, after.lcp);
        }
        let moved = Some(bucket.column.address()).filter(|&now| now != address);
        if C::HAS_KEYS {
            self.mark_if_stem(at, after.lcp);
            if let Some(previous) = self.previous(at) {
                self.mark_if_stem(previous, before.lcp);
            }
        }
        self.homes.set(id, at.bucket, NONE);
        self.resize(at.bucket, 1, moved);
        self.repair();
        at
    }

    /// Appends an entry that shares `low` with the last one.
    pub fn push_back(&mut self, id: u32, item: C::Item, low: Low<M::Tag>) -> Place {
        self.insert(Place::END, id, item, [low, Low::default()])
    }

    /// Moves all entries to full buckets in new memory, in O(n). Ids stay the same.
    pub fn compact(&mut self) {
        let mut old = std::mem::take(self);
        let mut next = old.start().bucket;
        while next != NONE {
            let bucket = &mut old.buckets[next];
            while bucket.len() > 0 {
                let (id, low) = (bucket.ids[0], bucket.low(0));
                self.push_back(id, bucket.remove(0), low);
            }
            next = std::mem::take(bucket).links.next;
        }
    }

    /// Turns `at` into a slot of a bucket that is not full.
    #[inline]
    fn make_room(&mut self, at: Place) -> Place {
        if self.root == NONE {
            self.root = self.new_bucket();
            (self.first, self.last) = (self.root, self.root);
        }
        let at = at.entry().unwrap_or_else(|| Place::new(self.last, self.buckets[self.last].len()));
        if self.buckets[at.bucket].len() < WIDTH {
            return at;
        }
        // Appending starts a new bucket, so that sorted input leaves every bucket full.
        let cut = if at.slot() == WIDTH { WIDTH } else { cut_for(at.slot()) };
        let right = self.split(0, at.bucket, cut);
        self.summarise_pair(at.bucket, right);
        if at.slot() < cut { at } else { Place::new(right, at.slot() - cut) }
    }

    fn new_bucket(&mut self) -> u32 {
        let bucket = self.buckets.acquire();
        self.summaries.set(bucket, Summary::new(), Summary::new());
        bucket
    }

    fn new_inner(&mut self, level: u32) -> u32 {
        let inner = self.inners.acquire();
        self.inners[inner].links.level = level;
        self.inners[inner].parent = NONE;
        self.outdate(inner);
        inner
    }

    /// Moves the slots from `cut` on to a new right neighbour, and returns it.
    fn split(&mut self, level: u32, left: u32, cut: usize) -> u32 {
        let parent = self.parent_with_room(level, left);
        let right = if level == 0 { self.new_bucket() } else { self.new_inner(level) };
        if level == 0 {
            self.link(right, self.buckets[left].links.next);
            self.link(left, right);
        }
        self.balance(level, left, right, cut);
        self.set_parent(level, right, parent);
        let slot = self.inners[parent].slot_of(Detect, left);
        self.inners[parent].insert(slot + 1, right, Low::default(), Default::default());
        self.redescribe(level, parent, slot + 1);
        self.redescribe(level, parent, slot);
        self.propagate(level + 1, parent);
        right
    }

    /// The parent of a node, after it has been made or split so that it can take another child.
    fn parent_with_room(&mut self, level: u32, node: u32) -> u32 {
        if level == self.height {
            self.height += 1;
            self.root = self.new_inner(self.height);
            self.inners[self.root].insert(0, node, Low::default(), Default::default());
            self.set_parent(level, node, self.root);
        }
        let parent = self.parent(level, node);
        if self.inners[parent].len() == WIDTH {
            self.split(level + 1, parent, cut_for(self.inners[parent].slot_of(Detect, node)));
        }
        self.parent(level, node)
    }
}
