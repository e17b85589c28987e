//! The sorted suffixes of one or many texts, in a DS-lcp list: what every online index is built on.
//!
//! Symbols are kept in the order in which they were pushed, and a suffix is read backwards through them.
//! Its *id* is the index of its first symbol there. After pushing `b`, `a`, `n`, `a`:
//!
//! ```text
//!   suffix   id   lcp   link   follower   extension
//!   ab       1    0     0      n          2
//!   anab     3    1     2      none       none
//!   b        0    0     none   a          1
//!   nab      2    0     1      a          3
//! ```
//!
//! | word | meaning |
//! |---|---|
//! | link | the same suffix without its first symbol |
//! | follower | the symbol that was pushed after a suffix |
//! | extension | the suffix that its follower starts: the reverse of the link |
//!
//! Equal suffixes of two documents stand in the order of their links. One without a link goes before its equals.

mod followers;
mod heads;
mod longest_repeat;
mod match_lengths;
mod pattern;
mod predict;
mod push;
mod repeats;
mod sample;
mod single;

use std::iter::successors;

use dslcp_core::__private::kernel::{Mismatch, prefetch};
use dslcp_core::__private::list::{Column, DescribeChild, Fill, Gap, List, Node, Place, Seek, Slot, TaggedLcp};
use followers::{Follower, Followers};
pub use followers::{SuffixList, Tag};
pub use pattern::Pattern;
pub use repeats::{MASK_LEN, covered};
pub use sample::Interval;
pub use single::Single;

use super::symbol::fingerprint;

/// Symbols, and how the suffixes that they start are linked. Every method takes O(1).
pub trait Text {
    type Symbol;

    /// The first symbol of a suffix.
    fn symbol(&self, id: u32) -> &Self::Symbol;

    /// A slice of stored symbols that ends with the suffix's symbol at the offset `skipped`. Read backwards, it goes on
    /// through the suffix. It is empty if the suffix has only `skipped` symbols.
    fn run(&self, id: u32, skipped: usize) -> &[Self::Symbol];

    /// The suffix without its first symbol, unless that is empty.
    fn link(&self, id: u32) -> Option<u32>;

    /// The suffix whose link this is, unless this is the newest of its text.
    fn extension(&self, id: u32) -> Option<u32>;

    /// Starts loading the first symbol of a suffix.
    #[inline(always)]
    fn prefetch(&self, id: u32) {
        prefetch(self.symbol(id));
    }
}

/// A text, or several, and the list of their suffixes.
pub struct Suffixes<X, T: Tag = ()> {
    pub text: X,
    pub list: SuffixList<T>,
    /// The suffix that the next push or pop will most likely start from, or the end.
    latest: Place,
}

impl<X: Clone, T: Tag> Clone for Suffixes<X, T> {
    fn clone(&self) -> Self {
        Self { text: self.text.clone(), list: self.list.clone(), latest: Place::END }
    }
}

impl<X, T: Tag> Suffixes<X, T> {
    pub const fn new(text: X) -> Self {
        Self { text, list: List::new(), latest: Place::END }
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.list.len()
    }

    #[inline]
    pub fn place_of(&self, id: u32) -> Place {
        self.latest.entry().filter(|&at| self.list.id(at) == id).unwrap_or_else(|| self.list.locate(id))
    }

    /// Moves the suffixes to full buckets.
    pub fn compact(&mut self) {
        self.list.compact(false);
        self.latest = Place::END;
    }

    /// The number of suffixes that share `len` symbols with the one at `found`, in O(log n).
    #[inline]
    pub fn count(&self, found: Option<Place>, len: usize) -> usize {
        let (list, len) = (&self.list, len as u32);
        found.map_or(0, |at| list.distance(list.first_sharing(at, len), list.after_sharing(at, len)))
    }
}

/// The ids of the suffixes that share `len` symbols with the one at `found`, at O(1) each.
pub fn ids_sharing<T: Tag>(
    list: &SuffixList<T>,
    found: Option<Place>,
    len: usize,
) -> impl Iterator<Item = u32> + Clone {
    let joined = move |at: Place| list.tagged_lcp(at).lcp as usize >= len;
    let down = successors(found, move |&at| joined(at).then(|| list.previous(at)).flatten());
    let up = successors(found, move |&at| list.next(at).entry().filter(|&next| joined(next))).skip(1);
    down.chain(up).map(|at| list.id(at))
}

