//! The searches that a release build specialises, with debug assertions on, and the checker against broken trees.

use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};

use proptest::prelude::*;

use super::head::Head;
use super::trie::Branch;
use super::*;
use crate::kernel::Vectors;

type Map = StringBTree<(Vec<u8>, usize)>;

/// A stem of one of a few lengths, on both sides of what a quick search sees, and then a few digits.
fn key() -> impl Strategy<Value = Vec<u8>> {
    let stem = prop::sample::select(&[0, 15, 16, 47, 62, 63, 64, 126, 127, 200][..]);
    let end = prop::collection::vec(prop::sample::select(&[0, 1, 7, 255][..]), 0..6);
    (stem, end).prop_map(|(stem, end)| [vec![7; stem], end].concat())
}

proptest! {
    #![proptest_config(crate::seeded(6))]

    #[test]
    fn changes_in_one_step_agree_with_std(keys in prop::collection::vec(key(), 6000), has_handles: bool) {
        for vectors in Vectors::all() {
            vectors.choose();
            let mut ours = Map::new();
            let mut theirs = BTreeMap::new();
            if has_handles {
                ours.registry();
            }
            for (turn, key) in keys.iter().enumerate() {
                assert_eq!(ours.put((key.clone(), turn)).is_some(), theirs.contains_key(key));
                theirs.entry(key.clone()).or_insert(turn);
            }
            ours.check();
            for (turn, key) in keys.iter().enumerate().rev() {
                assert_eq!(ours.find(key).map(|(_, (_, value))| value), theirs.get(key));
                assert_eq!(ours.take(key), theirs.remove_entry(key));
                if turn % 500 == 0 {
                    ours.check();
                }
            }
        }
    }
}

fn assert_reported(invariant: &str, damage: impl FnOnce(&mut Map)) {
    let mut map = Map::new();
    (0..500).for_each(|number| _ = map.put((format!("{:03}", number * 7 % 500).into_bytes(), number)));
    map.read_heads();
    map.check();
    damage(&mut map);
    let payload = catch_unwind(AssertUnwindSafe(|| map.check())).unwrap_err();
    let message = payload.downcast_ref::<String>().map(String::as_str).or(payload.downcast_ref::<&str>().copied());
    assert!(message.unwrap().contains(invariant), "{message:?}");
}

#[test]
fn the_checker_names_what_is_broken() {
    assert_reported("fingerprints", |map| map.item_mut(map.tree.select(1)).0.push(0));
    assert_reported("a trie is up to date", |map| {
        let leaf = map.tree.last_leaf().id();
        map.tree.raw_mut().trie_mut(leaf).set_branch(3, Branch::default());
    });
    assert_reported("the way to an unknown head is marked", |map| {
        let root = map.tree.root().id();
        map.tree.raw_mut().heads_mut(root).0[0] = Head::UNKNOWN;
    });
    assert_reported("a head is true", |map| {
        let root = map.tree.root().id();
        map.tree.raw_mut().heads_mut(root).0.swap(0, 1);
    });
}
