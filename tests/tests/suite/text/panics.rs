//! Symbols and structures that panic, at each of their turns in each operation, and symbols that lie.

use dslcp::{Bis, ComparisonDriven, Proxy, SuffixArray, SuffixTree};
use dslcp_tests::instruments::{Brittle, Fragile, Hazard, Restless, at_every_turn};
use dslcp_tests::model::lies;
use dslcp_tests::seeded::for_scripts;

fn text() -> Vec<Fragile> {
    (0..40).map(|index| Fragile::new(index * index % 7 % 3)).collect()
}

fn a_failed_push_changes_nothing<D: ComparisonDriven>() {
    let operations: [fn(&mut Bis<Fragile, D>); 6] = [
        |bis| bis.push_front(Fragile::new(1)),
        |bis| bis.push_front(Fragile::new(9)),
        |bis| drop(bis.pop_front()),
        |bis| _ = bis.count(&text()[3..9]),
        |bis| *bis = bis.clone(),
        |_| drop(SuffixArray::with::<D>(&text()[..8]).bwt().invert()),
    ];
    for operation in operations {
        at_every_turn(
            || text().into(),
            operation,
            |bis, hazard| {
                assert!(hazard == Hazard::Drop || bis.len() == 40);
                bis.check_invariants();
                bis.push_front(Fragile::new(1));
                assert!(bis.contains(&text()[1..]) && bis.pop_front().is_some());
                bis.check_invariants();
            },
        );
    }
}

fn a_lying_order_does_no_harm<D: ComparisonDriven>() {
    for_scripts(12, 1500, lies::run_text::<D>);
}

dslcp_tests::on_bundled_structures!(a_failed_push_changes_nothing, a_lying_order_does_no_harm);

dslcp_tests::on_structures! {
    [a_failed_push_changes_nothing, a_lying_order_does_no_harm]
    brittle: super::Brittle<super::Proxy>,
    restless: super::Restless<super::Proxy>
}

#[test]
fn a_failed_comparison_leaves_a_suffix_tree_unchanged() {
    let operations: [fn(&mut SuffixTree<Fragile>); 6] = [
        |tree| tree.push_front(Fragile::new(1)),
        |tree| tree.push_front(Fragile::new(9)),
        |tree| drop(tree.pop_front()),
        |tree| _ = tree.count(&text()[3..5]),
        |tree| *tree = tree.clone(),
        SuffixTree::shrink_to_fit,
    ];
    for operation in operations {
        at_every_turn(
            || text().into(),
            operation,
            |tree, hazard| {
                assert!(hazard == Hazard::Drop || tree.len() == 40);
                tree.check_invariants();
            },
        );
    }
}
