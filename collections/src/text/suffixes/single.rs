//! The suffixes of one text. The suffix `id` has `id + 1` symbols, and its link is `id - 1`.

use std::ops::{Deref, Range};

use dslcp_core::__private::arena::Segments;
use dslcp_core::__private::list::{Place, Tag, TaggedLcp};

use super::longest_repeat::{Records, Repeat};
use super::{Suffixes, Tagger, Text};
use crate::LimitError;

impl<S> Text for Segments<S> {
    type Symbol = S;

    #[inline(always)]
    fn symbol(&self, id: u32) -> &S {
        &self[id]
    }

    #[inline(always)]
    fn run(&self, id: u32, skipped: usize) -> &[S] {
        (id as usize).checked_sub(skipped).map_or(&[], |last| self.run_ending_at(last as u32))
    }

    #[inline(always)]
    fn link(&self, id: u32) -> Option<u32> {
        id.checked_sub(1)
    }

    #[inline(always)]
    fn extension(&self, id: u32) -> Option<u32> {
        Some(id + 1).filter(|&next| (next as usize) < self.len())
    }
}

/// The end at which a text gets its new symbols. Positions count from its front either way.
#[derive(Clone, Copy)]
pub enum Growth {
    AtFront,
    AtEnd,
}

#[derive(Clone)]
pub struct Single<S, T: Tag> {
    suffixes: Suffixes<Segments<S>, T>,
    records: Records,
    pub limit: usize,
}

impl<S, T: Tag> Deref for Single<S, T> {
    type Target = Suffixes<Segments<S>, T>;

    #[inline(always)]
    fn deref(&self) -> &Self::Target {
        &self.suffixes
    }
}

impl<S, T: Tag> Single<S, T> {
    pub const fn new(limit: usize) -> Self {
        Self { suffixes: Suffixes::new(Segments::new()), records: Records::new(), limit }
    }

    /// Loads a text from its suffix array, and each suffix's lcp with the one before.
    pub fn load(
        text: Vec<S>,
        positions: &[u32],
        tagged_lcps: impl Iterator<Item = TaggedLcp<T>>,
        limit: usize,
    ) -> Self {
        let len = text.len();
        let ids = positions.iter().map(|&position| len as u32 - 1 - position);
        let suffixes = Suffixes::load(text.into_iter().rev().collect(), ids.zip(tagged_lcps));
        Self { records: Records::of_sorted(len, suffixes.sorted()), suffixes, limit }
    }

    /// The id of the longest suffix.
    #[inline]
    pub fn newest(&self) -> Option<u32> {
        (self.len() as u32).checked_sub(1)
    }

    /// How many more symbols it admits.
    #[inline]
    pub fn room(&self) -> usize {
        self.limit.saturating_sub(self.len())
    }

    /// Gives `symbol` back if there is room for it.
    #[inline]
    pub fn admit(&self, symbol: S) -> Result<S, LimitError<S>> {
        if self.len() < self.limit { Ok(symbol) } else { Err(LimitError { symbol, limit: self.limit }) }
    }

    /// Stores `symbol` and its suffix. If a comparison panics, nothing has changed.
    #[inline]
    pub fn push(&mut self, symbol: S, tagger: impl Tagger<Segments<S>, T>)
    where
        S: Ord,
    {
        let id = self.len() as u32;
        let store = |text: &mut Segments<S>, symbol: S| {
            text.push(symbol);
            text.len() as u32 - 1
        };
        let len = self.suffixes.push(symbol, id.checked_sub(1), tagger, store);
        self.records.push(Repeat { id, len });
    }

    pub fn send_scouts(&mut self, block: &[S]) {
        self.suffixes.send_scouts(block);
    }

    /// Removes the newest suffix.
    pub fn pop(&mut self) -> Option<S> {
        let id = self.newest()?;
        self.suffixes.remove(id);
        self.records.pop(id);
        self.suffixes.text.pop()
    }

    pub fn shrink_to_fit(&mut self) {
        self.suffixes.text.shrink_to_fit();
        self.suffixes.compact();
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

    #[inline]
    pub fn get(&self, position: usize, growth: Growth) -> Option<&S> {
        let id = match growth {
            Growth::AtFront => self.len().checked_sub(position)?.checked_sub(1)?,
            Growth::AtEnd => position,
        };
        self.text.get(id.try_into().ok()?)
    }

    pub fn longest_repeat(&self, growth: Growth) -> Option<Range<usize>> {
        let Repeat { id, len } = self.records.best()?;
        let start = match growth {
            Growth::AtFront => self.position(id as usize),
            Growth::AtEnd => (id + 1 - len) as usize,
        };
        Some(start..start + len as usize)
    }

    /// The number of occurrences of a pattern of `len` symbols that starts the suffix at `found`.
    #[inline]
    pub fn count(&self, found: Option<Place>, len: usize) -> usize {
        if len == 0 { self.len() + 1 } else { self.suffixes.count(found, len) }
    }

    /// Panics, naming the invariant, if one is broken.
    pub fn check(&self)
    where
        S: Ord,
    {
        self.suffixes.check();
        assert_eq!(self.text.len(), self.len(), "each symbol starts a suffix");
        let longest = self.sorted().map(|(_, lcp)| lcp).max().filter(|&lcp| lcp > 0);
        assert_eq!(self.records.best().map(|repeat| repeat.len), longest, "the record is the longest repeat");
    }
}
