//! The wrappers that the macros write.

mod absent_queries;
mod equal_keys;
mod models;
mod stand_ins;
mod syntax;
