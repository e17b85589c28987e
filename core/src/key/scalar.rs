//! The types of std that are one symbol.

use std::cmp::{Ordering, Reverse};
use std::collections::{BTreeMap, BTreeSet, LinkedList};
use std::marker::{PhantomData, PhantomPinned};
use std::net::{SocketAddr, SocketAddrV4, SocketAddrV6};
use std::num::{NonZero, Saturating, Wrapping};
use std::sync::OnceLock;
use std::time::{Duration, Instant, SystemTime};

use super::element::{Fixed, Reversed, are_equals_identical, encode_each, form_of};
use super::{Encoder, Form, LexKey};

/// Makes keys of one symbol from their form, and the statement that encodes them. The brackets name the
/// type that a wrapper holds.
macro_rules! encoded {
    ($([$($part:ident)?] $type:ty: $form:expr, |$value:pat_param, $out:ident| $encode:expr;)*) => {$(
        impl<$($part: Ord)?> LexKey for $type {
            #[inline]
            fn __is_identical(&self, _: &Self) -> bool {
                true $(&& are_equals_identical::<$part>())?
            }

            #[inline(always)]
            fn __form(_: u32) -> Form {
                $form
            }

            #[inline(always)]
            fn __encode<S: Encoder>(&self, $out: &mut S, _: bool) {
                let $value = self;
                let opened = $out.open();
                $encode;
                $out.close(opened);
            }
        }
    )*};
}

macro_rules! fixed {
    ($($type:ty: |$value:ident| $digits:expr;)*) => {$(
        impl Fixed<{ size_of::<$type>() }> for $type {
            #[inline(always)]
            fn digits(self) -> [u8; size_of::<$type>()] {
                let $value = self;
                $digits
            }
        }

        encoded! {
            [] $type: Form::Encoded, |value, out| out.put(value.digits());
            [] NonZero<$type>: Form::Encoded, |value, out| out.put(value.get().digits());
        }
    )*};
}

macro_rules! integers {
    // Flipping the sign bit, if there is one, puts negative numbers first.
    ($($type:ty)*) => {fixed!($($type: |number| (number ^ <$type>::MIN).to_be_bytes();)*);};
}

integers!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);
fixed!(char: |letter| u32::from(letter).to_be_bytes(););

encoded! {
    [] bool: Form::Encoded, |&truth, out| out.put([truth.into()]);
    [] (): Form::Encoded, |_, out| out.put([0]);
    [] Ordering: Form::Encoded, |&order, out| out.put((order as i8).digits());
    [] Duration: Form::Encoded, |time, out| (time.as_secs(), time.subsec_nanos()).__encode(out, true);
    [] SocketAddrV4: Form::Encoded, |address, out| (address.ip(), address.port()).__encode(out, true);
    [] SocketAddrV6: Form::Encoded, |at, out| (at.ip(), at.port(), at.flowinfo(), at.scope_id()).__encode(out, true);
    [] SocketAddr: Form::Encoded, |address, out| match address {
        SocketAddr::V4(address) => (false, address).__encode(out, true),
        SocketAddr::V6(address) => (true, address).__encode(out, true),
    };
    // A clock may tick more finely than a `Duration` can tell.
    [] SystemTime: Form::Guessed, |time, out| {
        encode_offset(time.duration_since(SystemTime::UNIX_EPOCH).map_err(|early| early.duration()), out)
    };
    [] Instant: Form::Guessed, |&time, out| {
        static ORIGIN: OnceLock<Instant> = OnceLock::new();
        let origin = *ORIGIN.get_or_init(|| time);
        encode_offset(time.checked_duration_since(origin).ok_or_else(|| origin - time), out)
    };
    [T] Reverse<T>: form_of::<T>(), |Reverse(value), out| encode_each(std::slice::from_ref(value), &mut Reversed(out), false);
    [T] Saturating<T>: form_of::<T>(), |Saturating(value), out| encode_each(std::slice::from_ref(value), out, false);
    [T] Wrapping<T>: form_of::<T>(), |Wrapping(value), out| encode_each(std::slice::from_ref(value), out, false);
}

/// Encodes how long after some origin a time is, or else how long before.
#[inline]
fn encode_offset(offset: Result<Duration, Duration>, out: &mut impl Encoder) {
    out.put(offset.map_or_else(|before| -(before.as_nanos() as i128), |after| after.as_nanos() as i128).digits());
}

impl<T: ?Sized> LexKey for PhantomData<T> {
    crate::symbols_of!((), |_| &());

    #[inline]
    fn __is_identical(&self, _: &Self) -> bool {
        true
    }
}

impl LexKey for PhantomPinned {}
impl LexKey for std::any::TypeId {}
impl LexKey for std::convert::Infallible {}
impl LexKey for std::fmt::Error {}
impl LexKey for std::io::ErrorKind {}
impl LexKey for std::panic::Location<'_> {}
impl LexKey for std::path::Component<'_> {}
impl LexKey for std::path::Prefix<'_> {}
impl LexKey for std::path::PrefixComponent<'_> {}
impl<T: ?Sized> LexKey for *const T {}
impl<T: ?Sized> LexKey for *mut T {}
impl<T: ?Sized> LexKey for std::ptr::NonNull<T> {}
impl<T: Ord + Copy> LexKey for std::cell::Cell<T> {}
impl<T: Ord + ?Sized> LexKey for std::cell::RefCell<T> {}
impl<T: Ord> LexKey for std::task::Poll<T> {}
impl<T: Ord> LexKey for BTreeSet<T> {}
impl<T: Ord> LexKey for LinkedList<T> {}
impl<K: Ord, V: Ord> LexKey for BTreeMap<K, V> {}
impl<T: Ord, E: Ord> LexKey for Result<T, E> {}
