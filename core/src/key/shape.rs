//! How a key type divides into symbols.

use std::borrow::Borrow;

use super::{LexKey, units};

/// A description of a key type's symbols.
///
/// `Borrow` promises that a key and its borrowed form sort alike, but not that they have the same
/// symbols: a one-symbol `Name` may lend out a `str`. Stored lcps hold for the borrowed form only
/// if the shapes agree.
#[derive(Clone, Copy)]
pub struct Shape {
    code: u64,
    /// No key is a prefix of another, so a field of this type needs no end marker.
    pub(super) prefix_free: bool,
    /// A user's type, whose `Borrow` might lend out only a part of it.
    derived: bool,
}

impl Shape {
    pub(super) const ATOM: Self = Self::basic(1, true);
    pub(super) const INTEGER: Self = Self::basic(2, true);
    pub(super) const ADDRESS: Self = Self::basic(3, true);
    pub(super) const SLICE: Self = Self::basic(4, false);
    pub(super) const DEQUE: Self = Self::basic(5, false);
    pub(super) const PATH: Self = Self::basic(6, false);

    const fn basic(code: u64, prefix_free: bool) -> Self {
        Self { code, prefix_free, derived: false }
    }

    /// The shape of these fields, one after another.
    pub const fn record(fields: &[Self]) -> Self {
        let mut shape = Self::basic(7, true);
        let mut index = 0;
        while index < fields.len() {
            let field = fields[index];
            shape.code = (shape.code.rotate_left(23) ^ field.code).wrapping_mul(0x9E37_79B9_7F4A_7C15);
            shape.prefix_free = field.prefix_free;
            shape.derived |= field.derived;
            index += 1;
        }
        shape
    }

    /// This shape, on a user's type.
    pub const fn derived(self) -> Self {
        Self { derived: true, ..self }
    }

    /// Whether keys of type `K` keep their symbols when borrowed as `Q`.
    #[inline(always)]
    pub(crate) fn aligned<'a, K, Q>(sample: impl FnOnce() -> Option<&'a K>) -> bool
    where
        K: LexKey + Borrow<Q> + 'a,
        Q: LexKey + ?Sized,
    {
        let same = |key: &K| {
            let borrowed: &Q = key.borrow();
            (units(key), key.__len()) == (units(borrowed), borrowed.__len())
        };
        K::__SHAPE.code == Q::__SHAPE.code && (!(K::__SHAPE.derived || Q::__SHAPE.derived) || sample().is_none_or(same))
    }
}
