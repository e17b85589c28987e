//! Recognising a type in generic code.
//!
//! `[T]` and `Reverse<T>` are keys for any `T: Ord`, so no trait can tell them that `T` has digits.
//! They look `T` up in a list of types that do.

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
/// The type must be covariant in each of its lifetimes, and each must be `'a`.
pub unsafe trait Known<'a>: Sized + 'a {}

/// `items` as a slice of `U`, if `T` is that type.
#[inline(always)]
pub fn slice_as<'a, T, U: Known<'a>>(items: &'a [T]) -> Option<&'a [U]> {
    // SAFETY: `T` is `U` with lifetimes that outlive 'a, and `U` is covariant in them.
    if is::<T, U>() { Some(unsafe { std::slice::from_raw_parts(items.as_ptr().cast(), items.len()) }) } else { None }
}

/// Calls the macro `$then` on the list of the known types, which may use the lifetime `'a`.
macro_rules! with_known_types {
    ($then:ident) => {
        $then!(
            u8,
            u16,
            u32,
            u64,
            u128,
            usize,
            i8,
            i16,
            i32,
            i64,
            i128,
            isize,
            char,
            bool,
            String,
            &'a str,
            Box<str>,
            std::rc::Rc<str>,
            std::sync::Arc<str>,
            std::borrow::Cow<'a, str>,
            Vec<u8>,
            &'a [u8],
            Box<[u8]>,
            std::ffi::OsString,
            std::path::PathBuf,
            std::time::Duration,
            std::time::SystemTime,
            std::time::Instant,
            std::net::IpAddr
        )
    };
}
pub(super) use with_known_types;

const _: () = {
    macro_rules! known {
        ($($type:ty),*) => {{$(
            // SAFETY: A reference is covariant in its lifetime, and so is a `Cow` of a `str`.
            unsafe impl<'a> Known<'a> for $type {}
        )*}};
    }
    with_known_types!(known);
};

/// Whether dropping a `T` is known to do nothing that a program can see.
#[inline(always)]
pub fn drops_silently<T>() -> bool {
    macro_rules! any_of {
        ($($type:ty),*) => {$(is::<T, $type>())||*};
    }
    !std::mem::needs_drop::<T>()
        || any_of!(String, Box<str>, Vec<u8>, Box<[u8]>, Vec<u32>, std::ffi::OsString, std::path::PathBuf)
}
