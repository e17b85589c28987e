//! Sorting the suffixes of a whole text, and their lcps.

use std::borrow::Cow;
use std::collections::BTreeMap;

use super::symbol::as_bytes;

/// A text whose symbols are replaced by small integers in the same order.
pub enum Ranks<'a> {
    Bytes(Cow<'a, [u8]>),
    /// With the size of the alphabet.
    Wide(Vec<u32>, usize),
}

impl<'a> Ranks<'a> {
    /// Takes O(1) for bytes, and otherwise O(n log σ) comparisons.
    pub fn of<S: Ord>(text: &'a [S]) -> Self {
        if let Some(bytes) = as_bytes(text) {
            return Self::Bytes(bytes.into());
        }
        // Symbols are numbered as they are met, so that none is looked up twice: an inconsistent
        // `Ord` might not find it again.
        let mut numbers = BTreeMap::new();
        let mut number = |symbol: &'a S| {
            let next = numbers.len() as u32;
            *numbers.entry(symbol).or_insert(next)
        };
        let numbered: Vec<u32> = text.iter().map(&mut number).collect();
        let mut ranks = vec![0; numbers.len()];
        (0..).zip(numbers.into_values()).for_each(|(rank, number)| ranks[number as usize] = rank);
        let ranked = numbered.into_iter().map(|number| ranks[number as usize]);
        match ranks.len() {
            ..=256 => Self::Bytes(ranked.map(|rank| rank as u8).collect()),
            alphabet => Self::Wide(ranked.collect(), alphabet),
        }
    }

    /// The positions of the symbols in a stable sort.
    pub fn stable_order(&self) -> Vec<u32> {
        fn of<T: Copy + Into<u32>>(ranks: &[T], alphabet: usize) -> Vec<u32> {
            let mut next = vec![0u32; alphabet];
            ranks.iter().for_each(|&rank| next[rank.into() as usize] += 1);
            next.iter_mut().fold(0, |start, count| start + std::mem::replace(count, start));
            let mut order = vec![0; ranks.len()];
            for (position, &rank) in (0..).zip(ranks) {
                order[next[rank.into() as usize] as usize] = position;
                next[rank.into() as usize] += 1;
            }
            order
        }
        match self {
            Self::Bytes(bytes) => of(bytes, 256),
            Self::Wide(ranks, alphabet) => of(ranks, *alphabet),
        }
    }

    /// The suffix array, in O(n).
    #[cfg(feature = "libsais")]
    pub fn sort_suffixes(&self) -> Vec<u32> {
        let len = match self {
            Self::Bytes(bytes) => bytes.len(),
            Self::Wide(ranks, _) => ranks.len(),
        };
        if i32::try_from(len).is_ok() { self.sort_narrow(len) } else { self.sort_wide(len) }
    }

    /// The suffix array, in O(n log n).
    #[cfg(not(feature = "libsais"))]
    pub fn sort_suffixes(&self) -> Vec<u32> {
        match self {
            Self::Bytes(bytes) => super::bis::sort_by_insertion::<_, crate::Native>(bytes),
            Self::Wide(ranks, _) => super::bis::sort_by_insertion::<_, crate::Native>(ranks),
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

#[cfg(feature = "libsais")]
impl Ranks<'_> {
    /// The symbols as integers of the width that libsais is to work in, and the size of their alphabet.
    fn widened<I: From<u8> + TryFrom<usize, Error: std::fmt::Debug>>(&self) -> (Vec<I>, I) {
        let widen = |number: usize| I::try_from(number).expect("a rank is less than the length");
        match self {
            Self::Bytes(bytes) => (bytes.iter().map(|&byte| byte.into()).collect(), widen(256)),
            Self::Wide(ranks, alphabet) => (ranks.iter().map(|&rank| widen(rank as usize)).collect(), widen(*alphabet)),
        }
    }

    fn sort_narrow(&self, len: usize) -> Vec<u32> {
        let mut positions = vec![0; len];
        let status = match self {
            Self::Bytes(bytes) if !zigzags(bytes) => libsais_rs::libsais(bytes, &mut positions, 0, None),
            _ => {
                let (mut ranks, alphabet) = self.widened();
                libsais_rs::libsais_int(&mut ranks, &mut positions, alphabet, 0)
            }
        };
        assert_eq!(status, 0, "libsais ran out of memory");
        positions.into_iter().map(i32::cast_unsigned).collect()
    }

    /// Bytes go to the integer sorter too. The 64-bit byte sorter overlaps two mutable slices, and
    /// hands any text that a test can afford to the 32-bit one.
    fn sort_wide(&self, len: usize) -> Vec<u32> {
        let (mut positions, (mut ranks, alphabet)) = (vec![0; len], self.widened());
        let status = libsais_rs::libsais64::libsais64_long(&mut ranks, &mut positions, alphabet, 0);
        assert_eq!(status, 0, "libsais ran out of memory");
        positions.into_iter().map(|position| position as u32).collect()
    }
}

/// Whether every other byte may be a local minimum. On such a text the byte sorter of `libsais-rs`
/// 0.2.4 overwrites its own results, so it goes to the integer sorter.
#[cfg(feature = "libsais")]
fn zigzags(bytes: &[u8]) -> bool {
    bytes.len() % 2 == 1 && bytes.as_chunks().0.iter().all(|[high, low]| high > low)
}

/// The Φ algorithm of Kärkkäinen, Manzini and Puglisi: in text order, an lcp falls by at most one.
fn lcps<T: Eq>(text: &[T], positions: &[u32]) -> Vec<u32> {
    // Each suffix's predecessor, which its lcp then overwrites. That of the first is the empty suffix.
    let mut by_position = vec![text.len() as u32; text.len()];
    positions.windows(2).for_each(|pair| by_position[pair[1] as usize] = pair[0]);
    let mut lcp = 0usize;
    for (position, slot) in by_position.iter_mut().enumerate() {
        let rest = |start: usize| text.get(start + lcp..).unwrap_or_default();
        lcp += rest(position).iter().zip(rest(*slot as usize)).take_while(|(a, b)| a == b).count();
        *slot = lcp as u32;
        lcp = lcp.saturating_sub(1);
    }
    positions.iter().map(|&position| by_position[position as usize]).collect()
}

#[cfg(all(test, feature = "libsais"))]
mod tests {
    use super::*;

    #[test]
    fn the_sorter_for_texts_past_2_gb_agrees_with_the_usual_one() {
        for alphabet in [3, 1000] {
            let text = Vec::from_iter((0..5000u32).map(|index| index * index / 7 % alphabet));
            let ranks = Ranks::of(&text);
            assert_eq!(ranks.sort_wide(text.len()), ranks.sort_narrow(text.len()));
        }
    }
}
