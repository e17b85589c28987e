//! The way from an id to its cell, and from a number to its inner node.
//!
//! A tree has neither until it is given ids. That takes only a shared borrow, as the first handle of a map does.

use std::sync::atomic::Ordering::Relaxed;

use super::layout::Header;
use super::position::Ticket;
use super::{CellId, Link, Node, RawTree, RawTreeMut};
use crate::arena::{Pool, Segments};
use crate::kernel::WIDTH;
use crate::lcp_tree::{Node as _, Numbered};

pub(super) struct Tables {
    /// The leaf of each id, [with its cell](Link::with_cell).
    cells: Segments<Option<Link>>,
    /// The inner node of each number.
    inners: Pool<Option<Link>>,
}

impl RawTree {
    #[inline(always)]
    pub fn has_ids(&self) -> bool {
        self.tables.get().is_some()
    }

    /// Gives the entries `ids`, in order, and numbers the inner nodes, unless that has been done. It takes O(n).
    ///
    /// The table gets room for all ids below `limit`, so that no insertion has a long gap to fill.
    pub fn assign_ids(&self, ids: &mut dyn Iterator<Item = u32>, limit: usize) {
        self.tables.get_or_init(|| {
            let mut tables = Tables { cells: std::iter::repeat_n(None, limit).collect(), inners: Pool::new() };
            for leaf in std::iter::successors(Some(self.first_leaf()), |leaf| leaf.next()) {
                let cells = || (0..leaf.len()).map(|slot| leaf.cell(slot).0.index());
                let column = leaf.header().ids.get_or_init(|| {
                    let mut column = Box::new([0; WIDTH]);
                    cells().zip(&mut *ids).for_each(|(cell, id)| column[cell] = id);
                    column
                });
                cells().for_each(|cell| tables.cells.set(column[cell], Some(leaf.link.with_cell(cell)), None));
            }
            let mut waiting = Vec::from_iter((self.height > 0).then(|| self.root()));
            while let Some(node) = waiting.pop() {
                node.header().number.store(tables.inners.add(Some(node.link)), Relaxed);
                if node.level() > 1 {
                    waiting.extend(node.children());
                }
            }
            tables
        });
    }

    /// The id of the entry in `cell`. The tree must have ids.
    #[inline]
    pub fn id(&self, cell: CellId) -> u32 {
        self.id_in(self.redeem(cell.0), cell.0.index())
    }

    #[inline(always)]
    pub(super) fn id_in(&self, leaf: Link, cell: usize) -> u32 {
        self.follow_leaf(leaf).header().ids.get().expect("the tree has ids")[cell % WIDTH]
    }

    /// The cell of the entry that has `id`.
    #[inline(always)]
    pub fn cell_of(&self, id: u32) -> Option<CellId> {
        let (leaf, cell) = (*self.tables.get()?.cells.get(id)?)?.split_cell()?;
        Some(CellId(Ticket::new(leaf, self.epoch, cell)))
    }

    /// Gives the `id` to the entry that has just come into `cell`, if the tree has ids. Returns whether it has.
    #[inline(always)]
    pub(super) fn set_id(&mut self, leaf: Link, cell: usize, id: impl FnOnce() -> u32) -> bool {
        let Some(ids) = self.header_mut(leaf).ids.get_mut() else { return false };
        let id = id();
        ids[cell % WIDTH] = id;
        if let Some(tables) = self.tables.get_mut() {
            tables.cells.set(id, Some(leaf.with_cell(cell)), None);
        }
        true
    }

    /// Forgets the way to `cell`, whose entry is leaving. Returns its id, or 0 if the tree has none.
    #[inline(always)]
    pub(super) fn clear_id(&mut self, leaf: Link, cell: usize) -> u32 {
        let Some(&mut id) = self.header_mut(leaf).ids.get_mut().map(|ids| &mut ids[cell % WIDTH]) else { return 0 };
        if let Some(entry) = self.tables.get_mut().and_then(|tables| tables.cells.get_mut(id)) {
            *entry = None;
        }
        id
    }

    /// Gives a new node its ids or its number, if the tree has them.
    pub(super) fn register(&mut self, link: Link) {
        let is_leaf = self.header_mut(link).level == 0;
        let Some(tables) = self.tables.get_mut() else { return };
        if is_leaf {
            self.header_mut(link).ids = Box::new([0; WIDTH]).into();
        } else {
            *self.header_mut(link).number.get_mut() = tables.inners.add(Some(link));
        }
    }

    /// Records the way to a node that has moved.
    pub(super) fn register_again(&mut self, link: Link) {
        let Some(tables) = self.tables.get_mut() else { return };
        // SAFETY: The node is alive, and nothing changes it meanwhile.
        let header = unsafe { &*link.to::<Header>() };
        match header.ids.get() {
            None => tables.inners[header.number.load(Relaxed)] = Some(link),
            Some(ids) => {
                let cells = &Node::new(link, self.epoch, 0).leaf().cells[..header.len.into()];
                cells.iter().for_each(|&cell| tables.cells[ids[usize::from(cell)]] = Some(link.with_cell(cell.into())));
            }
        }
    }

    /// Takes an empty node that is about to be freed out of the tables.
    pub(super) fn unregister(&mut self, link: Link) {
        let node = self.follow(link);
        let number = (node.level() > 0).then(|| node.number());
        if let Some((tables, number)) = self.tables.get_mut().zip(number) {
            tables.inners[number] = None;
            tables.inners.release(number);
        }
    }
}

impl RawTreeMut<'_> {
    /// Forgets all ids and numbers, in O(n).
    pub fn drop_ids(&mut self) {
        self.0.tables.take();
        let mut next = Some(self.ends[0]);
        while let Some(link) = next {
            let header = self.0.header_mut(link);
            header.ids.take();
            next = header.neighbours[1];
        }
    }
}

impl<'a> Numbered for &'a RawTree {
    type Node = Node<'a>;

    #[inline(always)]
    fn height(self) -> usize {
        self.height
    }

    #[inline(always)]
    fn numbered(self, number: u32) -> Option<Node<'a>> {
        Some(self.follow((*self.tables.get()?.inners.get(number)?)?))
    }
}
