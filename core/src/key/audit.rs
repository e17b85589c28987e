//! The check that a derived key has the derived `Ord`.

use super::LexKey;

/// Panics if `Ord` disagrees with the symbols of two keys. Only derived keys in debug builds are read.
///
/// Collections call this on each pair of keys that become neighbours, and on a query and the keys
/// beside it. If all those pairs agree, then so does every answer.
#[inline(always)]
#[track_caller]
pub fn audit<K: LexKey + ?Sized>(a: &K, b: &K) {
    if K::__AUDITED && a.cmp(b) != a.__mismatch(b, 0).order {
        panic!(
            "`#[derive(LexKey)]` needs the derived `Ord`, but that of `{}` does not go field by field. \
             Derive `Ord` too, or keep yours and replace the derive by an empty `impl dslcp::LexKey`. \
             With `borrow = Q` or `KeyAs<_, Q>`, the key must sort exactly as `Q` does.",
            std::any::type_name::<K>()
        );
    }
}
