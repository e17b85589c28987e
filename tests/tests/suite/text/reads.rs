//! The bounds on reading a text, by counting comparisons of symbols.

use dslcp::{Bis, ComparisonDriven, SuffixTree};
use dslcp_tests::instruments::{Counted, comparisons};

const LEN: usize = 4096;

/// More than any of the structures makes among `LEN` suffixes.
const SUFFIX_COMPARISONS: u64 = 150;

fn a_suffix_comparison_reads_one_symbol<D: ComparisonDriven>() {
    let (mut bis, mut random) = (Bis::<_, D>::default(), fastrand::Rng::with_seed(1));
    let block = Vec::from_iter((0..1000).map(|_| Counted(random.u32(..2))));
    for &symbol in block.iter().cycle().take(LEN) {
        assert!(comparisons(|| bis.push_front(symbol)) <= 2 * SUFFIX_COMPARISONS);
    }
    let pattern = Vec::from_iter(block.iter().rev().copied());
    assert!(comparisons(|| assert_eq!(bis.count(&pattern), 4)) <= 1000 + SUFFIX_COMPARISONS);
    assert_eq!(comparisons(|| while bis.pop_front().is_some() {}), 0);
}

dslcp_tests::on_every_structure!(a_suffix_comparison_reads_one_symbol);

#[test]
fn a_suffix_tree_search_takes_the_better_bound() {
    let mut random = fastrand::Rng::with_seed(1);
    let binary = SuffixTree::from_iter((0..1 << 17).map(|_| Counted(random.u32(..2))));
    assert!(comparisons(|| assert!(binary.contains([Counted(1)]))) <= 3);
    let wide = SuffixTree::from_iter((0..1 << 17).map(|index| Counted(index % 50_000)));
    let pattern = Vec::from_iter((100..1100).map(Counted));
    assert!(comparisons(|| assert_eq!(wide.count(&pattern), 3)) <= 1000 + 2 * 17);
    assert!(comparisons(|| assert!(wide.root().child(&Counted(31_337)).is_some())) <= 23);
}
