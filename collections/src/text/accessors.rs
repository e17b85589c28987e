//! The accessors that the three indexes of a single text have in common.

/// Declares them for the type `$index`, whose field `$single` is a [`Single`](super::suffixes::Single).
///
/// `$growth` is the end at which its text grows. `$push` and `$repeat` go into the examples.
macro_rules! accessors {
    ($index:ident, $($single:ident).+, $growth:expr, $push:literal, $repeat:literal) => {
        /// The number of symbols, in O(1).
        ///
        /// ```
        #[doc = concat!("let index = dslcp::", stringify!($index), "::from(b\"banana\".to_vec());")]
        /// assert_eq!(index.len(), 6);
        /// ```
        #[must_use]
        pub fn len(&self) -> usize {
            self.$($single).+.len()
        }

        /// Whether there are no symbols, in O(1).
        ///
        /// ```
        #[doc = concat!("let index = dslcp::", stringify!($index), "::from(b\"banana\".to_vec());")]
        /// assert!(!index.is_empty());
        /// ```
        #[must_use]
        pub fn is_empty(&self) -> bool {
            self.len() == 0
        }

        /// The symbol at `position`, in O(1).
        ///
        /// ```
        #[doc = concat!("let index = dslcp::", stringify!($index), "::from(b\"banana\".to_vec());")]
        /// assert_eq!((index.get(0), index.get(6)), (Some(&b'b'), None));
        /// ```
        #[must_use]
        pub fn get(&self, position: usize) -> Option<&S> {
            self.$($single).+.get(position, $growth)
        }

        /// Refuses pushes past `limit` symbols from now on, or past [`MAX_LEN`](Self::MAX_LEN) if that is less. Takes O(1).
        ///
        /// ```
        #[doc = concat!("let mut index = dslcp::", stringify!($index), "::from(b\"banana\".to_vec());")]
        /// index.set_limit(6);
        #[doc = concat!("assert!(index.", $push, "(b's').is_err());")]
        /// ```
        pub fn set_limit(&mut self, limit: usize) {
            self.$($single).+.limit = limit.min(Self::MAX_LEN);
        }

        /// One occurrence of a longest substring that occurs twice, overlaps allowed, in O(1).
        ///
        /// ```
        #[doc = concat!("let index = dslcp::", stringify!($index), "::from(b\"banana\".to_vec());")]
        #[doc = concat!("assert_eq!(index.longest_repeat(), Some(", $repeat, "));")]
        /// ```
        #[must_use]
        pub fn longest_repeat(&self) -> Option<std::ops::Range<usize>> {
            self.$($single).+.longest_repeat($growth)
        }
    };
}

pub(super) use accessors;
