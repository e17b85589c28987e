//! What a list of suffixes keeps beside the lcps.
//!
//! ```text
//!   inner node    mask of a   1    0    1       under which children an `a` follows a suffix
//!                 mask of n   1    1    0
//!                             │    │    └──────────┐
//!   buckets       follower   a n   n n n ·         a a
//! ```

use std::marker::PhantomData;

use dslcp_core::__private::kernel::{ByteColumn, Lanes, Slots, WIDTH, WordColumn};
use dslcp_core::__private::list::{Columns, Entry, LcpNode, List, Mode, Node, Tag, trade};

/// The mode of a list of suffixes.
pub struct Followers<T>(PhantomData<T>);

pub type SuffixList<T> = List<Followers<T>>;
pub type SuffixNode<'a, T> = Node<'a, Followers<T>>;
pub type Suffix<'a, T> = Entry<'a, Followers<T>>;

/// With this many hints, a bucket ends where a cache line does.
const HINTS: usize = 10;

const FINGERPRINTS: usize = 1 << u8::BITS;

impl<T: Tag> Mode for Followers<T> {
    type Tag = T;
    type BucketColumns = BucketColumns;
    type InnerColumns = InnerColumns;
    /// Gives the [head](super::heads) of a suffix, if the text has heads.
    type Context<'a> = Option<&'a dyn Fn(u32) -> u64>;

    #[inline(always)]
    fn describe(child: SuffixNode<'_, T>) -> Subtree {
        if child.level() == 0 {
            return describe_bucket(child, child.used() & !child.bucket_columns().ends);
        }
        let columns = child.inner_columns();
        let followers = FingerprintSet::of((0..=u8::MAX).filter(|&byte| !columns.mask(byte).is_empty()));
        Subtree { followers, ends: columns.ends[..child.len()].iter().sum() }
    }

    #[inline]
    fn set_separator(columns: &mut InnerColumns, slot: usize, id: u32, head_of: Self::Context<'_>) {
        columns.separators[slot] = id;
        if let Some(head_of) = head_of {
            columns.heads[slot] = head_of(id);
        }
    }
}

/// What the parent of a `bucket` should know of it, given the slots that are `followed`.
#[inline(always)]
pub fn describe_bucket<T: Tag>(bucket: SuffixNode<'_, T>, followed: Slots) -> Subtree {
    let BucketColumns { fingerprints, ends, .. } = bucket.bucket_columns();
    let followers = FingerprintSet::of(followed.map(|slot| fingerprints[slot % WIDTH]));
    Subtree { followers, ends: (bucket.used() & *ends).0.count_ones() }
}

#[derive(Clone)]
#[repr(C)]
pub struct BucketColumns {
    /// By follower, the bucket in which the last push from here ended. Neighbouring suffixes with the same follower have
    /// neighbouring extensions, so that is a good guess for the next.
    hints: [u32; HINTS],
    /// The suffixes that have no follower, other than the open one.
    pub ends: Slots,
    /// The fingerprint of each follower.
    pub fingerprints: ByteColumn,
}

impl BucketColumns {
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
    /// The fingerprint of the follower, unless the suffix is an end.
    type Value = Option<u8>;

    const EMPTY: Self = Self { hints: [0; HINTS], ends: Slots::NONE, fingerprints: [0; WIDTH] };

    #[inline(always)]
    fn get(&self, slot: usize) -> Option<u8> {
        (!self.ends.contains(slot)).then_some(self.fingerprints[slot % WIDTH])
    }

    #[inline(always)]
    fn set(&mut self, _: impl Lanes, slot: usize, fingerprint: Option<u8>) {
        self.ends.set(slot, fingerprint.is_none());
        self.fingerprints[slot % WIDTH] = fingerprint.unwrap_or(0);
    }

    #[inline(always)]
    fn open(&mut self, lanes: impl Lanes, slot: usize) {
        self.ends = self.ends.opened_at(slot);
        lanes.open(&mut self.fingerprints, slot);
    }

    #[inline(always)]
    fn close(&mut self, lanes: impl Lanes, slot: usize) {
        self.ends = self.ends.closed_at(slot);
        lanes.close(&mut self.fingerprints, slot);
    }

    fn trade(&mut self, right: &mut Self, lens: [usize; 2], keep: usize) {
        if lens[1] == 0 {
            right.hints = self.hints;
        }
        self.ends.trade(&mut right.ends, lens[0], keep);
        trade(&mut self.fingerprints, &mut right.fingerprints, lens, keep);
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
struct FingerprintSet([Slots; FINGERPRINTS / WIDTH]);

impl FingerprintSet {
    #[inline(always)]
    fn of(fingerprints: impl Iterator<Item = u8>) -> Self {
        let mut set = Self::default();
        for fingerprint in fingerprints.map(usize::from) {
            set.0[fingerprint / WIDTH] |= Slots::one(fingerprint);
        }
        set
    }
}

/// What an inner node knows of the suffixes under one child.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Subtree {
    followers: FingerprintSet,
    ends: u32,
}

#[derive(Clone)]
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
        let followers = FingerprintSet::of((0..=u8::MAX).filter(|&byte| self.mask(byte).contains(slot)));
        Subtree { followers, ends: self.ends[slot] }
    }

    #[inline(always)]
    fn set(&mut self, _: impl Lanes, slot: usize, Subtree { followers, ends }: Subtree) {
        self.ends[slot] = ends;
        for mask in &mut self.masks {
            *mask = *mask & !Slots::one(slot);
        }
        for (masks, present) in self.masks.as_chunks_mut::<WIDTH>().0.iter_mut().zip(followers.0) {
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
