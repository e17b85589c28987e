//! What one process measures: one contestant, on one corpus.

mod basic;
mod contestants;
mod corpus;
mod everyday;
mod grid;
mod interned;
mod json;
mod maps;
mod meter;
mod order;
mod specialties;
mod structures;
mod texts;

use anyhow::{Result, bail};

use crate::corpora::Corpora;

/// Mixes answers into one number, so that a wrong or misplaced one shows.
fn digest(answers: impl Iterator<Item = u64>) -> Option<u64> {
    Some(answers.fold(0, |digest: u64, answer| digest.wrapping_mul(31).wrapping_add(answer)))
}

/// Runs one contestant of a contest. A name that ends in `again` is a control.
pub fn run(corpora: &Corpora, [contest, contestant, corpus]: [&str; 3]) -> Result<()> {
    let contestant = contestant.trim_end_matches(" again");
    match contest {
        "maps" | "lookups" => maps::run(contestant, corpora.keys(corpus)?, corpus == "tokens", contest == "maps"),
        "everyday" => everyday::run(contestant, corpora, corpus.trim_start_matches("keys=").parse()?),
        "levels" => everyday::run_at_level(contestant, corpora, corpus),
        "grid" => grid::run(contestant, corpora, corpus.trim_start_matches("keys=").parse()?),
        "structures" => structures::run(contestant, corpora, corpus),
        "specialties" => specialties::run(contestant, corpora.keys(corpus)?),
        "sort" => maps::sort(contestant, corpora.keys(corpus)?),
        "json" => json::run(contestant),
        "lcp" => maps::lcp(contestant, &corpora.keys(corpus)?, if corpus == "prompts" { 2048 } else { 0 }),
        "online" => texts::build(contestant, &corpora.text(corpus)?),
        "latency" => texts::latency(contestant, &corpora.text(corpus)?),
        "whole" => texts::whole(contestant, &corpora.text(corpus)?),
        "insertion" => texts::sort_by_insertion(contestant, &corpora.text(corpus)?),
        "interned" => interned::run(contestant, corpora.keys(corpus)?),
        "corpus" => corpus::run(contestant, &corpora.tokens(corpus)?),
        "order" => order::run(contestant, corpus.trim_start_matches("entries=").parse()?),
        _ => bail!("there is no contest called {contest}"),
    }
}
