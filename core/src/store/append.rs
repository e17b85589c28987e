//! Moving the entries of one store into another.
//!
//! First a [`Plan`] compares all keys, which may panic. Only then does anything move, so a panic leaves both stores as
//! they were.

use super::small::{Small, suits};
use super::{Merge, Store};
use crate::key::{LexKey, audit, lcps_hold, mismatch};
use crate::lcp_tree::Shared;
use crate::string_btree::{CellId, Gap, Place, Seek, Vacancy, check_count};

/// A search costs about as much as this many steps of a merge.
const SKEW: usize = 16;

/// Where one entry goes: before the entry that has `rank` until the first one moves.
struct Destination {
    rank: usize,
    /// Absent if the key is there already.
    vacancy: Option<Vacancy>,
}

/// Where each entry of another store goes.
pub struct Plan(Vec<Destination>);

impl<K: LexKey, V> Store<K, V> {
    /// Moves all entries of `other` here in O(log n), if no key of one store lies between two of the
    /// other, and no handle of this one is in use. Returns whether it did.
    #[track_caller]
    pub fn join(&mut self, other: &mut Self) -> bool {
        let precedes = |a: &Self, b: &Self| {
            let last = a.key::<K>(a.previous(Place::END)?);
            let first = b.key::<K>(b.start());
            audit(last, first);
            last.cmp(first).is_lt().then_some(())
        };
        if self.is_empty() && !self.has_handles() {
            other.drop_handles();
            *self = std::mem::replace(other, Self::Empty);
            return true;
        }
        let is_first = !self.has_handles() && precedes(self, other).is_some();
        if !is_first && (self.has_handles() || precedes(other, self).is_none()) {
            return false;
        }
        let (head, tail) = if is_first { (&mut *self, &mut *other) } else { (&mut *other, &mut *self) };
        match (head, tail) {
            (Self::Small(head), Self::Small(tail))
                if head.entries.len() + tail.entries.len() <= Small::<K, V>::LIMIT =>
            {
                head.edit().append(tail.edit());
            }
            (head, tail) => head.enlarge().join(tail.enlarge()),
        }
        if !is_first {
            std::mem::swap(self, other);
        }
        *other = Self::Empty;
        true
    }

    /// Finds where the entries of `other` go: in O(m log n) if they are few, and otherwise in O(n + m).
    ///
    /// # Panics
    ///
    /// If the result would be too large.
    #[track_caller]
    pub fn plan(&mut self, other: &Self) -> Plan {
        let mut theirs = other.walk(other.start(), Place::END).map(|(key, _)| key);
        if self.len() + other.len() > Small::<K, V>::LIMIT || self.editable().is_none() || !theirs.all(suits) {
            self.enlarge();
        }
        let is_merged = other.len() > self.len() / SKEW;
        let mut merge = Merge::new([self, other]);
        let has_lcps = if is_merged { merge.has_lcps() } else { lcps_hold::<K, K>() };
        let mut plan = Vec::<Destination>::with_capacity(other.len());
        let mut len = self.len();
        for at in std::iter::successors(other.start().entry(), |&at| other.next(at).entry()) {
            let (seek, rank) = if is_merged {
                merge.locate_next_of_second()
            } else {
                let seek = self.seek(other.key::<K>(at));
                // The ranks of a plan must ascend, even if `Ord` lies.
                (seek, self.rank(seek.ceiling()).max(plan.last().map_or(0, |last| last.rank)))
            };
            let shares_gap = plan.last().is_some_and(|last| last.rank == rank && last.vacancy.is_some());
            let vacancy = match seek {
                Seek::Found(_) => None,
                Seek::Missing(gap) => Some(self.vacancy_for(other, at, gap, has_lcps, shares_gap)),
            };
            len += usize::from(vacancy.is_some());
            plan.push(Destination { rank, vacancy });
        }
        check_count(len);
        Plan(plan)
    }

    /// The vacancy in `gap` of the entry at `at` of `other`. The gap's lcps are true if it `has_lcps`. If the entry
    /// `shares_gap` with the one before it in `other`, that one will be its neighbour.
    fn vacancy_for(&self, other: &Self, at: Place, gap: Gap, has_lcps: bool, shares_gap: bool) -> Vacancy {
        let Some(btree) = self.btree() else { return Vacancy::before(gap.at) };
        let key = other.key::<K>(at);
        let gap = if has_lcps { gap } else { btree.measure_gap(gap.at, key) };
        let previous = if shares_gap { other.previous(at) } else { None };
        let Some(previous) = previous.map(|previous| other.key::<K>(previous)) else { return btree.vacancy(gap, key) };
        let before = match other.btree() {
            Some(theirs) if lcps_hold::<K, K>() => theirs.tree.lcp_before(at),
            _ => mismatch(previous, key, 0).lcp as u32,
        };
        btree.vacancy_after(previous, Gap { shared: Shared { before, ..gap.shared }, ..gap }, key)
    }

    /// Carries a plan out, and runs no code of the user's. `arrived` is called on each new entry, with its index in
    /// `other`.
    ///
    /// Returns the keys of `other` that were here already, with the values that this store had for them, for the caller
    /// to drop. The caller must then call [`finish_bulk_work`](Self::finish_bulk_work).
    pub fn absorb(&mut self, other: Self, plan: Plan, mut arrived: impl FnMut(&Self, CellId, usize)) -> Vec<(K, V)> {
        let mut displaced = Vec::new();
        let mut added = 0;
        for (index, ((key, value), Destination { rank, vacancy })) in other.drain().zip(plan.0).enumerate() {
            let mut at = self.select(rank + added);
            let Some(vacancy) = vacancy else {
                let old_value =
                    if at == Place::END { value } else { std::mem::replace(&mut self.item_mut(at).1, value) };
                displaced.push((key, old_value));
                continue;
            };
            if let Self::Small(small) = self {
                small.make_room();
                small.edit().insert(rank + added, (key, value));
                at = Place::of_index(rank + added);
            } else {
                at = self.enlarge().insert(at, vacancy.fit.expect("the plan was made for a tree"), (key, value));
            }
            added += 1;
            arrived(self, self.cell(at), index);
        }
        displaced
    }
}
