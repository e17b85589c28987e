//! Order maintenance.

use std::cmp::Ordering;
use std::fmt::{self, Debug};

use crate::list::{IntoIter, Iter};
use crate::{Handle, InsertError, LcpList, Lcps};

/// A list that tells which of two entries comes first, in O(1), while entries come and go anywhere.
///
/// It is an [`LcpList`] of empty keys, and has its bounds: each single update takes O(h), where
/// h ≤ 8 is the height of its tree, and it holds at most 2^32 − 2 entries.
///
/// ```
/// let mut order = dslcp::OrderList::new();
/// let (a, c) = (order.push_back('a'), order.push_back('c'));
/// let b = order.insert_after(a, 'b');
/// assert!(order.compare(b, c).is_lt());
/// ```
#[derive(Clone)]
pub struct OrderList<T> {
    list: LcpList<T>,
}

#[track_caller]
fn accepted<T>(result: Result<Handle, InsertError<T>>) -> Handle {
    match result {
        Ok(handle) => handle,
        Err(error) => panic!("{error}"),
    }
}

impl<T> OrderList<T> {
    /// Makes an empty list. It allocates nothing.
    ///
    /// ```
    /// assert!(dslcp::OrderList::<()>::new().is_empty());
    /// ```
    #[must_use]
    pub const fn new() -> Self {
        Self { list: LcpList::new() }
    }

    /// The number of entries, in O(1).
    ///
    /// ```
    /// let mut order = dslcp::OrderList::new();
    /// let (a, c) = (order.push_back('a'), order.push_back('c'));
    /// assert_eq!(order.len(), 2);
    /// ```
    #[must_use]
    pub fn len(&self) -> usize {
        self.list.len()
    }

