//! Builds the real corpora, from Debian packages and the Rust toolchain.

use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use flate2::read::MultiGzDecoder;
use tempfile::TempDir;
use walkdir::WalkDir;

use super::{KEYS, TEXTS, generated, shuffled};

/// Makes apt fetch the lists of each package's files.
const CONTENTS: [&str; 3] = [
    "-oAcquire::IndexTargets::deb::Contents-deb::MetaKey=$(COMPONENT)/Contents-$(ARCHITECTURE)",
    "-oAcquire::IndexTargets::deb::Contents-deb::ShortDescription=Contents-$(ARCHITECTURE)",
    "-oAcquire::IndexTargets::deb::Contents-deb::Description=Contents",
];

type Keys = Vec<Vec<u8>>;

/// Writes each corpus that `folder` lacks, and tells `report` of it.
pub fn make_all(folder: &Path, report: impl Fn(&Path, usize)) -> Result<()> {
    let wanted = KEYS.map(|name| ("keys", name)).into_iter().chain(TEXTS.map(|name| ("texts", name)));
    let file = |kind: &str, name: &str| folder.join(kind).join(name).with_extension("txt");
    let missing = Vec::from_iter(wanted.filter(|(kind, name)| !file(kind, name).exists()));
    let packages = Packages(TempDir::new()?);
    if !missing.is_empty() {
        run(Command::new("apt-get").args(CONTENTS).arg("update"))?;
    }
    for (kind, name) in missing {
        let content = packages.make(name).with_context(|| format!("cannot make {name}"))?;
        fs::create_dir_all(folder.join(kind))?;
        fs::write(file(kind, name), &content)?;
        report(&file(kind, name), content.len());
    }
    Ok(())
}

/// A folder in which packages are unpacked.
struct Packages(TempDir);

impl Packages {
    fn make(&self, name: &str) -> Result<Vec<u8>> {
        let keys = match name {
            "words" => {
                lines(&fs::read(self.unpack("wamerican-insane")?.join("usr/share/dict/american-english-insane"))?)
                    .map(Vec::from)
                    .collect()
            }
            "paths" => paths()?,
            "urls" => urls()?,
            "symbols" => symbols()?,
            "prompts" => generated::prompts(
                &Vec::from_iter(self.english()?.into_iter().map(|byte| if byte == b'\n' { b' ' } else { byte })),
                100_000,
            ),
            "english" => return self.english(),
            "html" => return html(),
            "source" => return self.source(),
            "ecoli" => return self.genomes("E.Coli/references", "MG1655-K12.fasta.gz"),
            "aureus" => return self.genomes("S.Aureus/references", ".fasta.gz"),
            _ => return Ok(generated::spike(5_000_000)),
        };
        Ok(shuffled(keys).into_iter().take(1_000_000).flat_map(|key| key.into_iter().chain([b'\n'])).collect())
    }

    fn unpack(&self, package: &str) -> Result<PathBuf> {
        let root = self.0.path().join(package);
        if !root.exists() {
            fs::create_dir(&root)?;
            run(Command::new("apt-get").args(["download", package]).current_dir(&root))?;
            run(Command::new("dpkg-deb").arg("-x").args(files(&root, ".deb")?).arg(&root))?;
        }
        Ok(root)
    }

    /// The first 10 MB of the GCIDE dictionary, ASCII only.
    fn english(&self) -> Result<Vec<u8>> {
        let dictionary = gunzip(&self.unpack("dict-gcide")?.join("usr/share/dictd/gcide.dict.dz"))?;
        Ok(dictionary.into_iter().filter(u8::is_ascii).take(10_000_000).collect())
    }

    /// The first 10 MB of the source of Go's standard library, ASCII only.
    fn source(&self) -> Result<Vec<u8>> {
        let names = String::from_utf8(run(Command::new("apt-cache").args(["pkgnames", "golang-1."]))?)?;
        let package = names.lines().filter(|name| name.ends_with("-src")).min().context("apt has no source of Go")?;
        let is_library =
            |file: &PathBuf| !file.iter().any(|part| part == "cmd" || part == "test" || part == "testdata");
        first_10_mb(files(&self.unpack(package)?, ".go")?.into_iter().filter(is_library))
    }

