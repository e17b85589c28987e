//! What can be learned of a symbol without comparing it.

use dslcp_core::__private::key::slice_as;

/// The symbols as bytes, if that is what they are.
#[inline(always)]
pub fn as_bytes<S>(symbols: &[S]) -> Option<&[u8]> {
    slice_as(symbols)
}

/// Whether symbols are bytes, so that a fingerprint is the whole symbol.
#[inline(always)]
pub fn fingerprints_are_exact<S>() -> bool {
    as_bytes::<S>(&[]).is_some()
}

macro_rules! integers {
    ($($type:ty)*) => {
        /// Whether symbols are integers or `char`s.
        #[inline(always)]
        pub fn is_integer<S>() -> bool {
            $(slice_as::<S, $type>(&[]).is_some())||*
        }

        /// A number that sorts as the symbol does, if the symbol is an integer or a `char`. It fits in as many bytes as
        /// the symbol has.
        #[inline(always)]
        pub fn as_integer<S>(symbol: &S) -> Option<u64> {
            $(if let Some(&[integer]) = slice_as::<S, $type>(std::slice::from_ref(symbol)) {
                return Some((integer as u64).wrapping_sub(<$type>::MIN as u64));
            })*
            None
        }
    };
}

integers!(u8 u16 u32 u64 usize i8 i16 i32 i64 isize char);

/// A byte that is the same for equal symbols. It differs for most integers that differ, and is 0 for all other symbols.
#[inline(always)]
pub fn fingerprint<S>(symbol: &S) -> u8 {
    match as_integer(symbol) {
        Some(byte) if fingerprints_are_exact::<S>() => byte as u8,
        Some(integer) => (integer.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 56) as u8,
        None => 0,
    }
}
