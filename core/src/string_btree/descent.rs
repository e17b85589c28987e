//! The search by digits, in O(log n + |query|).
//!
//! Each node first gets a *quick* search, which sees one block of the query, from the node's base on. If the query
//! matches a key that far, the node gets a [*deep*](super::deep) search, which reads the key. Deep searches pass on what they have
//! matched. Quick ones do not, as to read a block again costs a constant.
//!
//! A lookup needs no order within its leaf, so it goes by fingerprints there.

use std::mem::MaybeUninit;

use fearless_simd::prelude::*;

use super::fingerprint::Fingerprint;
use super::fit::{Fit, Slot};
use super::head::REACH;
use super::keys::Keys;
use super::node::{CACHED, Node, RawTree};
use super::trie::{Branch, Span};
use super::{CellId, Place, Vacancy};
use crate::kernel::{BLOCK, Block, Blocks, QueryBlock, common_len, digit_or_end, load_block};
use crate::lcp_tree::{Node as _, Shared};
use crate::{steps, with_vectors};

/// To reread this many digits is quicker than to work out that they match.
pub(super) const SLACK: u32 = 512;

/// What a lookup is for. One that leads to a change also loads what that needs.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Purpose {
    Read,
    Change,
}

/// A query's digits, and the tree to find them in.
pub(super) struct Search<'a, R: ?Sized = dyn Keys + 'a> {
    pub tree: &'a RawTree,
    pub keys: &'a R,
    pub digits: &'a [u8],
}

/// A search on its way down.
#[derive(Clone, Copy)]
pub(super) struct Descent<'a> {
    pub node: Node<'a>,
    /// The least lcp under the node. The query shares that with each of its keys, unless one has changed or has
    /// digits that contradict its `Ord`.
    pub least: usize,
}

/// Where a query leaves the closest key of a node.
#[derive(Clone, Copy)]
pub(super) struct Parting {
    pub closest: usize,
    pub lcp: usize,
    /// The next digits of the query and of the key, or -1 at their ends.
    pub query_digit: i32,
    pub key_digit: i32,
    pub span: Span,
}

impl Parting {
    #[inline(always)]
    pub fn is_equal(self) -> bool {
        self.query_digit == self.key_digit
    }

    /// Whether the query is less than the closest key, or equal to it.
    #[inline(always)]
    pub fn is_first(self) -> bool {
        self.query_digit <= self.key_digit
    }

    /// The first slot whose key is not less than the query.
    #[inline(always)]
    pub fn slot(self) -> usize {
        self.span.slot(self.is_first())
    }
}

/// Where a query fits inside a leaf.
pub(super) struct Opening<'a> {
    pub leaf: Node<'a>,
    pub span: Span,
    pub fit: Fit,
}

impl Search<'_> {
    /// Finds the key that has the digits, or else their vacancy.
    pub fn locate(&self) -> Result<Place, Vacancy> {
        with_vectors!(self.tree.vectors(), simd => self.locate_with(simd), else self.locate_plain())
    }

    #[inline(always)]
    fn locate_with<S: Simd>(&self, simd: S) -> Result<Place, Vacancy> {
        let tail = &mut MaybeUninit::uninit();
        let blocks = Blocks::new(simd, self.digits, tail);
        let shared = &mut Shared::default();
        let descent = self.descend(simd, blocks, shared, Purpose::Change);
        if let Some(cell) = self.find_quickly(simd, blocks, descent) {
            return Ok(self.tree.entry_in(simd, cell).place());
        }
        match self.opening_in(simd, blocks, descent, shared) {
            Ok(opening) => Err(self.vacancy_at(opening)),
            Err(located) => located,
        }
    }

    /// The flat key that has the digits, if its fingerprint leads to it. That spares most keys that are there a search.
    #[inline(always)]
    fn find_quickly<S: Simd>(
        &self,
        simd: S,
        blocks: Blocks<'_, S>,
        Descent { node: leaf, least }: Descent<'_>,
    ) -> Option<CellId> {
        let cells = leaf.cells_with(simd, Fingerprint::of_tail(simd, blocks.tail(), self.digits.len()));
        let cell = leaf.cell_numbered(cells.lowest()?);
        // If the fingerprint is another key's, what is read here is read again.
        let is_short = self.digits.len() <= least + SLACK as usize;
        (is_short && blocks.equals(self.keys.flat(cell)?, least)).then_some(cell)
    }

    /// The only entry that may have the digits. If the keys are flat, it does.
    pub fn candidate(&self) -> Option<CellId> {
        with_vectors!(self.tree.vectors(), simd => self.candidate_with(simd, Purpose::Read), else self.candidate_plain())
    }
}

