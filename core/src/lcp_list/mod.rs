//! The DS-lcp list as a public collection: a list, a registry of handles, and a [label](crate::labels) for each entry.

mod error;
pub mod iter;

use std::cmp::Ordering;
use std::fmt::{self, Debug};

pub use error::{InsertError, InsertErrorKind};

use crate::arena::LIMIT;
use crate::handle::{Handle, Registry};
use crate::labels::Streak;
use crate::list::{DescribeChild, Eager, List, Mode, Place, Slot};

/// A sorted list of keys that it never reads, which tells the order and the longest common prefix
/// (lcp) of any two.
///
/// This is the DS-lcp list of Amir et al. You say where each key goes and what it shares with its
/// two neighbours; the list keeps a value of type `T` for it. Equal keys are allowed.
///
/// Queries take O(1). One that meets a part of the list still under repair after a split takes
/// O(h), as updates do, where h ≤ 8 is the height of a tree with 11 to 32 children a node. These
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
    list: List<Item<T>, Plain>,
    /// The handles, each with the label of its entry.
    registry: Registry<u64>,
    /// The streak of the gap after the last entry.
    last_streak: Streak,
}

#[derive(Clone)]
struct Item<T> {
    value: T,
    /// The length of its key.
    len: u32,
    /// The streak of the gap before the entry.
    streak: Streak,
}

/// The mode that keeps nothing but lcps.
struct Plain;

impl Mode for Plain {
    type Tag = ();
    type LeafColumns = ();
    type InnerColumns = ();
    type Ids = Eager;
}

impl<T> DescribeChild<T> for Plain {}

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
        Self { list: List::new(), registry: Registry::new(), last_streak: Streak::NONE }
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
        self.list.len()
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
        self.list.is_empty()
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
        self.insert(Some(self.list.start()), value, lcps)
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
        self.insert(Some(Place::END), value, lcps)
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
        self.insert(self.place(handle).map(|at| self.list.next(at)), value, lcps)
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
        self.insert(self.place(handle), value, lcps)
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
        let id = self.registry.id(handle)?;
        self.registry.retire(id);
        Some(self.list.remove(self.list.locate(id)).value)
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
        self.place(handle).map(|at| &self.item(at).value)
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
        self.place(handle).map(|at| &mut self.list.item_mut(at).value)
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
        let (a, b) = (self.registry.expect(a), self.registry.expect(b));
        (if a == b { self.item(self.list.locate(a)).len } else { self.list.relate(a, b).1.lcp }) as usize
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
        let ((a, x), (b, y)) = (self.registry.expect_with_satellite(a), self.registry.expect_with_satellite(b));
        if x == y {
            return self.break_tie(a, b);
        }
        x.cmp(y)
    }

    /// This is a cold function so that the compiler tests for a tie with a branch of its own. The order itself cannot
    /// be predicted, and should take no branch.
    #[cold]
    fn break_tie(&self, a: u32, b: u32) -> Ordering {
        self.list.order(a, b)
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
        self.list.start().entry().map(|at| self.handle(at))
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
        self.list.previous(Place::END).map(|at| self.handle(at))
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
        self.list.next(self.list.locate(self.registry.expect(handle))).entry().map(|at| self.handle(at))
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
        self.list.previous(self.list.locate(self.registry.expect(handle))).map(|at| self.handle(at))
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
        self.list.shrink_to_fit_with(&mut self.registry);
        let spacing = u64::MAX / (self.len() as u64 + 1);
        for (rank, at) in (1..).zip(self.list.places()) {
            *self.registry.satellite_mut(self.list.id(at)) = rank * spacing;
        }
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
        self.list.check(|_, _| {});
        assert!(
            self.iter().map(|(handle, _)| self.registry.expect_with_satellite(handle).1).is_sorted(),
            "labels never descend"
        );
    }

    fn place(&self, handle: Handle) -> Option<Place> {
        self.registry.id(handle).map(|id| self.list.locate(id))
    }

    fn handle(&self, at: Place) -> Handle {
        self.registry.handle(self.list.id(at))
    }

    fn item(&self, at: Place) -> &Item<T> {
        self.list.item(at)
    }

    fn insert(&mut self, at: Option<Place>, value: T, lcps: Lcps) -> Result<Handle, InsertError<T>> {
        let kind = match at {
            None => InsertErrorKind::StaleHandle,
            _ if lcps.len > LIMIT || self.len() == LIMIT => InsertErrorKind::CapacityOverflow,
            Some(at) if !self.fits(at, lcps) => InsertErrorKind::ImpossibleLcps,
            Some(at) => {
                let ((label, streak), id) = (self.divide_gap(at), self.registry.issue());
                *self.registry.satellite_mut(id) = label;
                let [tagged, after] = [lcps.before, lcps.after].map(|lcp| (lcp as u32).into());
                self.list.insert(
                    at,
                    Slot { tagged, cell: (), id },
                    Item { value, len: lcps.len as u32, streak },
                    after,
                );
                return Ok(self.registry.handle(id));
            }
        };
        Err(InsertError { kind, value })
    }

    /// The label and the streak of an entry that is about to go before `at`.
    fn divide_gap(&mut self, at: Place) -> (u64, Streak) {
        let neighbours = [self.list.previous(at), at.entry()];
        let [low, high] = neighbours.map(|at| at.map(|at| *self.registry.satellite_mut(self.list.id(at))));
        let streak = at.entry().map_or(&mut self.last_streak, |at| &mut self.list.item_mut(at).streak);
        let (label, [before, after]) = streak.divide(low.unwrap_or(0).into(), high.unwrap_or(u64::MAX).into());
        *streak = after;
        (label as u64, before)
    }

    /// Whether some key could have `lcps` just before `at`.
    fn fits(&self, at: Place, Lcps { len, before, after }: Lcps) -> bool {
        // Of two keys in order, the second cannot be a proper prefix of the first.
        let in_order =
            |first: usize, second: usize, lcp: usize| lcp <= first && (lcp < second || (lcp == second && lcp == first));
        let len_at = |at: Place| self.item(at).len as usize;
        before.min(after) == self.list.tagged_lcp(at).lcp as usize
            && self.list.previous(at).map_or(before == 0, |previous| in_order(len_at(previous), len, before))
            && at.entry().map_or(after == 0, |next| in_order(len, len_at(next), after))
    }
}

/// Takes O(n). The clone accepts this list's handles.
impl<T: Clone> Clone for LcpList<T> {
    fn clone(&self) -> Self {
        let (list, registry) = self.list.clone_with(&self.registry);
        Self { list, registry, last_streak: self.last_streak }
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
