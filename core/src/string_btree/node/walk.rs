//! Iteration over a range of entries, a leaf at a time, written once for all kinds of access.

use std::marker::PhantomData;
use std::mem::offset_of;
use std::ops::Range;

use super::layout::{ItemLayout, Leaf};
use super::{Link, Node, Place, RawTree, Tree};
use crate::kernel::{Plain, WIDTH, prefetch_lines};
use crate::lcp_tree::{Entry, Node as _};

const FRONT: usize = 0;
const BACK: usize = 1;

/// Some slots in use of one leaf.
#[derive(Clone)]
struct Run {
    /// It leads nowhere if there are no slots.
    leaf: Link,
    slots: Range<usize>,
}

/// A cell that a walk gives out once.
#[derive(Clone, Copy)]
struct Visit {
    leaf: Link,
    cell: usize,
}

impl Run {
    const EMPTY: Self = Self { leaf: Link::NOWHERE, slots: 0..0 };

    #[inline(always)]
    fn visit(&self, slot: usize) -> Visit {
        // SAFETY: The run had this slot, so it has a leaf, which its walk keeps alive.
        let cell = unsafe { (*self.leaf.to::<Leaf>()).cells[slot % WIDTH] };
        Visit { leaf: self.leaf, cell: cell.into() }
    }

    #[inline(always)]
    fn take(&mut self, side: usize) -> Option<Visit> {
        let slot = if side == FRONT { self.slots.next() } else { self.slots.next_back() }?;
        Some(self.visit(slot))
    }

    /// Skips up to `count` slots on one side, and returns how many are still to be skipped.
    fn skip(&mut self, side: usize, count: usize) -> usize {
        let skipped = count.min(self.slots.len());
        if side == FRONT {
            self.slots.start += skipped;
        } else {
            self.slots.end -= skipped;
        }
        count - skipped
    }
}

/// A double-ended iterator over a range of cells, which skips in O(height). Its owner keeps the tree as it is.
///
/// ```text
///   the rest of a leaf │ whole leaves, with `between` entries in all │ the start of a leaf
/// ```
///
/// No leaf is opened twice, since `between` counts down the entries in the unopened ones. So no cell is given out twice.
#[derive(Clone)]
struct RawWalk {
    runs: [Run; 2],
    /// The first and the last of the whole leaves.
    unopened: [Option<Link>; 2],
    between: usize,
}

impl RawWalk {
    const EMPTY: Self = Self { runs: [Run::EMPTY, Run::EMPTY], unopened: [None; 2], between: 0 };

    fn whole(tree: &RawTree) -> Self {
        Self { unopened: tree.ends.map(Some), between: tree.len, ..Self::EMPTY }
    }

