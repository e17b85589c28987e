//! What a keyed list keeps beside the lcps.

use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};

use super::head::Head;
use crate::kernel::{WIDTH, span};
use crate::key::{LexKey, form};
use crate::list::{Bits, Column, Guided, Lazy, Mode, Node};

/// The mode of a keyed list.
pub struct Keys;

impl Mode for Keys {
    type Tag = u8;
    type Notes = Notes;
    type Guides = Guides;
    type Ids = Lazy;
}

/// What a bucket knows of its keys, so that a search reads only one of them.
#[derive(Clone, Default)]
#[repr(C)]
pub struct Notes {
    pub(super) stems: Bits,
    pub(super) fingerprints: [u8; WIDTH],
}

/// One slot of [`Notes`].
#[derive(Clone, Copy, Default)]
pub struct Note {
    pub(super) is_stem: bool,
    pub(super) fingerprint: u8,
}

impl Column for Notes {
    type Cell = Note;

    #[inline(always)]
    fn get(&self, slot: usize) -> Note {
        Note { is_stem: self.stems.get(slot), fingerprint: self.fingerprints[slot] }
    }

    #[inline(always)]
    fn set(&mut self, slot: usize, note: Note) {
        self.fingerprints[slot] = note.fingerprint;
        self.stems.set(slot, note.is_stem);
    }

    #[inline(always)]
    fn slide(&mut self, slots: Range<usize>, to: usize) {
        self.fingerprints.slide(slots.clone(), to);
        self.stems.slide(slots, to);
    }
}

/// What an inner node knows of its children, so that a search seldom reads a separator.
#[derive(Clone, Default)]
#[repr(C)]
pub struct Guides {
    /// The lcps, or 255 for any that is greater. One vector holds them all.
    pub(super) short_lcps: [u8; WIDTH],
    pub(super) stems: Bits,
    pub(super) heads: [Head; WIDTH],
    /// Where the digits of each flat separator were last seen. These are only ever prefetched.
    pub(super) addresses: [usize; WIDTH],
}

/// One slot of [`Guides`].
#[derive(Clone, Copy, Default)]
pub struct Guide {
    pub(super) short_lcp: u8,
    pub(super) has_stem: bool,
    pub(super) head: Head,
    address: usize,
}

impl Column for Guides {
    type Cell = Guide;

    #[inline]
    fn get(&self, slot: usize) -> Guide {
        let (short_lcp, has_stem) = (self.short_lcps[slot], self.stems.get(slot));
        Guide { short_lcp, has_stem, head: self.heads[slot], address: self.addresses[slot] }
    }

    #[inline]
    fn set(&mut self, slot: usize, guide: Guide) {
        (self.short_lcps[slot], self.heads[slot], self.addresses[slot]) = (guide.short_lcp, guide.head, guide.address);
        self.stems.set(slot, guide.has_stem);
    }

    fn slide(&mut self, slots: Range<usize>, to: usize) {
        self.short_lcps.slide(slots.clone(), to);
        self.stems.slide(slots.clone(), to);
        self.heads.slide(slots.clone(), to);
        self.addresses.slide(slots, to);
    }
}

impl<K: LexKey, V> Guided<(K, V)> for Keys {
    fn guide(child: Node<'_, (K, V), Self>, lcp: u32) -> Guide {
        let separator = child.separator().filter(|_| form::<K>().has_digits());
        let (head, address) = separator.map_or_else(Default::default, |(bucket, slot)| {
            let key = &bucket.items()[slot].0;
            // A key may get its digits from the user's `Borrow`, and the list is half way through a change.
            let read = || (Head::new(key, lcp as usize), key.__bytes().map_or(0, |bytes| bytes.as_ptr().addr()));
            catch_unwind(AssertUnwindSafe(read)).unwrap_or((Head::UNKNOWN, 0))
        });
        Guide { short_lcp: lcp.try_into().unwrap_or(u8::MAX), has_stem: stems(child) != 0, head, address }
    }
}

/// The slots of `node` that may be stems, or may have one under them.
#[inline(always)]
pub(super) fn stems<T>(node: Node<'_, T, Keys>) -> u32 {
    (if node.level() == 0 { node.notes().stems } else { node.guides().stems }).0 & span(0..node.len())
}