impl<'a, R: Keys + ?Sized> Search<'a, R> {
    /// The same search, for the parts that are compiled once.
    #[inline(always)]
    pub fn erased(&self) -> Search<'a> {
        Search { tree: self.tree, keys: self.keys.erased(), digits: self.digits }
    }

    /// The opening for the digits. If a key has them, or they go to the edge of a leaf, it tells what `locate` would.
    #[inline(always)]
    pub fn find_opening<S: Simd>(&self, simd: S) -> Result<Opening<'a>, Result<Place, Vacancy>> {
        let tail = &mut MaybeUninit::uninit();
        let blocks = Blocks::new(simd, self.digits, tail);
        let shared = &mut Shared::default();
        let descent = self.descend(simd, blocks, shared, Purpose::Change);
        self.opening_in(simd, blocks, descent, shared)
    }

    #[inline(always)]
    fn opening_in<S: Simd>(
        &self,
        simd: S,
        blocks: Blocks<'_, S>,
        descent: Descent<'a>,
        shared: &Shared,
    ) -> Result<Opening<'a>, Result<Place, Vacancy>> {
        let leaf = descent.node;
        if leaf.is_empty() {
            return Err(Err(self.erased().vacancy_before(leaf, Shared::default())));
        }
        let parting = self.search_leaf(simd, blocks, descent, shared);
        let Parting { closest, lcp, query_digit, key_digit, span } = parting;
        if parting.is_equal() {
            return Err(Ok(leaf.place(closest)));
        }
        if parting.slot() == 0 && lcp <= leaf.trie().lcp(0) as usize {
            return Err(Err(self.erased().vacancy_before(leaf, Shared { after: lcp as u32, ..*shared })));
        }
        if parting.slot() == leaf.len() {
            return Err(Err(self.erased().vacancy_after_last(leaf, lcp)));
        }
        let slot = Slot {
            branch: Branch { lcp: lcp as u32, digit: query_digit.max(key_digit) as u8 },
            fingerprint: Fingerprint::of_tail(simd, blocks.tail(), self.digits.len()),
            is_prefix_key: query_digit < 0,
        };
        let extends_previous = (key_digit < 0) & (span.end == closest + 1);
        Ok(Opening { leaf, span, fit: Fit { slot, is_next: parting.is_first(), extends_previous } })
    }

    #[inline(always)]
    pub fn vacancy_at(&self, Opening { leaf, span, fit }: Opening<'_>) -> Vacancy {
        Vacancy::of(leaf.place(span.slot(fit.is_next)), fit, self.digits.len())
    }

    #[inline(always)]
    pub fn candidate_with<S: Simd>(&self, simd: S, purpose: Purpose) -> Option<CellId> {
        let tail = &mut MaybeUninit::uninit();
        let blocks = Blocks::new(simd, self.digits, tail);
        let shared = &mut Shared::default();
        let descent = self.descend(simd, blocks, shared, purpose);
        let (cell, matched) = self.candidate_in(simd, blocks, descent, shared)?;
        self.keys
            .flat(cell)
            .is_none_or(
                #[inline(always)]
                |key| blocks.equals(key, matched),
            )
            .then_some(cell)
    }

    /// The candidate in a leaf, and how many digits it is known to share with the query. It is the key that has the query's
    /// fingerprint, unless several have, or a search would save much rereading.
    #[inline(always)]
    pub fn candidate_in<S: Simd>(
        &self,
        simd: S,
        blocks: Blocks<'_, S>,
        descent: Descent<'_>,
        shared: &Shared,
    ) -> Option<(CellId, usize)> {
        let Descent { node: leaf, least } = descent;
        let cells = leaf.cells_with(simd, Fingerprint::of_tail(simd, blocks.tail(), self.digits.len()));
        let cell = cells.lowest()?;
        if !cells.are_several() && shared.after as usize <= least + SLACK as usize {
            return Some((leaf.cell_numbered(cell), least));
        }
        let parting = self.erased().search_deep(leaf, least, shared);
        parting.is_equal().then(|| (leaf.cell(parting.closest), parting.lcp))
    }

    /// Goes down to the leaf in which the query belongs. `shared` has lower bounds on the query's lcps with the key before
    /// the node at hand, and with its last key.
    #[inline(always)]
    fn descend<S: Simd>(&self, simd: S, blocks: Blocks<'_, S>, shared: &mut Shared, purpose: Purpose) -> Descent<'a> {
        let mut descent = Descent { node: self.tree.root(), least: 0 };
        while descent.node.level() > 0 {
            descent = self.step(simd, blocks, descent, shared);
            if self.tree.len() > CACHED {
                self.prefetch(descent.node, purpose);
            }
        }
        descent
    }

    /// Starts loading a node all at once, if it is a leaf, or the parent of one in a very large tree.
    #[inline(always)]
    fn prefetch(&self, node: Node<'_>, purpose: Purpose) {
        match node.level() {
            0 => self.tree.prefetch_leaf(node, purpose == Purpose::Change),
            1 if self.tree.len() > 8 * CACHED => node.prefetch_inner(true),
            _ => {}
        }
    }

    /// Goes down to the first child whose separator is not less than the query.
    #[inline(always)]
    pub fn step<S: Simd>(
        &self,
        simd: S,
        blocks: Blocks<'_, S>,
        descent: Descent<'a>,
        shared: &mut Shared,
    ) -> Descent<'a> {
        let node = descent.node;
        // The last separator is left out, as the query is known not to exceed it.
        let len = node.len() - 1;
        let QueryBlock { start: base, bytes: digits, vector: block } = blocks.around(descent.least);
        let rest = self.digits.len() - base;
        let guess = node.trie().guess(simd, len, block);
        let head = node.head(guess.closest);
        let depth = common_len(block, Block::load_array_ref(simd, head.bytes())).min(rest.min(head.len()));
        steps::read(depth + 1);
        let slot = if (depth < REACH) & !head.is_unknown() {
            // Both have zeros past their ends, so a query that goes on counts for one more.
            let is_after =
                u32::from(digits[depth % BLOCK]) + u32::from(depth < rest) > head.bytes()[depth % BLOCK].into();
            node.trie().span(simd, len, &guess, depth).slot(!is_after)
        } else {
            self.erased().step_deep(node, descent.least, shared)
        };
        Descent { node: node.child(slot), least: node.trie().lcp(slot) as usize }
    }

    #[inline(always)]
    fn search_leaf<S: Simd>(&self, simd: S, blocks: Blocks<'_, S>, descent: Descent<'_>, shared: &Shared) -> Parting {
        let leaf = descent.node;
        let QueryBlock { start: base, bytes: digits, vector: block } = blocks.around(descent.least);
        let rest = self.digits.len() - base;
        let guess = leaf.trie().guess(simd, leaf.len(), block);
        let cell = leaf.cell(guess.closest);
        let mut room;
        let (key, start) = match self.keys.flat(cell) {
            Some(key) => (key, base),
            None => {
                room = [0; _];
                self.keys.block(cell, base, &mut room)
            }
        };
        let start = start.min(key.len());
        let depth = common_len(block, load_block(simd, key, start)).min(rest.min(key.len() - start));
        steps::read(depth + 1);
        let query_digit = i32::from(digits[depth % BLOCK]) - i32::from(depth == rest);
        let key_digit = digit_or_end(key, start + depth);
        // If the query ends where the key has a zero, its padding may have led the search past the equal key.
        if depth >= REACH || (query_digit + 1) | key_digit == 0 {
            return self.erased().search_deep(leaf, descent.least, shared);
        }
        Parting {
            closest: guess.closest,
            lcp: base + depth,
            query_digit,
            key_digit,
            span: leaf.trie().span(simd, leaf.len(), &guess, depth),
        }
    }
}
