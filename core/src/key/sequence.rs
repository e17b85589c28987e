//! Keys that are sequences.

use std::collections::VecDeque;
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};
use std::path::Path;

use super::cast::{is, slice_as};
use super::{Form, LexKey, Mismatch, Speller};
use crate::kernel::{Word, compare_bytes};

/// Compares what is left of two sequences after `lcp` equal symbols.
#[inline]
fn scan<T: Ord>(mut a: impl Iterator<Item = T>, mut b: impl Iterator<Item = T>, mut lcp: usize) -> Mismatch {
    loop {
        let (x, y) = (a.next(), b.next());
        let order = x.cmp(&y);
        if order.is_ne() || x.is_none() {
            return Mismatch { lcp, order };
        }
        lcp += 1;
    }
}

impl<T: Ord> LexKey for [T] {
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
        let from = from.min(self.len()).min(other.len());
        if let (Some(a), Some(b)) = (self.__bytes(), other.__bytes()) {
            return compare_bytes(a, b, from);
        }
        let from = skip_words::<T, u16>(self, other, skip_words::<T, u32>(self, other, from));
        scan(self[from..].iter(), other[from..].iter(), from)
    }

    #[inline(always)]
    fn __form(_: u32) -> Form {
        if is::<T, u8>() {
            Form::Flat
        } else if is::<T, u16>() || is::<T, u32>() {
            Form::Spelled
        } else {
            Form::Symbols
        }
    }

    #[inline(always)]
    fn __bytes(&self) -> Option<&[u8]> {
        slice_as(self)
    }

    #[inline]
    fn __spell<S: Speller>(&self, out: &mut S, _: bool) {
        slice_as(self).into_iter().for_each(|items| out.run(items, u16::to_be_bytes));
        slice_as(self).into_iter().for_each(|items| out.run(items, u32::to_be_bytes));
    }
}

/// The end of the common prefix if the items are of type `W`, and otherwise `from`.
#[inline(always)]
fn skip_words<T, W: Word + for<'a> super::cast::Known<'a>>(a: &[T], b: &[T], from: usize) -> usize {
    slice_as(a).zip(slice_as(b)).map_or(from, |(a, b)| W::common_prefix(a, b, from))
}

impl<T: Ord> LexKey for VecDeque<T> {
    #[inline(always)]
    fn __form(_: u32) -> Form {
        Form::Symbols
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
}

impl LexKey for Path {
    #[inline(always)]
    fn __form(_: u32) -> Form {
        Form::Symbols
    }

    #[inline(always)]
    fn __prefix_free(_: u32) -> bool {
        false
    }

    fn __len(&self) -> usize {
        self.components().count()
    }

    // Equal paths may be spelled differently (`a/b`, `a//b`), so no byte offset stands for `from`.
    fn __mismatch(&self, other: &Self, from: usize) -> Mismatch {
        scan(self.components().skip(from), other.components().skip(from), from)
    }
}

macro_rules! addresses {
    ($($type:ty: |$address:ident| $symbols:expr;)*) => {$(
        impl LexKey for $type {
            #[inline(always)]
            fn __form(_: u32) -> Form {
                Form::Symbols
            }

            fn __len(&self) -> usize {
                let $address = self;
                $symbols.count()
            }

            fn __mismatch(&self, other: &Self, _: usize) -> Mismatch {
                let symbols = |$address: &Self| $symbols;
                scan(symbols(self), symbols(other), 0)
            }
        }
    )*};
}

addresses! {
    Ipv4Addr: |address| address.octets().into_iter();
    Ipv6Addr: |address| address.octets().into_iter();
    IpAddr: |address| version_and_octets(address);
}

fn version_and_octets(address: &IpAddr) -> impl Iterator<Item = u8> + use<> {
    let (version, octets, skipped) = match address {
        IpAddr::V4(address) => (4, address.to_ipv6_mapped().octets(), 12),
        IpAddr::V6(address) => (6, address.octets(), 0),
    };
    std::iter::once(version).chain(octets.into_iter().skip(skipped))
}
