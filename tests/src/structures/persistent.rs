//! A persistent search tree, whose changes return its next version.

use std::cmp::Ordering;
use std::rc::Rc;

#[derive(Clone, Debug, dslcp::StringKeyed)]
#[string_keyed(wrapper = Snapshot)]
pub enum Tree<K> {
    Empty,
    Node(Rc<(Tree<K>, K, Tree<K>)>),
}

#[dslcp::keyed_methods(Snapshot)]
impl<K: Ord + Clone> Tree<K> {
    pub fn singleton(key: K) -> Self {
        Self::node(&Self::Empty, &key, &Self::Empty)
    }

    fn node(left: &Self, key: &K, right: &Self) -> Self {
        Self::Node(Rc::new((left.clone(), key.clone(), right.clone())))
    }

    /// The next version, or this one as an error if it has the key.
    pub fn insert(&self, new: K) -> Result<Self, Self> {
        let Self::Node(node) = self else { return Ok(Self::singleton(new)) };
        let (left, key, right) = &**node;
        match new.cmp(key) {
            Ordering::Less => left.insert(new).map(|left| Self::node(&left, key, right)),
            Ordering::Greater => right.insert(new).map(|right| Self::node(left, key, &right)),
            Ordering::Equal => Err(Self::Empty),
        }
        .map_err(|_| self.clone())
    }

    pub fn without_first(&self) -> Option<(K, Self)> {
        let Self::Node(node) = self else { return None };
        let (left, key, right) = &**node;
        Some(
            left.without_first()
                .map_or_else(|| (key.clone(), right.clone()), |(first, left)| (first, Self::node(&left, key, right))),
        )
    }

    pub fn count_between(&self, low: Option<&K>, high: Option<&K>) -> usize {
        let Self::Node(node) = self else { return 0 };
        let (left, key, right) = &**node;
        match (low.is_none_or(|low| low <= key), high.is_none_or(|high| key < high)) {
            (true, true) => left.count_between(low, None) + 1 + right.count_between(None, high),
            (true, false) => left.count_between(low, high),
            (false, _) => right.count_between(low, high),
        }
    }
}
