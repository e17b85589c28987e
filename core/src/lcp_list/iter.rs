//! The iterators of an [`LcpList`].

use std::fmt::{self, Debug};
use std::iter::FusedIterator;
use std::panic::{RefUnwindSafe, UnwindSafe};

use super::LcpList;
use super::keys::Keys;
use crate::handle::Handle;
use crate::kernel::{WIDTH, prefetch};
use crate::list::Entry;

/// An iterator starts loading the value that lies this far ahead in its bucket.
const AHEAD: usize = 12;

/// The handles and values of a list, in order, at O(1) each.
///
/// ```
/// # use dslcp_core as dslcp;
/// let mut list = dslcp::LcpList::new();
/// let only = list.push_back('a', dslcp::Lcps::default()).unwrap();
/// assert!((&list).into_iter().eq([(only, &'a')]));
/// ```
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct Iter<'a, T> {
    list: &'a LcpList<T>,
    next: Option<Entry<'a, Keys>>,
    len: usize,
}

/// The values of a list that it owns, in order. Making it takes O(n).
///
/// ```
/// # use dslcp_core as dslcp;
/// let mut list = dslcp::LcpList::new();
/// list.push_back('a', dslcp::Lcps::default()).unwrap();
/// assert!(list.into_iter().eq(['a']));
/// ```
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct IntoIter<T>(std::vec::IntoIter<T>);

// As for the owning iterators of std's maps.
impl<T> Unpin for IntoIter<T> {}
impl<T: RefUnwindSafe> UnwindSafe for IntoIter<T> {}

impl<'a, T> IntoIterator for &'a LcpList<T> {
    type Item = (Handle, &'a T);
    type IntoIter = Iter<'a, T>;

    fn into_iter(self) -> Iter<'a, T> {
        Iter { list: self, next: self.keys.list.first(), len: self.len() }
    }
}

impl<T> IntoIterator for LcpList<T> {
    type Item = T;
    type IntoIter = IntoIter<T>;

    fn into_iter(mut self) -> IntoIter<T> {
        let mut values = Vec::with_capacity(self.len());
        values.extend(self.keys.list.ids().filter_map(|id| self.values[id].take()));
        IntoIter(values.into_iter())
    }
}

impl<'a, T> Iterator for Iter<'a, T> {
    type Item = (Handle, &'a T);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let entry = self.next?;
        self.next = entry.next();
        self.len -= 1;
        // Neighbours in the list may have distant ids.
        self.list
            .values
            .get(entry.leaf.ids()[(entry.slot + AHEAD) % WIDTH])
            .into_iter()
            .for_each(|ahead| prefetch(ahead));
        Some((self.list.keys.handle(entry), self.list.values[entry.id()].as_ref()?))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.len, Some(self.len))
    }
}

impl<T> Iterator for IntoIter<T> {
    type Item = T;

    #[inline]
    fn next(&mut self) -> Option<T> {
        self.0.next()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.0.size_hint()
    }
}

impl<T> ExactSizeIterator for Iter<'_, T> {}
impl<T> ExactSizeIterator for IntoIter<T> {}
impl<T> FusedIterator for Iter<'_, T> {}
impl<T> FusedIterator for IntoIter<T> {}

impl<T> Clone for Iter<'_, T> {
    fn clone(&self) -> Self {
        Self { ..*self }
    }
}

impl<T: Debug> Debug for Iter<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}

impl<T: Debug> Debug for IntoIter<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.0.as_slice()).finish()
    }
}
