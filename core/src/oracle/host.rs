//! The owner of a structure, which calls it inside a scope and survives its panics.

use std::sync::{PoisonError, RwLock};

use super::ghosts::{Ghosts, Haunted};
use super::{ComparisonDriven, Hint, Oracle, Placement, Proxy, scope};
use crate::storage::Segments;

/// Holds a structure of type `D`, from the first insertion on.
pub struct Host<D>(Option<Box<Hosted<D>>>);

struct Hosted<D> {
    seat: Seat<D>,
    /// What the structure asked to have kept for each id.
    notes: Segments<u64>,
    /// The structure may not hold exactly the list's entries: a change is under way, or panicked.
    behind: bool,
    ghosts: Ghosts,
}

impl Ghosts {
    /// Runs `work` in a scope of `oracle`, and of these ghosts if `D` has any.
    #[inline]
    fn enter<D: ComparisonDriven, R>(&self, oracle: &dyn Oracle, work: impl FnOnce() -> R) -> R {
        if D::KEEPS_REMOVED { scope::enter(&Haunted(oracle, self), work) } else { scope::enter(oracle, work) }
    }
}

enum Seat<D> {
    Shared(D),
    Adjusting(RwLock<D>),
}

impl<D: ComparisonDriven> Seat<D> {
    fn new() -> Self {
        let structure = D::new_structure();
        if D::SELF_ADJUSTING { Self::Adjusting(RwLock::new(structure)) } else { Self::Shared(structure) }
    }

    fn get_mut(&mut self) -> &mut D {
        match self {
            Self::Shared(structure) => structure,
            Self::Adjusting(lock) => lock.get_mut().unwrap_or_else(PoisonError::into_inner),
        }
    }
}

impl<D> Host<D> {
    /// A host without a structure, which owns no memory.
    pub const fn new() -> Self {
        Self(None)
    }

    /// The note of the entry `id`, or 0.
    pub fn note(&self, id: u32) -> u64 {
        self.0.as_ref().and_then(|hosted| hosted.notes.get(id)).copied().unwrap_or(0)
    }

    /// The structure's owner, if it is known to hold the list's entries.
    #[inline]
    fn sound(&self) -> Option<&Hosted<D>> {
        let poisoned = |seat: &Seat<D>| matches!(seat, Seat::Adjusting(lock) if lock.is_poisoned());
        self.0.as_deref().filter(|hosted| !hosted.behind && !poisoned(&hosted.seat))
    }
}

impl<D> Default for Host<D> {
    fn default() -> Self {
        Self::new()
    }
}

impl<D: ComparisonDriven> Host<D> {
    /// Makes a structure of `proxies`, which ascend. `note` gives each one's note in turn.
    pub fn load(
        oracle: &dyn Oracle,
        proxies: impl Iterator<Item = Proxy>,
        mut note: impl FnMut(&Proxy) -> u64,
    ) -> Self {
        let mut host = Self::new();
        if !D::__NATIVE {
            for proxy in proxies {
                let hint = Hint { placement: Placement::Last, note: note(&proxy) };
                host.insert(oracle, proxy, hint);
            }
        }
        host
    }

    /// Has the structure search for `probe`. Returns `false` if it cannot now, since it is being
    /// adjusted by another lookup or has been set aside.
    #[inline]
    pub fn search(&self, oracle: &dyn Oracle, probe: &Proxy) -> bool {
        let Some(Hosted { seat, ghosts, .. }) = self.sound() else { return false };
        match seat {
            Seat::Shared(structure) => ghosts.enter::<D, _>(oracle, || structure.find_proxy(probe)),
            Seat::Adjusting(lock) => match lock.try_write() {
                Ok(mut structure) => ghosts.enter::<D, _>(oracle, || structure.find_proxy_mut(probe)),
                Err(_) => return false,
            },
        }
        true
    }

