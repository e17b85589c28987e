//! What a node holds, and how its slots move.

use std::ops::{Deref, DerefMut};

use super::{Columns, Tag};
use crate::arena::{Chunks, NONE};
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
#[derive(Clone, Copy)]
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

#[derive(Clone, Copy)]
#[repr(C, align(64))]
pub(super) struct Body<T: Tag, C> {
    pub common: Common<T>,
    pub columns: C,
}

/// The part of an inner node that each insertion and removal under it visits.
#[derive(Clone, Copy)]
pub(super) struct Ledger {
    /// A copy of the node's own.
    pub hook: Hook,
    /// The number of entries under each child.
    pub sizes: WordColumn,
}

impl Ledger {
    pub const EMPTY: Self = Self { hook: Hook::ROOT, sizes: [0; WIDTH] };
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

/// The nodes of one kind. Those that have been freed are chained by `next`, and keep their memory.
#[derive(Clone)]
pub(super) struct Nodes<T: Tag, C: Columns> {
    all: Chunks<Body<T, C>>,
    first_free: u32,
}

impl<T: Tag, C: Columns> Nodes<T, C> {
    pub const fn new() -> Self {
        Self { all: Chunks::new(), first_free: NONE }
    }

    /// Adds an empty node, and returns its number.
    pub fn add(&mut self) -> u32 {
        let number = self.first_free;
        let Some(free) = self.all.get_mut(number) else {
            self.all.push(Body::EMPTY);
            return self.all.len() as u32 - 1;
        };
        self.first_free = free.common.next;
        *free = Body::EMPTY;
        number
    }

    /// Adds a free node unless there are two, and returns its number.
    pub fn add_spare(&mut self) -> Option<u32> {
        if self.all.get(self.first_free).is_some_and(|free| free.common.next != NONE) {
            return None;
        }
        self.all.push(Body::EMPTY);
        let number = self.all.len() as u32 - 1;
        self.free(number);
        Some(number)
    }

    pub fn free(&mut self, number: u32) {
        let common = &mut self.all[number].common;
        common.len = 0;
        common.next = std::mem::replace(&mut self.first_free, number);
    }

    /// The number of nodes that are not free, in time for those that are.
    pub fn used(&self) -> usize {
        let free = std::iter::successors(self.all.get(self.first_free), |node| self.all.get(node.common.next));
        self.all.len() - free.count()
    }
}

impl<T: Tag, C: Columns> Deref for Nodes<T, C> {
    type Target = Chunks<Body<T, C>>;

    #[inline(always)]
    fn deref(&self) -> &Self::Target {
        &self.all
    }
}

impl<T: Tag, C: Columns> DerefMut for Nodes<T, C> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.all
    }
}
