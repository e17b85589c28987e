//! Interned keys with no interner at hand.

use std::collections::{BTreeMap, BinaryHeap};
use std::path::PathBuf;

use dslcp::{Interned, Interner};

#[test]
fn a_clone_of_an_unused_interner_is_the_same_interner() {
    static NAMES: Interner<String> = Interner::new();
    let clone = NAMES.clone();
    let car = clone.intern_ref("car");
    assert!(std::ptr::eq(&*car, &*NAMES.intern_ref("car")));
}

#[test]
fn each_type_has_one_global_interner_on_all_threads() {
    let address = || std::ptr::from_ref(Interner::<[u16; 7]>::global()).addr();
    let addresses =
        std::thread::scope(|scope| [(); 4].map(|()| scope.spawn(address)).map(|thread| thread.join().unwrap()));
    assert_eq!(addresses, [address(); 4]);
    let key = Interned::new([1u16; 7]);
    assert_eq!((Interner::global().get(&[1u16; 7]), Interner::<[u16; 8]>::global().len()), (Some(key), 0));
}

#[test]
fn any_collection_takes_them() {
    let mut heap: BinaryHeap<Interned<String>> = ["b", "c", "a"].map(Interned::from).into();
    heap.extend([Interned::default(), String::from("d").into()]);
    assert_eq!(heap.into_sorted_vec().into_iter().map(Interned::unwrap_or_clone).collect::<String>(), "abcd");

    let sizes: BTreeMap<Interned<String>, u8> = serde_json::from_str(r#"{"b":2,"a":1}"#).unwrap();
    assert_eq!((sizes[&Interned::from("a")], serde_json::to_string(&sizes).unwrap().as_str()), (1, r#"{"a":1,"b":2}"#));
    assert_eq!(*Interned::<Vec<u8>>::from(b"key"), b"key");
}

#[test]
fn equal_keys_that_differ_stay_as_they_were_given() {
    let spellings = ["global/./lib/", "global/lib"];
    let keys = spellings.map(Interned::<PathBuf>::from);
    assert!(keys[0] == keys[1]);
    assert_eq!(keys.map(|key| Interned::unwrap_or_clone(key).into_os_string()), spellings);
}

#[derive(dslcp::StringKeyed)]
#[string_keyed(wrapper = KeyedChain, global)]
struct Chain<K: Default> {
    sentinel: K,
    keys: Vec<K>,
}

#[dslcp::keyed_methods(KeyedChain, plain)]
impl<K: Ord + Default> Chain<K> {
    fn of(keys: Vec<K>) -> Self {
        Self { sentinel: K::default(), keys }
    }

    fn greatest(&self) -> &K {
        self.keys.iter().fold(&self.sentinel, Ord::max)
    }
}

#[test]
fn a_structure_may_need_a_default_key() {
    assert_eq!(KeyedChain::<String>::of(vec![]).greatest(), "");
    assert_eq!(KeyedChain::of(vec![String::from("a")]).greatest(), "a");
}

#[test]
fn threads_unwrap_and_intern_the_same_keys() {
    let names = Interner::<String>::new();
    let churn = || {
        (0..20_000)
            .all(|turn| Interned::unwrap_or_clone(names.intern((turn % 3).to_string())) == (turn % 3).to_string())
    };
    std::thread::scope(|scope| {
        assert!([(); 3].map(|()| scope.spawn(churn)).into_iter().all(|thread| thread.join().unwrap()))
    });
    assert!(names.is_empty());
}
