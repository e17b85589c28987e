//! The list against a vector of lcps, and the checker against broken lists.

use std::cell::Cell;
use std::marker::PhantomData;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;

use proptest::prelude::*;
use proptest::test_runner::TestRng;

use super::*;

/// Each tag is different, so that it shows which of two equal minima was taken.
struct Full<I>(PhantomData<I>);

impl<I: node::Ids + 'static> Mode for Full<I> {
    type Tag = u32;
    type LeafColumns = [u32; WIDTH];
    type InnerColumns = [u32; WIDTH];
    type Ids = I;
}

impl<I: node::Ids + 'static> DescribeChild<u32> for Full<I> {
    fn inner_cell(child: Node<'_, u32, Self>, _: u32) -> u32 {
        child.separator().map_or(u32::MAX, |(bucket, slot)| bucket.items()[slot])
    }
}

/// An entry's item, leaf cell and id are the same number.
struct Pair<I: node::Ids + 'static> {
    list: List<u32, Full<I>>,
    model: Vec<(u32, TaggedLcp<u32>)>,
    ids: u32,
}

fn slot<I: node::Ids + 'static>(id: u32, tagged: TaggedLcp<u32>) -> Slot<Full<I>> {
    Slot { tagged, cell: id, id }
}

impl<I: node::Ids + 'static> Pair<I> {
    fn of(len: usize) -> Self {
        let mut pair = Self { list: List::new(), model: Vec::new(), ids: 0 };
        (0..len).for_each(|index| pair.insert(index / 2, 1, index % 3 == 0));
        pair
    }

    fn insert(&mut self, index: usize, extra: u32, on_the_left: bool) {
        let old = self.model.get(index).map_or_else(TaggedLcp::default, |&(_, tagged)| tagged);
        let higher = TaggedLcp { lcp: old.lcp + extra, tag: self.ids };
        let before = if on_the_left && index > 0 { higher } else { old };
        let after = if !on_the_left && index < self.model.len() && extra > 0 { higher } else { old };
        self.list.insert(self.list.select(index), slot(self.ids, before), self.ids, after);
        self.model.insert(index, (self.ids, before));
        self.model.get_mut(index + 1).into_iter().for_each(|next| next.1 = after);
        self.ids += 1;
    }

    fn forget(&mut self, index: usize) -> u32 {
        let (id, tagged) = self.model.remove(index);
        self.model.get_mut(index).into_iter().for_each(|next| next.1 = tagged.min(next.1));
        id
    }

    fn remove(&mut self, index: usize) {
        let mut at = self.list.select(index);
        assert_eq!(self.list.remove_and_advance(&mut at), self.forget(index));
        assert_eq!(at, self.list.select(index));
    }

    fn remove_many(&mut self, index: usize, slots: u32) {
        let count = (2 * WIDTH).min(self.model.len() - index);
        let is_picked = |turn: usize| slots >> (turn % WIDTH) & 1 == 1;
        let (mut turns, mut removed) = (0.., Vec::new());
        self.list.remove_where((index, count), |_| turns.next().is_some_and(is_picked), |id| removed.push(id));
        let picked = (0..count).rev().filter(|&turn| is_picked(turn));
        assert!(picked.map(|turn| self.forget(index + turn)).eq(removed.into_iter().rev()));
    }

    fn query(&self, i: usize, j: usize, len: u32) {
        let Self { list, model, .. } = self;
        let least =
            model[i.min(j) + 1..=i.max(j)].iter().fold(TaggedLcp::infinite(), |least, &(_, tagged)| least.min(tagged));
        assert_eq!(list.relate(model[i].0, model[j].0), (i.cmp(&j), least));
        assert_eq!(list.order(model[i].0, model[j].0), i.cmp(&j));
        let at = list.locate(model[i].0);
        assert_eq!((list.rank(at), list.select(i)), (i, at));
        let first = (0..=i).rfind(|&k| model[k].1.lcp < len).unwrap_or(0);
        let after = (i + 1..model.len()).find(|&k| model[k].1.lcp < len).unwrap_or(model.len());
        assert_eq!(
            (list.first_sharing(at, len), list.after_sharing(at, len)),
            (list.select(first), list.select(after))
        );
    }

    fn check(&self) {
        self.list.check(|child, parent| {
            assert_eq!(parent.inner_columns()[child.slot()], Full::inner_cell(child, 0), "columns")
        });
        let entries = self.list.slots().zip(self.list.walk(self.list.start(), Place::END));
        assert!(
            entries
                .map(|(slot, &item)| (slot.cell, item, slot.tagged))
                .eq(self.model.iter().map(|&(id, tagged)| (id, id, tagged)))
        );
    }
}

