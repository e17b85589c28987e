//! The searches for a key of any type: [`find`](StringBTree::find) for the entry alone, [`seek`](StringBTree::seek) for
//! its gap too, and [`locate`](StringBTree::locate) for all that an insertion needs.
//!
//! Each goes by digits if the types have them, and otherwise bisects.

use std::borrow::Borrow;
use std::cmp::Ordering;

use fearless_simd::Simd;

use super::batch::{BATCH, candidates};
use super::descent::{Opening, Purpose, Search};
use super::node::Tree;
use super::{CellId, Gap, Item, PackedFit, Place, Seek, StringBTree, Vacancy, check_len};
use crate::arena::LIMIT;
use crate::kernel::{Mismatch, prefetch, prefetch_bytes};
use crate::key::{
    Buffer, Form, LexKey, aligned, audit, compare_digits, form, is_prefix_free, lcps_hold, mismatch, units,
};
use crate::lcp_tree::Shared;
use crate::with_vectors;

/// Whether `find`, `put` and `take` are compiled for each type of item, which saves a fifth of their time. A debug build
/// uses the searches that are compiled once: it would compile each copy slowly, and run it more slowly still.
const ARE_SPECIALISED: bool = cfg!(any(test, not(debug_assertions)));

/// How far the digits of a query can be relied on.
#[derive(Clone, Copy, PartialEq)]
enum Trust {
    /// The query or the keys have none.
    None,
    /// `Ord` must confirm each answer. Most borrowed forms keep their digits though no type says so, and a wrong guess
    /// costs only time.
    Guess,
    /// They sort as the keys do.
    Full,
}

/// The trust in a query of type `Q` among keys of type `K`.
#[inline(always)]
fn trust<K: LexKey, Q: LexKey + ?Sized>() -> Trust {
    match () {
        () if !form::<K>().has_digits() || !form::<Q>().has_digits() => Trust::None,
        () if lcps_hold::<K, Q>() => Trust::Full,
        () => Trust::Guess,
    }
}

/// Starts loading the first lines of a flat key, and its last.
#[inline(always)]
fn prefetch_key<K: LexKey + ?Sized>(key: &K) {
    if let Some(bytes) = key.__bytes() {
        prefetch_bytes(bytes.as_ptr(), bytes.len().min(256));
        prefetch(bytes.as_ptr_range().end.wrapping_sub(1));
    }
}

impl<T: Item> StringBTree<T> {
    /// The key at `at`, borrowed.
    #[inline(always)]
    pub(crate) fn key<Q: ?Sized>(&self, at: Place) -> &Q
    where
        T::Key: Borrow<Q>,
    {
        self.item(at).key().borrow()
    }

    /// Finds a query by its order against keys, with O(log n) calls of `compare`. The lcps of a gap are 0.
    pub(crate) fn search_by(&self, mut compare: impl FnMut(&T::Key) -> Ordering) -> Seek {
        self.tree.bisect(1, &mut |cell, _| Mismatch { lcp: 0, order: compare(self.tree.item(cell).key()) })
    }
}

impl<K: LexKey, T: Item<Key = K>> StringBTree<T> {
    #[inline(always)]
    fn search<'a>(&'a self, digits: &'a [u8]) -> Search<'a> {
        Search { tree: &self.tree, keys: &self.tree, digits }
    }

    #[inline(always)]
    fn specialised_search<'a>(&'a self, digits: &'a [u8]) -> Search<'a, Tree<T>> {
        Search { tree: &self.tree, keys: &self.tree, digits }
    }

    /// The only entry that may have `digits`. If the keys are flat, it does.
    #[inline(always)]
    fn candidate(&self, digits: &[u8]) -> Option<CellId> {
        if !ARE_SPECIALISED {
            return self.search(digits).candidate();
        }
        with_vectors!(self.tree.vectors(), simd => self.specialised_search(digits).candidate_with(simd, Purpose::Read), else self.search(digits).candidate_plain())
    }

