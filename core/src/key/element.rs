//! The digits of a `T` that is known only to be `Ord`: an element of a sequence, or what a wrapper holds.
//!
//! Each test of a type starts with its size, which is a constant. So even a debug build leaves out the code for the
//! other types.

use std::borrow::Cow;
use std::path::PathBuf;
use std::rc::Rc;
use std::sync::Arc;

use super::cast::{is, slice_as, with_known_types};
use super::{Encoder, Form, LexKey, form};

/// The form of `T` if it is one of the known types, and otherwise `Opaque`. No known type is flat as an element.
#[inline(always)]
#[expect(clippy::extra_unused_lifetimes, reason = "the known types name it")]
pub(super) fn form_of<'a, T>() -> Form {
    macro_rules! look_up {
        ($($type:ty),*) => {$(if const { size_of::<T>() == size_of::<$type>() } && is::<T, $type>() { form::<$type>().min(Form::Encoded) } else)* { Form::Opaque }};
    }
    Some(with_known_types!(look_up)).filter(|form| form.has_digits()).unwrap_or(Form::Opaque)
}

/// Whether equal values of `T` are known to be identical: it has digits, and is neither a path nor a shared pointer.
#[inline]
pub(super) fn are_equals_identical<T>() -> bool {
    let is_shared = is::<T, &str>() || is::<T, &[u8]>() || is::<T, Rc<str>>() || is::<T, Arc<str>>();
    form_of::<T>().has_digits() && !is_shared && !is::<T, Cow<'_, str>>() && !is::<T, PathBuf>()
}

/// Encodes each of `items` as one symbol. If they are `tagged`, a 1 comes before each, so that a 0 can end them.
#[inline(always)]
pub(super) fn encode_each<'a, T>(items: &'a [T], out: &mut impl Encoder, tagged: bool) {
    macro_rules! integers {
        ($($type:ty)*) => {$(
            if const { size_of::<T>() == size_of::<$type>() } && let Some(items) = slice_as::<T, $type>(items) {
                return encode_integers::<_, { size_of::<$type>() }, { size_of::<$type>() + 1 }>(items, out, tagged);
            }
        )*};
    }
    macro_rules! others {
        ($($type:ty),*) => {$(
            if const { size_of::<T>() == size_of::<$type>() } && let Some(items) = slice_as::<T, $type>(items) {
                return encode_keys(items, out, tagged);
            }
        )*};
    }
    integers!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize char);
    with_known_types!(others);
}

/// A key of one symbol, which has `N` digits.
pub(super) trait Fixed<const N: usize>: Copy {
    fn digits(self) -> [u8; N];
}

/// Encodes integers as one run, so that an encoder can skip any number of them in O(1). `TAGGED` is `N + 1`.
#[inline]
fn encode_integers<T: Fixed<N>, const N: usize, const TAGGED: usize>(
    items: &[T],
    out: &mut impl Encoder,
    tagged: bool,
) {
    let with_tag = |item: T| {
        let mut digits = [1; TAGGED];
        digits[1..].copy_from_slice(&item.digits());
        digits
    };
    if tagged { out.run(items, with_tag) } else { out.run(items, T::digits) }
}

#[inline]
fn encode_keys<K: LexKey>(items: &[K], out: &mut impl Encoder, tagged: bool) {
    for item in items {
        if out.is_done() {
            return;
        }
        let opened = out.open();
        if tagged {
            out.put([1]);
        }
        item.__encode(out, false);
        out.close(opened);
    }
}

/// Passes on the complement of each digit. That reverses the order of keys, as long as no encoding is a prefix of
/// another, which holds for those of single symbols.
pub(super) struct Reversed<'a, S>(pub &'a mut S);

impl<S: Encoder> Encoder for Reversed<'_, S> {
    const COUNTS_SYMBOLS: bool = S::COUNTS_SYMBOLS;

    #[inline(always)]
    fn run<T: Copy, const N: usize>(&mut self, items: &[T], encode: impl Fn(T) -> [u8; N]) {
        self.0.run(items, |item| encode(item).map(|digit| !digit));
    }

    fn is_done(&self) -> bool {
        self.0.is_done()
    }

    fn open(&self) -> usize {
        self.0.open()
    }

    fn close(&mut self, opened: usize) {
        self.0.close(opened);
    }
}
