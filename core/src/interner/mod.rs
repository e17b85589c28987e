//! Keys that compare in O(1) anywhere.
//!
//! ```text
//!   Interned { label, ─┐ }      two labels that differ give the order
//!   Interned { label, ─┤ }
//!                      ▼
//!                    Node { key, id, ─► Shared { a keyed list of all nodes } }      the list settles a tie
//! ```

mod interned;
mod shared;

use std::borrow::Borrow;
use std::fmt::{self, Debug};
use std::sync::Arc;

pub use interned::Interned;
use shared::Shared;

use crate::key::LexKey;
use crate::sort::order;

/// Gives out [`Interned`] keys, which compare in O(1) in any structure and on any thread.
///
/// A key is read once, as it is placed among the others. That pays when keys are compared many times:
/// in a heap, a sort, or a tree that holds your own values. Every method takes `&self`. It holds at
/// most 2^32 − 2 keys at a time, and forgets a key once its last clone is dropped.
///
/// ```
/// # use dslcp_core::Interner;
/// let names = Interner::<String>::new();
/// let mut heap = std::collections::BinaryHeap::new();
/// heap.extend(["/usr/bin", "/usr/lib"].map(|name| names.intern(name.into())));
/// assert_eq!(heap.pop(), names.get("/usr/lib"));
/// ```
///
/// # Panics
///
/// If a key's `Ord` or `Drop` does, and the interner is then still usable. Also if a key's `Ord` calls
/// the interner that is comparing it. A key may hold, compare and drop `Interned` keys of its own interner.
pub struct Interner<K>(Arc<Shared<K>>);

impl<K: LexKey> Interner<K> {
    /// Makes an empty interner, in O(1).
    ///
    /// ```
    /// assert!(dslcp_core::Interner::<String>::new().is_empty());
    /// ```
    pub fn new() -> Self {
        Self(Arc::new(Shared::new()))
    }

    /// The interned form of `key`, in O(log n + |key|). Equal keys share one allocation.
    ///
    /// # Panics
    ///
    /// If the key has more than 2^32 − 2 bytes or symbols, or the interner is full.
    ///
    /// ```
    /// let names = dslcp_core::Interner::new();
    /// let (a, b) = (names.intern("car"), names.intern("car"));
    /// assert!(std::ptr::eq(&*a, &*b));
    /// ```
    pub fn intern(&self, key: K) -> Interned<K> {
        self.0.intern(key)
    }

    /// Interns all `keys`, and returns them in the order given. It sorts them first, which is quicker
    /// than a loop of [`intern`](Self::intern), and it panics as that does.
    ///
    /// ```
    /// let mut keys = dslcp_core::Interner::new().intern_all(["cat", "car", "cat"]);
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
    /// let names = dslcp_core::Interner::new();
    /// let car = names.intern("car".to_owned());
    /// assert_eq!((names.get("car"), names.get("cat")), (Some(car), None));
    /// ```
    pub fn get<Q: LexKey + ?Sized>(&self, key: &Q) -> Option<Interned<K>>
    where
        K: Borrow<Q>,
    {
        self.0.get(key)
    }

    /// The number of distinct keys that are alive, in O(1) amortised.
    ///
    /// ```
    /// let names = dslcp_core::Interner::new();
    /// let _car = names.intern("car");
    /// drop(names.intern("cat"));
    /// assert_eq!(names.len(), 1);
    /// ```
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether no key is alive, in O(1) amortised.
    ///
    /// ```
    /// let names = dslcp_core::Interner::new();
    /// drop(names.intern("cat"));
    /// assert!(names.is_empty());
    /// ```
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }
}

impl<K: LexKey> Default for Interner<K> {
    fn default() -> Self {
        Self::new()
    }
}

impl<K> Drop for Interner<K> {
    fn drop(&mut self) {
        self.0.sweep();
    }
}

impl<K> Debug for Interner<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Interner").finish_non_exhaustive()
    }
}
