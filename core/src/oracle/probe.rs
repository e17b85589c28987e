//! A key from outside, on its way through a structure.
//!
//! The probe keeps its two *bounds*: the closest stored keys below and above it that it has been compared with. Labels
//! tell where the next key stands. One outside the bounds compares as the bound does. One between them shares with the
//! query at least what both bounds do, so the comparison can start there:
//!
//! ```text
//!   lower bound   /usr/lib/libc.so       shares 12 digits with the query
//!   next key      /usr/lib/libm.so.6     so this shares at least 9, and its window from 9 on decides
//!   query         /usr/lib/libz.so
//!   upper bound   /usr/lib/x11           shares 9
//! ```
//!
//! In a tree the bounds of a node are two of its ancestors, whatever the query. So a window that was rewritten to start
//! where they part stays right until the tree is rebalanced there.

use std::cell::Cell;
use std::cmp::Ordering;

use super::{NestedQuery, Oracle, Proxy, Window};
use crate::arena::NONE;
use crate::handle::Handle;
use crate::key::EXCERPT;
use crate::key::{LexKey, Mismatch, Padded};

/// What a panic says if the list finds a key that the structure did not.
pub const LOST_KEY: &str = "the structure lost a key: its search did not reach one that it was given. \
     If its `insert` changes nothing in place, name a method that does with `#[string_keyed(insert = ...)]`";

#[derive(Clone, Copy)]
struct Bound {
    label: u64,
    stamp: u64,
    /// `NONE` while the query has no bound on this side.
    id: u32,
    lcp: u32,
}

/// Compares the query with the key of a proxy, given that so many digits or symbols match.
type Reader<'a> = &'a dyn Fn(&Probe<'_>, &Proxy, usize) -> Mismatch;

/// A query, and what its comparisons have shown so far.
pub struct Probe<'a> {
    /// What the structure is given in place of the query.
    pub(super) proxy: Proxy,
    digits: Padded<'a>,
    /// Whether the query has digits that can be compared with windows.
    pub(super) uses_windows: bool,
    read: Reader<'a>,
    below: Cell<Bound>,
    above: Cell<Bound>,
    /// The paper's best friend: the id of the key that shares the most with the query, of those read, and how much.
    best_friend: Cell<(u32, usize)>,
    /// Whether no other thread can be reading the structure.
    pub(super) is_alone: Cell<bool>,
    /// The query itself, if another probe may be compared with it.
    pub(crate) nested: Option<NestedQuery<'a>>,
}

impl<'a> Probe<'a> {
    /// A probe whose comparisons `read` makes, unless labels decide.
    #[inline(always)]
    pub fn new(read: Reader<'a>) -> Self {
        let bound = |label: u64| Cell::new(Bound { label, stamp: 0, id: NONE, lcp: 0 });
        Self {
            proxy: Proxy::for_probe(),
            digits: Padded::EMPTY,
            uses_windows: false,
            read,
            below: bound(0),
            above: bound(u64::MAX),
            best_friend: Cell::new((NONE, 0)),
            is_alone: Cell::new(false),
            nested: None,
        }
    }

    /// Lets windows decide too, by the query's `digits`. `tail` is zeroed room for a copy of their end.
    #[inline(always)]
    pub fn use_windows(&mut self, digits: &'a [u8], tail: &'a mut [u8; 2 * EXCERPT]) {
        self.digits = Padded::new(digits, tail);
        self.uses_windows = true;
    }

    /// What the structure is given in place of the query.
    #[inline(always)]
    pub fn proxy(&self) -> &Proxy {
        &self.proxy
    }

    /// How many digits the key of `stored` is known to share with the query, unless it lies outside the bounds.
    #[inline(always)]
    fn shared_with(&self, stored: &Proxy) -> Option<u32> {
        let below = self.below.get();
        let above = self.above.get();
        // A key that has the label of a bound may be on either side of it.
        if stored.label <= below.label {
            return (stored.label == below.label).then_some(0);
        }
        if stored.label >= above.label {
            return (stored.label == above.label).then_some(0);
        }
        Some(below.lcp.min(above.lcp))
    }

    /// The order of the query against `stored`, if a plain window decides. Most comparisons end here.
    ///
    /// The error is the end of a window that has matched, or 0 if there was none to compare.
    #[inline(always)]
    pub(super) fn compare_by_plain_window(&self, stored: &Proxy) -> Result<Ordering, usize> {
        let window = self.shared_with(stored).and_then(|shared| stored.window().plain_within(shared)).ok_or(0usize)?;
        Ok(self.narrow(stored, window.compare(self.digits)?))
    }

    /// The order of the query against `stored`, which stands for an entry.
    #[inline(always)]
    pub(super) fn compare(&self, stored: &Proxy) -> Ordering {
        let below = self.below.get();
        let above = self.above.get();
        let shared = match self.shared_with(stored) {
            _ if stored.label < below.label || stored.stamp.get() == below.stamp => return Ordering::Greater,
            Some(shared) if stored.stamp.get() != above.stamp => shared as usize,
            _ => return Ordering::Less,
        };
        match self.compare_by_window(stored, shared) {
            Ok(found) => self.narrow(stored, found),
            Err(from) => self.compare_by_key(stored, from.max(shared)),
        }
    }

