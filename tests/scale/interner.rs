//! No call of an interner pays for much that others have left undone.

use std::sync::{Arc, Barrier};

use allocation_counter::measure;
use dslcp::__private::count_steps;
use dslcp::{Interner, LexKey};
use dslcp_tests::ordered_by;

#[test]
fn a_lookup_after_many_drops_takes_steps_for_the_height_alone() {
    let names = Interner::new();
    let mut keys = names.intern_all((0..400_000).map(|number| format!("/usr/share/{number}")));
    fastrand::Rng::with_seed(1).shuffle(&mut keys);
    keys.truncate(200_000);
    let most = keys.iter().take(1000).map(|key| count_steps(|| assert!(names.get(key.as_str()).is_some())).1).max();
    assert!(most <= Some(30), "{most:?} steps");
}

/// A comparison with a negative number waits twice at the barrier.
struct Slow(i32, Arc<Barrier>);

impl LexKey for Slow {}

ordered_by!(Slow, |a, b| {
    if a.0 < 0 {
        a.1.wait();
        a.1.wait();
        return std::cmp::Ordering::Equal;
    }
    a.0.cmp(&b.0)
});

#[test]
fn each_call_frees_a_bounded_share_of_the_keys_that_others_dropped() {
    const LEN: usize = 100_000;
    let (interner, barrier) = (Interner::new(), Arc::new(Barrier::new(2)));
    let key = |number: i32| Slow(number, Arc::clone(&barrier));
    let unfreed = || Arc::strong_count(&barrier) - 1;
    let keys = interner.intern_all((0..LEN as i32).map(key));
    std::thread::scope(|scope| {
        scope.spawn(|| drop(interner.get(&key(-1))));
        barrier.wait();
        drop(keys);
        barrier.wait();
    });
    assert_eq!(unfreed(), LEN - 1024);
    assert_eq!((interner.len(), unfreed()), (0, LEN - 2048));
    drop(interner);
    assert_eq!(unfreed(), 0);
}

#[test]
fn dropping_interned_keys_allocates_nothing() {
    let names = dslcp::Interner::new();
    let mut keys =
        Vec::from_iter((0..500_000u64).map(|number| names.intern(number.wrapping_mul(0x9E37_79B9_7F4A_7C15))));
    let most = std::iter::from_fn(|| keys.pop()).map(|key| measure(|| drop(key)).bytes_total).max();
    // Only the queue of repairs may grow, which is a few numbers long.
    assert!(most <= Some(256), "{most:?} bytes");
}
