//! A map against `BTreeMap`.

use std::collections::{BTreeMap, btree_map};
use std::hash::{BuildHasher, RandomState};
use std::ops::Bound::{self, Excluded, Included, Unbounded};

use dslcp::map::Entry;
use dslcp::{ComparisonDriven, Handle, Map};

use super::{assert_same_from_both_ends, lcp};
use crate::script::{Script, Symbol};

struct Pair<S, D> {
    map: Map<Vec<S>, u32, D>,
    model: BTreeMap<Vec<S>, u32>,
    /// Keys that new ones are made from.
    relatives: Vec<Vec<S>>,
    /// Each handle with its entry's key.
    handles: Vec<(Handle, Vec<S>)>,
    values: u32,
}

/// Runs the operations that `bytes` encode. `burst` bounds the insertions that one of them can make.
pub fn run<S: Symbol, D: ComparisonDriven>(bytes: &[u8], burst: usize) {
    run_with::<S, D>(bytes, burst, true);
}

/// As [`run`], for a map that stays without the tables that its first handle would build.
pub fn run_without_handles<S: Symbol, D: ComparisonDriven>(bytes: &[u8], burst: usize) {
    run_with::<S, D>(bytes, burst, false);
}

fn run_with<S: Symbol, D: ComparisonDriven>(bytes: &[u8], burst: usize, handles: bool) {
    let mut pair =
        Pair::<S, D> { map: Map::new(), model: BTreeMap::new(), relatives: vec![vec![]], handles: vec![], values: 0 };
    let script = &mut Script::new(bytes);
    while script.goes_on() {
        match script.below(16) {
            0..4 => pair.insert(script),
            4 | 5 => pair.remove(script),
            6 | 7 => pair.look_up(script),
            8 => pair.ask_prefixes(script),
            9 => pair.ask_range(script),
            10 => pair.use_entry(script),
            11 => pair.use_cursor(script),
            12 if handles => pair.use_handles(script),
            13 => pair.remove_many(script),
            12 | 14 => pair.work_in_bulk(script),
            _ => {
                let mut script = script.fork();
                let inserting = !script.one_in(4);
                for _ in 0..script.below(burst) {
                    if inserting {
                        pair.insert(&mut script)
                    } else {
                        pair.remove(&mut script)
                    }
                    pair.look_up(&mut script);
                }
            }
        }
        assert_eq!(pair.map.len(), pair.model.len());
        pair.forget_stale_handles();
    }
    pair.map.check_invariants();
    assert_eq!(format!("{:?}", pair.map.values()), format!("{:?}", pair.model.values()));
    let hasher = RandomState::new();
    assert_eq!(hasher.hash_one(&pair.map), hasher.hash_one(&pair.model));
    assert_same_from_both_ends(pair.map.into_iter(), pair.model.into_iter(), bytes.len());
}

impl<S: Symbol, D: ComparisonDriven> Pair<S, D> {
    fn key(&mut self, script: &mut Script) -> Vec<S> {
        let relative = script.below(self.relatives.len());
        script.key(&self.relatives[relative])
    }

    fn new_entry(&mut self, script: &mut Script) -> (Vec<S>, u32) {
        let key = self.key(script);
        self.relatives.push(key.clone());
        self.values += 1;
        (key, self.values)
    }

    fn bounds(&mut self, script: &mut Script) -> (Bound<Vec<S>>, Bound<Vec<S>>) {
        let mut keys = [self.key(script), self.key(script)];
        keys.sort();
        let [start, end] = keys;
        if start == end { (Included(start), script.bound(end)) } else { (script.bound(start), script.bound(end)) }
    }

    fn insert(&mut self, script: &mut Script) {
        let (key, value) = self.new_entry(script);
        assert_eq!(self.map.insert(key.clone(), value), self.model.insert(key, value));
    }

    fn remove(&mut self, script: &mut Script) {
        let key = self.key(script);
        match script.below(8) {
            0 => assert_eq!(self.map.pop_first(), self.model.pop_first()),
            1 => assert_eq!(self.map.pop_last(), self.model.pop_last()),
            2 => assert_eq!(self.map.remove_entry(&key), self.model.remove_entry(&key)),
            _ => assert_eq!(self.map.remove(&key[..]), self.model.remove(&key)),
        }
        self.forget_stale_handles();
    }

