//! An interned key.

use std::borrow::Borrow;
use std::cmp::Ordering;
use std::ffi::{CStr, OsStr};
use std::fmt::{self, Debug, Display};
use std::hash::{Hash, Hasher};
use std::num::NonZeroU64;
use std::ops::Deref;
use std::path::Path;

use super::count::User;
use super::record::{LABEL_BITS, Listing, Record, Role};
use super::shared::Shared;
use crate::key::{Encoder, Form, LexKey, Mismatch, form, same_type};

/// The bit that is set in the label of a query that was only placed. It is above the number of every interner.
const PLACED: u128 = 1 << 127;

/// A shared key, like an `Arc<K>`, that compares with the others of its [`Interner`](crate::Interner) in O(1).
///
/// It is 24 bytes, and may outlive its interner. Keys of two interners compare as `K` does, at its cost.
/// Dropping the last clone takes O(log n).
///
/// It can be borrowed as `K`, and as the `str`, `[T]`, `Path`, `OsStr` or `CStr` that `K` can be borrowed as.
///
/// Clippy takes its count of users for a mutable key. Put `ignore-interior-mutability = ["dslcp::Interned"]`
/// in `clippy.toml`.
///
/// ```
/// # use dslcp_core as dslcp;
/// let names = dslcp::Interner::new();
/// let (car, cat) = (names.intern("car"), names.intern("cat"));
/// drop(names);
/// assert!(car < cat && car.len() == 3);
/// ```
pub struct Interned<K> {
    /// Absent only while this is dropped or unwrapped.
    record: Option<User<Record<K>>>,
    /// The number of the interner, followed by the key's label. It is in halves since a `u128` would be padded.
    label: (NonZeroU64, u64),
}

impl<K> Interned<K> {
    /// A key that is listed, or is an alias.
    #[inline]
    pub(super) fn of(record: User<Record<K>>) -> Self {
        let label = record.listing().label();
        Self::with_label(record, label)
    }

    /// A query that stays out of the list. Its `label` lies between those of its neighbours.
    #[inline]
    pub(super) fn placed(record: Record<K>, label: u128) -> Self {
        Self::with_label(User::new(record), PLACED | label)
    }

    #[inline]
    fn with_label(record: User<Record<K>>, label: u128) -> Self {
        let label = u128::from(record.listing().shared.table.number) << LABEL_BITS | label;
        let high = NonZeroU64::new((label >> 64) as u64).expect("no interner has the number 0");
        Self { record: Some(record), label: (high, label as u64) }
    }

    /// A key that holds `key`, and takes the place of this equal one in the order.
    pub(super) fn into_alias(self, key: K) -> Self {
        Self::of(User::new(Record { key, role: Role::Alias(self) }))
    }

    /// This key if no program can tell it from the equal `query`, and otherwise an alias that holds a copy of the query.
    #[inline]
    pub(super) fn identical_to<Q: LexKey + ?Sized>(self, query: &Q, to_key: impl FnOnce(&Q) -> K) -> Self
    where
        K: LexKey + Borrow<Q>,
    {
        // A key that is identical to itself has no part that `Ord` ignores, outside what it lends.
        let is_identical = K::__is_identical(&self, &self) && query.__is_identical((*self).borrow());
        if is_identical { self } else { self.into_alias(to_key(query)) }
    }

    /// The key itself. It is moved out of its last clone, in O(log n), and is otherwise cloned. It is also cloned if
    /// another thread is using the interner just then.
    ///
    /// ```
    /// # use dslcp_core as dslcp;
    /// let names = dslcp::Interner::new();
    /// let car: String = dslcp::Interned::unwrap_or_clone(names.intern("car".to_owned()));
    /// assert!(car == "car" && names.is_empty());
    /// ```
    #[inline]
    pub fn unwrap_or_clone(mut this: Self) -> K
    where
        K: Clone,
    {
        match this.record.take().map(User::leave_if_last) {
            Some(Ok(record)) => Shared::take_key(record),
            shared => {
                this.record = shared.and_then(Result::err);
                K::clone(&this)
            }
        }
    }

    #[inline]
    pub(super) fn record(&self) -> &Record<K> {
        self.record.as_ref().expect("it is not being dropped")
    }

    #[inline]
    pub(super) fn listing(&self) -> &Listing<K> {
        self.record().listing()
    }

    #[inline(always)]
    fn label(&self) -> u128 {
        u128::from(self.label.0.get()) << 64 | u128::from(self.label.1)
    }

    #[inline(always)]
    fn is_placed(&self) -> bool {
        self.label() & PLACED != 0
    }

