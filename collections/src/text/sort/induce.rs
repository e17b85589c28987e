//! Induced sorting: SA-IS, by Nong, Zhang and Chan.
//!
//! A suffix is of *type L* if it is larger than the next one, and of *type S* if it is smaller. An *LMS position*
//! starts a suffix of type S that follows one of type L.
//!
//! ```text
//!   text            b  a  n  a  n  a
//!   type            L  S  L  S  L  L
//!   LMS position       1     3
//! ```
//!
//! Suffixes with the same first symbol share a *bin* of the array, where those of type L come first. Given the LMS
//! suffixes in order, one pass to the right places all of type L: on meeting a suffix, it puts the suffix that is one
//! symbol longer at the front of its bin. One pass to the left then places all of type S.
//!
//! The same two passes, from the LMS positions in any order, sort the *LMS substrings*, which run from each such
//! position to the next. Their ranks make a text that is at most half as long, and whose suffixes sort as the LMS
//! suffixes do.
//!
//! No bit of a position is a flag, so a text may have 2^32 − 2 symbols.

use dslcp_core::__private::kernel::prefetch;

use super::AHEAD;

/// The suffix array of a text whose symbols are less than `alphabet`.
pub fn sort<T: Copy + Ord + Into<u32>>(text: &[T], alphabet: usize) -> Vec<u32> {
    let mut array = vec![0; text.len()];
    sort_into(text, alphabet, &mut array);
    array
}

/// `array` is zeroed, and as long as the text. Each call is on half as much, so the depth is at most 32.
fn sort_into<T: Copy + Ord + Into<u32>>(text: &[T], alphabet: usize, array: &mut [u32]) {
    if text.len() < 2 {
        return;
    }
    let bins = Bins::of(text, alphabet);
    let lms_positions = lms_positions(text);
    let mut sorted = vec![0; lms_positions.len() + 1];
    bins.induce::<true>(&lms_positions, array, &mut sorted);
    sorted.remove(0);
    let distinct = rank_substrings(text, &lms_positions, &sorted, array);
    if distinct < lms_positions.len() {
        let ranks = Vec::from_iter(lms_positions.iter().map(|&position| array[position as usize / 2]));
        let order = &mut array[..ranks.len()];
        order.fill(0);
        sort_into(&ranks, distinct, order);
        sorted.iter_mut().zip(order).for_each(|(position, index)| *position = lms_positions[*index as usize]);
    }
    array.fill(0);
    bins.induce::<false>(&sorted, array, &mut []);
}

/// The LMS positions, in ascending order.
fn lms_positions<T: Copy + Ord>(text: &[T]) -> Vec<u32> {
    let (mut lms_positions, mut count, mut is_s) = (vec![0; text.len() / 2 + 1], 0, false);
    for (before, pair) in text.windows(2).enumerate().rev() {
        let before_is_s = (pair[0] < pair[1]) | (pair[0] == pair[1]) & is_s;
        lms_positions[count] = before as u32 + 1;
        count += usize::from(is_s & !before_is_s);
        is_s = before_is_s;
    }
    lms_positions.truncate(count);
    lms_positions.reverse();
    lms_positions
}

/// Puts the rank of each LMS substring in `array`, at half its position, and returns how many distinct ones there are.
/// No two LMS positions are adjacent, so their halves differ.
fn rank_substrings<T: Eq>(text: &[T], lms_positions: &[u32], sorted: &[u32], array: &mut [u32]) -> usize {
    // The lengths of the substrings go into those slots first. The last substring runs to the end of the text, and so
    // equals no other.
    lms_positions.windows(2).for_each(|pair| array[pair[0] as usize / 2] = pair[1] - pair[0] + 1);
    lms_positions.last().into_iter().for_each(|&last| array[last as usize / 2] = 0);
    let mut previous = &text[..0];
    let mut distinct = 0;
    for (index, &position) in sorted.iter().enumerate() {
        if let Some(&ahead) = sorted.get(index + AHEAD) {
            prefetch(array.as_ptr().wrapping_add(ahead as usize / 2));
            prefetch(text.as_ptr().wrapping_add(ahead as usize));
        }
        let substring = &text[position as usize..][..array[position as usize / 2] as usize];
        distinct +=
            usize::from(substring.is_empty() || substring.len() != previous.len() || !substring.iter().eq(previous));
        array[position as usize / 2] = distinct as u32 - 1;
        previous = substring;
    }
    distinct
}

