//! A treap that knows the sum of each subtree, written for any `K: Ord`. Two attributes give it fast string keys.

use std::borrow::Borrow;
use std::cmp::Ordering;
use std::fmt::{self, Display};
use std::hash::{BuildHasher, RandomState};
use std::ops::Range;

type Link<K> = Option<Box<Node<K>>>;

struct Node<K> {
    key: K,
    size: u64,
    priority: u64,
    /// Of this node and all below it.
    total: Total,
    children: [Link<K>; 2],
}

/// So many files, of so many bytes.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Total {
    pub files: usize,
    pub bytes: u128,
}

#[derive(dslcp::StringKeyed)]
#[string_keyed(wrapper = Listing, traits)]
pub struct SumTree<K> {
    root: Link<K>,
}

#[dslcp::keyed_methods(Listing, plain)]
impl<K: Ord> SumTree<K> {
    pub fn new() -> Self {
        Self { root: None }
    }

    /// Gives `key` a size, in place of any that it had.
    pub fn set(&mut self, key: K, size: u64) {
        let (below, _, above) = split(self.root.take(), &key);
        let priority = RandomState::new().hash_one(());
        let node = Node { key, size, priority, total: Total::default(), children: [None, None] };
        self.root = join(join(below, Some(summed(Box::new(node)))), above);
    }

    /// Whether `key` was there.
    pub fn remove<Q: Ord + ?Sized>(&mut self, key: &Q) -> bool
    where
        K: Borrow<Q>,
    {
        let (below, found, above) = split(self.root.take(), key);
        self.root = join(below, above);
        found.is_some()
    }

    /// The total of the keys in `range`. Neither end need be stored.
    pub fn total_in(&self, range: Range<K>) -> Total {
        let before = total_below(&self.root, &range.start);
        let through = total_below(&self.root, (&range.end).max(&range.start));
        Total { files: through.files - before.files, bytes: through.bytes - before.bytes }
    }
}

impl<K> Display for SumTree<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} files are listed", total(&self.root).files)
    }
}

fn total<K>(link: &Link<K>) -> Total {
    link.as_ref().map_or_else(Total::default, |node| node.total)
}

fn total_below<K: Ord>(mut link: &Link<K>, bound: &K) -> Total {
    let mut sum = Total::default();
    while let Some(node) = link {
        let is_below = node.key < *bound;
        if is_below {
            let left = total(&node.children[0]);
            sum = Total { files: sum.files + left.files + 1, bytes: sum.bytes + left.bytes + u128::from(node.size) };
        }
        link = &node.children[usize::from(is_below)];
    }
    sum
}

fn summed<K>(mut node: Box<Node<K>>) -> Box<Node<K>> {
    let [left, right] = node.children.each_ref().map(total);
    node.total = Total { files: left.files + right.files + 1, bytes: left.bytes + right.bytes + u128::from(node.size) };
    node
}

/// The keys below `key`, the equal one, and those above. Priorities are random, so no input makes the tree deep.
fn split<K: Borrow<Q>, Q: Ord + ?Sized>(link: Link<K>, key: &Q) -> (Link<K>, Link<K>, Link<K>) {
    let Some(mut node) = link else { return (None, None, None) };
    match key.cmp(node.key.borrow()) {
        Ordering::Equal => {
            let [below, above] = std::mem::take(&mut node.children);
            (below, Some(node), above)
        }
        Ordering::Less => {
            let (below, found, above) = split(node.children[0].take(), key);
            node.children[0] = above;
            (below, found, Some(summed(node)))
        }
        Ordering::Greater => {
            let (below, found, above) = split(node.children[1].take(), key);
            node.children[1] = below;
            (Some(summed(node)), found, above)
        }
    }
}

fn join<K>(below: Link<K>, above: Link<K>) -> Link<K> {
    match (below, above) {
        (Some(mut below), Some(above)) if below.priority > above.priority => {
            below.children[1] = join(below.children[1].take(), Some(above));
            Some(summed(below))
        }
        (None, above) => above,
        (below, Some(mut above)) => {
            above.children[0] = join(below, above.children[0].take());
            Some(summed(above))
        }
        (below, None) => below,
    }
}