    /// Whether both keys are in the list of one interner.
    #[inline(always)]
    fn is_listed_with(&self, other: &Self) -> bool {
        (self.label() ^ other.label() | self.label() & PLACED) >> LABEL_BITS == 0
    }

    /// Whether two keys are equal ones of one list. Clones are told without a look at their record.
    #[inline]
    fn is(&self, other: &Self) -> bool {
        std::ptr::eq(self.record(), other.record())
            || self.label == other.label && std::ptr::eq(self.listing(), other.listing())
    }

    /// A key of the list that can stand for this one, which was only placed.
    #[cold]
    fn listed(&self) -> Option<Self> {
        (self.listing().shared.list_query)(self.record.as_ref()?)
    }

    /// Whether one key is a placed query, and the other is listed in the same interner.
    #[inline(always)]
    fn is_placed_among(&self, other: &Self) -> bool {
        (self.label() ^ other.label()) >> LABEL_BITS == PLACED >> LABEL_BITS
    }

    /// The order of two such keys, unless another has come since the query was placed.
    #[inline(always)]
    fn order_of_placed(&self, other: &Self) -> Option<Ordering> {
        let query = if self.is_placed() { self } else { other };
        query.is_still_placed().then(|| (self.label() & !PLACED).cmp(&(other.label() & !PLACED)))
    }

    /// Whether the label of a placed query still holds.
    #[inline(always)]
    fn is_still_placed(&self) -> bool {
        matches!(&self.record().role, Role::Listed(listing) if listing.is_still_placed())
    }

    /// The order of two keys that neither their labels nor a placement give, unless they must be read.
    #[cold]
    #[inline(never)]
    fn order_by_list(&self, other: &Self) -> Option<Ordering> {
        if (self.label() ^ other.label()) & !PLACED >= 1 << LABEL_BITS {
            return None;
        }
        match (self.is_placed(), other.is_placed()) {
            (false, false) => self.order_in_list(other),
            (false, true) => self.order_in_list(&other.listed()?),
            (true, true) if self.address() == other.address() => Some(Ordering::Equal),
            (true, true) if self.label != other.label && self.is_still_placed() && other.is_still_placed() => {
                Some(self.label().cmp(&other.label()))
            }
            (true, _) => self.listed()?.order_by_list(other),
        }
    }

    /// The order of two keys of one list. There is none only if their labels tie while this thread is changing the list.
    #[cold]
    fn order_in_list(&self, other: &Self) -> Option<Ordering> {
        if self.label != other.label || self.is(other) {
            return Some(self.label().cmp(&other.label()));
        }
        let listing = self.listing();
        listing.shared.ask(|table| table.btree.order(listing.id(), other.listing().id()))
    }

    /// The number of leading symbols that two keys share, in O(1).
    ///
    /// Keys that are not strings of bytes add what they do in `Map::lcp`. Keys of two interners are read.
    ///
    /// ```
    /// # use dslcp_core as dslcp;
    /// let names = dslcp::Interner::new();
    /// assert_eq!(names.intern("carpet").lcp(&names.intern("cart")), 3);
    /// ```
    #[must_use]
    pub fn lcp(&self, other: &Self) -> usize
    where
        K: LexKey,
    {
        self.lcp_in_list(other).unwrap_or_else(|| (**self).__mismatch(other, 0).lcp)
    }

    fn lcp_in_list(&self, other: &Self) -> Option<usize>
    where
        K: LexKey,
    {
        if self.is_placed() {
            return self.listed()?.lcp_in_list(other);
        }
        if other.is_placed() {
            return self.lcp_in_list(&other.listed()?);
        }
        let listing = self.is_listed_with(other).then(|| self.listing())?;
        listing.shared.ask(|table| table.btree.lcp(listing.id(), other.listing().id()))
    }

    /// The order of two keys, unless they must be read.
    #[inline(always)]
    fn known_order(&self, other: &Self) -> Option<Ordering> {
        if self.is_listed_with(other) {
            if self.label != other.label {
                return Some(self.label().cmp(&other.label()));
            }
            if self.address() == other.address() {
                return Some(Ordering::Equal);
            }
        } else if self.is_placed_among(other)
            && let Some(order) = self.order_of_placed(other)
        {
            return Some(order);
        }
        self.order_by_list(other)
    }

    #[inline(always)]
    fn address(&self) -> Option<*const Record<K>> {
        self.record.as_deref().map(std::ptr::from_ref)
    }
}

/// Keeps the reading of two keys out of the structure's search.
#[cold]
#[inline(never)]
fn read_both<K: Ord>(a: &K, b: &K) -> Ordering {
    a.cmp(b)
}

impl<K: Ord> Ord for Interned<K> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn cmp(&self, other: &Self) -> Ordering {
        self.known_order(other).unwrap_or_else(|| read_both::<K>(self, other))
    }
}

