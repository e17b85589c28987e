//! Many lookups at once, with their cache misses overlapped.

use std::borrow::Borrow;

use super::radix::{self, Descent};
use super::{Keyed, digits_of};
use crate::kernel::{lowest, prefetch, prefetch_all};
use crate::key::LexKey;

/// The number of lookups in flight: about as many misses as a core can have outstanding.
pub const BATCH: usize = 16;

impl<K: LexKey, V> Keyed<K, V> {
    /// Looks up to [`BATCH`] queries up. Each stage starts loading what the next will read.
    pub fn find_batch<Q: LexKey + ?Sized>(&self, queries: &[Option<&Q>; BATCH]) -> [Option<&(K, V)>; BATCH]
    where
        K: Borrow<Q>,
    {
        let list = &self.list;
        if list.height == 0
            || Q::__AUDITED
            || queries[0].is_none_or(|query| query.__digits().is_none())
            || !self.aligned::<Q>()
        {
            return queries.map(|query| Some(self.find::<Q, false>(query?)?.1));
        }
        queries.iter().flatten().for_each(|&query| digits_of(query).prefetch(0, 4));
        let mut lookups = queries.map(|query| Some((query?, Descent::at(list.root))));
        for level in (1..=list.height).rev() {
            for (query, descent) in lookups.iter().flatten().filter(|_| level == 1) {
                radix::prefetch_head(&list.inners[descent.node], *descent, digits_of(*query));
            }
            for (query, descent) in lookups.iter_mut().flatten() {
                *descent = self.descend(*descent, 1, digits_of(*query), false).0;
                if level > 1 {
                    radix::prefetch_inner(&list.inners[descent.node]);
                } else {
                    prefetch(&list.buckets[descent.node].column);
                }
            }
        }
        let suspects = lookups.map(|lookup| {
            let (query, descent) = lookup?;
            let entries = &list.buckets[descent.node].column;
            let item = &entries.items[lowest(entries.suspects(digits_of(query).fingerprint()))?];
            prefetch_all(item, 1);
            Some(item)
        });
        suspects.iter().flatten().for_each(|(key, _)| digits_of(key).prefetch(0, 4));
        std::array::from_fn(|index| {
            let (query, descent) = suspects[index].and(lookups[index])?;
            Some(self.find_in(descent, query)?.1)
        })
    }
}
