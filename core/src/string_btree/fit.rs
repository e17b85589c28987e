//! What a leaf must be told of a new key.

use std::num::NonZeroU64;

use super::fingerprint::Fingerprint;
use super::trie::Branch;

/// What a leaf holds of an entry besides its item and its id.
#[derive(Clone, Copy)]
pub struct Slot {
    pub branch: Branch,
    pub fingerprint: Fingerprint,
    pub is_prefix_key: bool,
}

/// How a new key fits between its two neighbours.
#[derive(Clone, Copy)]
pub struct Fit {
    /// Its slot, but with the branch that it brings: the deeper of those on its two sides.
    pub slot: Slot,
    /// Whether that branch is the next key's, and not its own.
    pub is_next: bool,
    /// Whether the key before it is a prefix of it.
    pub extends_previous: bool,
}

/// A [`Fit`] in one word, which passes from a search to an insertion in a register.
#[derive(Clone, Copy)]
pub struct PackedFit(NonZeroU64);

impl Fit {
    #[inline(always)]
    pub fn pack(self) -> PackedFit {
        let Slot { branch, fingerprint, is_prefix_key } = self.slot;
        let [first, second] = fingerprint.bytes();
        let flags = u8::from(is_prefix_key) << 1 | u8::from(self.is_next) << 2 | u8::from(self.extends_previous) << 3;
        let bytes = u32::from_le_bytes([flags, branch.digit, first, second]);
        PackedFit(NonZeroU64::MIN | (u64::from(branch.lcp) << 32 | u64::from(bytes)))
    }
}

impl PackedFit {
    #[inline(always)]
    pub fn unpack(self) -> Fit {
        let [flags, digit, first, second] = (self.0.get() as u32).to_le_bytes();
        let branch = Branch { lcp: (self.0.get() >> 32) as u32, digit };
        let slot = Slot { branch, fingerprint: Fingerprint::of_bytes([first, second]), is_prefix_key: flags & 2 != 0 };
        Fit { slot, is_next: flags & 4 != 0, extends_previous: flags & 8 != 0 }
    }
}
