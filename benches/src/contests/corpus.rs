//! The contest of indexes of tokens.

use std::collections::HashMap;
use std::hint::black_box;
use std::time::{Duration, Instant};

use anyhow::{Result, bail};
use dslcp::{Corpus, TextIndex};
use fastrand::Rng;

use super::{digest, meter};
use crate::allocator::live_bytes;

const DOCUMENT: usize = 500;
const CONTEXT: usize = 64;
const LIMIT: usize = 64;
const QUERIES: usize = 20_000;
const DRAFT: usize = 8;
const DRAFT_CONTEXT: usize = 24;

/// The tokens to index, and those of other documents that are asked about.
struct Workload {
    stored: Vec<u32>,
    unseen: Vec<u32>,
}

impl Workload {
    /// Contexts of `len` tokens, each with the token that comes next.
    fn contexts(&self, len: usize) -> impl Iterator<Item = (&[u32], u32)> {
        let mut random = Rng::with_seed(1);
        (0..QUERIES).map(move |_| {
            let end = random.usize(..self.unseen.len() / DOCUMENT) * DOCUMENT + random.usize(CONTEXT..DOCUMENT);
            (&self.unseen[end - len..end], self.unseen[end])
        })
    }

    /// Records how often `guess` is right after long and short contexts, and its time at the 99th percentile.
    fn guess(&self, name: &str, guess: impl Fn(&[u32]) -> Option<u32>) {
        for (kind, len) in [("long", CONTEXT), ("short", 1)] {
            let (mut times, mut right) = (Vec::with_capacity(QUERIES), 0);
            for (context, next) in self.contexts(len) {
                let start = Instant::now();
                right += usize::from(black_box(guess(context)) == Some(next));
                times.push(start.elapsed().as_nanos());
            }
            times.sort_unstable();
            meter::record(&format!("{name}_{kind}"), times[QUERIES * 99 / 100] as f64, 0);
            meter::record(&format!("{name}_{kind}_right"), 100.0 * right as f64 / QUERIES as f64, 0);
        }
    }

    /// Replays held-out documents as a decoder would. It accepts the drafted tokens that are right, and moves on by one more.
    fn replay(&self, name: &str, draft: impl Fn(&[u32]) -> Vec<u32>) {
        let (mut drafts, mut accepted, start) = (0, 0, Instant::now());
        for document in self.unseen.chunks(DOCUMENT).step_by(3) {
            let mut end = DRAFT_CONTEXT;
            while end < document.len() {
                let drafted = draft(&document[end - DRAFT_CONTEXT..end]);
                let right = drafted.iter().zip(&document[end..]).take_while(|(ours, next)| ours == next).count();
                (drafts, accepted, end) = (drafts + 1, accepted + right, end + right + 1);
            }
        }
        meter::record(name, start.elapsed().as_nanos() as f64 / f64::from(drafts), 0);
        meter::record(&format!("{name}_accepted"), accepted as f64 / f64::from(drafts), 0);
    }
}

/// A draft from one `guess` after the other.
fn draft_by_loop(context: &[u32], guess: impl Fn(&[u32]) -> Option<u32>) -> Vec<u32> {
    let mut tokens = context.to_vec();
    while let Some(next) = (tokens.len() < context.len() + DRAFT).then(|| guess(&tokens)).flatten() {
        tokens.push(next);
    }
    tokens.split_off(context.len())
}

pub fn run(contestant: &str, tokens: &[u32]) -> Result<()> {
    // Every sixteenth document is held out.
    let part = |held_out: bool| {
        let documents = tokens.chunks_exact(DOCUMENT).enumerate().filter(|(index, _)| (index % 16 == 7) == held_out);
        documents.flat_map(|(_, document)| document).copied().collect()
    };
    let work = Workload { stored: part(false), unseen: part(true) };
    match contestant {
        "Corpus" => corpus(&work),
        "TextIndex" => {
            let mut index = TextIndex::new();
            append(&work, |document| document.iter().for_each(|&token| index.push(token)));
        }
        "n-grams" => n_grams(&work),
        _ => bail!("there is no index of tokens called {contestant}"),
    }
    Ok(())
}

