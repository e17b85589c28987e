use std::ops::Bound::{Excluded, Included, Unbounded};

use crate::wrappers::stand_ins::s;

#[test]
fn any_range_goes_in() {
    let mut tree: Tree<String> = [(s("a"), s("f"))].into_iter().collect();
    tree.insert(s("c")..=s("c"));
    tree.insert(..);
    tree.insert((Excluded(&s("c")), Unbounded));
    assert_eq!(["b", "c", "x"].map(|point| tree.count_at(&s(point))), [2, 3, 2]);
    assert_eq!(tree.starts_in(&(s("b")..)), [Included(&s("c"))]);
}

#[test]
fn pairs_of_bounds_come_out() {
    let ranges = [(Included(s("a")), Unbounded), (Unbounded, Excluded(s("b")))];
    let mut tree = Tree::from(ranges.to_vec());
    assert_eq!([tree.remove(&ranges[0]), tree.remove(&ranges[0])], [Some(ranges[0].clone()), None]);
    assert_eq!(Vec::from_iter(tree), ranges[1..]);
}
