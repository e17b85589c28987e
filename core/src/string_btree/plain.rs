//! The search by digits without vectors. It bisects each node, and a lookup goes by fingerprints in its leaf.

use super::descent::{SLACK, Search};
use super::fingerprint::Fingerprint;
use super::gap::key_at;
use super::head::REACH;
use super::node::Node;
use super::{CellId, Place, Seek, Vacancy};
use crate::kernel::{Mismatch, Plain, compare_bytes};
use crate::lcp_tree::{Bisection, Node as _, Shared, Step};

impl<'a> Search<'a> {
    fn bisection(&self) -> Bisection<Node<'a>> {
        Bisection { node: self.tree.root(), shared: Shared::default(), slack: SLACK, vectors: self.tree.vectors() }
    }

    /// Compares the query with the key at `slot` of a node of either kind. A head spares it the reading of a separator.
    #[inline]
    fn compare_plain(&self, Step { node, slot, matched: mut from, .. }: Step<Node<'_>>) -> Mismatch {
        let base = node.trie().base() as usize;
        if node.level() > 0 && from < base + REACH && base <= self.digits.len() && !node.head(slot).is_unknown() {
            let head = node.head(slot);
            let found = compare_bytes(&self.digits[base..], &head.bytes()[..head.len()], from.saturating_sub(base));
            if found.lcp < REACH {
                return Mismatch { lcp: base + found.lcp, order: found.order };
            }
            from = base + REACH;
        }
        self.keys.compare(self.digits, key_at(node, slot), from)
    }

    pub fn locate_plain(&self) -> Result<Place, Vacancy> {
        match Seek::of(self.bisection().finish(|step| self.compare_plain(step))) {
            Seek::Found(at) => Ok(at),
            Seek::Missing(gap) => Err(self.vacancy(gap, self.digits.len())),
        }
    }

    pub fn candidate_plain(&self) -> Option<CellId> {
        let compare = &mut |step: Step<Node<'_>>| self.compare_plain(step);
        let mut bisection = self.bisection();
        if let Some(separator) = bisection.descend(compare) {
            return Some(separator.cell());
        }
        let Bisection { node: leaf, shared: Shared { before, after }, .. } = bisection;
        let cells = leaf.cells_with(Plain, Fingerprint::of(self.tree.vectors(), self.digits));
        let cell = leaf.cell_numbered(cells.lowest()?);
        if cells.are_several() || before.abs_diff(after) > SLACK {
            return Some(self.tree.cell(Seek::of(bisection.finish(compare)).found()?));
        }
        let is_query = |key: &[u8]| compare_bytes(self.digits, key, before.min(after) as usize).order.is_eq();
        self.keys.flat(cell).is_none_or(is_query).then_some(cell)
    }
}
