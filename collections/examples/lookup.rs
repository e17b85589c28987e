//! Loads a file of keys into a map, times it beside `BTreeMap`, and answers queries.

#[path = "support/structure.rs"]
mod structure;
#[macro_use]
mod support;

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::io::{self, BufRead, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};
use std::time::Instant;

use clap::Parser;
use dslcp::{ComparisonDriven, Map};
use encoding_rs::Encoding;
use indicatif::ProgressIterator;
use structure::{Structure, with_structure};
use support::text;

/// Loads keys into a map, times it beside BTreeMap, and answers queries.
#[derive(Parser)]
struct Arguments {
    /// A file with one key a line. Without it, the keys are the paths in your Rust toolchain.
    file: Option<PathBuf>,
    /// Keys to look up. Without any, they are read from standard input unless that is a terminal.
    queries: Vec<OsString>,
    /// What the map is searched by.
    #[arg(short, long, value_enum, default_value = "native")]
    structure: Structure,
    /// List the keys that start with each query.
    #[arg(short, long, conflicts_with = "longest_prefix")]
    prefix: bool,
    /// Show the longest key that each query starts with.
    #[arg(short, long)]
    longest_prefix: bool,
    /// The file's encoding, such as windows-1252, unless it has a byte-order mark. The default is UTF-8.
    #[arg(short, long, value_parser = text::encoding)]
    encoding: Option<&'static Encoding>,
}

type Key = Vec<u8>;

/// The lines that are not blank, without their endings.
fn lines(text: impl BufRead) -> impl Iterator<Item = io::Result<Key>> {
    let at_returns = |line: io::Result<Key>| match line {
        Ok(line) => line.split(|&byte| byte == b'\r').map(|key| Ok(key.to_vec())).collect(),
        Err(error) => vec![Err(error)],
    };
    text.split(b'\n').flat_map(at_returns).filter(|line| !line.as_ref().is_ok_and(|line| line.trim_ascii().is_empty()))
}

fn toolchain_paths() -> io::Result<Vec<Key>> {
    let rustc = Command::new("rustc").args(["--print", "sysroot"]).output();
    let root =
        rustc.map_err(|error| io::Error::other(format!("cannot run rustc ({error}); name a file of keys")))?.stdout;
    let files = walkdir::WalkDir::new(String::from_utf8_lossy(&root).trim()).into_iter().flatten();
    Ok(files.map(|file| file.into_path().into_os_string().into_encoded_bytes()).collect())
}

/// Runs `work` on numbered copies of the keys, which a large prime `stride` scatters. Returns the nanoseconds for each.
fn time(keys: &[Key], stride: u64, work: impl FnOnce(&mut Vec<(Key, usize)>)) -> f64 {
    let scattered = (0..keys.len() as u64).map(|turn| (turn * stride % keys.len() as u64) as usize);
    let mut copies = Vec::from_iter(scattered.map(|index| (keys[index].clone(), index)));
    let start = Instant::now();
    work(&mut copies);
    start.elapsed().as_nanos() as f64 / keys.len() as f64
}

/// Each time is the best of this many rounds, in which the two maps take turns.
const ROUNDS: usize = 5;

/// Fills a new map and looks every key up in it. Gives the sum of what was found, and the two times.
macro_rules! round {
    ($map:expr, $keys:expr) => {{
        let mut map = $map;
        let mut sum = 0;
        let insert =
            time($keys, 2_654_435_761, |keys| keys.drain(..).for_each(|(key, number)| _ = map.insert(key, number)));
        let get =
            time($keys, 4_294_967_291, |keys| sum = keys.iter().map(|(key, _)| map[key]).fold(0, usize::wrapping_add));
        (sum, [insert, get])
    }};
}

impl Structure {
    fn map_name(self) -> String {
        if let Self::Native = self { "StringMap".into() } else { format!("{self:?}Map") }
    }
}

/// Reports the times of a map beside those of `BTreeMap`.
fn race<D: ComparisonDriven>(keys: &[Key], structure: Structure) {
    let mut best = [[f64::INFINITY; 2]; 2];
    for _ in (0..ROUNDS).progress() {
        let (our_sum, our_times) = round!(Map::<Key, usize, D>::new(), keys);
        let (their_sum, their_times) = round!(BTreeMap::new(), keys);
        assert_eq!(our_sum, their_sum, "both maps give the same answers");
        for (best, times) in best.iter_mut().zip(our_times.into_iter().zip(their_times)) {
            *best = [best[0].min(times.0), best[1].min(times.1)];
        }
    }
    note!("ns a key {:>11} {:>10} {:>9}", structure.map_name(), "BTreeMap", "speed-up");
    for (name, [ours, theirs]) in ["insert", "get"].into_iter().zip(best) {
        note!("{name:8} {ours:11.0} {theirs:10.0} {:8.2}×", theirs / ours);
    }
    note!("(the best of {ROUNDS} rounds, in scattered order; vector path: {})", dslcp::vector_path());
}