fn append(work: &Workload, add: impl FnMut(&[u32])) {
    meter::weigh(work.stored.len(), || {
        meter::time("append", work.stored.len(), || {
            work.stored.chunks(DOCUMENT).for_each(add);
            Some(0)
        });
    });
}

fn corpus(work: &Workload) {
    let (before, len, mut corpus) = (live_bytes(), work.stored.len(), Corpus::new());
    append(work, |document| {
        let handle = corpus.insert([]);
        document.iter().for_each(|&token| corpus.push(handle, token));
    });
    let guess = |context: &[u32]| corpus.predict(context, LIMIT).next().first().map(|(token, _)| **token);
    work.guess("predict", guess);
    work.replay("loop", |context| draft_by_loop(context, guess));
    work.replay("draft", |context| corpus.draft(context, DRAFT, LIMIT).symbols().iter().map(|&&token| token).collect());
    meter::time("repeats", len, || digest(corpus.repeats(50).map(|(_, range)| range.len() as u64)));
    meter::time("longest_shared", len, || Some(corpus.longest_shared(10).map_or(0, |(_, range)| range.len() as u64)));
    // An exact prediction after one token may visit a tenth of the corpus, so it is made once for each.
    let exact = |context: &[u32]| corpus.predict(context, usize::MAX).next().first().map(|(token, _)| **token);
    let known = std::cell::RefCell::new(HashMap::new());
    work.guess("exact", |context| {
        let matched = &context[context.len() - corpus.predict(context, 0).matched()..];
        *known.borrow_mut().entry(matched.to_vec()).or_insert_with(|| exact(matched))
    });
    meter::time("match_lengths", work.unseen.len(), || {
        digest(work.unseen.chunks(DOCUMENT).flat_map(|query| corpus.match_lengths(query)).map(|len| len as u64))
    });

    for matched in [1000, 10_000] {
        draft_in_match(&mut corpus, &work.unseen[..matched + DOCUMENT], matched);
    }

    // Every document in turn makes way for a new one.
    let mut evicting = 0;
    for _ in 0..len / DOCUMENT {
        let (oldest, start) = (corpus.documents().next(), Instant::now());
        let document = oldest.and_then(|oldest| corpus.remove(oldest));
        evicting += start.elapsed().as_nanos();
        corpus.insert(document.into_iter().flatten().rev());
    }
    meter::record("evict", evicting as f64 / len as f64, 0);
    meter::record("steady_bytes", (live_bytes() - before) as f64 / len as f64, 0);
}

/// Times `draft_next` for a second copy of `text`, once that has `matched` tokens.
fn draft_in_match(corpus: &mut Corpus<u32>, text: &[u32], matched: usize) {
    let [original, copy] = [text, &text[..matched]].map(|text| corpus.insert(text.iter().copied()));
    let mut time = Duration::ZERO;
    for &token in &text[matched..] {
        let start = Instant::now();
        drop(black_box(corpus.draft_next(copy, DRAFT, LIMIT)));
        time += start.elapsed();
        corpus.push(copy, token);
    }
    meter::record(&format!("next_{matched}"), time.as_nanos() as f64 / (text.len() - matched) as f64, 0);
    drop([original, copy].map(|document| corpus.remove(document)));
}

/// The usual drafter: the token that last followed each run of one to four.
fn n_grams(work: &Workload) {
    let key = |run: &[u32]| run.iter().fold(0, |key: u128, &token| key << 32 | u128::from(token + 1));
    let mut followers = HashMap::new();
    append(work, |document| {
        for (end, &token) in document.iter().enumerate() {
            (1..=end.min(4)).for_each(|len| _ = followers.insert(key(&document[end - len..end]), token));
        }
    });
    let guess = |context: &[u32]| {
        (1..=context.len().min(4)).rev().find_map(|len| followers.get(&key(&context[context.len() - len..])).copied())
    };
    work.guess("predict", guess);
    work.replay("n_grams", |context| draft_by_loop(context, guess));
}
