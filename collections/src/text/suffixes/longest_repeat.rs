//! The longest repeat of a text that grows and shrinks at one end, in O(1).

use dslcp_core::__private::arena::Segments;

use super::older_matches;

/// A suffix whose first `len` symbols also start an older one.
#[derive(Clone, Copy)]
pub struct Repeat {
    pub id: u32,
    pub len: u32,
}

/// The suffixes that set a record when they were pushed.
///
/// A push makes the longest repeat at most one symbol longer. So a run of pushes that each set a record is kept as its
/// last record alone.
#[derive(Clone)]
pub struct Records {
    records: Segments<Repeat>,
    /// The length of the last record, or 0. Most pushes need no more.
    longest: u32,
}

impl Records {
    pub const fn new() -> Self {
        Self { records: Segments::new(), longest: 0 }
    }

    #[inline]
    pub fn best(&self) -> Option<Repeat> {
        self.records.last().copied()
    }

    #[inline(always)]
    pub fn push(&mut self, repeat: Repeat) {
        if repeat.len > self.longest {
            self.set_record(repeat);
        }
    }

    fn set_record(&mut self, repeat: Repeat) {
        if self.best().is_some_and(|best| best.id + 1 == repeat.id) {
            self.records.pop();
        }
        self.records.push(repeat);
        self.longest = repeat.len;
    }

    /// Forgets the newest suffix, `id`.
    pub fn pop(&mut self, id: u32) {
        if let Some(best) = self.best().filter(|best| best.id == id) {
            self.records.pop();
            self.longest = self.best().map_or(0, |older| older.len);
            // If the push before also set a record, this restores it. If not, an older record is at least as long, and
            // this does nothing.
            self.push(Repeat { id: id - 1, len: best.len - 1 });
        }
    }

    /// The records of a whole text, from the ids of its `len` suffixes in sorted order and their lcps.
    pub fn of_sorted(len: usize, sorted: impl Iterator<Item = (u32, u32)>) -> Self {
        let mut records = Self::new();
        for (id, older) in (0..).zip(older_matches(len, sorted, 1, |id| id as usize)) {
            records.push(Repeat { id, len: older.len });
        }
        records
    }
}