    /// Finds `key`, in O(log n + |key|).
    #[inline]
    pub(crate) fn find<Q: LexKey + ?Sized>(&self, key: &Q) -> Option<(CellId, &T)>
    where
        K: Borrow<Q>,
    {
        if trust::<K, Q>() == Trust::None || Q::__AUDITED {
            return self.find_by_seeking(key);
        }
        let candidate = self.candidate(<Buffer>::new().encode(key));
        self.confirm(key, candidate, true)
    }

    /// Finds up to [`BATCH`] keys at once. Each stage starts loading what the next will read.
    pub(crate) fn find_batch<Q: LexKey + ?Sized>(&self, keys: &[Option<&Q>; BATCH]) -> [Option<&T>; BATCH]
    where
        K: Borrow<Q>,
    {
        if trust::<K, Q>() == Trust::None || Q::__AUDITED {
            return keys.map(|key| Some(self.find_by_seeking(key?)?.1));
        }
        keys.iter().flatten().for_each(|&key| prefetch_key(key));
        let mut buffers = keys.map(|key| Some((key?, <Buffer>::new())));
        let searches =
            buffers.each_mut().map(|buffer| buffer.as_mut().map(|(key, buffer)| self.search(buffer.encode(*key))));
        let candidates = candidates(&self.tree, &searches);
        candidates.iter().flatten().for_each(|&cell| prefetch_key(self.tree.item(cell).key()));
        std::array::from_fn(|index| Some(self.confirm(keys[index]?, candidates[index], false)?.1))
    }

    /// Ends a lookup by reading its candidate, unless the search `has_read_flat` keys, and that settles it.
    #[inline(always)]
    fn confirm<Q: LexKey + ?Sized>(
        &self,
        key: &Q,
        candidate: Option<CellId>,
        has_read_flat: bool,
    ) -> Option<(CellId, &T)>
    where
        K: Borrow<Q>,
    {
        let is_settled = has_read_flat && form::<K>() == Form::Flat && trust::<K, Q>() == Trust::Full;
        match candidate.map(|cell| (cell, self.tree.item(cell))) {
            Some((cell, item)) if is_settled || key.__equals(item.key().borrow()) => Some((cell, item)),
            _ if trust::<K, Q>() == Trust::Full => None,
            _ => self.find_by_seeking(key),
        }
    }

    fn find_by_seeking<Q: LexKey + ?Sized>(&self, key: &Q) -> Option<(CellId, &T)>
    where
        K: Borrow<Q>,
    {
        let cell = self.tree.cell(self.seek(key).found()?);
        Some((cell, self.tree.item(cell)))
    }

    /// Finds `key` or its gap, in O(log n + |key|). The lcps of the gap are true if they hold for `Q`.
    #[inline]
    pub(crate) fn seek<Q: LexKey + ?Sized>(&self, key: &Q) -> Seek
    where
        K: Borrow<Q>,
    {
        let guess = (trust::<K, Q>() != Trust::None).then(|| self.seek_digits(<Buffer>::new().encode(key)));
        let seek = match guess {
            Some(seek) if trust::<K, Q>() == Trust::Full || self.agrees(seek, key) => seek,
            None if form::<K>() == Form::Symbols && aligned::<K, Q>() => {
                self.tree.bisect(0, &mut |cell, from| key.__mismatch(self.tree.item(cell).key().borrow(), from))
            }
            _ => self.search_by(|stored| key.cmp(stored.borrow())),
        };
        self.audit_beside(seek.ceiling(), key);
        seek
    }

    /// Finds the key that has these `digits`, or their gap.
    #[inline]
    pub(crate) fn seek_digits(&self, digits: &[u8]) -> Seek {
        self.tree.seek_of(&self.search(digits).locate())
    }

