//! The list against a vector of lcps, and the checker against broken lists.

use std::panic::{AssertUnwindSafe, catch_unwind};

use proptest::prelude::*;

use super::*;

/// Tags that equal their lcp are the simplest that obey the rule: equal minima have equal tags.
#[derive(Clone)]
struct Full;

impl Mode for Full {
    type Tag = u32;
    type Fence = ();
    const RANKED: bool = true;
}

type Tested = List<Vec<u32>, Full>;

fn low(lcp: u32) -> Low<u32> {
    Low { lcp, tag: lcp }
}

#[derive(Default)]
struct Pair {
    list: Tested,
    /// Each id with its lcp.
    model: Vec<(u32, u32)>,
    ids: u32,
}

impl Pair {
    fn place(&self, index: usize) -> Place {
        self.model.get(index).map_or(Place::END, |&(id, _)| self.list.locate(id))
    }

    fn insert(&mut self, index: usize, extra: u32, on_the_left: bool) {
        let old = self.model.get(index).map_or(0, |&(_, lcp)| lcp);
        let before = if on_the_left && index > 0 { old + extra } else { old };
        let after = if !on_the_left && index < self.model.len() { old + extra } else { old };
        self.list.insert(self.place(index), self.ids, self.ids, [low(before), low(after)]);
        self.model.insert(index, (self.ids, before));
        if let Some(next) = self.model.get_mut(index + 1) {
            next.1 = after;
        }
        self.ids += 1;
    }

    fn remove(&mut self, index: usize) {
        let removed = self.list.remove(self.place(index));
        let (id, lcp) = self.model.remove(index);
        assert_eq!(removed, id);
        if let Some(next) = self.model.get_mut(index) {
            next.1 = next.1.min(lcp);
        }
    }

    fn query(&self, i: usize, j: usize, len: u32) {
        let Self { list, model, .. } = self;
        let least = model[i.min(j) + 1..=i.max(j)].iter().map(|&(_, lcp)| lcp).min();
        assert_eq!(list.relate(model[i].0, model[j].0), (i.cmp(&j), least.map_or(Low::infinite(), low)));
        assert_eq!(list.order(model[i].0, model[j].0), i.cmp(&j));
        assert_eq!((list.rank(self.place(i)), list.select(i)), (i, Some(self.place(i))));
        let first = (0..=i).rfind(|&k| model[k].1 < len).unwrap_or(0);
        let after = (i + 1..model.len()).find(|&k| model[k].1 < len).unwrap_or(model.len());
        assert_eq!(list.first_sharing(self.place(i), len), self.place(first));
        assert_eq!(list.after_sharing(self.place(i), len), self.place(after));
    }
}

proptest! {
    #![proptest_config(crate::seeded(12))]

    /// Grows to three levels of inner nodes and shrinks to nothing, in bursts at one spot or anywhere.
    #[test]
    fn agrees_with_a_vector(mut random in Just(()).prop_perturb(|(), random| random), peak in 100..30_000usize) {
        let mut pair = Pair::default();
        let mut growing = true;
        while growing || !pair.model.is_empty() {
            let spot = [None, None, Some(0.0), Some(1.0), Some(random.random::<f64>())][random.random_range(0..5)];
            let inserting = random.random_bool(if growing { 0.75 } else { 0.25 });
            for _ in 0..random.random_range(1..300) {
                let len = pair.model.len();
                let index = (spot.unwrap_or_else(|| random.random()) * len as f64) as usize;
                if inserting {
                    pair.insert(index, random.random_range(0..3), random.random());
                } else if len > 0 {
                    pair.remove(index.min(len - 1));
                }
                if let Some(last) = pair.model.len().checked_sub(1) && random.random_bool(0.2) {
                    let other = (index + (random.random_range(0..=last) >> random.random_range(0..12))) % (last + 1);
                    pair.query(index.min(last), other, random.random_range(0..12));
                }
            }
            pair.list.check();
            growing &= pair.model.len() < peak;
        }
    }

    #[test]
    fn walks_any_range_from_both_ends(len in 0..300usize, ends: (prop::sample::Index, prop::sample::Index), turns: [bool; 31]) {
        let mut pair = Pair::default();
        (0..len).for_each(|index| pair.insert(index / 2, 1, true));
        let (start, end) = (ends.0.index(len + 1), ends.1.index(len + 1));
        let (from, to) = (pair.place(start), pair.place(end));
        let count = pair.list.distance(from, to);
        let mut walk = WalkMut::new(&mut pair.list, from, to, count);
        let mut expected = pair.model[start..end.max(start)].iter().map(|(id, _)| id);
        let mut held = Vec::new();
        for &front in turns.iter().cycle().take(len + 2) {
            assert!(walk.rest().eq(expected.clone()));
            assert_eq!(walk.len(), expected.len());
            let (item, wanted) = if front { (walk.next(), expected.next()) } else { (walk.next_back(), expected.next_back()) };
            assert_eq!(item.as_deref(), wanted);
            held.extend(item);
        }
        held.into_iter().for_each(|item| *item = NONE);
        assert_eq!(Walk::all(&pair.list).filter(|&&item| item == NONE).count(), count);
    }
}

#[test]
fn a_mutable_walk_with_its_ends_crossed_yields_nothing_twice() {
    let mut pair = Pair::default();
    (0..500).for_each(|index| pair.insert(index, 1, true));
    let (start, end) = (pair.place(400), pair.place(100));
    let mut walk = WalkMut::new(&mut pair.list, start, end, usize::MAX);
    let mut seen = std::collections::HashSet::new();
    while let Some(item) = if seen.len() % 2 == 0 { walk.next() } else { walk.next_back() } {
        assert!(seen.insert(*item));
    }
}

#[test]
fn the_checker_names_what_is_broken() {
    let mut pair = Pair::default();
    (0..3000).for_each(|index| pair.insert(index / 2, 1, index % 3 == 0));
    (0..40).for_each(|_| pair.list.repair());
    pair.list.check();
    let breaks = |harm: fn(&mut Tested), complaint: &str| {
        let mut list = pair.list.clone();
        harm(&mut list);
        let panic = catch_unwind(AssertUnwindSafe(|| list.check())).unwrap_err();
        let message = panic.downcast_ref::<String>().map_or_else(|| *panic.downcast_ref().unwrap(), String::as_str);
        assert!(message.contains(complaint), "{message}");
    };
    breaks(|list| list.len += 1, "the length");
    breaks(|list| list.homes[5] += 1, "an id points");
    breaks(|list| list.buckets[3].links.next = 3, "links follow");
    breaks(|list| list.buckets[3].parent ^= 1, "points to its parent");
    breaks(|list| list.inners[0].lcps[1] += 1, "minimum");
    breaks(|list| list.inners[0].column.sizes[1] += 1, "size");
    breaks(|list| list.buckets[3].marks.set(0, true), "the marks below");
    breaks(|list| list.summaries[3].flanks[0].left.lcp ^= 1, "a fresh summary");
    breaks(|list| list.summaries[3].made = 0, "awaits repair");
    breaks(|list| _ = list.buckets.acquire(), "no node is lost");
}
