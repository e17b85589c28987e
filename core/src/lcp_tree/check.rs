//! The checker of the invariants that every tree has.

use super::{MIN_LEN, Node, Summaries};
use crate::kernel::Vectors;

/// Panics, naming the invariant, if the tree of `root` breaks one. Returns its nodes, level by level from the root down.
pub fn check_shape<N: Node>(vectors: Vectors, root: N, summaries: Option<&Summaries<N::Tag>>) -> Vec<N> {
    assert!(root.parent().is_none(), "the root has no parent");
    let mut nodes = vec![root];
    let mut visited = 0;
    while nodes[visited].level() > 0 {
        let inner = nodes[visited];
        check_inner(vectors, inner);
        if let Some(summaries) = summaries
            && inner.level() == 1
        {
            summaries.check(inner, root.level());
        }
        nodes.extend(inner.children());
        visited += 1;
    }
    let leaves = &nodes[visited..];
    assert!(
        std::iter::successors(Some(leaves[0]), |leaf| leaf.next()).eq(leaves.iter().copied()),
        "links follow the tree"
    );
    for &leaf in leaves {
        let fewest = if leaf.is_last_leaf() { usize::from(leaf != root) } else { MIN_LEN };
        assert!(leaf.len() >= fewest, "a leaf is full enough");
    }
    assert!(root.is_empty() || leaves[0].least(vectors, 0..1).lcp == 0, "the first entry shares nothing");
    nodes
}

fn check_inner(vectors: Vectors, inner: impl Node) {
    assert!(inner.len() >= if inner.parent().is_none() { 2 } else { MIN_LEN }, "an inner node is full enough");
    for (slot, child) in inner.children().enumerate() {
        assert!(child.parent() == Some(inner) && child.slot() == slot, "a child points to its parent");
        assert_eq!(inner.least(vectors, slot..slot + 1), child.minimum(vectors), "a parent knows each child's minimum");
        assert_eq!(inner.sizes()[slot] as usize, child.size(vectors), "a parent knows each child's size");
    }
}
