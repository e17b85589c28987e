//! Indexes your files as documents. Then it finds a pattern, continues a phrase, or shows what was copied.

#[macro_use]
#[path = "../support/mod.rs"]
mod support;
mod library;
mod selection;

use std::ffi::OsString;
use std::io::{self, Write};
use std::num::NonZero;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Duration;

use clap::Parser;
use dslcp::Corpus;
use encoding_rs::Encoding;
use indicatif::{ProgressBar, ProgressStyle};
use library::{Library, Lines, with_lf};
use selection::{Selection, read};
use support::text;

/// Indexes files as documents, and answers questions about them.
#[derive(Parser)]
struct Arguments {
    /// Files, folders, or - for standard input. They are read in this order, and a folder by name.
    #[arg(required = true)]
    paths: Vec<PathBuf>,
    /// Show where this occurs, as file:line.
    #[arg(short, long, value_name = "PATTERN", allow_hyphen_values = true)]
    find: Vec<OsString>,
    /// Go on from this phrase, as the files most often do.
    #[arg(short, long = "continue", value_name = "PHRASE", allow_hyphen_values = true)]
    continued: Vec<OsString>,
    /// Show the passages of at least so many bytes that copy an earlier one, longest first.
    #[arg(short, long, value_name = "LENGTH")]
    repeats: Option<NonZero<usize>>,
    /// Show the passages of this file that are in the others.
    #[arg(short, long, value_name = "FILE")]
    seen: Vec<PathBuf>,
    /// The fewest bytes in such a passage.
    #[arg(short, long, default_value_t = 50)]
    min_len: usize,
    /// The most bytes of text to index. A file that does not fit is left out. Each byte takes about 35 of memory.
    #[arg(short, long, default_value_t = 30_000_000, value_parser = clap::value_parser!(u32).range(..=Corpus::<u8>::MAX_LEN as i64))]
    budget: u32,
    /// How many matches, passages or files that were left out to show.
    #[arg(short = 'n', long, default_value_t = 20)]
    show: usize,
    /// The files' encoding, such as windows-1252, unless they have a byte-order mark. The default is UTF-8.
    #[arg(short, long, value_parser = text::encoding)]
    encoding: Option<&'static Encoding>,
}

/// Says what will be indexed and what will not.
fn announce(selection: &Selection, arguments: &Arguments) {
    let Selection { files, len, over_budget, skipped } = selection;
    for path in over_budget.iter().take(arguments.show) {
        note!("left out: {} does not fit in --budget {}", path.display(), arguments.budget);
    }
    if over_budget.len() > arguments.show {
        note!("left out: {} more files", over_budget.len() - arguments.show);
    }
    note!(
        "indexing {} files of {len} bytes in all; {} over the budget, {skipped} skipped",
        files.len(),
        over_budget.len()
    );
}

fn index(selection: Selection) -> io::Result<Library> {
    if selection.files.is_empty() {
        return Err(io::Error::other("no file was indexed"));
    }
    let style = ProgressStyle::with_template("{spinner} sorting the suffixes, {elapsed}").map_err(io::Error::other)?;
    let progress = ProgressBar::no_length().with_style(style);
    progress.enable_steady_tick(Duration::from_millis(100));
    let library = Library::of(selection.files);
    progress.finish_and_clear();
    Ok(library)
}

/// Some text on one line. It may have been cut inside a character at either end.
fn excerpt(text: &[u8]) -> String {
    let text = String::from_utf8_lossy(&text[..text.len().min(120)]);
    text.trim_matches(char::REPLACEMENT_CHARACTER).replace(char::is_control, " ")
}

/// Answers the questions, and says beside each answer whether files were left out.
struct Answers<'a> {
    library: Library,
    caveat: String,
    arguments: &'a Arguments,
}

impl Answers<'_> {
    fn find(&self, pattern: &OsString, out: &mut impl Write) -> io::Result<()> {
        let count = self.library.corpus.count(pattern.as_encoded_bytes());
        writeln!(out, "{}: {count} matches{}", pattern.display(), self.caveat)?;
        let mut found = Vec::from_iter(self.library.find(pattern.as_encoded_bytes()).take(self.arguments.show));
        found.sort();
        found.iter().try_for_each(|(location, line)| writeln!(out, "{location}: {}", excerpt(line).trim()))
    }

    fn continue_from(&self, phrase: &OsString, out: &mut impl Write) -> io::Result<()> {
        let continuation = excerpt(&self.library.continuation(phrase.as_encoded_bytes(), 80));
        writeln!(out, "{}{continuation}{}", phrase.display(), self.caveat)
    }

    fn duplicates(&self, min_len: usize, out: &mut impl Write) -> io::Result<()> {
        let duplicates = self.library.duplicates(min_len);
        writeln!(out, "{} duplicates of at least {min_len} bytes{}", duplicates.len(), self.caveat)?;
        for duplicate in duplicates.iter().take(self.arguments.show) {
            let [copy, source] = self.library.locations(duplicate);
            let range = &duplicate.range;
            let start = self.library.bytes(duplicate.document, range.start..range.end.min(range.start + 120));
            writeln!(out, "{copy}: {} bytes, as in {source}: {}", range.len(), excerpt(&start).trim())?;
        }
        Ok(())
    }

    fn seen(&self, path: &Path, out: &mut impl Write) -> io::Result<()> {
        let text = with_lf(&read(path, self.arguments.encoding, u64::MAX)?);
        let lines = Lines::of(&text);
        let passages = self.library.seen(&text, self.arguments.min_len);
        writeln!(out, "{}: {} passages were seen before{}", path.display(), passages.len(), self.caveat)?;
        for range in passages.into_iter().take(self.arguments.show) {
            let line = lines.number(range.start);
            let passage = &text[range];
            let (source, _) = self.library.find(passage).next().expect("the passage was seen");
            writeln!(out, "{}:{line}: {} bytes, as in {source}: {}", path.display(), passage.len(), excerpt(passage))?;
        }
        Ok(())
    }
}

fn run(arguments: &Arguments) -> io::Result<()> {
    let selection = Selection::read(&arguments.paths, arguments.encoding, arguments.budget as usize);
    announce(&selection, arguments);
    let answers = Answers { caveat: selection.caveat(), library: index(selection)?, arguments };
    for query in arguments.find.iter().chain(&arguments.continued) {
        text::warn_of_other_spellings(query.as_encoded_bytes(), |other| answers.library.corpus.contains(other));
    }
    let out = &mut io::stdout().lock();
    arguments.find.iter().try_for_each(|pattern| answers.find(pattern, out))?;
    arguments.continued.iter().try_for_each(|phrase| answers.continue_from(phrase, out))?;
    if let Some(min_len) = arguments.repeats {
        answers.duplicates(min_len.get(), out)?;
    }
    arguments.seen.iter().try_for_each(|path| answers.seen(path, out))
}

fn main() -> ExitCode {
    support::exit(run(&Arguments::parse()))
}
