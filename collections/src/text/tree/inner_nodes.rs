//! The inner nodes of a suffix tree.

use dslcp_core::__private::arena::{NONE, Pool, Segments};

use super::edges::{Edge, Edges, Forest, Target, Vacancy};
use crate::text::symbol::{fingerprint, fingerprints_are_exact};

pub const ROOT: u32 = 0;

#[derive(Clone)]
#[repr(align(32))]
pub struct Inner {
    pub depth: u32,
    /// The oldest leaf below this node, which gives the symbols on its path. That leaf is popped only after the node
    /// has gone.
    ///
    /// It is also the shortest leaf below. So if any leaf hangs from this node by an empty edge it is this one, and it
    /// needs no `Edge`.
    pub witness: u32,
    pub parent: u32,
    pub edges: Edges,
}

#[derive(Clone)]
pub struct InnerNodes {
    pub pool: Pool<Inner>,
    forest: Forest,
    /// The number of the root's edges, which is the number of distinct symbols.
    pub alphabet: usize,
}

impl InnerNodes {
    pub fn new() -> Self {
        let mut inner_nodes = Self { pool: Pool::new(), forest: Forest::new(), alphabet: 0 };
        inner_nodes.add_inner(0, 0);
        inner_nodes
    }

    /// Adds a node without a parent or edges.
    #[inline]
    pub fn add_inner(&mut self, depth: u32, witness: u32) -> u32 {
        self.pool.add(Inner { depth, witness, parent: NONE, edges: Edges::NONE })
    }

    #[inline]
    pub fn depth(&self, target: Target) -> u32 {
        match target {
            Target::Leaf(id) => id + 1,
            Target::Inner(inner) => self.pool[inner].depth,
        }
    }

    #[inline]
    pub fn witness(&self, target: Target) -> u32 {
        match target {
            Target::Leaf(id) => id,
            Target::Inner(inner) => self.pool[inner].witness,
        }
    }

    /// The leaf that hangs from `inner` by an empty edge.
    #[inline]
    pub fn ending(&self, inner: u32) -> Option<Target> {
        let Inner { depth, witness, .. } = self.pool[inner];
        (witness + 1 == depth).then_some(Target::Leaf(witness))
    }

    /// The children of `inner`, in order.
    pub fn children(&self, inner: u32) -> impl Iterator<Item = Target> + Clone {
        self.ending(inner).into_iter().chain(self.pool[inner].edges.iter(&self.forest).map(Edge::target))
    }

    /// A few children of `inner`, in O(1). If there are fewer than three, they are all its children.
    pub fn some_children(&self, inner: u32) -> impl Iterator<Item = Target> {
        self.ending(inner).into_iter().chain(self.pool[inner].edges.some(&self.forest).map(|(_, edge)| edge.target()))
    }

    /// Finds the edge of `inner` that starts with `symbol`, or its place, in O(log σ).
    #[inline]
    pub fn search<S: Ord>(&self, text: &Segments<S>, inner: u32, symbol: &S) -> Result<(u32, Edge), Vacancy> {
        let Inner { depth, edges, .. } = &self.pool[inner];
        edges.search(&self.forest, |edge| {
            if fingerprints_are_exact::<S>() {
                return fingerprint(symbol).cmp(&edge.fingerprint);
            }
            symbol.cmp(&text[self.witness(edge.target()) - depth])
        })
    }

    #[inline]
    pub fn add_edge(&mut self, inner: u32, vacancy: Vacancy, edge: Edge) {
        self.alphabet += usize::from(inner == ROOT);
        self.adopt(inner, edge.target());
        self.pool[inner].edges.insert(&mut self.forest, vacancy, edge);
    }

    /// Gives `inner` an edge after all its others.
    pub fn append_edge(&mut self, inner: u32, edge: Edge) {
        self.add_edge(inner, self.pool[inner].edges.end(&self.forest), edge);
    }

    pub fn remove_edge(&mut self, inner: u32, edge: u32) {
        self.alphabet -= usize::from(inner == ROOT);
        self.pool[inner].edges.remove(&mut self.forest, edge);
    }

    /// Frees a node that has one edge at most.
    pub fn remove_inner(&mut self, inner: u32) {
        let last = self.pool[inner].edges.some(&self.forest).next();
        if let Some((edge, _)) = last {
            self.remove_edge(inner, edge);
        }
        // No suffix is this deep, so none can be hung from a free node.
        self.pool[inner].depth = NONE;
        self.pool.release(inner);
    }

    /// Makes an edge of `inner` lead to `target`.
    #[inline]
    pub fn redirect(&mut self, inner: u32, edge: u32, target: Target) {
        self.pool[inner].edges.redirect(&mut self.forest, edge, target);
        self.adopt(inner, target);
    }

    /// A leaf's parent is not stored: it is the deeper of the tags on its two sides.
    #[inline]
    fn adopt(&mut self, parent: u32, child: Target) {
        if let Target::Inner(child) = child {
            self.pool[child].parent = parent;
        }
    }
}
