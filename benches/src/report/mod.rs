//! Tables and plots of the results.

/// Our figure against the same metric of the best of some peers.
macro_rules! versus {
    ($label:literal, $ours:literal, $metric:literal, $($peer:literal),*) => {
        Row($label, Ratio(($ours, $metric), &[$(($peer, $metric)),*]))
    };
}

mod everyday;
mod grid;
mod heat_map;
mod plots;
mod structures;
mod tables;

use std::path::Path;

use anyhow::{Context, Result};
pub use tables::TABLES;

use crate::results::{Job, Results};

/// One table: a contest on some corpora.
pub struct Table {
    /// Its name on the command line, and in the markers around it in a page.
    pub name: &'static str,
    contest: &'static str,
    corpora: &'static [&'static str],
    /// How many rounds it takes by default. A short measurement is the noisier one, and the cheaper to repeat.
    pub rounds: usize,
    rows: &'static [Row],
}

/// A contestant and a metric.
type Figure = (&'static str, &'static str);

#[derive(Clone, Copy)]
struct Row(&'static str, Cell);

#[derive(Clone, Copy)]
enum Cell {
    Plain(Figure),
    /// The best peer's value over ours.
    Ratio(Figure, &'static [Figure]),
    /// Our value less the peer's.
    Excess(Figure, Figure),
    /// The geometric mean of the ratios in some rows.
    Mean(&'static [Row]),
    /// How many of the ratios in some rows are under a threshold.
    Losses(f64, &'static [Row]),
}

impl Cell {
    fn figures(&self) -> Vec<Figure> {
        match self {
            Self::Plain(ours) => vec![*ours],
            Self::Ratio(ours, peers) => [&[*ours], *peers].concat(),
            Self::Excess(ours, peer) => vec![*ours, *peer],
            Self::Mean(rows) | Self::Losses(_, rows) => rows.iter().flat_map(|Row(_, cell)| cell.figures()).collect(),
        }
    }

    /// Each ratio in the cell, with the name of its peer.
    fn ratios(&self, value: &impl Fn(Figure) -> Option<f64>) -> Vec<(f64, &'static str)> {
        match self {
            Self::Ratio(ours, peers) => {
                let ratios = peers.iter().filter_map(|&peer| Some((value(peer)? / value(*ours)?, peer.0)));
                ratios.min_by(|a, b| a.0.total_cmp(&b.0)).into_iter().collect()
            }
            Self::Mean(rows) | Self::Losses(_, rows) => {
                rows.iter().flat_map(|Row(_, cell)| cell.ratios(value)).collect()
            }
            Self::Plain(_) | Self::Excess(..) => Vec::new(),
        }
    }
}

impl Table {
    /// What one round of it runs, with rivals next to each other.
    pub fn jobs(&self) -> Vec<Job<'static>> {
        let mut contestants = Vec::new();
        for Row(_, cell) in self.rows {
            for (contestant, _) in cell.figures() {
                if !contestants.contains(&contestant) {
                    contestants.push(contestant);
                }
            }
        }
        self.corpora
            .iter()
            .flat_map(|corpus| contestants.iter().map(|contestant| [self.contest, contestant, corpus]))
            .collect()
    }

    /// The table in Markdown.
    pub fn render(&self, results: &Results) -> String {
        let line = |first: &str, cells: Vec<String>| format!("| {first} | {} |\n", cells.join(" | "));
        let mut text = line("", self.corpora.iter().map(|corpus| heading(corpus)).collect());
        text += &line("---", vec!["---:".into(); self.corpora.len()]);
        for Row(label, cell) in self.rows {
            text += &line(
                label,
                self.corpora.iter().map(|corpus| self.cell(results, cell, corpus).unwrap_or("–".into())).collect(),
            );
        }
        text
    }

    fn value(&self, results: &Results, (contestant, metric): Figure, corpus: &str) -> Option<f64> {
        results.get([self.contest, contestant, corpus], metric)
    }

    fn cell(&self, results: &Results, cell: &Cell, corpus: &str) -> Option<String> {
        let value = |figure: Figure| self.value(results, figure, corpus);
        let ratios = cell.ratios(&value);
        Some(match *cell {
            Cell::Plain(ours) => number(value(ours)?),
            Cell::Excess(ours, peer) => format!("{:+.0}", value(ours)? - value(peer)?),
            Cell::Ratio(_, [_]) => times(ratios.first()?.0),
            Cell::Ratio(..) => ratios.first().map(|(ratio, peer)| format!("{} {peer}", times(*ratio)))?,
            Cell::Mean(_) if ratios.is_empty() => return None,
            Cell::Mean(_) => {
                times((ratios.iter().map(|(ratio, _)| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp())
            }
            Cell::Losses(threshold, _) => {
                format!("{} of {}", ratios.iter().filter(|(ratio, _)| *ratio < threshold).count(), ratios.len())
            }
        })
    }

    /// Rewrites this table wherever a page of the project at `root` has a place for it, and its plot if it has one.
    pub fn publish(&self, results: &Results, root: &Path) -> Result<()> {
        let opening = format!("<!-- {} -->\n", self.name);
        for page in ["README.md", "docs/performance.md"].map(|page| root.join(page)) {
            if let Some((before, rest)) = std::fs::read_to_string(&page)?.split_once(&opening) {
                let unclosed = || format!("the table {} has no end in {}", self.name, page.display());
                let (_, after) = rest.split_once("<!-- end -->").with_context(unclosed)?;
                std::fs::write(&page, format!("{before}{opening}\n{}\n<!-- end -->{after}", self.render(results)))?;
            }
        }
        let file = root.join("docs/images").join(self.name).with_extension("svg");
        match self.name {
            "grid" => heat_map::draw(results, &file),
            _ => plots::draw(self, results, &file),
        }
    }
}

/// The size in a name such as `keys=1000`.
fn size(corpus: &str) -> Option<f64> {
    corpus.split_once('=')?.1.parse().ok()
}

fn heading(corpus: &str) -> String {
    size(corpus).map_or_else(|| corpus.into(), number_in_full)
}

/// A whole number, with commas.
fn number_in_full(value: f64) -> String {
    let digits = format!("{value:.0}");
    Vec::from_iter(digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy)).join(",")
}

fn number(value: f64) -> String {
    match value {
        ..10.0 => format!("{value:.2}"),
        ..100.0 => format!("{value:.1}"),
        _ => number_in_full(value),
    }
}

fn times(ratio: f64) -> String {
    if ratio < 10.0 { format!("{ratio:.2}×") } else { format!("{ratio:.0}×") }
}
