//! Suffix insertion: where the suffix `aT` goes, given that `T` is in the list.

use std::cmp::Ordering;
use std::ops::Deref;

use dslcp_core::__private::kernel::{Baseline, Detect, Lanes, Mismatch, WIDTH, highest, lowest, span};
use dslcp_core::__private::list::{Gap, Low, Node, Place, Seek, Slot};

use super::LimitError;
use super::pattern::Pattern;
use super::repeats::Repeat;
use super::suffixes::{Followers, Suffixes, Tag};
use super::symbol::{print, prints_are_exact};

/// Weiner's shortcut gives up after this many buckets on each side.
const REACH: usize = 8;

/// It also gives up after comparing this many symbols whose prints were right but that were not.
const FALSE_LEADS: usize = 6;

/// Reading this many bytes costs less than one oracle query.
const DIRECT_BYTES: usize = 64;

/// A push that has stored its symbol but not its suffix. Dropping it takes the symbol back, so a
/// comparison that panics changes nothing.
pub struct Push<'a, S, T: Tag>(&'a mut Suffixes<S, T>);

impl<S, T: Tag> Suffixes<S, T> {
    #[inline]
    pub fn begin(&mut self, symbol: S) -> Result<Push<'_, S, T>, LimitError<S>> {
        if self.len() >= self.limit {
            return Err(LimitError { symbol, limit: self.limit });
        }
        self.text.push(symbol);
        Ok(Push(self))
    }
}

impl<S: Ord, T: Tag> Suffixes<S, T> {
    /// Compares two different suffixes by their first symbols, unless `from` symbols are known to
    /// match, and then by asking the oracle about their suffix links.
    #[inline]
    pub fn compare_by_link(&self, a: u32, b: u32, from: usize) -> Mismatch {
        let order = if from == 0 { self.text[a].cmp(&self.text[b]) } else { Ordering::Equal };
        if order.is_ne() {
            return Mismatch { lcp: 0, order };
        }
        if a == 0 || b == 0 {
            return Mismatch { lcp: 1, order: a.cmp(&b) };
        }
        let (order, low) = self.list.relate(a - 1, b - 1);
        Mismatch { lcp: low.lcp as usize + 1, order }
    }
}

impl<S: Ord, T: Tag> Push<'_, S, T> {
    /// The id of the new suffix.
    #[inline]
    pub fn id(&self) -> u32 {
        self.len() as u32
    }

    /// Compares the new suffix with a stored one in O(1), given that `from` symbols match.
    #[inline]
    pub fn compare(&self, stored: u32, from: usize) -> Mismatch {
        if prints_are_exact::<S>() && from <= stored as usize {
            let run = self.text.run_ending_at(self.id() - from as u32);
            let next = Pattern::backward(&run[run.len().saturating_sub(DIRECT_BYTES)..]);
            let Mismatch { lcp, order } = next.compare(&self.text, stored - from as u32, 0);
            if order.is_ne() {
                return Mismatch { lcp: from + lcp, order };
            }
        }
        self.compare_by_link(self.id(), stored, from)
    }

    /// The gap of the new suffix, in O(log n), by the shortcut or else the list's search.
    #[inline]
    pub fn gap(&self) -> Gap {
        self.shortcut().unwrap_or_else(|| self.search_gap())
    }

    pub fn search_gap(&self) -> Gap {
        match self.search_by(|id, from| self.compare(id, from)) {
            Seek::Missing(gap) => gap,
            Seek::Found(_) => unreachable!("suffixes differ in length"),
        }
    }

    /// Weiner's shortcut. Of the suffixes `X` that were also followed by `a`, the nearest to `T` on
    /// either side gives the neighbour `aX` of `aT` on that side.
    #[inline]
    fn shortcut(&self) -> Option<Gap> {
        let start = (self.list.node(self.newest.entry()?), self.newest.slot());
        let mut scouts =
            [false, true].map(|upwards| Scout { upwards, next: Some(start), lcp: u32::MAX, false_leads: 0 });
        let [below, above] = &mut scouts;
        for round in 0..REACH {
            let first = round == 0;
            match (below.scan(self, first), above.scan(self, first)) {
                (Some((id, before)), found) => {
                    let at = self.list.next(self.locate(id));
                    let after = found.map_or_else(|| self.other_lcp(at, Some(at), before, above), |(_, after)| after);
                    return Some(Gap { at, before, after });
                }
                (None, Some((id, after))) => {
                    let at = self.locate(id);
                    return Some(Gap { at, before: self.other_lcp(at, self.list.previous(at), after, below), after });
                }
                (None, None) if below.next.is_none() && above.next.is_none() => break,
                (None, None) => {}
            }
        }
        None
    }

    /// The place of a neighbour of the new suffix.
    #[inline]
    fn locate(&self, id: u32) -> Place {
        let at = self.list.locate(id);
        self.list.node(at).prefetch_parent();
        // In repetitive text the next push's neighbour is very often the next id.
        if let Some(next) = self.list.home(id + 1) {
            next.prefetch_header();
            next.prefetch_notes();
        }
        at
    }

    /// The lcp with the neighbour that `scout` has not reached, given that with the other.
    #[inline]
    fn other_lcp(&self, at: Place, neighbour: Option<Place>, known: u32, scout: &Scout<'_, T>) -> u32 {
        // The lesser of the two is what the neighbours share with each other.
        let least = self.list.low(at).lcp;
        match neighbour {
            Some(neighbour) if known == least && scout.lcp >= least && least > 0 => {
                self.compare(self.list.id(neighbour), least as usize).lcp as u32
            }
            _ => least,
        }
    }

    /// Stores the new suffix before `at`.
    #[inline]
    pub fn commit(self, at: Place, lows: [Low<T>; 2]) {
        let id = self.id();
        let Suffixes { text, list, newest, records, .. } = self.0;
        if let Some(link) = newest.entry() {
            list.notes_mut(link)[link.slot()] = print(&text[id]);
        }
        *newest = list.insert(at, Slot { low: lows[0], note: 0, id }, (), lows[1]);
        records.push(Repeat { id, len: lows[0].lcp.max(lows[1].lcp) });
    }
}

