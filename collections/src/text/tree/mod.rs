//! The online suffix tree.
//!
//! Its leaves are the entries of a DS-lcp list, and its inner nodes are intervals of that list. Each
//! lcp is tagged with the node at which its two leaves part, so a range minimum is a lowest common
//! ancestor.

mod check;
mod edges;
mod graphviz;
mod inner_nodes;
mod load;
mod node;
mod update;

use std::fmt::{self, Debug};

use dslcp_core::__private::list::Place;
use edges::Target;
use inner_nodes::{InnerNodes, ROOT};
pub use node::Node;

use super::Occurrences;
use super::accessors::accessors;
use super::suffixes::{Growth, Pattern, Single, Suffix};

/// The suffix tree of a text that grows at its front, complete after every symbol.
///
/// Each single push or pop takes O(log n), for any alphabet. If a comparison panics, the tree is
/// unchanged. There is one leaf for each non-empty suffix, and no sentinel: a suffix that is a
/// prefix of another hangs from its node by an empty edge, first among the children.
///
/// ```
/// let mut tree = dslcp::SuffixTree::new();
/// b"banana".iter().rev().for_each(|&symbol| tree.push_front(symbol));
///
/// let ana = tree.lca(tree.leaf(1), tree.leaf(3));
/// assert_eq!((ana.depth(), ana.count()), (3, 2));
/// ```
#[derive(Clone)]
pub struct SuffixTree<S> {
    /// Each tag is an inner node. The default is the root.
    suffixes: Single<S, u32>,
    inner_nodes: InnerNodes,
}

impl<S> SuffixTree<S> {
    /// The longest text: 2^31 − 1 symbols.
    pub const MAX_LEN: usize = i32::MAX as usize;

    /// Makes the tree of the empty text, which is a root alone.
    ///
    /// ```
    /// assert_eq!(dslcp::SuffixTree::<u8>::new().root().count(), 0);
    /// ```
    #[must_use]
    pub fn new() -> Self {
        Self { suffixes: Single::new(Self::MAX_LEN), inner_nodes: InnerNodes::new() }
    }

    accessors!(SuffixTree, suffixes, Growth::AtFront, "try_push_front", "1..4");

    /// The root, in O(1).
    ///
    /// ```
    /// let tree = dslcp::SuffixTree::from(b"banana".to_vec());
    /// assert_eq!(tree.root().children().count(), 3);
    /// ```
    #[must_use]
    pub fn root(&self) -> Node<'_, S> {
        self.node(Target::Inner(ROOT))
    }

    /// The leaf of the suffix at `position`, in O(1).
    ///
    /// # Panics
    ///
    /// If the position is outside the text.
    ///
    /// ```
    /// let tree = dslcp::SuffixTree::from(b"banana".to_vec());
    /// assert_eq!(tree.leaf(2).depth(), 4);
    /// ```
    #[track_caller]
    #[must_use]
    pub fn leaf(&self, position: usize) -> Node<'_, S> {
        self.node(Target::Leaf(self.suffixes.id(position)))
    }

    /// The lowest common ancestor of two nodes, in O(1).
    ///
    /// # Panics
    ///
    /// If a node is from another tree.
    ///
    /// ```
    /// let tree = dslcp::SuffixTree::from(b"banana".to_vec());
    /// assert_eq!(tree.lca(tree.leaf(2), tree.leaf(4)).depth(), 2);
    /// ```
    #[track_caller]
    #[must_use]
    pub fn lca(&self, a: Node<'_, S>, b: Node<'_, S>) -> Node<'_, S> {
        assert!(std::ptr::eq(self, a.tree) && std::ptr::eq(self, b.tree), "a node is from another suffix tree");
        let x = self.inner_nodes.witness(a.target);
        let y = self.inner_nodes.witness(b.target);
        // Leaves under the two nodes part at their lca, unless one node is above the other.
        let parting = (x != y).then(|| Target::Inner(self.suffixes.list.relate(x, y).shared.tag));
        let level = |target: &Target| (self.inner_nodes.depth(*target), matches!(target, Target::Leaf(_)));
        let above = std::cmp::min_by_key(a.target, b.target, level);
        self.node(parting.map_or(above, |parting| std::cmp::min_by_key(above, parting, level)))
    }

    /// A bound on the [`index`](Node::index) of every node, in O(1). It is at most 2 plus twice the greatest length that
    /// the text has had.
    ///
    /// ```
    /// let tree = dslcp::SuffixTree::from(b"banana".to_vec());
    /// assert!(tree.nodes().all(|node| node.index() < tree.index_bound()));
    /// ```
    #[must_use]
    pub fn index_bound(&self) -> usize {
        2 * self.len().max(self.inner_nodes.pool.len())
    }

    fn node(&self, target: Target) -> Node<'_, S> {
        Node { tree: self, target }
    }

    /// The suffix of some leaf under `target`.
    fn suffix_under(&self, target: Target) -> Suffix<'_, u32> {
        self.suffixes.suffix(self.suffixes.list.vectors(), self.inner_nodes.witness(target))
    }
}

