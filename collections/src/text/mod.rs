//! Text indexes.
//!
//! ```text
//!   TextIndex ─► Bis ──┐
//!   SuffixTree ────────┼─► suffixes/   the sorted suffixes in a DS-lcp list, with push and pop
//!   Corpus ────────────┘
//!   SuffixArray ─────────► sort/       sorts a whole text; the others load from it too
//! ```
//!
//! `symbol.rs` recognises bytes and integers, which have quicker paths. Each other file is one small public type.
//!
//! Invariant: a push makes all its comparisons before it changes anything, so a symbol that panics leaves the index
//! whole.

mod accessors;
mod bis;
mod bwt;
mod corpus;
mod draft;
mod index;
mod limit;
mod occurrences;
mod prediction;
mod sort;
mod suffix_array;
mod suffixes;
mod symbol;
mod tree;

pub use bis::Bis;
pub use bwt::Bwt;
pub use corpus::{Corpus, Duplicate, Matches, PushError};
pub use draft::Draft;
pub use index::TextIndex;
pub use limit::LimitError;
pub use occurrences::Occurrences;
pub use prediction::Prediction;
pub use suffix_array::SuffixArray;
pub use tree::{Node, SuffixTree};
