//! The suffix array of a whole text.

use std::ops::Range;
use std::sync::OnceLock;

use dslcp_core::__private::arena::LIMIT;
use dslcp_core::__private::oracle::Host;

use super::limit::check_len;
use super::sort::Ranks;
use super::{Bis, Bwt, Occurrences};
use crate::ComparisonDriven;

/// The suffixes of a text in sorted order. It keeps a copy of the text, of at most 2^32 − 2 symbols.
///
/// ```
/// let sorted = dslcp::SuffixArray::new(b"banana");
/// assert_eq!(sorted.positions(), [5, 3, 1, 0, 4, 2]);
/// ```
#[derive(Clone, Debug)]
pub struct SuffixArray<S> {
    pub(crate) text: Vec<S>,
    positions: Vec<u32>,
    lcps: OnceLock<Vec<u32>>,
}

impl<S: Ord + Clone> SuffixArray<S> {
    /// Sorts the suffixes by induced sorting, in O(n), after O(n log σ) comparisons to rank
    /// symbols other than integers.
    ///
    /// # Panics
    ///
    /// If the text is too long.
    ///
    /// ```
    /// assert_eq!(dslcp::SuffixArray::new(["to", "be", "or"]).positions(), [1, 2, 0]);
    /// ```
    #[track_caller]
    #[must_use]
    pub fn new(text: impl AsRef<[S]>) -> Self {
        Self::sorted_by(text.as_ref(), |text| Ranks::of(text).sort_suffixes())
    }

    /// Sorts the suffixes by inserting them into the structure `D`, the shortest first, in O(n T(n)) amortised.
    ///
    /// Symbols other than bytes are first ranked, as for [`new`](Self::new). Most comparisons are decided by the first
    /// 16 bytes, which each proxy holds. The others read the text. Only where long repeats would make that quadratic
    /// does a comparison ask a list for the order of two shorter suffixes, as the paper always does.
    ///
    /// With [`Native`](crate::Native), or a structure whose insertions do not compare a key with both its neighbours,
    /// the symbols are pushed into a [`Bis`] instead.
    ///
    /// # Panics
    ///
    /// If the text is too long.
    ///
    /// ```
    /// use dslcp::{SuffixArray, trees::Treap};
    /// assert_eq!(SuffixArray::with::<Treap>(b"banana").positions(), [5, 3, 1, 0, 4, 2]);
    /// ```
    #[track_caller]
    #[must_use]
    pub fn with<D: ComparisonDriven>(text: impl AsRef<[S]>) -> Self {
        Self::sorted_by(text.as_ref(), |text| {
            (Host::<D>::IS_USED).then(|| Ranks::of(text).sort_by_insertion::<D>()).flatten().unwrap_or_else(|| {
                // An index finds by itself the gaps that a structure does not show.
                let mut bis = Bis::<S, D>::default();
                text.iter().rev().for_each(|symbol| bis.push_front(symbol.clone()));
                bis.suffixes().map(|position| position as u32).collect()
            })
        })
    }

    #[track_caller]
    fn sorted_by(text: &[S], sort: impl FnOnce(&[S]) -> Vec<u32>) -> Self {
        check_len(text.len(), LIMIT);
        Self { positions: sort(text), text: text.to_vec(), lcps: OnceLock::new() }
    }

    /// The number of symbols, and so of suffixes, in O(1).
    ///
    /// ```
    /// assert_eq!(dslcp::SuffixArray::new("abab").len(), 4);
    /// ```
    #[must_use]
    pub fn len(&self) -> usize {
        self.text.len()
    }

    /// Whether there are no symbols, in O(1).
    ///
    /// ```
    /// assert!(dslcp::SuffixArray::new("").is_empty());
    /// ```
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.text.is_empty()
    }

    /// Where each suffix starts, in O(1).
    ///
    /// ```
    /// assert_eq!(dslcp::SuffixArray::new("abab").positions(), [2, 0, 3, 1]);
    /// ```
    #[must_use]
    pub fn positions(&self) -> &[u32] {
        &self.positions
    }

    /// Each suffix's lcp with the one before it. The first call takes O(n) after ranking the
    /// symbols, and later ones O(1).
    ///
    /// ```
    /// assert_eq!(dslcp::SuffixArray::new(b"banana").lcps(), [0, 1, 3, 0, 0, 2]);
    /// ```
    #[must_use]
    pub fn lcps(&self) -> &[u32] {
        self.lcps.get_or_init(|| Ranks::of(&self.text).lcps(&self.positions))
    }

    /// Whether `pattern` occurs, in O(m log n) for m symbols.
    ///
    /// ```
    /// let sorted = dslcp::SuffixArray::new("banana");
    /// assert!(sorted.contains("nan") && !sorted.contains("nab"));
    /// ```
    #[must_use]
    pub fn contains(&self, pattern: impl AsRef<[S]>) -> bool {
        self.count(pattern) > 0
    }

    /// The number of occurrences, overlapping ones too, in O(m log n). The empty pattern has one more than
    /// the text has symbols.
    ///
    /// ```
    /// let sorted = dslcp::SuffixArray::new("banana");
    /// assert_eq!((sorted.count("ana"), sorted.count("")), (2, 7));
    /// ```
    #[must_use]
    pub fn count(&self, pattern: impl AsRef<[S]>) -> usize {
        self.ranks_of(pattern.as_ref()).len() + usize::from(pattern.as_ref().is_empty())
    }

    /// Where each occurrence starts, in no promised order. Takes O(m log n), then O(1) for each.
    ///
    /// ```
    /// assert_eq!(dslcp::SuffixArray::new("banana").find_iter("ana").min(), Some(1));
    /// ```
    pub fn find_iter(&self, pattern: impl AsRef<[S]>) -> Occurrences<'_> {
        let found = self.positions[self.ranks_of(pattern.as_ref())].iter().map(|&position| position as usize);
        Occurrences::of(found.chain(pattern.as_ref().is_empty().then_some(self.text.len())))
    }

    /// The ranks of the suffixes that start with `pattern`.
    fn ranks_of(&self, pattern: &[S]) -> Range<usize> {
        let order = |&position: &u32| {
            let suffix = &self.text[position as usize..];
            suffix[..suffix.len().min(pattern.len())].cmp(pattern)
        };
        let first = self.positions.partition_point(|position| order(position).is_lt());
        first..first + self.positions[first..].partition_point(|position| order(position).is_eq())
    }

    /// The Burrows-Wheeler transform, in O(n).
    ///
    /// ```
    /// assert_eq!(dslcp::SuffixArray::new(b"banana").bwt().symbols(), b"annbaa");
    /// ```
    #[must_use]
    pub fn bwt(&self) -> Bwt<S> {
        let preceding = self.positions.iter().filter_map(|position| self.text.get(position.checked_sub(1)? as usize));
        let symbols = self.text.last().into_iter().chain(preceding).cloned().collect();
        Bwt { symbols, primary: self.positions.iter().position(|&position| position == 0).map_or(0, |row| row + 1) }
    }
}
