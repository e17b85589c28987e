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

use super::{Oracle, Proxy, Window};
use crate::kernel::WIDTH;
use crate::key::{ErasedKey, Mismatch, Padded};
use crate::storage::{Handle, NONE};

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
    /// Absent if the query has no digits, and so cannot be compared with windows.
    digits: Option<Padded<'a>>,
    read: Reader<'a>,
    below: Cell<Bound>,
    above: Cell<Bound>,
    /// The paper's best friend: the id of the key that shares the most with the query, of those read, and how much.
    best_friend: Cell<(u32, usize)>,
    /// Whether no other thread can be reading the structure.
    pub(super) is_alone: Cell<bool>,
    /// The query itself, if another probe may be compared with it.
    pub(crate) key: Option<ErasedKey<'a>>,
}

impl<'a> Probe<'a> {
    /// A probe whose comparisons `read` makes, unless labels decide.
    #[inline(always)]
    pub fn new(read: Reader<'a>) -> Self {
        let bound = |label: u64| Cell::new(Bound { label, stamp: 0, id: NONE, lcp: 0 });
        Self {
            proxy: Proxy::for_probe(),
            digits: None,
            read,
            below: bound(0),
            above: bound(u64::MAX),
            best_friend: Cell::new((NONE, 0)),
            is_alone: Cell::new(false),
            key: None,
        }
    }

    /// Lets windows decide too, by the query's `digits`. `tail` is zeroed room for a copy of their end.
    #[inline(always)]
    pub fn use_windows(&mut self, digits: &'a [u8], tail: &'a mut [u8; 2 * WIDTH]) {
        self.digits = Some(Padded::new(digits, tail));
    }

    /// What the structure is given in place of the query.
    #[inline(always)]
    pub fn proxy(&self) -> &Proxy {
        &self.proxy
    }

    /// How many digits the key of `stored` is known to share with the query, unless it lies outside the bounds.
    #[inline(always)]
    fn shared_with(&self, stored: &Proxy) -> Option<usize> {
        let (below, above) = (self.below.get(), self.above.get());
        if below.label < stored.label && stored.label < above.label {
            return Some(below.lcp.min(above.lcp) as usize);
        }
        // A key that has the label of a bound may be on either side of it.
        (stored.label == below.label || stored.label == above.label).then_some(0)
    }

    /// The order of the query against `stored`, if its window decides.
    #[inline(always)]
    pub(super) fn compare_by_window(&self, stored: &Proxy) -> Option<Ordering> {
        let found = stored.window().up_to(self.shared_with(stored)?)?.compare(self.digits?)?;
        Some(self.narrow(stored, found))
    }

    /// The order of the query against `stored`, which stands for an entry.
    #[inline]
    pub(super) fn compare(&self, stored: &Proxy) -> Ordering {
        let (below, above) = (self.below.get(), self.above.get());
        let mut from = match self.shared_with(stored) {
            _ if stored.label < below.label || stored.stamp.get() == below.stamp => return Ordering::Greater,
            Some(shared) if stored.stamp.get() != above.stamp => shared,
            _ => return Ordering::Less,
        };
        if let Some((window, digits)) = stored.window().up_to(from).zip(self.digits) {
            match window.compare(digits) {
                Some(found) => return self.narrow(stored, found),
                None => from = from.max(window.offset + Window::DIGITS),
            }
        }
        let found = (self.read)(self, stored, from);
        let bound = if found.order.is_gt() { below } else { above };
        if found.order.is_eq() || found.lcp < bound.lcp as usize { found.order } else { self.narrow(stored, found) }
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

    /// Moves the window of `stored` to where the bounds part, if it starts elsewhere. `window_at` reads the key.
    #[inline(always)]
    pub(crate) fn refresh_window(&self, stored: &Proxy, window_at: impl FnOnce(usize) -> Window) {
        let offset = self.shared_with(stored).unwrap_or(0).min(Window::LAST_OFFSET);
        if stored.window().offset() != offset {
            stored.window().set(window_at(offset), self.is_alone.get());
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
