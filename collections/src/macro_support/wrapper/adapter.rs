//! An iterator that converts each item of another.

use std::fmt::{self, Debug};
use std::iter::FusedIterator;
use std::marker::PhantomData;
use std::ops::{Deref, DerefMut};

use super::Shape;

/// The iterator `I`, with each item converted by the shape `S`. It derefs to `I`.
pub struct Adapter<I, S, C> {
    /// It may borrow the loans in the context, and so is dropped first.
    iterator: I,
    context: C,
    shape: PhantomData<fn() -> S>,
}

impl<I, S, C> Adapter<I, S, C> {
    #[inline(always)]
    pub(super) fn new(iterator: I, context: C) -> Self {
        Self { iterator, context, shape: PhantomData }
    }
}

/// The shape of an iterator that is converted as it is read. `S` is that of its items.
pub struct Each<S>(PhantomData<S>);

impl<C: Clone, I: IntoIterator, S> Shape<C, I> for Each<S> {
    type To = Adapter<I::IntoIter, S, C>;

    #[inline(always)]
    fn convert(items: I, context: &C) -> Self::To {
        Adapter::new(items.into_iter(), context.clone())
    }
}

/// As [`Each`], for an iterator that borrows a [`Loan`](super::Loan) in the context.
///
/// The iterator is boxed. A reference among a function's arguments must stay valid until the function returns, and a
/// function that takes the adapter may end the loan before that.
pub struct EachOnLoan<S>(PhantomData<S>);

impl<C: Clone, I: IntoIterator, S> Shape<C, I> for EachOnLoan<S> {
    type To = Adapter<Box<I::IntoIter>, S, C>;

    #[inline]
    fn convert(items: I, context: &C) -> Self::To {
        Adapter::new(Box::new(items.into_iter()), context.clone())
    }
}

impl<I: Iterator, S: Shape<C, I::Item>, C> Iterator for Adapter<I, S, C> {
    type Item = S::To;

    #[inline]
    fn next(&mut self) -> Option<S::To> {
        Some(S::convert(self.iterator.next()?, &self.context))
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.iterator.size_hint()
    }

    fn nth(&mut self, skipped: usize) -> Option<S::To> {
        Some(S::convert(self.iterator.nth(skipped)?, &self.context))
    }

    fn count(self) -> usize {
        self.iterator.count()
    }

    fn last(self) -> Option<S::To> {
        Some(S::convert(self.iterator.last()?, &self.context))
    }

    #[inline]
    fn fold<A, F: FnMut(A, S::To) -> A>(self, start: A, mut add: F) -> A {
        self.iterator.fold(start, |total, item| add(total, S::convert(item, &self.context)))
    }
}

impl<I: DoubleEndedIterator, S: Shape<C, I::Item>, C> DoubleEndedIterator for Adapter<I, S, C> {
    #[inline]
    fn next_back(&mut self) -> Option<S::To> {
        Some(S::convert(self.iterator.next_back()?, &self.context))
    }

    fn nth_back(&mut self, skipped: usize) -> Option<S::To> {
        Some(S::convert(self.iterator.nth_back(skipped)?, &self.context))
    }
}

impl<I: ExactSizeIterator, S: Shape<C, I::Item>, C> ExactSizeIterator for Adapter<I, S, C> {
    fn len(&self) -> usize {
        self.iterator.len()
    }
}

impl<I: FusedIterator, S: Shape<C, I::Item>, C> FusedIterator for Adapter<I, S, C> {}

impl<I: Clone, S, C: Clone> Clone for Adapter<I, S, C> {
    fn clone(&self) -> Self {
        Self::new(self.iterator.clone(), self.context.clone())
    }
}

impl<I: Debug, S, C> Debug for Adapter<I, S, C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.iterator.fmt(f)
    }
}

impl<I, S, C> Deref for Adapter<I, S, C> {
    type Target = I;

    fn deref(&self) -> &I {
        &self.iterator
    }
}

impl<I, S, C> DerefMut for Adapter<I, S, C> {
    fn deref_mut(&mut self) -> &mut I {
        &mut self.iterator
    }
}