    fn look_up(&mut self, script: &mut Script) {
        let key = self.key(script);
        assert_eq!(self.map.get_key_value(&key[..]), self.model.get_key_value(&key));
        assert_eq!(self.map.get_mut(&key), self.model.get_mut(&key));
        let cursor = self.map.lower_bound(Included(&key));
        assert_eq!(cursor.peek_next(), self.model.range(key.clone()..).next());
        assert_eq!(cursor.peek_prev(), self.model.range(..key).next_back());
    }

    fn ask_prefixes(&mut self, script: &mut Script) {
        let query = self.key(script);
        let extensions = self.model.iter().filter(|(key, _)| key.starts_with(&query));
        assert_same_from_both_ends(self.map.prefix(&query[..]), extensions, script.below(256));
        let stems = Vec::from_iter(self.model.iter().filter(|(key, _)| query.starts_with(key)));
        assert_eq!(self.map.longest_prefix(&query), stems.last().copied());
        assert_same_from_both_ends(self.map.prefixes(&query), stems.into_iter(), script.below(256));
        let best = self.map.longest_match(&query).map(|(key, value, shared)| {
            assert_eq!((lcp(key, &query), value), (shared, &self.model[key]));
            shared
        });
        assert_eq!(best, self.model.keys().map(|key| lcp(key, &query)).max());
        let rank = self.model.keys().filter(|&key| *key < query).count();
        assert_eq!((self.map.rank(&query), self.map.get_index(rank)), (rank, self.model.iter().nth(rank)));
        let extensions = self.model.iter_mut().filter(|(key, _)| key.starts_with(&query));
        assert!(self.map.prefix_mut(&query).eq(extensions));
    }

    fn ask_range(&mut self, script: &mut Script) {
        let (bounds, turns) = (self.bounds(script), script.below(256));
        assert_same_from_both_ends(self.map.range(bounds.clone()), self.model.range(bounds.clone()), turns);
        // Holding all the references at once lets a sanitizer see them overlap.
        let held = Vec::from_iter(self.map.range_mut(bounds.clone()).rev().zip(self.model.range_mut(bounds).rev()));
        held.into_iter().for_each(|((_, ours), (_, theirs))| (*ours, *theirs) = (*ours ^ 1, *theirs ^ 1));
        assert_same_from_both_ends(self.map.iter_mut(), self.model.iter_mut(), turns);
        assert_eq!(self.map.first_key_value(), self.model.first_key_value());
        assert_eq!(self.map.last_key_value(), self.model.last_key_value());
        let mut fork = script.fork();
        let keys = Vec::from_iter((0..fork.below(40)).map(|_| self.key(&mut fork)));
        assert!(self.map.get_many(&keys).eq(keys.iter().map(|key| self.model.get(key))));
    }

    fn use_entry(&mut self, script: &mut Script) {
        let (key, value) = self.new_entry(script);
        match (self.map.entry(key.clone()), self.model.entry(key), script.below(3)) {
            (Entry::Occupied(ours), btree_map::Entry::Occupied(theirs), 0) => {
                assert_eq!(ours.remove_entry(), theirs.remove_entry())
            }
            (ours, theirs, 1) => {
                assert_eq!(format!("{:?}", ours.insert_entry(value)), format!("{:?}", theirs.insert_entry(value)))
            }
            (ours, theirs, _) => {
                assert_eq!(format!("{ours:?}"), format!("{theirs:?}"));
                assert_eq!(
                    ours.and_modify(|n| *n += 1).or_insert(value),
                    theirs.and_modify(|n| *n += 1).or_insert(value)
                );
            }
        }
    }

