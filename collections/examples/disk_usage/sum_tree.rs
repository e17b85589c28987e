//! A treap that knows the sum of each subtree, written for any `K: Ord`. Two attributes give it fast string keys.

use std::cmp::Ordering;
use std::hash::{BuildHasher, RandomState};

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
#[string_keyed(wrapper = Listing)]
pub struct SumTree<K> {
    root: Link<K>,
}

#[dslcp::keyed_methods(Listing)]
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
    pub fn remove(&mut self, key: &K) -> bool {
        let (below, found, above) = split(self.root.take(), key);
        self.root = join(below, above);
        found.is_some()
    }

    /// The total of the keys from `low` up to `high`. Neither need be stored.
    pub fn between(&self, low: &K, high: &K) -> Total {
        let [low, high] = [low, high.max(low)].map(|bound| total_below(&self.root, bound));
        Total { files: high.files - low.files, bytes: high.bytes - low.bytes }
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
fn split<K: Ord>(link: Link<K>, key: &K) -> (Link<K>, Link<K>, Link<K>) {
    let Some(mut node) = link else { return (None, None, None) };
    match key.cmp(&node.key) {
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
