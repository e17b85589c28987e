//! The list against a vector of lcps, and the checker against broken lists.

use std::panic::{AssertUnwindSafe, catch_unwind};

use proptest::prelude::*;
use proptest::test_runner::TestRng;

use super::*;
use crate::kernel::WordColumn;
use crate::lcp_tree::{Relation, TaggedLcp};

/// Each tag is different, so that it shows which of two equal minima was taken. Both kinds of column hold ids.
struct Full;

impl Mode for Full {
    type Tag = u32;
    type BucketColumns = WordColumn;
    type InnerColumns = WordColumn;
    type Context<'a> = ();

    fn describe(_: impl Lanes, _: Node<'_, Self>) -> u32 {
        NONE
    }

    fn set_separator(columns: &mut WordColumn, slot: usize, id: u32, (): ()) {
        columns[slot] = id;
    }
}

#[derive(Clone, Default)]
struct Pair {
    list: List<Full>,
    model: Vec<(u32, TaggedLcp<u32>)>,
    ids: u32,
}

impl Pair {
    fn entry(&self, index: usize) -> Option<Entry<'_, Full>> {
        (index < self.model.len()).then(|| self.list.root().unwrap().select(index))
    }

    fn insert(&mut self, index: usize, extra: u32, on_the_left: bool) {
        let id = self.ids;
        let old = self.model.get(index).map_or_else(TaggedLcp::default, |&(_, tagged)| tagged);
        let higher = TaggedLcp { lcp: old.lcp + extra, tag: id };
        let before = if on_the_left && index > 0 { higher } else { old };
        let after = if !on_the_left && index < self.model.len() && extra > 0 { higher } else { old };
        let row = Row { id, tagged_lcp: before, value: id };
        self.list.insert(self.list.vectors(), Place::of(self.entry(index)), row, after, ());
        self.model.insert(index, (id, before));
        self.model.get_mut(index + 1).into_iter().for_each(|next| next.1 = after);
        self.ids += 1;
    }

    fn remove(&mut self, index: usize) {
        self.list.remove(self.list.vectors(), Place::of(self.entry(index)), ());
        let (_, tagged) = self.model.remove(index);
        self.model.get_mut(index).into_iter().for_each(|next| next.1 = tagged.min(next.1));
    }

    fn query(&self, i: usize, j: usize, len: u32) {
        let Self { list, model, .. } = self;
        let between = model[i.min(j) + 1..=i.max(j)].iter();
        let shared = between.fold(TaggedLcp::infinite(), |least, &(_, tagged)| least.min(tagged));
        assert_eq!(list.relate(model[i].0, model[j].0), Relation { order: i.cmp(&j), shared });
        assert_eq!(list.order(model[i].0, model[j].0), i.cmp(&j));
        let entry = list.entry_of(list.vectors(), model[i].0);
        assert_eq!(list.count_between(list.first(), Some(entry)), i);
        let first = (0..=i).rfind(|&k| model[k].1.lcp < len).unwrap_or(0);
        let after = (i + 1..model.len()).find(|&k| model[k].1.lcp < len).unwrap_or(model.len());
        assert_eq!(list.run_around(entry, len).map(|end| list.count_between(list.first(), end)), [first, after]);
        let [start, end] = list.run_around(entry, len);
        assert_eq!(list.count_between(start, end), after - first);
    }

    fn check(&self) {
        self.list.check(|child| {
            let known = child.parent().unwrap().inner_columns()[child.slot()];
            assert!(child.separator().is_none_or(|separator| separator.id() == known), "a parent knows each separator");
        });
        let rows = self.list.rows().map(|row| (row.id, row.value, row.tagged_lcp));
        assert!(rows.eq(self.model.iter().map(|&(id, tagged)| (id, id, tagged))));
    }
}

fn randomness() -> impl Strategy<Value = TestRng> {
    Just(()).prop_perturb(|(), random| random)
}

