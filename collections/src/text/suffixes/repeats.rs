//! The passages that occur more than once, in one pass over the lcps.
//!
//! A suffix shares the most with one of its two neighbours in the list. So the passage of m symbols with which it
//! starts occurs again exactly if one of its two lcps is at least m.

use std::collections::VecDeque;
use std::ops::Range;

use dslcp_core::__private::arena::NONE;
use dslcp_core::__private::kernel::Slots;
use dslcp_core::__private::list::{LcpNode, Tag};

use super::Suffixes;

/// The ids in one mask of [`Suffixes::repeated`].
pub const MASK_LEN: usize = u32::BITS as usize;

#[track_caller]
pub fn check_min_len(min_len: usize) {
    assert!(min_len > 0, "the least length of a repeat must be at least 1");
}

impl<X, T: Tag> Suffixes<X, T> {
    /// The id of each suffix, in order, with its lcp with the one before.
    pub fn sorted(&self) -> impl Iterator<Item = (u32, u32)> {
        self.list.buckets().flat_map(|bucket| {
            std::iter::zip(bucket.ids(), bucket.lcps()).take(bucket.len()).map(|(&id, &lcp)| (id, lcp))
        })
    }

    /// A bit for each id below `id_limit`, which is set if the first `min_len` symbols of its suffix start another too.
    #[track_caller]
    pub fn repeated(&self, min_len: usize, id_limit: usize) -> Vec<u32> {
        check_min_len(min_len);
        let mut masks = vec![0; id_limit.div_ceil(MASK_LEN)];
        self.sorted().fold(0, |previous, (id, lcp)| {
            if lcp as usize >= min_len {
                for id in [previous as usize, id as usize] {
                    masks[id / MASK_LEN] |= 1 << (id % MASK_LEN);
                }
            }
            id
        });
        masks
    }

    /// A suffix and the length of its longest prefix that starts suffixes of `needed` groups, which is at least 2.
    /// `group_of` gives a number below `groups` for each id.
    ///
    /// Those suffixes are neighbours. So a window slides over the list, as short as it can be with that many groups,
    /// and what its suffixes share is the least lcp within it. The window's two ends each walk the list, so only the
    /// candidates for that minimum are stored, and a flag for each suffix: whether it is the newest of its group.
    pub fn longest_shared(&self, needed: usize, groups: usize, group_of: impl Fn(u32) -> u32) -> Option<(u32, usize)> {
        let mut leaving_lcps = self.sorted().map(|(_, lcp)| lcp).skip(1);
        let mut lcps = WindowMinimum(VecDeque::with_capacity(self.list.len()));
        let mut newest_ranks = vec![NONE; groups];
        let mut is_newest = vec![false; self.list.len()];
        let mut start = 0;
        let mut distinct = 0;
        let mut best = (0, 0);
        for (rank, (id, lcp)) in self.sorted().enumerate() {
            // The lcp of the window's first suffix is with one outside it.
            if rank > start {
                lcps.push(lcp);
            }
            let older = std::mem::replace(&mut newest_ranks[group_of(id) as usize], rank as u32) as usize;
            if (start..rank).contains(&older) {
                is_newest[older] = false;
            } else {
                distinct += 1;
            }
            is_newest[rank] = true;
            while distinct >= needed {
                best = best.max((lcps.least(), id));
                lcps.pop(leaving_lcps.next().expect("the window has several groups"));
                distinct -= usize::from(is_newest[start]);
                start += 1;
            }
        }
        (best.0 > 0).then_some((best.1, best.0 as usize))
    }
}

/// The least of the values in a sliding window. It keeps those that no later value is less than, so they ascend.
struct WindowMinimum(VecDeque<u32>);

impl WindowMinimum {
    fn least(&self) -> u32 {
        self.0[0]
    }

    fn push(&mut self, value: u32) {
        while self.0.back().is_some_and(|&earlier| earlier > value) {
            self.0.pop_back();
        }
        self.0.push_back(value);
    }

    /// Takes out the oldest value, which is `value`.
    fn pop(&mut self, value: u32) {
        if self.least() == value {
            self.0.pop_front();
        }
    }
}

/// The ranges of one text that repeats of `min_len` symbols cover. `masks` has a bit for the last symbol of each, by
/// position.
pub fn covered(masks: impl Iterator<Item = u32> + Clone, min_len: usize) -> impl Iterator<Item = Range<usize>> + Clone {
    let ends =
        masks.enumerate().flat_map(|(index, mask)| Slots(mask.into()).map(move |bit| index * MASK_LEN + bit + 1));
    let mut ends = ends.peekable();
    std::iter::from_fn(move || {
        let first = ends.next()?;
        let mut end = first;
        while let Some(next) = ends.next_if(|&next| next - end <= min_len) {
            end = next;
        }
        Some(first.saturating_sub(min_len)..end)
    })
}
