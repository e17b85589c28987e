//! A few digits of a key, which decide most comparisons with it.

use std::cmp::Ordering;
use std::hint::select_unpredictable;

use super::{Keys, StringBTree};
use crate::kernel::narrow::{Baseline, Lanes, WIDTH, each_slot, span};
use crate::key::{LexKey, Mismatch, Padded, excerpt, form};
use crate::list::{Bits, Node, Place};
use crate::steps;

/// The digits of a separator from its branch on. The last byte is not a digit but a length: how many digits the key has
/// from there, or 32 if it has more than fit.
#[derive(Clone, Copy, Default, PartialEq)]
#[repr(align(32))]
pub struct Head([u8; WIDTH]);

impl Head {
    const DIGITS: usize = WIDTH - 1;

    /// The head of a separator that has yet to be read. A search reads the key instead.
    pub(super) const UNKNOWN: Self = Self([u8::MAX; WIDTH]);

    #[inline]
    pub(super) fn new<K: LexKey>(key: &K, from: usize) -> Self {
        let (mut head, len) = excerpt(key, from);
        head[Self::DIGITS] = len as u8;
        Self(head)
    }

    #[inline(always)]
    pub(super) fn is_unknown(&self) -> bool {
        self.0[Self::DIGITS] == u8::MAX
    }

    /// Compares a query with the separator, given that they agree before `from`, where the head starts. If the whole
    /// head matches, the error is the number of digits that are now known to match.
    #[inline(always)]
    pub(super) fn compare(&self, query: Padded<'_>, from: usize) -> Result<Mismatch, usize> {
        if self.is_unknown() {
            return Err(from);
        }
        let window = query.window(from);
        let same = Baseline.bytes_equal(window, &self.0).trailing_ones() as usize;
        let less = window[same % WIDTH] < self.0[same % WIDTH];
        let rests = [query.digits().len().saturating_sub(from), self.0[Self::DIGITS].into()];
        let shorter = rests[0].min(rests[1]);
        let lcp = same.min(shorter);
        steps::read(lcp + 1);
        // The head matches, and both keys go on past it. That is one test rather than two, as whether keys go on is
        // hard to predict.
        if (same + 1).min(shorter) > Self::DIGITS {
            return Err(from + Self::DIGITS);
        }
        let by_digit = select_unpredictable(less, Ordering::Less, Ordering::Greater);
        Ok(Mismatch { lcp: from + lcp, order: select_unpredictable(same < shorter, by_digit, rests[0].cmp(&rests[1])) })
    }
}

impl<K: LexKey, V> StringBTree<K, V> {
    /// Reads the heads that splits, merges and removals have left unknown.
    ///
    /// A key may get its digits from the user's `Borrow`, which may panic. So no key is read while the list is being
    /// changed. Each single change calls this first, and bulk work calls it last, when a panic loses nothing.
    #[inline]
    pub fn read_heads(&mut self) {
        if let Some(root) = self.root_with_unread_heads() {
            self.read_heads_under(root);
        }
    }

    #[inline(always)]
    pub(crate) fn root_with_unread_heads(&self) -> Option<Place> {
        let root = self.list.root().filter(|root| form::<K>().has_digits() && root.level() > 0)?;
        (root.inner_columns().unread.0 & span(0..root.len()) != 0).then(|| root.place(0))
    }

    /// Reads the unknown heads in the inner node of `at` and below it. The depth of the recursion is the height of the
    /// list.
    #[inline(never)]
    fn read_heads_under(&mut self, at: Place) {
        let node = self.list.node(at);
        let (unread, level) = (node.inner_columns().unread.0 & span(0..node.len()), node.level());
        let mut heads = [None; WIDTH];
        for slot in each_slot(unread).filter(|&slot| node.inner_columns().heads[slot].is_unknown()) {
            heads[slot] = Some(Self::head_of(node, slot));
        }
        for slot in each_slot(if level > 1 { unread } else { 0 }) {
            self.read_heads_under(self.list.node(at).child(slot).place(0));
        }
        let columns = self.list.inner_columns_mut(at);
        for (slot, head) in each_slot(unread).filter_map(|slot| Some((slot, heads[slot]?))) {
            (columns.heads[slot], columns.addresses[slot]) = head;
        }
        columns.unread = Bits(0);
    }

    /// The true head of the separator at a slot of an inner node, and the address of its digits if it is flat.
    pub(super) fn head_of(node: Node<'_, (K, V), Keys>, slot: usize) -> (Head, usize) {
        node.child(slot).separator().map_or_else(Default::default, |(bucket, last)| {
            let key = &bucket.items()[last].0;
            (Head::new(key, node.lcps()[slot] as usize), key.__bytes().map_or(0, |bytes| bytes.as_ptr().addr()))
        })
    }
}
