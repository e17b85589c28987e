//! The owner of a structure, which gives it proxies, calls it inside a scope, and survives its panics.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::scope::{Scope, is_inside_structure};
use super::tombstones::Tombstones;
use super::{ComparisonDriven, Hint, Oracle, Probe, Proxy, Window};
use crate::arena::Segments;
use crate::handle::Handle;
use crate::labels::Labels;
use crate::lock::{TryLock, wait_for};

/// Holds a structure of type `D`, from the first insertion on.
pub struct Host<D>(Option<Box<Hosted<D>>>);

/// An entry of the collection.
#[derive(Clone, Copy)]
pub struct Entry {
    /// What its proxy holds.
    pub handle: Handle,
    /// Its id in the list.
    pub id: u32,
}

struct Hosted<D> {
    structure: Structure<D>,
    labels: Labels,
    /// What the structure asked to have kept for each id.
    satellites: Segments<u32>,
    tombstones: Tombstones,
    /// The structure may not hold exactly the list's entries: a change is under way, or a call has panicked.
    is_behind: AtomicBool,
    has_removed: bool,
}

enum Structure<D> {
    Shared(D),
    SelfAdjusting(TryLock<D>),
}

impl<D> Structure<D> {
    #[inline]
    fn get_mut(&mut self) -> &mut D {
        match self {
            Self::Shared(structure) => structure,
            Self::SelfAdjusting(lock) => lock.get_mut(),
        }
    }
}

/// Sets a flag unless it is forgotten, which a panic prevents.
struct SetOnPanic<'a>(&'a AtomicBool);

impl Drop for SetOnPanic<'_> {
    fn drop(&mut self) {
        self.0.store(true, Relaxed);
    }
}

impl<D> Host<D> {
    /// A host without a structure, which owns no memory.
    pub const fn new() -> Self {
        Self(None)
    }

    /// The satellite of the entry `id`, or 0.
    pub fn satellite(&self, id: u32) -> u32 {
        self.0.as_ref().and_then(|hosted| hosted.satellites.get(id)).copied().unwrap_or(0)
    }

    /// The structure's owner, if it is known to hold the list's entries.
    #[inline]
    fn sound(&self) -> Option<&Hosted<D>> {
        self.0.as_deref().filter(|hosted| !hosted.is_behind.load(Relaxed))
    }

    #[inline(always)]
    fn scope<'a>(&self, oracle: &'a dyn Oracle, probe: Option<&'a Probe<'a>>, is_checked: bool) -> Scope<'a> {
        Scope { oracle, probe, tombstones: None, is_checked, host: std::ptr::from_ref(self).addr() }
    }
}

impl<D> Default for Host<D> {
    fn default() -> Self {
        Self::new()
    }
}

impl<D: ComparisonDriven> Hosted<D> {
    #[cold]
    fn new() -> Box<Self> {
        let structure = D::new_structure();
        Box::new(Self {
            structure: if D::SELF_ADJUSTING {
                Structure::SelfAdjusting(TryLock::new(structure))
            } else {
                Structure::Shared(structure)
            },
            labels: Labels::new(),
            satellites: Segments::new(),
            tombstones: Tombstones::default(),
            is_behind: false.into(),
            has_removed: false,
        })
    }

    #[inline(always)]
    fn tombstones(&self) -> Option<&Tombstones> {
        Some(&self.tombstones).filter(|tombstones| D::KEEPS_REMOVED && !tombstones.is_empty())
    }
}

impl<D: ComparisonDriven> Host<D> {
    /// Whether there is a structure at all. With `Native` there is none, and the list searches itself.
    pub const IS_USED: bool = !D::__NATIVE;