    fn genomes(&self, folder: &str, ending: &str) -> Result<Vec<u8>> {
        let mut bases = Vec::new();
        for file in files(&self.unpack("ragout-examples")?.join("usr/share/doc/ragout/examples").join(folder), ending)?
        {
            bases.extend(lines(&gunzip(&file)?).filter(|line| !line.starts_with(b">")).flat_map(<[u8]>::trim_ascii));
        }
        Ok(bases)
    }
}

/// The files of Debian's amd64 packages.
fn paths() -> Result<Keys> {
    let filter = ["--format", "$(FILENAME)", "Identifier: Contents-deb", "Architecture: amd64"];
    let indexes = String::from_utf8(run(Command::new("apt-get").arg("indextargets").args(CONTENTS).args(filter))?)?;
    let largest = indexes.lines().max_by_key(|file| fs::metadata(file).map_or(0, |about| about.len()));
    let contents =
        run(Command::new("/usr/lib/apt/apt-helper").arg("cat-file").arg(largest.context("apt has no list of files")?))?;
    // The last column names the package.
    let path =
        |line: &[u8]| Some([b"/", line[..line.iter().rposition(u8::is_ascii_whitespace)?].trim_ascii_end()].concat());
    Ok(lines(&contents).filter_map(path).collect())
}

/// A link to every anchor in the standard library's documentation.
fn urls() -> Result<Keys> {
    let (html, mut urls) = (sysroot()?.join("share/doc/rust/html"), Vec::new());
    for library in ["std", "core", "alloc"] {
        for page in files(&html.join(library), ".html")? {
            let address = format!("https://doc.rust-lang.org/stable/{}", page.strip_prefix(&html)?.display());
            let source = fs::read_to_string(&page)?;
            let anchors = source.split(" id=\"").skip(1).filter_map(|rest| Some(rest.split_once('"')?.0));
            urls.extend(
                anchors
                    .filter(|anchor| !anchor.contains('\n'))
                    .map(|anchor| format!("{address}#{anchor}").into_bytes()),
            );
        }
    }
    Ok(urls)
}

/// The first 10 MB of the standard library's documentation, ASCII only.
fn html() -> Result<Vec<u8>> {
    first_10_mb(files(&sysroot()?.join("share/doc/rust/html/std"), ".html")?.into_iter())
}

fn first_10_mb(mut pages: impl Iterator<Item = PathBuf>) -> Result<Vec<u8>> {
    const LEN: usize = 10_000_000;
    let mut text = Vec::new();
    while let Some(page) = pages.next().filter(|_| text.len() < LEN) {
        text.extend(fs::read(page)?.into_iter().filter(u8::is_ascii));
    }
    text.truncate(LEN);
    Ok(text)
}

/// The demangled symbols of LLVM and rustc.
fn symbols() -> Result<Keys> {
    let mut symbols = Vec::new();
    for library in fs::read_dir(sysroot()?.join("lib"))? {
        let library = library?;
        if ["libLLVM.so", "librustc_driver"]
            .iter()
            .any(|start| library.file_name().to_string_lossy().starts_with(start))
        {
            // The name follows an address of 16 digits and a letter.
            symbols.extend(
                lines(&run(Command::new("nm").arg("-C").arg(library.path()))?)
                    .filter_map(|line| line.get(19..))
                    .map(Vec::from),
            );
        }
    }
    Ok(symbols)
}

fn sysroot() -> Result<PathBuf> {
    Ok(String::from_utf8(run(Command::new("rustc").args(["--print", "sysroot"]))?)?.trim().into())
}

fn lines(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    text.split(|&byte| byte == b'\n')
}

/// The files under `folder` whose names have `ending`, in order.
fn files(folder: &Path, ending: &str) -> Result<Vec<PathBuf>> {
    let all: Result<Vec<_>, _> = WalkDir::new(folder).sort_by_file_name().into_iter().collect();
    Ok(all?
        .into_iter()
        .map(|entry| entry.into_path())
        .filter(|file| file.to_string_lossy().ends_with(ending))
        .collect())
}

fn gunzip(file: &Path) -> Result<Vec<u8>> {
    let mut content = Vec::new();
    MultiGzDecoder::new(File::open(file)?).read_to_end(&mut content)?;
    Ok(content)
}

fn run(command: &mut Command) -> Result<Vec<u8>> {
    let output = command.output().with_context(|| format!("cannot run {command:?}"))?;
    ensure!(output.status.success(), "{command:?} failed: {}", String::from_utf8_lossy(&output.stderr).trim());
    Ok(output.stdout)
}
