//! Pushes and pops. Each makes all its comparisons before it changes anything.
//!
//! The list tells the gap of a new suffix, and how many symbols it shares with each neighbour. The greater number is
//! the depth at which it leaves the tree. If a node has that depth, it gets the new leaf. Otherwise a new node splits
//! the edge that passes that depth. A pop undoes this.

use dslcp_core::__private::arena::Segments;
use dslcp_core::__private::kernel::{Lanes, prefetch};
use dslcp_core::__private::list::{Gap, Shared, TaggedLcp};

use super::SuffixTree;
use super::edges::{Edge, Target, Vacancy};
use super::inner_nodes::{InnerNodes, ROOT};
use crate::LimitError;
use crate::text::suffixes::{Suffix, SuffixList, Suffixes, Tagger};
use crate::text::symbol::fingerprint;

/// Each edge is checked before it changes, so the nodes form a tree whatever the order of the symbols does.
const INCONSISTENT: &str = "the order of the symbols is inconsistent: a suffix tree's edges contradict its leaves";

impl<S: Ord + Clone> SuffixTree<S> {
    /// Puts `symbol` before the text, in O(log n).
    ///
    /// # Panics
    ///
    /// If the text is at its limit. The tree is then unchanged.
    ///
    /// ```
    /// let mut tree = dslcp::SuffixTree::from(b"banana".to_vec());
    /// tree.push_front(b'a');
    /// assert!(tree.contains("aban"));
    /// ```
    #[track_caller]
    #[inline]
    pub fn push_front(&mut self, symbol: S) {
        if let Err(error) = self.try_push_front(symbol) {
            error.raise();
        }
    }

    /// Puts `symbol` before the text, in O(log n).
    ///
    /// # Errors
    ///
    /// If the text is at its limit. The tree is then unchanged.
    ///
    /// ```
    /// let mut tree = dslcp::SuffixTree::from(b"banana".to_vec());
    /// assert!(tree.try_push_front(b'a').is_ok());
    /// ```
    pub fn try_push_front(&mut self, symbol: S) -> Result<(), LimitError<S>> {
        let symbol = self.suffixes.admit(symbol)?;
        self.suffixes.push(symbol, &mut self.inner_nodes);
        Ok(())
    }

    /// Removes the first symbol, in O(log n).
    ///
    /// ```
    /// let mut tree = dslcp::SuffixTree::from(b"banana".to_vec());
    /// assert_eq!(tree.pop_front(), Some(b'b'));
    /// ```
    pub fn pop_front(&mut self) -> Option<S> {
        let id = self.suffixes.newest()?;
        let text = &self.suffixes.text;
        let parent = leaf_parent(self.suffix_under(Target::Leaf(id)));
        let inner_nodes = &mut self.inner_nodes;
        let edge_to = |child: Target, inner: u32| {
            let symbol = id.checked_sub(inner_nodes.pool[inner].depth).map(|next| &text[next]).expect(INCONSISTENT);
            inner_nodes
                .search(text, inner, symbol)
                .ok()
                .filter(|(_, edge)| edge.target() == child)
                .expect(INCONSISTENT)
                .0
        };
        let edge = edge_to(Target::Leaf(id), parent);
        let mut others = inner_nodes.some_children(parent).filter(|&child| child != Target::Leaf(id));
        let only_other = match others.next() {
            Some(sibling) if parent != ROOT && others.next().is_none() => Some(sibling),
            _ => None,
        };
        drop(others);
        let grandparent = inner_nodes.pool[parent].parent;
        let merge = only_other.map(|sibling| (edge_to(Target::Inner(parent), grandparent), sibling));
        inner_nodes.remove_edge(parent, edge);
        if let Some((edge, sibling)) = merge {
            inner_nodes.redirect(grandparent, edge, sibling);
            inner_nodes.remove_inner(parent);
        }
        self.suffixes.pop()
    }
}

