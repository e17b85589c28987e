//! One program, compiled on std's collections and on each of ours with only its `use` lines changed.

macro_rules! program {
    ($($module:ident: $map:path, $set:path, $maps:path, $sets:path;)*) => {$(
        mod $module {
            use std::fmt::Debug;
            use std::iter::FusedIterator;
            use std::ops::Bound::{Excluded, Included};
            use std::panic::{RefUnwindSafe, UnwindSafe};

            use dslcp_tests::instruments::panic_of;
            use {$map as BTreeMap, $maps as btree_map, $set as BTreeSet, $sets as btree_set};

            static EMPTY: BTreeMap<String, u8> = BTreeMap::new();
            const NO_KEYS: BTreeSet<u8> = BTreeSet::new();

            /// Ordered by its number alone, so that it shows which of two equal keys was kept.
            #[derive(Clone, Copy, Debug, Eq)]
            struct Tagged(u8, #[allow(dead_code)] char);

            impl dslcp::LexKey for Tagged {}

            impl PartialEq for Tagged {
                fn eq(&self, other: &Self) -> bool { self.0 == other.0 }
            }

            impl PartialOrd for Tagged {
                fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> { Some(self.cmp(other)) }
            }

            impl Ord for Tagged {
                fn cmp(&self, other: &Self) -> std::cmp::Ordering { self.0.cmp(&other.0) }
            }

            type Covariant<'a, T> = (
                BTreeMap<T, T>, BTreeSet<T>, btree_map::Iter<'a, T, T>, btree_map::IntoIter<T, T>,
                btree_map::Range<'a, T, T>, btree_map::Keys<'a, T, T>, btree_map::Values<'a, T, T>,
                btree_map::IntoKeys<T, T>, btree_set::Iter<'a, T>, btree_set::IntoIter<T>, btree_set::Range<'a, T>,
            );

            fn shorten<'a>(all: Option<Covariant<'a, &'static str>>) -> Option<Covariant<'a, &'a str>> { all }

            fn shareable<T: Send + Sync + Unpin + RefUnwindSafe + UnwindSafe>(_: &T) {}

            fn ref_unwind_safe<T: RefUnwindSafe>(value: T) -> T { value }

            fn sendable<T: Send + Sync>(value: T) -> T { value }

            fn show<I>(mut iterator: I) -> String
            where
                I: DoubleEndedIterator<Item: Debug> + FusedIterator + Default + Debug + Send + Sync,
            {
                format!("{:?} {:?} {:?} {:?}", I::default(), iterator.next_back(), format!("{iterator:?}"), iterator.last())
            }

            /// Needs no bound on the keys.
            fn count<K: Clone, V: Clone>(map: &BTreeMap<K, V>) -> usize {
                let mut copy = map.clone();
                let len = copy.iter_mut().len() + map.keys().len();
                copy.clear();
                len + copy.into_values().len()
            }

            pub fn run() -> Vec<String> {
                let mut log = vec![format!("{EMPTY:?} {NO_KEYS:?} {}", shorten(None).is_none())];
                // The keys borrow from a value that is dropped before the map.
                let mut map = BTreeMap::new();
                let text = String::from("it is what it is not");
                for word in text.split(' ') {
                    *map.entry(word).or_default() += 1;
                }
                map.extend([(&"by", &7u8)]);
                shareable(&map);
                log.extend([show(map.iter()), show(map.iter_mut()), show(map.keys()), show(map.values()), show(map.values_mut())]);
                log.extend([show(map.range("is"..)), show(map.range_mut(.."what")), show(map.clone().into_iter())]);
                log.extend([show(map.clone().into_keys()), show(map.clone().into_values()), format!("{map:#?} {}", count(&map))]);
                log.push(format!("{:?}", (map.keys().min(), map.values().max(), map.iter().max(), map.partial_cmp(&BTreeMap::default()))));
                match ref_unwind_safe(sendable(map.entry("is"))) {
                    btree_map::Entry::Occupied(entry) if *entry.get() > 9 => drop(entry.remove()),
                    // An entry has no destructor that would keep the map borrowed.
                    entry => log.push(format!("{entry:?}")),
                }
                let first = map.first_entry();
                log.push(format!("{first:?} {}", text.len()));
                log.push(format!("{:?}", ref_unwind_safe(sendable(map.extract_if("is".., |_, _| true)))));
                log.push(format!("{:?}", [
                    panic_of(|| map["none"]),
                    panic_of(|| map.range("b".."a").count()),
                    panic_of(|| map.range_mut::<&str, _>((Excluded("a"), Excluded("a"))).count()),
                    panic_of(|| map.range::<&str, _>((Excluded("is"), Included("is"))).count()),
                    panic_of(|| EMPTY.range::<str, _>((Included("b"), Included("a"))).count()),
                    panic_of(|| map.extract_if("z".."a", |_, _| true).count()),
                    panic_of(|| BTreeSet::from(["x"]).range("b".."a").count()),
                ]));
                let mut tags = BTreeMap::from([(Tagged(1, 'a'), 1), (Tagged(2, 'b'), 2), (Tagged(1, 'c'), 3)]);
                tags.insert(Tagged(2, 'd'), 4);
                tags.append(&mut [(Tagged(1, 'e'), 5), (Tagged(3, 'f'), 6)].into());
                tags.entry(Tagged(3, 'g')).insert_entry(7);
                let (mut a, b) = (BTreeSet::from_iter(tags.keys().copied()), BTreeSet::from([Tagged(1, 'h'), Tagged(4, 'i')]));
                log.push(format!("{tags:?} {:?} {:?}", a.insert(Tagged(2, 'j')), a.replace(Tagged(3, 'k'))));
                a.extend(&[Tagged(0, 'l')]);
                let union: btree_set::Union<'_, Tagged> = sendable(a.union(&b));
                log.push(format!("{:?}", (union.clone().min(), &a | &b, &a & &b, &a - &b, &a ^ &b)));
                log.push(format!("{:?}", BTreeMap::from([(b, 1), (a, 2)])));
                log
            }
        }
    )*};
}

program! {
    on_std: std::collections::BTreeMap, std::collections::BTreeSet, std::collections::btree_map, std::collections::btree_set;
    on_native: dslcp::StringMap, dslcp::StringSet, dslcp::map, dslcp::set;
    on_avl: dslcp::AvlMap, dslcp::AvlSet, dslcp::map, dslcp::set;
    on_red_black: dslcp::RedBlackMap, dslcp::RedBlackSet, dslcp::map, dslcp::set;
    on_treap: dslcp::TreapMap, dslcp::TreapSet, dslcp::map, dslcp::set;
    on_splay: dslcp::SplayMap, dslcp::SplaySet, dslcp::map, dslcp::set;
    on_finger: dslcp::FingerMap, dslcp::FingerSet, dslcp::map, dslcp::set;
}

#[test]
fn the_program_says_the_same_on_every_map() {
    for run in [on_native::run, on_avl::run, on_red_black::run, on_treap::run, on_splay::run, on_finger::run] {
        run().into_iter().zip(on_std::run()).for_each(|(ours, theirs)| assert_eq!(ours, theirs));
    }
}