    /// Opens the leaves of `start` and `end`, each in part, and counts the entries in the whole leaves between them.
    fn between(tree: &RawTree, start: Place, end: Place) -> Self {
        let run = |leaf: Node<'_>, slots: Range<usize>| {
            assert!(leaf.level() == 0 && slots.start <= slots.end && slots.end <= leaf.len(), "the slots are in use");
            Run { leaf: leaf.link, slots }
        };
        let Some(first) = start.entry().map(|at| tree.entry(at)) else { return Self::EMPTY };
        let last = end.entry().map(|at| tree.entry(at));
        if let Some(last) = last
            && last.leaf == first.leaf
        {
            return Self { runs: [run(first.leaf, first.slot..last.slot.max(first.slot)), Run::EMPTY], ..Self::EMPTY };
        }
        let before_first = if first.leaf.link == tree.ends[0] { 0 } else { first.leaf.rank(tree.vectors) };
        let before_last = last.map_or(tree.len, |last| last.leaf.rank(tree.vectors));
        let Some(between) = before_last.checked_sub(before_first + first.leaf.len()) else { return Self::EMPTY };
        let front = run(first.leaf, first.slot..first.leaf.len());
        let back = last.map_or(Run::EMPTY, |last| run(last.leaf, 0..last.slot));
        let last_whole = last.map_or(Some(tree.ends[1]), |last| last.leaf.header().neighbours[0]);
        Self { runs: [front, back], unopened: [first.leaf.header().neighbours[1], last_whole], between }
    }

    #[inline(always)]
    fn len(&self) -> usize {
        self.runs[FRONT].slots.len() + self.between + self.runs[BACK].slots.len()
    }

    /// The outermost of the whole leaves on one side.
    #[inline(always)]
    fn outermost<'a>(&self, side: usize) -> Option<Node<'a>> {
        if self.between > 0 { Some(Node::new(self.unopened[side]?, 0, 0)) } else { None }
    }

    /// Makes the outermost whole leaf the run on its side, and starts loading the next leaf of such items.
    #[inline(always)]
    fn open(&mut self, side: usize, item: ItemLayout) -> Option<()> {
        let leaf = self.outermost(side)?;
        let following = leaf.header().neighbours[1 - side];
        self.runs[side] = Run { leaf: leaf.link, slots: 0..leaf.len() };
        self.unopened[side] = following;
        self.between -= leaf.len();
        // The processor cannot foresee the loads of cells that are not in order.
        if let Some(following) = following {
            let header_line = offset_of!(Leaf, cells) - 64;
            prefetch_lines(following.to(), header_line..item.offset(WIDTH * 7 / 8).min(3072));
        }
        Some(())
    }

    #[inline(always)]
    fn take(&mut self, side: usize, item: ItemLayout) -> Option<Visit> {
        loop {
            if let Some(visit) = self.runs[side].take(side) {
                return Some(visit);
            }
            if self.open(side, item).is_none() {
                return self.runs[1 - side].take(side);
            }
        }
    }

    /// Skips `count` entries on one side, in O(height).
    fn skip(&mut self, side: usize, item: ItemLayout, count: usize) {
        let mut count = self.runs[side].skip(side, count);
        if count >= self.between {
            count -= std::mem::take(&mut self.between);
            self.runs[1 - side].skip(side, count);
        } else if count > 0 {
            count = self.skip_leaves(side, count);
            self.open(side, item);
            self.runs[side].skip(side, count);
        }
    }

    /// Skips the whole leaves among the next `count` entries, which all lie between the runs. Returns how many of those
    /// entries are still to be skipped.
    fn skip_leaves(&mut self, side: usize, count: usize) -> usize {
        let Some(leaf) = self.outermost(side).filter(|leaf| count >= leaf.len()) else { return count };
        let rank = leaf.rank(Plain);
        let target = if side == FRONT { rank + count } else { rank + leaf.len() - 1 - count };
        let root = std::iter::successors(Some(leaf), |node| node.parent()).last().unwrap_or(leaf);
        let Entry { leaf, slot } = root.select(target);
        let left = if side == FRONT { slot } else { leaf.len() - 1 - slot };
        self.unopened[side] = Some(leaf.link);
        self.between -= count - left;
        left
    }
}

/// A reference to an item. Other crates cannot name this trait.
pub trait Reference {
    type Target;

    /// # Safety
    ///
    /// The item may be lent in this way, for this long.
    unsafe fn of(item: *mut Self::Target) -> Self;
}

impl<T> Reference for &T {
    type Target = T;

    #[inline(always)]
    unsafe fn of(item: *mut T) -> Self {
        // SAFETY: The caller promises it.
        unsafe { &*item }
    }
}

impl<T> Reference for &mut T {
    type Target = T;

    #[inline(always)]
    unsafe fn of(item: *mut T) -> Self {
        // SAFETY: The caller promises it.
        unsafe { &mut *item }
    }
}

/// Iterates over references `R` to the items in a range, and skips in O(height).
pub struct Walk<R> {
    raw: RawWalk,
    items: PhantomData<R>,
}

/// Iterates over the items of a tree that it owns. The tree drops those that are left.
pub struct Drain<T> {
    raw: RawWalk,
    _tree: Tree<T>,
}

