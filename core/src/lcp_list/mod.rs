//! The DS-lcp list as a public collection: what it knows of the keys, and a value for each.

mod error;
pub mod iter;
mod keys;

use std::cmp::Ordering;
use std::fmt::{self, Debug};

pub use error::{InsertError, InsertErrorKind};

use keys::{Keys, Position};

use crate::arena::Segments;
use crate::handle::Handle;

/// A sorted list of keys that it never reads, which tells the order and the longest common prefix
/// (lcp) of any two.
///
/// This is the DS-lcp list of Amir et al. You say where each key goes and what it shares with its
/// two neighbours; the list keeps a value of type `T` for it. Equal keys are allowed.
///
/// Queries take O(1). One that meets a part of the list still under repair after a split takes
/// O(h), as updates do, where h ≤ 8 is the height of a tree with 16 to 64 children a node. These
/// bounds hold for every single operation. Space is O(n), for at most 2^32 − 2 entries.
///
/// ```
/// # use dslcp_core as dslcp;
/// use dslcp::{LcpList, Lcps};
/// let mut list = LcpList::new();
/// let car = list.push_back("car", Lcps { len: 3, before: 0, after: 0 })?;
/// let cat = list.push_back("cat", Lcps { len: 3, before: 2, after: 0 })?;
/// let cart = list.insert_after(car, "cart", Lcps { len: 4, before: 3, after: 2 })?;
///
/// assert_eq!(list.lcp(cart, cat), 2);
/// assert!(list.compare(cart, cat).is_lt());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct LcpList<T> {
    keys: Keys,
    /// The value of each live id.
    values: Segments<Option<T>>,
}

/// How a new key relates to its neighbours in an [`LcpList`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Lcps {
    /// The key's length, which is its lcp with itself.
    pub len: usize,
    /// Its lcp with the key before it, or 0 if there is none.
    pub before: usize,
    /// Its lcp with the key after it, or 0 if there is none.
    pub after: usize,
}

impl<T> LcpList<T> {
    /// Makes an empty list. It allocates nothing.
    ///
    /// ```
    /// # use dslcp_core as dslcp;
    /// assert!(dslcp::LcpList::<()>::new().is_empty());
    /// ```
    #[must_use]
    pub const fn new() -> Self {
        Self { keys: Keys::new(), values: Segments::new() }
    }