    /// The order of the query against the key of `stored`, with which it shares at least `from` digits or symbols.
    #[inline(always)]
    pub(super) fn compare_by_key(&self, stored: &Proxy, from: usize) -> Ordering {
        let found = (self.read)(self, stored, from);
        // A key that shares less than the bound on its side lies beyond that bound, which a tie of labels has hidden.
        let is_closer = || found.lcp >= if found.order.is_gt() { &self.below } else { &self.above }.get().lcp as usize;
        if found.order.is_ne() && is_closer() { self.narrow(stored, found) } else { found.order }
    }

    /// Compares the query with `stored` by a window of either kind, or else tells how many digits are known to match.
    #[inline(always)]
    fn compare_by_window(&self, stored: &Proxy, shared: usize) -> Result<Mismatch, usize> {
        if !self.uses_windows {
            return Err(shared);
        }
        let window = stored.window().get().ok_or(shared)?;
        let (lcp, order) = match window.bound() {
            None if window.offset() <= shared => return window.compare(self.digits),
            Some(stamp) if stamp == self.below.get().stamp => (self.below.get().lcp as usize, Ordering::Greater),
            Some(stamp) if stamp == self.above.get().stamp => (self.above.get().lcp as usize, Ordering::Less),
            _ => return Err(shared),
        };
        if lcp >= window.offset() {
            return window.compare(self.digits);
        }
        // The query leaves the bound before the key does, so it compares with both alike. That is not certain if the
        // query has a zero there or has ended, since what the key shares with the bound may be padding.
        if self.digits.window(lcp)[0] == 0 { Err(lcp) } else { Ok(Mismatch { lcp, order }) }
    }

    /// Makes `stored` the bound on its side. It does not equal the query.
    #[inline(always)]
    fn narrow(&self, stored: &Proxy, found: Mismatch) -> Ordering {
        let Handle { stamp, id } = stored.handle();
        let bound = Bound { label: stored.label, stamp, id, lcp: found.lcp as u32 };
        if found.order.is_gt() {
            self.below.set(bound);
            Ordering::Greater
        } else {
            self.above.set(bound);
            Ordering::Less
        }
    }

    /// Figure 1 of the paper: compares the query with the entry `id`, and rereads at most `slack` of what has matched.
    ///
    /// The entry shares with the query at least the lesser of what each shares with the best friend. `compare` starts
    /// there. It then either fails at once, or finds a better friend. `lcp` asks the list about two ids.
    #[inline(always)]
    pub fn read_once(
        &self,
        (id, from): (u32, usize),
        slack: usize,
        lcp: impl FnOnce(u32, u32) -> u32,
        compare: impl FnOnce(usize) -> Mismatch,
    ) -> Mismatch {
        let (friend, matched) = self.best_friend.get();
        let found =
            compare(if matched > from + slack { from.max(matched.min(lcp(friend, id) as usize)) } else { from });
        if found.lcp > matched {
            self.best_friend.set((id, found.lcp));
        }
        found
    }

    /// Gives `stored` the window that suits its place between the bounds. Its `key` shares `with_query` digits with the
    /// query.
    ///
    /// Every query that gets this far shares a start with the key, so a plain window begins after that. If the key goes
    /// on with one bound for longer than such a window reaches, the window begins where it leaves that bound.
    #[inline(always)]
    pub(crate) fn refresh_window<K: LexKey>(&self, stored: &Proxy, key: &K, with_query: usize) {
        let with_both_bounds = self.shared_with(stored).unwrap_or(0) as usize;
        let below = self.below.get();
        let above = self.above.get();
        let closer_bound = if below.lcp > above.lcp { below } else { above };
        let with_closer_bound = with_query.min(closer_bound.lcp as usize);
        let (offset, bound) = if with_closer_bound >= with_both_bounds + Window::PLAIN_DIGITS {
            (with_closer_bound.min(Window::LAST_OFFSET), Some(closer_bound.stamp))
        } else {
            (Window::plain_offset(key, with_both_bounds), None)
        };
        if stored.window().get().is_some_and(|old| (old.offset(), old.bound()) != (offset, bound)) {
            stored.window().set(Window::new(key, offset, bound), self.is_alone.get());
        }
    }

    /// The ids of the bounds below and above the query, each with its lcp. After windows, that may count their padding.
    ///
    /// A window answers without asking whether its key is still there, so this is where a removed key is refused.
    #[inline]
    pub fn bounds(&self, oracle: &impl Oracle) -> [(Option<u32>, u32); 2] {
        [self.below.get(), self.above.get()]
            .map(|Bound { stamp, id, lcp, .. }| ((id != NONE).then(|| oracle.expect_id(Handle { stamp, id })), lcp))
    }
}
