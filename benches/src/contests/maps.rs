//! The contests of ordered maps.

use std::collections::BTreeMap;
use std::ffi::CString;

use anyhow::{Result, bail, ensure};
use dslcp::{AvlMap, StringMap};
use fastrand::Rng;

use super::contestants::{Contestant, answer};
use super::{digest, meter};

/// Each kind of query is asked this often, or until its keys add up to `QUERY_BYTES`.
const QUERIES: usize = 200_000;
const QUERY_BYTES: usize = 200_000_000;

/// Measures a map. Unless `whole`, it measures only insertions and hits.
pub fn run(contestant: &str, keys: Vec<Vec<u8>>, tokens: bool, whole: bool) -> Result<()> {
    type Key = Vec<u8>;
    let measure = match contestant {
        "StringMap" if tokens => measure::<StringMap<Vec<u32>, u32>>,
        "BTreeMap" if tokens => measure::<BTreeMap<Vec<u32>, u32>>,
        "blart" if tokens => return Ok(()),
        "StringMap" => measure::<StringMap<Key, u32>>,
        "BTreeMap" => measure::<BTreeMap<Key, u32>>,
        "blart" => measure::<blart::TreeMap<CString, u32>>,
        "rart" => measure::<rart::AdaptiveRadixTree<rart::VectorKey, u32>>,
        "qp-trie" => measure::<qp_trie::Trie<Key, u32>>,
        "AvlMap" => measure::<AvlMap<Key, u32>>,
        _ => bail!("there is no map called {contestant}"),
    };
    // Every sixteenth key is held out, so that misses are keys of the same kind.
    let (absent, stored): (Vec<_>, Vec<_>) = (0..keys.len()).partition(|index| index % 16 == 7);
    let [absent, stored] =
        [absent, stored].map(|indexes| Vec::from_iter(indexes.into_iter().map(|index| &keys[index][..])));
    measure(&Workload { stored, absent, unit: if tokens { 4 } else { 1 }, whole })
}

struct Workload<'a> {
    stored: Vec<&'a [u8]>,
    absent: Vec<&'a [u8]>,
    /// The bytes in one symbol.
    unit: usize,
    whole: bool,
}

/// Random indexes into `keys`.
fn picks(keys: &[&[u8]], seed: u64) -> Vec<usize> {
    let mean_len = keys.iter().map(|key| key.len()).sum::<usize>() / keys.len();
    let mut random = Rng::with_seed(seed);
    (0..QUERIES.min(QUERY_BYTES / mean_len)).map(|_| random.usize(..keys.len())).collect()
}

fn copies<C: Contestant>(keys: &[&[u8]], picks: &[usize]) -> Vec<C::Key> {
    picks.iter().map(|&index| C::key(keys[index])).collect()
}

fn owned<C: Contestant>(keys: &[&[u8]]) -> Vec<C::Key> {
    keys.iter().map(|key| C::key(key)).collect()
}

fn filled<C: Contestant>(keys: Vec<C::Key>) -> C {
    let mut map = C::default();
    (0..).zip(keys).for_each(|(value, key)| map.insert(key, value));
    map
}

fn time_hits<C: Contestant>(map: &mut C, stored: &[&[u8]]) -> Result<()> {
    let (picks, mut found) = (picks(stored, 1), None);
    let queries = copies::<C>(stored, &picks);
    meter::time("hit", queries.len(), || {
        found = digest(queries.iter().map(|key| answer(map.get(key))));
        found
    });
    ensure!(found == digest(picks.iter().map(|&index| index as u64 + 1)), "a lookup gave a wrong value");
    Ok(())
}

