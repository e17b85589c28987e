//! What a list of suffixes keeps beside the lcps.
//!
//! ```text
//!   inner node    mask of a   1    0    1       under which children an `a` follows a suffix
//!                 mask of n   1    1    0
//!                             │    │    └──────────┐
//!   buckets       follower   a n   n n n ·         a a
//! ```

use std::marker::PhantomData;

use dslcp_core::__private::kernel::{ByteColumn, Lanes, Plain, Slots, WIDTH, WordColumn};
use dslcp_core::__private::list::{Columns, Entry, LcpNode, List, Mode, Node, Tag, trade};

/// The mode of a list of suffixes.
pub struct Followers<T>(PhantomData<T>);

pub type SuffixList<T> = List<Followers<T>>;
pub type SuffixNode<'a, T> = Node<'a, Followers<T>>;
pub type Suffix<'a, T> = Entry<'a, Followers<T>>;

/// So many hints fit in the cache line of a bucket's length.
const HINTS: usize = 8;

const FINGERPRINTS: usize = 1 << u8::BITS;

impl<T: Tag> Mode for Followers<T> {
    type Tag = T;
    type BucketColumns = BucketColumns;
    type InnerColumns = InnerColumns;
    /// Gives the [head](super::heads) of a suffix, if the text has heads.
    type Context<'a> = Option<&'a dyn Fn(u32) -> u64>;

    #[inline(always)]
    fn describe(lanes: impl Lanes, child: SuffixNode<'_, T>) -> Subtree {
        let mut flags = [0; FINGERPRINTS];
        if child.level() > 0 {
            let InnerColumns { ends, masks, .. } = child.inner_columns();
            flags = masks.map(|mask| u8::from(!mask.is_empty()));
            return Subtree { followers: flagged(lanes, &flags), ends: lanes.total(ends, child.len()) };
        }
        let BucketColumns { fingerprints, followed, .. } = child.bucket_columns();
        let ends = child.used() & !*followed;
        if ends.is_empty() {
            fingerprints.iter().take(child.len()).for_each(|&fingerprint| flags[usize::from(fingerprint)] = 1);
        } else {
            followed.for_each(|slot| flags[usize::from(fingerprints[slot % WIDTH])] = 1);
        }
        Subtree { followers: flagged(lanes, &flags), ends: ends.0.count_ones() }
    }

    #[inline]
    fn set_separator(columns: &mut InnerColumns, slot: usize, id: u32, head_of: Self::Context<'_>) {
        columns.separators[slot] = id;
        if let Some(head_of) = head_of {
            columns.heads[slot] = head_of(id);
        }
    }
}

#[derive(Clone, Copy)]
#[repr(C)]
pub struct BucketColumns {
    /// By follower, the bucket in which the last push from here ended. Neighbouring suffixes with the same follower have
    /// neighbouring extensions, so that is a good guess for the next.
    hints: [u32; HINTS],
    /// Makes the fingerprints start a cache line.
    _padding: u64,
    /// The suffixes that have a follower.
    pub followed: Slots,
    /// The fingerprint of each follower.
    fingerprints: ByteColumn,
}

impl BucketColumns {
    /// The suffixes whose followers have this `fingerprint`.
    #[inline(always)]
    pub fn leads(&self, lanes: impl Lanes, fingerprint: u8) -> Slots {
        lanes.equal(&self.fingerprints, fingerprint) & self.followed
    }

    #[inline(always)]
    pub fn hint(&self, fingerprint: u8) -> u32 {
        self.hints[usize::from(fingerprint) % HINTS]
    }

    #[inline(always)]
    pub fn set_hint(&mut self, fingerprint: u8, bucket: u32) {
        self.hints[usize::from(fingerprint) % HINTS] = bucket;
    }
}

impl Columns for BucketColumns {
    /// The fingerprint of the follower, if there is one.
    type Value = Option<u8>;

    const EMPTY: Self = Self { hints: [0; HINTS], _padding: 0, followed: Slots::NONE, fingerprints: [0; WIDTH] };

    #[inline(always)]
    fn get(&self, slot: usize) -> Option<u8> {
        self.followed.contains(slot).then_some(self.fingerprints[slot % WIDTH])
    }

