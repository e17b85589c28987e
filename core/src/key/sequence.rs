//! Keys that are sequences.

use std::collections::VecDeque;
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};
use std::path::Path;

use super::{Digits, LexKey, Mismatch};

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
        let (Some(a), Some(b)) = (self.__digits(), other.__digits()) else {
            return scan(self[from..].iter(), other[from..].iter(), from);
        };
        let Mismatch { lcp, order } = a.mismatch(b, from * a.width());
        Mismatch { lcp: lcp / a.width(), order }
    }

    #[inline(always)]
    fn __digits(&self) -> Option<Digits<'_>> {
        Digits::of(self)
    }
}

impl<T: Ord> LexKey for VecDeque<T> {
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
