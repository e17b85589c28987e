//! Builds the benchmark corpora.

use std::path::PathBuf;

use clap::Parser;

/// Builds the benchmark corpora (540 MB) from Debian packages and the Rust toolchain.
///
/// It needs apt and the right to update its lists, `nm`, and the `rust-docs` component.
#[derive(Parser)]
struct Arguments {
    /// Where to put them. Files that are there already are kept.
    #[arg(default_value = "corpora")]
    folder: PathBuf,
}

fn main() -> anyhow::Result<()> {
    let report = |file: &std::path::Path, len: usize| println!("{}: {len} bytes", file.display());
    dslcp_benches::corpora::real::make_all(&Arguments::parse().folder, report)
}
