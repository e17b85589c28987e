//! The first stage of a sort by digits: splitting the keys into groups, eight digits at a time.
//!
//! ```text
//!   by digits 0 to 7    /etc/hos │ /usr/lib  /usr/lib  /usr/lib │ /var/log
//!   by digits 8 to 15            │ /libc.so  /libc.so │ /libm.so │
//! ```
//!
//! Each pass knows all the keys that it will read, so their cache misses overlap, as those of a merge
//! cannot. But it reads every key of its group, so what is left after a few passes is merged.

use super::Sorted;
use super::merge::{Code, Keys, merge_sort, pack, unpack};
use crate::kernel::prefetch;

/// A group of no more keys than this is merged.
const FEW: usize = 16;

/// No pass reads past this digit, which also bounds the recursion.
const DEEPEST: usize = 96;

pub fn sort_digits(keys: &[&[u8]]) -> Vec<Sorted> {
    let mut codes = Vec::from_iter((0..keys.len() as u32).map(|index| pack(index, 0, 0)));
    sort_group(keys, &mut codes, 0, &mut Vec::new());
    codes.into_iter().map(unpack).collect()
}

/// Sorts the codes of keys that share `depth` digits.
fn sort_group(keys: &[&[u8]], codes: &mut [Code], depth: usize, spare: &mut Vec<Code>) {
    for at in 0..codes.len() {
        let ahead = |distance: usize| codes.get(at + distance).map(|&code| &keys[unpack(code).index as usize]);
        ahead(16).into_iter().for_each(|key| prefetch(key));
        ahead(8).into_iter().for_each(|key| prefetch(key.as_ptr().wrapping_add(depth)));
        codes[at] = keys.code(unpack(codes[at]).index, depth);
    }
    if codes.len() <= FEW || depth >= DEEPEST {
        return merge_sort(keys, codes, spare);
    }
    codes.sort_unstable_by_key(|&code| (code >> 32) as u64);
    for group in codes.chunk_by_mut(|a, b| a >> 32 == b >> 32).filter(|group| group.len() > 1) {
        // If the last of the eight digits is a zero, it may stand for the end of a key.
        if (group[0] >> 32) as u8 == 0 {
            merge_sort(keys, group, spare);
        } else {
            sort_group(keys, group, depth + 8, spare);
            group[0] = pack(unpack(group[0]).index, depth, 0);
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::seeded(64))]

        #[test]
        fn sorts_stably_and_claims_no_more_than_is_shared(
            start in prop_oneof![0..20usize, DEEPEST - 20..DEEPEST + 10],
            ends in vec((0..3usize, vec(0..3u8, 0..4)), 0..600),
        ) {
            let keys = Vec::from_iter(ends.iter().map(|(run, end)| [&vec![1; start + 7 * run][..], end].concat()));
            let sorted = sort_digits(&Vec::from_iter(keys.iter().map(Vec::as_slice)));
            let mut expected = Vec::from_iter(0..keys.len());
            expected.sort_by_key(|&index| &keys[index]);
            assert_eq!(Vec::from_iter(sorted.iter().map(|sorted| sorted.index as usize)), expected);
            for pair in sorted.windows(2) {
                let [a, b] = [0, 1].map(|at| &keys[pair[at].index as usize][..pair[1].shared as usize]);
                assert_eq!(a, b);
            }
        }
    }
}
