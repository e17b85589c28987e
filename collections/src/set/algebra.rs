//! Set algebra: a merge that rereads no shared prefix, or searches when one set is far smaller.

use std::fmt::{self, Debug};
use std::iter::FusedIterator;
use std::ops::{BitAnd, BitOr, BitXor, Sub};

use dslcp_core::__private::{Merge, Place};

use super::Set;
use crate::{ComparisonDriven, LexKey};

/// A search costs about as much as this many steps of a merge.
const SKEW: usize = 16;

/// The keys of two sets that lie in some of three regions.
struct Venn<'a, K> {
    merge: Merge<'a, K, ()>,
    /// The set whose keys are searched for in the other, in place of merging.
    small: Option<usize>,
}

/// The regions that an operation keeps.
#[derive(Clone, Copy)]
struct Regions {
    only: [bool; 2],
    both: bool,
}

impl<'a, K> Venn<'a, K> {
    fn new<D>(sets: [&'a Set<K, D>; 2], regions: Regions) -> Self {
        let small = (0..2).find(|&side| !regions.only[1 - side] && sets[side].len() <= sets[1 - side].len() / SKEW);
        Self { merge: Merge::new(sets.map(|set| set.map.keyed())), small }
    }

    fn size_hint(&self, Regions { only, both }: Regions) -> (usize, Option<usize>) {
        let [a, b] = self.merge.remaining();
        let kept = |common: usize| {
            usize::from(only[0]) * (a - common) + usize::from(only[1]) * (b - common) + usize::from(both) * common
        };
        let [disjoint, nested] = [0, a.min(b)].map(kept);
        (disjoint.min(nested), Some(disjoint.max(nested)))
    }
}

impl<'a, K: LexKey> Venn<'a, K> {
    fn next(&mut self, regions: Regions) -> Option<&'a K> {
        while self.size_hint(regions).1 != Some(0) {
            let (side, at) = match self.step()? {
                [Some(at), Some(_)] if regions.both => (0, at),
                [Some(at), None] if regions.only[0] => (0, at),
                [None, Some(at)] if regions.only[1] => (1, at),
                _ => continue,
            };
            return Some(&self.merge.lists()[side].item(at).0);
        }
        None
    }

    /// The places in both sets of the next key to consider.
    fn step(&mut self) -> Option<[Option<Place>; 2]> {
        let Some(side) = self.small else { return self.merge.next().map(|merged| merged.places) };
        let (lists, at) = (self.merge.lists(), self.merge.take_from(side)?);
        let mut places = [lists[1 - side].find::<K, false>(&lists[side].item(at).0).map(|(found, _)| found); 2];
        places[side] = Some(at);
        Some(places)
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
                Self(Venn { merge: self.0.merge.clone(), ..self.0 })
            }
        }

        impl<K: Debug> Debug for $name<'_, K> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                let rest = |side: usize| {
                    let keyed = self.0.merge.lists()[side];
                    Vec::from_iter(keyed.list.places_from(self.0.merge.upcoming(side).0).map(|at| &keyed.item(at).0))
                };
                f.debug_tuple(stringify!($name)).field(&rest(0)).field(&rest(1)).finish()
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
    #[doc = example!(r#"assert_eq!(set.union(&StringSet::from(["cat", "cow"])).count(), 4);"#)]
    union -> Union, BitOr::bitor, Regions { only: [true, true], both: true };

    /// The keys in both sets. It costs what [`union`](Self::union) does, or one search for each key
    /// of a set that is far smaller than the other.
    ///
    #[doc = example!(r#"assert!(set.intersection(&StringSet::from(["cat", "cow"])).eq(&["cat"]));"#)]
    intersection -> Intersection, BitAnd::bitand, Regions { only: [false, false], both: true };

    /// The keys in this set and not in `other`. It costs what [`union`](Self::union) does, or one
    /// search for each key if this set is far smaller.
    ///
    #[doc = example!(r#"assert!(set.difference(&StringSet::from(["cat", "cow"])).eq(&["car", "carpet"]));"#)]
    difference -> Difference, Sub::sub, Regions { only: [true, false], both: false };

    /// The keys in exactly one of the sets. It costs what [`union`](Self::union) does.
    ///
    #[doc = example!(r#"assert_eq!(set.symmetric_difference(&StringSet::from(["cat", "cow"])).count(), 3);"#)]
    symmetric_difference -> SymmetricDifference, BitXor::bitxor, Regions { only: [true, true], both: false };
}

impl<K: LexKey, D> Set<K, D> {
    /// Whether the sets have no key in common, at the cost of [`intersection`](Self::intersection).
    ///
    #[doc = example!(r#"assert!(set.is_disjoint(&StringSet::from(["cow"])));"#)]
    #[must_use]
    pub fn is_disjoint(&self, other: &Self) -> bool {
        self.intersection(other).next().is_none()
    }

    /// Whether `other` has every key of this set, at the cost of [`difference`](Self::difference).
    ///
    #[doc = example!(r#"assert!(StringSet::from(["cat"]).is_subset(&set));"#)]
    #[must_use]
    pub fn is_subset(&self, other: &Self) -> bool {
        self.len() <= other.len() && self.difference(other).next().is_none()
    }

    /// Whether this set has every key of `other`, at the cost of [`difference`](Self::difference).
    ///
    #[doc = example!(r#"assert!(set.is_superset(&StringSet::from(["cat"])));"#)]
    #[must_use]
    pub fn is_superset(&self, other: &Self) -> bool {
        other.is_subset(self)
    }
}
