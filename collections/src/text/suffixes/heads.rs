//! A quick way down the list for tokens, where the shortcut of a push often finds nothing.
//!
//! A *head* is the first two symbols of a suffix, as one number that sorts as they do. An inner node keeps
//! those of its separators, so a search needs no text until it meets a head that equals its own.
//!
//! The list knows no symbols, so a new separator has no head at first. It gets one when a push or a pop
//! next passes through its node.

use dslcp_core::__private::kernel::narrow::{lowest, span};
use dslcp_core::__private::list::Descent;

use super::followers::{Followers, InnerColumns};
use super::{Suffixes, Tag, Text};
use crate::text::symbol::{as_integer, is_integer};

/// The head of `symbol` and the suffix `link`, if symbols are integers of two to four bytes. The end counts as 0.
#[inline(always)]
pub fn head<X: Text>(text: &X, symbol: &X::Symbol, link: impl FnOnce() -> Option<u32>) -> Option<u64> {
    let first = as_integer(symbol).filter(|_| has_heads::<X>())?;
    Some(first << 32 | link().and_then(|link| as_integer(text.symbol(link))).unwrap_or(0))
}

#[inline(always)]
pub fn has_heads<X: Text>() -> bool {
    (2..=4).contains(&size_of::<X::Symbol>()) && is_integer::<X::Symbol>()
}

/// Works out the missing heads of a node that has `len` children. No search needs the head of the last child.
#[inline(always)]
pub fn complete<X: Text>(text: &X, columns: &mut InnerColumns, len: usize) {
    while let Some(slot) = lowest(columns.headless.0 & span(0..len - 1)).filter(|_| has_heads::<X>()) {
        let id = columns.separators[slot];
        columns.heads[slot] = head(text, text.symbol(id), || text.link(id)).unwrap_or(0);
        columns.headless.0 &= !(1 << slot);
    }
}

impl<X: Text, T: Tag> Suffixes<X, T> {
    /// Goes down towards a suffix that starts with `head`, as far as heads alone lead.
    #[inline]
    pub(super) fn descend_by_head(&self, head: Option<u64>) -> Option<Descent<'_, (), Followers<T>>> {
        let mut descent = self.list.descent()?;
        let Some(head) = head else { return Some(descent) };
        for level in (1..=self.list.height()).rev() {
            let (node, columns) = (descent.node, descent.node.inner_columns());
            let heads = &columns.heads[..node.len() - 1];
            let slot = heads.partition_point(|&other| other < head);
            if columns.headless.0 & span(0..heads.len()) != 0 || heads.get(slot) == Some(&head) {
                break;
            }
            for (shared, neighbour) in descent.shared.iter_mut().zip([slot.wrapping_sub(1), slot]) {
                *shared = heads.get(neighbour).map_or(*shared, |&other| u32::from(other >> 32 == head >> 32));
            }
            descent.node = node.child(slot);
            descent.node.prefetch_header();
            if level == 1 {
                descent.node.prefetch_leaf_columns();
            } else {
                descent.node.prefetch_inner_columns(0..std::mem::offset_of!(InnerColumns, followed));
                descent.node.prefetch_children();
            }
        }
        Some(descent)
    }
}