impl<T> Tree<T> {
    /// The items from `start` up to `end`, in O(height). There are none if `end` comes first.
    #[inline]
    pub fn walk(&self, start: Place, end: Place) -> Walk<&T> {
        Walk { raw: RawWalk::between(self, start, end), items: PhantomData }
    }

    /// As [`walk`](Self::walk), with items to change.
    #[inline]
    pub fn walk_mut(&mut self, start: Place, end: Place) -> Walk<&mut T> {
        self.admit_items();
        Walk { raw: RawWalk::between(self, start, end), items: PhantomData }
    }

    /// All items, by value.
    pub fn drain(self) -> Drain<T> {
        Drain { raw: RawWalk::whole(&self), _tree: self }
    }
}

impl<R: Reference> Walk<R> {
    const ITEM: ItemLayout = ItemLayout::of::<R::Target>();

    #[inline(always)]
    fn lend(Visit { leaf, cell }: Visit) -> R {
        // SAFETY: The cell is in use, the tree is borrowed as `R` is, and no cell is visited twice.
        unsafe { R::of(leaf.item_of(cell)) }
    }

    /// The items not yet returned.
    pub fn rest(&self) -> Walk<&R::Target> {
        Walk { raw: self.raw.clone(), items: PhantomData }
    }
}

impl<T> Clone for Walk<&T> {
    fn clone(&self) -> Self {
        Self { raw: self.raw.clone(), items: PhantomData }
    }
}

impl<R: Reference> Iterator for Walk<R> {
    type Item = R;

    #[inline]
    fn next(&mut self) -> Option<R> {
        self.raw.take(FRONT, Self::ITEM).map(Self::lend)
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.raw.len(), Some(self.raw.len()))
    }

    fn nth(&mut self, count: usize) -> Option<R> {
        self.raw.skip(FRONT, Self::ITEM, count);
        self.next()
    }

    #[inline]
    fn fold<A, F: FnMut(A, R) -> A>(mut self, mut total: A, mut add: F) -> A {
        loop {
            let run = &self.raw.runs[FRONT];
            total = run.slots.clone().fold(total, |total, slot| add(total, Self::lend(run.visit(slot))));
            if self.raw.open(FRONT, Self::ITEM).is_none() {
                self.raw.runs[FRONT] = std::mem::replace(&mut self.raw.runs[BACK], Run::EMPTY);
                if self.raw.runs[FRONT].slots.is_empty() {
                    return total;
                }
            }
        }
    }
}

impl<R: Reference> DoubleEndedIterator for Walk<R> {
    #[inline]
    fn next_back(&mut self) -> Option<R> {
        self.raw.take(BACK, Self::ITEM).map(Self::lend)
    }

    fn nth_back(&mut self, count: usize) -> Option<R> {
        self.raw.skip(BACK, Self::ITEM, count);
        self.next_back()
    }
}

impl<R: Reference> ExactSizeIterator for Walk<R> {}

impl<T> Drain<T> {
    #[inline(always)]
    fn take_from(&mut self, side: usize) -> Option<T> {
        let Visit { leaf, cell } = self.raw.take(side, ItemLayout::of::<T>())?;
        // SAFETY: This owns the tree, and visits the cell once. Without its fingerprint, the tree will not drop the item.
        unsafe {
            (*leaf.to::<Leaf>()).fingerprints[0][cell % WIDTH] = 0;
            Some(leaf.item_of::<T>(cell).read())
        }
    }

    /// The items not yet returned.
    pub fn rest(&self) -> Walk<&T> {
        Walk { raw: self.raw.clone(), items: PhantomData }
    }
}

impl<T> Iterator for Drain<T> {
    type Item = T;

    #[inline]
    fn next(&mut self) -> Option<T> {
        self.take_from(FRONT)
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.raw.len(), Some(self.raw.len()))
    }
}

impl<T> DoubleEndedIterator for Drain<T> {
    #[inline]
    fn next_back(&mut self) -> Option<T> {
        self.take_from(BACK)
    }
}

impl<T> ExactSizeIterator for Drain<T> {}
