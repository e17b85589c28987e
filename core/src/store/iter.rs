//! Iterators over the entries of either form.

use std::panic::{RefUnwindSafe, UnwindSafe};
use std::{slice, vec};

use super::{Store, View};
use crate::string_btree::{self, Place};

/// An iterator over a small map or over a large one.
#[derive(Clone)]
pub enum Entries<Small, Large> {
    Small(Small),
    Large(Large),
}

/// Iterates over shared references, and skips in O(log n).
pub type Walk<'a, T> = Entries<slice::Iter<'a, T>, string_btree::Walk<&'a T>>;

/// Iterates over mutable references, and skips in O(log n).
pub type WalkMut<'a, T> = Entries<slice::IterMut<'a, T>, string_btree::Walk<&'a mut T>>;

/// Iterates over the entries of a store that it owns.
pub type Drain<T> = Entries<InOrder<vec::IntoIter<T>>, string_btree::Drain<T>>;

// These are the bounds that the iterators of `BTreeMap` have.
impl<Small, Large> Unpin for Entries<Small, Large> {}
impl<T: RefUnwindSafe> UnwindSafe for Drain<T> {}
impl<T: RefUnwindSafe> UnwindSafe for Walk<'_, T> {}

/// Evaluates `$work` on the iterator of either form.
macro_rules! on_either {
    ($entries:expr, $iterator:ident => $work:expr) => {
        match $entries {
            Entries::Small($iterator) => $work,
            Entries::Large($iterator) => $work,
        }
    };
}

impl<K, V> Store<K, V> {
    /// The entries from `start` up to `end`.
    #[inline]
    pub fn walk(&self, start: Place, end: Place) -> Walk<'_, (K, V)> {
        match self.view() {
            View::Small(entries) => {
                Entries::Small(entries.get(self.rank(start)..self.rank(end)).unwrap_or_default().iter())
            }
            View::Large(btree) => Entries::Large(btree.tree.walk(start, end)),
        }
    }

    /// The entries from `start` up to `end`, to change.
    #[inline]
    pub fn walk_mut(&mut self, start: Place, end: Place) -> WalkMut<'_, (K, V)> {
        match self {
            Self::Empty => Entries::default(),
            Self::Small(small) => {
                let [start, end] = [start, end].map(|at| at.index().min(small.entries.len()));
                Entries::Small(small.entries.get_mut(start..end).unwrap_or_default().iter_mut())
            }
            Self::Large(btree) => Entries::Large(btree.tree.walk_mut(start, end)),
        }
    }

    /// All entries, by value.
    pub fn drain(self) -> Drain<(K, V)> {
        match self {
            Self::Empty => Entries::default(),
            Self::Small(mut small) => Entries::Small(InOrder(std::mem::take(&mut small.entries).into_iter())),
            Self::Large(btree) => Entries::Large(btree.tree.drain()),
        }
    }
}

impl<T> Walk<'_, T> {
    /// The entries not yet returned.
    pub fn rest(&self) -> Walk<'_, T> {
        self.clone()
    }
}

impl<T> WalkMut<'_, T> {
    /// The entries not yet returned.
    pub fn rest(&self) -> Walk<'_, T> {
        match self {
            Self::Small(entries) => Entries::Small(entries.as_slice().iter()),
            Self::Large(entries) => Entries::Large(entries.rest()),
        }
    }
}

impl<T> Drain<T> {
    /// The entries not yet returned.
    pub fn rest(&self) -> Walk<'_, T> {
        match self {
            Self::Small(InOrder(entries)) => Entries::Small(entries.as_slice().iter()),
            Self::Large(entries) => Entries::Large(entries.rest()),
        }
    }
}

impl<Small: Default, Large> Default for Entries<Small, Large> {
    fn default() -> Self {
        Self::Small(Small::default())
    }
}

impl<Small: Iterator, Large: Iterator<Item = Small::Item>> Iterator for Entries<Small, Large> {
    type Item = Small::Item;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        on_either!(self, entries => entries.next())
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        on_either!(self, entries => entries.size_hint())
    }

    fn nth(&mut self, count: usize) -> Option<Self::Item> {
        on_either!(self, entries => entries.nth(count))
    }

    #[inline]
    fn fold<A, F: FnMut(A, Self::Item) -> A>(self, start: A, add: F) -> A {
        on_either!(self, entries => entries.fold(start, add))
    }
}

impl<Small: DoubleEndedIterator, Large: DoubleEndedIterator<Item = Small::Item>> DoubleEndedIterator
    for Entries<Small, Large>
{
    #[inline]
    fn next_back(&mut self) -> Option<Self::Item> {
        on_either!(self, entries => entries.next_back())
    }

    fn nth_back(&mut self, count: usize) -> Option<Self::Item> {
        on_either!(self, entries => entries.nth_back(count))
    }
}

impl<Small: ExactSizeIterator, Large: ExactSizeIterator<Item = Small::Item>> ExactSizeIterator
    for Entries<Small, Large>
{
}

/// Drops each item that it skips as it passes it, as std's maps do. A vector would drop them from first to last, also when
/// it skips from the back.
#[derive(Default)]
pub struct InOrder<I>(I);

impl<I: Iterator> Iterator for InOrder<I> {
    type Item = I::Item;

    #[inline]
    fn next(&mut self) -> Option<I::Item> {
        self.0.next()
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.0.size_hint()
    }
}

impl<I: DoubleEndedIterator> DoubleEndedIterator for InOrder<I> {
    #[inline]
    fn next_back(&mut self) -> Option<I::Item> {
        self.0.next_back()
    }
}

impl<I: ExactSizeIterator> ExactSizeIterator for InOrder<I> {}
