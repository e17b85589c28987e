//! The occurrences of a context that a prediction looks at.
//!
//! The occurrences of a context are one interval of the list. Only those with a follower predict anything, and inner
//! nodes count the others. So an even sample can be picked by rank, however many other suffixes lie between.

use std::iter::successors;
use std::ops::Range;

use dslcp_core::__private::kernel::{Lanes, Slots, prefetch, prefetch_all};
use dslcp_core::__private::list::{Gap, LcpNode, Seek, Tag};

use super::followers::{Suffix, SuffixNode};
use super::{Suffixes, Text};

/// So many occurrences are looked up together, with their cache misses overlapped.
const BATCH: usize = 64;

/// Which suffixes a rank counts.
#[derive(Clone, Copy, PartialEq)]
enum Among {
    All,
    /// Those that have a follower. The open suffix would have this rank.
    Followed {
        open: u32,
    },
}

/// The occurrences of the longest suffix of a context that some symbol has followed.
pub struct Interval {
    /// The length of that suffix.
    pub matched: usize,
    among: Among,
    ranks: Range<u32>,
}

impl<X: Text, T: Tag> Suffixes<X, T> {
    /// The occurrences of a context of `len` symbols, from the outcome of its search. Takes O(log n).
    pub fn interval(&self, seek: Seek, len: usize) -> Interval {
        let open = self.list.entry(self.open.at).map_or(u32::MAX, |open| self.rank_without_ends(Some(open)));
        let Some((suffix, matched)) = self.longest_followed(seek, len as u32, open) else {
            // Every symbol follows the empty context, and starts one suffix.
            return Interval { matched: 0, among: Among::All, ranks: 0..self.len() as u32 };
        };
        let [start, end] = self.list.run_around(suffix, matched).map(|next| self.followed_rank(next, open));
        Interval { matched: matched as usize, among: Among::Followed { open }, ranks: start..end }
    }

    /// The ids of the symbols that follow at most `limit` of the occurrences, in O(log n) each.
    pub(super) fn sample(&self, Interval { among, ranks, .. }: Interval, limit: usize) -> impl Iterator<Item = u32> {
        let mut ranks = spread(ranks, limit);
        let batches = (0..ranks.len().div_ceil(BATCH)).map(move |_| {
            let mut ids = Vec::from_iter(self.select(among, ranks.by_ref().take(BATCH)).map(|suffix| suffix.id()));
            ids.iter().for_each(|&id| self.text.prefetch(id));
            if among != Among::All {
                ids.iter_mut().for_each(|id| *id = self.text.extension(*id).expect("it has a follower"));
                ids.iter().for_each(|&id| self.text.prefetch(id));
            }
            ids
        });
        batches.flatten()
    }

    /// Among the suffixes that have a follower, one that shares the most with the context, and how much, unless that is 0.
    ///
    /// It is the nearest such suffix on one side of the context, so only two are looked at.
    fn longest_followed(&self, seek: Seek, len: u32, open: u32) -> Option<(Suffix<'_, T>, u32)> {
        let list = &self.list;
        let (Seek::Found(at) | Seek::Missing(Gap { at, .. })) = seek;
        let next = list.entry(at);
        let sides = match seek {
            Seek::Found(_) if len > 0 && next?.value().is_some() => return Some((next?, len)),
            Seek::Found(_) => [(next, len); 2],
            Seek::Missing(Gap { shared, .. }) => [(list.before(next), shared.before), (next, shared.after)],
        };
        let rank = self.followed_rank(next, open);
        let nearest = [rank.checked_sub(1), (rank < self.followed_rank(None, open)).then_some(rank)];
        let candidates = nearest.into_iter().zip(sides).filter_map(|(rank, (neighbour, shared))| {
            let neighbour = neighbour?;
            if neighbour.value().is_some() {
                return Some((neighbour, shared));
            }
            let nearest = self.select(Among::Followed { open }, [rank?].into_iter()).next()?;
            Some((nearest, shared.min(list.relate_entries(list.vectors(), neighbour, nearest).shared.lcp)))
        });
        candidates.max_by_key(|&(_, shared)| shared).filter(|&(_, shared)| shared > 0)
    }

    /// How many suffixes before `next` have a follower.
    fn followed_rank(&self, next: Option<Suffix<'_, T>>, open: u32) -> u32 {
        let rank = self.rank_without_ends(next);
        rank - u32::from(open < rank)
    }

