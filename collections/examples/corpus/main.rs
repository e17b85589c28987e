//! Indexes your files as documents. Then it finds a pattern, continues a phrase, or shows what repeats.

mod library;
#[macro_use]
#[path = "../support/mod.rs"]
mod support;

use std::ffi::OsString;
use std::io::{self, Read, Write};
use std::num::NonZero;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::Parser;
use dslcp::Corpus;
use encoding_rs::Encoding;
use indicatif::{ProgressBar, ProgressStyle};
use library::{Library, Lines, with_lf};
use support::text;
use walkdir::WalkDir;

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
    /// Show the passages of at least so many bytes that the files have more than once, longest first.
    #[arg(short, long, value_name = "LENGTH")]
    repeats: Option<NonZero<usize>>,
    /// Show the passages of this file that are in the others.
    #[arg(short, long, value_name = "FILE")]
    seen: Vec<PathBuf>,
    /// The fewest bytes in such a passage.
    #[arg(short, long, default_value_t = 50)]
    min_len: usize,
    /// The most bytes of text to keep. The files read first make room. Each byte takes about 30 of memory.
    #[arg(short, long, default_value_t = 30_000_000, value_parser = clap::value_parser!(u32).range(..=Corpus::<u8>::MAX_LEN as i64))]
    budget: u32,
    /// How many matches or passages to show.
    #[arg(short = 'n', long, default_value_t = 20)]
    show: usize,
    /// The files' encoding, such as windows-1252, unless they have a byte-order mark. The default is UTF-8.
    #[arg(short, long, value_parser = text::encoding)]
    encoding: Option<&'static Encoding>,
}

/// The text of a file as UTF-8, up to `limit` bytes.
fn read(path: &Path, encoding: Option<&'static Encoding>, limit: u64) -> io::Result<Vec<u8>> {
    let (mut file, mut text) = (text::open(path, encoding)?.take(limit), Vec::new());
    file.read_to_end(&mut text)
        .map_err(|error| io::Error::other(format!("cannot read {}: {error}", path.display())))?;
    Ok(text)
}

/// The files in a folder, or else `path` itself. Within a folder hidden names are passed over, and whatever is neither
/// a folder nor leads to a file is an error.
fn files(path: &Path) -> Vec<io::Result<PathBuf>> {
    if !path.is_dir() {
        return vec![Ok(path.to_owned())];
    }
    let walk = WalkDir::new(path).min_depth(1).sort_by_file_name().into_iter();
    walk.filter_entry(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."))
        .filter(|entry| !entry.as_ref().is_ok_and(|entry| entry.file_type().is_dir()))
        .map(|entry| match entry?.into_path() {
            path if path.is_file() => Ok(path),
            path => Err(io::Error::other(format!("{} is not a file, nor a link to one", path.display()))),
        })
        .collect()
}

fn index(arguments: &Arguments) -> io::Result<Library> {
    let (budget, mut skipped) = (arguments.budget as usize, 0);
    let (mut library, files) =
        (Library::new(budget), Vec::from_iter(arguments.paths.iter().flat_map(|path| files(path))));
    let style =
        ProgressStyle::with_template("{spinner} file {msg}, {bytes}, {bytes_per_sec}").map_err(io::Error::other)?;
    let (progress, count) = (ProgressBar::no_length().with_style(style), files.len());
    for (number, path) in (1..).zip(files) {
        progress.set_message(format!("{number} of {count}"));
        let text =
            path.and_then(|path| match progress.suspend(|| read(&path, arguments.encoding, budget as u64 + 1))? {
                text if text.len() <= budget => Ok((path, text)),
                _ => Err(io::Error::other(format!("{} is larger than --budget {budget}", path.display()))),
            });
        match text {
            Ok((path, text)) => library.add(&path, &text, || progress.inc(1)),
            Err(error) => {
                progress.suspend(|| note!("skipped: {error}"));
                skipped += 1;
            }
        }
    }
    progress.finish_and_clear();
    let (corpus, evicted) = (&library.corpus, library.evicted);
    note!("{} files of {} bytes in all; {evicted} evicted, {skipped} skipped", corpus.len(), corpus.total_len());
    if corpus.is_empty() { Err(io::Error::other("no file was indexed")) } else { Ok(library) }
}

/// Some text on one line. It may have been cut inside a character at either end.
fn excerpt(text: &[u8]) -> String {
    let text = String::from_utf8_lossy(&text[..text.len().min(120)]);
    text.trim_matches(char::REPLACEMENT_CHARACTER).replace(char::is_control, " ")
}

fn show_seen(library: &Library, path: &Path, arguments: &Arguments) -> io::Result<()> {
    let (text, mut out) = (with_lf(&read(path, arguments.encoding, u64::MAX)?), io::stdout().lock());
    let (lines, passages) = (Lines::of(&text), library.seen(&text, arguments.min_len));
    writeln!(out, "{}: {} passages were seen before", path.display(), passages.len())?;
    for passage in passages.into_iter().take(arguments.show) {
        let (line, passage) = (lines.number(passage.start), &text[passage]);
        let (source, _) = library.find(passage).next().expect("the passage was seen");
        writeln!(out, "{}:{line}: {} bytes, as in {source}: {}", path.display(), passage.len(), excerpt(passage))?;
    }
    Ok(())
}

fn show_repeats(library: &Library, min_len: usize, show: usize) -> io::Result<()> {
    let (repeats, mut out) = (library.repeats(min_len), io::stdout().lock());
    writeln!(out, "{} passages of at least {min_len} bytes repeat", repeats.len())?;
    for (document, Range { start, end }) in repeats.into_iter().take(show) {
        let (location, text) =
            (library.location(document, start), library.bytes(document, start..end.min(start + 120)));
        let copy = library.other_copy(document, start, min_len).expect("the passage repeats");
        writeln!(out, "{location}: {} bytes, starting as in {copy}: {}", end - start, excerpt(&text).trim())?;
    }
    Ok(())
}

fn run(arguments: &Arguments) -> io::Result<()> {
    let (library, mut out) = (index(arguments)?, io::stdout());
    for query in arguments.find.iter().chain(&arguments.continued) {
        text::warn_of_other_spellings(query.as_encoded_bytes(), |other| library.corpus.contains(other));
    }
    for pattern in &arguments.find {
        writeln!(out, "{}: {} matches", pattern.display(), library.corpus.count(pattern.as_encoded_bytes()))?;
        let mut found = Vec::from_iter(library.find(pattern.as_encoded_bytes()).take(arguments.show));
        found.sort();
        found.iter().try_for_each(|(location, line)| writeln!(out, "{location}: {}", excerpt(line).trim()))?;
    }
    for phrase in &arguments.continued {
        writeln!(out, "{}{}", phrase.display(), excerpt(&library.continuation(phrase.as_encoded_bytes(), 80)))?;
    }
    if let Some(min_len) = arguments.repeats {
        show_repeats(&library, min_len.get(), arguments.show)?;
    }
    arguments.seen.iter().try_for_each(|path| show_seen(&library, path, arguments))
}

fn main() -> ExitCode {
    support::exit(run(&Arguments::parse()))
}
