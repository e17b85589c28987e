//! Lowest common ancestors in a changing tree.
//!
//! The list holds the nodes in the order in which an Euler tour first meets them. In place of an lcp, each node has the
//! depth of the highest node that the tour passes on its way there, tagged with that node. So the range minimum between
//! two nodes is their lowest common ancestor.
//!
//! ```text
//!       r          node     r   x   y   z   w
//!     x   w        depth    –   0   1   1   0
//!    y z           tag      –   r   x   x   r
//! ```

use std::error::Error;
use std::fmt::{self, Debug, Display};

use dslcp_core::__private::handle::Registry;
use dslcp_core::__private::list::{DescribeChild, Eager, Fill, List, Mode, Place, Slot, TaggedLcp};

use crate::Handle;

/// The first id that a registry issues, and the default tag.
const ROOT: u32 = 0;

/// A rooted tree that gains and loses leaves, and tells lowest common ancestors in O(1).
///
/// It has the bounds of an [`LcpList`](crate::LcpList): each single update takes O(h), where h ≤ 8
/// whatever this tree's depth, and it holds at most 2^32 − 2 nodes.
///
/// ```
/// let mut tree = dslcp::LcaTree::new("root");
/// let x = tree.add_leaf(tree.root(), "x");
/// let y = tree.add_leaf(x, "y");
/// let z = tree.add_leaf(x, "z");
/// assert_eq!(tree.lca(y, z), x);
/// ```
pub struct LcaTree<T> {
    tour: List<Vertex<T>, Ancestors>,
    registry: Registry,
}

#[derive(Clone)]
struct Vertex<T> {
    value: T,
    depth: u32,
    parent: u32,
}

struct Ancestors;

impl Mode for Ancestors {
    type Tag = u32;
    type LeafColumns = ();
    type InnerColumns = ();
    type Ids = Eager;
}

impl<T> DescribeChild<T> for Ancestors {}

/// Why [`LcaTree::remove_leaf`] refused, and changed nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RemoveLeafError {
    /// The node was removed, or is in another tree.
    StaleHandle,
    /// The node has a child.
    HasChildren,
    /// The root always stays.
    Root,
}

impl<T> LcaTree<T> {
    /// Makes a tree of one node, in O(1).
    ///
    /// ```
    /// assert_eq!(dslcp::LcaTree::new("root").len(), 1);
    /// ```
    pub fn new(root: T) -> Self {
        let mut tree = Self { tour: List::new(), registry: Registry::new() };
        let slot = Slot { id: tree.registry.issue(), ..Slot::default() };
        tree.tour.insert(Place::END, slot, Vertex { value: root, depth: 0, parent: ROOT }, TaggedLcp::default());
        tree
    }

    /// The number of nodes, in O(1).
    ///
    /// ```
    /// let mut tree = dslcp::LcaTree::new("root");
    /// let x = tree.add_leaf(tree.root(), "x");
    /// let y = tree.add_leaf(x, "y");
    /// assert_eq!(tree.len(), 3);
    /// ```
    #[expect(clippy::len_without_is_empty, reason = "there is always a root")]
    #[must_use]
    pub fn len(&self) -> usize {
        self.tour.len()
    }

    /// The root, in O(1).
    ///
    /// ```
    /// let mut tree = dslcp::LcaTree::new("root");
    /// let x = tree.add_leaf(tree.root(), "x");
    /// let y = tree.add_leaf(x, "y");
    /// assert_eq!(tree.depth(tree.root()), 0);
    /// ```
    #[must_use]
    pub fn root(&self) -> Handle {
        self.registry.handle(ROOT)
    }

