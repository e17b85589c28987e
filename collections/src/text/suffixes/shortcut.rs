//! Where the suffix `aT` goes, given that `T` is in the list.
//!
//! Suffixes that start with `a` stand in the order of their links. So if `X` is the nearest suffix on one side of `T`
//! that was also followed by `a`, then `aX` is the neighbour of `aT` on that side. That is Weiner's shortcut:
//!
//! ```text
//!   suffix     X ············ T            aX  aT
//!   follower   a  c  c  g  t        →      lcp(aX, aT) = 1 + lcp(X, T)
//! ```
//!
//! `X` is mostly in the bucket of `T`. If not, the masks of the inner nodes lead to it, in O(height).
//!
//! A *lead* is a suffix whose follower has the fingerprint of `a`. Among bytes every lead is right. Among other symbols the
//! shortcut gives up after a few false ones. The list is then searched from its root, at O(1) for each comparison, and so
//! it is if `a` has followed nothing.

use std::cmp::Ordering;
use std::hint::select_unpredictable;

use dslcp_core::__private::kernel::{Lanes, Mismatch, Slots, WIDTH};
use dslcp_core::__private::list::{Columns, Gap, LcpNode, Place, Seek, Shared, Tag};

use super::followers::{Suffix, SuffixNode};
use super::heads::head;
use super::lookahead::LONG_MATCH;
use super::{Pattern, Suffixes, Text};
use crate::text::symbol::{as_integer, fingerprint, fingerprints_are_exact};

/// The shortcut gives up after this many false leads in the bucket of `T`, or at the first beyond it.
const FALSE_LEADS: usize = 12;

/// Among symbols other than bytes, it looks beyond that bucket only for a neighbour that shares more than this. Suffixes that
/// share less with `T` seldom have its follower, and most leads there are false.
const WORTH_A_WALK: u32 = 2;

/// One side of `T`.
#[derive(Clone, Copy, PartialEq)]
pub enum Side {
    Before,
    After,
}

impl Side {
    /// The slots on this side of `slot`.
    #[inline(always)]
    pub fn of(self, slot: usize) -> Slots {
        select_unpredictable(self == Self::After, Slots::after(slot), Slots::before(slot))
    }

    /// The first of some `slots` that a walk towards this side meets.
    #[inline(always)]
    pub fn nearest(self, slots: Slots) -> Option<usize> {
        let nearest = select_unpredictable(self == Self::After, slots.lowest_or(WIDTH), slots.highest_or_zero());
        (!slots.is_empty()).then_some(nearest)
    }

    /// The side of `slot` that has the nearest of some other `slots`.
    #[inline(always)]
    pub fn towards(slots: Slots, slot: usize) -> Self {
        let before = (slots & Slots::before(slot)).highest().map_or(WIDTH, |nearest| slot - nearest);
        let after = (slots & Slots::after(slot)).lowest().map_or(WIDTH, |nearest| nearest - slot);
        select_unpredictable(after < before, Self::After, Self::Before)
    }

    #[inline(always)]
    fn other(self) -> Self {
        select_unpredictable(self == Self::After, Self::Before, Self::After)
    }

    /// Of two lcps, the one on this side.
    #[inline(always)]
    fn lcp(self, shared: Shared) -> u32 {
        select_unpredictable(self == Self::After, shared.after, shared.before)
    }
}

/// A suffix `aX` that the shortcut has found.
#[derive(Clone, Copy)]
pub struct Neighbour {
    pub id: u32,
    /// What it shares with `aT`.
    pub lcp: u32,
    side: Side,
    /// A guess at its bucket.
    hint: u32,
}

/// The nearest lead beyond the bucket of `T` was false.
struct FalseLead;

/// What the bucket of `T` tells.
struct Nearby {
    /// Of the nearest leads on the two sides, the one that shares more with `T`. It is the likelier to be followed by the
    /// coming symbols too.
    best: Option<(usize, Side)>,
    /// What `aT` shares with the extensions of those leads. On a side without a lead, it is an upper bound.
    bounds: Shared,
}

impl Nearby {
    #[inline(always)]
    fn of<T: Tag>(lanes: impl Lanes, bucket: SuffixNode<'_, T>, slot: usize, leads: Slots) -> Self {
        let earlier = leads & Slots::before(slot);
        let later = leads & Slots::after(slot);
        let start = earlier.highest().map_or(0, |lead| lead + 1);
        let end = bucket.len().min(later.lowest_or(WIDTH) + 1);
        let bounds = Shared {
            before: lanes.least_nearby(bucket.lcps(), start..slot + 1).saturating_add(1),
            after: lanes.least_nearby(bucket.lcps(), slot + 1..end).saturating_add(1),
        };
        let is_later = !later.is_empty() & (earlier.is_empty() | (bounds.after > bounds.before));
        let lead = select_unpredictable(is_later, end, start).wrapping_sub(1);
        let side = select_unpredictable(is_later, Side::After, Side::Before);
        Self { best: (!(earlier | later).is_empty()).then_some((lead, side)), bounds }
    }
}