fn randomness() -> impl Strategy<Value = TestRng> {
    Just(()).prop_perturb(|(), random| random)
}

proptest! {
    #![proptest_config(crate::seeded(12))]

    /// Grows to three or four levels of inner nodes and shrinks to nothing, in bursts at one spot or anywhere.
    #[test]
    fn agrees_with_a_vector(mut random in randomness(), peak in 100..60_000usize) {
        let (mut pair, mut growing) = (Pair::<Eager>::of(0), true);
        while growing || !pair.model.is_empty() {
            let spot = [None, None, Some(0.0), Some(1.0), Some(random.random::<f64>())][random.random_range(0..5)];
            let inserting = random.random_bool(if growing { 0.75 } else { 0.25 });
            for _ in 0..random.random_range(1..600) {
                let len = pair.model.len();
                let index = (spot.unwrap_or_else(|| random.random()) * len as f64) as usize;
                match (inserting, len) {
                    (true, _) => pair.insert(index, random.random_range(0..3), random.random()),
                    (false, 0) => {}
                    _ if random.random_bool(0.98) => pair.remove(index.min(len - 1)),
                    _ => pair.remove_many(index.min(len - 1), [random.random(), u32::MAX][random.random_range(0..2)]),
                }
                if let Some(last) = pair.model.len().checked_sub(1) && random.random_bool(0.1) {
                    let other = (index + (random.random_range(0..=last) >> random.random_range(0..12))) % (last + 1);
                    pair.query(index.min(last), other, random.random_range(0..12));
                }
            }
            pair.check();
            growing &= pair.model.len() < peak;
        }
    }

    /// Pieces of all heights are cut off one end and put on the other.
    #[test]
    fn cuts_and_joins_anywhere(mut random in randomness(), len in 2..40_000usize) {
        let mut pair = Pair::<Lazy>::of((len >> random.random_range(0..8)).max(2));
        for _ in 0..40 {
            let (len, near) = (pair.model.len(), random.random_range(0..pair.model.len() - 1) >> random.random_range(0..14));
            let cut = if random.random() { 1 + near } else { len - 1 - near };
            let first = TaggedLcp { lcp: 0, tag: 7 };
            let mut tail = Pair { list: pair.list.split_off(pair.list.select(cut), first), model: pair.model.split_off(cut), ids: 0 };
            tail.model[0].1 = first;
            [&pair, &tail].into_iter().for_each(Pair::check);
            pair.model[0].1 = TaggedLcp { lcp: random.random_range(0..5), tag: 9 };
            tail.list.append(pair.list, pair.model[0].1);
            tail.model.append(&mut pair.model);
            tail.check();
            pair = tail;
        }
        pair.list.assign_ids(pair.model.iter().map(|&(id, _)| id));
        pair.check();
        pair.query(0, pair.model.len() - 1, 1);
    }
}

proptest! {
    #![proptest_config(crate::seeded(64))]

    #[test]
    fn walks_any_range_from_both_ends(mut random in randomness(), len in 0..1500usize) {
        let mut pair = Pair::<Lazy>::of(len);
        let [start, end] = [(); 2].map(|()| random.random_range(0..=len));
        let mut walk = pair.list.walk_mut(pair.list.select(start), pair.list.select(end));
        let (mut expected, mut held) = (pair.model[start..end.max(start)].iter().map(|(id, _)| id), Vec::new());
        for _ in 0..40 {
            assert!(walk.rest().eq(expected.clone()));
            assert_eq!(walk.len(), expected.len());
            let skipped = random.random_range(0..200usize) >> random.random_range(0..8);
            let (item, wanted) = match random.random_range(0..4) {
                0 => (walk.next(), expected.next()),
                1 => (walk.next_back(), expected.next_back()),
                2 => (walk.nth(skipped), expected.nth(skipped)),
                _ => (walk.nth_back(skipped), expected.nth_back(skipped)),
            };
            assert_eq!(item.as_deref(), wanted);
            held.extend(item);
        }
        let count = held.len();
        held.into_iter().for_each(|item| *item = u32::MAX);
        assert_eq!(pair.list.drain().filter(|&item| item == u32::MAX).count(), count);
    }
}

