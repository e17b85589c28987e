//! The table that tells live handles from stale ones.

use std::collections::HashMap;
use std::ops::Range;

use super::{Handle, HandleRange, STALE, STAMP_LIMIT, reserve_stamps};
use crate::arena::{LIMIT, NONE, Segments};

/// Marks a slot of the table as free. The low bits then hold the next free id.
const FREE: u64 = STAMP_LIMIT;

/// Gives out dense ids, which are reused, each with a stamp, which is not.
///
/// A satellite of type `T` lies beside each stamp, and so is read with the same cache miss.
pub struct Registry<T = ()> {
    slots: Segments<(u64, T)>,
    first_free: u32,
    /// Stamps that this registry has yet to give out. They are taken in blocks, so that threads seldom meet at the
    /// counter.
    unused: Range<u64>,
    renumbered: Option<Box<Renumbered>>,
}

/// After [`Registry::packed`], a handle may hold another id than its entry now has. This leads from each to the other.
#[derive(Clone)]
struct Renumbered {
    by_stamp: HashMap<u64, u32>,
    /// For each id, the id that the handle of its entry holds.
    old_ids: Vec<u32>,
}

impl<T> Registry<T> {
    /// An empty registry, which owns no memory.
    pub const fn new() -> Self {
        Self { slots: Segments::new(), first_free: NONE, unused: 0..0, renumbered: None }
    }

    /// A registry of these handles.
    pub fn of(handles: HandleRange) -> Self
    where
        T: Default,
    {
        Self { slots: handles.stamps().map(|stamp| (stamp, T::default())).collect(), ..Self::new() }
    }

    /// A registry of the ids `0..len`.
    pub fn of_len(len: usize) -> Self
    where
        T: Default,
    {
        Self::of(HandleRange::new(len))
    }

    /// A registry in which the `len` live `ids` have become 0, 1, 2 and so on, unless at least a quarter of the ids are
    /// live. It gives and accepts the same handles as this one. Takes O(len).
    pub fn packed(&self, len: usize, ids: impl Iterator<Item = u32>) -> Option<Self>
    where
        T: Clone,
    {
        if self.slots.len() <= 4 * len + 32 {
            return None;
        }
        let mut renumbered =
            Box::new(Renumbered { by_stamp: HashMap::with_capacity(len), old_ids: Vec::with_capacity(len) });
        let slots = (0..).zip(ids).map(|(new, old)| {
            let handle = self.handle(old);
            renumbered.by_stamp.insert(handle.stamp, new);
            renumbered.old_ids.push(handle.id);
            self.slots[old].clone()
        });
        Some(Self { slots: slots.collect(), renumbered: Some(renumbered), ..Self::new() })
    }

    /// A number above every id that has been given out.
    pub fn id_limit(&self) -> usize {
        self.slots.len()
    }

    /// Registers a new entry and returns its id.
    #[inline]
    pub fn issue(&mut self) -> u32
    where
        T: Default,
    {
        if self.unused.is_empty() {
            self.unused = reserve_stamps(self.slots.len().clamp(256, 4096) as u64);
        }
        let slot = (self.unused.start, T::default());
        self.unused.start += 1;
        if self.first_free == NONE {
            let id = self.slots.len();
            assert!(id < LIMIT, "capacity overflow: a collection holds at most {LIMIT} entries");
            self.slots.push(slot);
            return id as u32;
        }
        let id = self.first_free;
        self.first_free = std::mem::replace(&mut self.slots[id], slot).0 as u32;
        id
    }

    /// Makes every handle to `id` stale.
    #[inline]
    pub fn retire(&mut self, id: u32) {
        self.slots[id].0 = FREE | u64::from(self.first_free);
        self.first_free = id;
        if let Some(old) = self.renumbered.as_mut().and_then(|renumbered| renumbered.old_ids.get_mut(id as usize)) {
            *old = id;
        }
    }

    /// The handle of a live id.
    #[inline]
    pub fn handle(&self, id: u32) -> Handle {
        let old = self.renumbered.as_ref().and_then(|renumbered| renumbered.old_ids.get(id as usize));
        Handle { stamp: self.slots[id].0, id: old.copied().unwrap_or(id) }
    }

    /// The satellite of a live id.
    #[inline]
    pub(crate) fn satellite_mut(&mut self, id: u32) -> &mut T {
        &mut self.slots[id].1
    }

    /// The id and the satellite of `handle`, unless it is stale or foreign.
    #[inline(always)]
    fn look_up(&self, handle: Handle) -> Option<(u32, &T)> {
        match self.slots.get(handle.id) {
            Some((stamp, satellite)) if *stamp == handle.stamp => Some((handle.id, satellite)),
            _ => self.look_up_renumbered(handle),
        }
    }

    #[cold]
    fn look_up_renumbered(&self, handle: Handle) -> Option<(u32, &T)> {
        let id = *self.renumbered.as_ref()?.by_stamp.get(&handle.stamp)?;
        self.slots.get(id).filter(|(stamp, _)| *stamp == handle.stamp).map(|(_, satellite)| (id, satellite))
    }

    /// The id of `handle`, unless it is stale or foreign.
    #[inline(always)]
    pub fn id(&self, handle: Handle) -> Option<u32> {
        self.look_up(handle).map(|(id, _)| id)
    }

    /// The id and the satellite of `handle`. Panics if it is stale or foreign.
    #[inline]
    #[track_caller]
    pub(crate) fn expect_with_satellite(&self, handle: Handle) -> (u32, &T) {
        self.look_up(handle).expect(STALE)
    }

    /// The id of `handle`. Panics if it is stale or foreign.
    #[inline]
    #[track_caller]
    pub fn expect(&self, handle: Handle) -> u32 {
        self.expect_with_satellite(handle).0
    }

    /// Forgets the free ids above the highest live one, and puts the lowest first in line.
    pub fn shrink_to_fit(&mut self) {
        while self.slots.last().is_some_and(|(stamp, _)| stamp & FREE != 0) {
            self.slots.pop();
        }
        self.slots.shrink_to_fit();
        self.first_free = NONE;
        for id in (0..self.slots.len() as u32).rev() {
            if self.slots[id].0 & FREE != 0 {
                self.retire(id);
            }
        }
    }
}

impl<T> Default for Registry<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T: Clone> Clone for Registry<T> {
    fn clone(&self) -> Self {
        Self {
            slots: self.slots.clone(),
            first_free: self.first_free,
            unused: 0..0,
            renumbered: self.renumbered.clone(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_reused_id_does_not_revive_a_handle_where_32_bits_would_wrap() {
        let mut registry = Registry::<()>::new();
        let id = registry.issue();
        let old = registry.handle(id);
        registry.retire(id);
        let wrapped = old.stamp + (1 << 32);
        registry.unused = wrapped..wrapped + 1;
        assert_eq!(registry.issue(), id);
        assert_eq!(registry.id(old), None);
    }
}
