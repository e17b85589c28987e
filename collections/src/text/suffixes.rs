//! The sorted suffixes of a text, in a DS-lcp list: what the BIS and the suffix tree have in common.

use std::ops::Range;

use dslcp_core::__private::{List, Low, Mode, Place, Seek, Segments, WIDTH};

use super::pattern::Pattern;
use super::repeats::Records;
use super::symbol::print;

/// For each suffix, the print of the symbol that was pushed after it.
pub type Followers = [u8; WIDTH];

#[derive(Clone)]
pub struct Suffixes<S, M: Mode> {
    /// During a push it has one symbol more than the list has suffixes.
    pub text: Segments<S>,
    pub list: List<Followers, M>,
    /// The place of the longest suffix.
    pub newest: Place,
    pub records: Records,
    pub limit: usize,
}

impl<S, M: Mode> Suffixes<S, M> {
    pub const fn new(limit: usize) -> Self {
        Self { text: Segments::new(), list: List::new(), newest: Place::END, records: Records::new(), limit }
    }

    /// Loads a text from its suffix array, and each suffix's lcp with the one before.
    pub fn load(text: Vec<S>, positions: &[u32], lows: impl Iterator<Item = Low<M::Tag>>, limit: usize) -> Self {
        let mut loaded = Self::new(limit);
        for (&position, low) in positions.iter().zip(lows) {
            let follower = text.get((position as usize).wrapping_sub(1)).map_or(0, print);
            loaded.list.push_back(text.len() as u32 - 1 - position, follower, low);
        }
        let (list, mut at) = (&loaded.list, loaded.list.start());
        loaded.records = Records::of_sorted(positions.iter().map(|_| {
            let here = std::mem::replace(&mut at, Place::END);
            at = list.next(here);
            (list.id(here), list.low(here).lcp)
        }));
        loaded.text = text.into_iter().rev().collect();
        loaded.newest = loaded.locate_newest();
        loaded
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.list.len()
    }

    fn locate_newest(&self) -> Place {
        self.len().checked_sub(1).map_or(Place::END, |id| self.list.locate(id as u32))
    }

    /// Removes the newest suffix.
    pub fn pop(&mut self) -> Option<S> {
        self.list.remove(self.newest.entry()?);
        self.records.pop(self.len() as u32);
        self.newest = self.locate_newest();
        self.text.pop()
    }

    pub fn shrink_to_fit(&mut self) {
        self.text.shrink_to_fit();
        self.list.compact();
        self.newest = self.locate_newest();
    }

    /// Where the suffix `id` starts, counted from the end that grows.
    #[inline]
    pub fn position(&self, id: usize) -> usize {
        self.len() - 1 - id
    }

    /// The id of the suffix at `position`. Panics if there is none.
    #[track_caller]
    pub fn id(&self, position: usize) -> u32 {
        assert!(position < self.len(), "position {position} is outside a text of {} symbols", self.len());
        self.position(position) as u32
    }

    /// The symbol at `position`, counted from the end that grows.
    pub fn get(&self, position: usize) -> Option<&S> {
        (position < self.len()).then(|| &self.text[self.id(position)])
    }

    /// The longest repeat, counted from the end that grows.
    pub fn longest_repeat(&self) -> Option<Range<usize>> {
        let repeat = self.records.best()?;
        let start = self.position(repeat.id as usize);
        Some(start..start + repeat.len as usize)
    }

    /// The number of occurrences of a pattern of `len` symbols that starts the suffix at `found`.
    #[inline]
    pub fn count(&self, found: Option<Place>, len: usize) -> usize {
        match found {
            _ if len == 0 => self.len() + 1,
            Some(at) => {
                self.list.distance(self.list.first_sharing(at, len as u32), self.list.after_sharing(at, len as u32))
            }
            None => 0,
        }
    }
}

impl<S: Ord, M: Mode> Suffixes<S, M> {
    /// Finds a suffix that starts with `pattern`, or else its gap, in O(m + log n).
    #[inline]
    pub fn search(&self, pattern: &Pattern<'_, S>) -> Seek {
        self.list.search(|entry, from| pattern.compare(&self.text, entry.id, from))
    }

    /// Panics if the suffixes are out of order or an lcp is wrong. Takes O(n), by induction on
    /// the suffix links.
    pub fn check(&self) {
        self.list.check();
        assert_eq!((self.text.len(), self.newest), (self.len(), self.locate_newest()), "each symbol starts a suffix");
        for at in self.list.places() {
            let id = self.list.id(at);
            if let Some(follower) = self.text.get(id + 1) {
                assert_eq!(self.list.column(at)[at.slot()], print(follower), "a suffix knows its follower");
            }
            if let Some(previous) = self.list.previous(at) {
                let found = self.compare_by_link(id, self.list.id(previous), 0);
                assert!(found.order.is_gt(), "suffixes ascend");
                assert_eq!(found.lcp, self.list.low(at).lcp as usize, "lcps are true");
            }
        }
        let longest = self.list.places().map(|at| self.list.low(at).lcp).max().filter(|&lcp| lcp > 0);
        assert_eq!(self.records.best().map(|repeat| repeat.len), longest, "the record is the longest repeat");
    }
}
