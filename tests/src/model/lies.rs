//! Operations on symbols whose order lies. Answers may be wrong and calls may panic, but each must
//! return, and every value must be dropped exactly once.

use std::collections::HashSet;
use std::ops::Bound::Included;

use dslcp::{Bis, ComparisonDriven, Corpus, Map, SuffixArray, SuffixTree};

use crate::instruments::{Fragile, Liar, panic_of, seed_lies};
use crate::script::Script;

/// Runs the operations that `bytes` encode on a map.
pub fn run_map<D: ComparisonDriven>(bytes: &[u8]) {
    seed_lies(bytes.len() as u64);
    let (script, live) = (&mut Script::new(bytes), Fragile::live());
    let (mut map, mut key) = (Map::<Vec<Liar>, Fragile, D>::new(), Vec::new());
    while script.goes_on() {
        key = script.key(&key[..key.len().min(6)]);
        let (key, other, operation) = (key.clone(), script.key(&key), script.below(12));
        let mut lent = Vec::new();
        panic_of(|| match operation {
            0..3 => drop(map.insert(key, Fragile::new(0))),
            3 => map.extend((0..50).map(|number| ([&key[..], &[Liar(number)]].concat(), Fragile::new(0)))),
            4 => drop((map.remove(&key), map.pop_first())),
            5 => _ = map.prefixes(&key).zip(map.prefix(&other)).count(),
            6 => lent.extend(map.range_mut(key..other).map(|(_, value)| std::ptr::from_mut(value))),
            7 => {
                let mut tail = map.split_off(&key);
                tail.append(&mut map);
                map = tail;
            }
            8 => map.extract_if(key..other, |key, _| key.len() % 3 == 0).for_each(drop),
            9 => drop(map.lower_bound_mut(Included(&key)).insert_before(other, Fragile::new(0))),
            10 => _ = map.remove_prefix(&key),
            _ => map = std::mem::take(&mut map).clone().into_iter().collect(),
        });
        assert_eq!(lent.len(), HashSet::<_>::from_iter(lent).len(), "no value is lent twice");
        assert_eq!(Fragile::live() - live, map.values().count());
    }
    drop(map);
    assert_eq!(Fragile::live(), live);
}

/// Runs the operations that `bytes` encode on the text indexes.
pub fn run_text<D: ComparisonDriven>(bytes: &[u8]) {
    seed_lies(bytes.len() as u64);
    let script = &mut Script::new(bytes);
    let (mut bis, mut tree) = (Bis::<Liar, D>::default(), SuffixTree::new());
    while script.goes_on() {
        let text = Vec::from_iter((0..script.below(30)).map(|_| Liar(script.below(3) as u8)));
        match script.below(8) {
            0..4 => text
                .into_iter()
                .for_each(|symbol| drop([panic_of(|| bis.push_front(symbol)), panic_of(|| tree.push_front(symbol))])),
            4 => text.iter().for_each(|_| drop([panic_of(|| bis.pop_front()), panic_of(|| tree.pop_front())])),
            5 => drop([
                panic_of(|| bis.find_iter(&text).count() + bis.count(&text)),
                panic_of(|| tree.find_iter(&text).count()),
            ]),
            6 => {
                assert!(tree.nodes().nth(2 * tree.len() + 1).is_none(), "the nodes form a tree");
                panic_of(|| tree.nodes().for_each(|node| _ = (node.suffix_link(), node.count())));
            }
            _ => {
                let sorted = SuffixArray::new(&text);
                assert_eq!(sorted.lcps().len(), text.len());
                assert!(sorted.bwt().invert().len() <= text.len());
            }
        }
        assert_eq!(bis.suffixes().count(), bis.len());
    }
}

/// Runs the operations that `bytes` encode on a corpus, which must keep every symbol that it accepts.
pub fn run_corpus(bytes: &[u8]) {
    seed_lies(bytes.len() as u64);
    let (script, mut corpus) = (&mut Script::new(bytes), Corpus::new());
    while script.goes_on() {
        let text = Vec::from_iter((0..script.below(40)).map(|_| Liar(script.below(3) as u8)));
        let document = corpus.documents().nth(script.below(corpus.len()));
        match (script.below(8), document) {
            (0 | 1, Some(document)) => {
                text.into_iter().for_each(|symbol| _ = panic_of(|| corpus.push(document, symbol)))
            }
            (2, Some(document)) => {
                assert_eq!(corpus.symbols(document).map(|all| all.len()), corpus.remove(document).map(|all| all.len()))
            }
            (3, _) => _ = panic_of(|| corpus.find_iter(&text).count() + corpus.match_lengths(&text).count()),
            (4, _) => _ = panic_of(|| corpus.predict(&text, 9).matched()),
            (5, _) => _ = panic_of(|| corpus.shrink_to_fit()),
            _ => _ = panic_of(|| corpus.insert(text)),
        }
        assert_eq!(
            corpus.documents().flat_map(|document| corpus.symbols(document)).flatten().count(),
            corpus.total_len()
        );
    }
}
