//! Where a key that is not stored would go, and how it would fit there.

use super::descent::Search;
use super::fingerprint::Fingerprint;
use super::fit::{Fit, PackedFit, Slot};
use super::node::{Node, RawTree};
use super::trie::Branch;
use super::{CellId, Place};
use crate::arena::LIMIT;
use crate::kernel::Mismatch;
use crate::lcp_tree::{Bisection, Entry, Landing, Node as _, Shared};

/// The outcome of a search.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Seek {
    /// An entry that compares equal.
    Found(Place),
    /// Where the query would go.
    Missing(Gap),
}

/// A position between two entries, with a query's lcp with each of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Gap {
    /// The entry after the gap, or the end.
    pub at: Place,
    /// The lcps.
    pub shared: Shared,
}

/// Where a key that is not stored goes, until its collection next changes.
#[derive(Clone, Copy)]
pub struct Vacancy {
    /// The entry that it goes before, or the end.
    pub at: Place,
    /// Absent if the search has not learnt it: in a small map, or by a query with other symbols than the key. It is
    /// also absent for a key that is too long, which only its insertion must refuse.
    pub(crate) fit: Option<PackedFit>,
}

impl Gap {
    /// The gap before `at`, of a search that keeps no lcps.
    #[inline(always)]
    pub fn before(at: Place) -> Self {
        Self { at, shared: Shared::default() }
    }
}

impl Vacancy {
    /// The vacancy of a key of `len` units.
    #[inline(always)]
    pub(super) fn of(at: Place, fit: Fit, len: usize) -> Self {
        Self { at, fit: (len <= LIMIT).then(|| fit.pack()) }
    }

    /// The vacancy before `at`, of which no more is known.
    #[inline(always)]
    pub fn before(at: Place) -> Self {
        Self { at, fit: None }
    }
}

impl Seek {
    /// The entry that was found.
    #[inline]
    pub fn found(self) -> Option<Place> {
        match self {
            Self::Found(at) => Some(at),
            Self::Missing(_) => None,
        }
    }

    /// The first entry that is not less than the query, or the end.
    #[inline]
    pub fn ceiling(self) -> Place {
        let (Self::Found(at) | Self::Missing(Gap { at, .. })) = self;
        at
    }

    pub(super) fn of(landing: Landing<Node<'_>>) -> Self {
        match landing {
            Landing::Equal(entry) => Self::Found(entry.place()),
            Landing::Before(entry, shared) => Self::Missing(Gap { at: entry.place(), shared }),
        }
    }
}

impl RawTree {
    /// The outcome of a search, from that of [`Search::locate`].
    #[inline]
    pub(super) fn seek_of(&self, located: &Result<Place, Vacancy>) -> Seek {
        match *located {
            Ok(at) => Seek::Found(at),
            Err(Vacancy { at, fit: None }) => Seek::Missing(Gap::before(at)),
            Err(Vacancy { at, fit: Some(fit) }) => {
                let fit = fit.unpack();
                let [new, old] = [fit.slot.branch.lcp, self.lcp_before(at)];
                let [before, after] = std::hint::select_unpredictable(fit.is_next, [old, new], [new, old]);
                Seek::Missing(Gap { at, shared: Shared { before, after } })
            }
        }
    }

    /// Finds a query with O(log n) calls of `compare`, each told how much is known to match. One may be told less by
    /// under `slack`.
    pub(super) fn bisect(&self, slack: u32, compare: &mut dyn FnMut(CellId, usize) -> Mismatch) -> Seek {
        let bisection = Bisection { node: self.root(), shared: Shared::default(), slack, vectors: self.vectors() };
        Seek::of(bisection.finish(|step| compare(key_at(step.node, step.slot), step.matched)))
    }
}

/// The entry at `slot` of a leaf, or the separator at that slot of an inner node.
#[inline(always)]
pub(super) fn key_at(node: Node<'_>, slot: usize) -> CellId {
    if node.level() == 0 { Entry { leaf: node, slot } } else { node.child(slot).last_entry() }.cell()
}

impl Search<'_> {
    /// The vacancy of a query of `len` units in its `gap`.
    pub fn vacancy(&self, gap: Gap, len: usize) -> Vacancy {
        let Shared { before, after } = gap.shared;
        // Otherwise the key before is a prefix of the query only if it is one of the next key, and so is marked already.
        let may_extend = before > after || gap.at.entry().is_none();
        let ends_there = |previous: Place| self.keys.digit(self.tree.cell(previous), before as usize).is_none();
        self.vacancy_after(gap, len, may_extend && self.tree.previous(gap.at).is_some_and(ends_there))
    }

    /// As [`vacancy`](Self::vacancy), where the caller knows whether the query `extends_previous`.
    pub fn vacancy_after(&self, Gap { at, shared }: Gap, len: usize, extends_previous: bool) -> Vacancy {
        let next = if shared.after > shared.before { at.entry() } else { None };
        let lcp = if next.is_some() { shared.after } else { shared.before };
        let digit = match next {
            Some(next) => self.keys.digit(self.tree.cell(next), lcp as usize),
            None => self.digits.get(lcp as usize).copied(),
        };
        let slot = Slot {
            branch: Branch { lcp, digit: digit.unwrap_or(0) },
            fingerprint: Fingerprint::of(self.tree.vectors(), self.digits),
            is_prefix_key: at.entry().is_some() && len == shared.after as usize,
        };
        Vacancy::of(at, Fit { slot, is_next: next.is_some(), extends_previous }, len)
    }

    /// The vacancy of a query that goes after all keys, and shares `lcp` digits with the last, which is in `leaf`.
    #[cold]
    pub fn vacancy_after_last(&self, leaf: Node<'_>, lcp: usize) -> Vacancy {
        let gap = Gap { at: leaf.place(leaf.len()), shared: Shared { before: lcp as u32, after: 0 } };
        self.vacancy(gap, self.digits.len())
    }

    /// The vacancy of a query that goes first in `leaf`, and may share more with the key before that than with any in it.
    #[cold]
    pub fn vacancy_before(&self, leaf: Node<'_>, mut shared: Shared) -> Vacancy {
        let from = shared.before.max(shared.after) as usize;
        let with_last =
            |previous: Node<'_>| self.keys.compare(self.digits, previous.last_entry().cell(), from).lcp as u32;
        shared.before = leaf.previous().map_or(0, with_last);
        self.vacancy(Gap { at: leaf.place(0), shared }, self.digits.len())
    }
}
