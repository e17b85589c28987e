//! Symbols as small integers.

use std::borrow::Cow;
use std::collections::{BTreeMap, HashMap};

use crate::text::symbol::{as_bytes, as_integer};

/// A text whose symbols are replaced by small integers in the same order.
pub enum Ranks<'a> {
    Bytes(Cow<'a, [u8]>),
    /// With the size of the alphabet.
    Wide(Vec<u32>, usize),
}

impl<'a> Ranks<'a> {
    /// Takes O(1) for bytes, O(n + σ log σ) for other integers, and otherwise O(n log σ) comparisons.
    pub fn of<S: Ord>(text: &'a [S]) -> Self {
        if let Some(bytes) = as_bytes(text) {
            return Self::Bytes(bytes.into());
        }
        let integers = text.iter().map_while(as_integer);
        match integers.clone().min().zip(integers.clone().max()) {
            Some((least, most)) if most - least < text.len().max(256) as u64 => {
                let offsets = integers.map(|integer| (integer - least) as u32);
                let mut occurs = vec![false; (most - least) as usize + 1];
                offsets.clone().for_each(|offset| occurs[offset as usize] = true);
                Self::of_numbers(
                    offsets,
                    occurs.len(),
                    (0..).zip(&occurs).filter(|(_, occurs)| **occurs).map(|(n, _)| n),
                )
            }
            Some(_) => {
                let mut numbers = HashMap::new();
                let numbered = Vec::from_iter(integers.map(|integer| {
                    let next = numbers.len() as u32;
                    *numbers.entry(integer).or_insert(next)
                }));
                let mut sorted = Vec::from_iter(numbers);
                sorted.sort_unstable();
                Self::of_numbers(numbered.into_iter(), sorted.len(), sorted.into_iter().map(|(_, number)| number))
            }
            None => {
                // Symbols are numbered as they are met, so that none is looked up twice: an inconsistent
                // `Ord` might not find it again.
                let mut numbers = BTreeMap::new();
                let numbered = Vec::from_iter(text.iter().map(|symbol| {
                    let next = numbers.len() as u32;
                    *numbers.entry(symbol).or_insert(next)
                }));
                Self::of_numbers(numbered.into_iter(), numbers.len(), numbers.into_values())
            }
        }
    }

    /// Ranks a text of numbers below `end`, given those that occur in the order of their symbols.
    fn of_numbers(text: impl Iterator<Item = u32>, end: usize, sorted: impl Iterator<Item = u32>) -> Self {
        let mut ranks = vec![0; end];
        let alphabet = (0..).zip(sorted).map(|(rank, number)| ranks[number as usize] = rank).count();
        Self::narrowed(text.map(|number| ranks[number as usize]), alphabet)
    }

    fn narrowed(ranks: impl Iterator<Item = u32>, alphabet: usize) -> Self {
        match alphabet {
            ..=256 => Self::Bytes(ranks.map(|rank| rank as u8).collect()),
            _ => Self::Wide(ranks.collect(), alphabet),
        }
    }

    /// The pieces of these lengths, each flipped and then ended by a new symbol that is less than all others.
    pub fn flipped_pieces(&self, lens: &[usize]) -> Ranks<'static> {
        fn of<T: Copy + Into<u32>>(mut rest: &[T], lens: &[usize]) -> Ranks<'static> {
            let alphabet = rest.iter().map(|&rank| rank.into() as usize + 2).max().unwrap_or(1);
            let pieces = lens.iter().map(|&len| rest.split_off(..len).unwrap_or_default());
            Ranks::narrowed(
                pieces.flat_map(|piece| piece.iter().rev().map(|&rank| rank.into() + 1).chain([0])),
                alphabet,
            )
        }
        match self {
            Self::Bytes(bytes) => of(bytes, lens),
            Self::Wide(ranks, _) => of(ranks, lens),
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
}
