//! What programs mostly do with a map: `get`, a `get` that misses, `insert` and `remove`, on maps that are warm.

use std::collections::{BTreeMap, HashMap};
use std::path::PathBuf;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail, ensure};
use dslcp::__private::Vectors;
use dslcp::StringMap;
use fastrand::Rng;

use super::basic::{Key, Removal};
use super::meter;
use crate::corpora::Corpora;

/// Small maps are built and used together, with about this many keys in all.
const BATCH: usize = 1000;

/// Batches follow one another until they have had about this many keys.
const TOTAL: usize = 60_000;

const OPERATIONS: [&str; 4] = ["insert", "get", "miss", "remove"];

/// Measures every kind of map on one `kind` of key, with `size` keys a map. They take turns, since sorting the corpus
/// takes longer than any of them.
pub fn run(kind: &str, corpora: &Corpora, size: usize) -> Result<()> {
    let texts = |corpus: &str| -> Result<_> {
        Ok(corpora.keys(corpus)?.into_iter().map(|key| String::from_utf8_lossy(&key).into_owned()))
    };
    let mut random = Rng::with_seed(1);
    match kind {
        "word" => run_on(kind, texts("words")?.collect(), size),
        "path" => run_on(kind, texts("paths")?.collect(), size),
        "prompt" => run_on(kind, texts("prompts")?.collect(), size),
        "tenant" => run_on(kind, texts("paths")?.map(|path| (random.u32(..100), path)).collect(), size),
        "PathBuf" => run_on(kind, texts("paths")?.map(PathBuf::from).collect(), size),
        _ => bail!("there is no kind of key called {kind}"),
    }
}

/// As [`run`], among 2,000 keys and with the instruction set of this name, if the processor has it.
pub fn run_at_level(kind: &str, corpora: &Corpora, level: &str) -> Result<()> {
    let Some(vectors) = Vectors::all().find(|vectors| vectors.name() == level) else { return Ok(()) };
    vectors.choose();
    run(kind, corpora, 2000)
}

fn run_on<K: Key>(kind: &str, mut keys: Vec<K>, size: usize) -> Result<()> {
    dslcp::sort(&mut keys);
    keys.dedup();
    // Every fifth key is kept out of the maps, to be missed.
    let (span, maps) = (size + size / 4, (BATCH / size).max(1));
    let count = (TOTAL / (maps * size)).max(1).min(keys.len() / (maps * span));
    if count == 0 {
        return Ok(());
    }
    let batches = Vec::from_iter(keys.chunks(keys.len() / count).take(count).map(|keys| &keys[..maps * span]));
    let contestants: [(&str, Measure<K>); 5] = [
        ("StringMap", measure::<K, StringMap<K, u64>>),
        ("BTreeMap", measure::<K, BTreeMap<K, u64>>),
        ("bbtree", measure::<K, bbtree::unsync::BBTreeMap<K, u64>>),
        ("HashMap", measure::<K, HashMap<K, u64>>),
        ("control", measure::<K, BTreeMap<K, u64>>),
    ];
    let turns = if size > TOTAL { 1 } else { 2 };
    for (name, measure) in contestants.iter().cycle().take(turns * contestants.len()) {
        let mut times = [0.0; 4];
        for batch in &batches {
            let batch = measure(batch, span).with_context(|| format!("{name} is wrong"))?;
            times.iter_mut().zip(batch).for_each(|(total, time)| *total += time / count as f64);
        }
        for (operation, time) in OPERATIONS.iter().zip(times) {
            meter::record(&format!("{kind}/{name}/{operation}"), time, 0);
        }
    }
    Ok(())
}

type Measure<K> = fn(&[K], usize) -> Result<[f64; 4]>;

/// The nanoseconds for one of each of [`OPERATIONS`], on maps that each take their keys from a `span` of neighbours.
fn measure<K: Key, M: Removal<K>>(keys: &[K], span: usize) -> Result<[f64; 4]> {
    let mut random = Rng::with_seed(2);
    // Copies of the stored keys or of the others, each with its index. They lie in memory in the order of their use.
    let mut copies = |are_stored: bool, times: usize| {
        let indices = (0..keys.len()).filter(|index| (index % span % 5 != 2) == are_stored);
        let mut indices = Vec::from_iter(indices).repeat(times);
        random.shuffle(&mut indices);
        Vec::from_iter(indices.into_iter().map(|index| (index / span, keys[index].clone(), index as u64)))
    };
    let times = if span > TOTAL { 1 } else { 4 };
    let (mut new, hits, misses, old) =
        (copies(true, 1), copies(true, times), copies(false, 4 * times), copies(true, 1));
    new.sort_by_key(|&(map, ..)| map);
    let mut maps = Vec::from_iter((0..keys.len() / span).map(|_| M::new()));
    let counts = [new.len(), hits.len(), misses.len(), old.len()];

    let (mut laps, start) = ([Duration::ZERO; 5], Instant::now());
    new.drain(..).for_each(|(map, key, value)| maps[map].insert(key, value));
    laps[1] = start.elapsed();
    ensure!(hits.iter().all(|(map, key, value)| maps[*map].get(key) == Some(*value)), "a lookup gave a wrong value");
    laps[2] = start.elapsed();
    ensure!(misses.iter().all(|(map, key, _)| maps[*map].get(key).is_none()), "a lookup found a key that is not there");
    laps[3] = start.elapsed();
    ensure!(old.iter().all(|(map, key, value)| maps[*map].remove(key) == Some(*value)), "a removal gave a wrong value");
    laps[4] = start.elapsed();
    Ok(std::array::from_fn(|lap| (laps[lap + 1] - laps[lap]).as_nanos() as f64 / counts[lap] as f64))
}