    /// Makes a structure of `len` entries, which ascend, each with its satellite.
    pub fn load(oracle: &dyn Oracle, len: usize, entries: impl Iterator<Item = (Entry, u32)>) -> Self {
        let mut host = Self::new();
        for (rank, (entry, satellite)) in entries.enumerate().take(if Self::IS_USED { len } else { 0 }) {
            let label = host.hosted().labels.spread(entry.id, rank, len);
            let proxy = Proxy::new(entry.handle, label, Window::BLANK);
            host.add(oracle, entry.id, proxy, Hint { is_last: true, satellite, neighbour: None });
        }
        host
    }

    /// Has `search` look for `probe` in the structure. Returns `false` if it cannot now, since the structure has been
    /// set aside, or another lookup is adjusting it. A self-adjusting structure makes its own search instead.
    #[inline(always)]
    pub fn search(&self, oracle: &dyn Oracle, probe: &Probe<'_>, search: impl FnOnce(&D, &Proxy)) -> bool {
        let Some(hosted) = self.sound() else { return false };
        let scope = Scope { tombstones: hosted.tombstones(), ..self.scope(oracle, Some(probe), false) };
        match &hosted.structure {
            Structure::Shared(structure) if !D::SELF_ADJUSTING => scope.enter(|| search(structure, &probe.proxy)),
            Structure::SelfAdjusting(lock) if D::SELF_ADJUSTING => {
                let Some(mut structure) = lock.try_write() else { return false };
                // Another lookup may have panicked since the first test.
                if self.sound().is_none() {
                    return false;
                }
                let set_aside = SetOnPanic(&hosted.is_behind);
                probe.is_alone.set(true);
                scope.enter(|| structure.find_proxy_mut(&probe.proxy));
                std::mem::forget(set_aside);
            }
            _ => unreachable!("the type of a structure says whether it has a lock"),
        }
        true
    }

    /// Calls the user's `work` on the structure. If there is none fit for use, `spare` makes one for the call.
    pub fn read<R>(
        &self,
        oracle: &dyn Oracle,
        probe: Option<&Probe<'_>>,
        spare: impl FnOnce() -> Self,
        work: impl FnOnce(&D) -> R,
    ) -> R {
        let scope = self.scope(oracle, probe, true);
        if let Some(hosted) = self.sound() {
            let scope = Scope { tombstones: hosted.tombstones(), ..scope };
            match &hosted.structure {
                Structure::Shared(structure) => return scope.enter(|| work(structure)),
                Structure::SelfAdjusting(lock) => {
                    // A call from inside a structure must not wait: the lookup that has the lock may be waiting for it.
                    let guard =
                        if is_inside_structure() { lock.try_read() } else { Some(wait_for(|| lock.try_read())) };
                    if let Some(structure) = guard
                        && self.sound().is_some()
                    {
                        return scope.enter(|| work(&structure));
                    }
                }
            }
        }
        let mut spare = spare();
        scope.enter(|| work(spare.hosted().structure.get_mut()))
    }

    /// Inserts a key whose place is not known. It stands in as `probe`, whose bounds then show the place.
    ///
    /// All such keys have one label, so only windows at the offset 0 decide their comparisons.
    #[inline(always)]
    pub fn insert_by_probe(&mut self, oracle: &dyn Oracle, probe: &mut Probe<'_>, handle: Handle, window: Window) {
        probe.proxy = Proxy::new(handle, 1, window);
        let insert = |structure: &mut D| structure.insert_proxy(Proxy::new(handle, 1, window));
        self.change(oracle, Some(probe), false, insert);
    }

    #[inline(always)]
    fn hosted(&mut self) -> &mut Hosted<D> {
        self.0.get_or_insert_with(Hosted::new)
    }

    #[inline(always)]
    fn add(&mut self, oracle: &dyn Oracle, id: u32, proxy: Proxy, hint: Hint) {
        // A structure that has wrongly kept a removed key must not get a new one, whose label may contradict the old.
        let is_checked = !D::__BUNDLED && self.hosted().has_removed;
        let satellite = self.change(oracle, None, is_checked, |structure| structure.__insert_hinted(proxy, hint));
        if D::__HAS_SATELLITES {
            self.hosted().satellites.set(id, satellite, 0);
        }
    }

