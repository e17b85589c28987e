//! Proxies for keys that are numbered once, and never removed.

use super::Proxy;
use crate::storage::{Handle, reserve_stamps};

/// The handles of the ids `0..len`. Their stamps follow one another, so checking one needs no table.
pub struct Series {
    first: u64,
    len: usize,
}

impl Series {
    /// A series whose handles nobody else has.
    pub fn new(len: usize) -> Self {
        Self { first: reserve_stamps(len as u64).start, len }
    }

    /// The handle of `id`.
    #[inline]
    pub fn handle(&self, id: u32) -> Handle {
        Handle { stamp: self.first + u64::from(id), id }
    }

    /// The proxy of `id`, whose key is `digits`.
    #[inline]
    pub fn proxy(&self, id: u32, digits: &[u8]) -> Proxy {
        Proxy::starting_with(self.handle(id), digits)
    }

    /// The id of `proxy`. Panics if it is not of this series.
    #[inline]
    pub fn id_of(&self, proxy: &Proxy) -> u32 {
        let handle = proxy.handle();
        if (handle.id as usize) < self.len && handle == self.handle(handle.id) { handle.id } else { proxy.disown() }
    }
}
