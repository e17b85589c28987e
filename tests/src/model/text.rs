//! The text indexes against scans of the text.

use std::collections::VecDeque;
use std::ops::Range;

use dslcp::{Bis, ComparisonDriven, Node, SuffixArray, SuffixTree, TextIndex};

use super::corpus::{assert_drafts, assert_match_lengths, assert_predicts, repeats};
use super::lcp;
use crate::script::{Script, Symbol};

/// The suffix array, by sorting slices.
pub fn sorted_suffixes<S: Ord>(text: &[S]) -> Vec<usize> {
    let mut positions = Vec::from_iter(0..text.len());
    positions.sort_by_key(|&position| &text[position..]);
    positions
}

/// Every position at which `pattern` starts.
pub fn occurrences<S: PartialEq>(text: &[S], pattern: &[S]) -> Vec<usize> {
    (0..=text.len()).filter(|&position| text[position..].starts_with(pattern)).collect()
}

/// The positions in ascending order.
pub fn sorted(positions: impl Iterator<Item = usize>) -> Vec<usize> {
    let mut positions = Vec::from_iter(positions);
    positions.sort_unstable();
    positions
}

fn assert_longest_repeat<S: Symbol>(text: &[S], found: Option<Range<usize>>) {
    let longest = sorted_suffixes(text).windows(2).map(|pair| lcp(&text[pair[0]..], &text[pair[1]..])).max();
    assert_eq!(found.as_ref().map(Range::len), longest.filter(|&len| len > 0));
    assert!(found.is_none_or(|range| occurrences(text, &text[range]).len() >= 2));
}

/// Asserts that `tree` is the suffix tree of `text`, node for node.
pub fn assert_is_suffix_tree<S: Symbol>(tree: &SuffixTree<S>, text: &[S]) {
    tree.check_invariants();
    let path_of = |node: Node<'_, S>| {
        let leaf = std::iter::successors(Some(node), |node| node.children().next()).last();
        let start = leaf.and_then(|leaf| leaf.position()).unwrap_or(0);
        &text[start..start + node.depth()]
    };
    let mut is_taken = vec![false; tree.index_bound()];
    assert!(tree.nodes().all(|node| !std::mem::replace(&mut is_taken[node.index()], true)));
    let order = sorted_suffixes(text);
    let mut waiting = vec![(tree.root(), 0, &order[..])];
    while let Some((node, depth, suffixes)) = waiting.pop() {
        assert_eq!((node.depth(), node.count(), node.is_leaf()), (depth, suffixes.len(), false));
        // On a periodic text, the occurrences of all nodes are quadratically many.
        if suffixes.len() <= 40 || depth % 64 == 0 {
            assert_eq!(sorted(node.occurrences()), sorted(suffixes.iter().copied()));
        }
        assert_eq!(node.suffix_link().map(path_of), path_of(node).get(1..));
        assert!(node.suffix_link().is_none_or(|link| !link.is_leaf()));
        let groups = suffixes.chunk_by(|a, b| text.get(a + depth) == text.get(b + depth));
        assert_eq!(node.children().count(), groups.clone().count());
        for (child, group) in node.children().zip(groups) {
            let (first, last) = (group[0], group[group.len() - 1]);
            let shared = lcp(&text[first..], &text[last..]);
            assert!(child.label().eq(&text[first + depth..first + shared]));
            assert_eq!(
                text.get(first + depth).map(|symbol| node.child(symbol)),
                (shared > depth).then_some(Some(child))
            );
            assert_eq!(
                (child.parent(), tree.lca(child, node), tree.lca(tree.leaf(last), child)),
                (Some(node), node, child)
            );
            assert_eq!(tree.lca(tree.leaf(first), tree.leaf(last)), child);
            if first == last {
                assert_eq!((child.position(), child.count(), child.children().count()), (Some(first), 1, 0));
                assert!(child.occurrences().eq([first]));
                assert_eq!(
                    child.suffix_link(),
                    Some(if first + 1 < text.len() { tree.leaf(first + 1) } else { tree.root() })
                );
            } else {
                waiting.push((child, shared, group));
            }
        }
    }
}

/// Asserts that a suffix array, its lcps and its transform are those of `text`.
pub fn assert_is_suffix_array<S: Symbol>(array: &SuffixArray<S>, text: &[S]) {
    let order = sorted_suffixes(text);
    assert!(array.positions().iter().map(|&position| position as usize).eq(order.iter().copied()));
    let lcps = (0..order.len())
        .map(|rank| order.get(rank.wrapping_sub(1)).map_or(0, |&before| lcp(&text[before..], &text[order[rank]..])));
    assert!(array.lcps().iter().map(|&lcp| lcp as usize).eq(lcps));
    assert_eq!(array.bwt().invert(), text);
    let (front, back) = text.split_at(text.len() / 2);
    for pattern in
        [0, 1, 3, back.len()].map(|len| &back[..len.min(back.len())]).into_iter().chain([&[back, front].concat()[..]])
    {
        let expected = occurrences(text, pattern);
        assert_eq!((array.count(pattern), array.contains(pattern)), (expected.len(), !expected.is_empty()));
        assert_eq!(sorted(array.find_iter(pattern)), expected);
    }
}

/// The three indexes of one text. The `TextIndex` holds it flipped, so that all grow together.
struct Indexes<S, D> {
    text: VecDeque<S>,
    greatest_len: usize,
    bis: Bis<S, D>,
    flipped: TextIndex<S, D>,
    tree: SuffixTree<S>,
}

