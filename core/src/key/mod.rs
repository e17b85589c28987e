//! Keys as sequences of symbols, and what a search can know of each type of key.
//!
//! | word | meaning |
//! |---|---|
//! | symbol | what the user sees a key as made of: a byte of a string, a component of a path |
//! | digit | a byte of a key's [encoding](digits), which sorts as the key does |
//! | unit | what a list counts lcps in: a digit if the key has digits, and otherwise a symbol |
//! | form | how much a search can know of a type: see [`Form`] |
//!
//! Invariant: symbols and digits sort as `Ord` does. A user's type can break that, which gives wrong answers and
//! nothing worse. In debug builds, [`audit()`] reports it for derived keys.

mod atom;
mod audit;
mod cast;
mod digits;
mod element;
mod erased;
mod forward;
mod key_as;
mod leading;
mod padded;
mod path;
mod record;
mod scalar;
mod sequence;
#[cfg(feature = "serde")]
mod serde;

use std::cmp::Ordering;

pub use atom::Atom;
pub use audit::audit;
pub(crate) use cast::drops_silently;
pub use cast::{same_type, slice_as};
pub use digits::Encoder;
pub(crate) use digits::{BlockRoom, Buffer, EXCERPT, compare_digits, digits_from, excerpt, fingerprint, unit_at};
pub(crate) use erased::ErasedKey;
pub use erased::NoLifetime;
pub use key_as::KeyAs;
pub use leading::{Field, Leading};
pub(crate) use padded::Padded;
pub use record::{Fields, field_len};

pub use crate::kernel::Mismatch;

/// A key that orders like a sequence of symbols, in agreement with its own [`Ord`].
///
/// The trait's methods are hidden, since you never write or call them. They give a search the symbols of a key, and the
/// library implements them. For a type of your own, choose one line:
///
/// | your type | write |
/// |---|---|
/// | has the derived `Ord` | `#[derive(dslcp::LexKey)]` |
/// | sorts as its `Borrow<Q>` | that, and `#[lex_key(borrow = Q)]` |
/// | has any other `Ord` | `impl dslcp::LexKey for Type {}`, which makes each value one symbol |
///
/// These are the keys, and their symbols:
///
/// | key | one symbol is | fast search |
/// |---|---|---|
/// | `str`, `String`, `CStr`, `CString`, `OsStr`, `OsString` | a byte | yes |
/// | `[T]`, `[T; N]`, `Vec<T>`, `VecDeque<T>` for any `T: Ord` | an element | if `T` is *common* |
/// | `Path`, `PathBuf` | a component | on Unix |
/// | `Ipv4Addr`, `Ipv6Addr` | an octet; `IpAddr` has its version before them | yes |
/// | integers, `NonZero`, `char`, `bool`, `()`, times, socket addresses | the whole value | yes |
/// | `Reverse<T>`, `Wrapping<T>`, `Saturating<T>` | the whole value | if `T` is *common* |
/// | tuples, structs with `#[derive(LexKey)]` | the symbols of each field in turn | if each field has it |
/// | enums with `#[derive(LexKey)]` | the whole value | if each field has it |
/// | `Option<K>` | `None` or `Some`, then the symbols of `K` | as `K` |
/// | `&K`, `Box<K>`, `Rc<K>`, `Arc<K>`, `Cow<K>`, `Pin<&K>` and the like | as in `K` | as `K` |
/// | [`KeyAs<T, Q>`], or your type with `#[lex_key(borrow = Q)]` | as in `Q` | as `Q` |
/// | [`Atom<T>`], your type with an empty `impl`, std's other ordered types but function pointers | the whole value | no |
///
/// The fast search compares bytes a vector at a time. Other keys are bisected with their `Ord`, as is a
/// type that contains itself. The *common* types are the integers, `char`, `bool`, `String`, a `str` in
/// a reference, `Box`, `Rc`, `Arc` or `Cow`, `Vec<u8>`, `&[u8]`, `Box<[u8]>`, `OsString`, `PathBuf`,
/// `Duration`, `SystemTime`, `Instant` and `IpAddr`.
///
/// A field that is a sequence, and is not the last, ends with one more symbol that sorts before
/// all others. So `("ab", "c")` and `("ab", "d")` share three symbols.
///
/// ```
/// # use dslcp_core as dslcp;
/// use dslcp::LexKey;
/// #[derive(PartialEq, Eq, PartialOrd, Ord)]
/// struct Version(u32, u32);
///
/// impl LexKey for Version {}
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a `LexKey`",
    note = "if it is yours and derives `Ord`, add `#[derive(dslcp::LexKey)]`",
    note = "if it is yours and sorts as its `Borrow<str>` or the like, also add `#[lex_key(borrow = str)]`",
    note = "if it is another crate's string or bytes, use `dslcp::KeyAs<_, str>` or `KeyAs<_, [u8]>`, or a feature of dslcp: bytes, camino, compact_str, smallvec, smol_str, uuid",
    note = "any other `Ord` type works, more slowly and without prefixes, in `dslcp::Atom` or with an empty `impl dslcp::LexKey`"
)]
pub trait LexKey: Ord {
    /// Whether the symbols come from a derive, and so are checked against `Ord` in a debug build.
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

