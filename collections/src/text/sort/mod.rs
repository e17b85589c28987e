//! Sorting the suffixes of a whole text, and their lcps.
//!
//! A text is first turned into [`Ranks`], so that no sorter compares the user's symbols. `induce.rs` sorts those in
//! linear time, and `insertion.rs` with a structure of the user's choice.

mod chain;
mod induce;
mod insertion;
#[cfg(feature = "libsais")]
mod libsais;
mod ranks;

use dslcp_core::__private::kernel::prefetch;
pub use ranks::Ranks;

/// How many entries ahead a pass over an array starts loading what they point to.
const AHEAD: usize = 32;

impl Ranks<'_> {
    /// The suffix array, in O(n).
    pub fn sort_suffixes(&self) -> Vec<u32> {
        #[cfg(feature = "libsais")]
        if let Some(positions) = libsais::sort(self) {
            return positions;
        }
        match self {
            Self::Bytes(bytes) => induce::sort(bytes, 256),
            Self::Wide(ranks, alphabet) => induce::sort(ranks, *alphabet),
        }
    }

    /// The suffix array and its lcps.
    pub fn sort_with_lcps(&self) -> (Vec<u32>, Vec<u32>) {
        let positions = self.sort_suffixes();
        let lcps = self.lcps(&positions);
        (positions, lcps)
    }

    /// Each suffix's lcp with the one before it in `positions`, in O(n).
    pub fn lcps(&self, positions: &[u32]) -> Vec<u32> {
        match self {
            Self::Bytes(bytes) => lcps(bytes, positions),
            Self::Wide(ranks, _) => lcps(ranks, positions),
        }
    }
}

/// The Φ algorithm of Kärkkäinen, Manzini and Puglisi: in text order, an lcp falls by at most one.
fn lcps<T: Ord>(text: &[T], positions: &[u32]) -> Vec<u32> {
    // For each position, first the suffix before it in sorted order, and then their lcp. The first suffix has the empty
    // one before it.
    let mut by_position = vec![text.len() as u32; text.len()];
    positions.windows(2).for_each(|pair| by_position[pair[1] as usize] = pair[0]);
    let mut lcp = 0usize;
    for position in 0..text.len() {
        if let Some(&ahead) = by_position.get(position + AHEAD) {
            prefetch(text.as_ptr().wrapping_add(ahead as usize));
        }
        let rest = |start: usize| text.get(start + lcp..).unwrap_or_default();
        lcp += rest(position)
            .iter()
            .zip(rest(by_position[position] as usize))
            .take_while(|(a, b)| a.cmp(b).is_eq())
            .count();
        by_position[position] = lcp as u32;
        lcp = lcp.saturating_sub(1);
    }
    positions.iter().map(|&position| by_position[position as usize]).collect()
}
