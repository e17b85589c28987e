//! Checks a map and a text index against std, on the code path that the argument names.

use std::collections::BTreeSet;

use dslcp::{StringSet, SuffixArray, TextIndex};

fn main() {
    let portable = std::env::args().nth(1).is_some_and(|path| path == "portable");
    assert_eq!(dslcp::vector_path() == "portable", portable);
    assert_ne!(dslcp::vector_path(), "plain");

    let key =
        |number: u32| format!("{}/{:o}", "folder/".repeat(number as usize % 50), number.wrapping_mul(0x9E37_79B9));
    let (mut ours, mut theirs) = (StringSet::new(), BTreeSet::new());
    for number in 0..6000 {
        assert_eq!(ours.insert(key(number % 5000)), theirs.insert(key(number % 5000)));
        assert_eq!(ours.remove(&key(number * 3)), theirs.remove(&key(number * 3)));
    }
    assert!(ours.iter().eq(&theirs));
    ours.check_invariants();

    let text = String::from_iter(theirs.into_iter().step_by(100)).into_bytes();
    let mut positions = Vec::from_iter(0..text.len() as u32);
    positions.sort_by_key(|&position| &text[position as usize..]);
    assert_eq!(SuffixArray::new(&text).positions(), positions);
    let mut index = TextIndex::<u8>::new();
    index.extend(&text);
    assert_eq!(index.count("r//"), text.windows(3).filter(|&window| window == b"r//").count());
    println!("maps and texts work on the {} path", dslcp::vector_path());
}
