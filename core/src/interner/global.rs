//! The one interner that each type of key has for the whole process.

use std::any::Any;
use std::sync::OnceLock;

use super::Interner;
use crate::key::LexKey;

/// A `static` cannot be generic, so the interners of all types are in one list. It only grows, and is read without a lock.
static FIRST: OnceLock<&Link> = OnceLock::new();

struct Link {
    interner: Box<dyn Any + Send + Sync>,
    next: OnceLock<&'static Link>,
}

impl<K: LexKey + Send + Sync + 'static> Interner<K> {
    /// The interner that [`Interned::new`](crate::Interned::new) uses, in O(the number of key types that have one).
    ///
    /// ```
    /// # use dslcp_core as dslcp;
    /// let car = dslcp::Interned::new("car".to_owned());
    /// assert_eq!(dslcp::Interner::<String>::global().get("car"), Some(car));
    /// ```
    #[must_use]
    pub fn global() -> &'static Self {
        let mut next = &FIRST;
        loop {
            let link = next.get_or_init(|| {
                let link = Link { interner: Box::new(Self::new()), next: OnceLock::new() };
                Box::leak(Box::new(link))
            });
            if let Some(interner) = link.interner.downcast_ref() {
                return interner;
            }
            next = &link.next;
        }
    }

    /// A clone of the global interner, which a constant can hold.
    #[doc(hidden)]
    #[must_use]
    pub const fn __global() -> Self {
        Self { shared: OnceLock::new(), start: || Self::global().share() }
    }
}
