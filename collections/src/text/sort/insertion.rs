//! Sorting the suffixes of a text by inserting them into a structure, the shortest first.
//!
//! With the whole text at hand, the quickest comparison reads it. But reading a long repeat again and again takes
//! quadratic time, so each suffix adds a fixed sum to an *allowance* of bytes to read. A comparison that uses
//! the allowance up drops the first symbol of both suffixes, and asks a list for the order of what is left:
//!
//! ```text
//!   aaaa…ab  <  aaaa…ac     because the shorter     aaa…ab  <  aaa…ac     are in place already
//! ```
//!
//! So a comparison takes O(1) amortised, and most texts never pay for the list.
//!
//! The suffix `id` has `id + 1` symbols. Each symbol is the same number of bytes, the most significant first.

use std::cell::Cell;
use std::cmp::Ordering;

use dslcp_core::__private::handle::HandleRange;
use dslcp_core::__private::kernel::{Mismatch, compare_bytes};
use dslcp_core::__private::oracle::{Host, Oracle, Probe, Window};

use super::Ranks;
use super::chain::Chain;
use crate::{ComparisonDriven, Handle, Proxy};

/// What a suffix adds to the allowance. Reading this much takes about as long as inserting it into the list.
const ALLOWANCE: usize = 8192;

/// Reading this much is quicker than asking the list, so it needs no allowance.
const FREE: usize = 256;

impl Ranks<'_> {
    /// The suffix array, unless the comparisons of the structure `D` fail to show the neighbours of some suffix.
    pub fn sort_by_insertion<D: ComparisonDriven>(&self) -> Option<Vec<u32>> {
        match self {
            Self::Bytes(bytes) => sort::<D>(bytes, 1),
            Self::Wide(ranks, alphabet) => {
                let width = (alphabet - 1).ilog2() as usize / 8 + 1;
                sort::<D>(
                    &Vec::from_iter(ranks.iter().flat_map(|rank| rank.to_be_bytes().into_iter().skip(4 - width))),
                    width,
                )
            }
        }
    }
}

/// Sorts the suffixes of a `text` whose symbols have `width` bytes each.
///
/// A structure has no method that lists its keys in order. But after each insertion, the probe's bounds are the two
/// neighbours of the new suffix. The suffix is put between them in a linked list, which gives the final order.
fn sort<D: ComparisonDriven>(text: &[u8], width: usize) -> Option<Vec<u32>> {
    let len = text.len() / width;
    let mut host = Host::<D>::new();
    let handles = HandleRange::new(len);
    let mut placed = Placed { text, width, handles, chain: Chain::default(), allowance: Cell::new(0) };
    for id in 0..len as u32 {
        placed.allowance.update(|allowance| allowance.saturating_add(ALLOWANCE));
        let read =
            |_: &Probe<'_>, other: &Proxy, from: usize| placed.measure(id, placed.expect_id(other.handle()), from);
        let (suffix, tail, mut probe) = (placed.suffix(id), &mut [0; _], Probe::new(&read));
        probe.use_windows(suffix, tail);
        host.insert_by_probe(&placed, &mut probe, placed.handles.get(id), Window::plain(suffix, 0));
        let [(below, _), (above, _)] = probe.bounds(&placed);
        placed.chain.insert_between(below, above)?;
    }
    Some(placed.chain.ids().map(|id| len as u32 - 1 - id).collect())
}

/// The oracle of the suffixes that are in place.
struct Placed<'a> {
    text: &'a [u8],
    /// The bytes in one symbol.
    width: usize,
    handles: HandleRange,
    chain: Chain,
    allowance: Cell<usize>,
}

impl<'a> Placed<'a> {
    #[inline]
    fn suffix(&self, id: u32) -> &'a [u8] {
        &self.text[self.text.len() - (id as usize + 1) * self.width..]
    }

    /// Compares two suffixes that share `from` bytes. No lcp is given as more than [`FREE`], as it may not be known.
    #[inline]
    fn measure(&self, a: u32, b: u32, from: usize) -> Mismatch {
        let reach = self.allowance.get().saturating_add(FREE);
        let [x, y] = [a, b].map(|id| self.suffix(id)).map(|suffix| &suffix[..suffix.len().min(reach)]);
        let Mismatch { lcp, order } = compare_bytes(x, y, from);
        self.allowance.update(|allowance| allowance - lcp.saturating_sub(FREE));
        Mismatch { lcp: lcp.min(FREE), order: if lcp == reach { self.chain.order(a - 1, b - 1) } else { order } }
    }
}

impl Oracle for Placed<'_> {
    #[inline]
    fn id(&self, handle: Handle) -> Option<u32> {
        self.handles.id(handle)
    }

    fn order(&self, a: u32, b: u32) -> Ordering {
        self.measure(a, b, 0).order
    }
}

#[cfg(all(test, debug_assertions))]
mod tests {
    use dslcp_core::__private::steps::count_digits;

    use super::*;
    use crate::trees::{Avl, Finger, RedBlack, Splay, Treap};

    /// Repeats that are long enough to use up the allowance.
    fn repeats(len: usize) -> [Vec<u8>; 3] {
        let cycled = |period: &[u8]| Vec::from_iter(period.iter().copied().cycle().take(len));
        let mut fibonacci = (b"a".to_vec(), b"ab".to_vec());
        while fibonacci.0.len() < len {
            fibonacci = (fibonacci.1.clone(), [fibonacci.1, fibonacci.0].concat());
        }
        [cycled(b"\0"), [cycled(b"abaab"), vec![0xFF]].concat(), cycled(&fibonacci.0)]
    }

    #[test]
    fn every_bundled_tree_sorts_long_repeats() {
        for text in repeats(40_000) {
            let expected = Some(Ranks::of(&text).sort_suffixes());
            for sort in [sort::<Avl>, sort::<RedBlack>, sort::<Splay>, sort::<Treap>, sort::<Finger>] {
                assert!(sort(&text, 1) == expected);
            }
        }
    }

    #[test]
    fn a_structure_that_compares_nothing_still_gets_a_sorted_text() {
        struct Pile(Vec<Proxy>);

        impl ComparisonDriven for Pile {
            fn new_structure() -> Self {
                Self(Vec::new())
            }

            fn insert_proxy(&mut self, key: Proxy) {
                self.0.push(key);
            }

            fn find_proxy(&self, key: &Proxy) {
                _ = self.0.contains(key);
            }

            fn remove_proxy(&mut self, key: &Proxy) {
                self.0.retain(|stored| stored != key);
            }
        }

        assert_eq!(sort::<Pile>(b"banana", 1), None);
        assert_eq!(crate::SuffixArray::with::<Pile>("banana").positions(), [5, 3, 1, 0, 4, 2]);
    }

    #[test]
    fn long_repeats_are_read_a_bounded_number_of_times() {
        const LEN: usize = 100_000;
        // An AVL tree of that many keys is under 25 levels high.
        let bound = LEN * (ALLOWANCE + 25 * (FREE + 32));
        for text in repeats(LEN) {
            let read = count_digits(|| sort::<Avl>(&text, 1)).1;
            assert!((LEN * ALLOWANCE / 2..bound).contains(&(read as usize)), "{read} bytes");
        }
    }
}
