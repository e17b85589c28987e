use std::hash::{BuildHasher, RandomState};
use std::ops::Bound::{Excluded, Included, Unbounded};

use super::Missing;
use crate::wrappers::stand_ins::s;

fn abc() -> Map<String, u32> {
    Map::from([(s("b"), 2), (s("a"), 1), (s("c"), 3)])
}

#[test]
fn constants() {
    static EMPTY: Map<String, u32> = Map::new();
    const fn len_of(map: &Map<String, u32>) -> usize {
        map.len()
    }
    let mut map = Map::EMPTY;
    map.with("a", 1).with('b', 2);
    assert_eq!((len_of(&EMPTY), EMPTY.get("a"), len_of(&map)), (0, None, 2));
}

#[test]
fn queries() {
    let map = abc();
    assert_eq!([map.get("a"), map.get(&s("b")), map.get::<str>("x")], [Some(&1), Some(&2), None]);
    assert_eq!(map.get_key_value(&"c".into()), Some((&s("c"), &3)));
    assert_eq!([map.successor(None), map.successor(Some(&s("bb")))], [Some(&s("a")), Some(&s("c"))]);
    assert_eq!((map.get_many([&s("c"), &s("x")]), map.get_many([])), ([Some(&3), None], []));
    assert!(map.contains_all(&[s("a"), s("c")]) && map.contains_all([]));
    assert!(!map.contains_all(std::iter::repeat(&s("x"))));
}

#[test]
fn removals() {
    let mut map = abc();
    assert_eq!(map.pop_first(), Some((s("a"), 1)));
    assert_eq!([map.remove_entry(&s("b")), map.remove_entry(&s("b"))], [Ok((s("b"), 2)), Err(Missing)]);
    assert_eq!((map.remove_all(&[s("x"), s("c")]), map.remove_all(&[])), (vec![s("c")], vec![]));
}

#[test]
fn closures() {
    let mut map = abc();
    map.retain(|key, value| {
        *value *= 10;
        key != "b"
    });
    assert!(map.drain_filter(|key: &String| key == "c").eq([(s("c"), 30)]));
    assert_eq!(map.to_string(), "a=10;");
}

#[test]
fn iterators() {
    let mut map = abc();
    map.iter_mut().for_each(|(key, value): (&String, &mut u32)| *value += key.len() as u32);
    let mut entries = map.iter();
    assert_eq!((entries.next_back(), entries.len(), entries.is_done()), (Some((&s("c"), &4)), 2, false));
    assert_eq!(entries.clone().next_back(), entries.nth(1));
    assert_eq!(map.keys().cloned().collect::<String>(), "abc");
    assert_eq!(map.values().sum::<u32>(), 9);
    assert_eq!(map.into_keys().rev().collect::<Vec<String>>(), ["c", "b", "a"]);
}

#[test]
fn ranges() {
    let map = abc();
    assert!(map.range(s("aa")..).eq([(&s("b"), &2), (&s("c"), &3)]));
    assert_eq!([map.range::<String, _>(&s("a")..&s("c")).len(), map.range::<str, _>(..).len()], [2, 3]);
    assert_eq!(map.range::<str, _>((Excluded("a"), Included("b"))).len(), 1);
    assert!(map.range_values(Included("b"), Unbounded).eq(&[2, 3]));
}

#[test]
fn loops() {
    let mut map = abc();
    for (key, value) in &mut map {
        *value += u32::from(key == "a");
    }
    let mut keys = Vec::<&String>::new();
    for (key, _) in &map {
        keys.push(key);
    }
    assert_eq!(keys, ["a", "b", "c"]);
    assert_eq!(Vec::from_iter(map), [(s("a"), 2), (s("b"), 2), (s("c"), 3)]);
}

#[test]
fn collecting() {
    let mut map: Map<_, _> = ["b", "a"].into_iter().map(s).zip(["y", "x"].map(s)).collect();
    map.extend([("c".into(), "z".into())]);
    map.extend([]);
    let value: &String = &map["a"];
    assert_eq!((value, map.to_string()), (&s("x"), s("a=x;b=y;c=z;")));
}

#[test]
fn indexing() {
    let mut map = abc();
    map["a"] += 10;
    map[2] += 20;
    assert_eq!([map[0], map[&s("b")], map["c"]], [11, 2, 23]);
}

#[test]
fn comparing() {
    let mut map = abc();
    let mut tail = map.split_off(&s("b"));
    assert!(map < abc() && tail > abc() && map != tail && map.clone().max(Map::default()) == map);
    map.append(&mut tail);
    let hasher = RandomState::new();
    assert_eq!((&map, hasher.hash_one(&map)), (&abc(), hasher.hash_one(abc())));
}

#[test]
fn storing() {
    let json = r#"{"entries":[["a",1],["b",2],["c",3]]}"#;
    assert_eq!(serde_json::to_string(&abc()).unwrap(), json);
    assert_eq!(serde_json::from_str::<Map<String, u32>>(json).unwrap(), abc());
    assert_eq!(bincode::deserialize::<Map<String, u32>>(&bincode::serialize(&abc()).unwrap()).unwrap(), abc());
}
