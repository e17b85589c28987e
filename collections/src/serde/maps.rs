//! Maps and sets in the form that serde gives `BTreeMap` and `BTreeSet`.

use std::fmt;
use std::marker::PhantomData;

use serde_core::de::{MapAccess, SeqAccess, Visitor};
use serde_core::{Deserialize, Deserializer, Serialize, Serializer};

use crate::{ComparisonDriven, LexKey, Map, Set};

impl<K: Serialize, V: Serialize, D> Serialize for Map<K, V, D> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self)
    }
}

impl<K: Serialize, D> Serialize for Set<K, D> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self)
    }
}

impl<'de, K: Deserialize<'de> + LexKey, V: Deserialize<'de>, D: ComparisonDriven> Deserialize<'de> for Map<K, V, D> {
    fn deserialize<T: Deserializer<'de>>(deserializer: T) -> Result<Self, T::Error> {
        deserializer.deserialize_map(Reader::<Self>(PhantomData))
    }
}

impl<'de, K: Deserialize<'de> + LexKey, D: ComparisonDriven> Deserialize<'de> for Set<K, D> {
    fn deserialize<T: Deserializer<'de>>(deserializer: T) -> Result<Self, T::Error> {
        deserializer.deserialize_seq(Reader::<Self>(PhantomData))
    }
}

/// Inserts one entry at a time, which treats equal keys as serde does for std's collections.
struct Reader<C>(PhantomData<C>);

impl<'de, K: Deserialize<'de> + LexKey, V: Deserialize<'de>, D: ComparisonDriven> Visitor<'de>
    for Reader<Map<K, V, D>>
{
    type Value = Map<K, V, D>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a map")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<Self::Value, A::Error> {
        let mut map = Map::new();
        while let Some((key, value)) = entries.next_entry()? {
            map.insert(key, value);
        }
        Ok(map)
    }
}

impl<'de, K: Deserialize<'de> + LexKey, D: ComparisonDriven> Visitor<'de> for Reader<Set<K, D>> {
    type Value = Set<K, D>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a sequence")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut keys: A) -> Result<Self::Value, A::Error> {
        let mut set = Set::new();
        while let Some(key) = keys.next_element()? {
            set.insert(key);
        }
        Ok(set)
    }
}
