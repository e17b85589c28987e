//! The contest of indexes of tokens.

use std::collections::HashMap;
use std::hint::black_box;
use std::time::Instant;

use anyhow::{Result, bail};
use dslcp::{Corpus, TextIndex};
use fastrand::Rng;

use super::{Meter, digest};

const DOCUMENT: usize = 500;
const CONTEXT: usize = 64;
const LIMIT: usize = 64;
const QUERIES: usize = 20_000;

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
    fn guess(&self, meter: &Meter, name: &str, guess: impl Fn(&[u32]) -> Option<u32>) {
        for (kind, len) in [("long", CONTEXT), ("short", 1)] {
            let (mut times, mut right) = (Vec::with_capacity(QUERIES), 0);
            for (context, next) in self.contexts(len) {
                let start = Instant::now();
                right += usize::from(black_box(guess(context)) == Some(next));
                times.push(start.elapsed().as_nanos());
            }
            times.sort_unstable();
            meter.record(&format!("{name}_{kind}"), times[QUERIES * 99 / 100] as f64, 0);
            meter.record(&format!("{name}_{kind}_right"), 100.0 * right as f64 / QUERIES as f64, 0);
        }
    }
}

pub fn run(meter: &Meter, contestant: &str, tokens: &[u32]) -> Result<()> {
    // Every sixteenth document is held out.
    let part = |held_out: bool| {
        let documents = tokens.chunks_exact(DOCUMENT).enumerate().filter(|(index, _)| (index % 16 == 7) == held_out);
        documents.flat_map(|(_, document)| document).copied().collect()
    };
    let work = Workload { stored: part(false), unseen: part(true) };
    match contestant {
        "Corpus" => corpus(meter, &work),
        "TextIndex" => {
            let mut index = TextIndex::new();
            append(meter, &work, |document| document.iter().for_each(|&token| index.push(token)));
        }
        "n-grams" => n_grams(meter, &work),
        _ => bail!("there is no index of tokens called {contestant}"),
    }
    Ok(())
}

fn append(meter: &Meter, work: &Workload, add: impl FnMut(&[u32])) {
    meter.weigh(work.stored.len(), || {
        meter.time("append", work.stored.len(), || {
            work.stored.chunks(DOCUMENT).for_each(add);
            Some(0)
        });
    });
}

fn corpus(meter: &Meter, work: &Workload) {
    let (before, len, mut corpus) = ((meter.live_bytes)(), work.stored.len(), Corpus::new());
    append(meter, work, |document| {
        let handle = corpus.insert([]);
        document.iter().for_each(|&token| corpus.push(handle, token));
    });
    work.guess(meter, "predict", |context| corpus.predict(context, LIMIT).next().first().map(|(token, _)| **token));
    // An exact prediction after one token may visit a tenth of the corpus, so it is made once for each.
    let exact = |context: &[u32]| corpus.predict(context, usize::MAX).next().first().map(|(token, _)| **token);
    let known = std::cell::RefCell::new(HashMap::new());
    work.guess(meter, "exact", |context| {
        let matched = &context[context.len() - corpus.predict(context, 0).matched()..];
        *known.borrow_mut().entry(matched.to_vec()).or_insert_with(|| exact(matched))
    });
    meter.time("match_lengths", work.unseen.len(), || {
        digest(work.unseen.chunks(DOCUMENT).flat_map(|query| corpus.match_lengths(query)).map(|len| len as u64))
    });

    // Every document in turn makes way for a new one.
    let mut evicting = 0;
    for _ in 0..len / DOCUMENT {
        let (oldest, start) = (corpus.documents().next(), Instant::now());
        let document = oldest.and_then(|oldest| corpus.remove(oldest));
        evicting += start.elapsed().as_nanos();
        corpus.insert(document.into_iter().flatten().rev());
    }
    meter.record("evict", evicting as f64 / len as f64, 0);
    meter.record("steady_bytes", ((meter.live_bytes)() - before) as f64 / len as f64, 0);
}

/// The usual drafter: the token that last followed each run of one to four.
fn n_grams(meter: &Meter, work: &Workload) {
    let key = |run: &[u32]| run.iter().fold(0, |key: u128, &token| key << 32 | u128::from(token + 1));
    let mut followers = HashMap::new();
    append(meter, work, |document| {
        for (end, &token) in document.iter().enumerate() {
            (1..=end.min(4)).for_each(|len| _ = followers.insert(key(&document[end - len..end]), token));
        }
    });
    work.guess(meter, "predict", |context| {
        (1..=context.len().min(4)).rev().find_map(|len| followers.get(&key(&context[context.len() - len..])).copied())
    });
}
