//! The Burrows-Wheeler transform.

use dslcp_core::__private::arena::LIMIT;

use super::sort::Ranks;

/// The symbol before each suffix of a text, in sorted order and with the empty suffix first.
///
/// The whole text has no symbol before it. Its row is left out, and is the [`primary`](Self::primary) one.
///
/// ```
/// let bwt = dslcp::SuffixArray::new(b"banana").bwt();
/// assert_eq!((bwt.symbols(), bwt.primary()), (&b"annbaa"[..], 4));
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Bwt<S> {
    pub(super) symbols: Vec<S>,
    pub(super) primary: usize,
}

impl<S: Ord + Clone> Bwt<S> {
    /// Puts a stored transform together again, at the cost of [`invert`](Self::invert). Returns
    /// `None` if it is that of no text.
    ///
    /// ```
    /// use dslcp::Bwt;
    /// assert_eq!(Bwt::from_parts(b"annbaa".to_vec(), 4).unwrap().invert(), b"banana");
    /// assert_eq!(Bwt::from_parts(b"annbaa".to_vec(), 3), None);
    /// ```
    #[must_use]
    pub fn from_parts(symbols: Vec<S>, primary: usize) -> Option<Self> {
        let len = symbols.len();
        Some(Self { symbols, primary }).filter(|bwt| primary <= len && len <= LIMIT && bwt.text().count() == len)
    }

    /// The transformed symbols, as many as the text has, in O(1).
    ///
    /// ```
    /// assert_eq!(dslcp::SuffixArray::new("abab").bwt().symbols(), b"bbaa");
    /// ```
    #[must_use]
    pub fn symbols(&self) -> &[S] {
        &self.symbols
    }

    /// The row of the whole text, in O(1).
    ///
    /// ```
    /// assert_eq!(dslcp::SuffixArray::new("abab").bwt().primary(), 2);
    /// ```
    #[must_use]
    pub fn primary(&self) -> usize {
        self.primary
    }

    /// The text, in O(n), after O(n log σ) comparisons to rank symbols other than integers.
    ///
    /// ```
    /// assert_eq!(dslcp::SuffixArray::new("abab").bwt().invert(), b"abab");
    /// ```
    #[must_use]
    pub fn invert(&self) -> Vec<S> {
        self.text().cloned().collect()
    }

    /// Follows the rows from the whole text to the empty suffix. The k-th symbol in sorted order
    /// starts row k + 1, and stands before the row of that row's suffix link.
    fn text(&self) -> impl Iterator<Item = &S> {
        let order = Ranks::of(&self.symbols).stable_order();
        let mut row = self.primary;
        std::iter::from_fn(move || {
            let index = order[row.checked_sub(1)?] as usize;
            row = index + usize::from(index >= self.primary);
            Some(&self.symbols[index])
        })
    }
}