    /// Finds `key`, or else its vacancy, in O(log n + |key|).
    #[inline]
    pub(crate) fn locate<Q: LexKey + ?Sized>(&self, key: &Q) -> Result<Place, Vacancy>
    where
        K: Borrow<Q>,
    {
        if trust::<K, Q>() != Trust::Full {
            return match self.seek(key) {
                Seek::Found(at) => Ok(at),
                Seek::Missing(gap) if lcps_hold::<K, Q>() => Err(self.vacancy(gap, key)),
                Seek::Missing(gap) => Err(Vacancy::before(gap.at)),
            };
        }
        let buffer = &mut <Buffer>::new();
        let search = self.search(buffer.encode(key));
        let located = match self.is_appending.then(|| self.gap_at_end(search.digits)).flatten() {
            Some(gap) => Err(search.vacancy(gap, search.digits.len())),
            None => search.locate(),
        };
        if Q::__AUDITED {
            self.audit_beside(self.tree.seek_of(&located).ceiling(), key);
        }
        located
    }

    /// The gap after the last key, if `digits` belong there.
    #[inline(never)]
    fn gap_at_end(&self, digits: &[u8]) -> Option<Gap> {
        let Mismatch { lcp, order } = compare_digits(digits, self.key::<K>(self.tree.previous(Place::END)?), 0);
        order.is_gt().then_some(Gap { at: Place::END, shared: Shared { before: lcp as u32, after: 0 } })
    }

    /// Whether `Ord` confirms the outcome of a search for `key` by its digits.
    pub(super) fn agrees<Q: LexKey + ?Sized>(&self, seek: Seek, key: &Q) -> bool
    where
        K: Borrow<Q>,
    {
        let stands = |at: Option<Place>, order: Ordering| at.is_none_or(|at| key.cmp(self.key(at)) == order);
        match seek {
            Seek::Found(at) => stands(Some(at), Ordering::Equal),
            Seek::Missing(Gap { at, .. }) => {
                stands(self.tree.previous(at), Ordering::Greater) && stands(at.entry(), Ordering::Less)
            }
        }
    }

    /// [Audits](audit) `key` against the entry at `at` and the one before it.
    #[inline(always)]
    pub(super) fn audit_beside<Q: LexKey + ?Sized>(&self, at: Place, key: &Q)
    where
        K: Borrow<Q>,
    {
        if Q::__AUDITED {
            [self.tree.previous(at), at.entry()].into_iter().flatten().for_each(|at| audit(key, self.key(at)));
        }
    }

    /// The gap before `at`, given that `key` belongs there. It reads both neighbours.
    pub(crate) fn measure_gap(&self, at: Place, key: &K) -> Gap {
        let shared_with = |at: Option<Place>| match at {
            Some(at) if form::<K>() != Form::Opaque => mismatch(key, self.key(at), 0).lcp as u32,
            _ => 0,
        };
        Gap { at, shared: Shared { before: shared_with(self.tree.previous(at)), after: shared_with(at.entry()) } }
    }

    /// The vacancy of `key` in a gap whose lcps are true.
    pub(crate) fn vacancy<Q: LexKey + ?Sized>(&self, gap: Gap, key: &Q) -> Vacancy {
        let buffer = &mut <Buffer>::new();
        let digits = buffer.encode(key);
        self.search(digits).vacancy(gap, if form::<Q>().has_digits() { digits.len() } else { key.__len() })
    }

    /// As [`vacancy`](Self::vacancy), once the key `previous` has gone into the same gap. The gap's first lcp is with that.
    pub(crate) fn vacancy_after(&self, previous: &K, gap: Gap, key: &K) -> Vacancy {
        let extends_previous = !is_prefix_free::<K>() && units(previous) == gap.shared.before as usize;
        self.search(<Buffer>::new().encode(key)).vacancy_after(gap, units(key), extends_previous)
    }

    /// How `key` fits into its `vacancy`. If the search has not learnt that, both neighbours are read.
    ///
    /// # Panics
    ///
    /// If the key is too long.
    #[inline]
    #[track_caller]
    pub(crate) fn fit(&self, vacancy: Vacancy, key: &K) -> PackedFit {
        match vacancy.fit {
            Some(fit) => fit,
            None => self.measure_fit(vacancy.at, key),
        }
    }

