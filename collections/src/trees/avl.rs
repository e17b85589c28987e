//! The AVL tree of Adelson-Velsky and Landis.

use dslcp_core::__private::arena::NONE;

use super::binary::{Balance, Binary, Hook, Side};
use super::search_tree::{SearchTree, balanced_methods};
use crate::{Proxy, StringKeyed};

/// A binary search tree in which the two subtrees of every node differ in height by at most one.
///
/// It is at most 1.44 log n high, so every operation takes O(log n) in the worst case.
///
/// ```
/// let mut tree = dslcp::trees::Avl::new();
/// tree.insert(1, "one");
/// tree.insert(2, "two");
/// assert_eq!(tree.get(&2), Some(&"two"));
/// ```
#[derive(Clone, StringKeyed)]
#[string_keyed(crate = crate, __hinted)]
pub struct Avl<K = Proxy, V = ()> {
    pub(super) inner: SearchTree<K, V, BalanceFactor>,
}

balanced_methods!(Avl, BalanceFactor::EVEN);

/// The height of a node's right subtree less that of its left.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct BalanceFactor(i8);

impl BalanceFactor {
    pub const EVEN: Self = Self(0);
}

fn sign(side: Side) -> i8 {
    2 * side as i8 - 1
}

impl Balance for BalanceFactor {
    fn rebalance<T>(tree: &mut Binary<T, Self>, mut grown: u32) {
        while let Hook { parent, side } = tree.hook(grown)
            && parent != NONE
        {
            tree[parent].balance.0 += sign(side);
            match tree[parent].balance.0.abs() {
                0 => return,
                1 => grown = parent,
                _ => {
                    // The rotations bring the subtree back to its old height.
                    straighten(tree, parent);
                    return;
                }
            }
        }
    }

    fn unlink<T>(tree: &mut Binary<T, Self>, node: u32) {
        let (mut shrunk, _) = tree.splice_out(node);
        while shrunk.parent != NONE {
            let mut top = shrunk.parent;
            tree[top].balance.0 -= sign(shrunk.side);
            if tree[top].balance.0.abs() == 2 {
                top = straighten(tree, top);
            }
            // Only a subtree that is now even has become lower.
            if tree[top].balance != Self::EVEN {
                return;
            }
            shrunk = tree.hook(top);
        }
    }

    fn check<T>(tree: &Binary<T, Self>, node: u32, [left, right]: [usize; 2]) -> usize {
        assert!(left.abs_diff(right) <= 1, "sibling heights differ by at most one");
        assert_eq!(
            left.checked_add_signed(tree[node].balance.0.into()),
            Some(right),
            "a node knows its balance factor"
        );
        left.max(right) + 1
    }
}

/// Rebalances a node whose subtrees differ in height by two, with one or two rotations. Returns the new top.
fn straighten<T>(tree: &mut Binary<T, BalanceFactor>, node: u32) -> u32 {
    let heavy = Side::from(tree[node].balance.0 > 0);
    let mut top = tree[node].children[heavy];
    if tree[top].balance.0 == -sign(heavy) {
        top = tree[top].children[1 - heavy];
        rotate_up(tree, top);
    }
    rotate_up(tree, top);
    top
}

/// Rotates `node` above its parent, and works out the new balance factors of both from the old ones.
fn rotate_up<T>(tree: &mut Binary<T, BalanceFactor>, node: u32) {
    let Hook { parent, side } = tree.hook(node);
    let sign = sign(side);
    tree[parent].balance.0 -= sign * (1 + (sign * tree[node].balance.0).max(0));
    tree[node].balance.0 -= sign * (1 - (sign * tree[parent].balance.0).min(0));
    tree.rotate_up(node);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    #[should_panic(expected = "a node knows its balance factor")]
    fn the_checker_sees_a_wrong_balance_factor() {
        let mut tree = Avl::new();
        tree.insert(1, ());
        tree.inner.links[0].balance = BalanceFactor(1);
        tree.check_invariants();
    }
}
