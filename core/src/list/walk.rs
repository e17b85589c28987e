//! Iteration over a range of entries, a bucket at a time, written once for all kinds of access.

use std::ops::Range;
use std::{slice, vec};

use super::{List, Mode, Place};
use crate::kernel::{WIDTH, prefetch_all};
use crate::storage::NONE;

/// A payload that keeps its items in a vector.
pub trait Items {
    /// What one slot holds.
    type Item;

    /// The items.
    fn items(&self) -> &Vec<Self::Item>;

    /// The items, to change.
    fn items_mut(&mut self) -> &mut Vec<Self::Item>;
}

impl<C: Items + Clone, M: Mode> List<C, M> {
    /// A clone whose inner nodes know the addresses of its own items.
    pub(crate) fn clone_with_addresses(&self) -> Self {
        let mut clone = self.clone();
        for number in 0..clone.inners.len() as u32 {
            let inner = &mut clone.inners[number];
            let buckets = if inner.links.level == 1 { inner.len() } else { 0 };
            for slot in 0..buckets {
                inner.column.addresses[slot].items = clone.buckets[inner.ids[slot]].column.items().as_ptr().addr();
            }
        }
        clone
    }
}

impl<T> Items for Vec<T> {
    type Item = T;

    fn items(&self) -> &Vec<T> {
        self
    }

    fn items_mut(&mut self) -> &mut Vec<T> {
        self
    }
}

/// An iterator over some items of one bucket, which it gets from a list held as `S`.
pub trait Run<S>: DoubleEndedIterator + Default {
    /// The payload of the list.
    type Column: Items;
    /// The mode of the list.
    type Mode: Mode;

    /// The list, to read.
    fn list(source: &S) -> &List<Self::Column, Self::Mode>;

    /// Starts on some slots of a bucket. A walker does this at most once for each bucket.
    fn open(source: &mut S, bucket: Unopened) -> Self;

    /// The items not yet returned.
    fn rest(&self) -> &[<Self::Column as Items>::Item];
}

/// Slots of a bucket that the walker has not handed out before. Only a walker can make one.
pub struct Unopened {
    pub(super) bucket: u32,
    pub(super) slots: Range<usize>,
}

/// A double-ended iterator over a range of entries.
///
/// `front` and `back` hold the buckets that are open. The others are those from `first` to `last`.
#[derive(Clone)]
pub struct Walker<S, R> {
    source: Option<S>,
    front: R,
    back: R,
    first: Place,
    /// Its slot is one past the last wanted.
    last: Place,
    len: usize,
}

/// Iterates over shared references.
pub type Walk<'a, C, M, T> = Walker<&'a List<C, M>, slice::Iter<'a, T>>;

/// Iterates over the items of a list that it owns.
pub type Drain<C, M, T> = Walker<Box<List<C, M>>, vec::IntoIter<T>>;

impl<S, R: Default> Default for Walker<S, R> {
    fn default() -> Self {
        let (front, back) = Default::default();
        Self { source: None, front, back, first: Place::END, last: Place::END, len: 0 }
    }
}

impl<S, R: Run<S>> Walker<S, R> {
    /// Walks over the `len` entries from `start` up to `end`.
    #[inline]
    pub fn new(source: S, start: Place, end: Place, len: usize) -> Self {
        let last = match end.entry() {
            _ if len == 0 => return Self::default(),
            Some(end) if end.slot > 0 => end,
            Some(end) => Place::new(R::list(&source).buckets[end.bucket].links.previous, WIDTH),
            None => Place::new(R::list(&source).last, WIDTH),
        };
        Self { source: Some(source), first: start, last, len, ..Self::default() }
    }

    /// Walks over the whole list.
    #[inline]
    pub fn all(source: S) -> Self {
        let (start, len) = (R::list(&source).start(), R::list(&source).len());
        Self::new(source, start, Place::END, len)
    }

