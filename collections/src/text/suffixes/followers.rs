//! What a list of suffixes keeps beside the lcps.

use std::marker::PhantomData;
use std::ops::Range;

use dslcp_core::__private::kernel::{Baseline, Lanes, WIDTH, span};
use dslcp_core::__private::list::{Bits, Column, Eager, Guided, List, Mode, Node, Place};
use dslcp_core::__private::storage::NONE;

/// What a text index keeps with each lcp.
pub trait Tag: Copy + Default + PartialEq + std::fmt::Debug + Send + Sync + 'static {}

impl Tag for () {}
impl Tag for u32 {}

/// The mode of a list of suffixes.
pub struct Followers<T>(PhantomData<T>);

impl<T: Tag> Mode for Followers<T> {
    type Tag = T;
    type Notes = Notes;
    type Guides = Guides;
    type Ids = Eager;
}

/// A list of suffixes, which are known by their ids alone.
pub type SuffixList<T> = List<(), Followers<T>>;

pub type SuffixNode<'a, T> = Node<'a, (), Followers<T>>;

/// What a bucket knows of the follower of one suffix.
#[derive(Clone, Copy)]
pub struct Follower {
    pub print: u8,
    /// The number of a bucket that may hold its extension. Neighbours with one follower have
    /// neighbouring extensions, so a bucket keeps one hint for all whose prints are alike.
    pub hint: u32,
}

/// With this many hints, the notes fill a cache line.
const HINTS: usize = 7;

#[derive(Clone, Default)]
#[repr(C)]
pub struct Notes {
    pub prints: [u8; WIDTH],
    followed: Bits,
    hints: [u32; HINTS],
}

impl Notes {
    #[inline(always)]
    pub fn hint(&self, print: u8) -> u32 {
        self.hints[usize::from(print) % HINTS]
    }
}

impl Column for Notes {
    type Cell = Option<Follower>;

    #[inline(always)]
    fn get(&self, slot: usize) -> Option<Follower> {
        let print = self.prints[slot];
        self.followed.get(slot).then(|| Follower { print, hint: self.hint(print) })
    }

    #[inline(always)]
    fn set(&mut self, slot: usize, follower: Option<Follower>) {
        self.followed.set(slot, follower.is_some());
        if let Some(Follower { print, hint }) = follower {
            (self.prints[slot], self.hints[usize::from(print) % HINTS]) = (print, hint);
        }
    }

    #[inline(always)]
    fn slide(&mut self, slots: Range<usize>, to: usize) {
        self.prints.slide(slots.clone(), to);
        self.followed.slide(slots, to);
    }
}

#[derive(Clone, Default)]
#[repr(C)]
pub struct Guides {
    /// The id of each child's last entry.
    pub separators: [u32; WIDTH],
    /// How many suffixes under each child have a follower.
    pub followed: [u32; WIDTH],
}

impl Column for Guides {
    type Cell = [u32; 2];

    fn get(&self, slot: usize) -> [u32; 2] {
        [self.separators[slot], self.followed[slot]]
    }

    fn set(&mut self, slot: usize, guide: [u32; 2]) {
        [self.separators[slot], self.followed[slot]] = guide;
    }

    fn slide(&mut self, slots: Range<usize>, to: usize) {
        self.separators.slide(slots.clone(), to);
        self.followed.slide(slots, to);
    }
}

impl<T: Tag> Guided<()> for Followers<T> {
    fn guide(child: SuffixNode<'_, T>, _: u32) -> [u32; 2] {
        [child.separator().map_or(NONE, |(bucket, slot)| bucket.ids()[slot]), followed_before(child, child.len())]
    }
}

/// The slots of a bucket whose suffixes have followers.
#[inline(always)]
pub fn followed<T: Tag>(bucket: SuffixNode<'_, T>) -> u32 {
    bucket.notes().followed.0 & span(0..bucket.len())
}

/// How many suffixes under the slots before `end` have a follower.
#[inline]
pub fn followed_before<T: Tag>(node: SuffixNode<'_, T>, end: usize) -> u32 {
    match node.level() {
        0 => (followed(node) & span(0..end)).count_ones(),
        _ => Baseline.total(&node.guides().followed, span(0..end)),
    }
}

/// Gives the suffix at `at` the follower that it lacks, or takes the one that it has.
#[inline(always)]
pub fn set<T: Tag>(list: &mut SuffixList<T>, at: Place, follower: Option<Follower>) {
    list.notes_mut(at).set(at.slot(), follower);
    let change = if follower.is_some() { 1 } else { -1 };
    list.change_guides_above(at, |guides, slot| {
        guides.followed[slot] = guides.followed[slot].wrapping_add_signed(change)
    });
}
