//! Moving the entries of one store into another.
//!
//! First a [`Plan`] compares all keys, which may panic. Only then does anything move, so a panic leaves both stores as
//! they were.

use super::small::{Small, suits};
use super::{Merge, Store, Vacancy};
use crate::arena::LIMIT;
use crate::key::{Buffer, LexKey, audit, is_prefix_free, lcps_hold, mismatch, units};
use crate::list::{Gap, Place, Seek};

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
            let (last, first) = (a.key::<K>(a.previous(Place::END)?), b.key::<K>(b.start()));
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
        let theirs = || other.walk(other.start(), Place::END).map(|(key, _)| key);
        if self.len() + other.len() > Small::<K, V>::LIMIT || self.editable().is_none() || !theirs().all(suits) {
            self.enlarge();
        }
        let (mut plan, mut len, mut merge) =
            (Vec::<Destination>::with_capacity(other.len()), self.len(), Merge::new([self, other]));
        let mut previous = None;
        for (key, at) in theirs().zip(std::iter::successors(other.start().entry(), |&at| other.next(at).entry())) {
            let (seek, rank) = if other.len() <= self.len() / SKEW {
                let seek = self.seek(key);
                // The ranks of a plan must ascend, even if `Ord` lies.
                (seek, self.rank(seek.ceiling()).max(plan.last().map_or(0, |last| last.rank)))
            } else {
                merge.locate_next_of_second()
            };
            let shares_gap = plan.last().is_some_and(|last| last.rank == rank && last.vacancy.is_some());
            let vacancy = match (seek, previous.filter(|_| shares_gap)) {
                (Seek::Found(_), _) => None,
                (Seek::Missing(gap), None) => self.conclude(Seek::Missing(self.with_lcps(gap, key, &merge)), key).err(),
                (Seek::Missing(gap), Some(previous)) => {
                    Some(self.vacancy_after(previous, other.lcp_before(at), self.with_lcps(gap, key, &merge), key))
                }
            };
            len += usize::from(vacancy.is_some());
            plan.push(Destination { rank, vacancy });
            previous = Some(key);
        }
        assert!(len <= LIMIT, "capacity overflow: a collection holds at most {LIMIT} entries");
        Plan(plan)
    }

    /// `gap` with true lcps, which a merge does not always know.
    fn with_lcps(&self, gap: Gap, key: &K, merge: &Merge<'_, K, V>) -> Gap {
        self.btree()
            .filter(|_| !merge.has_lcps() && merge.has_begun())
            .map_or(gap, |btree| btree.measure_gap(gap.at, key))
    }

    /// The stored lcp of the entry at `at`, if there is one to rely on.
    fn lcp_before(&self, at: Place) -> Option<u32> {
        self.btree().filter(|_| lcps_hold::<K, K>()).map(|btree| btree.list.tagged_lcp(at).lcp)
    }

    /// The vacancy of `key` once `previous` has gone into the same gap.
    fn vacancy_after(&self, previous: &K, lcp: Option<u32>, gap: Gap, key: &K) -> Vacancy {
        let fit = self.btree().map(|btree| {
            let before = lcp.unwrap_or_else(|| mismatch(previous, key, 0).lcp as u32);
            let extends = !is_prefix_free::<K>() && units(previous) == before as usize;
            btree.fit_after(Gap { before, ..gap }, key, <Buffer>::new().encode(key), extends)
        });
        Vacancy { at: gap.at, fit }
    }

    /// Carries a plan out, and runs no code of the user's. `arrived` is called on each new entry, with its index in
    /// `other`.
    ///
    /// Returns the keys of `other` that were here already, with the values that this store had for them, for the caller
    /// to drop. The caller must then call [`finish_bulk_work`](Self::finish_bulk_work).
    pub fn absorb(&mut self, other: Self, plan: Plan, mut arrived: impl FnMut(&Self, Place, usize)) -> Vec<(K, V)> {
        let (mut displaced, mut added) = (Vec::new(), 0);
        for (index, ((key, value), Destination { rank, vacancy })) in other.drain().zip(plan.0).enumerate() {
            let mut at = self.select(rank + added);
            match (vacancy, &mut *self) {
                (None, _) if at != Place::END => {
                    displaced.push((key, std::mem::replace(&mut self.item_mut(at).1, value)))
                }
                (None, _) => displaced.push((key, value)),
                (Some(_), Self::Small(small)) => {
                    small.make_room();
                    small.edit().insert(rank + added, (key, value));
                }
                (Some(vacancy), _) => {
                    at = self.enlarge().insert(at, vacancy.fit.expect("the plan was made for a list"), key, value)
                }
            }
            if vacancy.is_some() {
                added += 1;
                arrived(self, at, index);
            }
        }
        displaced
    }
}
