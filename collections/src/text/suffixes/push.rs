//! Suffix insertion: where the suffix `aT` goes, given that `T` is in the list.
//!
//! Suffixes that start with `a` stand in the order of their links. So if `X` is the nearest suffix to `T`
//! that was also followed by `a`, then `aX` is a neighbour of `aT`. That is Weiner's shortcut:
//!
//! ```text
//!   suffix     X ············ T            aX  aT
//!   follower   a  c  c  g  t        →      lcp(aX, aT) = 1 + lcp(X, T)
//! ```
//!
//! If no such `X` is near, the list is searched from its root, at O(1) for each comparison.

use std::cmp::Ordering;

use dslcp_core::__private::kernel::Mismatch;
use dslcp_core::__private::kernel::narrow::{Baseline, Detect, Lanes, WIDTH, highest, lowest, span};
use dslcp_core::__private::list::{Gap, Place, Seek, Slot, TaggedLcp};

use super::followers::{Follower, SuffixNode, followed};
use super::heads::head;
use super::{Pattern, Suffixes, Tag, Text};
use crate::text::symbol::{as_integer, fingerprint, fingerprints_are_exact};

/// The shortcut gives up after this many followers that had the fingerprint of `a` but were other symbols.
const FALSE_LEADS: usize = 6;

/// The suffix `aT`, before it is in the list. A push makes all its comparisons through this, so one that panics changes
/// nothing.
pub struct NewSuffix<'a, X: Text, T: Tag> {
    suffixes: &'a Suffixes<X, T>,
    symbol: &'a X::Symbol,
    /// The id of `T`, unless that is empty. Its follower, if it has one, is not `a`.
    link: Option<u32>,
}

impl<X: Text<Symbol: Ord>, T: Tag> Suffixes<X, T> {
    #[inline]
    pub fn new_suffix<'a>(&'a self, symbol: &'a X::Symbol, link: Option<u32>) -> NewSuffix<'a, X, T> {
        NewSuffix { suffixes: self, symbol, link }
    }

    /// Compares a suffix with the stored one `id`: by their first symbols, unless `from` symbols are known
    /// to match, and then by asking the list about their links.
    #[inline]
    pub(super) fn compare_by_link(&self, symbol: &X::Symbol, link: Option<u32>, id: u32, from: usize) -> Mismatch {
        let order = if from == 0 { symbol.cmp(self.text.symbol(id)) } else { Ordering::Equal };
        if order.is_ne() {
            return Mismatch { lcp: 0, order };
        }
        match (link, self.text.link(id)) {
            (None, _) => Mismatch { lcp: 1, order: Ordering::Less },
            (_, None) => Mismatch { lcp: 1, order: Ordering::Greater },
            (Some(ours), Some(theirs)) => {
                let (order, tagged) = self.list.relate(ours, theirs);
                Mismatch { lcp: tagged.lcp.saturating_add(1) as usize, order }
            }
        }
    }
}

impl<X: Text, T: Tag> Suffixes<X, T> {
    /// Puts the suffix `id`, whose symbol is in the text, before `at`. `tagged_lcps` are its lcps with its neighbours.
    #[inline]
    pub fn insert(&mut self, id: u32, at: Place, tagged_lcps: [TaggedLcp<T>; 2]) {
        if let Some(link) = self.text.link(id).map(|link| self.place_of(link)) {
            let bucket = at.entry().map(|at| self.list.node(at)).or(self.list.last_bucket());
            let follower =
                Follower { fingerprint: fingerprint(self.text.symbol(id)), hint: bucket.map_or(0, SuffixNode::number) };
            self.set_follower(link, Some(follower));
        }
        self.latest = self.list.insert(at, Slot { tagged: tagged_lcps[0], cell: None, id }, (), tagged_lcps[1]);
    }
}

/// A suffix `aX` that the shortcut has found.
#[derive(Clone, Copy)]
struct Neighbour {
    id: u32,
    hint: u32,
    lcp: u32,
}

