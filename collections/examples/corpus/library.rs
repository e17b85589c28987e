//! Files as the documents of a corpus.

use std::cmp::Reverse;
use std::collections::HashMap;
use std::fmt::{self, Display};
use std::ops::Range;
use std::path::{Path, PathBuf};

use dslcp::{Corpus, Duplicate, Handle};

/// A prediction looks at this many occurrences.
const SAMPLE: usize = 64;

/// The text with each CR LF or CR as LF, so that a copy matches whatever system saved it.
pub fn with_lf(text: &[u8]) -> Vec<u8> {
    let kept = (0..text.len()).filter(|&at| !text[at..].starts_with(b"\r\n"));
    kept.map(|at| if text[at] == b'\r' { b'\n' } else { text[at] }).collect()
}

/// The positions at which the lines of a text start.
pub struct Lines(Vec<usize>);

impl Lines {
    pub fn of(text: &[u8]) -> Self {
        Self((0..=text.len()).filter(|&at| at == 0 || text[at - 1] == b'\n').collect())
    }

    /// The line of a position, counted from 1.
    pub fn number(&self, position: usize) -> usize {
        self.0.partition_point(|&start| start <= position)
    }
}

/// Some lines of an indexed file. They are shown as `file:line`, or as `file:first-last`.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Location<'a> {
    path: &'a Path,
    first_line: usize,
    last_line: usize,
}

impl Display for Location<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.path.display(), self.first_line)?;
        if self.last_line > self.first_line { write!(f, "-{}", self.last_line) } else { Ok(()) }
    }
}

/// A file whose lines end in LF.
pub struct File {
    pub path: PathBuf,
    pub text: Vec<u8>,
}

struct IndexedFile {
    path: PathBuf,
    lines: Lines,
}

pub struct Library {
    pub corpus: Corpus<u8>,
    files: HashMap<Handle, IndexedFile>,
}

impl Library {
    /// Indexes all `files` in bulk. The first is the oldest.
    pub fn of(files: Vec<File>) -> Self {
        let describe = |file: &File| IndexedFile { path: file.path.clone(), lines: Lines::of(&file.text) };
        let indexed = Vec::from_iter(files.iter().map(describe));
        let corpus = Corpus::from_iter(files.into_iter().map(|file| file.text));
        let files = corpus.documents().zip(indexed).collect();
        Self { corpus, files }
    }

    /// Where `pattern` occurs, in no order, each with the rest of its line.
    pub fn find(&self, pattern: &[u8]) -> impl Iterator<Item = (Location<'_>, Vec<u8>)> {
        self.corpus.find_iter(pattern).map(|(document, position)| {
            let location = self.location(document, position..position + 1);
            let line_start = self.files[&document].lines.0[location.first_line - 1];
            // A line may be a whole minified file.
            let around = self.bytes(document, line_start.max(position.saturating_sub(40))..position + 80);
            (location, around.into_iter().take_while(|&byte| byte != b'\n').collect())
        })
    }

    /// The likeliest next `len` bytes after `phrase`. It stops where the files that it follows end.
    pub fn continuation(&self, phrase: &[u8], len: usize) -> Vec<u8> {
        self.corpus.draft(phrase, len, SAMPLE).symbols().iter().map(|&&byte| byte).collect()
    }

    /// The passages of at least `min_len` bytes that copy an earlier one, longest first.
    pub fn duplicates(&self, min_len: usize) -> Vec<Duplicate> {
        let mut duplicates = Vec::from_iter(self.corpus.duplicates(min_len));
        duplicates.sort_by_key(|duplicate| Reverse(duplicate.range.len()));
        duplicates
    }

    /// The lines of a duplicate, and those that it copies.
    pub fn locations(&self, duplicate: &Duplicate) -> [Location<'_>; 2] {
        let Duplicate { document, range, source, source_start, .. } = duplicate;
        [self.location(*document, range.clone()), self.location(*source, *source_start..source_start + range.len())]
    }

    /// The lines of a `passage`, which is not empty.
    fn location(&self, document: Handle, passage: Range<usize>) -> Location<'_> {
        let IndexedFile { path, lines } = &self.files[&document];
        // Copied lines mostly match from the end of the line before them, which is no part of the copy.
        let starts_at_line_end = passage.len() > 1 && self.corpus.get(document, passage.start) == Some(&b'\n');
        let first_line = lines.number(passage.start + usize::from(starts_at_line_end));
        Location { path, first_line, last_line: lines.number(passage.end - 1) }
    }

    /// The bytes of a document in `range`, as far as it has any.
    pub fn bytes(&self, document: Handle, range: Range<usize>) -> Vec<u8> {
        range.map_while(|position| self.corpus.get(document, position)).copied().collect()
    }

    /// The passages of `text` that are in some file, have at least `min_len` bytes, and cannot be made longer.
    pub fn seen(&self, text: &[u8], min_len: usize) -> Vec<Range<usize>> {
        let mut matches = self.corpus.match_lengths(text).zip(1..).map(|(len, end)| end - len..end).peekable();
        let longest = std::iter::from_fn(|| {
            let mut passage = matches.next()?;
            while let Some(longer) = matches.next_if(|next| next.start == passage.start) {
                passage = longer;
            }
            Some(passage)
        });
        longest.filter(|passage| passage.len() >= min_len.max(1)).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn library(files: &[(&str, &str)]) -> Library {
        Library::of(
            files.iter().map(|(name, text)| File { path: name.into(), text: with_lf(text.as_bytes()) }).collect(),
        )
    }

    fn found(library: &Library, pattern: &str) -> Vec<String> {
        let show = |(at, line): (Location, Vec<u8>)| format!("{at} {}", line.escape_ascii());
        let mut found = Vec::from_iter(library.find(pattern.as_bytes()).map(show));
        found.sort();
        found
    }

    #[test]
    fn lines_end_in_any_way() {
        let library = library(&[("lf", "a\n\nb x\n"), ("crlf", "a\r\n\r\nb x\r\n"), ("cr", "a\r\rb x")]);
        assert_eq!(found(&library, "x"), ["cr:3 b x", "crlf:3 b x", "lf:3 b x"]);
        assert_eq!(found(&library, "a\n\nb"), ["cr:1 a", "crlf:1 a", "lf:1 a"]);
    }

    #[test]
    fn each_duplicate_comes_once_and_the_longest_first() {
        let library = library(&[("a", "xyz\n"), ("b", "#\n12\n345\n"), ("c", "xyz\n12\n345\n")]);
        let show = |duplicate: Duplicate| {
            let [copy, source] = library.locations(&duplicate);
            format!("{copy} {source}")
        };
        assert_eq!(Vec::from_iter(library.duplicates(3).into_iter().map(show)), ["c:2-3 b:2-3", "c:1 a:1"]);
    }

    #[test]
    fn continues_a_phrase_and_finds_copies() {
        let library = library(&[("a", "to be or not"), ("b", "that is it.")]);
        assert_eq!(library.continuation(b"so that", 20), b" is it.");
        assert_eq!(library.continuation(b"be or", 20), b" not");
        assert_eq!(library.seen(b"#be or#that#is", 4), [1..6, 7..11]);
    }
}
