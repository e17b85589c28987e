//! What a list of suffixes keeps beside the lcps.

use std::marker::PhantomData;
use std::ops::Range;

use dslcp_core::__private::arena::NONE;
use dslcp_core::__private::kernel::narrow::{Baseline, Lanes, WIDTH, span};
use dslcp_core::__private::list::{Bits, Column, DescribeChild, Eager, List, Mode, Node};

/// What a text index keeps with each lcp.
pub trait Tag: Copy + Default + PartialEq + std::fmt::Debug + Send + Sync + 'static {}

impl Tag for () {}
impl Tag for u32 {}

/// The mode of a list of suffixes.
pub struct Followers<T>(PhantomData<T>);

impl<T: Tag> Mode for Followers<T> {
    type Tag = T;
    type LeafColumns = LeafColumns;
    type InnerColumns = InnerColumns;
    type Ids = Eager;

    const SEARCHED_BYTES: usize = std::mem::offset_of!(InnerColumns, heads);
}

/// A list of suffixes, which are known by their ids alone.
pub type SuffixList<T> = List<(), Followers<T>>;

pub type SuffixNode<'a, T> = Node<'a, (), Followers<T>>;

/// What a bucket knows of the follower of one suffix.
#[derive(Clone, Copy)]
pub struct Follower {
    pub fingerprint: u8,
    /// The number of a bucket that may hold the extension of the suffix. Neighbouring suffixes with the same follower
    /// have neighbouring extensions. So a bucket keeps only a few hints, and picks one by the fingerprint.
    pub hint: u32,
}

/// With this many hints, the leaf columns fill a cache line.
const HINTS: usize = 7;

/// The fingerprint of each follower, so that one vector comparison finds the suffixes that a symbol has followed.
#[derive(Clone, Default)]
#[repr(C)]
pub struct LeafColumns {
    pub fingerprints: [u8; WIDTH],
    followed: Bits,
    hints: [u32; HINTS],
}

impl LeafColumns {
    #[inline(always)]
    pub fn hint(&self, fingerprint: u8) -> u32 {
        self.hints[usize::from(fingerprint) % HINTS]
    }
}

impl Column for LeafColumns {
    type Cell = Option<Follower>;

    #[inline(always)]
    fn get(&self, slot: usize) -> Option<Follower> {
        let fingerprint = self.fingerprints[slot];
        self.followed.get(slot).then(|| Follower { fingerprint, hint: self.hint(fingerprint) })
    }

    #[inline(always)]
    fn set(&mut self, slot: usize, follower: Option<Follower>) {
        self.followed.set(slot, follower.is_some());
        if let Some(Follower { fingerprint, hint }) = follower {
            (self.fingerprints[slot], self.hints[usize::from(fingerprint) % HINTS]) = (fingerprint, hint);
        }
    }

    #[inline(always)]
    fn slide(&mut self, slots: Range<usize>, to: usize) {
        self.fingerprints.slide(slots.clone(), to);
        self.followed.slide(slots, to);
    }
}

/// What lets a search choose a child without visiting it, and a prediction count the suffixes that have a follower.
#[derive(Clone, Default)]
#[repr(C)]
pub struct InnerColumns {
    /// The separators whose [heads](super::heads) are not known.
    pub headless: Bits,
    /// The id of each child's last entry.
    pub separators: [u32; WIDTH],
    pub heads: [u64; WIDTH],
    /// How many suffixes under each child have a follower.
    pub followed: [u32; WIDTH],
}

/// One slot of [`InnerColumns`].
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct InnerCell {
    pub head: Option<u64>,
    pub separator: u32,
    followed: u32,
}

impl Column for InnerColumns {
    type Cell = InnerCell;

    fn get(&self, slot: usize) -> InnerCell {
        let head = (!self.headless.get(slot)).then_some(self.heads[slot]);
        InnerCell { head, separator: self.separators[slot], followed: self.followed[slot] }
    }

    fn set(&mut self, slot: usize, InnerCell { head, separator, followed }: InnerCell) {
        self.headless.set(slot, head.is_none());
        head.into_iter().for_each(|head| self.heads[slot] = head);
        (self.separators[slot], self.followed[slot]) = (separator, followed);
    }

    fn slide(&mut self, slots: Range<usize>, to: usize) {
        if !self.headless.0 & span(slots.clone()) != 0 {
            self.heads.slide(slots.clone(), to);
        }
        self.headless.slide(slots.clone(), to);
        self.separators.slide(slots.clone(), to);
        self.followed.slide(slots, to);
    }
}

impl<T: Tag> DescribeChild<()> for Followers<T> {
    fn inner_cell(child: SuffixNode<'_, T>, _: u32) -> InnerCell {
        let separator = child.separator().map_or(NONE, |(bucket, slot)| bucket.ids()[slot]);
        InnerCell { head: None, separator, followed: followed_before(child, child.len()) }
    }
}

/// The slots of a bucket whose suffixes have followers.
#[inline(always)]
pub fn followed<T: Tag>(bucket: SuffixNode<'_, T>) -> u32 {
    bucket.leaf_columns().followed.0 & span(0..bucket.len())
}

/// How many suffixes under the slots before `end` have a follower.
#[inline]
pub fn followed_before<T: Tag>(node: SuffixNode<'_, T>, end: usize) -> u32 {
    match node.level() {
        0 => (followed(node) & span(0..end)).count_ones(),
        _ => Baseline.total(&node.inner_columns().followed, span(0..end)),
    }
}
