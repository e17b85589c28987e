//! A structure through the oracle or in a wrapper, beside the same kind of structure on plain keys.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail, ensure};
use dslcp::{AvlMap, FingerMap, RedBlackMap, SplayMap, StringMap, TreapMap};
use dslcp_tests::foreign::{AvlCrateMap, StdMap};
use dslcp_tests::structures::skip_list::{Index, SkipList};
use dslcp_tests::structures::sum_tree::{Ledger, SumTree};
use fastrand::Rng;

use super::basic::{Basic, Interning, Key};
use super::meter;
use crate::allocator::live_bytes;
use crate::corpora::Corpora;

/// Small maps are measured one after the other, with up to this many keys in all.
const TOTAL: usize = 120_000;

/// So many further keys are kept out of the maps, to be missed.
const MISSES: usize = 2000;

/// Measures `contestant` on a corpus such as `2,000 paths`, `30,000 PathBuf` or `prefix=64`.
pub fn run(contestant: &str, corpora: &Corpora, corpus: &str) -> Result<()> {
    let (size, kind) = corpus.split_once(' ').unwrap_or(("8,000", corpus));
    let size: usize = size.replace(',', "").parse().context("name a size and a corpus, as in `2,000 paths`")?;
    let keys = corpora.keys(if kind == "PathBuf" { "paths" } else { kind })?;
    let texts = keys.iter().take(TOTAL.max(size) + MISSES).map(|key| String::from_utf8_lossy(key).into_owned());
    match kind {
        "PathBuf" => choose(contestant, &Vec::from_iter(texts.map(PathBuf::from)), size),
        _ => choose(contestant, &Vec::from_iter(texts), size),
    }
}

fn choose<K: Key>(contestant: &str, keys: &[K], size: usize) -> Result<()> {
    let measure = match contestant {
        "StringMap" => measure::<K, StringMap<K, u64>>,
        "AvlMap" => measure::<K, AvlMap<K, u64>>,
        "RedBlackMap" => measure::<K, RedBlackMap<K, u64>>,
        "SplayMap" => measure::<K, SplayMap<K, u64>>,
        "TreapMap" => measure::<K, TreapMap<K, u64>>,
        "FingerMap" => measure::<K, FingerMap<K, u64>>,
        "derived avl" => measure::<K, AvlCrateMap<K, u64>>,
        "derived BTreeMap" => measure::<K, StdMap<K, u64>>,
        "Avl" => measure::<K, dslcp::trees::Avl<K, u64>>,
        "avl" => measure::<K, avl::AvlTreeMap<K, u64>>,
        "rbtree" => measure::<K, rbtree::RBTree<K, u64>>,
        "splay_tree" => measure::<K, splay_tree::SplayMap<K, u64>>,
        "BTreeMap" => measure::<K, BTreeMap<K, u64>>,
        "treap" => measure::<K, SumTree<K, u64>>,
        "wrapped treap" => measure::<K, Ledger<K, u64>>,
        "skip list" => measure::<K, SkipList<K, u64>>,
        "wrapped skip list" => measure::<K, Index<K, u64>>,
        "Interner" => measure::<K, Interning<K>>,
        _ => bail!("there is no structure called {contestant}"),
    };
    ensure!(keys.len() >= size + MISSES, "the corpus is too small for this size: run make-corpora");
    measure(keys, size, contestant != "Interner")
}

fn measure<K: Key, M: Basic<K>>(keys: &[K], size: usize, has_values: bool) -> Result<()> {
    let (keys, absent) = keys.split_at(keys.len() - MISSES);
    let is_small = size < TOTAL / 10;
    let groups = keys.chunks_exact(size).take(if is_small { usize::MAX } else { 1 });
    let maps = groups.len();
    let asked = if is_small { 4 * size } else { size };
    let mut random = Rng::with_seed(1);
    let [mut inserting, mut getting, mut missing] = [Duration::ZERO; 3];
    let mut bytes = 0;
    for keys in groups {
        let copies = keys.to_vec();
        let mut map = M::new();
        let before = live_bytes() - size_of_val(keys);
        let start = Instant::now();
        insert_all(&mut map, copies);
        inserting += start.elapsed();
        bytes += live_bytes() - before;

        let picks = Vec::from_iter((0..asked).map(|_| random.usize(..size)));
        let queries = Vec::from_iter(picks.iter().map(|&index| keys[index].clone()));
        let start = Instant::now();
        let sum = get_all(&mut map, &queries);
        getting += start.elapsed();
        let expected = if has_values { picks.iter().sum::<usize>() as u64 } else { 0 };
        ensure!(sum == Some(expected), "a lookup gave a wrong value");

        let start = Instant::now();
        let have_missed = miss_all(&mut map, absent);
        missing += start.elapsed();
        ensure!(have_missed, "a lookup found a key that is not there");
    }
    meter::record("insert", inserting.as_nanos() as f64 / (maps * size) as f64, 0);
    meter::record("get", getting.as_nanos() as f64 / (maps * asked) as f64, 0);
    meter::record("miss", missing.as_nanos() as f64 / (maps * MISSES) as f64, 0);
    meter::record("bytes", bytes as f64 / (maps * size) as f64, 0);
    Ok(())
}

// These three are never inlined, so that a profiler can count them.
#[inline(never)]
fn insert_all<K>(map: &mut impl Basic<K>, keys: Vec<K>) {
    keys.into_iter().zip(0..).for_each(|(key, value)| map.insert(key, value));
}

#[inline(never)]
fn get_all<K>(map: &mut impl Basic<K>, queries: &[K]) -> Option<u64> {
    queries.iter().map(|key| map.get(key)).sum()
}

#[inline(never)]
fn miss_all<K>(map: &mut impl Basic<K>, queries: &[K]) -> bool {
    queries.iter().all(|key| map.get(key).is_none())
}
