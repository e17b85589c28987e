//! Corpora at their limits, and with symbols that panic or lie.

use dslcp::{Corpus, PushError, SuffixArray, TextIndex};
use dslcp_tests::instruments::{Fragile, Hazard, assert_panics};
use dslcp_tests::model::lies;
use dslcp_tests::model::text::sorted_suffixes;
use dslcp_tests::seeded::for_scripts;

#[test]
fn an_empty_corpus_matches_and_predicts_nothing() {
    for corpus in [Corpus::<u8>::new(), Corpus::from_iter([])] {
        assert_eq!((corpus.contains(""), corpus.count(""), corpus.find_iter("").count()), (false, 0, 0));
        assert_eq!((corpus.predict("ab", 9).matched(), corpus.predict("", 9).next()), (0, &[][..]));
        assert!(corpus.match_lengths("ab").eq([0, 0]));
    }
    assert!(TextIndex::<u8>::new().predict("a", 9).next().is_empty());
}

#[test]
fn two_passages_that_touch_are_two_duplicates() {
    let mut corpus = Corpus::new();
    let [first, second, both] = ["abcd", "wxyz", "abcdwxyz"].map(|text| corpus.insert(text.bytes()));
    let found = corpus.duplicates(3).map(|copy| (copy.document, copy.range, copy.source, copy.source_start));
    assert_eq!(Vec::from_iter(found), [(both, 0..4, first, 0), (both, 4..8, second, 0)]);
    assert_eq!(corpus.duplicates(usize::MAX).count(), 0);
    assert_panics("must be at least 1", || corpus.duplicates(0).count());
}

#[test]
fn a_stale_handle_is_named() {
    let (mut corpus, mut other) = (Corpus::new(), Corpus::new());
    let (gone, foreign) = (corpus.insert([1]), other.insert([1]));
    corpus.remove(gone);
    corpus.insert([2]);
    for handle in [gone, foreign] {
        assert_panics("stale handle", || corpus.push(handle, 3));
        assert_panics("stale handle", || corpus.draft_looping(handle, 4, 4));
        assert_eq!(corpus.try_push(handle, 3), Err(PushError::StaleHandle(3)));
    }
    assert_eq!(format!("{corpus:?}"), "[[2]]");
}

#[test]
fn the_limit_is_for_all_documents_together() {
    let mut corpus = Corpus::new();
    corpus.set_limit(5);
    let (first, second) = (corpus.insert(*b"ban"), corpus.insert(*b"a"));
    assert_panics("the limit is 5 symbols", || corpus.insert(*b"na"));
    assert_panics("the limit is 5 symbols", || corpus.insert("n a".bytes().filter(u8::is_ascii_alphabetic)));
    corpus.push(second, b'n');
    assert_panics("the limit is 5 symbols", || corpus.push(first, b'a'));
    assert_eq!(corpus.try_push(first, b'a').unwrap_err().into_symbol(), b'a');
    corpus.check_invariants();
    assert_eq!((corpus.len(), corpus.count("an")), (2, 2));
    assert_panics("the limit is 2147483647 symbols", || Corpus::new().insert([(); 1 << 31]));
    assert_panics("the limit is 2147483647 symbols", || Corpus::from_iter([vec![()], Vec::from([(); (1 << 31) - 1])]));
}

#[test]
fn a_sample_is_spread_over_all_occurrences() {
    // What comes before the context decides both an occurrence's place in the list and its follower.
    let documents = (0..4000).map(|number| vec![number, 9999, u32::from(number >= 1000)]);
    let corpus = Corpus::from_iter(documents.chain((0..5000).map(|_| vec![0, 9999])));
    assert_eq!(corpus.predict([9999], 64).next(), [(&1, 48), (&0, 16)]);
}

#[test]
fn a_panic_loses_nothing() {
    let text = |numbers: std::ops::Range<u32>| Vec::from_iter(numbers.map(|number| Fragile::new(number * number % 5)));
    for hazard in [Hazard::Compare, Hazard::Clone, Hazard::Closure] {
        for operation in 0..3 {
            let (mut corpus, mut turn) = (Corpus::from_iter([text(0..40), text(3..20)]), 0);
            let (before, first) = (format!("{corpus:?}"), corpus.documents().next().unwrap());
            while hazard.strike(turn, || match operation {
                0 => corpus.push(first, Fragile::new(3)),
                1 => _ = corpus.insert(text(1..20).into_iter().inspect(|_| Hazard::Closure.pass())),
                _ => corpus.shrink_to_fit(),
            }) {
                corpus.check_invariants();
                assert_eq!((format!("{corpus:?}"), Fragile::live()), (before.clone(), 57));
                turn += 1;
            }
            assert_eq!(Fragile::live(), corpus.total_len());
        }
    }
}

#[test]
fn a_lying_order_loses_nothing() {
    for_scripts(16, 400, lies::run_corpus);
}

#[test]
fn integers_of_any_sign_and_spread_are_ranked() {
    fn check<S: Ord + Clone>(symbol: impl Fn(u32) -> S) {
        let text = Vec::from_iter((0..3000u32).map(|index| symbol(index * index % 701)));
        assert!(SuffixArray::new(&text).positions().iter().map(|&at| at as usize).eq(sorted_suffixes(&text)));
    }
    check(|number| number as i32 - 300);
    check(|number| number.wrapping_mul(0x9E37_79B9) as i32);
    check(|number| [i64::MIN, i64::MAX, 0, -1][number as usize % 4]);
    check(|number| number as i8);
    check(|number| u64::MAX - u64::from(number));
    check(|number| char::from_u32(0xFFFF + number * 99).unwrap());
}

#[test]
fn a_sample_does_not_meet_a_period_in_the_documents() {
    for (period, offset) in (2..=16).flat_map(|period| (0..period).map(move |offset| (period, offset))) {
        let mut corpus = Corpus::new();
        (0..64 * period).for_each(|number| _ = corpus.insert([1, if number % period == offset { 9 } else { 5 }]));
        let prediction = corpus.predict([1], 64);
        let nines = prediction.next().iter().find(|(symbol, _)| **symbol == 9).map_or(0, |&(_, count)| count);
        assert!(nines.abs_diff(64 / period) <= 2, "{nines} for one in {period}");
        assert_eq!(prediction, corpus.predict([1], 64));
    }
}

#[test]
#[should_panic(expected = "must be at least 1")]
fn a_repeat_is_not_empty() {
    drop(Corpus::from_iter([vec![1]]).repeats(0));
}

#[test]
#[should_panic(expected = "stale handle")]
fn a_removed_document_has_no_draft() {
    let mut corpus = Corpus::new();
    let document = corpus.insert([1]);
    corpus.remove(document);
    drop(corpus.draft_next(document, 8, 64));
}