    #[inline(always)]
    fn set(&mut self, _: impl Lanes, slot: usize, fingerprint: Option<u8>) {
        self.followed.set(slot, fingerprint.is_some());
        if let Some(fingerprint) = fingerprint {
            self.fingerprints[slot % WIDTH] = fingerprint;
        }
    }

    #[inline(always)]
    fn open(&mut self, lanes: impl Lanes, slot: usize) {
        self.followed = self.followed.opened_at(slot);
        lanes.open(&mut self.fingerprints, slot);
    }

    #[inline(always)]
    fn close(&mut self, lanes: impl Lanes, slot: usize) {
        self.followed = self.followed.closed_at(slot);
        lanes.close(&mut self.fingerprints, slot);
    }

    fn trade(&mut self, right: &mut Self, lens: [usize; 2], keep: usize) {
        if lens[1] == 0 {
            right.hints = self.hints;
        }
        self.followed.trade(&mut right.followed, lens[0], keep);
        trade(&mut self.fingerprints, &mut right.fingerprints, lens, keep);
    }
}

/// One bit for each fingerprint.
type FingerprintSet = [Slots; FINGERPRINTS / WIDTH];

/// The fingerprints whose flag is 1.
#[inline(always)]
fn flagged(lanes: impl Lanes, flags: &[u8; FINGERPRINTS]) -> FingerprintSet {
    let mut set = FingerprintSet::default();
    for (bits, flags) in set.iter_mut().zip(flags.as_chunks().0) {
        *bits = lanes.equal(flags, 1);
    }
    set
}

/// What an inner node knows of the suffixes under one child.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Subtree {
    followers: FingerprintSet,
    pub ends: u32,
}

#[derive(Clone, Copy)]
#[repr(C)]
pub struct InnerColumns {
    /// The number of ends under each child.
    pub ends: WordColumn,
    /// The id of each child's last suffix.
    pub separators: WordColumn,
    pub heads: [u64; WIDTH],
    /// For each fingerprint, the children under which a follower has it.
    masks: [Slots; FINGERPRINTS],
}

impl InnerColumns {
    #[inline(always)]
    pub fn mask(&self, fingerprint: u8) -> &Slots {
        &self.masks[usize::from(fingerprint)]
    }

    #[inline(always)]
    pub fn mask_mut(&mut self, fingerprint: u8) -> &mut Slots {
        &mut self.masks[usize::from(fingerprint)]
    }
}

impl Columns for InnerColumns {
    type Value = Subtree;

    const EMPTY: Self = Self {
        ends: Columns::EMPTY,
        separators: Columns::EMPTY,
        heads: [0; WIDTH],
        masks: [Slots::NONE; FINGERPRINTS],
    };

    fn get(&self, slot: usize) -> Subtree {
        let followers = flagged(Plain, &self.masks.map(|mask| mask.contains(slot).into()));
        Subtree { followers, ends: self.ends[slot] }
    }

    #[inline(always)]
    fn set(&mut self, _: impl Lanes, slot: usize, Subtree { followers, ends }: Subtree) {
        self.ends[slot] = ends;
        for mask in &mut self.masks {
            *mask = *mask & !Slots::one(slot);
        }
        for (masks, present) in self.masks.as_chunks_mut::<WIDTH>().0.iter_mut().zip(followers) {
            for index in present {
                masks[index % WIDTH] |= Slots::one(slot);
            }
        }
    }

    #[inline(always)]
    fn open(&mut self, lanes: impl Lanes, slot: usize) {
        self.ends.open(lanes, slot);
        self.separators.open(lanes, slot);
        self.heads.copy_within(slot..WIDTH - 1, slot + 1);
        for mask in &mut self.masks {
            *mask = mask.opened_at(slot);
        }
    }

    #[inline(always)]
    fn close(&mut self, lanes: impl Lanes, slot: usize) {
        self.ends.close(lanes, slot);
        self.separators.close(lanes, slot);
        self.heads.copy_within(slot + 1.., slot);
        for mask in &mut self.masks {
            *mask = mask.closed_at(slot);
        }
    }

    fn trade(&mut self, right: &mut Self, lens: [usize; 2], keep: usize) {
        self.ends.trade(&mut right.ends, lens, keep);
        self.separators.trade(&mut right.separators, lens, keep);
        trade(&mut self.heads, &mut right.heads, lens, keep);
        self.masks.iter_mut().zip(&mut right.masks).for_each(|(left, right)| left.trade(right, lens[0], keep));
    }
}