    /// Gives `parent` a new child, in O(h).
    ///
    /// # Panics
    ///
    /// If the handle is stale or the tree is full. The tree is then unchanged.
    ///
    /// ```
    /// let mut tree = dslcp::LcaTree::new("root");
    /// let x = tree.add_leaf(tree.root(), "x");
    /// let y = tree.add_leaf(x, "y");
    /// let z = tree.add_leaf(y, "z");
    /// assert_eq!(tree.depth(z), 3);
    /// ```
    #[track_caller]
    pub fn add_leaf(&mut self, parent: Handle, value: T) -> Handle {
        let parent = self.registry.expect(parent);
        let at = self.tour.locate(parent);
        let (depth, next, id) = (self.vertex(at).depth, self.tour.next(at), self.registry.issue());
        let slot = Slot { tagged: TaggedLcp { lcp: depth, tag: parent }, cell: (), id };
        self.tour.insert(next, slot, Vertex { value, depth: depth + 1, parent }, self.tour.tagged_lcp(next));
        self.registry.handle(id)
    }

    /// Removes a leaf and returns its value, in O(h).
    ///
    /// # Errors
    ///
    /// If the handle is stale, or the node has a child or is the root. The tree is then unchanged.
    ///
    /// ```
    /// let mut tree = dslcp::LcaTree::new("root");
    /// let x = tree.add_leaf(tree.root(), "x");
    /// let y = tree.add_leaf(x, "y");
    /// assert!(tree.remove_leaf(x).is_err());
    /// assert_eq!(tree.remove_leaf(y), Ok("y"));
    /// ```
    pub fn remove_leaf(&mut self, leaf: Handle) -> Result<T, RemoveLeafError> {
        let id = self.registry.id(leaf).ok_or(RemoveLeafError::StaleHandle)?;
        let at = self.tour.locate(id);
        if id == ROOT {
            return Err(RemoveLeafError::Root);
        }
        if self.tour.tagged_lcp(self.tour.next(at)).tag == id {
            return Err(RemoveLeafError::HasChildren);
        }
        self.registry.retire(id);
        Ok(self.tour.remove(at).value)
    }

    /// The deepest node that is at or above both, in O(1).
    ///
    /// # Panics
    ///
    /// If a handle is stale.
    ///
    /// ```
    /// let mut tree = dslcp::LcaTree::new("root");
    /// let x = tree.add_leaf(tree.root(), "x");
    /// let y = tree.add_leaf(x, "y");
    /// assert_eq!((tree.lca(x, y), tree.lca(y, y)), (x, y));
    /// ```
    #[track_caller]
    #[must_use]
    pub fn lca(&self, a: Handle, b: Handle) -> Handle {
        let (x, y) = (self.registry.expect(a), self.registry.expect(b));
        if x == y { a } else { self.registry.handle(self.tour.relate(x, y).1.tag) }
    }

    /// The number of edges from the root, in O(1).
    ///
    /// # Panics
    ///
    /// If the handle is stale.
    ///
    /// ```
    /// let mut tree = dslcp::LcaTree::new("root");
    /// let x = tree.add_leaf(tree.root(), "x");
    /// let y = tree.add_leaf(x, "y");
    /// assert_eq!(tree.depth(y), 2);
    /// ```
    #[track_caller]
    #[must_use]
    pub fn depth(&self, node: Handle) -> usize {
        self.vertex(self.tour.locate(self.registry.expect(node))).depth as usize
    }

    /// The node above, in O(1). The root has none.
    ///
    /// # Panics
    ///
    /// If the handle is stale.
    ///
    /// ```
    /// let mut tree = dslcp::LcaTree::new("root");
    /// let x = tree.add_leaf(tree.root(), "x");
    /// let y = tree.add_leaf(x, "y");
    /// assert_eq!((tree.parent(y), tree.parent(tree.root())), (Some(x), None));
    /// ```
    #[track_caller]
    #[must_use]
    pub fn parent(&self, node: Handle) -> Option<Handle> {
        let id = self.registry.expect(node);
        (id != ROOT).then(|| self.registry.handle(self.vertex(self.tour.locate(id)).parent))
    }

