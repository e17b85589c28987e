//! A quick way down the list for tokens, where the shortcut of a push often finds nothing.
//!
//! A *head* is the first two symbols of a suffix, as one number that sorts as they do. An inner node keeps those of its
//! separators, so a search needs no text until it meets a head that equals its own.

use dslcp_core::__private::kernel::prefetch_all;
use dslcp_core::__private::list::{Bisection, LcpNode, Tag};

use super::Text;
use super::followers::SuffixNode;
use crate::text::symbol::{as_integer, is_integer};

/// Whether symbols are integers of two to four bytes.
#[inline(always)]
pub fn has_heads<X: Text>() -> bool {
    (2..=4).contains(&size_of::<X::Symbol>()) && is_integer::<X::Symbol>()
}

/// The head of `symbol` and the suffix `link`, if the text has heads. The end counts as 0.
#[inline(always)]
pub fn head<X: Text>(text: &X, symbol: &X::Symbol, link: Option<u32>) -> Option<u64> {
    if !has_heads::<X>() {
        return None;
    }
    Some(as_integer(symbol)? << 32 | link.and_then(|link| as_integer(text.symbol(link))).unwrap_or(0))
}

/// Gives the head of a stored suffix, or 0 if the text has none.
#[inline(always)]
pub fn head_reader<X: Text>(text: &X) -> impl Fn(u32) -> u64 {
    |id| head(text, text.symbol(id), text.link(id)).unwrap_or(0)
}

/// Goes down towards a suffix that starts with `head`, as far as heads alone lead.
#[inline]
pub fn descend_by_head<T: Tag>(search: &mut Bisection<SuffixNode<'_, T>>, head: u64) {
    while search.node.level() > 0 {
        let heads = &search.node.inner_columns().heads[..search.node.len() - 1];
        let slot = heads.partition_point(|&other| other < head);
        if heads.get(slot) == Some(&head) {
            return;
        }
        let shared_with = |slot: usize| heads.get(slot).map(|&other| u32::from(other >> 32 == head >> 32));
        search.shared.before = shared_with(slot.wrapping_sub(1)).unwrap_or(search.shared.before);
        search.shared.after = shared_with(slot).unwrap_or(search.shared.after);
        search.node = search.node.child(slot);
        search.node.prefetch();
        if search.node.level() > 0 {
            prefetch_all(&search.node.inner_columns().heads);
        }
    }
}
