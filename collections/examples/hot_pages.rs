//! The most requested pages of a site, over a sliding window of requests.
//!
//! The ranking is a `BTreeSet` of counts and pages. Many pages tie on their count, so each request
//! compares long addresses again and again. Once they are interned, none of them is read.

#[path = "support/output.rs"]
mod output;

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::io::{self, Write};
use std::process::ExitCode;

use dslcp::{Interned, Interner};

type Page = Interned<String>;

#[derive(Default)]
struct Ranking {
    counts: BTreeMap<Page, usize>,
    by_count: BTreeSet<(Reverse<usize>, Page)>,
}

impl Ranking {
    fn add(&mut self, page: &Page, change: isize) {
        let old = self.counts.remove(page).unwrap_or(0);
        self.by_count.remove(&(Reverse(old), page.clone()));
        if let count @ 1.. = old.saturating_add_signed(change) {
            self.counts.insert(page.clone(), count);
            self.by_count.insert((Reverse(count), page.clone()));
        }
    }
}

/// Made-up traffic, in which a low number is popular.
fn request(turn: u64) -> String {
    let random = turn.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 44;
    format!("https://shop.example/catalogue/outdoor/tents-and-shelters/item/{}", (1 << 24) / (random + 1) / 16)
}

fn main() -> ExitCode {
    output::exit(run(&mut io::stdout()))
}

fn run(out: &mut impl Write) -> io::Result<()> {
    const WINDOW: usize = 10_000;
    let pages = Interner::new();
    let mut ranking = Ranking::default();
    let mut window = VecDeque::new();
    for turn in 0..100_000 {
        let page = pages.intern(request(turn));
        ranking.add(&page, 1);
        window.push_back(page);
        if window.len() > WINDOW
            && let Some(oldest) = window.pop_front()
        {
            ranking.add(&oldest, -1);
        }
    }
    // A page that has left the window has left the interner too.
    writeln!(out, "{} pages in the last {WINDOW} requests", pages.len())?;
    ranking.by_count.iter().take(3).try_for_each(|(Reverse(count), page)| writeln!(out, "{count:6} {page}"))
}
