//! The contests of text indexes.

use std::time::{Duration, Instant};

use anyhow::{Result, bail, ensure};
use dslcp::{ComparisonDriven, SuffixArray, SuffixTree, TextIndex, trees};
use fastrand::Rng;
use general_sam::{BTreeTransTable, GeneralSam};
use suff_collections::tree::OnlineSuffixTree;

use super::{digest, meter};
use crate::allocator::live_bytes;

/// A peer that is still building after this long is measured on the symbols that it has taken.
const TIME_LIMIT: Duration = Duration::from_secs(20);

trait Online: Default {
    /// Whether it grows at the front, and so is given the text from its end.
    const BACKWARD: bool = false;
    const LIMITED: bool = false;

    fn push(&mut self, symbol: u8);
    fn contains(&self, pattern: &[u8]) -> bool;

    fn pop(&mut self) -> Option<u8> {
        None
    }
}

impl Online for TextIndex<u8> {
    fn push(&mut self, symbol: u8) {
        self.push(symbol);
    }

    fn contains(&self, pattern: &[u8]) -> bool {
        self.contains(pattern)
    }

    fn pop(&mut self) -> Option<u8> {
        self.pop()
    }
}

impl Online for SuffixTree<u8> {
    const BACKWARD: bool = true;

    fn push(&mut self, symbol: u8) {
        self.push_front(symbol);
    }

    fn contains(&self, pattern: &[u8]) -> bool {
        self.contains(pattern)
    }

    fn pop(&mut self) -> Option<u8> {
        self.pop_front()
    }
}

impl Online for OnlineSuffixTree {
    const LIMITED: bool = true;

    fn push(&mut self, symbol: u8) {
        self.add(char::from(symbol).encode_utf8(&mut [0; 4]));
    }

    fn contains(&self, pattern: &[u8]) -> bool {
        str::from_utf8(pattern).is_ok_and(|pattern| self.find(pattern).is_some())
    }
}

/// Calls `push` with each symbol's turn and the symbol, and returns how many it got to.
fn feed<I: Online>(text: &[u8], mut push: impl FnMut(usize, u8)) -> usize {
    let start = Instant::now();
    let in_time = |&turn: &usize| !I::LIMITED || turn % 4096 > 0 || start.elapsed() < TIME_LIMIT;
    (0..text.len())
        .take_while(in_time)
        .map(|turn| push(turn, text[if I::BACKWARD { text.len() - 1 - turn } else { turn }]))
        .count()
}

/// Checks an index on pieces of its text, and on the same with a byte that no text has.
fn verify(text: &[u8], contains: impl Fn(&[u8]) -> bool) -> Result<()> {
    let mut pieces = text.chunks_exact(24).step_by(text.len() / 5000 + 1);
    ensure!(
        pieces.all(|piece| contains(piece) && !contains(&[piece, b"\x01"].concat())),
        "a search gave a wrong answer"
    );
    Ok(())
}

/// The mean time and the bytes of a push, and the mean time of a pop.
pub fn build(contestant: &str, text: &[u8]) -> Result<()> {
    fn online<I: Online>(text: &[u8]) -> Result<()> {
        let (before, start, mut index) = (live_bytes(), Instant::now(), I::default());
        let len = feed::<I>(text, |_, symbol| index.push(symbol));
        meter::record("push", start.elapsed().as_nanos() as f64 / len as f64, 0);
        meter::record("bytes", (live_bytes() - before) as f64 / len as f64, 0);
        meter::record("share", 100.0 * len as f64 / text.len() as f64, 0);
        verify(&text[..len], |pattern| index.contains(pattern))?;
        let pops = len.min(500_000);
        meter::time("pop", pops, || (0..pops).map(|_| index.pop().map(|_| 0)).sum());
        // The process ends here, and freeing a peer's nodes one by one would only take time.
        std::mem::forget(index);
        Ok(())
    }
    match contestant {
        "TextIndex" => online::<TextIndex<u8>>(text),
        "SuffixTree" => online::<SuffixTree<u8>>(text),
        "Ukkonen" => online::<OnlineSuffixTree>(text),
        "TextIndex extended" => {
            let mut index = TextIndex::<u8>::new();
            meter::time("push", text.len(), || {
                index.extend(text);
                Some(0)
            });
            verify(text, |pattern| index.contains(pattern))
        }
        // It builds online, but takes its symbols in one call.
        "general-sam" => {
            let mut automaton = GeneralSam::<BTreeTransTable<u8>>::default();
            meter::weigh(text.len(), || {
                meter::time("push", text.len(), || {
                    automaton = GeneralSam::from_bytes(text);
                    Some(0)
                });
            });
            let automaton = std::mem::ManuallyDrop::new(automaton);
            verify(text, |pattern| !automaton.get_root_state().feed_bytes(pattern).is_nil())
        }
        _ => bail!("there is no online index called {contestant}"),
    }
}

