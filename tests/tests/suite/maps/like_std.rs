//! Variance, drop check and auto traits of every type that std has too. This file does not compile where they differ.
//!
//! That the mutable borrowers are invariant is checked by the doc tests of `dslcp_tests::invariant`.

use std::cell::Cell;
use std::marker::{PhantomData, PhantomPinned};
use std::ops::RangeFull;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::rc::Rc;
use std::sync::MutexGuard;

/// Whether a type has a trait, as a constant. An inherent constant hides that of a trait, but only if its bounds hold.
macro_rules! has {
    ($type:ty: $trait:path) => {{
        struct Probe<T>(PhantomData<T>);
        #[allow(dead_code)]
        trait Otherwise {
            const HAS: bool = false;
        }
        impl<T> Otherwise for Probe<T> {}
        #[allow(dead_code)]
        impl<T: $trait> Probe<T> {
            const HAS: bool = true;
        }
        Probe::<$type>::HAS
    }};
}

const _: () = assert!(has!(u8: Send) && !has!(Rc<u8>: Send));

type Pick<K, V> = fn(&K, &mut V) -> bool;

/// Declares `Ours` and `Std` for each type, and runs `$check` on them.
macro_rules! for_types {
    ($check:ident: $($module:ident::$name:ident<$($parameter:tt),*>),* $(,)?) => {$(
        const _: () = {
            #[allow(type_alias_bounds)]
            type Ours<'a, K: 'a, V: 'a> = (ours::$module::$name<$($parameter),*>, PhantomData<fn() -> (&'a (), K, V)>);
            #[allow(type_alias_bounds)]
            type Std<'a, K: 'a, V: 'a> = (theirs::$module::$name<$($parameter),*>, PhantomData<fn() -> (&'a (), K, V)>);
            $check!(concat!(stringify!($module), "::", stringify!($name)));
        };
    )*};
}

mod ours {
    pub mod map {
        pub use dslcp::StringMap as Map;
        pub use dslcp::map::*;
        pub type WithTree<K, V> = dslcp::AvlMap<K, V>;
        pub type Extract<'a, K, V> = ExtractIf<'a, K, V, super::super::RangeFull, super::super::Pick<K, V>>;
    }
    pub mod set {
        pub use dslcp::StringSet as Set;
        pub use dslcp::set::*;
        pub type Extract<'a, K> = ExtractIf<'a, K, super::super::RangeFull, fn(&K) -> bool>;
    }
}

mod theirs {
    pub mod map {
        pub use std::collections::btree_map::{BTreeMap as Map, BTreeMap as WithTree, *};
        pub type Extract<'a, K, V> = ExtractIf<'a, K, V, super::super::RangeFull, super::super::Pick<K, V>>;
    }
    pub mod set {
        pub use std::collections::btree_set::{BTreeSet as Set, *};
        pub type Extract<'a, K> = ExtractIf<'a, K, super::super::RangeFull, fn(&K) -> bool>;
    }
}

/// Tries, as the key and as the value, types that each lack some of the auto traits.
macro_rules! auto_traits {
    ($name:expr) => {
        auto_traits!(@with $name; u8, Rc<u8>, Cell<u8>, MutexGuard<'static, u8>, PhantomPinned, &'static mut u8);
    };
    (@with $name:expr; $($odd:ty),*) => {$(
        auto_traits!(@compare $name; $odd, u8);
        auto_traits!(@compare $name; u8, $odd);
    )*};
    (@compare $name:expr; $key:ty, $value:ty) => {
        auto_traits!(@each $name; $key, $value; Send ==, Sync ==, Unpin >=, UnwindSafe >=, RefUnwindSafe >=);
    };
    // To have more of the last three than std does can break no program.
    (@each $name:expr; $key:ty, $value:ty; $($trait:ident $relation:tt),*) => {$(
        const _: () = assert!(
            has!(Ours<'static, $key, $value>: $trait) $relation has!(Std<'static, $key, $value>: $trait),
            concat!($name, " of ", stringify!($key, $value), " differs in ", stringify!($trait)),
        );
    )*};
}

macro_rules! covariant {
    ($name:expr) => {
        #[allow(dead_code)]
        fn shorten<'a>(
            both: (Ours<'static, &'static str, &'static str>, Std<'static, &'static str, &'static str>),
        ) -> (Ours<'a, &'a str, &'a str>, Std<'a, &'a str, &'a str>) {
            both
        }
    };
}

macro_rules! covariant_in_its_borrow {
    ($name:expr) => {
        #[allow(dead_code)]
        fn shorten<'a>(both: (Ours<'static, u8, u8>, Std<'static, u8, u8>)) -> (Ours<'a, u8, u8>, Std<'a, u8, u8>) {
            both
        }
    };
}

macro_rules! may_outlive_what_it_borrows {
    ($name:expr) => {
        #[allow(dead_code, unused_variables, unused_assignments, clippy::needless_late_init)]
        fn declare_first() {
            fn borrowing(_: &str) -> Option<(Ours<'_, &str, &str>, Std<'_, &str, &str>)> {
                None
            }
            let both;
            let text = String::new();
            both = borrowing(&text);
        }
    };
}

macro_rules! for_readers {
    ($($check:ident),*) => {$(for_types!($check:
        map::Map<K, V>, map::WithTree<K, V>, map::Iter<'a, K, V>, map::Keys<'a, K, V>, map::Values<'a, K, V>,
        map::Range<'a, K, V>, set::Set<K>, set::Iter<'a, K>, set::Range<'a, K>, set::Intersection<'a, K>,
    );)*};
}

macro_rules! for_writers {
    ($($check:ident),*) => {$(for_types!($check:
        map::IterMut<'a, K, V>, map::ValuesMut<'a, K, V>, map::RangeMut<'a, K, V>, map::Entry<'a, K, V>,
        map::VacantEntry<'a, K, V>, map::OccupiedEntry<'a, K, V>, map::Extract<'a, K, V>, set::Extract<'a, K>,
    );)*};
}

macro_rules! for_owning_iterators {
    ($($check:ident),*) => {$(
        for_types!($check: map::IntoIter<K, V>, map::IntoKeys<K, V>, map::IntoValues<K, V>, set::IntoIter<K>);
    )*};
}

/// Std's are invariant, by an accident of how they peek.
macro_rules! for_merges {
    ($($check:ident),*) => {$(
        for_types!($check: set::Union<'a, K>, set::SymmetricDifference<'a, K>, set::Difference<'a, K>);
    )*};
}

for_merges!(auto_traits, may_outlive_what_it_borrows);
for_readers!(auto_traits, covariant, may_outlive_what_it_borrows);
for_writers!(auto_traits, covariant_in_its_borrow, may_outlive_what_it_borrows);
for_owning_iterators!(auto_traits, covariant);

#[test]
fn a_map_is_no_larger_than_std() {
    assert!(size_of::<dslcp::StringMap<String, u64>>() <= size_of::<std::collections::BTreeMap<String, u64>>());
}

/// Std lets a program ignore each of these results without a warning.
#[deny(unused_must_use)]
#[test]
fn results_that_may_be_ignored() {
    let mut map = dslcp::StringMap::from([("a", 1), ("b", 2), ("c", 3)]);
    map.first_entry().unwrap().remove();
    map.last_entry().unwrap().remove_entry();
    map.first_key_value();
    map.last_key_value();
    map.lower_bound(std::ops::Bound::Included("b")).peek_next();
    map.clone().into_iter();
    dslcp::StringSet::from(["a"]).into_iter();
    assert!(map.into_keys().eq(["b"]));
}