    /// The value of a node, in O(1). Returns `None` if the handle is stale.
    ///
    /// ```
    /// let mut tree = dslcp::LcaTree::new("root");
    /// let x = tree.add_leaf(tree.root(), "x");
    /// let y = tree.add_leaf(x, "y");
    /// assert_eq!(tree.get(y), Some(&"y"));
    /// ```
    #[must_use]
    pub fn get(&self, node: Handle) -> Option<&T> {
        self.registry.id(node).map(|id| &self.vertex(self.tour.locate(id)).value)
    }

    /// The value of a node, to change, in O(1). Returns `None` if the handle is stale.
    ///
    /// ```
    /// let mut tree = dslcp::LcaTree::new("root");
    /// let x = tree.add_leaf(tree.root(), "x");
    /// let y = tree.add_leaf(x, "y");
    /// *tree.get_mut(y).unwrap() = "why";
    /// assert_eq!(tree.get(y), Some(&"why"));
    /// ```
    pub fn get_mut(&mut self, node: Handle) -> Option<&mut T> {
        let at = self.tour.locate(self.registry.id(node)?);
        Some(&mut self.tour.item_mut(at).value)
    }

    /// Gives back the memory of removed nodes, in O(n). Handles stay good.
    ///
    /// ```
    /// let mut tree = dslcp::LcaTree::new("root");
    /// let x = tree.add_leaf(tree.root(), "x");
    /// let y = tree.add_leaf(x, "y");
    /// tree.remove_leaf(y).unwrap();
    /// tree.shrink_to_fit();
    /// assert_eq!(tree.depth(x), 1);
    /// ```
    pub fn shrink_to_fit(&mut self) {
        match self.registry.packed(self.len(), self.tour.ids()) {
            Some(packed) => {
                let slots = Vec::from_iter(self.tour.slots());
                *self = Self::renumbered(
                    &self.registry,
                    packed,
                    slots.into_iter().zip(std::mem::take(&mut self.tour).drain()),
                );
            }
            None => self.tour.shrink_to_fit_with(&mut self.registry),
        }
    }

    /// A tree of `nodes`, which have their ids from `old`, and take those of `registry`.
    fn renumbered(
        old: &Registry,
        registry: Registry,
        nodes: impl ExactSizeIterator<Item = (Slot<Ancestors>, Vertex<T>)>,
    ) -> Self {
        let new = |id: u32| registry.expect(old.handle(id));
        let nodes = nodes.map(|(Slot { tagged, id, .. }, vertex)| {
            (
                Slot { tagged: TaggedLcp { tag: new(tagged.tag), ..tagged }, cell: (), id: new(id) },
                Vertex { parent: new(vertex.parent), ..vertex },
            )
        });
        Self { tour: List::load(nodes.len(), Fill::Full, nodes), registry }
    }

    fn vertex(&self, at: Place) -> &Vertex<T> {
        self.tour.item(at)
    }
}

/// Takes O(n). The clone accepts this tree's handles.
impl<T: Clone> Clone for LcaTree<T> {
    fn clone(&self) -> Self {
        let Some(packed) = self.registry.packed(self.len(), self.tour.ids()) else {
            return Self { tour: self.tour.clone(), registry: self.registry.clone() };
        };
        let vertices = Vec::from_iter(self.tour.walk(self.tour.start(), Place::END).cloned());
        Self::renumbered(&self.registry, packed, Vec::from_iter(self.tour.slots()).into_iter().zip(vertices))
    }
}

/// Lists each node with its depth, parents first.
impl<T: Debug> Debug for LcaTree<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list()
            .entries(self.tour.places().map(|at| self.vertex(at)).map(|node| (node.depth, &node.value)))
            .finish()
    }
}

impl Display for RemoveLeafError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::StaleHandle => "stale handle: its node was removed, or is in another tree",
            Self::HasChildren => "the node is not a leaf: remove its children first",
            Self::Root => "the root cannot be removed",
        })
    }
}

impl Error for RemoveLeafError {}
