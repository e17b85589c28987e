//! Keys as sequences of symbols.

mod atom;
mod digits;
mod pointer;
mod record;
mod sequence;
mod shape;

use std::cmp::Ordering;

pub use atom::Atom;
pub use digits::{Digits, Padded};
pub use record::{Fields, field_len};
pub use shape::Shape;

/// A key that orders like a sequence of symbols, in agreement with its own [`Ord`].
///
/// | key | one symbol is |
/// |---|---|
/// | `str`, `String`, `CStr`, `CString`, `OsStr`, `OsString` | a byte |
/// | `[T]`, `[T; N]`, `Vec<T>`, `VecDeque<T>` for any `T: Ord` | an element |
/// | `Path`, `PathBuf` | a component |
/// | `Ipv4Addr`, `Ipv6Addr` | an octet; `IpAddr` has its version before them |
/// | integers, `char`, `bool`, `()`, and other ordered types of std | the whole value |
/// | tuples, structs with `#[derive(LexKey)]` | the symbols of each field in turn |
/// | `Option<K>` | `None` or `Some`, then the symbols of `K` |
/// | `&K`, `Box<K>`, `Rc<K>`, `Arc<K>`, `Cow<K>` | as in `K` |
/// | [`Atom<T>`], or your type with an empty `impl` | the whole value |
///
/// A field that is a sequence, and is not the last, ends with one more symbol that sorts before
/// all others. So `("ab", "c")` and `("ab", "d")` share three symbols.
///
/// ```
/// # use dslcp_core::LexKey;
/// #[derive(PartialEq, Eq, PartialOrd, Ord)]
/// struct Version(u32, u32);
///
/// impl LexKey for Version {}
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a `LexKey`",
    note = "for your own type, add `#[derive(dslcp::LexKey)]` or `impl dslcp::LexKey for {Self} {{}}`",
    note = "wrap another crate's type in `dslcp::Atom`"
)]
pub trait LexKey: Ord {
    #[doc(hidden)]
    const __SHAPE: Shape = Shape::ATOM;

    /// The number of symbols.
    #[doc(hidden)]
    #[inline]
    fn __len(&self) -> usize {
        1
    }

    /// Compares with `other`, given that the first `from` symbols are the same.
    #[doc(hidden)]
    #[inline]
    fn __mismatch(&self, other: &Self, from: usize) -> Mismatch {
        let order = if from == 0 { self.cmp(other) } else { Ordering::Equal };
        Mismatch { lcp: usize::from(order.is_eq()), order }
    }

    /// The key as bytes that sort as it does. A type has them for every value or for none.
    #[doc(hidden)]
    #[inline(always)]
    fn __digits(&self) -> Option<Digits<'_>> {
        None
    }
}

/// Where two sequences part, and how the first compares with the second.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Mismatch {
    /// The length of the longest common prefix.
    pub lcp: usize,
    /// The order of the first against the second.
    pub order: Ordering,
}

// Lists measure a key in *units*: its digits if it has them, and otherwise its symbols.

/// The length of `key` in units.
#[inline(always)]
pub fn units<K: LexKey + ?Sized>(key: &K) -> usize {
    match key.__digits() {
        Some(digits) => digits.len(),
        None => key.__len(),
    }
}

/// The whole symbols in the first `units` units of `key`.
#[inline(always)]
pub fn symbols<K: LexKey + ?Sized>(key: &K, units: usize) -> usize {
    units / key.__digits().map_or(1, Digits::width)
}

/// Compares two keys in units, given that the first `from` are the same.
#[inline(always)]
pub fn mismatch<K: LexKey + ?Sized>(a: &K, b: &K, from: usize) -> Mismatch {
    match (a.__digits(), b.__digits()) {
        (Some(a), Some(b)) => a.mismatch(b, from),
        _ => a.__mismatch(b, from),
    }
}