fn answer<D: ComparisonDriven>(map: &Map<Key, usize, D>, query: &[u8], arguments: &Arguments) -> io::Result<()> {
    let mut out = io::stdout().lock();
    let mut say = |parts: &[&[u8]]| out.write_all(&parts.concat()).and_then(|()| out.write_all(b"\n"));
    text::warn_of_other_spellings(query, |other| match arguments {
        Arguments { prefix: true, .. } => map.prefix(other).len() > 0,
        Arguments { longest_prefix: true, .. } => {
            map.longest_prefix(other).is_some_and(|(key, _)| !query.starts_with(key))
        }
        _ => map.contains_key(other),
    });
    if arguments.prefix {
        let mut found = map.prefix(query);
        say(&[query, format!(": {} keys", found.len()).as_bytes()])?;
        found.try_for_each(|(key, _)| say(&[b"  ", key]))
    } else if arguments.longest_prefix {
        say(&[query, b": ", map.longest_prefix(query).map_or(b"no key is a prefix", |(key, _)| key)])
    } else {
        say(&[query, map.get(query).map_or(": not found".into(), |number| format!(": found, key {number}")).as_bytes()])
    }
}

fn run<D: ComparisonDriven>(arguments: &Arguments) -> io::Result<()> {
    let keys = match &arguments.file {
        Some(file) => lines(text::open(file, arguments.encoding)?).collect::<io::Result<_>>()?,
        None => toolchain_paths()?,
    };
    if !keys.is_empty() {
        race::<D>(&keys, arguments.structure);
    }
    let map = Map::<Key, usize, D>::from_iter(keys.into_iter().zip(1..));
    note!("{} distinct keys", map.len());
    if arguments.queries.is_empty() && !io::stdin().is_terminal() {
        return lines(text::open(Path::new("-"), None)?).try_for_each(|query| answer(&map, &query?, arguments));
    }
    arguments.queries.iter().try_for_each(|query| answer(&map, query.as_encoded_bytes(), arguments))
}

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    support::exit(with_structure!(arguments.structure, run(&arguments)))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The keys of a file, and the warning about it.
    fn read(file: impl io::Read, encoding: Option<&str>) -> (Vec<Key>, String) {
        let named = encoding.map(|label| text::encoding(label).unwrap());
        let mut warning = String::new();
        let keys = lines(text::decoded(file, named, |said| warning = said).unwrap()).map(Result::unwrap).collect();
        (keys, warning)
    }

    fn keys(file: &[u8]) -> Vec<Key> {
        read(file, None).0
    }

    #[test]
    fn a_mark_wins_over_a_guess_and_a_name() {
        for named in [None, Some("windows-1252")] {
            let in_pieces = io::Read::chain(&b"\xFF"[..], &b"\xFE\0N\0N\0N"[..]);
            assert_eq!(read(in_pieces, named), (vec!["一一一".into()], String::new()));
        }
        assert_eq!(keys(b"\xFF\xFE\0N\0N\0N"), ["一一一".as_bytes()]);
        assert!(text::decoded(&b"\xFF\xFE\0\0a\0\0\0"[..], None, drop).is_err());
    }

    #[test]
    fn a_file_that_is_not_utf8_gets_a_warning_unless_its_encoding_is_named() {
        let late = ["é\n".repeat(20_000).as_bytes(), b"caf\xE9"].concat();
        for file in [&b"caf\xE9\nth\xE9\n"[..], b"a\0b\0", &late] {
            let (_, warning) = read(file, None);
            assert!(warning.contains("is not UTF-8") && warning.contains("--encoding"), "{warning}");
        }
        assert_eq!(read(&late[..late.len() - 1], None).1, "");
        assert_eq!(read(&b"caf\xE9"[..], Some("latin1")), (vec!["café".into()], String::new()));
        assert!(read(&b"a\0b"[..], Some("utf-16le")).1.contains("is not UTF-16LE"));
    }

    #[test]
    fn every_form_of_a_file_gives_the_same_keys() {
        for text in ["café\nb c\n", "café\rb c\r", "\u{FEFF}café\r\nb c\r\n", "\ncafé\n \r\n\nb c"] {
            let utf16 = |bytes: fn(u16) -> [u8; 2]| Vec::from_iter(text.encode_utf16().flat_map(bytes));
            for file in [text.into(), utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)] {
                assert_eq!(keys(&file), ["café".as_bytes(), b"b c"], "{file:?}");
            }
        }
    }

    #[test]
    fn bytes_that_are_not_utf8_are_kept() {
        assert_eq!(keys(b"\xEF\xBB\xBFcaf\xE9\na\0\xFF"), [&b"caf\xE9"[..], b"a\0\xFF"]);
        assert_eq!(keys(b"a"), [b"a"]);
    }

    #[test]
    fn a_missing_file_is_named() {
        let error = text::open(Path::new("no/such.txt"), None).err().unwrap();
        assert!(error.to_string().starts_with("cannot read no/such.txt: "));
    }
}
