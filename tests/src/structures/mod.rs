//! Structures that are written in the ordinary way, each with a wrapper. Tests and benchmarks compare each wrapper with
//! its structure on plain keys.

pub mod finger_tree;
pub mod heap;
pub mod intervals;
pub mod persistent;
pub mod skip_list;
pub mod sum_tree;
