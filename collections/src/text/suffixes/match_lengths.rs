//! The longest match at each symbol of a query: a push that stores nothing.

use super::{Suffixes, Tag, Text};

/// A stored suffix that starts with the last `len` symbols of the query so far. None starts with more.
#[derive(Clone, Copy)]
struct Match {
    id: u32,
    len: usize,
}

impl<X: Text<Symbol: Ord>, T: Tag> Suffixes<X, T> {
    pub fn match_lengths(&self, query: impl AsRef<[X::Symbol]>) -> impl ExactSizeIterator<Item = usize> {
        let mut best = None;
        (0..query.as_ref().len()).map(move |index| {
            best = self.extend(best, &query.as_ref()[index]);
            best.map_or(0, |best| best.len)
        })
    }

    /// The match after one more symbol.
    ///
    /// No stored suffix shares more with the query than `best` does. So up to its length, `best` can stand in for the
    /// query, and the question becomes where `symbol` followed by `best` would be inserted.
    #[inline]
    fn extend(&self, best: Option<Match>, symbol: &X::Symbol) -> Option<Match> {
        let (link, most) = (best.map(|best| best.id), best.map_or(0, |best| best.len) + 1);
        match link.and_then(|link| self.text.extension(link)) {
            Some(id) if self.text.symbol(id).cmp(symbol).is_eq() => Some(Match { id, len: most }),
            _ => {
                let gap = self.new_suffix(symbol, link).gap();
                let nearest = if gap.before > gap.after { self.list.previous(gap.at) } else { gap.at.entry() }?;
                let len = most.min(gap.before.max(gap.after) as usize);
                (len > 0).then(|| Match { id: self.list.id(nearest), len })
            }
        }
    }
}