    /// Whether there are no entries, in O(1).
    ///
    /// ```
    /// let mut order = dslcp::OrderList::new();
    /// let (a, c) = (order.push_back('a'), order.push_back('c'));
    /// assert!(!order.is_empty());
    /// ```
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.list.is_empty()
    }

    /// Inserts an entry before all others, in O(h).
    ///
    /// # Panics
    ///
    /// If the list is full.
    ///
    /// ```
    /// let mut order = dslcp::OrderList::new();
    /// let (a, c) = (order.push_back('a'), order.push_back('c'));
    /// let first = order.push_front('_');
    /// assert!(order.compare(first, a).is_lt());
    /// ```
    #[track_caller]
    pub fn push_front(&mut self, value: T) -> Handle {
        accepted(self.list.push_front(value, Lcps::default()))
    }

    /// Inserts an entry after all others, in O(h).
    ///
    /// # Panics
    ///
    /// If the list is full.
    ///
    /// ```
    /// let mut order = dslcp::OrderList::new();
    /// let (a, c) = (order.push_back('a'), order.push_back('c'));
    /// let d = order.push_back('d');
    /// assert!(order.compare(c, d).is_lt());
    /// ```
    #[track_caller]
    pub fn push_back(&mut self, value: T) -> Handle {
        accepted(self.list.push_back(value, Lcps::default()))
    }

    /// Inserts an entry right after that of `handle`, in O(h).
    ///
    /// # Panics
    ///
    /// If the handle is stale or the list is full. The list is then unchanged.
    ///
    /// ```
    /// let mut order = dslcp::OrderList::new();
    /// let (a, c) = (order.push_back('a'), order.push_back('c'));
    /// let b = order.insert_after(a, 'b');
    /// assert!(order.compare(b, c).is_lt());
    /// ```
    #[track_caller]
    pub fn insert_after(&mut self, handle: Handle, value: T) -> Handle {
        accepted(self.try_insert_after(handle, value))
    }

    /// Inserts an entry right before that of `handle`, in O(h).
    ///
    /// # Panics
    ///
    /// If the handle is stale or the list is full. The list is then unchanged.
    ///
    /// ```
    /// let mut order = dslcp::OrderList::new();
    /// let (a, c) = (order.push_back('a'), order.push_back('c'));
    /// let b = order.insert_before(c, 'b');
    /// assert!(order.compare(a, b).is_lt());
    /// ```
    #[track_caller]
    pub fn insert_before(&mut self, handle: Handle, value: T) -> Handle {
        accepted(self.try_insert_before(handle, value))
    }

    /// Inserts an entry right after that of `handle`, in O(h).
    ///
    /// # Errors
    ///
    /// If the handle is stale or the list is full. The list is then unchanged.
    ///
    /// ```
    /// let mut order = dslcp::OrderList::new();
    /// let (a, c) = (order.push_back('a'), order.push_back('c'));
    /// order.remove(a);
    /// assert_eq!(order.try_insert_after(a, 'b').unwrap_err().into_value(), 'b');
    /// ```
    pub fn try_insert_after(&mut self, handle: Handle, value: T) -> Result<Handle, InsertError<T>> {
        self.list.insert_after(handle, value, Lcps::default())
    }

    /// Inserts an entry right before that of `handle`, in O(h).
    ///
    /// # Errors
    ///
    /// If the handle is stale or the list is full. The list is then unchanged.
    ///
    /// ```
    /// let mut order = dslcp::OrderList::new();
    /// let (a, c) = (order.push_back('a'), order.push_back('c'));
    /// assert!(order.try_insert_before(c, 'b').is_ok());
    /// ```
    pub fn try_insert_before(&mut self, handle: Handle, value: T) -> Result<Handle, InsertError<T>> {
        self.list.insert_before(handle, value, Lcps::default())
    }

    /// Removes an entry in O(h). Returns `None` if the handle is stale.
    ///
    /// ```
    /// let mut order = dslcp::OrderList::new();
    /// let (a, c) = (order.push_back('a'), order.push_back('c'));
    /// assert_eq!((order.remove(a), order.remove(a)), (Some('a'), None));
    /// ```
    pub fn remove(&mut self, handle: Handle) -> Option<T> {
        self.list.remove(handle)
    }

    /// The order of two entries, in O(1).
    ///
    /// # Panics
    ///
    /// If a handle is stale.
    ///
    /// ```
    /// let mut order = dslcp::OrderList::new();
    /// let (a, c) = (order.push_back('a'), order.push_back('c'));
    /// assert!(order.compare(c, a).is_gt());
    /// ```
    #[track_caller]
    #[inline]
    #[must_use]
    pub fn compare(&self, a: Handle, b: Handle) -> Ordering {
        self.list.compare(a, b)
    }

    /// The value of an entry, in O(1). Returns `None` if the handle is stale.
    ///
    /// ```
    /// let mut order = dslcp::OrderList::new();
    /// let (a, c) = (order.push_back('a'), order.push_back('c'));
    /// assert_eq!(order.get(c), Some(&'c'));
    /// ```
    #[must_use]
    pub fn get(&self, handle: Handle) -> Option<&T> {
        self.list.get(handle)
    }

    /// The value of an entry, to change, in O(1). Returns `None` if the handle is stale.
    ///
    /// ```
    /// let mut order = dslcp::OrderList::new();
    /// let (a, c) = (order.push_back('a'), order.push_back('c'));
    /// *order.get_mut(c).unwrap() = 'z';
    /// assert_eq!(order.get(c), Some(&'z'));
    /// ```
    pub fn get_mut(&mut self, handle: Handle) -> Option<&mut T> {
        self.list.get_mut(handle)
    }

    /// The entries in order, at O(1) each.
    ///
    /// ```
    /// let mut order = dslcp::OrderList::new();
    /// let (a, c) = (order.push_back('a'), order.push_back('c'));
    /// assert!(order.iter().eq([(a, &'a'), (c, &'c')]));
    /// ```
    pub fn iter(&self) -> Iter<'_, T> {
        self.list.iter()
    }

    /// Gives back the memory of removed entries, as [`LcpList::shrink_to_fit`] does.
    ///
    /// ```
    /// let mut order = dslcp::OrderList::new();
    /// let (a, c) = (order.push_back('a'), order.push_back('c'));
    /// order.remove(c);
    /// order.shrink_to_fit();
    /// assert_eq!(order.get(a), Some(&'a'));
    /// ```
    pub fn shrink_to_fit(&mut self) {
        self.list.shrink_to_fit();
    }
}

impl<T> Default for OrderList<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<'a, T> IntoIterator for &'a OrderList<T> {
    type Item = (Handle, &'a T);
    type IntoIter = Iter<'a, T>;

    fn into_iter(self) -> Iter<'a, T> {
        self.iter()
    }
}

impl<T> IntoIterator for OrderList<T> {
    type Item = T;
    type IntoIter = IntoIter<T>;

    fn into_iter(self) -> IntoIter<T> {
        self.list.into_iter()
    }
}

/// Pushes each value at the back, and panics as [`push_back`](OrderList::push_back) does. `iter` gives their handles.
impl<T> Extend<T> for OrderList<T> {
    fn extend<I: IntoIterator<Item = T>>(&mut self, values: I) {
        values.into_iter().for_each(|value| _ = self.push_back(value));
    }
}

impl<T> FromIterator<T> for OrderList<T> {
    fn from_iter<I: IntoIterator<Item = T>>(values: I) -> Self {
        let mut list = Self::new();
        list.extend(values);
        list
    }
}

impl<T: Debug> Debug for OrderList<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.list.fmt(f)
    }
}
