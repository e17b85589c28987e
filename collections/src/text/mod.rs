//! Text indexes.
//!
//! An online index keeps its symbols in the order in which they were pushed, and reads suffixes
//! backwards through them. A suffix's id is the index of its first symbol there, so it has
//! `id + 1` symbols and its suffix link is `id - 1`.

mod bis;
mod bwt;
mod index;
mod limit;
mod occurrences;
mod pattern;
mod push;
mod repeats;
mod sort;
mod suffix_array;
mod suffixes;
mod symbol;
mod tree;

pub use bis::Bis;
pub use bwt::Bwt;
pub use index::TextIndex;
pub use limit::LimitError;
pub use occurrences::Occurrences;
pub use suffix_array::SuffixArray;
pub use tree::{Node, SuffixTree};
