//! Many lookups at once, with their cache misses overlapped.

use std::borrow::Borrow;

use super::radix::{self, Descent};
use super::{Keyed, digits_of};
use crate::kernel::{lowest, prefetch, prefetch_all};
use crate::key::{LexKey, Padded};

/// The number of lookups in flight: about as many misses as a core can have outstanding.
pub const BATCH: usize = 16;

impl<K: LexKey, V> Keyed<K, V> {
    /// Looks up to [`BATCH`] queries up. Each stage starts loading what the next will read.
    pub fn find_batch<Q: LexKey + ?Sized>(&self, queries: &[Option<&Q>; BATCH]) -> [Option<&(K, V)>; BATCH]
    where
        K: Borrow<Q>,
    {
        let list = &self.list;
        let digits = queries.map(|query| query?.__digits());
        if list.height == 0 || digits[0].is_none() || !self.aligned::<Q>() {
            return queries.map(|query| Some(self.find(query?)?.1));
        }
        digits.iter().flatten().for_each(|query| query.prefetch(0, 4));
        let mut lookups = digits.map(|query| Some((Padded::new(query?), Descent::at(list.root))));
        let separator = |bucket: u32| digits_of(self.last_key(bucket));
        for (query, descent) in lookups.iter_mut().flatten() {
            *descent = radix::descend(&list.inners, *descent, list.height - 1, query, &separator);
            radix::prefetch_inner(&list.inners[descent.node]);
        }
        for (query, descent) in lookups.iter().flatten() {
            radix::prefetch_head(&list.inners[descent.node], *descent, query);
        }
        for (query, descent) in lookups.iter_mut().flatten() {
            *descent = radix::descend(&list.inners, *descent, 1, query, &separator);
            prefetch(&list.buckets[descent.node]);
        }
        let suspects = lookups.each_ref().map(|lookup| {
            let (query, descent) = lookup.as_ref()?;
            let (items, suspects) = self.suspects(descent.node, query.digits);
            let item = &items[lowest(suspects)?];
            prefetch_all(item, 1);
            Some(item)
        });
        suspects.iter().flatten().for_each(|(key, _)| digits_of(key).prefetch(0, 4));
        std::array::from_fn(|index| {
            let (query, descent) = suspects[index].and(lookups[index].as_ref())?;
            Some(self.find_in(*descent, query.digits)?.1)
        })
    }
}