    /// Calls `work` on the structure. If there is none fit for use, `spare` makes one for the call.
    pub fn read<R>(&self, oracle: &dyn Oracle, spare: impl FnOnce() -> Self, work: impl FnOnce(&D) -> R) -> R {
        let made;
        let hosted = match self.sound() {
            Some(hosted) => Some(hosted),
            None => {
                made = spare();
                made.sound()
            }
        };
        let Some(Hosted { seat, ghosts, .. }) = hosted else {
            return scope::enter(oracle, || work(&D::new_structure()));
        };
        ghosts.enter::<D, _>(oracle, || match seat {
            Seat::Shared(structure) => work(structure),
            Seat::Adjusting(lock) => work(&lock.read().unwrap_or_else(PoisonError::into_inner)),
        })
    }

    /// Whether the structure is missing, behind, or holds more removed keys than live ones.
    #[inline]
    pub fn needs_building(&self) -> bool {
        !D::__NATIVE && self.sound().is_none_or(|hosted| D::KEEPS_REMOVED && hosted.ghosts.are_too_many())
    }

    /// Whether a structure exists that holds the list's entries.
    pub fn is_sound(&self) -> bool {
        self.sound().is_some()
    }

    /// Runs `work`, and sets the structure aside if that panics.
    pub fn unless_panicked<R>(&mut self, work: impl FnOnce() -> R) -> R {
        let aside = self.0.take();
        let result = work();
        self.0 = aside;
        result
    }

    /// Changes the structure. If that panics, it stays marked as behind.
    fn change(&mut self, oracle: &dyn Oracle, change: impl FnOnce(&mut D, &mut Segments<u64>)) -> &mut Ghosts {
        let hosted = self.0.get_or_insert_with(|| {
            Box::new(Hosted { seat: Seat::new(), notes: Segments::new(), behind: false, ghosts: Ghosts::default() })
        });
        hosted.behind = true;
        hosted.ghosts.enter::<D, _>(oracle, || change(hosted.seat.get_mut(), &mut hosted.notes));
        hosted.behind = false;
        &mut hosted.ghosts
    }
}

/// The changes to a host, without the type of its structure.
pub trait Editable {
    /// Builds the structure anew from `proxies` if it needs that. Every change starts here.
    fn catch_up(&mut self, oracle: &dyn Oracle, proxies: &mut dyn Iterator<Item = Proxy>);

    /// Sets the structure aside until the next `catch_up`, for changes that go to the list alone.
    fn fall_behind(&mut self);

    /// Inserts the proxy of an entry that the list has just gained.
    fn insert(&mut self, oracle: &dyn Oracle, proxy: Proxy, hint: Hint);

    /// Removes the proxy of an entry that the list is about to lose.
    fn remove(&mut self, oracle: &dyn Oracle, proxy: &Proxy);
}

impl<D: ComparisonDriven> Editable for Host<D> {
    #[inline]
    fn catch_up(&mut self, oracle: &dyn Oracle, proxies: &mut dyn Iterator<Item = Proxy>) {
        if self.needs_building() {
            *self = Self::load(oracle, proxies, |proxy| if D::__NOTED { self.note(oracle.id(proxy)) } else { 0 });
        }
    }

    fn fall_behind(&mut self) {
        if let Some(hosted) = &mut self.0 {
            hosted.behind = true;
        }
    }

    #[inline]
    fn insert(&mut self, oracle: &dyn Oracle, proxy: Proxy, hint: Hint) {
        if !D::__NATIVE {
            let ghosts = self.change(oracle, |structure, notes| {
                let id = D::__NOTED.then(|| oracle.id(&proxy));
                let note = structure.__insert_hinted(proxy, hint);
                if let Some(id) = id {
                    notes.set(id, note, 0);
                }
            });
            ghosts.live += 1;
        }
    }

    #[inline]
    fn remove(&mut self, oracle: &dyn Oracle, proxy: &Proxy) {
        if !D::__NATIVE {
            let ghosts = self.change(oracle, |structure, _| structure.remove_proxy(proxy));
            if D::KEEPS_REMOVED {
                ghosts.add(proxy.handle(), oracle.successor(proxy));
            }
        }
    }
}
