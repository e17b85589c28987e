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
//! The one that shares more is the lesser, or else the one whose digits are, and the other's code
//! stays true. Only on a tie are the two keys read, from that point on, and the greater gets a new code.

use crate::kernel::{Mismatch, compare_bytes};
use crate::key::{Buffer, Form, LexKey, audit, form, mismatch, units};
use crate::storage::LIMIT;

/// One position in a sorted order.
#[derive(Clone, Copy)]
pub(crate) struct Sorted {
    /// The key that stands here.
    pub index: u32,
    /// It has at least this many units in common with the one before.
    pub shared: u32,
}

/// From the highest bits down: the complement of what is shared, the next digits, and the key's index.
type Code = u128;

/// The keys to sort, by their indices.
trait Keys {
    /// The code of a key that shares `lcp` units with the one before it.
    fn code(&self, index: u32, lcp: usize) -> Code;

    fn compare(&self, a: u32, b: u32, from: usize) -> Mismatch;
}

#[inline(always)]
fn pack(index: u32, shared: usize, digits: u64) -> Code {
    Code::from(!u32::try_from(shared).unwrap_or(u32::MAX)) << 96 | Code::from(digits) << 32 | Code::from(index)
}

#[inline(always)]
fn unpack(code: Code) -> Sorted {
    Sorted { index: code as u32, shared: !(code >> 96) as u32 }
}

impl Keys for [&[u8]] {
    #[inline(always)]
    fn code(&self, index: u32, lcp: usize) -> Code {
        // With all codes on one grid, two keys that part within their digits keep the codes they have.
        let (key, shared) = (self[index as usize], lcp.min(u32::MAX as usize) & !7);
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

fn merge_sort<K: Keys + ?Sized>(keys: &K, len: usize) -> Vec<Sorted> {
    let mut sorted = Vec::from_iter((0..len as u32).map(|index| keys.code(index, 0)));
    sort_into(keys, &mut sorted.clone(), &mut sorted);
    sorted.into_iter().map(unpack).collect()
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
    let (mut i, mut j) = (0, 0);
    while let (Some(a), Some(b)) = (left.get_mut(i), right.get_mut(j)) {
        let mut is_left = a < b;
        if (*a ^ *b) >> 32 == 0 {
            let Mismatch { lcp, order } = keys.compare(*a as u32, *b as u32, unpack(*a).shared as usize);
            is_left = order.is_le();
            let greater = std::hint::select_unpredictable(is_left, &mut *b, &mut *a);
            *greater = keys.code(*greater as u32, lcp);
        }
        sorted[i + j] = std::hint::select_unpredictable(is_left, *a, *b);
        (i, j) = (i + usize::from(is_left), j + usize::from(!is_left));
    }
    sorted[i + j..].copy_from_slice(if i < left.len() { &left[i..] } else { &right[j..] });
}

fn sort_digits(keys: &[&[u8]]) -> Vec<Sorted> {
    merge_sort(keys, keys.len())
}

/// The order of `keys`, in which equal ones stay as they are. There is none if `Ord` sorts them as well.
pub(crate) fn order<'a, K: LexKey + 'a>(keys: impl ExactSizeIterator<Item = &'a K> + Clone) -> Option<Vec<Sorted>> {
    let is_short = || form::<K>() == Form::Spelled && keys.clone().all(|key| units(key) <= size_of::<u128>());
    if matches!(form::<K>(), Form::Opaque | Form::Guessed) || keys.len() > LIMIT || is_short() {
        return None;
    }
    if let Some(order) = order_if_ascending(keys.clone()) {
        return Some(order);
    }
    Some(match form::<K>() {
        Form::Flat => sort_digits(&Vec::from_iter(keys.map(|key| key.__bytes().unwrap_or_default()))),
        Form::Spelled => {
            let (mut all, mut buffer, mut lens) = (Vec::new(), <Buffer>::new(), Vec::with_capacity(keys.len()));
            for key in keys {
                let digits = buffer.spell(key);
                all.extend_from_slice(digits);
                lens.push(digits.len());
            }
            let mut rest = &all[..];
            sort_digits(&Vec::from_iter(lens.into_iter().map(|len| rest.split_off(..len).unwrap_or_default())))
        }
        _ => merge_sort(&Symbols(Vec::from_iter(keys.clone())), keys.len()),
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
/// let mut paths = ["/usr/share/doc", "/usr/lib", "/usr/share"];
/// dslcp_core::sort(&mut paths);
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
