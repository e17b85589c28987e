//! What a string B-tree keeps beside the lcps.

use std::ops::Range;

use super::head::Head;
use crate::kernel::{WIDTH, span};
use crate::list::{Bits, Column, Guided, Lazy, List, Mode, Node, Place};

/// The mode of a string B-tree.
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
    /// The children whose head is unknown, or that have an unknown head below them.
    pub(super) unread: Bits,
    pub(super) heads: [Head; WIDTH],
    /// Where the digits of each flat separator were last seen. These are only ever prefetched.
    pub(super) addresses: [usize; WIDTH],
}

/// One slot of [`Guides`].
#[derive(Clone, Copy, Default)]
pub struct Guide {
    pub(super) short_lcp: u8,
    pub(super) has_stem: bool,
    pub(super) is_unread: bool,
    pub(super) head: Head,
    address: usize,
}

impl Column for Guides {
    type Cell = Guide;

    #[inline]
    fn get(&self, slot: usize) -> Guide {
        let (short_lcp, has_stem) = (self.short_lcps[slot], self.stems.get(slot));
        Guide {
            short_lcp,
            has_stem,
            is_unread: self.unread.get(slot),
            head: self.heads[slot],
            address: self.addresses[slot],
        }
    }

    #[inline]
    fn set(&mut self, slot: usize, guide: Guide) {
        (self.short_lcps[slot], self.heads[slot], self.addresses[slot]) = (guide.short_lcp, guide.head, guide.address);
        self.stems.set(slot, guide.has_stem);
        self.unread.set(slot, guide.is_unread);
    }

    fn slide(&mut self, slots: Range<usize>, to: usize) {
        self.short_lcps.slide(slots.clone(), to);
        self.stems.slide(slots.clone(), to);
        self.unread.slide(slots.clone(), to);
        self.heads.slide(slots.clone(), to);
        self.addresses.slide(slots, to);
    }
}

impl<T> Guided<T> for Keys {
    /// The head is left unknown, as reading a key may run the user's code. See `StringBTree::read_heads`.
    fn guide(child: Node<'_, T, Self>, lcp: u32) -> Guide {
        let short_lcp = lcp.try_into().unwrap_or(u8::MAX);
        Guide { short_lcp, has_stem: stems(child) != 0, is_unread: true, head: Head::UNKNOWN, address: 0 }
    }

    fn after_rewrite(list: &mut List<T, Self>, slot: Place) {
        mark_ancestors(list, slot, |guides| &mut guides.unread);
    }
}

/// Sets a flag in each ancestor of the node of `at`. It stops at one that is set, as all above that are set too.
#[inline]
pub(super) fn mark_ancestors<T>(list: &mut List<T, Keys>, mut at: Place, flags: impl Fn(&mut Guides) -> &mut Bits) {
    loop {
        let node = list.node(at);
        let Some(parent) = node.parent() else { return };
        at = parent.place(node.slot());
        let flags = flags(list.guides_mut(at));
        if flags.get(at.slot()) {
            return;
        }
        flags.set(at.slot(), true);
    }
}

/// The slots of `node` that may be stems, or may have one under them.
#[inline(always)]
pub(super) fn stems<T>(node: Node<'_, T, Keys>) -> u32 {
    (if node.level() == 0 { node.notes().stems } else { node.guides().stems }).0 & span(0..node.len())
}
