//! Sorting keys without rereading shared prefixes. The keys stay where they are, and their indices are sorted.
//!
//! Keys with digits are first split into [groups] by their leading digits, and each group is then [merged](merge).
//! Other keys are only merged. The result also tells what each key shares with the one before, which spares a map that
//! work as it loads.

mod groups;
mod merge;

use groups::sort_digits;
use merge::sort_symbols;

use crate::arena::LIMIT;
use crate::kernel::Mismatch;
use crate::key::{Buffer, Form, LexKey, audit, form, mismatch, units};

/// One position in a sorted order.
#[derive(Clone, Copy)]
pub(crate) struct Sorted {
    /// The key that stands here.
    pub index: u32,
    /// It has at least this many units in common with the one before.
    pub shared: u32,
}

/// The stable order of `keys`. There is none if a plain sort by `Ord` would be as quick, or if the digits may not agree
/// with `Ord`.
pub(crate) fn order<'a, K: LexKey + 'a>(keys: impl ExactSizeIterator<Item = &'a K> + Clone) -> Option<Vec<Sorted>> {
    let is_short = || form::<K>() == Form::Encoded && keys.clone().all(|key| units(key) <= size_of::<u128>());
    if matches!(form::<K>(), Form::Opaque | Form::Guessed) || keys.len() > LIMIT || is_short() {
        return None;
    }
    if let Some(order) = order_if_ascending(keys.clone()) {
        return Some(order);
    }
    Some(match form::<K>() {
        Form::Flat => sort_digits(&Vec::from_iter(keys.map(|key| key.__bytes().unwrap_or_default()))),
        Form::Encoded => {
            let mut all = Vec::new();
            let mut buffer = <Buffer>::new();
            let mut lens = Vec::with_capacity(keys.len());
            for key in keys {
                let digits = buffer.encode(key);
                all.extend_from_slice(digits);
                lens.push(digits.len());
            }
            let mut rest = &all[..];
            sort_digits(&Vec::from_iter(lens.into_iter().map(|len| rest.split_off(..len).unwrap_or_default())))
        }
        _ => sort_symbols(keys.collect()),
    })
}

fn order_if_ascending<'a, K: LexKey + 'a>(keys: impl Iterator<Item = &'a K>) -> Option<Vec<Sorted>> {
    let mut previous = None;
    let order =
        (0..).zip(keys).map(|(index, key)| match previous.replace(key).map(|previous| mismatch(previous, key, 0)) {
            Some(Mismatch { lcp, order }) => order.is_le().then_some(Sorted { index, shared: lcp.min(LIMIT) as u32 }),
            None => Some(Sorted { index, shared: 0 }),
        });
    order.collect()
}

/// Sorts keys as their `Ord` does, without rereading the prefixes that they share.
///
/// Takes O(n log n) and the symbols that tell each key from its neighbours, and O(n) if the keys
/// already ascend. Equal keys may end in any order. It borrows about 50 bytes a key while it works,
/// and a copy of each key that is not a string of bytes.
///
/// # Panics
///
/// If a comparison does. All keys are then still in the slice, in some order.
///
/// ```
/// # use dslcp_core as dslcp;
/// let mut paths = ["/usr/share/doc", "/usr/lib", "/usr/share"];
/// dslcp::sort(&mut paths);
/// assert_eq!(paths, ["/usr/lib", "/usr/share", "/usr/share/doc"]);
/// ```
pub fn sort<K: LexKey>(keys: &mut [K]) {
    match order(keys.iter()) {
        Some(order) => permute(keys, order.into_iter().map(|sorted| sorted.index).collect()),
        None => keys.sort_unstable(),
    }
    keys.windows(2).take_while(|_| K::__AUDITED).for_each(|pair| audit(&pair[0], &pair[1]));
}

/// Moves the item at `sources[i]` to `i`, a cycle at a time.
fn permute<T>(items: &mut [T], mut sources: Vec<u32>) {
    for start in 0..items.len() {
        let mut at = start;
        loop {
            let source = std::mem::replace(&mut sources[at], at as u32) as usize;
            if source == start || source == at {
                break;
            }
            items.swap(at, source);
            at = source;
        }
    }
}
