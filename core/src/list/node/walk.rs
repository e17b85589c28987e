//! Iteration over a range of entries, a bucket at a time, written once for all kinds of access.

use std::marker::PhantomData;
use std::ops::Range;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::{slice, vec};

use super::layout::Header;
use super::{Link, List, Node, Place};
use crate::list::Mode;

/// A double-ended iterator over a range of entries, which skips in O(height).
///
/// ```text
///   front: the rest of a bucket │ whole buckets, `between` entries in all │ back: the start of one
/// ```
///
/// To *open* a bucket is to make a slice iterator of its items. No bucket is opened twice, since `between` counts down
/// the entries in the unopened ones. So no item is lent out twice.
pub struct Walker<R, M, Owner = ()> {
    // The fields are dropped in this order, which drops the items of a drain from first to last.
    front: R,
    _owner: Owner,
    back: R,
    /// The first and the last of the whole buckets.
    unopened: [Option<Link>; 2],
    between: usize,
    mode: PhantomData<M>,
}

// The items are on the heap, so a walker is `Unpin` whatever they are, as std's iterators are.
impl<R, M, Owner> Unpin for Walker<R, M, Owner> {}

/// Iterates over shared references.
pub type Walk<'a, T, M> = Walker<slice::Iter<'a, T>, M>;

/// Iterates over mutable references.
pub type WalkMut<'a, T, M> = Walker<slice::IterMut<'a, T>, M>;

/// Iterates over the items of a list that it owns.
pub type Drain<T, M> = Walker<vec::IntoIter<T>, M, List<T, M>>;

// Std's `IntoIter` asks this of its items, and not `UnwindSafe`.
impl<T: RefUnwindSafe, M: Mode> UnwindSafe for Drain<T, M> {}
impl<T: RefUnwindSafe, M: Mode> UnwindSafe for Walk<'_, T, M> {}

/// Some slots of a bucket that have not been handed out before. Only a walker can make one.
pub struct Unopened<M>(Link, Range<usize>, PhantomData<M>);

/// An iterator over some items of one bucket. Other crates cannot name this trait.
pub trait Run: DoubleEndedIterator + ExactSizeIterator + Default {
    type Stored;
    /// Whether it takes items out of the list, whose sizes then no longer hold.
    const DRAINS: bool = false;

    fn open<M: Mode>(slots: Unopened<M>) -> Self;

    fn rest(&self) -> &[Self::Stored];
}

impl<T> Run for slice::Iter<'_, T> {
    type Stored = T;

    #[inline(always)]
    fn open<M: Mode>(Unopened(link, slots, _): Unopened<M>) -> Self {
        // SAFETY: The items are initialised, and the list is borrowed for as long as they are.
        unsafe { slice::from_raw_parts(link.item::<T, M>(slots.start), slots.len()) }.iter()
    }

    fn rest(&self) -> &[T] {
        self.as_slice()
    }
}

impl<T> Run for slice::IterMut<'_, T> {
    type Stored = T;

    #[inline(always)]
    fn open<M: Mode>(Unopened(link, slots, _): Unopened<M>) -> Self {
        // SAFETY: The items are initialised, the list is borrowed mutably for as long as they are,
        // and the walker hands them out once. What it reads later lies outside them.
        unsafe { slice::from_raw_parts_mut(link.item::<T, M>(slots.start), slots.len()) }.iter_mut()
    }

    fn rest(&self) -> &[T] {
        self.as_slice()
    }
}

impl<T> Run for vec::IntoIter<T> {
    type Stored = T;
    const DRAINS: bool = true;

    fn open<M: Mode>(Unopened(link, slots, _): Unopened<M>) -> Self {
        let mut items = Vec::with_capacity(slots.len());
        // SAFETY: A drain owns its list and opens whole buckets. The items move to a vector with
        // room for them, and the bucket forgets them.
        unsafe {
            link.item::<T, M>(0).copy_to_nonoverlapping(items.as_mut_ptr(), slots.len());
            (*link.to::<Header<M::Tag>>()).len = 0;
            items.set_len(slots.len());
        }
        items.into_iter()
    }

    fn rest(&self) -> &[T] {
        self.as_slice()
    }
}

impl<T, M: Mode> List<T, M> {
    /// The items from `start` up to `end`, in O(height). There are none if `end` comes first.
    #[inline]
    pub fn walk(&self, start: Place, end: Place) -> Walk<'_, T, M> {
        self.walker(start, end)
    }

    /// As [`walk`](Self::walk), with items to change.
    #[inline]
    pub fn walk_mut(&mut self, start: Place, end: Place) -> WalkMut<'_, T, M> {
        self.admit_items();
        self.walker(start, end)
    }

    /// All items, by value.
    pub fn drain(self) -> Drain<T, M> {
        Walker { unopened: self.nodes.ends, between: self.len(), _owner: self, ..Walker::default() }
    }

    /// Opens the buckets of `start` and `end`, each in part, and counts the entries in the whole buckets between them.
    #[inline]
    fn walker<R: Run<Stored = T>>(&self, start: Place, end: Place) -> Walker<R, M> {
        let mut walker = Walker::default();
        let Some(first) = start.entry().map(|at| self.node(at)) else { return walker };
        let last = end.entry().map(|at| self.node(at));
        let open = |bucket: Node<'_, T, M>, slots: Range<usize>| {
            assert!(slots.start <= slots.end && slots.end <= bucket.leaf().header.len.into(), "the slots are in use");
            R::open(Unopened::<M>(bucket.link, slots, PhantomData))
        };
        if last == Some(first) {
            walker.front = open(first, start.slot()..end.slot().max(start.slot()));
            return walker;
        }
        let before = if Some(first.link) == self.nodes.ends[0] { 0 } else { first.rank() };
        if let Some(between) = last.map_or(self.len(), Node::rank).checked_sub(before + first.len()) {
            walker.unopened = [first.leaf().chain[1], last.map_or(self.nodes.ends[1], |last| last.leaf().chain[0])];
            (walker.between, walker.front) = (between, open(first, start.slot()..first.len()));
            walker.back = last.map(|last| open(last, 0..end.slot())).unwrap_or_default();
        }
        walker
    }
}

