//! Many lookups at once. They take turns at each level, so that their cache misses overlap.

use std::mem::MaybeUninit;

use fearless_simd::Simd;

use super::CellId;
use super::descent::{Descent, Search};
use super::node::RawTree;
use crate::kernel::Blocks;
use crate::lcp_tree::Shared;
use crate::with_vectors;

/// The number of lookups in flight: about as many misses as a core can have outstanding.
pub const BATCH: usize = 16;

/// For each search in `tree`, the only entry that may have its digits. Those entries are loading, and have not been read.
pub(super) fn candidates(tree: &RawTree, searches: &[Option<Search<'_>>; BATCH]) -> [Option<CellId>; BATCH] {
    let one_by_one = || searches.each_ref().map(|search| search.as_ref()?.candidate_plain());
    with_vectors!(tree.vectors(), simd => in_turns(simd, tree, searches), else one_by_one())
}

#[inline(always)]
fn in_turns<S: Simd>(simd: S, tree: &RawTree, searches: &[Option<Search<'_>>; BATCH]) -> [Option<CellId>; BATCH] {
    let mut tails = [const { MaybeUninit::uninit() }; BATCH];
    let mut lookups = [None; BATCH];
    for ((lookup, search), tail) in lookups.iter_mut().zip(searches).zip(&mut tails) {
        if let Some(search) = search {
            let descent = Descent { node: search.tree.root(), least: 0 };
            *lookup = Some((search, Blocks::new(simd, search.digits, tail), descent, Shared::default()));
        }
    }
    for level in (0..tree.height()).rev() {
        for (search, blocks, descent, shared) in lookups.iter_mut().flatten() {
            *descent = search.step(simd, *blocks, *descent, shared);
            if level > 0 { descent.node.prefetch_inner(false) } else { descent.node.prefetch_fingerprints() }
        }
    }
    let mut candidates = [None; BATCH];
    for (candidate, lookup) in candidates.iter_mut().zip(&lookups) {
        if let Some((search, blocks, descent, shared)) = lookup {
            *candidate = search.candidate_in(simd, *blocks, *descent, shared).map(|(cell, _)| cell);
            candidate.iter().for_each(|&cell| tree.prefetch_item(cell));
        }
    }
    candidates
}
