//! The tests of the public API. They are one program, which links once.

mod absent_queries;
mod assumptions;
mod comparisons;
mod coroutines;
mod corpus_cases;
mod derive;
mod drop_in;
mod equal_keys;
mod interned;
mod key_choices;
mod keys;
mod like_std;
mod map_cases;
mod misbehaviour;
mod models;
mod nodes;
mod panics;
mod probes;
mod serialisation;
mod stand_ins;
mod text_cases;
mod trees;
mod user_code;
mod wrapper_syntax;
mod wrappers;
