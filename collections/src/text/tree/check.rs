//! The invariant checker.

use super::SuffixTree;
use super::edges::Target;
use super::inner_nodes::ROOT;

impl<S: Ord + Clone> SuffixTree<S> {
    /// Checks the tree's invariants, in O(n log σ).
    ///
    /// # Panics
    ///
    /// If one is broken: by a symbol whose order is inconsistent, or by a bug here.
    ///
    /// ```
    /// let tree = dslcp::SuffixTree::from(b"banana".to_vec());
    /// tree.check_invariants();
    /// ```
    pub fn check_invariants(&self) {
        self.suffixes.check();
        let list = &self.suffixes.list;
        let inner_nodes = &self.inner_nodes;
        let leaves = self.nodes().filter(|node| node.is_leaf()).map(|leaf| leaf.target);
        assert!(leaves.eq(list.ids().map(Target::Leaf)), "the leaves are the sorted suffixes");
        assert_eq!(self.nodes().count(), self.len() + inner_nodes.pool.used(), "no node is lost");
        assert_eq!(self.root().children().count(), inner_nodes.alphabet, "the root's edges are counted");
        for tagged in list.entries().map(|suffix| suffix.tagged_lcp()) {
            assert_eq!(inner_nodes.pool[tagged.tag].depth, tagged.lcp, "an lcp is the depth of its tag");
        }
        for node in self.nodes().filter(|node| !node.is_leaf()) {
            let oldest = node.children().map(|child| inner_nodes.witness(child.target)).min();
            assert_eq!(oldest.unwrap_or(0), inner_nodes.witness(node.target), "a witness is the oldest leaf");
            assert!(node.target == Target::Inner(ROOT) || node.children().count() >= 2, "an inner node branches");
            for child in node.children() {
                assert_eq!(child.parent(), Some(node), "a child points to its parent");
                assert!(child.label().next().is_none_or(|first| node.child(first) == Some(child)), "edges are sorted");
            }
        }
    }
}
