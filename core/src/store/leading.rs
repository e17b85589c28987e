//! The keys whose first fields are given. They are an interval, since fields sort one after the other.

use std::cmp::Ordering::{self, Equal, Greater, Less};

use super::Store;
use crate::key::{Buffer, Leading, LexKey, form};
use crate::string_btree::{Place, Seek};

impl<K: LexKey, V> Store<K, V> {
    /// The range of the keys that start with `fields`.
    pub fn leading(&self, fields: &impl Leading<K>) -> (Place, Place) {
        let edge = |on_tie: Ordering| self.search_by(|key| fields.__cmp_leading(key).then(on_tie)).ceiling();
        self.guess_leading(fields).unwrap_or_else(|| (edge(Less), edge(Greater)))
    }

    /// Finds the range by digits. A borrowed field may have other digits than the field, so `Ord` checks both ends.
    fn guess_leading<L: Leading<K>>(&self, fields: &L) -> Option<(Place, Place)> {
        if !form::<K>().has_digits() || !form::<L>().has_digits() {
            return None;
        }
        let btree = self.btree()?;
        // The last field of a key has no end marker, but these fields need theirs. So they are encoded with one more
        // field after them, whose single digit is then dropped.
        let followed = (fields, ());
        let buffer = &mut <Buffer>::new();
        let (_, digits) = buffer.encode(&followed).split_last()?;
        let (start, end) = match btree.seek_digits(digits) {
            Seek::Missing(gap) if (gap.shared.after as usize) < digits.len() => (gap.at, gap.at),
            seek => (seek.ceiling(), btree.tree.after_sharing(seek.ceiling().entry()?, digits.len() as u32)),
        };
        let stands =
            |at: Option<Place>, order: Ordering| at.is_none_or(|at| fields.__cmp_leading(self.key(at)) == order);
        let is_inside = start == end || stands(Some(start), Equal) && stands(self.previous(end), Equal);
        (is_inside && stands(self.previous(start), Greater) && stands(end.entry(), Less)).then_some((start, end))
    }
}
