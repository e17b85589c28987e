//! A corpus against a list of documents.

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashSet};

use dslcp::{Corpus, Handle, Prediction};

use super::text::occurrences;
use crate::script::{Script, Symbol};

/// How many symbols at the ends of `a` and `b` are the same.
fn common_end<S: PartialEq>(a: &[S], b: &[S]) -> usize {
    a.iter().rev().zip(b.iter().rev()).take_while(|(x, y)| x == y).count()
}

/// The length of the longest suffix of `context` that is in one of `texts`.
pub fn longest_suffix<S: PartialEq>(texts: &[&[S]], context: &[S]) -> usize {
    let prefixes = texts.iter().flat_map(|text| (1..=text.len()).map(|end| &text[..end]));
    prefixes.map(|prefix| common_end(prefix, context)).max().unwrap_or(0)
}

/// Asserts that `lengths` are the longest matches of the prefixes of `query`.
pub fn assert_match_lengths<S: PartialEq>(texts: &[&[S]], query: &[S], lengths: impl Iterator<Item = usize>) {
    // For each position of the texts, how much before it matches what the query has so far.
    let mut shared = Vec::from_iter(texts.iter().map(|text| vec![0; text.len() + 1]));
    let expected = query.iter().map(|symbol| {
        for (text, shared) in texts.iter().zip(&mut shared) {
            (0..text.len()).rev().for_each(|at| shared[at + 1] = if text[at] == *symbol { shared[at] + 1 } else { 0 });
        }
        shared.iter().flatten().copied().max().unwrap_or(0)
    });
    assert_eq!(Vec::from_iter(lengths), Vec::from_iter(expected));
}

/// Asserts that `predict` is exact without a limit, and with `limit` takes an even sample.
pub fn assert_predicts<'a, S: Symbol>(
    texts: &[&[S]],
    context: &[S],
    limit: usize,
    predict: impl Fn(usize) -> Prediction<'a, S>,
) {
    let followed =
        texts.iter().flat_map(|text| (0..text.len()).map(|at| (common_end(&text[..at], context), &text[at])));
    let (matched, mut counts) = (followed.clone().map(|(len, _)| len).max().unwrap_or(0), BTreeMap::new());
    followed.filter(|&(len, _)| len == matched).for_each(|(_, next)| *counts.entry(next).or_insert(0) += 1);
    let mut expected = Vec::from_iter(counts.clone());
    expected.sort_by_key(|&(symbol, count)| (Reverse(count), symbol));
    let (exact, sample) = (predict(usize::MAX), predict(limit));
    assert_eq!((exact.matched(), exact.next(), sample.matched()), (matched, &expected[..], matched));
    let total = |prediction: &Prediction<'_, S>| prediction.next().iter().map(|(_, count)| count).sum::<usize>();
    assert_eq!(total(&sample), total(&exact).min(limit));
    assert!(sample.next().iter().all(|(symbol, count)| (1..=counts[symbol]).contains(count)));
    assert!(sample.next().is_sorted_by_key(|&(symbol, count)| (Reverse(count), symbol)));
}

struct Pair<S> {
    corpus: Corpus<S>,
    documents: Vec<(Handle, Vec<S>)>,
    stale: Vec<Handle>,
}

