//! Iteration over mutable references.
//!
//! Buckets are linked in an order of their own, so safe code could split the borrow only by
//! visiting all of them first: O(n) to start a `range_mut`. `docs/design.md` has the measurement.

#![allow(unsafe_code)]

use std::slice;

use super::walk::{Items, Unopened};
use super::{List, Mode, Run, Walker};

/// Iterates over mutable references.
pub type WalkMut<'a, C, M, T> = Walker<&'a mut List<C, M>, slice::IterMut<'a, T>>;

impl<'a, C: Items, M: Mode> Run<&'a mut List<C, M>> for slice::IterMut<'a, C::Item> {
    type Column = C;
    type Mode = M;

    #[inline]
    fn list<'s>(source: &'s &'a mut List<C, M>) -> &'s List<C, M> {
        source
    }

    #[inline]
    fn open(source: &mut &'a mut List<C, M>, Unopened { bucket, slots }: Unopened) -> Self {
        let items: *mut [C::Item] = &mut source.buckets[bucket].column.items_mut()[slots];
        // SAFETY: The pointer comes from a valid slice, and only its lifetime is extended.
        // - The slice stays allocated for 'a: the list is borrowed that long, and a walker never
        //   resizes a bucket.
        // - Nothing else reaches it. It lies in the heap buffer of one bucket's `Vec`, which
        //   references to the list or to other buckets do not cover. `Items` and `Run` cannot be
        //   named outside this crate, and a walker reads the items of unopened buckets only.
        // - No bucket is opened twice. The links form one chain, whatever keys or structures do,
        //   since no user code runs between two changes to them. The walker's two ends move
        //   along that chain towards each other and stop on meeting; given in the wrong order,
        //   they move apart.
        unsafe { &mut *items }.iter_mut()
    }

    fn rest(&self) -> &[C::Item] {
        self.as_slice()
    }
}
