//! What can be learned of a symbol without comparing it.

use dslcp_core::__private::key::slice_as;

/// The symbols as bytes, if that is what they are.
#[inline(always)]
pub fn as_bytes<S>(symbols: &[S]) -> Option<&[u8]> {
    slice_as(symbols)
}

/// Whether symbols are bytes, so that a print is the whole symbol.
#[inline(always)]
pub fn prints_are_exact<S>() -> bool {
    as_bytes::<S>(&[]).is_some()
}

/// A byte that equal symbols share. It tells most integers apart, and no other symbols.
#[inline(always)]
pub fn print<S>(symbol: &S) -> u8 {
    let symbol = std::slice::from_ref(symbol);
    if let Some(&[byte]) = as_bytes(symbol) {
        return byte;
    }
    macro_rules! integers {
        ($($type:ty)*) => {$(
            if let Some(&[integer]) = slice_as::<S, $type>(symbol) {
                return ((integer as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 56) as u8;
            }
        )*};
    }
    integers!(u16 u32 u64 usize i32 i64 char);
    0
}
