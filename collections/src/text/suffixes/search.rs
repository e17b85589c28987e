//! Searches from the root: for a pattern, and for the place of a new suffix where the shortcut fails.

use std::cmp::Ordering;
use std::iter::successors;
use std::ops::Range;

use dslcp_core::__private::kernel::{Mismatch, prefetch_all};
use dslcp_core::__private::list::{Bisection, Gap, LcpNode, Place, Seek, Shared, Step, Tag, middle_of};

use super::followers::{Suffix, SuffixList};
use super::heads::descend_by_head;
use super::{Pattern, Suffixes, Text};

/// A search loads the symbols of all the slots that it has left, once there are this few.
const FEW: usize = 16;

/// The slots that the next three steps of a bisection of `slots` may compare.
fn coming_middles(slots: Range<usize>) -> [usize; 7] {
    let halves = |slots: &Range<usize>| [slots.start..middle_of(slots), middle_of(slots) + 1..slots.end];
    let [low, high] = halves(&slots);
    let [first, second] = halves(&low);
    let [third, fourth] = halves(&high);
    [slots, low, high, first, second, third, fourth].map(|part| middle_of(&part))
}

impl<X: Text, T: Tag> Suffixes<X, T> {
    /// Finds a query by its `head`, if that is known, and then by `compare`, which is given the id of a suffix and how much
    /// is known to match.
    #[inline]
    pub(super) fn search_by(&self, head: Option<u64>, mut compare: impl FnMut(u32, usize) -> Mismatch) -> Seek {
        let Some(node) = self.list.root() else { return Seek::Missing(Gap::EMPTY) };
        let mut search = Bisection { node, shared: Shared::default(), slack: 0, vectors: self.list.vectors() };
        if let Some(head) = head {
            descend_by_head(&mut search, head);
        }
        let mut loaded = None;
        Seek::of(search.finish(|Step { node, slot, open, matched }| {
            let ids = if node.level() == 0 { node.ids() } else { &node.inner_columns().separators };
            // The symbols of the suffixes in low nodes are seldom in the cache.
            if node.level() <= 1 && loaded != Some(node) {
                if open.len() <= FEW {
                    ids[open].iter().for_each(|&id| self.text.prefetch(id));
                    loaded = Some(node);
                } else {
                    prefetch_all(ids);
                    coming_middles(open).into_iter().for_each(|slot| self.text.prefetch(ids[slot]));
                }
            }
            compare(ids[slot], matched)
        }))
    }

    /// The number of suffixes that share `len` symbols with the one at `found`, in O(log n).
    #[inline]
    pub fn count(&self, found: Option<Place>, len: usize) -> usize {
        let Some(found) = found.and_then(|at| self.list.entry(at)) else { return 0 };
        let [first, end] = self.list.run_around(found, len as u32);
        self.list.count_between(first, end)
    }
}

impl<X: Text<Symbol: Ord>, T: Tag> Suffixes<X, T> {
    /// Finds a suffix that starts with `pattern`, or else its gap, in O(m + log n).
    #[inline]
    pub fn search(&self, pattern: &Pattern<'_, X::Symbol>) -> Seek {
        self.search_by(None, |id, from| pattern.compare(&self.text, id, from))
    }

    /// Compares the suffix of `symbol` and `link` with the stored one `id`: by their first symbols, unless `from` symbols
    /// are known to match, and then by asking the list about their links.
    #[inline]
    pub(super) fn compare_by_link(&self, symbol: &X::Symbol, link: Option<u32>, id: u32, from: usize) -> Mismatch {
        let order = if from == 0 { symbol.cmp(self.text.symbol(id)) } else { Ordering::Equal };
        if order.is_ne() {
            return Mismatch { lcp: 0, order };
        }
        match (link, self.text.link(id)) {
            (None, _) => Mismatch { lcp: 1, order: Ordering::Less },
            (_, None) => Mismatch { lcp: 1, order: Ordering::Greater },
            (Some(ours), Some(theirs)) => {
                let links = self.list.relate(ours, theirs);
                Mismatch { lcp: links.shared.lcp.saturating_add(1) as usize, order: links.order }
            }
        }
    }
}

/// The ids of the suffixes that share `len` symbols with the one at `found`, at O(1) each.
pub fn ids_sharing<T: Tag>(
    list: &SuffixList<T>,
    found: Option<Place>,
    len: usize,
) -> impl Iterator<Item = u32> + Clone {
    let found = found.and_then(|at| list.entry(at));
    let is_joined = move |suffix: &Suffix<'_, T>| suffix.tagged_lcp().lcp as usize >= len;
    let down = successors(found, move |suffix| if is_joined(suffix) { suffix.previous() } else { None });
    let up = successors(found, move |suffix| suffix.next().filter(is_joined)).skip(1);
    down.chain(up).map(|suffix| suffix.id())
}

/// The length of the longest prefix of a pattern of `len` symbols that occurs, given the outcome of its search.
pub fn longest_match(seek: Seek, len: usize) -> usize {
    match seek {
        Seek::Found(_) => len,
        Seek::Missing(Gap { shared, .. }) => shared.before.max(shared.after) as usize,
    }
}