impl<X: Text<Symbol: Ord>, T: Tag> NewSuffix<'_, X, T> {
    /// The shortcut looks at this many buckets on each side. In a large alphabet, it rarely finds `X` further off.
    const REACH: usize = if size_of::<X::Symbol>() == 1 { 8 } else { 2 };

    /// Reading this many integers costs less than asking the list.
    const DIRECT: usize = if size_of::<X::Symbol>() == 1 { 256 } else { 48 };

    /// Compares with a stored suffix in O(1), given that `from` symbols match.
    #[inline]
    fn compare(&self, id: u32, mut from: usize) -> Mismatch {
        let text = &self.suffixes.text;
        if let Some(link) = self.link.filter(|_| as_integer(self.symbol).is_some()) {
            if from == 0 && self.symbol != text.symbol(id) {
                return Mismatch { lcp: 0, order: self.symbol.cmp(text.symbol(id)) };
            }
            from = from.max(1);
            // The first slice of symbols may be short, as it can start near the edge of a segment. So two are tried.
            for _ in 0..2 {
                let run = text.run(link, from - 1);
                let next = Pattern::backward(&run[run.len().saturating_sub(Self::DIRECT)..]);
                let found = next.compare_after(from, text, id, 0);
                from += found.lcp;
                if found.order.is_ne() {
                    return Mismatch { lcp: from, order: found.order };
                }
                if found.lcp == Self::DIRECT {
                    break;
                }
            }
        }
        self.suffixes.compare_by_link(self.symbol, self.link, id, from)
    }

    /// Where the suffix goes, in O(log n): by the shortcut, or else by a search from the root.
    #[inline]
    pub fn gap(&self) -> Gap {
        self.shortcut().unwrap_or_else(|| self.search_gap())
    }

    fn search_gap(&self) -> Gap {
        let head = head(&self.suffixes.text, self.symbol, || self.link);
        match self.suffixes.search_by(head, |id, from| self.compare(id, from)) {
            Seek::Missing(gap) => gap,
            Seek::Found(_) => panic!("the order of the symbols is inconsistent: two suffixes have one link"),
        }
    }

    /// Scans a few buckets on both sides of `T` for a suffix that `a` has followed. Its extension is a neighbour of
    /// `aT`.
    #[inline]
    fn shortcut(&self) -> Option<Gap> {
        let (list, start) = (&self.suffixes.list, self.suffixes.place_of(self.link?));
        let scan = |upwards: bool| {
            let next = Some((list.node(start), start.slot() + 1));
            Scan { upwards, next, lcp: u32::MAX, false_leads: 0 }
        };
        let (mut below, mut above) = (scan(false), scan(true));
        for _ in 0..Self::REACH {
            match (below.advance(self), above.advance(self)) {
                (Some(found), other) => {
                    let at = list.next(self.locate(found));
                    let after = other.map_or_else(|| self.other_lcp(at, Some(at), found, &above), |other| other.lcp);
                    return Some(Gap { at, before: found.lcp, after });
                }
                (None, Some(found)) => {
                    let at = self.locate(found);
                    return Some(Gap {
                        at,
                        before: self.other_lcp(at, list.previous(at), found, &below),
                        after: found.lcp,
                    });
                }
                (None, None) if below.next.is_none() && above.next.is_none() => break,
                (None, None) => {}
            }
        }
        None
    }

    /// The place of a neighbour. If the hint names its bucket, that saves a cache miss in the table of ids.
    #[inline]
    fn locate(&self, Neighbour { id, hint, .. }: Neighbour) -> Place {
        let list = &self.suffixes.list;
        list.prefetch_bucket_of(id);
        let hinted = list.bucket(hint).and_then(|bucket| {
            bucket.prefetch_header();
            bucket.prefetch_leaf_columns();
            Some(bucket.place(bucket.find_id(Detect, id)?))
        });
        let at = hinted.unwrap_or_else(|| list.locate(id));
        list.node(at).prefetch_parent();
        // In repetitive text the next push's neighbour is very often the next id.
        if let Some(next) = list.bucket_of(id + 1) {
            next.prefetch_header();
            next.prefetch_leaf_columns();
        }
        at
    }

    /// The lcp with the `neighbour` on the side where `scan` found no `X`, given the neighbour that was `found` on the
    /// other side.
    #[inline]
    fn other_lcp(&self, at: Place, neighbour: Option<Place>, found: Neighbour, scan: &Scan<'_, T>) -> u32 {
        // The lesser of the new suffix's two lcps is what its neighbours share with each other. So only if the known
        // lcp equals that can the other be greater.
        let least = self.suffixes.list.tagged_lcp(at).lcp;
        match neighbour {
            Some(neighbour) if found.lcp == least && scan.lcp >= least && least > 0 => {
                self.compare(self.suffixes.list.id(neighbour), least as usize).lcp as u32
            }
            _ => least,
        }
    }
}

/// A search for `X` that moves away from `T` in one direction, a bucket at a time.
struct Scan<'a, T: Tag> {
    upwards: bool,
    /// The next bucket to look at, and the slot in it at which the scan starts.
    next: Option<(SuffixNode<'a, T>, usize)>,
    /// The least lcp passed so far.
    lcp: u32,
    false_leads: usize,
}

impl<T: Tag> Scan<'_, T> {
    /// Looks for `X` in one more bucket.
    #[inline(always)]
    fn advance<X: Text<Symbol: Ord>>(&mut self, new: &NewSuffix<'_, X, T>) -> Option<Neighbour> {
        let ((bucket, start), text, fingerprint) = (self.next.take()?, &new.suffixes.text, fingerprint(new.symbol));
        let start = start.min(bucket.len());
        let passed = if self.upwards { start..bucket.len() } else { 0..start };
        let mut leads = Baseline.bytes_equal(&bucket.leaf_columns().fingerprints, &[fingerprint; WIDTH]);
        leads &= followed(bucket) & span(passed.clone());
        while let Some(slot) = if self.upwards { lowest(leads) } else { highest(leads) } {
            let id = text.extension(bucket.ids()[slot])?;
            if fingerprints_are_exact::<X::Symbol>() || text.symbol(id).cmp(new.symbol).is_eq() {
                let between = if self.upwards { start..slot + 1 } else { slot + 1..start };
                let lcp = self.lcp.min(Detect.least(bucket.lcps(), span(between))).saturating_add(1);
                return Some(Neighbour { id, hint: bucket.leaf_columns().hint(fingerprint), lcp });
            }
            self.false_leads += 1;
            if self.false_leads == FALSE_LEADS {
                return None;
            }
            leads &= !(1 << slot);
        }
        self.lcp = self.lcp.min(Detect.least(bucket.lcps(), span(passed)));
        if size_of::<X::Symbol>() > 1 && self.lcp < 2 {
            // In a large alphabet, suffixes that share so little with `T` seldom have its follower.
            return None;
        }
        self.next = if self.upwards {
            bucket.next().map(|next| (next, 0))
        } else {
            bucket.previous().map(|last| (last, WIDTH))
        };
        None
    }
}
