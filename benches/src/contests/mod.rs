//! What one process measures: one contestant, on one corpus.

mod basic;
mod contestants;
mod corpus;
mod everyday;
mod grid;
mod interned;
mod json;
mod maps;
mod order;
mod specialties;
mod structures;
mod texts;

use std::time::Instant;

use anyhow::{Result, bail};

use crate::allocator::live_bytes;
use crate::corpora::Corpora;

/// Takes the measurements, and prints each as a line: its name, its value, and the answer that the
/// measured work gave. All contestants must give the same answers.
pub struct Meter;

impl Meter {
    fn record(&self, metric: &str, value: f64, answer: u64) {
        println!("{metric} {value} {answer}");
    }

    /// Records the nanoseconds for each of the `count` operations in `work`, unless it has no answer.
    fn time(&self, metric: &str, count: usize, work: impl FnOnce() -> Option<u64>) {
        let start = Instant::now();
        if let Some(answer) = std::hint::black_box(work()) {
            self.record(metric, start.elapsed().as_nanos() as f64 / count as f64, answer);
        }
    }

    /// Records the bytes that `make` leaves allocated for each of `count` items.
    fn weigh<T>(&self, count: usize, make: impl FnOnce() -> T) -> T {
        let before = live_bytes();
        let made = make();
        self.record("bytes", (live_bytes() as f64 - before as f64) / count as f64, 0);
        made
    }
}

/// Mixes answers into one number, so that a wrong or misplaced one shows.
fn digest(answers: impl Iterator<Item = u64>) -> Option<u64> {
    Some(answers.fold(0, |digest: u64, answer| digest.wrapping_mul(31).wrapping_add(answer)))
}

/// Runs one contestant of a contest. A name that ends in `again` is a control.
pub fn run(meter: &Meter, corpora: &Corpora, [contest, contestant, corpus]: [&str; 3]) -> Result<()> {
    let contestant = contestant.trim_end_matches(" again");
    match contest {
        "maps" | "lookups" => {
            maps::run(meter, contestant, corpora.keys(corpus)?, corpus == "tokens", contest == "maps")
        }
        "everyday" => everyday::run(meter, contestant, corpora, corpus.trim_start_matches("keys=").parse()?),
        "grid" => grid::run(meter, contestant, corpora, corpus.trim_start_matches("keys=").parse()?),
        "structures" => structures::run(meter, contestant, corpora, corpus),
        "specialties" => specialties::run(meter, contestant, corpora.keys(corpus)?),
        "sort" => maps::sort(meter, contestant, corpora.keys(corpus)?),
        "json" => json::run(meter, contestant),
        "lcp" => maps::lcp(meter, contestant, &corpora.keys(corpus)?, if corpus == "prompts" { 2048 } else { 0 }),
        "online" => texts::build(meter, contestant, &corpora.text(corpus)?),
        "latency" => texts::latency(meter, contestant, &corpora.text(corpus)?),
        "whole" => texts::whole(meter, contestant, &corpora.text(corpus)?),
        "insertion" => texts::sort_by_insertion(meter, contestant, &corpora.text(corpus)?),
        "interned" => interned::run(meter, contestant, corpora.keys(corpus)?),
        "corpus" => corpus::run(meter, contestant, &corpora.tokens(corpus)?),
        "order" => order::run(meter, contestant, corpus.trim_start_matches("entries=").parse()?),
        _ => bail!("there is no contest called {contest}"),
    }
}
