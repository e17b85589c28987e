//! An order of ids that is cheap to extend, and pays for comparisons only once it is asked for one.

use std::cell::RefCell;
use std::cmp::Ordering;
use std::num::NonZeroU32;

use crate::{Handle, OrderList};

/// An id plus one, so that it takes four bytes with its `None`.
type Link = Option<NonZeroU32>;

fn link(id: Option<u32>) -> Link {
    id.and_then(|id| NonZeroU32::new(id + 1))
}

fn id(link: Link) -> Option<u32> {
    link.map(|link| link.get() - 1)
}

/// A linked list of the ids 0, 1, 2 and so on, which come in that order.
#[derive(Default)]
pub struct Chain {
    first: Link,
    next: Vec<Link>,
    /// The id after which each one was inserted.
    history: Vec<Link>,
    /// An order list that has had those insertions up to the latest comparison, and the handle of each id in it.
    replayed: RefCell<(OrderList<()>, Vec<Handle>)>,
}

impl Chain {
    /// The id that follows `below`, or else the first.
    #[inline]
    pub fn after(&self, below: Option<u32>) -> Option<u32> {
        id(below.map_or(self.first, |below| self.next[below as usize]))
    }

    /// Inserts the next id in O(1) amortised, unless `below` and `above` are no neighbours.
    #[inline]
    pub fn insert_between(&mut self, below: Option<u32>, above: Option<u32>) -> Option<()> {
        (self.after(below) == above).then(|| {
            let new = link(Some(self.next.len() as u32));
            *below.map_or(&mut self.first, |below| &mut self.next[below as usize]) = new;
            self.next.push(link(above));
            self.history.push(link(below));
        })
    }

    /// The ids, in their order.
    pub fn ids(&self) -> impl Iterator<Item = u32> {
        std::iter::successors(self.after(None), |&id| self.after(Some(id)))
    }

    /// Compares two ids in O(1) amortised.
    pub fn order(&self, a: u32, b: u32) -> Ordering {
        let (list, handles) = &mut *self.replayed.borrow_mut();
        for &below in &self.history[handles.len()..] {
            handles.push(match id(below) {
                Some(below) => list.insert_after(handles[below as usize], ()),
                None => list.push_front(()),
            });
        }
        list.compare(handles[a as usize], handles[b as usize])
    }
}
