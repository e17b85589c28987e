//! A view of one node.

use std::fmt::{self, Debug};
use std::hash::{Hash, Hasher};

use super::SuffixTree;
use super::edges::Target;
use super::inner_nodes::ROOT;
use super::update::leaf_parent;
use crate::Occurrences;

/// A node of a [`SuffixTree`]. It stands for the symbols on the path from the root.
///
/// ```
/// let tree = dslcp::SuffixTree::from(b"banana".to_vec());
/// let na = tree.root().child(&b'n').unwrap();
/// assert!(na.label().eq(b"na"));
/// ```
pub struct Node<'a, S> {
    pub(super) tree: &'a SuffixTree<S>,
    pub(super) target: Target,
}

impl<'a, S> Node<'a, S> {
    /// The number of symbols on the path from the root, in O(1).
    ///
    /// ```
    /// let tree = dslcp::SuffixTree::from(b"banana".to_vec());
    /// assert_eq!((tree.root().depth(), tree.leaf(0).depth()), (0, 6));
    /// ```
    #[must_use]
    pub fn depth(&self) -> usize {
        self.tree.inner_nodes.depth(self.target) as usize
    }

    /// Whether this is the leaf of a suffix, in O(1). The root never is.
    ///
    /// ```
    /// let tree = dslcp::SuffixTree::from(b"banana".to_vec());
    /// assert!(tree.leaf(5).is_leaf() && !tree.root().is_leaf());
    /// ```
    #[must_use]
    pub fn is_leaf(&self) -> bool {
        self.position().is_some()
    }

    /// Where a leaf's suffix starts, in O(1).
    ///
    /// ```
    /// let tree = dslcp::SuffixTree::from(b"banana".to_vec());
    /// assert_eq!((tree.leaf(2).position(), tree.root().position()), (Some(2), None));
    /// ```
    #[must_use]
    pub fn position(&self) -> Option<usize> {
        match self.target {
            Target::Leaf(id) => Some(self.tree.suffixes.position(id as usize)),
            Target::Inner(_) => None,
        }
    }

    /// The number of leaves at or below this node, in O(log n).
    ///
    /// ```
    /// let tree = dslcp::SuffixTree::from(b"banana".to_vec());
    /// assert_eq!(tree.root().child(&b'a').unwrap().count(), 3);
    /// ```
    #[must_use]
    pub fn count(&self) -> usize {
        match self.target {
            Target::Leaf(_) => 1,
            Target::Inner(ROOT) => self.tree.len(),
            Target::Inner(_) => {
                self.tree.suffixes.count(Some(self.tree.suffix_under(self.target).place()), self.depth())
            }
        }
    }

