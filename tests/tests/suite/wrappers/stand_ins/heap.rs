//! A priority queue with the signatures of std's, over a sorted vector.

use std::ops::Index;
use std::pin::Pin;

super::on_both!("heap_calls.rs", Queue, Heap, KeyedHeap);

#[derive(Clone, Debug, Default, dslcp::StringKeyed)]
#[string_keyed(wrapper = KeyedHeap, traits, global)]
pub struct Heap<T, const D: usize = 2>(Vec<T>);

#[dslcp::keyed_methods(KeyedHeap, plain)]
impl<T: Ord, const D: usize> Heap<T, D> {
    pub const fn new() -> Self {
        Self(Vec::new())
    }

    pub fn boxed(items: impl IntoIterator<Item = impl Into<T>>) -> Box<Self> {
        Box::new(items.into_iter().map(Into::into).collect())
    }

    pub fn from_fn(len: usize, mut make: impl FnMut(usize) -> T) -> Self {
        (0..len).map(&mut make).collect()
    }

    pub fn merge_all(heaps: Vec<Self>) -> Self {
        heaps.into_iter().flat_map(|heap| heap.0).collect()
    }

    pub fn push(&mut self, item: T) {
        self.0.insert(self.0.partition_point(|other| *other <= item), item);
    }

    pub fn push_pinned(self: Pin<&mut Self>, item: T)
    where
        T: Unpin,
    {
        self.get_mut().push(item);
    }

    pub fn push_some<I: Iterator<Item = T>>(&mut self, items: &mut I, count: usize) {
        self.extend(items.take(count));
    }

    pub fn try_push(&mut self, item: T, room: usize) -> Result<&mut Self, usize> {
        if self.0.len() >= room {
            return Err(self.0.len());
        }
        self.push(item);
        Ok(self)
    }

    pub fn push_unique(&mut self, item: T) -> Result<(), T> {
        if self.0.contains(&item) {
            return Err(item);
        }
        self.push(item);
        Ok(())
    }

    pub fn pop(&mut self) -> Option<T> {
        self.0.pop()
    }

    pub fn pop_if(&mut self, chosen: impl FnOnce(&T) -> bool) -> Option<T> {
        self.0.pop_if(|top| chosen(top))
    }

    pub fn peek(&self) -> Option<&T> {
        self.0.last()
    }

    pub fn visit(&self, visitor: &mut dyn FnMut(&T)) {
        self.0.iter().for_each(visitor);
    }

    pub fn append(&mut self, other: &mut Self) {
        self.extend(other.0.drain(..));
    }

    pub fn drain(&mut self) -> std::vec::Drain<'_, T> {
        self.0.drain(..)
    }

    pub fn singletons(self) -> impl Iterator<Item = Self> {
        self.0.into_iter().map(|item| Self(vec![item]))
    }

    #[allow(clippy::boxed_local)]
    pub fn into_sorted_vec(self: Box<Self>) -> Vec<T> {
        self.0
    }
}

impl<T: Ord, const D: usize> Extend<T> for Heap<T, D> {
    fn extend<I: IntoIterator<Item = T>>(&mut self, items: I) {
        items.into_iter().for_each(|item| self.push(item));
    }
}

impl<'a, T: Ord + Copy, const D: usize> Extend<&'a T> for Heap<T, D> {
    fn extend<I: IntoIterator<Item = &'a T>>(&mut self, items: I) {
        self.extend(items.into_iter().copied());
    }
}

impl<T: Ord, const D: usize> FromIterator<T> for Heap<T, D> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        Vec::from_iter(items).into()
    }
}

impl<T: Ord, const D: usize> From<Vec<T>> for Heap<T, D> {
    fn from(mut items: Vec<T>) -> Self {
        items.sort();
        Self(items)
    }
}

impl<'a, T, const D: usize> IntoIterator for &'a Heap<T, D> {
    type Item = &'a T;
    type IntoIter = std::slice::Iter<'a, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.iter()
    }
}

impl<T, const D: usize> Index<usize> for Heap<T, D> {
    type Output = T;

    fn index(&self, rank: usize) -> &T {
        &self.0[rank]
    }
}