/// The least lcp in a run of `slots`, which may be empty.
#[inline(always)]
fn least_among<T: Tag>(lanes: impl Lanes, node: SuffixNode<'_, T>, slots: Slots) -> u32 {
    lanes.least_nearby(node.lcps(), slots.lowest_or(WIDTH)..slots.highest_or_zero() + 1)
}

/// Where a new suffix goes.
#[derive(Clone, Copy)]
pub struct Landing {
    pub gap: Gap,
    /// The neighbour that led there, unless a search did.
    pub neighbour: Option<Neighbour>,
}

/// The suffix `aT`, before it is in the list. A push makes all its comparisons through this, so one that panics changes
/// nothing.
pub struct NewSuffix<'a, X: Text, T: Tag> {
    suffixes: &'a Suffixes<X, T>,
    symbol: &'a X::Symbol,
    /// `T`, unless that is empty. Its follower, if it has one, is not `a`.
    pub link: Option<Suffix<'a, T>>,
}

impl<'a, X: Text<Symbol: Ord>, T: Tag> NewSuffix<'a, X, T> {
    /// Reading this many integers costs less than asking the list.
    const DIRECT: usize = 48;

    #[inline(always)]
    pub fn of(lanes: impl Lanes, suffixes: &'a Suffixes<X, T>, symbol: &'a X::Symbol, link: Option<u32>) -> Self {
        let Some(id) = link else { return Self { suffixes, symbol, link: None } };
        Self { suffixes, symbol, link: Some(suffixes.suffix(lanes, id)) }
    }

    /// Where the suffix goes, in O(log n).
    #[inline(always)]
    pub fn land(&self, lanes: impl Lanes) -> Landing {
        if let Some(link) = self.link
            && let Some(landing) = self.shortcut(lanes, link)
        {
            return landing;
        }
        let link = self.link.map(|link| link.id());
        Landing { gap: Self::search(self.suffixes, self.symbol, link), neighbour: None }
    }

    #[inline(always)]
    fn shortcut(&self, lanes: impl Lanes, link: Suffix<'a, T>) -> Option<Landing> {
        let bucket = link.leaf;
        let slot = link.slot % WIDTH;
        // The time goes to waiting for the bucket of `aX`, so that is asked for first.
        let hint = bucket.bucket_columns().hint(fingerprint(self.symbol));
        self.suffixes.list.prefetch_bucket(hint);

        let mut leads = bucket.bucket_columns().leads(lanes, fingerprint(self.symbol));
        let mut false_leads = 0;
        let (neighbour, bounds) = loop {
            let nearby = Nearby::of(lanes, bucket, slot, leads);
            let Some((lead, side)) = nearby.best else {
                break (self.distant_neighbour(lanes, bucket, nearby.bounds)?, nearby.bounds);
            };
            if let Some(id) = self.confirm(bucket, lead) {
                break (Neighbour { id, lcp: side.lcp(nearby.bounds), side, hint }, nearby.bounds);
            }
            false_leads += 1;
            if false_leads == FALSE_LEADS {
                return None;
            }
            leads.set(lead, false);
        };

        let next = self.next_of(lanes, neighbour);
        // The lesser of the new suffix's two lcps is the one that they replace. So only if the known one equals that can the
        // other be greater, and then only if this bucket has no lead on its side.
        let replaced = next.map_or(0, |next| next.tagged_lcp().lcp);
        let other_side = neighbour.side.other();
        let mut other = select_unpredictable(neighbour.lcp > replaced, replaced, other_side.lcp(bounds));
        if other > replaced {
            other = match self.beyond(lanes, bucket, other_side, other, replaced) {
                Ok(found) => found.map_or(replaced, |found| found.lcp),
                Err(FalseLead) => self.compare_with_neighbour(next, other_side, replaced),
            };
        }
        let is_after = neighbour.side == Side::After;
        let shared = Shared {
            before: select_unpredictable(is_after, other, neighbour.lcp),
            after: select_unpredictable(is_after, neighbour.lcp, other),
        };
        Some(Landing { gap: Gap { at: Place::of(next), shared }, neighbour: Some(neighbour) })
    }

    /// The extension of a `lead` of a bucket, unless that lead is false.
    #[inline(always)]
    fn confirm(&self, bucket: SuffixNode<'_, T>, lead: usize) -> Option<u32> {
        let text = &self.suffixes.text;
        let id = text.extension(bucket.ids().get(lead))?;
        (fingerprints_are_exact::<X::Symbol>() || text.symbol(id).cmp(self.symbol).is_eq()).then_some(id)
    }

    /// A neighbour for a `T` whose `bucket` has no `X`. It is from the side that has the nearest lead.
    #[inline(always)]
    fn distant_neighbour(&self, lanes: impl Lanes, bucket: SuffixNode<'_, T>, bounds: Shared) -> Option<Neighbour> {
        let floor = if fingerprints_are_exact::<X::Symbol>() { 0 } else { WORTH_A_WALK };
        if floor > 0 && bounds.before.max(bounds.after) <= floor {
            return None;
        }
        let mut node = bucket.ready_to_climb();
        let side = loop {
            let slot = node.slot();
            node = node.parent()?;
            node.prefetch_common();
            let others = *node.inner_columns().mask(fingerprint(self.symbol)) & !Slots::one(slot);
            if !others.is_empty() {
                break Side::towards(others, slot);
            }
        };
        let neighbour = self.beyond(lanes, bucket, side, side.lcp(bounds), floor).ok()??;
        self.suffixes.list.prefetch_bucket(neighbour.hint);
        Some(neighbour)
    }

