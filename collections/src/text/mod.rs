//! Text indexes.
//!
//! Each file or folder here is one public type, apart from three that they share: `suffixes/` is the
//! online index under all of them, `sort/` sorts a whole text, and `symbol.rs` recognises integers.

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
pub use corpus::{Corpus, Matches, PushError};
pub use draft::Draft;
pub use index::TextIndex;
pub use limit::LimitError;
pub use occurrences::Occurrences;
pub use prediction::Prediction;
pub use suffix_array::SuffixArray;
pub use tree::{Node, SuffixTree};
