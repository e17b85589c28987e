//! The inner nodes of a suffix tree, each with an AVL tree of its edges.

use dslcp_core::__private::{NONE, Pool, Segments};

use crate::text::symbol::{print, prints_are_exact};
use crate::trees::avl::Tilt;
use crate::trees::binary::{Binary, Hook};

pub const ROOT: u32 = 0;

const LEAF_BIT: u32 = 1 << 31;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Target {
    /// The id of a suffix.
    Leaf(u32),
    Inner(u32),
}

#[derive(Clone)]
pub struct Inner {
    pub depth: u32,
    /// The oldest leaf below, which is popped only after this node has gone. It is also the
    /// shortest, so if any leaf hangs here by an empty edge it is this one, and needs no `Edge`.
    pub witness: u32,
    pub parent: u32,
    /// The root of the AVL tree of its edges.
    pub edges: u32,
}

/// Bytes throughout, so that it packs into an AVL node of 20 bytes.
#[derive(Clone, Copy)]
pub struct Edge {
    target: [u8; 4],
    /// The print of its first symbol.
    pub print: u8,
}

impl Edge {
    #[inline]
    pub fn new(target: Target, print: u8) -> Self {
        let number = match target {
            Target::Leaf(id) => id | LEAF_BIT,
            Target::Inner(inner) => inner,
        };
        Self { target: number.to_ne_bytes(), print }
    }

    #[inline]
    pub fn target(self) -> Target {
        let number = u32::from_ne_bytes(self.target);
        if number & LEAF_BIT == 0 { Target::Inner(number) } else { Target::Leaf(number ^ LEAF_BIT) }
    }
}

#[derive(Clone)]
pub struct Branches {
    pub inners: Pool<Inner>,
    pub edges: Binary<Edge, Tilt>,
    /// The number of the root's edges, which is the number of distinct symbols.
    pub alphabet: usize,
}

impl Branches {
    pub fn new() -> Self {
        let mut branches = Self { inners: Pool::new(), edges: Binary::new(), alphabet: 0 };
        branches.add_inner(0, 0);
        branches
    }

    /// Adds a node without a parent or edges.
    #[inline]
    pub fn add_inner(&mut self, depth: u32, witness: u32) -> u32 {
        self.inners.add(Inner { depth, witness, parent: NONE, edges: NONE })
    }

    #[inline]
    pub fn depth(&self, target: Target) -> u32 {
        match target {
            Target::Leaf(id) => id + 1,
            Target::Inner(inner) => self.inners[inner].depth,
        }
    }

    #[inline]
    pub fn witness(&self, target: Target) -> u32 {
        match target {
            Target::Leaf(id) => id,
            Target::Inner(inner) => self.inners[inner].witness,
        }
    }

    /// The leaf that hangs from `inner` by an empty edge.
    #[inline]
    pub fn ending(&self, inner: u32) -> Option<Target> {
        let Inner { depth, witness, .. } = self.inners[inner];
        (witness + 1 == depth).then_some(Target::Leaf(witness))
    }

    /// The children of `inner`, in order.
    pub fn children(&self, inner: u32) -> impl Iterator<Item = Target> {
        let edges = self.edges.in_order(self.inners[inner].edges).map(|edge| self.edges[edge].item.target());
        self.ending(inner).into_iter().chain(edges)
    }

    /// Up to four children of `inner`, in O(1). An AVL tree of three edges or more has three at its
    /// top, so these are all if they are fewer than three.
    pub fn some_children(&self, inner: u32) -> impl Iterator<Item = Target> {
        let top = self.edges.nodes.get(self.inners[inner].edges);
        let below = top.into_iter().flat_map(|top| top.children).filter_map(|edge| self.edges.nodes.get(edge));
        self.ending(inner).into_iter().chain(top.into_iter().chain(below).map(|edge| edge.item.target()))
    }

    /// Finds the edge of `inner` that starts with `symbol`, or its place, in O(log σ).
    #[inline]
    pub fn search<S: Ord>(&self, text: &Segments<S>, inner: u32, symbol: &S) -> Result<u32, Hook> {
        let Inner { depth, edges, .. } = self.inners[inner];
        self.edges.search(edges, |edge| {
            if prints_are_exact::<S>() {
                return print(symbol).cmp(&edge.print);
            }
            symbol.cmp(&text[self.witness(edge.target()) - depth])
        })
    }

    /// Gives `inner` an edge at an empty `hook`, and returns its number.
    #[inline]
    pub fn add_edge(&mut self, inner: u32, hook: Hook, edge: Edge) -> u32 {
        self.alphabet += usize::from(inner == ROOT);
        self.adopt(inner, edge.target());
        self.with_edges(inner, |edges| edges.insert(hook, edge, Tilt::EVEN))
    }

    pub fn remove_edge(&mut self, inner: u32, edge: u32) {
        self.alphabet -= usize::from(inner == ROOT);
        self.with_edges(inner, |edges| edges.remove(edge));
    }

    /// Makes an edge of `inner` lead to `target`.
    #[inline]
    pub fn redirect(&mut self, inner: u32, edge: u32, target: Target) {
        self.edges[edge].item = Edge::new(target, self.edges[edge].item.print);
        self.adopt(inner, target);
    }

    /// A leaf's parent is not stored: it is the deeper of the tags on its two sides.
    #[inline]
    fn adopt(&mut self, parent: u32, child: Target) {
        if let Target::Inner(child) = child {
            self.inners[child].parent = parent;
        }
    }

    #[inline]
    fn with_edges<R>(&mut self, inner: u32, change: impl FnOnce(&mut Binary<Edge, Tilt>) -> R) -> R {
        self.edges.root = self.inners[inner].edges;
        let result = change(&mut self.edges);
        self.inners[inner].edges = self.edges.root;
        result
    }
}