/// Walks away from `T`, a bucket at a time.
struct Scout<'a, T: Tag> {
    upwards: bool,
    /// A bucket, and the slot at which to start on it.
    next: Option<(Node<'a, (), Followers<T>>, usize)>,
    /// The least lcp passed so far.
    lcp: u32,
    false_leads: usize,
}

impl<T: Tag> Scout<'_, T> {
    /// Looks for `X` in one more bucket. Returns the id of `aX` and its lcp with `aT`.
    #[inline(always)]
    fn scan<S: Ord>(&mut self, push: &Push<'_, S, T>, first: bool) -> Option<(u32, u32)> {
        let ((bucket, start), symbol) = (self.next.take()?, &push.text[push.id()]);
        // Going down, the lcp of `T` itself is passed but its follower is not yet known.
        let passed = if self.upwards { start + usize::from(first)..bucket.len() } else { 0..start + 1 };
        let others = span(passed.clone()) & !(u32::from(first) << start);
        let mut leads = Baseline.bytes_equal(bucket.notes(), &[print(symbol); WIDTH]) & others;
        while let Some(slot) = if self.upwards { lowest(leads) } else { highest(leads) } {
            let extension = bucket.ids()[slot] + 1;
            if prints_are_exact::<S>() || push.text[extension].cmp(symbol).is_eq() {
                let between = if self.upwards { passed.start..slot + 1 } else { slot + 1..passed.end };
                return Some((extension, self.lcp.min(Detect.least(bucket.lcps(), span(between))) + 1));
            }
            self.false_leads += 1;
            if self.false_leads == FALSE_LEADS {
                return None;
            }
            leads &= !(1 << slot);
        }
        self.lcp = self.lcp.min(Detect.least(bucket.lcps(), span(passed)));
        self.next = if self.upwards {
            bucket.next().map(|next| (next, 0))
        } else {
            bucket.previous().map(|last| (last, last.len() - 1))
        };
        None
    }
}

impl<S, T: Tag> Deref for Push<'_, S, T> {
    type Target = Suffixes<S, T>;

    #[inline(always)]
    fn deref(&self) -> &Suffixes<S, T> {
        self.0
    }
}

impl<S, T: Tag> Drop for Push<'_, S, T> {
    #[inline]
    fn drop(&mut self) {
        if self.text.len() > self.len() {
            self.0.text.pop();
        }
    }
}
