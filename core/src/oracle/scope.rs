//! The link from `Proxy::cmp` to the collection that is calling its structure.
//!
//! A proxy holds no reference, so a leaked one cannot dangle. The price is a borrowed pointer in a
//! thread-local, which safe Rust cannot express: the alternative is to put every list behind a
//! reference count and a lock.
//!
//! That pointer is valid because calls on one stack end in the reverse order of their starts. Stackful coroutines share
//! a thread and break that order. So each call that sets or uses the pointer checks, as it ends, that it is the
//! innermost.

#![allow(unsafe_code)]

use std::cell::Cell;
use std::cmp::Ordering;
use std::io::Write;
use std::ptr::NonNull;

use super::tombstones::Tombstones;
use super::{Probe, Proxy, proxy};
use crate::handle::Handle;

/// What the comparisons of proxies need from their collection.
pub trait Oracle {
    /// The id of the entry of `handle`, unless that was removed or is in another collection.
    fn id(&self, handle: Handle) -> Option<u32>;

    /// The order of the entries with two ids.
    fn order(&self, a: u32, b: u32) -> Ordering;

    /// The id for the handle of a proxy. If there is none, it panics and blames the structure.
    #[inline(always)]
    fn expect_id(&self, handle: Handle) -> u32 {
        self.id(handle).unwrap_or_else(|| proxy::refuse(handle))
    }
}

/// A call into a structure, with all that its comparisons need.
pub(super) struct Scope<'a> {
    pub oracle: &'a dyn Oracle,
    pub probe: Option<&'a Probe<'a>>,
    /// Absent if there are none.
    pub tombstones: Option<&'a Tombstones>,
    /// Whether each comparison asks the oracle if its proxies are live, though their labels or windows would decide.
    pub is_checked: bool,
    /// The address of the host, which tells the scopes of one collection from those of others. Constants may share an
    /// address, and one map may be seen as two types. So this says nothing of types, and soundness never rests on it.
    pub host: usize,
}

/// A scope that is open, and the one around it.
struct Frame<'a>(Scope<'a>, Option<NonNull<Frame<'static>>>);

/// What the innermost scope lets `Proxy::cmp` decide without finding the scope.
#[derive(Clone, Copy)]
struct Shortcut {
    /// The probe whose comparisons need no check.
    probe: Option<NonNull<Probe<'static>>>,
    /// Whether two stored proxies need no check.
    labels_decide: bool,
}

thread_local! {
    static INNERMOST: Cell<Option<NonNull<Frame<'static>>>> = const { Cell::new(None) };
    static SHORTCUT: Cell<Shortcut> = const { Cell::new(Shortcut { probe: None, labels_decide: false }) };
    /// The number of calls under way that set or use those pointers.
    static DEPTH: Cell<usize> = const { Cell::new(0) };
}

/// One of those calls, with the number of calls around it.
struct Nested(usize);

impl Nested {
    #[inline(always)]
    fn start() -> Self {
        Self(DEPTH.replace(DEPTH.get() + 1))
    }
}

impl Drop for Nested {
    #[inline(always)]
    fn drop(&mut self) {
        if DEPTH.replace(self.0) != self.0 + 1 {
            crossed();
        }
    }
}

/// Whether this thread is in a call into some structure.
pub(super) fn is_inside_structure() -> bool {
    DEPTH.get() > 0
}

/// A panic would not do: unwinding frees what the suspended scope may be in the middle of reading.
#[cold]
fn crossed() -> ! {
    let message = "dslcp: scopes crossed: a call into a structure ended while a later one on this thread was still \
                   suspended. Do not switch coroutines inside a structure, a key's `Ord`, or `with_structure`.\n";
    _ = std::io::stderr().write_all(message.as_bytes());
    std::process::abort()
}

