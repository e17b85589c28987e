//! The bounds of a corpus, by counting steps and bytes.

use allocation_counter::measure;
use dslcp::{Corpus, TextIndex};
use dslcp_tests::instruments::{Counted, comparisons};

use crate::steps::{Worst, hard_texts};

#[test]
fn every_symbol_that_comes_or_goes_is_logarithmic() {
    for bits in [10, 14, 17] {
        // One long document, identical ones that grow together, and many short ones.
        for (text, count) in
            hard_texts(1 << bits).iter().flat_map(|text| [1, 8, 1 << (bits - 2)].map(|count| (text, count)))
        {
            let (mut corpus, mut worst, mut compared) = (Corpus::new(), Worst::default(), 0);
            let documents = Vec::from_iter((0..count).map(|_| worst.of(|| corpus.insert([]))));
            let rounds = || {
                text[text.len() - text.len() / count..]
                    .iter()
                    .flat_map(|&symbol| documents.iter().map(move |&document| (document, symbol)))
            };
            for (document, symbol) in rounds() {
                compared = compared.max(comparisons(|| worst.of(|| corpus.push(document, Counted(symbol)))));
            }
            corpus = corpus.clone();
            worst.of(|| corpus.insert([Counted(0)]));
            assert_eq!(
                comparisons(|| rounds().for_each(|(document, _)| assert!(worst.of(|| corpus.pop(document)).is_some()))),
                0
            );
            assert!(
                worst.0 <= 300 + 80 * bits && compared <= 16 + 3 * bits,
                "2^{bits}, {count}: {worst:?}, {compared}"
            );
        }
    }
}

#[test]
fn predictions_and_match_lengths_do_not_visit_every_occurrence() {
    for text in hard_texts(200_000) {
        // The many documents that end with the context predict nothing, and must not be walked over.
        let corpus = Corpus::from_iter(std::iter::repeat_n(text[..3].to_vec(), 100_000).chain([text.clone()]));
        let (index, mut predict, mut step) = (TextIndex::from(text.clone()), Worst::default(), Worst::default());
        for context in [&[], &text[..1], &text[..3], &text[5..900], &text[text.len() - 9..]] {
            assert!(!predict.of(|| corpus.predict(context, 64)).next().is_empty());
            assert!(!predict.of(|| index.predict(context, 64)).next().is_empty());
        }
        let query = [&text[..50_000], &[7], &text[1..50_000], &text[text.len() - 50_000..], &text[..50_000]].concat();
        let (mut ours, mut theirs) = (corpus.match_lengths(&query), index.match_lengths(&query));
        while let Some(len) = step.of(|| ours.next()) {
            assert_eq!(step.of(|| theirs.next()), Some(len));
        }
        assert!(predict.0 <= 64 * 30 && step.0 <= 600, "{predict:?} {step:?}");
    }
}

#[test]
fn a_draft_searches_once_and_the_next_one_not_at_all() {
    for text in hard_texts(50_000) {
        let text = Vec::from_iter(text.into_iter().map(Counted));
        let (mut corpus, mut search, mut draft) =
            (Corpus::from_iter([text.clone()]), Worst::default(), Worst::default());
        for context in [&text[..1], &text[5..900]] {
            drop((search.of(|| corpus.predict(context, 16)), draft.of(|| corpus.draft(context, 8, 16))));
        }
        assert!(draft.0 <= search.0 + 8 * 16 * 3, "{search:?} {draft:?}");

        // The match grows to 49,000 symbols as the document is replayed.
        let (replay, mut next) = (corpus.insert([]), Worst::default());
        for (len, symbol) in (1..).zip(&text[..49_000]) {
            corpus.push(replay, *symbol);
            if len % 97 == 0 {
                let compared = comparisons(|| {
                    assert_eq!(next.of(|| corpus.predict_next(replay, 16)).matched(), len);
                    assert_eq!(next.of(|| corpus.draft_next(replay, 8, 16)).symbols().len(), 8);
                });
                assert!(compared <= 9 * 16 * 5, "{compared}");
            }
        }
        assert!(next.0 <= 1000, "{next:?}");
    }
}

#[test]
fn repeats_take_one_pass() {
    let periodic = hard_texts(200_000).into_iter().map(|text| Corpus::from_iter([text.clone(), text]));
    for corpus in periodic.chain([Corpus::from_iter(vec![vec![3, 1, 4, 2]; 1_000_000])]) {
        let (mut worst, len) = (Worst::default(), corpus.total_len() / corpus.len());
        assert!(worst.of(|| corpus.repeats(3).eq(corpus.documents().map(|document| (document, 0..len)))));
        for needed in [1, 2, corpus.len()] {
            assert_eq!(worst.of(|| corpus.longest_shared(needed)).map(|(_, range)| range), Some(0..len));
        }
        assert_eq!(worst.of(|| corpus.longest_shared(corpus.len() + 1)), None);
        assert!(worst.0 as usize <= 2 * corpus.total_len() + 8 * corpus.len(), "{worst:?}");
    }
}

#[test]
fn a_million_short_documents() {
    let mut corpus = Corpus::new();
    let memory = measure(|| (0..1_000_000u32).for_each(|number| _ = corpus.insert([number % 1000, number % 7])));
    assert!(memory.bytes_current <= 480 * 1_000_000, "{memory:?}");
    assert_eq!((corpus.count([999, 5]), corpus.count([5, 999]), corpus.count([])), (143, 0, 3_000_000));
    let oldest = Vec::from_iter(corpus.documents().take(999_000));
    oldest.into_iter().for_each(|document| assert!(corpus.remove(document).is_some()));
    corpus.check_invariants();
    assert_eq!(corpus.predict([999], 9).next(), [(&(999_999 % 7), 1)]);
}

