//! The grid: every common operation of a map, on each kind of key and at each size.

use std::collections::BTreeMap;
use std::hint::black_box;
use std::path::PathBuf;

use anyhow::{Context, Result, bail};
use dslcp::{LexKey, StringMap};
use fastrand::Rng;

use super::{digest, meter};
use crate::allocator::live_bytes;
use crate::corpora::Corpora;

/// Small maps are measured many at a time, with this many keys in all.
const TOTAL: usize = 60_000;

/// Measures `contestant`, such as `StringMap/word`, on maps of `size` keys.
pub fn run(contestant: &str, corpora: &Corpora, size: usize) -> Result<()> {
    let (map, kind) = contestant.split_once('/').context("name a map and a kind of key, as in StringMap/word")?;
    let texts = |corpus: &str| -> Result<_> {
        Ok(corpora.keys(corpus)?.into_iter().map(|key| String::from_utf8_lossy(&key).into_owned()))
    };
    let (grid, mut random) = (Grid { map, kind, size }, Rng::with_seed(1));
    let split = |path: String| path.rsplit_once('/').map(|(folder, name)| (folder.to_owned(), name.to_owned()));
    match kind {
        "word" => grid.run(texts("words")?),
        "path" => grid.run(texts("paths")?),
        "PathBuf" => grid.run(texts("paths")?.map(PathBuf::from)),
        "tenant" => grid.run(texts("paths")?.map(|path| (random.u32(..100), path))),
        "folder" => grid.run(texts("paths")?.filter_map(split)),
        "parts" => grid.run(texts("paths")?.map(|path| Vec::from_iter(path.split('/').skip(1).map(String::from)))),
        "u64" => grid.run((0..1_000_000).map(|_| random.u64(..))),
        _ => bail!("there is no kind of key called {kind}"),
    }
}

struct Grid<'a> {
    map: &'a str,
    kind: &'a str,
    size: usize,
}

/// The keys of each map, with their values.
type Groups<K> = Vec<Vec<(K, u64)>>;

/// Declares a method that measures every operation once. The two maps share no trait, only their API.
macro_rules! operations {
    ($($method:ident: $map:ident),*) => {$(
        fn $method<K: LexKey + Clone>(&self, sorted: &Groups<K>, shuffled: &Groups<K>, queries: &Groups<K>) {
            let fill = |groups: Groups<K>| {
                Vec::from_iter(groups.into_iter().map(|entries| {
                    let mut map = $map::new();
                    entries.into_iter().for_each(|(key, value)| _ = map.insert(key, value));
                    map
                }))
            };
            let (count, asked) = (sorted.len() * self.size, |maps| std::iter::zip(maps, queries));
            drop(self.time("sorted", count, sorted.clone(), |groups| (fill(groups), 0)));
            let collect = |groups: Groups<K>| (Vec::from_iter(groups.into_iter().map($map::from_iter)), 0);
            drop(self.time("collect", count, shuffled.clone(), collect));

            let before = live_bytes();
            let maps = self.time("insert", count, shuffled.clone(), |groups| (fill(groups), 0));
            let bytes = (live_bytes() - before) as f64 / count as f64;
            meter::record(&format!("{}/bytes", self.kind), bytes, 0);

            self.ask("get", count, || digest(asked(&maps).flat_map(|(map, keys)| keys.iter().map(|(key, _)| map[key]))));
            let next = |map: &$map<K, u64>, key: &K| map.range(key..).next().map_or(0, |(_, &value)| value);
            self.ask("range", count, || digest(asked(&maps).flat_map(|(map, keys)| keys.iter().map(|(key, _)| next(map, key)))));
            self.ask("iterate", count, || Some(maps.iter().map(|map| map.iter().map(|(_, value)| value).sum::<u64>()).sum()));
            drop(self.time("clone", count, &maps, |maps| (maps.clone(), 0)));

            self.time("remove", count, maps, |mut maps| {
                let pairs = std::iter::zip(&mut maps, queries);
                let removed = pairs.flat_map(|(map, keys)| keys.iter().filter_map(|(key, _)| map.remove(key))).sum();
                (maps, removed)
            });
            self.time("pop", count, fill(shuffled.clone()), |mut maps| {
                let popped = maps.iter_mut().flat_map(|map| std::iter::from_fn(|| map.pop_first()));
                let answer = digest(popped.map(|(_, value)| value)).unwrap_or(0);
                (maps, answer)
            });
            self.time("retain", count, fill(shuffled.clone()), |mut maps| {
                maps.iter_mut().for_each(|map| map.retain(|_, value| *value % 2 == 0));
                let kept = maps.iter().map(|map| map.len() as u64).sum();
                (maps, kept)
            });
            self.time("split", count, fill(shuffled.clone()), |mut maps| {
                let mut moved = 0;
                for (map, keys) in std::iter::zip(&mut maps, sorted) {
                    let mut tail = map.split_off(&keys[keys.len() / 2].0);
                    moved += tail.len() as u64;
                    map.append(&mut tail);
                }
                (maps, moved)
            });
        }
    )*};
}

impl Grid<'_> {
    fn run<K: LexKey + Clone>(&self, keys: impl Iterator<Item = K>) -> Result<()> {
        let (sorted, mut random) = (self.groups(keys)?, Rng::with_seed(2));
        let [shuffled, queries] = [(); 2].map(|()| {
            let mut groups = sorted.clone();
            groups.iter_mut().for_each(|entries| random.shuffle(entries));
            // A copy lies in memory in the order in which it is used.
            groups.clone()
        });
        for _ in 0..if self.size > TOTAL { 1 } else { 3 } {
            match self.map {
                "StringMap" => self.ours(&sorted, &shuffled, &queries),
                "BTreeMap" => self.theirs(&sorted, &shuffled, &queries),
                _ => bail!("there is no map called {}", self.map),
            }
        }
        Ok(())
    }

    /// Runs of neighbours in sorted order, as the files of one folder are, from all over the corpus.
    fn groups<K: Ord + Clone>(&self, keys: impl Iterator<Item = K>) -> Result<Groups<K>> {
        let mut keys = Vec::from_iter(keys);
        keys.sort_unstable();
        keys.dedup();
        let count = (TOTAL / self.size).max(1);
        anyhow::ensure!(keys.len() >= count * self.size, "the corpus is too small for this size: run make-corpora");
        let (mut random, starts) = (Rng::with_seed(3), keys.chunks(keys.len() / count).take(count));
        Ok(starts
            .map(|run| run[..self.size].iter().map(|key| (key.clone(), random.u64(..1 << 32))).collect())
            .collect())
    }

    /// Times `work` on `input`. What it makes is dropped outside the time.
    fn time<I, O>(&self, operation: &str, count: usize, input: I, work: impl FnOnce(I) -> (O, u64)) -> O {
        let mut output = None;
        self.ask(operation, count, || {
            let (made, answer) = work(black_box(input));
            output = Some(made);
            Some(answer)
        });
        output.expect("the work was done")
    }

    fn ask(&self, operation: &str, count: usize, work: impl FnOnce() -> Option<u64>) {
        meter::time(&format!("{}/{operation}", self.kind), count, work);
    }

    operations!(ours: StringMap, theirs: BTreeMap);
}