    /// Changes the structure. If that panics, it stays marked as behind.
    #[inline(always)]
    fn change<R>(
        &mut self,
        oracle: &dyn Oracle,
        probe: Option<&Probe<'_>>,
        is_checked: bool,
        change: impl FnOnce(&mut D) -> R,
    ) -> R {
        let scope = self.scope(oracle, probe, is_checked);
        let Hosted { structure, tombstones, is_behind, .. } = self.hosted();
        let tombstones = Some(&*tombstones).filter(|tombstones| D::KEEPS_REMOVED && !tombstones.is_empty());
        *is_behind.get_mut() = true;
        let result = Scope { tombstones, ..scope }.enter(|| change(structure.get_mut()));
        *is_behind.get_mut() = false;
        result
    }
}

/// The changes to a host, without the type of its structure.
pub trait Editable {
    /// Whether the structure is missing, behind, or holds more removed keys than the `len` live ones. Every change starts
    /// by asking this.
    fn needs_building(&self, len: usize) -> bool;

    /// Builds the structure anew from the list's `len` entries.
    fn build(&mut self, oracle: &dyn Oracle, len: usize, entries: &mut dyn Iterator<Item = Entry>);

    /// Sets the structure aside until it is built anew, for changes that go to the list alone.
    fn fall_behind(&mut self);

    /// Inserts an entry that the list has gained. `neighbours` are the ids around it, of those that the structure has.
    fn insert(
        &mut self,
        oracle: &dyn Oracle,
        entry: Entry,
        neighbours: [Option<u32>; 2],
        window: Window,
        satellite: u32,
    );

    /// Removes an entry that the list is about to lose. `next` is the one after it.
    fn remove(&mut self, oracle: &dyn Oracle, entry: Entry, next: Option<Entry>);
}

impl<D: ComparisonDriven> Editable for Host<D> {
    #[inline]
    fn needs_building(&self, len: usize) -> bool {
        Self::IS_USED && self.sound().is_none_or(|hosted| D::KEEPS_REMOVED && hosted.tombstones.are_too_many(len))
    }

    fn build(&mut self, oracle: &dyn Oracle, len: usize, entries: &mut dyn Iterator<Item = Entry>) {
        *self = Self::load(oracle, len, entries.map(|entry| (entry, self.satellite(entry.id))));
    }

    fn fall_behind(&mut self) {
        if let Some(hosted) = &mut self.0 {
            *hosted.is_behind.get_mut() = true;
        }
    }

    #[inline]
    fn insert(
        &mut self,
        oracle: &dyn Oracle,
        entry: Entry,
        neighbours: [Option<u32>; 2],
        window: Window,
        satellite: u32,
    ) {
        if Self::IS_USED {
            let label = self.hosted().labels.insert(entry.id, neighbours);
            let [previous, next] = neighbours;
            let neighbour = if D::__HAS_SATELLITES { previous.or(next).map(|id| self.satellite(id)) } else { None };
            let hint = Hint { is_last: next.is_none(), satellite, neighbour };
            self.add(oracle, entry.id, Proxy::new(entry.handle, label, window), hint);
        }
    }

    #[inline]
    fn remove(&mut self, oracle: &dyn Oracle, entry: Entry, next: Option<Entry>) {
        if Self::IS_USED {
            let proxy = Proxy::new(entry.handle, self.hosted().labels.get(entry.id), Window::BLANK);
            self.change(oracle, None, false, |structure| structure.remove_proxy(&proxy));
            let Hosted { labels, tombstones, has_removed, .. } = self.hosted();
            labels.remove(entry.id, next.map(|next| next.id));
            *has_removed = true;
            if D::KEEPS_REMOVED {
                tombstones.add(entry.handle, next.map(|next| (next.handle, labels.get(next.id))));
            }
        }
    }
}
