//! Work on many entries at once. It carries the stored lcps over, and so rereads no shared prefix.

use std::borrow::Borrow;
use std::ops::Bound::Included;
use std::panic::{self, AssertUnwindSafe};

use dslcp_core::__private::{Editable, Gap, Hint, Host, Keyed, Merge, Place, Placement, Seek};

use super::Map;
use crate::{ComparisonDriven, LexKey};

/// Where one entry of an appended map goes.
enum Destination {
    /// Its value replaces that of this id.
    Onto(u32),
    /// Before this id, or at the end, with its lcps on both sides and its note.
    Before(Option<u32>, [u32; 2], u64),
}

impl<K: LexKey, V, D: ComparisonDriven> Map<K, V, D> {
    /// Moves all entries of `other` into this map. Where both have a key, this map's key stays and
    /// takes the other's value.
    ///
    /// Takes O(n + m T(n + m)). It compares only symbols that the stored lcps leave open, and does
    /// so before anything moves.
    ///
    /// # Panics
    ///
    /// If the result would be too large. Both maps are then unchanged.
    ///
    #[doc = example!(r#"let mut other = StringMap::from([("cat", 9), ("cow", 4)]);"#, "map.append(&mut other);", "assert!(map.values().eq(&[1, 2, 9, 4]) && other.is_empty());")]
    pub fn append(&mut self, other: &mut Self) {
        if other.is_empty() {
            return;
        }
        let plan = self.plan_merge(other);
        let mut editor = self.editor();
        let (keyed, host) = editor.open();
        // No code of the user's runs until both lists are whole again.
        let Self { store, host: _dropped_last } = std::mem::take(other);
        let (mut added, mut displaced) = (Vec::new(), Vec::new());
        let entries = Self { store, host: Host::new() };
        for ((key, value), destination) in entries.into_iter().zip(plan) {
            match destination {
                Destination::Onto(id) => {
                    let at = keyed.list.locate(id);
                    displaced.push((key, std::mem::replace(&mut keyed.item_mut(at).1, value)));
                }
                Destination::Before(next, [before, after], note) => {
                    let at = next.map_or(Place::END, |id| keyed.list.locate(id));
                    let placement = if next.is_none() { Placement::Last } else { Placement::Anywhere };
                    let at = keyed.insert(Gap { at, before, after }, key, value);
                    added.extend(host.is_some().then(|| (keyed.list.id(at), Hint { placement, note })));
                }
            }
        }
        if let Some(host) = host {
            added.into_iter().for_each(|(id, hint)| host.insert(keyed, keyed.proxy(keyed.list.locate(id)), hint));
        }
    }

    fn plan_merge(&self, other: &Self) -> Vec<Destination> {
        let (ours, theirs) = (self.keyed(), other.keyed());
        let mut merge = Merge::new([ours, theirs]);
        let (mut plan, mut len) = (Vec::with_capacity(other.len()), self.len());
        while let Some(merged) = (plan.len() < other.len()).then(|| merge.next()).flatten() {
            match merged.places {
                [Some(at), Some(_)] => plan.push(Destination::Onto(ours.list.id(at))),
                [None, Some(at)] => {
                    let (next, after) = merge.upcoming(0);
                    let next = next.entry().map(|next| ours.list.id(next));
                    plan.push(Destination::Before(next, [merged.lcp, after], other.host.note(theirs.handle(at))));
                    len += 1;
                }
                _ => {}
            }
        }
        assert!(len <= Self::MAX_LEN, "capacity overflow: a collection holds at most {} entries", Self::MAX_LEN);
        plan
    }

