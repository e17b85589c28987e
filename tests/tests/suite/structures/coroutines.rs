//! Stackful coroutines, which can end the calls of one thread out of order.

use std::cell::Cell;
use std::process::Command;
use std::rc::Rc;

use corosensei::{Coroutine, Yielder};
use dslcp::{AvlSet, LexKey, Proxy};

/// Runs the test of this name again in a process of its own, where `work` must abort.
fn assert_aborts(name: &str, work: fn()) {
    if std::env::var_os("DSLCP_ABORTING").is_some() {
        return work();
    }
    let mut test = Command::new(std::env::current_exe().unwrap());
    let output =
        test.args(["--exact", &format!("structures::coroutines::{name}")]).env("DSLCP_ABORTING", "1").output().unwrap();
    let message = String::from_utf8_lossy(&output.stderr);
    assert!(!output.status.success() && message.contains("scopes crossed"), "{output:?}");
}

/// Has a set of its own, and hands its proxies out from inside `with_structure`.
fn suspended_in_a_scope() -> (Coroutine<(), Vec<Proxy>, ()>, Vec<Proxy>) {
    let mut coroutine = Coroutine::new(|yielder: &Yielder<(), Vec<Proxy>>, ()| {
        let set = AvlSet::from(["a", "b"]);
        set.with_structure(|tree| yielder.suspend(tree.iter().map(|(proxy, ())| proxy.clone()).collect()));
    });
    let proxies = coroutine.resume(()).as_yield().unwrap();
    (coroutine, proxies)
}

#[test]
fn scopes_that_cross_abort() {
    assert_aborts("scopes_that_cross_abort", || {
        let ((mut first, kept), (mut second, _)) = (suspended_in_a_scope(), suspended_in_a_scope());
        first.resume(());
        second.resume(());
        _ = kept[0] < kept[1];
    });
}

#[test]
fn scopes_that_nest_work() {
    let ((mut first, kept), (mut second, _)) = (suspended_in_a_scope(), suspended_in_a_scope());
    second.resume(());
    assert!(kept[0] < kept[1]);
    first.resume(());
}

thread_local!(static ON_COMPARE: Cell<Option<Box<dyn FnOnce()>>> = const { Cell::new(None) });

/// A key whose next comparison runs `ON_COMPARE`.
struct Switching(u8);

impl LexKey for Switching {}

dslcp_tests::ordered_by!(Switching, |a, b| {
    ON_COMPARE.take().into_iter().for_each(|work| work());
    a.0.cmp(&b.0)
});

#[test]
fn a_comparison_that_ends_another_scope_aborts() {
    assert_aborts("a_comparison_that_ends_another_scope_aborts", || {
        let (set, (mut other, _)) = (AvlSet::from([Switching(1)]), suspended_in_a_scope());
        ON_COMPARE.set(Some(Box::new(move || _ = other.resume(()))));
        set.contains(&Switching(1));
    });
}

#[test]
fn a_comparison_that_ends_its_own_scope_aborts() {
    assert_aborts("a_comparison_that_ends_its_own_scope_aborts", || {
        let kept = Rc::new(Cell::new(None));
        let lent = kept.clone();
        let mut owner = Coroutine::new(move |yielder: &Yielder<(), ()>, ()| {
            AvlSet::from([Switching(1)]).with_probe(&Switching(2), |tree, probe| {
                lent.set(tree.iter().next().map(|(stored, ())| (stored.clone(), probe.clone())));
                yielder.suspend(());
            });
        });
        owner.resume(());
        ON_COMPARE.set(Some(Box::new(move || _ = owner.resume(()))));
        let (stored, probe) = kept.take().unwrap();
        _ = probe < stored;
    });
}
