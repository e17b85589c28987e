//! The bytes under any folder or between any two paths, from a listing that changes. Each answer takes O(log n).
//!
//! The listing is kept in a structure of its own, in `sum_tree.rs`, whose comparisons read no path.

mod sum_tree;
#[macro_use]
#[path = "../support/mod.rs"]
mod support;

use std::ffi::OsString;
use std::io::{self, BufRead, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;
use encoding_rs::Encoding;
use sum_tree::{Listing, Total};
use support::text;

/// Sums the sizes in a listing of files, such as that of `find . -type f -printf '%s %p\n'`.
#[derive(Parser)]
struct Arguments {
    /// Listings, or - for standard input, in order. `SIZE PATH` sets a file's size, and `- PATH` removes the file.
    /// `? FOLDER` shows the total under a folder at that point.
    #[arg(required = true)]
    listings: Vec<PathBuf>,
    /// At the end, show the total under this folder.
    #[arg(short, long, value_name = "FOLDER")]
    under: Vec<OsString>,
    /// At the end, show the total of the paths from LOW up to HIGH, in the order of their bytes.
    #[arg(short, long, num_args = 2, value_names = ["LOW", "HIGH"])]
    between: Vec<OsString>,
    /// The listings' encoding, such as windows-1252, unless they have a byte-order mark. The default is UTF-8.
    #[arg(short, long, value_parser = text::encoding)]
    encoding: Option<&'static Encoding>,
}

type Files = Listing<Vec<u8>>;

/// The paths under a folder are those from `folder/` up to `folder0`, as `0` is the byte after the slash.
fn under(files: &Files, folder: &[u8]) -> Total {
    let folder = folder.strip_suffix(b"/").unwrap_or(folder);
    files.total_in([folder, b"/"].concat()..[folder, b"0"].concat())
}

fn show(out: &mut impl Write, Total { files, bytes }: Total, what: &str) -> io::Result<()> {
    writeln!(out, "{bytes} bytes in {files} files {what}")
}

fn show_under(files: &Files, folder: &[u8], out: &mut impl Write) -> io::Result<()> {
    text::warn_of_other_spellings(folder, |other| under(files, other).files > 0);
    show(out, under(files, folder), &format!("under {}", String::from_utf8_lossy(folder)))
}

/// Carries out one line of a listing.
fn apply(files: &mut Files, line: &[u8], out: &mut impl Write) -> io::Result<()> {
    let malformed = || io::Error::other("expected `SIZE PATH`, `- PATH` or `? FOLDER`");
    let line = line.trim_ascii_start();
    let (first, rest) = line.split_at(line.iter().position(u8::is_ascii_whitespace).ok_or_else(malformed)?);
    if line.last().is_some_and(u8::is_ascii_whitespace) {
        note!("warning: `{}` ends with a space, which counts as part of the path", String::from_utf8_lossy(line));
    }
    match (first, &rest[1..]) {
        (_, []) => return Err(malformed()),
        (b"?", folder) => show_under(files, folder, out)?,
        (b"-", path) if files.remove(path) => {}
        (b"-", path) => note!("warning: {} is not listed, and so is not removed", String::from_utf8_lossy(path)),
        (size, path) => files.set(path.to_vec(), String::from_utf8_lossy(size).parse().map_err(|_| malformed())?),
    }
    Ok(())
}

fn read(files: &mut Files, name: &str, listing: impl BufRead, out: &mut impl Write) -> io::Result<()> {
    let mut number = 0;
    for line in listing.split(b'\n') {
        let line = line.map_err(|error| io::Error::other(format!("cannot read {name}: {error}")))?;
        for line in line.strip_suffix(b"\r").unwrap_or(&line).split(|&byte| byte == b'\r') {
            number += 1;
            if !line.trim_ascii().is_empty() {
                apply(files, line, out)
                    .map_err(|error| io::Error::new(error.kind(), format!("{name}:{number}: {error}")))?;
            }
        }
    }
    Ok(())
}

fn run(arguments: &Arguments) -> io::Result<()> {
    let mut files = Files::new();
    let out = &mut io::stdout();
    for path in &arguments.listings {
        read(&mut files, &path.display().to_string(), text::open(path, arguments.encoding)?, out)?;
    }
    writeln!(out, "{files}")?;
    arguments.under.iter().try_for_each(|folder| show_under(&files, folder.as_encoded_bytes(), out))?;
    for [low, high] in arguments.between.as_chunks().0 {
        let total = files.total_in(low.as_encoded_bytes().to_vec()..high.as_encoded_bytes().to_vec());
        show(out, total, &format!("from {} up to {}", low.display(), high.display()))?;
    }
    Ok(())
}

fn main() -> ExitCode {
    support::exit(run(&Arguments::parse()))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn output(listing: &str) -> io::Result<String> {
        let mut out = Vec::new();
        read(&mut Files::new(), "listing", listing.as_bytes(), &mut out)?;
        Ok(String::from_utf8(out).unwrap())
    }

    #[test]
    fn totals_follow_the_changes() {
        let listing = "5 /a/x\n7\t/a/b/y z\r\n100 /a.txt\r100 /a0\n\n? /a\n1 /a/x\n- /a/b/y z\n? /a/\n? /";
        let expected = "12 bytes in 2 files under /a\n1 bytes in 1 files under /a/\n201 bytes in 3 files under /\n";
        assert_eq!(output(listing).unwrap(), expected);
    }

    #[test]
    fn a_bad_line_is_named() {
        assert!(output("5 /a\nlarge /b").unwrap_err().to_string().starts_with("listing:2: expected"));
    }
}
