//! The keys and values of one bucket.

use super::head::Head;
use crate::kernel::WIDTH;
use crate::key::{Digits, LexKey, units};
use crate::list::{Column, Items, Mode, Payload, Transfer};

/// The mode of a keyed list: inner nodes hold the heads of their separators, and sizes.
#[derive(Clone)]
pub struct Heads;

impl Mode for Heads {
    type Tag = ();
    type Fence = Head;
    const RANKED: bool = true;
}

/// A bucket's entries, with two bytes for each that let a search read only one of the keys.
///
/// The entries are in a `Vec` so that unused slots cost nothing and std does all the dropping.
#[derive(Clone)]
#[repr(C)]
pub struct Entries<K, V> {
    pub(super) items: Vec<(K, V)>,
    pub(super) fingerprints: [u8; WIDTH],
    /// The digit at which each key leaves the one before it.
    pub(super) digits: [u8; WIDTH],
}

impl<K, V> Default for Entries<K, V> {
    fn default() -> Self {
        Self { items: Vec::new(), fingerprints: [0; WIDTH], digits: [0; WIDTH] }
    }
}

#[inline(always)]
fn fingerprint<K: LexKey>(key: &K) -> u8 {
    key.__digits().map_or(0, Digits::fingerprint)
}

#[inline(always)]
fn digit<K: LexKey>(key: &K, at: u32) -> u8 {
    key.__digits().and_then(|digits| digits.get(at as usize)).unwrap_or(0)
}

impl<K: LexKey, V> Entries<K, V> {
    pub(super) fn check(&self, slot: usize, lcp: u32) {
        let key = &self.items[slot].0;
        let bytes = (self.fingerprints[slot], self.digits[slot]);
        assert_eq!(bytes, (fingerprint(key), digit(key, lcp)), "a bucket's index matches its keys");
    }
}

impl<K: LexKey, V> Column for Entries<K, V> {
    type Item = (K, V);

    #[inline]
    fn insert(&mut self, len: usize, slot: usize, item: (K, V)) {
        self.fingerprints.insert(len, slot, fingerprint(&item.0));
        self.digits.insert(len, slot, 0);
        Column::insert(&mut self.items, len, slot, item);
    }

    #[inline]
    fn remove(&mut self, len: usize, slot: usize) -> (K, V) {
        self.fingerprints.remove(len, slot);
        self.digits.remove(len, slot);
        self.items.remove(slot)
    }

    fn transfer(&mut self, target: &mut Self, transfer: &Transfer) {
        self.fingerprints.transfer(&mut target.fingerprints, transfer);
        self.digits.transfer(&mut target.digits, transfer);
        self.items.transfer(&mut target.items, transfer);
    }
}

impl<K: LexKey, V> Payload<Heads> for Entries<K, V> {
    const HAS_KEYS: bool = true;

    #[inline]
    fn ends_at(&self, slot: usize, len: u32) -> bool {
        units(&self.items[slot].0) == len as usize
    }

    #[inline]
    fn relabel(&mut self, slot: usize, lcp: u32) {
        self.digits[slot] = digit(&self.items[slot].0, lcp);
    }

    #[inline]
    fn bequeath(&mut self, slot: usize) {
        self.digits[slot + 1] = self.digits[slot];
    }

    #[inline]
    fn address(&self) -> usize {
        self.items.as_ptr().addr()
    }

    fn last_address(&self) -> usize {
        self.items.last().and_then(|(key, _)| key.__digits()).map_or(0, Digits::address)
    }

    fn fence(&self, lcp: u32) -> (u8, Head) {
        let Some((key, _)) = self.items.last() else { return Default::default() };
        (digit(key, lcp), key.__digits().map(|digits| Head::new(digits, lcp as usize)).unwrap_or_default())
    }
}

impl<K, V> Items for Entries<K, V> {
    type Item = (K, V);

    #[inline(always)]
    fn items(&self) -> &Vec<(K, V)> {
        &self.items
    }

    #[inline(always)]
    fn items_mut(&mut self) -> &mut Vec<(K, V)> {
        &mut self.items
    }
}
