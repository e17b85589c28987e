//! Two sets against `BTreeSet`.

use std::collections::BTreeSet;

use dslcp::{ComparisonDriven, Set};

use super::assert_same_from_both_ends;
use crate::script::Script;

type Key = Vec<u8>;

/// Asserts that an iterator yields what the model's does, with a true size hint at every step.
#[track_caller]
fn assert_same<'a>(mut ours: impl Iterator<Item = &'a Key>, theirs: impl Iterator<Item = &'a Key>) {
    let mut theirs = Vec::from_iter(theirs).into_iter();
    for _ in 0..=theirs.len() {
        let (least, most) = ours.size_hint();
        assert!(least <= theirs.len() && most.is_none_or(|most| theirs.len() <= most));
        assert_eq!(ours.next(), theirs.next());
    }
}

/// Runs the operations that `bytes` encode.
pub fn run<D: ComparisonDriven>(bytes: &[u8]) {
    let (mut sets, mut models) = (<[Set<Key, D>; 2]>::default(), <[BTreeSet<Key>; 2]>::default());
    let (script, mut relatives) = (&mut Script::new(bytes), vec![vec![]]);
    while script.goes_on() {
        let relative = script.below(relatives.len());
        let key = script.key(&relatives[relative]);
        relatives.push(key.clone());
        let ([a, b], [x, y]) = (&mut sets, &mut models);
        match script.below(14) {
            0..3 => assert_eq!(a.insert(key.clone()), x.insert(key)),
            3 => assert_eq!(a.replace(key.clone()), x.replace(key)),
            4 => assert_eq!((a.take(&key), b.remove(&key)), (x.take(&key), y.remove(&key))),
            5 => assert_eq!((a.pop_first(), b.pop_last()), (x.pop_first(), y.pop_last())),
            6 => {
                a.extend(relatives.iter().cloned());
                x.extend(relatives.iter().cloned());
            }
            7 => (*b, *y) = (a.split_off(&key), x.split_off(&key)),
            8 => assert!(
                a.extract_if(&key.., |key| key.len() % 2 == 0).eq(x.extract_if(&key.., |key| key.len() % 2 == 0))
            ),
            9 => {
                assert_same_from_both_ends(a.range(key.clone()..), x.range(key.clone()..), script.below(256));
                assert_same(a.prefix(&key), x.iter().filter(|stored| stored.starts_with(&key)));
                assert_same(a.prefixes(&key), x.iter().filter(|stored| key.starts_with(stored)));
                assert_eq!((a.get(&key), a.first(), a.last()), (x.get(&key), x.first(), x.last()));
            }
            10 => {
                assert_same(a.union(b), x.union(y));
                assert_same(a.intersection(b), x.intersection(y));
                assert_same(a.difference(b), x.difference(y));
                assert_same(a.symmetric_difference(b), x.symmetric_difference(y));
                assert_eq!(
                    (a.is_subset(b), a.is_superset(b), a.is_disjoint(b)),
                    (x.is_subset(y), x.is_superset(y), x.is_disjoint(y))
                );
                assert_eq!(((*a).cmp(b), a == b), ((*x).cmp(y), x == y));
            }
            11 => {
                (*b, *y) = match script.below(4) {
                    0 => (&*a | b, &*x | y),
                    1 => (&*a & b, &*x & y),
                    2 => (&*a - b, &*x - y),
                    _ => (&*a ^ b, &*x ^ y),
                }
            }
            _ => {
                sets.reverse();
                models.reverse();
            }
        }
    }
    for (set, model) in sets.into_iter().zip(models) {
        set.check_invariants();
        assert_eq!(format!("{set:?}"), format!("{model:?}"));
        assert!(set.into_iter().eq(model));
    }
}
