//! All of an [`LcpList`](super::LcpList) but its values: the list, the handles, and a [label](crate::labels) for each entry.

use super::{InsertErrorKind, Lcps};
use crate::arena::LIMIT;
use crate::handle::{Handle, Registry};
use crate::kernel::{Lanes, WordColumn};
use crate::labels::Streak;
use crate::list::{Columns, Entry, List, Mode, Node, Place, Row};
use crate::specialised;

/// Where a new entry goes.
#[derive(Clone, Copy)]
pub enum Position {
    Front,
    Back,
    After(Handle),
    Before(Handle),
}

#[derive(Clone)]
pub struct Keys {
    pub list: List<Self>,
    /// The handles, each with the label of its entry.
    pub registry: Registry<u64>,
    /// The streak of the gap after the last entry.
    last_streak: Streak,
}

#[derive(Clone, Copy)]
pub struct Key {
    pub len: u32,
    /// The streak of the gap before it.
    streak: Streak,
}

#[derive(Clone, Copy)]
pub struct KeyColumns {
    lens: WordColumn,
    streaks: WordColumn,
}

impl Mode for Keys {
    type Tag = ();
    type BucketColumns = KeyColumns;
    type InnerColumns = ();
    type Context<'a> = ();

    fn describe(_: impl Lanes, _: Node<'_, Self>) {}
}

impl Columns for KeyColumns {
    type Value = Key;

    const EMPTY: Self = Self { lens: Columns::EMPTY, streaks: Columns::EMPTY };

    #[inline(always)]
    fn get(&self, slot: usize) -> Key {
        Key { len: self.lens.get(slot), streak: Streak(self.streaks.get(slot) as i16) }
    }

    #[inline(always)]
    fn set(&mut self, lanes: impl Lanes, slot: usize, key: Key) {
        self.lens.set(lanes, slot, key.len);
        self.streaks.set(lanes, slot, key.streak.0 as u32);
    }

    #[inline(always)]
    fn open(&mut self, lanes: impl Lanes, slot: usize) {
        self.lens.open(lanes, slot);
        self.streaks.open(lanes, slot);
    }

    #[inline(always)]
    fn close(&mut self, lanes: impl Lanes, slot: usize) {
        self.lens.close(lanes, slot);
        self.streaks.close(lanes, slot);
    }

    fn trade(&mut self, right: &mut Self, lens: [usize; 2], keep: usize) {
        self.lens.trade(&mut right.lens, lens, keep);
        self.streaks.trade(&mut right.streaks, lens, keep);
    }
}

/// Whether some key could have `lcps` between the entries `previous` and `next`.
#[inline(always)]
fn fits(previous: Option<Entry<'_, Keys>>, next: Option<Entry<'_, Keys>>, Lcps { len, before, after }: Lcps) -> bool {
    // Of two keys in order, the second cannot be a proper prefix of the first.
    let in_order =
        |first: usize, second: usize, lcp: usize| lcp <= first && (lcp < second || (lcp == second && lcp == first));
    before.min(after) == next.map_or(0, |next| next.tagged_lcp().lcp as usize)
        && previous.map_or(before == 0, |previous| in_order(previous.value().len as usize, len, before))
        && next.map_or(after == 0, |next| in_order(len, next.value().len as usize, after))
}

impl Keys {
    pub const fn new() -> Self {
        Self { list: List::new(), registry: Registry::new(), last_streak: Streak::NONE }
    }

    pub fn entry(&self, id: u32) -> Entry<'_, Self> {
        self.list.entry_of(self.list.vectors(), id)
    }

    #[inline]
    pub fn handle(&self, entry: Entry<'_, Self>) -> Handle {
        self.registry.handle(entry.id())
    }

    /// Adds an entry, and returns its id.
    pub fn insert(&mut self, position: Position, lcps: Lcps) -> Result<u32, InsertErrorKind> {
        specialised!(self.list.vectors(), lanes => self.insert_with(lanes, position, lcps))
    }

    #[inline(always)]
    fn insert_with(&mut self, lanes: impl Lanes, position: Position, lcps: Lcps) -> Result<u32, InsertErrorKind> {
        let next = match position {
            Position::Front => self.list.first(),
            Position::Back => None,
            Position::After(handle) | Position::Before(handle) => {
                let entry = self.list.entry_of(lanes, self.registry.id(handle).ok_or(InsertErrorKind::StaleHandle)?);
                if matches!(position, Position::After(_)) { entry.next() } else { Some(entry) }
            }
        };
        let previous = self.list.before(next);
        if lcps.len > LIMIT || self.list.len() == LIMIT {
            return Err(InsertErrorKind::CapacityOverflow);
        }
        if !fits(previous, next, lcps) {
            return Err(InsertErrorKind::ImpossibleLcps);
        }

        let low = previous.map_or(0, |previous| *self.registry.satellite_mut(previous.id()));
        let high = next.map_or(u64::MAX, |next| *self.registry.satellite_mut(next.id()));
        let next_key = next.map(Entry::value);
        let streak = next_key.map_or(self.last_streak, |key| key.streak);
        let (label, [before, after]) = streak.divide(low.into(), high.into());
        let at = Place::of(next);
        match next_key {
            Some(key) => {
                self.list.bucket_columns_mut(at.bucket).set(lanes, at.slot as usize, Key { streak: after, ..key })
            }
            None => self.last_streak = after,
        }

        let id = self.registry.issue();
        *self.registry.satellite_mut(id) = label as u64;
        let row =
            Row { id, tagged_lcp: (lcps.before as u32).into(), value: Key { len: lcps.len as u32, streak: before } };
        self.list.insert(lanes, at, row, (lcps.after as u32).into(), ());
        Ok(id)
    }

    pub fn remove(&mut self, id: u32) {
        self.registry.retire(id);
        let list = &mut self.list;
        specialised!(list.vectors(), lanes => list.remove(lanes, list.entry_of(lanes, id).place(), ()));
    }

    /// The same entries with their ranks as their ids, if most ids are unused.
    pub fn packed(&self) -> Option<Self> {
        let registry = self.registry.packed(self.list.len(), self.list.ids())?;
        let rows = (0..).zip(self.list.rows()).map(|(id, row)| Row { id, ..row });
        Some(Self { list: List::load(rows, ()), registry, last_streak: self.last_streak })
    }

    pub fn shrink_to_fit(&mut self) {
        self.registry.shrink_to_fit();
        self.list = List::load(self.list.rows(), ());
    }

    /// Spaces the labels evenly, so that none tie.
    pub fn spread_labels(&mut self) {
        let spacing = u64::MAX / (self.list.len() as u64 + 1);
        for (rank, id) in (1..).zip(self.list.ids()) {
            *self.registry.satellite_mut(id) = rank * spacing;
        }
    }
}
