//! A merge of two keyed lists that never compares a symbol that the lcps already vouch for.

use std::cmp::Ordering;

use super::Keyed;
use crate::key::{LexKey, audit, mismatch};
use crate::list::Place;

/// Iterates over the keys of two lists in order.
pub struct Merge<'a, K, V> {
    lists: [&'a Keyed<K, V>; 2],
    next: [Place; 2],
    /// What the next key of each list shares with the key returned last.
    shared: [u32; 2],
    remaining: [usize; 2],
}

/// One key of a merge.
pub struct Merged {
    /// Its place in each list that has it.
    pub places: [Option<Place>; 2],
    /// Its lcp with the key before it in the merge.
    pub lcp: u32,
}

impl<'a, K, V> Merge<'a, K, V> {
    /// Starts at the first key of each list.
    pub fn new(lists: [&'a Keyed<K, V>; 2]) -> Self {
        let (next, remaining) = (lists.map(|keyed| keyed.list.start()), lists.map(|keyed| keyed.list.len()));
        Self { lists, next, shared: [0; 2], remaining }
    }

    /// The lists.
    pub fn lists(&self) -> [&'a Keyed<K, V>; 2] {
        self.lists
    }

    /// How many keys each list has left.
    pub fn remaining(&self) -> [usize; 2] {
        self.remaining
    }

    /// The next key of one list, and its lcp with the key returned last.
    pub fn upcoming(&self, side: usize) -> (Place, u32) {
        (self.next[side], self.shared[side])
    }

    /// Takes the next key of one list. After this the merge itself must not be advanced.
    pub fn take_from(&mut self, side: usize) -> Option<Place> {
        let (list, at) = (&self.lists[side].list, self.next[side].entry()?);
        self.next[side] = list.next(at);
        self.shared[side] = list.low(self.next[side]).lcp;
        self.remaining[side] -= 1;
        Some(at)
    }
}

impl<K, V> Clone for Merge<'_, K, V> {
    fn clone(&self) -> Self {
        Self { ..*self }
    }
}

impl<K: LexKey, V> Iterator for Merge<'_, K, V> {
    type Item = Merged;

    fn next(&mut self) -> Option<Merged> {
        if let [Some(a), Some(b)] = self.next.map(Place::entry) {
            audit(&self.lists[0].item(a).0, &self.lists[1].item(b).0);
        }
        let lcp = self.shared[0].max(self.shared[1]);
        let order = match self.next.map(Place::entry) {
            [None, None] => return None,
            [Some(_), None] => Ordering::Less,
            [None, Some(_)] => Ordering::Greater,
            [Some(a), Some(b)] if self.shared[0] == self.shared[1] => {
                let found = mismatch(&self.lists[0].item(a).0, &self.lists[1].item(b).0, lcp as usize);
                self.shared = [found.lcp as u32; 2];
                found.order
            }
            // Of two keys above a third, the one that shares more with it is the lesser.
            [Some(_), Some(_)] => self.shared[1].cmp(&self.shared[0]),
        };
        let first = order.is_le().then(|| self.take_from(0)).flatten();
        let second = order.is_ge().then(|| self.take_from(1)).flatten();
        Some(Merged { places: [first, second], lcp })
    }
}
