//! Keys as sequences of symbols.

mod atom;
mod audit;
mod digits;
mod pointer;
mod record;
mod sequence;
#[cfg(feature = "serde")]
mod serde;

use std::cmp::Ordering;

pub use atom::Atom;
pub use audit::audit;
pub use digits::{Digits, Padded};
pub use record::{Fields, field_len};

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
    note = "for another crate's type, use the string or slice inside it as the key",
    note = "`dslcp::Atom` wraps any `Ord` type, but as one symbol: `prefix` then finds equal keys only"
)]
pub trait LexKey: Ord {
    /// Whether the symbols come from a derive, and so are checked against `Ord`.
    #[doc(hidden)]
    const __AUDITED: bool = false;

    /// Whether no key is a prefix of another, so that a field of this type needs no end marker.
    /// `depth` bounds the nesting that is followed, as a type may contain itself.
    #[doc(hidden)]
    #[inline(always)]
    fn __prefix_free(_depth: u32) -> bool {
        true
    }

    /// Whether a key is known to keep its symbols when it is borrowed as `Q`, another type.
    #[doc(hidden)]
    #[inline(always)]
    fn __lends<Q: ?Sized>() -> bool {
        false
    }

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

    /// The symbols that this takes up as a field other than the last.
    #[doc(hidden)]
    #[inline]
    fn __field_len(&self) -> usize {
        field_len(self)
    }

    /// Goes on with a comparison of two records, of which these are a field other than the last.
    #[doc(hidden)]
    #[inline]
    fn __field(&self, other: &Self, fields: Fields) -> Fields {
        fields.field(self, other)
    }

    /// Ends a comparison of two records, of which these are the last field.
    #[doc(hidden)]
    #[inline]
    fn __last_field(&self, other: &Self, fields: Fields) -> Mismatch {
        fields.last(self, other)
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

/// Whether two types are the same, but for lifetimes.
#[inline(always)]
pub fn same_type<A: ?Sized, B: ?Sized>() -> bool {
    typeid::of::<A>() == typeid::of::<B>()
}

/// Whether stored lcps hold for keys that are borrowed as `Q`.
///
/// `Borrow` promises that a key and its borrowed form sort alike, but not that they have the same
/// symbols: a padded array may lend out a trimmed `str`. No key can speak for the others, so only
/// the types decide.
#[inline(always)]
pub fn aligned<K: LexKey, Q: ?Sized>() -> bool {
    same_type::<K, Q>() || K::__lends::<Q>()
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