impl<S: Ord + Clone> SuffixTree<S> {
    /// Whether `pattern` occurs, in O(min(m log σ, m + log n)) for m symbols of an alphabet of σ.
    ///
    /// ```
    /// let tree = dslcp::SuffixTree::from(b"banana".to_vec());
    /// assert!(tree.contains("nan") && !tree.contains("nab"));
    /// ```
    pub fn contains(&self, pattern: impl AsRef<[S]>) -> bool {
        pattern.as_ref().is_empty() || self.find(pattern.as_ref()).is_some()
    }

    /// The number of occurrences, overlapping ones too, in O(m + log n). The empty pattern has
    /// `len() + 1`.
    ///
    /// ```
    /// let tree = dslcp::SuffixTree::from(b"banana".to_vec());
    /// assert_eq!((tree.count("ana"), tree.count("")), (2, 7));
    /// ```
    pub fn count(&self, pattern: impl AsRef<[S]>) -> usize {
        self.suffixes.count(self.find(pattern.as_ref()), pattern.as_ref().len())
    }

    /// Where each occurrence starts, in no promised order. It costs what
    /// [`contains`](Self::contains) does, then O(1) for each.
    ///
    /// ```
    /// let tree = dslcp::SuffixTree::from(b"banana".to_vec());
    /// assert_eq!(tree.find_iter("ana").min(), Some(1));
    /// ```
    pub fn find_iter(&self, pattern: impl AsRef<[S]>) -> Occurrences<'_> {
        let pattern = pattern.as_ref();
        let len = self.len();
        Occurrences::around(&self.suffixes.list, self.find(pattern), pattern.len(), move |suffix| len - suffix)
    }

    /// The highest node whose path from the root starts with `pattern`, if that occurs, in O(m log σ). The leaves under it
    /// are the pattern's occurrences. That of the empty pattern is the root.
    ///
    /// ```
    /// let tree = dslcp::SuffixTree::from(b"banana".to_vec());
    /// let ana = tree.locus("an").unwrap();
    /// assert_eq!((ana.depth(), ana.count(), tree.locus("nab")), (3, 2, None));
    /// ```
    pub fn locus(&self, pattern: impl AsRef<[S]>) -> Option<Node<'_, S>> {
        let symbols = pattern.as_ref();
        let mut node = self.root();
        if symbols.is_empty() {
            return Some(node);
        }
        // Only the first symbol of each edge is read on the way. One suffix then checks the rest.
        while let Some(symbol) = symbols.get(node.depth()) {
            node = node.child(symbol)?;
        }
        let suffix = self.inner_nodes.witness(node.target);
        Pattern::forward(symbols).compare(&self.suffixes.text, suffix, 0).order.is_eq().then_some(node)
    }

    /// A suffix that starts with `symbols`, by whichever search has the better bound.
    fn find(&self, symbols: &[S]) -> Option<Place> {
        let bits = |count: usize| count.max(2).ilog2() as usize;
        let descent_cost = symbols.len().saturating_mul(bits(self.inner_nodes.alphabet));
        if self.is_empty() || descent_cost >= bits(self.len()) {
            return self.suffixes.search(&Pattern::forward(symbols)).found();
        }
        Some(self.suffix_under(self.locus(symbols)?.target).place())
    }
}

impl<S> Default for SuffixTree<S> {
    fn default() -> Self {
        Self::new()
    }
}

impl<S: Debug> Debug for SuffixTree<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.suffixes.text.iter().rev()).finish()
    }
}
