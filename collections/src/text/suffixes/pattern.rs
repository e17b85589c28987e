//! Comparison of a pattern with a suffix, which runs backwards through the stored symbols.

use std::cmp::Ordering;

use dslcp_core::__private::kernel::Mismatch;

use super::Text;
use crate::text::symbol::as_bytes;

/// Symbols to match, from the first on or from the last back.
pub struct Pattern<'a, S> {
    symbols: &'a [S],
    backward: bool,
}

impl<'a, S: Ord> Pattern<'a, S> {
    #[inline]
    pub fn forward(symbols: &'a [S]) -> Self {
        Self { symbols, backward: false }
    }

    #[inline]
    pub fn backward(symbols: &'a [S]) -> Self {
        Self { symbols, backward: true }
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.symbols.len()
    }

    /// Compares with the suffix `id`, given that `from` symbols match. A suffix that starts with
    /// the pattern counts as equal to it.
    #[inline]
    pub fn compare(&self, text: &impl Text<Symbol = S>, id: u32, from: usize) -> Mismatch {
        self.compare_after(0, text, id, from)
    }

    /// As [`compare`](Self::compare), with what follows the first `skipped` symbols of the suffix.
    #[inline]
    pub fn compare_after(&self, skipped: usize, text: &impl Text<Symbol = S>, id: u32, from: usize) -> Mismatch {
        let mut lcp = from;
        while lcp < self.len() {
            let run = text.run(id, skipped + lcp);
            if run.is_empty() {
                return Mismatch { lcp, order: Ordering::Greater };
            }
            let len = run.len().min(self.len() - lcp);
            let part = if self.backward {
                &self.symbols[self.len() - lcp - len..][..len]
            } else {
                &self.symbols[lcp..][..len]
            };
            if let Some((same, order)) = self.differ(part, &run[run.len() - len..]) {
                return Mismatch { lcp: lcp + same, order };
            }
            lcp += len;
        }
        Mismatch { lcp, order: Ordering::Equal }
    }

    /// The first difference between a part of the pattern and as many stored symbols.
    #[inline(always)]
    fn differ(&self, part: &[S], stored: &[S]) -> Option<(usize, Ordering)> {
        let len = part.len();
        let mut same = 0;
        if let (Some(part), Some(stored)) = (as_bytes(part), as_bytes(stored)) {
            // Each word has its first symbol in its highest byte.
            let word = |bytes: &[u8], at: usize| -> [u8; 8] { bytes[at..at + 8].try_into().expect("eight bytes") };
            while let Some(at) = len.checked_sub(same + 8) {
                let ours = if self.backward {
                    u64::from_le_bytes(word(part, at))
                } else {
                    u64::from_be_bytes(word(part, same))
                };
                let theirs = u64::from_le_bytes(word(stored, at));
                if ours != theirs {
                    return Some((same + (ours ^ theirs).leading_zeros() as usize / 8, ours.cmp(&theirs)));
                }
                same += 8;
            }
        }
        let order = |at: usize| part[if self.backward { len - 1 - at } else { at }].cmp(&stored[len - 1 - at]);
        (same..len).map(|at| (at, order(at))).find(|(_, order)| order.is_ne())
    }
}
