//! Loading the buckets of the coming pushes, which only wait for memory otherwise. Nothing here changes an answer.
//!
//! In a long match, the coming pushes end beside the next ids of the match.
//!
//! Elsewhere each push needs the place of the one before. But that place depends mostly on the last dozen symbols. So if
//! the coming symbols are known, a *scout* can start anywhere in the list, a little before its stretch of them, and walk as
//! the pushes will. Several scouts take turns, and each one's bucket loads while the others step.

use std::hint::select_unpredictable;
use std::panic::{self, AssertUnwindSafe};

use dslcp_core::__private::kernel::{Lanes, Slots, WIDTH, prefetch};
use dslcp_core::__private::list::{Columns, LcpNode, Tag};
use dslcp_core::specialised;

use super::followers::{SuffixList, SuffixNode};
use super::shortcut::{Neighbour, Side};
use super::{Suffixes, Text};
use crate::text::symbol::{as_bytes, fingerprints_are_exact};

/// A match of this many symbols is expected to go on.
pub const LONG_MATCH: u32 = 16;

/// The buckets of this many ids of a long match are loaded ahead.
const AHEAD: u32 = 8;

const SCOUTS: usize = 8;

/// The symbols for each scout, and how many more it reads first to find its way.
const STRETCH: usize = 64;
const RUN_UP: usize = 14;

/// The symbols that one party of scouts covers.
const BLOCK: usize = SCOUTS * STRETCH;

/// A list with fewer suffixes is in the cache anyway.
const CACHED: usize = 100_000;

/// How far the present match has been loaded.
#[derive(Clone)]
pub struct Lookahead {
    /// The last id whose bucket has been asked for.
    loaded: u32,
    /// The buckets of the last ids, each at the remainder of its id.
    buckets: [u32; AHEAD as usize],
    /// How many pushes since the last block found their bucket loaded in that way.
    foreseen: u32,
}

impl Lookahead {
    pub const fn new() -> Self {
        Self { loaded: 0, buckets: [0; _], foreseen: 0 }
    }

    /// Takes note of the neighbour of a push. In a long match it asks for up to two more buckets, until it is `AHEAD`.
    #[inline(always)]
    pub fn follow<T: Tag>(&mut self, list: &SuffixList<T>, Neighbour { id, lcp, .. }: Neighbour) {
        if lcp < LONG_MATCH {
            return;
        }
        let goes_on = self.loaded.wrapping_sub(id) <= AHEAD;
        self.foreseen = self.foreseen.wrapping_add(goes_on.into());
        self.loaded = select_unpredictable(goes_on, self.loaded, id);
        self.load_next(list);
        if self.loaded.wrapping_sub(id) < AHEAD {
            self.load_next(list);
        }
        // The hook that leads there has had a few pushes to arrive.
        list.prefetch_ledger(self.buckets[id.wrapping_add(2) as usize % self.buckets.len()]);
    }

    #[inline(always)]
    fn load_next<T: Tag>(&mut self, list: &SuffixList<T>) {
        self.loaded = self.loaded.wrapping_add(1);
        let bucket = list.home(self.loaded);
        self.buckets[self.loaded as usize % self.buckets.len()] = bucket;
        list.prefetch_bucket(bucket);
        list.prefetch_hook(bucket);
    }
}

/// What a scout has asked for, and will use in its next turn.
#[derive(Clone, Copy)]
enum Awaited {
    /// The bucket that probably holds this neighbour.
    Neighbour(u32),
    /// The parent of its bucket, in which the symbol follows nothing.
    Parent,
    /// The nearest bucket in which it does.
    Sibling,
}

#[derive(Clone, Copy)]
struct Scout<'a> {
    symbols: &'a [u8],
    bucket: u32,
    awaited: Awaited,
    /// Where the neighbour or the sibling is.
    side: Side,
}

/// Pushes each of `symbols` to `index`. If they are many bytes, it takes them a block at a time, which it first shows to
/// `send_scouts`. It takes no more than one past the `room`, and pushes those that it has taken even if the iterator panics.
#[inline]
pub fn push_all<I, S>(
    index: &mut I,
    mut symbols: impl Iterator<Item = S>,
    mut room: usize,
    send_scouts: impl Fn(&mut I, &[S]),
    push: impl Fn(&mut I, S),
) {
    if !fingerprints_are_exact::<S>() || symbols.size_hint().1.is_some_and(|most| most < BLOCK) {
        return symbols.for_each(|symbol| push(index, symbol));
    }
    let mut block = Vec::with_capacity(BLOCK);
    loop {
        let wanted = BLOCK.min(room.saturating_add(1));
        let fill = || symbols.by_ref().take(wanted).for_each(|symbol| block.push(symbol));
        let outcome = panic::catch_unwind(AssertUnwindSafe(fill));
        let taken = block.len();
        send_scouts(index, &block);
        block.drain(..).for_each(|symbol| push(index, symbol));
        outcome.unwrap_or_else(|payload| panic::resume_unwind(payload));
        if taken < wanted {
            return;
        }
        room -= taken;
    }
}

