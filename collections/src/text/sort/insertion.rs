//! Sorting the suffixes of bytes by inserting them into a structure, the shortest first.
//!
//! With the whole text at hand, the quickest comparison reads it. But reading a long repeat again and again takes
//! quadratic time, so each suffix adds a fixed sum to an *allowance* of bytes to read. A comparison that uses
//! the allowance up drops the first byte of both suffixes, and asks a list for the order of what is left:
//!
//! ```text
//!   aaaa…ab  <  aaaa…ac     because the shorter     aaa…ab  <  aaa…ac     are in place already
//! ```
//!
//! So a comparison takes O(1) amortised, and most texts never pay for the list.
//!
//! The suffix `id` has `id + 1` bytes.

use std::cell::Cell;
use std::cmp::Ordering;

use dslcp_core::__private::kernel::{Mismatch, compare_bytes};
use dslcp_core::__private::oracle::{Editable, Hint, Host, Oracle, Probe, Series};

use super::chain::Chain;
use crate::{ComparisonDriven, Handle, Proxy};

/// What a suffix adds to the allowance. Reading this much takes about as long as inserting it into the list.
const ALLOWANCE: usize = 8192;

/// Reading this much is quicker than asking the list, so it needs no allowance.
const FREE: usize = 256;

/// The suffix array, unless the structure's comparisons fail to show the neighbours of some suffix.
pub fn sort<D: ComparisonDriven>(text: &[u8]) -> Option<Vec<u32>> {
    let (mut host, mut placed) = (Host::<D>::new(), Placed::new(text));
    for id in 0..text.len() as u32 {
        placed.allowance.update(|allowance| allowance.saturating_add(ALLOWANCE));
        let (suffix, tail) = (placed.suffix(id), &mut [0; _]);
        let proxy = placed.series.proxy(id, suffix);
        let mut probe = Probe::new(&placed, |other, _, from| placed.measure(id, placed.id(other), from));
        probe.pose_as(proxy.clone());
        probe.use_memos(suffix, tail);
        host.insert(&probe, proxy, Hint::default());
        let [below, above] = probe.finish().bounds(&placed);
        placed.chain.insert_between(below, above)?;
    }
    Some(placed.chain.ids().map(|id| text.len() as u32 - 1 - id).collect())
}

/// The oracle of the suffixes that are in place.
struct Placed<'a> {
    text: &'a [u8],
    series: Series,
    chain: Chain,
    allowance: Cell<usize>,
}

impl<'a> Placed<'a> {
    fn new(text: &'a [u8]) -> Self {
        Self { text, series: Series::new(text.len()), chain: Chain::default(), allowance: Cell::new(0) }
    }

    #[inline]
    fn suffix(&self, id: u32) -> &'a [u8] {
        &self.text[self.text.len() - 1 - id as usize..]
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
    fn id(&self, proxy: &Proxy) -> u32 {
        self.series.id_of(proxy)
    }

    fn successor(&self, proxy: &Proxy) -> Option<Handle> {
        self.chain.after(Some(self.id(proxy))).map(|id| self.series.handle(id))
    }

    fn compare(&self, a: &Proxy, b: &Proxy) -> Ordering {
        self.measure(self.id(a), self.id(b), 0).order
    }
}

#[cfg(all(test, debug_assertions))]
mod tests {
    use dslcp_core::__private::steps::count_digits;

    use super::*;
    use crate::text::sort::Ranks;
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
                assert!(sort(&text) == expected);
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

        assert_eq!(sort::<Pile>(b"banana"), None);
        assert_eq!(crate::SuffixArray::with::<Pile>("banana").positions(), [5, 3, 1, 0, 4, 2]);
    }

    #[test]
    fn long_repeats_are_read_a_bounded_number_of_times() {
        const LEN: usize = 100_000;
        // An AVL tree of that many keys is under 25 levels high.
        let bound = LEN * (ALLOWANCE + 25 * (FREE + 32));
        for text in repeats(LEN) {
            let read = count_digits(|| sort::<Avl>(&text)).1;
            assert!((LEN * ALLOWANCE / 2..bound).contains(&(read as usize)), "{read} bytes");
        }
    }
}
