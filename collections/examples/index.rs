//! Indexes a text as it streams in, then finds patterns in it and sorts its suffixes.

#[path = "support/structure.rs"]
mod structure;
#[macro_use]
mod support;

use std::ffi::OsString;
use std::io::{self, Write};
use std::ops::Range;
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Instant;

use clap::Parser;
use dslcp::{ComparisonDriven, SuffixArray, TextIndex};
use encoding_rs::Encoding;
use indicatif::{ProgressBar, ProgressStyle};
use structure::{Structure, with_structure};
use support::text;

/// Indexes a text as it streams in, then counts and shows the matches of patterns.
#[derive(Parser)]
struct Arguments {
    /// The text, or - for standard input. Positions count its bytes, once it is turned into UTF-8.
    file: PathBuf,
    /// What to search for.
    patterns: Vec<OsString>,
    /// Also sort the suffixes, by inserting them into this structure.
    #[arg(short, long, value_enum)]
    sort: Option<Structure>,
    /// How many matches or suffixes to show.
    #[arg(short = 'n', long, default_value_t = 5)]
    show: usize,
    /// The file's encoding, such as windows-1252, unless it has a byte-order mark. The default is UTF-8.
    #[arg(short, long, value_parser = text::encoding)]
    encoding: Option<&'static Encoding>,
}

/// A part of the text, on one line.
fn excerpt(index: &TextIndex<u8>, range: Range<usize>) -> String {
    let bytes = Vec::from_iter(range.map_while(|position| index.get(position)).copied());
    // The range may cut a character at either end.
    String::from_utf8_lossy(&bytes).trim_matches(char::REPLACEMENT_CHARACTER).replace(char::is_control, " ")
}

fn sort<D: ComparisonDriven>(text: &[u8]) -> SuffixArray<u8> {
    SuffixArray::with::<D>(text)
}

fn run(arguments: &Arguments) -> io::Result<()> {
    let mut index = TextIndex::new();
    let mut out = io::stdout().lock();
    let start = Instant::now();
    let style = ProgressStyle::with_template("{spinner} indexed {bytes}, {bytes_per_sec}").map_err(io::Error::other)?;
    let progress = ProgressBar::no_length().with_style(style);
    io::copy(&mut text::open(&arguments.file, arguments.encoding)?, &mut progress.wrap_write(&mut index))?;
    progress.finish_and_clear();
    note!("indexed {} bytes in {:.2?}", index.len(), start.elapsed());
    if let Some(repeat) = index.longest_repeat() {
        writeln!(out, "longest repeat: {} bytes at {}", repeat.len(), repeat.start)?;
    }
    for pattern in &arguments.patterns {
        let bytes = pattern.as_encoded_bytes();
        text::warn_of_other_spellings(bytes, |other| index.contains(other));
        writeln!(out, "{}: {} matches", pattern.display(), index.count(bytes))?;
        let mut positions = Vec::from_iter(index.find_iter(bytes));
        positions.sort_unstable();
        for &position in positions.iter().take(arguments.show) {
            writeln!(
                out,
                "{position:10}  {}",
                excerpt(&index, position.saturating_sub(20)..position + bytes.len() + 20)
            )?;
        }
    }
    if let Some(structure) = arguments.sort {
        let text = Vec::from_iter((0..).map_while(|position| index.get(position)).copied());
        let start = Instant::now();
        let sorted = with_structure!(structure, sort(&text));
        note!("sorted the suffixes with {structure:?} in {:.2?}", start.elapsed());
        writeln!(out, "first suffixes:")?;
        for position in sorted.positions().iter().take(arguments.show).map(|&position| position as usize) {
            writeln!(out, "{position:10}  {}", excerpt(&index, position..position + 40))?;
        }
    }
    Ok(())
}

fn main() -> ExitCode {
    support::exit(run(&Arguments::parse()))
}
