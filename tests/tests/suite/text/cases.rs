//! Small texts of the kinds that break indexes, and all short ones.

use std::io::{ErrorKind, Write};

use dslcp::{Bis, Bwt, ComparisonDriven, SuffixArray, SuffixTree, TextIndex};
use dslcp_tests::instruments::assert_panics;
use dslcp_tests::model::text::{assert_is_suffix_array, assert_is_suffix_tree, sorted, sorted_suffixes};

fn searches<D: ComparisonDriven>() {
    let cases: [(&str, &str, &[usize]); 6] = [
        ("xyxyxyxyx", "xyx", &[0, 2, 4, 6]),
        ("cabcad", "cac", &[]),
        ("ab\0ab\0\0ab", "ab", &[0, 3, 7]),
        ("a$b$", "$", &[1, 3]),
        ("naïve café", "é", &[10]),
        ("", "", &[0]),
    ];
    for (text, pattern, expected) in cases {
        let (mut bis, mut index, mut tree) =
            (Bis::<u8, D>::default(), TextIndex::<u8, D>::default(), SuffixTree::new());
        index.write_all(text.as_bytes()).unwrap();
        for byte in text.bytes().rev() {
            bis.push_front(byte);
            tree.push_front(byte);
        }
        for found in [bis.find_iter(pattern), index.find_iter(pattern), tree.find_iter(pattern)] {
            assert_eq!(sorted(found), expected, "{pattern:?} in {text:?}");
        }
        assert_eq!([bis.count(pattern), index.count(pattern), tree.count(pattern)], [expected.len(); 3]);
    }
}

fn suffix_arrays<D: ComparisonDriven>() {
    for sort in [|text| SuffixArray::new(text), |text: &str| SuffixArray::with::<D>(text)] {
        assert_eq!(sort("b\0a\0").positions(), [3, 1, 2, 0]);
        assert_eq!(sort("GTGTGTG").positions(), [6, 4, 2, 0, 5, 3, 1]);
        assert_eq!(sort("GTGTGTG").lcps(), [0, 1, 3, 5, 0, 2, 4]);
        let empty = sort("");
        assert_eq!(
            [empty.positions().len(), empty.lcps().len(), empty.bwt().symbols().len(), empty.bwt().invert().len()],
            [0; 4]
        );
    }
    assert_eq!((Bis::<u8, D>::default().pop_front(), TextIndex::<u8, D>::default().pop()), (None, None));
}

fn the_limit<D: ComparisonDriven>() {
    let mut index = TextIndex::<u8, D>::default();
    index.set_limit(5);
    assert_eq!(index.write(b"bananas").unwrap(), 5);
    assert_eq!(index.write(b"as").unwrap_err().kind(), ErrorKind::StorageFull);
    assert_eq!(index.try_push(b'a').unwrap_err().into_symbol(), b'a');
    assert_panics("the limit is 5 symbols", || index.push(b'a'));
    index.check_invariants();
    assert_eq!((index.len(), index.count("an"), index.pop()), (5, 2, Some(b'n')));
    assert!(index.try_push(b'a').is_ok());
}

dslcp_tests::on_every_structure!(searches, suffix_arrays, the_limit);

#[test]
fn texts_that_go_up_and_down_at_every_symbol() {
    assert_eq!(SuffixArray::new("babab").positions(), [3, 1, 4, 2, 0]);
    for len in 0..300 {
        let text = Vec::from_iter(b"b\0c\0b\0".iter().copied().cycle().take(len));
        assert_is_suffix_array(&SuffixArray::new(&text), &text);
    }
}

#[test]
fn the_limit_of_a_suffix_tree() {
    let mut tree = SuffixTree::from(b"nana".to_vec());
    tree.set_limit(4);
    assert_panics("the limit is 4 symbols", || tree.push_front(b'a'));
    assert_is_suffix_tree(&tree, b"nana");
    assert_panics("position 4 is outside a text of 4 symbols", || tree.leaf(4));
    assert_panics("another suffix tree", || tree.lca(tree.root(), tree.clone().root()).depth());
}

