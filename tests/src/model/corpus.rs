//! A corpus against a list of documents.

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashMap, HashSet};
use std::iter::repeat;
use std::ops::Range;

use dslcp::{Corpus, Draft, Duplicate, Handle, Prediction};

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

/// Asserts that `draft` is exact without a limit, and with `limit` starts from what `sample` has counted.
pub fn assert_drafts<'a, S: Symbol>(
    texts: &[&[S]],
    context: &[S],
    (limit, sample): (usize, Prediction<'a, S>),
    draft: impl Fn(usize, usize) -> Draft<'a, S>,
) {
    let (matched, max_len) = (sample.matched(), limit % 11);
    let starts = texts.iter().flat_map(|text| (0..text.len()).map(|at| text.split_at(at)));
    let rests =
        Vec::from_iter(starts.filter(|(before, _)| common_end(before, context) == matched).map(|(_, rest)| rest));
    let (mut left, mut symbols, mut chances) = (rests.clone(), Vec::new(), Vec::<f32>::new());
    for step in 0..if matched == 0 { 0 } else { max_len } {
        left.retain(|rest| rest.len() > step);
        let mut counts = BTreeMap::new();
        left.iter().for_each(|&rest| *counts.entry(&rest[step]).or_insert(0) += 1);
        let Some((symbol, count)) = counts.into_iter().min_by_key(|&(_, count)| Reverse(count)) else { break };
        chances.push(chances.last().unwrap_or(&1.0) * (count as f32 / left.len() as f32));
        symbols.push(symbol);
        left.retain(|rest| rest[step] == *symbol);
    }
    let (exact, sampled) = (draft(max_len, usize::MAX), draft(max_len, limit));
    assert_eq!((exact.matched(), exact.symbols(), exact.chances()), (matched, &symbols[..], &chances[..]));
    let first = sample.next().first().filter(|_| matched > 0 && max_len > 0).map(|(symbol, _)| symbol);
    assert_eq!((sampled.matched(), sampled.symbols().first()), (matched, first));
    let is_drafted = |rest: &&[S]| rest.iter().take(sampled.symbols().len()).eq(sampled.symbols().iter().copied());
    assert!(first.is_none() || rests.iter().any(is_drafted));
}

/// For each of `texts`, the ranges that passages of `min_len` symbols cover if they occur more than once.
pub fn repeats<S: Symbol>(texts: &[&[S]], min_len: usize) -> Vec<Vec<Range<usize>>> {
    let mut counts = HashMap::new();
    texts.iter().flat_map(|text| text.windows(min_len)).for_each(|passage| *counts.entry(passage).or_insert(0) += 1);
    let ranges = |text: &&[S]| {
        let mut ranges = Vec::<Range<usize>>::new();
        for (start, _) in text.windows(min_len).enumerate().filter(|(_, passage)| counts[passage] > 1) {
            let joined = ranges.pop_if(|last| last.end >= start).map_or(start, |last| last.start);
            ranges.push(joined..start + min_len);
        }
        ranges
    };
    texts.iter().map(ranges).collect()
}

/// For each of `texts`, the passages of `min_len` symbols or more that also start earlier, and lie in no longer such one.
fn duplicates<S: Symbol>(texts: &[&[S]], min_len: usize) -> Vec<Vec<Range<usize>>> {
    let in_text = |(index, text): (usize, &&[S])| {
        // For each start, the longest match with an earlier one. Each diagonal is walked backwards.
        let mut longest = vec![0; text.len()];
        for (other_index, other) in texts[..=index].iter().enumerate() {
            let mut shared = vec![0; other.len() + 1];
            for start in (0..text.len()).rev() {
                let earlier_starts = if other_index == index { start } else { other.len() };
                for at in 0..earlier_starts {
                    shared[at] = if other[at] == text[start] { shared[at + 1] + 1 } else { 0 };
                    longest[start] = longest[start].max(shared[at]);
                }
            }
        }
        let mut passages = Vec::<Range<usize>>::new();
        for (start, len) in longest.into_iter().enumerate() {
            if len >= min_len && passages.last().is_none_or(|last| last.end < start + len) {
                passages.push(start..start + len);
            }
        }
        passages
    };
    texts.iter().enumerate().map(in_text).collect()
}

