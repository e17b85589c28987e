//! As in std's maps, `Ord` is the only comparison of a key or a symbol that is called.

/// Its `Ord` looks at the name alone, and no other comparison may be called.
#[derive(Clone, Debug, dslcp::LexKey)]
#[lex_key(borrow = str)]
struct OnlyOrd(String);

impl std::borrow::Borrow<str> for OnlyOrd {
    fn borrow(&self) -> &str {
        &self.0
    }
}

impl Ord for OnlyOrd {
    fn cmp(&self, other: &Self) -> std::cmp::Ordering {
        self.0.cmp(&other.0)
    }
}

impl PartialOrd for OnlyOrd {
    fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for OnlyOrd {
    fn eq(&self, _: &Self) -> bool {
        unreachable!("std's maps call only `Ord`")
    }
}

impl Eq for OnlyOrd {}

/// Derived keys skip the quick lookups in a debug build, so `.ci/shipped` is the run that counts.
#[test]
fn a_lookup_calls_no_comparison_but_ord() {
    fn assert_found<K: dslcp::LexKey>(key: fn(OnlyOrd) -> K) {
        let key = |number: u32| key(OnlyOrd(format!("{number:04}")));
        for len in [5, 100, 1000] {
            let mut set = dslcp::StringSet::new();
            (0..len).for_each(|number| assert!(set.insert(key(2 * number))));
            (0..2 * len).for_each(|number| assert_eq!(set.contains(&key(number)), number % 2 == 0));
            (0..len).for_each(|number| assert!(set.remove(&key(2 * number))));
        }
    }
    assert_found(|key| key);
    assert_found(|key| (7u8, key));
    assert_found(|key| vec![key]);
    assert_found(dslcp::KeyAs::<_, str>::new);
}

#[test]
fn a_text_index_calls_no_comparison_but_ord() {
    let symbols = |text: &str| Vec::from_iter(text.chars().map(|letter| OnlyOrd(letter.into())));
    let (text, pattern) = (symbols("banana"), symbols("ana"));
    assert_eq!(dslcp::SuffixArray::new(text.clone()).count(&pattern), 2);
    assert_eq!(dslcp::SuffixTree::from(text.clone()).count(&pattern), 2);
    assert_eq!(text.into_iter().collect::<dslcp::TextIndex<_>>().count(&pattern), 2);
}
