//! A prompt cache for a language model: how much of each request has been computed before?

#[path = "support/output.rs"]
mod output;

use std::collections::VecDeque;
use std::io::{self, Write};
use std::process::ExitCode;

use dslcp::{Handle, StringMap, StringSet};

/// The latest prompts, as token ids. A real one would keep each prompt's attention state.
struct PromptCache {
    prompts: StringSet<Vec<u32>>,
    /// Oldest first. Some may be stale, since a prompt replaces those that it extends.
    history: VecDeque<Handle>,
    capacity: usize,
}

impl PromptCache {
    /// Stores `prompt`, and returns how many of its leading tokens were cached.
    fn serve(&mut self, prompt: Vec<u32>) -> usize {
        let reused = self.prompts.longest_match(&prompt).map_or(0, |(_, shared)| shared);
        while let Some(covered) = self.prompts.longest_prefix(&prompt).and_then(|stem| self.prompts.handle(stem)) {
            self.prompts.remove_by_handle(covered);
        }
        self.prompts.insert(prompt.clone());
        self.history.extend(self.prompts.handle(&prompt));
        while self.prompts.len() > self.capacity
            && let Some(oldest) = self.history.pop_front()
        {
            self.prompts.remove_by_handle(oldest);
        }
        reused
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
    let mut cache = PromptCache { prompts: StringSet::new(), history: VecDeque::new(), capacity: 2 };
    let (mut vocabulary, mut saved, mut total) = (StringMap::new(), 0, 0);
    for turn in turns {
        let prompt = tokenize(&format!("{system} {turn}"), &mut vocabulary);
        let (len, reused) = (prompt.len(), cache.serve(prompt));
        writeln!(out, "{reused:2} of {len} tokens reused: {turn}")?;
        (saved, total) = (saved + reused, total + len);
    }
    writeln!(out, "{}% of all tokens came from the cache", 100 * saved / total)
}