#[test]
fn steady_eviction_does_not_grow_memory() {
    const DOCUMENTS: i64 = 400;
    let (mut corpus, mut random) = (Corpus::new(), fastrand::Rng::with_seed(1));
    let mut churn = |rounds: i64| {
        let add = |_| {
            corpus.insert((0..500).map(|_| random.u32(..50_000) >> random.u32(..16)));
            let oldest = corpus.documents().next().filter(|_| corpus.len() > DOCUMENTS as usize);
            oldest.and_then(|oldest| corpus.remove(oldest));
        };
        measure(|| (0..rounds * DOCUMENTS).for_each(add)).bytes_current
    };
    let (settled, later) = (churn(5), churn(5));
    assert!(settled <= 32 * 500 * DOCUMENTS && later <= settled / 50, "{settled} bytes, then {later} more");
}

#[test]
fn large_alphabets_sort_as_slices_do() {
    fn check<S: Ord + Clone>(symbol: impl Fn(u32) -> S) {
        let mut random = fastrand::Rng::with_seed(1);
        let mut next = || symbol(random.u32(..60_000) >> random.u32(..20));
        let mut text = Vec::from_iter((0..5000).map(|_| next()));
        let mut bis = dslcp::Bis::<S>::from(text.iter().rev().cloned().collect::<Vec<_>>());
        for round in 0..6 {
            for _ in 0..20_000 {
                text.push(next());
                bis.push_front(text[text.len() - 1].clone());
            }
            (0..round * 5000).for_each(|_| assert!(bis.pop_front() == text.pop()));
            bis.check_invariants();
        }
        text.reverse();
        let mut expected = Vec::from_iter(0..text.len());
        expected.sort_by_key(|&position| &text[position..]);
        assert!(bis.suffixes().eq(expected));
    }
    check(|number| number);
    check(|number| number as u16);
    check(|number| i32::MIN.wrapping_add_unsigned(number.wrapping_mul(0x9E37_79B9)));
}

#[test]
fn a_pop_never_calls_the_allocator_for_a_node() {
    let mut index = TextIndex::<u32>::new();
    index.extend((0..100_000u32).map(|number| number.wrapping_mul(0x9E37_79B9) >> 30));
    let popping = measure(|| while index.pop().is_some() {});
    // The lists of free nodes grow a segment at a time. There are thousands of nodes.
    assert!(popping.bytes_current >= 0 && popping.count_total <= 40, "{popping:?}");
}

#[test]
fn shrinking_frees_the_room_of_removed_documents() {
    let mut kept = None;
    let left = measure(|| {
        let mut corpus = Corpus::new();
        let documents = Vec::from_iter((0..100_000u32).map(|token| corpus.insert([token])));
        documents[..99_999].iter().for_each(|&document| drop(corpus.remove(document)));
        corpus.shrink_to_fit();
        assert!(corpus.find_iter([99_999]).eq([(documents[99_999], 0)]) && corpus.get(documents[0], 0).is_none());
        kept = Some(corpus);
    });
    assert!(left.bytes_current < 10_000, "{left:?}");
}

#[test]
fn shrinking_frees_the_old_index_first() {
    let (mut corpus, mut random) = (Corpus::new(), fastrand::Rng::with_seed(1));
    let full = measure(|| (0..100).for_each(|_| _ = corpus.insert((0..2000).map(|_| random.u32(..1000)))));
    let shrinking = measure(|| corpus.shrink_to_fit());
    assert!(shrinking.bytes_max as i64 <= full.bytes_current * 3 / 4, "{full:?} {shrinking:?}");
}

#[test]
fn the_longest_shared_passage_borrows_eight_bytes_a_symbol_at_most() {
    for len in [(1 << 18) + 2, 500_000] {
        let corpus = Corpus::from_iter([vec![b'a'; len], vec![b'b']]);
        let memory = measure(|| assert_eq!(corpus.longest_shared(2), None));
        assert!(memory.bytes_max <= 8 * len as u64, "{memory:?}");
    }
}

#[test]
fn duplicates_take_linear_time_and_eight_bytes_a_symbol() {
    let periodic = hard_texts(300_000).map(|text| Corpus::from_iter([text]));
    let equal_documents = Corpus::from_iter(std::iter::repeat_n(vec![3, 1, 4], 1_000_000));
    let expected = [1..=1, 1..=1, 20..=30, 0..=0, 999_999..=999_999];
    for (corpus, expected) in periodic.iter().chain([&equal_documents]).zip(expected) {
        let mut worst = Worst::default();
        let memory = measure(|| assert!(expected.contains(&worst.of(|| corpus.duplicates(2).count()))));
        let len = corpus.total_len() as u64;
        let documents = corpus.len() as u64;
        assert!(worst.0 <= len / 8 + 16 * documents + 200, "{worst:?} for {len} symbols");
        assert!(memory.bytes_max <= 8 * len + len / 8 + 4 * documents + 100, "{memory:?} for {len} symbols");
    }
}

#[test]
fn a_looping_draft_takes_steps_for_its_own_length() {
    for period in [1, 2, 7] {
        let mut corpus = Corpus::from_iter([vec![9; 1000]]);
        let reply = corpus.insert((0..200_000).map(|position| position % period));
        let mut worst = Worst::default();
        let draft = worst.of(|| corpus.draft_looping(reply, 500, 64));
        assert!(draft.symbols().iter().map(|&&symbol| symbol).eq((200_000..200_500).map(|position| position % period)));
        assert!(worst.0 <= 200, "{worst:?}");
    }
}
