//! The ordered maps, each used in the quickest way that it offers.

use std::collections::BTreeMap;
use std::ffi::CString;

use dslcp::{ComparisonDriven, Map};
use rart::{AdaptiveRadixTree, VectorKey, VisitControl};

/// A prefix query reads this many entries at most.
pub const PAGE: usize = 10;

/// A map from keys to `u32`. A query that it lacks returns `None`.
pub trait Contestant: Default {
    type Key;

    fn key(bytes: &[u8]) -> Self::Key;
    fn insert(&mut self, key: Self::Key, value: u32);
    fn get(&mut self, key: &Self::Key) -> Option<u32>;
    fn remove(&mut self, key: &Self::Key) -> Option<u32>;

    /// How many entries the first page of a prefix has. Their values are read.
    fn prefix(&self, _prefix: &Self::Key) -> Option<u64> {
        None
    }

    fn longest_prefix(&self, _query: &Self::Key) -> Option<Option<u32>> {
        None
    }

    fn get_many(&self, _keys: &[Self::Key]) -> Option<u64> {
        None
    }
}

pub fn answer(value: Option<u32>) -> u64 {
    value.map_or(0, |value| u64::from(value) + 1)
}

fn page<'a>(values: impl Iterator<Item = &'a u32>) -> Option<u64> {
    Some(values.take(PAGE).inspect(|&&value| _ = std::hint::black_box(value)).count() as u64)
}

/// A symbol that keys can be read as.
pub trait Symbol: Ord + Sized {
    fn read(bytes: &[u8]) -> Vec<Self>;
}

impl Symbol for u8 {
    fn read(bytes: &[u8]) -> Vec<u8> {
        bytes.to_vec()
    }
}

impl Symbol for u32 {
    fn read(bytes: &[u8]) -> Vec<u32> {
        bytes.as_chunks().0.iter().map(|&word| u32::from_be_bytes(word)).collect()
    }
}

/// Implements the basic methods by those of the same names.
macro_rules! std_shaped {
    ($type:ty) => {
        type Key = Vec<S>;

        fn key(bytes: &[u8]) -> Vec<S> {
            S::read(bytes)
        }

        fn insert(&mut self, key: Vec<S>, value: u32) {
            <$type>::insert(self, key, value);
        }

        fn get(&mut self, key: &Vec<S>) -> Option<u32> {
            <$type>::get(self, key).copied()
        }

        fn remove(&mut self, key: &Vec<S>) -> Option<u32> {
            <$type>::remove(self, key)
        }
    };
}

impl<S: Symbol, D: ComparisonDriven> Contestant for Map<Vec<S>, u32, D> {
    std_shaped!(Self);

    fn prefix(&self, prefix: &Vec<S>) -> Option<u64> {
        page(Map::prefix(self, prefix).map(|(_, value)| value))
    }

    fn longest_prefix(&self, query: &Vec<S>) -> Option<Option<u32>> {
        Some(Map::longest_prefix(self, query).map(|(_, &value)| value))
    }

    fn get_many(&self, keys: &[Vec<S>]) -> Option<u64> {
        super::digest(Map::get_many(self, keys).map(|value| answer(value.copied())))
    }
}

impl<S: Symbol> Contestant for BTreeMap<Vec<S>, u32> {
    std_shaped!(Self);
}

/// No key of blart may start another, so its keys end in a zero.
impl Contestant for blart::TreeMap<CString, u32> {
    type Key = CString;

    fn key(bytes: &[u8]) -> CString {
        CString::new(bytes).expect("keys for blart have no zeros")
    }

    fn insert(&mut self, key: CString, value: u32) {
        Self::insert(self, key, value);
    }

    fn get(&mut self, key: &CString) -> Option<u32> {
        Self::get(self, key).copied()
    }

    fn remove(&mut self, key: &CString) -> Option<u32> {
        Self::remove(self, key)
    }

    fn prefix(&self, prefix: &CString) -> Option<u64> {
        page(Self::prefix(self, prefix.as_bytes()).map(|(_, value)| value))
    }
}

impl Contestant for AdaptiveRadixTree<VectorKey, u32> {
    type Key = VectorKey;

    fn key(bytes: &[u8]) -> VectorKey {
        VectorKey::new_from_vec(bytes.to_vec())
    }

    fn insert(&mut self, key: VectorKey, value: u32) {
        self.insert_k(&key, value);
    }

    fn get(&mut self, key: &VectorKey) -> Option<u32> {
        self.get_k(key).copied()
    }

    fn remove(&mut self, key: &VectorKey) -> Option<u32> {
        self.remove_k(key)
    }

    // Its iterator would rebuild each key.
    fn prefix(&self, prefix: &VectorKey) -> Option<u64> {
        let mut read = 0;
        let Ok(()) = self.try_prefix_values_for_each_k(prefix, |value| {
            std::hint::black_box(*value);
            read += 1;
            Ok::<_, std::convert::Infallible>(if read < PAGE { VisitControl::Continue } else { VisitControl::Stop })
        });
        Some(read as u64)
    }

    fn longest_prefix(&self, query: &VectorKey) -> Option<Option<u32>> {
        Some(self.longest_prefix_value_bytes(query.as_ref()).copied())
    }
}

impl Contestant for qp_trie::Trie<Vec<u8>, u32> {
    type Key = Vec<u8>;

    fn key(bytes: &[u8]) -> Vec<u8> {
        bytes.to_vec()
    }

    fn insert(&mut self, key: Vec<u8>, value: u32) {
        Self::insert(self, key, value);
    }

    fn get(&mut self, key: &Vec<u8>) -> Option<u32> {
        Self::get(self, key).copied()
    }

    fn remove(&mut self, key: &Vec<u8>) -> Option<u32> {
        Self::remove(self, key)
    }

    fn prefix(&self, prefix: &Vec<u8>) -> Option<u64> {
        page(self.iter_prefix(prefix).map(|(_, value)| value))
    }
}
