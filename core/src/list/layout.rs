//! What a node holds, and how its slots move.

use super::{Columns, Tag};
use crate::arena::NONE;
use crate::kernel::{Lanes, WIDTH, WordColumn};
use crate::lcp_tree::TaggedLcp;

/// The number of a node's parent, times the width, plus its slot there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Hook(u32);

impl Hook {
    pub const ROOT: Self = Self(NONE);

    #[inline(always)]
    pub fn new(parent: u32, slot: usize) -> Self {
        Self(parent * WIDTH as u32 + slot as u32)
    }

    /// For the root, that is a number that no node has.
    #[inline(always)]
    pub fn parent(self) -> u32 {
        self.0 / WIDTH as u32
    }

    #[inline(always)]
    pub fn slot(self) -> usize {
        self.0 as usize % WIDTH
    }
}

/// What both kinds of node have.
#[derive(Clone)]
#[repr(C)]
pub(super) struct Common<T: Tag> {
    pub lcps: WordColumn,
    /// The ids of a bucket's entries, or the numbers of an inner node's children.
    pub members: WordColumn,
    pub tags: T::Column,
    pub len: u16,
    pub level: u16,
    /// That of an inner node. A bucket's is kept apart.
    pub hook: Hook,
    /// The buckets on both sides of a bucket.
    pub previous: u32,
    pub next: u32,
}

#[derive(Clone)]
#[repr(C, align(64))]
pub(super) struct Body<T: Tag, C> {
    pub common: Common<T>,
    pub columns: C,
}

#[derive(Clone)]
#[repr(C)]
pub(super) struct InnerColumns<C> {
    pub sizes: WordColumn,
    pub of_mode: C,
}

impl<T: Tag> Common<T> {
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.len as usize
    }

    #[inline(always)]
    pub fn tagged_lcp(&self, slot: usize) -> TaggedLcp<T> {
        TaggedLcp { lcp: self.lcps.get(slot), tag: self.tags.get(slot) }
    }

    #[inline(always)]
    pub fn set_tagged_lcp(&mut self, lanes: impl Lanes, slot: usize, TaggedLcp { lcp, tag }: TaggedLcp<T>) {
        self.lcps.set(lanes, slot, lcp);
        self.tags.set(lanes, slot, tag);
    }
}

impl<T: Tag, C: Columns> Body<T, C> {
    pub const EMPTY: Self = Self {
        common: Common {
            lcps: Columns::EMPTY,
            members: Columns::EMPTY,
            tags: Columns::EMPTY,
            len: 0,
            level: 0,
            hook: Hook::ROOT,
            previous: NONE,
            next: NONE,
        },
        columns: C::EMPTY,
    };

    /// Adds `member` at `slot`. The other columns must then be set there.
    #[inline(always)]
    pub fn open(&mut self, lanes: impl Lanes, slot: usize, member: u32) {
        debug_assert!(slot <= self.common.len() && self.common.len() < WIDTH);
        self.common.lcps.open(lanes, slot);
        self.common.members.open(lanes, slot);
        self.common.tags.open(lanes, slot);
        self.columns.open(lanes, slot);
        self.common.members.set(lanes, slot, member);
        self.common.len += 1;
    }

    #[inline(always)]
    pub fn close(&mut self, lanes: impl Lanes, slot: usize) {
        debug_assert!(slot < self.common.len());
        self.common.lcps.close(lanes, slot);
        self.common.members.close(lanes, slot);
        self.common.tags.close(lanes, slot);
        self.columns.close(lanes, slot);
        self.common.len -= 1;
    }

    /// Moves slots between this node and the `right` one, so that this has `keep`.
    pub fn trade(&mut self, right: &mut Self, keep: usize) {
        let lens = [self.common.len(), right.common.len()];
        self.common.lcps.trade(&mut right.common.lcps, lens, keep);
        self.common.members.trade(&mut right.common.members, lens, keep);
        self.common.tags.trade(&mut right.common.tags, lens, keep);
        self.columns.trade(&mut right.columns, lens, keep);
        self.common.len = keep as u16;
        right.common.len = (lens[0] + lens[1] - keep) as u16;
    }
}

impl<C: Columns> Columns for InnerColumns<C> {
    type Value = (u32, C::Value);

    const EMPTY: Self = Self { sizes: Columns::EMPTY, of_mode: C::EMPTY };

    fn get(&self, slot: usize) -> Self::Value {
        (self.sizes.get(slot), self.of_mode.get(slot))
    }

    #[inline(always)]
    fn set(&mut self, lanes: impl Lanes, slot: usize, (size, of_mode): Self::Value) {
        self.sizes.set(lanes, slot, size);
        self.of_mode.set(lanes, slot, of_mode);
    }

    #[inline(always)]
    fn open(&mut self, lanes: impl Lanes, slot: usize) {
        self.sizes.open(lanes, slot);
        self.of_mode.open(lanes, slot);
    }

    #[inline(always)]
    fn close(&mut self, lanes: impl Lanes, slot: usize) {
        self.sizes.close(lanes, slot);
        self.of_mode.close(lanes, slot);
    }

    fn trade(&mut self, right: &mut Self, lens: [usize; 2], keep: usize) {
        self.sizes.trade(&mut right.sizes, lens, keep);
        self.of_mode.trade(&mut right.of_mode, lens, keep);
    }
}
