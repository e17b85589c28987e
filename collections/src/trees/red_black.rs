//! The red-black tree of Guibas and Sedgewick.

use dslcp_core::__private::arena::NONE;

use super::binary::{Balance, Binary, Hook};
use super::search_tree::{SearchTree, balanced_methods};
use crate::{Proxy, StringKeyed};

/// A binary search tree in which no red node has a red child, and every path down from the root
/// meets as many black nodes.
///
/// Every operation takes O(log n) in the worst case, and at most three rotations.
///
/// ```
/// let mut tree = dslcp::trees::RedBlack::new();
/// tree.insert(1, "one");
/// tree.insert(2, "two");
/// assert_eq!(tree.get(&2), Some(&"two"));
/// ```
#[derive(Clone, StringKeyed)]
#[string_keyed(crate = crate, __hinted)]
pub struct RedBlack<K = Proxy, V = ()> {
    pub(super) inner: SearchTree<K, V, Colour>,
}

balanced_methods!(RedBlack, Colour::Red);

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Colour {
    Red,
    Black,
}

use Colour::{Black, Red};

fn is_red<T>(tree: &Binary<T, Colour>, node: u32) -> bool {
    node != NONE && tree[node].balance == Red
}

impl Balance for Colour {
    fn rebalance<T>(tree: &mut Binary<T, Self>, mut node: u32) {
        // The root is black, so a red parent has a parent.
        while is_red(tree, tree[node].parent) {
            let Hook { mut parent, side } = tree.hook(node);
            let Hook { parent: grandparent, side: parent_side } = tree.hook(parent);
            let uncle = tree[grandparent].children[1 - parent_side];
            tree[grandparent].balance = Red;
            if is_red(tree, uncle) {
                tree[parent].balance = Black;
                tree[uncle].balance = Black;
                node = grandparent;
                continue;
            }
            if side != parent_side {
                tree.rotate_up(node);
                parent = node;
            }
            tree.rotate_up(parent);
            tree[parent].balance = Black;
            break;
        }
        let root = tree.root;
        tree[root].balance = Black;
    }

    fn unlink<T>(tree: &mut Binary<T, Self>, node: u32) {
        let (mut short, Black) = tree.splice_out(node) else { return };
        // The subtree at `short` lacks one black node on every path.
        loop {
            let Hook { parent, side } = short;
            let top = if parent == NONE { tree.root } else { tree[parent].children[side] };
            if is_red(tree, top) {
                return tree[top].balance = Black;
            }
            if parent == NONE {
                return;
            }
            let sibling = tree[parent].children[1 - side];
            if is_red(tree, sibling) {
                tree.rotate_up(sibling);
                tree[sibling].balance = Black;
                tree[parent].balance = Red;
            } else if tree[sibling].children.iter().any(|&nephew| is_red(tree, nephew)) {
                return borrow_black(tree, short, sibling);
            } else {
                tree[sibling].balance = Red;
                short = tree.hook(parent);
            }
        }
    }

    fn check<T>(tree: &Binary<T, Self>, node: u32, [left, right]: [usize; 2]) -> usize {
        let red = is_red(tree, node);
        let parent = tree[node].parent;
        assert!(!red || (parent != NONE && !is_red(tree, parent)), "a red node has a black parent");
        assert_eq!(left, right, "all paths meet as many black nodes");
        left + usize::from(!red)
    }
}

/// Makes up for the black node that `short` lacks, from a black sibling with a red child.
fn borrow_black<T>(tree: &mut Binary<T, Colour>, short: Hook, sibling: u32) {
    let Hook { parent, side } = short;
    let mut top = sibling;
    if !is_red(tree, tree[sibling].children[1 - side]) {
        top = tree[sibling].children[side];
        tree.rotate_up(top);
    }
    tree.rotate_up(top);
    tree[top].balance = tree[parent].balance;
    for child in tree[top].children {
        tree[child].balance = Black;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    #[should_panic(expected = "as many black nodes")]
    fn the_checker_sees_a_wrong_colour() {
        let mut tree = RedBlack::new();
        tree.insert(1, ());
        tree.insert(2, ());
        tree.inner.links[1].balance = Black;
        tree.check_invariants();
    }
}
