//! A set of the slots of one node.

use std::ops::{BitAnd, BitOr, BitOrAssign, Not, Range};

/// The number of slots in a node.
pub const WIDTH: usize = 64;

/// One bit for each slot. As an iterator it gives its slots in ascending order.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Slots(pub u64);

impl Slots {
    /// No slot.
    pub const NONE: Self = Self(0);

    /// `slot` alone if `is_in`, and otherwise none.
    #[inline(always)]
    pub fn one_if(slot: usize, is_in: bool) -> Self {
        Self(u64::from(is_in) << (slot % WIDTH))
    }

    /// `slot` alone.
    #[inline(always)]
    pub fn one(slot: usize) -> Self {
        Self::one_if(slot, true)
    }

    /// The slots before `end`.
    #[inline(always)]
    pub fn before(end: usize) -> Self {
        Self(!u64::MAX.unbounded_shl(end as u32))
    }

    /// The slots up to `last`, and that one.
    #[inline(always)]
    pub fn up_to(last: usize) -> Self {
        Self(u64::MAX >> (!last % WIDTH))
    }

    /// The slots after `slot`.
    #[inline(always)]
    pub fn after(slot: usize) -> Self {
        Self(!1 << (slot % WIDTH))
    }

    /// The slots in `range`.
    #[inline(always)]
    pub fn range(range: Range<usize>) -> Self {
        Self::before(range.end) & !Self::before(range.start)
    }

    /// Whether there is no slot.
    #[inline(always)]
    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    /// Whether there is more than one slot.
    #[inline(always)]
    pub fn are_several(self) -> bool {
        self.0 & self.0.wrapping_sub(1) != 0
    }

    /// Whether `slot` is among these.
    #[inline(always)]
    pub fn contains(self, slot: usize) -> bool {
        self.0 >> (slot % WIDTH) & 1 == 1
    }

    /// Adds `slot` if `is_in`, and otherwise takes it out.
    #[inline(always)]
    pub fn set(&mut self, slot: usize, is_in: bool) {
        *self = *self & !Self::one(slot) | Self::one_if(slot, is_in);
    }

    /// The lowest slot.
    #[inline(always)]
    pub fn lowest(self) -> Option<usize> {
        (!self.is_empty()).then_some(self.0.trailing_zeros() as usize)
    }

    /// Takes out the lowest slot, and returns it. If there is none, it returns `WIDTH`.
    #[inline(always)]
    pub fn take_lowest(&mut self) -> usize {
        let slot = self.0.trailing_zeros() as usize;
        self.0 &= self.0.wrapping_sub(1);
        slot
    }

    /// The highest slot.
    #[inline(always)]
    pub fn highest(self) -> Option<usize> {
        self.0.checked_ilog2().map(|slot| slot as usize)
    }

    /// The lowest slot before `end`, or else `end`.
    #[inline(always)]
    pub fn lowest_or(self, end: usize) -> usize {
        end.min(self.0.trailing_zeros() as usize)
    }

    /// The highest slot, or else slot 0.
    #[inline(always)]
    pub fn highest_or_zero(self) -> usize {
        (self.0 | 1).ilog2() as usize
    }

    /// These slots after a new one, which is not among them, has been put in at `slot`.
    #[inline(always)]
    #[must_use]
    pub fn opened_at(self, slot: usize) -> Self {
        let staying = Self::before(slot);
        self & staying | Self((self & !staying).0 << 1)
    }

    /// These slots after `slot` has been taken out, and those after it have moved down.
    #[inline(always)]
    #[must_use]
    pub fn closed_at(self, slot: usize) -> Self {
        let staying = Self::before(slot);
        self & staying | Self(self.0 >> 1) & !staying
    }

    /// Moves slots between a node that has `len` and the `right` one, so that the left one has `keep`.
    #[inline(always)]
    pub fn trade(&mut self, right: &mut Self, len: usize, keep: usize) {
        // Shifts of one word, unlike those of a `u128`, let a loop over many masks use vectors.
        let left = *self & Self::before(len);
        if keep <= len {
            *right = Self(left.0.unbounded_shr(keep as u32) | right.0.unbounded_shl((len - keep) as u32));
            *self = left & Self::before(keep);
        } else {
            *self = Self(left.0 | right.0.unbounded_shl(len as u32)) & Self::before(keep);
            *right = Self(right.0.unbounded_shr((keep - len) as u32));
        }
    }
}

impl Iterator for Slots {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        (!self.is_empty()).then(|| self.take_lowest())
    }
}

impl BitAnd for Slots {
    type Output = Self;

    #[inline(always)]
    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl BitOr for Slots {
    type Output = Self;

    #[inline(always)]
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitOrAssign for Slots {
    #[inline(always)]
    fn bitor_assign(&mut self, other: Self) {
        self.0 |= other.0;
    }
}

impl Not for Slots {
    type Output = Self;

    #[inline(always)]
    fn not(self) -> Self {
        Self(!self.0)
    }
}
