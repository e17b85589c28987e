//! Recognising a type in generic code.
//!
//! `[T]` and `Reverse<T>` are keys for any `T: Ord`, so no trait can tell them that `T` has digits.

#![allow(unsafe_code)]

/// Whether two types are the same, but for lifetimes.
#[inline(always)]
pub fn same_type<A: ?Sized, B: ?Sized>() -> bool {
    typeid::of::<A>() == typeid::of::<B>()
}

/// As [`same_type`]. Most types differ in size, which even a debug build sees while compiling.
#[inline(always)]
pub fn is<T, U>() -> bool {
    (const { size_of::<T>() == size_of::<U>() }) && same_type::<T, U>()
}

/// A type that is covariant in its lifetimes, if it has any, and has `'a` for each.
///
/// # Safety
///
/// That must be true.
pub unsafe trait Known<'a>: Sized {}

macro_rules! known {
    ($($type:ty),*) => {$(
        // SAFETY: A reference is covariant in its lifetime, and so is a `Cow` of a `str`.
        unsafe impl<'a> Known<'a> for $type {}
    )*};
}

known!(u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize, char);

/// `items` as what they are, if that is `U`.
#[inline(always)]
pub fn slice_as<'a, T, U: Known<'a>>(items: &'a [T]) -> Option<&'a [U]> {
    // SAFETY: `T` is `U` with lifetimes that outlive 'a, and `U` is covariant in them.
    is::<T, U>().then(|| unsafe { std::slice::from_raw_parts(items.as_ptr().cast(), items.len()) })
}