impl Scope<'_> {
    /// Runs `work` with this scope answering the thread's comparisons. Scopes nest.
    #[inline(always)]
    pub fn enter<R>(mut self, work: impl FnOnce() -> R) -> R {
        struct Restore(Option<NonNull<Frame<'static>>>, Shortcut);

        impl Drop for Restore {
            #[inline(always)]
            fn drop(&mut self) {
                INNERMOST.set(self.0);
                SHORTCUT.set(self.1);
            }
        }

        self.is_checked |= cfg!(debug_assertions) || self.tombstones.is_some();
        let shortcut = Shortcut {
            probe: self
                .probe
                .filter(|probe| probe.uses_windows && !self.is_checked)
                .map(|probe| NonNull::from(probe).cast()),
            labels_decide: self.probe.is_none() && !self.is_checked,
        };
        let frame = Frame(self, INNERMOST.get());
        let _restore = Restore(INNERMOST.replace(Some(NonNull::from(&frame).cast())), SHORTCUT.replace(shortcut));
        let _nested = Nested::start();
        work()
    }

    /// The order of two proxies, at least one of which stands for an entry.
    #[inline(always)]
    fn compare(&self, a: &Proxy, b: &Proxy, probes: [Option<&Probe<'_>>; 2]) -> Ordering {
        let check = |proxy: &Proxy| {
            if self.is_checked || !proxy.is_entry() {
                self.oracle.expect_id(proxy.handle());
            }
        };
        let (probe, stored) = match probes {
            [Some(probe), _] => (probe, b),
            [_, Some(probe)] => (probe, a),
            [None, None] => {
                [a, b].into_iter().for_each(check);
                let id = |proxy: &Proxy| self.oracle.expect_id(proxy.handle());
                let by_list = || if a.stamp == b.stamp { Ordering::Equal } else { self.oracle.order(id(a), id(b)) };
                return a.label.cmp(&b.label).then_with(by_list);
            }
        };
        check(stored);
        let order = probe.compare(stored);
        if probes[0].is_some() { order } else { order.reverse() }
    }
}

/// Compares two proxies. What labels or a plain window decide is inlined into the structure's own search.
#[inline(always)]
pub(super) fn compare(a: &Proxy, b: &Proxy) -> Ordering {
    let Shortcut { probe, labels_decide } = SHORTCUT.get();
    if let Some(probe) = probe {
        // SAFETY: The pointer is in `SHORTCUT` only while the `enter` call that borrows the probe is under way. The
        // user's code runs only inside a `Nested`, so that call cannot end meanwhile, or the process aborts. Both
        // borrows are shared.
        let probe = unsafe { probe.as_ref() };
        if a.stamp == probe.proxy.stamp {
            return probe.compare_by_plain_window(b).unwrap_or_else(|matched| compare_with_probe(probe, b, matched));
        }
        if b.stamp == probe.proxy.stamp {
            return probe
                .compare_by_plain_window(a)
                .unwrap_or_else(|matched| compare_with_probe(probe, a, matched))
                .reverse();
        }
    } else if labels_decide && a.label != b.label && a.is_entry() & b.is_entry() {
        return a.label.cmp(&b.label);
    }
    compare_in_scope(a, b)
}

/// Compares the innermost probe with `other`, after a window has `matched` so far. That saves looking for the scope and
/// the probe.
#[inline(never)]
fn compare_with_probe(probe: &Probe<'_>, other: &Proxy, matched: usize) -> Ordering {
    if !other.is_entry() || other.stamp == probe.proxy.stamp {
        return compare_in_scope(&probe.proxy, other);
    }
    let _nested = Nested::start();
    if matched > 0 { probe.compare_by_key(other, matched) } else { probe.compare(other) }
}

/// Compares any two proxies.
#[inline(never)]
fn compare_in_scope(a: &Proxy, b: &Proxy) -> Ordering {
    if a.is_default() || b.is_default() {
        return b.is_default().cmp(&a.is_default());
    }
    let _nested = Nested::start();
    // SAFETY: A frame is linked from `INNERMOST` only while the `enter` call that owns it is under way. That call
    // cannot end before this one does, or the process aborts. Both borrows are shared.
    let follow = |frame: Option<NonNull<Frame<'static>>>| frame.map(|frame| unsafe { frame.as_ref() });
    let innermost @ Frame(scope, _) = follow(INNERMOST.get()).expect(
        "a Proxy was compared outside its collection's scope: it was kept past the call, or sent to another thread",
    );
    let probe_of = |proxy: &Proxy| {
        let is_probe = |probe: &&Probe<'_>| probe.proxy.stamp == proxy.stamp;
        let frames = std::iter::successors(Some(innermost), |frame| follow(frame.1));
        let in_outer_scope =
            || frames.filter(|frame| frame.0.host == scope.host).find_map(|frame| frame.0.probe.filter(is_probe));
        scope.probe.filter(is_probe).or_else(|| (!proxy.is_entry()).then(in_outer_scope).flatten())
    };
    match ([probe_of(a), probe_of(b)], scope.tombstones) {
        ([Some(_), Some(_)], _) if a.stamp == b.stamp => Ordering::Equal,
        ([Some(a), Some(b)], _) => match a.nested.zip(b.nested) {
            Some((a, b)) => a.compare(b),
            None => panic!("two probes of different types were compared; only those of `with_probe` calls can be"),
        },
        (probes, Some(tombstones)) => tombstones.compare(a, b, |a, b| scope.compare(a, b, probes)),
        (probes, None) => scope.compare(a, b, probes),
    }
}