    fn use_cursor(&mut self, script: &mut Script) {
        let key = self.key(script);
        let bound = script.bound(&key);
        let below = self.model.range::<Vec<S>, _>((Unbounded, bound)).count();
        let (mut cursor, mut index) = (self.map.upper_bound_mut(bound), below);
        for _ in 0..script.below(8) {
            let entry = |index: usize| self.model.iter().nth(index).map(|(key, &value)| (key.clone(), value));
            let (prev, next) = (index.checked_sub(1).and_then(entry), entry(index));
            assert_eq!(cursor.peek_prev().map(|(key, value)| (key.clone(), *value)), prev);
            assert_eq!(cursor.peek_next().map(|(key, value)| (key.clone(), *value)), next);
            match script.below(6) {
                0 => index += usize::from(cursor.next().is_some()),
                1 => index -= usize::from(cursor.prev().is_some()),
                2 => assert_eq!(cursor.remove_next(), next.and_then(|(key, _)| self.model.remove_entry(&key))),
                3 => {
                    index -= usize::from(prev.is_some());
                    assert_eq!(cursor.remove_prev(), prev.and_then(|(key, _)| self.model.remove_entry(&key)));
                }
                side => {
                    let key = script.key(prev.as_ref().map_or(&[][..], |(key, _)| key));
                    let fits = prev.is_none_or(|(prev, _)| prev < key) && next.is_none_or(|(next, _)| key < next);
                    let result = if side == 4 {
                        cursor.insert_after(key.clone(), 0)
                    } else {
                        cursor.insert_before(key.clone(), 0)
                    };
                    assert_eq!(result.is_ok(), fits);
                    index += usize::from(fits && side == 5);
                    self.model.extend(fits.then_some((key, 0)));
                }
            }
            self.handles.retain(|(_, key)| self.model.contains_key(key));
        }
    }

    /// Asserts that a handle goes stale exactly when its key leaves.
    fn forget_stale_handles(&mut self) {
        self.handles.retain(|(handle, key)| {
            assert_eq!(self.map.get_by_handle(*handle), self.model.get_key_value(key));
            self.model.contains_key(key)
        });
    }

    fn use_handles(&mut self, script: &mut Script) {
        let Some(key) = self.model.keys().nth(script.below(self.model.len())).cloned() else { return };
        let handle = self.map.handle(&key).expect("the key is there");
        self.handles.truncate(12);
        self.handles.insert(0, (handle, key.clone()));
        for (other, other_key) in &self.handles {
            assert_eq!(self.map.lcp(handle, *other), lcp(&key, other_key));
            assert_eq!(self.map.compare(handle, *other), key.cmp(other_key));
        }
        if script.one_in(3) {
            assert_eq!(self.map.remove_by_handle(handle), self.model.remove_entry(&key));
            self.forget_stale_handles();
            self.insert(script);
            assert_eq!(self.map.remove_by_handle(handle), None);
        }
    }

    fn remove_many(&mut self, script: &mut Script) {
        let (modulus, most) = (script.below(8) as u32 + 1, script.below(100));
        let pick = |_: &Vec<S>, value: &mut u32| std::mem::replace(value, *value + 1).is_multiple_of(modulus);
        match script.below(4) {
            0 => {
                self.map.retain(|key, value| !pick(key, value));
                self.model.retain(|key, value| !pick(key, value));
            }
            1 => {
                let prefix = self.key(script);
                let gone = self.model.extract_if(.., |key, _| key.starts_with(&prefix)).count();
                assert_eq!(self.map.remove_prefix(&prefix), gone);
            }
            _ => {
                let bounds = self.bounds(script);
                assert!(
                    self.map
                        .extract_if(bounds.clone(), pick)
                        .take(most)
                        .eq(self.model.extract_if(bounds, pick).take(most))
                );
            }
        }
    }

    fn work_in_bulk(&mut self, script: &mut Script) {
        match script.below(5) {
            0 => self.map = self.map.clone(),
            1 => self.map.shrink_to_fit(),
            2 => {
                let mut fork = script.fork();
                let entries = Vec::from_iter((0..fork.below(100)).map(|_| self.new_entry(&mut fork)));
                let mut other = Map::from_iter(entries.clone());
                self.map.append(&mut other);
                self.model.append(&mut BTreeMap::from_iter(entries));
                assert!(other.is_empty());
            }
            _ => {
                let key = self.key(script);
                let (mut tail, mut model_tail) = (self.map.split_off(&key), self.model.split_off(&key));
                assert!(tail.iter().eq(&model_tail));
                assert_eq!(self.map.range::<Vec<S>, _>((Excluded(&key), Unbounded)).len(), 0);
                tail.check_invariants();
                self.forget_stale_handles();
                self.map.append(&mut tail);
                self.model.append(&mut model_tail);
            }
        }
        self.map.check_invariants();
        assert!(self.map.iter().eq(&self.model));
    }
}
