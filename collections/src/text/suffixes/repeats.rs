//! The passages that occur more than once, in one pass over the lcps.
//!
//! A suffix shares the most with one of its two neighbours in the list. So the passage of m symbols with which it
//! starts occurs again exactly if one of its two lcps is at least m.

use std::collections::VecDeque;
use std::ops::Range;

use dslcp_core::__private::kernel::each_slot;

use super::{Suffixes, Tag};

/// The ids in one mask of [`Suffixes::repeated`].
pub const MASK_LEN: usize = u32::BITS as usize;

impl<X, T: Tag> Suffixes<X, T> {
    /// The id of each suffix, in order, with its lcp with the one before.
    pub fn sorted(&self) -> impl Iterator<Item = (u32, u32)> {
        self.list.buckets().flat_map(|bucket| {
            if let Some(next) = bucket.next() {
                next.prefetch_header();
                next.prefetch_leaf_columns();
            }
            std::iter::zip(bucket.ids(), bucket.lcps()).take(bucket.len()).map(|(&id, &lcp)| (id, lcp))
        })
    }

    /// A bit for each id below `id_limit`, which is set if the first `min_len` symbols of its suffix start another too.
    #[track_caller]
    pub fn repeated(&self, min_len: usize, id_limit: usize) -> Vec<u32> {
        assert!(min_len > 0, "the least length of a repeat must be at least 1");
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
    /// and what its suffixes share is the least lcp within it.
    pub fn longest_shared(&self, needed: usize, groups: usize, group_of: impl Fn(u32) -> u32) -> Option<(u32, usize)> {
        let (mut window, mut counts, mut distinct) = (VecDeque::new(), vec![0u32; groups], 0);
        // The ranks and lcps of the window's suffixes whose lcp is less than all later ones. The first is the least.
        let (mut minima, mut best) = (VecDeque::<(usize, u32)>::new(), (0, 0));
        for (rank, (id, lcp)) in self.sorted().enumerate() {
            let group = group_of(id) as usize;
            window.push_back(group as u32);
            distinct += usize::from(counts[group] == 0);
            counts[group] += 1;
            while minima.back().is_some_and(|&(_, earlier)| earlier >= lcp) {
                minima.pop_back();
            }
            minima.push_back((rank, lcp));
            while distinct >= needed {
                // The lcp of the window's first suffix is with one outside it.
                while minima[0].0 + window.len() <= rank + 1 {
                    minima.pop_front();
                }
                best = best.max((minima[0].1, id));
                let count = &mut counts[window.pop_front().expect("it has several groups") as usize];
                *count -= 1;
                distinct -= usize::from(*count == 0);
            }
        }
        (best.0 > 0).then_some((best.1, best.0 as usize))
    }
}

/// The ranges of one text that repeats of `min_len` symbols cover. `masks` has a bit for the last symbol of each, by
/// position.
pub fn covered(masks: impl Iterator<Item = u32> + Clone, min_len: usize) -> impl Iterator<Item = Range<usize>> + Clone {
    let ends = masks.enumerate().flat_map(|(index, mask)| each_slot(mask).map(move |bit| index * MASK_LEN + bit + 1));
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
