//! The tests of the public API, by subject. They are one program, which links once.

mod interner;
mod keys;
mod lists;
mod maps;
mod structures;
mod text;
mod wrappers;
