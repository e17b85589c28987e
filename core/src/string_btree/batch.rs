//! Many lookups at once, with their cache misses overlapped.

use std::borrow::Borrow;

use super::StringBTree;
use super::find::by_digits;
use super::radix::Descent;
use crate::kernel::narrow::lowest;
use crate::kernel::{prefetch, prefetch_bytes};
use crate::key::{Buffer, LexKey, Padded, aligned};

/// The number of lookups in flight: about as many misses as a core can have outstanding.
pub const BATCH: usize = 16;

/// Starts loading the first lines of a flat key, and its last.
#[inline(always)]
fn prefetch_key<K: LexKey + ?Sized>(key: &K) {
    if let Some(bytes) = key.__bytes() {
        prefetch_bytes(bytes.as_ptr(), bytes.len().min(256));
        prefetch(bytes.as_ptr_range().end.wrapping_sub(1));
    }
}

impl<K: LexKey, V> StringBTree<K, V> {
    /// Looks up to [`BATCH`] queries up. Each stage starts loading what the next will read.
    pub fn find_batch<Q: LexKey + ?Sized>(&self, queries: &[Option<&Q>; BATCH]) -> [Option<&(K, V)>; BATCH]
    where
        K: Borrow<Q>,
    {
        let Some(root) = self.list.root().filter(|_| by_digits::<K, Q>()) else {
            return queries.map(|query| Some(self.find::<Q, false>(query?)?.1));
        };
        queries.iter().flatten().for_each(|&query| prefetch_key(query));
        let mut buffers = queries.map(|query| query.map(|query| (query, <Buffer>::new())));
        let mut lookups = buffers.each_mut().map(|buffer| {
            let (query, buffer) = buffer.as_mut()?;
            Some((*query, buffer.encode(*query), Descent::at(root)))
        });
        for level in (1..=root.level()).rev() {
            lookups
                .iter()
                .flatten()
                .filter(|_| level == 1)
                .for_each(|(_, digits, descent)| descent.prefetch_head(digits));
            for (_, digits, descent) in lookups.iter_mut().flatten() {
                *descent = descent.step(Padded::new(digits, &mut [0; _]));
                if level > 1 { descent.prefetch_inner() } else { descent.node.prefetch_leaf_columns() }
            }
        }
        let candidates = lookups.map(|lookup| {
            let (_, digits, descent) = lookup?;
            Some(&descent.node.items()[lowest(descent.candidates(digits))?].0).inspect(|&key| prefetch(key))
        });
        candidates.into_iter().flatten().for_each(prefetch_key);
        lookups.map(|lookup| {
            let (query, digits, descent) = lookup?;
            Some(self.find_in(descent, (query, digits), aligned::<K, Q>(), K::borrow)?.1)
        })
    }
}
