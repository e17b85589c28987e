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
//! | open | the suffix without a follower that was last pushed to or popped to |
//! | end | any other suffix without a follower |
//!
//! Equal suffixes of two documents stand in the order of their links. One without a link goes before its equals.
//!
//! Inner nodes count the ends under them. The open suffix is not among those, so a run of pushes to one text changes no such
//! count. No node trades slots while a suffix is open.

mod change;
mod followers;
mod heads;
mod longest_repeat;
mod lookahead;
mod match_lengths;
mod older_matches;
mod pattern;
mod predict;
mod repeats;
mod sample;
mod search;
mod shortcut;
mod single;

pub use change::Tagger;
use dslcp_core::__private::arena::NONE;
use dslcp_core::__private::kernel::{Lanes, Slots, prefetch};
use dslcp_core::__private::list::{Columns, LcpNode, List, Mode, Place, Row, Tag, TaggedLcp};
use followers::{Followers, SuffixNode};
pub use followers::{Suffix, SuffixList};
use heads::{has_heads, head_reader};
use lookahead::Lookahead;
pub use lookahead::push_all;
pub use older_matches::older_matches;
pub use pattern::Pattern;
pub use repeats::{MASK_LEN, check_min_len, covered};
pub use sample::Interval;
pub use search::{ids_sharing, longest_match};
pub use single::{Growth, Single};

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

/// The open suffix.
#[derive(Clone, Copy)]
struct Open {
    id: u32,
    at: Place,
}

impl Open {
    const NONE: Self = Self { id: NONE, at: Place::END };
}

/// A text, or several, and the list of their suffixes.
#[derive(Clone)]
pub struct Suffixes<X, T: Tag = ()> {
    pub text: X,
    pub list: SuffixList<T>,
    open: Open,
    /// The number of ends. A single text has none.
    ends: u32,
    lookahead: Lookahead,
}

impl<X, T: Tag> Suffixes<X, T> {
    pub const fn new(text: X) -> Self {
        Self { text, list: List::new(), open: Open::NONE, ends: 0, lookahead: Lookahead::new() }
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.list.len()
    }

    /// The stored suffix `id`, in O(1).
    #[inline(always)]
    pub fn suffix(&self, lanes: impl Lanes, id: u32) -> Suffix<'_, T> {
        match self.list.entry(self.open.at) {
            Some(open) if self.open.id == id => open,
            _ => self.list.entry_of(lanes, id),
        }
    }

    /// The slots of a bucket whose suffixes are ends.
    #[inline(always)]
    fn ends_in(&self, bucket: SuffixNode<'_, T>) -> Slots {
        let open = Slots::one_if(self.open.at.slot as usize, self.open.at.bucket == bucket.number());
        bucket.used() & !(bucket.bucket_columns().followed | open)
    }

    /// Forgets the suffixes, and frees their list.
    pub fn clear_list(&mut self) {
        self.list = List::new();
        self.open = Open::NONE;
        self.ends = 0;
    }
}

impl<X: Text, T: Tag> Suffixes<X, T> {
    /// Loads the suffixes of `text` from their ids in sorted order, each with its lcp with the one before.
    pub fn load(text: X, sorted: impl Iterator<Item = (u32, TaggedLcp<T>)>) -> Self {
        let follower = |id: u32| text.extension(id).map(|next| fingerprint(text.symbol(next)));
        let (list, unfollowed) =
            load_list(&text, sorted.map(|(id, tagged_lcp)| Row { id, tagged_lcp, value: follower(id) }));
        let mut suffixes = Self::new(text);
        suffixes.adopt(list, unfollowed);
        suffixes
    }

    /// Moves the suffixes to full buckets.
    pub fn compact(&mut self) {
        let (list, unfollowed) = load_list(&self.text, self.list.rows());
        self.adopt(list, unfollowed);
    }

    /// Takes a `list` in which the `unfollowed` ids are ends, and opens one of them.
    fn adopt(&mut self, list: SuffixList<T>, unfollowed: Vec<u32>) {
        self.list = list;
        self.open = Open::NONE;
        self.ends = unfollowed.len() as u32;
        if let Some(&id) = unfollowed.first() {
            let at = self.suffix(self.list.vectors(), id).place();
            self.move_open(at);
            self.open = Open { id, at };
        }
    }
}

/// A list of `rows`, and the ids of those that have no follower.
fn load_list<X: Text, T: Tag>(text: &X, rows: impl Iterator<Item = Row<Followers<T>>>) -> (SuffixList<T>, Vec<u32>) {
    let head_of = head_reader(text);
    let mut unfollowed = Vec::new();
    let rows = rows.inspect(|row| unfollowed.extend(row.value.is_none().then_some(row.id)));
    let list = List::load(rows, if has_heads::<X>() { Some(&head_of) } else { None });
    (list, unfollowed)
}

impl<X: Text<Symbol: Ord>, T: Tag> Suffixes<X, T> {
    /// Panics if the suffixes are out of order or an lcp is wrong. Takes O(n), by induction on the links.
    pub fn check(&self) {
        self.list.check(|child| self.check_child(child));
        let ends = self.list.buckets().map(|bucket| self.ends_in(bucket).0.count_ones());
        assert_eq!(ends.sum::<u32>(), self.ends, "the ends are counted");
        let text = &self.text;
        for suffix in self.list.entries() {
            let id = suffix.id();
            let follower = text.extension(id).map(|next| fingerprint(text.symbol(next)));
            let is_open = suffix.place() == self.open.at;
            assert_eq!(is_open, id == self.open.id, "the open suffix is at its place");
            assert_eq!(suffix.value(), follower, "a suffix knows its follower");
            if let Some(previous) = suffix.previous().map(|previous| previous.id()) {
                let found = self.compare_by_link(text.symbol(previous), text.link(previous), id, 0);
                assert!(found.order.is_lt(), "suffixes ascend");
                assert_eq!(found.lcp, suffix.tagged_lcp().lcp as usize, "lcps are true");
            }
        }
    }

    fn check_child(&self, child: SuffixNode<'_, T>) {
        let columns = child.parent().expect("it is a child").inner_columns();
        let mut truth = Followers::describe(self.list.vectors(), child);
        if child.level() == 0 {
            truth.ends = self.ends_in(child).0.count_ones();
        }
        assert_eq!(columns.get(child.slot()), truth, "a parent knows each child's followers and ends");
        if let Some(id) = child.separator().map(|separator| separator.id()) {
            assert_eq!(columns.separators[child.slot()], id, "a parent knows each child's separator");
            assert_eq!(columns.heads[child.slot()], head_reader(&self.text)(id), "a head is true");
        }
    }
}
