//! Interned keys, which compare in O(1) in any structure.
//!
//! ```text
//!   Interned { label, ─┐ }      two labels that differ give the order
//!   Interned { label, ─┤ }
//!                      ▼
//!                    Record { key, id, ─► Shared { a list of all records } }      the list decides where labels tie
//! ```
//!
//! A wrapper's query that is not stored is only *placed*: it gets a label between those of its neighbours, and stays out of
//! the list. That label holds until the next insertion. If the query is compared after that, or is cloned, it is listed.
//!
//! Invariants: the list holds each live key once, labels never descend along it, and the label of a key never changes.
//! No destructor of a key runs under the lock.

mod conversions;
mod count;
mod global;
mod interned;
mod lock;
mod record;
mod shared;
mod sweep;
mod table;

use std::borrow::Borrow;
use std::fmt::{self, Debug};
use std::iter::FusedIterator;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::{Arc, OnceLock};

pub use interned::Interned;
use record::Record;
use shared::{Duplicate, Placement, Shared};

use crate::key::LexKey;
use crate::sort::order;

/// Gives out [`Interned`] keys, which compare in O(1) in any structure and on any thread.
///
/// A key is read once, as it is placed among the others. That pays when keys are compared many times:
/// in a heap, a sort, or a tree that holds your own values. Every method takes `&self`, and threads wait for
/// each other only to add or remove a key. It holds at most 2^32 − 2 keys at a time, and forgets a key once its last
/// clone is dropped.
///
/// A drop never waits. If another thread is using the interner, it leaves the key to later calls, each of which frees up
/// to 1,024 such keys. Dropping the last clone of the `Interner` frees all that are left.
///
/// ```
/// # use dslcp_core as dslcp;
/// use dslcp::Interner;
/// let names = Interner::<String>::new();
/// let mut heap = std::collections::BinaryHeap::new();
/// heap.extend(["/usr/bin", "/usr/lib"].map(|name| names.intern(name.into())));
/// assert_eq!(heap.pop(), names.get("/usr/lib"));
/// ```
///
/// # Keys that hold interned keys
///
/// A key may hold, compare and drop `Interned` keys of its own interner, as a term holds its parts. Interning such a
/// term takes O(log n), however deep it is. With `#[derive(LexKey)]` the symbols of a struct include those of its
/// parts, so a term that shares its parts soon passes the limit on symbols. An empty `impl LexKey for Term {}` has no
/// such limit.
///
/// # Panics
///
/// If a key's `Ord` or `Drop` does, and the interner is then still usable. Also if a key's `Ord` calls
/// the interner that is comparing it.
pub struct Interner<K> {
    /// It is made at the first use, so that `new` can be `const`.
    shared: OnceLock<Arc<Shared<K>>>,
    /// Makes it. That may happen in `clone`, where `K` is not known to be a `LexKey`.
    start: fn() -> Arc<Shared<K>>,
}

impl<K> Interner<K> {
    #[inline]
    fn shared(&self) -> &Arc<Shared<K>> {
        self.shared.get_or_init(self.start)
    }

    /// The shared part of one more handle to this interner.
    fn share(&self) -> Arc<Shared<K>> {
        let shared = self.shared();
        shared.handles.fetch_add(1, SeqCst);
        Arc::clone(shared)
    }
}

impl<K: LexKey> Interner<K> {
    /// Makes an empty interner, in O(1). It owns no memory until it is used.
    ///
    /// ```
    /// # use dslcp_core as dslcp;
    /// static NAMES: dslcp::Interner<String> = dslcp::Interner::new();
    /// assert!(NAMES.is_empty());
    /// ```
    #[must_use]
    pub const fn new() -> Self {
        Self { shared: OnceLock::new(), start: || Arc::new(Shared::new()) }
    }

    /// The interned form of `key`, in O(log n + |key|). Equal keys share one allocation.
    ///
    /// # Panics
    ///
    /// If the key has more than 2^32 − 2 bytes or symbols, or the interner is full.
    ///
    /// ```
    /// # use dslcp_core as dslcp;
    /// let names = dslcp::Interner::new();
    /// let (a, b) = (names.intern("car"), names.intern("car"));
    /// assert!(std::ptr::eq(&*a, &*b));
    /// ```
    pub fn intern(&self, key: K) -> Interned<K> {
        self.shared().intern(key).unwrap_or_else(Duplicate::into_listed)
    }

    /// As [`intern`](Self::intern), for a wrapper: the result holds this very key, unless an identical one is there.
    #[doc(hidden)]
    #[inline]
    pub fn __keep(&self, key: K) -> Interned<K> {
        self.shared().intern(key).unwrap_or_else(Duplicate::into_kept)
    }

    /// As [`__keep`](Self::__keep), for a wrapper's query. `to_key` is not called if an identical key is there. A query
    /// that is not there is only placed among the keys, unless it is cloned.
    #[doc(hidden)]
    #[inline]
    pub fn __query<Q: LexKey + ?Sized>(&self, query: &Q, to_key: impl FnOnce(&Q) -> K) -> Interned<K>
    where
        K: Borrow<Q>,
    {
        let shared = self.shared();
        match shared.place(query) {
            Placement::Listed(listed) => listed.identical_to(query, to_key),
            Placement::Between { label, insertions } => {
                Interned::placed(Record::new(to_key(query), Arc::clone(shared), insertions), label)
            }
            Placement::Crowded => self.__keep(to_key(query)),
        }
    }

