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

use dslcp_core::__private::arena::Segments;
use dslcp_core::__private::handle::Registry;
use dslcp_core::__private::kernel::Lanes;
use dslcp_core::__private::list::{List, Mode, Node, Place, Row, TaggedLcp};
use dslcp_core::specialised;

use crate::Handle;

/// The first id that a registry issues, and the default tag.
const ROOT: u32 = 0;

const LIVE: &str = "a live id has a node";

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
    tour: List<Ancestors>,
    /// The node of each live id.
    vertices: Segments<Option<Vertex<T>>>,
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
    type BucketColumns = ();
    type InnerColumns = ();
    type Context<'a> = ();

    fn describe(_: impl Lanes, _: Node<'_, Self>) {}
}

/// Puts the node `id` into the tour right after its parent, whose depth is tagged with its id.
fn insert_child(tour: &mut List<Ancestors>, id: u32, parent: TaggedLcp<u32>) {
    specialised!(tour.vectors(), lanes => {
        let at = Place::of(tour.entry_of(lanes, parent.tag).next());
        tour.insert(lanes, at, Row { id, tagged_lcp: parent, value: () }, tour.lcp_before(at), ());
    });
}

/// Takes the node `id` out of the tour, unless it has a child.
fn remove_childless(tour: &mut List<Ancestors>, id: u32) -> Result<(), RemoveLeafError> {
    specialised!(tour.vectors(), lanes => {
        let entry = tour.entry_of(lanes, id);
        if entry.next().is_some_and(|next| next.tagged_lcp().tag == id) {
            Err(RemoveLeafError::HasChildren)
        } else {
            tour.remove(lanes, entry.place(), ());
            Ok(())
        }
    })
}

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
        let mut registry = Registry::new();
        let row = Row { id: registry.issue(), tagged_lcp: TaggedLcp::default(), value: () };
        let vertices = Segments::from_iter([Some(Vertex { value: root, depth: 0, parent: ROOT })]);
        Self { tour: List::load([row].into_iter(), ()), vertices, registry }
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
        let depth = self.vertex(parent).depth;
        let id = self.registry.issue();
        insert_child(&mut self.tour, id, TaggedLcp { lcp: depth, tag: parent });
        self.vertices.put(id, Some(Vertex { value, depth: depth + 1, parent }));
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
        if id == ROOT {
            return Err(RemoveLeafError::Root);
        }
        remove_childless(&mut self.tour, id)?;
        self.registry.retire(id);
        Ok(self.vertices[id].take().expect(LIVE).value)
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
        let x = self.registry.expect(a);
        let y = self.registry.expect(b);
        if x == y { a } else { self.registry.handle(self.tour.relate(x, y).shared.tag) }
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
        self.vertex(self.registry.expect(node)).depth as usize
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
        (id != ROOT).then(|| self.registry.handle(self.vertex(id).parent))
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
        self.registry.id(node).map(|id| &self.vertex(id).value)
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
        Some(&mut self.vertices[self.registry.id(node)?].as_mut()?.value)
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
                let mut vertices = std::mem::take(&mut self.vertices);
                *self = self.renumbered(packed, |id| vertices[id].take().expect(LIVE));
            }
            None => {
                self.registry.shrink_to_fit();
                self.vertices.shrink_to(self.registry.id_limit());
                self.tour = List::load(self.tour.rows(), ());
            }
        }
    }

    /// The same tree with the ids of the packed `registry`. `vertex_of` gives the node that has an old id.
    fn renumbered(&self, registry: Registry, mut vertex_of: impl FnMut(u32) -> Vertex<T>) -> Self {
        let new = |id: u32| registry.expect(self.registry.handle(id));
        let rows = self.tour.rows().map(|Row { id, tagged_lcp, value }| Row {
            id: new(id),
            tagged_lcp: TaggedLcp { tag: new(tagged_lcp.tag), ..tagged_lcp },
            value,
        });
        let vertices =
            self.tour.ids().map(&mut vertex_of).map(|vertex| Some(Vertex { parent: new(vertex.parent), ..vertex }));
        Self { tour: List::load(rows, ()), vertices: vertices.collect(), registry }
    }

    fn vertex(&self, id: u32) -> &Vertex<T> {
        self.vertices[id].as_ref().expect(LIVE)
    }
}

/// Takes O(n). The clone accepts this tree's handles.
impl<T: Clone> Clone for LcaTree<T> {
    fn clone(&self) -> Self {
        match self.registry.packed(self.len(), self.tour.ids()) {
            Some(packed) => self.renumbered(packed, |id| self.vertex(id).clone()),
            None => Self { tour: self.tour.clone(), vertices: self.vertices.clone(), registry: self.registry.clone() },
        }
    }
}

/// Lists each node with its depth, parents first.
impl<T: Debug> Debug for LcaTree<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.tour.ids().map(|id| self.vertex(id)).map(|node| (node.depth, &node.value))).finish()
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
