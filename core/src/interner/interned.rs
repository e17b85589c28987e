//! An interned key.

use std::borrow::Borrow;
use std::cmp::Ordering;
use std::fmt::{self, Debug, Display};
use std::hash::{Hash, Hasher};
use std::num::NonZeroU64;
use std::ops::Deref;
use std::sync::Arc;
use std::sync::atomic::Ordering::{AcqRel, Relaxed};

use super::shared::{LABEL_BITS, Node};
use crate::key::LexKey;

/// A shared key, like an `Arc<K>`, that compares with the others of its [`Interner`](crate::Interner) in O(1).
///
/// It is 24 bytes, and may outlive its interner. Keys of two interners compare as `K` does, at its cost.
/// Dropping the last clone takes O(log n).
///
/// Clippy takes its count of users for a mutable key. Put `ignore-interior-mutability = ["dslcp::Interned"]`
/// in `clippy.toml`.
///
/// ```
/// let names = dslcp_core::Interner::new();
/// let (car, cat) = (names.intern("car"), names.intern("cat"));
/// drop(names);
/// assert!(car < cat && car.len() == 3);
/// ```
pub struct Interned<K> {
    /// Absent only while this is dropped.
    node: Option<Arc<Node<K>>>,
    /// The halves of the node's label, since a `u128` would be padded.
    label: (NonZeroU64, u64),
}

impl<K> Interned<K> {
    /// One more user of `node`, which must be in its list.
    pub(super) fn of(node: &Arc<Node<K>>) -> Self {
        node.users.fetch_add(1, Relaxed);
        let high = NonZeroU64::new((node.label >> 64) as u64).expect("no interner has the number 0");
        Self { node: Some(Arc::clone(node)), label: (high, node.label as u64) }
    }

    #[inline(always)]
    fn node(&self) -> &Arc<Node<K>> {
        self.node.as_ref().expect("it is not being dropped")
    }

    #[inline(always)]
    fn label(&self) -> u128 {
        u128::from(self.label.0.get()) << 64 | u128::from(self.label.1)
    }

    #[inline(always)]
    fn has_interner_of(&self, other: &Self) -> bool {
        (self.label() ^ other.label()) >> LABEL_BITS == 0
    }

    #[inline(always)]
    fn is(&self, other: &Self) -> bool {
        self.node.as_ref().map(Arc::as_ptr) == other.node.as_ref().map(Arc::as_ptr)
    }

    /// The number of leading symbols that two keys share, in O(1).
    ///
    /// Keys that are not strings of bytes add what they do in `Map::lcp`. Keys of two interners are read.
    ///
    /// ```
    /// let names = dslcp_core::Interner::new();
    /// assert_eq!(names.intern("carpet").lcp(&names.intern("cart")), 3);
    /// ```
    pub fn lcp(&self, other: &Self) -> usize
    where
        K: LexKey,
    {
        let (a, b) = (self.node(), other.node());
        let by_list = self.has_interner_of(other).then(|| a.shared.lcp(a, b)).flatten();
        by_list.unwrap_or_else(|| a.key.__mismatch(&b.key, 0).lcp)
    }

    #[cold]
    fn cmp_without_labels(&self, other: &Self) -> Ordering
    where
        K: Ord,
    {
        let (a, b) = (self.node(), other.node());
        self.has_interner_of(other).then(|| a.shared.order(a, b)).flatten().unwrap_or_else(|| a.key.cmp(&b.key))
    }
}

impl<K: Ord> Ord for Interned<K> {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        let (a, b) = (self.label(), other.label());
        // One test says that the labels differ and that the interners do not.
        if !(1..1 << LABEL_BITS).contains(&(a ^ b)) && !self.is(other) {
            return self.cmp_without_labels(other);
        }
        a.cmp(&b)
    }
}

impl<K: Ord> PartialOrd for Interned<K> {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<K: PartialEq> PartialEq for Interned<K> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        if self.has_interner_of(other) { self.is(other) } else { **self == **other }
    }
}

impl<K: Eq> Eq for Interned<K> {}

impl<K: LexKey> LexKey for Interned<K> {
    const __AUDITED: bool = K::__AUDITED;

    crate::symbols_of!(K, Deref::deref);
}

impl<K> Clone for Interned<K> {
    #[inline]
    fn clone(&self) -> Self {
        Self::of(self.node())
    }
}

impl<K> Drop for Interned<K> {
    #[inline]
    fn drop(&mut self) {
        if let Some(node) = self.node.take().filter(|node| node.users.fetch_sub(1, AcqRel) == 1) {
            Arc::clone(&node.shared).bury(node);
        }
    }
}

impl<K> Deref for Interned<K> {
    type Target = K;

    #[inline]
    fn deref(&self) -> &K {
        &self.node().key
    }
}

impl<K> Borrow<K> for Interned<K> {
    #[inline]
    fn borrow(&self) -> &K {
        self
    }
}

impl<K> AsRef<K> for Interned<K> {
    #[inline]
    fn as_ref(&self) -> &K {
        self
    }
}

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
