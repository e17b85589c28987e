//! Each wrapper against its own structure on plain keys.

use std::ops::Bound;

use dslcp_tests::instruments::{Counted, comparisons};
use dslcp_tests::script::Script;
use dslcp_tests::seeded::for_scripts;
use dslcp_tests::structures::finger_tree::{OrderedSequence, Sequence};
use dslcp_tests::structures::heap::{Heap, Queue};
use dslcp_tests::structures::intervals::{IntervalTree, Spans};
use dslcp_tests::structures::persistent::{Snapshot, Tree};
use dslcp_tests::structures::skip_list::{Index, SkipList};
use dslcp_tests::structures::sum_tree::{Ledger, SumTree};

type Key = Vec<u8>;

/// Gives `step` a choice below 8 and two keys, which often repeat or extend earlier ones, until the script ends.
fn steps(bytes: &[u8], mut step: impl FnMut(usize, Key, Key)) {
    let (script, mut keys) = (&mut Script::new(bytes), vec![Key::new()]);
    while script.goes_on() {
        let [old, other] = [(); 2].map(|()| keys[script.below(keys.len())].clone());
        keys.push(script.key(&old));
        step(script.below(8), keys[keys.len() - 1].clone(), other);
    }
}

/// Asserts that one expression prints the same for the plain structure and for the wrapper.
macro_rules! same {
    ($plain:ident, $wrapped:ident, |$it:ident| $call:expr) => {{
        let [plain, wrapped] = [
            {
                let $it = &mut $plain;
                format!("{:?}", $call)
            },
            {
                let $it = &mut $wrapped;
                format!("{:?}", $call)
            },
        ];
        assert_eq!(plain, wrapped);
    }};
}

#[test]
fn a_tree_with_sums_splits_and_joins() {
    for_scripts(16, 2000, |bytes| {
        let (mut plain, mut ledger) = (SumTree::<Key, usize>::new(1), Ledger::<Key, usize>::new(1));
        steps(bytes, |choice, key, other| {
            match choice {
                0 => same!(plain, ledger, |tree| tree.pop_first()),
                1 => {
                    let (low, high) = std::mem::replace(&mut plain, SumTree::new(0)).split(&key);
                    let (west, east) = std::mem::replace(&mut ledger, Ledger::new(0)).split(&key[..]);
                    assert_eq!(format!("{low:?} {high:?}"), format!("{west:?} {east:?}"));
                    (plain, ledger) = (SumTree::join(low, high), Ledger::join(west, east));
                }
                _ => same!(plain, ledger, |tree| tree.insert(key.clone(), choice)),
            }
            same!(plain, ledger, |tree| (tree.get(&other[..]), tree.sum_below(&key)));
        });
        let len = Ledger::interner(&ledger).len();
        assert_eq!(std::iter::from_fn(|| ledger.pop_first()).count(), len, "a query leaves nothing behind");
    });
}

#[test]
fn trees_of_two_interners_join() {
    let [mut west, mut east] = [1, 2].map(Ledger::<String, u64>::new);
    (0..100).for_each(|number| _ = if number < 50 { &mut west } else { &mut east }.insert(format!("{number:02}"), 1));
    let mut all = Ledger::join(west, east);
    assert_eq!((all.insert("70".into(), 5), all.get("99"), all.sum_below("8")), (Some(1), Some(&1), 84));
}

#[test]
fn a_skip_list_of_any_height() {
    assert_eq!((Index::<u8, ()>::LEVELS, Index::<u8, (), 4>::LEVELS), (16, 4));
    for_scripts(16, 2000, |bytes| {
        let (mut plain, mut index) = (SkipList::<Key, usize, 4>::with_seed(7), Index::<Key, usize, 4>::with_seed(7));
        steps(bytes, |choice, key, other| {
            match choice {
                0..3 => same!(plain, index, |list| list.remove(&other)),
                _ => same!(plain, index, |list| list.insert(key.clone(), choice)),
            }
            same!(plain, index, |list| (
                list.get(&other),
                Vec::from_iter(list.iter_from(Bound::Excluded(&key)).take(3))
            ));
        });
    });
}

#[test]
fn an_interval_tree() {
    for_scripts(8, 1000, |bytes| {
        let (mut plain, mut spans) = (IntervalTree::<Key, usize>::default(), Spans::<Key, usize>::default());
        steps(bytes, |choice, key, other| match choice {
            0..3 => same!(plain, spans, |tree| (tree.containing(&key), tree.overlapping(&other..=&key))),
            _ => same!(plain, spans, |tree| tree.insert(other.clone()..key.clone(), choice)),
        });
    });
}

#[test]
fn a_heap_with_duplicates() {
    for_scripts(16, 2000, |bytes| {
        let (mut plain, mut queue) = (Heap::from_vec(vec![Key::new(); 8]), Queue::from_vec(vec![Key::new(); 8]));
        steps(bytes, |choice, key, other| match choice {
            0 | 1 => same!(plain, queue, |heap| (heap.pop(), heap.peek())),
            2 => {
                plain.absorb(&mut Heap::from_vec(vec![key.clone(), other.clone()]));
                queue.absorb(&mut Queue::from_vec(vec![key, other]));
            }
            _ => same!(plain, queue, |heap| {
                let ticket = heap.push(other.clone());
                heap.decrease(ticket - choice, key.clone())
            }),
        });
    });
}

#[test]
fn a_persistent_tree_keeps_its_versions() {
    for_scripts(8, 1000, |bytes| {
        let mut versions = vec![(Tree::singleton(Key::new()), Snapshot::singleton(Key::new()))];
        steps(bytes, |choice, key, other| {
            let (mut plain, mut snapshot) = versions[versions.len().saturating_sub(choice / 3 + 1)].clone();
            same!(plain, snapshot, |tree| (tree.count_between(Some(&other), None), tree.without_first()));
            same!(plain, snapshot, |tree| tree.insert(other.clone()));
            versions.extend(plain.insert(key.clone()).ok().zip(snapshot.insert(key).ok()));
        });
    });
}

#[test]
fn a_finger_tree() {
    for_scripts(8, 1000, |bytes| {
        let (mut plain, mut sequence) = (OrderedSequence::<Key>::empty(), Sequence::<Key>::empty());
        steps(bytes, |_, key, other| {
            same!(plain, sequence, |tree| (tree.ranks(vec![&key, &other]), tree.partition(&other).1.to_vec()));
            (plain, sequence) = (plain.insert(key.clone()), sequence.insert(key));
        });
    });
}

#[test]
fn a_call_reads_its_key_about_once_and_the_structure_reads_none() {
    const LEN: u64 = 500;
    let key = |number: u32| [vec![Counted(0); LEN as usize - 2], vec![Counted(number % 37), Counted(number)]].concat();
    let (mut ledger, mut index) = (Ledger::<_, u32>::new(1), Index::<_, u32>::with_seed(1));
    for number in 0..1500 {
        let counts = [
            comparisons(|| _ = ledger.insert(key(2 * number), 1)),
            comparisons(|| _ = index.insert(key(2 * number), 1)),
            comparisons(|| _ = ledger.sum_below(&key(number)[..])),
            comparisons(|| _ = index.get(&key(number))),
        ];
        assert!(counts.iter().all(|&count| count <= LEN + 30), "{counts:?}");
    }
    let (stored, mut halves) = (Ledger::interner(&ledger).intern(key(1000)), None);
    assert_eq!(comparisons(|| halves = Some(ledger.split(&stored))), 0);
    let (low, high) = halves.unwrap();
    assert_eq!(comparisons(|| assert!(Ledger::join(low, high).pop_first().is_some())), 0);
}
