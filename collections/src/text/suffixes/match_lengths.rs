//! The longest match at each symbol of a query: a push that stores nothing.

use dslcp_core::__private::list::{Gap, Tag};
use dslcp_core::specialised;

use super::shortcut::NewSuffix;
use super::{Suffixes, Text};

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
        let link = best.map(|best| best.id);
        let most = best.map_or(0, |best| best.len) + 1;
        if let Some(id) = link.and_then(|link| self.text.extension(link))
            && self.text.symbol(id).cmp(symbol).is_eq()
        {
            return Some(Match { id, len: most });
        }
        let Gap { at, shared } = specialised!(self.list.vectors(), lanes => {
            NewSuffix::of(lanes, self, symbol, link).land(lanes).gap
        });
        let next = self.list.entry(at);
        let nearest = if shared.before > shared.after { self.list.before(next) } else { next }?;
        let len = most.min(shared.before.max(shared.after) as usize);
        (len > 0).then(|| Match { id: nearest.id(), len })
    }
}
