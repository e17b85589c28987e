//! The edges that leave one node, in order: up to four in the node itself, and more in an AVL tree.

use std::cmp::Ordering;

use dslcp_core::__private::arena::NONE;

use crate::trees::avl::BalanceFactor;
use crate::trees::binary::{Binary, Hook, RIGHT};

const INLINE: usize = 4;

const LEAF_BIT: u32 = 1 << 31;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Target {
    /// The id of a suffix.
    Leaf(u32),
    Inner(u32),
}

/// An edge. The target is stored as bytes, so that an edge takes five bytes and no padding.
#[derive(Clone, Copy)]
pub struct Edge {
    target: [u8; 4],
    /// The fingerprint of its first symbol.
    pub fingerprint: u8,
}

impl Edge {
    const ABSENT: Self = Self::raw(NONE, 0);

    const fn raw(number: u32, fingerprint: u8) -> Self {
        Self { target: number.to_ne_bytes(), fingerprint }
    }

    #[inline]
    pub fn new(target: Target, fingerprint: u8) -> Self {
        match target {
            Target::Leaf(id) => Self::raw(id | LEAF_BIT, fingerprint),
            Target::Inner(inner) => Self::raw(inner, fingerprint),
        }
    }

    #[inline]
    fn number(self) -> u32 {
        u32::from_ne_bytes(self.target)
    }

    #[inline]
    pub fn target(self) -> Target {
        let number = self.number();
        if number & LEAF_BIT == 0 { Target::Inner(number) } else { Target::Leaf(number ^ LEAF_BIT) }
    }
}

/// The nodes of all AVL trees of edges.
pub type Forest = Binary<Edge, BalanceFactor>;

/// Where a new edge goes.
#[derive(Clone, Copy)]
pub enum Vacancy {
    Inline(usize),
    Forest(Hook),
}

/// One node's edges. An edge is named by its index here, or by its number in the forest.
///
/// Edges fill the array from its start. If they have moved to the forest, the first is absent and
/// the second holds the root.
#[derive(Clone, Copy)]
pub struct Edges([Edge; INLINE]);

impl Edges {
    pub const NONE: Self = Self([Edge::ABSENT; INLINE]);

    #[inline]
    fn root(&self) -> Option<u32> {
        Some(self.0[1].number()).filter(|&root| root != NONE && self.0[0].number() == NONE)
    }

    #[inline]
    fn inline(&self) -> impl Iterator<Item = Edge> + Clone {
        self.0.iter().copied().take_while(|edge| edge.number() != NONE)
    }

    pub fn iter(&self, forest: &Forest) -> impl Iterator<Item = Edge> + Clone {
        self.inline().chain(forest.in_order(self.root().unwrap_or(NONE)).map(|edge| forest[edge].item))
    }

    /// Up to four edges with their names, in O(1). If there are fewer than three, they are all the edges, as an AVL
    /// tree of three or more nodes has three at its top.
    pub fn some(&self, forest: &Forest) -> impl Iterator<Item = (u32, Edge)> {
        let top = self.root().into_iter().flat_map(|root| [root].into_iter().chain(forest[root].children));
        (0..).zip(self.inline()).chain(top.filter_map(|edge| Some((edge, forest.nodes.get(edge)?.item))))
    }

    /// Finds the edge for which `compare` says `Equal`, or its place, in O(log σ).
    #[inline]
    pub fn search(&self, forest: &Forest, mut compare: impl FnMut(Edge) -> Ordering) -> Result<(u32, Edge), Vacancy> {
        if let Some(root) = self.root() {
            let found = forest.search(root, |&edge| compare(edge));
            return found.map(|edge| (edge, forest[edge].item)).map_err(Vacancy::Forest);
        }
        let mut index = 0;
        for edge in self.inline() {
            match compare(edge) {
                Ordering::Greater => index += 1,
                Ordering::Equal => return Ok((index as u32, edge)),
                Ordering::Less => break,
            }
        }
        Err(Vacancy::Inline(index))
    }

    /// The place after the last edge.
    pub fn end(&self, forest: &Forest) -> Vacancy {
        match self.root() {
            Some(root) => Vacancy::Forest(Hook { parent: forest.extreme(root, RIGHT), side: RIGHT }),
            None => Vacancy::Inline(self.inline().count()),
        }
    }

    /// Adds an edge. If the node has no room for it, all of the node's edges move to the forest.
    #[inline]
    pub fn insert(&mut self, forest: &mut Forest, vacancy: Vacancy, edge: Edge) {
        match vacancy {
            Vacancy::Forest(hook) => {
                self.in_forest(forest, |forest| _ = forest.insert(hook, edge, BalanceFactor::EVEN))
            }
            Vacancy::Inline(index) if self.0[INLINE - 1].number() == NONE => {
                let old = self.0;
                self.0 = std::array::from_fn(|at| if at == index { edge } else { old[at - usize::from(at > index)] });
            }
            Vacancy::Inline(index) => {
                let old = self.0;
                self.in_forest(forest, |forest| {
                    let edges = old[..index].iter().chain([&edge]).chain(&old[index..]);
                    edges.fold(NONE, |parent, &edge| {
                        forest.insert(Hook { parent, side: RIGHT }, edge, BalanceFactor::EVEN)
                    });
                });
            }
        }
    }

    pub fn remove(&mut self, forest: &mut Forest, name: u32) {
        if self.root().is_some() {
            return self.in_forest(forest, |forest| forest.remove(name));
        }
        self.0[name as usize] = Edge::ABSENT;
        self.0[name as usize..].rotate_left(1);
    }

    /// Makes an edge lead to `target`.
    #[inline]
    pub fn redirect(&mut self, forest: &mut Forest, name: u32, target: Target) {
        let edge = if self.root().is_some() { &mut forest[name].item } else { &mut self.0[name as usize] };
        *edge = Edge::new(target, edge.fingerprint);
    }

    fn in_forest(&mut self, forest: &mut Forest, change: impl FnOnce(&mut Forest)) {
        forest.root = self.root().unwrap_or(NONE);
        change(forest);
        *self = Self::NONE;
        self.0[1] = Edge::raw(forest.root, 0);
    }
}
