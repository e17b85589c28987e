//! The digits of a separator that its parent keeps, so that a search seldom reads the key itself.

use super::keys::Keys;
use super::node::Node;
use crate::kernel::BLOCK;
use crate::lcp_tree::Node as _;

/// A head has this many digits at most.
pub const REACH: usize = BLOCK - 1;

/// The digits of a separator from its parent's base on, and zeros. The last byte says how many there are.
#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(align(64))]
pub struct Head([u8; BLOCK]);

impl Head {
    /// The head of a separator that has yet to be read. A search reads the key instead.
    pub const UNKNOWN: Self = Self([u8::MAX; BLOCK]);

    /// The true head of the separator at `slot` of an inner node.
    pub(super) fn read(keys: &dyn Keys, node: Node<'_>, slot: usize) -> Self {
        let room = &mut [0; _];
        let (digits, start) = keys.block(node.child(slot).last_entry().cell(), node.trie().base() as usize, room);
        let digits = digits.get(start..).unwrap_or_default();
        let len = digits.len().min(REACH);
        let mut head = [0; BLOCK];
        head[..len].copy_from_slice(&digits[..len]);
        head[REACH] = len as u8;
        Self(head)
    }

    #[inline(always)]
    pub fn is_unknown(&self) -> bool {
        self.len() > REACH
    }

    /// The number of digits, unless the head is unknown.
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.0[REACH] as usize
    }

    #[inline(always)]
    pub fn bytes(&self) -> &[u8; BLOCK] {
        &self.0
    }
}
