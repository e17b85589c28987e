//! The work that the treap, the splay tree and the finger tree are each for.

use anyhow::{Result, bail};
use dslcp::trees::{Avl, Finger, Splay, Treap};
use dslcp::{ComparisonDriven, Map, Native};
use fastrand::Rng;

use super::{digest, meter};

const LEN: usize = 120_000;
const QUERIES: usize = 400_000;

/// Measures the work that `contestant` is for. A map that is for none of the three does all.
pub fn run(contestant: &str, mut keys: Vec<Vec<u8>>) -> Result<()> {
    keys.truncate(LEN);
    let work = Work { keys };
    match contestant {
        "StringMap" => work.all::<Native>(),
        "AvlMap" => work.all::<Avl>(),
        "TreapMap" => {
            let mut map = Map::<_, _, Treap>::new();
            work.entries().for_each(|(key, index)| _ = map.insert_weighted(key, index, weight(index as usize)));
            work.weighted(&map);
        }
        "SplayMap" => work.hot(&work.filled::<Splay>()),
        "FingerMap" => {
            let map = work.filled::<Finger>();
            work.near(&map, |finger, key| map.get_near(finger, key));
        }
        _ => bail!("there is no map called {contestant}"),
    }
    Ok(())
}

/// Zipf's law with the exponent 1.5: ten keys have three quarters of the weight.
fn weight(index: usize) -> u64 {
    (1e9 / (index as f64 + 1.0).powf(1.5)) as u64
}

struct Work {
    /// In random order.
    keys: Vec<Vec<u8>>,
}

type Table<D> = Map<Vec<u8>, u64, D>;

impl Work {
    /// The keys with their indices, in another random order, so that the heavy keys do not come first.
    fn entries(&self) -> impl Iterator<Item = (Vec<u8>, u64)> {
        let mut entries = Vec::from_iter(self.keys.iter().cloned().zip(0..));
        Rng::with_seed(1).shuffle(&mut entries);
        entries.into_iter()
    }

    fn filled<D: ComparisonDriven>(&self) -> Table<D> {
        let mut map = Map::new();
        self.entries().for_each(|(key, value)| _ = map.insert(key, value));
        map
    }

    fn all<D: ComparisonDriven>(&self) {
        let map = self.filled::<D>();
        self.weighted(&map);
        self.hot(&map);
        self.near(&map, |_, key| map.get(key));
    }

    fn look_up<D: ComparisonDriven>(&self, metric: &str, map: &Table<D>, picks: impl Iterator<Item = usize>) {
        let copies = self.keys.clone();
        let queries = Vec::from_iter(picks.take(QUERIES).map(|index| &copies[index]));
        meter::time(metric, QUERIES, || digest(queries.iter().map(|&key| map[key])));
    }

    /// Each key is asked for as often as its weight says.
    fn weighted<D: ComparisonDriven>(&self, map: &Table<D>) {
        let totals = (0..self.keys.len())
            .scan(0, |total, index| Some(std::mem::replace(total, *total + weight(index)) + weight(index)));
        let (totals, mut random) = (Vec::from_iter(totals), Rng::with_seed(2));
        let pick = || {
            let drawn = random.u64(..totals[totals.len() - 1]);
            totals.partition_point(|&total| total <= drawn)
        };
        self.look_up("weighted", map, std::iter::repeat_with(pick));
    }

    /// Four keys are hot at a time, and one of them is replaced after every hundred lookups.
    fn hot<D: ComparisonDriven>(&self, map: &Table<D>) {
        let mut random = Rng::with_seed(3);
        self.look_up("hot", map, (0..).map(|turn| (turn / 100 + random.usize(..4)) % self.keys.len()));
    }

    /// Each query is within eight entries of a random finger, which serves for four queries.
    fn near<'m, D: ComparisonDriven>(
        &self,
        map: &'m Table<D>,
        get: impl Fn(dslcp::Handle, &Vec<u8>) -> Option<&'m u64>,
    ) {
        let (sorted, mut random) = (Vec::from_iter(map.keys().cloned()), Rng::with_seed(4));
        let queries = Vec::from_iter((0..QUERIES / 4).flat_map(|_| {
            let rank = random.usize(8..sorted.len() - 8);
            let finger = map.handle(&sorted[rank]).expect("a stored key");
            [(); 4].map(|()| (finger, &sorted[rank - 8 + random.usize(..=16)]))
        }));
        meter::time("near", QUERIES, || digest(queries.iter().filter_map(|&(finger, key)| get(finger, key).copied())));
    }
}