    /// Evidence that `Ord` may be given two values that are of this type but for their lifetimes.
    #[doc(hidden)]
    fn __no_lifetime() -> Option<NoLifetime<Self>> {
        NoLifetime::by_name()
    }

    /// Whether `Ord` finds two keys equal. Only std's types are asked by their `PartialEq`, which is quicker. That of
    /// any other may look at more than its `Ord` does, and std's maps never call it.
    #[doc(hidden)]
    #[inline]
    fn __equals(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }

    /// Whether this key is known to differ in nothing from an `equal` one, so that either can stand for the other.
    #[doc(hidden)]
    #[inline]
    fn __is_identical(&self, _equal: &Self) -> bool {
        false
    }

    /// The same for a field of two equal records. An `Ord` that was written by hand may have passed over it.
    #[doc(hidden)]
    #[inline]
    fn __is_identical_field(&self, other: &Self) -> bool {
        self.__equals(other) && self.__is_identical(other)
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

    /// What a search can know of keys of this type. `depth` is as for `__prefix_free`.
    #[doc(hidden)]
    #[inline(always)]
    fn __form(_depth: u32) -> Form {
        Form::Opaque
    }

    /// The digits of a flat key.
    #[doc(hidden)]
    #[inline(always)]
    fn __bytes(&self) -> Option<&[u8]> {
        None
    }

    /// Gives `out` the digits, if the type has any. Unless the key is the `last` field of a record, its digits must
    /// show where they end.
    #[doc(hidden)]
    #[inline(always)]
    fn __encode<S: Encoder>(&self, _out: &mut S, _last: bool) {}
}

/// What a search can know of the keys of one type, from the least to the most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Form {
    /// One symbol, which only `Ord` can compare.
    Opaque,
    /// Symbols that only `Ord` can compare.
    Symbols,
    /// Digits that sort as the keys do if `Ord` is the derived one. Each answer is checked by `Ord`.
    Guessed,
    /// Digits that are encoded on demand.
    Encoded,
    /// Digits that lie in memory as they are.
    Flat,
}

impl Form {
    /// The name that [`Encoded`](Self::Encoded) has in the tests of earlier releases.
    #[expect(non_upper_case_globals, reason = "it stands for a variant")]
    pub const Spelled: Self = Self::Encoded;

    /// Whether keys have digits.
    #[inline(always)]
    pub fn has_digits(self) -> bool {
        self >= Self::Guessed
    }

    /// The form of a record after one more field. `field` is not called once the record is known to have no digits,
    /// which keeps the work linear for a type that contains itself.
    #[inline(always)]
    pub fn and(self, field: impl FnOnce() -> Self) -> Self {
        if self.has_digits() { field().clamp(Self::Symbols, self) } else { self }
    }
}

/// The form of `K`.
#[inline(always)]
pub fn form<K: LexKey + ?Sized>() -> Form {
    K::__form(record::NESTING)
}

/// Whether no key of type `K` is a prefix of another.
#[inline(always)]
pub fn is_prefix_free<K: LexKey + ?Sized>() -> bool {
    K::__prefix_free(record::NESTING)
}

/// Whether keys that are borrowed as `Q` keep their symbols.
///
/// `Borrow` promises that a key and its borrowed form sort alike, but not that they have the same
/// symbols: a padded array may lend out a trimmed `str`. No key can speak for the others, so only
/// the types decide.
#[inline(always)]
pub fn aligned<K: LexKey, Q: ?Sized>() -> bool {
    same_type::<K, Q>() || K::__lends::<Q>()
}

/// Whether the stored lcps of keys of type `K` can be relied on for a query of type `Q`.
#[inline(always)]
pub fn lcps_hold<K: LexKey, Q: ?Sized>() -> bool {
    aligned::<K, Q>() && form::<K>() != Form::Guessed
}

// Lists measure a key in *units*: its digits if it has them, and otherwise its symbols.

/// The length of `key` in units.
#[inline(always)]
pub fn units<K: LexKey + ?Sized>(key: &K) -> usize {
    if form::<K>().has_digits() { digits::count_digits(key) } else { key.__len() }
}

/// The whole symbols in the first `units` units of `key`.
#[inline(always)]
pub fn symbols<K: LexKey + ?Sized>(key: &K, units: usize) -> usize {
    if matches!(form::<K>(), Form::Guessed | Form::Encoded) { digits::count_symbols(key, units) } else { units }
}

/// Compares two keys in units, given that the first `from` are the same.
#[inline(always)]
pub fn mismatch<K: LexKey + ?Sized>(a: &K, b: &K, from: usize) -> Mismatch {
    if form::<K>().has_digits() { compare_digits(a, b, from) } else { a.__mismatch(b, from) }
}
