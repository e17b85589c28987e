//! The order and the lcp of two entries: O(1) from fresh summaries, and O(height) otherwise.

use std::cmp::Ordering;
use std::hint::select_unpredictable;

use super::summary::{Ancestor, SideMinima};
use super::{Entry, Node, Numbered, Summaries, TaggedLcp};
use crate::kernel::Lanes;

/// How one entry stands to another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Relation<T> {
    /// The order of the first against the second.
    pub order: Ordering,
    /// Their lcp, which is `u32::MAX` for an entry with itself.
    pub shared: TaggedLcp<T>,
}

/// The order of two different leaves.
#[inline]
pub fn order<N: Node>(tree: impl Numbered<Node = N>, summaries: &Summaries<N::Tag>, a: N, b: N) -> Ordering {
    let [a, b] = [a.ready_to_climb(), b.ready_to_climb()];
    if a.is_sibling_of(b) {
        return a.slot().cmp(&b.slot());
    }
    let [a, b] = meet(tree, summaries, [parent_of(a), parent_of(b)]);
    a.node.slot().cmp(&b.node.slot())
}

/// The order and the lcp of two entries.
///
/// The lcp is the least value after the left entry, up to and including the right one. That range has at most seven parts:
///
/// ```text
///                                 4: the children between, where the two paths meet
///               3: a side minimum                                      5: a side minimum
///         2: the rest of the parent                                 6: the start of the parent
///   1: the rest of the left leaf                                          7: the start of the right leaf
/// ```
#[inline(always)]
pub fn relate<N: Node>(
    lanes: impl Lanes,
    tree: impl Numbered<Node = N>,
    summaries: &Summaries<N::Tag>,
    a: Entry<N>,
    b: Entry<N>,
) -> Relation<N::Tag> {
    if a.leaf == b.leaf {
        return Relation {
            order: a.slot.cmp(&b.slot),
            shared: a.leaf.least(lanes, a.slot.min(b.slot) + 1..a.slot.max(b.slot) + 1),
        };
    }
    let leaves = [a.leaf.ready_to_climb(), b.leaf.ready_to_climb()];
    let Relation { order, shared: between } = relate_leaves(lanes, tree, summaries, leaves);
    let [left, right] = in_order(order, [a, b]);
    let rest = left.leaf.least(lanes, left.slot + 1..left.leaf.len());
    let start = right.leaf.least(lanes, 0..right.slot + 1);
    Relation { order, shared: rest.min(between).min(start) }
}

/// The order of two different leaves, and the least lcp in the leaves between them.
#[inline(always)]
fn relate_leaves<N: Node>(
    lanes: impl Lanes,
    tree: impl Numbered<Node = N>,
    summaries: &Summaries<N::Tag>,
    leaves: [N; 2],
) -> Relation<N::Tag> {
    if leaves[0].is_sibling_of(leaves[1]) {
        return relate_siblings(lanes, leaves);
    }
    let parents = [parent_of(leaves[0]), parent_of(leaves[1])];
    let ancestors = meet(tree, summaries, parents);
    let Relation { order, shared: between } = relate_siblings(lanes, [ancestors[0].node, ancestors[1].node]);
    let left = usize::from(order.is_gt());
    let right = 1 - left;
    let rest = parents[left].least(lanes, leaves[left].slot() + 1..parents[left].len());
    let start = parents[right].least(lanes, 0..leaves[right].slot());
    let shared = rest.min(ancestors[left].minima.right).min(between).min(ancestors[right].minima.left).min(start);
    Relation { order, shared }
}

/// The order of two different siblings, and the least lcp under the siblings between them.
#[inline(always)]
fn relate_siblings<N: Node>(lanes: impl Lanes, [a, b]: [N; 2]) -> Relation<N::Tag> {
    let between = a.slot().min(b.slot()) + 1..a.slot().max(b.slot());
    Relation { order: a.slot().cmp(&b.slot()), shared: parent_of(a).least(lanes, between) }
}

#[inline(always)]
fn in_order<T>(order: Ordering, [a, b]: [T; 2]) -> [T; 2]
where
    T: Copy,
{
    select_unpredictable(order.is_lt(), [a, b], [b, a])
}

#[inline(always)]
fn parent_of<N: Node>(node: N) -> N {
    node.parent().expect("two different nodes of one level have parents")
}

/// The two siblings at which the paths up from two different nodes at level 1 meet.
#[inline(always)]
fn meet<N: Node>(tree: impl Numbered<Node = N>, summaries: &Summaries<N::Tag>, nodes: [N; 2]) -> [Ancestor<N>; 2] {
    let start = |node: N| Ancestor { node, minima: SideMinima::none() };
    if nodes[0].is_sibling_of(nodes[1]) {
        return [start(nodes[0]), start(nodes[1])];
    }
    summaries.meet(tree, nodes).unwrap_or_else(|| climb(summaries, nodes.map(start)))
}

/// As `meet`, in O(height).
#[cold]
fn climb<N: Node>(summaries: &Summaries<N::Tag>, mut paths: [Ancestor<N>; 2]) -> [Ancestor<N>; 2] {
    while !paths[0].node.is_sibling_of(paths[1].node) {
        for Ancestor { node, minima } in &mut paths {
            let slot = node.slot();
            *node = parent_of(*node);
            *minima = minima.and(SideMinima::within(summaries.vectors, *node, slot));
        }
    }
    paths
}