/// The draft that looks at every occurrence, where one that reaches the end of `texts[looping]` reads on into the draft.
fn looping_draft<'a, S: Symbol>(texts: &[&'a [S]], looping: usize, matched: usize, max_len: usize) -> Vec<&'a S> {
    let starts = texts.iter().enumerate().flat_map(|(index, text)| (0..text.len()).map(move |at| (index, at)));
    let mut left =
        Vec::from_iter(starts.filter(|&(index, at)| common_end(&texts[index][..at], texts[looping]) == matched));
    let mut draft = Vec::new();
    while matched > 0 && draft.len() < max_len {
        let next = |&(index, at): &(usize, usize)| {
            let own_draft = if index == looping { &draft[..] } else { &[] };
            texts[index].iter().chain(own_draft.iter().copied()).nth(at + draft.len())
        };
        let mut counts = BTreeMap::new();
        left.iter().filter_map(next).for_each(|symbol| *counts.entry(symbol).or_insert(0) += 1);
        let Some((symbol, _)) = counts.into_iter().min_by_key(|&(_, count)| Reverse(count)) else { break };
        left.retain(|occurrence| next(occurrence) == Some(symbol));
        draft.push(symbol);
    }
    draft
}

/// Whether some passage of `len` symbols is in `needed` of `texts`.
fn is_any_shared<S: Symbol>(texts: &[&[S]], len: usize, needed: usize) -> bool {
    let mut counts = HashMap::new();
    let passages = texts.iter().flat_map(|text| HashSet::<_>::from_iter(text.windows(len)));
    passages.for_each(|passage| *counts.entry(passage).or_insert(0) += 1);
    counts.into_values().any(|count| count >= needed)
}

struct Pair<S> {
    corpus: Corpus<S>,
    documents: Vec<(Handle, Vec<S>)>,
    stale: Vec<Handle>,
}

/// Runs the operations that `bytes` encode. `burst` bounds the symbols that one of them can add.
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
            6 => pair.find_repeats(script),
            7..16 => pair.search(script, index),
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
        let limit = script.below(70);
        assert_predicts(&texts, &pattern, limit, |limit| corpus.predict(&pattern, limit));
        let sample = (limit, corpus.predict(&pattern, limit));
        assert_drafts(&texts, &pattern, sample, |max_len, limit| corpus.draft(&pattern, max_len, limit));
        if let Some(&(document, _)) = self.documents.get(index) {
            assert_eq!(corpus.predict_next(document, limit), corpus.predict(text, limit));
            assert_eq!(corpus.draft_next(document, 9, limit), corpus.draft(text, 9, limit));
            let looping = corpus.draft_looping(document, 9, usize::MAX);
            assert_eq!(looping.matched(), corpus.predict_next(document, 0).matched());
            assert_eq!(looping.symbols(), looping_draft(&texts, index, looping.matched(), 9));
            assert_eq!(corpus.draft_looping(document, 1, limit), corpus.draft_next(document, 1, limit));
        }
        pattern.truncate(80);
        assert_match_lengths(&texts, &pattern, corpus.match_lengths(&pattern));
    }

    fn find_repeats(&self, script: &mut Script) {
        let (corpus, texts) = (&self.corpus, Vec::from_iter(self.documents.iter().map(|(_, text)| &text[..])));
        let min_len = 1 + (script.below(70) >> script.below(5));
        let expected = corpus.documents().zip(repeats(&texts, min_len));
        assert!(corpus.repeats(min_len).eq(expected.flat_map(|(handle, ranges)| repeat(handle).zip(ranges))));
        self.check_duplicates(&texts, min_len);

        let needed = script.below(texts.len() + 2) >> script.below(4);
        let passage = corpus.longest_shared(needed).map(|(handle, range)| {
            &self.documents.iter().find(|(other, _)| *other == handle).expect("a live document").1[range]
        });
        let holders = |passage: &[S]| {
            texts.iter().filter(|text| text.windows(passage.len()).any(|other| other == passage)).count()
        };
        assert!(passage.is_none_or(|passage| holders(passage) >= needed));
        assert!(!is_any_shared(&texts, passage.map_or(0, <[S]>::len) + 1, needed));
    }

    fn check_duplicates(&self, texts: &[&[S]], min_len: usize) {
        let ages = HashMap::<_, _>::from_iter(self.corpus.documents().zip(0..));
        let mut found = vec![Vec::new(); texts.len()];
        let mut last_age = 0;
        for Duplicate { document, range, source, source_start, .. } in self.corpus.duplicates(min_len) {
            let age: usize = ages[&document];
            assert!(last_age <= age && (ages[&source], source_start) < (age, range.start));
            assert_eq!(texts[ages[&source]][source_start..][..range.len()], texts[age][range.clone()]);
            found[age].push(range);
            last_age = age;
        }
        // The naive answer takes quadratic time. That of the oldest documents does not depend on the others.
        let mut total_len = 0;
        let checked = texts.iter().take_while(|text| {
            total_len += text.len();
            total_len <= 1500
        });
        let checked = checked.count();
        assert_eq!(found[..checked], duplicates(&texts[..checked], min_len));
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
