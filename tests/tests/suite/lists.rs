//! `OrderList` and `LcaTree`.

use dslcp::{LcaTree, OrderList};
use dslcp_tests::instruments::{Fragile, at_every_turn};

#[test]
fn an_order_list_is_collected_extended_and_consumed() {
    let mut order = OrderList::from_iter(0..50);
    order.extend(50..100);
    assert!((&order).into_iter().is_sorted_by(|a, b| order.compare(a.0, b.0).is_lt()));
    assert_eq!(order.iter().skip(10).len(), 90);
    assert!(order.into_iter().eq(0..100));
}

#[test]
fn lists_survive_their_values() {
    let make = || {
        let (mut order, mut tree) = (OrderList::new(), LcaTree::new(Fragile::new(0)));
        for number in 0..40 {
            order.push_back(Fragile::new(number));
            tree.add_leaf(tree.root(), Fragile::new(number));
        }
        (order, tree)
    };
    at_every_turn(make, |both| drop(both.clone()), |(order, tree), _| assert_eq!((order.len(), tree.len()), (40, 41)));
}