impl<X: Text, T: Tag> Suffixes<X, T> {
    /// Loads the `len` suffixes of `text` from their ids in sorted order, each with its lcp with the one before.
    pub fn load(text: X, len: usize, sorted: impl Iterator<Item = (u32, TaggedLcp<T>)>) -> Self {
        let follower =
            |id: u32| text.extension(id).map(|next| Follower { fingerprint: fingerprint(text.symbol(next)), hint: 0 });
        let mut list =
            List::load(len, Fill::Full, sorted.map(|(id, tagged)| (Slot { tagged, cell: follower(id), id }, ())));
        if heads::has_heads::<X>() {
            for at in Vec::from_iter(list.buckets().filter(|bucket| bucket.slot() == 0).map(|bucket| bucket.place(0))) {
                list.change_columns_above(at, |columns, _, len| heads::complete(&text, columns, len));
            }
        }
        Self { text, list, latest: Place::END }
    }

    /// Removes a suffix that has no follower. Its symbol is left for the caller to remove.
    #[inline]
    pub fn remove(&mut self, id: u32) {
        self.list.remove(self.place_of(id));
        self.latest = self.text.link(id).map_or(Place::END, |link| self.list.locate(link));
        if let Some(link) = self.latest.entry() {
            self.set_follower(link, None);
        }
    }

    /// Gives a follower to the suffix at `at`, which has none, or takes its follower away. The counts above it change
    /// too.
    #[inline(always)]
    fn set_follower(&mut self, at: Place, follower: Option<Follower>) {
        self.list.leaf_columns_mut(at).set(at.slot(), follower);
        let change = if follower.is_some() { 1 } else { -1 };
        self.list.change_columns_above(at, |columns, slot, len| {
            columns.followed[slot] = columns.followed[slot].wrapping_add_signed(change);
            heads::complete(&self.text, columns, len);
        });
    }

    /// Finds a query by its `head`, if that is known, and then by `compare`, which is given the id of a
    /// suffix and how much is known to match.
    #[inline]
    fn search_by(&self, head: Option<u64>, mut compare: impl FnMut(u32, usize) -> Mismatch) -> Seek {
        let mut visited = None::<Node<'_, (), Followers<T>>>;
        let Some(descent) = self.descend_by_head(head) else { return Seek::Missing(Gap::EMPTY) };
        descent.search(|node, slot, from| {
            let ids = if node.level() == 0 { node.ids() } else { &node.inner_columns().separators };
            if node.level() <= 1 && visited.replace(node) != Some(node) {
                // Low nodes are seldom in the cache, and neither are the symbols of their suffixes.
                ids[..node.len() - 1].iter().for_each(|&id| self.text.prefetch(id));
            }
            compare(ids[slot], from)
        })
    }
}

impl<X: Text<Symbol: Ord>, T: Tag> Suffixes<X, T> {
    /// Finds a suffix that starts with `pattern`, or else its gap, in O(m + log n).
    #[inline]
    pub fn search(&self, pattern: &Pattern<'_, X::Symbol>) -> Seek {
        self.search_by(None, |id, from| pattern.compare(&self.text, id, from))
    }

    /// Panics if the suffixes are out of order or an lcp is wrong. Takes O(n), by induction on the links.
    pub fn check(&self) {
        let Self { text, list, .. } = self;
        list.check(|child, parent| {
            let (cell, mut truth) = (parent.inner_columns().get(child.slot()), Followers::inner_cell(child, 0));
            let id = truth.separator;
            truth.head = cell.head.and_then(|_| heads::head(text, text.symbol(id), || text.link(id)));
            assert_eq!(cell, truth, "a parent knows each child's last entry and followers");
        });
        for at in list.places() {
            let (id, known) = (list.id(at), list.node(at).leaf_columns().get(at.slot()));
            let follower = text.extension(id).map(|next| fingerprint(text.symbol(next)));
            assert_eq!(known.map(|known| known.fingerprint), follower, "a suffix knows its follower");
            if let Some(previous) = list.previous(at).map(|previous| list.id(previous)) {
                let found = self.compare_by_link(text.symbol(previous), text.link(previous), id, 0);
                assert!(found.order.is_lt(), "suffixes ascend");
                assert_eq!(found.lcp, list.tagged_lcp(at).lcp as usize, "lcps are true");
            }
        }
    }
}

/// The length of the longest prefix of a pattern of `len` symbols that occurs, given the outcome of its search.
pub fn longest_match(seek: Seek, len: usize) -> usize {
    match seek {
        Seek::Found(_) => len,
        Seek::Missing(gap) => gap.before.max(gap.after) as usize,
    }
}