impl<R: Default, M, Owner: Default> Walker<R, M, Owner> {
    /// A walker over `items` alone, for code that has one interface over a list and a slice.
    #[inline(always)]
    pub fn over(items: R) -> Self {
        let (back, _owner) = Default::default();
        Self { front: items, back, unopened: [None; 2], between: 0, _owner, mode: PhantomData }
    }
}

impl<R: Default, M, Owner: Default> Default for Walker<R, M, Owner> {
    #[inline(always)]
    fn default() -> Self {
        Self::over(R::default())
    }
}

impl<T, M> Clone for Walk<'_, T, M> {
    fn clone(&self) -> Self {
        Self { front: self.front.clone(), back: self.back.clone(), ..*self }
    }
}

const FRONT: usize = 0;
const BACK: usize = 1;

impl<R: Run, M: Mode, Owner> Walker<R, M, Owner> {
    /// The outermost of the whole buckets on one side.
    #[inline(always)]
    fn outermost(&self, side: usize) -> Option<Node<'_, R::Stored, M>> {
        self.unopened[side].filter(|_| self.between > 0).map(|link| Node::new(link, 0))
    }

    #[inline]
    fn open(&mut self, side: usize) -> Option<R> {
        let bucket = self.outermost(side)?;
        let (link, len, following) = (bucket.link, bucket.len(), bucket.leaf().chain[1 - side]);
        (self.unopened[side], self.between) = (following, self.between - len);
        if let Some(following) = self.outermost(side) {
            following.prefetch_bucket();
        }
        Some(R::open(Unopened::<M>(link, 0..len, PhantomData)))
    }

    /// Skips the whole buckets among the next `count` entries on one side, in O(height). Returns how many of those
    /// entries are still to be skipped.
    fn pass(&mut self, side: usize, count: usize) -> usize {
        if count >= self.between && !R::DRAINS {
            return count - std::mem::take(&mut self.between);
        }
        let Some(bucket) = self.outermost(side).filter(|bucket| count >= bucket.len() && !R::DRAINS) else {
            return count;
        };
        let rank = if side == FRONT { bucket.rank() + count } else { bucket.rank() + bucket.len() - 1 - count };
        let root = std::iter::successors(Some(bucket), |node| node.parent()).last().unwrap_or(bucket);
        let (target, slot) = root.select(rank);
        let left = if side == FRONT { slot } else { target.len() - 1 - slot };
        (self.unopened[side], self.between) = (Some(target.link), self.between - (count - left));
        left
    }

    /// Returns the entry that has `count` entries between it and one side.
    fn skip_from(&mut self, side: usize, mut count: usize) -> Option<R::Item> {
        let nth = |run: &mut R, count: usize| match side {
            FRONT => run.nth(count),
            // A vector would drop the skipped items from first to last, but std's maps drop each as they pass it.
            _ if R::DRAINS => std::iter::from_fn(|| run.next_back()).nth(count),
            _ => run.nth_back(count),
        };
        loop {
            let near = if side == FRONT { &mut self.front } else { &mut self.back };
            let Some(beyond) = count.checked_sub(near.len()) else { return nth(near, count) };
            nth(near, count);
            count = self.pass(side, beyond);
            match self.open(side) {
                Some(run) => *(if side == FRONT { &mut self.front } else { &mut self.back }) = run,
                None => return nth(if side == FRONT { &mut self.back } else { &mut self.front }, count),
            }
        }
    }

    /// The items not yet returned.
    pub fn rest(&self) -> impl Iterator<Item = &R::Stored> {
        let buckets = std::iter::successors(self.outermost(FRONT), |bucket| bucket.next());
        let between = buckets.flat_map(Node::items).take(self.between);
        self.front.rest().iter().chain(between).chain(self.back.rest())
    }
}

impl<R: Run, M: Mode, Owner> Iterator for Walker<R, M, Owner> {
    type Item = R::Item;

    #[inline]
    fn next(&mut self) -> Option<R::Item> {
        self.front.next().or_else(|| {
            let Some(run) = self.open(FRONT) else { return self.back.next() };
            self.front = run;
            self.front.next()
        })
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        let len = self.front.len() + self.between + self.back.len();
        (len, Some(len))
    }

    fn nth(&mut self, count: usize) -> Option<R::Item> {
        self.skip_from(FRONT, count)
    }

    #[inline]
    fn fold<A, F: FnMut(A, R::Item) -> A>(mut self, mut total: A, mut add: F) -> A {
        total = std::mem::take(&mut self.front).fold(total, &mut add);
        while let Some(run) = self.open(FRONT) {
            total = run.fold(total, &mut add);
        }
        self.back.fold(total, add)
    }
}

impl<R: Run, M: Mode, Owner> DoubleEndedIterator for Walker<R, M, Owner> {
    #[inline]
    fn next_back(&mut self) -> Option<R::Item> {
        self.back.next_back().or_else(|| {
            let Some(run) = self.open(BACK) else { return self.front.next_back() };
            self.back = run;
            self.back.next_back()
        })
    }

    fn nth_back(&mut self, count: usize) -> Option<R::Item> {
        self.skip_from(BACK, count)
    }
}

impl<R: Run, M: Mode, Owner> ExactSizeIterator for Walker<R, M, Owner> {}