/// Runs the operations that `bytes` spell. `burst` bounds the symbols that one of them can add.
pub fn run<S: Symbol>(bytes: &[u8], burst: usize) {
    let (mut pair, script) =
        (Pair::<S> { corpus: Corpus::new(), documents: Vec::new(), stale: Vec::new() }, &mut Script::new(bytes));
    let alphabet = [1, 2, 2, 4, 20, 300][script.below(6)];
    while script.goes_on() {
        let (index, operation) = (script.below(pair.documents.len()), script.below(32));
        let chosen = pair.documents.get(index).map_or(&[][..], |(_, text)| text);
        match operation {
            0 | 1 => {
                let mut fork = script.fork();
                let len = fork.below(burst) >> fork.below(6);
                pair.insert((0..len).map(|_| S::numbered(fork.below(alphabet))).collect());
            }
            // Copies make equal suffixes.
            2 | 3 => {
                let copy = chosen[..chosen.len() - (script.below(chosen.len()) >> script.below(12))].to_vec();
                (0..=script.below(burst / (copy.len() + 1))).for_each(|_| pair.insert(copy.clone()));
            }
            4 if script.one_in(3) => pair.reload(),
            4 if script.one_in(2) => pair.corpus = pair.corpus.clone(),
            4 => pair.corpus.shrink_to_fit(),
            5 => pair.check(),
            6..16 => pair.search(script, index),
            _ if pair.documents.is_empty() => {}
            16..24 => pair.push(index, S::numbered(script.below(alphabet))),
            24 | 25 if !chosen.is_empty() => {
                let start = script.below(chosen.len());
                (start..start + script.below(burst))
                    .for_each(|at| pair.push(index, pair.documents[index].1[at].clone()));
            }
            26..29 => (0..=script.below(burst) >> script.below(8)).for_each(|_| {
                let (handle, text) = &mut pair.documents[index];
                assert_eq!(pair.corpus.pop(*handle), text.pop());
            }),
            _ => {
                let (handle, text) = pair.documents.remove(index);
                assert_eq!(pair.corpus.remove(handle), Some(text));
                pair.stale.push(handle);
            }
        }
    }
    pair.check();
}

impl<S: Symbol> Pair<S> {
    fn insert(&mut self, text: Vec<S>) {
        self.documents.push((self.corpus.insert(text.clone()), text));
    }

    fn push(&mut self, index: usize, symbol: S) {
        self.corpus.push(self.documents[index].0, symbol.clone());
        self.documents[index].1.push(symbol);
    }

    fn reload(&mut self) {
        self.corpus = self.documents.iter().map(|(_, text)| text.clone()).collect();
        for ((handle, _), new) in self.documents.iter_mut().zip(self.corpus.documents()) {
            self.stale.push(std::mem::replace(handle, new));
        }
    }

    fn search(&self, script: &mut Script, index: usize) {
        let (corpus, texts) = (&self.corpus, Vec::from_iter(self.documents.iter().map(|(_, text)| &text[..])));
        let text = texts.get(index).copied().unwrap_or_default();
        let end = text.len() - (script.below(text.len()) >> script.below(12));
        let len = script.below(end + 1) >> script.below(10);
        let mut pattern = script.key(&text[end - len..end]);
        if script.one_in(2) {
            pattern.extend_from_slice(&text[end - len..end]);
        }
        let within = |(handle, text): &(Handle, Vec<S>)| {
            Vec::from_iter(occurrences(text, &pattern).into_iter().map(|at| (*handle, at)))
        };
        let expected = HashSet::<_>::from_iter(self.documents.iter().flat_map(within));
        assert_eq!(HashSet::from_iter(corpus.find_iter(&pattern)), expected);
        assert_eq!([corpus.count(&pattern), corpus.find_iter(&pattern).count()], [expected.len(); 2]);
        assert_eq!(corpus.contains(&pattern), !expected.is_empty());
        assert_eq!(corpus.longest_suffix_match(&pattern), longest_suffix(&texts, &pattern));
        assert_predicts(&texts, &pattern, script.below(70), |limit| corpus.predict(&pattern, limit));
        pattern.truncate(80);
        assert_match_lengths(&texts, &pattern, corpus.match_lengths(&pattern));
    }

    fn check(&mut self) {
        let Self { corpus, documents, stale } = self;
        corpus.check_invariants();
        assert!(corpus.documents().eq(documents.iter().map(|(handle, _)| *handle)));
        assert!(documents.iter().all(|(handle, text)| corpus.symbols(*handle).is_some_and(|ours| ours.eq(text))));
        let total = documents.iter().map(|(_, text)| text.len()).sum();
        assert_eq!((corpus.len(), corpus.total_len()), (documents.len(), total));
        for &handle in stale.iter() {
            assert!(corpus.try_push(handle, S::numbered(0)).is_err());
            assert!(corpus.pop(handle).is_none() && corpus.remove(handle).is_none());
        }
    }
}
