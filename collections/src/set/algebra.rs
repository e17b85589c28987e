//! Set algebra: a merge that rereads no shared prefix, or searches when one set is far smaller.

use std::cmp::Ordering::{Equal, Greater, Less};
use std::fmt::{self, Debug};
use std::iter::FusedIterator;
use std::ops::{BitAnd, BitOr, BitXor, Sub};

use dslcp_core::__private::store::{Merge, Place};

use super::Set;
use crate::map::Shared;
use crate::{ComparisonDriven, LexKey};

/// A search costs about as much as this many steps of a merge.
const SKEW: usize = 16;

/// The keys of two sets that lie in some of three regions.
enum Venn<'a, K> {
    /// The least and greatest keys of the two sets have shown that the answer is this range of the first set.
    Run(Shared<'a, K, ()>),
    /// Each key of the set with this index is searched for in the other set, which is far larger.
    Search(Merge<'a, K, ()>, usize),
    Merge(Merge<'a, K, ()>),
}

/// The regions that an operation keeps.
#[derive(Clone, Copy)]
struct Regions {
    only: [bool; 2],
    both: bool,
}

impl<'a, K: LexKey> Venn<'a, K> {
    fn new<D>(sets: [&'a Set<K, D>; 2], regions: Regions) -> Self {
        if let Some(run) = (!regions.only[1]).then(|| Self::decided_by_ends(sets, regions.both)).flatten() {
            return Self::Run(run);
        }
        let merge = Merge::new(sets.map(|set| &set.map.store));
        match (0..2).find(|&side| !regions.only[1 - side] && sets[side].len() <= sets[1 - side].len() / SKEW) {
            Some(side) => Self::Search(merge, side),
            None => Self::Merge(merge),
        }
    }

    /// The keys of `a` that are `common` or not, if the sets lie apart or meet only at their ends.
    fn decided_by_ends<D>([a, b]: [&'a Set<K, D>; 2], common: bool) -> Option<Shared<'a, K, ()>> {
        let store = &a.map.store;
        let start = store.start();
        let end = Place::END;
        let [shared, rest] = match (a.first()?.cmp(b.last()?), a.last()?.cmp(b.first()?)) {
            (Greater, _) | (_, Less) => [(end, end), (start, end)],
            (Equal, _) => [(start, store.next(start)), (store.next(start), end)],
            (_, Equal) => store.previous(end).map(|last| [(last, end), (start, last)])?,
            _ => return None,
        };
        let (start, end) = if common { shared } else { rest };
        Some(store.walk(start, end))
    }

    fn size_hint(&self, Regions { only, both }: Regions) -> (usize, Option<usize>) {
        let [a, b] = match self {
            Self::Run(run) => return run.size_hint(),
            Self::Search(merge, _) | Self::Merge(merge) => merge.remaining(),
        };
        let kept = |common: usize| {
            usize::from(only[0]) * (a - common) + usize::from(only[1]) * (b - common) + usize::from(both) * common
        };
        let [disjoint, nested] = [0, a.min(b)].map(kept);
        (disjoint.min(nested), Some(disjoint.max(nested)))
    }

    /// The next key that lies in one of `regions`. It stops as soon as the counts show that none is left.
    fn next(&mut self, regions: Regions) -> Option<&'a K> {
        while self.size_hint(regions).1 != Some(0) {
            let (stores, places) = match self {
                Self::Run(run) => return run.next().map(|(key, ())| key),
                Self::Merge(merge) => (merge.stores(), merge.next()?),
                &mut Self::Search(ref mut merge, side) => {
                    let stores = merge.stores();
                    let at = merge.take_from(side)?;
                    let key = stores[side].key::<K>(at);
                    match stores[1 - side].find(key) {
                        Some((_, (equal, ()))) if regions.both => return Some(if side == 0 { key } else { equal }),
                        None if regions.only[side] => return Some(key),
                        _ => continue,
                    }
                }
            };
            match places {
                [Some(at), Some(_)] if regions.both => return Some(stores[0].key(at)),
                [Some(at), None] if regions.only[0] => return Some(stores[0].key(at)),
                [None, Some(at)] if regions.only[1] => return Some(stores[1].key(at)),
                _ => {}
            }
        }
        None
    }
}

impl<K> Clone for Venn<'_, K> {
    fn clone(&self) -> Self {
        match self {
            Self::Run(run) => Self::Run(run.clone()),
            Self::Search(merge, side) => Self::Search(merge.clone(), *side),
            Self::Merge(merge) => Self::Merge(merge.clone()),
        }
    }
}

impl<K: Debug> Venn<'_, K> {
    /// Shows the keys of each set that are yet to be considered.
    fn show(&self, name: &str, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rests = match self {
            Self::Run(run) => [run.clone(), Shared::default()],
            Self::Search(merge, _) | Self::Merge(merge) => {
                [0, 1].map(|side| merge.stores()[side].walk(merge.upcoming(side), Place::END))
            }
        };
        let [a, b] = rests.map(|rest| Vec::from_iter(rest.map(|(key, ())| key)));
        f.debug_tuple(name).field(&a).field(&b).finish()
    }
}

macro_rules! operations {
    ($($(#[$doc:meta])* $method:ident -> $name:ident, $operator:ident::$call:ident, $regions:expr;)*) => {$(
        #[doc = concat!("The keys from [`Set::", stringify!($method), "`], in order.")]
        #[must_use = "iterators are lazy and do nothing unless consumed"]
        pub struct $name<'a, K>(Venn<'a, K>);

        impl<K: LexKey, D> Set<K, D> {
            $(#[$doc])*
            pub fn $method<'a>(&'a self, other: &'a Self) -> $name<'a, K> {
                $name(Venn::new([self, other], $regions))
            }
        }

        impl<'a, K: LexKey> Iterator for $name<'a, K> {
            type Item = &'a K;

            fn next(&mut self) -> Option<&'a K> {
                self.0.next($regions)
            }

            fn size_hint(&self) -> (usize, Option<usize>) {
                self.0.size_hint($regions)
            }

            fn min(mut self) -> Option<&'a K> {
                self.next()
            }
        }

        impl<K: LexKey> FusedIterator for $name<'_, K> {}

        impl<K> Clone for $name<'_, K> {
            fn clone(&self) -> Self {
                Self(self.0.clone())
            }
        }

        impl<K: Debug> Debug for $name<'_, K> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                self.0.show(stringify!($name), f)
            }
        }

        impl<K: LexKey + Clone, D: ComparisonDriven> $operator<&Set<K, D>> for &Set<K, D> {
            type Output = Set<K, D>;

            #[doc = concat!("The [`", stringify!($method), "`](Set::", stringify!($method), ") as a new set.")]
            fn $call(self, other: &Set<K, D>) -> Set<K, D> {
                self.$method(other).cloned().collect()
            }
        }
    )*};
}