    /// How many suffixes before `next` are no ends.
    fn rank_without_ends(&self, next: Option<Suffix<'_, T>>) -> u32 {
        let Some(next) = next else { return self.len() as u32 - self.ends };
        let vectors = self.list.vectors();
        let path =
            successors(Some((next.leaf.ready_to_climb(), next.slot)), |(node, _)| Some((node.parent()?, node.slot())));
        let count_before = |(node, slot): (SuffixNode<'_, T>, usize)| match node.level() {
            0 => (Slots::before(slot) & !self.ends_in(node)).0.count_ones(),
            _ if self.ends == 0 => vectors.total(node.sizes(), slot),
            _ => vectors.total(node.sizes(), slot) - vectors.total(&node.inner_columns().ends, slot),
        };
        path.map(count_before).sum()
    }

    /// The suffixes of ascending `ranks`. All go down the tree together, a level at a time.
    fn select(&self, among: Among, ranks: impl Iterator<Item = u32>) -> impl Iterator<Item = Suffix<'_, T>> {
        let with_open = |rank: u32| rank + u32::from(matches!(among, Among::Followed { open } if open <= rank));
        let skips_ends = among != Among::All && self.ends > 0;
        let root = || self.list.root().expect("a rank is that of a suffix");
        let mut picks = Vec::from_iter(ranks.map(|rank| Pick { node: root(), slot: 0, rank: with_open(rank) }));
        while picks.first().is_some_and(|pick| pick.node.level() > 0) {
            picks.chunk_by_mut(|a, b| a.node == b.node).for_each(|picks| find_slots(skips_ends, picks));
            enter_children(skips_ends, &mut picks);
        }
        picks.into_iter().map(move |Pick { node: bucket, rank, .. }| {
            let ends = if skips_ends { self.ends_in(bucket) } else { Slots::NONE };
            // Each end up to the slot moves it on by one.
            bucket.entry(ends.fold(rank as usize, |slot, end| slot + usize::from(end <= slot)))
        })
    }
}

/// A rank on its way down. Each step starts loading what the next reads.
struct Pick<'a, T: Tag> {
    node: SuffixNode<'a, T>,
    slot: u32,
    /// The rank within the node, or within the child at `slot` once that is found.
    rank: u32,
}

/// Finds the slots that hold `picks` of one inner node, whose ranks ascend.
fn find_slots<T: Tag>(skips_ends: bool, picks: &mut [Pick<'_, T>]) {
    /// The way to the first pick is long, and is taken so many slots at a time.
    const STRIDE: usize = 8;
    let node = picks[0].node;
    let sizes = node.sizes();
    let ends = if skips_ends { &node.inner_columns().ends } else { &[0; _] };
    let mut slot = 0;
    let mut passed = 0;
    for (sizes, ends) in std::iter::zip(sizes[..node.len()].as_chunks::<STRIDE>().0, ends.as_chunks::<STRIDE>().0) {
        let count: u32 = std::iter::zip(sizes, ends).map(|(size, ends)| size - ends).sum();
        if picks[0].rank - passed < count {
            break;
        }
        passed += count;
        slot += STRIDE;
    }
    for pick in picks {
        while pick.rank - passed >= sizes[slot] - ends[slot] {
            passed += sizes[slot] - ends[slot];
            slot += 1;
        }
        pick.slot = slot as u32;
        pick.rank -= passed;
        node.prefetch_member(slot);
    }
}

fn enter_children<T: Tag>(skips_ends: bool, picks: &mut [Pick<'_, T>]) {
    let mut previous = None;
    for Pick { node, slot, rank } in picks {
        *node = node.child(*slot as usize);
        if node.level() == 0 {
            node.prefetch_member(*rank as usize);
            if skips_ends {
                prefetch(&node.bucket_columns().followed);
            }
        } else if previous.replace(node.number()) != Some(node.number()) {
            node.prefetch_sizes();
            if skips_ends {
                prefetch_all(&node.inner_columns().ends);
            }
        }
    }
}

/// All of `ranks`, or one from each of `limit` equal parts.
///
/// The same spot of each part would meet a period in the documents. So the spot moves on by an irrational share of the
/// part, which visits all spots evenly along any period.
fn spread(ranks: Range<u32>, limit: usize) -> impl ExactSizeIterator<Item = u32> {
    /// √2 − 1, in units of 2^−32.
    const SHARE: u32 = 0x6A09_E667;
    let len = ranks.len() as u64;
    let count = ranks.len().min(limit);
    (0..count as u32).map(move |part| {
        let [start, end] = [part, part + 1].map(|part| u64::from(part) * len / count as u64);
        ranks.start + (start + ((u64::from((part + 1).wrapping_mul(SHARE)) * (end - start)) >> 32)) as u32
    })
}
