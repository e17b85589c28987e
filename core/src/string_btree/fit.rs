//! Insertion. All that needs a key to be read is worked out first, as a [`Fit`], so that a panic in the user's code
//! changes nothing.

use std::cmp::Ordering;

use super::StringBTree;
use super::columns::LeafCell;
use crate::arena::LIMIT;
use crate::key::{Buffer, Form, LexKey, digit, fingerprint, form, is_prefix_free, lcps_hold, mismatch, units};
use crate::list::{Gap, Place, Seek, Slot, TaggedLcp};

/// How a new key relates to its two neighbours.
#[derive(Clone, Copy)]
pub(crate) struct Fit {
    /// The branch of the new key, and the branch that the next key will have.
    branches: [TaggedLcp<u8>; 2],
    /// Whether the previous key becomes a prefix key, and whether the new one is.
    prefix_keys: [bool; 2],
    fingerprint: u8,
    len: usize,
}

/// Panics if a key of `len` units is too long to store.
#[inline]
#[track_caller]
pub(super) fn check_len(len: usize) {
    assert!(
        len <= LIMIT,
        "key too long: it has {len} bytes or symbols, and the limit is {LIMIT}. If it is a term that shares its parts, \
         write an empty `impl LexKey` for its type instead of deriving that"
    );
}

impl<K: LexKey, V> StringBTree<K, V> {
    /// Finds `key`, or else the entry that it goes before and how it fits there.
    #[inline]
    pub(crate) fn locate(&self, key: &K) -> Result<Place, (Place, Fit)> {
        let buffer = &mut <Buffer>::new();
        let digits = buffer.encode(key);
        let at_end = (self.appending && form::<K>() >= Form::Encoded).then(|| self.gap_at_end(digits)).flatten();
        match at_end.map_or_else(
            || self.seek_as((key, digits), true, |key| key),
            |gap| self.audited(key, Seek::Missing(gap), |key| key),
        ) {
            Seek::Found(at) => Ok(at),
            Seek::Missing(gap) => Err((gap.at, self.fit_encoded(gap, key, digits))),
        }
    }

    /// The gap after the last key, if `digits` belong there.
    #[inline]
    fn gap_at_end(&self, digits: &[u8]) -> Option<Gap> {
        let found = crate::key::compare_digits(digits, self.key::<K>(self.list.previous(Place::END)?), 0);
        (found.order == Ordering::Greater).then_some(Gap { before: found.lcp as u32, ..Gap::EMPTY })
    }

    /// The gap before `at`, given that `key` belongs there.
    pub(crate) fn measure_gap(&self, at: Place, key: &K) -> Gap {
        let neighbours = [self.list.previous(at), at.entry()].map(|at| at.filter(|_| form::<K>() != Form::Opaque));
        let [before, after] = neighbours.map(|at| at.map_or(0, |at| mismatch(key, self.key(at), 0).lcp as u32));
        Gap { at, before, after }
    }

    /// How `key` fits into a gap that a search has found for it.
    #[inline]
    pub(crate) fn fit(&self, gap: Gap, key: &K) -> Fit {
        self.fit_encoded(gap, key, <Buffer>::new().encode(key))
    }

    #[inline(always)]
    fn fit_encoded(&self, gap: Gap, key: &K, digits: &[u8]) -> Fit {
        // A search by `Ord`, after a wrong guess, leaves both lcps at 0.
        let gap = if lcps_hold::<K, K>() || gap.before | gap.after != 0 { gap } else { self.measure_gap(gap.at, key) };
        let previous = (gap.before > gap.after || gap.at == Place::END).then(|| self.list.previous(gap.at)).flatten();
        let ends_there = |previous: Place| {
            // To learn the length of an encoded key is to encode it. A fingerprint that differs nearly always saves
            // that.
            let stored = || self.list.node(previous).leaf_columns().fingerprints[previous.slot()];
            (form::<K>() != Form::Encoded || digits.get(..gap.before as usize).map(fingerprint) == Some(stored()))
                && units::<K>(self.key(previous)) == gap.before as usize
        };
        self.fit_after(gap, key, digits, !is_prefix_free::<K>() && previous.is_some_and(ends_there))
    }

    /// How `key` fits into a gap. `extends` says whether the key before the gap is a prefix of `key`.
    #[inline(always)]
    pub(crate) fn fit_after(&self, Gap { at, before, after }: Gap, key: &K, digits: &[u8], extends: bool) -> Fit {
        let (old, len) = (self.list.tagged_lcp(at), if form::<K>().has_digits() { digits.len() } else { key.__len() });
        let own = TaggedLcp { lcp: before, tag: digits.get(before as usize).copied().unwrap_or(0) };
        let branches = match at.entry() {
            Some(next) if after > before => {
                [own, TaggedLcp { lcp: after, tag: digit::<K>(self.key(next), after as usize) }]
            }
            _ => [own, TaggedLcp { lcp: after, ..old }],
        };
        let is_prefix_key = !is_prefix_free::<K>() && at != Place::END && len == after as usize;
        Fit { branches, prefix_keys: [extends, is_prefix_key], fingerprint: fingerprint(digits), len }
    }

    /// Panics if the key of `fit` is too long or the list is full.
    #[inline]
    #[track_caller]
    pub(crate) fn check_room(&self, fit: &Fit) {
        check_len(fit.len);
        assert!(self.list.len() < LIMIT, "capacity overflow: a collection holds at most {LIMIT} entries");
    }

    /// Inserts an entry before `at`. Panics, and changes nothing, if the key is too long or the list is full.
    #[inline]
    #[track_caller]
    pub(crate) fn insert(&mut self, at: Place, fit: Fit, key: K, value: V) -> Place {
        self.check_room(&fit);
        self.before_change();
        let id = self.registry.get_mut().map_or(0, |registry| registry.issue());
        self.insert_with_id(at, fit, id, (key, value))
    }

    /// As [`insert`](Self::insert), for a caller that has checked the room, and has chosen the id.
    #[inline]
    pub(crate) fn insert_with_id(&mut self, at: Place, fit: Fit, id: u32, entry: (K, V)) -> Place {
        let (old, [mut own, mut next]) = (self.list.tagged_lcp(at), fit.branches);
        // The list needs the lesser of the two new lcps to be the old one. A key whose digits contradict its `Ord` can
        // break that, and then gets the old lcp on both sides.
        match own.lcp.cmp(&next.lcp) {
            _ if own.lcp.min(next.lcp) != old.lcp => (own, next) = (old, old),
            Ordering::Less => own = old,
            _ => {}
        }
        self.appending = at == Place::END;
        let cell = LeafCell { is_prefix_key: false, fingerprint: fit.fingerprint };
        let at = self.list.insert(at, Slot { tagged: own, cell, id }, entry, next);
        if fit.prefix_keys[0]
            && let Some(previous) = self.list.previous(at)
        {
            self.mark_prefix_key(previous);
        }
        if fit.prefix_keys[1] {
            self.mark_prefix_key(at);
        }
        at
    }
}