struct Bins<'a, T> {
    text: &'a [T],
    /// Where each symbol's bin starts, and then where the last ends.
    edges: Vec<u32>,
}

#[inline(always)]
fn bin<T: Into<u32>>(symbol: T) -> usize {
    symbol.into() as usize
}

impl<'a, T: Copy + Ord + Into<u32>> Bins<'a, T> {
    fn of(text: &'a [T], alphabet: usize) -> Self {
        let mut edges = vec![0; alphabet + 1];
        text.iter().for_each(|&symbol| edges[bin(symbol) + 1] += 1);
        (1..edges.len()).for_each(|index| edges[index] += edges[index - 1]);
        Self { text, edges }
    }

    /// Fills a zeroed `array` by the two passes, starting from `lms_positions`. If it is to `COLLECT` those, it also
    /// puts them into `sorted`, from index 1 on, in the order of their substrings.
    fn induce<const COLLECT: bool>(&self, lms_positions: &[u32], array: &mut [u32], sorted: &mut [u32]) {
        let text = self.text;
        let len = self.text.len();
        let array = &mut array[..len];
        let mut next = self.edges[1..].to_vec();
        for &position in lms_positions.iter().rev() {
            let end = &mut next[bin(text[position as usize])];
            *end -= 1;
            array[*end as usize] = position;
        }

        // An empty slot holds 0, which is also the position of the whole text. Neither has a longer suffix to place.
        // The last suffix is always of type L.
        next.copy_from_slice(&self.edges[..self.edges.len() - 1]);
        array[next[bin(text[len - 1])] as usize] = len as u32 - 1;
        next[bin(text[len - 1])] += 1;
        for index in 0..len {
            self.prefetch(array, [index + AHEAD / 2, index + AHEAD], &next);
            let suffix = array[index];
            let before = array[index].saturating_sub(1);
            let symbol = text[before as usize];
            let own = text[suffix as usize];
            if (suffix > 0) & (symbol >= own) {
                array[next[bin(symbol)] as usize] = before;
                next[bin(symbol)] += 1;
            }
        }

        next.copy_from_slice(&self.edges[1..]);
        let mut uncollected = lms_positions.len();
        for index in (0..len).rev() {
            self.prefetch(array, [index.wrapping_sub(AHEAD / 2), index.wrapping_sub(AHEAD)], &next);
            let suffix = array[index];
            let before = array[index].saturating_sub(1);
            let symbol = text[before as usize];
            let own = text[suffix as usize];
            // This pass has placed exactly the suffixes of type S.
            let own_is_s = index >= next[bin(own)] as usize;
            if (suffix > 0) & ((symbol < own) | (symbol == own) & own_is_s) {
                next[bin(symbol)] -= 1;
                array[next[bin(symbol)] as usize] = before;
            }
            if COLLECT {
                sorted[uncollected] = suffix;
                uncollected -= usize::from(own_is_s & (symbol > own));
            }
        }
    }

    /// Starts loading the symbol before the suffix at the index `far`. In a large alphabet it also loads the bin that
    /// the suffix at `near` will need.
    #[inline(always)]
    fn prefetch(&self, array: &[u32], [near, far]: [usize; 2], next: &[u32]) {
        let before = |index: usize| array.get(index).map_or(0, |&suffix| suffix as usize).wrapping_sub(1);
        prefetch(self.text.as_ptr().wrapping_add(before(far)));
        if size_of::<T>() > 1
            && let Some(&symbol) = self.text.get(before(near))
        {
            prefetch(next.as_ptr().wrapping_add(bin(symbol)));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sorts_every_short_text_and_some_that_recurse_deeply() {
        let check = |text: &[u32]| {
            let mut expected = Vec::from_iter(0..text.len() as u32);
            expected.sort_by_key(|&position| &text[position as usize..]);
            assert_eq!(sort(text, 3), expected, "{text:?}");
        };
        for len in 0..10 {
            (0..3u32.pow(len)).for_each(|code| check(&Vec::from_iter((0..len).map(|at| code / 3u32.pow(at) % 3))));
        }
        check(&Vec::from_iter((0..5000u32).map(|index| index.count_ones() % 2)));
        check(&(0..17).fold((vec![0], vec![0, 1]), |(a, b), _| (b.clone(), [b, a].concat())).1);
    }
}