/// Changes a list in a burst at one spot or anywhere, with queries across what has changed.
fn burst(pair: &mut Pair, random: &mut TestRng, is_inserting: bool) {
    let spot = [None, None, Some(0.0), Some(1.0), Some(random.random::<f64>())][random.random_range(0..5)];
    for _ in 0..random.random_range(1..1500) {
        let len = pair.model.len();
        let index = (spot.unwrap_or_else(|| random.random()) * len as f64) as usize;
        match (is_inserting, len) {
            (true, _) => pair.insert(index, random.random_range(0..3), random.random()),
            (false, 0) => {}
            (false, _) => pair.remove(index.min(len - 1)),
        }
        if let Some(last) = pair.model.len().checked_sub(1)
            && random.random_bool(0.05)
        {
            let other = (index + (random.random_range(0..=last) >> random.random_range(0..12))) % (last + 1);
            pair.query(index.min(last), other, random.random_range(0..12));
        }
    }
    pair.check();
}

/// A list of three levels of inner nodes, which is the least that needs summaries.
fn tall(random: &mut TestRng) -> Pair {
    let lcps = (0..250_000).map(|id| TaggedLcp { lcp: id.min(random.random_range(1..1u32 << 20).ilog2()), tag: id });
    let model = Vec::from_iter((0..).zip(lcps));
    let list = List::load(model.iter().map(|&(id, tagged_lcp)| Row { id, tagged_lcp, value: id }), ());
    assert_eq!(list.height, 3);
    Pair { list, ids: model.len() as u32, model }
}

proptest! {
    #![proptest_config(crate::seeded(12))]

    #[test]
    fn grows_and_shrinks_as_a_vector_does(mut random in randomness(), peak in 100..40_000usize) {
        let levels = Vec::from_iter(Vectors::all());
        levels[peak % levels.len()].choose();
        let mut pair = Pair::default();
        let mut is_growing = true;
        while is_growing || !pair.model.is_empty() {
            let is_inserting = random.random_bool(if is_growing { 0.75 } else { 0.25 });
            burst(&mut pair, &mut random, is_inserting);
            is_growing &= pair.model.len() < peak;
        }
    }
}

proptest! {
    #![proptest_config(crate::seeded(1))]

    #[test]
    fn summaries_follow_changes_at_the_edge_of_a_high_node(mut random in randomness()) {
        let mut pair = tall(&mut random);
        let edge = pair.list.root().unwrap().sizes()[0] as usize;
        for turn in 0..12_000 {
            if turn < 6000 { pair.insert(edge - 50, 1, true) } else { pair.remove(edge + 12_000 - turn - 20) }
            if turn % 40 == 0 {
                pair.query(random.random_range(0..edge), random.random_range(edge..pair.model.len()), 3);
            }
            if turn % 1000 == 0 {
                pair.check();
            }
        }
    }

    #[test]
    fn the_checker_names_what_is_broken(mut random in randomness()) {
        let pair = tall(&mut random);
        pair.check();
        let assert_reported = |invariant: &str, damage: fn(&mut List<Full>, u32)| {
            let mut broken = pair.clone();
            let parent = broken.entry(5000).unwrap().leaf.parent().unwrap().number();
            damage(&mut broken.list, parent);
            let payload = catch_unwind(AssertUnwindSafe(|| broken.check())).unwrap_err();
            let message = payload.downcast_ref::<String>().map(String::as_str).or(payload.downcast_ref::<&str>().copied());
            assert!(message.unwrap().contains(invariant), "{message:?}");
        };
        assert_reported("minimum", |list, parent| list.inners[parent].common.lcps[1] = 1 << 20);
        assert_reported("size", |list, parent| list.ledgers[parent].sizes[1] += 1);
        assert_reported("separator", |list, parent| list.inners[parent].columns[1] ^= 1);
        assert_reported("an id leads", |list, _| list.homes[0] = 7);
        assert_reported("awaits repair", |list, parent| {
            let above = list.inners[parent].common.hook.parent();
            list.summaries.outdate(above);
        });
    }
}
