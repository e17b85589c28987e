//! The checker of the invariants.

use std::cmp::Ordering;

use super::fingerprint::Fingerprint;
use super::head::Head;
use super::keys::Keys;
use super::node::{Node, RawTree};
use super::reshape::overall_branch;
use super::{Item, StringBTree};
use crate::kernel::{Mismatch, STEP, Vectors};
use crate::key::{Buffer, Form, LexKey, form, mismatch, units};
use crate::lcp_tree::{Entry, Node as _, Numbered, Summaries, check_shape};

impl<K: LexKey, T: Item<Key = K>> StringBTree<T> {
    /// Panics, naming the invariant, if one is broken. Reads every key.
    pub(crate) fn check(&self) {
        self.tree.check(&self.tree, self.summaries.get());
        let mut previous = None::<Entry<Node<'_>>>;
        for entry in self.tree.entries() {
            if let Some(registry) = self.registry.get() {
                let id = self.tree.id(entry.cell());
                assert_eq!(registry.id(registry.handle(id)), Some(id), "a handle leads to its entry");
            }
            self.check_entry(previous.replace(entry), entry);
        }
    }

    fn check_entry(&self, previous: Option<Entry<Node<'_>>>, entry: Entry<Node<'_>>) {
        let key = self.tree.item(entry.cell()).key();
        let slot = entry.leaf.slot_at(entry.slot);
        let buffer = &mut <Buffer>::new();
        let digits = buffer.encode(key);
        assert_eq!(slot.fingerprint, Fingerprint::of(Vectors::None, digits), "a leaf knows its fingerprints");
        if form::<K>() == Form::Guessed {
            return;
        }
        let lcp = slot.branch.lcp as usize;
        assert_eq!(slot.branch.digit, digits.get(lcp).copied().unwrap_or(0), "a branch has the digit after its lcp");
        if let Some(previous) = previous {
            let previous_key = self.tree.item(previous.cell()).key();
            assert_eq!(
                mismatch(previous_key, key, 0),
                Mismatch { lcp, order: Ordering::Less },
                "keys ascend, with true lcps"
            );
            assert!(
                previous.leaf.has_prefix_key_at(previous.slot) || units(previous_key) > lcp,
                "a prefix key is marked"
            );
        }
    }
}

impl RawTree {
    fn check(&self, keys: &dyn Keys, summaries: Option<&Summaries<()>>) {
        assert_eq!(self.has_ids(), summaries.is_some(), "summaries come with ids");
        assert_eq!(self.root().size(self.vectors()), self.len(), "the length counts the entries");
        assert!(
            self.height() == 0 || self.root().unread().is_empty() || self.has_unread_heads(),
            "unknown heads are known of"
        );
        let nodes = check_shape(self.vectors(), self.root(), summaries);
        let leaves = nodes.iter().rev().copied().take_while(|node| node.level() == 0);
        assert!(
            std::iter::successors(Some(self.last_leaf()), |leaf| leaf.previous()).eq(leaves),
            "links follow the tree"
        );
        for node in nodes {
            node.trie().check(node.len());
            let branch = overall_branch(self.vectors(), node);
            assert_eq!(node.trie().base(), branch.lcp / STEP as u32 * STEP as u32, "a base follows the least lcp");
            if let Some(parent) = node.parent() {
                assert_eq!(parent.trie().branch(node.slot()), branch, "a parent knows each child's branch");
                check_slot(keys, parent, node);
            }
            if self.has_ids() && node.level() > 0 {
                assert_eq!(self.numbered(node.number()), Some(node), "a number leads to its node");
            }
        }
        if self.has_ids() {
            let leads_back = |entry: Entry<Node<'_>>| self.cell_of(self.id(entry.cell())) == Some(entry.cell());
            assert!(self.entries().all(leads_back), "an id leads to its cell");
        }
    }
}

/// Checks the head and the marks that `parent` has for `child`.
fn check_slot(keys: &dyn Keys, parent: Node<'_>, child: Node<'_>) {
    let slot = child.slot();
    let head = parent.head(slot);
    let is_searched = slot + 1 < parent.len();
    assert!(!is_searched || head.is_unknown() || *head == Head::read(keys, parent, slot), "a head is true");
    let is_unread = is_searched && head.is_unknown() || child.level() > 0 && !child.unread().is_empty();
    assert!(!is_unread || parent.unread().contains(slot), "the way to an unknown head is marked");
    assert!(!child.has_prefix_key() || parent.has_prefix_key_at(slot), "the way to a prefix key is marked");
}
