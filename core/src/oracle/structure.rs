//! What the library asks of a structure.

use std::marker::PhantomData;

use super::Proxy;

/// A search structure that only ever compares its keys, and so can hold [`Proxy`] values for them.
///
/// `#[derive(StringKeyed)]` implements this. By hand it looks like this:
///
/// ```
/// # use dslcp_core as dslcp;
/// use dslcp::{ComparisonDriven, Proxy, Sendable};
/// struct Sorted(Vec<Proxy>);
///
/// impl ComparisonDriven for Sorted {
///     const SENDABLE: Option<Sendable<Self>> = Some(Sendable::PROOF);
///
///     fn new_structure() -> Self {
///         Sorted(Vec::new())
///     }
///     fn insert_proxy(&mut self, key: Proxy) {
///         self.0.insert(self.0.partition_point(|stored| *stored < key), key);
///     }
///     fn find_proxy(&self, key: &Proxy) {
///         let _ = self.0.binary_search(key);
///     }
///     fn remove_proxy(&mut self, key: &Proxy) {
///         if let Ok(index) = self.0.binary_search(key) {
///             self.0.remove(index);
///         }
///     }
/// }
/// ```
///
/// The methods return nothing, because the library learns its answers from the comparisons that
/// they make. A structure must keep every key until it is removed, and not compare it after
/// that unless it sets [`KEEPS_REMOVED`](Self::KEEPS_REMOVED). One that does otherwise causes a panic
/// that says so, and never undefined behaviour.
///
/// If a method panics, the structure is set aside, and is built anew by the next change.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a structure of proxies",
    note = "add `#[derive(dslcp::StringKeyed)]` to it, and use the `Map` and `Set` aliases that this declares"
)]
pub trait ComparisonDriven: Sized + 'static {
    /// Whether lookups change the structure, and so go to [`find_proxy_mut`](Self::find_proxy_mut).
    const SELF_ADJUSTING: bool = false;

    /// Whether the structure may still compare a key after removing it, as a B+-tree does its separators.
    ///
    /// Such a key keeps a place in the order, and equals no other. The structure is built anew once they
    /// outnumber the live keys, so the bounds of its changes are amortised.
    const KEEPS_REMOVED: bool = false;

    /// `Some(Sendable::PROOF)` if the structure is `Send`.
    ///
    /// Entries and mutable cursors do not name the structure in their type, and are always `Send`.
    /// Without this proof, one that is moved to another thread panics when it inserts or removes.
    const SENDABLE: Option<Sendable<Self>> = None;

    /// Makes an empty structure.
    fn new_structure() -> Self;

    /// Inserts a key, which is never equal to a stored one.
    fn insert_proxy(&mut self, key: Proxy);

    /// Searches for a key, comparing it with the equal stored key if there is one.
    fn find_proxy(&self, key: &Proxy);

    /// Searches as [`find_proxy`](Self::find_proxy) does, in a self-adjusting structure.
    fn find_proxy_mut(&mut self, key: &Proxy) {
        self.find_proxy(key);
    }

    /// Removes a key, which is always stored.
    fn remove_proxy(&mut self, key: &Proxy);

    /// Whether the list searches itself, so that there is no structure.
    #[doc(hidden)]
    const __NATIVE: bool = false;

    /// Whether this is one of the library's trees, which are known not to keep removed keys.
    #[doc(hidden)]
    const __BUNDLED: bool = false;

    /// Whether to keep the *satellite* of each key: the number that `__insert_hinted` returns, such as a weight.
    #[doc(hidden)]
    const __HAS_SATELLITES: bool = false;

    #[doc(hidden)]
    fn __insert_hinted(&mut self, key: Proxy, _hint: Hint) -> u32 {
        self.insert_proxy(key);
        0
    }
}

/// What a host knows of a key that it gives to a bundled tree.
#[derive(Clone, Copy)]
pub struct Hint {
    /// Whether the key is greater than all others.
    pub is_last: bool,
    /// The satellite that the key had in the tree it came from, or 0.
    pub satellite: u32,
    /// The satellite of a key next to it, if there is one and the tree keeps satellites.
    pub neighbour: Option<u32>,
}

/// Evidence that a structure is `Send`, for [`ComparisonDriven::SENDABLE`].
pub struct Sendable<D>(PhantomData<fn(D) -> D>);

impl<D: ComparisonDriven + Send> Sendable<D> {
    /// The evidence. It exists only if `D` is `Send`.
    pub const PROOF: Self = Self(PhantomData);
}

impl<D> std::fmt::Debug for Sendable<D> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("Sendable")
    }
}

/// Stands for no structure at all: the DS-lcp list is searched by its own tree, which is fastest.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Native;

impl ComparisonDriven for Native {
    const __NATIVE: bool = true;

    fn new_structure() -> Self {
        Self
    }

    fn insert_proxy(&mut self, _: Proxy) {}

    fn find_proxy(&self, _: &Proxy) {}

    fn remove_proxy(&mut self, _: &Proxy) {}
}
