//! Files as the documents of a corpus, within a budget.

use std::cmp::Reverse;
use std::collections::HashMap;
use std::fmt::{self, Display};
use std::ops::Range;
use std::path::{Path, PathBuf};

use dslcp::{Corpus, Handle};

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

/// A position in an indexed file. It is shown as `file:line`.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Location<'a> {
    path: &'a Path,
    line: usize,
}

impl Display for Location<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.path.display(), self.line)
    }
}

pub struct Library {
    pub corpus: Corpus<u8>,
    files: HashMap<Handle, (PathBuf, Lines)>,
    /// The most bytes of text that it keeps.
    budget: usize,
    pub evicted: usize,
}

impl Library {
    pub fn new(budget: usize) -> Self {
        Self { corpus: Corpus::new(), files: HashMap::new(), budget, evicted: 0 }
    }

    /// Adds a text that fits the budget, and evicts the oldest to make room. Calls `progress` after each byte.
    pub fn add(&mut self, path: &Path, text: &[u8], mut progress: impl FnMut()) {
        let text = &with_lf(text);
        while self.corpus.total_len() + text.len() > self.budget {
            let oldest = self.corpus.documents().next().expect("the text fits the budget");
            self.corpus.remove(oldest);
            self.files.remove(&oldest);
            self.evicted += 1;
        }
        let document = self.corpus.insert(text.iter().copied().inspect(|_| progress()));
        self.files.insert(document, (path.to_owned(), Lines::of(text)));
    }

    /// Where `pattern` occurs, in no order, each with the rest of its line.
    pub fn find(&self, pattern: &[u8]) -> impl Iterator<Item = (Location<'_>, Vec<u8>)> {
        self.corpus.find_iter(pattern).map(|(document, position)| {
            let location = self.location(document, position);
            // A line may be a whole minified file.
            let start = self.files[&document].1.0[location.line - 1].max(position.saturating_sub(40));
            (
                location,
                self.bytes(document, start..position + 80).into_iter().take_while(|&byte| byte != b'\n').collect(),
            )
        })
    }

    /// The likeliest next `len` bytes after `phrase`. It stops where the files that it follows end.
    pub fn continuation(&self, phrase: &[u8], len: usize) -> Vec<u8> {
        self.corpus.draft(phrase, len, SAMPLE).symbols().iter().map(|&&byte| byte).collect()
    }

    /// What is covered by passages of `min_len` bytes that the files have more than once, longest first.
    pub fn repeats(&self, min_len: usize) -> Vec<(Handle, Range<usize>)> {
        let mut repeats = Vec::from_iter(self.corpus.repeats(min_len));
        repeats.sort_by_key(|(_, range)| Reverse(range.len()));
        repeats
    }

    /// Another place that has the `len` bytes from `start` on in a document.
    pub fn other_copy(&self, document: Handle, start: usize, len: usize) -> Option<Location<'_>> {
        let passage = self.bytes(document, start..start + len);
        let (document, position) = self.corpus.find_iter(passage).find(|&found| found != (document, start))?;
        Some(self.location(document, position))
    }

    pub fn location(&self, document: Handle, position: usize) -> Location<'_> {
        let (path, lines) = &self.files[&document];
        Location { path, line: lines.number(position) }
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

    fn library(budget: usize, files: &[(&str, &str)]) -> Library {
        let mut library = Library::new(budget);
        files.iter().for_each(|(name, text)| library.add(Path::new(name), text.as_bytes(), || ()));
        library
    }

    fn found(library: &Library, pattern: &str) -> Vec<String> {
        let show = |(at, line): (Location, Vec<u8>)| format!("{at} {}", line.escape_ascii());
        let mut found = Vec::from_iter(library.find(pattern.as_bytes()).map(show));
        found.sort();
        found
    }

    #[test]
    fn lines_end_in_any_way() {
        let library = library(100, &[("lf", "a\n\nb x\n"), ("crlf", "a\r\n\r\nb x\r\n"), ("cr", "a\r\rb x")]);
        assert_eq!(found(&library, "x"), ["cr:3 b x", "crlf:3 b x", "lf:3 b x"]);
        assert_eq!(found(&library, "a\n\nb"), ["cr:1 a", "crlf:1 a", "lf:1 a"]);
    }

    #[test]
    fn the_oldest_files_make_room() {
        let library = library(8, &[("a", "x123"), ("b", "x45"), ("c", "x"), ("d", "x6")]);
        assert_eq!(found(&library, "x"), ["b:1 x45", "c:1 x", "d:1 x6"]);
        assert_eq!(library.evicted, 1);
    }

    #[test]
    fn repeats_come_longest_first() {
        let library = library(100, &[("a", "xyz\n12345"), ("b", "#\n#12345-xyz")]);
        let show = |(document, range): (Handle, Range<usize>)| {
            format!(
                "{} {}",
                library.location(document, range.start),
                library.other_copy(document, range.start, 3).unwrap()
            )
        };
        assert!(library.repeats(3).into_iter().map(show).eq(["a:2 b:2", "b:2 a:2", "a:1 b:2", "b:2 a:1"]));
    }

    #[test]
    fn continues_a_phrase_and_finds_copies() {
        let library = library(100, &[("a", "to be or not"), ("b", "that is it.")]);
        assert_eq!(library.continuation(b"so that", 20), b" is it.");
        assert_eq!(library.continuation(b"be or", 20), b" not");
        assert_eq!(library.seen(b"#be or#that#is", 4), [1..6, 7..11]);
    }
}
