//! A merge sort that never rereads a shared prefix.
//!
//! In a sorted run each key carries a *code*: how much it shares with the key before it, and the eight
//! digits that come next. The heads of two runs both have their codes against the key that went out last:
//!
//! ```text
//!   went out last    /usr/lib/libc.so
//!   head of one run  /usr/lib/libm.so    shares 8, then "/libm.so"
//!   head of another  /usr/share/doc      shares 0, then "/usr/sha"
//! ```
//!
//! The key that shares more is the lesser. If they share the same, the one with the lesser digits is. Either way the
//! other key's code stays true. Only if the codes tie are the two keys read, from that point on, and the greater gets a
//! new code.

use super::Sorted;
use crate::kernel::{Mismatch, compare_bytes};
use crate::key::LexKey;

/// From the highest bits down: the complement of what is shared, the next digits, and the key's index.
pub type Code = u128;

/// The keys to sort, by their indices.
pub trait Keys {
    /// The code of a key that shares `lcp` units with the one before it.
    fn code(&self, index: u32, lcp: usize) -> Code;

    fn compare(&self, a: u32, b: u32, from: usize) -> Mismatch;
}

#[inline(always)]
pub fn pack(index: u32, shared: usize, digits: u64) -> Code {
    Code::from(!u32::try_from(shared).unwrap_or(u32::MAX)) << 96 | Code::from(digits) << 32 | Code::from(index)
}

#[inline(always)]
pub fn unpack(code: Code) -> Sorted {
    Sorted { index: code as u32, shared: !(code >> 96) as u32 }
}

impl Keys for [&[u8]] {
    #[inline(always)]
    fn code(&self, index: u32, lcp: usize) -> Code {
        // Every code starts at a multiple of eight. So two keys that differ within the digits of their codes both keep
        // the codes that they have.
        let key = self[index as usize];
        let shared = lcp.min(u32::MAX as usize) & !7;
        let rest = &key[shared..];
        let digits = match (rest.first_chunk(), key.last_chunk()) {
            (Some(&digits), _) => u64::from_be_bytes(digits),
            (None, Some(&end)) => u64::from_be_bytes(end).unbounded_shl(64 - 8 * rest.len() as u32),
            (None, None) => rest.iter().rfold(0, |digits, &digit| digits >> 8 | u64::from(digit) << 56),
        };
        pack(index, shared, digits)
    }

    #[inline(always)]
    fn compare(&self, a: u32, b: u32, from: usize) -> Mismatch {
        compare_bytes(self[a as usize], self[b as usize], from)
    }
}

/// Keys without digits, whose codes hold only what is shared.
struct Symbols<'a, K>(Vec<&'a K>);

impl<K: LexKey> Keys for Symbols<'_, K> {
    fn code(&self, index: u32, lcp: usize) -> Code {
        pack(index, lcp, 0)
    }

    fn compare(&self, a: u32, b: u32, from: usize) -> Mismatch {
        self.0[a as usize].__mismatch(self.0[b as usize], from)
    }
}

pub fn sort_symbols<K: LexKey>(keys: Vec<&K>) -> Vec<Sorted> {
    let mut codes = Vec::from_iter((0..keys.len() as u32).map(|index| pack(index, 0, 0)));
    merge_sort(&Symbols(keys), &mut codes, &mut Vec::new());
    codes.into_iter().map(unpack).collect()
}

/// Sorts `codes`, which all refer to the same preceding key.
pub fn merge_sort<K: Keys + ?Sized>(keys: &K, codes: &mut [Code], spare: &mut Vec<Code>) {
    codes.clone_into(spare);
    sort_into(keys, spare, codes);
}

/// Sorts the codes that both slices hold into `sorted`. The depth is log n.
fn sort_into<K: Keys + ?Sized>(keys: &K, spare: &mut [Code], sorted: &mut [Code]) {
    let middle = sorted.len() / 2;
    let (left, right) = spare.split_at_mut(middle);
    if left.len() > 1 {
        sort_into(keys, &mut sorted[..middle], left);
    }
    if right.len() > 1 {
        sort_into(keys, &mut sorted[middle..], right);
    }
    let mut i = 0;
    let mut j = 0;
    while let (Some(a), Some(b)) = (left.get_mut(i), right.get_mut(j)) {
        let mut is_left = a < b;
        if (*a ^ *b) >> 32 == 0 {
            let Mismatch { lcp, order } = keys.compare(*a as u32, *b as u32, unpack(*a).shared as usize);
            // Equal keys go by their indices.
            is_left = order.then(Code::cmp(a, b)).is_le();
            let greater = std::hint::select_unpredictable(is_left, &mut *b, &mut *a);
            *greater = keys.code(*greater as u32, lcp);
        }
        sorted[i + j] = std::hint::select_unpredictable(is_left, *a, *b);
        i += usize::from(is_left);
        j += usize::from(!is_left);
    }
    sorted[i + j..].copy_from_slice(if i < left.len() { &left[i..] } else { &right[j..] });
}
