//! Nodes coming and going: allocation, handing over between lists, cloning and dropping.

use std::marker::PhantomData;
use std::mem::MaybeUninit;
use std::ptr::NonNull;

use super::layout::{Bucket, Header, Inner, Leaf};
use super::{Ids, Link, List, Node, Nodes, Place};
use crate::arena::LIMIT;
use crate::kernel::narrow::WIDTH;
use crate::list::{Column, Mode};

impl<T, M: Mode> List<T, M> {
    /// An empty node, which the caller must link into this list.
    fn allocate(&mut self, level: u8) -> Link {
        if self.nodes.tables.is_none() {
            self.nodes.tables = Some(Box::default());
            self.nodes.renew_epoch();
        }
        let header = Header::new(level);
        // A node is never built on the stack with its items, which could overflow it.
        let link = self.take_spare(level > 0).unwrap_or_else(|| match level {
            0 => Link(NonNull::from(Box::leak(Box::<Bucket<T, M>>::new_uninit())).cast()),
            _ => Link(NonNull::from(Box::leak(Box::<Inner<M>>::new_uninit())).cast()),
        });
        if level > 0 {
            let (columns, links) = Default::default();
            // SAFETY: The memory is that of an inner node, and nothing else leads to it.
            unsafe { link.to::<Inner<M>>().write(Inner { header, inner_columns: columns, links }) };
        } else {
            let leaf =
                Leaf::<M> { header, leaf_columns: Default::default(), chain: [None; 2], ids: Default::default() };
            if self.has_tables() {
                leaf.ids.or_init(|| [0; WIDTH]);
            }
            // SAFETY: Likewise. A bucket starts with a leaf, and its items may be uninitialised.
            unsafe { link.to::<Leaf<M>>().write(leaf) };
        }
        self.give_number(link)
    }

    fn take_spare(&mut self, is_inner: bool) -> Option<Link> {
        let link = if is_inner { self.nodes.spare_inners } else { self.nodes.spare_buckets }?;
        if is_inner {
            self.nodes.spare_inners = self.header_mut(link).parent;
        } else {
            self.nodes.spare_buckets = self.leaf_mut(link).chain[1];
        }
        Some(link)
    }

    /// Frees a node that has no slots in use, and to which no link leads any more.
    ///
    /// An eager list keeps the node for reuse instead. Its users promise a bound for each single removal. One call of
    /// the allocator could break that, by taking milliseconds to return to the system all that earlier calls have
    /// freed.
    fn free(&mut self, link: Link) {
        self.nodes.renew_epoch();
        self.take_number(link);
        self.nodes.has_freed = true;
        match (self.header_mut(link).level > 0, M::Ids::EAGER) {
            (true, true) => self.header_mut(link).parent = self.nodes.spare_inners.replace(link),
            (false, true) => self.leaf_mut(link).chain[1] = self.nodes.spare_buckets.replace(link),
            // SAFETY: It came from `allocate` as this type, and the new epoch has voided its places.
            (true, false) => drop(unsafe { Box::from_raw(link.to::<Inner<M>>()) }),
            // SAFETY: As above.
            (false, false) => drop(unsafe { Box::from_raw(link.to::<Bucket<T, M>>()) }),
        }
    }

    /// Makes two buckets neighbours. `None` stands for an end of the list.
    fn chain(&mut self, left: Option<Link>, right: Option<Link>) {
        *(if let Some(left) = left { &mut self.leaf_mut(left).chain[1] } else { &mut self.nodes.ends[0] }) = right;
        *(if let Some(right) = right { &mut self.leaf_mut(right).chain[0] } else { &mut self.nodes.ends[1] }) = left;
    }

    /// Makes `child` a child of `parent`, which has room. The lcps and inner columns of `parent` do not move.
    fn attach(&mut self, parent: Link, slot: usize, child: Link) {
        let size = self.size_of(child);
        let inner = self.inner_mut(parent);
        inner.links.slide(slot..inner.header.len.into(), slot + 1);
        inner.links.set(slot, (size, Some(child)));
        inner.header.len += 1;
        self.adopt(parent, slot);
    }

    /// Gives a list without nodes an empty bucket.
    pub(in crate::list) fn add_first_bucket(&mut self) -> Place {
        assert!(self.nodes.root.is_none(), "the list has no root");
        let root = self.allocate(0);
        (self.nodes.root, self.nodes.ends) = (Some(root), [Some(root); 2]);
        self.follow(root).place(0)
    }