/// Hangs the leaf of a new suffix in the tree, and tags its lcps with the nodes at which it parts from its neighbours.
impl<S: Ord> Tagger<Segments<S>, u32> for &mut InnerNodes {
    #[inline(always)]
    fn tag(
        self,
        lanes: impl Lanes,
        suffixes: &Suffixes<Segments<S>, u32>,
        symbol: &S,
        gap: Gap,
    ) -> [TaggedLcp<u32>; 2] {
        let Shared { before, after } = gap.shared;
        let depth = before.max(after);
        let replaced = suffixes.list.lcp_before(gap.at);
        let closest = if depth == replaced.lcp {
            Subtree { top: Target::Inner(replaced.tag), above: replaced }
        } else {
            closest_subtree(lanes, &suffixes.list, gap)
        };
        let new = NewLeaf { text: &suffixes.text, symbol, depth, is_first: before < after };
        let parent = new.hang(self, closest);
        [before, after].map(|lcp| if lcp == depth { TaggedLcp { lcp, tag: parent } } else { replaced })
    }
}

/// The leaves that share the most with a new suffix.
#[derive(Clone, Copy)]
struct Subtree {
    top: Target,
    /// The parent of the top, with its depth.
    above: TaggedLcp<u32>,
}

/// The suffix of `symbol` and all of `text`.
struct NewLeaf<'a, S> {
    text: &'a Segments<S>,
    symbol: &'a S,
    /// The depth at which it leaves the tree.
    depth: u32,
    /// Whether it goes before the closest subtree.
    is_first: bool,
}

impl<S: Ord> NewLeaf<'_, S> {
    #[inline(always)]
    fn symbol_at(&self, depth: u32) -> &S {
        if depth == 0 { self.symbol } else { &self.text[self.text.len() as u32 - depth] }
    }

    /// Adds the leaf, and returns its parent.
    #[inline(always)]
    fn hang(&self, nodes: &mut InnerNodes, Subtree { top, above }: Subtree) -> u32 {
        let Self { text, depth, .. } = *self;
        // The code below reads these one after the other. Loading them now overlaps their cache misses.
        prefetch(&nodes.pool[above.tag]);
        if let Target::Leaf(other) = top {
            prefetch(&text[other.saturating_sub(depth)]);
        }
        let leaf = Edge::new(Target::Leaf(text.len() as u32), fingerprint(self.symbol_at(depth)));
        if let Target::Inner(inner) = top
            && nodes.depth(top) == depth
        {
            let vacancy = nodes.search(text, inner, self.symbol_at(depth)).err().expect(INCONSISTENT);
            nodes.add_edge(inner, vacancy, leaf);
            return inner;
        }

        // The new suffix leaves the tree inside the edge to `top`, which is split.
        let edge = nodes.search(text, above.tag, self.symbol_at(above.lcp)).ok();
        let (edge, _) = edge.filter(|(_, edge)| edge.target() == top).expect(INCONSISTENT);
        let witness = nodes.witness(top);
        let inner = nodes.add_inner(depth, witness);
        nodes.redirect(above.tag, edge, Target::Inner(inner));
        nodes.add_edge(inner, Vacancy::Inline(0), leaf);
        if let Some(next) = witness.checked_sub(depth) {
            nodes.add_edge(inner, Vacancy::Inline(self.is_first.into()), Edge::new(top, fingerprint(&text[next])));
        }
        inner
    }
}

/// The node from which the leaf of `suffix` hangs.
pub(super) fn leaf_parent(suffix: Suffix<'_, u32>) -> u32 {
    parent_of_run(suffix, suffix.next()).tag
}

/// The parent of the subtree of the leaves from `first` up to `end`. The greater of the lcps around them is tagged with it.
#[inline(always)]
fn parent_of_run(first: Suffix<'_, u32>, end: Option<Suffix<'_, u32>>) -> TaggedLcp<u32> {
    let before = first.tagged_lcp();
    let after = end.map(|end| end.tagged_lcp()).unwrap_or_default();
    if before.lcp >= after.lcp { before } else { after }
}

/// The leaves that share the most with a new suffix, if they are all on one side of its `gap`.
#[inline(always)]
fn closest_subtree(lanes: impl Lanes, list: &SuffixList<u32>, Gap { at, shared }: Gap) -> Subtree {
    let next = list.entry(at);
    let [first, end] = if shared.before > shared.after {
        [list.before(next).expect(INCONSISTENT).first_sharing(lanes, shared.before), next]
    } else {
        [next, next.expect(INCONSISTENT).after_sharing(lanes, shared.after)]
    };
    let first = first.expect(INCONSISTENT);
    let last = list.before(end).expect(INCONSISTENT);
    let top = if first == last {
        Target::Leaf(first.id())
    } else {
        Target::Inner(list.relate_entries(lanes, first, last).shared.tag)
    };
    Subtree { top, above: parent_of_run(first, end) }
}