    /// Opens the first or the last of the unopened buckets, which then stops being one of them.
    #[inline]
    fn open<const FRONT: bool>(&mut self) -> Option<R> {
        let (first, last) = (self.first.entry()?, self.last.entry()?);
        let source = self.source.as_mut()?;
        let buckets = &R::list(source).buckets;
        let bucket = if FRONT { first.bucket } else { last.bucket };
        let node = &buckets[bucket];
        let slots = wanted(first, last, bucket, node.column.items().len());
        let following = match bucket {
            _ if first.bucket == last.bucket => NONE,
            _ if FRONT => node.links.next,
            _ => node.links.previous,
        };
        if let Some(node) = buckets.get(following) {
            // The next bucket's header was asked for one bucket ago, so its items can be now.
            prefetch_all(node.column.items().as_slice(), 16);
            if let Some(beyond) = buckets.get(if FRONT { node.links.next } else { node.links.previous }) {
                beyond.prefetch_header();
            }
        }
        if FRONT {
            self.first = Place::new(following, 0);
        } else {
            self.last = Place::new(following, WIDTH);
        }
        Some(R::open(source, Unopened { bucket, slots }))
    }

    /// The items not yet returned.
    pub fn rest(&self) -> impl Iterator<Item = &<R::Column as Items>::Item> {
        let (last, mut unseen) = (self.last, self.first);
        let unopened = std::iter::from_fn(move || {
            let (first, last) = (unseen.entry()?, last.entry()?);
            let node = &R::list(self.source.as_ref()?).buckets[first.bucket];
            unseen = Place::new(if first.bucket == last.bucket { NONE } else { node.links.next }, 0);
            let items = node.column.items();
            Some(&items[wanted(first, last, first.bucket, items.len())])
        });
        self.front.rest().iter().chain(unopened.flatten()).chain(self.back.rest())
    }
}

/// The slots of `bucket` that lie between `first` and `last`.
#[inline]
fn wanted(first: Place, last: Place, bucket: u32, len: usize) -> Range<usize> {
    let start = if bucket == first.bucket { first.slot() } else { 0 };
    start..if bucket == last.bucket { last.slot().min(len) } else { len }
}

impl<S, R: Run<S>> Iterator for Walker<S, R> {
    type Item = R::Item;

    #[inline]
    fn next(&mut self) -> Option<R::Item> {
        let item = self.front.next().or_else(|| {
            let Some(run) = self.open::<true>() else { return self.back.next() };
            self.front = run;
            self.front.next()
        })?;
        self.len -= 1;
        Some(item)
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.len, Some(self.len))
    }

    #[inline]
    fn fold<A, F: FnMut(A, R::Item) -> A>(mut self, mut total: A, mut add: F) -> A {
        total = std::mem::take(&mut self.front).fold(total, &mut add);
        while let Some(run) = self.open::<true>() {
            total = run.fold(total, &mut add);
        }
        self.back.fold(total, add)
    }
}

impl<S, R: Run<S>> DoubleEndedIterator for Walker<S, R> {
    #[inline]
    fn next_back(&mut self) -> Option<R::Item> {
        let item = self.back.next_back().or_else(|| {
            let Some(run) = self.open::<false>() else { return self.front.next_back() };
            self.back = run;
            self.back.next_back()
        })?;
        self.len -= 1;
        Some(item)
    }
}

impl<S, R: Run<S>> ExactSizeIterator for Walker<S, R> {}

impl<'a, C: Items, M: Mode> Run<&'a List<C, M>> for slice::Iter<'a, C::Item> {
    type Column = C;
    type Mode = M;

    #[inline]
    fn list<'s>(source: &'s &'a List<C, M>) -> &'s List<C, M> {
        source
    }

    #[inline]
    fn open(source: &mut &'a List<C, M>, Unopened { bucket, slots }: Unopened) -> Self {
        source.buckets[bucket].column.items()[slots].iter()
    }

    fn rest(&self) -> &[C::Item] {
        self.as_slice()
    }
}

/// Takes whole buckets, so it serves [`Walker::all`] alone.
impl<C: Items, M: Mode> Run<Box<List<C, M>>> for vec::IntoIter<C::Item> {
    type Column = C;
    type Mode = M;

    #[inline]
    fn list(source: &Box<List<C, M>>) -> &List<C, M> {
        source
    }

    #[inline]
    fn open(source: &mut Box<List<C, M>>, unopened: Unopened) -> Self {
        std::mem::take(source.buckets[unopened.bucket].column.items_mut()).into_iter()
    }

    fn rest(&self) -> &[C::Item] {
        self.as_slice()
    }
}
