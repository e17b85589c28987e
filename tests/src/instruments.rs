//! Symbols, values and a structure that count what happens to them, and fail on cue.

use std::cell::{Cell, RefCell};
use std::collections::{BTreeSet, HashSet};
use std::panic::{self, AssertUnwindSafe};

use dslcp::{LexKey, StringKeyed};

use crate::script::Symbol;

thread_local! {
    static COMPARISONS: Cell<u64> = const { Cell::new(0) };
    static FUSE: Cell<Option<(Hazard, u64)>> = const { Cell::new(None) };
    static LIVE: RefCell<(HashSet<u64>, u64)> = RefCell::default();
    static LIES: RefCell<fastrand::Rng> = const { RefCell::new(fastrand::Rng::with_seed(1)) };
}

/// Runs `work`, and counts the comparisons of [`Counted`] symbols that it makes.
pub fn comparisons(work: impl FnOnce()) -> u64 {
    let before = COMPARISONS.get();
    work();
    COMPARISONS.get() - before
}

/// Runs `work`, and returns its message if it panics.
pub fn panic_of<R>(work: impl FnOnce() -> R) -> Option<String> {
    let payload = panic::catch_unwind(AssertUnwindSafe(work)).err()?;
    let literal = payload.downcast_ref::<&str>().map(|message| (*message).to_owned());
    Some(literal.or_else(|| payload.downcast_ref::<String>().cloned()).unwrap_or_default())
}

/// Asserts that `work` panics with a message that has `cause` in it.
#[track_caller]
pub fn assert_panics<R>(cause: &str, work: impl FnOnce() -> R) {
    let message = panic_of(work).expect("it should panic");
    assert!(message.contains(cause), "the message is: {message}");
}

/// Gives a type the comparison traits that follow from an expression for `cmp`.
#[macro_export]
macro_rules! ordered_by {
    (for<$($lifetime:lifetime),*> $type:ty, |$a:ident, $b:ident| $order:expr) => {
        impl<$($lifetime),*> Ord for $type {
            fn cmp(&self, $b: &Self) -> std::cmp::Ordering {
                let $a = self;
                $order
            }
        }

        impl<$($lifetime),*> PartialOrd for $type {
            fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
                Some(self.cmp(other))
            }
        }

        impl<$($lifetime),*> PartialEq for $type {
            fn eq(&self, other: &Self) -> bool {
                self.cmp(other).is_eq()
            }
        }

        impl<$($lifetime),*> Eq for $type {}
    };
    ($type:ty, |$a:ident, $b:ident| $order:expr) => {
        $crate::ordered_by!(for<> $type, |$a, $b| $order);
    };
}

/// A symbol that counts its comparisons.
#[derive(Clone, Copy, Debug)]
pub struct Counted(pub u32);

impl LexKey for Counted {}

ordered_by!(Counted, |a, b| {
    COMPARISONS.set(COMPARISONS.get() + 1);
    a.0.cmp(&b.0)
});

/// A symbol whose order is random one time in eight.
#[derive(Clone, Copy, Debug)]
pub struct Liar(pub u8);

impl LexKey for Liar {}

ordered_by!(Liar, |a, b| LIES.with_borrow_mut(|lies| if lies.u8(..8) == 0 {
    lies.i8(-1..=1).cmp(&0)
} else {
    a.0.cmp(&b.0)
}));

impl std::hash::Hash for Liar {
    fn hash<H: std::hash::Hasher>(&self, _: &mut H) {}
}

impl Symbol for Liar {
    fn numbered(number: usize) -> Self {
        Self(number as u8)
    }
}

/// Makes the lies that follow depend on `seed` alone.
pub fn seed_lies(seed: u64) {
    LIES.set(fastrand::Rng::with_seed(seed));
}

/// A kind of user code.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Hazard {
    /// A symbol's `cmp`.
    Compare,
    /// A `clone`.
    Clone,
    /// A destructor.
    Drop,
    /// A closure or an iterator.
    Closure,
    /// A method of [`Brittle`].
    Structure,
}

impl Hazard {
    /// Every kind.
    pub const ALL: [Self; 5] = [Self::Compare, Self::Clone, Self::Drop, Self::Closure, Self::Structure];