    /// Puts a new root above the old one.
    pub(in crate::list) fn grow(&mut self) {
        let old = self.nodes.root.expect("the list has a root");
        let level = self.header_mut(old).level.checked_add(1).expect("a list is low");
        let root = self.allocate(level);
        self.attach(root, 0, old);
        self.set_root(root);
    }

    /// Frees a root that has one child, and returns that child.
    pub(in crate::list) fn shrink(&mut self) -> Place {
        let root = self.root().filter(|root| root.len() == 1).expect("the root has one child");
        let (old, child) = (root.link, root.child(0).link);
        self.header_mut(child).parent = None;
        self.set_root(child);
        self.free(old);
        self.follow(child).place(0)
    }

    /// Puts an empty node right after that of `left`, whose parent has room.
    pub(in crate::list) fn add_sibling(&mut self, left: Place) -> Place {
        let left = self.node(left);
        let parent = left.parent().filter(|parent| parent.len() < WIDTH).expect("the parent has room").link;
        let (left, &Header { slot, level, .. }) = (left.link, left.header());
        let (inner, slot) = (self.inner_mut(parent), usize::from(slot) + 1);
        inner.slide(slot..inner.header.len.into(), slot + 1);
        inner.set(slot, Default::default());
        let right = self.allocate(level);
        self.attach(parent, slot, right);
        if level == 0 {
            let next = self.leaf_mut(left).chain[1];
            self.chain(Some(right), next);
            self.chain(Some(left), Some(right));
        }
        self.follow(right).place(0)
    }

    /// Frees the next sibling of the node of `left`, which must be empty. Returns `left` in the new epoch.
    pub(in crate::list) fn remove_sibling(&mut self, left: Place) -> Place {
        let left = self.node(left);
        let (parent, slot) = (left.parent().expect("the node has a sibling"), left.slot() + 1);
        let right = parent.child(slot);
        assert!(right.is_empty(), "the sibling is empty");
        let next = (right.level() == 0).then(|| right.leaf().chain[1]);
        let (parent, left, right) = (parent.link, left.link, right.link);
        let inner = self.inner_mut(parent);
        inner.slide(slot + 1..inner.header.len.into(), slot);
        inner.links.slide(slot + 1..inner.header.len.into(), slot);
        inner.header.len -= 1;
        if let Some(next) = next {
            self.chain(Some(left), next);
        }
        self.adopt(parent, slot);
        self.free(right);
        self.follow(left).place(0)
    }

    /// Moves the root's children from `slot` on to a new list. This one must have no tables.
    pub(in crate::list) fn cut_root(&mut self, slot: usize) -> Self {
        let root = self.root().filter(|_| slot > 0 && !self.has_tables()).expect("the list can be cut");
        let mut first = root.child(slot);
        while first.level() > 0 {
            first = first.child(0);
        }
        let (before, first, last) = (first.leaf().chain[0], first.link, self.nodes.ends[1]);
        assert!(before.is_some(), "a bucket stays");
        let (root, &Header { len, level, .. }, mut tail) = (root.link, root.header(), Self::new());
        let tail_root = tail.allocate(level);
        self.transfer(root, slot..len.into(), tail_root, 0);
        self.chain(before, None);
        tail.chain(None, Some(first));
        tail.set_root(tail_root);
        (tail.nodes.ends[1], tail.nodes.len) = (last, tail.size_of(tail_root) as usize);
        self.nodes.len -= tail.len();
        self.nodes.renew_epoch();
        tail
    }

    /// Puts a new root above this list's and that of `tail`. They must be level, and have no tables.
    pub(in crate::list) fn join_roots(&mut self, mut tail: Self) {
        let fit = self.height() == tail.height() && self.len() <= LIMIT - tail.len();
        assert!(fit && !self.has_tables() && !tail.has_tables() && !tail.is_empty(), "the lists can be joined");
        self.grow();
        self.admit_items();
        let ([first, last], right) = (std::mem::take(&mut tail.nodes.ends), tail.nodes.root.take());
        self.attach(self.nodes.root.expect("it has grown"), 1, right.expect("it has entries"));
        self.chain(self.nodes.ends[1], first);
        (self.nodes.ends[1], self.nodes.len) = (last, self.len() + tail.len());
    }

