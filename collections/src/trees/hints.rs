//! What each tree makes of a map's hints about a new key. The trees themselves know nothing of proxies.

use dslcp_core::__private::oracle::Hint;

use super::avl::BalanceFactor;
use super::binary::Balance;
use super::red_black::Colour;
use super::search_tree::SearchTree;
use super::splay::Splaying;
use super::{Avl, Finger, RedBlack, Splay, Treap};
use crate::Proxy;

/// A tree that makes use of what a map knows about a new key.
pub(crate) trait Hinted {
    /// Whether the map should keep what `insert_hinted` returns, and give it back in later hints.
    const HAS_SATELLITES: bool = false;

    /// Inserts `key`, and returns its satellite.
    fn insert_hinted(&mut self, key: Proxy, hint: Hint) -> u32;
}

/// Inserts a key into a binary tree. The greatest key needs no search, so sorted input loads in linear time.
fn insert<B: Balance>(tree: &mut SearchTree<Proxy, (), B>, key: Proxy, balance: B, hint: Hint) -> u32 {
    if hint.is_last {
        tree.push_last(key, (), balance);
    } else {
        tree.insert(key, (), balance);
    }
    hint.satellite
}

impl Hinted for Avl {
    fn insert_hinted(&mut self, key: Proxy, hint: Hint) -> u32 {
        insert(&mut self.inner, key, BalanceFactor::EVEN, hint)
    }
}

impl Hinted for RedBlack {
    fn insert_hinted(&mut self, key: Proxy, hint: Hint) -> u32 {
        insert(&mut self.inner, key, Colour::Red, hint)
    }
}

impl Hinted for Splay {
    fn insert_hinted(&mut self, key: Proxy, hint: Hint) -> u32 {
        insert(&mut self.inner, key, Splaying, hint)
    }
}

/// The satellite of a key is its weight, as the bits of an `f32`.
impl Hinted for Treap {
    const HAS_SATELLITES: bool = true;

    fn insert_hinted(&mut self, key: Proxy, hint: Hint) -> u32 {
        let priority = self.draw(f32::from_bits(hint.satellite));
        insert(&mut self.inner, key, priority, hint)
    }
}

/// The satellite of a key is its leaf. So an insertion is a finger search from a neighbour, in O(1) amortised.
impl Hinted for Finger {
    const HAS_SATELLITES: bool = true;

    fn insert_hinted(&mut self, key: Proxy, hint: Hint) -> u32 {
        let found = match hint.neighbour {
            Some(leaf) if !hint.is_last => self.search_from(leaf, &key),
            _ => Err(self.inner.end()),
        };
        found.unwrap_or_else(|spot| self.inner.insert(spot, key, ()))
    }
}
