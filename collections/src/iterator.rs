//! The trait impls of an iterator that wraps a walker, written once.

/// Declares `$name`, which yields `$project` for each `$entry` of its walker.
///
/// `Debug` lists `$show` for each remaining `$shown`. `clone` adds that trait, and `sorted`
/// takes the minimum and maximum from the ends.
macro_rules! iterator {
    (
        $(#[$doc:meta])*
        $name:ident[$($parameter:tt),*]($walker:ty) -> $item:ty, |$entry:pat_param| $project:expr;
        Debug where [$($debuggable:ident),*], |$shown:pat_param| $show:expr;
        $($extra:ident),*
    ) => {
        $(#[$doc])*
        pub struct $name<$($parameter),*>(pub(crate) $walker);

        impl<$($parameter),*> Iterator for $name<$($parameter),*> {
            type Item = $item;

            #[inline]
            fn next(&mut self) -> Option<$item> {
                self.0.next().map(|$entry| $project)
            }

            #[inline]
            fn size_hint(&self) -> (usize, Option<usize>) {
                self.0.size_hint()
            }

            #[inline]
            fn fold<A, F: FnMut(A, $item) -> A>(self, start: A, mut add: F) -> A {
                self.0.fold(start, |total, $entry| add(total, $project))
            }

            fn nth(&mut self, skipped: usize) -> Option<$item> {
                self.0.nth(skipped).map(|$entry| $project)
            }

            fn count(self) -> usize {
                self.0.len()
            }

            fn last(mut self) -> Option<$item> {
                self.next_back()
            }

            $(iterator!(@methods $extra $item);)*
        }

        impl<$($parameter),*> DoubleEndedIterator for $name<$($parameter),*> {
            #[inline]
            fn next_back(&mut self) -> Option<$item> {
                self.0.next_back().map(|$entry| $project)
            }

            fn nth_back(&mut self, skipped: usize) -> Option<$item> {
                self.0.nth_back(skipped).map(|$entry| $project)
            }
        }

        impl<$($parameter),*> ExactSizeIterator for $name<$($parameter),*> {}

        impl<$($parameter),*> std::iter::FusedIterator for $name<$($parameter),*> {}

        impl<$($parameter),*> Default for $name<$($parameter),*> {
            fn default() -> Self {
                Self(Default::default())
            }
        }

        impl<$($parameter),*> std::fmt::Debug for $name<$($parameter),*>
        where
            $($debuggable: std::fmt::Debug),*
        {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.debug_list().entries(self.0.rest().map(|$shown| $show)).finish()
            }
        }

        iterator!(@traits $name[$($parameter),*] $($extra)*);
    };
    (@methods clone $item:ty) => {};
    (@methods sorted $item:ty) => {
        fn min(mut self) -> Option<$item> where $item: Ord {
            self.next()
        }

        fn max(mut self) -> Option<$item> where $item: Ord {
            self.next_back()
        }
    };
    (@traits $name:ident[$($parameter:tt),*] clone $($rest:ident)*) => {
        impl<$($parameter),*> Clone for $name<$($parameter),*> {
            fn clone(&self) -> Self {
                Self(self.0.clone())
            }
        }
    };
    (@traits $name:ident[$($parameter:tt),*] $($rest:ident)*) => {};
}
pub(crate) use iterator;
