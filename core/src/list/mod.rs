//! The DS-lcp list: a [tree of lcps](crate::lcp_tree) whose entries are only ids.
//!
//! The list knows no key. Its user says where each entry goes, and what it shares with its two neighbours. Nodes lie in
//! arenas and name each other by numbers, so a number that is out of date can be used as a guess.
//!
//! ```text
//!   homes     id ─► bucket                       bucket       lcps │ ids      │ tags │ the mode's columns
//!   hooks     bucket ─► parent and slot          inner node   lcps │ children │ tags │ the mode's columns
//!   ledgers   inner node ─► hook and sizes
//! ```
//!
//! | word | meaning |
//! |---|---|
//! | bucket | a leaf of the tree |
//! | id | the user's number for an entry, which stays the same while entries move |
//! | place | a slot of a bucket; it is good until the list next changes |
//! | hook | where a node hangs: its parent, and its slot there |
//! | mode | what one user keeps in the nodes beside the lcps |

mod columns;
mod insert;
mod layout;
mod load;
mod node;
mod places;
mod remove;
mod reshape;
#[cfg(test)]
mod tests;

pub use columns::{Columns, Tag};
use layout::{Body, Hook, Ledger, Nodes};
pub use load::Row;
pub use node::Node;
pub use places::{Gap, Place, Seek};

use crate::arena::{Chunks, NONE};
use crate::kernel::{Lanes, Vectors};
use crate::lcp_tree::{Node as _, Summaries, check_shape};

/// One entry of a borrowed list.
pub type Entry<'a, M> = crate::lcp_tree::Entry<Node<'a, M>>;

/// What one user of the list keeps beside the lcps.
pub trait Mode: Sized + 'static {
    /// What is stored with each lcp. Of several equal minima, a range minimum returns the tag of the last.
    type Tag: Tag;
    /// What a bucket has for each entry.
    type BucketColumns: Columns;
    /// What an inner node has for each child.
    type InnerColumns: Columns;
    /// What [`set_separator`](Self::set_separator) needs from outside the list.
    type Context<'a>: Copy;

    /// What the parent of `child` should know of the entries under it. It is asked when a node has traded slots with a
    /// sibling. After a single insertion or removal, the user must mend the inner columns.
    fn describe(lanes: impl Lanes, child: Node<'_, Self>) -> <Self::InnerColumns as Columns>::Value;

    /// Records that the last entry under the child at `slot` is now `id`. The last bucket has no separator.
    #[inline]
    fn set_separator(_columns: &mut Self::InnerColumns, _slot: usize, _id: u32, _context: Self::Context<'_>) {}
}

type Bucket<M> = Body<<M as Mode>::Tag, <M as Mode>::BucketColumns>;
type Inner<M> = Body<<M as Mode>::Tag, <M as Mode>::InnerColumns>;

/// Ids in order, each with its lcp with the one before.
pub struct List<M: Mode> {
    buckets: Nodes<M::Tag, M::BucketColumns>,
    inners: Nodes<M::Tag, M::InnerColumns>,
    /// The hook of each bucket. Kept apart, they stay in the cache, and a split touches no sibling.
    hooks: Chunks<Hook>,
    /// The ledger of each inner node, which is kept apart to stay in the cache too.
    ledgers: Chunks<Ledger>,
    /// The bucket of each id.
    homes: Chunks<u32>,
    summaries: Summaries<M::Tag>,
    /// `NONE` until the first entry comes. From then on there is a bucket.
    root: u32,
    height: usize,
    len: usize,
    first_bucket: u32,
    last_bucket: u32,
    vectors: Vectors,
}

impl<M: Mode> List<M> {
    /// An empty list, which owns no memory.
    pub const fn new() -> Self {
        Self {
            buckets: Nodes::new(),
            inners: Nodes::new(),
            hooks: Chunks::new(),
            ledgers: Chunks::new(),
            homes: Chunks::new(),
            summaries: Summaries::new(Vectors::None),
            root: NONE,
            height: 0,
            len: 0,
            first_bucket: NONE,
            last_bucket: NONE,
            vectors: Vectors::None,
        }
    }

    /// The number of entries.
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there are no entries.
    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The instructions that this list uses.
    #[inline(always)]
    pub fn vectors(&self) -> Vectors {
        self.vectors
    }

    /// Panics, naming the invariant, if one is broken. `check_child` is given each node but the root.
    pub fn check(&self, check_child: impl FnMut(Node<'_, M>)) {
        let Some(root) = self.root() else { return };
        assert_eq!(root.size(self.vectors), self.len, "the length counts the entries");
        let nodes = check_shape(self.vectors, root, Some(&self.summaries));
        assert_eq!(nodes.len(), self.buckets.used() + self.inners.used(), "no node is lost");
        let backwards = std::iter::successors(self.bucket(self.last_bucket), |bucket| bucket.previous());
        assert!(backwards.eq(nodes.iter().rev().copied().take(self.buckets.used())), "links follow the tree");
        assert!(
            self.entries().all(|entry| self.entry_of(self.vectors, entry.id()) == entry),
            "an id leads to its entry"
        );
        nodes.into_iter().skip(1).for_each(check_child);
    }
}

impl<M: Mode> Default for List<M> {
    fn default() -> Self {
        Self::new()
    }
}

/// It takes time for the most that the list has held.
impl<M: Mode> Clone for List<M> {
    fn clone(&self) -> Self {
        Self {
            buckets: self.buckets.clone(),
            inners: self.inners.clone(),
            hooks: self.hooks.clone(),
            ledgers: self.ledgers.clone(),
            homes: self.homes.clone(),
            summaries: self.summaries.clone(),
            ..*self
        }
    }
}
