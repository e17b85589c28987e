//! A merge of two stores that rereads no shared prefix.
//!
//! The next keys of both stores are greater than the key that was returned last, and the stored lcps tell what each
//! shares with that key. The one that shares more is the lesser. Only if they share the same are they compared, and
//! then from that point on.

use std::cmp::Ordering;

use super::Store;
use crate::key::{Form, LexKey, audit, form, lcps_hold, mismatch};
use crate::lcp_tree::Shared;
use crate::string_btree::{Gap, Place, Seek};

/// Iterates over the keys of two stores in order, giving each key's place in each store that has it.
pub struct Merge<'a, K, V> {
    stores: [&'a Store<K, V>; 2],
    next: [Place; 2],
    /// What the next key of each store shares with the key returned last, if both stores keep lcps.
    shared: [u32; 2],
    remaining: [usize; 2],
}

impl<'a, K, V> Merge<'a, K, V> {
    /// Starts at the first key of each store.
    pub fn new(stores: [&'a Store<K, V>; 2]) -> Self {
        Self { stores, next: stores.map(Store::start), shared: [0; 2], remaining: stores.map(Store::len) }
    }

    /// The stores.
    pub fn stores(&self) -> [&'a Store<K, V>; 2] {
        self.stores
    }

    /// How many keys each store has left.
    pub fn remaining(&self) -> [usize; 2] {
        self.remaining
    }

    /// The next key of one store.
    pub fn upcoming(&self, side: usize) -> Place {
        self.next[side]
    }

    /// Takes the next key of one store. Once this has been called from outside, `next` must not be, as the lcps no
    /// longer refer to one key.
    #[inline]
    pub fn take_from(&mut self, side: usize) -> Option<Place> {
        let store = self.stores[side];
        let at = self.next[side].entry()?;
        self.next[side] = store.next(at);
        self.shared[side] = store.btree().map_or(0, |btree| btree.tree.lcp_before(self.next[side]));
        self.remaining[side] -= 1;
        Some(at)
    }
}

impl<K, V> Clone for Merge<'_, K, V> {
    fn clone(&self) -> Self {
        Self { ..*self }
    }
}

impl<K: LexKey, V> Merge<'_, K, V> {
    pub(super) fn has_lcps(&self) -> bool {
        lcps_hold::<K, K>() && form::<K>() != Form::Opaque && self.stores.iter().all(|store| store.btree().is_some())
    }

    /// Advances past the next key of the second store. Returns where that is or goes in the first, and the rank there.
    pub(super) fn locate_next_of_second(&mut self) -> (Seek, usize) {
        loop {
            let before = self.shared[0].max(self.shared[1]);
            let rank = self.stores[0].len() - self.remaining[0];
            match self.next().expect("the second store has a key left") {
                [Some(at), Some(_)] => return (Seek::Found(at), rank),
                [None, _] => {
                    let shared = Shared { before, after: self.shared[0] };
                    return (Seek::Missing(Gap { at: self.next[0], shared }), rank);
                }
                [Some(_), None] => {}
            }
        }
    }
}

impl<K: LexKey, V> Iterator for Merge<'_, K, V> {
    type Item = [Option<Place>; 2];

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let order = match self.next.map(Place::entry) {
            [None, None] => return None,
            [Some(_), None] => Ordering::Less,
            [None, Some(_)] => Ordering::Greater,
            [Some(a), Some(b)] => {
                let a = self.stores[0].key::<K>(a);
                let b = self.stores[1].key::<K>(b);
                audit(a, b);
                if !self.has_lcps() {
                    a.cmp(b)
                } else if self.shared[0] == self.shared[1] {
                    let found = mismatch(a, b, self.shared[0] as usize);
                    self.shared = [found.lcp as u32; 2];
                    found.order
                } else {
                    // Of two keys above a third, the one that shares more with it is the lesser.
                    self.shared[1].cmp(&self.shared[0])
                }
            }
        };
        Some([order.is_le().then(|| self.take_from(0)).flatten(), order.is_ge().then(|| self.take_from(1)).flatten()])
    }
}