    /// The number of entries, in O(1).
    ///
    /// ```
    /// # use dslcp_core as dslcp;
    /// use dslcp::{LcpList, Lcps};
    /// let mut list = LcpList::new();
    /// let car = list.push_back("car", Lcps { len: 3, before: 0, after: 0 })?;
    /// let cat = list.push_back("cat", Lcps { len: 3, before: 2, after: 0 })?;
    /// assert_eq!(list.len(), 2);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn len(&self) -> usize {
        self.keys.list.len()
    }

    /// Whether there are no entries, in O(1).
    ///
    /// ```
    /// # use dslcp_core as dslcp;
    /// use dslcp::{LcpList, Lcps};
    /// let mut list = LcpList::new();
    /// let car = list.push_back("car", Lcps { len: 3, before: 0, after: 0 })?;
    /// let cat = list.push_back("cat", Lcps { len: 3, before: 2, after: 0 })?;
    /// assert!(!list.is_empty());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.keys.list.is_empty()
    }

    /// Inserts the least key so far, in O(h).
    ///
    /// # Errors
    ///
    /// As for [`insert_after`](Self::insert_after).
    ///
    /// ```
    /// # use dslcp_core as dslcp;
    /// use dslcp::{LcpList, Lcps};
    /// let mut list = LcpList::new();
    /// let car = list.push_back("car", Lcps { len: 3, before: 0, after: 0 })?;
    /// let cat = list.push_back("cat", Lcps { len: 3, before: 2, after: 0 })?;
    /// let cab = list.push_front("cab", Lcps { len: 3, before: 0, after: 2 })?;
    /// assert_eq!(list.first(), Some(cab));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn push_front(&mut self, value: T, lcps: Lcps) -> Result<Handle, InsertError<T>> {
        self.insert(Position::Front, value, lcps)
    }

    /// Inserts the greatest key so far, in O(h).
    ///
    /// # Errors
    ///
    /// As for [`insert_after`](Self::insert_after).
    ///
    /// ```
    /// # use dslcp_core as dslcp;
    /// use dslcp::{LcpList, Lcps};
    /// let mut list = LcpList::new();
    /// let car = list.push_back("car", Lcps { len: 3, before: 0, after: 0 })?;
    /// let cat = list.push_back("cat", Lcps { len: 3, before: 2, after: 0 })?;
    /// let cow = list.push_back("cow", Lcps { len: 3, before: 1, after: 0 })?;
    /// assert_eq!(list.lcp(car, cow), 1);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn push_back(&mut self, value: T, lcps: Lcps) -> Result<Handle, InsertError<T>> {
        self.insert(Position::Back, value, lcps)
    }

    /// Inserts a key right after that of `handle`, in O(h).
    ///
    /// # Errors
    ///
    /// Refuses a stale handle, a key or list that is too long, and lcps that cannot be right for
    /// the place. The list is then unchanged.
    ///
    /// ```
    /// # use dslcp_core as dslcp;
    /// use dslcp::{LcpList, Lcps};
    /// let mut list = LcpList::new();
    /// let car = list.push_back("car", Lcps { len: 3, before: 0, after: 0 })?;
    /// let cat = list.push_back("cat", Lcps { len: 3, before: 2, after: 0 })?;
    /// // Whatever lies between car and cat starts with ca.
    /// assert!(list.insert_after(car, "cow", Lcps { len: 3, before: 1, after: 1 }).is_err());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn insert_after(&mut self, handle: Handle, value: T, lcps: Lcps) -> Result<Handle, InsertError<T>> {
        self.insert(Position::After(handle), value, lcps)
    }

    /// Inserts a key right before that of `handle`, in O(h).
    ///
    /// # Errors
    ///
    /// As for [`insert_after`](Self::insert_after).
    ///
    /// ```
    /// # use dslcp_core as dslcp;
    /// use dslcp::{LcpList, Lcps};
    /// let mut list = LcpList::new();
    /// let car = list.push_back("car", Lcps { len: 3, before: 0, after: 0 })?;
    /// let cat = list.push_back("cat", Lcps { len: 3, before: 2, after: 0 })?;
    /// let case = list.insert_before(cat, "case", Lcps { len: 4, before: 2, after: 2 })?;
    /// assert_eq!(list.next(car), Some(case));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn insert_before(&mut self, handle: Handle, value: T, lcps: Lcps) -> Result<Handle, InsertError<T>> {
        self.insert(Position::Before(handle), value, lcps)
    }

    /// Removes an entry in O(h). Returns `None` if the handle is stale.
    ///
    /// ```
    /// # use dslcp_core as dslcp;
    /// use dslcp::{LcpList, Lcps};
    /// let mut list = LcpList::new();
    /// let car = list.push_back("car", Lcps { len: 3, before: 0, after: 0 })?;
    /// let cat = list.push_back("cat", Lcps { len: 3, before: 2, after: 0 })?;
    /// assert_eq!(list.remove(car), Some("car"));
    /// assert_eq!(list.remove(car), None);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn remove(&mut self, handle: Handle) -> Option<T> {
        let id = self.keys.registry.id(handle)?;
        self.keys.remove(id);
        self.values[id].take()
    }

    /// The value of an entry, in O(1). Returns `None` if the handle is stale.
    ///
    /// ```
    /// # use dslcp_core as dslcp;
    /// use dslcp::{LcpList, Lcps};
    /// let mut list = LcpList::new();
    /// let car = list.push_back("car", Lcps { len: 3, before: 0, after: 0 })?;
    /// let cat = list.push_back("cat", Lcps { len: 3, before: 2, after: 0 })?;
    /// assert_eq!(list.get(cat), Some(&"cat"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn get(&self, handle: Handle) -> Option<&T> {
        self.values[self.keys.registry.id(handle)?].as_ref()
    }

    /// The value of an entry, to change, in O(1). Returns `None` if the handle is stale.
    ///
    /// ```
    /// # use dslcp_core as dslcp;
    /// use dslcp::{LcpList, Lcps};
    /// let mut list = LcpList::new();
    /// let car = list.push_back("car", Lcps { len: 3, before: 0, after: 0 })?;
    /// let cat = list.push_back("cat", Lcps { len: 3, before: 2, after: 0 })?;
    /// *list.get_mut(cat).unwrap() = "Felix";
    /// assert_eq!(list.get(cat), Some(&"Felix"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn get_mut(&mut self, handle: Handle) -> Option<&mut T> {
        self.values[self.keys.registry.id(handle)?].as_mut()
    }

    /// The length of the longest common prefix of two keys, in O(1).
    ///
    /// # Panics
    ///
    /// If a handle is stale.
    ///
    /// ```
    /// # use dslcp_core as dslcp;
    /// use dslcp::{LcpList, Lcps};
    /// let mut list = LcpList::new();
    /// let car = list.push_back("car", Lcps { len: 3, before: 0, after: 0 })?;
    /// let cat = list.push_back("cat", Lcps { len: 3, before: 2, after: 0 })?;
    /// assert_eq!((list.lcp(car, cat), list.lcp(car, car)), (2, 3));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[track_caller]
    #[must_use]
    pub fn lcp(&self, a: Handle, b: Handle) -> usize {
        let [a, b] = [self.keys.registry.expect(a), self.keys.registry.expect(b)];
        (if a == b { self.keys.entry(a).value().len } else { self.keys.list.relate(a, b).shared.lcp }) as usize
    }

    /// The order of two entries, in O(1).
    ///
    /// # Panics
    ///
    /// If a handle is stale.
    ///
    /// ```
    /// # use dslcp_core as dslcp;
    /// use dslcp::{LcpList, Lcps};
    /// let mut list = LcpList::new();
    /// let car = list.push_back("car", Lcps { len: 3, before: 0, after: 0 })?;
    /// let cat = list.push_back("cat", Lcps { len: 3, before: 2, after: 0 })?;
    /// assert!(list.compare(cat, car).is_gt());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[track_caller]
    #[inline]
    #[must_use]
    pub fn compare(&self, a: Handle, b: Handle) -> Ordering {
        let (a, x) = self.keys.registry.expect_with_satellite(a);
        let (b, y) = self.keys.registry.expect_with_satellite(b);
        if x == y {
            return self.break_tie(a, b);
        }
        x.cmp(y)
    }

    /// This is a cold function so that the compiler tests for a tie with a branch of its own. The order itself cannot
    /// be predicted, and should take no branch.
    #[cold]
    fn break_tie(&self, a: u32, b: u32) -> Ordering {
        self.keys.list.order(a, b)
    }

    /// The first entry, in O(1).
    ///
    /// ```
    /// # use dslcp_core as dslcp;
    /// use dslcp::{LcpList, Lcps};
    /// let mut list = LcpList::new();
    /// let car = list.push_back("car", Lcps { len: 3, before: 0, after: 0 })?;
    /// let cat = list.push_back("cat", Lcps { len: 3, before: 2, after: 0 })?;
    /// assert_eq!(list.first(), Some(car));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn first(&self) -> Option<Handle> {
        self.keys.list.first().map(|entry| self.keys.handle(entry))
    }

    /// The last entry, in O(1).
    ///
    /// ```
    /// # use dslcp_core as dslcp;
    /// use dslcp::{LcpList, Lcps};
    /// let mut list = LcpList::new();
    /// let car = list.push_back("car", Lcps { len: 3, before: 0, after: 0 })?;
    /// let cat = list.push_back("cat", Lcps { len: 3, before: 2, after: 0 })?;
    /// assert_eq!(list.last(), Some(cat));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn last(&self) -> Option<Handle> {
        self.keys.list.last().map(|entry| self.keys.handle(entry))
    }

    /// The entry after that of `handle`, in O(1).
    ///
    /// # Panics
    ///
    /// If the handle is stale.
    ///
    /// ```
    /// # use dslcp_core as dslcp;
    /// use dslcp::{LcpList, Lcps};
    /// let mut list = LcpList::new();
    /// let car = list.push_back("car", Lcps { len: 3, before: 0, after: 0 })?;
    /// let cat = list.push_back("cat", Lcps { len: 3, before: 2, after: 0 })?;
    /// assert_eq!((list.next(car), list.next(cat)), (Some(cat), None));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[track_caller]
    #[must_use]
    pub fn next(&self, handle: Handle) -> Option<Handle> {
        self.keys.entry(self.keys.registry.expect(handle)).next().map(|entry| self.keys.handle(entry))
    }

    /// The entry before that of `handle`, in O(1).
    ///
    /// # Panics
    ///
    /// If the handle is stale.
    ///
    /// ```
    /// # use dslcp_core as dslcp;
    /// use dslcp::{LcpList, Lcps};
    /// let mut list = LcpList::new();
    /// let car = list.push_back("car", Lcps { len: 3, before: 0, after: 0 })?;
    /// let cat = list.push_back("cat", Lcps { len: 3, before: 2, after: 0 })?;
    /// assert_eq!((list.prev(car), list.prev(cat)), (None, Some(car)));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[track_caller]
    #[must_use]
    pub fn prev(&self, handle: Handle) -> Option<Handle> {
        self.keys.entry(self.keys.registry.expect(handle)).previous().map(|entry| self.keys.handle(entry))
    }

    /// The entries in order, at O(1) each.
    ///
    /// ```
    /// # use dslcp_core as dslcp;
    /// use dslcp::{LcpList, Lcps};
    /// let mut list = LcpList::new();
    /// let car = list.push_back("car", Lcps { len: 3, before: 0, after: 0 })?;
    /// let cat = list.push_back("cat", Lcps { len: 3, before: 2, after: 0 })?;
    /// assert!(list.iter().eq([(car, &"car"), (cat, &"cat")]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn iter(&self) -> iter::Iter<'_, T> {
        self.into_iter()
    }

    /// Gives back the memory of removed entries, in O(n).
    /// Handles stay good, and `compare` is at its quickest afterwards.
    ///
    /// ```
    /// # use dslcp_core as dslcp;
    /// use dslcp::{LcpList, Lcps};
    /// let mut list = LcpList::new();
    /// let car = list.push_back("car", Lcps { len: 3, before: 0, after: 0 })?;
    /// let cat = list.push_back("cat", Lcps { len: 3, before: 2, after: 0 })?;
    /// list.remove(cat);
    /// list.shrink_to_fit();
    /// assert_eq!(list.get(car), Some(&"car"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn shrink_to_fit(&mut self) {
        match self.keys.packed() {
            Some(packed) => {
                self.values = self.keys.list.ids().map(|id| self.values[id].take()).collect();
                self.keys = packed;
            }
            None => {
                self.keys.shrink_to_fit();
                self.values.shrink_to(self.keys.registry.id_limit());
            }
        }
        self.keys.spread_labels();
    }

    /// Checks the list's invariants, in O(n).
    ///
    /// # Panics
    ///
    /// If one is broken, which would be a bug in this crate.
    ///
    /// ```
    /// # use dslcp_core as dslcp;
    /// use dslcp::{LcpList, Lcps};
    /// let mut list = LcpList::new();
    /// let car = list.push_back("car", Lcps { len: 3, before: 0, after: 0 })?;
    /// let cat = list.push_back("cat", Lcps { len: 3, before: 2, after: 0 })?;
    /// list.check_invariants();
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn check_invariants(&self) {
        self.keys.list.check(|_| {});
        assert!(
            self.iter().map(|(handle, _)| self.keys.registry.expect_with_satellite(handle).1).is_sorted(),
            "labels never descend"
        );
    }

    #[inline]
    fn insert(&mut self, position: Position, value: T, lcps: Lcps) -> Result<Handle, InsertError<T>> {
        match self.keys.insert(position, lcps) {
            Ok(id) => {
                self.values.put(id, Some(value));
                Ok(self.keys.registry.handle(id))
            }
            Err(kind) => Err(InsertError { kind, value }),
        }
    }
}

/// Takes O(n). The clone accepts this list's handles.
impl<T: Clone> Clone for LcpList<T> {
    fn clone(&self) -> Self {
        match self.keys.packed() {
            Some(keys) => Self { keys, values: self.keys.list.ids().map(|id| self.values[id].clone()).collect() },
            None => Self { keys: self.keys.clone(), values: self.values.clone() },
        }
    }
}

impl<T> Default for LcpList<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T: Debug> Debug for LcpList<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter().map(|(_, value)| value)).finish()
    }
}
