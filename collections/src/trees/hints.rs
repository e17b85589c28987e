//! What each tree makes of a map's hints about a new key. The trees themselves know nothing of proxies.

use dslcp_core::__private::oracle::{Hint, Placement};

use super::avl::Tilt;
use super::binary::Balance;
use super::red_black::Colour;
use super::search_tree::SearchTree;
use super::splay::Splaying;
use super::{Avl, Finger, RedBlack, Splay, Treap};
use crate::Proxy;

/// A tree that makes use of what a map knows about a new key.
pub(crate) trait Hinted {
    /// Whether the map should keep what `insert_hinted` returns, and give it back in later hints.
    const NOTED: bool = false;

    fn insert_hinted(&mut self, key: Proxy, hint: Hint) -> u32;
}

/// Returns the note that it was given.
fn insert<B: Balance>(tree: &mut SearchTree<Proxy, (), B>, key: Proxy, balance: B, hint: Hint) -> u32 {
    match hint.placement {
        Placement::Last => tree.push_last(key, (), balance),
        _ => _ = tree.insert(key, (), balance),
    }
    hint.note
}

impl Hinted for Avl {
    fn insert_hinted(&mut self, key: Proxy, hint: Hint) -> u32 {
        insert(&mut self.inner, key, Tilt::EVEN, hint)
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

/// The note of a key is its weight, as the bits of an `f32`.
impl Hinted for Treap {
    const NOTED: bool = true;

    fn insert_hinted(&mut self, key: Proxy, hint: Hint) -> u32 {
        let priority = self.draw(f32::from_bits(hint.note));
        insert(&mut self.inner, key, priority, hint)
    }
}

/// The note of a key is its leaf.
impl Hinted for Finger {
    const NOTED: bool = true;

    fn insert_hinted(&mut self, key: Proxy, hint: Hint) -> u32 {
        let found = match hint.placement {
            Placement::Anywhere => self.descend(self.inner.root, &key),
            Placement::Last => Err(self.inner.end()),
            Placement::Near(finger) => self.search_from(finger, &key),
        };
        found.unwrap_or_else(|spot| self.inner.insert(spot, key, ()))
    }
}