    /// Panics if the fuse has burnt down to this event.
    pub fn pass(self) {
        match FUSE.get() {
            Some((hazard, 0)) if hazard == self && !std::thread::panicking() => {
                FUSE.set(None);
                // This skips the panic hook, which would print thousands of messages.
                panic::resume_unwind(Box::new("on cue"));
            }
            Some((hazard, left @ 1..)) if hazard == self => FUSE.set(Some((hazard, left - 1))),
            _ => {}
        }
    }

    /// As [`strike`](Self::strike), where the panic need not pass. Returns whether `work` returned.
    pub fn strike_quietly(self, turn: u64, work: impl FnOnce()) -> bool {
        FUSE.set(Some((self, turn)));
        let message = panic_of(work);
        FUSE.set(None);
        message.inspect(|message| assert_eq!(message, "on cue")).is_none()
    }

    /// Runs `work`, making event number `turn` of this kind panic. Returns whether there was one.
    pub fn strike(self, turn: u64, work: impl FnOnce()) -> bool {
        FUSE.set(Some((self, turn)));
        let message = panic_of(work);
        let spent = FUSE.take().is_none();
        assert_eq!(message.as_deref(), spent.then_some("on cue"), "{self:?} number {turn}");
        spent
    }
}

/// A symbol or value that panics on cue, and knows whether it has been dropped.
#[derive(Debug)]
pub struct Fragile {
    /// What it is ordered by.
    pub number: u32,
    serial: u64,
}

impl Fragile {
    /// Makes and registers one.
    pub fn new(number: u32) -> Self {
        LIVE.with_borrow_mut(|(live, serial)| {
            *serial += 1;
            live.insert(*serial);
            Self { number, serial: *serial }
        })
    }

    /// How many exist on this thread.
    pub fn live() -> usize {
        LIVE.with_borrow(|(live, _)| live.len())
    }
}

impl LexKey for Fragile {}

ordered_by!(Fragile, |a, b| {
    Hazard::Compare.pass();
    a.number.cmp(&b.number)
});

impl Clone for Fragile {
    fn clone(&self) -> Self {
        Hazard::Clone.pass();
        Self::new(self.number)
    }
}

impl Drop for Fragile {
    fn drop(&mut self) {
        assert!(LIVE.with_borrow_mut(|(live, _)| live.remove(&self.serial)), "dropped twice");
        Hazard::Drop.pass();
    }
}

/// A structure whose every method can panic on cue, before or after its work.
#[derive(StringKeyed)]
pub struct Brittle<K>(BTreeSet<K>);

fn at_risk<R>(work: impl FnOnce() -> R) -> R {
    Hazard::Structure.pass();
    let result = work();
    Hazard::Structure.pass();
    result
}

impl<K: Ord> Brittle<K> {
    fn new() -> Self {
        at_risk(|| Self(BTreeSet::new()))
    }

    fn insert(&mut self, key: K) {
        assert!(at_risk(|| self.0.insert(key)), "a structure is never given a key twice");
    }

    fn get(&self, key: &K) -> bool {
        at_risk(|| self.0.contains(key))
    }

    fn remove(&mut self, key: &K) {
        assert!(at_risk(|| self.0.remove(key)), "a structure is only asked to remove what it has");
    }
}

impl<K> Drop for Brittle<K> {
    fn drop(&mut self) {
        Hazard::Structure.pass();
    }
}

/// [`Brittle`], as a structure that adjusts on lookups.
#[derive(StringKeyed)]
#[string_keyed(transparent, self_adjusting)]
pub struct Restless<K>(Brittle<K>);

/// Makes `make`'s result, runs `operation` on it with each event failing in turn, and then `check`s
/// it. Afterwards nothing may be left alive.
pub fn at_every_turn<T>(make: impl Fn() -> T, operation: impl Fn(&mut T), check: impl Fn(&mut T, Hazard)) {
    for hazard in Hazard::ALL {
        for turn in 0.. {
            let mut subject = make();
            if !hazard.strike(turn, || operation(&mut subject)) {
                break;
            }
            check(&mut subject, hazard);
            drop(subject);
            assert_eq!(Fragile::live(), 0, "{hazard:?} number {turn} leaks");
        }
    }
}