fn complaint(work: impl FnOnce()) -> String {
    let panic = catch_unwind(AssertUnwindSafe(work)).unwrap_err();
    panic.downcast_ref::<String>().cloned().unwrap_or_else(|| panic.downcast_ref::<&str>().unwrap().to_string())
}

#[test]
fn a_walk_refuses_a_place_that_might_dangle() {
    let (mut pair, other) = (Pair::<Eager>::of(100), Pair::<Eager>::of(100));
    let last = pair.list.select(99);
    assert!(complaint(|| _ = other.list.walk(last, Place::END)).contains("until its list changes"));
    assert!(complaint(|| _ = other.list.item(Place::of_index(0))).contains("until its list changes"));
    (0..90).for_each(|_| pair.remove(10.min(pair.model.len() - 1)));
    assert!(complaint(|| _ = pair.list.item(last)).contains("until its list changes"));
}

#[test]
fn the_checker_names_what_is_broken() {
    let pair = Pair::<Eager>::of(30_000);
    let breaks = |harm: fn(&mut List<u32, Full<Eager>>, Place), cause: &str| {
        let mut broken = Pair { list: pair.list.clone(), model: pair.model.clone(), ids: 0 };
        broken.check();
        let parent = broken.list.node(broken.list.select(5000)).parent().unwrap().place(1);
        harm(&mut broken.list, parent);
        let message = complaint(|| broken.check());
        assert!(message.contains(cause), "{message}");
    };
    breaks(|list, parent| list.set_tagged_lcp(parent, TaggedLcp { lcp: 1 << 20, tag: 0 }), "minimum");
    breaks(|list, parent| list.inner_columns_mut(parent)[1] ^= 1, "columns");
    breaks(|list, _| list.grow(), "a third full");
    breaks(|list, _| list.assign_ids((0..).map(|id| id % 100)), "an id points");
    breaks(
        |list, parent| {
            let number = list.node(parent).number();
            list.summaries_mut().unwrap().records[number].summary.minima[0].left.lcp ^= 1;
        },
        "a fresh summary",
    );
    breaks(
        |list, parent| {
            let number = list.node(parent).parent().unwrap().number();
            list.summaries_mut().unwrap().outdate(number);
        },
        "awaits repair",
    );
}

thread_local!(static FUSE: Cell<usize> = const { Cell::new(usize::MAX) });

/// A column that panics when the fuse has burnt down, and a mode that has it in every node.
#[derive(Clone, Default)]
struct Explosive;

impl Column for Explosive {
    type Cell = ();

    fn get(&self, _: usize) {}

    fn set(&mut self, _: usize, (): ()) {
        if FUSE.replace(FUSE.get().wrapping_sub(1)) == 0 {
            std::panic::resume_unwind(Box::new(()));
        }
    }

    fn slide(&mut self, _: std::ops::Range<usize>, _: usize) {
        self.set(0, ());
    }
}

impl Mode for Explosive {
    type Tag = ();
    type LeafColumns = Self;
    type InnerColumns = Self;
    type Ids = Lazy;
}

impl<T> DescribeChild<T> for Explosive {}

#[test]
fn a_column_that_panics_drops_no_item_twice() {
    for fuse in (0..6000).step_by(7) {
        let (item, mut list) = (Rc::new(()), List::<_, Explosive>::new());
        FUSE.set(fuse);
        _ = catch_unwind(AssertUnwindSafe(|| {
            for len in 0..700 {
                list.insert(list.select(len / 3), Slot::default(), item.clone(), TaggedLcp::default());
            }
            let mut turns = 0..;
            list.remove_where((0, 700), |_| turns.next().is_some_and(|turn| turn % 5 > 0), drop);
        }));
        assert_eq!(list.walk(list.start(), Place::END).count(), Rc::strong_count(&item) - 1);
        drop(list);
        assert_eq!(Rc::strong_count(&item), 1);
    }
}
