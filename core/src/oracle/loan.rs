//! A borrowed host whose type does not name the structure, so that `Entry<'a, K, V>` can be std's.

use std::mem::ManuallyDrop;
use std::panic::RefUnwindSafe;
use std::sync::{Mutex, PoisonError};

use send_wrapper::SendWrapper;

use super::{ComparisonDriven, Editable, Host};

/// A mutable borrow of a host. It is `Send` and `Sync` whatever the structure is.
pub struct Loan<'a>(Terms<'a>);

enum Terms<'a> {
    NoStructure,
    /// The mutex is never locked. It makes the loan `Sync`, which is sound as `&Loan` does nothing.
    AnyThread(ManuallyDrop<Mutex<&'a mut (dyn Editable + Send + 'static)>>),
    /// A destructor here would make borrows last longer than those of std's entries.
    ThisThread(ManuallyDrop<SendWrapper<&'a mut (dyn Editable + 'static)>>),
}

// A shared reference to a loan reaches nothing.
impl RefUnwindSafe for Loan<'_> {}

impl<'a> Loan<'a> {
    /// Borrows `host`.
    #[inline]
    pub fn new<D: ComparisonDriven>(host: &'a mut Host<D>) -> Self {
        Self(match D::SENDABLE {
            _ if D::__NATIVE => Terms::NoStructure,
            Some(sendable) => Terms::AnyThread(ManuallyDrop::new(Mutex::new(sendable.0(host)))),
            None => Terms::ThisThread(ManuallyDrop::new(SendWrapper::new(host))),
        })
    }

    /// The host, unless the list searches itself.
    #[inline]
    pub fn host(&mut self) -> Option<&mut dyn Editable> {
        match &mut self.0 {
            Terms::NoStructure => None,
            Terms::AnyThread(host) => Some(*host.get_mut().unwrap_or_else(PoisonError::into_inner)),
            Terms::ThisThread(host) => {
                assert!(
                    host.valid(),
                    "an entry or cursor was used on another thread, but its map's structure is not Send"
                );
                Some(***host)
            }
        }
    }
}