    /// The positions of the leaves at or below this node, in no promised order, at O(1) each.
    ///
    /// ```
    /// let tree = dslcp::SuffixTree::from(b"banana".to_vec());
    /// assert_eq!(tree.locus("an").unwrap().occurrences().sum::<usize>(), 1 + 3);
    /// ```
    pub fn occurrences(&self) -> Occurrences<'a> {
        let len = self.tree.len();
        match self.target {
            Target::Leaf(_) => Occurrences::of(self.position().into_iter()),
            Target::Inner(ROOT) => Occurrences::of(0..len),
            Target::Inner(_) => {
                let leaf = self.tree.suffix_under(self.target).place();
                Occurrences::around(&self.tree.suffixes.list, Some(leaf), self.depth(), move |suffix_len| {
                    len - suffix_len
                })
            }
        }
    }

    /// A number below [`SuffixTree::index_bound`] that no other node of the tree has, in O(1). It is for tables beside the
    /// tree.
    ///
    /// A node keeps its index for as long as it is in the tree. Once a pop has removed it, a new node may get the index.
    ///
    /// ```
    /// let tree = dslcp::SuffixTree::from(b"banana".to_vec());
    /// let mut counts = vec![0; tree.index_bound()];
    /// tree.nodes().for_each(|node| counts[node.index()] = node.count());
    /// assert_eq!(counts[tree.locus("a").unwrap().index()], 3);
    /// ```
    #[must_use]
    pub fn index(&self) -> usize {
        match self.target {
            Target::Inner(inner) => 2 * inner as usize,
            Target::Leaf(id) => 2 * id as usize + 1,
        }
    }

    /// The node above, in O(1). The root has none.
    ///
    /// ```
    /// let tree = dslcp::SuffixTree::from(b"banana".to_vec());
    /// assert_eq!(tree.leaf(0).parent(), Some(tree.root()));
    /// ```
    #[must_use]
    pub fn parent(&self) -> Option<Self> {
        let parent = match self.target {
            Target::Inner(ROOT) => return None,
            Target::Inner(inner) => self.tree.inner_nodes.pool[inner].parent,
            Target::Leaf(_) => leaf_parent(self.tree.suffix_under(self.target)),
        };
        Some(self.tree.node(Target::Inner(parent)))
    }

    /// The child whose edge starts with `symbol`, in O(log σ) for an alphabet of σ.
    ///
    /// ```
    /// let tree = dslcp::SuffixTree::from(b"banana".to_vec());
    /// assert_eq!(tree.root().child(&b'b'), Some(tree.leaf(0)));
    /// ```
    pub fn child(&self, symbol: &S) -> Option<Self>
    where
        S: Ord,
    {
        let SuffixTree { suffixes, inner_nodes } = self.tree;
        let (_, edge) = inner_nodes.search(&suffixes.text, self.inner()?, symbol).ok()?;
        Some(self.tree.node(edge.target()))
    }

    /// The children in order, at O(1) each amortised. One on an empty edge comes first.
    ///
    /// ```
    /// let tree = dslcp::SuffixTree::from(b"banana".to_vec());
    /// assert!(tree.root().children().map(|child| child.count()).eq([3, 1, 2]));
    /// ```
    pub fn children(&self) -> impl Iterator<Item = Self> + Clone + use<'a, S> {
        let tree = self.tree;
        self.inner().into_iter().flat_map(|inner| tree.inner_nodes.children(inner)).map(|child| tree.node(child))
    }

    /// The symbols on the edge from the parent, at O(1) each.
    ///
    /// ```
    /// let tree = dslcp::SuffixTree::from(b"banana".to_vec());
    /// assert!(tree.leaf(1).label().eq(b"na"));
    /// assert_eq!(tree.leaf(3).label().len(), 0);
    /// ```
    #[must_use]
    pub fn label(&self) -> impl ExactSizeIterator<Item = &'a S> + Clone + DoubleEndedIterator + use<'a, S> {
        let text = &self.tree.suffixes.text;
        let witness = self.tree.inner_nodes.witness(self.target);
        let start = self.parent().map_or(0, |parent| parent.depth());
        (start..self.depth()).map(move |depth| &text[witness - depth as u32])
    }

    /// The node of the same symbols without the first, in O(1). That of a leaf is the next leaf,
    /// or the root after the last. The root has none.
    ///
    /// ```
    /// let tree = dslcp::SuffixTree::from(b"banana".to_vec());
    /// let ana = tree.leaf(1).parent().unwrap();
    /// assert_eq!(ana.suffix_link(), tree.root().child(&b'n'));
    /// ```
    #[must_use]
    pub fn suffix_link(&self) -> Option<Self> {
        let SuffixTree { suffixes, inner_nodes } = self.tree;
        let link = match self.target {
            Target::Inner(ROOT) => return None,
            _ if self.depth() == 1 => Target::Inner(ROOT),
            Target::Leaf(id) => Target::Leaf(id - 1),
            Target::Inner(inner) => {
                let mut links = inner_nodes.some_children(inner).map(|child| inner_nodes.witness(child) - 1);
                Target::Inner(suffixes.list.relate(links.next()?, links.next()?).shared.tag)
            }
        };
        Some(self.tree.node(link))
    }

    fn inner(&self) -> Option<u32> {
        match self.target {
            Target::Inner(inner) => Some(inner),
            Target::Leaf(_) => None,
        }
    }
}

impl<S> Clone for Node<'_, S> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<S> Copy for Node<'_, S> {}

impl<S> PartialEq for Node<'_, S> {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.tree, other.tree) && self.target == other.target
    }
}

impl<S> Eq for Node<'_, S> {}

impl<S> Hash for Node<'_, S> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.target.hash(state);
    }
}

impl<S> Debug for Node<'_, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.position() {
            Some(position) => f.debug_struct("Leaf").field("position", &position).finish(),
            None => f.debug_struct("Inner").field("depth", &self.depth()).field("leaves", &self.count()).finish(),
        }
    }
}

impl<S> SuffixTree<S> {
    /// All nodes, each before its children, in O(n) for all.
    ///
    /// ```
    /// let tree = dslcp::SuffixTree::from(b"banana".to_vec());
    /// assert_eq!(tree.nodes().filter(|node| !node.is_leaf()).count(), 4);
    /// ```
    pub fn nodes(&self) -> impl Iterator<Item = Node<'_, S>> + Clone {
        let mut waiting = vec![self.root()];
        std::iter::from_fn(move || {
            let node = waiting.pop()?;
            let len = waiting.len();
            waiting.extend(node.children());
            waiting[len..].reverse();
            Some(node)
        })
    }
}
