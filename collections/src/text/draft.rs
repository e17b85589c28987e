//! Several predicted symbols at once.

/// The likeliest way to go on from a context, from [`Corpus::draft`](crate::Corpus::draft) or
/// [`TextIndex::draft`](crate::TextIndex::draft).
///
/// ```
/// let index = dslcp::TextIndex::from(b"cats cats cart".to_vec());
/// let draft = index.draft("my ca", 2, usize::MAX);
/// assert_eq!((draft.matched(), draft.symbols()), (3, &[&b'r', &b't'][..]));
/// ```
#[derive(Debug, PartialEq)]
#[must_use]
pub struct Draft<'a, S> {
    matched: usize,
    symbols: Vec<&'a S>,
    chances: Vec<f32>,
}

impl<'a, S> Draft<'a, S> {
    pub(super) fn new(matched: usize) -> Self {
        Self { matched, symbols: Vec::new(), chances: Vec::new() }
    }

    /// Adds a symbol that `share` of the occurrences have.
    pub(super) fn push(&mut self, symbol: &'a S, share: f32) {
        self.symbols.push(symbol);
        self.chances.push(self.chances.last().unwrap_or(&1.0) * share);
    }

    /// The length of the longest suffix of the context that some symbol follows, in O(1). If it is 0, the draft is
    /// empty.
    ///
    /// ```
    /// let index = dslcp::TextIndex::from(b"banana".to_vec());
    /// assert_eq!(index.draft("havan", 4, 64).matched(), 2);
    /// ```
    #[must_use]
    pub fn matched(&self) -> usize {
        self.matched
    }

    /// The drafted symbols, in O(1).
    ///
    /// ```
    /// let index = dslcp::TextIndex::from(b"banana".to_vec());
    /// assert_eq!(index.draft("ba", 2, 64).symbols(), [&b'n', &b'a']);
    /// ```
    #[must_use]
    pub fn symbols(&self) -> &[&'a S] {
        &self.symbols
    }

    /// For each symbol, the estimate that it and all before it are right, in O(1).
    ///
    /// That is the product of their shares among the occurrences that went on at each step. A single occurrence gives
    /// 1, however short the match, so weigh [`matched`](Self::matched) too.
    ///
    /// ```
    /// let index = dslcp::TextIndex::from(b"abc abd abd axe".to_vec());
    /// assert_eq!(index.draft("a", 2, 64).chances(), [0.75, 0.5]);
    /// ```
    #[must_use]
    pub fn chances(&self) -> &[f32] {
        &self.chances
    }
}

impl<S> Clone for Draft<'_, S> {
    fn clone(&self) -> Self {
        Self { matched: self.matched, symbols: self.symbols.clone(), chances: self.chances.clone() }
    }
}