    /// A clone of the same shape, without tables. Its entries have their ids only `with_ids`.
    pub(crate) fn clone_nodes(&self, with_ids: bool) -> Self
    where
        T: Clone,
    {
        let mut clone = Self::new();
        if let Some(root) = self.root() {
            clone.copy(root, None, with_ids);
            clone.nodes.len = self.len();
        }
        clone
    }

    /// Adds a copy of `node` at the end of `parent`. Each node is linked in before it is filled, so
    /// if an item's `clone` panics, the list can be dropped. The depth is the height.
    fn copy(&mut self, node: Node<'_, T, M>, parent: Option<Link>, with_ids: bool)
    where
        T: Clone,
    {
        let &Header { lcps, tags, slot, level, .. } = node.header();
        let link = self.allocate(level);
        *self.header_mut(link) = Header { lcps, tags, parent, slot, ..Header::new(level) };
        match parent.map(|parent| self.inner_mut(parent)) {
            Some(inner) => (inner.links.children[node.slot()], inner.header.len) = (Some(link), inner.header.len + 1),
            None => self.set_root(link),
        }
        if node.level() > 0 {
            let inner = self.inner_mut(link);
            (inner.inner_columns, inner.links.sizes) = (node.inner_columns().clone(), *node.sizes());
            return node.children().for_each(|child| self.copy(child, Some(link), with_ids));
        }
        self.chain(self.nodes.ends[1], Some(link));
        self.nodes.ends[1] = Some(link);
        if let Some(next) = node.next() {
            next.prefetch_bucket();
        }
        let leaf = self.leaf_mut(link);
        leaf.leaf_columns = node.leaf_columns().clone();
        if with_ids {
            leaf.ids = node.leaf().ids.clone();
        }
        for (slot, item) in node.items().iter().enumerate() {
            // SAFETY: The slot is the first past the bucket's items, and is counted once it is filled.
            unsafe { link.item::<T, M>(slot).write(item.clone()) };
            leaf.header.len += 1;
        }
    }
}

impl<M: Mode> Drop for Nodes<M> {
    fn drop(&mut self) {
        /// The depth is the height.
        fn free_inners<M: Mode>(link: Link) {
            // SAFETY: The link is the only one that is still followed to this inner node.
            let inner = unsafe { Box::from_raw(link.to::<Inner<M>>()) };
            let above_buckets = if inner.header.level > 1 { inner.header.len.into() } else { 0 };
            inner.links.children[..above_buckets].iter().flatten().for_each(|&child| free_inners::<M>(child));
        }
        if let Some(root) = self.root.filter(|&root| Node::<(), M>::new(root, 0).level() > 0) {
            free_inners::<M>(root);
        }
        while let Some(link) = self.spare_inners {
            // SAFETY: A spare is an inner node from `allocate`, and only its chain leads to it.
            self.spare_inners = unsafe { Box::from_raw(link.to::<Inner<M>>()) }.header.parent;
        }
        // SAFETY: The function was made for the type of these buckets, and nothing uses them after it.
        unsafe {
            (self.free_buckets)(self.spare_buckets);
            (self.free_buckets)(self.ends[0]);
        }
    }
}

/// Frees the chain of buckets from `first` on, even if the destructor of an item panics.
///
/// # Safety
///
/// They must be buckets of this type that nothing will use again.
pub(super) unsafe fn free_buckets<T, M: Mode>(first: Option<Link>) {
    struct Rest<T, M: Mode>(Option<Link>, PhantomData<(T, M)>);

    impl<T, M: Mode> Drop for Rest<T, M> {
        fn drop(&mut self) {
            if self.0.is_some() {
                // SAFETY: An item has panicked, and these are the buckets after its own.
                unsafe { free_buckets::<T, M>(self.0) }
            }
        }
    }

    let mut rest = Rest::<T, M>(first, PhantomData);
    while let Some(link) = rest.0 {
        // SAFETY: The bucket came from `allocate`, and the caller gives it up.
        let mut bucket = unsafe { Box::from_raw(link.to::<Bucket<T, M>>()) };
        rest.0 = bucket.leaf.chain[1];
        if let Some(next) = rest.0.filter(|_| std::mem::needs_drop::<T>()) {
            Node::<T, M>::new(next, 0).prefetch_bucket();
        }
        let items: &mut [MaybeUninit<T>] = &mut bucket.items[..bucket.leaf.header.len.into()];
        // SAFETY: These are the initialised items.
        unsafe { std::ptr::drop_in_place(std::ptr::from_mut(items) as *mut [T]) };
    }
}