operations! {
    /// The keys in either set. Takes O(n + m) for all, and the symbols that tell neighbours apart.
    ///
    /// ```
    /// # use dslcp::StringSet;
    /// let set = StringSet::from(["car", "carpet", "cat"]);
    /// assert_eq!(set.union(&StringSet::from(["cat", "cow"])).count(), 4);
    /// ```
    union -> Union, BitOr::bitor, Regions { only: [true, true], both: true };

    /// The keys in both sets. It costs what [`union`](Self::union) does, or one search for each key
    /// of a set that is far smaller than the other, or two comparisons if the sets lie apart.
    ///
    /// ```
    /// # use dslcp::StringSet;
    /// let set = StringSet::from(["car", "carpet", "cat"]);
    /// assert!(set.intersection(&StringSet::from(["cat", "cow"])).eq(&["cat"]));
    /// ```
    intersection -> Intersection, BitAnd::bitand, Regions { only: [false, false], both: true };

    /// The keys in this set and not in `other`. It costs what [`union`](Self::union) does, or one
    /// search for each key if this set is far smaller.
    ///
    /// ```
    /// # use dslcp::StringSet;
    /// let set = StringSet::from(["car", "carpet", "cat"]);
    /// assert!(set.difference(&StringSet::from(["cat", "cow"])).eq(&["car", "carpet"]));
    /// ```
    difference -> Difference, Sub::sub, Regions { only: [true, false], both: false };

    /// The keys in exactly one of the sets. It costs what [`union`](Self::union) does.
    ///
    /// ```
    /// # use dslcp::StringSet;
    /// let set = StringSet::from(["car", "carpet", "cat"]);
    /// assert_eq!(set.symmetric_difference(&StringSet::from(["cat", "cow"])).count(), 3);
    /// ```
    symmetric_difference -> SymmetricDifference, BitXor::bitxor, Regions { only: [true, true], both: false };
}

impl<K: LexKey, D> Set<K, D> {
    /// Whether the sets have no key in common, at the cost of [`intersection`](Self::intersection).
    ///
    /// ```
    /// # use dslcp::StringSet;
    /// let set = StringSet::from(["car", "carpet", "cat"]);
    /// assert!(set.is_disjoint(&StringSet::from(["cow"])));
    /// ```
    #[must_use]
    pub fn is_disjoint(&self, other: &Self) -> bool {
        self.intersection(other).next().is_none()
    }

    /// Whether `other` has every key of this set, at the cost of [`difference`](Self::difference).
    ///
    /// ```
    /// # use dslcp::StringSet;
    /// let set = StringSet::from(["car", "carpet", "cat"]);
    /// assert!(StringSet::from(["cat"]).is_subset(&set));
    /// ```
    #[must_use]
    pub fn is_subset(&self, other: &Self) -> bool {
        self.len() <= other.len() && self.last() <= other.last() && self.difference(other).next().is_none()
    }

    /// Whether this set has every key of `other`, at the cost of [`difference`](Self::difference).
    ///
    /// ```
    /// # use dslcp::StringSet;
    /// let set = StringSet::from(["car", "carpet", "cat"]);
    /// assert!(set.is_superset(&StringSet::from(["cat"])));
    /// ```
    #[must_use]
    pub fn is_superset(&self, other: &Self) -> bool {
        other.is_subset(self)
    }
}