#[test]
fn whole_texts_past_the_limit_are_refused_at_once() {
    assert_panics("the limit is 4294967294 symbols", || SuffixArray::new([(); 1 << 32]));
    assert_panics("the limit is 4294967294 symbols", || TextIndex::from(Vec::from([(); 1 << 32])));
    assert_panics("the limit is 2147483647 symbols", || SuffixTree::from(Vec::from([(); 1 << 31])));
}

#[test]
fn a_new_leaf_can_hang_below_the_node_that_the_paper_misses() {
    let mut tree = SuffixTree::from(b"abba".to_vec());
    tree.push_front(b'b');
    let parent = tree.leaf(0).parent().unwrap();
    assert!(parent.depth() == 2 && parent.label().eq(b"a"));
    assert_eq!(parent.parent(), tree.root().child(&b'b'));
}

/// Visits every text of up to `len` more symbols by pushes and pops.
fn explore(text: &mut Vec<u8>, tree: &mut SuffixTree<u8>, bis: &mut Bis<u8>, alphabet: u8, len: usize) {
    let picture = tree.graphviz().to_string();
    assert_is_suffix_tree(tree, text);
    assert_eq!(SuffixTree::from(text.clone()).graphviz().to_string(), picture);
    assert_is_suffix_array(&SuffixArray::new(&*text), text);
    assert!(bis.suffixes().eq(sorted_suffixes(text)));
    for symbol in (0..alphabet).filter(|_| len > 0) {
        text.insert(0, symbol);
        tree.push_front(symbol);
        bis.push_front(symbol);
        explore(text, tree, bis, alphabet, len - 1);
        assert_eq!([tree.pop_front(), bis.pop_front()], [Some(text.remove(0)); 2]);
        assert_eq!(tree.graphviz().to_string(), picture);
        bis.check_invariants();
    }
}

#[test]
fn all_short_texts_over_two_and_three_symbols() {
    for (alphabet, len) in [(2, 12), (3, 8)] {
        explore(&mut Vec::new(), &mut SuffixTree::new(), &mut Bis::new(), alphabet, len);
    }
}

#[test]
fn exactly_the_transforms_of_texts_are_accepted() {
    let words = || (0..1u8 << 6).map(|bits| Vec::from_iter((0..6).map(|bit| bits >> bit & 1)));
    let accepted = Vec::from_iter(
        words().flat_map(|word| (0..9).filter_map(move |primary| Bwt::from_parts(word.clone(), primary))),
    );
    assert_eq!(accepted.len(), words().count());
    assert!(accepted.iter().all(|bwt| SuffixArray::new(bwt.invert()).bwt() == *bwt));
}

#[test]
fn graphviz_escapes_any_symbols() {
    let labels = |dot: String| {
        Vec::from_iter(
            dot.lines().filter(|line| line.contains("-> leaf")).map(|line| line.split_once('[').unwrap().1.to_owned()),
        )
    };
    let bytes = labels(SuffixTree::from(b"\"\\\n\xFF&".to_vec()).graphviz().to_string());
    assert!(bytes.contains(&r#"label="\\\"\\\\\\n\\xff&amp;"]"#.to_owned()), "{bytes:?}");
    let words = labels(SuffixTree::from(vec!["to", "be"]).graphviz().to_string());
    assert_eq!(words, [r#"label="\"be\""]"#, r#"label="\"to\" \"be\""]"#]);
}

#[test]
fn a_cloned_iterator_goes_on_from_the_same_item() {
    fn check(mut items: impl Iterator<Item: PartialEq> + Clone) {
        assert!(items.next().is_some() && items.clone().next().is_some());
        assert!(items.clone().eq(items));
    }
    let text = b"one and one and two, or two".to_vec();
    let (index, corpus) =
        (dslcp::TextIndex::from(text.clone()), dslcp::Corpus::from_iter([text.clone(), text.clone()]));
    check(index.find_iter("o"));
    check(index.repeats(3));
    check(corpus.find_iter("o"));
    check(corpus.repeats(3));
    check(corpus.documents());
    check(dslcp::Bis::from(text.clone()).suffixes());
    check(dslcp::SuffixArray::new(&text).find_iter("o"));
    check(dslcp::SuffixTree::from(text).nodes());
}