/// Runs the operations that `bytes` encode. `burst` bounds the pushes that one of them can make.
pub fn run<S: Symbol, D: ComparisonDriven>(bytes: &[u8], burst: usize) {
    let (mut all, script) = (Indexes::<S, D>::load(Vec::new()), &mut Script::new(bytes));
    let alphabet = [1, 2, 2, 4, 20, 300][script.below(6)];
    while script.goes_on() {
        match script.below(32) {
            0..10 => all.push(S::numbered(script.below(alphabet))),
            10..14 => all.pop(),
            14 => (0..script.below(burst)).for_each(|_| all.pop()),
            15 | 16 => {
                let mut fork = script.fork();
                (0..fork.below(burst)).for_each(|_| all.push(S::numbered(fork.below(alphabet))));
            }
            // Copying from a fixed distance makes long repeats and periods.
            17 | 18 if !all.text.is_empty() => {
                let distance = script.below(all.text.len()) >> script.below(8);
                (0..script.below(burst)).for_each(|_| all.push(all.text[distance].clone()));
            }
            19 if script.one_in(2) => all = Indexes::load(all.text.into()),
            19 => {
                all.flipped.shrink_to_fit();
                all = Indexes { bis: all.bis.clone(), tree: all.tree.clone(), ..all };
            }
            20 => all.check(),
            _ => all.search(script),
        }
    }
    all.check();
    let text = all.text.make_contiguous();
    assert_is_suffix_array(&SuffixArray::new(&*text), text);
    assert_is_suffix_array(&SuffixArray::with::<D>(&*text), text);
}

impl<S: Symbol, D: ComparisonDriven> Indexes<S, D> {
    fn load(text: Vec<S>) -> Self {
        let flipped = text.iter().rev().cloned().collect();
        Self {
            bis: text.clone().into(),
            flipped,
            tree: text.clone().into(),
            greatest_len: text.len(),
            text: text.into(),
        }
    }

    fn push(&mut self, symbol: S) {
        self.bis.push_front(symbol.clone());
        self.flipped.push(symbol.clone());
        self.tree.push_front(symbol.clone());
        self.text.push_front(symbol);
        self.greatest_len = self.greatest_len.max(self.text.len());
    }

    fn pop(&mut self) {
        let expected = self.text.pop_front();
        assert_eq!([&self.bis.pop_front(), &self.flipped.pop(), &self.tree.pop_front()], [&expected; 3]);
    }

    fn search(&mut self, script: &mut Script) {
        let text = &*self.text.make_contiguous();
        let start = script.below(text.len());
        let len = script.below(text.len() - start + 1) >> script.below(10);
        let pattern = script.key(&text[start..start + len]);
        let reversed = Vec::from_iter(pattern.iter().rev().cloned());
        let expected = occurrences(text, &pattern);
        assert_eq!(sorted(self.bis.find_iter(&pattern)), expected);
        assert_eq!(sorted(self.tree.find_iter(&pattern)), expected);
        assert_eq!(sorted(self.flipped.find_iter(&reversed).map(|start| text.len() - pattern.len() - start)), expected);
        assert_eq!(
            [self.bis.count(&pattern), self.tree.count(&pattern), self.flipped.count(&reversed)],
            [expected.len(); 3]
        );
        let found = [self.bis.contains(&pattern), self.tree.contains(&pattern), self.flipped.contains(&reversed)];
        assert_eq!(found, [!expected.is_empty(); 3]);
        let locus = self.tree.locus(&pattern);
        assert_eq!(locus.is_some(), !expected.is_empty());
        if let Some(locus) = locus {
            assert!(sorted(locus.occurrences()).iter().eq(expected.iter().filter(|&&start| start < text.len())));
            assert!(locus.depth() >= pattern.len() && locus.parent().is_none_or(|above| above.depth() < pattern.len()));
        }
        assert!(self.tree.index_bound() <= 2 + 2 * self.greatest_len);
        let longest = (0..=text.len()).map(|start| lcp(&text[start..], &pattern)).max();
        assert_eq!(Some(self.flipped.longest_suffix_match(&reversed)), longest);
        let (flipped, query) = (Vec::from_iter(text.iter().rev().cloned()), &reversed[..reversed.len().min(30)]);
        assert_predicts(&[&flipped], &reversed, start % 70, |limit| self.flipped.predict(&reversed, limit));
        let sample = (start % 70, self.flipped.predict(&reversed, start % 70));
        assert_drafts(&[&flipped], &reversed, sample, |max_len, limit| self.flipped.draft(&reversed, max_len, limit));
        if start.is_multiple_of(4) {
            let min_len = 1 + pattern.len() % 40;
            assert_eq!([Vec::from_iter(self.flipped.repeats(min_len))], repeats(&[&flipped], min_len)[..]);
        }
        assert_match_lengths(&[&flipped], query, self.flipped.match_lengths(query));
        if !text.is_empty() {
            let other = script.below(text.len());
            let shared = lcp(&text[start..], &text[other..]);
            assert_eq!(self.bis.lcp(start, other), shared);
            assert_eq!(self.tree.lca(self.tree.leaf(start), self.tree.leaf(other)).depth(), shared);
            assert_eq!([self.bis.get(other), self.flipped.get(text.len() - 1 - other)], [text.get(other); 2]);
        }
    }

    fn check(&mut self) {
        let text = &*self.text.make_contiguous();
        self.bis.check_invariants();
        self.flipped.check_invariants();
        assert!(self.bis.suffixes().eq(sorted_suffixes(text)));
        assert_is_suffix_tree(&self.tree, text);
        let unflipped = self.flipped.longest_repeat().map(|range| text.len() - range.end..text.len() - range.start);
        for repeat in [self.bis.longest_repeat(), self.tree.longest_repeat(), unflipped] {
            assert_longest_repeat(text, repeat);
        }
    }
}