    #[track_caller]
    fn measure_fit(&self, at: Place, key: &K) -> PackedFit {
        check_len(units(key));
        self.vacancy(self.measure_gap(at, key), key).fit.expect("a measured gap has a fit")
    }

    /// Inserts `item`, or else gives it back with the place of the equal key.
    ///
    /// It has the effect and the panics of [`locate`](Self::locate) followed by [`insert`](Self::insert). As a rule the
    /// search makes the change itself, under the same choice of instructions.
    #[inline(always)]
    #[track_caller]
    pub(crate) fn put(&mut self, item: T) -> Option<(Place, T)> {
        self.read_heads();
        let in_two_steps = |this: &mut Self, item: T| this.put_at(this.locate::<K>(item.key()), item);
        if !ARE_SPECIALISED {
            return in_two_steps(self, item);
        }
        if !self.can_change_in_one_step::<K>() || self.is_appending || self.tree.len() == LIMIT {
            return in_two_steps(self, item);
        }
        with_vectors!(self.tree.vectors(), simd => self.put_with(simd, item), else in_two_steps(self, item))
    }

    /// Whether the search for a `Q` can make the change itself.
    #[inline(always)]
    fn can_change_in_one_step<Q: LexKey + ?Sized>(&self) -> bool {
        trust::<K, Q>() == Trust::Full && !Q::__AUDITED && self.reserved.get().is_none()
    }

    #[inline(always)]
    fn put_with<S: Simd>(&mut self, simd: S, item: T) -> Option<(Place, T)> {
        let buffer = &mut <Buffer>::new();
        let search = self.specialised_search(buffer.encode(item.key()));
        let located = match search.find_opening(simd) {
            Ok(Opening { leaf, span, fit }) if leaf.has_room() && search.digits.len() <= LIMIT => {
                let leaf = leaf.id();
                let id = || self.registry.get_mut().map_or(0, |registry| registry.issue());
                if self.tree.insert_at_span(simd, leaf, span, fit, id, item) {
                    self.editor().repair();
                }
                return None;
            }
            Ok(opening) => Err(search.vacancy_at(opening)),
            Err(located) => located,
        };
        self.put_at(located, item)
    }

    #[inline(never)]
    #[track_caller]
    fn put_at(&mut self, located: Result<Place, Vacancy>, item: T) -> Option<(Place, T)> {
        match located {
            Ok(at) => return Some((at, item)),
            Err(vacancy) => self.insert(vacancy.at, self.fit(vacancy, item.key()), item),
        };
        None
    }

    /// Removes the entry of `key`, in O(log n + |key|). As in [`put`](Self::put), the search makes the change as a rule.
    #[inline(always)]
    pub(crate) fn take<Q: LexKey + ?Sized>(&mut self, key: &Q) -> Option<T>
    where
        K: Borrow<Q>,
    {
        self.read_heads();
        if !ARE_SPECIALISED {
            return self.take_in_two_steps(key);
        }
        if !self.can_change_in_one_step::<Q>() {
            return self.take_in_two_steps(key);
        }
        with_vectors!(self.tree.vectors(), simd => {
            let candidate = self.specialised_search(<Buffer>::new().encode(key)).candidate_with(simd, Purpose::Change);
            let (cell, _) = self.confirm(key, candidate, true)?;
            let (item, removal) = self.tree.remove_with(simd, cell);
            self.after_removal(removal);
            Some(item)
        }, else self.take_in_two_steps(key))
    }

    #[inline(never)]
    fn take_in_two_steps<Q: LexKey + ?Sized>(&mut self, key: &Q) -> Option<T>
    where
        K: Borrow<Q>,
    {
        let (cell, _) = self.find(key)?;
        Some(self.remove(cell))
    }
}
