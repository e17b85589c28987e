//! Interned keys beside the same work on `String`.

use std::collections::{BTreeMap, BinaryHeap};

use anyhow::{Context, Result, bail};
use dslcp::Interner;
use fastrand::Rng;

use super::{digest, meter};

const MOST_KEYS: usize = 300_000;
const QUERIES: usize = 200_000;

/// Measures `contestant`, such as `Interned/streams`, which names the order in which keys are interned.
pub fn run(contestant: &str, keys: Vec<Vec<u8>>) -> Result<()> {
    let (kind, arrival) = contestant.split_once('/').context("name a type and an order, as in Interned/shuffled")?;
    let mut keys =
        Vec::from_iter(keys.into_iter().take(MOST_KEYS).map(|key| String::from_utf8_lossy(&key).into_owned()));
    keys.sort_unstable();
    keys.dedup();
    let (len, mut random) = (keys.len(), Rng::with_seed(1));
    let mut order = Vec::from_iter(0..len);
    match arrival {
        "shuffled" => random.shuffle(&mut order),
        "sorted" => {}
        "nearly" => order.sort_by_cached_key(|&rank| rank + random.usize(..100)),
        "streams" => order.sort_by_key(|&rank| rank % len.div_ceil(8)),
        _ => bail!("there is no order called {arrival}"),
    }
    let keys = Vec::from_iter(order.into_iter().map(|rank| keys[rank].clone()));
    match kind {
        "String" => measure(&keys, String::len),
        "Interned" => {
            let (interner, mut interned) = (Interner::new(), Vec::with_capacity(len));
            meter::weigh(len, || {
                meter::time("intern", len, || {
                    interned.extend(keys.into_iter().map(|key| interner.intern(key)));
                    Some(0)
                });
            });
            measure(&interned, |key| key.len());
        }
        _ => bail!("there is no type of key called {kind}"),
    }
    Ok(())
}

/// Whatever the order of arrival, the work is done on shuffled keys. Answers are checked outside the time.
fn measure<K: Ord + Clone>(keys: &[K], len: fn(&K) -> usize) {
    let (mut shuffled, mut random) = (keys.to_vec(), Rng::with_seed(2));
    shuffled.sort_unstable();
    random.shuffle(&mut shuffled);
    let check = |metric: &str, keys: &[K]| {
        meter::record(metric, 0.0, digest(keys.iter().map(|key| len(key) as u64)).unwrap_or(0));
    };

    let mut sorted = shuffled.clone();
    meter::time("sort", keys.len(), || {
        sorted.sort_unstable();
        Some(0)
    });
    check("sorted", &sorted);

    let (input, mut heap, mut popped) = (shuffled.clone(), BinaryHeap::new(), Vec::with_capacity(keys.len()));
    meter::time("heap", keys.len(), || {
        input.into_iter().for_each(|key| heap.push(key));
        popped.extend(std::iter::from_fn(|| heap.pop()));
        Some(0)
    });
    check("popped", &popped);

    let mut map = BTreeMap::new();
    shuffled.iter().zip(0..).for_each(|(key, value)| _ = map.insert(key.clone(), value));
    let queries = Vec::from_iter((0..QUERIES.min(keys.len())).map(|_| shuffled[random.usize(..keys.len())].clone()));
    meter::time("get", queries.len(), || digest(queries.iter().map(|key| map[key])));
}
