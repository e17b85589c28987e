//! With serde, maps and sets look exactly like std's.

use std::collections::{BTreeMap, BTreeSet};

use dslcp::{ComparisonDriven, Map, Set};
use serde_test::{Token, assert_tokens};

fn writes_what_std_does<D: ComparisonDriven>() {
    let entries = [Token::Str("a"), Token::U8(1), Token::Str("ab"), Token::U8(2)];
    let tokens = [&[Token::Map { len: Some(2) }], &entries[..], &[Token::MapEnd]].concat();
    let pairs = [("ab".to_owned(), 2u8), ("a".to_owned(), 1)];
    assert_tokens(&BTreeMap::from(pairs.clone()), &tokens);
    assert_tokens(&Map::<_, _, D>::from(pairs), &tokens);
    let tokens = [Token::Seq { len: Some(2) }, Token::I32(1), Token::I32(2), Token::SeqEnd];
    assert_tokens(&BTreeSet::from([2, 1]), &tokens);
    assert_tokens(&Set::<_, D>::from([2, 1]), &tokens);
}

fn reads_what_std_does<D: ComparisonDriven>() {
    fn read<T: serde::de::DeserializeOwned + std::fmt::Debug>(json: &str) -> String {
        format!("{:?}", serde_json::from_str::<T>(json))
    }
    for json in [r#"{"b":1,"a":2,"b":3}"#, "{}", r#"["b","a","b"]"#, "[]", "7", r#"{"a":1,"b":"#, r#"["a",1]"#] {
        assert_eq!(read::<Map<String, u8, D>>(json), read::<BTreeMap<String, u8>>(json));
        assert_eq!(read::<Set<String, D>>(json), read::<BTreeSet<String>>(json));
    }
}

#[test]
fn an_atom_looks_like_its_value() {
    assert_tokens(&dslcp::Atom(7u8), &[Token::U8(7)]);
    assert_eq!(format!("{:>3}", dslcp::Atom(7)), "  7");
    assert_eq!(serde_json::to_string(&dslcp::StringMap::from([(dslcp::Atom("a"), 1)])).unwrap(), r#"{"a":1}"#);
}

dslcp_tests::on_bundled_structures!(writes_what_std_does, reads_what_std_does);
