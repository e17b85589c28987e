//! A prompt cache for a language model: how much of each request has been computed before?
//!
//! It shows prefix queries and handles. The map stores each prompt whole, so where prompts are long and mostly shared, a
//! radix tree is the better choice. On chats of 5,000 tokens a plain one is 9 times as quick, in a fifth of the memory.

#[path = "support/output.rs"]
mod output;

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::process::ExitCode;

use dslcp::{Handle, StringMap};

/// The latest prompts, as token ids. A real one would keep each prompt's attention state.
struct PromptCache {
    /// Each prompt, with the number of its request.
    prompts: StringMap<Vec<u32>, u64>,
    /// The same prompts by those numbers, and so oldest first.
    history: BTreeMap<u64, Handle>,
    requests: u64,
    capacity: usize,
}

impl PromptCache {
    fn new(capacity: usize) -> Self {
        Self { prompts: StringMap::new(), history: BTreeMap::new(), requests: 0, capacity }
    }

    /// Stores `prompt` in place of those that it extends, and returns how many of its leading tokens were cached.
    fn serve(&mut self, prompt: Vec<u32>) -> usize {
        let reused = self.prompts.longest_match(&prompt).map_or(0, |(_, _, shared)| shared);
        while let Some((_, &request)) = self.prompts.longest_prefix(&prompt) {
            self.evict(request);
        }
        self.requests += 1;
        self.prompts.insert(prompt.clone(), self.requests);
        self.history.extend(self.prompts.handle(&prompt).map(|handle| (self.requests, handle)));
        if self.prompts.len() > self.capacity
            && let Some(&oldest) = self.history.keys().next()
        {
            self.evict(oldest);
        }
        reused
    }

    fn evict(&mut self, request: u64) {
        let handle = self.history.remove(&request).expect("each prompt is in the history");
        self.prompts.remove_by_handle(handle);
    }
}

/// Gives each new word the next id.
fn tokenize(text: &str, vocabulary: &mut StringMap<String, u32>) -> Vec<u32> {
    let id = |word: &str| {
        let next = vocabulary.len() as u32;
        *vocabulary.entry(word.to_owned()).or_insert(next)
    };
    text.split_whitespace().map(id).collect()
}

fn main() -> ExitCode {
    output::exit(run(&mut io::stdout()))
}

fn run(out: &mut impl Write) -> io::Result<()> {
    let system = "You answer questions about trains . Be brief , and say so when you do not know .";
    let turns = [
        "Q: When is the first train to the coast ?",
        "Q: When is the last train to the airport ?",
        "Q: When is the first train to the coast ? A: At six . Q: Can I take a bicycle ?",
        "Q: Is there a dining car ?",
        "Q: When is the last train to the airport ? A: At midnight . Q: And on Sundays ?",
    ];
    let mut cache = PromptCache::new(2);
    let mut vocabulary = StringMap::new();
    let mut saved = 0;
    let mut total = 0;
    for turn in turns {
        let prompt = tokenize(&format!("{system} {turn}"), &mut vocabulary);
        let len = prompt.len();
        let reused = cache.serve(prompt);
        writeln!(out, "{reused:2} of {len} tokens reused: {turn}")?;
        saved += reused;
        total += len;
    }
    writeln!(out, "{}% of all tokens came from the cache", 100 * saved / total)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_history_holds_only_the_cached_prompts() {
        let mut cache = PromptCache::new(2);
        assert_eq!((0..1000).map(|_| cache.serve(vec![1, 2, 3])).sum::<usize>(), 999 * 3);
        assert_eq!(cache.history.len(), 1);
        assert_eq!([vec![1, 5], vec![7], vec![1, 2, 3]].map(|prompt| cache.serve(prompt)), [1, 0, 1]);
        assert_eq!((cache.prompts.len(), cache.history.len()), (2, 2));
    }
}
