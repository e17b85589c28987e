//! A wrapper keeps the very key that it was given, though an equal one is alive in its interner.

use std::collections::BinaryHeap;
use std::fmt::Debug;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use dslcp::{Atom, Interned, LexKey};
use dslcp_tests::instruments::{Counted, comparisons};
use dslcp_tests::ordered_by;

#[derive(Clone, dslcp::StringKeyed)]
#[string_keyed(wrapper = Queue)]
struct Heap<K>(BinaryHeap<K>);

#[dslcp::keyed_methods(Queue)]
impl<K: Ord + Clone> Heap<K> {
    fn new() -> Self {
        Self(BinaryHeap::new())
    }

    fn push(&mut self, key: K) {
        self.0.push(key);
    }

    fn push_copy(&mut self, key: &K) {
        self.0.push(key.clone());
    }

    fn pop(&mut self) -> Option<K> {
        self.0.pop()
    }
}

/// Jobs are equal by their path.
#[derive(Clone, Debug)]
struct Job {
    path: &'static str,
    payload: u32,
}

impl LexKey for Job {}

ordered_by!(Job, |a, b| a.path.cmp(b.path));

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, LexKey)]
struct Located(u8, PathBuf);

/// Asserts that the wrapper gives back what the plain heap does, for two keys that are equal but print differently.
fn assert_both_are_kept<K: LexKey + Clone + Debug>(keys: [K; 2]) {
    assert!(keys[0] == keys[1] && format!("{:?}", keys[0]) != format!("{:?}", keys[1]));
    let (mut plain, mut wrapped) = (Heap::new(), Queue::new());
    for key in keys {
        plain.push_copy(&key);
        wrapped.push_copy(&key);
        plain.push(key.clone());
        wrapped.push(key);
    }
    assert_eq!(Queue::interner(&wrapped).len(), 1);
    for _ in 0..5 {
        assert_eq!(format!("{:?}", wrapped.pop()), format!("{:?}", plain.pop()));
    }
    assert!(Queue::interner(&wrapped).is_empty());
}

#[test]
fn equal_keys_that_differ_are_both_kept() {
    let jobs = [1, 2].map(|payload| Job { path: "a", payload });
    let paths = ["src/./lib/", "src/lib"].map(PathBuf::from);
    assert_eq!(jobs.each_ref().map(|job| job.payload), [1, 2]);
    assert_both_are_kept(jobs.clone());
    assert_both_are_kept(jobs.clone().map(Atom));
    assert_both_are_kept(jobs.clone().map(|job| vec![job]));
    assert_both_are_kept(jobs.map(|job| (7, Some(Box::new(job)))));
    assert_both_are_kept(paths.clone());
    assert_both_are_kept(paths.clone().map(std::cmp::Reverse));
    assert_both_are_kept(paths.clone().map(|path| vec![path]));
    assert_both_are_kept(paths.map(|path| Located(7, path)));
}

#[test]
fn clones_of_a_wrapper_each_hold_their_own_key() {
    let mut first = Queue::<PathBuf>::new();
    let mut second = first.clone();
    first.push("src/./lib/".into());
    second.push_copy(Path::new("src/lib"));
    assert_eq!(first.pop().unwrap().as_os_str(), "src/./lib/");
    assert_eq!(second.pop().unwrap().as_os_str(), "src/lib");
}

#[test]
fn a_shared_pointer_comes_back_as_it_went_in() {
    let keys: [Rc<str>; 2] = ["a".into(), "a".into()];
    let mut queue = Queue::new();
    keys.iter().for_each(|key| queue.push(Rc::clone(key)));
    let popped = [queue.pop().unwrap(), queue.pop().unwrap()];
    assert!(keys.iter().all(|key| popped.iter().any(|other| Rc::ptr_eq(key, other))));
}

#[test]
fn equal_strings_are_still_shared() {
    let mut queue = Queue::<String>::new();
    queue.push("a".into());
    queue.push("a".into());
    assert!(std::ptr::eq(&*queue.pop().unwrap(), &*queue.pop().unwrap()));
}

#[test]
fn equal_keys_compare_without_being_read() {
    let mut queue = Queue::new();
    [1, 2, 1, 1].into_iter().for_each(|number| queue.push(vec![Counted(0), Counted(number)]));
    let mut keys = Vec::new();
    assert_eq!(comparisons(|| keys.extend(std::iter::from_fn(|| queue.pop()))), 0);
    assert_eq!(comparisons(|| assert!(keys[0] > keys[1] && keys[1] == keys[2] && keys[2].lcp(&keys[3]) == 2)), 0);
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Link(Option<Interned<Link>>);

impl LexKey for Link {}

#[test]
fn a_long_chain_of_equal_keys_is_dropped_without_recursion() {
    let build_and_drop = || {
        let mut queue = Queue::new();
        let twin_of = |tail: Option<Interned<Link>>, _: u32| {
            let _first = Queue::interner(&queue).intern(Link(tail.clone()));
            queue.push(Link(tail));
            queue.pop()
        };
        drop((0..20_000).fold(None, twin_of));
        assert!(Queue::interner(&queue).is_empty());
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(build_and_drop).unwrap().join().unwrap();
}
