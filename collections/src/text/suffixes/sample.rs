//! The occurrences of a context that a prediction looks at.
//!
//! The occurrences of a context are one interval of the list. Only those with a follower predict anything, and inner
//! nodes count them. So an even sample can be picked by rank, however many other suffixes lie between.

use std::iter::successors;
use std::ops::Range;

use dslcp_core::__private::kernel::narrow::span;
use dslcp_core::__private::list::{Gap, Place, Seek};

use super::followers::{InnerColumns, SuffixNode, followed, followed_before};
use super::{Suffixes, Tag, Text};

/// So many occurrences are looked up together, with their cache misses overlapped.
const BATCH: usize = 64;

/// Which suffixes a rank counts.
#[derive(Clone, Copy, PartialEq)]
enum Among {
    All,
    Followed,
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
        let Some((at, matched)) = self.longest_followed(seek, len) else {
            // Every symbol follows the empty context, and starts one suffix.
            return Interval { matched: 0, among: Among::All, ranks: 0..self.len() as u32 };
        };
        let (start, end) = (self.list.first_sharing(at, matched), self.list.after_sharing(at, matched));
        Interval {
            matched: matched as usize,
            among: Among::Followed,
            ranks: self.followed_rank(start)..self.followed_rank(end),
        }
    }

    /// The ids of the symbols that follow at most `limit` of the occurrences, in O(log n) each.
    pub(super) fn sample(&self, Interval { among, ranks, .. }: Interval, limit: usize) -> impl Iterator<Item = u32> {
        let mut ranks = spread(ranks, limit);
        let batches = (0..ranks.len().div_ceil(BATCH)).map(move |_| {
            let mut ids = Vec::from_iter(self.select(among, ranks.by_ref().take(BATCH)).map(|at| self.list.id(at)));
            ids.iter().for_each(|&id| self.text.prefetch(id));
            if among == Among::Followed {
                ids.iter_mut().for_each(|id| *id = self.text.extension(*id).expect("it has a follower"));
                ids.iter().for_each(|&id| self.text.prefetch(id));
            }
            ids
        });
        batches.flatten()
    }

    /// Among the suffixes that have a follower, one that shares the most with the context, and how much, unless that is
    /// 0.
    ///
    /// It is the nearest such suffix on one side of the context, so only two are looked at.
    fn longest_followed(&self, seek: Seek, len: usize) -> Option<(Place, u32)> {
        let (list, at) = (&self.list, seek.ceiling());
        let sides = match seek {
            Seek::Found(_) => [(Some(at), len as u32); 2],
            Seek::Missing(Gap { before, after, .. }) => [(list.previous(at), before), (at.entry(), after)],
        };
        let (rank, total) = (self.followed_rank(at), self.followed_rank(Place::END));
        let nearest = [rank.checked_sub(1), (rank < total).then_some(rank)];
        let candidates = nearest.into_iter().zip(sides).filter_map(|(rank, (neighbour, shared))| {
            let nearest = self.select(Among::Followed, [rank?].into_iter()).next()?;
            Some((nearest, shared.min(list.relate_places(neighbour?, nearest).1.lcp)))
        });
        candidates.max_by_key(|&(_, shared)| shared).filter(|&(_, shared)| shared > 0)
    }

    /// How many suffixes before `at` have a follower.
    fn followed_rank(&self, at: Place) -> u32 {
        let start = at.entry().map(|at| (self.list.node(at), at.slot()));
        let start = start.or_else(|| self.list.root().map(|root| (root, root.len())));
        let path = successors(start, |(node, _)| Some((node.parent()?, node.slot())));
        path.map(|(node, slot)| followed_before(node, slot)).sum()
    }

    /// The places of ascending `ranks`. All go down the tree together, a level at a time.
    fn select(&self, among: Among, ranks: impl Iterator<Item = u32>) -> impl Iterator<Item = Place> {
        let mut picks: Vec<(SuffixNode<'_, T>, u32)> =
            ranks.filter_map(|rank| Some((self.list.root()?, rank))).collect();
        for level in (1..=self.list.height()).rev() {
            for siblings in picks.chunk_by_mut(|a, b| a.0 == b.0) {
                let (node, mut slot, mut passed) = (siblings[0].0, 0, 0);
                let counts = if among == Among::All { node.sizes() } else { &node.inner_columns().followed };
                for (child, rank) in siblings {
                    while *rank - passed >= counts[slot] {
                        (passed, slot) = (passed + counts[slot], slot + 1);
                    }
                    (*child, *rank) = (node.child(slot), *rank - passed);
                    if level == 1 {
                        child.prefetch_leaf_columns();
                    } else {
                        child.prefetch_inner_columns(0..1);
                        child.prefetch_inner_columns(
                            std::mem::offset_of!(InnerColumns, followed)..size_of::<InnerColumns>(),
                        );
                        child.prefetch_children();
                    }
                }
            }
        }
        picks.into_iter().map(move |(bucket, rank)| {
            let slots = if among == Among::All { span(0..bucket.len()) } else { followed(bucket) };
            bucket.place((0..rank).fold(slots, |slots, _| slots & (slots - 1)).trailing_zeros() as usize)
        })
    }
}

/// All of `ranks`, or one from each of `limit` equal parts.
///
/// The same spot of each part would meet a period in the documents. So the spot moves on by an irrational share of the
/// part, which visits all spots evenly along any period.
fn spread(ranks: Range<u32>, limit: usize) -> impl ExactSizeIterator<Item = u32> {
    /// √2 − 1, in units of 2^−32.
    const SHARE: u32 = 0x6A09_E667;
    let (len, count) = (ranks.len() as u64, ranks.len().min(limit));
    (0..count as u32).map(move |part| {
        let [start, end] = [part, part + 1].map(|part| u64::from(part) * len / count as u64);
        ranks.start + (start + ((u64::from((part + 1).wrapping_mul(SHARE)) * (end - start)) >> 32)) as u32
    })
}