impl<X: Text, T: Tag> Suffixes<X, T> {
    /// Starts loading the buckets that the pushes of a `block` of bytes will visit, in O(log n) for each.
    pub fn send_scouts(&mut self, block: &[X::Symbol]) {
        // Where matches are long, the pushes see far enough ahead by themselves.
        let are_needed = (std::mem::take(&mut self.lookahead.foreseen) as usize) < BLOCK * 5 / 8;
        let Some(block) = as_bytes(block).filter(|block| are_needed && block.len() == BLOCK && self.len() > CACHED)
        else {
            return;
        };
        let mut scouts: [Scout<'_>; SCOUTS] = std::array::from_fn(|turn| Scout {
            symbols: &block[(turn * STRETCH).saturating_sub(RUN_UP)..(turn + 1) * STRETCH],
            bucket: self.list.home(0),
            awaited: Awaited::Sibling,
            side: Side::After,
        });
        if let Some(open) = self.list.entry(self.open.at) {
            scouts[0].bucket = open.leaf.number();
            scouts[0].awaited = Awaited::Neighbour(self.open.id);
        }
        let suffixes = &*self;
        specialised!(suffixes.list.vectors(), lanes => while scouts.iter().any(|scout| !scout.symbols.is_empty()) {
            for scout in &mut scouts {
                if let Some(&symbol) = scout.symbols.first()
                    && suffixes.take_turn(lanes, scout, symbol).is_none()
                {
                    scout.symbols = &[];
                }
            }
        });
    }

    /// A symbol takes a scout four turns at most. It fails if the scout has lost its way.
    #[inline(always)]
    fn take_turn(&self, lanes: impl Lanes, scout: &mut Scout<'_>, symbol: u8) -> Option<()> {
        let list = &self.list;
        let bucket = list.bucket(scout.bucket)?;
        let gap = match scout.awaited {
            Awaited::Neighbour(id) => match bucket.find(lanes, id) {
                Some(neighbour) => neighbour.slot + usize::from(scout.side == Side::Before),
                None => {
                    scout.bucket = Some(list.home(id)).filter(|&home| home != scout.bucket)?;
                    list.prefetch_bucket(scout.bucket);
                    return Some(());
                }
            },
            Awaited::Parent => return self.find_sibling(scout, bucket, symbol),
            Awaited::Sibling => select_unpredictable(scout.side == Side::After, 0, WIDTH),
        };
        let leads = bucket.bucket_columns().leads(lanes, symbol);
        if leads.is_empty() {
            let parent = bucket.parent()?;
            prefetch(parent.inner_columns().mask(symbol));
            parent.prefetch_common();
            scout.awaited = Awaited::Parent;
            return Some(());
        }
        let earlier = leads & Slots::before(gap);
        let later = leads & !earlier;
        let [before, after] = [earlier.highest_or_zero(), later.lowest_or(WIDTH)];
        let is_after = earlier.is_empty() | !later.is_empty() & (after + before < 2 * gap);
        let id = self.text.extension(bucket.ids().get(select_unpredictable(is_after, after, before)))?;
        *scout = Scout {
            symbols: &scout.symbols[1..],
            bucket: bucket.bucket_columns().hint(symbol),
            awaited: Awaited::Neighbour(id),
            side: select_unpredictable(is_after, Side::After, Side::Before),
        };
        list.prefetch_home(id);
        if list.bucket(scout.bucket).is_none() {
            scout.bucket = list.home(id);
        }
        list.prefetch_bucket(scout.bucket);
        list.prefetch_hook(scout.bucket);
        Some(())
    }

    /// Sends a scout to the nearest bucket in which `symbol` follows a suffix.
    #[inline(always)]
    fn find_sibling(&self, scout: &mut Scout<'_>, bucket: SuffixNode<'_, T>, symbol: u8) -> Option<()> {
        let mut node = bucket;
        let mut leads = loop {
            let slot = node.slot();
            node = node.parent()?;
            let others = *node.inner_columns().mask(symbol) & !Slots::one(slot);
            if !others.is_empty() {
                scout.side = Side::towards(others, slot);
                break others & scout.side.of(slot);
            }
        };
        loop {
            node = node.child(scout.side.nearest(leads)?);
            if node.level() == 0 {
                break;
            }
            node.prefetch_common();
            leads = *node.inner_columns().mask(symbol);
        }
        node.prefetch_bucket();
        scout.bucket = node.number();
        scout.awaited = Awaited::Sibling;
        Some(())
    }
}
