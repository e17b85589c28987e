//! With serde, text indexes look like their texts, and the files of earlier releases open.

use dslcp::trees::Avl;
use dslcp::{Bis, Corpus, SuffixArray, SuffixTree, TextIndex};
use serde::Serialize;
use serde::de::DeserializeOwned;

/// Reads both stored files of a type, checks that it writes them again, and that damaged ones are refused.
fn stored<T: Serialize + DeserializeOwned>(name: &str) -> [T; 2] {
    let file = |ending: &str| std::fs::read(format!("{}/stored/{name}.{ending}", env!("CARGO_MANIFEST_DIR"))).unwrap();
    let (json, binary) = (file("json"), file("bincode"));
    let read = [serde_json::from_slice::<T>(&json).unwrap(), bincode::deserialize(&binary).unwrap()];
    assert_eq!(serde_json::to_vec(&read[1]).unwrap(), json.trim_ascii());
    assert_eq!(bincode::serialize(&read[0]).unwrap(), binary);
    assert!((0..json.trim_ascii().len()).all(|len| serde_json::from_slice::<T>(&json[..len]).is_err()));
    assert!((0..binary.len()).all(|len| bincode::deserialize::<T>(&binary[..len]).is_err()));
    assert!(["7", "{}", r#"["a"]"#, "[-1]", "[[[1]]]"].iter().all(|wrong| serde_json::from_str::<T>(wrong).is_err()));
    for (len, cause) in [(u64::MAX, "too many"), (1 << 26, "")] {
        let error = bincode::deserialize::<T>(&[&len.to_le_bytes(), &binary[8..]].concat()).err().unwrap();
        assert!(error.to_string().contains(cause), "{error}");
    }
    read
}

#[test]
fn stored_texts_open() {
    assert!(stored::<TextIndex<u8>>("text_index").iter().all(|index| index.find_iter("nas").eq([4])));
    assert!(stored::<TextIndex<u8, Avl>>("text_index").iter().all(|index| index.find_iter("nas").eq([4])));
    assert!(stored::<Bis<u16>>("bis").iter().all(|bis| bis.suffixes().eq([3, 1, 0, 2])));
    assert!(stored::<SuffixTree<u32>>("suffix_tree").iter().all(|tree| tree.find_iter([7, 50_000]).eq([1])));
    assert!(stored::<SuffixArray<u8>>("suffix_array").iter().all(|array| array.positions() == [5, 3, 1, 0, 4, 2]));
    for corpus in stored::<Corpus<u32>>("corpus") {
        assert_eq!((format!("{corpus:?}"), corpus.count([1, 4])), ("[[3, 1, 4], [], [1, 4, 1]]".into(), 2));
    }
}

#[test]
fn a_huge_length_is_refused_even_if_symbols_take_no_bytes() {
    let huge = (1u64 << 40).to_le_bytes();
    assert!(bincode::deserialize::<TextIndex<()>>(&huge).is_err());
    assert!(bincode::deserialize::<Corpus<()>>(&[1u64.to_le_bytes(), huge].concat()).is_err());
}
