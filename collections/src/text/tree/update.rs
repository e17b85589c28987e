//! Pushes and pops. Each makes all its comparisons before it changes anything.
//!
//! The list tells the gap of a new suffix, and how many symbols it shares with each neighbour. The greater number is
//! the depth at which it leaves the tree. If a node has that depth, it gets the new leaf. Otherwise a new node splits
//! the edge that passes that depth. A pop undoes this.

use dslcp_core::__private::kernel::prefetch;
use dslcp_core::__private::list::{Gap, Place, TaggedLcp};

use super::SuffixTree;
use super::edges::{Edge, Target, Vacancy};
use super::inner_nodes::ROOT;
use crate::LimitError;
use crate::text::suffixes::SuffixList;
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
        let (symbol, Self { suffixes, inner_nodes }) = (self.suffixes.admit(symbol)?, self);
        let (gap, text) = (suffixes.new_suffix(&symbol, suffixes.newest()).gap(), &suffixes.text);
        let (id, depth, between) = (suffixes.len() as u32, gap.before.max(gap.after), suffixes.list.tagged_lcp(gap.at));
        let symbol_at = |depth: u32| if depth == 0 { &symbol } else { &text[id - depth] };
        let (top, above) = if depth == between.lcp {
            (Target::Inner(between.tag), between)
        } else {
            closest_subtree(&suffixes.list, gap)
        };
        // The code below reads these one after the other. Loading them now overlaps their cache misses.
        prefetch(&inner_nodes.pool[above.tag]);
        if let Target::Leaf(other) = top {
            prefetch(&text[other.saturating_sub(depth)]);
        }
        let leaf = Edge::new(Target::Leaf(id), fingerprint(symbol_at(depth)));
        let parent = match top {
            Target::Inner(inner) if inner_nodes.depth(top) == depth => {
                let vacancy = inner_nodes.search(text, inner, symbol_at(depth)).err().expect(INCONSISTENT);
                inner_nodes.add_edge(inner, vacancy, leaf);
                inner
            }
            // The new suffix leaves the tree inside the edge to `top`, which is split.
            _ => {
                let edge = inner_nodes.search(text, above.tag, symbol_at(above.lcp)).ok();
                let (edge, _) = edge.filter(|(_, edge)| edge.target() == top).expect(INCONSISTENT);
                let witness = inner_nodes.witness(top);
                let inner = inner_nodes.add_inner(depth, witness);
                inner_nodes.redirect(above.tag, edge, Target::Inner(inner));
                inner_nodes.add_edge(inner, Vacancy::Inline(0), leaf);
                if let Some(next) = witness.checked_sub(depth) {
                    let vacancy = Vacancy::Inline(usize::from(gap.before < gap.after));
                    inner_nodes.add_edge(inner, vacancy, Edge::new(top, fingerprint(&text[next])));
                }
                inner
            }
        };
        let tagged = |lcp: u32| if lcp == depth { TaggedLcp { lcp, tag: parent } } else { between };
        suffixes.push(symbol, gap.at, [tagged(gap.before), tagged(gap.after)]);
        Ok(())
    }

    /// Removes the first symbol, in O(log n).
    ///
    /// ```
    /// let mut tree = dslcp::SuffixTree::from(b"banana".to_vec());
    /// assert_eq!(tree.pop_front(), Some(b'b'));
    /// ```
    pub fn pop_front(&mut self) -> Option<S> {
        let (id, text) = (self.suffixes.newest()?, &self.suffixes.text);
        let parent = self.leaf_parent(self.suffixes.place_of(id));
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
        let only_other = others.next().filter(|_| parent != ROOT && others.next().is_none());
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

impl<S> SuffixTree<S> {
    /// The node from which the leaf at `at` hangs.
    pub(super) fn leaf_parent(&self, at: Place) -> u32 {
        let list = &self.suffixes.list;
        deeper(list.tagged_lcp(at), list.tagged_lcp(list.next(at))).tag
    }
}

/// Of the lcps on both sides of a subtree, the greater is tagged with the parent of the subtree.
fn deeper(a: TaggedLcp<u32>, b: TaggedLcp<u32>) -> TaggedLcp<u32> {
    if a.lcp >= b.lcp { a } else { b }
}

/// The leaves that share the most with a new suffix, if they are all on one side of its gap, are one subtree. Returns
/// the top of that subtree, and its parent with the parent's depth.
#[inline]
fn closest_subtree(list: &SuffixList<u32>, Gap { at, before, after }: Gap) -> (Target, TaggedLcp<u32>) {
    let last_before = |end: Place| list.previous(end).expect(INCONSISTENT);
    let (first, end) = if before > after {
        (list.first_sharing(last_before(at), before), at)
    } else {
        (at, list.after_sharing(at, after))
    };
    let last = last_before(end);
    let top =
        if first == last { Target::Leaf(list.id(first)) } else { Target::Inner(list.relate_places(first, last).1.tag) };
    (top, deeper(list.tagged_lcp(first), list.tagged_lcp(end)))
}
