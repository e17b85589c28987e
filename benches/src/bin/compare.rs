//! Prints this crate's speed and memory beside its peers'.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Result, ensure};
use clap::Parser;
use clap::builder::PossibleValuesParser;
use dslcp_benches::allocator::Counting;
use dslcp_benches::contests;
use dslcp_benches::corpora::Corpora;
use dslcp_benches::report::TABLES;
use dslcp_benches::results::Results;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

/// Prints this crate's speed and memory beside its peers'. A ratio is the peer's time over ours.
#[derive(Parser)]
struct Arguments {
    /// The tables to make. Without any, it makes all.
    #[arg(value_parser = PossibleValuesParser::new(TABLES.iter().map(|table| table.name)))]
    tables: Vec<String>,
    /// The folder that make-corpora filled. If there is none, keys and texts are generated.
    #[arg(long, default_value = "corpora")]
    corpora: PathBuf,
    /// Each figure is the best of this many rounds. The default is from 1 to 6, by how long the table takes.
    #[arg(long, value_parser = clap::value_parser!(u8).range(1..))]
    rounds: Option<u8>,
    /// Also writes the tables and plots into the README and docs/performance.md.
    #[arg(long)]
    publish: bool,
    /// Runs one contestant once and prints its raw figures, as for a profiler.
    #[arg(long, num_args = 3, value_names = ["CONTEST", "CONTESTANT", "CORPUS"])]
    job: Vec<String>,
}

fn main() -> Result<()> {
    let arguments = Arguments::parse();
    let corpora = Corpora::at(&arguments.corpora);
    if let [contest, contestant, corpus] = &arguments.job[..] {
        return contests::run(&corpora, [contest, contestant, corpus]);
    }
    ensure!(corpora.are_real() || !arguments.publish, "published figures need the real corpora: run make-corpora");
    if !corpora.are_real() {
        println!("There is no folder {}, so all keys and texts are generated.", arguments.corpora.display());
    }
    println!("Vector path: {}. A ratio is the peer's time over ours.", dslcp::vector_path());
    let (mut results, mut done) = (Results::default(), HashSet::new());
    for table in
        TABLES.iter().filter(|table| arguments.tables.is_empty() || arguments.tables.contains(&table.name.into()))
    {
        // Tables that share a job run it once.
        let jobs = Vec::from_iter(table.jobs().into_iter().filter(|&job| done.insert(job)));
        for round in 1..=arguments.rounds.map_or(table.rounds, usize::from) {
            eprintln!("{}: round {round}", table.name);
            for &job in &jobs {
                let mut command = Command::new(std::env::current_exe()?);
                command.arg("--corpora").arg(&arguments.corpora).arg("--job").args(job);
                results.run(command, job)?;
            }
        }
        println!("\n## {}\n\n{}", table.name, table.render(&results));
        if arguments.publish {
            table.publish(&results, &Path::new(env!("CARGO_MANIFEST_DIR")).join(".."))?;
        }
    }
    Ok(())
}