impl<K: Ord> PartialOrd for Interned<K> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<K: PartialEq> PartialEq for Interned<K> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        if self.is_listed_with(other) {
            return self.is(other);
        }
        self.known_order(other).map_or_else(|| **self == **other, Ordering::is_eq)
    }
}

impl<K: Eq> Eq for Interned<K> {}

impl<K: LexKey> LexKey for Interned<K> {
    const __AUDITED: bool = K::__AUDITED;

    #[inline(always)]
    fn __prefix_free(depth: u32) -> bool {
        K::__prefix_free(depth)
    }

    #[inline(always)]
    fn __lends<Q: ?Sized>() -> bool {
        same_type::<Q, K>() || K::__lends::<Q>()
    }

    #[inline]
    fn __is_identical(&self, equal: &Self) -> bool {
        std::ptr::eq(self.record(), equal.record())
    }

    // A type that contains itself has no digits. The next two methods keep a term from being unfolded into its symbols,
    // of which it may have exponentially many.
    #[inline]
    fn __len(&self) -> usize {
        if form::<K>() == Form::Symbols { self.listing().len as usize } else { (**self).__len() }
    }

    #[inline]
    fn __mismatch(&self, other: &Self, from: usize) -> Mismatch {
        match form::<K>() {
            Form::Symbols if self.is(other) => Mismatch { lcp: self.__len(), order: Ordering::Equal },
            Form::Symbols if self.is_listed_with(other) => Mismatch { lcp: self.lcp(other), order: self.cmp(other) },
            _ => (**self).__mismatch(other, from),
        }
    }

    #[inline(always)]
    fn __form(depth: u32) -> Form {
        K::__form(depth)
    }

    #[inline(always)]
    fn __bytes(&self) -> Option<&[u8]> {
        (**self).__bytes()
    }

    #[inline(always)]
    fn __encode<S: Encoder>(&self, out: &mut S, last: bool) {
        (**self).__encode(out, last);
    }
}

impl<K> Clone for Interned<K> {
    #[inline]
    fn clone(&self) -> Self {
        // A clone may be kept, and must then go on comparing in O(1).
        let listed = if self.is_placed() { self.listed() } else { None };
        listed.unwrap_or_else(|| Self { record: self.record.clone(), label: self.label })
    }
}

impl<K> Drop for Interned<K> {
    #[inline]
    fn drop(&mut self) {
        if let Some(record) = self.record.take().and_then(User::leave) {
            Shared::retire(record);
        }
    }
}

impl<K> Deref for Interned<K> {
    type Target = K;

    #[inline]
    fn deref(&self) -> &K {
        &self.record().key
    }
}

impl<K> Borrow<K> for Interned<K> {
    #[inline]
    fn borrow(&self) -> &K {
        self
    }
}

macro_rules! borrow_as_the_key_does {
    ($([$($generics:tt)*] $borrowed:ty),*) => {$(
        /// Lets a collection of interned keys be searched by the borrowed form. Such a search reads the keys.
        impl<K: Borrow<$borrowed>, $($generics)*> Borrow<$borrowed> for Interned<K> {
            #[inline]
            fn borrow(&self) -> &$borrowed {
                (**self).borrow()
            }
        }
    )*};
}

borrow_as_the_key_does!([] str, [T] [T], [] Path, [] OsStr, [] CStr);

impl<K> AsRef<K> for Interned<K> {
    #[inline]
    fn as_ref(&self) -> &K {
        self
    }
}

/// Hashes the key itself, as [`Borrow`] requires, and so reads all of it.
///
/// A term that holds interned terms is read as a tree, which takes exponential time if it shares its parts. The equal
/// keys that [`intern`](crate::Interner::intern) gives have one address, so hash that instead. The map must keep the key, or its address is reused.
///
/// ```
/// # use dslcp_core as dslcp;
/// let names = dslcp::Interner::new();
/// let (a, b) = (names.intern("car"), names.intern("car"));
/// let sizes = std::collections::HashMap::from([(&raw const *a, (a.clone(), 3))]);
/// assert_eq!(sizes[&&raw const *b].1, 3);
/// ```
impl<K: Hash> Hash for Interned<K> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (**self).hash(state);
    }
}

impl<K: Debug> Debug for Interned<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (**self).fmt(f)
    }
}

impl<K: Display> Display for Interned<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (**self).fmt(f)
    }
}

#[cfg(feature = "serde")]
impl<K: serde_core::Serialize> serde_core::Serialize for Interned<K> {
    fn serialize<S: serde_core::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        (**self).serialize(serializer)
    }
}
