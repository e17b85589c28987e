//! The memory of nodes: how much room each gets, and how it is allocated, moved, copied and freed.

use std::alloc::{Layout, alloc, dealloc, handle_alloc_error};
use std::ptr::NonNull;
use std::sync::OnceLock;

use super::layout::{Header, Inner, ItemLayout, Leaf};
use super::position::new_epoch;
use super::{CACHED, Link, Node, RawTree};
use crate::kernel::{Slots, Vectors, WIDTH};
use crate::lcp_tree::Node as _;
use crate::string_btree::head::Head;
use crate::string_btree::trie::Trie;

/// The rooms of a root. Each step costs a move, so there are only as many as memory calls for.
const ROOT_ROOMS: [usize; 4] = [6, 12, 24, 40];

/// The leaves of a small tree split at about the same time, and are then all half empty. So until the tree has
/// `SMALL_TREE` entries, a leaf gets only one of these rooms, if that is enough. So does an inner node of any tree, as
/// its heads are large and it seldom grows.
const SHORT_ROOMS: [usize; 2] = [41, 52];
const SMALL_TREE: usize = 800;

/// What the allocator is asked to align to. Nodes are aligned further by hand, as allocators are slow to do it.
const PLAIN_ALIGN: usize = 16;

/// The size and the alignment of a node.
fn node_layout(item: ItemLayout, level: u8, room: usize) -> (usize, usize) {
    match level {
        0 => (item.offset(room), item.align.max(align_of::<Leaf>())),
        _ => (size_of::<Inner>() + room * size_of::<Head>(), align_of::<Inner>()),
    }
}

fn allocation(size: usize, align: usize) -> Layout {
    Layout::from_size_align(size + align, PLAIN_ALIGN).expect("a node fits in memory")
}

/// Uninitialised memory for a node. The word before it holds the start of the allocation.
fn allocate_memory(item: ItemLayout, level: u8, room: usize) -> Link {
    assert!(item.size < isize::MAX as usize / (2 * WIDTH), "a leaf fits in memory");
    let (size, align) = node_layout(item, level, room);
    let layout = allocation(size, align);
    // SAFETY: The size is not 0.
    let start = NonNull::new(unsafe { alloc(layout) }).unwrap_or_else(|| handle_alloc_error(layout));
    // SAFETY: The next multiple of `align` lies from 16 to `align` bytes on, which leaves room on both sides of it.
    unsafe {
        let node = start.add(align - (start.addr().get() & (align - 1)));
        node.cast::<NonNull<u8>>().sub(1).write(start);
        Link(node)
    }
}

/// Frees the memory of a node, and drops nothing in it.
///
/// # Safety
///
/// The node is from a tree of such items, and is not used again.
unsafe fn free_memory(item: ItemLayout, link: Link) {
    // SAFETY: The header and the word before it tell how the node was allocated.
    unsafe {
        let header = &*link.to::<Header>();
        let (size, align) = node_layout(item, header.level, header.room.into());
        dealloc(link.to::<*mut u8>().sub(1).read(), allocation(size, align));
    }
}

/// An empty node that nothing leads to.
fn allocate(item: ItemLayout, level: u8, room: usize, base: u32) -> Link {
    assert!(room <= WIDTH, "a node has at most 64 slots");
    let link = allocate_memory(item, level, room);
    let header = Header::new(level, room, Trie::empty(base));
    // SAFETY: The memory is new, and is that of such a node. Items may be uninitialised.
    unsafe {
        if level == 0 {
            link.to::<Leaf>().write(Leaf { header, cells: [0; WIDTH], fingerprints: [[0; WIDTH]; 2] });
        } else {
            link.to::<Inner>().write(Inner { header, children: [None; WIDTH], sizes: [0; WIDTH], unread: Slots::NONE });
            (0..room).for_each(|slot| link.heads().add(slot).write(Head::UNKNOWN));
        }
    }
    link
}

fn least_room(rooms: &[usize], len: usize) -> usize {
    rooms.iter().copied().find(|&room| room >= len).unwrap_or(WIDTH)
}