fn measure<C: Contestant>(Workload { stored, absent, unit, whole }: &Workload) -> Result<()> {
    let mut map = meter::weigh(stored.len(), || {
        let (keys, mut map) = (owned::<C>(stored), C::default());
        meter::time("insert", stored.len(), || {
            map = filled(keys);
            Some(0)
        });
        map
    });
    time_hits(&mut map, stored)?;
    if !whole {
        return Ok(());
    }
    let queries = copies::<C>(absent, &picks(absent, 2));
    meter::time("miss", queries.len(), || digest(queries.iter().map(|key| answer(map.get(key)))));
    let queries = copies::<C>(stored, &picks(stored, 1));
    meter::time("batch", queries.len(), || map.get_many(&queries));

    // Three quarters of a stored key.
    let cut = |key: &[u8]| C::key(&key[..(key.len() / unit * 3).div_ceil(4) * unit]);
    let queries = Vec::from_iter(picks(stored, 3).into_iter().map(|index| cut(stored[index])));
    meter::time("prefix", queries.len(), || queries.iter().map(|prefix| map.prefix(prefix)).sum());

    // In turn, a stored key with more after it, and a key that is not stored.
    let query = |(turn, index): (usize, usize)| match turn % 2 {
        0 => C::key(&[stored[index], b"/and/so/more"].concat()),
        _ => C::key(absent[index % absent.len()]),
    };
    let queries = Vec::from_iter(picks(stored, 4).into_iter().enumerate().map(query));
    meter::time("longest_prefix", queries.len(), || {
        queries.iter().map(|query| map.longest_prefix(query).map(answer)).sum()
    });

    let mut order = Vec::from_iter(0..stored.len());
    Rng::with_seed(5).shuffle(&mut order);
    let queries = copies::<C>(stored, &order);
    meter::time("remove", queries.len(), || digest(queries.iter().map(|key| answer(map.remove(key)))));
    Ok(())
}

/// The lcp of random pairs of keys that share at least `shared` bytes: by handles, or by reading them.
pub fn lcp(contestant: &str, keys: &[Vec<u8>], shared: usize) -> Result<()> {
    let mut map = StringMap::new();
    map.extend(keys.iter().map(|key| (&key[..], ())));
    let mut random = Rng::with_seed(1);
    let pairs = std::iter::repeat_with(|| [(); 2].map(|()| &keys[random.usize(..keys.len())][..]));
    let pairs = Vec::from_iter(pairs.filter(|[a, b]| a[..shared] == b[..shared]).take(QUERIES));
    let handles = Vec::from_iter(pairs.iter().map(|pair| pair.map(|key| map.handle(key).expect("a stored key"))));
    match contestant {
        "handles" => meter::time("lcp", QUERIES, || digest(handles.iter().map(|&[a, b]| map.lcp(a, b) as u64))),
        // `memcmp` is the quickest way to read two keys up to their difference, though it does not say where that is.
        "keys" => meter::time("compare", QUERIES, || digest(pairs.iter().map(|[a, b]| u64::from(a < b)))),
        _ => bail!("there is no contestant called {contestant}"),
    }
    let by_reading = |[a, b]: &[&[u8]; 2]| a.iter().zip(*b).take_while(|(x, y)| x == y).count();
    ensure!(handles.iter().map(|&[a, b]| map.lcp(a, b)).eq(pairs.iter().map(by_reading)), "an lcp is wrong");
    Ok(())
}

/// Sorts the keys, which come shuffled.
pub fn sort(contestant: &str, mut keys: Vec<Vec<u8>>) -> Result<()> {
    fastrand::Rng::with_seed(1).shuffle(&mut keys);
    // A copy lies in memory in the order in which it is used.
    let mut keys = keys.clone();
    let sort: fn(&mut [Vec<u8>]) = match contestant {
        "dslcp" => dslcp::sort,
        "sort_unstable" => <[_]>::sort_unstable,
        _ => bail!("there is no sort called {contestant}"),
    };
    meter::time("sort", keys.len(), || {
        sort(&mut keys);
        digest(keys.iter().map(|key| key.len() as u64))
    });
    Ok(())
}
