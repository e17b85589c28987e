//! The sorted suffixes of a text, in a DS-lcp list: what the BIS and the suffix tree have in common.

use std::marker::PhantomData;
use std::ops::Range;

use dslcp_core::__private::kernel::{Mismatch, WIDTH};
use dslcp_core::__private::list::{Eager, Fill, Guided, List, Low, Mode, Node, Place, Seek, Slot};
use dslcp_core::__private::storage::{NONE, Segments};

use super::pattern::Pattern;
use super::repeats::Records;
use super::symbol::print;

/// What a text index keeps with each lcp.
pub trait Tag: Copy + Default + PartialEq + std::fmt::Debug + Send + Sync + 'static {}

impl Tag for () {}
impl Tag for u32 {}

/// The mode of a list of suffixes.
pub struct Followers<T>(PhantomData<T>);

impl<T: Tag> Mode for Followers<T> {
    type Tag = T;
    /// The print of each suffix's *follower*: the symbol that was pushed after it.
    type Notes = [u8; WIDTH];
    /// The id of each separator.
    type Guides = [u32; WIDTH];
    type Ids = Eager;
}

impl<T: Tag> Guided<()> for Followers<T> {
    fn guide(child: Node<'_, (), Self>, _: u32) -> u32 {
        child.separator().map_or(NONE, |(bucket, slot)| bucket.ids()[slot])
    }
}

/// The list of a text's suffixes, which are known by their ids alone.
pub type SuffixList<T> = List<(), Followers<T>>;

pub struct Suffixes<S, T: Tag> {
    /// During a push it has one symbol more than the list has suffixes.
    pub text: Segments<S>,
    pub list: SuffixList<T>,
    /// The place of the longest suffix.
    pub newest: Place,
    pub records: Records,
    pub limit: usize,
}

impl<S: Clone, T: Tag> Clone for Suffixes<S, T> {
    fn clone(&self) -> Self {
        let (text, list, records) = (self.text.clone(), self.list.clone(), self.records.clone());
        Self { text, newest: locate_newest(&list), list, records, limit: self.limit }
    }
}

fn locate_newest<T: Tag>(list: &SuffixList<T>) -> Place {
    list.len().checked_sub(1).map_or(Place::END, |id| list.locate(id as u32))
}

impl<S, T: Tag> Suffixes<S, T> {
    pub const fn new(limit: usize) -> Self {
        Self { text: Segments::new(), list: List::new(), newest: Place::END, records: Records::new(), limit }
    }

    /// Loads a text from its suffix array, and each suffix's lcp with the one before.
    pub fn load(text: Vec<S>, positions: &[u32], lows: impl Iterator<Item = Low<T>>, limit: usize) -> Self {
        let slots = positions.iter().zip(lows).map(|(&position, low)| {
            let note = text.get((position as usize).wrapping_sub(1)).map_or(0, print);
            (Slot { low, note, id: text.len() as u32 - 1 - position }, ())
        });
        let list = List::load(text.len(), Fill::Full, slots);
        let records = Records::of_sorted(list.len(), list.slots().map(|slot| (slot.id, slot.low.lcp)));
        Self { text: text.into_iter().rev().collect(), newest: locate_newest(&list), list, records, limit }
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.list.len()
    }

    /// Finds a query by `compare`, which is given the id of a suffix and how much is known to match.
    #[inline]
    pub fn search_by(&self, mut compare: impl FnMut(u32, usize) -> Mismatch) -> Seek {
        self.list
            .search(|node, slot, from| compare(if node.level() == 0 { node.ids() } else { node.guides() }[slot], from))
    }

    /// Removes the newest suffix.
    pub fn pop(&mut self) -> Option<S> {
        self.list.remove(self.newest.entry()?);
        self.records.pop(self.len() as u32);
        self.newest = locate_newest(&self.list);
        self.text.pop()
    }

    pub fn shrink_to_fit(&mut self) {
        self.text.shrink_to_fit();
        self.list.compact(false);
        self.newest = locate_newest(&self.list);
    }

    /// Where the suffix `id` starts, counted from the end that grows.
    #[inline]
    pub fn position(&self, id: usize) -> usize {
        self.len() - 1 - id
    }

    /// The id of the suffix at `position`. Panics if there is none.
    #[track_caller]
    pub fn id(&self, position: usize) -> u32 {
        assert!(position < self.len(), "position {position} is outside a text of {} symbols", self.len());
        self.position(position) as u32
    }

    /// The symbol at `position`, counted from the end that grows.
    pub fn get(&self, position: usize) -> Option<&S> {
        (position < self.len()).then(|| &self.text[self.id(position)])
    }

    /// The longest repeat, counted from the end that grows.
    pub fn longest_repeat(&self) -> Option<Range<usize>> {
        let repeat = self.records.best()?;
        let start = self.position(repeat.id as usize);
        Some(start..start + repeat.len as usize)
    }

    /// The number of occurrences of a pattern of `len` symbols that starts the suffix at `found`.
    #[inline]
    pub fn count(&self, found: Option<Place>, len: usize) -> usize {
        match found {
            _ if len == 0 => self.len() + 1,
            Some(at) => {
                self.list.distance(self.list.first_sharing(at, len as u32), self.list.after_sharing(at, len as u32))
            }
            None => 0,
        }
    }
}

impl<S: Ord, T: Tag> Suffixes<S, T> {
    /// Finds a suffix that starts with `pattern`, or else its gap, in O(m + log n).
    #[inline]
    pub fn search(&self, pattern: &Pattern<'_, S>) -> Seek {
        self.search_by(|id, from| pattern.compare(&self.text, id, from))
    }

    /// Panics if the suffixes are out of order or an lcp is wrong. Takes O(n), by induction on
    /// the suffix links.
    pub fn check(&self) {
        self.list.check(|child, parent| {
            assert_eq!(
                parent.guides()[child.slot()],
                Followers::guide(child, 0),
                "a parent knows each child's last entry"
            );
        });
        assert_eq!(
            (self.text.len(), self.newest),
            (self.len(), locate_newest(&self.list)),
            "each symbol starts a suffix"
        );
        for at in self.list.places() {
            let id = self.list.id(at);
            if let Some(follower) = self.text.get(id + 1) {
                assert_eq!(self.list.node(at).notes()[at.slot()], print(follower), "a suffix knows its follower");
            }
            if let Some(previous) = self.list.previous(at) {
                let found = self.compare_by_link(id, self.list.id(previous), 0);
                assert!(found.order.is_gt(), "suffixes ascend");
                assert_eq!(found.lcp, self.list.low(at).lcp as usize, "lcps are true");
            }
        }
        let longest = self.list.places().map(|at| self.list.low(at).lcp).max().filter(|&lcp| lcp > 0);
        assert_eq!(self.records.best().map(|repeat| repeat.len), longest, "the record is the longest repeat");
    }
}