impl RawTree {
    /// A tree of one empty node at `level`, with room for `len` slots. Unless that is a leaf, it must get children at once.
    pub(super) fn new(item: ItemLayout, drop_items: unsafe fn(Link), vectors: Vectors, level: u8, len: usize) -> Self {
        let root = allocate(item, level, least_room(&ROOT_ROOMS, len), 0);
        let height = level.into();
        Self {
            root,
            height,
            len: 0,
            epoch: new_epoch(),
            vectors,
            has_unread_heads: false,
            ends: [root; 2],
            item,
            tables: OnceLock::new(),
            drop_items,
        }
    }

    /// The room for a node at `level` with `len` slots.
    fn room_for(&self, level: u8, len: usize) -> usize {
        match level {
            _ if usize::from(level) >= self.height => least_room(&ROOT_ROOMS, len),
            // With ids, a removal must not have to allocate a larger node.
            _ if (level > 0 || self.len < SMALL_TREE) && !self.has_ids() => least_room(&SHORT_ROOMS, len),
            _ => WIDTH,
        }
    }

    /// An empty node with room for `len` slots, which the caller must link into this tree.
    pub(super) fn add_node(&mut self, level: u8, len: usize, base: u32) -> Link {
        let link = allocate(self.item, level, self.room_for(level, len), base);
        self.register(link);
        link
    }

    /// Frees a node that has no slot in use, and to which no link leads any more.
    pub(super) fn free_node(&mut self, link: Link) {
        self.renew_epoch();
        self.unregister(link);
        self.header_mut(link).ids.take();
        // SAFETY: The new epoch has voided the positions in it.
        unsafe { free_memory(self.item, link) };
    }

    /// Makes sure that a node has room for `len` slots, and returns where it is then.
    #[inline(always)]
    pub(super) fn reserve(&mut self, link: Link, len: usize) -> Link {
        if len <= self.header_mut(link).room.into() { link } else { self.enlarge(link, len) }
    }

    #[cold]
    #[inline(never)]
    fn enlarge(&mut self, link: Link, len: usize) -> Link {
        assert!(len <= WIDTH, "a node has at most 64 slots");
        let level = self.header_mut(link).level;
        // SAFETY: The new room is the greater.
        unsafe { self.relocate(link, self.room_for(level, len)) }
    }

    /// Readies a leaf that has just been split for the entries to come, and returns where it is then.
    pub(super) fn settle(&mut self, leaf: Link) -> Link {
        let &mut Header { len, room: old_room, .. } = self.header_mut(leaf);
        let room = self.room_for(0, usize::from(len) + 1);
        if room < old_room.into() {
            self.pack_cells(leaf, room);
            // SAFETY: The cells in use lie within that room now.
            return unsafe { self.relocate(leaf, room) };
        }
        if self.len > CACHED / 2 {
            // Prefetching the first cells of the leaf then brings all its items.
            self.pack_cells(leaf, len.into());
        }
        leaf
    }

    /// Moves a node to new memory with this `room`, and returns where it is then.
    ///
    /// # Safety
    ///
    /// The room is at most 64, and holds each slot and each cell that is in use.
    unsafe fn relocate(&mut self, old: Link, room: usize) -> Link {
        let &mut Header { level, room: old_room, slot, parent, neighbours, .. } = self.header_mut(old);
        let new = allocate_memory(self.item, level, room);
        let (common_size, _) = node_layout(self.item, level, room.min(old_room.into()));
        self.renew_epoch();
        // SAFETY: The new node takes over all that the old one owned. Positions in the old one are void, and each link to
        // it is replaced below.
        unsafe {
            new.to::<u8>().copy_from_nonoverlapping(old.to(), common_size);
            if level > 0 {
                (old_room.into()..room).for_each(|slot| new.heads().add(slot).write(Head::UNKNOWN));
            }
            free_memory(self.item, old);
        }
        self.header_mut(new).room = room as u8;
        match parent {
            Some(parent) => self.inner_mut(parent).0.children[usize::from(slot)] = Some(new),
            None => self.root = new,
        }
        if level == 0 {
            self.chain(neighbours[0], Some(new));
            self.chain(Some(new), neighbours[1]);
        } else {
            self.adopt(new, 0);
        }
        self.register_again(new);
        new
    }