    /// The neighbour that comes from the nearest `X` beyond one edge of the `bucket` of `T`, if it shares more than `floor`.
    /// It shares at most `bound`.
    ///
    /// The walk climbs until a mask has a lead on that side, and then follows the masks down. It keeps the least lcp of all
    /// that it passes.
    #[inline(always)]
    fn beyond(
        &self,
        lanes: impl Lanes,
        bucket: SuffixNode<'_, T>,
        side: Side,
        bound: u32,
        floor: u32,
    ) -> Result<Option<Neighbour>, FalseLead> {
        let fingerprint = fingerprint(self.symbol);
        let mut least = bound - 1;
        let mut node = bucket.ready_to_climb();
        let mut lead = loop {
            let slot = node.slot();
            let Some(parent) = node.parent() else { return Ok(None) };
            node = parent;
            node.prefetch_common();
            let ahead = side.of(slot) & node.used();
            let lead = side.nearest(*node.inner_columns().mask(fingerprint) & ahead);
            least = least.min(least_among(lanes, node, lead.map_or(ahead, |lead| ahead & side.other().of(lead))));
            match lead {
                _ if least < floor => return Ok(None),
                Some(lead) => break lead,
                None => {}
            }
        };
        while node.level() > 0 {
            node = node.child(lead);
            let leads = if node.level() == 0 {
                node.prefetch_bucket();
                node.bucket_columns().leads(lanes, fingerprint)
            } else {
                node.prefetch_common();
                *node.inner_columns().mask(fingerprint)
            };
            lead = side.nearest(leads).expect("a mask leads to a follower");
            // The lcp of `X` itself lies between it and an earlier `T`.
            let own = Slots::one_if(lead, (node.level() == 0) & (side == Side::After));
            least = least.min(least_among(lanes, node, side.other().of(lead) & node.used() | own));
        }
        if least < floor {
            return Ok(None);
        }
        let id = self.confirm(node, lead).ok_or(FalseLead)?;
        Ok(Some(Neighbour { id, lcp: least + 1, side, hint: node.bucket_columns().hint(fingerprint) }))
    }

    /// The suffix before which `aT` goes.
    #[inline(always)]
    fn next_of(&self, lanes: impl Lanes, Neighbour { id, lcp, side, hint }: Neighbour) -> Option<Suffix<'a, T>> {
        let list = &self.suffixes.list;
        // In a long match the homes are read in order, and so are in the cache. Otherwise the hint is the quicker.
        let mut hinted = None;
        if lcp < LONG_MATCH
            && let Some(bucket) = list.bucket(hint)
        {
            list.prefetch_home(id);
            list.prefetch_hook(hint);
            hinted = bucket.find(lanes, id);
        }
        let neighbour = match hinted {
            Some(neighbour) => neighbour,
            None => list.entry_of(lanes, id),
        };
        neighbour.leaf.entry_from(neighbour.slot + usize::from(side == Side::Before))
    }

    /// The lcp with the suffix on one `side` of the gap before `next`. It is at least `from`.
    #[inline(always)]
    fn compare_with_neighbour(&self, next: Option<Suffix<'a, T>>, side: Side, from: u32) -> u32 {
        match if side == Side::After { next } else { self.suffixes.list.before(next) } {
            // If the two sides share nothing, only one starts with `a`.
            Some(neighbour) if from > 0 => {
                let link = self.link.map(|link| link.id());
                Self::compare(self.suffixes, self.symbol, link, neighbour.id(), from as usize).lcp as u32
            }
            _ => from,
        }
    }

    #[inline(never)]
    fn search(suffixes: &Suffixes<X, T>, symbol: &X::Symbol, link: Option<u32>) -> Gap {
        let head = head(&suffixes.text, symbol, link);
        match suffixes.search_by(head, |id, from| Self::compare(suffixes, symbol, link, id, from)) {
            Seek::Missing(gap) => gap,
            Seek::Found(_) => panic!("the order of the symbols is inconsistent: two suffixes have one link"),
        }
    }

    /// Compares the suffix of `symbol` and `link` with the stored one `id` in O(1), given that `from` symbols match.
    #[inline]
    fn compare(suffixes: &Suffixes<X, T>, symbol: &X::Symbol, link: Option<u32>, id: u32, mut from: usize) -> Mismatch {
        let text = &suffixes.text;
        if let Some(link) = link
            && as_integer(symbol).is_some()
        {
            let order = if from == 0 { symbol.cmp(text.symbol(id)) } else { Ordering::Equal };
            if order.is_ne() {
                return Mismatch { lcp: 0, order };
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
        suffixes.compare_by_link(symbol, link, id, from)
    }
}
