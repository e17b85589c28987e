//! The keys and texts that are measured: real ones from a folder, or generated ones.

mod generated;
pub mod real;

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};

/// The key corpora that `make-corpora` builds.
pub const KEYS: [&str; 5] = ["words", "paths", "urls", "symbols", "prompts"];

/// The texts that `make-corpora` builds.
pub const TEXTS: [&str; 6] = ["english", "source", "html", "ecoli", "aureus", "spike"];

/// Where the corpora come from.
pub struct Corpora {
    /// Absent if they are generated.
    folder: Option<PathBuf>,
}

impl Corpora {
    /// The corpora in `folder`, or generated ones of the same kinds if there is no such folder.
    pub fn at(folder: &Path) -> Self {
        Self { folder: folder.is_dir().then(|| folder.to_owned()) }
    }

    /// Whether they come from `make-corpora`.
    pub fn are_real(&self) -> bool {
        self.folder.is_some()
    }

    fn read(&self, kind: &str, name: &str) -> Result<Option<Vec<u8>>> {
        let Some(folder) = &self.folder else { return Ok(None) };
        let file = folder.join(kind).join(name).with_extension("txt");
        fs::read(&file).map(Some).with_context(|| format!("cannot read {}; run make-corpora", file.display()))
    }

    /// Distinct keys, in the order in which to insert them.
    ///
    /// Beside the names in [`KEYS`] there are `random`, `tokens`, `sorted`, `keys=N` for N keys
    /// like paths, and `prefix=N` for keys that share N bytes.
    pub fn keys(&self, name: &str) -> Result<Vec<Vec<u8>>> {
        Ok(match name.split_once('=') {
            Some(("keys", count)) => generated::paths(count.parse()?, b""),
            Some(("prefix", len)) => generated::with_prefix(len.parse()?),
            _ if name == "sorted" => {
                let mut keys = self.keys("paths")?;
                keys.sort_unstable();
                keys
            }
            _ if KEYS.contains(&name) => match self.read("keys", name)? {
                Some(lines) => {
                    lines.split(|&byte| byte == b'\n').filter(|line| !line.is_empty()).map(Vec::from).collect()
                }
                None => generated::keys(name)?,
            },
            _ => generated::keys(name)?,
        })
    }

    /// A text of ASCII: one of [`TEXTS`], or `symbols=N` for N random bases.
    pub fn text(&self, name: &str) -> Result<Vec<u8>> {
        match name.split_once('=') {
            Some(("symbols", len)) => Ok(generated::bases(len.parse()?)),
            _ if TEXTS.contains(&name) => Ok(self.read("texts", name)?.unwrap_or_else(|| generated::text(name))),
            _ => bail!("there is no text called {name}"),
        }
    }

    /// Numbered tokens: those of the text `source`, or `uniform` ones from an alphabet of 50,000.
    pub fn tokens(&self, name: &str) -> Result<Vec<u32>> {
        const LEN: usize = 3_000_000;
        let mut random = fastrand::Rng::with_seed(1);
        let text = match name {
            "uniform" => return Ok((0..LEN).map(|_| random.u32(..50_000)).collect()),
            "source" => self.read("texts", name)?.unwrap_or_else(|| generated::text("english")),
            _ => bail!("there are no tokens called {name}"),
        };
        // A token is a word or a number, a run of white space, or one other byte.
        let class = |byte: &u8| (byte.is_ascii_alphanumeric() || *byte == b'_', byte.is_ascii_whitespace());
        let mut numbers = HashMap::new();
        let tokens =
            text.chunk_by(|a, b| class(a) == class(b) && class(a) != (false, false)).filter(|token| token != b" ");
        Ok(Vec::from_iter(tokens.take(LEN).map(|token| {
            let next = numbers.len() as u32;
            *numbers.entry(token).or_insert(next)
        })))
    }
}

/// Makes keys distinct, and shuffles them with a fixed seed.
fn shuffled(mut keys: Vec<Vec<u8>>) -> Vec<Vec<u8>> {
    keys.sort_unstable();
    keys.dedup();
    keys.retain(|key| !key.is_empty());
    fastrand::Rng::with_seed(1).shuffle(&mut keys);
    keys
}
