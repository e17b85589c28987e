//! Keys that are sequences.
//!
//! One that is not the last field ends with a zero, which must be less than any other digit there:
//!
//! | sequence | makes room for the zero by |
//! |---|---|
//! | `str` | adding one to each byte, since UTF-8 has no 0xFF |
//! | bytes | writing 0 as `1 1`, and 1 as `1 2` |
//! | any other | a 1 before each element |

use std::collections::VecDeque;
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};

use super::cast::{Known, is, slice_as};
use super::element::{are_equals_identical, encode_each, form_of};
use super::{Encoder, Form, LexKey, Mismatch, NoLifetime};
use crate::kernel::{Word, compare_bytes};

/// Compares what is left of two sequences after `lcp` equal symbols.
#[inline]
pub(super) fn scan<T: Ord>(mut a: impl Iterator<Item = T>, mut b: impl Iterator<Item = T>, mut lcp: usize) -> Mismatch {
    loop {
        let x = a.next();
        let y = b.next();
        let order = x.cmp(&y);
        if order.is_ne() || x.is_none() {
            return Mismatch { lcp, order };
        }
        lcp += 1;
    }
}

impl LexKey for str {
    #[inline]
    fn __is_identical(&self, _: &Self) -> bool {
        true
    }

    #[inline]
    fn __equals(&self, other: &Self) -> bool {
        self == other
    }

    #[inline(always)]
    fn __prefix_free(_: u32) -> bool {
        false
    }

    #[inline]
    fn __len(&self) -> usize {
        self.len()
    }

    #[inline]
    fn __mismatch(&self, other: &Self, from: usize) -> Mismatch {
        compare_bytes(self.as_bytes(), other.as_bytes(), from)
    }

    #[inline(always)]
    fn __form(_: u32) -> Form {
        Form::Flat
    }

    #[inline(always)]
    fn __bytes(&self) -> Option<&[u8]> {
        Some(self.as_bytes())
    }

    #[inline(always)]
    fn __encode<S: Encoder>(&self, out: &mut S, last: bool) {
        out.run(self.as_bytes(), |byte| [byte.wrapping_add(u8::from(!last))]);
        if !last {
            out.put([0]);
        }
    }
}

impl<T: Ord> LexKey for [T] {
    #[inline]
    fn __is_identical(&self, _: &Self) -> bool {
        are_equals_identical::<T>()
    }

    fn __no_lifetime() -> Option<NoLifetime<Self>> {
        NoLifetime::<T>::by_name().map(NoLifetime::for_whole)
    }

    #[inline]
    fn __equals(&self, other: &Self) -> bool {
        if form_of::<T>().has_digits() { self == other } else { self.cmp(other).is_eq() }
    }

    #[inline(always)]
    fn __prefix_free(_: u32) -> bool {
        false
    }

    #[inline]
    fn __len(&self) -> usize {
        self.len()
    }

    #[inline]
    fn __mismatch(&self, other: &Self, from: usize) -> Mismatch {
        if let (Some(a), Some(b)) = (self.__bytes(), other.__bytes()) {
            return compare_bytes(a, b, from);
        }
        let from = from.min(self.len()).min(other.len());
        let from = skip_words::<T, u16>(self, other, skip_words::<T, u32>(self, other, from));
        scan(self[from..].iter(), other[from..].iter(), from)
    }

    #[inline(always)]
    fn __form(_: u32) -> Form {
        if is::<T, u8>() { Form::Flat } else { form_of::<T>().max(Form::Symbols) }
    }

    #[inline(always)]
    fn __bytes(&self) -> Option<&[u8]> {
        slice_as(self)
    }

    #[inline(always)]
    fn __encode<S: Encoder>(&self, out: &mut S, last: bool) {
        encode_parts([self], out, last);
    }
}

/// The end of the common prefix if the items are of type `W`, and otherwise `from`.
#[inline(always)]
fn skip_words<'a, T, W: Word + Known<'a>>(a: &'a [T], b: &'a [T], from: usize) -> usize {
    slice_as(a).zip(slice_as(b)).map_or(from, |(a, b)| W::common_prefix(a, b, from))
}

/// Encodes a sequence that lies in `N` parts.
#[inline(always)]
fn encode_parts<T, const N: usize>(parts: [&[T]; N], out: &mut impl Encoder, last: bool) {
    for part in parts {
        match slice_as(part) {
            Some(bytes) if !last => encode_escaped(bytes, out),
            _ => encode_each(part, out, !last),
        }
    }
    if !last {
        out.put([0]);
    }
}

#[inline]
fn encode_escaped(bytes: &[u8], out: &mut impl Encoder) {
    for block in bytes.chunks(64) {
        if out.is_done() {
            return;
        }
        if block.iter().fold(u8::MAX, |least, &byte| least.min(byte)) > 1 {
            out.run(block, |byte| [byte]);
        } else {
            block.iter().for_each(|&byte| if byte > 1 { out.put([byte]) } else { out.put([1, byte + 1]) });
        }
    }
}

impl<T: Ord> LexKey for VecDeque<T> {
    fn __no_lifetime() -> Option<NoLifetime<Self>> {
        <[T]>::__no_lifetime().map(NoLifetime::for_whole)
    }

    #[inline(always)]
    fn __prefix_free(_: u32) -> bool {
        false
    }

    fn __len(&self) -> usize {
        self.len()
    }

    fn __mismatch(&self, other: &Self, from: usize) -> Mismatch {
        let from = from.min(self.len()).min(other.len());
        scan(self.range(from..), other.range(from..), from)
    }

    #[inline(always)]
    fn __form(_: u32) -> Form {
        form_of::<T>().max(Form::Symbols)
    }

    #[inline]
    fn __encode<S: Encoder>(&self, out: &mut S, last: bool) {
        encode_parts(self.as_slices().into(), out, last);
    }
}

/// Makes keys from the expression for their octets, and how many of those come before their symbols.
macro_rules! addresses {
    ($($type:ty: |$address:ident| $octets:expr;)*) => {$(
        impl LexKey for $type {
            #[inline]
            fn __is_identical(&self, _: &Self) -> bool {
                true
            }

            fn __len(&self) -> usize {
                let $address = self;
                let (octets, skipped) = $octets;
                octets.len() - skipped
            }

            fn __mismatch(&self, other: &Self, _: usize) -> Mismatch {
                let [(a, i), (b, j)] = [self, other].map(|$address| $octets);
                compare_bytes(&a[i..], &b[j..], 0)
            }

            #[inline(always)]
            fn __form(_: u32) -> Form {
                Form::Encoded
            }

            #[inline]
            fn __encode<S: Encoder>(&self, out: &mut S, _: bool) {
                let $address = self;
                let (octets, skipped) = $octets;
                out.run(&octets[skipped..], |octet| [octet]);
            }
        }
    )*};
}

addresses! {
    Ipv4Addr: |address| (address.octets(), 0);
    Ipv6Addr: |address| (address.octets(), 0);
    IpAddr: |address| version_and_octets(address);
}

#[inline]
fn version_and_octets(address: &IpAddr) -> ([u8; 17], usize) {
    let (version, octets, skipped) = match address {
        IpAddr::V4(address) => (4, address.to_ipv6_mapped().octets(), 12),
        IpAddr::V6(address) => (6, address.octets(), 0),
    };
    let mut all = [0; 17];
    all[1..].copy_from_slice(&octets);
    all[skipped] = version;
    (all, skipped)
}
