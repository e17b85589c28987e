//! Numbers that never descend along a list, so that most comparisons need nothing else.
//!
//! A new entry takes a *label* between those of its neighbours. When there is no room it shares
//! one of theirs, and the list itself decides the tie. So no insertion ever changes another label.
//!
//! Halving each gap would suit random insertions, but an ascending run would use up a bit for each.
//! So each gap remembers which way insertions have been moving through it, and leaves room there:
//!
//! ```text
//!   a                                   z
//!   a                 b                 z    a fresh gap is halved
//!   a                 b        c  d e   z    the longer the streak, the shorter the step
//! ```

use crate::arena::Segments;

/// How many insertions in a row each left a gap on their right, or if negative on their left, to make this one.
#[derive(Clone, Copy, Default)]
pub(crate) struct Streak(pub i16);

impl Streak {
    pub const NONE: Self = Self(0);

    /// The streak of the gap that a removal makes of this one and the one `after` it.
    ///
    /// That undoes [`divide`](Self::divide), so a key that is inserted and removed again leaves no trace.
    #[inline]
    pub fn join(self, after: Self) -> Self {
        Self(self.0.saturating_add(after.0))
    }

    /// A label from `low` to `high`, and the streaks of the gaps before and after it.
    ///
    /// A run of r insertions uses up about log r bits of the room, however other runs interleave with it.
    #[inline]
    pub fn divide(self, low: u128, high: u128) -> (u128, [Self; 2]) {
        // A streak that has outgrown its counter takes steps that are short enough for 2^32 more insertions.
        let run = if self.0.unsigned_abs() < i16::MAX as u16 { u64::from(self.0.unsigned_abs()) + 1 } else { 1 << 26 };
        // A shift by the next power of two is many times quicker than a division of 128 bits.
        let step = (high - low) >> (run * u64::from(run.ilog2())).max(2).next_power_of_two().ilog2();
        let label = if self.0 < 0 { high - step } else { low + step };
        (label, [Self(self.0.min(0).saturating_sub(1)), Self(self.0.max(0).saturating_add(1))])
    }
}

/// The labels of the entries of a list, by their ids.
pub(crate) struct Labels {
    by_id: Segments<Labelled>,
    /// The streak of the gap after the last entry.
    last_streak: Streak,
}

/// A label, and the streak of the gap before its entry. Padding would add six bytes to these ten.
#[derive(Clone, Copy, Default)]
#[repr(C, packed(2))]
struct Labelled(u64, Streak);

impl Labels {
    pub const fn new() -> Self {
        Self { by_id: Segments::new(), last_streak: Streak::NONE }
    }

    #[inline]
    pub fn get(&self, id: u32) -> u64 {
        self.by_id[id].0
    }

    /// Labels the entry that has `rank` in a list of `len` evenly spaced ones.
    pub fn spread(&mut self, id: u32, rank: usize, len: usize) -> u64 {
        let label = u64::MAX / (len as u64 + 1) * (rank as u64 + 1);
        self.by_id.set(id, Labelled(label, Streak::NONE), Labelled::default());
        label
    }

    /// Labels a new entry between two `neighbours`.
    #[inline]
    pub fn insert(&mut self, id: u32, [previous, next]: [Option<u32>; 2]) -> u64 {
        let low = previous.map_or(0, |id| self.get(id));
        let (high, streak) = self.gap_before(next);
        let (label, [before, after]) = streak.divide(low.into(), high.into());
        *streak = after;
        self.by_id.set(id, Labelled(label as u64, before), Labelled::default());
        label as u64
    }

    #[inline]
    pub fn remove(&mut self, id: u32, next: Option<u32>) {
        let before = self.by_id[id].1;
        let (_, streak) = self.gap_before(next);
        *streak = before.join(*streak);
    }

    /// The label at the end of the gap before the entry `next`, and the streak of that gap.
    #[inline(always)]
    fn gap_before(&mut self, next: Option<u32>) -> (u64, &mut Streak) {
        next.map(|id| &mut self.by_id[id]).map_or((u64::MAX, &mut self.last_streak), |next| (next.0, &mut next.1))
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use super::*;

    /// The number of neighbours that tie after `keys` have arrived.
    fn ties(keys: impl Iterator<Item = u64>) -> usize {
        let mut list = BTreeMap::from([(0, (0, Streak::NONE)), (u64::MAX, (u64::MAX.into(), Streak::NONE))]);
        for key in keys.map(|key| key + 1) {
            let low = list.range(..key).next_back().unwrap().1.0;
            let next = list.range_mut(key..).next().unwrap().1;
            let (label, [before, after]) = next.1.divide(low, next.0);
            next.1 = after;
            list.insert(key, (label, before));
        }
        assert!(list.values().map(|(label, _)| label).is_sorted());
        list.values().zip(list.values().skip(1)).filter(|(a, b)| a.0 == b.0).count()
    }

    #[test]
    fn usual_arrivals_get_distinct_labels() {
        const LEN: u64 = 200_000;
        let noise = |turn: u64| (turn.wrapping_mul(0x9E37_79B9_7F4A_7C15) ^ turn << 40).wrapping_pow(3) >> 34;
        assert_eq!(ties(0..LEN), 0);
        assert_eq!(ties((0..LEN).rev()), 0);
        assert_eq!(ties((0..LEN).map(|turn| turn % 8 * LEN + turn)), 0);
        assert_eq!(ties((0..LEN).map(|turn| (turn + noise(turn) % 50) * LEN + turn)), 0);
        assert!(ties((0..LEN).map(|turn| noise(turn) * LEN + turn)) <= 200);
    }

    #[test]
    fn insertions_that_close_in_from_both_sides_tie() {
        assert!(ties((0..1000).map(|turn| if turn % 2 == 0 { turn } else { 2000 - turn })) > 900);
    }
}
