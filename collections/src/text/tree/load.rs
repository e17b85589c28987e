//! The suffix tree of a whole text, from its suffix array in one pass.

use dslcp_core::__private::arena::NONE;
use dslcp_core::__private::list::TaggedLcp;

use super::SuffixTree;
use super::edges::{Edge, Target};
use super::inner_nodes::{InnerNodes, ROOT};
use crate::text::limit::check_len;
use crate::text::sort::Ranks;
use crate::text::suffixes::Single;
use crate::text::symbol::fingerprint;

/// The nodes on the path to the latest leaf, which may yet get children.
struct Builder<'a, S> {
    text: &'a [S],
    inner_nodes: InnerNodes,
    path: Vec<u32>,
}

impl<S> Builder<'_, S> {
    /// Hangs `child` from the deepest open node, after its other children.
    fn hang(&mut self, child: Target) {
        let inner = *self.path.last().expect("the root is always open");
        let witness = self.inner_nodes.witness(child);
        let node = &mut self.inner_nodes.pool[inner];
        node.witness = node.witness.min(witness);
        if let Some(next) = witness.checked_sub(node.depth) {
            let edge = Edge::new(child, fingerprint(&self.text[self.text.len() - 1 - next as usize]));
            self.inner_nodes.append_edge(inner, edge);
        }
    }

    /// Adds a leaf that shares `lcp` with the next, and returns the node at which they part.
    fn add_leaf(&mut self, id: u32, lcp: u32) -> u32 {
        let mut child = Target::Leaf(id);
        loop {
            let inner = self.path[self.path.len() - 1];
            let depth = self.inner_nodes.pool[inner].depth;
            if depth < lcp {
                self.path.push(self.inner_nodes.add_inner(lcp, NONE));
                continue;
            }
            self.hang(child);
            if depth == lcp {
                return inner;
            }
            self.path.pop();
            child = Target::Inner(inner);
        }
    }
}

/// Loads a whole text at the cost of [`SuffixArray::new`](crate::SuffixArray::new). Panics if it is too long.
impl<S: Ord + Clone> From<Vec<S>> for SuffixTree<S> {
    #[track_caller]
    fn from(text: Vec<S>) -> Self {
        check_len(text.len(), Self::MAX_LEN);
        let (positions, lcps) = Ranks::of(&text).sort_with_lcps();
        let mut builder = Builder { text: &text, inner_nodes: InnerNodes::new(), path: vec![ROOT] };
        let mut tagged_lcps = vec![TaggedLcp::default()];
        for (index, position) in positions.iter().enumerate() {
            let lcp = lcps.get(index + 1).copied().unwrap_or(0);
            tagged_lcps.push(TaggedLcp { lcp, tag: builder.add_leaf(text.len() as u32 - 1 - position, lcp) });
        }
        let inner_nodes = builder.inner_nodes;
        Self { suffixes: Single::load(text, &positions, tagged_lcps.into_iter(), Self::MAX_LEN), inner_nodes }
    }
}

impl<S: Ord + Clone> FromIterator<S> for SuffixTree<S> {
    fn from_iter<I: IntoIterator<Item = S>>(text: I) -> Self {
        Vec::from_iter(text).into()
    }
}

impl<S: Ord + Clone> SuffixTree<S> {
    /// Gives back the memory of popped symbols, by loading the text anew.
    ///
    /// ```
    /// let mut tree = dslcp::SuffixTree::from(b"banana".to_vec());
    /// tree.pop_front();
    /// tree.shrink_to_fit();
    /// assert_eq!(tree.len(), 5);
    /// ```
    pub fn shrink_to_fit(&mut self) {
        let mut loaded = Self::from_iter(self.suffixes.text.iter().rev().cloned());
        loaded.set_limit(self.suffixes.limit);
        *self = loaded;
    }
}