/// The slowest single push and pop. Each is timed in three runs and keeps its best, since a real
/// spike comes back in every run and a pause of the machine does not.
pub fn latency(contestant: &str, text: &[u8]) -> Result<()> {
    fn timed<R>(best: &mut u32, work: impl FnOnce() -> R) -> R {
        let start = Instant::now();
        let result = work();
        *best = start.elapsed().as_nanos().min((*best).into()) as u32;
        result
    }
    fn online<I: Online>(text: &[u8]) -> Result<()> {
        let (mut pushes, mut pops) = (vec![u32::MAX; text.len()], vec![u32::MAX; text.len()]);
        for _ in 0..3 {
            let mut index = I::default();
            let len = feed::<I>(&text[..pushes.len()], |turn, symbol| timed(&mut pushes[turn], || index.push(symbol)));
            pushes.truncate(len);
            if !pops.iter_mut().all(|best| timed(best, || index.pop()).is_some()) {
                pops.clear();
            }
        }
        pops.iter().max().into_iter().for_each(|&slowest| meter::record("slowest_pop", slowest.into(), 0));
        pushes.sort_unstable();
        meter::record("slowest_push", pushes[pushes.len() - 1].into(), 0);
        for digits in 0..=7 {
            let slower = (pushes.len() - 1) / 10usize.pow(digits);
            meter::record(&format!("tail_{digits}"), pushes[pushes.len() - 1 - slower].into(), 0);
        }
        Ok(())
    }
    match contestant {
        "TextIndex" => online::<TextIndex<u8>>(text),
        "SuffixTree" => online::<SuffixTree<u8>>(text),
        "Ukkonen" => online::<OnlineSuffixTree>(text),
        _ => bail!("there is no online index called {contestant}"),
    }
}

/// Sorting a whole text, and counting patterns in the result.
pub fn whole(contestant: &str, text: &[u8]) -> Result<()> {
    let mut random = Rng::with_seed(1);
    let mut time_counts = |count: &dyn Fn(&[u8]) -> usize| {
        for len in [8, 64, 1000] {
            let patterns =
                Vec::from_iter((0..50_000).map(|_| text[random.usize(..text.len() - len)..][..len].to_vec()));
            meter::time(&format!("count_{len}"), patterns.len(), || {
                digest(patterns.iter().map(|pattern| count(pattern) as u64))
            });
        }
    };
    match contestant {
        "dslcp" => {
            meter::time("sort", text.len(), || {
                digest(SuffixArray::new(text).positions().iter().step_by(64).map(|&position| position.into()))
            });
            let mut index = TextIndex::new();
            meter::time("load", text.len(), || {
                index = TextIndex::from(text.to_vec());
                Some(0)
            });
            time_counts(&|pattern| index.count(pattern));
        }
        "libsais" => {
            let mut positions = Vec::new();
            meter::time("sort", text.len(), || {
                positions = libsais::SuffixArrayConstruction::for_text(text)
                    .in_owned_buffer32()
                    .single_threaded()
                    .run()
                    .ok()?
                    .into_vec();
                digest(positions.iter().step_by(64).map(|&position| position as u64))
            });
            time_counts(&|pattern| {
                let start =
                    |&position: &i32| &text[position as usize..text.len().min(position as usize + pattern.len())];
                let first = positions.partition_point(|position| start(position) < pattern);
                positions.partition_point(|position| start(position) <= pattern) - first
            });
        }
        _ => bail!("there is no sorter called {contestant}"),
    }
    Ok(())
}

/// Sorting the first million suffixes by inserting them into a tree.
pub fn sort_by_insertion(contestant: &str, text: &[u8]) -> Result<()> {
    fn with<D: ComparisonDriven>(text: &[u8]) -> Option<u64> {
        digest(SuffixArray::with::<D>(text).positions().iter().map(|&position| position.into()))
    }
    fn slices(text: &[u8]) -> Option<u64> {
        let mut tree = avl::AvlTreeSet::new();
        (0..text.len()).rev().for_each(|start| _ = tree.insert(&text[start..]));
        digest(tree.iter().map(|suffix| (text.len() - suffix.len()) as u64))
    }
    let sort = match contestant {
        "Avl" => with::<trees::Avl>,
        "RedBlack" => with::<trees::RedBlack>,
        "slices" => slices,
        _ => bail!("there is no sorter called {contestant}"),
    };
    // On one long repeat, slices take quadratic time.
    let is_periodic = text[..text.len().min(1000)].iter().all(|&symbol| symbol == text[0]);
    let text = &text[..text.len().min(if is_periodic { 100_000 } else { 1_000_000 })];
    meter::time("sort", text.len(), || sort(text));
    Ok(())
}
