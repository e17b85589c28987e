//! Reading the files that fit in a budget, and keeping account of the others.

use std::io::{self, Read};
use std::path::{Path, PathBuf};

use encoding_rs::Encoding;
use indicatif::ProgressBar;
use walkdir::WalkDir;

use crate::library::{File, with_lf};
use crate::support::text;

/// The text of a file as UTF-8, up to `limit` bytes.
pub fn read(path: &Path, encoding: Option<&'static Encoding>, limit: u64) -> io::Result<Vec<u8>> {
    let mut text = Vec::new();
    let outcome = text::open(path, encoding)?.take(limit).read_to_end(&mut text);
    outcome.map_err(|error| io::Error::other(format!("cannot read {}: {error}", path.display())))?;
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

#[derive(Default)]
pub struct Selection {
    pub files: Vec<File>,
    /// The bytes of text in those files.
    pub len: usize,
    pub over_budget: Vec<PathBuf>,
    /// The number of files that could not be read.
    pub skipped: usize,
}

impl Selection {
    /// Takes each file under `paths`, in order, that fits in what is left of `budget`.
    pub fn read(paths: &[PathBuf], encoding: Option<&'static Encoding>, budget: usize) -> Self {
        let mut selection = Self::default();
        let paths = Vec::from_iter(paths.iter().flat_map(|path| files(path)));
        let progress = ProgressBar::new(paths.len() as u64);
        for path in paths {
            let outcome = path.and_then(|path| progress.suspend(|| selection.add(path, encoding, budget)));
            if let Err(error) = outcome {
                progress.suspend(|| note!("skipped: {error}"));
                selection.skipped += 1;
            }
            progress.inc(1);
        }
        progress.finish_and_clear();
        selection
    }

    fn add(&mut self, path: PathBuf, encoding: Option<&'static Encoding>, budget: usize) -> io::Result<()> {
        let room = budget - self.len;
        // A CR LF becomes one byte, so a text that is cut off here is still too long.
        let text = with_lf(&read(&path, encoding, 2 * room as u64 + 2)?);
        if text.len() > room {
            self.over_budget.push(path);
        } else {
            self.len += text.len();
            self.files.push(File { path, text });
        }
        Ok(())
    }

    /// What must stand beside every answer. It is empty if no file was left out.
    pub fn caveat(&self) -> String {
        let left_out = self.over_budget.len() + self.skipped;
        let all = self.files.len() + left_out;
        if left_out == 0 { String::new() } else { format!(" (incomplete: {left_out} of {all} files were left out)") }
    }
}