    /// A tree of the same shape, without ids. `fill` is given each leaf and its copy, whose cells are all free.
    ///
    /// Until `fill` has filled them, the copy is fit only to be dropped, which is all that a panic leaves to do.
    pub(super) fn copy(&self, drop_items: unsafe fn(Link), fill: &mut dyn FnMut(Node<'_>, Link)) -> Self {
        let mut copy = Self::new(self.item, drop_items, self.vectors, 0, 0);
        let placeholder = copy.root;
        // SAFETY: Nothing follows a link to it. The first leaf of the copy replaces it before `fill` can panic.
        unsafe { free_memory(self.item, placeholder) };
        copy.copy_under(None, self, self.root(), fill);
        copy.height = self.height;
        copy.len = self.len;
        copy.has_unread_heads = self.has_unread_heads;
        copy
    }

    /// Adds a copy of `node` at the end of `parent`. The depth of the recursion is the height.
    fn copy_under(
        &mut self,
        parent: Option<Link>,
        source: &Self,
        node: Node<'_>,
        fill: &mut dyn FnMut(Node<'_>, Link),
    ) {
        let &Header { level, room, slot, len, prefix_keys, .. } = node.header();
        let link = allocate(self.item, level, room.into(), 0);
        *self.header_mut(link) =
            Header { len, slot, parent, prefix_keys, ..Header::new(level, room.into(), node.trie().clone()) };
        match parent {
            Some(parent) => self.inner_mut(parent).0.children[node.slot()] = Some(link),
            None => self.root = link,
        }
        if level > 0 {
            let (inner, heads) = self.inner_mut(link);
            inner.sizes = node.inner().sizes;
            inner.unread = node.unread();
            (0..node.len()).for_each(|slot| heads[slot] = *node.head(slot));
            node.children().for_each(|child| self.copy_under(Some(link), source, child, fill));
        } else {
            self.chain(node.header().neighbours[0].map(|_| self.ends[1]), Some(link));
            self.ends[1] = link;
            self.leaf_mut(link).cells = node.leaf().cells;
            node.next().into_iter().for_each(|next| source.prefetch_leaf(next, true));
            fill(node, link);
        }
    }

    /// Frees the inner node `link` and those under it. The depth of the recursion is the height.
    fn free_inner_nodes(&mut self, link: Link) {
        let (inner, _) = self.inner_mut(link);
        if inner.header.level > 1 {
            inner.children.into_iter().flatten().for_each(|child| self.free_inner_nodes(child));
        }
        // SAFETY: The tree is being dropped, and its leaves are reached by their chain.
        unsafe { free_memory(self.item, link) };
    }
}

impl Drop for RawTree {
    fn drop(&mut self) {
        /// The leaves that are left, which are freed even if the destructor of an item panics.
        struct Leaves<'a>(&'a mut RawTree, Option<Link>);

        impl Leaves<'_> {
            fn free(&mut self) {
                let Self(tree, first) = self;
                while let Some(link) = *first {
                    let next = tree.header_mut(link).neighbours[1];
                    next.into_iter().for_each(|next| tree.prefetch_leaf(tree.follow_leaf(next), true));
                    // SAFETY: The function was made for these items. It frees each cell before it drops the item, so it
                    // can be called again after a panic.
                    unsafe { (tree.drop_items)(link) };
                    tree.header_mut(link).ids.take();
                    *first = next;
                    // SAFETY: Nothing follows a link to it any more.
                    unsafe { free_memory(tree.item, link) };
                }
            }
        }

        impl Drop for Leaves<'_> {
            fn drop(&mut self) {
                self.free();
            }
        }

        if self.header_mut(self.root).level > 0 {
            self.free_inner_nodes(self.root);
        }
        let first = self.ends[0];
        Leaves(self, Some(first)).free();
    }
}