    /// As [`__query`](Self::__query), for a query that is likely to be kept, and so is listed at once.
    #[doc(hidden)]
    #[inline]
    pub fn __keep_query<Q: LexKey + ?Sized>(&self, query: &Q, to_key: impl FnOnce(&Q) -> K) -> Interned<K>
    where
        K: Borrow<Q>,
    {
        let shared = self.shared();
        match shared.look_up(query) {
            Ok(listed) => listed.identical_to(query, to_key),
            Err(plan) => shared.add(to_key(query), Some(plan)).unwrap_or_else(Duplicate::into_kept),
        }
    }

    /// As [`intern`](Self::intern), from a borrowed form of the key, which is copied only if it is new.
    ///
    /// ```
    /// # use dslcp_core as dslcp;
    /// let names = dslcp::Interner::<String>::new();
    /// assert_eq!(names.intern_ref("car"), names.intern("car".to_owned()));
    /// ```
    pub fn intern_ref<Q: LexKey + ToOwned<Owned = K> + ?Sized>(&self, key: &Q) -> Interned<K>
    where
        K: Borrow<Q>,
    {
        let shared = self.shared();
        let add = |plan| shared.add(key.to_owned(), Some(plan)).unwrap_or_else(Duplicate::into_listed);
        shared.look_up(key).unwrap_or_else(add)
    }

    /// Interns all `keys`, and returns them in the order given. It sorts them first, which is quicker
    /// than a loop of [`intern`](Self::intern), and it panics as that does.
    ///
    /// ```
    /// # use dslcp_core as dslcp;
    /// let mut keys = dslcp::Interner::new().intern_all(["cat", "car", "cat"]);
    /// keys.sort();
    /// keys.dedup();
    /// assert_eq!(format!("{keys:?}"), r#"["car", "cat"]"#);
    /// ```
    pub fn intern_all(&self, keys: impl IntoIterator<Item = K>) -> Vec<Interned<K>> {
        let keys = Vec::from_iter(keys);
        let Some(order) = order(keys.iter()) else { return keys.into_iter().map(|key| self.intern(key)).collect() };
        let mut interned = Vec::from_iter(keys.iter().map(|_| None));
        let mut keys = Vec::from_iter(keys.into_iter().map(Some));
        for index in order.into_iter().map(|sorted| sorted.index as usize) {
            interned[index] = keys[index].take().map(|key| self.intern(key));
        }
        interned.into_iter().flatten().collect()
    }

    /// The interned key that equals `key`, if a clone of it is alive, in O(log n + |key|).
    ///
    /// ```
    /// # use dslcp_core as dslcp;
    /// let names = dslcp::Interner::new();
    /// let car = names.intern("car".to_owned());
    /// assert_eq!((names.get("car"), names.get("cat")), (Some(car), None));
    /// ```
    pub fn get<Q: LexKey + ?Sized>(&self, key: &Q) -> Option<Interned<K>>
    where
        K: Borrow<Q>,
    {
        self.shared().get(key)
    }

    /// The live keys in order, at O(1) each. No lock is held between two items, so keys may come and go meanwhile.
    /// The iterator keeps alive the key that it gave last.
    ///
    /// ```
    /// # use dslcp_core as dslcp;
    /// let names = dslcp::Interner::new();
    /// let _kept = names.intern_all(["cat", "car"]);
    /// assert!(names.iter().map(|name| *name).eq(["car", "cat"]));
    /// ```
    #[must_use]
    pub fn iter(&self) -> impl FusedIterator<Item = Interned<K>> {
        let mut previous = None::<Interned<K>>;
        let next = move || {
            previous = self.shared().next_after(previous.as_ref().map(Interned::listing));
            previous.clone()
        };
        std::iter::from_fn(next).fuse()
    }

    /// Gives back the memory that dropped keys have left unused, in O(n). Other calls wait meanwhile.
    ///
    /// ```
    /// # use dslcp_core as dslcp;
    /// let names = dslcp::Interner::new();
    /// let kept = names.intern_all(0..1000).swap_remove(7);
    /// names.shrink_to_fit();
    /// assert_eq!(names.get(&7), Some(kept));
    /// ```
    pub fn shrink_to_fit(&self) {
        self.shared().shrink_to_fit();
    }

    /// The number of distinct keys that are alive, in O(1).
    ///
    /// ```
    /// # use dslcp_core as dslcp;
    /// let names = dslcp::Interner::new();
    /// let _car = names.intern("car");
    /// drop(names.intern("cat"));
    /// assert_eq!(names.len(), 1);
    /// ```
    #[must_use]
    pub fn len(&self) -> usize {
        self.shared().len()
    }

    /// Whether no key is alive, in O(1).
    ///
    /// ```
    /// # use dslcp_core as dslcp;
    /// let names = dslcp::Interner::new();
    /// drop(names.intern("cat"));
    /// assert!(names.is_empty());
    /// ```
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }
}

impl<K: LexKey> Default for Interner<K> {
    fn default() -> Self {
        Self::new()
    }
}

/// Gives another handle to the same interner, in O(1).
impl<K> Clone for Interner<K> {
    fn clone(&self) -> Self {
        Self { shared: self.share().into(), start: self.start }
    }
}

impl<K> Drop for Interner<K> {
    fn drop(&mut self) {
        if let Some(shared) = self.shared.get()
            && shared.handles.fetch_sub(1, SeqCst) == 1
        {
            shared.sweep();
        }
    }
}

impl<K> Debug for Interner<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Interner").finish_non_exhaustive()
    }
}
