//! A treap in which each node has the sum of the values under it.

use std::borrow::Borrow;
use std::cmp::Ordering;
use std::ops::Add;

type Link<K, V> = Option<Box<Node<K, V>>>;

#[derive(Clone, Debug)]
struct Node<K, V> {
    key: K,
    value: V,
    sum: V,
    priority: u64,
    left: Link<K, V>,
    right: Link<K, V>,
}

#[derive(Clone, Debug, dslcp::StringKeyed)]
#[string_keyed(wrapper = Ledger)]
pub struct SumTree<K, V> {
    root: Link<K, V>,
    random: fastrand::Rng,
}

#[dslcp::keyed_methods(Ledger)]
impl<K: Ord, V: Copy + Default + Add<Output = V>> SumTree<K, V> {
    /// Makes an empty tree.
    pub fn new(seed: u64) -> Self {
        Self { root: None, random: fastrand::Rng::with_seed(seed) }
    }

    pub fn insert(&mut self, key: K, value: V) -> Option<V> {
        Self::insert_under(&mut self.root, key, value, self.random.u64(..))
    }

    pub fn get<Q: Ord + ?Sized>(&self, key: &Q) -> Option<&V>
    where
        K: Borrow<Q>,
    {
        let mut node = self.root.as_ref()?;
        loop {
            node = match key.cmp(node.key.borrow()) {
                Ordering::Less => node.left.as_ref()?,
                Ordering::Greater => node.right.as_ref()?,
                Ordering::Equal => return Some(&node.value),
            };
        }
    }

    /// The sum of the values whose keys are less than `key`.
    pub fn sum_below<Q>(&self, key: &Q) -> V
    where
        K: Borrow<Q>,
        Q: Ord + ?Sized,
    {
        let (mut link, mut sum) = (&self.root, V::default());
        while let Some(node) = link {
            if node.key.borrow() < key {
                (link, sum) = (&node.right, sum + Self::sum_of(&node.left) + node.value);
            } else {
                link = &node.left;
            }
        }
        sum
    }

    /// The keys below `at`, and the others.
    pub fn split(mut self, at: &K) -> (Self, Self) {
        let (low, high) = Self::split_link(self.root, at);
        (Self { root: low, random: self.random.fork() }, Self { root: high, random: self.random })
    }

    /// Joins two trees, of which `low` has the lesser keys.
    pub fn join(low: SumTree<K, V>, high: SumTree<K, V>) -> SumTree<K, V> {
        Self { root: Self::join_links(low.root, high.root), random: low.random }
    }

    pub fn pop_first(&mut self) -> Option<(K, V)> {
        Self::pop_under(&mut self.root)
    }

    fn sum_of(link: &Link<K, V>) -> V {
        link.as_ref().map_or_else(V::default, |node| node.sum)
    }

    fn update(node: &mut Node<K, V>) {
        node.sum = Self::sum_of(&node.left) + node.value + Self::sum_of(&node.right);
    }

    fn insert_under(link: &mut Link<K, V>, key: K, value: V, priority: u64) -> Option<V> {
        let Some(node) = link else {
            *link = Some(Box::new(Node { key, value, sum: value, priority, left: None, right: None }));
            return None;
        };
        let old = match key.cmp(&node.key) {
            Ordering::Less => Self::insert_under(&mut node.left, key, value, priority),
            Ordering::Greater => Self::insert_under(&mut node.right, key, value, priority),
            Ordering::Equal => Some(std::mem::replace(&mut node.value, value)),
        };
        if let Some(mut child) = node.left.take_if(|child| child.priority > node.priority) {
            node.left = child.right.take();
            Self::update(node);
            let parent = std::mem::replace(node, child);
            node.right = Some(parent);
        } else if let Some(mut child) = node.right.take_if(|child| child.priority > node.priority) {
            node.right = child.left.take();
            Self::update(node);
            let parent = std::mem::replace(node, child);
            node.left = Some(parent);
        }
        Self::update(node);
        old
    }

    fn pop_under(link: &mut Link<K, V>) -> Option<(K, V)> {
        if let Some(node) = link.take_if(|node| node.left.is_none()) {
            *link = node.right;
            return Some((node.key, node.value));
        }
        let node = link.as_mut()?;
        Self::pop_under(&mut node.left).inspect(|_| Self::update(node))
    }

    fn split_link(link: Link<K, V>, at: &K) -> (Link<K, V>, Link<K, V>) {
        let Some(mut node) = link else { return (None, None) };
        let other;
        if node.key < *at {
            (node.right, other) = Self::split_link(node.right.take(), at);
            Self::update(&mut node);
            (Some(node), other)
        } else {
            (other, node.left) = Self::split_link(node.left.take(), at);
            Self::update(&mut node);
            (other, Some(node))
        }
    }

    fn join_links(low: Link<K, V>, high: Link<K, V>) -> Link<K, V> {
        let mut top = match (low, high) {
            (Some(mut low), Some(high)) if low.priority > high.priority => {
                low.right = Self::join_links(low.right.take(), Some(high));
                low
            }
            (low, Some(mut high)) => {
                high.left = Self::join_links(low, high.left.take());
                high
            }
            (low, None) => return low,
        };
        Self::update(&mut top);
        Some(top)
    }
}