    /// Removes the entries from `key` on, and returns them as a map.
    ///
    /// Takes O(log n + |key|), and O(T(n)) for each entry that moves. That is more than `BTreeMap`
    /// needs, because the entries that stay keep their handles. To cut a few entries off the front
    /// of a large map, use [`extract_if`](Self::extract_if).
    ///
    #[doc = example!(r#"let tail = map.split_off("card");"#, r#"assert!(map.keys().eq(&["car"]) && tail.keys().eq(&["carpet", "cat"]));"#)]
    pub fn split_off<Q: LexKey + ?Sized>(&mut self, key: &Q) -> Self
    where
        K: Borrow<Q>,
    {
        let start = self.lower_place(Included(key));
        let count = self.keyed().list.distance(start, Place::END);
        if count == 0 {
            return Self::new();
        }
        let (kept, moving) = (self.len() - count, self.keyed().list.places_from(start).filter(|_| D::__NOTED));
        let mut notes = Vec::from_iter(moving.map(|at| self.host.note(self.keyed().handle(at)))).into_iter();
        let mut editor = self.editor();
        let (keyed, mut host) = editor.open();
        match &mut host {
            Some(host) if count <= kept => {
                keyed.list.places_from(start).for_each(|at| host.remove(keyed, &keyed.proxy(at)))
            }
            Some(host) => host.fall_behind(),
            None => {}
        }
        let (mut tail, joint) = (Box::new(Keyed::new()), keyed.list.low(start).lcp);
        move_tail(keyed, &mut tail, count, 0);
        let loaded = panic::catch_unwind(AssertUnwindSafe(|| {
            host.as_mut().into_iter().for_each(|host| host.catch_up(keyed, &mut keyed.proxies()));
            Host::load(&*tail, tail.proxies(), |_| notes.next().unwrap_or(0))
        }));
        let host = loaded.unwrap_or_else(|payload| {
            host.into_iter().for_each(Editable::fall_behind);
            move_tail(&mut tail, keyed, count, joint);
            panic::resume_unwind(payload)
        });
        Self { store: Some(tail), host }
    }

    /// Gives back the memory of removed entries, and packs the rest as `collect` does. Handles stay
    /// good, which keeps 12 bytes for each entry that the map has held at once, at most.
    ///
    /// Takes time linear in that number, and builds the structure anew.
    ///
    #[doc = example!(r#"map.remove_prefix("car");"#, "map.shrink_to_fit();", r#"assert_eq!(map["cat"], 3);"#)]
    pub fn shrink_to_fit(&mut self) {
        match &mut self.store {
            Some(keyed) if !keyed.list.is_empty() => {
                keyed.list.compact();
                keyed.registry.shrink_to_fit();
                self.host = self.rebuilt();
            }
            _ => self.clear(),
        }
    }
}

/// Moves the last `count` entries of `source` to the end of `target`, whose last key shares `joint`
/// with the first of them.
fn move_tail<K: LexKey, V>(source: &mut Keyed<K, V>, target: &mut Keyed<K, V>, count: usize, joint: u32) {
    let popped =
        std::iter::from_fn(|| source.list.previous(Place::END).map(|at| (source.list.low(at).lcp, source.remove(at))));
    for (index, (lcp, (key, value))) in Vec::from_iter(popped.take(count)).into_iter().rev().enumerate() {
        target.insert(Gap { before: if index == 0 { joint } else { lcp }, ..Gap::EMPTY }, key, value);
    }
}

/// Takes O(n) and one comparison a key if the keys ascend, and O(n log n) otherwise. Of equal keys
/// the last stays, with its value.
impl<K: LexKey, V, D: ComparisonDriven> FromIterator<(K, V)> for Map<K, V, D> {
    fn from_iter<I: IntoIterator<Item = (K, V)>>(entries: I) -> Self {
        let (mut map, mut sorted) = (Self::new(), true);
        for (key, value) in entries {
            Keyed::<K, V>::check_len(&key);
            let keyed = map.store.get_or_insert_default();
            match keyed.seek_from_end(&key) {
                Seek::Found(at) => *keyed.item_mut(at) = (key, value),
                Seek::Missing(gap) => {
                    sorted &= gap.at == Place::END;
                    keyed.insert(gap, key, value);
                }
            }
        }
        if let Some(keyed) = map.store.as_mut().filter(|_| !sorted) {
            keyed.list.compact();
        }
        map.host = map.rebuilt();
        map
    }
}

/// Compares no symbols. The clone accepts this map's handles, and has a structure built anew.
impl<K: Clone, V: Clone, D: ComparisonDriven> Clone for Map<K, V, D> {
    fn clone(&self) -> Self {
        if self.is_empty() { Self::new() } else { Self { store: self.store.clone(), host: self.rebuilt() } }
    }
}
